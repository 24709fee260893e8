"""Members that can spin about their own axes, and ends that pass torsion only."""

import numpy as np
import pytest

import analysis
from analysis import LineLoad, LoadCase, PointLoad

PIN, FREE, CLAMP = [1, 1, 1, 0, 0, 0], [0] * 6, [1] * 6


def space_frame(joints, members, fixed, case, **more):
    return analysis.frame(joints, members, 1e-2, 2e8, 1e-4, fixed, {"A": case}, torsion=2e-4, **more)


@pytest.mark.parametrize("seed", range(6))
def test_a_continuous_beam_on_pins_needs_no_torsional_restraint(seed):
    angle = np.random.default_rng(seed).uniform(0, 6)
    joints = np.round(np.outer([0, 3, 6, 9, 12], [np.cos(angle), np.sin(angle), 0]), 4)
    case = LoadCase(lines=(LineLoad(range(4), (0, 0, -10)),))
    model = space_frame(joints, [(k, k + 1) for k in range(4)], [PIN, FREE, PIN, FREE, PIN], case, tolerance=0.005)
    result = analysis.solve(model)["A"]
    assert result.reactions[::2, 2] == pytest.approx([22.5, 75, 22.5], rel=1e-4)  # 3/8, 5/4 and 3/8 of wL
    assert np.abs(result.rotations).max() < 0.003


def test_a_load_on_an_unresisted_rotation_is_refused():
    case = LoadCase(points=(PointLoad(0, 2.0, moment=(5, 0, 0)),))
    with pytest.raises(analysis.MechanismError, match="case A turns"):
        analysis.solve(space_frame([(0, 0, 0), (6, 0, 0)], [(0, 1)], [PIN, PIN], case))


def test_a_release_that_keeps_twist_passes_torque_and_no_moment():
    case = LoadCase(points=(PointLoad(0, 2.0, (0, 0, -9), (6, 0, 0)),))
    ends = {"released": True, "keeps_twist": True}
    result = analysis.solve(space_frame([(0, 0, 0), (6, 0, 0)], [(0, 1)], [CLAMP, CLAMP], case, **ends))["A"]
    assert result.reactions[:, 2] == pytest.approx([6, 3])
    assert result.support_moments == pytest.approx(np.array([[-4, 0, 0], [-2, 0, 0]]))


@pytest.mark.parametrize("seed", range(6))
def test_beams_released_all_round_are_a_truss(seed):
    rng = np.random.default_rng(seed)
    joints = rng.uniform(0, 5, (9, 3))
    members = [(a, b) for b in range(3, 9) for a in range(max(b - 3 - seed % 2, 0), b)]
    case, fixed = LoadCase(forces=rng.normal(size=(9, 3))), [PIN] * 3 + [FREE] * 6
    frame = space_frame(joints, members, fixed, case, released=True, keeps_twist=True)
    truss = analysis.truss(joints, members, 1e-2, 2e8, fixed, {"A": case})
    assert analysis.solve(frame)["A"].axial == pytest.approx(analysis.solve(truss)["A"].axial)
