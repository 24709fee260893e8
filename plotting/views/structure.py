"""What all the views of one solved structure share, and the directions that it is seen from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis import Model, Solution
from analysis.arrays import Array, peak

from ..figures import Figures, figures_for
from ..job import MANY_MEMBERS, Job, Subject
from ..paper.sizes import Scale
from ..selection import Selection
from .fitting import choose_scale
from .view import Draw, View, main_axes

GOVERNING = 8  # of each sign


class SolvedStructure:
    def __init__(self, job: Job, subject: Subject, solution: Solution) -> None:
        self.job, self.subject, self.solution, self.model = job, subject, solution, subject.model
        self.axes, self.direction = main_axes(self.model)
        self.large = job.is_large(self.model)
        self.prefix = f"{subject.name}: " if len(job.subjects) > 1 else ""
        self.wanted = 22.0 if self.is_plane else 42.0  # mm that a member of the whole structure needs for its label
        self.selection = Selection(solution)
        self.cases = [name for name in self.selection.own if not solution[name].loads.is_empty]

    @cached_property
    def scale(self) -> Scale:
        """Of the detailed views of the whole structure."""
        outline = View(self.model, self.axes, "", lambda _: None, wanted=self.wanted)
        return choose_scale(self.job, outline, self.job.room)

    @cached_property
    def figures(self) -> Figures:
        return figures_for(self.selection, self.job.notation)

    @property
    def is_plane(self) -> bool:
        return self.model.normal is not None

    @property
    def plain_cases(self) -> list[str]:
        """The one or two cases of a drawing that combines nothing; each is shown with its own forces."""
        return [] if self.model.combinations or self.model.vehicles or len(self.cases) > 2 else self.cases

    @property
    def loadings(self) -> list[str]:
        """The cases that have loads, and the vehicles."""
        return [*(name for name, case in self.model.cases.items() if not case.is_empty), *self.model.vehicles]

    @cached_property
    def labelled(self) -> Array | None:
        """The members that are named and scheduled, if not all."""
        if not self.large:
            return None
        forces = [self.solution[name].axial for name in self.selection.own]
        each = [governing(self.model, axial, axial) for axial in forces]
        if self.selection.summarises:
            each += [governing(self.model, found.tension, found.compression) for found in self.selection.envelopes]
        return np.unique(np.concatenate([np.zeros(0, int), *each]))

    def to_label(self, tension: Array, compression: Array) -> Array | None:
        """The members whose forces are written, if not all."""
        return governing(self.model, tension, compression) if self.large else None

    @property
    def large_note(self) -> list[str]:
        if not self.large:
            return []
        return [
            f"With over {MANY_MEMBERS:,} members, only the governing ones are labelled. "
            f"All forces are in {self.job.tables_file}."
        ]


def governing(model: Model, tension: Array, compression: Array) -> Array:
    """The members with the largest forces: overall, and on each layer."""
    layers = np.unique(model.layers, return_inverse=True)[1] if model.layers else np.zeros(len(tension), int)
    chosen = []
    for values in (tension, -compression):
        order = np.argsort(-np.round(values / max(peak(values), 1e-300), 9), kind="stable")
        order = order[values[order] > 0]
        chosen += [order[:GOVERNING], order[np.unique(layers[order], return_index=True)[1][:GOVERNING]]]
    return np.unique(np.concatenate(chosen))


@dataclass(frozen=True, eq=False)
class TrueView:
    """An elevation or a plan: a direction to look in, and the members that are seen.

    That of a whole space structure is the one exception, an isometric."""

    name: str  # such as "FRONT FACE"; empty for the elevation of a plane structure
    axes: Array  # (2, 3): rightwards and upwards on paper
    members: Array | None = None  # None for all
    kind: str = ""  # what several of them are called, such as "faces"
    others: tuple["TrueView", ...] = ()  # of the same pattern, and not drawn again
    whole: "TrueView | None" = None  # if this is one part of it

    @property
    def short_name(self) -> str:
        """Without its coordinate, or the number of its part."""
        return (self.whole or self).name.partition(" (")[0]

    def view(
        self, structure: SolvedStructure, what: str, draw: Draw, notes: Sequence[str] = (), subject: str = ""
    ) -> View:
        title = f"{self.name}: {what}" if self.name else what
        return View(structure.model, self.axes, title, draw, notes, subject, self.members)


def whole_structure(structure: SolvedStructure) -> TrueView:
    """The elevation of a plane structure, or the isometric of a space structure."""
    return TrueView("", structure.axes)


def members_of(model: Model, true_view: TrueView) -> Array:
    return np.arange(len(model.members)) if true_view.members is None else true_view.members
