"""What stops a design before it starts."""

import numpy as np

from ..arrays import Array
from ..findings import Finding
from ..model.model import Model
from ..model.settings import Design
from .codes import code_of
from .interface import DesignCode
from .member_sections import MemberSections, identify_sections
from .sizing.candidates import candidates, with_sections


def design_faults(model: Model) -> list[Finding]:
    design = model.design
    if design is None:
        return []
    try:
        lightest = [(choice.members, candidates(model, design, choice)[0]) for choice in design.choices]
    except ValueError as error:
        return [_fault(f"CHOOSE: {error}.")]
    code = code_of(design)
    sections = identify_sections(with_sections(model, design, lightest) if lightest else model, design, code)
    return [*_of_combinations(model, code), *_of_sections(model, sections), *_of_lengths(model, design, sections)]


def _fault(text: str, members: Array | None = None) -> Finding:
    return Finding("error", "design", text, members=() if members is None else tuple(members.tolist()))


def _of_combinations(model: Model, code: DesignCode) -> list[Finding]:
    fitting = code.combination_rules
    if model.code and code.combination_family not in model.code.split("-"):
        text = f"The combinations of {model.code} do not go with the strengths of {code.name}."
        return [_fault(f"{text} Change DESIGN CODE=, or use COMBO CODE={fitting}.")]
    if not model.of_state("ULS"):
        text = "DESIGN needs a ULS combination, so that no unfactored load is taken for a factored one."
        return [_fault(f"{text} Add COMBO CODE={fitting}, or COMBO NAME=ULS SUM=….")]
    return []


def _of_sections(model: Model, sections: MemberSections) -> list[Finding]:
    wrong: dict[str, list[int]] = {}
    for number, found in enumerate(sections.found):
        if found.fault:
            wrong.setdefault(found.fault, []).append(number)
    return [_about(model, np.flatnonzero(np.isin(sections.which, numbers)), text) for text, numbers in wrong.items()]


def _of_lengths(model: Model, design: Design, sections: MemberSections) -> list[Finding]:
    spacing, details = np.zeros(len(model.members)), sections.details
    for brace in sorted((brace for brace in design.braces if brace.spacing), key=lambda brace: -brace.spacing):
        spacing[list(brace.members)] = brace.spacing
    depths, faults = sections.sizes("depth") / design.metres, []
    for key, lengths in (
        ("LMAJOR", details.major),
        ("LMINOR", details.minor),
        ("LTB", details.ltb),
        ("SPACING", spacing),
    ):
        if len(short := np.flatnonzero((lengths > 0) & (lengths < depths))):
            text = f"{key} is {lengths[short[0]]:g} {design.length}, which is under the section's depth. Give its unit."
            faults.append(_about(model, short, text))
    return faults


def _about(model: Model, members: Array, text: str) -> Finding:
    layers = list(dict.fromkeys(model.layers[member] for member in members)) if model.layers else []
    where = f" (layer {', '.join(layers[:4])})" if layers else ""
    who = model.name_members(members)
    return _fault(f"{who[0].upper()}{who[1:]}{where}: {text}", members)
