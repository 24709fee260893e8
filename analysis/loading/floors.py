"""Pressure on a face as line loads on the members in it: one-way between parallel beams, two-way within four.

Each bit of the face loads the nearest member. Where the face overhangs them all, its lever arm is therefore lost.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..arrays import Array, norm, unit
from ..model.loads import LineLoad, PointLoad
from .faces import FaceError, clipped, flat_face, polygon_area, polygon_centroid
from .lines import inwards, middle_of
from .picks import BoxIndex, Ranges, points_within
from .tributary import EndArea, TributaryWidth, segments_inside, tributaries

EDGE = 0.1  # of the face, or of the longest member in it: less is only a slab's edge
_ANGLES = np.radians(np.arange(360))
_DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])


@dataclass(frozen=True, eq=False)
class SlabOverhang:
    length: float
    tip: Array
    moment: float  # of the pressure, less that of the loads that stand for it


def face_within(corners: Array, ranges: Ranges, tolerance: float) -> Array | None:
    """The part of a face that lies in the ranges, if any does."""
    for axis, reach in ranges.items():
        if points_within(corners, {axis: reach}, tolerance).all():
            continue
        for sign, limit in ((-1, min(reach)), (1, max(reach))):
            if np.isfinite(limit) and len(corners):
                corners = np.array(clipped(corners.tolist(), (sign * (corners[:, axis] - limit)).tolist()))
        if len(corners) < 3 or np.ptp(corners[:, axis]) <= tolerance:
            return None
    return corners


def face_inwards(corners: Array, joints: Array, up: Array, tolerance: float) -> Array:
    """The direction in which a positive normal pressure acts on a face of the structure that has these joints."""
    face = flat_face(corners, tolerance)
    normal = face.axes[2]
    vertical = abs(normal @ up) * np.ptp(corners @ up) <= tolerance and abs(normal @ up) < 0.1
    return inwards(normal[None], face.centre[None], np.array([vertical]), middle_of(joints), up, tolerance)[0]


@dataclass(eq=False)
class Floor:
    """The members that may take the load. It keeps what it has worked out, since most bays are alike."""

    members: Array
    ends: Array  # (k, 2, 3)
    tolerance: float
    overhangs: list[SlabOverhang] = field(default_factory=list)  # of the faces so far, whose moment the loads lack
    _bays: dict[bytes, tuple[list[TributaryWidth], list[EndArea], tuple[float, Array, Array] | None]] = field(
        default_factory=dict
    )

    @cached_property
    def _boxes(self) -> BoxIndex:
        return BoxIndex(self.ends)

    def loads(
        self, corners: Array, pressure: Array, loaded: Array | None = None
    ) -> tuple[list[LineLoad], list[PointLoad]]:
        """`loaded` is the part of the face that has the pressure, if not all. Raises `FaceError`."""
        face = flat_face(corners, self.tolerance)
        reach = face.reach + face.warp
        near = self._boxes.around(corners, reach)
        near = near[np.abs((self.ends[near] - face.centre) @ face.axes[2]).max(axis=1) <= reach]
        sides = np.diff(corners, axis=0)
        first = unit(sides[norm(sides).argmax()] @ face.axes[:2].T @ face.axes[:2])
        axes = np.array([first, np.cross(face.axes[2], first)])
        lines, outline = (self.ends[near] - corners[0]) @ axes.T, (corners - corners[0]) @ axes.T
        if not (segments := segments_inside(lines, outline, face.reach)):
            raise FaceError(0, "has none of those members in it to carry its load")
        if loaded is not None:
            outline = (loaded - corners[0]) @ axes.T
        if not polygon_area(outline):
            return [], []
        inside = np.array([lines[k, 0] + np.outer(parts, lines[k, 1] - lines[k, 0]) for k, *parts in segments])
        bay = (np.round(np.concatenate([outline.ravel(), [len(outline)], inside.ravel()]), 9) + 0.0).tobytes()
        if bay not in self._bays:
            tributary, ends = tributaries(inside, outline)
            self._bays[bay] = tributary, ends, overhang_of(inside, outline, tributary, ends)
        tributary, ends, beyond = self._bays[bay]
        if beyond and pressure.any():
            reaches, tip, lost = beyond
            self.overhangs.append(
                SlabOverhang(reaches, corners[0] + tip @ axes, float(norm(np.cross(lost @ axes, pressure))))
            )

        def place(line: int, along: float) -> tuple[int, float]:
            index, start, stop = segments[line]
            length = float(norm(self.ends[near[index], 1] - self.ends[near[index], 0]))
            return int(self.members[near[index]]), (start + along * (stop - start)) * length

        spread = []
        for width in tributary:
            for k in np.flatnonzero(width.widths[1:] + width.widths[:-1]):
                (member, start), (_, end) = (place(width.line, float(each)) for each in width.along[k : k + 2])
                w, w_end = (tuple(each * pressure + 0.0) for each in width.widths[k : k + 2])
                spread.append(
                    LineLoad(np.array([member]), w, None if np.allclose(w, w_end, 1e-9, 0) else w_end, start, end)
                )
        return spread, [PointLoad(*place(end.line, end.along), tuple(end.area * pressure + 0.0)) for end in ends]


def overhang_of(
    lines: Array, outline: Array, tributary: list[TributaryWidth], corners: list[EndArea]
) -> tuple[float, Array, Array] | None:
    """How far the outline reaches beyond all the (k, 2, 2) lines, where, and the first moment of area that is lost.

    None if it is slight, or if it balances, as a strip does that is centred on its beam.
    """
    reaches = outline @ _DIRECTIONS
    beyond = reaches.max(axis=0) - (lines.reshape(-1, 2) @ _DIRECTIONS).max(axis=0)
    direction, longest = int(beyond.argmax()), float(norm(lines[:, 1] - lines[:, 0]).max())
    length, depth = float(beyond[direction]), float(np.ptp(reaches[:, direction]))
    if length <= EDGE * min(longest, depth):
        return None
    area = polygon_area(outline)
    lost = area * polygon_centroid(outline) - _carried(lines, tributary, corners)
    # An overhang a of breadth b loses a²b/2. One that loses under a tenth of that is balanced by another.
    if norm(lost) <= 0.05 * length**2 * min(longest, area / depth):
        return None
    return length, outline[reaches[:, direction].argmax()], lost


def _carried(lines: Array, tributary: list[TributaryWidth], corners: list[EndArea]) -> Array:
    runs, total = lines[:, 1] - lines[:, 0], np.zeros(2)
    for width in tributary:
        places = lines[width.line, 0] + np.outer(width.along, runs[width.line])
        steps = np.diff(width.along) * norm(runs[width.line])
        first, last = width.widths[:-1], width.widths[1:]
        total += (steps * (2 * first + last) / 6) @ places[:-1] + (steps * (first + 2 * last) / 6) @ places[1:]
    for corner in corners:
        total += corner.area * (lines[corner.line, 0] + corner.along * runs[corner.line])
    return total
