"""A vehicle's worst effects, from influence lines."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, groups
from ..model.loads import LoadCase
from .bounds import MinMax, overall_min_max
from .case import CaseResult
from .pieces import MEMBER_FORCES, beam_forces, cut_into_segments
from .routes import OFFSET, PARTS, AxleLoads, VehiclePath
from .skeleton import IdealisedStructure

BATCH = 200_000  # effects worked out at a time
# Adds, to (positions, effects), what loads do by standing on the very member that is looked at.
LocalEffects = Callable[[Array, AxleLoads], None]


@dataclass(frozen=True, eq=False)
class InfluenceLines:
    route: VehiclePath
    units: list[CaseResult]  # of the route's unit cases

    def extremes(self, effects: Array, local: LocalEffects | None = None) -> MinMax:
        """`effects` has a row for each unit case. The cases of the result are the route's positions."""
        route, rows = self.route, effects.reshape(len(effects), effects[0].size)
        positions, size = route.positions(), max(BATCH // max(rows.shape[1], 1), 1)
        parts: list[tuple[MinMax, Array]] = []
        for first in range(0, len(positions), size):
            values = self.at(positions[first : first + size], np.array(route.vehicle.axles), rows, local)
            found = MinMax(values.min(axis=0), values.max(axis=0), values.argmin(axis=0), values.argmax(axis=0))
            parts = [(overall_min_max([*parts, (found, first + np.arange(size))]), np.arange(len(positions)))]
        bounds = parts[0][0]
        middles, lengths = route.lane_strips
        for first in range(0, len(middles) if route.vehicle.lane else 0, size):
            strips = slice(first, first + size)
            values = self.at(middles[strips, None], route.vehicle.lane * lengths[strips, None], rows, local)
            bounds.least[:] += np.minimum(values, 0.0).sum(axis=0)
            bounds.greatest[:] += np.maximum(values, 0.0).sum(axis=0)
        return bounds.changed(lambda array: array.reshape(effects.shape[1:]))

    def at(self, stations: Array, loads: Array, effects: Array, local: LocalEffects | None) -> Array:
        factors, bearings = self.route.loaded(stations, loads)
        values = factors @ effects
        if local is not None:
            local(values, bearings)
        return values


class Stations:
    """Places along the beams, on both sides of each cut, where a vehicle's forces are added to the fixed loads'."""

    def __init__(
        self, skeleton: IdealisedStructure, cases: Iterable[LoadCase], beams: Array, parts: int = PARTS
    ) -> None:
        model = self._model = skeleton.model
        self.pieces = pieces = cut_into_segments(model, beams, cases, parts)
        self.member = np.repeat(pieces.member, 2)
        inset = 1e-3 * OFFSET * model.lengths[pieces.member]
        self.at = np.column_stack([pieces.start + inset, pieces.end - inset]).ravel()
        self._axes = skeleton.beam_axes[np.searchsorted(model.beams, self.member)]

    def of_case(self, result: CaseResult) -> Array:
        """(sections, 6), in the order of MEMBER_FORCES."""
        curves = beam_forces(self._model, self.pieces, self._axes[::2], [result])
        return np.column_stack([at_both_ends(curves[name][0]) for name in MEMBER_FORCES])

    def of_end_forces(self, result: CaseResult) -> Array:
        """Without the loads on each member itself, which `add_loads` puts where they really stand."""
        start = result.end_forces[self.member, 0]
        push, turn = (np.einsum("sij,sj->si", self._axes, part) for part in (start[:, :3], start[:, 3:]))
        forces = _forces(push, self.at)
        forces[:, 3:] += turn * (-1, 1, -1)
        return forces

    def add_loads(self, values: Array, bearings: AxleLoads) -> None:
        table = values.reshape(len(values), len(self.member), 6)
        for here in groups(bearings.member):
            first, last = np.searchsorted(self.member, bearings.member[here[0]] + np.arange(2))
            if last > first:  # it is a beam
                beyond = self.at[first:last] - bearings.at[here, None]
                push = np.where(beyond > 0, bearings.load[here, None], 0.0)[..., None] * (
                    self._axes[first] @ -self._model.up
                )
                np.add.at(table[:, first:last], bearings.position[here], _forces(push, beyond))


def at_both_ends(curves: Array) -> Array:
    return np.column_stack([curves[:, 0], curves.sum(axis=1)]).ravel()


def _forces(push: Array, arm: Array) -> Array:
    """At a section `arm` past a force that is given in local axes."""
    x, y, z = np.moveaxis(push, -1, 0)
    return np.stack([-x, y, z, np.zeros(x.shape), z * arm, y * arm], axis=-1)
