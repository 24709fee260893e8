"""MOVING notes, and the tracks that their paths make."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from analysis import Track, Vehicle
from analysis.arrays import Array, components, dot, groups, members_at_joints, nearest_on_segments, norm, unit
from analysis.loading.picks import parts_within
from analysis.model.model import STATES

from ... import limits
from ...messages import place_text
from ...notes.note import Note
from ..picker import Picker


def read_vehicles(picker: Picker, cases: Collection[str]) -> dict[str, Vehicle]:
    """Over the whole drawing. Each structure that its path is on will get the whole vehicle."""
    notes, measure = picker.notes, picker.measure
    vehicles: dict[str, Vehicle] = {}
    for note in notes.of("MOVING"):
        name = vehicle_name(note)
        axles, gaps = (tuple(map(measure.convert, note.lists.get(key, ()))) for key in ("AXLES", "GAPS"))
        if name in (*cases, *vehicles, *STATES):
            notes.error(note, f"the name {name} is taken. Give it a CASE= of its own; a COMBO can add it to others.")
        if len(axles) > limits.AXLES:
            notes.error(note, f"a vehicle may have {limits.AXLES} axles at most.", "limit")
        elif len(gaps) != max(len(axles) - 1, 0):
            corrected = {"GAPS": ", ".join("…" * (len(axles) - 1)) or None}
            notes.error_with_fix(note, "GAPS needs one distance between each axle and the next.", corrected)
        if not axles and not measure.value(note, "LANE"):
            notes.error(note, "it has no load.")
        try:
            tracks = _tracks(picker, note)
        except BadPath as error:
            notes.error(note, str(error), "bad-path")
        if note not in notes.in_error:
            vehicles[name] = Vehicle(tuple(tracks), axles, gaps, measure.value(note, "LANE"))
            picker.picked[note, "member"] = np.unique([member for track in tracks for member in track.members])
    return vehicles


def vehicle_name(note: Note) -> str:
    return note.values.get("CASE", "MOVING").upper()


def vehicles_on(vehicles: dict[str, Vehicle], members: Array, lengths: Array) -> dict[str, Vehicle]:
    """Those on one structure, whose `members` are in order and have these lengths."""
    found = {}
    for name, vehicle in vehicles.items():
        tracks = []
        for track in (track for track in vehicle.tracks if track.members[0] in members):
            own = np.searchsorted(members, track.members)
            tracks.append(
                replace(track, members=tuple(own), at=tuple(np.minimum(track.at, lengths[own][: len(track.at)])))
            )
        if tracks:
            found[name] = replace(vehicle, tracks=tuple(tracks))
    return found


def _tracks(picker: Picker, note: Note) -> list[Track]:
    network, onto = picker.network, note.values.get("ONTO", "").upper()
    layers = set(picker.layers_of(note)) if "LAYER" in note.values else set(picker.lines.layers)
    if not layers:
        return []
    if layers <= set(picker.lines.layers):
        if onto not in ("", "JOINTS"):
            raise BadPath("its path is made of members, which are loaded directly. Leave ONTO= out.")
        return tracks_on_members(picker, picker.whole_members(note), onto == "JOINTS")
    if layers & set(picker.lines.layers) or note.has(("PART", "JOINT", "MEMBER")):
        raise BadPath("its path is partly members and partly other lines. Use one or the other.")
    if onto in ("", "JOINTS"):
        raise BadPath("its path is not made of members. Add ONTO= with the layers of the members that carry it.")
    drawn = picker.source.content.lines_on(layers)
    picker.used_lines += drawn.tolist()
    picker.used.update(face for face in picker.source.content.faces if face.layer in layers)
    if curves := [curve for curve in picker.source.content.curves if curve.layer in layers]:
        raise BadPath(f"its path has a curve (handle {curves[0].handle}). Redraw that as lines.")
    lines = network.seen(picker.source.content.lines[drawn])
    parts = np.column_stack(parts_within(lines, picker.measure.ranges(note), network.tolerance))
    lines = lines[:, :1] + parts[..., None] * np.diff(lines, axis=1)
    lines = lines[np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1) > 2 * network.tolerance]
    picker.require_some(note, "line", len(lines))
    members = picker.onto(note)
    return [] if note in picker.notes.in_error else tracks_across(picker, note, lines, members)


class BadPath(ValueError):
    """Says what is wrong, as a sentence."""


@dataclass(frozen=True, eq=False)
class DrawnPath:
    lines: list[int]
    points: Array  # one more than the lines
    start: float = 0.0  # its first point's station

    @property
    def stations(self) -> Array:
        return self.start + np.cumsum([0.0, *norm(np.diff(self.points, axis=0))])


def tracks_on_members(picker: Picker, members: Array, to_joints: bool) -> list[Track]:
    network, tracks = picker.network, []
    for own in groups(network.member_group[members]):
        for path in _side_by_side(_paths(network.joints, network.members[members[own]])):
            chosen = members[own][path.lines]
            forwards = (network.end_points[chosen, 0] == path.points[:-1]).all(axis=1)
            if to_joints:
                at = [*np.where(forwards, 0.0, network.lengths[chosen]), network.lengths[chosen[-1]] * forwards[-1]]
                tracks.append(Track((*chosen, chosen[-1]), tuple(at), tuple(path.stations)))
            elif len(chosen) == 1 and not forwards[0]:
                # A lone member's track runs from its first joint, which here would be against the others.
                raise BadPath(f"the one-member path at {place_text(path.points[0])} runs against the others. Split it.")
            else:
                tracks.append(Track(tuple(chosen), start=path.start))
    return tracks


def tracks_across(picker: Picker, note: Note, lines: Array, onto: Array) -> list[Track]:
    """For (k, 2, 3) lines that are no members."""
    network, points = picker.network, lines.reshape(-1, 3)
    joint = components(len(points), KDTree(points).query_pairs(network.tolerance, output_type="ndarray"))
    ends = np.unique(np.sort(joint.reshape(-1, 2), axis=1), axis=0)
    paths = _paths(points[np.unique(joint, return_index=True)[1]], ends[ends[:, 0] != ends[:, 1]])
    group = [int(network.member_group[_bearing_points(picker, path, onto)[0][0]]) for path in paths]
    tracks = []
    for own in groups(np.array(group, dtype=int)):
        for path in _side_by_side([paths[index] for index in own]):
            members, at, stations = _bearing_points(picker, path, onto)
            if np.ptp(network.member_group[members]):
                raise BadPath(f"the path from {place_text(path.points[0])} crosses more than one structure.")
            if (beyond := max(stations[0] - path.start, path.stations[-1] - stations[-1])) > network.tolerance:
                text = f"its path runs {picker.units.of_length(beyond)} past the last member that it crosses."
                picker.notes.warn(note, "assumed", f"{text} The vehicle is taken to be off the structure there.")
            tracks.append(Track(tuple(members), tuple(at), tuple(stations)))
    return tracks


def _paths(points: Array, ends: Array) -> list[DrawnPath]:
    meeting, paths, taken = members_at_joints(len(points), ends), [], set()
    if branches := [point for point, lines in enumerate(meeting) if len(lines) > 2]:
        raise BadPath(
            f"its path branches at {place_text(points[branches[0]])}. Pick the lines that the vehicle runs on."
        )
    for first in (point for point, lines in enumerate(meeting) if len(lines) == 1):
        passed, lines = [first], []
        while onward := [line for line in meeting[passed[-1]] if line not in taken]:
            taken.add(onward[0])
            lines.append(onward[0])
            passed.append(int(ends[onward[0]].sum()) - passed[-1])
        if lines:
            paths.append(DrawnPath(lines, points[passed]))
    if len(taken) < len(ends):
        raise BadPath("its path is a closed loop, so the vehicle cannot run on and off. Leave a gap in it.")
    return paths


def _side_by_side(paths: list[DrawnPath]) -> list[DrawnPath]:
    """All run the same way, with equal stations side by side. Paths that follow each other are one with a gap."""
    direction, origin, turned = unit(paths[0].points[-1] - paths[0].points[0]), paths[0].points[0], []
    for path in paths:
        if (path.points[-1] - path.points[0]) @ direction < 0:
            path = DrawnPath(path.lines[::-1], path.points[::-1])
        turned.append(replace(path, start=float((path.points[0] - origin) @ direction)))
    latest = max(turned, key=lambda path: path.start)
    if min(float((path.points[-1] - origin) @ direction) for path in turned) <= latest.start:
        text = (
            f"its paths would share the load, but the one from {place_text(latest.points[0])} is not beside the others."
        )
        raise BadPath(f"{text} Close the gap, or give each path its own MOVING note.")
    return turned


def _bearing_points(picker: Picker, path: DrawnPath, onto: Array) -> tuple[Array, Array, Array]:
    """Each member that the path crosses or ends on, how far along that member, and the path's station there."""
    network, found = picker.network, []
    start, end = network.end_points[onto].swapaxes(0, 1)
    for first, last, station in zip(path.points, path.points[1:], path.stations, strict=False):
        direction, length = unit(last - first), float(norm(last - first))
        normal = np.cross(direction, unit(end - start))
        sines = np.maximum(norm(normal), 1e-3)
        along = np.clip(dot(np.cross(start - first, unit(end - start)), normal) / sines**2, 0.0, length)
        part, gap = nearest_on_segments(first + np.outer(along, direction), start, end)
        hit = (gap <= network.tolerance) & (sines > 1e-3)
        found.append(np.column_stack([onto, part * network.lengths[onto], station + along])[hit])
    table = np.vstack(found)
    table = table[np.argsort(table[:, 2], kind="stable")]
    table = table[np.diff(table[:, 2], prepend=-np.inf) > network.tolerance]
    if len(table) < 2:
        text = f"the path from {place_text(path.points[0])} meets fewer than two of the ONTO members."
        raise BadPath(f"{text} Draw it through their centre lines.")
    return table[:, 0].astype(int), table[:, 1], table[:, 2]
