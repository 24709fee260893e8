import ezdxf
import numpy as np
import pytest

import analysis
import dxf_bridge
from drafting import APEX, DRAWINGS, LEFT, RIGHT, TRIANGLE, codes, forces
from structures import pratt


@pytest.mark.parametrize("seed", range(30))
def test_how_it_is_drawn_changes_nothing(drawing, seed):
    """Reordered, reversed, chords whole or split, far away, in nested mirrored blocks, in other units and planes."""
    rng = np.random.default_rng(seed)
    joints, members, fixed = pratt(5, 1.3, crossed=True)
    loads = np.outer(joints[:, 1] > 0, (2, -10)) * rng.uniform(0.5, 1, (len(joints), 1))
    wanted = analysis.solve(
        analysis.truss(joints, members[np.lexsort(members.T[::-1])], 1e-3, 2e8, fixed, {"A": loads})
    )["A"]
    unit, size = (("m", 1), ("mm", 1000), ("ft", 1 / 0.3048))[seed % 3]
    turn = rng.uniform(-1.5, 1.5)
    axes = np.eye(3)[:2] if seed % 2 else np.array([(np.cos(turn), np.sin(turn), 0), (0, 0, 1)])
    places = (joints @ axes + rng.uniform(-1, 1, 3) * 10 ** (seed % 7)) * size
    if rng.random() < 0.5:
        members = np.vstack([members[np.ptp(joints[members], axis=1)[:, 1] > 0], (0, 10), (1, 11)])
    inner, outer = drawing.document.blocks.new("INNER"), drawing.document.blocks.new("OUTER")
    outer.add_blockref("INNER", (0, 0), {"xscale": -2, "yscale": 2, "zscale": 2})
    drawing.space.add_blockref("OUTER", places[0], {"layer": "WEB"})
    for ends in rng.permuted(rng.permutation(members), axis=1):
        if rng.random() < 0.5:
            drawing.chain(*places[ends])
        else:
            inner.add_line(*(places[ends] - places[0]) * (-0.5, 0.5, 0.5))
    drawing.note(f"UNITS LENGTH={unit} FORCE=kN").note("SECTION A=10 cm2 E=200 GPa").block("PIN", places[0]).block(
        "ROLLER", places[10]
    )
    for place, force in zip(places[1::2], loads[1::2] @ axes, strict=True):
        drawing.block("LOAD", place, **dict(zip(("FX", "FY", "FZ"), force, strict=True)))
    run = drawing.analyse()
    result = run.structures[0].solution["LOAD"]
    assert result.axial == pytest.approx(wanted.axial, abs=1e-6)
    assert result.displacements @ axes.T / size == pytest.approx(wanted.displacements, abs=1e-9)
    assert not run.messages


def test_arrayed_block_and_one_failure_among_several(drawing):
    block = drawing.document.blocks.new("T")
    block.add_lwpolyline([LEFT, APEX, RIGHT], close=True)
    drawing.space.add_blockref("T", (0, 0), {"layer": "TRUSS"}).grid((1, 3), (0, 20_000))
    for x in (0, 20_000, 40_000):
        drawing.block("PIN", (x, 0)).block("ROLLER", (x + 8000, 0)).note(
            "LOAD FY=-60" if x != 20_000 else "LOAD FY=sixty", (x + 4000, 3000)
        )
    run = drawing.check()
    assert [(s.name, s.status) for s in run.structures] == [("T1", "solved"), ("T2", "refused"), ("T3", "solved")]
    assert (run.status, forces(run)) == ("refused", TRIANGLE)


def test_a_line_that_just_misses_refuses_the_truss(drawing):
    run = drawing.triangle().chain((4000, 40), (4000, 2960)).check()
    assert "loose-end" in codes(run)
    assert all(structure.solution is None for structure in run.structures)


def test_gap_and_tolerance(drawing):
    drawing.chain(LEFT, APEX, RIGHT, (40, 0)).block("PIN", LEFT).block("ROLLER", RIGHT).note("LOAD FY=-60", APEX).note(
        "UNITS LENGTH=mm"
    )
    assert "40 mm from joint 1" in drawing.check().messages[0].text
    run = drawing.analyse(tolerance="5cm")
    assert (codes(run), forces(run)) == (["gap-closed"], pytest.approx([-50, -50, 40], rel=0.01))


@pytest.mark.parametrize(
    ("tip", "load", "found"),
    [
        ((-800, -600), "LOAD FX=0", "tail"),
        ((-80, -60), "LOAD LAYER=RAFTER WY=-1e-9", "tail"),
        ((-800, -600), "LOAD LAYER=RAFTER WY=-1e-9", "loose-end"),
    ],
)
def test_tails(drawing, tip, load, found):
    drawing.chain(tip, APEX, layer="RAFTER").chain(APEX, RIGHT, LEFT).block("PIN", LEFT).block("ROLLER", RIGHT)
    run = drawing.note("LOAD FY=-60", APEX).note(load, APEX).check()
    assert codes(run) == [found]
    assert (
        "TYPE=BEAM" in run.messages[0].text
        if found == "loose-end"
        else forces(run) == pytest.approx([-50, -50, 40], rel=1e-5)
    )


def test_webs_that_miss_each_other_suggest_beams(drawing):
    drawing.chain(LEFT, APEX, RIGHT, LEFT).chain((3800, 0), (2000, 1500)).chain((4200, 0), (6000, 1500)).block(
        "PIN", LEFT
    ).block("ROLLER", RIGHT).note("LOAD FY=-1", APEX)
    assert "TYPE=BEAM" in drawing.check().messages[0].text
    assert drawing.note("SECTION A=1000 E=200 I=1e6 TYPE=BEAM").check().status == "solved"


def test_all_errors_come_in_one_pass(drawing):
    joints, members, _ = pratt(40)
    joints *= 1000
    for ends in np.delete(joints[members], 43, axis=0):  # all but the first diagonal
        drawing.chain(*ends)
    run = (
        drawing.block("PIN", joints[0])
        .block("ROLLER", joints[-2])
        .note("LOAD FU=1", joints[3])
        .chain(joints[4], joints[7] - 20)
        .check()
    )
    assert codes(run, "error") == ["bad-note", "loose-end", "mechanism"]


def test_many_of_a_kind_are_summarised(drawing):
    drawing.triangle()
    for k in range(50):
        drawing.note(f"LOAD FY=x{k}", APEX)
    messages = drawing.check().messages
    assert len(messages) == 11
    assert messages[-1].text.startswith("40 more")


def test_floor_grid_in_plan(drawing):
    drawing.chain((-3, 0), (3, 0), layer="BEAM").chain((0, -3), (0, 3), layer="BEAM").note("JOINT", (0.1, 0.1)).note(
        "LOAD FZ=-8 AT=0,0"
    )
    drawing.note("SECTION A=0.01 E=2e8 I=1e-4 J=1e-5")
    for at in ((-3, 0), (3, 0), (0, -3), (0, 3)):
        drawing.block("PIN", at)
    assert "UP=Z" in drawing.check().messages[0].text
    result = drawing.note("UNITS UP=Z").analyse().structures[0].solution["LOAD"]
    assert result.displacements[:, 2].min() == pytest.approx(-4 * 6**3 / 48 / 2e4)


def test_plate_outlines_and_a_panel_without_shear(tmp_path):
    document = ezdxf.readfile(DRAWINGS / "plates" / "two-span.dxf")
    structure = dxf_bridge.analyse(DRAWINGS / "plates" / "two-span.dxf", method="plate").structures[0]
    outlines = [
        [(x0, y, z), (45, y, z), (45, y + 15, 5 - z), (x0, y + 15, 5 - z)]
        for x0, y, z in ((-15, 0, 0), (-15, 15, 5), (0, 30, 0), (0, 45, 5))
    ]
    outlines += [[(x, y, 0), (x, y + 15, 5), (x, y + 30, 0)] for x, y in ((-15, 0), (0, 0), (45, 0), (0, 30), (45, 30))]
    outlines[:1] = [[(x0, 0, 0), (x1, 0, 0), (x1, 15, 5), (x0, 15, 5)] for x0, x1 in ((-15, 15), (15, 45))]
    for outline in outlines:
        document.modelspace().add_polyline3d(outline, close=True, dxfattribs={"layer": "PLATES"})
    document.saveas(path := tmp_path / "roof.dxf")
    run = dxf_bridge.analyse(path, method="plate")
    assert (len(run.structures[0].solution.plates.plates), run.messages) == (10, ())
    assert forces(run) == pytest.approx(sorted(structure.solution["ROOF"].axial), abs=1e-9)
    for remove in ("LINE", "POLYLINE"):
        for entity in document.modelspace().query(remove):
            if remove == "POLYLINE" or (entity.dxf.start, entity.dxf.end) == ((15, 0, 0), (30, 15, 5)):
                entity.destroy()
        document.saveas(path)
        (panel,) = [m for m in dxf_bridge.check(path, method="plate").messages if m.code == "plate-panel"]
        assert (panel.at, panel.text[:7]) == ((22.5, 7.5, 2.5), "Plate P")
