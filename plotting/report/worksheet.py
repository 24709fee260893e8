"""What the parts of the report share: the structure, the room on the page, and figures and text to suit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from analysis import Solution, solve
from analysis.arrays import Array
from analysis.model.settings import Stability

from ..job import Job, Subject
from ..paper.pagination import Block
from ..paper.scene import Panel
from ..paper.sizes import Scale
from ..paper.tables import Prose, plain
from ..selection import MOMENTS, Envelope
from ..structure import SolvedStructure
from ..tables.summary.cards import Card, CardBox, least_width
from ..views.canvas import Canvas
from ..views.fitting import ScaledView, at_scale, extent, fit
from ..views.member_labels import draw_names
from ..views.supports import draw_supports
from ..views.true_views.finding import true_views
from ..views.view import Draw, TrueView, View

HEIGHTS = (90.0, 130.0, 200.0)  # mm: a figure takes the first that lets it be lettered
MOST_TRUE_VIEWS = 4
WORKING_DIGITS = 5  # figures in the middle of a sum, so that its answer comes out to four


@dataclass(frozen=True)
class HandChecks:
    """What to check by hand. Left empty: the most loaded member and the largest deflection."""

    case: str | None = None
    members: Sequence[str] = ()
    joints: Sequence[tuple[str, str]] = ()  # a name, and an axis or nothing


class ReportContext:
    def __init__(
        self, job: Job, subject: Subject, solution: Solution, choice: HandChecks, room: tuple[float, float]
    ) -> None:
        self.job, self.subject, self.model, self.choice, self.room = job, subject, solution.model, choice, room
        self.structure = SolvedStructure(job, subject, solution)
        self.selection, self.notation = self.structure.selection, job.notation
        self.solved = solution.reference or solution  # by the stiffness method
        self.axis_names = "xyz" if self.model.normal is None else "xy" if self.model.up[1] else "hz"

    @cached_property
    def solution(self) -> Solution:
        """What the hand checks are compared with. They are statics on the shape as drawn, and so first order."""
        return (
            self.solved
            if self.model.stability.order == 1
            else solve(replace(self.model, stability=Stability(), design=None))
        )

    @property
    def units(self) -> str:
        names = self.notation.unit_names
        return f"In {names}." if names else ""

    @property
    def chosen_members(self) -> list[int]:
        return [m for m in range(len(self.model.members)) if self.model.member_name(m) in self.choice.members]

    @property
    def true_views(self) -> list[TrueView]:
        """The true views that are drawn here: the main ones. The sheets have them all."""
        return [] if self.structure.large else true_views(self.structure)[:MOST_TRUE_VIEWS]

    @cached_property
    def force_case(self) -> str:
        """Of the static ULS loads, those with the largest moment; in a truss, the largest force."""
        if self.choice.case is not None and self.choice.case in self.solution:
            return self.choice.case
        static = Envelope("ULS", self.solved, self.solved.envelopes_over(self._static("ULS")))
        return static.case_of_largest(*MOMENTS if static.sizes(*MOMENTS).any() else ("axial",))

    @cached_property
    def deflection_case(self) -> str:
        if self.choice.case is not None and self.choice.case in self.solution:
            return self.choice.case
        return self.solved.moves_most(self._static("SLS"))

    def _static(self, state: str) -> list[str]:
        """The combinations of a state without a vehicle; failing those, any such combination, or else the cases."""
        options = (self.model.of_state(state), self.solution.enveloped, self.solution)
        return next(found for names in options if (found := [name for name in names if name in self.solution]))

    def figure(self, title: str, draw: Draw, notes: Sequence[str] = ()) -> Panel:
        return self.shown(View(self.model, self.structure.axes, title, draw, notes, elsewhere="tables"))

    def shown(self, view: View, wide: float = 0.0, heights: Sequence[float] = HEIGHTS) -> Panel:
        if found := self._fitted(view, wide or self.room[0], heights):
            return found.panel
        return at_scale(self.job, view, self._smallest(view), wide or self.room[0]).panel

    def _fitted(self, view: View, wide: float, heights: Sequence[float]) -> ScaledView | None:
        best = None
        across, up = extent(view)
        for high in heights[1:] if up > 0.7 * across and heights is HEIGHTS else heights:
            found = fit(self.job, view, (wide, high))
            if found and (best is None or found.left_out < best.left_out):
                best = found
            if best and (not best.left_out or up / across * wide + 30 < high):  # more height would not help
                break
        return best

    def _smallest(self, view: View) -> Scale:
        return next((each for each in self.job.scales if each.size * extent(view).max() <= 50), self.job.scales[-1])

    def figures(self, views: Sequence[View]) -> list[Block]:
        """Two abreast where they are not wider than high and lose no label by it."""
        half = self.room[0] / 2 - 3
        blocks: list[Block] = []
        for view in views:
            upright = len(views) > 1 and extent(view)[1] > 0.6 * extent(view)[0]
            if not (upright and (found := self._fitted(view, half, HEIGHTS[1:])) and not found.left_out):
                blocks.append(self.shown(view))
            elif blocks and isinstance(row := blocks[-1], list) and len(row) == 1:
                row.append(found.panel)
            else:
                blocks.append([found.panel])
        return blocks

    def card(self, card: Card) -> CardBox:
        """A box of the summary sheet."""
        return CardBox(card, min(max(1.15 * least_width(card), 120.0), self.room[0]) if card.headings else self.room[0])

    def text(self, title: str, *texts: str) -> Prose:
        """With a title, it starts a numbered part of its section."""
        return plain(title, texts, self.room[0])


def draw_named(canvas: Canvas, roles: Array | None = None, members: Array | None = None) -> None:
    canvas.draw_members(roles)
    draw_supports(canvas, described=True)
    draw_names(canvas, members)


def sum_text(terms: list[str]) -> str:
    return " + ".join(terms).replace("+ -", "- ")
