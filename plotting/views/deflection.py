"""The deflected shape, and deflection as a value and as span/n."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis import CaseResult, Model, Solution
from analysis.arrays import Array, norm
from analysis.serviceability.spans import SpanDeflection, span_deflections

from ..paper.labels import beside
from ..paper.notation import Notation, short
from ..paper.scene import Lines, Panel, circle
from ..paper.sizes import round_down
from ..selection import MOST_SPANS, first_largest
from ..tables.notes import where
from .canvas import Canvas
from .setting import Setting
from .supports import draw_supports

NOT_UNIQUE = "With its bracing slack the structure is free to move, so this shape and its sway are not unique."


class Sway(NamedTuple):
    joint: int
    movement: float
    height: float  # above the lowest support


def deflected_views(setting: Setting, case: str) -> list[Panel]:
    result = setting.solution[case]

    def draw(canvas: Canvas) -> None:
        canvas.draw_members("ghost")
        draw_supports(canvas)
        draw_deflected(canvas, result, case not in setting.solution.not_unique)

    notes = movement_notes(setting.solution, case, setting.job.notation)
    view = setting.view(f"DEFLECTED SHAPE, {case}", draw, notes, "Deflection" if setting.only_case else case)
    return setting.full_size(view) if case in setting.model.combinations else setting.beside_another(view).panels


def magnification(model: Model, result: CaseResult) -> float:
    travel = float(norm(result.largest_movement[1]))
    return round_down(0.035 * model.size / travel) if travel > 1e-13 * model.size else 0.0


def deflected_lines(model: Model, result: CaseResult, members: Array, times: float) -> list[Array]:
    """World polylines: the bars' (k, 2, 3), and the beams' true curves (b, s, 3)."""
    lines = [(model.joints + times * result.translations)[model.members[np.setdiff1d(members, model.beams)]]]
    if (shown := np.isin(model.beams, members)).any():
        beams, diagrams = model.beams[shown], result.diagrams
        parts = (diagrams.at[shown] / model.lengths[beams, None])[..., None]
        lines.append(
            model.joints[model.members[beams, 0], None]
            + parts * model.runs[beams, None]
            + times * diagrams.displacements[shown]
        )
    return [each for each in lines if len(each)]


def draw_moved(canvas: Canvas, moved: Sequence[Array]) -> None:
    for lines in moved:
        canvas.items.append(Lines(seen := canvas.at(lines), "deflected", canvas.thinned))
        if seen.size < 20_000:
            canvas.avoid(np.stack([seen[:, :-1], seen[:, 1:]], axis=2).reshape(-1, 2, 2))


def draw_deflected(canvas: Canvas, result: CaseResult, is_unique: bool = True) -> None:
    model = canvas.model
    if not (times := magnification(model, result)):
        return
    draw_moved(canvas, deflected_lines(model, result, canvas.members, times))
    place, movement = result.largest_movement
    point, way = canvas.at(place + times * movement), canvas.way(movement)
    canvas.items.append(circle(point, 0.7, "deflected", "solid"))
    text = f"max {canvas.notation.small(float(norm(movement)))}" if is_unique else "not unique"
    canvas.labels.append(beside(text, "deflected", point, np.array([0.0, -1.0]) if way is None else way, 1.5))


def movement_notes(solution: Solution, case: str, notation: Notation) -> list[str]:
    """The largest movement, the deflection of each span, and the sway."""
    model, result = solution.model, solution[case]
    if case in solution.not_unique and (times := magnification(model, result)):
        return [f"Magnified ×{short(times)}. {NOT_UNIQUE}"]
    return deflection_notes(model, result, notation, worst_spans(span_deflections(solution, [case])))


def deflection_notes(
    model: Model, result: CaseResult, notation: Notation, spans: Sequence[SpanDeflection] = ()
) -> list[str]:
    if not (times := magnification(model, result)):
        return ["Nothing moves in this case."]
    place, movement = result.largest_movement
    travel = float(norm(movement))
    notes = [f"Magnified ×{short(times)}. Largest movement {notation.small(travel)} {where(model, place)}."]
    for span in spans:
        notes.append(
            f"Deflection {notation.small(span.movement, travel)} {'down' if span.is_down else 'up'} = "
            f"{span_ratio(span)} ({span_length(span, notation)}), {where(model, span.place)}."
        )
    if sway := sway_in(model, result):
        notes.append(
            f"Sway {notation.small(sway.movement, travel)} = {over('height', sway.height, sway.movement)} "
            f"(height {notation.distance(sway.height)})."
        )
    return notes


def worst_spans(spans: Sequence[SpanDeflection]) -> list[SpanDeflection]:
    """Of many, those with the least span/n, in their own order."""
    worst = sorted(spans, key=lambda span: round(span.ratio, 3))[:MOST_SPANS]
    return [span for span in spans if span in worst]


def sway_in(model: Model, result: CaseResult, share: float = 0.5) -> Sway | None:
    """The joint that goes furthest sideways, if that is above the supports and over this share of all movement."""
    sideways, heights = norm(np.cross(result.translations, model.up)), model.joints @ model.up
    heights = heights - heights[model.supported].min()
    joint = first_largest(sideways)
    if sideways[joint] <= max(share, 1e-6) * norm(result.largest_movement[1]) or heights[joint] <= 0.1 * model.size:
        return None
    return Sway(joint, float(sideways[joint]), float(heights[joint]))


def span_ratio(span: SpanDeflection) -> str:
    return over("span" if span.what == "span" else "2L", span.length, span.movement)


def span_length(span: SpanDeflection, notation: Notation) -> str:
    if span.what == "span":
        return f"span {notation.distance(span.length)}"
    return f"overhang L = {notation.distance(span.length / 2)}"


def over(name: str, length: float, movement: float) -> str:
    """As in "span/412", rounded to the safe side."""
    ratio = length / movement * (1 + 1e-9)
    return f"{name}/{int(ratio) if ratio >= 10 else short(ratio, 2)}"
