"""`plotting.plot`: the sheets' views on Axes."""

import re
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest
from pypdf import PdfReader

import analysis
import dxf_bridge
from drafting import SAMPLES
from plotting import plot

VIEWS = ["geometry", "loads", "axial", "moment", "shear", "deflection", "utilisation", "buckling", "mode"]
JOINTS = np.array([(10.0, 5), (14, 8), (18, 5)])
TRUSS = analysis.truss(
    JOINTS, [(0, 1), (1, 2), (0, 2)], fixed=[(1, 1), (0, 0), (0, 1)], loads={"DEAD": [(0, 0), (0, -60), (0, 0)]}
)


@pytest.fixture(autouse=True)
def closed():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def words_on(ax):
    with plt.rc_context({"pdf.fonttype": 42}):
        ax.figure.savefig("plot.pdf")
    return " ".join(PdfReader("plot.pdf").pages[0].extract_text().split())


def beam(axial=0.0, **fields):
    """A simple span of 8 under 3 and 5 per unit length: wL²/8 is 24 and 40, and wL/2 is 12 and 20."""
    loads = {
        name: analysis.LoadCase(forces=[(0, 0), (axial, 0)], lines=[analysis.LineLoad([0], w=(0, -w))])
        for name, w in (("D", 3), ("L", 5))
    }
    section = {"area": 0.01, "modulus": 2e8, "inertia": 1e-4, "unit_weight": 78.5}
    model = analysis.frame([(0, 0), (8, 0)], [(0, 1)], fixed=[(1, 1, 0), (0, 1, 0)], loads=loads, **section)
    return analysis.solve(replace(model, **fields))


def test_a_truss_from_arrays_has_its_forces_and_lies_at_its_own_coordinates():
    ax = plot(analysis.solve(TRUSS), "axial")
    words = words_on(ax)
    assert (words.count("50.00 C"), words.count("40.00 T")) == (2, 1)
    to_data = ax.collections[0].get_transform() - ax.transData
    points = np.vstack([to_data.transform(path.vertices) for each in ax.collections for path in each.get_paths()])
    assert all(np.hypot(*(points - joint).T).min() < 1e-9 for joint in JOINTS)


@pytest.mark.parametrize(
    ("what", "case", "value"),
    [
        ("moment", "D", "24.00"),
        ("moment", "d", "24.00"),
        ("shear", "L", "20.00"),
        ("moment", "C", "84.00"),
        ("moment", None, "84.00"),
        ("moment", "ULS", "84.00"),
        ("loads", "C", "Total 84.00 down"),
        ("deflection", "D", f"{5 * 3 * 8**4 / 384 / 2e4:.6f}"),
    ],
)
def test_a_case_a_combination_or_an_envelope_is_drawn(what, case, value):
    solution = beam(combinations={"B": {"D": 1.0}, "C": {"D": 1.0, "L": 1.5}})
    assert value in words_on(plot(solution, what, case))


def test_modes_are_numbered_from_one_and_a_buckled_structure_says_so_in_every_view():
    euler = np.pi**2 * 2e4 / 8**2
    solution = beam(-2 * euler, stability=analysis.Stability(buckling=1, modes=8, gravity=9.81))
    assert plot(solution, "buckling").get_title() == "BUCKLING 1: ×0.500, FAIL"
    assert "results do not hold" in words_on(plot(solution, "moment"))
    first = np.pi / 2 / 8**2 * np.sqrt(2e4 / (0.785 / 9.81))
    found = [float(re.search(r"([\d.]+) Hz", plot(solution, "mode", k).get_title())[1]) for k in (None, 2, 8)]
    assert found[:2] == pytest.approx([first, 4 * first], rel=0.01)
    assert found[2] == pytest.approx(solution.vibration.frequencies[7], rel=0.01)


@pytest.mark.parametrize("sample", ["steel-roof", "floor-frame"])
def test_every_view_of_a_drawing_goes_on_the_axes_that_are_given(sample):
    notes = "SOLVE BUCKLING=1 MODES=1"
    solution = dxf_bridge.analyse(SAMPLES / f"{sample}.dxf", notes=notes).structures[0].solution
    figure, axes = plt.subplots(3, 3, figsize=(20, 12))
    assert [plot(solution, what, ax=ax) for what, ax in zip(VIEWS, axes.flat, strict=True)] == list(axes.flat)
    assert len({ax.get_title() for ax in axes.flat}) == len(VIEWS)
    assert solution.units[1] in words_on(axes[0, 0])
    assert plt.get_fignums() == [figure.number]


@pytest.mark.parametrize(
    ("what", "case", "why"),
    [
        ("stress", None, "geometry, loads"),
        ("axial", "WIND", "no 'WIND'.*DEAD"),
        ("moment", None, "no bending members"),
        ("utilisation", None, "no design"),
        ("buckling", None, "BUCKLING="),
        ("mode", None, "MODES="),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_the_cause(what, case, why):
    with pytest.raises(ValueError, match=why):
        plot(analysis.solve(TRUSS), what, case)
    assert not plt.get_fignums()
