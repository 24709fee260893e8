"""The result box: what was checked, and how far the structure moves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis import Limit, Model, Solution
from analysis.design.status import structure_status
from analysis.findings import counted, listed
from analysis.serviceability.limits import LimitCheck, check_limits
from analysis.serviceability.spans import SpanDeflection

from ...figures import Figures, Quantity
from ...paper.notation import Notation, short
from ...selection import Selection
from ...wording import WORDS, one_in, place_text
from ...wording.design import CODES, NOT_COVERED, failures_text, governing_text, unchecked_texts
from ...wording.stability import IN_PLANE, frequency_texts, lowest_text, mass_text, worst_first
from .card import Card, CardRow
from .particulars import stands_up

PASS, FAIL, INCOMPLETE, NOT_CHECKED = "PASS", "FAIL", "INCOMPLETE", "NOT CHECKED"
MANY_SPANS = 40


@dataclass(frozen=True)
class ResultLine:
    what: str
    text: str
    verdict: str = ""  # none for a value that is only reported
    case: str = ""  # that governs


@dataclass(frozen=True)
class ResultBox:
    status: str  # FAIL if any check fails. Otherwise PASS or INCOMPLETE; with no design, NOT CHECKED.
    headline: str
    lines: tuple[ResultLine, ...]
    code: str = ""


def outcome(selection: Selection, notation: Notation, figures: Figures) -> ResultBox:
    model, verdict = selection.model, selection.solution.design
    checks = selection.solution.limits if model.limits else ()
    lines = [
        *_strength(selection.solution),
        *(_limit(selection, check, notation, figures) for check in checks),
        *_movements(selection, notation, figures),
        *_stability(selection, notation),
    ]
    lines.sort(key=lambda line: line.verdict != FAIL)
    lines.sort(key=lambda line: (line.verdict, line.what) != (FAIL, "Buckling"))
    status = structure_status(selection.solution)
    failed = ["BUCKLING"] if status.is_past_buckling else []
    failed += ["STRENGTH"] if status.parts.get("members") == "fail" else []
    failed += dict.fromkeys(check.limit.kind.upper() for check in checks if check.status == "fail")
    code = CODES[verdict.code] if verdict else ""
    if failed:
        return ResultBox(FAIL, f"FAIL, {' AND '.join(failed)}", tuple(lines), code if len(failed) == 1 else "")
    if verdict:
        return ResultBox(status.overall.upper(), status.overall.upper(), tuple(lines), code)
    return ResultBox(NOT_CHECKED, "STRENGTH NOT CHECKED", tuple(lines))


def _strength(solution: Solution) -> Iterator[ResultLine]:
    model, verdict = solution.model, solution.design
    if verdict is None:
        left = "Resistance of members and connections" if solution.buckling else "Members, buckling, connections"
        yield ResultLine("Strength", f"{left}: left to the designer.", NOT_CHECKED)
        return
    parts = (governing_text(model, verdict), failures_text(model, verdict), NOT_COVERED)
    case = "" if verdict.governing is None else verdict.members[verdict.governing].case
    status = structure_status(solution).parts["members"]
    yield ResultLine("Strength", " ".join(filter(None, parts)), "" if status == "incomplete" else WORDS[status], case)
    for text in unchecked_texts(model, verdict):
        yield ResultLine("Strength", text, NOT_CHECKED)


def _stability(selection: Selection, notation: Notation) -> Iterator[ResultLine]:
    """A factor over 1 is no PASS: a real member fails well short of it."""
    model, solution = selection.model, selection.solution
    if not model.stability.is_linear:
        order = "Second order (P-Δ and P-δ)." if model.stability.order == 2 else "First order."
        order += " Design has its own: see its assumptions." if solution.design else ""
        yield ResultLine("Analysis", order if model.normal is None else f"{order} {IN_PLANE}")
    if solution.buckling:
        case = next(iter(worst_first(solution)), "")
        yield ResultLine(
            "Buckling", lowest_text(solution), FAIL if structure_status(solution).is_past_buckling else "", case
        )
    if found := solution.vibration:
        yield ResultLine("Frequency", " ".join([*frequency_texts(model, found), mass_text(model, found, notation)]))


def result_card(found: ResultBox) -> Card:
    rows = []
    for line in found.lines:
        cells = [line.what, line.text, line.verdict] if line.verdict else [line.what, line.text]
        is_fault = line.verdict in (FAIL, WORDS["void"]) or (line.verdict == NOT_CHECKED and found.status == INCOMPLETE)
        rows.append(CardRow(cells, "fault" if is_fault else "text", ruled=bool(line.what)))
    role = "fault" if found.status in (FAIL, INCOMPLETE) else "text"
    return Card(f"RESULT: {found.headline}", rows, found.code, role=role, named=[line.case for line in found.lines])


def _few(names: Sequence[str]) -> str:
    return listed("case", names, 4).partition(" ")[2]


def _measured(model: Model, check: LimitCheck, notation: Notation, figures: Figures) -> str:
    place = f" {place_text(model, np.array(check.place), notation)}" if check.place is not None else ""
    letter = "H" if check.limit.kind == "sway" else "2L" if check.what == "overhang" else "L"
    length = f"{check.what}, {letter} = {notation.distance(check.length)}"
    return f"{figures.movement.with_unit(check.movement)}{place}, {check.case} ({length})."


def _limit(selection: Selection, check: LimitCheck, notation: Notation, figures: Figures) -> ResultLine:
    limit, model = check.limit, selection.model
    letter, what = ("L", "Deflection limit") if limit.kind == "deflection" else ("H", "Sway limit")
    letter = "2L" if check.what == "overhang" else letter
    allowed = f"{letter}/{short(limit.ratio)}" if limit.ratio else notation.small.given(limit.length)
    if check.ratio is None:
        return ResultLine(what, f"{allowed}: {check.reason.rstrip('.')}.", NOT_CHECKED)
    ratio = check.ratio if check.passes else max(check.ratio, 1.01)  # a failure never reads 1.00
    moved = Quantity(notation.small, max(figures.movement.largest, check.movement))
    found = f"{letter}/{one_in(check.length / check.movement)}" if limit.ratio and check.movement else ""
    text = f"{found or moved.with_unit(check.movement)} against {allowed}, ratio {ratio:.2f}: "
    text += _measured(model, check, notation, figures)
    if limit.cases:
        text += f" For {_few(limit.cases)} only."
    if check.caveat:
        text += f" {check.caveat}"
    loose = [name for name in limit.cases or model.of_state("SLS") if name in selection.not_unique]
    if loose and (limit.kind == "sway" or check.case in loose):
        text += f" The movement under {_few(loose)} is not unique."
    return ResultLine(what, text, WORDS[structure_status(selection.solution).of_check(check.status)], check.case)


def _movements(selection: Selection, notation: Notation, figures: Figures) -> Iterator[ResultLine]:
    """Each span, the sway, and the largest movement if it is well beyond those."""
    model, envelope = selection.model, selection.for_movement
    if envelope is None:
        return
    if not model.has_sections:
        yield ResultLine("Deflection", "Not known: the members have no sections.")
        return

    def named(what: str) -> str:
        return f"{envelope.title} {what}" if model.combinations else what.capitalize()

    chosen = selection.spans
    if len(selection.all_spans) > MANY_SPANS:  # a grid, where any two supports make one
        worst = (max(chosen, key=lambda span: span.movement), min(chosen, key=lambda span: span.ratio))
        chosen = list(dict.fromkeys(worst))
    alike: dict[tuple[str, ...], list[SpanDeflection]] = {}
    for span in sorted(chosen, key=lambda span: span.what == "overhang"):
        sizes = notation.distance(span.length), figures.movement(span.movement if span.is_down else -span.movement)
        alike.setdefault((span.what, span.case, *sizes), []).append(span)
    for k, spans in enumerate(alike.values()):
        yield ResultLine(
            "" if k else named("deflection"), _span_text(selection, spans, notation, figures), case=spans[0].case
        )
    if more := len(selection.all_spans) - len(chosen):
        yield ResultLine("", f"Not listed: {counted(more, 'more span')}. The worst is among those above.")
    reported = [span.movement for span in chosen]
    loose = [name for name in envelope.names if name in selection.not_unique]
    firm = tuple(name for name in envelope.names if name not in loose)
    if (sway := _sway(selection, firm)) and figures.movement(sway.movement) != "0":
        reported.append(sway.movement)
        judged = {(check.case, check.place, check.length) for check in selection.solution.limits if check.limit.ratio}
        if (sway.case, sway.place, sway.length) not in judged:
            text = f"H/{one_in(sway.length / sway.movement)}: {_measured(model, sway, notation, figures)}"
            yield ResultLine(named("sway"), text, case=sway.case)
    if loose:
        yield ResultLine(named("sway"), f"Not unique under {_few(loose)}: with its bracing slack, it can move freely.")
    travel, place, case = envelope.movement
    if travel > 1.25 * max(reported, default=0.0) and case not in loose:
        text = f"At most {figures.movement.with_unit(travel)}, {place_text(model, place, notation)}, {case}."
        yield ResultLine(named("movement"), text, case=case)
    if model.combinations and envelope.title == "ULS":
        yield ResultLine("", "There is no SLS combination, so movements are under ULS loads.")


def _span_text(selection: Selection, spans: list[SpanDeflection], notation: Notation, figures: Figures) -> str:
    """Of spans that are alike; the place is that of the first."""
    model, span = selection.model, spans[0]
    letter, length = ("2L", span.length / 2) if span.what == "overhang" else ("L", span.length)
    name = span.what.capitalize() if len(spans) == 1 else counted(len(spans), span.what)
    if span.what == "span" and all(len(each.ends) == 2 for each in spans):
        name = listed("Span", ["–".join(map(model.joint_name, each.ends)) for each in spans])
    return (
        f"{name}, {notation.distance(length)}: {figures.movement.with_unit(span.movement)} "
        f"{'down' if span.is_down else 'up'} = {letter}/{one_in(span.ratio)}, "
        f"{place_text(model, span.place, notation)}, {span.case}"
        f"{' (not unique)' if span.case in selection.not_unique else ''}."
    )


def _sway(selection: Selection, names: tuple[str, ...]) -> LimitCheck | None:
    """The worst for its height, found as a limit would find it."""
    model, solution = selection.model, selection.solution
    if not names or not stands_up(model):
        return None
    judged = replace(model, limits=(Limit("sway", ratio=1.0, cases=names),))
    (check,) = check_limits(judged, solution.bounds, solution.has)
    return check if check.ratio else None


from ...wording import place_text  # noqa: E402, F401  # SHIM
