"""Line loads over a range of coordinates, normal to members, and through purlins."""

import numpy as np

from ..arrays import Array, equal_rows, norm, unit
from ..model.loads import LineLoad
from .picks import Ranges, parts_within


class NoOutside(ValueError):
    def __init__(self, index: int) -> None:
        super().__init__("a vertical member or face in the middle of the structure has no outside")
        self.index = index


def inwards(normals: Array, places: Array, vertical: Array, middle: Array, up: Array, tolerance: float) -> Array:
    """The normals, turned to press on the upper side; or where `vertical`, on the side away from the middle."""
    away = ((places - middle) * normals).sum(axis=1)
    if (unclear := vertical & (np.abs(away) <= tolerance)).any():
        raise NoOutside(int(unclear.argmax()))
    return -normals * np.sign(np.where(vertical, away, normals @ up))[:, None] + 0.0


def member_inwards(ends: Array, joints: Array, up: Array, normal: Array, tolerance: float) -> Array:
    """For (k, 2, 3) members of the plane structure that has these joints."""
    runs = ends[:, 1] - ends[:, 0]
    vertical = np.abs(runs @ np.cross(up, normal)) <= tolerance
    return inwards(unit(np.cross(normal, runs)), ends.mean(axis=1), vertical, middle_of(joints), up, tolerance)


def middle_of(joints: Array) -> Array:
    return (joints.min(axis=0) + joints.max(axis=0)) / 2


def varying_axis(ranges: Ranges) -> int | None:
    """The coordinate that a load varies with; None if it does so member by member. Raises if that is unclear."""
    closed = [axis for axis, reach in ranges.items() if reach.is_closed]
    if len(closed) != 1 and not all(reach.is_level for reach in ranges.values()):
        raise ValueError("a load that varies needs exactly one range with both its ends")
    return closed[0] if closed else None


def loads_over(
    members: Array, ends: Array, w: Array, w_end: Array, ranges: Ranges, tolerance: float, projected: bool = False
) -> list[LineLoad]:
    """`ends` is (k, 2, 3), and `w` and `w_end` are (k, 3): a row for each of `members`."""
    parts = np.column_stack(parts_within(ends, ranges, tolerance))
    if (w != w_end).any() and (axis := varying_axis(ranges)) is not None:
        places = ends[:, :1, axis] + parts * np.diff(ends[:, :, axis])
        share = np.clip((places - ranges[axis].first) / (ranges[axis].last - ranges[axis].first), 0.0, 1.0)
        w, w_end = w + share[:, :1] * (w_end - w), w + share[:, 1:] * (w_end - w)
    lengths = norm(ends[:, 1] - ends[:, 0])
    table = np.column_stack([w, w_end, parts[:, 0] * lengths, np.where(parts[:, 1] < 1, parts[:, 1] * lengths, -1)])
    loaded = np.flatnonzero(parts[:, 1] > parts[:, 0])
    loads = []
    for alike in sorted(equal_rows(table[loaded] + 0.0), key=min) if len(loaded) else ():
        row = table[loaded[alike[0]]].tolist()
        first, last, start, end = tuple(row[:3]), tuple(row[3:6]), row[6], row[7] if row[7] >= 0 else None
        loads.append(LineLoad(members[loaded[alike]], first, last if last != first else None, start, end, projected))
    return loads


def lever_forces(joints: Array, members: Array, loads: list[LineLoad]) -> Array:
    """(n, 3): the joint forces that stand for line loads which come through purlins."""
    forces = np.zeros(joints.shape)
    for load in loads:
        ends = members[load.members]
        runs = joints[ends[:, 1]] - joints[ends[:, 0]]
        length = norm(runs)[:, None]
        seen = np.sqrt(np.maximum(1 - (runs / length) ** 2, 0.0)) if load.projected else np.ones(runs.shape)
        first, last = seen * load.w, seen * (load.w_end or load.w)
        covered = (length if load.end is None else np.minimum(load.end, length)) - load.start
        total = covered * (first + last) / 2
        at_far_end = (total * load.start + covered**2 * (first + 2 * last) / 6) / length
        np.add.at(forces, ends[:, 0], total - at_far_end)
        np.add.at(forces, ends[:, 1], at_far_end)
    return forces
