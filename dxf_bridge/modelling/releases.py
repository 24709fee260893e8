"""RELEASE notes: member ends that pass no bending moment, but keep their torsion.

An end is numbered as twice its member, plus 1 for the far end.
"""

import numpy as np

from analysis.arrays import Array, norm
from analysis.findings import counted
from analysis.loading.picks import points_within
from analysis.model.topology import straight_runs

from ..messages import place_text, quoted
from ..notes.note import Note
from .network import among
from .picker import Picker
from .supports import JointSupports


def read_releases(picker: Picker, supports: JointSupports) -> Array:
    """(m, 2), over the whole drawing."""
    network, notes = picker.network, picker.notes
    released, beams = np.zeros(network.members.shape, bool), picker.bending
    for note in notes.of("RELEASE"):
        ends = (
            _nearer_end(picker, note) if note.is_placed and "LAYER" not in note.values else _picked_ends(picker, note)
        )
        picker.require_some(note, "member end", len(ends))
        if len(ends) and not beams[ends // 2].any():
            notes.warn(note, "assumed", "it is on bars, whose ends are pinned already. TYPE=BEAM makes them bend.")
        picker.picked[note, "member"] = np.unique(ends // 2)
        picker.picked[note, "joint"] = np.unique(network.members.flat[ends])
        released.flat[ends] = beams[ends // 2]
    for note in notes.of("RELEASE"):
        if not note.is_placed and not note.has(("AT", "JOINT")) and note not in notes.in_error:
            _say_what_stays_rigid(
                picker, note, supports, beams[:, None] & ~released & ~supports.hinged[network.members]
            )
    return released


def _nearer_end(picker: Picker, note: Note) -> Array:
    network, ends = picker.network, []
    if note.at is not None:
        gap, joint = network.tree.query(network.seen(note.at))
        if gap <= network.tolerance and network.degree[joint] > 1:
            text = "it is on a joint, where several members end. Move it along the member, or add LAYER=."
            picker.notes.error(note, text, "no-target", local=True)
            return np.zeros(0, int)
    for member in picker.members(note):
        gaps = norm(network.end_points[member] - network.seen(note.at))
        if np.ptp(gaps) < 0.05 * network.lengths[member]:
            picker.notes.error(
                note, "it is at the middle of the member. Move it towards one end.", "no-target", local=True
            )
        ends.append(2 * member + gaps.argmin())
    return np.array(ends, dtype=int)


def _ends_within(picker: Picker, note: Note) -> Array:
    network = picker.network
    members = picker.unfiltered_members(note)
    named, listed = picker.filter.named_members(note), picker.filter.listed(note, "JOINT")
    if "AT" not in note.values:
        joints = picker.filter.joints_within(note)
    else:
        joints = np.array([joint] if isinstance(joint := picker.joint_at(note), int) else [], dtype=int)
        joints = joints[points_within(network.joints[joints], picker.measure.ranges(note), network.tolerance)]
    ends = network.ends_at(joints[listed[joints]])
    return ends[among(ends // 2, members) & named[ends // 2]]


def _picked_ends(picker: Picker, note: Note) -> Array:
    network, ends = picker.network, _ends_within(picker, note)
    if note.has(("AT", "JOINT")):
        return ends
    meeting = picker.runs[ends // 2] * len(network.joints) + network.members.flat[ends]  # a run stays whole
    places, counts = np.unique(meeting, return_counts=True)
    return ends[np.isin(meeting, places[counts == 1])]


def _say_what_stays_rigid(picker: Picker, note: Note, supports: JointSupports, rigid: Array) -> None:
    """A run stays whole over what carries it. If it was drawn span by span, simple spans were probably meant."""
    network, ends = picker.network, _ends_within(picker, note)
    if not len(ends := ends[rigid.flat[ends]]):
        return
    at, drawn = network.members.flat[ends], picker.lines.ends[network.line]
    stops = norm(network.end_points[:, :, None] - drawn[:, None]).min(axis=2) <= 2 * network.tolerance
    on_a_prop = _propped(picker, supports, ends)
    girders = network.members[picker.bending[:, None] & ~stops]  # drawn through the joint
    by_span = stops.flat[ends] & (on_a_prop | np.isin(at, girders))
    if not len(joints := np.unique(at[by_span if by_span.any() else on_a_prop])):
        return
    place = place_text(network.joints[joints[0]])
    line = note.rewritten({"AT": place[1:-1].replace(" ", "")})
    where = place + (f" and {counted(len(joints) - 1, 'more such joint')}" if len(joints) > 1 else "")
    text = (
        f"it frees only the two ends of each straight run, so the members stay rigidly joined at {where}. "
        f"For simple spans, add {quoted(line, 200)}{' and its like, or list the joints in JOINT=' * (len(joints) > 1)}."
    )
    if by_span.any():
        picker.notes.warn(note, "assumed", f"{text} If it is one continuous member, draw it as one line.")
    else:
        picker.notes.info(note, "assumed", text)


def _propped(picker: Picker, supports: JointSupports, ends: Array) -> Array:
    """Whether each end is of a beam, and on a support or on a column that goes straight down to one."""
    network = picker.network
    ups = np.array([orientation.up for orientation in picker.orientations])[network.group]
    heights = (network.joints * ups).sum(axis=1)[network.members]
    steep = np.ptp(heights, axis=1) > 0.95 * network.lengths
    columns = network.members[steep]
    line = straight_runs(network.joints, columns, tolerance=network.tolerance)
    feet, heads = np.take_along_axis(columns, heights[steep].argsort(axis=1), axis=1).T
    on_columns = heads[np.isin(line, line[supports.supported[feet]])]
    at = network.members.flat[ends]
    return ~steep[ends // 2] & (supports.supported[at] | np.isin(at, on_columns))
