"""What stops a design before it starts."""

import numpy as np

from ..arrays import Array
from ..findings import Finding
from ..model.model import Model
from ..model.settings import Design
from .resections import candidates, with_sections
from .steels import STRENGTHS, Steels, steels_of


def design_faults(model: Model) -> list[Finding]:
    design = model.design
    if design is None:
        return []
    try:
        lightest = [(choice.members, candidates(model, design, choice)[0]) for choice in design.choices]
    except ValueError as error:
        return [_fault(f"CHOOSE: {error}.")]
    steels = steels_of(with_sections(model, design, lightest) if lightest else model, design)
    return [*_of_combinations(model, design), *_of_strengths(model, steels), *_of_lengths(model, design, steels)]


def _fault(text: str, members: Array | None = None) -> Finding:
    return Finding("error", "design", text, members=() if members is None else tuple(members.tolist()))


def _of_combinations(model: Model, design: Design) -> list[Finding]:
    ending = {"EN1993": "EN1990", "AISC-LRFD": "-LRFD", "AISC-ASD": "-ASD"}[design.code]
    fitting = ending if design.code == "EN1993" else f"ASCE7-22{ending}"
    if model.code and not model.code.endswith(ending):
        text = f"The combinations of {model.code} do not go with the strengths of {design.code}."
        return [_fault(f"{text} Change DESIGN CODE=, or use COMBO CODE={fitting}.")]
    if not model.of_state("ULS"):
        text = "DESIGN needs a ULS combination, so that no unfactored load is taken for a factored one."
        return [_fault(f"{text} Add COMBO CODE={fitting}, or COMBO NAME=ULS SUM=….")]
    return []


def _of_strengths(model: Model, steels: Steels) -> list[Finding]:
    wrong: dict[str, list[int]] = {}
    for number, found in enumerate(steels.found):
        outside = [
            f"{key} is {value / 1e6:.4g} MPa"
            for key, value in (("FY", found.fy), ("FU", found.fu))
            if value and not STRENGTHS[0] * (1 - 1e-9) <= value <= STRENGTHS[1] * (1 + 1e-9)
        ]
        if outside:
            text = f"{' and '.join(outside)}, outside 150 to 1000 MPa. Give the unit, as in FY=355 MPa."
        elif not found.fy and found.grade:
            text = (
                f"the tables have no strength for {found.grade} in this shape and thickness. "
                "Give the whole grade, such as A500 C, or FY= and FU=."
            )
        elif not found.fy:
            text = "DESIGN needs a steel grade. Add one to the SECTION note, such as GRADE=S355, or give FY= and FU=."
        elif 0 < found.fu < found.fy:
            text = "FU is under FY."
        else:
            continue
        wrong.setdefault(text, []).append(number)
    return [_about(model, np.flatnonzero(np.isin(steels.which, numbers)), text) for text, numbers in wrong.items()]


def _of_lengths(model: Model, design: Design, steels: Steels) -> list[Finding]:
    spacing, details = np.zeros(len(model.members)), steels.details
    for brace in sorted((brace for brace in design.braces if brace.spacing), key=lambda brace: -brace.spacing):
        spacing[list(brace.members)] = brace.spacing
    depths, faults = steels.sizes("depth") / design.metres, []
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
