"""Runs: the longest chains of like members that go on in a straight line."""

import numpy as np

from ..arrays import Array, components, nearest_on_segments, norm


def straight_runs(joints: Array, members: Array, alike: Array, tolerance: float) -> Array:
    """A label for each member. Only members with the same value of `alike` share a run."""
    return components(len(members), in_line(joints, members, alike, tolerance) // 2)


def in_line(joints: Array, members: Array, alike: Array, tolerance: float) -> Array:
    """(k, 2): member ends that go on from each other, each as 2 × member + end."""
    ends = members.ravel()
    order = np.lexsort([np.repeat(alike, 2), ends])
    found = [np.zeros((0, 2), int)]
    for step in range(1, len(order)):  # each end against the next ones at its joint
        one, other = order[:-step], order[step:]
        together = (ends[one] == ends[other]) & (alike[one // 2] == alike[other // 2])
        if not together.any():
            break
        one, other = one[together], other[together]
        along, off = nearest_on_segments(joints[ends[one]], joints[ends[one ^ 1]], joints[ends[other ^ 1]])
        span = norm(joints[ends[one ^ 1]] - joints[ends[other ^ 1]])
        straight = (off <= np.maximum(tolerance, 1e-9 * span)) & (along > 0) & (along < 1)
        found.append(np.column_stack([one, other])[straight])
    return np.vstack(found)
