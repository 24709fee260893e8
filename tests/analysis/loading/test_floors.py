import numpy as np
import pytest

import analysis
from analysis.arrays import nearest_on_segments
from analysis.loading.faces import FaceError, inside_outline
from analysis.loading.floors import Floor
from analysis.model.member_loads import applied_load, equivalent_points

BAY = [(0, 0, 0), (6, 0, 0), (6, 4, 0), (0, 4, 0)]


def grid(joints, members):
    return analysis.frame(
        joints, members, area=1, modulus=1, inertia=1, torsion=1, shear_modulus=1, fixed=np.ones((len(joints), 6))
    )


def shares(model, case):
    loads = equivalent_points(model, case)
    return -np.bincount(loads.member, loads.force[:, 2], len(model.members))


@pytest.fixture
def bay():
    return grid([*BAY, (0, 0, -3)], [(0, 1), (1, 2), (3, 2), (0, 3), (0, 4)])


def test_two_way_gives_trapezoids_and_triangles(bay):
    case = analysis.floor_load(bay, [BAY], (0, 0, -1), onto=range(5))
    assert shares(bay, case) == pytest.approx([8, 4, 8, 4, 0], rel=1e-4)
    assert (len(case.lines), len(case.points)) == (10, 0)


def test_one_way_is_uniform(bay):
    case = analysis.floor_load(bay, [BAY], 5.0, onto=[0, 2])
    assert [(line.w, line.w_end) for line in case.lines] == [(pytest.approx((0, 0, -10)), None)] * 2


def test_a_range_loads_only_that_part(bay):
    case = analysis.floor_load(bay, [BAY], (0, 0, -1), onto=[0, 2], x=(None, 2), y=(0, 3))
    assert shares(bay, case) == pytest.approx([4, 0, 2, 0, 0], rel=1e-3)
    assert applied_load(bay, case)[4] == pytest.approx(6 * 1.0, rel=1e-3)


def test_a_face_with_none_of_the_members_is_refused(bay):
    with pytest.raises(FaceError, match="none of those members"):
        analysis.floor_load(bay, [BAY], (0, 0, -1), onto=[4])


def test_a_member_takes_load_only_where_it_is_in_the_face():
    ends = np.array([[(-3, 0, 0), (9, 0, 0)], [(-3, 4, 0), (9, 4, 0)]], float)
    lines, _ = Floor(np.arange(2), ends, 1e-3).loads(np.array(BAY, float), np.array([0, 0, -1.0]))
    assert [(line.start, line.end) for line in lines] == [pytest.approx((3, 9))] * 2


@pytest.mark.parametrize("seed", range(8))
def test_shares_are_those_of_counting_small_squares(seed):
    random = np.random.default_rng(seed)
    outline = np.array([(0, 0), (10, 0), (10, 4), (6, 5), (6, 9), (0, 8)], float)
    points = random.uniform((0.5, 0.5), (5.5, 7.5), (8, 2))
    points[6:] = (7, 1), (9, random.uniform(1, 3))
    members = np.array([(0, 1), (2, 3), (4, 5), (6, 7)])
    model = grid([*np.column_stack([points, np.zeros(8)])], members)
    case = analysis.floor_load(model, [np.column_stack([outline, np.zeros(6)])], (0, 0, -1), onto=range(4))
    squares = np.mgrid[0.0125:10:0.025, 0.0125:9:0.025].reshape(2, -1).T
    squares = squares[inside_outline(squares, outline, 0.0)]
    nearest = nearest_on_segments(squares[:, None], points[members[:, 0]], points[members[:, 1]])[1].argmin(axis=1)
    assert shares(model, case) == pytest.approx(np.bincount(nearest) * 0.025**2, rel=0.01)
    assert shares(model, case).sum() == pytest.approx(69)
