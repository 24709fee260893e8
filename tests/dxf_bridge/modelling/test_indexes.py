"""What finds things without going through them all, against going through them all."""

import numpy as np
import pytest

from analysis.loading.faces import face_forces
from analysis.loading.picks import BoxIndex, Range
from dxf_bridge.modelling.network import Network, Numbering, among


@pytest.mark.parametrize("seed", range(10))
def test_boxes_in_ranges(seed):
    rng = np.random.default_rng(seed)
    lines = rng.integers(0, 20, (200, 1, 3)) + rng.integers(-3, 4, (200, 2, 3)) * rng.choice([0, 1, 5], (200, 1, 1))
    index = BoxIndex(lines.astype(float))
    for _ in range(20):
        ranges = {axis: Range(*rng.choice([*range(20), np.inf], 2)) for axis in range(3) if rng.random() < 0.6}
        expected = [
            k
            for k, line in enumerate(lines.tolist())
            if all(
                max(end[axis] for end in line) >= min(reach) - 1 and min(end[axis] for end in line) <= max(reach) + 1
                for axis, reach in ranges.items()
            )
        ]
        assert index.within(ranges, 1.0).tolist() == expected


def test_among():
    things, ordered = np.arange(-2, 30), np.unique(np.random.default_rng(0).integers(0, 25, 12))
    assert (among(things, ordered) == np.isin(things, ordered)).all()
    assert not among(things, ordered[:0]).any()


def test_things_keep_their_order_in_each_structure_and_a_tail_is_in_none():
    numbering = Numbering(6, [np.array([1, 4]), np.array([0, 2, 5])])
    found = [(structure, own.tolist(), which.tolist()) for structure, own, which in numbering.split([5, 3, 4, 0])]
    assert found == [(0, [1], [2]), (1, [2, 0], [0, 3])]


def test_members_are_cut_at_several_places_at_once():
    joints, pieces = np.array([(0, 0, 0), (0, 4, 0), (8, 0, 0)], float), np.array([(0, 0), (1, 1), (1, 2)])
    cut = Network(joints, np.array([(0, 1), (0, 2)]), np.arange(2), pieces, 1e-3).split({1: [0.25, 0.5], 0: [0.75]})
    assert cut.joints[:, :2].tolist() == [[0, 0], [0, 3], [0, 4], [2, 0], [4, 0], [8, 0]]
    assert cut.members.tolist() == [[0, 1], [0, 3], [1, 2], [3, 4], [4, 5]]
    assert cut.line.tolist() == [0, 1, 0, 1, 1]
    assert sorted(cut.pieces[cut.pieces[:, 1] == 2, 0]) == [1, 3, 4]
    assert cut.inserted == {1, 3, 4}
    assert cut.ends_at(np.array([3])).tolist() == [3, 6]


@pytest.mark.parametrize("rows", [1, 2, 5])
def test_a_face_with_many_joints_gives_each_its_rectangle(rows):
    """Joints on a grid are the hard case for triangles: they lie in lines, and by fours on circles."""
    x = np.sort(np.random.default_rng(rows).uniform(0, 20, 40))
    x, y = np.concatenate([-x[::-1], x]), np.linspace(-2, 2, rows) if rows > 1 else np.zeros(1)
    widths, depths = (np.diff([-edge, *(v[1:] + v[:-1]) / 2, edge]) for v, edge in ((x, 20), (y, 2)))
    face = [(-20, -2, 0), (20, -2, 0), (20, 2, 0), (-20, 2, 0)]
    forces = face_forces([(a, b, 0) for a in x for b in y], [face], (0, 0, 1))
    assert forces[:, 2] == pytest.approx(np.outer(widths, depths).ravel())
