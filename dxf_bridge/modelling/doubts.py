"""What is read as drawn, but is so often a slip that it gets a warning."""

from collections import defaultdict
from operator import itemgetter

import numpy as np

from analysis import Kind
from analysis.arrays import groups, unit
from analysis.model.axes import section_axes
from analysis.model.topology import in_line

from ..messages import place_text
from .furniture import report_outlines
from .picker import Picker
from .sections.leaning import report_leaning
from .sections.section import Section
from .supports import Supports


def report_doubts(picker: Picker, sections: list[Section], supports: Supports) -> None:
    report_outlines(picker.lines, picker.network, picker.notes.log)
    _knee_braces(picker)
    if picker.lines.bending.any():
        _unjoined_crossings(picker)
        _hinges_that_cut(picker, supports)
        _weak_axes(picker, sections)
        report_leaning(picker, sections)


def _knee_braces(picker: Picker) -> None:
    """PART goes by what lies below, so it takes a knee brace for the chord, and the chord over it for a web."""
    network = picker.network
    for note in dict.fromkeys(note for note, _ in picker.picked):
        if note.values.get("PART") not in ("BOTTOM", "WEB") or note in picker.notes.faulty:
            continue
        pairs = picker.narrowing.knees
        if len(pairs) and not note.is_placed:
            reached = picker.narrowing.members_in_ranges(note, picker.before_narrowing(note))
            pairs = pairs[np.isin(pairs, reached).any(axis=1)]
            for knee, panel in network.joints[network.members[pairs[:1]]]:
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
    ways = unit(np.diff(network.joints[network.members[pairs]], axis=2)[:, :, 0])
    for pair, place, (one, other) in zip(network.line[pairs], places, ways, strict=True):
        bending, same_layer = lines.bending[pair], lines.layers[pair[0]] == lines.layers[pair[1]]
        along_axes = np.abs([one, other]).max(axis=1) > 0.999
        if (bending.all() and (along_axes.any() or not same_layer)) or (bending.any() and along_axes.all()):
            text = (
                f"A {lines.name(pair[0])} crosses a {lines.name(pair[1])} at {place_text(place)}, and they are not "
                "joined. If they should be, put a POINT or a JOINT note there."
            )
            picker.notes.log.warn("not-joined", text, place, [lines.handles[line] for line in pair], local=True)


def _hinges_that_cut(picker: Picker, supports: Supports) -> None:
    network = picker.network
    beams = network.members[picker.lines.bending[network.line]]
    if not supports.hinged.any():
        return
    through = beams.ravel()[in_line(network.joints, beams, np.zeros(len(beams), int), network.tolerance)[:, 0]]
    meeting = np.bincount(beams.ravel(), minlength=len(network.joints))
    for joint in np.unique(through[supports.hinged[through] & (meeting[through] > 2)]):
        text = (
            f"The hinge at {place_text(network.joints[joint])} also cuts the member that runs through it. "
            "To pin only one member's end, use RELEASE on that member."
        )
        picker.notes.log.warn("assumed", text, network.joints[joint], local=True)


def _weak_axes(picker: Picker, sections: list[Section]) -> None:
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
        for group in groups(network.group[network.members[members, 0]]):
            ends = network.joints[network.members[members[group]]]
            facing = picker.orientations[network.group[network.members[members[group[0]], 0]]]
            axes = section_axes(unit(ends[:, 1] - ends[:, 0]), facing.up, np.zeros(len(ends)))
            if facing.normal is None:
                by_iz, matters = np.ones(len(ends), bool), np.abs(axes[:, 0] @ facing.up) < 0.999
            else:
                by_iz, matters = np.abs(axes[:, 2] @ facing.normal) > 0.7, np.ones(len(ends), bool)
            on_its_side = matters & (by_iz == (section.given["IZ"] == weak))
            if on_its_side.any():
                key = "IZ" if by_iz[on_its_side.argmax()] else "IY"
                text = (
                    f"Layer {layer} bends about its weak axis: here {key} resists, and it is the smaller. "
                    "Swap IY and IZ, or add ROLL=0 if the section does lie on its side."
                )
                picker.notes.log.warn("weak-axis", text, ends[on_its_side.argmax()].mean(axis=0), local=True)
