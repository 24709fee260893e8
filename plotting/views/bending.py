"""Diagrams of moment, shear and torque, with their peaks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from analysis import Kind, Model
from analysis.arrays import Array, groups, norm, peak, unit
from analysis.recovery.influence import BeamEnvelope
from analysis.recovery.segments import MEMBER_FORCES
from analysis.results.extremes import along_beams

from ..paper.labels import Label, beside
from ..paper.scene import Lines, Shape
from ..paper.symbols import across
from ..precision import QuantityFormat
from ..selection import Envelope, first_largest
from ..structure import SolvedStructure
from ..tables.members import section_name
from ..tables.notes import formula
from .canvas import Canvas
from .supports import draw_supports
from .view import TrueView, View, members_of

# Its name, its symbol in space, and the local axis along which it is drawn.
ACTIONS = {
    "moment_z": ("MOMENT", "Mz", 1),
    "moment_y": ("MOMENT", "My", 2),
    "shear_y": ("SHEAR", "Vy", 1),
    "shear_z": ("SHEAR", "Vz", 2),
    "torque": ("TORQUE", "Mx", 1),
}
NEGLIGIBLE = 0.05  # of the largest of its kind in the view
FINEST = 1e-4  # of the largest value; at full detail, less than this is rounding
FEW_BEAMS = 10  # whose envelopes have room for the values at both ends
TALLEST, WANTED = 13.0, 15.0  # mm: for the largest value, and for a usual beam
MOST_GOVERNING, MOST_VALUES = 8, 36
MOST_OF_A_CASE, MOST_OF_AN_ENVELOPE = 150, 40  # at full detail
SLIGHT = 0.1  # of the largest value
APART = 9.0  # mm between values on one side


class Peak(NamedTuple):
    value: float
    text: str
    tip: Array
    outward: Array
    group: str  # such as its section
    where: str


def bending_view(
    structure: SolvedStructure,
    true_view: TrueView,
    results: str | Envelope,
    action: str = "moment_z",
    *,
    in_full: bool = False,
) -> View:
    """One of the `ACTIONS`, in a case or an envelope.

    `in_full`, every peak is labelled, to the diagram's own precision rather than the structure's."""
    return Diagram(structure, true_view, _as_envelope(structure, results), action, in_full).view()


def bending_views(
    structure: SolvedStructure, true_view: TrueView, results: str | Envelope, *, in_full: bool = False
) -> list[View]:
    """Each action that matters; `in_full`, every moment and shear. Of one or two plain cases, those of each."""
    if not len(_beams_in(structure.model, true_view)):
        return []
    envelope, views = _as_envelope(structure, results), list[View]()
    for each in envelope.one_by_one() or [envelope]:
        diagrams = [
            Diagram(structure, true_view, each, name, in_full) for name in ACTIONS if not in_full or name != "torque"
        ]
        diagrams = [diagram for diagram in diagrams if diagram.show(diagram.largest) != "0"]
        slight = [
            diagram
            for diagram in ([] if in_full else diagrams)
            if diagram.largest < NEGLIGIBLE * max(other.largest for other in diagrams if other.role == diagram.role)
        ]
        left_out = [f"{ACTIONS[d.name][1]} is at most {d.show.with_unit(d.largest)} and is not drawn." for d in slight]
        for diagram in (diagram for diagram in diagrams if diagram not in slight):
            views.append(diagram.view(left_out))
            left_out = []
    return views


def _as_envelope(structure: SolvedStructure, results: str | Envelope) -> Envelope:
    return Envelope.over(structure.solution, results) if isinstance(results, str) else results


def _beams_in(model: Model, true_view: TrueView) -> Array:
    """Without those that are seen end on."""
    beams = model.beams if true_view.members is None else np.intersect1d(model.beams, true_view.members)
    return beams[norm(model.runs[beams] @ true_view.axes.T) > 0.15 * model.lengths[beams]]


@lru_cache(maxsize=2)
def _along(envelope: Envelope) -> BeamEnvelope:
    return along_beams(envelope.solution, envelope.names)


@dataclass(frozen=True, eq=False)
class Diagram:
    structure: SolvedStructure
    true_view: TrueView
    envelope: Envelope
    name: str  # of the ACTIONS
    in_full: bool

    @property
    def role(self) -> str:
        return "shear" if self.name.startswith("shear") else "moment"

    @cached_property
    def beams(self) -> Array:
        return _beams_in(self.structure.model, self.true_view)

    @cached_property
    def show(self) -> QuantityFormat:
        show = self.structure.precision.force if self.role == "shear" else self.structure.precision.moment
        return replace(show, largest=max(self.largest, FINEST * show.largest)) if self.in_full else show

    def view(self, more_notes: Sequence[str] = ()) -> View:
        structure, (what, symbol, _) = self.structure, ACTIONS[self.name]
        what = what if structure.is_plane else f"{what} {symbol}"
        title = f"{what}, {self.envelope.names[0]}" if self.envelope.is_one_case else self.envelope.caption(what)
        view = self.true_view.view(structure, title, self.draw, [*self.notes(), *more_notes], "Bending")
        # A few beams among many bars, such as the columns of a bent, have the room around them to themselves.
        few = 4 * len(self.beams) < len(members_of(structure.model, self.true_view))
        return replace(view, wanted=WANTED * (0.4 if few else 1))

    @cached_property
    def largest(self) -> float:
        return peak(self.envelope.found.members[self.name].largest[self.beams])

    def notes(self) -> Iterator[str]:
        model, bounds = self.structure.model, self.envelope.found.members[self.name]
        if not self.largest:
            yield "It is zero throughout."
            return
        if self.in_full and not self.envelope.is_one_case:
            yield self.envelope.scope
        words = [f"In {self.show.unit.name}"] if self.show.unit.name else []
        words += ["drawn on the tension side"] if self.name.startswith("moment") else []
        if words:
            yield (text := ", ".join(words))[0].upper() + text[1:] + "."
        said = set()
        for word, sign, values, cases in (
            ("Max", 1, bounds.greatest, bounds.greatest_case),
            ("Min", -1, bounds.least, bounds.least_case),
        ):
            member = self.beams[first_largest(np.maximum(sign * values[self.beams], 0.0))]
            if sign * values[member] > 0 and self.show(values[member]) != "0":
                case = self.envelope.names[cases[member]]
                under = f", under {case if case in said else formula(model, case)}"
                under = under if len(self.envelope.names) > 1 or case in model.combinations else ""
                yield f"{word} {self._signed(values[member])} in member {model.member_name(member)}{under}."
                said.add(case)
        if len(self.beams) > 2 and not self.structure.large:
            yield "The schedule has each member."

    def _signed(self, value: float) -> str:
        return ("+" if value > 0 else "") + self.show(value)

    def draw(self, canvas: Canvas) -> None:
        peaks = self._draw_outlines(canvas) if self.largest else []
        canvas.draw_members(np.where(canvas.model.kinds == Kind.BEAM, "beam" if canvas.is_flat else "bar", "ghost"))
        draw_supports(canvas)
        peaks = [each for each in peaks if self.show(each.value) != "0"]
        if self.in_full:
            _write_every_peak(canvas, peaks, self.role, self.envelope.is_one_case)
        else:
            _write_peaks(canvas, peaks, self.role)

    def _draw_outlines(self, canvas: Canvas) -> list[Peak]:
        model, along, exact = canvas.model, _along(self.envelope), self.envelope.found.members[self.name]
        column, largest = MEMBER_FORCES.index(self.name), self.largest
        size = self._tallest(canvas) / largest * (-1 if self.name.startswith("moment") else 1)
        least = largest * (FINEST if self.in_full else 2e-3)
        both_ends = self.in_full and (self.envelope.is_one_case or len(self.beams) <= FEW_BEAMS)
        peaks, edges, shown = [], [], set(self.beams.tolist())
        for beam, rows in enumerate(groups(along.member)):
            if (member := model.beams[beam]) not in shown:
                continue
            start, end = canvas.points[model.members[member]]
            side = size * self._side(canvas, beam, end - start)
            base = start + (along.at[rows] / model.lengths[member])[:, None] * (end - start)
            group, where = section_name(model, member), f"in member {model.member_name(member)}"
            for sign, values, most in ((1, along.greatest, exact.greatest), (-1, along.least, exact.least)):
                if sign * most[member] <= least or self.show(most[member]) == "0":
                    continue
                heights = np.maximum(sign * values[rows, column], 0.0)
                line = base + sign * heights[:, None] * side
                outline = np.concatenate([start[None], _corners(line), end[None]])
                canvas.items += [Shape(outline, self.role, "tint"), Lines(outline[None], self.role)]
                edges.append(np.concatenate([outline[:-1], outline[1:]], axis=1))
                highest = heights.max()
                (summit,) = (heights >= highest * (1 - 1e-6)).nonzero()
                is_level = highest - heights.min() < 1e-3 * largest
                found = [(most[member], (line[0] + line[-1]) / 2 if is_level else line[summit[len(summit) // 2]])]
                for k, inner in ((0, 1), (-1, -2)):
                    if self.in_full:
                        is_labelled = both_ends and not (is_level and self.show(heights[k]) == self.show(highest))
                    else:
                        is_labelled = heights[k] > heights[inner]
                    found += [(sign * heights[k], line[k])] if is_labelled else []
                outward = unit(sign * side)
                peaks += [Peak(value, self._signed(value), tip, outward, group, where) for value, tip in found]
        if edges:
            canvas.avoid(np.concatenate(edges).reshape(-1, 2, 2))
        return peaks

    def _tallest(self, canvas: Canvas) -> float:
        """Lower among many members, where one diagram would run into the next."""
        tallest = min(TALLEST, max(0.13 * float(norm(canvas.high - canvas.low)), 4.0))
        crowded = len(self.beams) > 6 and np.ptp(canvas.points[canvas.joints], axis=0).min() > 1
        return min(tallest, max(0.28 * canvas.typical, 4.0)) if crowded else tallest

    def _side(self, canvas: Canvas, beam: int, run: Array) -> Array:
        """The local axis on paper. One that points out of the view is turned into it, upwards or to the left."""
        seen = canvas.projection.axes @ self.envelope.solution.beam_axes[beam, ACTIONS[self.name][2]]
        square = across(unit(run))
        if abs(seen @ square) > 0.3:
            return np.sign(seen @ square) * square if canvas.is_flat else unit(seen)
        if self.name != "torque":
            canvas.notes.append("What acts out of this view is turned into it.")
        return square if square @ (-0.01, 1.0) > 0 else -square


def _corners(line: Array) -> Array:
    """Without the points that repeat, or lie on the straight between their neighbours."""
    line = line[np.concatenate([[True], norm(line[1:] - line[:-1]) > 0.01])]
    if len(line) < 3:
        return line
    directions = unit(line[1:] - line[:-1])
    return line[np.concatenate([[True], norm(directions[1:] - directions[:-1]) > 1e-6, [True]])]


def _write_peaks(canvas: Canvas, peaks: Sequence[Peak], role: str) -> None:
    """The greatest of each sign in each group governs."""
    largest = max((abs(each.value) for each in peaks), default=0.0)
    ordered = sorted(peaks, key=lambda each: -round(abs(each.value) / largest, 6))
    alike: dict[tuple[str, bool], list[Peak]] = {}
    for each in ordered:
        alike.setdefault((each.group, each.value > 0), []).append(each)
    written: list[Peak] = []
    signs: set[bool] = set()
    for (_, sign), (first, *rest) in list(alike.items())[: MOST_GOVERNING if canvas.is_flat else 4]:
        if sign in signs and abs(first.value) < SLIGHT * largest:
            continue
        signs.add(sign)
        equals = [first, *(each for each in rest if each.text == first.text)]
        chosen = next((each for each in equals if _has_room(canvas, _label(each, role))), first)
        canvas.label_or_note(_label(chosen, role), chosen.where)
        written.append(chosen)
    for each in ordered[:400] if canvas.is_flat else ():
        if len(written) >= MOST_VALUES or abs(each.value) < SLIGHT * largest:
            break
        tip = each.tip.tolist()
        if any(each.value * other.value > 0 and math.dist(tip, other.tip.tolist()) < APART for other in written):
            continue
        label = _label(each, role)
        label.spots = label.spots[:5]  # close by its own peak, or it could be read for another
        if _has_room(canvas, label):
            canvas.label_or_note(label, each.where)
            written.append(each)


def _write_every_peak(canvas: Canvas, peaks: Sequence[Peak], role: str, of_one_case: bool) -> None:
    """The largest first. A value that two members share at a joint is written once.

    An envelope has twice as many, so of two that stand together on one side it gives only the larger."""
    largest, written = max((abs(each.value) for each in peaks), default=0.0), list[Peak]()
    tips = np.full((MOST_OF_A_CASE if of_one_case else MOST_OF_AN_ENVELOPE, 2), np.inf)
    for each in sorted(peaks, key=lambda each: -round(abs(each.value) / largest, 9)):
        near = [written[k] for k in np.flatnonzero(np.hypot(*(tips - each.tip).T) < 4.0)]
        if any(each.text[1:] == other.text[1:] if of_one_case else each.outward @ other.outward > 0 for other in near):
            continue
        if len(written) == len(tips):
            canvas.notes.append("Only the largest values are written; the schedule of bending members has them all.")
            break
        tips[len(written)] = each.tip
        written.append(each)
    canvas.labels += [_label(each, role) for each in written]


def _label(peak: Peak, role: str) -> Label:
    return beside(peak.text, role, peak.tip, peak.outward, 0.5)


def _has_room(canvas: Canvas, label: Label) -> bool:
    return any(canvas.placer.is_clear(label.patch(spot)) for spot in label.spots)
