"""Vehicles, limit states, limits, grades and rotational springs, in each format."""

import json
from pathlib import Path

import ifcopenshell
import ifcopenshell.validate
import pytest

import dxf_bridge
from drafting import TRIANGLE, codes, forces
from dxf_bridge import limits

FORMAT_1 = Path(__file__).with_name("format-1.json")  # as release 1.0 wrote it
EI, SPAN, SPRING = 2e8 * 1e-4, 8, 7500


@pytest.fixture
def job():
    """A beam of 8 m on two supports. The spring at A is 3EI/L, so it takes half of a fixed end's moment."""
    section = {"area": 0.005, "modulus": 2e8, "inertia_y": 1e-5, "inertia_z": 1e-4, "torsion": 1e-6}
    member = {"type": "beam", "section": "S1", "section_name": "Girder", "grade": "S355", "layer": "BEAM"}
    return {
        "name": "B1", "mark": {"QTY": "6", "PLY": "2"}, "up": [0, 1, 0], "normal": [0, 0, 1], "tolerance": 0.001,
        "joints": [
            {"id": "A", "at": [0, 0, 0], "fixed": ["X", "Y"], "rotational_springs": [0, 0, SPRING]},
            {"id": "B", "at": [4, 0, 0]},
            {"id": "C", "at": [SPAN, 0, 0], "fixed": ["Y"]},
        ],
        "sections": {"S1": section | {"shear_modulus": 8e7, "yield_strength": 355e3, "tensile_strength": 490e3}},
        "members": [{"id": "AB", "start": "A", "end": "B"} | member, {"id": "BC", "start": "B", "end": "C"} | member],
        "cases": {"FINISHES": {"lines": [{"members": ["AB", "BC"], "w": [0, -2, 0]}]}},
        "combinations": {"C1": {"FINISHES": 1.35}, "C2": {"FINISHES": 1.35, "VAN": 1.5}, "C3": {"FINISHES": 1}},
        "vehicles": {"VAN": {"axles": [20, 10], "gaps": [3], "lane": 1.5, "tracks": [{"members": ["AB", "BC"]}]}},
        "states": {"C3": "SLS"},
        "limits": [{"kind": "deflection", "ratio": 250}, {"kind": "deflection", "length": 0.05, "cases": ["VAN"]}],
        "code": "EN1990", "generated": ["C1", "C2"], "case_types": {"FINISHES": "DEAD", "VAN": "LIVE"}, "plates": [],
    }  # fmt: skip


def saved(*structures):
    data = {"kind": "dxf-bridge-model", "format": 2, "units": {"length": "m", "force": "kN"}, "title": {}}
    (path := Path("job.json")).write_text(json.dumps(data | {"structures": structures}))
    return path


def not_held(messages):
    return " ".join(each.text for each in messages if each.code == "not-held")


def test_model_json_holds_a_whole_job(job):
    job["vehicles"]["CRANE"] = {
        "axles": [5],
        "tracks": [{"members": ["AB", "BC"], "at": [1, 2], "stations": [1, 6]}, {"members": ["BC"], "start": 4}],
    }
    assert not not_held(dxf_bridge.convert(saved(job), "again.json"))
    assert json.loads(Path("again.json").read_text()) == json.loads(Path("job.json").read_text())
    solution = dxf_bridge.analyse("again.json").structures[0].solution
    assert solution["FINISHES"].support_moments[0, 2] == pytest.approx(2 * SPAN**2 / 16)


def test_format_1_opens_whole_and_is_written_as_before():
    dxf_bridge.convert(FORMAT_1, "again.json")
    assert Path("again.json").read_text().split() == FORMAT_1.read_text().split()
    assert dxf_bridge.analyse(FORMAT_1).structures[0].model.states == {"ULS": "ULS", "SLS1": "SLS"}


@pytest.mark.parametrize(
    "add",
    [
        lambda s: s.update(mark={"QTY": "2"}),
        lambda s: s.update(states={"ULS": "SLS"}),
        lambda s: s["members"][0].update(grade="C24"),
        lambda s: s["sections"]["S1"].update(tensile_strength=0.4),
        lambda s: s["joints"][0].update(rotational_springs=[0, 0, 1]),
    ],
)
def test_any_new_key_raises_the_format(add):
    add(structure := json.loads(FORMAT_1.read_text())["structures"][0])
    dxf_bridge.convert(saved(structure), "again.json")
    assert json.loads(Path("again.json").read_text())["format"] == 2


@pytest.mark.parametrize(
    ("damage", "mentions"),
    [
        (lambda s: s["joints"][0].update(rotational_springs=[0, 0, -1]), "joints[0].rotational_springs[2]"),
        (lambda s: s["joints"][0].update(rotational_springs=[0, 0, 1e-200]), "the spring at joint A"),
        (lambda s: s["sections"]["S1"].update(yield_strength=-1), "S1.yield_strength"),
        (lambda s: s["states"].update(C1="ALS"), "states.C1"),
        (lambda s: s["states"].update(C9="SLS"), 'combination "C9"'),
        (lambda s: s["generated"].append("C9"), 'combination "C9"'),
        (lambda s: s["case_types"].update(SNOW="SNOW"), 'case "SNOW"'),
        (lambda s: s["states"].clear(), "needs SLS combinations"),
        (lambda s: s["limits"][0].update(length=1), "either a ratio or a length"),
        (lambda s: s["limits"][0].update(ratio=1e-300), "the deflection limit"),
        (lambda s: s["limits"][1].update(cases=["BUS"]), "limits[1]"),
        (lambda s: s["vehicles"]["VAN"].update(gaps=[]), "in vehicle VAN"),
        (lambda s: s["vehicles"]["VAN"].update(gaps=[1e30]), "vehicle VAN"),
        (lambda s: s["vehicles"]["VAN"].update(axles=[20, -10]), "VAN.axles[1]"),
        (lambda s: s["vehicles"]["VAN"].update(lane=1e100), "case VAN"),
        (lambda s: s["vehicles"]["VAN"].update(axles=[1] * 201, gaps=[1] * 200), "201 axles"),
        (lambda s: s["vehicles"]["VAN"]["tracks"][0].update(members=["AD"]), 'member "AD"'),
        (lambda s: s["vehicles"]["VAN"]["tracks"][0].update(at=[1, 9], stations=[0, 1]), "beyond the end"),
        (lambda s: s["vehicles"].update(FINISHES=s["vehicles"]["VAN"]), "a name of its own"),
    ],
)
def test_a_bad_value_is_named(job, damage, mentions):
    damage(job)
    (message,) = dxf_bridge.check(saved(job)).messages
    assert message.level == "error" and mentions in message.text


def test_a_corrected_name_is_corrected_everywhere(job):
    path = saved(job)
    path.write_text(path.read_text().replace('"VAN"', '"A\\nVAN"').replace('"C3"', '"C\\t3"'))
    model = dxf_bridge.analyse(path).structures[0].model
    assert (list(model.vehicles), model.limits[1].cases, model.of_state("SLS")) == (["A VAN"], ("A VAN",), ("C 3",))


@pytest.mark.parametrize("ending", ["json", "ifc"])
def test_combinations_count_as_results_only_with_tension_only_members(monkeypatch, ending):
    structure = json.loads(FORMAT_1.read_text())["structures"][0]  # 6 joints and members, 1 case, 2 combinations
    dxf_bridge.convert(saved(structure), f"bars.{ending}")
    structure["members"][1]["type"] = "tension"
    dxf_bridge.convert(saved(structure), f"tie.{ending}")
    monkeypatch.setattr(limits, "RESULTS", 17)
    assert forces(dxf_bridge.analyse(f"bars.{ending}")) == TRIANGLE
    assert codes(dxf_bridge.check(f"tie.{ending}")) == ["limit"]


def test_ifc_holds_springs_states_and_grades_and_names_the_rest(job):
    said = not_held(dxf_bridge.convert(saved(job), "job.ifc"))
    assert all(words in said for words in ("vehicle VAN", "combination C2", "limits"))
    ifcopenshell.validate.validate("job.ifc", log := ifcopenshell.validate.json_logger(), express_rules=True)
    assert not log.statements
    file = ifcopenshell.open("job.ifc")
    groups = {each.Name: (each.Purpose, each.ActionSource) for each in file.by_type("IfcStructuralLoadGroup")}
    assert groups == {"FINISHES": (None, "DEAD_LOAD_G"), "C1": ("ULS", "NOTDEFINED"), "C3": ("SLS", "NOTDEFINED")}
    run = dxf_bridge.analyse("job.ifc")
    assert "combination C2" in not_held(run.messages)
    (structure,) = run.structures
    model = structure.model
    assert structure.solution["FINISHES"].support_moments[0, 2] == pytest.approx(2 * SPAN**2 / 16)
    assert (model.grades, model.yield_strength[0], model.tensile_strength[0]) == (("S355",) * 2, 355e3, 490e3)
    assert (model.of_state("SLS"), model.generated, model.case_types) == (("C3",), ("C1",), {"FINISHES": "DEAD"})
    assert (structure.printed, model.code) == (job["mark"], "EN1990")


def test_ifc_results_leave_out_a_combination_with_a_vehicle(job):
    (path,) = dxf_bridge.analyse(saved(job)).write("out", "ifc")
    assert [each.Name for each in ifcopenshell.open(path).by_type("IfcStructuralResultGroup")] == [
        "FINISHES",
        "C1",
        "C3",
    ]


def test_a_deck_names_what_it_leaves_out():
    structure = json.loads(FORMAT_1.read_text())["structures"][0]
    structure |= {"vehicles": {"VAN": {"axles": [5], "tracks": [{"members": ["2"]}]}}, "mark": {"QTY": "2"}}
    structure["combinations"]["BUSY"], structure["limits"] = {"VAN": 1.5}, [{"kind": "deflection", "ratio": 250}]
    structure["members"][0]["grade"] = "S355"
    said = not_held(dxf_bridge.convert(saved(structure), "deck.txt"))
    assert all(words in said for words in ("VAN", "BUSY", "limits", "grades", "QTY"))
    assert forces(dxf_bridge.analyse("deck.txt")) == TRIANGLE
