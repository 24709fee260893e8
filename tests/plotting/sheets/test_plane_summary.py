"""The elevation and the forces of a plane structure, read as a checker reads them."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

import analysis
from analysis import Kind, LoadCase
from plotting.job import Job, Subject
from plotting.paper.notation import Notation
from plotting.paper.scene import Lines, Text, opened
from plotting.sheets.plane_sheets import views_left_from_summary
from plotting.sheets.plane_summary import plane_summary_views
from plotting.structure import SolvedStructure
from structures import pratt

ROOM = (275.0, 165.0)


def structure_of(model):
    subject = Subject("S1", model, analysis.solve(model))
    job = Job([subject], [], Notation("m", "kN"), "job.dxf", "0", "dxf-bridge")
    return SolvedStructure(job, subject, subject.solution)


def girder(panels, depth=1.0, roller=-2):
    """Panels of 1 m, with 10 kN down or 4 kN up on the middle of the top chord."""
    joints, members, fixed = pratt(panels, depth)
    fixed[-2, 1], fixed[roller, 1] = False, True
    forces = np.zeros((len(joints), 3))
    forces[panels + 1, 1] = -10
    model = analysis.truss(joints, members, 1e-3, 2e8, fixed)
    return replace(model, cases={"D": LoadCase(forces=forces)}, combinations={"U1": {"D": 1.0}, "U2": {"D": -0.4}})


def by_sections(model, panels, depth):
    """Each member's force under the 10 kN, from the shear and moment of a simple beam."""
    forces = []
    for (a, u), (b, v) in model.joints[model.members][:, :, :2]:
        shear = 5.0 if a < panels / 2 else -5.0
        moment = 5.0 * min(at := a if u == 0 else b, panels - at)
        if a == b:  # by the joint at its foot, where the diagonal from the left ends
            forces.append(-5.0 if a <= panels / 2 else 5.0 if a < panels else 0.0)
        elif u == v:
            forces.append(moment / depth * (1 if u == 0 else -1))
        else:
            forces.append(shear * np.hypot(1, depth) / depth)
    return forces


def texts(panel):
    return [item for item in opened(panel.items) if isinstance(item, Text)]


def words(panel):
    return " ".join(text.text for text in texts(panel))


def assert_clear(panel):
    boxes = [shapely.Polygon(text.corners(0.6)) for text in texts(panel)]
    lines = [shapely.LineString(line) for i in opened(panel.items) if isinstance(i, Lines) for line in i.points]
    assert not shapely.STRtree(lines).query(boxes, predicate="intersects").size
    assert shapely.STRtree(boxes).query(boxes, predicate="intersects").shape[1] == len(boxes)
    assert "no room" not in words(panel)


@pytest.mark.parametrize(("panels", "depth"), [(4, 1.0), (12, 0.6), (16, 1.0), (24, 1.0)])
def test_every_member_has_its_own_tension_and_compression(panels, depth):
    model = girder(panels, depth)
    on_summary = plane_summary_views(structure_of(model), ROOM)
    (elevation, x, _), (forces, same_x, _) = on_summary.placed
    assert (len(on_summary.shown), x) == (2, same_x)
    assert_clear(elevation)
    assert_clear(forces)
    lines = shapely.linestrings(model.joints[model.members][:, :, :2] * forces.projection.scale)
    read = np.zeros((len(lines), 2))
    for text in (text for text in texts(forces) if text.anchor is not None):
        if text.y > -9:  # beside its member, and nearer to it than to any other that runs the same way
            directions = np.degrees(np.arctan2(*model.runs[:, 1::-1].T))
            alike = np.abs(np.sin(np.radians(directions - directions[text.anchor]))) < 0.1
            away = np.where(alike, shapely.distance(lines, shapely.Point(text.x, text.y)), np.inf)
            assert away.argmin() == text.anchor or text.x == pytest.approx(lines[text.anchor].centroid.x)
        else:
            assert text.x == pytest.approx(lines[text.anchor].centroid.x)
        assert not text.text.endswith("C" if text.role == "tension" else "T")
        read[text.anchor, int(text.role == "compression")] += float(text.text.rstrip(" TC"))
    both = np.outer(by_sections(model, panels, depth), [1.0, -0.4])
    assert read == pytest.approx(np.column_stack([both.max(axis=1), -both.min(axis=1)]), abs=0.006)


def test_the_span_is_between_the_bearings_and_every_section_can_be_told():
    model = girder(10, roller=16)
    names = np.where(model.runs[:, 1] == 0, "CHORD-1", "WEB-1").astype(object)
    names[3] = "WEB-2"  # the post from joint 6 to joint 7
    elevation = plane_summary_views(structure_of(replace(model, section_names=tuple(names))), ROOM).placed[0][0]
    assert_clear(elevation)
    assert {"SPAN 8.000", "2.000", "1.000", "Top chord: CHORD-1", "Diagonals: WEB-1"} <= {
        t.text for t in texts(elevation)
    }
    assert "Verticals, unless noted: WEB-1" in words(elevation)
    assert "WEB-2: 6-7." in words(elevation)


def test_a_long_truss_gives_what_governs_and_then_everything_in_lengths():
    structure = structure_of(girder(60))
    on_summary = plane_summary_views(structure, ROOM)
    assert not on_summary.shown
    assert "150.0 C" in words(on_summary.placed[1][0])  # 10 × 60 / 4 over a depth of 1
    lengths = views_left_from_summary(structure, on_summary)
    for panel in lengths:
        assert_clear(panel)
        assert "MATCH LINE" in words(panel)
    assert {text.anchor for panel in lengths for text in texts(panel)} - {None} == set(range(241))


def test_shortened_columns_keep_their_true_height():
    joints, members, _ = pratt(10)
    joints, members = np.vstack([joints, [(0, -15), (10, -15)]]), np.vstack([members, [(22, 0), (23, 20)]])
    fixed = np.zeros((24, 3), bool)
    fixed[22:] = True
    model = analysis.frame(joints, members, 1e-3, 2e8, 1e-5, fixed)
    ((elevation, _, _),) = plane_summary_views(structure_of(model), (275.0, 100.0)).placed
    assert {"15.000", "16.000", "SPAN 10.000"} <= {text.text for text in texts(elevation)}
    assert "Columns are drawn shortened" in words(elevation)
    assert elevation.projection is None  # no viewport can show it so


def test_one_case_shows_its_reactions_and_slack_bracing():
    joints, members = [(0, 0), (4, 0), (0, 3), (4, 3)], [(0, 2), (1, 3), (2, 3), (0, 3), (1, 2)]
    fixed, loads = [(1, 1), (1, 1), (0, 0), (0, 0)], {"P": [(0, 0), (0, 0), (8, 0), (0, 0)]}
    model = replace(analysis.truss(joints, members, 1e-3, 2e8, fixed, loads), kinds=[Kind.BAR] * 3 + [Kind.TENSION] * 2)
    forces = plane_summary_views(structure_of(model), ROOM).placed[1][0]
    found = {text.anchor: text.text for text in texts(forces)}
    assert [found[member] for member in range(5)] == ["0", "6.00 C", "8.00 C", "10.00 T", "slack"]
    assert "6.00 kN UPLIFT" in words(forces)


@pytest.mark.parametrize("end", [(3, 0), (0, 3), (3, 4)])
@pytest.mark.parametrize("room", [ROOM, (110.0, 60.0), (20.0, 20.0)])
def test_one_member_stays_in_its_room(end, room):
    model = analysis.frame(
        [(0, 0), end], [(0, 1)], 1e-3, 2e8, 1e-5, [(1, 1, 1), (0, 0, 0)], {"P": [(0, 0, 0), (1, -2, 0)]}
    )
    on_summary = plane_summary_views(structure_of(model), room)
    assert on_summary.placed or on_summary.missing
    for panel, x, y in on_summary.placed:
        assert shapely.box(0, -room[1], room[0], 0).buffer(1e-6).contains(shapely.box(*np.add(panel.box, (x, y, x, y))))
