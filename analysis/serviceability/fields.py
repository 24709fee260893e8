"""Points that no one span carries, as in a space grid: they are measured from the supports around them."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import Delaunay

from ..arrays import Array, best_plane, groups, nearest_on_segments, norm
from .table import Measurements, Points, measured


def two_way_measurements(points: Points, chosen: Array, supports: Array) -> Iterator[Measurements]:
    if not len(chosen) or not len(supports):
        return
    supports = _one_at_each_place(points, supports, float(np.median(points.heights[chosen])))
    corners = points.plan[supports]
    centre, axes = best_plane(np.column_stack([corners, np.zeros(len(corners))]))
    along, off = axes[:2, :2] @ (corners - centre[:2]).T
    if len(corners) < 3 or np.ptp(off) <= points.tolerance:
        line = supports[np.argsort(along)]
        edges = np.column_stack([line[:-1], line[1:]]) if len(line) > 1 else line[None, [0, 0]]
        yield from _beyond(points, chosen, edges)
        return
    mesh = Delaunay(corners)
    triangle = mesh.find_simplex(points.plan[chosen], tol=1e-9)
    inside, triangle, outside = chosen[triangle >= 0], triangle[triangle >= 0], chosen[triangle < 0]
    two = np.einsum("kij,kj->ki", mesh.transform[triangle, :2], points.plan[inside] - mesh.transform[triangle, 2])
    bases = supports[mesh.simplices[triangle]]
    # Of a triangle's sides, the shortest may run along a line of supports, and the longest is a diagonal.
    span = np.median(norm(points.plan[bases] - points.plan[np.roll(bases, 1, axis=1)]), axis=1)
    yield measured(inside, bases, np.column_stack([two, 1 - two.sum(axis=1)]), points.model.up, span, "span")
    yield from _beyond(points, outside, supports[mesh.convex_hull])


def _one_at_each_place(points: Points, supports: Array, height: float) -> Array:
    """Of those above one another, the nearest to this height."""
    supports = supports[np.argsort(np.abs(points.heights[supports] - height), kind="stable")]
    return supports[np.unique(np.round(points.plan[supports] / points.tolerance), axis=0, return_index=True)[1]]


def _beyond(points: Points, chosen: Array, edges: Array) -> Iterator[Measurements]:
    """Outside the supports: from the nearest edge between two, over that span or twice the reach if that is more."""
    plan = points.plan
    reach, part, edge = np.full(len(chosen), np.inf), np.zeros(len(chosen)), np.zeros(len(chosen), int)
    for number, (start, end) in enumerate(plan[edges]):
        along, off = nearest_on_segments(plan[chosen], start, end)
        nearer = off < reach
        reach[nearer], part[nearer], edge[nearer] = off[nearer], along[nearer], number
    at_corner = (part <= 1e-9) | (part >= 1 - 1e-9)
    corner = edges[edge, np.round(part).astype(int)]
    for here in groups(np.where(at_corner, -1 - corner, edge)):
        ends = edges[edge[here]]
        span = 0.0 if at_corner[here[0]] else float(norm(plan[ends[0, 1]] - plan[ends[0, 0]]))
        if (length := max(span, 2 * reach[here].max())) > points.tolerance:
            shares = np.column_stack([1 - part[here], part[here]])
            yield measured(
                chosen[here], ends, shares, points.model.up, length, "span" if length == span else "overhang"
            )
