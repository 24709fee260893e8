"""Names that give a case a type which may not be meant."""

import pytest

from analysis.combining.actions import Action, likelier_type
from drafting import APEX, codes
from dxf_bridge.command.checking import found_lines


@pytest.mark.parametrize(
    ("name", "other"),
    [
        *((name, "DEAD") for name in ("ROOF-SHEETING", "Roof finishes", "ROOF P.V.", "S.D.L.", "S/W", "S-DL")),
        *((name, "DEAD") for name in ("S-SLAB", "R.C. SLAB", "L2 FINISHES", "T-BAR CEILING", "HEAT PUMP")),
        ("ROOF-UPLIFT", "WIND"), ("G-FLOOR IMPOSED", "LIVE"), ("R.L.L.", "ROOF"),
        *((name, None) for name in ("ROOF", "ROOF-LIVE", "ROOF L.L.", "ROOF-LEFT", "ROOF 2", "ROOF-L", "ROOF ACCESS")),
        *((name, None) for name in ("S-L", "S-DRIFT", "S-WIND", "W-SW", "W-CLADDING", "L-SLAB", "D.L.", "LR-IMPOSED")),
        *((name, None) for name in ("ROOF-DEAD", "SNOW ON ROOF", "G-UPLIFT", "E-DRIFT", "T-STEEL", "WIND-UPLIFT")),
    ],
)  # fmt: skip
def test_ambiguous_names(name, other):
    assert likelier_type(name, Action(name).type) == other


def roof(drawing, *notes):
    drawing.triangle("LOAD CASE=SNOW FY=-60", "SECTION A=1000 E=200 DENSITY=7850 kg/m3").note("COMBO CODE=EN1990")
    for note in notes:
        drawing.note(note, APEX)
    return drawing


def test_the_line_in_the_warning_makes_sheeting_act_with_snow(drawing):
    run = roof(drawing, "LOAD CASE=ROOF-SHEETING FY=-20").check()
    assert codes(run) == ["case-type"]
    assert "    ROOF-SHEETING (imposed on a roof): total FY = -20 kN" in found_lines(run)
    run = drawing.note(run.messages[0].text.split('"')[-4]).analyse()
    solution = run.structures[0].solution
    heaviest = max(solution[name].reactions[:, 1].sum() for name in solution.model.of_state("ULS"))
    assert (heaviest, codes(run)) == (pytest.approx(1.35 * 20 + 1.5 * 60), [])


@pytest.mark.parametrize(
    ("notes", "said"),
    [
        (["LOAD CASE=W1 SELFWEIGHT=1"], ["case-type"]),
        (["LOAD CASE=W1 SELFWEIGHT=1", "CASE NAME=W1 TYPE=WIND"], []),
        (["LOAD CASE=G1 SELFWEIGHT=1"], []),
    ],
)
def test_self_weight_that_is_not_dead(drawing, notes, said):
    assert codes(roof(drawing, *notes).check()) == said


def test_abbreviations_get_the_factors_of_their_types(drawing):
    drawing.triangle("LOAD CASE=Gk,1 FY=-10").note("LOAD CASE=DL2 FY=-20", APEX).note("LOAD CASE=LL-1 FY=-40", APEX)
    run = drawing.note("COMBO CODE=EN1990").analyse()
    solution = run.structures[0].solution
    heaviest = max(solution[name].reactions[:, 1].sum() for name in solution.model.of_state("ULS"))
    assert (heaviest, codes(run)) == (pytest.approx(1.35 * 30 + 1.5 * 40), [])


def test_a_case_that_is_only_numbered_has_no_type(drawing):
    assert codes(roof(drawing, "LOAD CASE=L/C 1 FY=-20").check(), "error") == ["case-type"]
