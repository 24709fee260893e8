import numpy as np
import pytest

import analysis


def test_pressure_goes_to_the_nearest_joint():
    joints = [(0, 0, 0), (1, 0, 0), (4, 0, 0), (0, 3, 4), (1, 3, 4), (4, 3, 4), (2, 0, 9)]
    face = [joints[k] for k in (0, 2, 5, 3)]
    widths = np.array([0.5, 2, 1.5, 0.5, 2, 1.5, 0])
    assert analysis.face_forces(joints, [face], (0, 0, -2))[:, 2] == pytest.approx(-2 * 2.5 * widths)
    assert analysis.face_forces(joints, [face], (0, 0, -2), projected=True)[:, 2] == pytest.approx(-2 * 1.5 * widths)
    ell = [(0, 0, 0), (2, 0, 0), (2, 1, 0), (1, 1, 0), (1, 2, 0), (0, 2, 0)]
    shares = analysis.face_forces(ell, [ell], (0, 0, 1))[:, 2]
    assert (shares.sum(), *(shares @ np.array(ell))) == pytest.approx((3, 2.5, 2.5, 0))  # three unit squares
    assert shares.argmax() == 3


@pytest.mark.parametrize("seed", range(10))
def test_a_triangle_gives_a_third_to_each_corner(seed):
    a, b, c = corners = np.random.default_rng(seed).uniform(0, 10, (3, 3))
    area = np.linalg.norm(np.cross(b - a, c - a)) / 2
    assert analysis.face_forces(corners, [corners], (0, 0, 3))[:, 2] == pytest.approx([area] * 3)
