"""A space structure measured along its own axes, and the names of places in it."""

from functools import cached_property

import numpy as np

from analysis import Model
from analysis.arrays import Array, groups, norm, unit

from ...structure import world_axes


class AlignedModel:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.axes = _own_axes(model)  # along, across and up
        self.points = (model.joints - model.joints[0]) @ self.axes.T
        self.extent = np.ptp(self.points, axis=0)
        # Drawings are rounded, and a view does not need its members to be exactly in one plane.
        self.close = max(2 * model.tolerance, 0.01 * model.typical_length)
        self.ends = self.points[model.members]
        self.runs = self.ends[:, 1] - self.ends[:, 0]

    @cached_property
    def is_level(self) -> Array:
        """For each member."""
        return np.abs(self.runs[:, 2]) <= self.close

    @property
    def plan(self) -> Array:
        return self.axes[:2]

    def between(self, joints: Array) -> Array:
        """The members with both ends at the joints that are marked."""
        return np.flatnonzero(joints[self.model.members].all(axis=1))

    def slices(self, axis: int) -> list[Array]:
        """The members in each plane square to one of the axes, in order along it."""
        places = ranks_of(self.points[:, axis], self.close)[self.model.members]
        within = np.flatnonzero((places[:, 0] == places[:, 1]) & (np.abs(self.runs[:, axis]) <= self.close))
        return [within[each] for each in groups(places[within, 0])]

    def is_two_way(self, members: Array, share: float = 0.0) -> bool:
        """Whether more than this share of the members lie across the commonest direction."""
        directions = unit(self.runs[members])
        tried = directions[:: len(directions) // 20 + 1]
        return bool(len(directions) and (np.abs(tried @ directions.T) < 0.95).mean(axis=1).min() > share)

    def place(self, members: Array, normal: Array) -> str:
        """As in "Y = 3"; empty unless the members lie square to one of the drawing's axes."""
        axis = int(np.abs(normal).argmax())
        values = self.model.joints[self.model.members[members], axis]
        if np.ptp(values) > 2 * self.close:
            return ""
        return f"{'XYZ'[axis]} = {self.coordinate(np.median(values))}"

    def coordinate(self, value: float) -> str:
        decimals = 4 - int(np.floor(np.log10(self.model.size)))
        return f"{round(float(value), decimals) + 0.0:.12g}".replace("-", "−")

    def upright(self, normal: Array) -> Array:
        """The axes of an elevation on a plane with this normal, with the drawing's X or Y running rightwards."""
        right = unit(np.cross(self.model.up, normal))
        return np.array([right * np.sign(right[np.abs(np.round(right, 6)).argmax()]), self.model.up]) + 0.0


def ranks_of(values: Array, close: float) -> Array:
    """The rank of each value, with those that are close ranked together."""
    order = np.argsort(values)
    ranks = np.empty(len(values), int)
    ranks[order] = np.concatenate([[0], np.cumsum(np.diff(values[order]) > close)])
    return ranks


def with_place(name: str, place: str) -> str:
    return f"{name} ({place})" if place else name


def letter(index: int) -> str:
    """A to Z without I and O, and then AA."""
    letters = "ABCDEFGHJKLMNPQRSTUVWXYZ"
    return (letter(index // len(letters) - 1) if index >= len(letters) else "") + letters[index % len(letters)]


def _own_axes(model: Model) -> Array:
    """Of the directions that members take in plan, that which boxes the structure most tightly; the long way first."""
    right, back, up = world_axes(model)
    runs = model.runs @ np.array([right, back]).T
    lengths, angles = norm(runs), np.arctan2(runs[:, 1], runs[:, 0]) % (np.pi / 2)
    bins = np.round(np.degrees(angles)).astype(int) % 90
    weights = np.bincount(bins, lengths, 90)
    common = [each for each in np.argsort(-weights, kind="stable")[:6] if weights[each] > 0]
    tried = [0.0, *(float(angles[np.argmax(lengths * (bins == each))]) for each in common)]
    plans = [np.array([[np.cos(a), np.sin(a)], [-np.sin(a), np.cos(a)]]) @ np.array([right, back]) for a in tried]
    boxes = np.array([np.ptp((model.joints - model.joints[0]) @ plan.T, axis=0) for plan in plans])
    areas = boxes.prod(axis=1)
    best = 0 if areas[0] <= 1.002 * areas.min() else int(areas.argmin())
    along = plans[best][int(boxes[best, 1] > 1.5 * boxes[best, 0])]
    along = along * np.sign(along[np.abs(np.round(along, 6)).argmax()])
    return np.array([along, np.cross(up, along), up]) + 0.0
