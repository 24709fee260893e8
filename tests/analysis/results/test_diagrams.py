"""A simple span under many loads, against the sum of the textbook formulas for each."""

import numpy as np
import pytest

from analysis import LineLoad, LoadCase, PointLoad, frame, solve

SPAN, RIGIDITY = 8.0, 2e4


def simple_span(case):
    fixed = [(1, 1, 0), (0, 1, 0)]
    return solve(frame([(0, 0), (SPAN, 0)], [(0, 1)], 0.01, 2e8, 1e-4, fixed, loads={"A": case}))["A"]


def textbook(x, at, down):
    """The moment and the deflection at each x."""
    near, far = np.minimum(x[:, None], at), SPAN - np.maximum(x[:, None], at)
    return near * far / SPAN @ down, near * far * (SPAN**2 - near**2 - far**2) / (6 * SPAN * RIGIDITY) @ down


@pytest.mark.parametrize("seed", range(3))
def test_point_loads_and_overlapping_partial_loads(seed):
    random = np.random.default_rng(seed)
    at, down = np.append(random.uniform(0, SPAN, 40), [0, 4, 4, SPAN]), random.uniform(-1, 5, 44)
    points, lines = tuple(PointLoad(0, place, (0, -load)) for place, load in zip(at, down, strict=True)), []
    for start, end in np.sort(random.uniform(0, SPAN, (5, 2))):
        (first, last), parts = random.uniform(0, 20, 2), (np.arange(2000) + 0.5) / 2000
        lines.append(LineLoad([0], (0, -first), (0, -last), start, end))
        at = np.append(at, start + parts * (end - start))
        down = np.append(down, (first + parts * (last - first)) * (end - start) / len(parts))
    result = simple_span(LoadCase(lines=tuple(lines), points=points))
    moment, deflection = textbook(result.diagrams.at[0], at, down)
    # The strips that stand for the line loads are good to about a part in their number squared.
    assert result.diagrams.moment_z[0] == pytest.approx(moment, abs=1e-6 * moment.max())
    assert result.diagrams.sag[0] == pytest.approx(deflection, abs=1e-6 * deflection.max())
    most = result.extremes["moment_z"]
    assert most.value == pytest.approx(textbook(most.at, at, down)[0], rel=1e-6)
    assert most.value[0] >= moment.max() * (1 - 1e-6)


def test_of_equal_peaks_the_first_is_given():
    shear = simple_span(LoadCase(lines=(LineLoad([0], (0, -0.3)),))).extremes["shear_y"]
    assert (shear.value[0], shear.at[0]) == (pytest.approx(0.3 * SPAN / 2), 0)


@pytest.mark.parametrize("degrees", range(5, 90, 7))
def test_a_force_that_is_only_round_off_has_no_peak(degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    case = LoadCase(lines=(LineLoad([0], (3 * sin, -3 * cos)),))  # square to a sloping cantilever
    model = frame([(0, 0), (2 * cos, 2 * sin)], [(0, 1)], 0.01, 2e8, 1e-4, [(1, 1, 1), (0, 0, 0)], loads={"A": case})
    extremes = solve(model)["A"].extremes
    assert (extremes["axial"].value[0], extremes["axial"].at[0]) == (0, 0)
    assert extremes["moment_z"].value[0] == pytest.approx(-3 * 2**2 / 2)
