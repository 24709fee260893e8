"""Views and tables on as few sheets as they can be read on, with the views as large as those sheets allow."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from ..job import Job
from ..paper.pagination import SHEET, TIGHT_SHEET, Page, PageStyle, paginate
from ..paper.scene import Panel, Text
from ..paper.tables import Prose, Table
from ..structure import member_length
from ..views.canvas import UNMARKED
from ..views.fitting import at_scale, extent, seen_runs
from ..views.view import View

SheetBlock = Sequence[View] | Panel | Table | Prose
SMALLEST = 60.0  # mm, for the longer side of a structure
SURROUND = np.array([14.0, 24.0])  # mm that a view usually adds to its structure
ROUNDS = 3
TRIES = 4  # scales at which a group is drawn in search of room for its labels


class DrawnGroup(NamedTuple):
    panels: list[Panel]
    lost_labels: int  # labels that found no place, or lie on a line


class ViewGroup:
    """Views that share a scale. A step is an index into the job's scales, so a lower step is larger."""

    def __init__(self, job: Job, views: Sequence[View]) -> None:
        self.job, self.views = job, views
        self.extents = np.array([extent(view) for view in views])
        self._drawn: dict[int, DrawnGroup] = {}
        room = np.array(job.room) - SURROUND - (0.0, max(view.headroom for view in views))
        self.top = self._step_under(np.min(np.maximum(room, 20.0) / self.extents))
        self.least = self.step = self._least()

    def _step_under(self, size: float) -> int:
        scales = self.job.scales
        return next((step for step, scale in enumerate(scales) if scale.size <= size), len(scales) - 1)

    def _least(self) -> int:
        """The smallest scale at which every label has a clear place; failing that, the one that does best."""
        wanted = max(SMALLEST / self.extents.max(), *(view.wanted / _typical_length(view) for view in self.views))
        step = max(self._step_under(wanted * 1.15), self.top)
        while not self._fits(step) and step < min(self.top + 8, len(self.job.scales) - 1):
            self.top = step = step + 1
        best = step
        for larger in range(step - 1, max(step - TRIES, self.top - 1), -1):
            if not self.drawn(best).lost_labels or not self._fits(larger):
                break
            if self.drawn(larger).lost_labels < self.drawn(best).lost_labels:
                best = larger
        return best

    @property
    def relative_scale(self) -> float:
        """Its scale against what it wants. The smallest is enlarged first."""
        return float(self.job.scales[self.step].size / np.sqrt(max(view.wanted for view in self.views)))

    def is_legible(self, step: int) -> bool:
        return self.drawn(step).lost_labels <= self.drawn(self.least).lost_labels and self._fits(step)

    def next_step(self, drawn_only: bool) -> int:
        """The next larger scale that is not known to be illegible; else the present one."""
        larger = range(self.step - 1, self.top - 1, -1)
        return next((k for k in larger if (self.is_legible(k) if k in self._drawn else not drawn_only)), self.step)

    def _fits(self, step: int) -> bool:
        return all(panel.fits(self.job.room) for panel in self.drawn(step).panels)

    def drawn(self, step: int) -> DrawnGroup:
        if step not in self._drawn:
            found = [at_scale(self.job, view, self.job.scales[step], self.job.room[0]) for view in self.views]
            panels = [each.panel for each in found]
            texts = [item for panel in panels for item in panel.items if isinstance(item, Text)]
            obscured = sum(text.masked + text.text.count(UNMARKED) for text in texts)
            self._drawn[step] = DrawnGroup(panels, obscured + sum(each.left_out for each in found))
        return self._drawn[step]

    def estimated(self) -> list[Panel]:
        """Drawing is costly, so sizes at a new scale are judged from the nearest one that was drawn."""
        known = min(self._drawn, key=lambda step: abs(step - self.step))
        growth = self.extents * (self.job.scales[self.step].size - self.job.scales[known].size)
        return [
            replace(panel, box=(panel.box[0], panel.box[1], panel.box[2] + wider, panel.box[3] + higher))
            for panel, (wider, higher) in zip(self._drawn[known].panels, growth.tolist(), strict=True)
        ]


def _typical_length(view: View) -> float:
    """The length of a usual member, as seen."""
    return member_length(seen_runs(view), 50) or view.model.size


def arrange(job: Job, parts: Sequence[SheetBlock], spare: Sequence[Table] = ()) -> list[Page]:
    """In the order given. The views in one sequence share a scale, at which a usual member is about `wanted` long.

    The `spare` tables come last, if they add no sheet.
    """
    blocks = [ViewGroup(job, part) if isinstance(part, Sequence) else part for part in parts if part]
    groups = [block for block in blocks if isinstance(block, ViewGroup)]

    def paginated(more: Sequence[Table], style: PageStyle) -> list[Page]:
        sized = [block.estimated() if isinstance(block, ViewGroup) else block for block in blocks]
        return paginate([*sized, *more], job.room, style)

    options = product((spare, ()), (SHEET, TIGHT_SHEET))
    sheets = partial(paginated, *min(options, key=lambda option: len(paginated(*option))))

    def fit() -> bool:
        panels = [panel for group in groups if group.step < group.least for panel in group.estimated()]
        return all(panel.fits(job.room) for panel in panels) and len(sheets()) <= fewest

    fewest = len(sheets())
    # The true sizes may differ a little from those judged, and a label may lose its place. Each round knows more.
    for _ in range(ROUNDS):
        _grow(groups, fit)
        legible = [group.is_legible(group.step) for group in groups]
        if all(legible) and fit():
            return sheets()
    _grow(groups, fit, drawn_only=True)
    return sheets()


def _grow(groups: list[ViewGroup], fit: Callable[[], bool], drawn_only: bool = False) -> None:
    """From their least scales, a step at a time, for as long as the sheets hold them."""
    for group in groups:
        group.step = group.least
    growing = list(groups)
    while growing:
        group = min(growing, key=lambda each: each.relative_scale)
        before, group.step = group.step, group.next_step(drawn_only)
        if group.step == before or not fit():
            group.step = before
            growing.remove(group)
