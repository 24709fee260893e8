"""The sections of one structure's members: whether they say enough, and as a model's arrays."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from analysis import Kind
from analysis.arrays import Array, dot, unit
from analysis.model.axes import section_axes

from ..geometry.planes import Orientation
from ..loads.gathered import Gathered
from ..picker import Picker
from .section import PROPERTIES, Section


def are_sized(picker: Picker, sections: list[Section], cases: Iterable[Gathered]) -> bool:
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


def check_sections(picker: Picker, sections: list[Section], cases: list[Gathered], members: Array, sized: bool) -> bool:
    network, lines, notes = picker.network, picker.lines, picker.notes
    weighed, complete = any(case.self_weight for case in cases), True
    in_space = picker.orientations[network.group[network.members[members[0], 0]]].normal is None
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
        if missing and "SECTION" not in notes.spoiled:
            why = " Its members are bending members; TYPE=BAR makes them bars." if "I" in missing else ""
            keys = " ".join(f"{key}=…" for key in missing)
            text = f"Layer {layer} has no {' or '.join(missing)}. Add SECTION LAYER={layer} {keys}.{why}"
            notes.log.error("no-section", text, network.joints[network.members[member]].mean(axis=0), local=True)
    return complete


def section_fields(of_members: list[Section], runs: Array, facing: Orientation, sized: bool) -> dict[str, Any]:
    """`runs` go from each member's first joint to its second."""
    number = {section: k for k, section in enumerate(dict.fromkeys(of_members))}
    which = np.array([number[section] for section in of_members])
    fields: dict[str, Any] = {
        field: np.array([section.given.get(key, 0.0) for section in number])[which] for key, field in PROPERTIES.items()
    }
    kinds = np.array([section.kind for section in number])[which]
    turned = np.array([section.depth_in_plane for section in number])[which] & (kinds == Kind.BEAM)
    if facing.normal is not None and turned.any():
        axes = section_axes(unit(runs[turned]), facing.up, np.zeros(turned.sum()))
        angle = np.degrees(np.arctan2(-dot(axes[:, 1], facing.normal), dot(axes[:, 2], facing.normal)))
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
