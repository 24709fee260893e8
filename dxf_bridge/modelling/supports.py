"""Supports and hinges."""

from bisect import bisect, bisect_left, insort
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from analysis.arrays import Array, norm, unit

from ..drawing.content import Content
from ..messages import place_text
from ..notes.collect import Notes
from ..notes.grammar import held_axes
from ..notes.kinds import PICKS, SPRINGS, SUPPORT_KINDS, TURNING_SPRINGS
from ..notes.note import Note, layers_named
from .geometry.ends import without_overshoots
from .geometry.joining import Lines
from .geometry.network import Network, Orientation
from .picker import SITS_WITHIN, OnMember, Picker, between_joints
from .source import Source


@dataclass(frozen=True, eq=False)
class Supports:
    """One row for each joint of the drawing."""

    fixed: Array
    axes: Array
    springs: Array
    hinged: Array
    turning_springs: Array

    @property
    def supported(self) -> Array:
        return np.array(np.hstack([self.fixed, self.springs, self.turning_springs]).any(axis=1))


def ready_for_supports(source: Source, lines: Lines, network: Network) -> Network:
    """Without the stubs that a note could land on, and with a joint wherever a support sits on a bending member."""
    held_at = sitting_places(source.notes, source.content, source.survey.layers)
    network = without_overshoots(network, lines, held_at, source.measure.units, source.log)
    return with_joints_at(network, lines, held_at, source.notes)


def sitting_places(notes: Notes, content: Content, layers: list[str]) -> Array:
    """Where supports and hinges are given exactly."""
    places = []
    for note in notes.of(*SUPPORT_KINDS, "HINGE"):
        if "LAYER" in note.values:
            named = layers_named([note], layers)
            places += [mark.points[0] for mark in content.marks if mark.kind == "POINT" and mark.layer in named]
        elif note.sits and note.at and note.is_placed:
            places.append(note.at)
    return np.array(places).reshape(-1, 3)


def with_joints_at(network: Network, lines: Lines, places: Array, notes: Notes) -> Network:
    """A support or hinge on a bending member makes a joint there. A SECTION that picks may yet make any member one."""
    bending = lines.bending | any(note.has(PICKS) and note.values.get("TYPE") == "BEAM" for note in notes.of("SECTION"))
    if not bending.any() or not len(places):
        return network
    places = network.seen(places)
    tree, made, lengths = KDTree(places), np.full(places.shape, np.inf), sorted(network.lengths.tolist())
    cuts: dict[int, list[float]] = {}
    for index, place in enumerate(places):
        carriers = between_joints(network, place)
        if len(carriers) != 1 or not bending[network.line[member := carriers[0].member]]:
            continue
        # Joints that were made before this one count, and so do the shorter members between them.
        close = SITS_WITHIN * (lengths[len(lengths) // 2] + lengths[(len(lengths) - 1) // 2]) / 2
        others = made[tree.query_ball_point(place, close + 2 * network.tolerance)]
        if (gap := norm(others - place).min(initial=network.tree.query(place)[0])) <= network.tolerance:
            continue
        if gap <= close:
            text = f"The support or hinge at {place_text(place)} just misses a joint, and makes a new one."
            notes.log.warn("off-target", text, place, local=True)
        start, end = network.end_points[member]
        made[index] = start + carriers[0].along * (end - start)
        _cut(cuts.setdefault(member, [0.0, 1.0]), carriers[0].along, float(network.lengths[member]), lengths)
    return network.split({member: alongs[1:-1] for member, alongs in cuts.items()}) if cuts else network


def _cut(alongs: list[float], along: float, length: float, lengths: list[float]) -> None:
    """Adds a cut to those of a member, and puts its two pieces among the `lengths`. Both lists stay in order."""
    before, after = alongs[(place := bisect(alongs, along)) - 1], alongs[place]
    alongs.insert(place, along)
    lengths.pop(bisect_left(lengths, (after - before) * length))
    insort(lengths, (along - before) * length)
    insort(lengths, (after - along) * length)


def read_supports(picker: Picker) -> Supports:
    network, notes = picker.network, picker.notes
    count = len(network.joints)
    supports = Supports(
        np.zeros((count, 6), bool),
        np.tile(np.eye(3), (count, 1, 1)),
        np.zeros((count, 3)),
        np.zeros(count, bool),
        np.zeros((count, 3)),
    )
    held_ways: dict[int, list[Array]] = defaultdict(list)
    # What says nothing of its kind comes last, and gives way to a note that does.
    for note in sorted(notes.of(*SUPPORT_KINDS, "HINGE"), key=_is_plain):
        joints = picker.joints(note)
        _check_level(picker, note)
        for joint in joints:
            if isinstance(joint, OnMember) or _cuts_a_bar(picker, joint):
                text = "it sits on a bar between joints. Move it to a joint, or give the member TYPE=BEAM."
                notes.fault(note, text, "no-target", local=True)
            elif note.kind == "HINGE":
                supports.hinged[joint] = True
            elif not (_is_plain(note) and (held_ways[joint] or supports.springs[joint].any())):
                _hold(picker, supports, held_ways[joint], note, joint, picker.orientations[network.group[joint]])
    for joint, ways in held_ways.items():
        _settle(supports, joint, np.array(ways).reshape(-1, 3))
        _drop_idle_springs(picker, supports, joint)
    return supports


def _cuts_a_bar(picker: Picker, joint: int) -> bool:
    """Whether the joint is there only because its member might have become a bending member."""
    network = picker.network
    return joint in network.inserted and not picker.is_beam(int(network.ends_at(np.array([joint]))[0] // 2))


def _check_level(picker: Picker, note: Note) -> None:
    """PIN Z=0, on an elevation that is drawn flat, would hold every joint."""
    if note.kind == "HINGE" or note.has(("LAYER", "AT", "PART", "JOINT", "MEMBER")) or not note.ranges:
        return
    for group in np.unique(picker.network.group[picker.picked[note, "joint"]]):
        facing = picker.orientations[group]
        if facing.normal is not None and all(abs(facing.normal[axis]) > 0.999 for axis in picker.measure.ranges(note)):
            up = "XYZ"[facing.up.argmax()]
            text = f"that is the plane of the whole structure, so it would hold every joint. Up is {up} here."
            picker.notes.fault(note, text, "no-target")
            return


def _drop_idle_springs(picker: Picker, supports: Supports, joint: int) -> None:
    idle = (supports.springs[joint] > 0) & (norm(supports.axes[joint].T[:, ~supports.fixed[joint, :3]]) < 1e-9)
    idle_turning = (supports.turning_springs[joint] > 0) & supports.fixed[joint, 3:]
    if idle.any() or idle_turning.any():
        place = picker.network.joints[joint]
        text = f"The spring at {place_text(place)} is in a direction that is held, so it does nothing."
        picker.notes.log.warn("assumed", text, place, local=True)
        supports.springs[joint, idle] = supports.turning_springs[joint, idle_turning] = 0.0


def _hold(picker: Picker, supports: Supports, ways: list[Array], note: Note, joint: int, facing: Orientation) -> None:
    kind = note.values.get("TYPE", note.kind)
    if _is_plain(note):
        picker.notes.warn(
            note, "assumed", f"it does not say what it holds, and was taken as a pin. {_how_to_say(note)}"
        )
        kind = "PIN"
    held = held_axes(note.values["FIX"]) if "FIX" in note.values else []
    if facing.normal is not None and "FIX" in note.values:
        _check_plane(picker, note, held, facing.normal)
    held += {"PIN": [0, 1, 2], "FIXED": [0, 1, 2, 3, 4, 5]}.get(kind, [])
    ways += [np.eye(3)[axis] for axis in held if axis < 3]
    supports.fixed[joint, [axis for axis in held if axis >= 3]] = True
    supports.springs[joint] += (springs := picker.measure.vector(note, SPRINGS))
    if facing.normal is not None and np.array(springs)[np.abs(facing.normal) > 1 - 1e-9].any():
        picker.notes.warn(note, "assumed", "a spring across the plane of the structure does nothing.")
    if note.has(TURNING_SPRINGS):
        _turning_springs(picker, supports, note, joint, facing)
    if kind == "ROLLER":
        ways.append(_roller(picker, note, facing))


def _turning_springs(picker: Picker, supports: Supports, note: Note, joint: int, facing: Orientation) -> None:
    supports.turning_springs[joint] += (springs := np.array(picker.measure.vector(note, TURNING_SPRINGS)))
    if not picker.lines.bending[picker.network.line[picker.network.ends_at(np.array([joint])) // 2]].any():
        picker.notes.warn(note, "assumed", "only bars end here, so a rotational spring does nothing.")
    elif facing.normal is not None and springs.any() and not springs[np.abs(facing.normal) > 1e-9].any():
        key = TURNING_SPRINGS[np.abs(facing.normal).argmax()]
        picker.notes.warn(
            note, "assumed", f"in its own plane this structure turns about {key[-1]}; that spring is {key}=."
        )


def _check_plane(picker: Picker, note: Note, held: list[int], normal: Array) -> None:
    across = np.flatnonzero(np.abs(normal) > 1e-9)
    sideways = [axis for axis in across if axis in held]
    if len(across) > 1 and len(sideways) == 1:
        picker.notes.warn(note, "assumed", "the structure's plane is skew, so this holds the joint along that plane.")
    elif len(across) == 1 and sideways and (len(held) == 1 or (across[0] == 1 and 2 not in held)):
        picker.notes.warn(
            note, "assumed", f"{'XYZ'[across[0]]} is across the plane of the structure and holds nothing."
        )


def _roller(picker: Picker, note: Note, facing: Orientation) -> Array:
    angle = np.radians(picker.measure.value(note, "ANGLE"))
    if facing.normal is None:
        if angle:
            picker.notes.fault(note, "ANGLE turns a roller in a plane structure only. Use SUPPORT FIX=.", local=True)
        return facing.up
    right = np.cross(facing.up, facing.normal)
    right *= np.sign(right[np.abs(right) > 1e-9][0])
    if "ANGLE" not in note.values and note.axes:
        y, z = unit(np.array(note.axes))
        if abs(z @ facing.normal) > 0.999:
            angle = np.arctan2(-(y @ right), y @ facing.up)
        elif abs(z[2]) > 0.999 and abs(y[0]) > 1e-9:
            angle = np.arctan2(-y[0], y[1])
            picker.notes.warn(
                note,
                "turned-block",
                f"it is turned {np.degrees(angle):.4g}° in plan, and that was taken as its slope.",
            )
    return np.round(np.cos(angle), 15) * facing.up - np.round(np.sin(angle), 15) * right


def _settle(supports: Supports, joint: int, ways: Array) -> None:
    """Supports add up: the joint is held in every direction that any of them holds."""
    if not len(ways):
        return
    _, sizes, axes = np.linalg.svd(ways)
    rank = np.count_nonzero(sizes > 1e-6)
    along_world = norm(axes[:rank].T) > 1 - 1e-12
    if along_world.sum() == rank:
        supports.fixed[joint, :3] = along_world
    else:
        supports.axes[joint], supports.fixed[joint, :rank] = axes, True


def _is_plain(note: Note) -> bool:
    return note.kind == "SUPPORT" and not note.has(("FIX", "TYPE", *SPRINGS, *TURNING_SPRINGS))


def _how_to_say(note: Note) -> str:
    name = note.origin.removeprefix("Block ") if note.origin.startswith("Block ") else note.layer
    if note.spelling != "block" or name.upper() == "SUPPORT" or " " in name:
        return "Give it FIX= or TYPE=."
    return f"Say what it is with ALIAS {name}=PIN, ROLLER or FIXED."
