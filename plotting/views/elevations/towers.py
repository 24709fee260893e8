"""The faces of a tower, found between its legs, and the plans at its braced levels."""

import numpy as np
from scipy.spatial import ConvexHull

from analysis.arrays import Array, members_at_joints, nearest_on_segments, norm, unit

from .aspect import Aspect
from .shape import Shape, letter, with_place

MOST_LEGS = 8


def tower(shape: Shape) -> list[Aspect]:
    """Empty if it is not one."""
    feet = _feet(shape)
    if not 3 <= len(feet) <= MOST_LEGS or shape.extent[2] < 0.9 * np.ptp(shape.points[feet, :2], axis=0).max():
        return []
    meeting = members_at_joints(len(shape.points), shape.model.members)
    centre = shape.points[feet, :2].mean(axis=0)
    legs = [shape.points[_leg(shape, meeting, foot, centre)] for foot in feet.tolist()]
    sides = [_side(shape, leg, after) for leg, after in zip(legs, [*legs[1:], legs[0]], strict=True)]
    in_faces = np.isin(np.arange(len(shape.runs)), np.concatenate([members for _, members in sides]))
    if min(len(members) for _, members in sides) < 4 or in_faces[~shape.is_level].mean() < 0.5:
        return []
    # From the front, and then anticlockwise in plan.
    first = int(np.argmin([np.round(np.cross(right, shape.model.up) @ shape.axes[1], 6) for right, _ in sides]))
    faces = []
    for index, (right, members) in enumerate([*sides[first:], *sides[:first]]):
        name = with_place(f"FACE {letter(index)}", _facing(np.cross(right, shape.model.up)))
        faces.append(Aspect(name, np.array([right, shape.model.up]), members, "faces"))
    braced = [level for level in shape.slices(2) if not in_faces[level].all() and shape.is_two_way(level)]
    return faces + [plan_at(shape, level, number) for number, level in enumerate(braced, start=1)]


def plan_at(shape: Shape, members: Array, number: int) -> Aspect:
    place = shape.place(members, shape.model.up)
    return Aspect(f"PLAN AT {place or f'LEVEL {number}'}", shape.plan, members, "plans")


def _feet(shape: Shape) -> Array:
    """The supports anticlockwise in plan, if each stands at a corner. Guys are held further out than the mast."""
    held = np.flatnonzero(shape.model.supported)
    held = held[shape.points[held, 2] < shape.points[:, 2].min() + 0.25 * shape.extent[2]]
    guys = held[np.bincount(shape.model.members.ravel(), minlength=len(shape.points))[held] == _long_ends(shape)[held]]
    held = np.setdiff1d(held, guys) if len(held) - len(guys) >= 3 else held
    plan = shape.points[held, :2]
    if len(held) < 3 or np.linalg.svd(plan - plan.mean(axis=0), compute_uv=False)[1] <= shape.close:
        return held[:0]
    corners = held[ConvexHull(plan).vertices]
    return corners if len(corners) == len(held) else held[:0]


def _long_ends(shape: Shape) -> Array:
    """How many members far longer than the rest end at each joint."""
    model = shape.model
    return np.bincount(model.members[model.lengths > 4 * model.typical_length].ravel(), minlength=len(model.joints))


def _leg(shape: Shape, meeting: list[list[int]], foot: int, centre: Array) -> list[int]:
    """Upwards from a foot, by the members that keep to its bearing from the middle."""
    bearing, joints = unit(shape.points[foot, :2] - centre), [foot]
    while True:
        here = joints[-1]
        ahead = shape.model.members[meeting[here]].sum(axis=1) - here
        ahead = ahead[shape.points[ahead, 2] > shape.points[here, 2] + shape.close]
        if not len(ahead):
            return joints
        ways = unit(shape.points[ahead] - shape.points[here])
        aside = np.abs(ways[:, :2] @ (bearing[1], -bearing[0]))
        joints.append(int(ahead[np.argmin(aside + 0.5 * norm(ways[:, :2]))]))


def _side(shape: Shape, left: Array, right: Array) -> tuple[Array, Array]:
    """Rightwards as it is seen from outside, and the members between two legs."""
    heights = shape.points[:, 2]
    start, end = (np.column_stack([np.interp(heights, leg[:, 2], leg[:, k]) for k in (0, 1)]) for leg in (left, right))
    off = nearest_on_segments(shape.points[:, :2], start, end)[1]
    way = unit(right[0, :2] - left[0, :2])
    return way @ shape.plan + 0.0, shape.between(off <= np.maximum(shape.close, 0.02 * norm(end - start)))


def _facing(outward: Array) -> str:
    axis = int(np.abs(outward).argmax())
    return f"{'+' if outward[axis] > 0 else '−'}{'XYZ'[axis]}" if abs(outward[axis]) > 0.999 else ""
