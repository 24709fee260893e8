"""Runs, chainage and chords, on shapes whose answers can be read off a sketch."""

import numpy as np
import pytest

from analysis import truss
from analysis.model.parts import find_chords, find_legs
from analysis.model.topology import continuations, find_runs, straight_runs

# A rafter that turns by 36.87° at joint 1, with a hanger there. Its second piece is drawn backwards.
KINKED = np.array([(0, 0), (4, 0), (8, 3), (4, -2.0)]), np.array([(0, 1), (2, 1), (1, 3)])


@pytest.mark.parametrize(("max_turn", "pairs"), [(0, []), (36, []), (37, [[1, 3]])])
def test_members_go_on_within_the_turn_that_is_allowed(max_turn, pairs):
    assert continuations(*KINKED, max_turn=max_turn).tolist() == pairs


@pytest.mark.parametrize(("tolerance", "alike", "count"), [(0.02, None, 1), (0.005, None, 2), (0.02, [0, 1], 2)])
def test_like_members_are_in_line_within_the_tolerance(tolerance, alike, count):
    joints, members = np.array([(0, 0), (3, 0.01), (6, 0)]), np.array([(0, 1), (1, 2)])
    assert len(set(straight_runs(joints, members, alike and np.array(alike), tolerance))) == count


def test_a_member_that_doubles_back_does_not_go_on():
    assert not len(continuations(np.array([(0, 0), (4, 0), (1, 0.0)]), np.array([(0, 1), (1, 2)]), max_turn=40))


def test_chainage_is_measured_along_a_run_through_its_kinks():
    model = truss(*KINKED, 1.0, 1.0, np.ones((4, 2), bool))
    runs = find_runs(model)
    assert runs.lengths[runs.of_member].tolist() == pytest.approx([9, 9, 2])
    first, second = runs.chainage_at(np.array([0, 1]), np.array([1.0, 2.0]))
    assert abs(second - first) == pytest.approx(3 + 3)
    assert find_runs(model, max_turn=30).count == 3


def chords_of(points, members):
    points, members = np.array(points, float), np.array(members)
    found = find_chords(points, members, straight_runs(points, members), 1e-6)
    return np.flatnonzero(found.top).tolist(), np.flatnonzero(found.bottom).tolist()


def test_the_bottom_chord_goes_on_over_a_knee_brace():
    points = [(0, 4), (2, 4), (8, 4), (0, 5), (8, 5), (0, 3), (0, 0)]
    members = [(0, 1), (1, 2), (3, 4), (5, 1), (6, 5), (5, 0), (0, 3), (2, 4), (3, 1)]
    assert chords_of(points, members) == ([2], [0, 1])


def test_cross_bracing_is_no_bottom_chord():
    assert chords_of([(0, 0), (6, 0), (0, 4), (6, 4)], [(0, 2), (1, 3), (2, 3), (0, 3), (2, 1)]) == ([2], [])


def test_a_tapered_tower_has_two_legs():
    points, members = np.array([(0, 0), (4, 0), (1, 9), (3, 9.0)]), np.array([(0, 2), (1, 3), (2, 3), (0, 3)])
    assert find_legs(points, members, straight_runs(points, members), 1e-6).tolist() == [True, True, False, False]
