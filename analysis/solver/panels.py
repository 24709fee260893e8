"""Four-sided panels that have no diagonal: the usual cause of a mechanism."""

from itertools import combinations

import numpy as np

from ..arrays import Array, dot, norm, peak, unit
from ..model.model import Model
from .assembly import System

MOST_BARS = 20_000  # for searches that go joint by joint, and for dense matrices


def reach_of(model: Model) -> float:
    return max(model.tolerance, 1e-9 * model.size)


def neighbours_of(bars: Array, count: int) -> list[dict[int, int]]:
    """For each joint, the bar to each of its neighbours."""
    neighbours: list[dict[int, int]] = [{} for _ in range(count)]
    for bar, (a, b) in enumerate(bars.tolist()):
        neighbours[a][b] = neighbours[b][a] = bar
    return neighbours


def thickness(corners: Array) -> Array:
    """The least width of each (k, 4, 3) tetrahedron: zero if its corners lie in one plane."""
    a, b, c, d = corners.swapaxes(0, 1)
    pairs = (
        (b - a, c - a),
        (b - a, d - a),
        (c - a, d - a),
        (c - b, d - b),
        (b - a, d - c),
        (c - a, d - b),
        (d - a, c - b),
    )
    widest = np.max([norm(np.cross(u, v)) for u, v in pairs], axis=0)
    return np.abs(dot(np.cross(b - a, c - a), d - a)) / np.maximum(widest, 1e-300)


def open_panels(system: System) -> tuple[Array, Array]:
    """Flat four-sided panels with no diagonal: (k, 4) corners in order, and the bars between them."""
    points = system.ideal.joints
    neighbours = neighbours_of(system.ideal.bars, len(points))
    table = np.array(
        [
            (a, b, c, d, links[b], neighbours[b][c], neighbours[c][d], links[d])
            for a, links in enumerate(neighbours)
            for b, d in combinations(sorted(joint for joint in links if joint > a), 2)
            if d not in neighbours[b]
            for c in neighbours[b].keys() & neighbours[d].keys()
            if c > a and c not in links
        ],
        dtype=int,
    ).reshape(-1, 8)
    table = table[thickness(points[table[:, :4]]) <= 2 * reach_of(system.model)]
    return table[:, :4], table[:, 4:]


def folding_panels(system: System, shape: Array) -> tuple[Array, Array]:
    """The open panels whose diagonals change length in a movement."""
    if len(system.ideal.bars) > MOST_BARS:
        return np.zeros((0, 4), int), np.zeros((0, 4), int)
    points = system.ideal.joints
    corners, sides = open_panels(system)
    opening = dot(shape[corners[:, 2]] - shape[corners[:, 0]], unit(points[corners[:, 2]] - points[corners[:, 0]]))
    folding = np.abs(opening) > 1e-3 * peak(shape)
    return corners[folding], sides[folding]
