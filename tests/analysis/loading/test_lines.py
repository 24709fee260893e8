import numpy as np
import pytest

import analysis
from analysis.model.member_loads import applied_load

JOINTS = [(0, 0), (4, 0), (8, 0), (4, 3), (-2, -1.5)]
MEMBERS = [(0, 1), (1, 2), (0, 3), (2, 3), (1, 3), (4, 0)]


@pytest.fixture
def roof():
    return analysis.truss(JOINTS, MEMBERS, area=1, modulus=1, fixed=np.ones((5, 2)))


def test_parts_of_a_truss_with_an_overhang(roof):
    parts = [analysis.pick_members(roof, part=part).tolist() for part in ("top", "bottom", "web")]
    assert parts == [[2, 3, 5], [0, 1], [4]]


def test_picks_narrow_each_other(roof):
    assert analysis.pick_members(roof, part="top", x=(0, 4)).tolist() == [2]
    assert analysis.pick_joints(roof, y=0, x=(1, None)).tolist() == [1, 2]
    with pytest.raises(ValueError, match="picks nothing"):
        analysis.pick_joints(roof, y=1)


def test_a_normal_load_presses_on_the_upper_side(roof):
    assert applied_load(roof, analysis.line_load(roof, [2], 2.0))[:2] == pytest.approx([6, -8])
    assert applied_load(roof, analysis.line_load(roof, [3], -2.0))[:2] == pytest.approx([6, 8])


@pytest.mark.parametrize("onto_joints", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_a_varying_load_over_a_range_has_the_resultant_of_its_trapezoid(roof, seed, onto_joints):
    random = np.random.default_rng(seed)
    (a, b), (first, last) = random.uniform(0, 8, 2), random.uniform(-5, 5, 2)
    case = analysis.line_load(roof, [2, 3], (0, first), (0, last), x=(a, b), projected=True, onto_joints=onto_joints)
    force = abs(b - a) * (first + last) / 2
    moment = force * a + abs(b - a) * (b - a) * (first + 2 * last) / 6
    assert applied_load(roof, case)[[1, 5]] == pytest.approx([force, moment])
    assert bool(case.lines) != onto_joints


def test_a_varying_load_needs_a_closed_range(roof):
    with pytest.raises(ValueError, match="both its ends"):
        analysis.line_load(roof, [2, 3], (0, 1), (0, 2), x=(None, 6))
