"""Line loads, heat and misfit."""

from dataclasses import replace

import numpy as np

from analysis import LineLoad
from analysis.arrays import Array, dot, groups, norm
from analysis.loading.lines import NoOutside, lever_forces, loads_over, member_inwards

from ...messages import place_text, quoted, significant
from ...notes.kinds import LINE_ENDS, LINE_LOADS
from ...notes.note import Note
from ..picker import Picker
from .case_loads import CaseLoads, as_typed, in_plane
from .pressure_side import check_members


def on_members(picker: Picker, note: Note, case: CaseLoads) -> None:
    if note.has(("DT", "MISFIT")):
        members = picker.whole_members(note)
        case.temperature[members] += picker.measure.value(note, "DT")
        case.misfit[members] += picker.measure.value(note, "MISFIT")
        case.typed.append(as_typed(picker, note, ("DT", "MISFIT"), members))
    if not note.has((*LINE_LOADS, *LINE_ENDS)) or not len(members := picker.members(note)):
        return
    if loads := _line_loads(picker, note, members):
        _apply(picker, note, case, loads)
        loaded = np.unique(np.concatenate([load.members for load in loads]))
        case.typed.append(as_typed(picker, note, (*LINE_LOADS, *LINE_ENDS, "SPACING", "FROM", "TO"), loaded))


def _line_loads(picker: Picker, note: Note, members: Array) -> list[LineLoad]:
    measure, network = picker.measure, picker.network
    w = np.array(measure.vector(note, LINE_LOADS))
    w_end = np.array([measure.value(note, key, first) for key, first in zip(LINE_ENDS, w, strict=True)])
    both = measure.value(note, "SPACING", 1.0) * np.array([w, w_end])
    if not in_plane(picker, note, network.members[members, 0], both[:, :3]):
        return []
    on_each = np.repeat(both[:, None, :3], len(members), axis=1)
    if note.has(("WN", "WN2")):
        on_each += both[:, 3, None, None] * _inwards(picker, note, members)
    ranges, ends = measure.ranges(note), network.end_points[members]
    projected, varies = note.values.get("PROJECTED") == "YES", bool((w != w_end).any())
    over_a_range = not all(reach.is_level for reach in ranges.values())
    if over_a_range and note.has(("FROM", "TO")):
        picker.notes.error(note, "give a range, or FROM and TO, but not both.")
    elif over_a_range and varies and sum(reach.is_closed for reach in ranges.values()) != 1:
        picker.notes.error(note, "a load that varies needs exactly one range with both its ends, such as X=0..12.")
    elif over_a_range:
        return loads_over(members, ends, on_each[0], on_each[1], ranges, network.tolerance, projected)
    elif reach := _from_and_to(picker, note, members):
        _say_where(picker, note, members, uneven=note.has(("FROM", "TO")) or varies)
        if note.has(("FROM", "TO")) or varies:
            _check_repeats(picker, note, members)
        loads = loads_over(members, ends, on_each[0], on_each[1], {}, network.tolerance, projected)
        return [replace(load, start=reach[0], end=reach[1]) for load in loads]
    return []


def _from_and_to(picker: Picker, note: Note, members: Array) -> tuple[float, float | None] | None:
    lengths, tolerance = picker.network.lengths[members], picker.network.tolerance
    shortest = float(lengths.min())
    start, end = picker.measure.value(note, "FROM"), picker.measure.value(note, "TO", shortest)
    if not start < min(end, shortest) or end > shortest + tolerance:
        text = f"FROM and TO must be in order and within the member, which is {picker.units.of_length(shortest)} long."
        picker.notes.error(note, text, local=note.is_placed)
        return None
    stops_short = "TO" in note.values and (end < shortest or np.ptp(lengths) > tolerance)
    return start, min(end, shortest) if stops_short else None


def _inwards(picker: Picker, note: Note, members: Array) -> Array:
    network, directions = picker.network, np.zeros((len(members), 3))
    group = network.member_group[members]
    for own in groups(group):
        orientation, ends = picker.orientations[group[own[0]]], network.end_points[members[own]]
        if orientation.normal is None:
            text = "WN is for plane structures. In space, give WX, WY and WZ, or PN on a face."
            picker.notes.error(note, text, local=note.is_placed)
            break
        try:
            directions[own] = member_inwards(
                ends, picker.boxes[group[own[0]]], orientation.up, orientation.normal, network.tolerance
            )
        except NoOutside as error:
            text = (
                f"the vertical member at {place_text(ends[error.index].mean(axis=0))} is in the middle of the "
                "structure, so it has no outside. Pick round it, or give WX, WY or WZ."
            )
            picker.notes.error(note, text, local=note.is_placed)
    if note not in picker.notes.in_error:
        check_members(picker, note, members, directions)
    return directions


def _apply(picker: Picker, note: Note, case: CaseLoads, loads: list[LineLoad]) -> None:
    network = picker.network
    if "ONTO" not in note.values:
        case.lines += loads
    elif note.values["ONTO"].upper() == "JOINTS":
        case.forces += (forces := lever_forces(network.joints, network.members, loads))
        keys = ", ".join(f"{key} = {value}" for key, value in note.values.items() if key not in ("CASE", "ONTO"))
        case.remarks.append((f"Line load {keys}: through purlins, shown as joint loads.", np.flatnonzero(norm(forces))))
    else:
        text = "only a pressure goes ONTO layers; a line load is on its own members, or goes ONTO=JOINTS."
        picker.notes.error(note, text)


def _say_where(picker: Picker, note: Note, members: Array, uneven: bool) -> None:
    """A drafter thinks in drawn lines, and we in members. Where the two could differ, say which was taken."""
    network, lines = picker.network, picker.lines
    ends, drawn = network.end_points[members], lines.ends[network.line[members]]
    backwards = dot(ends[:, 1] - ends[:, 0], drawn[:, 1] - drawn[:, 0]) < 0
    if uneven and backwards.any():
        start = place_text(ends[backwards.argmax(), 0])
        picker.notes.warn(
            note, "assumed", f"it is measured from the end at {start}, though the line was drawn from the other."
        )
    if note.is_placed and norm(drawn[0, 1] - drawn[0, 0]) > network.lengths[members[0]] + 2 * network.tolerance:
        text = f"it acts from {place_text(ends[0, 0])} to {place_text(ends[0, 1])}, not on the whole drawn line."
        picker.notes.info(note, "assumed", text, local=True)


def _check_repeats(picker: Picker, note: Note, members: Array) -> None:
    """A load that varies or is partial does so on each piece between joints, which on a chord is a saw-tooth."""
    network, runs = picker.network, picker.runs[members]
    if not len(repeated := np.flatnonzero(np.bincount(runs) > 1)):
        return
    places = network.joints[np.unique(network.members[members[runs == repeated[0]]])]
    axis = int(np.ptp(places, axis=0).argmax())
    low, high = places[:, axis].min(), places[:, axis].max()
    slope = (high - low) / norm(np.ptp(places, axis=0))
    if "TO" in note.values:
        high = low + slope * picker.measure.value(note, "TO")
    low += slope * picker.measure.value(note, "FROM")
    reach = f"{significant(low, 10)}..{significant(high, 10)}"
    line = note.rewritten({"FROM": None, "TO": None, "XYZ"[axis]: reach})
    text = f"it starts afresh on each of the {np.count_nonzero(runs == repeated[0])} pieces of a straight run."
    picker.notes.warn(note, "repeated-load", f"{text} For one load over the run, write {quoted(line, 200)}.")
