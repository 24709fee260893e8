"""Which part of a plane truss or frame a member is.

One rule decides: the top has no member above it, and the bottom none below. PART= picks by it member by member
(`truss_parts`), and the sheets name whole runs by it (`find_chords`, `find_legs`).
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Array, components, norm, unit
from .topology import continuations, outward_directions, straight_runs

PARTS = ("TOP", "BOTTOM", "WEB")
STEEPEST_CHORD = 0.8  # the sine of its slope: a steeper member is an end post
FLATTEST_LEG = 0.9
_UP, _NORMAL = np.eye(3)[1:]  # of an elevation


class Chords(NamedTuple):
    """Whether each member is so."""

    top: Array
    bottom: Array
    nothing_above: Array  # as of end posts and a portal's rafters too
    nothing_below: Array  # as of knee braces too


def truss_parts(joints: Array, members: Array, up: Array, normal: Array, tolerance: float) -> dict[str, Array]:
    """Whether each member of one plane truss is of its TOP, its BOTTOM or its WEB."""
    top, bottom = _outermost((joints @ np.cross(up, normal))[members], (joints @ up)[members], tolerance)
    # An overhang has nothing above or below it. It belongs to the chord that it carries on from.
    run = straight_runs(joints, members, tolerance=tolerance)
    of_top, of_bottom = np.isin(run, run[top & ~bottom]), np.isin(run, run[bottom & ~top])
    alone = top & bottom
    top, bottom = top & ~(alone & of_bottom & ~of_top), bottom & ~(alone & of_top & ~of_bottom)
    return {"TOP": top, "BOTTOM": bottom, "WEB": ~top & ~bottom}


def knee_braces(joints: Array, members: Array, parts: Mapping[str, Array], up: Array, tolerance: float) -> Array:
    """(k, 2): a BOTTOM member that drops from a straight chord to a column, and the WEB that the chord goes on as."""
    bottom, web = parts["BOTTOM"], parts["WEB"]
    outward = outward_directions(joints, members)
    rise, ends = outward @ up, members.ravel()
    level = outward - np.outer(rise, up)
    on_a_column = np.isin(members, ends[norm(level) < 0.1]).any(axis=1)
    pairs = continuations(joints, members, tolerance=tolerance)
    run = components(len(members), pairs[bottom[pairs // 2].all(axis=1)] // 2)
    to_a_column = bottom & np.isin(run, run[on_a_column])
    pairs = np.vstack([pairs, pairs[:, ::-1]])
    found = []
    for panel in pairs[bottom[pairs[:, 0] // 2] & web[pairs[:, 1] // 2], 1].tolist():
        # The two chords of a scissor truss cross in the same way, but neither is much the steeper.
        drops = (ends == ends[panel]) & (level @ level[panel] > 0) & (-rise > abs(rise[panel]) + 0.1)
        found += [(knee, panel // 2) for knee in np.flatnonzero(drops) // 2 if to_a_column[knee]]
    return np.array(found, dtype=int).reshape(-1, 2)


def find_chords(points: Array, members: Array, runs: Array, tolerance: float) -> Chords:
    """In an elevation of (n, 2) points, with its `straight_runs`. A knee brace is no chord."""
    joints, ends = np.pad(points, ((0, 0), (0, 1))), points[members]
    parts = truss_parts(joints, members, _UP, _NORMAL, tolerance)
    knees = knee_braces(joints, members, parts, _UP, tolerance)[:, 0]
    above, below = _outermost_runs(ends, runs, tolerance)
    may_be = (np.abs(unit(ends[:, 1] - ends[:, 0])[:, 1]) < STEEPEST_CHORD) & ~np.isin(runs, runs[knees])
    return Chords(top=above & ~below & may_be, bottom=below & ~above & may_be, nothing_above=above, nothing_below=below)


def find_legs(points: Array, members: Array, runs: Array, tolerance: float) -> Array:
    """Whether each member is a leg of a tower: a chord of its elevation, laid on its side."""
    ends = points[members][..., ::-1]
    right, left = _outermost_runs(ends, runs, tolerance)
    return (right | left) & (np.abs(unit(ends[:, 1] - ends[:, 0])[:, 0]) > FLATTEST_LEG)


def _outermost_runs(ends: Array, runs: Array, tolerance: float) -> tuple[Array, Array]:
    """For (m, 2, 2) members: whether most of the length of each one's run has nothing above it, and nothing below."""
    lengths = norm(ends[:, 1] - ends[:, 0])
    # On both sides of the middle, where cross bracing is level with its partner.
    is_clear = np.all([_outermost(ends[..., 0], ends[..., 1], tolerance, at) for at in (0.37, 0.63)], axis=0)
    above, below = (np.bincount(runs, lengths * each) > 0.55 * np.bincount(runs, lengths) for each in is_clear)
    return above[runs], below[runs]


def _outermost(along: Array, height: Array, tolerance: float, at: float = 0.5) -> tuple[Array, Array]:
    """Whether each member has none above it, and none below, `at` this fraction of its length. Never a vertical."""
    sloping = np.flatnonzero(np.ptp(along, axis=1) > tolerance)
    x, y = along[sloping], height[sloping]
    slope = (y[:, 1] - y[:, 0]) / (x[:, 1] - x[:, 0])
    left, right = x.min(axis=1) - tolerance / 2, x.max(axis=1) + tolerance / 2
    order = np.argsort(x @ (1 - at, at))
    places, levels = x[order] @ (1 - at, at), y[order] @ (1 - at, at)
    highest, lowest = levels.copy(), levels.copy()  # of the members over and under each place
    for k, span in enumerate(map(slice, np.searchsorted(places, left), np.searchsorted(places, right, "right"))):
        heights = y[k, 0] + slope[k] * (places[span] - x[k, 0])
        highest[span], lowest[span] = np.maximum(highest[span], heights), np.minimum(lowest[span], heights)
    top, bottom = np.zeros((2, len(along)), bool)
    top[sloping[order]], bottom[sloping[order]] = highest - levels <= tolerance, lowest - levels >= -tolerance
    return top, bottom
