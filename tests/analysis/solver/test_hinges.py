"""The rotation at a hinge, and beams under high axial force, against closed forms."""

import numpy as np
import pytest

import analysis
from analysis import LineLoad, LoadCase

EI, W = 2e4, 10.0


def gerber(members, **more):
    """A cantilever of 4 carries a simple span of 6."""
    load = LoadCase(lines=[LineLoad([0, 1], (0, -W))])
    fixed = [(1, 1, 1), (0, 0, 0), (0, 1, 0)]
    return analysis.frame([(0, 0), (4, 0), (10, 0)], members, 1.0, 2e8, 1e-4, fixed, {"W": load}, hinges=[1], **more)


@pytest.mark.parametrize("first", [(0, 1), (1, 0), (1, 2), (2, 1)])
def test_on_either_side_of_a_gerber_hinge(first):
    tip = -(W * 4**4 / 8 + 3 * W * 4**3 / 3) / EI
    left, right = -(W * 4**3 / 6 + 3 * W * 4**2 / 2) / EI, -tip / 6 - W * 6**3 / 24 / EI
    solution = analysis.solve(gerber([first, (1, 2) if 0 in first else (0, 1)], combinations={"U": {"W": 2.0}}))
    assert solution["U"].rotations[1] == pytest.approx([0, 0, 2 * (left if 0 in first else right)], rel=1e-6)


def test_the_released_end_of_a_beam_column_to_second_order():
    length, thrust = 8.0, 0.5 * np.pi**2 * EI / 8**2
    load = LoadCase(forces=[(0, 0), (-thrust, 0)], lines=[LineLoad([0], (0, -W))])
    model = analysis.frame(
        [(0, 0), (length, 0)], [(0, 1)], 1.0, 2e8, 1e-4, [(1, 1, 0), (0, 1, 0)], {"W": load}, hinges=[0, 1],
        stability=analysis.Stability(order=2),
    )  # fmt: skip
    u = length / 2 * np.sqrt(thrust / EI)
    slope = W * length**3 / 24 / EI * 3 * (np.tan(u) - u) / u**3
    assert analysis.solve(model)["W"].rotations[:, 2] == pytest.approx([-slope, slope], rel=1e-3)


@pytest.mark.parametrize(("kl", "codes"), [(300, []), (450, ["taut"])])
def test_a_taut_beam_has_the_moment_of_its_closed_form_or_a_warning(kl, codes):
    load = LoadCase(forces=[(0, 0), (kl**2 * EI, 0)], lines=[LineLoad([0], (0, -1e6))])
    fixed, second = [(1, 1, 1), (0, 1, 1)], analysis.Stability(order=2)
    solution = analysis.solve(
        analysis.frame([(0, 0), (1, 0)], [(0, 1)], 1e6, 2e8, 1e-4, fixed, {"W": load}, stability=second)
    )
    assert [finding.code for finding in solution.findings] == codes
    sagging = solution.envelopes["ULS"].members["moment_z"].greatest[0]
    assert (sagging == pytest.approx(1e6 / kl**2, rel=1e-3)) != bool(codes)
