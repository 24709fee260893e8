"""A line that a message offers keeps all that was said."""

import random
import re

import pytest

from analysis.combining.sums import expand_sum
from dxf_bridge.messages import Log
from dxf_bridge.modelling.combining.combinations import sort_combos
from dxf_bridge.modelling.combining.sums import read_sums
from dxf_bridge.notes.collect import Notes, trial_note
from dxf_bridge.notes.note import Note
from dxf_bridge.notes.offers import keeps
from dxf_bridge.notes.vocabulary import Vocabulary

CASES = ["D", "W", "DEAD", "SNOW", "WIND-L", "WIND-R", "LIVE1"]


def said_of(line):
    notes = Notes(Vocabulary(), Log())
    notes.read_line(Note("", {}, "file", "line"), line)
    read_sums(notes, {name: each[0] for name, each in sort_combos(notes)[0].items()}, CASES, False)
    return " ".join(message.text for message in notes.log.messages)


def offered(line):
    return [
        each for lines in re.findall(r' Write (".*?")\.(?: |$)', said_of(line)) for each in lines[1:-1].split('" or "')
    ]


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("COMBO NAME=U SUM=0.9D-W", "COMBO NAME=U SUM=0.9D - W"),
        ("COMBO NAME=U SUM=1.35xDAED+1.5xW", "COMBO NAME=U SUM=1.35xDEAD+1.5xW"),
        ("LOAD FY=-1 X=0 to 12", "LOAD FY=-1 X=0..12"),
        ('LOAD CASE="A FX=3" YF=-1', 'LOAD CASE="A FX=3" FY=-1'),
        ("LIMIT DEFL=L/360", "LIMIT DEFLECTION=L/360"),
    ],
)
def test_a_slip_is_put_right(line, meant):
    (ours,) = offered(line)
    assert trial_note(ours, None, Vocabulary()).values == trial_note(meant, None, Vocabulary()).values


@pytest.mark.parametrize(
    "line",
    [
        "SECTION NAME=L50x5 BOLTS=3", "LOAD FY=-1 MARK=T1", "LOAD 10 kN", "DESIGN CODE=BS5950",
        "DESIGN GAMMA3=1.25 CODE=EC3", "COMBO CODE=ASCE7-10-LRFD", "COMBO U = DEAD + LIVE2", "COMBO U = D + WIND-X",
        "COMBO U = SNOW + SNOE", "COMBO U = D STATE=ACCIDENTAL", "SECTION CONNECTORS=many", "SECTION ROOF NAME=IPE200",
    ],
)  # fmt: skip
def test_no_guess_is_offered(line):
    assert said_of(line) and not offered(line) and "Did you mean" not in said_of(line)


@pytest.mark.parametrize(
    ("said", "line"),
    [
        ("DEFLECTION=L/360", "DEFLECTION=L/250"), ("DEFLECTION=L/360", "DEFLECTION=L/3600"), ("A=1.5", "A=15"),
        ("DEFLECTION=L/360|20mm", "DEFLECTION=L/360"), ("SWAY=H/300", "SWAY=H/300 CASE=D"), ("FY=-1", "FY=1"),
        ("SUM=0.9D-W", "SUM=0.9D"), ("SUM=D+W", "SUM=D+1.5W"), ("FY=1kN", "FY=1N"), ("FY=1 FX=2", "FY=1"),
    ],
)  # fmt: skip
def test_the_gate_stops_any_other_change(said, line):
    said, line = ([tuple(pair.split("=")) for pair in each.split()] for each in (said, line))
    assert keeps(said, said) and not keeps(said, line)


SOUND = [
    "LOAD CASE=SNOW LAYER=TOP X=2..12 WY=-1.25 SPACING=6 PROJECTED=YES",
    "SECTION LAYER=WEB NAME=IPE200 GRADE=S355 LMINOR=2.5 CONNECTORS=2",
    "MOVING LAYER=DECK CASE=VAN AXLES=80 LANE=5",
    "COMBO NAME=U SUM=1.35DEAD+1.5SNOW+0.9WIND-L STATE=ULS",
    "COMBO NAME=U SUM=0.9D+1.6LIVE1-1.4W STATE=SLS",
]


def mistyped(line, chance):
    """One letter doubled, left out, or swapped with the next."""
    k = chance.choice([found.start() for found in re.finditer("[A-Z]", line)][len(line.split()[0]) :])
    swapped = line[k + 1] + line[k] if line[k + 1 : k + 2].isalpha() else line[k : k + 2]
    return line[:k] + chance.choice([line[k] + line[k : k + 2], line[k + 1 : k + 2], swapped]) + line[k + 2 :]


def meaning(line):
    values = trial_note(line, None, Vocabulary()).values
    return values | ({"SUM": expand_sum("U", values["SUM"], CASES)} if "SUM" in values else {})


@pytest.mark.parametrize("sound", SOUND)
def test_what_is_offered_for_a_slip_is_the_note_that_was_meant(sound):
    chance = random.Random(sound)
    lines = [line for _ in range(300) for line in offered(mistyped(sound, chance))]
    assert len(lines) > 50 and all(meaning(line) == meaning(sound) for line in set(lines))


@pytest.mark.parametrize("sound", SOUND)
def test_whatever_is_wrong_an_offer_has_every_key_and_digit(sound):
    chance = random.Random(sound)
    extras = [
        " BOLTS=3",
        " MARK=T1",
        " Y=1-4",
        " FX=1,500",
        " or 25",
        " GAPS=1,2",
        "-W",
        " TYPE=7",
        " RULE=6.1",
        " K=x",
    ]
    for _ in range(500):
        line = mistyped(sound, chance) + "".join(chance.choices(extras, k=chance.randint(1, 2)))
        for ours in offered(line):
            assert re.findall("[1-9=]", ours) == re.findall("[1-9=]", line), line
