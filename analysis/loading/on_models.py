"""Picks and loads for a model that is built in Python. Each does what the same words in a note do."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, as_indices
from ..model.loads import LoadCase, in_space
from ..model.model import Model
from ..model.parts import PARTS, truss_parts
from ..model.topology import tolerance_of
from .faces import flat_face
from .floors import Floor, face_inwards, face_within
from .lines import lever_forces, loads_over, member_inwards
from .picks import Range, Ranges, parts_within, points_within

Reach = float | tuple[float | None, float | None] | None  # a level, or a range that may be open at an end


def pick_joints(model: Model, *, x: Reach = None, y: Reach = None, z: Reach = None) -> Array:
    return _some(np.flatnonzero(points_within(model.joints, _ranges(x, y, z), tolerance_of(model))))


def pick_members(
    model: Model, *, part: str = "", layer: str = "", x: Reach = None, y: Reach = None, z: Reach = None
) -> Array:
    """Those wholly in the ranges. `part` is TOP, BOTTOM or WEB of a plane truss, and `layer` a name or a glob."""
    picked = points_within(model.joints[model.members], _ranges(x, y, z), tolerance_of(model)).all(axis=1)
    if part:
        if model.normal is None or part.upper() not in PARTS:
            raise ValueError("part is TOP, BOTTOM or WEB, of a plane truss")
        picked &= truss_parts(model.joints, model.members, model.up, model.normal, tolerance_of(model))[part.upper()]
    if layer:
        picked &= np.array([fnmatchcase(name.upper(), layer.upper()) for name in model.layers] or False)
    return _some(np.flatnonzero(picked))


def line_load(
    model: Model, members: ArrayLike, w: float | Sequence[float], w_end: float | Sequence[float] | None = None, *,
    x: Reach = None, y: Reach = None, z: Reach = None, projected: bool = False, onto_joints: bool = False,
) -> LoadCase:  # fmt: skip
    """A load per length on the parts of `members` in the ranges. With one closed range, `w_end` is at its far end.

    A vector is in world axes. One number is normal to the members of a plane structure, and presses on the outside.
    """
    chosen, ranges, tolerance = (
        np.unique(as_indices(members, len(model.members))),
        _ranges(x, y, z),
        tolerance_of(model),
    )
    start, stop = parts_within(model.joints[model.members[chosen]], ranges, tolerance)
    chosen = _some(chosen[stop > start])
    ends = model.joints[model.members[chosen]]

    def on_each(value: float | Sequence[float]) -> Array:
        if np.ndim(value):
            return np.tile(in_space(np.array(value)), (len(chosen), 1))
        if model.normal is None or projected:
            raise ValueError("a normal load is for a plane structure, and is not projected")
        return np.array(value) * member_inwards(ends, model.joints, model.up, model.normal, tolerance)

    loads = loads_over(chosen, ends, on_each(w), on_each(w if w_end is None else w_end), ranges, tolerance, projected)
    if onto_joints:
        return model.sized(LoadCase(forces=lever_forces(model.joints, model.members, loads)))
    return model.sized(LoadCase(lines=tuple(loads)))


def floor_load(
    model: Model, faces: Sequence[ArrayLike], pressure: float | Sequence[float], onto: ArrayLike, *,
    x: Reach = None, y: Reach = None, z: Reach = None, projected: bool = False,
) -> LoadCase:  # fmt: skip
    """Each bit of each face loads the nearest of the `onto` members in it. One number is a normal pressure."""
    members, tolerance = np.unique(as_indices(onto, len(model.members))), tolerance_of(model)
    floor, lines, points = Floor(members, model.joints[model.members[members]], tolerance), [], []
    for corners in (np.array(face, dtype=float) for face in faces):
        if (loaded := face_within(corners, _ranges(x, y, z), tolerance)) is None:
            continue
        if np.ndim(pressure):
            load = in_space(np.array(pressure)) * (
                np.abs(flat_face(corners, tolerance).axes[2]) if projected else np.ones(3)
            )
        else:
            load = np.array(pressure) * face_inwards(corners, model.joints, model.up, tolerance)
        spread, concentrated = floor.loads(corners, load, loaded)
        lines += spread
        points += concentrated
    if not lines and not points:
        raise ValueError("this picks nothing")
    return model.sized(LoadCase(lines=tuple(lines), points=tuple(points)))


def _ranges(*reaches: Reach) -> Ranges:
    ranges = {}
    for axis, reach in enumerate(reaches):
        if reach is not None:
            first, last = reach if isinstance(reach, Sequence) else (reach, reach)
            ranges[axis] = Range(-np.inf if first is None else first, np.inf if last is None else last)
    return ranges


def _some(picked: Array) -> Array:
    if not len(picked):
        raise ValueError("this picks nothing")
    return picked
