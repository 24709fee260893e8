"""Drafting warnings: what is read as drawn, but is so often a mistake that it is pointed out."""

from collections import defaultdict
from operator import itemgetter

import numpy as np

from analysis import Kind
from analysis.arrays import groups, norm, unit
from analysis.findings import counted
from analysis.model.axes import section_axes
from analysis.model.topology import continuations

from ..messages import place_text
from .outlines import report_outlines
from .picker import Picker
from .section_properties import MemberSection
from .supports import JointSupports

NEARLY_PLUMB = 1 / 40  # a greater inclination shows in the drawing, so it is meant
TURNED = 5.0  # degrees


def report_drafting_warnings(picker: Picker, sections: list[MemberSection], supports: JointSupports) -> None:
    report_outlines(picker, supports.supported)
    _knee_braces(picker)
    if picker.lines.bending.any():
        _unjoined_crossings(picker)
        _hinges_that_cut(picker, supports)
        _weak_axes(picker, sections)
        _out_of_plumb_columns(picker, sections)


def _knee_braces(picker: Picker) -> None:
    """PART goes by what lies below, so it takes a knee brace for the chord, and the chord over it for a web."""
    network = picker.network
    for note in dict.fromkeys(note for note, _ in picker.picked):
        if note.values.get("PART") not in ("BOTTOM", "WEB") or note in picker.notes.in_error:
            continue
        pairs = picker.filter.knees
        if len(pairs) and not note.is_placed:
            reached = picker.filter.members_in_ranges(note, picker.unfiltered_members(note))
            pairs = pairs[np.isin(pairs, reached).any(axis=1)]
            for knee, panel in network.end_points[pairs[:1]]:
                text = (
                    f"the member at {place_text(knee.mean(axis=0))} looks like a knee brace, but has nothing below it, "
                    f"so it counts as BOTTOM, and the chord over it at {place_text(panel.mean(axis=0))} as WEB. "
                    "Pick by LAYER=, MEMBER= or the chord's level instead of PART."
                )
                picker.notes.warn(note, "assumed", text)


def _unjoined_crossings(picker: Picker) -> None:
    """A beam through a column looks joined. Crossed braces do not, and are left alone."""
    network, lines = picker.network, picker.lines
    pairs, places = network.index.crossings(network.tolerance)
    directions = unit(np.diff(network.end_points[pairs], axis=2)[:, :, 0])
    for pair, place, (one, other) in zip(network.line[pairs], places, directions, strict=True):
        bending, same_layer = lines.bending[pair], lines.layers[pair[0]] == lines.layers[pair[1]]
        along_axes = np.abs([one, other]).max(axis=1) > 0.999
        if (bending.all() and (along_axes.any() or not same_layer)) or (bending.any() and along_axes.all()):
            text = (
                f"A {lines.name(pair[0])} crosses a {lines.name(pair[1])} at {place_text(place)}, and they are not "
                "joined. If they should be, put a POINT or a JOINT note there."
            )
            picker.notes.log.warn("not-joined", text, place, [lines.handles[line] for line in pair], local=True)


def _hinges_that_cut(picker: Picker, supports: JointSupports) -> None:
    network = picker.network
    beams = network.members[picker.bending]
    if not supports.hinged.any():
        return
    through = beams.ravel()[continuations(network.joints, beams, tolerance=network.tolerance)[:, 0]]
    meeting = np.bincount(beams.ravel(), minlength=len(network.joints))
    for joint in np.unique(through[supports.hinged[through] & (meeting[through] > 2)]):
        text = (
            f"The hinge at {place_text(network.joints[joint])} also cuts the member that runs through it. "
            "To pin only one member's end, use RELEASE on that member."
        )
        picker.notes.log.warn("assumed", text, network.joints[joint], local=True)


def _weak_axes(picker: Picker, sections: list[MemberSection]) -> None:
    """Eurocode tables call the strong axis y; here it is z. A ROLL, even of 0, shows that it is meant."""
    network, members_of = picker.network, defaultdict(list)
    for member, line in enumerate(network.line.tolist()):
        members_of[sections[line]].append(member)
    for section, layer in sorted(dict(zip(sections, picker.lines.layers, strict=True)).items(), key=itemgetter(1)):
        weak, strong = sorted((section.given.get("IY", 0.0), section.given.get("IZ", 0.0)))
        if (
            section.kind != Kind.BEAM
            or "ROLL" in section.given
            or section.depth_in_plane
            or not 0 < 1.05 * weak < strong
        ):
            continue
        members = np.array(members_of[section], dtype=int)
        for group in groups(network.member_group[members]):
            ends = network.end_points[members[group]]
            orientation = picker.orientations[network.member_group[members[group[0]]]]
            axes = section_axes(unit(ends[:, 1] - ends[:, 0]), orientation.up, np.zeros(len(ends)))
            if orientation.normal is None:
                by_iz, matters = np.ones(len(ends), bool), np.abs(axes[:, 0] @ orientation.up) < 0.999
            else:
                by_iz, matters = np.abs(axes[:, 2] @ orientation.normal) > 0.7, np.ones(len(ends), bool)
            on_its_side = matters & (by_iz == (section.given["IZ"] == weak))
            if on_its_side.any():
                key = "IZ" if by_iz[on_its_side.argmax()] else "IY"
                text = (
                    f"Layer {layer} bends about its weak axis: here {key} resists, and it is the smaller. "
                    "Swap IY and IZ, or add ROLL=0 if the section does lie on its side."
                )
                picker.notes.log.warn("weak-axis", text, ends[on_its_side.argmax()].mean(axis=0), local=True)


def _out_of_plumb_columns(picker: Picker, sections: list[MemberSection]) -> None:
    network = picker.network
    ends, group = network.end_points, network.member_group
    directions, ups = (
        unit(ends[:, 1] - ends[:, 0]),
        np.array([orientation.up for orientation in picker.orientations])[group],
    )
    inclination = norm(np.cross(directions, ups))
    turned: dict[int, list[tuple[int, float]]] = {}
    for member in np.flatnonzero((inclination > 1e-6) & (inclination < NEARLY_PLUMB)).tolist():
        if _orientation_matters(sections[network.line[member]], picker.orientations[group[member]].normal is not None):
            drawn, plumb = section_axes(np.array([directions[member], ups[member]]), ups[member], np.zeros(2))[:, 1]
            if (angle := float(np.degrees(np.arccos(min(abs(float(drawn @ plumb)), 1.0))))) > TURNED:
                turned.setdefault(group[member], []).append((member, angle))
    for found in turned.values():
        member, angle = max(found, key=lambda pair: pair[1])
        middle, off = ends[member].mean(axis=0), picker.units.of_length(inclination[member] * network.lengths[member])
        more = f" So it is with {counted(len(found) - 1, 'more member')}." if len(found) > 1 else ""
        text = (
            f"The member at {place_text(middle)} is {off} out of plumb, so its local y follows the lean, and its "
            f"section lies at {angle:.0f}° to that of a plumb one.{more} Draw it plumb, or say how it lies with "
            "SECTION MEMBER=… ROLL=…."
        )
        picker.notes.log.warn("out-of-plumb", text, middle, [picker.lines.handles[network.line[member]]], local=True)


def _orientation_matters(section: MemberSection, in_a_plane: bool) -> bool:
    """Whether a turn matters and was not allowed for. A ROLL for a whole layer is as likely meant for plumb ones."""
    weak, strong = sorted((section.given.get("IY", 0.0), section.given.get("IZ", 0.0)))
    stated = "ROLL" in section.notes and "MEMBER" in section.notes["ROLL"].values
    return (
        section.kind == Kind.BEAM
        and 1.05 * weak < strong
        and not stated
        and not (in_a_plane and section.depth_in_plane)
    )
