"""Where a rule gives what the drafter probably did not mean, the result stands and a warning says so."""

import pytest

from drafting import codes


def run_of(drawing, *notes):
    for note in ("UNITS LENGTH=m FORCE=kN", "SECTION NAME=IPE 300", *notes):
        drawing.note(note)
    return drawing.analyse()


def warnings(run):
    assert run.status == "solved"
    return [message.text for message in run.messages if message.level == "warning"]


def result(run):
    return run.structures[0].solution["LOAD"]


@pytest.mark.parametrize(
    ("top", "note", "inertia", "said"),
    [
        ((0, 0), None, 604e-8, []),
        ((0.02, 0), None, 604e-8, []),
        ((0, 0.005), None, 8356e-8, ["out-of-plumb"]),
        ((0, 0.005), "SECTION MEMBER=1 ROLL=90", 604e-8, []),
        ((0, 0.15), None, 8356e-8, []),
    ],
)
def test_a_lean_that_turns_a_column(drawing, top, note, inertia, said):
    drawing.chain((0, 0, 0), (*top, 4), layer="COLUMN").chain((*top, 4), (2, 2, 4), (2, 3, 4), layer="BEAM")
    run = run_of(drawing, "FIXED Z=0", f"LOAD FY=1 AT={top[0]},{top[1]},4", *filter(None, [note]))
    assert result(run).displacements[1, 1] == pytest.approx(4**3 / (3 * 210e6 * inertia), rel=5e-3)
    assert codes(run) == said


@pytest.mark.parametrize(
    ("eaves", "push", "warned"), [(0, 5, False), (0.05, 5, False), (-0.05, -5, True), (-1, -5, True)]
)
def test_wind_on_a_column_that_leans(drawing, eaves, push, warned):
    drawing.chain((0, 0), (eaves, 5), layer="COLUMN").chain((eaves, 5), (10, 7), (20, 5), (20, 0), layer="BEAM")
    run = run_of(drawing, "PIN Y=0", "LOAD LAYER=COLUMN WN=1")
    assert result(run).applied[0] == pytest.approx(push)
    assert ["WX=" in text for text in warnings(run)] == [True] * warned


@pytest.mark.parametrize(("end", "push", "warned"), [(12, -4, False), (24, 4, True)])
@pytest.mark.parametrize("in_space", [False, True])
def test_wind_on_a_wall_above_a_lean_to(drawing, end, push, warned, in_space):
    for y in (0, 1)[: 1 + in_space]:
        drawing.chain((0, y, 0), (0, y, 8), (8, y, 8), (8, y, 0), layer="BEAM")
        drawing.chain((8, y, 4), (end, y, 4), (end, y, 0), layer="BEAM")
    if in_space:
        drawing.chain((8, 0, 8), (8, 1, 8), layer="BEAM")
        drawing.space.add_3dface([(8, 0, 4), (8, 1, 4), (8, 1, 8), (8, 0, 8)], {"layer": "WALL"})
    run = run_of(drawing, "FIXED Z=0", "LOAD LAYER=WALL PN=1 ONTO=JOINTS" if in_space else "LOAD X=8 Z=4..8 WN=1")
    assert result(run).applied[0] == pytest.approx(push)
    assert ["X= there" in text for text in warnings(run)] == [True] * warned


@pytest.mark.parametrize(
    ("beam", "more", "levels", "middle"),
    [
        ([0, 6, 12], [], ["warning"], 7.5),
        ([0, 12], [], ["info"], 7.5),
        ([0, 3, 9, 12], [], ["info"], 7.5),
        ([0, 6, 12], ["RELEASE LAYER=BEAM AT=6,4"], [], 6),
    ],
)
def test_a_release_leaves_a_run_whole_over_a_column(drawing, beam, more, levels, middle):
    drawing.chain(*((x, 4) for x in beam), layer="BEAM")
    for x in (0, 6, 12):
        drawing.chain((x, 0), (x, 4), layer="COLUMN")
    run = run_of(drawing, "FIXED Y=0", "RELEASE LAYER=BEAM", "LOAD LAYER=BEAM WY=-1", *more)
    assert result(run).reactions[:, 1].max() == pytest.approx(middle, rel=5e-3)  # 1.25 wL, or wL
    assert [message.level for message in run.messages] == levels
    assert all('"RELEASE LAYER=BEAM AT=6,4"' in message.text for message in run.messages)


@pytest.mark.parametrize(("layer", "warned"), [("BEAM", True), ("MAIN-BEAM", False)])
def test_a_release_leaves_beams_whole_across_a_girder(drawing, layer, warned):
    drawing.chain((0, 3), (4, 3), (8, 3), layer="BEAM").chain((4, 0), (4, 6), layer="MAIN-BEAM")
    supports = [f"FIXED AT={at}" for at in ("0,3", "8,3", "4,0", "4,6")]
    run = run_of(drawing, "UNITS UP=Z", *supports, f"RELEASE LAYER={layer}", "LOAD LAYER=BEAM WZ=-1")
    assert len(warnings(run)) == warned


@pytest.mark.parametrize(
    ("pick", "length", "warned"),
    [("PART=BOTTOM", 14, True), ("PART=BOTTOM X=4..8", 4, False), ("Y=5", 12, False)],
)
def test_knee_braces_under_a_chord(drawing, pick, length, warned):
    drawing.chain((0, 5), (6, 7), (12, 5), (0, 5)).chain((0, 2), (4, 5), (6, 7), (8, 5), (12, 2))
    drawing.chain((0, 0), (0, 5), layer="COLUMN").chain((12, 0), (12, 5), layer="COLUMN")
    run = run_of(drawing, "PIN Y=0", f"LOAD {pick} WY=-1")
    assert result(run).applied[1] == pytest.approx(-length)
    assert ["knee brace" in text for text in warnings(run)] == [True] * warned


def test_a_scissor_truss_has_no_knee_braces(drawing):
    drawing.chain((0, 0), (0, 1), (4, 3), (6, 4), (8, 3), (12, 1), (12, 0)).chain((6, 2.25), (6, 4))
    drawing.chain((4, 3), (0, 0), (6, 2.25), (8, 3), (12, 0), (6, 2.25), (4, 3))
    assert not warnings(run_of(drawing, "PIN X=0 Y=0", "ROLLER X=12 Y=0", "LOAD PART=BOTTOM WY=-1"))


@pytest.mark.parametrize(
    ("near", "far", "words"),
    [
        (0, 4, None),
        (0, 4.2, None),
        (-1, 5, None),
        (0, 6, "by 2 m"),
        (-1, 4, "moment of 15 kN·m"),
        (-1, 6, "of 45 kN·m"),
    ],
)
def test_a_slab_that_overhangs_its_beams(drawing, near, far, words):
    corners = [(0, 0, 3), (6, 0, 3), (6, 4, 3), (0, 4, 3)]
    drawing.chain(*corners, corners[0], layer="BEAM")
    drawing.space.add_3dface([(0, near, 3), (6, near, 3), (6, far, 3), (0, far, 3)], {"layer": "SLAB"})
    run = run_of(drawing, "UNITS UP=Z", "FIXED X=0", "FIXED X=6", "LOAD LAYER=SLAB PZ=-5 ONTO=BEAM")
    assert [words in text for text in warnings(run)] == [True] * bool(words)  # each overhang a loses 5 × 6 × a²/2
