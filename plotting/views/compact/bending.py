"""Diagrams of moment, shear and torque, with their peaks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from analysis import Kind
from analysis.arrays import Array, groups, norm, peak, unit
from analysis.results.along import Along, along_beams
from analysis.results.pieces import MEMBER_FORCES

from ...figures import Quantity
from ...paper.scene import Lines, Shape
from ...paper.symbols import across
from ...selection import Enveloped, first_largest
from ...tables.compact import one_by_one
from ...tables.members import section_name
from ...tables.notes import formula
from ..canvas import Canvas
from ..elevations.aspect import Aspect
from ..envelopes.axial import title
from ..setting import Setting
from ..supports import draw_supports
from ..view import View
from .peaks import Peak, write_peaks

# Its name, its symbol in space, and the local axis along which it is drawn.
ACTIONS = {
    "moment_z": ("MOMENT", "Mz", 1),
    "moment_y": ("MOMENT", "My", 2),
    "shear_y": ("SHEAR", "Vy", 1),
    "shear_z": ("SHEAR", "Vz", 2),
    "torque": ("TORQUE", "Mx", 1),
}
NEGLIGIBLE = 0.05  # of the largest of its kind in the view
TALLEST, WANTED = 13.0, 15.0  # mm: for the largest value, and for a usual beam


def bending(setting: Setting, aspect: Aspect, envelope: Enveloped) -> list[View]:
    """Of one or two plain cases, the diagrams of each."""
    model = setting.model
    beams = model.beams if aspect.members is None else np.intersect1d(model.beams, aspect.members)
    beams = beams[norm(model.runs[beams] @ aspect.axes.T) > 0.15 * model.lengths[beams]]
    if not len(beams):
        return []
    # A few beams among many bars, such as the columns of a bent, have the room around them to themselves.
    wanted = WANTED * (0.4 if 4 * len(beams) < len(model.members if aspect.members is None else aspect.members) else 1)
    views: list[View] = []
    for each in one_by_one(envelope) or [envelope]:
        diagrams = [Diagram(setting, each, name, beams) for name in ACTIONS]
        diagrams = [diagram for diagram in diagrams if diagram.show(diagram.largest) != "0"]
        slight = [
            diagram
            for diagram in diagrams
            if diagram.largest < NEGLIGIBLE * max(other.largest for other in diagrams if other.show is diagram.show)
        ]
        left_out = [f"{ACTIONS[d.name][1]} is at most {d.show.with_unit(d.largest)} and is not drawn." for d in slight]
        for diagram in (diagram for diagram in diagrams if diagram not in slight):
            view = aspect.view(setting, diagram.title, diagram.draw, [*diagram.notes(), *left_out], "Bending")
            views.append(replace(view, wanted=wanted))
            left_out = []
    return views


@lru_cache(maxsize=2)
def _along(envelope: Enveloped) -> Along:
    return along_beams(envelope.solution, envelope.names)


@dataclass(frozen=True, eq=False)
class Diagram:
    setting: Setting
    envelope: Enveloped
    name: str
    beams: Array  # those in the view

    @property
    def role(self) -> str:
        return "shear" if self.name.startswith("shear") else "moment"

    @cached_property
    def show(self) -> Quantity:
        return self.setting.figures.force if self.role == "shear" else self.setting.figures.moment

    @cached_property
    def largest(self) -> float:
        return peak(self.envelope.found.members[self.name].largest[self.beams])

    @property
    def title(self) -> str:
        what, symbol, _ = ACTIONS[self.name]
        what = what if self.setting.is_plane else f"{what} {symbol}"
        envelope = self.envelope
        return title(envelope, what) if len(envelope.names) > 1 or envelope.moves else f"{what}, {envelope.names[0]}"

    def notes(self) -> Iterator[str]:
        model, bounds = self.setting.model, self.envelope.found.members[self.name]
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
        if len(self.beams) > 2 and not self.setting.large:
            yield "The schedule has each member."

    def _signed(self, value: float) -> str:
        return ("+" if value > 0 else "") + self.show(value)

    def draw(self, canvas: Canvas) -> None:
        model, along, exact = canvas.model, _along(self.envelope), self.envelope.found.members[self.name]
        column, largest = MEMBER_FORCES.index(self.name), self.largest
        size = self._tallest(canvas) / largest * (-1 if self.name.startswith("moment") else 1)
        peaks, edges, shown = [], [], set(self.beams.tolist())
        for beam, rows in enumerate(groups(along.member)):
            if (member := model.beams[beam]) not in shown:
                continue
            start, end = canvas.points[model.members[member]]
            side = size * self._side(canvas, beam, end - start)
            base = start + (along.at[rows] / model.lengths[member])[:, None] * (end - start)
            group, where = section_name(model, member), f"in member {model.member_name(member)}"
            for sign, values, most in ((1, along.greatest, exact.greatest), (-1, along.least, exact.least)):
                if sign * most[member] <= 2e-3 * largest or self.show(most[member]) == "0":
                    continue
                heights = np.maximum(sign * values[rows, column], 0.0)
                line = base + sign * heights[:, None] * side
                outline = np.concatenate([start[None], _corners(line), end[None]])
                canvas.items += [Shape(outline, self.role, "tint"), Lines(outline[None], self.role)]
                edges.append(np.concatenate([outline[:-1], outline[1:]], axis=1))
                highest = heights.max()
                (summit,) = (heights >= highest * (1 - 1e-6)).nonzero()
                top = summit[len(summit) // 2]
                found = [(most[member], line[top])]
                if highest - heights.min() < 1e-3 * largest:
                    found = [(most[member], (line[0] + line[-1]) / 2)]
                found += [(sign * heights[k], line[k]) for k, j in ((0, 1), (-1, -2)) if heights[k] > heights[j]]
                outward = unit(sign * side)
                peaks += [Peak(value, self._signed(value), tip, outward, group, where) for value, tip in found]
        if edges:
            canvas.avoid(np.concatenate(edges).reshape(-1, 2, 2))
        canvas.draw_members(np.where(model.kinds == Kind.BEAM, "beam" if canvas.is_flat else "bar", "ghost"))
        draw_supports(canvas)
        write_peaks(canvas, [each for each in peaks if self.show(each.value) != "0"], self.role)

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
    ways = unit(line[1:] - line[:-1])
    return line[np.concatenate([[True], norm(ways[1:] - ways[:-1]) > 1e-6, [True]])]
