"""SECTION notes: which one gives each key of each member, and whether they say enough.

A pick wins over a layer, and a layer over the default.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from analysis import Kind
from analysis.arrays import Array, dot, unit
from analysis.model.axes import section_axes

from ..notes.kinds import FOR_DESIGN, PICKS, PROPERTIES, SIZES
from ..notes.measure import governing_note
from ..notes.note import Note
from ..notes.values import candidates
from ..notes.vocabulary import BEAM_WORDS
from .loads.case_loads import CaseLoads
from .network import Orientation
from .picker import Picker
from .section_priority import names_exactly, priority
from .section_properties import MemberSection, section_from
from .source import Source, checked_layers


class SectionNotes:
    def __init__(self, source: Source) -> None:
        self._source, notes = source, source.notes.of("SECTION")
        self.picking = [note for note in notes if note.has(PICKS)]
        self._defaults = [note for note in notes if not note.has(("LAYER", *PICKS))]
        self._of_layer: dict[str, list[Note]] = {}
        for note in (note for note in notes if "LAYER" in note.values and not note.has(PICKS)):
            for layer in checked_layers(source.notes, note, source.survey.layers):
                self._of_layer.setdefault(layer, []).append(note)
        for note in notes:
            for key in ("IY", "IZ") if "I" in note.values else ():
                note.values.setdefault(key, note.values["I"])
                note.numbers.setdefault(key, note.numbers["I"])

    def by_layer(self, layers: set[str]) -> dict[str, MemberSection]:
        return {layer: self.section(layer) for layer in sorted(layers & set(self._source.content.line_layers))}

    def section(self, layer: str, picked_by: Sequence[Note] = ()) -> MemberSection:
        """Among a layer's own notes, the later source wins; then a name over a glob."""
        notes = self._source.notes
        own = self._of_layer.get(layer, [])
        exact = {note for note in own if names_exactly(note, layer)}
        governing = {}
        for key in (*PROPERTIES, *SIZES, "GRADE", "NAME", "TYPE", *FOR_DESIGN):
            by_name = {note.rank for note in exact if key in note.values}
            competing = [note for note in own if note in exact or note.rank not in by_name]
            if (
                found := governing_note(notes, picked_by, key)
                or governing_note(notes, competing, key)
                or governing_note(notes, self._defaults, key)
            ):
                governing[key] = found
        if "CHOOSE" in governing:
            self._name_or_choice(layer, governing)
        kind = Kind.BEAM if notes.vocabulary.meanings(layer) & BEAM_WORDS else Kind.BAR
        if "TYPE" in governing:
            kind = Kind[governing["TYPE"].values["TYPE"]]
        return section_from(self._source, layer, kind, governing, [*picked_by, *own, *self._defaults])

    def _name_or_choice(self, layer: str, governing: dict[str, Note]) -> None:
        """The more specific note wins. A choice starts from its heaviest section, as if that were its NAME."""
        choosing, notes = governing["CHOOSE"], self._source.notes
        rank = priority(choosing, layer)
        if any(priority(governing[key], layer) > rank for key in ("NAME", "A", *SIZES) if key in governing):
            del governing["CHOOSE"]
            return
        if (named := governing.get("NAME")) and priority(named, layer) == rank and choosing not in notes.in_error:
            text = f"CHOOSE sets the section of layer {layer}, but NAME={named.values['NAME']} is given for it too"
            notes.error(choosing, f"{text}{'' if named is choosing else f', in {named}'}. Keep one.")
        name = candidates(choosing.values["CHOOSE"]).heaviest.name
        governing["NAME"] = replace(choosing, values={**choosing.values, "NAME": name})


def apply_picked_sections(
    picker: Picker, notes: SectionNotes, by_layer: dict[str, MemberSection]
) -> list[MemberSection]:
    """The section of each line. A picked member becomes a line of its own, since a line has one section."""
    lines, network = picker.lines, picker.network
    sections = [by_layer[layer] for layer in lines.layers]
    picked_by: dict[int, list[Note]] = defaultdict(list)
    for note in notes.picking:
        for member in picker.whole_members(note).tolist():
            picked_by[member].append(note)
    made: dict[tuple[str, tuple[Note, ...]], MemberSection] = {}
    for member, picking in picked_by.items():
        if (key := (lines.layers[network.line[member]], tuple(picking))) not in made:
            made[key] = notes.section(*key)
        sections.append(made[key])
    if picked_by:
        line = network.line.copy()
        line[list(picked_by)] = len(lines.ends) + np.arange(len(picked_by))
        more = lines.only(np.concatenate([np.arange(len(lines.ends)), network.line[list(picked_by)]]))
        picker.lines = replace(more, bending=np.array([section.kind == Kind.BEAM for section in sections]))
        picker.network = replace(network, line=line)
    alike: dict[object, int] = {}
    labels = {s: alike.setdefault((s.name, s.kind, *s.given.items()), len(alike)) for s in dict.fromkeys(sections)}
    picker.section_labels = np.array([labels[section] for section in sections])
    return sections


def are_sized(picker: Picker, sections: list[MemberSection], cases: Iterable[CaseLoads]) -> bool:
    """If not, all members have equal EA. Names from the catalogue count only if they leave no member out."""
    used = {sections[line]: picker.lines.layers[line] for line in np.unique(picker.network.line).tolist()}
    if any({"A", "E"} & section.given.keys() and not section.by_name_alone for section in used):
        return True
    bare = sorted({layer for section, layer in used.items() if not section.by_name_alone})
    if not bare or not any(section.by_name_alone for section in used):
        return not bare
    if any(case.self_weight for case in cases) or any(section.kind == Kind.BEAM for section in used):
        return True  # these cannot do without sections, and an error names the layer
    text = f"No section is given for {', '.join(bare)}, so all members keep equal EA, and no deflection is reported."
    picker.notes.log.warn("no-section", f"{text} Add SECTION LAYER={bare[0]} NAME=….")
    return False


def check_sections(
    picker: Picker, sections: list[MemberSection], cases: list[CaseLoads], members: Array, sized: bool
) -> bool:
    network, lines, notes = picker.network, picker.lines, picker.notes
    weighed, complete = any(case.self_weight for case in cases), True
    in_space = picker.orientations[network.member_group[members[0]]].normal is None
    heated = {sections[line] for case in cases for line in network.line[members[case.temperature[members] != 0]]}
    first = {sections[network.line[member]]: member for member in members[::-1].tolist()}
    for section, member in sorted(first.items(), key=lambda pair: lines.layers[network.line[pair[1]]]):
        beam, layer = section.kind == Kind.BEAM, lines.layers[network.line[member]]
        missing = [key for key in ("A", "E") if key not in section.given and (sized or beam or weighed)]
        if beam and not (section.given.get("IY") or section.given.get("IZ")):
            missing.append("I")
        if beam and in_space and not section.given.get("J"):
            missing.append("J")
        if section in heated and not section.given.get("ALPHA"):
            missing.append("ALPHA")
        if weighed and "DENSITY" not in section.given:
            missing.append("DENSITY")
        complete = complete and not missing
        if missing and "SECTION" not in notes.kinds_in_error:
            why = " Its members are bending members; TYPE=BAR makes them bars." if "I" in missing else ""
            keys = " ".join(f"{key}=…" for key in missing)
            text = f"Layer {layer} has no {' or '.join(missing)}. Add SECTION LAYER={layer} {keys}.{why}"
            notes.log.error("no-section", text, network.end_points[member].mean(axis=0), local=True)
    return complete


def section_fields(
    of_members: list[MemberSection], runs: Array, orientation: Orientation, sized: bool
) -> dict[str, Any]:
    """`runs` go from each member's first joint to its second."""
    number = {section: k for k, section in enumerate(dict.fromkeys(of_members))}
    which = np.array([number[section] for section in of_members])
    fields: dict[str, Any] = {
        field: np.array([section.given.get(key, 0.0) for section in number])[which] for key, field in PROPERTIES.items()
    }
    kinds = np.array([section.kind for section in number])[which]
    turned = np.array([section.depth_in_plane for section in number])[which] & (kinds == Kind.BEAM)
    if orientation.normal is not None and turned.any():
        axes = section_axes(unit(runs[turned]), orientation.up, np.zeros(turned.sum()))
        angle = np.degrees(np.arctan2(-dot(axes[:, 1], orientation.normal), dot(axes[:, 2], orientation.normal)))
        fields["roll"][turned] += np.round(angle, 9) % 180
    if not sized:
        fields |= {"area": 1.0, "modulus": 1.0}
    grades = tuple(section.grade for section in of_members)
    names = tuple(section.name for section in of_members)
    return fields | {
        "kinds": kinds,
        "section_names": names,
        "grades": grades if any(grades) else (),
        "has_sections": sized,
    }
