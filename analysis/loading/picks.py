"""What lies in a range of coordinates."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Array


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
