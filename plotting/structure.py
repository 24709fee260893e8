"""What the views and tables of one solved structure share, and the directions that it is seen from."""

from functools import cached_property

import numpy as np

from analysis import Model, Solution
from analysis.arrays import Array, nearest_on_segments, norm, peak, unit

from .job import MANY_MEMBERS, Job, Subject
from .paper.sizes import Scale
from .precision import Precision, precision_of
from .selection import Selection

SURROUND = np.array([48.0, 50.0])  # mm kept around a detailed view for symbols, labels and the caption
GOVERNING = 8  # of each sign
MOST_SUPPORTS = 20  # of a large structure


class SolvedStructure:
    def __init__(self, job: Job, subject: Subject, solution: Solution) -> None:
        self.job, self.subject, self.solution, self.model = job, subject, solution, subject.model
        self.notation = job.notation
        self.axes, self.direction = main_axes(self.model)
        self.large = job.is_large(self.model)
        self.prefix = f"{subject.name}: " if len(job.subjects) > 1 else ""
        self.wanted = 22.0 if self.is_plane else 42.0  # mm that a member of the whole structure needs for its label
        self.selection = Selection(solution)
        self.cases = [name for name in self.selection.own if not solution[name].loads.is_empty]

    @cached_property
    def scale(self) -> Scale:
        """Of the detailed views of the whole structure."""
        ends = self.model.joints[self.model.members] @ self.axes.T
        return scale_to_label(self.job, ends, self.wanted, self.job.room, is_whole=True)

    @cached_property
    def precision(self) -> Precision:
        return precision_of(self.selection, self.job.notation)

    @property
    def is_plane(self) -> bool:
        return self.model.normal is not None

    @property
    def is_plain(self) -> bool:
        """Whether it combines nothing and has two cases at most, so that each is shown with its own forces."""
        return not self.model.combinations and not self.model.vehicles and len(self.cases) <= 2

    @property
    def plain_cases(self) -> list[str]:
        return self.cases if self.is_plain else []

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

    @property
    def scheduled(self) -> Array:
        """The members that the schedules list."""
        return np.arange(len(self.model.members)) if self.labelled is None else self.labelled

    @property
    def most_supports(self) -> int | None:
        """That a schedule lists, if not all."""
        return MOST_SUPPORTS if self.large else None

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


def main_axes(model: Model) -> tuple[Array, str]:
    """Face on for a plane structure. Else isometric, turned a little if that would hide joints behind each other."""
    if model.normal is not None:
        return model.plane_axes[:2], ""
    right, back, up = world_axes(model)
    sample = model.joints[:: len(model.joints) // 300 + 1] - model.joints[0]
    options, costs = [], []
    for turn, rise in ((45, 35.264), (30, 25), (20, 30), (35, 20), (25, 38)):
        across = np.cos(np.radians(turn)) * right + np.sin(np.radians(turn)) * back
        axes = np.array([across, np.cos(np.radians(rise)) * up + np.sin(np.radians(rise)) * np.cross(up, across)])
        seen = sample @ axes.T
        ends = (model.joints[model.members[:: len(model.members) // 600 + 1]] - model.joints[0]) @ axes.T
        part, off = nearest_on_segments(seen[:, None], ends[:, 0], ends[:, 1])
        hidden = ((off < 0.01 * model.typical_length) & (part > 0.01) & (part < 0.99)).any(axis=1).mean() > 0.3
        gaps = norm(seen[:, None] - seen)[np.triu_indices(len(seen), 1)]
        crushed = norm(model.runs @ axes.T) < 0.3 * model.lengths
        options.append(axes)
        costs.append(int((gaps < 0.12 * model.typical_length).sum() + crushed.sum()) + (1000 if hidden else 0))
    best = int(np.argmin(costs))
    return options[best], "isometric, turned" if best else "isometric"


def world_axes(model: Model) -> Array:
    """Rightwards, away from the viewer, and up, in a front elevation."""
    right = np.eye(3)[1 if abs(model.up[0]) > 0.9 else 0]
    right = unit(right - model.up * (right @ model.up))
    return np.array([right, np.cross(model.up, right), model.up])


def display_axes(model: Model) -> Array:
    """Those along which loads and reactions are resolved."""
    return np.eye(3) if model.normal is None else model.plane_axes[:2]


def dof_axes(model: Model) -> tuple[list[int], list[int]]:
    """The axes of a structure's translations, and of its rotations."""
    rotates = len(model.beams) or any(case.moments.any() for case in model.cases.values())
    if model.normal is None:
        return [0, 1, 2], [0, 1, 2] if rotates else []
    normal = np.abs(model.normal)
    return np.flatnonzero(normal < 1 - 1e-9).tolist(), np.flatnonzero(normal > 1e-9).tolist() if rotates else []


def member_length(runs: Array, percentile: float) -> float:
    """Of members as they are seen, without those that are nearly end on."""
    lengths = norm(runs)
    return float(np.percentile(lengths[lengths >= 0.05 * lengths.max()], percentile))


def scale_to_label(job: Job, ends: Array, wanted: float, room: tuple[float, float], is_whole: bool) -> Scale:
    """Large enough to label members with these (k, 2, 2) ends, and no larger than that or the room asks."""
    size = np.maximum(np.ptp(ends, axis=(0, 1)), 1e-300)
    possible = [each for each in job.scales if (each.size * size <= np.maximum(room - SURROUND, 20.0)).all()]
    enough = wanted / (member_length(ends[:, 1] - ends[:, 0], 25) or size.max())
    if is_whole:  # it takes a quarter of the width at least
        enough = max(enough, 0.25 * room[0] / size.max())
    return next((each for each in reversed(possible) if each.size >= enough), (possible or job.scales[-1:])[0])
