"""Deflected shapes, with each span's deflection as a value and as span/n, and the sway."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis import CaseResult, Model, Solution
from analysis.arrays import Array, nearest_on_segments, norm, peak
from analysis.results.extremes import PARTS, largest_movement
from analysis.serviceability.spans import SpanDeflection, span_deflections

from ..paper.labels import beside
from ..paper.notation import Notation, short
from ..paper.scene import Lines, circle
from ..paper.sizes import round_down
from ..selection import MOST_SPANS, Envelope, first_largest
from ..structure import SolvedStructure
from ..tables.notes import formula
from ..wording import one_in, place_text
from ..wording.movement import without_sag
from .canvas import Canvas, segments_of
from .supports import draw_supports
from .view import TrueView, View, members_of

MOST_SHAPES = 3  # for the spans
SWAY_MATTERS = 0.25  # of the largest movement
WANTED = 6.0  # mm for a usual member
DRAWN, DRAWN_IN_FULL = 0.04, 0.035  # the most that the largest movement is magnified to, over the structure's size
NOT_UNIQUE = "With its bracing slack the structure is free to move, so this shape and its sway are not unique."


class Sway(NamedTuple):
    joint: int
    movement: float
    height: float  # above the lowest support


def deflected_view(
    structure: SolvedStructure, true_view: TrueView, results: str | Envelope, *, in_full: bool = False
) -> View:
    """Of a case, or of that which moves most in an envelope."""
    case = results if isinstance(results, str) else results.movement.case
    view = DeflectedShape.of(structure, true_view, case, in_full).view()
    if isinstance(results, str):
        return view
    title = view.title.replace(f"DEFLECTED SHAPE, {case}", results.caption("LARGEST MOVEMENT"))
    return replace(view, title=title, notes=[f"{results.scope} Governed by {case}.", *view.notes])


def governing_deflected_views(structure: SolvedStructure, true_view: TrueView) -> list[View]:
    """The shapes that bend each span most, and that which sways most. Of one or two plain cases, each."""
    envelope = structure.selection.for_movement
    if not envelope or not structure.model.has_sections or envelope.movement.travel <= 1e-13 * structure.model.size:
        return []
    if envelope.one_by_one():
        shapes = [DeflectedShape.of(structure, true_view, name) for name in envelope.names]
    else:
        spans = structure.selection.spans
        cases = list(dict.fromkeys(span.case for span in sorted(spans, key=lambda span: round(span.ratio, 6))))
        by_case = {name: [span for span in spans if span.case == name] for name in cases[:MOST_SHAPES]}
        if cases:
            by_case[cases[0]] += [span for span in spans if span.case not in by_case]
        sways = dict(_worst_sway(structure, envelope))
        for name in sways or ([] if by_case else [envelope.movement.case]):
            by_case.setdefault(name, [])
        shapes = [DeflectedShape(structure, true_view, name, each, sways.get(name)) for name, each in by_case.items()]
    return [shape.view() for shape in shapes if shape.times]


def _worst_sway(structure: SolvedStructure, envelope: Envelope) -> list[tuple[str, Sway | None]]:
    model, solution = structure.model, structure.solution
    if not (names := [name for name in envelope.names if name in solution]):
        return []
    sideways = [norm(np.cross(solution[name].translations, model.up)).max() for name in names]
    name = names[first_largest(np.array(sideways))]
    limited = any(limit.kind == "sway" for limit in model.limits)
    sway = _sway_in(model, solution[name], 0.0 if limited else 0.5)
    return [(name, sway)] if sway and (limited or sway.movement > SWAY_MATTERS * envelope.movement.travel) else []


class DeflectedShape:
    """The magnified lines of one case, the values that are marked on them, and the notes that give the rest.

    `in_full`, the notes give every value, to the case's own precision, and only the largest movement is marked."""

    def __init__(
        self,
        structure: SolvedStructure,
        true_view: TrueView,
        case: str,
        spans: Sequence[SpanDeflection],
        sway: Sway | None,
        in_full: bool = False,
    ) -> None:
        model, solution = structure.model, structure.solution
        self.structure, self.model, self.true_view, self.case, self.in_full = structure, model, true_view, case, in_full
        self.members = members_of(model, true_view)
        self.marks: list[tuple[Array, str, Array]] = []  # a place, its text, and the side that this stands on
        self.lines: list[tuple[Array, Array]] = []
        travel, summit, _ = largest_movement(solution, [case])
        if travel <= 1e-13 * model.size:
            self.times, self.notes = 0.0, ["Nothing moves in this case."]
            return
        self.times = round_down((DRAWN_IN_FULL if in_full else DRAWN) * model.size / travel)
        self.lines = _moved_members(solution, case, self.members, self.times)
        self.show = replace(structure.precision.movement, largest=travel) if in_full else structure.precision.movement
        self.notes = [f"Magnified ×{short(self.times)}{without_sag(spans)}."]
        if not in_full and (envelope := structure.selection.for_movement) and envelope.title == "ULS":
            self.notes += ["There is no SLS combination, so these are ULS loads."] if case in envelope.names else []
        if case not in solution:
            self.notes.append("Each point is drawn at its furthest, with the vehicle wherever is worst for it.")
        self._add_spans(spans)
        if case in solution.not_unique:
            self.notes.append(NOT_UNIQUE)
            return
        if sway:
            self._add_sway(sway)
        if in_full or travel > 1.1 * max([sway.movement if sway else 0.0, *(span.movement for span in spans)]):
            self.notes.append(f"Largest movement {self.show.with_unit(travel)} {self._where(summit)}.")
            if not self.marks and self._is_seen(summit):
                side = solution[case].largest_movement[1] if in_full and case in solution else -model.up
                self.marks.append((summit, ("max " if in_full else "") + self.show.with_unit(travel), side))

    @classmethod
    def of(cls, structure: SolvedStructure, true_view: TrueView, case: str, in_full: bool = False) -> "DeflectedShape":
        """With the case's own worst spans and sway."""
        solution = structure.solution
        sway = _sway_in(structure.model, solution[case]) if case in solution else None
        return cls(structure, true_view, case, _worst_spans(span_deflections(solution, [case])), sway, in_full)

    def _add_spans(self, spans: Sequence[SpanDeflection]) -> None:
        model, notation = self.model, self.structure.notation
        lengths = dict.fromkeys(_span_length(span, notation) for span in spans)
        named = len(lengths) > len({span.what for span in spans})  # then each label must say which is its own
        # Within an isometric view there is little room, so only the worst are marked and the rest are said.
        most = len(spans) if self.structure.is_plane or self.true_view.members is not None else 2
        marked = [] if self.in_full else sorted(spans, key=lambda span: round(span.ratio, 6))[:most]
        for span in spans:
            text = self.show.with_unit(span.movement) + (
                "" if span.is_down and not self.in_full else f" {span.direction}"
            )
            text += ", not unique" if span.case in self.structure.solution.not_unique else f" = {_span_ratio(span)}"
            text += f" ({_span_length(span, notation).removeprefix('span ')})" if named else ""
            if span in marked and span.case == self.case and self._is_seen(span.place):
                self.marks.append((span.place, text, -model.up if span.is_down else model.up))
            else:
                under = "" if span.case == self.case else f", under {span.case}"
                self.notes.append(f"{'Deflection ' if self.in_full else ''}{text} {self._where(span.place)}{under}.")
        if spans:
            given = "" if named else f": {', '.join(lengths)}"
            self.notes.append(f"Measured from the line through the supports{given}.")

    def _add_sway(self, sway: Sway) -> None:
        model, place = self.model, self.model.joints[sway.joint]
        text = f"sway {self.show.with_unit(sway.movement)}"
        # Lower down, H is a storey's: the summary has that.
        if self.in_full or sway.height >= 0.99 * np.ptp(model.joints @ model.up):
            text += f" = height/{one_in(sway.height / sway.movement)}"
        height = f"joint {model.joint_name(sway.joint)}, {self.structure.notation.distance(sway.height)} high"
        if not self.in_full and self._is_seen(place):
            movement = self.structure.solution[self.case].translations[sway.joint]
            self.marks.append((place, text, movement - (movement @ model.up) * model.up))
            self.notes.append(f"Sway is at {height}.")
        else:
            self.notes.append(f"Largest {text} at {height}.")

    def _where(self, place: Array) -> str:
        return place_text(self.model, place, self.structure.notation)

    def _is_seen(self, place: Array) -> bool:
        ends = self.model.joints[self.model.members[self.members]]
        return bool(nearest_on_segments(place, ends[:, 0], ends[:, 1])[1].min() <= 1e-6 * self.model.size)

    def draw(self, canvas: Canvas) -> None:
        for _, lines in self.lines:
            canvas.items.append(Lines(seen := canvas.at(lines), "deflected", canvas.thinned))
            if seen.size < 20_000:
                canvas.avoid(segments_of(seen))
        for place, text, direction in self.marks:
            point, side = canvas.at(_moved(self.lines, place)), canvas.direction(direction)
            canvas.items.append(circle(point, 0.7, "deflected", "solid"))
            label = beside(text, "deflected", point, np.array([0.0, -1.0]) if side is None else side, 1.5)
            if self.in_full:
                canvas.labels.append(label)
            else:
                canvas.label_or_note(label, self._where(place))

    def view(self) -> View:
        def draw(canvas: Canvas) -> None:
            canvas.draw_members("ghost")
            draw_supports(canvas)
            self.draw(canvas)

        notes = [f"{formula(self.model, self.case)}."] if self.case in self.model.combinations else []
        view = self.true_view.view(
            self.structure, f"DEFLECTED SHAPE, {self.case}", draw, notes + self.notes, "Deflection"
        )
        return replace(view, wanted=WANTED)


def _moved_members(solution: Solution, case: str, members: Array, times: float) -> list[tuple[Array, Array]]:
    """World polylines before and after they move: the bars' (k, 2, 3), and the beams' true curves (b, s, 3)."""
    model, shown = solution.model, np.isin(solution.model.beams, members)
    joints, parts, curves = _movements(solution, case)
    bars, beams = model.members[np.setdiff1d(members, model.beams)], model.beams[shown]
    pairs = [(model.joints[bars], (model.joints + times * joints)[bars])] if len(bars) else []
    if len(beams):
        straight = model.joints[model.members[beams, 0], None] + parts[shown, :, None] * model.runs[beams, None]
        pairs.append((straight, straight + times * curves[shown]))
    return pairs


def _movements(solution: Solution, case: str) -> tuple[Array, Array, Array]:
    """Of the joints; and fractions of each beam's length, with the movement at each. Under a vehicle, the furthest."""
    model = solution.model
    if case in solution:
        if not len(model.beams):
            return solution[case].translations, np.zeros(0), np.zeros(0)
        diagrams = solution[case].diagrams
        return solution[case].translations, diagrams.at / model.lengths[model.beams, None], diagrams.displacements

    def displacements(result: CaseResult) -> Array:
        return np.vstack([result.translations, *(result.curves(PARTS) if len(model.beams) else ())])

    bounds = solution.bounds(displacements, [case])
    # Where a point goes equally far both ways, as on a symmetric span, it is drawn half way between.
    even = np.abs(bounds.least + bounds.greatest) <= 1e-6 * peak(bounds.largest)
    joints, curves = np.split(np.where(even, 0.0, bounds.largest), [len(model.joints)])
    return joints, np.tile(np.linspace(0, 1, PARTS + 1), (len(model.beams), 1)), curves.reshape(-1, PARTS + 1, 3)


def _moved(lines: list[tuple[Array, Array]], place: Array) -> Array:
    """Where a point of the members is drawn."""
    before, after = (np.vstack([segments_of(pair[k]) for pair in lines]) for k in (0, 1))
    real = norm(before[:, 1] - before[:, 0]) > 0
    parts, gaps = nearest_on_segments(place, before[real, 0], before[real, 1])
    start, end = after[real][gaps.argmin()]
    return start + parts[gaps.argmin()] * (end - start)


def _worst_spans(spans: Sequence[SpanDeflection]) -> list[SpanDeflection]:
    """Of many, those with the least span/n, in their own order."""
    worst = sorted(spans, key=lambda span: round(span.ratio, 3))[:MOST_SPANS]
    return [span for span in spans if span in worst]


def _sway_in(model: Model, result: CaseResult, share: float = 0.5) -> Sway | None:
    """The joint that goes furthest sideways, if that is above the supports and over this share of all movement."""
    sideways, heights = norm(np.cross(result.translations, model.up)), model.joints @ model.up
    heights = heights - heights[model.supported].min()
    joint = first_largest(sideways)
    if sideways[joint] <= max(share, 1e-6) * norm(result.largest_movement[1]) or heights[joint] <= 0.1 * model.size:
        return None
    return Sway(joint, float(sideways[joint]), float(heights[joint]))


def _span_ratio(span: SpanDeflection) -> str:
    return f"{'span' if span.what == 'span' else '2L'}/{one_in(span.length / span.movement)}"


def _span_length(span: SpanDeflection, notation: Notation) -> str:
    if span.what == "span":
        return f"span {notation.distance(span.length)}"
    return f"overhang L = {notation.distance(span.length / 2)}"
