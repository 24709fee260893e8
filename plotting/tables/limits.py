"""Each limit on deflection or sway, with its verdict."""

import numpy as np

from analysis import Limit, Solution
from analysis.design.status import structure_status
from analysis.serviceability.limits import LimitCheck

from ..paper.notation import Notation, short
from ..paper.tables import Prose
from .notes import where

CREEP = "Creep is not included."
WORDS = {"pass": "PASS", "fail": "FAIL", "incomplete": "NOT CHECKED", "void": "NOT VALID"}
MEASURES = {
    "deflection": "A span is measured from the line through its ends; an overhang from its root, with L doubled.",
    "sway": "Sway is judged overall, and for each storey of a frame.",
}


def limit_notes(solution: Solution, notation: Notation, wide: float) -> list[Prose]:
    if not solution.model.limits:
        return []
    measures = " ".join(dict.fromkeys(MEASURES[limit.kind] for limit in solution.model.limits))
    paragraphs = [*limit_paragraphs(solution, notation), ("", f"{measures} The worst is given. {CREEP}", "text")]
    return [Prose("LIMITS", paragraphs, wide, "Limits")]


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
    place = f", {where(solution.model, np.array(check.place))}" if check.place is not None else ""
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
