"""Deflection and sway in words: each limit with its result, and each span."""

import numpy as np

from analysis import Limit, Solution
from analysis.design.status import structure_status
from analysis.serviceability.limits import LimitCheck

from ..paper.notation import Notation, short
from . import WORDS, place_text

CREEP = "Creep is not included."
MEASURES = {
    "deflection": "A span is measured from the line through its ends; an overhang from its root, with L doubled.",
    "sway": "Sway is judged overall, and for each storey of a frame.",
}


def limit_paragraphs(solution: Solution, notation: Notation) -> list[tuple[str, str, str]]:
    status = structure_status(solution)
    return [
        ("", _text(solution, check, notation), "text" if status.of_check(check.status) == "pass" else "fault")
        for check in (solution.limits if solution.model.limits else ())
    ]


def _text(solution: Solution, check: LimitCheck, notation: Notation) -> str:
    name = _name(check.limit, notation)
    if check.ratio is None:
        return f"NOT CHECKED: {name}: {check.reason.rstrip('.')}."
    ratio = check.ratio if check.passes else max(check.ratio, 1.001)  # a failure never reads 1.000
    place = f", {place_text(solution.model, np.array(check.place), notation)}" if check.place is not None else ""
    length = f"{'L' if check.limit.kind == 'deflection' else 'H'} = {notation.distance(check.length)}"
    return (
        f"{WORDS[structure_status(solution).of_check(check.status)]}: {name}. {notation.small(check.movement)} against "
        f"{notation.small(check.allowed)} allowed, ratio {ratio:.3f}, under {check.case}{place} "
        f"({check.what}, {length}). {check.caveat}"
    ).rstrip()


def _name(limit: Limit, notation: Notation) -> str:
    letter = "L" if limit.kind == "deflection" else "H"
    size = f"{letter}/{short(limit.ratio)}" if limit.ratio else notation.small.given(limit.length)
    cases = ", ".join(limit.cases[:6]) + (f" and {len(limit.cases) - 6} more" if len(limit.cases) > 6 else "")
    return f"{limit.kind} limit {size}, for {cases or 'the SLS combinations'}"
