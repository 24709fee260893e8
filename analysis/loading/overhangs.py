"""A face that reaches beyond the members that carry it. Each bit loads the nearest, so its lever arm is lost."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, norm
from .faces import polygon_area, polygon_centroid
from .widths import Corner, Strip

EDGE = 0.1  # of the face, or of the longest member in it: less is only a slab's edge
_ANGLES = np.radians(np.arange(360))
_WAYS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])


@dataclass(frozen=True, eq=False)
class Overhang:
    length: float
    tip: Array
    moment: float  # of the pressure, less that of the loads that stand for it


def overhang_of(
    lines: Array, outline: Array, strips: list[Strip], corners: list[Corner]
) -> tuple[float, Array, Array] | None:
    """How far the outline reaches beyond all the (k, 2, 2) lines, where, and the first moment of area that is lost.

    None if it is slight, or if it balances, as a strip does that is centred on its beam.
    """
    reaches = outline @ _WAYS
    beyond = reaches.max(axis=0) - (lines.reshape(-1, 2) @ _WAYS).max(axis=0)
    way, longest = int(beyond.argmax()), float(norm(lines[:, 1] - lines[:, 0]).max())
    length, depth = float(beyond[way]), float(np.ptp(reaches[:, way]))
    if length <= EDGE * min(longest, depth):
        return None
    area = polygon_area(outline)
    lost = area * polygon_centroid(outline) - _carried(lines, strips, corners)
    # An overhang a of breadth b loses a²b/2. One that loses under a tenth of that is balanced by another.
    if norm(lost) <= 0.05 * length**2 * min(longest, area / depth):
        return None
    return length, outline[reaches[:, way].argmax()], lost


def _carried(lines: Array, strips: list[Strip], corners: list[Corner]) -> Array:
    runs, total = lines[:, 1] - lines[:, 0], np.zeros(2)
    for strip in strips:
        places = lines[strip.line, 0] + np.outer(strip.along, runs[strip.line])
        steps, first, last = np.diff(strip.along) * norm(runs[strip.line]), strip.widths[:-1], strip.widths[1:]
        total += (steps * (2 * first + last) / 6) @ places[:-1] + (steps * (first + 2 * last) / 6) @ places[1:]
    for corner in corners:
        total += corner.area * (lines[corner.line, 0] + corner.along * runs[corner.line])
    return total
