"""The deflected shapes that govern: those that bend each span most, and that which sways most."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Array, nearest_on_segments, norm
from analysis.results.movement import largest_movement
from analysis.serviceability.spans import SpanDeflection, span_deflections

from ...paper.labels import beside
from ...paper.notation import short
from ...paper.scene import circle
from ...paper.sizes import round_down
from ...selection import Enveloped, first_largest
from ...tables.compact import one_by_one
from ...tables.notes import formula, where
from ..canvas import Canvas
from ..deflection import (
    NOT_UNIQUE,
    Sway,
    deflected_lines,
    draw_moved,
    over,
    span_length,
    span_ratio,
    sway_in,
    worst_spans,
)
from ..elevations.aspect import Aspect
from ..envelopes.movement import furthest
from ..setting import Setting
from ..supports import draw_supports
from ..view import View
from .peaks import write

MOST_SHAPES = 3  # for the spans
SWAY_MATTERS = 0.25  # of the largest movement
WANTED = 6.0  # mm for a usual member


def deflected(setting: Setting, aspect: Aspect) -> list[View]:
    envelope, solution = setting.selection.for_movement, setting.solution
    if not envelope or not setting.model.has_sections or envelope.movement.travel <= 1e-13 * setting.model.size:
        return []
    if one_by_one(envelope):
        shapes = {name: worst_spans(span_deflections(solution, [name])) for name in envelope.names}
        sways = {name: sway_in(setting.model, solution[name]) for name in envelope.names}
    else:
        spans = setting.selection.spans
        cases = list(dict.fromkeys(span.case for span in sorted(spans, key=lambda span: round(span.ratio, 6))))
        shapes = {name: [span for span in spans if span.case == name] for name in cases[:MOST_SHAPES]}
        if cases:
            shapes[cases[0]] += [span for span in spans if span.case not in shapes]
        sways = dict(_worst_sway(setting, envelope))
        for name in sways or ([] if shapes else [envelope.movement.case]):
            shapes.setdefault(name, [])
    views = [_view(setting, aspect, envelope, name, spans, sways.get(name)) for name, spans in shapes.items()]
    return [view for view in views if view]


def _worst_sway(setting: Setting, envelope: Enveloped) -> list[tuple[str, Sway | None]]:
    model, solution = setting.model, setting.solution
    if not (names := [name for name in envelope.names if name in solution]):
        return []
    sideways = [norm(np.cross(solution[name].translations, model.up)).max() for name in names]
    name = names[first_largest(np.array(sideways))]
    limited = any(limit.kind == "sway" for limit in model.limits)
    sway = sway_in(model, solution[name], 0.0 if limited else 0.5)
    return [(name, sway)] if sway and (limited or sway.movement > SWAY_MATTERS * envelope.movement.travel) else []


def _view(
    setting: Setting, aspect: Aspect, envelope: Enveloped, case: str, spans: Sequence[SpanDeflection], sway: Sway | None
) -> View | None:
    model, solution, notation, show = setting.model, setting.solution, setting.job.notation, setting.figures.movement
    travel, summit, _ = largest_movement(solution, [case])
    if travel <= 1e-13 * model.size:
        return None
    members = np.arange(len(model.members)) if aspect.members is None else aspect.members
    times, loose = round_down(0.04 * model.size / travel), setting.selection.not_unique
    if case in solution:
        lines = list(zip(*(deflected_lines(model, solution[case], members, k) for k in (0.0, times)), strict=True))
    else:
        lines = furthest(envelope, case, times, members)
    notes = [f"{formula(model, case)}."] if case in model.combinations else []
    notes.append(f"Magnified ×{short(times)}.")
    if envelope.title == "ULS":
        notes.append("There is no SLS combination, so these are ULS loads.")
    if case not in solution:
        notes.append("Each point is drawn at its furthest, with the vehicle wherever is worst for it.")
    marks: list[tuple[Array, str, Array]] = []
    lengths = dict.fromkeys(span_length(span, notation) for span in spans)
    named = len(lengths) > len({span.what for span in spans})  # then each label must say which is its own
    # Within an isometric view there is little room, so only the worst are marked and the rest are said.
    most = len(spans) if setting.is_plane or aspect.members is not None else 2
    marked = sorted(spans, key=lambda span: round(span.ratio, 6))[:most]
    for span in spans:
        text = show.with_unit(span.movement) + ("" if span.is_down else " up")
        text += ", not unique" if span.case in loose else f" = {span_ratio(span)}"
        text += f" ({span_length(span, notation).removeprefix('span ')})" if named else ""
        if span in marked and span.case == case and _is_on(setting, members, span.place):
            marks.append((span.place, text, -model.up if span.is_down else model.up))
        else:
            under = "" if span.case == case else f", under {span.case}"
            notes.append(f"{text} {where(model, span.place)}{under}.")
    if spans:
        notes.append(f"Measured from the line through the supports{'' if named else ': ' + ', '.join(lengths)}.")
    if case in loose:
        notes.append(NOT_UNIQUE)
    elif sway:
        text = f"sway {show.with_unit(sway.movement)}"
        if sway.height >= 0.99 * np.ptp(model.joints @ model.up):  # lower down, H is a storey's: the summary has that
            text += f" = {over('height', sway.height, sway.movement)}"
        place, height = model.joints[sway.joint], f"joint {model.joint_name(sway.joint)}"
        height += f", {notation.distance(sway.height)} high"
        if _is_on(setting, members, place):
            moves = solution[case].translations[sway.joint]
            marks.append((place, text, moves - (moves @ model.up) * model.up))
        notes.append(f"Sway is at {height}." if marks and marks[-1][1] == text else f"Largest {text} at {height}.")
    if case not in loose and travel > 1.1 * max([sway.movement if sway else 0.0, *(span.movement for span in spans)]):
        notes.append(f"Largest movement {show.with_unit(travel)} {where(model, summit)}.")
        if not marks and _is_on(setting, members, summit):
            marks.append((summit, show.with_unit(travel), -model.up))

    def draw(canvas: Canvas) -> None:
        canvas.draw_members("ghost")
        draw_supports(canvas)
        draw_moved(canvas, [after for _, after in lines])
        for place, text, way in marks:
            point, seen = canvas.at(_moved(lines, place)), canvas.way(way)
            canvas.items.append(circle(point, 0.7, "deflected", "solid"))
            label = beside(text, "deflected", point, np.array([0.0, -1.0]) if seen is None else seen, 1.5)
            write(canvas, label, where(model, place))

    return replace(aspect.view(setting, f"DEFLECTED SHAPE, {case}", draw, notes, "Deflection"), wanted=WANTED)


def _is_on(setting: Setting, members: Array, place: Array) -> bool:
    ends = setting.model.joints[setting.model.members[members]]
    return bool(nearest_on_segments(place, ends[:, 0], ends[:, 1])[1].min() <= 1e-6 * setting.model.size)


def _moved(lines: list[tuple[Array, Array]], place: Array) -> Array:
    """Where a point of the members is drawn."""
    before, after = (
        np.vstack([np.stack([pair[k][:, :-1], pair[k][:, 1:]], axis=2).reshape(-1, 2, 3) for pair in lines])
        for k in (0, 1)
    )
    real = norm(before[:, 1] - before[:, 0]) > 0
    parts, gaps = nearest_on_segments(place, before[real, 0], before[real, 1])
    start, end = after[real][gaps.argmin()]
    return start + parts[gaps.argmin()] * (end - start)
