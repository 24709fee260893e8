"""COMBO, CASE and LIMIT notes, from a drawing to its model."""

import re

import pytest

from analysis import Limit, Stability
from drafting import APEX, LEFT, RIGHT, codes
from dxf_bridge.modelling.combining.by_code import CodeCombinations
from dxf_bridge.modelling.combining.combinations import Combinations


def job(drawing, *notes, cases=("DEAD", "SNOW", "WIND")):
    drawing.triangle(None)
    for case in cases:
        drawing.note(f"LOAD CASE={case} FY=-60", APEX)
    for note in notes:
        drawing.space.add_mtext(note, {"layer": "ANALYSIS", "insert": (0, -3000)})
    return drawing


def model_of(drawing, said=(), **options):
    run = drawing.analyse(**options)
    assert [code for code in codes(run) if code != "not-combined"] == list(said)
    return run.structures[0].model


def errors(drawing):
    return [message for message in drawing.check().messages if message.level == "error"]


def test_alternatives_and_their_states(drawing):
    model = model_of(
        job(
            drawing, "COMBO A = 1.2 DEAD + 1.6(SNOW or WIND) TYPE=service", "COMBO NAME=SERV SUM=2 A",
            "COMBO NAME=SLS-X SUM=DEAD %%p WIND STATE=Strength",
        )
    )  # fmt: skip
    assert model.combinations == {
        "A.1": {"DEAD": 1.2, "SNOW": 1.6}, "A.2": {"DEAD": 1.2, "WIND": 1.6},
        "SERV.1": {"DEAD": 2.4, "SNOW": 3.2}, "SERV.2": {"DEAD": 2.4, "WIND": 3.2},
        "SLS-X.1": {"DEAD": 1, "WIND": 1}, "SLS-X.2": {"DEAD": 1, "WIND": -1},
    }  # fmt: skip
    assert model.of_state("ULS") == ("SLS-X.1", "SLS-X.2")


@pytest.mark.parametrize(
    ("text", "factors", "said"),
    [
        ("DEAD +/- 0.5 WIND", [0.5, -0.5], []),
        ("DEAD +- 0.5 WIND", [-0.5], ["assumed"]),
        ("(DEAD or 2 DEAD)+-0.5WIND", [0.5, -0.5] * 2, []),
        ("DEAD+-0.5WIND", [-0.5], ["assumed"]),  # as release 1.0 read it
        (r"2(DEAD\P+ SNOW\P- WIND)", [-2], []),
        (r"DEAD\P± 0,5 (WIND)", [0.5, -0.5], []),
        (r"DEAD + WIND\P- (see the plan)", [1], ["not-understood"]),
    ],
)
def test_signs_and_wrapped_lines(drawing, text, factors, said):
    model = model_of(job(drawing, f"COMBO NAME=U SUM={text}"), said)
    assert [each["WIND"] for each in model.combinations.values()] == factors


@pytest.mark.parametrize("line", ["+ 1.5 (SNOW or WIMD)", "+ (SNOW or WIMD)", "+ 1.5 SNOW or WIND", "± WIMD"])
def test_a_wrong_wrapped_line_is_never_left_out(drawing, line):
    assert [each.code for each in errors(job(drawing, rf"COMBO NAME=U SUM=DEAD\P{line}"))] == ["bad-note"]


def test_a_code_beside_written_sums(drawing):
    notes = ["COMBO CODE=en 1990 RULE=6.10a/b", "COMBO ULS1 = DEAD", "CASE NAME=plant TYPE=live PSI0=1,0"]
    model = model_of(job(drawing, *notes, cases=("DEAD", "PLANT")))
    assert (model.code, model.case_types) == ("EN1990-6.10AB", {"DEAD": "DEAD", "PLANT": "LIVE"})
    assert model.generated == ("ULS2", "ULS3", "ULS4", "ULS5", "ULS6", "SLS1", "SLS2")
    assert [tuple(model.combinations[name].values()) for name in model.of_state("ULS")] == [
        (1,), (1.35,), (1.35, 1.5), (1,), (1, 1.5), (1.1475, 1.5),
    ]  # fmt: skip


def test_groups_and_absent_dead_load(drawing):
    notes = ["COMBO CODE=EN1990", "CASE NAME=L1, L2 GROUP=crane", "CASE NAME=PIPES TYPE=DEAD ABSENT=true"]
    model = model_of(job(drawing, *notes, cases=("G", "PIPES", "L1", "L2")))
    assert sorted(" ".join(model.combinations[name]) for name in model.of_state("SLS")) == [
        "G", "G L1", "G L2", "G PIPES", "G PIPES L1", "G PIPES L2",
    ]  # fmt: skip


def test_the_drawing_wins_over_an_office_file(drawing, tmp_path):
    office = tmp_path / "office.txt"
    office.write_text("COMBO CODE=EN1990 RULE=6.10AB\nLIMIT DEFLECTION=L/200 SWAY=H/100\nCASE NAME=SNOW TYPE=LIVE\n")
    notes = ["COMBO CODE=ASCE 7-16 ASD", "COMBO CODE=asce7-16-asd", "LIMIT DEFLECTION=L/360", "CASE SNOW TYPE=ROOF"]
    model = model_of(job(drawing, *notes), notes=[office])
    assert (model.code, model.case_types["SNOW"]) == ("ASCE7-16-ASD", "ROOF")
    assert model.limits == (Limit("deflection", 360), Limit("sway", 100))


@pytest.mark.parametrize(
    ("note", "said"),
    [
        (None, ["alternatives"]),
        ("CASE NAME=WIND, WIND-TIE GROUP=W", []),
        ("CASE NAME=WIND-TIE TYPE=LIVE", []),
    ],
)
def test_alternatives_that_load_nothing_in_common(drawing, note, said):
    job(drawing, "COMBO CODE=EN1990", *filter(None, [note])).note("LOAD CASE=WIND-TIE FX=5", RIGHT)
    model_of(drawing, said)


def test_groups_do_not_make_winds_act_together(drawing):
    notes = ["COMBO CODE=EN1990", "CASE NAME=W1 GROUP=OUT", "CASE NAME=W2 GROUP=IN"]
    model_of(job(drawing, *notes, cases=("W1", "W2")), ["alternatives"])


def test_a_case_note_without_a_code(drawing):
    model_of(job(drawing, "CASE NAME=DEAD ABSENT=YES"), ["no-code"])


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        ("DEFLECTION=l / 250 SWAY=H/300", [Limit("deflection", 250), Limit("sway", 300)]),
        ("DEFLECTION=2 cm", [Limit("deflection", length=20)]),
        ('SWAY=1/2"', [Limit("sway", length=12.7)]),
        ("SWAY=15 CASE=wind", [Limit("sway", length=15, cases=("WIND",))]),
        ("DEFLECTION=SPAN/360 CASE=SNOW, SLS", [Limit("deflection", 360, cases=("SNOW", "SLS.1", "SLS.2"))]),
        ("DEFLECTION=L/360 CASE=SLS.2", [Limit("deflection", 360, cases=("SLS.2",))]),
    ],
)
def test_limits(drawing, text, limits):
    assert list(model_of(job(drawing, "COMBO SLS = DEAD + (SNOW or WIND)", f"LIMIT {text}")).limits) == limits


@pytest.mark.parametrize(
    ("notes", "cause", "line"),
    [
        ("COMBO U = DEAD + 1.5 SNOW or WIND", "how far", "COMBO NAME=U SUM=DEAD + 1.5 (SNOW or WIND)"),
        ("COMBO U = 1.35DAED + SNOW", "no case DAED", "COMBO NAME=U SUM=1.35DEAD + SNOW"),
        ("COMBO U = 1,350 DEAD", "could be", "COMBO NAME=U SUM=1.35 DEAD"),
        ("COMBO U = 1.350 DEAD + 1,5 SNOW", "decimal commas", "COMBO NAME=U SUM=1,35 DEAD + 1,5 SNOW"),
        ("COMBO U = DEAD STATE=SERVISE", "must be ULS", "COMBO NAME=U SUM=DEAD STATE=SERVICE"),
        ("COMBO U = DEAD STATE=ULS TYPE=SLS", "disagree", None),
        ("COMBO U = DEAD RULE=6.10", "goes with", None),
        ("COMBO U = ±WIND; COMBO U.2 = DEAD", "taken", "COMBO NAME=U-A SUM=±WIND"),
        ("COMBO U = 2(V or DEAD); COMBO V = DEAD + U", "itself", None),
        ("COMBO CODE=EN1991", "must be EN1990", None),
        ("COMBO CODE=EN1990 RULE=6.10b", "must be 6.10", None),
        ("COMBO CODE=ASCE7-22-ASD RULE=6.10", "goes with", None),
        ("COMBO CODE=EN1990 STATE=ULS", "both states", None),
        ("COMBO CODE=EN1990; COMBO CODE=ASCE7-22-ASD", "disagrees", None),
        ("COMBO CODE=EN1990; LOAD CASE=PLANT FY=-1 AT=0,0", "does not say", "CASE NAME=PLANT TYPE=LIVE"),
        ("COMBO CODE=EN1990; LOAD CASE=D-ROOF FY=-1 AT=0,0", "DEAD or ROOF", "CASE NAME=D-ROOF TYPE=DEAD"),
        ("COMBO CODE=EN1990; CASE NAME=WIND TYPE=QUAKE", "no EN1990 rule", None),
        ("COMBO CODE=EN1990; CASE NAME=SNOE GROUP=A", "Did you mean SNOW", "CASE NAME=SNOW GROUP=A"),
        ("COMBO CODE=EN1990; CASE NAME=SNOW TYPE=LIFE", "must be DEAD", "CASE NAME=SNOW TYPE=LIVE"),
        ("COMBO CODE=EN1990; CASE NAME=SNOW PSI0=70", "0 to 1", None),
        ("COMBO CODE=EN1990; CASE NAME=DEAD PSI0=0.5 GROUP=A", "variable", None),
        ("COMBO CODE=EN1990; CASE NAME=SNOW ABSENT=NO", "may be absent", None),
        ("COMBO CODE=EN1990; CASE NAME=DEAD,SNOW GROUP=A", "is DEAD", None),
        ("LIMIT DEFLECTION=L/250", "no SLS", None),
        ("LIMIT SWAY=H/300 CASE=SNOW, WIMD", "no case WIMD", "LIMIT SWAY=H/300 CASE=SNOW, WIND"),
        ("LIMIT DEFLECTION=1/250 CASE=SNOW", "ratio or a length", "LIMIT DEFLECTION=L/250 CASE=SNOW"),
        ("LIMIT SWAY=L/400 CASE=SNOW", "height", "LIMIT SWAY=H/400 CASE=SNOW"),
        ("LIMIT DEFLECTION=L/0 CASE=SNOW", "more than zero", None),
        ("LIMIT DEFLECTION=L/1,000 CASE=SNOW", "could be", "LIMIT DEFLECTION=L/1000 CASE=SNOW"),
        ("LIMIT DEFLECTION=20 kN CASE=SNOW", "must be a length", None),
        ("LIMIT SWAY=H/300 CASE=SNOW; LIMIT SWAY=H/200 CASE=SNOW", "disagrees", None),
    ],
)
def test_an_error_gives_its_cause_and_the_line_to_write(drawing, notes, cause, line):
    found = errors(job(drawing, *notes.split("; ")))
    assert found and all(cause in each.text for each in found)
    offered = re.findall('"([^"]*)"', found[0].text.partition(" Write ")[2])
    assert line in offered if line else not offered


@pytest.mark.parametrize(
    "notes",
    [
        ["COMBO U = DEAD" + " ± WIND" * 60],
        ["COMBO A = " + "+".join(["(DEAD or SNOW or WIND)"] * 3), "COMBO B = A + A + A + A"],
        ["COMBO CODE=EN1990", *(f"LOAD CASE=LIVE-{n} FY=-1 AT=0,0" for n in range(40))],
    ],
)
def test_too_many_are_refused_at_once(drawing, notes):
    assert [each.code for each in errors(job(drawing, *notes))] == ["limit"]


def test_a_limit_with_a_unit_needs_the_drawings(drawing):
    drawing.chain(LEFT, APEX, RIGHT, LEFT).block("PIN", LEFT).block("ROLLER", RIGHT).note("LOAD FY=-60", APEX)
    assert [each.code for each in errors(drawing.note("LIMIT DEFLECTION=20mm CASE=LOAD"))] == ["units"]


def test_a_structure_without_a_vehicle():
    factors = {"ULS1": {"D": 1.35, "SV": 1.5}, "SLS1": {"SV": 1.0}}
    limits = (Limit("sway", 300), Limit("sway", 200, cases=("SV", "SLS1")), Limit("sway", 100, cases=("SV", "D")))
    code = CodeCombinations("EN1990", factors, {"D": "DEAD", "SV": "LIVE"})
    read = Combinations(factors, {"ULS1": "ULS", "SLS1": "SLS"}, code, limits, typed={}, stability=Stability())
    assert (read.model_fields()["combinations"], read.model_fields()["limits"]) == (factors, limits)
    assert read.model_fields(["SV"]) == {
        "stability": read.stability,
        "combinations": {"ULS1": {"D": 1.35}}, "states": {"ULS1": "ULS"}, "code": "EN1990", "generated": ("ULS1",),
        "case_types": {"D": "DEAD"}, "limits": (Limit("sway", 100, cases=("D",)),),
    }  # fmt: skip
