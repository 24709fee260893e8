"""The load diagrams, envelopes, deflected shapes and member schedule, against statics."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import analysis
from analysis import LineLoad, LoadCase
from plotting.job import Job, Subject
from plotting.paper.notation import Notation
from plotting.paper.scene import Text
from plotting.sheets.plane_sheets import plane_sheets
from plotting.structure import SolvedStructure
from plotting.tables.members import member_table
from plotting.views.bending import bending_views
from plotting.views.deflection import deflected_view, governing_deflected_views
from plotting.views.fitting import PlacedViews, drawn
from plotting.views.loads import load_view
from plotting.views.view import TrueView, whole_structure

PIN, ROLLER = (1, 1, 0, 0, 0, 0), (0, 1, 0, 0, 0, 0)
EI = 2e4


def structure_of(model, sheet=None):
    subject = Subject("S1", model, analysis.solve(model))
    job = Job([subject], [], Notation("m", "kN"), "job.dxf", "0", "dxf-bridge", sheet=sheet)
    return SolvedStructure(job, subject, subject.solution)


def beam(places, supports, cases, sums=None):
    """Along X, with a roller at each of `supports` but the first, which is pinned."""
    fixed = np.zeros((len(places), 6), bool)
    fixed[supports], fixed[supports[0]] = ROLLER, PIN
    joints, members = [(x, 0, 0) for x in places], [(k, k + 1) for k in range(len(places) - 1)]
    return analysis.Model(
        joints, members, 0.01, 2e8, fixed, cases, sums or {}, kinds=1, inertia_y=1e-4, inertia_z=EI / 2e8,
        up=(0, 1, 0), normal=(0, 0, 1),
    )  # fmt: skip


def spread(w, *members):
    return LoadCase(lines=(LineLoad(members or [0], (0, -w)),))


def mast(case):
    fixed = np.array([[True] * 6, [False] * 6])
    sections = {"inertia_y": 1e-4, "inertia_z": 1e-4, "torsion": 1e-4, "shear_modulus": 8e7}
    return analysis.Model([(0, 0, 0), (0, 0, 4)], [(0, 1)], 0.01, 2e8, fixed, {"W": case}, kinds=1, **sections)


def read(structure, view):
    """Its labels, and its notes."""
    canvas = drawn(structure.job, view, 15.0)
    assert not canvas.left_out
    return [item.text for item in canvas.items if isinstance(item, Text)], " ".join([*view.notes, *canvas.notes])


def test_a_row_of_equal_loads_is_labelled_once_and_totalled():
    forces = np.array([(0, -2.7), *[(0, -5.4)] * 5, (0, -2.7)])
    structure = structure_of(beam(range(7), [0, 6], {"P": LoadCase(forces)}))
    labels, notes = read(structure, load_view(structure, whole_structure(structure), "P"))
    assert sorted(labels) == ["2.7 kN", "2.7 kN", "5 × 5.4 kN"]
    assert "Total 32.40 kN down" in notes


def test_each_component_of_a_slanting_load_is_named():
    structure = structure_of(mast(LoadCase(np.array([(0, 0, 0), (3, -4, 0)]))))
    assert sorted(read(structure, load_view(structure, whole_structure(structure), "W"))[0]) == ["3 kN +X", "4 kN -Y"]
    labels, notes = read(structure, load_view(structure, TrueView("FRONT", np.eye(3)[[0, 2]]), "W"))
    assert labels == ["3 kN +X"]
    assert "Not drawn: 1 × 4 kN -Y" in notes


def test_each_component_of_a_slanting_line_load_is_named_at_full_detail():
    model = mast(LoadCase(lines=(LineLoad([0], (0.3, 0, 0)), LineLoad([0], (0, 0.4, 0)))))
    structure = structure_of(model)
    labels, _ = read(structure, load_view(structure, whole_structure(structure), "W", in_full=True))
    assert {"0.3 kN/m +X", "0.4 kN/m +Y"} <= set(labels)


def test_the_envelope_has_both_signs_and_names_what_governs():
    sums = {"DOWN": {"D": 1.5}, "UP": {"D": 1.0, "W": 1.5}}
    structure = structure_of(beam([0, 8], [0, 1], {"D": spread(2), "W": spread(-4)}, sums))
    moment, shear = bending_views(structure, whole_structure(structure), structure.selection.for_forces)
    labels, notes = read(structure, moment)
    assert sorted(labels) == ["+24.00", "-32.00"]  # wL²/8
    assert "Max +24.00 in member 0, under DOWN = 1.5 D" in notes
    assert "Min -32.00 in member 0, under UP" in notes
    assert sorted(read(structure, shear)[0]) == ["+12.00", "+16.00", "-12.00", "-16.00"]
    assert member_table(structure).rows[0][-6:-2] == ("24.00", "DOWN", "-32.00", "UP")


def test_two_plain_cases_each_have_their_diagrams_and_columns():
    structure = structure_of(beam([0, 8], [0, 1], {"A": spread(2), "B": spread(3)}))
    views = bending_views(structure, whole_structure(structure), structure.selection.for_forces)
    assert [view.title for view in views] == ["MOMENT, A", "SHEAR, A", "MOMENT, B", "SHEAR, B"]
    assert {"16.00", "24.00"} <= set(member_table(structure).rows[0])


def test_a_moment_out_of_the_view_is_still_drawn():
    structure = structure_of(mast(LoadCase(np.array([(0, 0, 0), (3, -4, 0)]))))
    views = bending_views(structure, TrueView("FRONT", np.eye(3)[[0, 2]]), structure.selection.for_forces)
    assert {read(structure, view)[0][0][1:] for view in views if "MOMENT" in view.title} == {"12.00", "16.00"}


def test_each_span_has_its_own_deflection():
    model = beam([0, 8, 12], [0, 1, 2], {"D": spread(10, 0, 1)})
    model = replace(model, released=np.array([(False, True), (False, False)]))
    structure = structure_of(model)
    labels, _ = read(structure, *governing_deflected_views(structure, whole_structure(structure)))
    _, notes = read(structure, deflected_view(structure, whole_structure(structure), "D", in_full=True))
    for span in (8, 4):
        sag = 5 * 10 * span**4 / (384 * EI)
        text = f"{1000 * sag:.2f} mm = span/{round(span / sag)} ({span}.000 m)"
        assert text in labels
        assert text.replace(" = ", " down = ") in notes


def test_sway_with_all_bracing_slack_is_not_given_a_value():
    joints = [(0, 0, 0), (4, 0, 0), (0, 3, 0), (4, 3, 0)]
    fixed = np.array([PIN, PIN, [0] * 6, [0] * 6], bool)
    case = LoadCase(np.array([(0, 0), (0, 0), (0, -100), (0, -100)]))
    members = [(0, 2), (1, 3), (2, 3), (0, 3), (1, 2)]
    model = analysis.Model(
        joints, members, 0.001, 2e8, fixed, {"P": case}, kinds=[0, 0, 0, 2, 2], up=(0, 1, 0), normal=(0, 0, 1)
    )
    structure = structure_of(model)
    labels, notes = read(structure, *governing_deflected_views(structure, whole_structure(structure)))
    assert "not unique" in notes
    assert not [text for text in labels if "not unique" not in text]
    forces = [row[-1] for row in member_table(structure).rows]
    assert forces[:3] == ["100.0 C", "100.0 C", "0"]
    assert "slack" in forces[3:]


def test_members_are_scheduled_in_natural_order():
    model = replace(beam(range(4), [0, 3], {"D": spread(1)}), member_names=("V10", "V2", "B1"))
    assert [row[0] for row in member_table(structure_of(model)).rows] == ["B1", "V2", "V10"]


def assert_inside_and_apart(sheet, room):
    boxes = [np.add(panel.box, (x, y, x, y)) for panel, x, y in sheet.placed]
    assert all(b[0] > -1e-6 and b[1] > -room[1] - 1e-6 and b[2] < room[0] + 1e-6 and b[3] < 1e-6 for b in boxes)
    assert not any((a[:2] < b[2:]).all() and (b[:2] < a[2:]).all() for a, b in combinations(boxes, 2))


@pytest.mark.parametrize("paper", ["A4", "A3", "A0"])
def test_more_combinations_take_no_more_sheets(paper):
    counts = []
    for count in (3, 200):
        sums = {f"ULS{k}": {"D": 1 + k / count, "W": 1.5 - k / count} for k in range(count)}
        structure = structure_of(
            beam(range(9), [0, 8], {"D": spread(2, *range(8)), "W": spread(-4, 2, 3)}, sums), paper
        )
        sheets = plane_sheets(structure, PlacedViews())
        counts.append(len(sheets))
        for sheet in sheets:
            assert_inside_and_apart(sheet, structure.job.room)
    assert counts[0] == counts[1]
