"""DESIGN and BRACED, and the keys of a SECTION that a design uses: what they ask for, and how they are refused."""

import numpy as np
import pytest

import dxf_bridge
from analysis import Brace, Design, Detail
from drafting import APEX, LEFT, RIGHT, TRIANGLE, Drawing, codes, forces

TUBE = "SECTION NAME=HSS4X4X1/4 A500 C"
LRFD = "DESIGN CODE=AISC-LRFD"


def truss(drawing, *notes, section=TUBE, combination="COMBO ULS = 1 LOAD"):
    """Its members are the left rafter, the tie and the right rafter; its joints run from left to right."""
    drawing.chain(LEFT, APEX, RIGHT, layer="RAFTER").chain(LEFT, RIGHT, layer="TIE").note("LOAD FY=-60", APEX)
    drawing.block("PIN", LEFT).block("ROLLER", RIGHT)
    for note in filter(None, ("UNITS LENGTH=mm FORCE=kN", section, combination, *notes)):
        drawing.note(note)
    return drawing


def asked(run):
    assert run.status == "solved", run.messages
    return run.structures[0].model.design


def error(run):
    assert run.status == "refused"
    return " ".join(str(message) for message in run.messages if message.level == "error")


@pytest.mark.parametrize(
    ("note", "code", "factors"),
    [
        ("design code = aisc 360-22 (lrfd) # for the record", "AISC-LRFD", {}),
        ("DESIGN CODE=ASD", "AISC-ASD", {}),
        ("DESIGN CODE=BS EN 1993-1-1", "EN1993", {}),
        ("DESIGN CODE=EC3 GAMMA1=1,1 γM2=1.1", "EN1993", {"gamma1": 1.1, "gamma2": 1.1}),
    ],
)
def test_codes(drawing, note, code, factors):
    assert asked(truss(drawing, note).check()) == Design(code, "mm", "kN", **factors)


@pytest.mark.parametrize(
    ("note", "braces"),
    [
        ("BRACED LAYER=RAFTER", [Brace((0, 2))]),
        ("BRACED LAYER=TIE SPACING=2m FLANGE=BOTH", [Brace((1,), 2000, both_flanges=True)]),
        ("BRACED PART=TOP SPACING=1250", [Brace((0, 2), 1250)]),
        ("BRACED LAYER=TIE SPACING=2m O.C.", [Brace((1,), 2000)]),
        ("BRACED AT=4000,3000", [Brace(joints=(1,))]),
        ("BRACED JOINT=2", [Brace(joints=(1,))]),
        ("BRACED Y=3m", [Brace(joints=(1,))]),
        ("BRACED AT=2000,0", [Brace((1,), at=(2000,))]),
    ],
)
def test_braces_make_no_joint(drawing, note, braces):
    run = truss(drawing, LRFD, note).check()
    assert asked(run).braces == tuple(braces)
    assert forces(run, "LOAD") == TRIANGLE


def test_a_brace_as_one_word_or_a_block(drawing):
    run = truss(drawing, LRFD).note("BRACED", APEX).block("BRACED", (6000, 0), FLANGE="both").check()
    assert set(asked(run).braces) == {Brace(joints=(1,)), Brace((1,), at=(6000,), both_flanges=True)}


@pytest.mark.parametrize("second", ["SPACING 4m", "@ 4m O.C.", "every 4m"])
def test_a_spacing_that_is_not_read_never_leaves_a_brace_at_each_joint(drawing, second):
    drawing.space.add_mtext(f"BRACED LAYER=RAFTER\\P{second}", {"layer": "ANALYSIS"})
    assert "The design could rest on it" in error(truss(drawing, LRFD).check())


def test_a_brace_on_a_beam_does_not_divide_it(drawing):
    run = truss(drawing, LRFD, "SECTION TYPE=BEAM", "BRACED AT=2000,1500").check()
    assert asked(run).braces == (Brace((0,), at=(2500,)),)
    assert len(run.structures[0].model.joints) == 3


def test_each_structure_gets_its_own_braces(drawing):
    truss(drawing, LRFD, "BRACED AT=24000,3000", "BRACED AT=22000,0").note("LOAD FY=-60", (24000, 3000))
    drawing.chain((20000, 0), (24000, 3000), (28000, 0), (20000, 0)).block("PIN", (20000, 0))
    first, second = drawing.block("ROLLER", (28000, 0)).analyse().structures
    assert first.model.design.braces == ()
    assert set(second.model.design.braces) == {Brace(joints=(1,)), Brace((1,), at=(2000,))}


def test_details_go_by_default_layer_and_pick(drawing):
    notes = (
        "SECTION K=0.9",
        "SECTION LAYER=TIE NET=0.8 CONNECTORS=0 LOADED=CENTER",
        "SECTION MEMBER=3 LMINOR=2.5m K=1",
    )
    assert set(asked(truss(drawing, LRFD, *notes, "SECTION LAYER=RAFTER LMAJOR=4m LTB=3000").check()).details) == {
        Detail((0,), major=4000, ltb=3000, k=0.9),
        Detail((1,), k=0.9, net=0.8, connectors=0, loaded_at_centre=True),
        Detail((2,), major=4000, minor=2500, ltb=3000, k=1),
    }


@pytest.mark.parametrize(
    ("note", "says"),
    [
        ("DESIGN CODE=AISC", "must say which method"),
        ("DESIGN CODE=BS5950", "must be EN1993, AISC-LRFD or AISC-ASD"),
        ("DESIGN CODE=AISC-ASD", "AISC-LRFD"),
        ("DESIGN GAMMA0=1.1", "partial factor of EN 1993"),
        ("DESIGN GAMMA2=0.8", "from 1 to 2"),
        ("SECTION K=0.4", "from 0.5"),
        ("SECTION NET=1.1", "share of the area"),
        ("SECTION CONNECTORS=1.5", "whole number"),
        ("SECTION LMINOR=2.5", "less than the depth"),
        ("SECTION LTB=0", "more than zero"),
        ("BRACED LAYER=TIE SPACING=2", "less than the depth"),
        ("BRACED LAYER=TIE FLANGE=BOTTOM", "BOTH"),
        ("BRACED LAYER=PURLIN", "no-layer"),
        ("BRACED X=20..30m", "picks no joint"),
        ("SECTION FY=355", "outside 150 to 1000 MPa"),
        ("SECTION FU=51 MPa", "outside 150 to 1000 MPa"),
        ("SECTION LMINOR 2000", "The design could rest on it"),
        ("SECTION LAYER=TIE CHOOSE=SHX*", "matches no catalogue section"),
        ("SECTION LAYER=TIE CHOOSE=SHS* A=500", "Keep one"),
        ("SECTION LAYER=TIE CHOOSE=SHS* NAME=IPE 200", "Keep one"),
        ("SECTION LAYER=TIE CHOOSE=SHS* S355, RHS* S275", "several grades"),
    ],
)
def test_refusals(drawing, note, says):
    assert says in error(truss(drawing, LRFD, note).check())


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"combination": ""}, "needs a ULS combination"),
        ({"combination": "COMBO SLS = 1 LOAD"}, "needs a ULS combination"),
        ({"combination": "COMBO CODE=ASCE7-22-ASD"}, "do not go with"),
        ({"combination": "COMBO CODE=EN1990"}, "do not go with"),
        ({"section": "SECTION NAME=HSS4X4X1/4"}, "needs a steel grade"),
    ],
)
def test_what_stops_a_design(drawing, changes, says):
    run = truss(drawing, LRFD, "CASE NAME=LOAD TYPE=DEAD", **changes).check()
    assert codes(run, "error") == ["design"]
    assert says in error(run)


def test_a_mechanism_and_an_error_of_the_design_are_found_in_one_pass(drawing):
    drawing.chain((0, 0), (0, 3000), (4000, 3000), (4000, 0), (0, 0)).block("PIN", (0, 0)).block("ROLLER", (4000, 0))
    run = drawing.note("UNITS LENGTH=mm FORCE=kN").note(TUBE).note(LRFD).note("LOAD FX=1", (0, 3000)).check()
    assert sorted(codes(run, "error")) == ["design", "mechanism"]


def test_a_trial_does_not_design(drawing, monkeypatch):
    """The advice to flatten or to widen the tolerance is tried by solving the drawing again."""
    designed, solve = [], dxf_bridge.solving.solve
    monkeypatch.setattr(dxf_bridge.solving, "solve", lambda model, *more: designed.append(model.design) or solve(model))
    truss(drawing, LRFD).chain((4000, 0), (4000, 2970), layer="POST")
    assert "--tolerance" in error(drawing.check())
    assert len(designed) > 1
    assert not any(designed)


@pytest.mark.parametrize("caption", ["DESIGN LOADS", "DESIGN", "BRACED FRAME", "BRACED BAY 2", "DESIGN CODE: EN1993"])
def test_a_caption_stays_a_warning(drawing, caption):
    run = truss(drawing, caption).check()
    assert asked(run) is None
    assert codes(run) == ["not-understood"]


def test_old_layers_blocks_and_attributes_stay_as_they_were(drawing):
    drawing.triangle(load="", section="").note("FY=-60", APEX, layer="DESIGN-LOAD")
    drawing.block("SECTION", (0, -3200), "ANALYSIS", A=1000, E=200, K="2.1", NET="see A4", CHOOSE="yes", LTB="3 m")
    run = drawing.block("DESIGN", (0, -4000), "TITLE", CODE="BS 5950").block("BRACED-BAY", LEFT, "ANALYSIS").check()
    assert asked(run) is None
    assert forces(run) == TRIANGLE


def test_with_no_design_they_change_nothing(drawing):
    run = truss(drawing, "BRACED LAYER=RAFTER", "SECTION K=2").check()
    assert asked(run) is None
    assert codes(run) == ["no-design"]
    assert "nothing is checked" in error(truss(Drawing(drawing.path), section="SECTION CHOOSE=SHS* S355").check())


def test_a_drawings_code_wins_over_the_offices(drawing, tmp_path):
    (office := tmp_path / "office.txt").write_text("DESIGN CODE=EN1993 GAMMA1=1.1")
    assert asked(truss(drawing, LRFD).check(notes=office)) == Design("AISC-LRFD", "mm", "kN")


def test_each_layer_makes_its_own_choice_and_the_lines_paste_back(drawing):
    """The tie needs 40 kN / (0.9 × 345 MPa) = 129 mm², which the smallest has. The rafters buckle over 5 m."""
    notes = (LRFD, "BRACED LAYER=RAFTER")
    among = "HSS2X2X1/8, HSS2-1/2X2-1/2X1/8, HSS3X3X1/8, HSS6X6X1/4"
    run = truss(drawing, *notes, section=f"SECTION CHOOSE={among} GRADE=A500 C K=1").analyse()
    (structure,) = run.structures
    # 0.9 × 0.877 π²EI/L² is 31 kN for the 2½ in tube, and 46 kN for the 3 in one: both short of 50 kN.
    assert structure.model.section_names == ("HSS6X6X1/4", "HSS2X2X1/8", "HSS6X6X1/4")
    assert structure.model is structure.solution.model
    lines = [chosen.line for chosen in structure.solution.design.chosen]
    (again,) = truss(Drawing(drawing.path), *notes, *lines, section="").analyse().structures
    assert again.model.design == structure.model.design
    ratios = [[member.ratio for member in each.solution.design.members] for each in (structure, again)]
    np.testing.assert_allclose(*ratios, rtol=1e-9)


def test_a_name_for_a_layer_wins_over_a_wider_choice(drawing):
    run = truss(drawing, LRFD, "BRACED LAYER=RAFTER", "SECTION LAYER=TIE NAME=HSS4X4X1/4", section="")
    (structure,) = run.note("SECTION CHOOSE=HSS6X6* GRADE=A500 C").analyse().structures
    assert [chosen.members for chosen in structure.solution.design.chosen] == [(0, 2)]
    assert structure.model.section_names == ("HSS6X6X1/8", "HSS4X4X1/4", "HSS6X6X1/8")
