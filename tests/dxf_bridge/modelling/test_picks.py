"""Picks, and the notes that rely on them."""

import numpy as np
import pytest

import dxf_bridge
from analysis.model.member_loads import applied_load
from drafting import APEX, LEFT, RIGHT, TRIANGLE, codes, forces
from dxf_bridge.command.checking import found_lines

BEAM = "SECTION A=0.01 E=2e8 I=1e-4 J=1e-5"


def said(drawing, *notes):
    for note in notes:
        drawing.note(note)
    return drawing


def beam(drawing, *notes):
    drawing.chain((0, 0), (4, 0), (8, 0), layer="BEAM")
    return said(drawing, "UNITS LENGTH=m FORCE=kN", *notes)


def total(run, case="LOAD"):
    model = run.structures[0].model
    return applied_load(model, model.cases[case])


def error(drawing):
    (message,) = [message for message in drawing.check().messages if message.level == "error"]
    return message.text


@pytest.mark.parametrize("pick", ["Y=3m", "X=3..5m", "JOINT=2", "Y=3000 PART=TOP", "X=1.. MEMBER=1", "Y=9'..10'"])
def test_ways_to_pick_the_apex(drawing, pick):
    assert forces(drawing.triangle(load="").note(f"LOAD FY=-60 {pick}").analyse()) == TRIANGLE


@pytest.mark.parametrize(
    ("note", "words"),
    [
        ("LOAD FY=-1 X=1..2m", "picks no joint. The members lie in X=0..8000"),
        ("LOAD FY=-1 X=0-12", "X=0..12"),
        ("LOAD FY=-1 X=3m..5000", "unit is unclear"),
        ("LOAD FY=-1 JOINT=2..999999999", "no joint"),
        ("LOAD WY=-1 WY2=-2 X=..4m", "both its ends"),
        ("LOAD WY=-1 X=0..4m FROM=1", "not both"),
        ("LOAD WN=1 PART=TOP ON PLAN", "not PROJECTED"),
        ("LOAD WY=-1 PART=TOP ONTO=TRUSS", "ONTO=JOINTS"),
        ("LOAD SELFWEIGHT=1 PART=TOP", "acts on everything"),
        ("PIN Z=0", "every joint"),
        ("JOINT LAYER=TRUSS", "picks nothing"),
        ("MOVING PART=BOTTOM AXLES=80,40 GAPS=3m", "AXLES=80, 40"),
        ("MOVING PART=BOTTOM AXLES=100 120 GAPS=3m", "AXLES=100, 120"),
        ("MOVING PART=BOTTOM AXLES=80, 40", "GAPS="),
        ("MOVING PART=BOTTOM AXLES=-80", "AXLES=80"),
        ("MOVING LAYER=TRUSS AXLES=80", "closed loop"),
        ("MOVING CASE=LOAD PART=BOTTOM AXLES=80", "is taken"),
        ("SECTION PART=TOP B=100", "both B= and H="),
        ("SECTION GRADE=C24", "FY="),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(drawing, note, words):
    assert words in error(drawing.triangle().note(note))


def test_numbers_are_those_on_the_sheets_though_a_tail_is_left_out(drawing):
    drawing.chain(LEFT, APEX, RIGHT, (-2000, 0))
    run = said(drawing, "PIN AT=0,0", "ROLLER JOINT=3", "LOAD FY=-60 JOINT=2").analyse()
    assert (forces(run), codes(run)) == (TRIANGLE, ["tail"])


def test_a_named_joint_is_picked_by_its_name(drawing):
    drawing.triangle(load="").note("JOINT NAME=Ridge", APEX).note("LOAD FY=-60 JOINT=RIDGE")
    assert forces(drawing.analyse()) == TRIANGLE


def test_a_block_does_not_pick(drawing):
    run = drawing.triangle(load="").block("LOAD", APEX, FY=-60, X=0, PART="A7").analyse()
    assert (forces(run), codes(run)) == (TRIANGLE, ["not-understood"] * 2)


def test_check_says_what_was_picked_and_each_total(drawing):
    lines = found_lines(drawing.triangle(load="").note("LOAD WY=-2 kN/m PART=TOP X=..4m").check())
    assert "    LOAD WY=-2 kN/m PART=TOP X=..4m: member 1" in lines
    assert "    LOAD: total FY = -10 kN" in lines


def test_a_picked_section_wins_and_brings_its_own_area(drawing):
    run = drawing.triangle().note("SECTION PART=TOP NAME=ipe200 s355").note("SECTION PART=BOTTOM D=20").analyse()
    model = run.structures[0].model
    assert model.area == pytest.approx([2850, np.pi * 100, 2850], rel=2e-3)
    assert (model.section_names, model.grades) == (("IPE 200", "Ø20", "IPE 200"), ("S355", "", "S355"))
    assert model.yield_strength[0] == pytest.approx(0.355)


def test_given_keys_win_over_the_catalogue_with_a_warning(drawing):
    run = drawing.triangle(section="SECTION NAME=IPE 200 A=2000").analyse()
    assert (run.structures[0].model.area[0], codes(run)) == (2000, ["section-differs"])


def test_a_name_for_some_layers_leaves_all_with_equal_ea(drawing):
    drawing.chain(LEFT, APEX, RIGHT, layer="CHORD-IPE200").chain(LEFT, RIGHT, layer="TIE")
    run = said(drawing, "UNITS LENGTH=mm FORCE=kN", "PIN X=0", "ROLLER X=8m", "LOAD FY=-60 Y=3m").analyse()
    assert (forces(run), codes(run), run.structures[0].model.has_sections) == (TRIANGLE, ["no-section"], False)


def test_the_catalogue_is_not_used_in_unknown_units(drawing):
    drawing.chain(LEFT, APEX, RIGHT, LEFT)
    run = said(drawing, "SECTION NAME=IPE 200", "PIN X=0", "ROLLER X=8000", "LOAD FY=-60 Y=3000").analyse()
    assert "units" in codes(run) and not run.structures[0].model.has_sections


@pytest.mark.parametrize("degrees", [0, 30, 90, 135])
def test_the_depth_lies_in_the_plane_whichever_way_that_faces(drawing, degrees):
    x, y = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    drawing.chain((0, 0, 0), (0, 0, 4), (3 * x, 3 * y, 4), layer="COLUMN")
    notes = "UNITS LENGTH=m FORCE=kN", "SECTION B=0.1 H=0.3 E=1e7", "FIXED Z=0", f"LOAD FX={x} FY={y} AT=0,0,4"
    moved = said(drawing, *notes).analyse().structures[0].solution["LOAD"].translations
    assert (moved @ (x, y, 0)).max() == pytest.approx(4**3 / (3 * 1e7 * 0.1 * 0.3**3 / 12))


def test_a_pick_that_makes_a_beam_lets_a_support_sit_on_it(drawing):
    drawing.chain((0, 0), (8, 0), layer="CHORD")
    notes = BEAM, "SECTION Y=0 TYPE=BEAM", "PIN X=0", "ROLLER X=8", "ROLLER AT=4,0", "LOAD Y=0 WY=-2"
    assert said(drawing, *notes).analyse().structures[0].solution["LOAD"].reactions[1, 1] == pytest.approx(10)


def test_a_release_on_one_end_makes_a_propped_cantilever(drawing):
    beam(drawing, BEAM, "FIXED X=0", "FIXED X=8", "LOAD Y=0 WY=-1", "RELEASE LAYER=BEAM X=8")
    assert drawing.analyse().structures[0].solution["LOAD"].reactions[[0, 2], 1] == pytest.approx([5, 3])


@pytest.mark.parametrize(("at", "words"), [("4,0", "on a joint"), ("2,0", "middle")])
def test_a_release_that_could_mean_two_ends_is_refused(drawing, at, words):
    assert words in error(beam(drawing, BEAM, "FIXED X=0", "LOAD Y=0 WY=-1", f"RELEASE AT={at}"))


def test_a_rotational_spring_adds_to_a_pin(drawing):
    run = beam(drawing, BEAM, "PIN X=0", "SUPPORT X=0 KRZ=4000 kNm/rad", "LOAD FY=-1 X=8").analyse()
    assert run.structures[0].solution["LOAD"].displacements[2, 1] == pytest.approx(-(8**3) / 6e4 - 8**2 / 4000)


def test_a_frame_that_is_not_stable_out_of_its_plane_is_refused(drawing):
    run = beam(drawing, BEAM, "PIN X=0", "ROLLER X=8", "LOAD FZ=-1 X=4").check()
    assert codes(run, "error") == ["out-of-plane"]


def test_a_vehicle_on_two_wheel_paths_loads_cross_beams_by_the_lever_rule(drawing):
    drawing.chain((0, 0), (4, 0), (8, 0), layer="BEAM").chain((0, 3), (4, 3), (8, 3), layer="BEAM")
    for x in (0, 4, 8):
        drawing.chain((x, 0), (x, 3), layer="CROSS-BEAM")
    drawing.chain((0, 1), (8, 1), layer="WHEELS").chain((8, 2), (5, 2), (0, 2), layer="WHEELS")
    notes = "UNITS LENGTH=m FORCE=kN UP=Z", BEAM, "PIN X=0", "PIN X=8", "RELEASE LAYER=CROSS-BEAM"
    run = said(drawing, *notes, "MOVING CASE=V LAYER=WHEELS AXLES=80, 40 kN GAPS=2m ONTO=CROSS-BEAM").analyse()
    structure = run.structures[0]
    moments = structure.solution.envelopes["V"].members["moment_z"].greatest
    across = np.array(structure.model.layers) == "CROSS-BEAM"
    assert moments[across] == pytest.approx(50, rel=1e-5)  # half of 80 + 40/2, a metre from each end
    assert moments[~across] == pytest.approx(50 * 8 / 4, rel=1e-5)
    assert not run.messages


def test_a_path_with_a_gap_does_not_halve_the_vehicle(drawing):
    drawing.chain((0, 0), (4, 0), layer="BEAM").chain((4, 0), (5, 0), layer="BEAM-LINK").chain(
        (5, 0), (9, 0), layer="BEAM"
    )
    assert "not beside" in error(said(drawing, BEAM, "FIXED X=0", "MOVING LAYER=BEAM AXLES=10"))


def test_a_pressure_over_a_range_keeps_its_resultant(drawing):
    corners = [(0, 0, 3), (6, 0, 3), (6, 4, 3), (0, 4, 3)]
    drawing.chain(*corners, corners[0], (0, 0, 0), layer="BEAM").space.add_3dface(corners, {"layer": "SLAB"})
    run = said(drawing, BEAM, "FIXED Z=0", "LOAD LAYER=SLAB PN=2 X=..2 ONTO=JOINTS").check()
    assert total(run) == pytest.approx([0, 0, -16, -32, 16, 0])


def test_a_slab_that_misses_a_beam_is_pointed_out(drawing):
    drawing.chain((0, 0, 3), (6, 0, 3), (6, 4, 3), (0, 4, 3), (0, 0, 3), (0, 0, 0), layer="BEAM")
    drawing.space.add_3dface([(0, 0, 3), (6, 0, 3), (6, 3.9, 3), (0, 3.9, 3)], {"layer": "SLAB"})
    assert "off-target" in codes(said(drawing, BEAM, "FIXED Z=0", "LOAD LAYER=SLAB PZ=-1 ONTO=BEAM").check())


@pytest.mark.parametrize("caption", ["LIMIT OF WORK", "CASE 1", "MOVING LOADS", "RELEASE FOR CONSTRUCTION"])
def test_captions_stay_captions(drawing, caption):
    run = dxf_bridge.analyse(drawing.triangle().note(caption).save())
    assert (forces(run), codes(run)) == (TRIANGLE, ["not-understood"])
