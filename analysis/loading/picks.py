"""What lies in a range of coordinates, and which part of a truss a member is."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Array, components, norm, unit
from ..model.topology import in_line

PARTS = ("TOP", "BOTTOM", "WEB")


class Range(NamedTuple):
    """Of one world coordinate. A varying load runs from `first` to `last`, either of which may be the greater."""

    first: float = -np.inf
    last: float = np.inf

    @property
    def is_level(self) -> bool:
        return self.first == self.last

    @property
    def is_closed(self) -> bool:
        return not self.is_level and bool(np.isfinite(self).all())


Ranges = Mapping[int, Range]  # by axis


class BoxIndex:
    """Shapes of (k, corners, 3), each as the box around it, sorted along each axis."""

    def __init__(self, shapes: Array) -> None:
        self._low, self._high = shapes.min(axis=1), shapes.max(axis=1)
        self._order = np.argsort(self._low.T, axis=1)
        self._starts = np.take_along_axis(self._low.T, self._order, axis=1).copy()
        self._reached = np.maximum.accumulate(np.take_along_axis(self._high.T, self._order, axis=1), axis=1).copy()

    def within(self, ranges: Ranges, margin: float) -> Array:
        """Those whose box comes within `margin` of all the ranges, in order."""
        if not ranges:
            return np.arange(len(self._low))
        limits = [(axis, min(reach) - margin, max(reach) + margin) for axis, reach in ranges.items()]
        slices = [
            self._order[axis, self._reached[axis].searchsorted(low) : self._starts[axis].searchsorted(high, "right")]
            for axis, low, high in limits
        ]
        found = min(slices, key=len)
        for axis, low, high in limits:
            found = found[(self._high[found, axis] >= low) & (self._low[found, axis] <= high)]
        return np.sort(found)

    def around(self, points: Array, margin: float) -> Array:
        """Those whose box comes within `margin` of that around the points."""
        return self.within(dict(enumerate(map(Range, points.min(axis=0), points.max(axis=0)))), margin)


def points_within(points: Array, ranges: Ranges, tolerance: float) -> Array:
    inside = np.ones(points.shape[:-1], bool)
    for axis, reach in ranges.items():
        inside &= (points[..., axis] >= min(reach) - tolerance) & (points[..., axis] <= max(reach) + tolerance)
    return inside


def parts_within(ends: Array, ranges: Ranges, tolerance: float) -> tuple[Array, Array]:
    """For (m, 2, 3) lines: the fractions of each between which it lies in all the ranges. Equal if it does not."""
    start, stop = np.zeros(len(ends)), np.ones(len(ends))
    for axis, reach in ranges.items():
        first, rise = ends[:, 0, axis], ends[:, 1, axis] - ends[:, 0, axis]
        inside = points_within(ends, {axis: reach}, tolerance)
        cuts = (np.array(sorted(reach)) - first[:, None]) / np.where(rise == 0, 1e-30, rise)[:, None]
        cuts = np.sort(np.clip(cuts, 0.0, 1.0), axis=1)
        cuts = np.where(inside, [0.0, 1.0], cuts)
        # A range that ends at a joint, give or take the tolerance, leaves no sliver on the member beyond it.
        sliver = ((cuts[:, 1] - cuts[:, 0]) * np.abs(rise) <= tolerance) & ~inside.all(axis=1)
        start, stop = np.maximum(start, cuts[:, 0]), np.where(sliver, 0.0, np.minimum(stop, cuts[:, 1]))
    return start, np.maximum(start, stop)


def truss_parts(joints: Array, members: Array, up: Array, normal: Array, tolerance: float) -> dict[str, Array]:
    """Whether each member of one plane truss is of its TOP, its BOTTOM or its WEB."""
    along, height = (joints @ np.cross(up, normal))[members], (joints @ up)[members]
    sloping = np.flatnonzero(np.ptp(along, axis=1) > tolerance)
    x, y = along[sloping], height[sloping]
    slope = (y[:, 1] - y[:, 0]) / (x[:, 1] - x[:, 0])
    left, right = x.min(axis=1) - tolerance / 2, x.max(axis=1) + tolerance / 2
    order = np.argsort(x.mean(axis=1))
    middles, levels = x.mean(axis=1)[order], y.mean(axis=1)[order]
    highest, lowest = levels.copy(), levels.copy()  # of the members over and under each middle
    for k, span in enumerate(map(slice, np.searchsorted(middles, left), np.searchsorted(middles, right, "right"))):
        heights = y[k, 0] + slope[k] * (middles[span] - x[k, 0])
        highest[span], lowest[span] = np.maximum(highest[span], heights), np.minimum(lowest[span], heights)
    top, bottom = np.zeros((2, len(members)), bool)
    top[sloping[order]], bottom[sloping[order]] = highest - levels <= tolerance, lowest - levels >= -tolerance
    # An overhang has nothing above or below it. It belongs to the chord that it carries on from.
    line = components(len(members), in_line(joints, members, np.zeros(len(members), int), tolerance) // 2)
    of_top, of_bottom = np.isin(line, line[top & ~bottom]), np.isin(line, line[bottom & ~top])
    alone = top & bottom
    top, bottom = top & ~(alone & of_bottom & ~of_top), bottom & ~(alone & of_top & ~of_bottom)
    return {"TOP": top, "BOTTOM": bottom, "WEB": ~top & ~bottom}


def knee_braces(joints: Array, members: Array, parts: Mapping[str, Array], up: Array, tolerance: float) -> Array:
    """(k, 2): a BOTTOM member that drops from a straight chord to a column, and the WEB that the chord goes on as."""
    bottom, web = parts["BOTTOM"], parts["WEB"]
    ways = unit(joints[members[:, ::-1]] - joints[members]).reshape(-1, 3)  # from each end, along its member
    rise, ends = ways @ up, members.ravel()
    level = ways - np.outer(rise, up)
    on_a_column = np.isin(members, ends[norm(level) < 0.1]).any(axis=1)
    pairs = in_line(joints, members, np.zeros(len(members), int), tolerance)
    line = components(len(members), pairs[bottom[pairs // 2].all(axis=1)] // 2)
    to_a_column = bottom & np.isin(line, line[on_a_column])
    pairs = np.vstack([pairs, pairs[:, ::-1]])
    found = []
    for panel in pairs[bottom[pairs[:, 0] // 2] & web[pairs[:, 1] // 2], 1].tolist():
        # The two chords of a scissor truss cross in the same way, but neither is much the steeper.
        drops = (ends == ends[panel]) & (level @ level[panel] > 0) & (-rise > abs(rise[panel]) + 0.1)
        found += [(knee, panel // 2) for knee in np.flatnonzero(drops) // 2 if to_a_column[knee]]
    return np.array(found, dtype=int).reshape(-1, 2)
