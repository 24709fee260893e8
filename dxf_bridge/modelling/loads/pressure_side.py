"""Walls on which WN or PN may press from the wrong side.

The rule takes the upper side, or for a vertical wall the side away from the middle. That is the inside of a wall that
leans out a little, and of a high bay's wall over a long lean-to.
"""

import numpy as np

from analysis.arrays import Array, norm, unit
from analysis.loading.floors import face_inwards
from analysis.loading.lines import middle_of

from ...messages import place_text
from ...notes.note import Note
from ..picker import Picker

STEEP, NEARLY_PLUMB = 0.5, 0.1  # sines of the angle to the vertical


def check_members(picker: Picker, note: Note, members: Array, inwards: Array) -> None:
    network = picker.network
    for joints, direction in zip(network.members[members], inwards, strict=True):
        if _warned(picker, note, network.joints[joints], direction, int(network.group[joints[0]])):
            return


def check_faces(picker: Picker, note: Note, faces: list[Array]) -> None:
    network = picker.network
    for corners in faces:
        group = int(network.group[network.tree.query(corners.mean(axis=0))[1]])
        direction = face_inwards(corners, picker.boxes[group], picker.orientations[group].up, network.tolerance)
        if _warned(picker, note, corners, direction, group):
            return


def _warned(picker: Picker, note: Note, corners: Array, inwards: Array, group: int) -> bool:
    up, centre = picker.orientations[group].up, corners.mean(axis=0)
    if (inclination := abs(inwards @ up)) > STEEP:
        return False
    outside, inside = _covered_sides(picker, corners, inwards, group)
    level = unit(inwards - up * (inwards @ up))
    if outside and not inside:
        why = "which is under the roof, while the other side is open"
    elif (
        outside == inside
        and inclination < NEARLY_PLUMB
        and (middle_of(picker.boxes[group]) - centre) @ level <= picker.network.tolerance
    ):
        why = "only because it is a little out of plumb"
    else:
        return False
    axis = int(np.abs(level).argmax())
    side, name = "+" if level[axis] < 0 else "-", "XYZ"[axis]
    what, key = ("member", "W") if len(corners) == 2 else ("face", "P")
    text = f"the outside of the {what} at {place_text(centre)} was taken to be its {side}{name} side, {why}."
    picker.notes.warn(
        note, "assumed", f"{text} The load may act the wrong way: give {key}{name}= there in place of {key}N=."
    )
    return True


def _covered_sides(picker: Picker, corners: Array, inwards: Array, group: int) -> tuple[bool, bool]:
    """Whether members pass over a point just outside the wall, and over one just inside it, looking up the wall."""
    network, up, centre = picker.network, picker.orientations[group].up, corners.mean(axis=0)
    upwards = unit(up - inwards * (inwards @ up))
    axes, tolerance = np.array([inwards, upwards, np.cross(inwards, upwards)]), network.tolerance
    step = max(2 * tolerance, 0.02 * float(np.ptp(corners @ upwards)))
    to_the_top = upwards * norm(np.ptp(picker.boxes[group], axis=0))
    near = picker.filter.member_boxes.around(np.vstack([corners, corners + to_the_top]), step + tolerance)
    near = near[network.member_group[near] == group]
    ends, breadth = (network.end_points[near] - centre) @ axes.T, (corners - centre) @ axes[2]

    def covered(offset: float) -> bool:
        first, last = ends[(ends[:, 0, 0] > offset) != (ends[:, 1, 0] > offset)].swapaxes(0, 1)
        _, height, along = (first + (last - first) * (offset - first[:, :1]) / (last - first)[:, :1]).T
        along = along[(height > tolerance) & (along >= breadth.min() - step) & (along <= breadth.max() + step)]
        return bool((along <= step).any() and (along >= -step).any())  # a wing at one end of a wall is no roof

    return covered(-step), covered(step)
