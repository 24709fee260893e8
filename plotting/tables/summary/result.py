"""The result card: what was checked, and how far the structure moves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from analysis import Limit, Solution
from analysis.design.status import structure_status
from analysis.findings import counted
from analysis.serviceability.limits import LimitCheck, check_limits
from analysis.serviceability.spans import SpanDeflection

from ...paper.notation import Notation
from ...precision import Precision, QuantityFormat
from ...selection import Selection
from ...wording import CHECK_WORDS, one_in, paragraph, place_text
from ...wording.design import code_title, strength_text, unchecked_texts
from ...wording.movement import cases_text, limit_status, limit_text, measured_text, span_text
from ...wording.stability import analysis_text, frequency_texts, lowest_buckling, lowest_text, mass_text
from ...wording.status import failures, headline
from .cards import Card, CardRow
from .particulars import stands_up

MANY_SPANS = 40


@dataclass(frozen=True)
class ResultLine:
    what: str
    text: str
    status: str = ""  # none for a value that is only reported
    case: str = ""  # that governs


def status_card(selection: Selection, notation: Notation, precision: Precision) -> Card:
    solution, verdict = selection.solution, selection.solution.design
    lines = [
        *_strength(solution),
        *_limits(solution, notation, precision.movement),
        *_movements(selection, notation, precision.movement),
        *_stability(solution, notation),
    ]
    lines.sort(key=lambda line: (line.status != "fail", line.status == "fail" and line.what != "Buckling"))
    overall = structure_status(solution).overall
    is_incomplete = verdict is not None and overall == "incomplete"
    rows = []
    for line in lines:
        cells = [line.what, line.text, CHECK_WORDS[line.status]] if line.status else [line.what, line.text]
        is_fault = line.status in ("fail", "void") or (line.status == "incomplete" and is_incomplete)
        rows.append(CardRow(cells, "fault" if is_fault else "text", ruled=bool(line.what)))
    return Card(
        headline(solution),
        rows,
        aside=code_title(verdict) if verdict and len(failures(solution)) < 2 else "",  # else there is no room
        role="fault" if overall == "fail" or is_incomplete else "text",
        named=[line.case for line in lines],
    )


def _strength(solution: Solution) -> Iterator[ResultLine]:
    if (verdict := solution.design) is None:
        yield ResultLine("Strength", strength_text(solution), "incomplete")
        return
    case = "" if verdict.governing is None else verdict.members[verdict.governing].case
    status = structure_status(solution).parts["members"]
    yield ResultLine("Strength", strength_text(solution), "" if status == "incomplete" else status, case)
    for text in unchecked_texts(solution.model, verdict):
        yield ResultLine("Strength", text, "incomplete")


def _limits(solution: Solution, notation: Notation, movement: QuantityFormat) -> Iterator[ResultLine]:
    for check in solution.limits:
        text = limit_text(solution, check, notation, movement)
        yield ResultLine(f"{check.limit.kind.capitalize()} limit", text, limit_status(solution, check), check.case)


def _stability(solution: Solution, notation: Notation) -> Iterator[ResultLine]:
    model = solution.model
    if not model.stability.is_linear:
        yield ResultLine("Analysis", analysis_text(solution))
    if solution.buckling:
        status = structure_status(solution).parts.get("buckling", "")
        yield ResultLine("Buckling", lowest_text(solution), status, lowest_buckling(solution) or "")
    if found := solution.vibration:
        yield ResultLine("Frequency", paragraph(*frequency_texts(model, found), mass_text(model, found, notation)))


def _movements(selection: Selection, notation: Notation, movement: QuantityFormat) -> Iterator[ResultLine]:
    """Each span, the sway, and the largest movement if it is well beyond those."""
    model, solution, envelope = selection.model, selection.solution, selection.for_movement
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
    for span in sorted(chosen, key=lambda span: (span.is_local, span.what == "overhang")):
        sizes = notation.distance(span.length), movement(span.movement), span.direction
        alike.setdefault((span.what, str(span.is_local), span.case, *sizes), []).append(span)
    for k, spans in enumerate(alike.values()):
        place = place_text(model, spans[0].place, notation)
        text = span_text(solution, spans, notation.distance, movement.with_unit, place)
        yield ResultLine("" if k else named("deflection"), text, case=spans[0].case)
    if more := len(selection.all_spans) - len(chosen):
        yield ResultLine("", f"Not listed: {counted(more, 'more span')}. The worst is among those above.")
    reported = [span.movement for span in chosen]
    not_unique = [name for name in envelope.names if name in solution.not_unique]
    unique = tuple(name for name in envelope.names if name not in not_unique)
    if (sway := _sway(solution, unique)) and movement(sway.movement) != "0":
        reported.append(sway.movement)
        judged = {(check.case, check.place, check.length) for check in solution.limits if check.limit.ratio}
        if (sway.case, sway.place, sway.length) not in judged:
            text = f"H/{one_in(sway.length / sway.movement)}: {measured_text(solution, sway, notation, movement)}"
            yield ResultLine(named("sway"), text, case=sway.case)
    if not_unique:
        text = f"Not unique under {cases_text(not_unique)}: with its bracing slack, it can move freely."
        yield ResultLine(named("sway"), text)
    largest, at, case = envelope.movement
    if largest > 1.25 * max(reported, default=0.0) and case not in not_unique:
        text = f"At most {movement.with_unit(largest)}, {place_text(model, at, notation)}, {case}."
        yield ResultLine(named("movement"), text, case=case)
    if model.combinations and envelope.title == "ULS":
        yield ResultLine("", "There is no SLS combination, so movements are under ULS loads.")


def _sway(solution: Solution, names: tuple[str, ...]) -> LimitCheck | None:
    """The worst for its height, found as a limit would find it."""
    if not names or not stands_up(solution.model):
        return None
    judged = replace(solution.model, limits=(Limit("sway", ratio=1.0, cases=names),))
    (check,) = check_limits(judged, solution.bounds, solution.has)
    return check if check.ratio else None
