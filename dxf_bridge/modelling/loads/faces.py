"""Pressure on faces."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Array, norm
from analysis.findings import counted
from analysis.loading.faces import FaceError, FaceShares, face_shares, flat_face, inside_outline
from analysis.loading.floors import Floor, face_inwards, face_within
from analysis.loading.lines import NoOutside
from analysis.loading.picks import BoxIndex

from ...drawing.content import DrawnEntity
from ...messages import place_text, significant
from ...notes.kinds import PRESSURES, RANGES
from ...notes.note import Note
from ..network import among
from ..picker import BESIDE_WITHIN, Picker
from .case_loads import CaseLoads, as_typed, in_plane
from .pressure_side import check_faces

AREAS = ("REGION", "SOLID", "TRACE", "3DSOLID", "SURFACE", "PLANESURFACE", "EXTRUDEDSURFACE", "LOFTEDSURFACE")
MOST_AGAINST = 0.01  # of a face's load, that its joints may take the opposite way


@dataclass(frozen=True, eq=False)
class LayerFaces:
    faces: list[DrawnEntity]
    corners: list[Array]
    boxes: BoxIndex
    left_out: int  # drawn twice, or with no area
    other_areas: list[str]  # the kinds of entity that look like faces, but are not


class DrawnFaces:
    """Each set of layers is gone through once, however many notes name it."""

    def __init__(self, picker: Picker) -> None:
        self._picker = picker
        self._known: dict[frozenset[str], LayerFaces] = {}

    def in_range(self, note: Note) -> list[tuple[DrawnEntity, Array, Array]]:
        """Each with its corners, and those of its loaded part."""
        picker, found = self._picker, []
        if note.has(("PART", "JOINT", "MEMBER")):
            picker.notes.error(note, "a pressure acts on faces, so only LAYER= and ranges such as X=0..6 pick for it.")
        drawn, ranges, tolerance = self._of(note), picker.measure.ranges(note), picker.network.tolerance
        for k in drawn.boxes.within(ranges, tolerance):
            if (part := face_within(drawn.corners[k], ranges, tolerance)) is not None:
                found.append((drawn.faces[k], drawn.corners[k], part))
        if drawn.faces:
            picker.require_some(note, "face", len(found))
        return found

    def _of(self, note: Note) -> LayerFaces:
        layers = frozenset(self._picker.layers_of(note) if "LAYER" in note.values else [note.layer])
        if layers not in self._known:
            self._known[layers] = self._on(layers)
        drawn, notes = self._known[layers], self._picker.notes
        if not drawn.faces:
            text = "a pressure needs 3DFACEs, meshes or closed polylines on its own layer, or on LAYER=."
            notes.error(note, text, "no-target")
        elif drawn.left_out:
            notes.warn(note, "duplicate", f"{counted(drawn.left_out, 'face')} drawn twice or with no area: left out.")
        if drawn.other_areas:
            text = f"its layers also hold {', '.join(drawn.other_areas)}, which takes no pressure."
            notes.warn(note, "not-read", text)
        return drawn

    def _on(self, layers: frozenset[str]) -> LayerFaces:
        picker, content = self._picker, self._picker.source.content
        drawn = [face for face in content.faces if face.layer in layers]
        picker.used.update(drawn)
        faces = list({frozenset(face.points): face for face in drawn if len(set(face.points)) > 2}.values())
        corners = [np.array(face.points) for face in faces]
        corners = [picker.network.seen(each) if np.ptp(each[:, 2]) == 0 else each for each in corners]
        boxes = BoxIndex(np.reshape([(each.min(axis=0), each.max(axis=0)) for each in corners], (-1, 2, 3)))
        others = {
            item.kind
            for item in (*content.others, *content.solids)
            if item.layer in layers and item.kind in AREAS and not picker.notes.vocabulary.is_note_layer(item.layer)
        }
        return LayerFaces(faces, corners, boxes, len(drawn) - len(faces), sorted(others))


def on_faces(picker: Picker, note: Note, case: CaseLoads, drawn: DrawnFaces) -> None:
    network = picker.network
    onto = None if note.values.get("ONTO", "JOINTS").upper() == "JOINTS" else picker.onto(note)
    faces = drawn.in_range(note)
    if note in picker.notes.in_error:
        return
    floor = None if onto is None else _floor(picker, note, onto, [corners for _, corners, _ in faces])
    forces, loaded, pressures, bypassed = np.zeros(network.joints.shape), [], [], False
    for face, corners, part in faces:
        try:
            if face.kind == "curved POLYLINE":
                raise FaceError(0, "has a curved side")
            pressures.append(pressure := _pressure(picker, note, corners))
            if floor:
                lines, points = floor.loads(corners, pressure, part)
                case.lines += lines
                case.points += points
                loaded += [line.members[0] for line in lines] + [point.member for point in points]
            else:
                shares = _shares(picker, face, corners, part)
                forces[shares.joints] += np.outer(shares.areas, pressure)
                bypassed = bypassed or _contains_a_beam(picker, shares.joints)
        except FaceError as error:
            middle = np.mean(face.points, axis=0)
            picker.notes.log.error(
                "bad-face", f"The face at {place_text(middle)} {error.reason}.", middle, [face.handle]
            )
    members = np.unique(np.array(loaded, dtype=int))
    joints = np.unique(network.members[members]) if floor else np.flatnonzero(norm(forces))
    picker.picked[note, "member" if floor else "joint"] = members if floor else joints
    if not pressures or not in_plane(picker, note, joints, np.array(pressures)):
        return
    case.forces += forces
    typed = as_typed(picker, note, PRESSURES)
    case.typed.append(replace(typed, texts={"LAYER": note.layer, **typed.texts}, joints=tuple(joints.tolist())))
    values = ", ".join(f"{key} = {note.values[key]}" for key in (*PRESSURES, *RANGES) if key in note.values)
    area = "projected" if note.values.get("PROJECTED") == "YES" else "true"
    shown = f"line loads on {note.values['ONTO']}" if floor else "joint loads"
    case.remarks.append(
        (f"Pressure {values} on the {area} area of {counted(len(faces), 'face')}, shown as {shown}.", joints)
    )
    if "PN" in note.values and len(pressures) == len(faces):
        check_faces(picker, note, [corners for _, corners, _ in faces])
    if floor:
        _check_overhangs(picker, note, floor)
        _check_near_misses(picker, note, np.setdiff1d(floor.members, members), [corners for _, corners, _ in faces])
    elif bypassed and "ONTO" not in note.values:
        text = "it goes straight to the joints, so the bending members in its faces are not bent by it."
        picker.notes.warn(note, "assumed", f"{text} To load them, add ONTO= with their layers.")


def _floor(picker: Picker, note: Note, members: Array, faces: list[Array]) -> Floor:
    network = picker.network
    if note.ranges and faces:  # there may be a note for every bay, so only the members by its faces are kept
        corners = np.vstack(faces)
        near = picker.filter.member_boxes.around(corners, 2 * network.tolerance + 0.1 * np.ptp(corners, axis=0).max())
        members = near[among(near, members)]
    return Floor(members, network.end_points[members], network.tolerance)


def _pressure(picker: Picker, note: Note, corners: Array) -> Array:
    network, pressure = picker.network, np.array(picker.measure.vector(note, PRESSURES))
    if note.values.get("PROJECTED") == "YES":
        return pressure[:3] * np.abs(flat_face(corners, network.tolerance).axes[2])
    if "PN" not in note.values:
        return pressure[:3]
    group = network.group[network.tree.query(corners.mean(axis=0))[1]]
    joints, up = picker.boxes[group], picker.orientations[group].up
    try:
        return pressure[:3] + pressure[3] * face_inwards(corners, joints, up, network.tolerance)
    except NoOutside:
        raise FaceError(
            0, "is vertical and in the middle of the structure, so it has no outside; give PX, PY or PZ"
        ) from None


def _check_overhangs(picker: Picker, note: Note, floor: Floor) -> None:
    if not floor.overhangs:
        return
    worst, units = max(floor.overhangs, key=lambda overhang: overhang.moment), picker.units
    unit = f" {units.force}·{units.length}" if units.force and units.length else ""
    more = f" So it is with {counted(len(floor.overhangs) - 1, 'more face')}." if len(floor.overhangs) > 1 else ""
    text = (
        f"the face overhangs its ONTO members by {units.of_length(worst.length)} at {place_text(worst.tip)}. They take "
        f"that load as if it stood on them, so an overturning moment of {significant(worst.moment, 3)}{unit} is left "
        f"out.{more} Draw the members that carry the overhang, or end the face at the members and load them with its "
        "force and moment."
    )
    picker.notes.warn(note, "bad-face", text)


def _check_near_misses(picker: Picker, note: Note, unloaded: Array, faces: list[Array]) -> None:
    """A slab drawn to the face of a beam misses its centre line, and the other beams would take its share."""
    network = picker.network
    ends = network.end_points[unloaded]
    points = np.stack([0.8 * ends[:, 0] + 0.2 * ends[:, 1], 0.2 * ends[:, 0] + 0.8 * ends[:, 1]], axis=1)
    boxes, reach = BoxIndex(points), BESIDE_WITHIN * network.typical
    for corners in faces if len(unloaded) and not note.ranges else ():
        face = flat_face(corners, network.tolerance)
        beside = boxes.around(corners, 2 * reach + face.warp)
        places = (points[beside].reshape(-1, 3) - face.centre) @ face.axes.T
        near = (np.abs(places[:, 2]) <= reach) & inside_outline(places[:, :2], face.outline, reach)
        if (missed := near.reshape(-1, 2).all(axis=1)).any():
            middle = ends[beside[missed.argmax()]].mean(axis=0)
            text = (
                f"the member at {place_text(middle)} is just outside the face, and takes "
                "none of it. Draw the face to the members' centre lines."
            )
            picker.notes.warn(note, "off-target", text)
            return


def _shares(picker: Picker, face: DrawnEntity, corners: Array, part: Array) -> FaceShares:
    network, middle = picker.network, np.mean(face.points, axis=0)
    shares = face_shares(network.tree, corners, network.tolerance, loaded=part)
    if shares.miss > network.tolerance:
        text = (
            f"The joints in the face at {place_text(middle)} lie in a line, so its load acts "
            f"{picker.units.of_length(shares.miss)} from its centroid."
        )
        picker.notes.log.warn("bad-face", text, middle, [face.handle], local=True)
    elif (against := -shares.areas.clip(max=0.0).sum()) > MOST_AGAINST * shares.areas.sum():
        text = (
            f"The face at {place_text(middle)} reaches far beyond its joints. To keep its resultant in place, some of "
            f"them take {against / shares.areas.sum():.0%} of its load the opposite way. Draw the members that carry "
            "it, or end the face at its joints."
        )
        picker.notes.log.warn("bad-face", text, middle, [face.handle], local=True)
    return shares


def _contains_a_beam(picker: Picker, joints: Array) -> bool:
    inside = set(joints.tolist())
    return any(other in inside for joint in inside for other in picker.beam_neighbours.get(joint, ()))
