"""Each subject is one function, for a case or an envelope, and for a plane or a whole space structure."""

import numpy as np
import pytest

import analysis
from analysis import LineLoad, LoadCase
from plotting.job import Job, Subject
from plotting.paper.notation import Notation
from plotting.paper.scene import Text, opened
from plotting.sheets.drawings import Drawings
from plotting.structure import SolvedStructure
from plotting.views.axial import axial_view
from plotting.views.bending import bending_view, bending_views
from plotting.views.deflection import deflected_view
from plotting.views.fitting import fit
from plotting.views.geometry import geometry_view
from plotting.views.loads import load_view
from plotting.views.reactions import reaction_view
from plotting.views.view import whole_structure
from structures import pratt

PIN, ROLLER, FREE = (1, 1, 0), (0, 1, 0), (0, 0, 0)


def job_of(model):
    subject = Subject("S1", model, analysis.solve(model))
    return Job([subject], [], Notation("m", "kN"), "job.dxf", "0", "dxf-bridge", detail="full")


def solved(model):
    job = job_of(model)
    return SolvedStructure(job, job.subjects[0], job.subjects[0].solution)


def texts_of(panel):
    return [item for item in opened(panel.items) if isinstance(item, Text)]


def read(structure, subject, *results, **options):
    """The labels of the whole structure's view, and its caption."""
    view = subject(structure, whole_structure(structure), *results, **options)
    texts = texts_of(fit(structure.job, view, (250.0, 180.0)).panel)
    return [t.text for t in texts if t.role != "text"], " ".join(t.text for t in texts if t.role == "text")


def two_spans():
    """Of 8 m each, with EI = 20,000 kN·m². LIGHT is a thousandth of HEAVY."""
    cases = {name: LoadCase(lines=(LineLoad([0, 1], (0, -w)),)) for name, w in (("HEAVY", 100), ("LIGHT", 0.1))}
    joints, sums = [(0, 0), (8, 0), (16, 0)], {"U1": {"HEAVY": 1.5}, "U2": {"HEAVY": -0.5}}
    return analysis.frame(joints, [(0, 1), (1, 2)], 1e-2, 2e8, 1e-4, [PIN, ROLLER, ROLLER], cases, combinations=sums)


def tripod():
    """Legs of 5 m under an apex 4 m high, so that 12 kN down gives 5 kN in each."""
    feet = [(3 * np.cos(angle), 3 * np.sin(angle), 0) for angle in np.radians([0, 120, 240])]
    fixed, forces = [(1, 1, 1)] * 3 + [(0, 0, 0)], [(0, 0, 0)] * 3 + [(0, 0, -12)]
    sums = {"DOWN": {"P": 2.0}, "UP": {"P": -1.0}}
    return analysis.truss(
        [*feet, (0, 0, 4)], [(0, 3), (1, 3), (2, 3)], 1e-3, 2e8, fixed, {"P": forces}, combinations=sums
    )


def test_a_small_case_keeps_its_own_precision_in_full():
    labels, _ = read(solved(two_spans()), bending_view, "LIGHT", in_full=True)
    assert sorted(labels) == ["+0.4500", "+0.4500", "-0.8000"]  # 9wL²/128 and wL²/8, which the spans share


def test_one_drawer_gives_the_shear_of_a_case_and_of_an_envelope():
    structure = solved(two_spans())
    labels, _ = read(structure, bending_view, "HEAVY", "shear_y", in_full=True)
    assert sorted(map(float, labels)) == [-500, -300, 300, 500]  # 3wL/8 and 5wL/8
    labels, caption = read(structure, bending_view, structure.selection.for_forces, "shear_y", in_full=True)
    assert {750, -750, 450, -450, 150} <= set(map(float, labels))  # 1.5 and -0.5 times those
    assert "Over the ULS combinations (U1, U2)" in caption


def test_a_slight_moment_is_drawn_only_in_full():
    fixed, case = np.array([[True] * 6, [False] * 6]), LoadCase(np.array([(0, 0, 0), (100, 1, 0)]))
    sections = {"inertia_y": 1e-2, "inertia_z": 1e-2, "torsion": 1e-2, "shear_modulus": 8e7}
    mast = solved(analysis.Model([(0, 0, 0), (0, 0, 4)], [(0, 1)], 0.1, 2e8, fixed, {"W": case}, kinds=1, **sections))
    counts = [len(bending_views(mast, whole_structure(mast), "W", in_full=each)) for each in (False, True)]
    assert counts == [2, 4]


def test_every_subject_is_drawn_on_the_isometric_of_a_space_structure():
    structure = solved(tripod())
    assert read(structure, axial_view, "P", in_full=True)[0] == ["5.000 C"] * 3
    assert read(structure, axial_view, structure.selection.for_forces)[0] == ["5.00 T / 10.00 C"] * 3
    assert read(structure, load_view, "P")[0] == ["12 kN -Z"]
    assert read(structure, reaction_view, "P")[0].count("4.000 kN") == 3
    assert read(structure, deflected_view, "P", in_full=True)[0] == ["max 0.1563 mm"]  # 3 × 5 × 5/12 × 5 / EA
    assert sorted(read(structure, geometry_view)[0]) == ["0", "0", "1", "1", "2", "2", "3"]
    assert "zero throughout" in read(structure, bending_view, "P")[1]


@pytest.mark.parametrize("title", ["NAMES", "MEMBER FORCES AND REACTIONS, D"])
def test_a_long_truss_has_every_member_labelled_in_its_enlarged_parts(title):
    joints, members, fixed = pratt(60, 1.5)
    forces = np.zeros(joints.shape)
    forces[1::2, 1] = -10
    sheets = Drawings(job_of(analysis.truss(joints, members, 1e-3, 2e8, fixed, {"D": forces}))).sheets
    views = [texts_of(panel) for sheet in sheets for panel, _, _ in sheet.panels]
    parts = [texts for texts in views if any(t.text.startswith("PART ") and t.text.endswith(title) for t in texts)]
    assert {text.anchor for texts in parts for text in texts} - {None} == set(range(len(members)))
    assert any(text.text == f"Part {len(parts)}" for texts in views for text in texts)
