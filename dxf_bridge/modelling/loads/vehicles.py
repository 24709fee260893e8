"""MOVING notes."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from analysis import Track, Vehicle
from analysis.arrays import Array
from analysis.loading.picks import parts_within
from analysis.model.model import STATES

from ... import limits
from ...notes.grammar import write_instead
from ...notes.note import Note
from ..picker import Picker
from .paths import BadPath, tracks_across, tracks_on_members


def read_vehicles(picker: Picker, cases: Collection[str]) -> dict[str, Vehicle]:
    """Over the whole drawing. Each structure that its path is on will get the whole vehicle."""
    notes, measure = picker.notes, picker.measure
    vehicles: dict[str, Vehicle] = {}
    for note in notes.of("MOVING"):
        name = vehicle_name(note)
        axles, gaps = (tuple(map(measure.convert, note.lists.get(key, ()))) for key in ("AXLES", "GAPS"))
        if name in (*cases, *vehicles, *STATES):
            notes.fault(note, f"the name {name} is taken. Give it a CASE= of its own; a COMBO can add it to others.")
        if len(axles) > limits.AXLES:
            notes.fault(note, f"a vehicle may have {limits.AXLES} axles at most.", "limit")
        elif len(gaps) != max(len(axles) - 1, 0):
            mended = note.rewritten({"GAPS": ", ".join("…" * (len(axles) - 1)) or None})
            notes.fault(note, f"GAPS needs one distance between each axle and the next.{write_instead([mended])}")
        if not axles and not measure.value(note, "LANE"):
            notes.fault(note, "it has no load.")
        try:
            tracks = _tracks(picker, note)
        except BadPath as fault:
            notes.fault(note, str(fault), "bad-path")
        if note not in notes.faulty:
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
    return [] if note in picker.notes.faulty else tracks_across(picker, note, lines, members)
