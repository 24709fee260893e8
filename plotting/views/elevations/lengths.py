"""Cuts an aspect that is too long to letter whole into consecutive lengths, at its joints."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from analysis import Model
from analysis.arrays import Array

from .aspect import Aspect
from .likeness import members_of
from .shape import Shape


def seen_ends(model: Model, aspect: Aspect) -> Array:
    """(k, 2, 2), in drawing units."""
    return (model.joints[model.members[members_of(model, aspect)]] - model.joints[0]) @ aspect.axes.T


def in_lengths(shape: Shape, aspect: Aspect, most: Array) -> list[Aspect]:
    """Each no wider and higher than `most`, if its members allow. A member that lies on a cut is on both sides."""
    model, members = shape.model, members_of(shape.model, aspect)
    ends = seen_ends(model, aspect)
    middles = ends.mean(axis=1)
    cuts = [_cuts(ends[:, :, axis], float(most[axis]), shape.close) for axis in (0, 1)]
    pieces = []
    for (bottom, top), (left, right) in product(pairwise(cuts[1]), pairwise(cuts[0])):
        inside = (middles >= (left - shape.close, bottom - shape.close)) & (
            middles <= (right + shape.close, top + shape.close)
        )
        if (chosen := members[inside.all(axis=1)]).size:
            pieces.append(chosen)
    if len(pieces) == 1:
        return [aspect]
    stem = f"{aspect.name}, " if aspect.name else ""
    return [
        replace(
            aspect,
            name=f"{stem}PART {number} OF {len(pieces)}{_range(shape, aspect, chosen, cuts)}",
            members=chosen,
            whole=aspect,
        )
        for number, chosen in enumerate(pieces, start=1)
    ]


def _range(shape: Shape, aspect: Aspect, members: Array, cuts: list[list[float]]) -> str:
    """As in " (Z = 0 TO 10)", if it is cut one way only, and that is along an axis of the drawing."""
    way = aspect.axes[int(len(cuts[1]) > 2)]
    if min(map(len, cuts)) > 2 or np.abs(way).max() < 0.9999:
        return ""
    axis = int(np.abs(way).argmax())
    values = shape.model.joints[shape.model.members[members], axis]
    return f" ({'XYZ'[axis]} = {shape.coordinate(values.min())} TO {shape.coordinate(values.max())})"


def _cuts(ends: Array, most: float, close: float) -> list[float]:
    """As few and as even as may be, at the joints that fewest members pass."""
    low, high = ends.min(axis=1), ends.max(axis=1)
    start, stop = float(low.min()), float(high.max())
    stations = np.unique(ends)
    passing = np.searchsorted(np.sort(low), stations - close) - np.searchsorted(np.sort(high), stations + close)
    stations = stations[passing <= max(np.percentile(passing, 40), 0)]
    fewest = int(np.ceil((stop - start) / most))
    for count in range(max(fewest, 1), fewest + 3):
        even = np.linspace(start, stop, count + 1)[1:-1]
        cuts = sorted({start, *(float(stations[np.abs(stations - each).argmin()]) for each in even), stop})
        if np.diff(cuts).max(initial=0.0) <= most:
            break
    return cuts if len(cuts) > 1 else [start, stop]
