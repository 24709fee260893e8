"""Supports and hinges."""

from bisect import bisect, bisect_left, insort
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from analysis.arrays import Array, norm, unit

from ..messages import place_text
from ..notes.collect import Notes
from ..notes.grammar import restrained_dofs
from ..notes.kinds import PICKS, ROTATIONAL_SPRINGS, SPRINGS, SUPPORT_KINDS
from ..notes.note import Note, layers_named
from .joining import MemberLines, without_overshoots
from .network import Network, Orientation
from .picker import BLOCK_WITHIN, OnMember, Picker, between_joints
from .source import Source


@dataclass(frozen=True, eq=False)
class JointSupports:
    """One row for each joint of the drawing."""

    fixed: Array
    axes: Array
    springs: Array
    hinged: Array
    rotational_springs: Array

    @property
    def supported(self) -> Array:
        return np.array(np.hstack([self.fixed, self.springs, self.rotational_springs]).any(axis=1))


def ready_for_supports(source: Source, lines: MemberLines, network: Network) -> Network:
    """Without the stubs that a note could land on, and with a joint wherever a support sits on a bending member."""
    supported_at = support_places(source)
    network = without_overshoots(network, lines, supported_at, source.measure.units, source.log)
    return with_joints_at(network, lines, supported_at, source.notes)


def support_places(source: Source) -> Array:
    """Where supports and hinges are given exactly."""
    places, marks = [], source.content.marks
    for note in source.notes.of(*SUPPORT_KINDS, "HINGE"):
        if "LAYER" in note.values:
            named = layers_named([note], source.survey.layers)
            places += [mark.points[0] for mark in marks if mark.kind == "POINT" and mark.layer in named]
        elif note.is_on_target and note.at and note.is_placed:
            places.append(note.at)
    return np.array(places).reshape(-1, 3)


def with_joints_at(network: Network, lines: MemberLines, places: Array, notes: Notes) -> Network:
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
        close = BLOCK_WITHIN * (lengths[len(lengths) // 2] + lengths[(len(lengths) - 1) // 2]) / 2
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


def read_supports(picker: Picker) -> JointSupports:
    network, notes = picker.network, picker.notes
    count = len(network.joints)
    supports = JointSupports(
        fixed=np.zeros((count, 6), bool),
        axes=np.tile(np.eye(3), (count, 1, 1)),
        springs=np.zeros((count, 3)),
        hinged=np.zeros(count, bool),
        rotational_springs=np.zeros((count, 3)),
    )
    restrained_directions: dict[int, list[Array]] = defaultdict(list)
    # What says nothing of its kind comes last, and gives way to a note that does.
    for note in sorted(notes.of(*SUPPORT_KINDS, "HINGE"), key=_is_plain):
        joints = picker.joints(note)
        _check_level(picker, note)
        for joint in joints:
            if isinstance(joint, OnMember) or _cuts_a_bar(picker, joint):
                text = "it sits on a bar between joints. Move it to a joint, or give the member TYPE=BEAM."
                notes.error(note, text, "no-target", local=True)
            elif note.kind == "HINGE":
                supports.hinged[joint] = True
            elif not (_is_plain(note) and (restrained_directions[joint] or supports.springs[joint].any())):
                _restrain(picker, supports, restrained_directions[joint], note, joint)
    for joint, directions in restrained_directions.items():
        _combine_restraints(supports, joint, np.array(directions).reshape(-1, 3))
        _drop_restrained_springs(picker, supports, joint)
    return supports


def _cuts_a_bar(picker: Picker, joint: int) -> bool:
    """Whether the joint is there only because its member might have become a bending member."""
    network = picker.network
    return joint in network.inserted and not picker.is_beam(int(network.ends_at(np.array([joint]))[0] // 2))


def _check_level(picker: Picker, note: Note) -> None:
    """PIN Z=0, on an elevation that is drawn flat, would restrain every joint."""
    if note.kind == "HINGE" or note.has(("LAYER", "AT", "PART", "JOINT", "MEMBER")) or not note.ranges:
        return
    for group in np.unique(picker.network.group[picker.picked[note, "joint"]]):
        orientation = picker.orientations[group]
        if orientation.normal is not None and all(
            abs(orientation.normal[axis]) > 0.999 for axis in picker.measure.ranges(note)
        ):
            up = "XYZ"[orientation.up.argmax()]
            text = f"that is the plane of the whole structure, so it would restrain every joint. Up is {up} here."
            picker.notes.error(note, text, "no-target")
            return


def _drop_restrained_springs(picker: Picker, supports: JointSupports, joint: int) -> None:
    linear = (supports.springs[joint] > 0) & (norm(supports.axes[joint].T[:, ~supports.fixed[joint, :3]]) < 1e-9)
    rotational = (supports.rotational_springs[joint] > 0) & supports.fixed[joint, 3:]
    if linear.any() or rotational.any():
        place = picker.network.joints[joint]
        text = f"The spring at {place_text(place)} is in a direction that is restrained, so it does nothing."
        picker.notes.log.warn("assumed", text, place, local=True)
        supports.springs[joint, linear] = supports.rotational_springs[joint, rotational] = 0.0


def _restrain(picker: Picker, supports: JointSupports, directions: list[Array], note: Note, joint: int) -> None:
    orientation = picker.orientations[picker.network.group[joint]]
    kind = note.values.get("TYPE", note.kind)
    if _is_plain(note):
        picker.notes.warn(
            note, "assumed", f"it does not say what it restrains, and was taken as a pin. {_how_to_say(note)}"
        )
        kind = "PIN"
    dofs = restrained_dofs(note.values["FIX"]) if "FIX" in note.values else []
    if orientation.normal is not None and "FIX" in note.values:
        _check_plane(picker, note, dofs, orientation.normal)
    dofs += {"PIN": [0, 1, 2], "FIXED": [0, 1, 2, 3, 4, 5]}.get(kind, [])
    directions += [np.eye(3)[axis] for axis in dofs if axis < 3]
    supports.fixed[joint, [axis for axis in dofs if axis >= 3]] = True
    supports.springs[joint] += (springs := picker.measure.vector(note, SPRINGS))
    if orientation.normal is not None and np.array(springs)[np.abs(orientation.normal) > 1 - 1e-9].any():
        picker.notes.warn(note, "assumed", "a spring out of the plane of the structure does nothing.")
    if note.has(ROTATIONAL_SPRINGS):
        _rotational_springs(picker, supports, note, joint, orientation)
    if kind == "ROLLER":
        directions.append(_roller(picker, note, orientation))


def _rotational_springs(
    picker: Picker, supports: JointSupports, note: Note, joint: int, orientation: Orientation
) -> None:
    supports.rotational_springs[joint] += (springs := np.array(picker.measure.vector(note, ROTATIONAL_SPRINGS)))
    if not picker.lines.bending[picker.network.line[picker.network.ends_at(np.array([joint])) // 2]].any():
        picker.notes.warn(note, "assumed", "only bars end here, so a rotational spring does nothing.")
    elif orientation.normal is not None and springs.any() and not springs[np.abs(orientation.normal) > 1e-9].any():
        key = ROTATIONAL_SPRINGS[np.abs(orientation.normal).argmax()]
        picker.notes.warn(
            note, "assumed", f"in its own plane this structure turns about {key[-1]}; that spring is {key}=."
        )


def _check_plane(picker: Picker, note: Note, dofs: list[int], normal: Array) -> None:
    out_of_plane = np.flatnonzero(np.abs(normal) > 1e-9)
    sideways = [axis for axis in out_of_plane if axis in dofs]
    if len(out_of_plane) > 1 and len(sideways) == 1:
        picker.notes.warn(
            note, "assumed", "the structure's plane is skew, so this restrains the joint along that plane."
        )
    elif len(out_of_plane) == 1 and sideways and (len(dofs) == 1 or (out_of_plane[0] == 1 and 2 not in dofs)):
        picker.notes.warn(
            note, "assumed", f"{'XYZ'[out_of_plane[0]]} is normal to the structure's plane and restrains nothing."
        )


def _roller(picker: Picker, note: Note, orientation: Orientation) -> Array:
    angle = np.radians(picker.measure.value(note, "ANGLE"))
    if orientation.normal is None:
        if angle:
            picker.notes.error(note, "ANGLE turns a roller in a plane structure only. Use SUPPORT FIX=.", local=True)
        return orientation.up
    right = np.cross(orientation.up, orientation.normal)
    right *= np.sign(right[np.abs(right) > 1e-9][0])
    if "ANGLE" not in note.values and note.axes:
        y, z = unit(np.array(note.axes))
        if abs(z @ orientation.normal) > 0.999:
            angle = np.arctan2(-(y @ right), y @ orientation.up)
        elif abs(z[2]) > 0.999 and abs(y[0]) > 1e-9:
            angle = np.arctan2(-y[0], y[1])
            text = f"it is turned {np.degrees(angle):.4g}° in plan, and that was taken as its slope."
            picker.notes.warn(note, "turned-block", text)
    return np.round(np.cos(angle), 15) * orientation.up - np.round(np.sin(angle), 15) * right


def _combine_restraints(supports: JointSupports, joint: int, directions: Array) -> None:
    """Supports add up: the joint is restrained in every direction that any of them restrains."""
    if not len(directions):
        return
    _, sizes, axes = np.linalg.svd(directions)
    rank = np.count_nonzero(sizes > 1e-6)
    along_world = norm(axes[:rank].T) > 1 - 1e-12
    if along_world.sum() == rank:
        supports.fixed[joint, :3] = along_world
    else:
        supports.axes[joint], supports.fixed[joint, :rank] = axes, True


def _is_plain(note: Note) -> bool:
    return note.kind == "SUPPORT" and not note.has(("FIX", "TYPE", *SPRINGS, *ROTATIONAL_SPRINGS))


def _how_to_say(note: Note) -> str:
    name = note.origin.removeprefix("Block ") if note.origin.startswith("Block ") else note.layer
    if note.spelling != "block" or name.upper() == "SUPPORT" or " " in name:
        return "Give it FIX= or TYPE=."
    return f"Say what it is with ALIAS {name}=PIN, ROLLER or FIXED."
