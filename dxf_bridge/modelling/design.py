"""DESIGN and BRACED notes, and the keys of a SECTION that only a design uses.

A note that is misread or left out is an error, lest it lead to a pass.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis import Brace, Choice, Design, Detail
from analysis.arrays import Array
from analysis.design.codes import CODES
from analysis.loading.picks import Range, points_within

from ..drawing.annotations import well_formed
from ..messages import quoted
from ..notes.kinds import BUCKLING_LENGTHS, DETAIL_FIELDS, DETAILS, FOR_DESIGN, GAMMAS, PICKS
from ..notes.measure import governing_note
from ..notes.note import Note
from ..notes.values import CODE_NAMES, candidates
from ..notes.vocabulary import matching
from .network import Numbering, among
from .picker import BESIDE_WITHIN, OnMember, Picker, between_joints
from .section_properties import MemberSection
from .source import Source

ChoiceMembers = dict[tuple[Note, str], list[int]]  # the network's members, by their note and layer


@dataclass(frozen=True, eq=False)
class DrawingDesign:
    """Over the whole drawing."""

    settings: Design
    sections: list[MemberSection]  # of each member
    braces: list[Brace]
    chosen: ChoiceMembers

    def of_structure(self, picker: Picker, braces: list[Brace], members: Array, lengths: Array) -> Design:
        """`braces` are its own. Bringing joints into their plane can shorten a member by a hair."""
        braces = [replace(b, at=tuple(np.minimum(b.at, lengths[list(b.members)]))) if b.at else b for b in braces]
        alike = defaultdict(list)
        for own, member in enumerate(members.tolist()):
            alike[self.sections[member]].append(own)
        details = [_detail(picker.source, section, own) for section, own in alike.items()]
        return replace(
            self.settings,
            details=tuple(detail for detail in details if detail != Detail(detail.members)),
            braces=tuple(braces),
            choices=tuple(choices_on(picker, self.chosen, self.sections, members)),
        )


def read_design(picker: Picker, of_lines: list[MemberSection]) -> DrawingDesign | None:
    source, sections = picker.source, [of_lines[line] for line in picker.network.line.tolist()]
    if not (settings := _settings(source)):
        return None
    _refuse_unread(source, settings)
    _refuse_unmatched(picker)
    for section in dict.fromkeys(sections):
        for key in (key for key in BUCKLING_LENGTHS if key in section.notes):
            _check_length(source, section.notes[key], key, section)
    braces = []
    for note in source.notes.of("BRACED"):
        braces += (found := read_braces(picker, note))
        for section in dict.fromkeys(sections[m] for brace in found if brace.spacing for m in brace.members):
            _check_length(source, note, "SPACING", section)
    return DrawingDesign(settings, sections, braces, chosen_members(picker, sections))


def _settings(source: Source) -> Design | None:
    notes, (length, force) = source.notes, (source.measure.units.length, source.measure.units.force)
    asking = notes.of("DESIGN")
    gammas = {key: note for key in GAMMAS if (note := governing_note(notes, asking, key))}
    if not (named := governing_note(notes, asking, "CODE")):
        if asking and "DESIGN" not in notes.kinds_in_error:
            notes.error(asking[0], f"DESIGN needs CODE={CODE_NAMES}.")
        return None
    code = named.values["CODE"]
    taken = {key: note for key, note in gammas.items() if key.lower() in CODES[code].partial_factors}
    for key, note in gammas.items():
        if key not in taken and note.rank >= named.rank:  # an office's factors give way to a drawing's own code
            notes.error(note, f"{key} is a partial factor of EN 1993. {code} has factors of its own.")
    if not (length and force):
        notes.units_error(named, 'DESIGN needs to know the units. Add a note such as "UNITS LENGTH=m FORCE=kN".')
        return None
    factors: dict[str, Any] = {key.lower(): source.measure.value(note, key) for key, note in taken.items()}
    return Design(code, length, force, **factors)


def _detail(source: Source, section: MemberSection, members: list[int]) -> Detail:
    given = {key: note.values[key] for key, note in section.notes.items() if key in DETAILS}
    amounts: dict[str, Any] = {
        DETAIL_FIELDS[key]: source.measure.value(section.notes[key], key) for key in DETAIL_FIELDS if key in given
    }
    connectors = int(given["CONNECTORS"]) if "CONNECTORS" in given else None
    at_centre = given.get("LOADED") == "CENTRE"
    return Detail(tuple(members), **amounts, connectors=connectors, loaded_at_centre=at_centre)


def _refuse_unread(source: Source, settings: Design) -> None:
    notes = source.notes
    for note, text in notes.unread_for_design:
        notes.error(note, f"{text} The design could rest on it, so correct it or remove it.")
    for note in well_formed(source.content, notes.vocabulary, on_note_layers=False):
        repeats = note.values == {"CODE": settings.code}  # as a title block may
        if (note.kind in ("DESIGN", "BRACED") and not repeats) or note.has(FOR_DESIGN):
            text = f"the design could rest on it, but {note.layer} is not a note layer. Move it to one, or remove it."
            notes.error(note, text)


def _refuse_unmatched(picker: Picker) -> None:
    """Other keys of a SECTION may go unused, as they do in an office's file."""
    layers = {picker.lines.layers[line] for line in np.unique(picker.network.line).tolist()}
    for note in picker.notes.of("SECTION"):
        keys = [key for key in DETAILS if key in note.values]
        if not keys or note in picker.notes.in_error:
            continue
        missed = [name for name, found in matching(note.values.get("LAYER", ""), layers).items() if not found]
        if missed:
            text = f"LAYER={missed[0]} holds no member, so {keys[0]} would go unused."
            picker.notes.error(note, text, "no-layer")
        elif note.has(PICKS) and not len(picker.picked[note, "member"]):
            picker.notes.error(note, f"it picks no member, so {keys[0]} would go unused.", "no-target")


def _check_length(source: Source, note: Note, key: str, section: MemberSection) -> None:
    """So short a length is one in the wrong unit. A section that is still to be chosen has no depth yet."""
    length, in_words = source.measure.value(note, key), source.measure.units.of_length
    if length < section.depth * (1 - 1e-9) and "CHOOSE" not in section.notes and note not in source.notes.in_error:
        text = f"{key}={note.values[key]} is {in_words(length)}, less than the depth of {section.name}"
        source.notes.error(note, f"{text}, {in_words(section.depth)}. Check its unit.")


def read_braces(picker: Picker, note: Note) -> list[Brace]:
    """By the network's numbers."""
    both = note.values.get("FLANGE") == "BOTH"
    if "SPACING" in note.values:
        members = tuple(picker.whole_members(note).tolist())
        return [Brace(members, picker.measure.value(note, "SPACING"), both_flanges=both)] if members else []
    members, places = ((), _at_its_place(picker, note)) if note.is_placed else _picked(picker, note)
    joints = tuple(place for place in places if isinstance(place, int))
    between = [place for place in places if isinstance(place, OnMember)]
    picker.require_some(note, "joint", len(members) + len(places))
    picker.picked[note, "joint"] = np.union1d(picker.network.members[list(members)], joints).astype(int)
    picker.picked[note, "member"] = np.array([place.member for place in between], int)
    braces = [Brace(members, both_flanges=both)] if members else []
    if joints:
        braces.append(Brace(joints=joints, both_flanges=both))
    if between:
        at = tuple(place.along * picker.network.lengths[place.member] for place in between)
        braces.append(Brace(tuple(place.member for place in between), at=at, both_flanges=both))
    return braces


def _at_its_place(picker: Picker, note: Note) -> list[int | OnMember]:
    """Text means a joint, unless it is plainly on or beside a member between its joints."""
    network = picker.network
    if note.at is None or note.is_on_target:
        return picker.joints(note)
    point, to_joint = network.seen(note.at), picker.gap_to_joint(np.array(note.at))
    members, alongs, gaps = network.index.around(point, 2 * network.tolerance)
    if not between_joints(network, point) and to_joint <= max(BESIDE_WITHIN * network.typical, 2 * gaps[0]):
        return picker.joints(note)
    return [OnMember(member, float(alongs[members == member][0])) for member in picker.members(note).tolist()]


def _picked(picker: Picker, note: Note) -> tuple[tuple[int, ...], list[int | OnMember]]:
    """The members that are braced at each of their joints, and any further places."""
    network, places = picker.network, picker.joints(note)
    if "JOINT" in note.values or not places:
        return (), places
    drawn = picker.filter.members_near(note)
    drawn = drawn[picker.filter.named_members(note)[drawn]]
    if "LAYER" in note.values:
        drawn = drawn[among(drawn, picker.on_layers(note)[0])]
    ranges = picker.measure.ranges(note)
    whole = drawn[points_within(network.end_points[drawn], ranges, network.tolerance).all(axis=1)]
    covered = set(network.members[whole].ravel().tolist())
    if not any(low == high for low, high in ranges.values()):
        # A range that happens to hold a splice does not brace it. One value says that a brace is there.
        covered |= {joint for joint in network.members[drawn].ravel().tolist() if network.degree[joint] == 2}
    return tuple(whole.tolist()), [place for place in places if place not in covered]


def braces_of_each(braces: list[Brace], joints: Numbering, members: Numbering) -> list[list[Brace]]:
    """For each structure, by its own numbers. A brace from a note has joints or members, never both."""
    found: list[list[Brace]] = [[] for _ in joints.parts]
    for brace in braces:
        for structure, own, _ in joints.split(np.unique(brace.joints)):
            found[structure].append(replace(brace, joints=tuple(own)))
        for structure, own, which in members.split(brace.members):
            at = tuple(brace.at[k] for k in which) if brace.at else ()
            found[structure].append(replace(brace, members=tuple(own), at=at))
    return found


def chosen_members(picker: Picker, sections: list[MemberSection]) -> ChoiceMembers:
    """`sections` are those of each member."""
    found: ChoiceMembers = defaultdict(list)
    inherited: dict[Note, set[str]] = defaultdict(set)
    for member, (section, line) in enumerate(zip(sections, picker.network.line.tolist(), strict=True)):
        if note := section.notes.get("CHOOSE"):
            found[note, picker.lines.layers[line]].append(member)
    for section in dict.fromkeys(sections):
        for key, note in section.notes.items():
            if "CHOOSE" in note.values and note is not section.notes.get("CHOOSE") and key != "NAME":
                inherited[note].add(key)
    for note, keys in inherited.items():
        rest = note.rewritten({key: None for key in note.values if key not in (*keys, "LAYER", *PICKS)})
        text = f"{note} also serves members that it does not choose. With the chosen lines, keep {quoted(rest, 200)}."
        picker.notes.log.info("sizing", text, note.at, [note.handle])
    return dict(found)


def choices_on(
    picker: Picker, chosen: ChoiceMembers, sections: list[MemberSection], members: Array
) -> Iterator[Choice]:
    """Those of one structure, by its own numbers. It has these of the network's members."""
    for (note, layer), everywhere in chosen.items():
        own = np.intersect1d(members, everywhere, return_indices=True)[1]
        if not len(own):
            continue
        alike = dict.fromkeys(sections[member] for member in members[own])
        keys = {"LAYER": layer} | {key: note.values[key] for key in PICKS if key in note.values}
        keys |= _apart(picker, members[own], np.setdiff1d(everywhere, members))
        given = {key for section in alike for key, giving in section.notes.items() if giving is note} - {"CHOOSE"}
        if len({section.grade for section in alike}) == 1:
            given.discard("GRADE")  # it will follow the name
        keys |= {key: value for key, value in note.values.items() if key in given}
        picks = " ".join(f'{key}="{value}"' if {*value} & {*"#=:"} else f"{key}={value}" for key, value in keys.items())
        yield Choice(tuple(own), candidates(note.values["CHOOSE"]).among, picks)


def _apart(picker: Picker, own: Array, others: Array) -> dict[str, str]:
    """Each structure makes its own choice, so ranges must tell its members from those of the others."""
    network = picker.network
    others = others[network.member_group[others] != network.member_group[own[0]]]
    points, theirs = network.joints[network.members[own].ravel()], network.end_points[others]
    ranges: dict[int, Range] = {}
    for axis in range(3):
        reach = {axis: Range(points[:, axis].min(), points[:, axis].max())}
        inside = points_within(theirs, reach, network.tolerance).all(axis=1)
        if not inside.all():
            ranges, theirs = ranges | reach, theirs[inside]
    return {"XYZ"[axis]: f"{low + 0.0:.10g}..{high + 0.0:.10g}" for axis, (low, high) in ranges.items()}
