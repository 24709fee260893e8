"""Spoiled decks and model JSON end in an answer or a named cause, and every output of them can be written.

FUZZ_SEEDS=2000 runs more of them.
"""

import copy
import json
import os
import random
import re
from pathlib import Path

import numpy as np
import pytest

import dxf_bridge

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
SEEDS = [*range(int(os.environ.get("FUZZ_SEEDS", "60"))), 162, 426, 445, 551, 1249]  # these once found bugs
NUMBERS = [0, -1, 1, 2, 3, 0.5, 1e-320, 1e-200, 1e-90, 1e-40, 1e-29, 1e-12, 1e9, 9e14, 1e20, -9e29, 1e45, 1e90, 1e308]
ODD = [None, True, [], {}, [[]], 10**400, 10**25, float("nan"), float("inf"), "1"]
NAMES = [
    "",
    " ",
    "a\nb",
    "\r",
    "\x00",
    "\t",
    "\ud800",
    "\u2028",
    "0",
    "a=b #",
    "$^{",
    "%%c\\P",
    "é名😀",
    "x" * 400,
    "*|;",
]
DECK = """<< 2D TRUSS ANALYSIS >>
A braced panel
NN NE NM NDIM NEN NDN
4 6 2 2 2 2
ND NL NMPC
2 2 1
Node# X Y
1 0 0
2 40 0
3 40 30
4 0 30
Elem# N1 N2 Mat# Area TempRise
1 1 2 1 1 0
2 2 3 1 1 50
3 3 4 2 1 0
4 4 1 2 2 0
5 1 3 1 1 0
6 2 4 1 1 0
DOF# Displacement
1 0
2 -0.01
DOF# Load
5 20
8 -60
MAT# E Alpha
1 2E+05 1E-05
2 7E+04 2E-05
B1 i B2 j B3
-1 3 2 4 0
"""
SECTION = {
    "expansion": 1e-5,
    "area": 0.005,
    "modulus": 2e8,
    "inertia_y": 1e-4,
    "inertia_z": 4e-4,
    "torsion": 2e-4,
    "shear_modulus": 8e7,
}
STRUCTURE = {
    "name": "Portal", "up": [0, 0, 1], "normal": [0, 1, 0], "tolerance": 0.001,
    "joints": [
        {"id": "A", "at": [0, 0, 0], "fixed": ["X", "Y", "Z", "RX", "RY", "RZ"]},
        {"id": "B", "at": [0, 0, 3]},
        {"id": "C", "at": [4, 0, 3], "springs": [900, 0, 0]},
        {"id": "D", "at": [4, 0, 0], "fixed": ["X", "Y", "Z", "RX", "RZ"], "axes": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]},
    ],
    "sections": {"S": SECTION | {"roll": 0, "unit_weight": 77}, "Rod": {"area": 3e-4, "modulus": 2e8}},
    "members": [
        {"id": "Left", "start": "A", "end": "B", "type": "beam", "section": "S", "layer": "POST"},
        {"id": "Top", "start": "B", "end": "C", "type": "beam", "section": "S", "section_name": "I 200"},
        {"id": "Right", "start": "C", "end": "D", "type": "beam", "section": "S", "released": [True, False]},
        {"id": "Tie", "start": "A", "end": "C", "type": "tension", "section": "Rod"},
        {"id": "Strut", "start": "B", "end": "D", "section": "Rod"},
    ],
    "cases": {
        "DEAD": {
            "self_weight": 1, "remarks": ["From the roof"], "points": [{"member": "Top", "at": 1, "force": [0, 0, -5]}],
            "lines": [{"members": ["Top"], "w": [0, 0, -2], "w_end": [0, 0, -3], "start": 0.5, "end": 3}],
        },
        "WIND": {
            "forces": {"B": [9, 0, 0]}, "moments": {"B": [0, 2, 0]}, "movements": {"D": [0, 0, -0.001]},
            "temperature": {"Top": 20}, "misfit": {"Tie": -0.001},
        },
    },
    "combinations": {"ULS": {"DEAD": 1.35, "WIND": 1.5}},
}  # fmt: skip
MODEL = {
    "kind": "dxf-bridge-model", "format": 1, "units": {"length": "m", "force": "kN"}, "title": {"PROJECT": "Shed"},
    "structures": [STRUCTURE],
}  # fmt: skip
OWN_NAMES = ["Portal", "Shed", "B", "Top", "POST", "I 200", "DEAD", "ULS", "From the roof", "S"]


def slots(value):
    for key, each in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(each, dict | list):
            yield from slots(each)


def spoiled_job(rng):
    """With the keys of format 2."""
    data = copy.deepcopy(MODEL) | {"format": 2}
    structure = data["structures"][0]
    lane = 0  # with a tie, each pattern of a lane is solved on its own, which is slow
    if rng.random() < 0.7:
        structure["members"][3]["type"], lane = "bar", 0.5
    structure["joints"][3]["rotational_springs"] = [0, 500, 0]
    structure["members"][1]["grade"], structure["sections"]["S"]["yield_strength"] = "POST", 355e3
    tracks = [{"members": ["Top"], "start": 1}, {"members": ["Left", "Right"], "at": [3, 0], "stations": [1, 5]}]
    structure["vehicles"] = {"Shed": {"axles": [8, 4], "gaps": [1.5], "lane": lane, "tracks": tracks}}
    structure["combinations"]["B"] = {"DEAD": 1, "Shed": 1}
    structure["limits"] = [{"kind": "deflection", "ratio": 250}, {"kind": "sway", "length": 0.01, "cases": ["ULS"]}]
    structure |= {"states": {"B": "SLS"}, "code": "S", "generated": ["ULS"], "case_types": {"DEAD": "DEAD"}}
    return spoiled_json(rng, data)


def spoiled_json(rng, data=MODEL):
    data = copy.deepcopy(data)
    if rng.random() < 0.3:
        data["structures"][0]["normal"] = None
    for _ in range(rng.randint(0, 3)):
        numbers = [(holder, key) for holder, key in slots(data) if type(holder[key]) in (int, float)]
        holder, key = rng.choice(numbers or list(slots(data)))
        holder[key] = rng.choice(NUMBERS)
    holder, key = rng.choice(list(slots(data)))
    if (luck := rng.random()) < 0.15:
        holder[key] = rng.choice(ODD)
    elif luck < 0.3:
        del holder[key]
    text = json.dumps(data)
    for name in rng.sample(OWN_NAMES, rng.randint(0, 2)):
        text = text.replace(json.dumps(name), json.dumps(rng.choice(NAMES)))
    return text


def spoiled_deck(rng):
    lines = [line.split() for line in DECK.splitlines()]
    for _ in range(rng.randint(1, 3)):
        line = rng.choice([each for each in lines if each])
        if (luck := rng.random()) < 0.75:
            line[rng.choice([-1, -1, -2, rng.randrange(len(line))]) % len(line)] = str(rng.choice(NUMBERS))
        elif luck < 0.9:
            line[rng.randrange(len(line))] = rng.choice([*map(str, ODD), *NAMES, "1/0", "1,5", "1e", "3 kN", "9" * 90])
        elif luck < 0.95:
            lines.remove(line)
        else:
            lines.insert(rng.randrange(len(lines)), list(line))
    return "\n".join(map(" ".join, lines))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("ending", "damaged"), [("json", spoiled_json), ("json", spoiled_job), ("txt", spoiled_deck)])
def test_an_answer_or_a_cause(ending, damaged, seed):
    (path := Path(f"model.{ending}")).write_bytes(damaged(random.Random(seed)).encode(errors="replace"))
    run = dxf_bridge.check(path)
    for message in run.messages:
        assert message.code != "failed" and "\n" not in message.text
    for result in (each for structure in run.structures for each in (structure.solution or {}).values()):
        assert all(np.isfinite(each).all() for each in (result.axial, result.translations, result.support_forces))
    # Sheets are slow, so the quick run draws only a few.
    drawn = ["dxf", "overlay", "pdf"] if seed % 10 == 0 else []
    for file in run.write("out", ["json", "csv", "ifc", *drawn], report=bool(drawn)):
        if file.suffix != ".pdf":
            assert (
                not re.search(rb"(?im)(^|[ ,(\[])-?(nan|inf|infinity)[,)\]\r\n]", file.read_bytes())
                or not run.structures
            )
    for target in ("again.json", "again.txt", *(["again.dxf"] if drawn else [])):
        try:
            dxf_bridge.convert(path, target)
        except dxf_bridge.Refused as refusal:
            assert str(refusal)


def test_the_undamaged_files_are_valid():
    Path("model.json").write_text(json.dumps(MODEL)), Path("model.txt").write_text(DECK)
    assert dxf_bridge.analyse("model.json").structures and dxf_bridge.analyse("model.txt").structures
