"""Where to stand a vehicle and its lane load, when results do not add up and each placing is solved whole."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...arrays import Array
from ...model.loads import LineLoad, LoadCase, PointLoad
from ...results.envelopes import displacements_of, reactions_of
from ...results.influence import InfluenceLines, LocalEffects, Stations
from ...results.routes import OFFSET, VehiclePath
from ...results.skeleton import IdealisedStructure

BEAMS = 8  # whose sections are looked at together


def load_patterns(skeleton: IdealisedStructure, influence: InfluenceLines) -> Iterator[LoadCase]:
    """The axles at each position. A lane is also tried whole, and wherever the taut structure says it is adverse."""
    route = influence.route
    positions, strips = route.positions(both_sides=False), len(route.lane_strips[0])
    trials = [(position, np.zeros(strips, bool)) for position in positions]
    if route.vehicle.lane:
        trials += [(position, np.ones(strips, bool)) for position in positions]
        trials += _adverse_lanes(skeleton, influence)
    lanes, lane = dict[bytes, LoadCase](), _Lane(route)
    for position, is_loaded in trials:
        if (key := is_loaded.tobytes()) not in lanes:
            lanes[key] = lane.on(is_loaded)
        axles = route.loaded(position[None], np.array(route.vehicle.axles))[1]
        yield replace(lanes[key], points=_points(route, axles.member, axles.at, axles.load) + lanes[key].points)


class _Lane:
    """Strips that follow each other are one load, so that a placing has few."""

    def __init__(self, route: VehiclePath) -> None:
        middles, lengths = route.lane_strips
        self.route, self.bearings = route, route.loaded(middles[:, None], route.vehicle.lane * lengths[:, None])[1]
        self.lengths = lengths[self.bearings.position]
        self.order = np.lexsort([self.bearings.at, self.bearings.member])

    def on(self, is_loaded: Array) -> LoadCase:
        """For each strip."""
        bearings, chosen = self.bearings, self.order[is_loaded[self.bearings.position[self.order]]]
        direct, handed = chosen[bearings.is_direct[chosen]], chosen[~bearings.is_direct[chosen]]
        places, which = np.unique([bearings.member[handed], bearings.at[handed]], axis=1, return_inverse=True)
        loads = np.bincount(which.ravel(), bearings.load[handed], places.shape[1])
        return LoadCase(lines=self._lines(direct), points=_points(self.route, places[0].astype(int), places[1], loads))

    def _lines(self, strips: Array) -> tuple[LineLoad, ...]:
        model, member, half = self.route.model, self.bearings.member[strips], self.lengths[strips] / 2
        start, end, close = (
            self.bearings.at[strips] - half,
            self.bearings.at[strips] + half,
            OFFSET * model.lengths[member],
        )
        opens = (np.diff(member, prepend=-1) != 0) | (np.abs(start - np.roll(end, 1)) > close)
        member, start, end, close = member[opens], start[opens], end[np.roll(opens, -1)], close[opens]
        is_whole = (start < close) & (end > model.lengths[member] - close)
        w = tuple(-self.route.vehicle.lane / len(self.route.tracks) * model.up)
        parts = zip(member[~is_whole], np.maximum(start[~is_whole], 0.0).tolist(), end[~is_whole].tolist(), strict=True)
        whole = [LineLoad(member[is_whole], w)] if is_whole.any() else []
        return (*whole, *(LineLoad(each, w, None, first, last) for each, first, last in parts))


def _points(route: VehiclePath, members: Array, places: Array, loads: Array) -> tuple[PointLoad, ...]:
    return tuple(
        PointLoad(member, at, tuple(-load * route.model.up))
        for member, at, load in zip(members.tolist(), places.tolist(), loads, strict=True)
    )


def _adverse_lanes(skeleton: IdealisedStructure, influence: InfluenceLines) -> list[tuple[Array, Array]]:
    """For every force, reaction and movement at a joint, and the moments along every beam."""
    route, beams = influence.route, skeleton.model.beams
    at_joints = np.array(
        [
            np.concatenate([r.axial, r.end_forces.ravel(), reactions_of(r).ravel(), displacements_of(r).ravel()])
            for r in influence.units
        ]
    )
    tables = [_worst(influence, at_joints[:, at_joints.any(axis=0)])]
    loaded = np.intersect1d(beams, [member for member, _ in route.places])
    along = [Stations(skeleton, (), loaded[first : first + BEAMS]) for first in range(0, len(loaded), BEAMS)]
    if len(others := np.setdiff1d(beams, loaded)):  # the vehicle's moments are straight there, and the middle will do
        along.append(Stations(skeleton, (), others, parts=2))
    for sections in along:
        effects = np.array(list(map(sections.of_end_forces, influence.units)))
        table = _worst(influence, effects.reshape(len(effects), -1), sections.add_loads)
        tables.append(table.reshape(2, -1, 6, table.shape[1])[:, ::2, 4:].reshape(-1, table.shape[1]))
    positions = route.positions()
    return [(positions[row[0]], row[1:] > 0) for row in np.unique(np.vstack(tables), axis=0)]


def _worst(influence: InfluenceLines, effects: Array, local: LocalEffects | None = None) -> Array:
    """A row for each effect at its greatest, then at its least: the worst position, and the strips that add to it."""
    worst = influence.extremes(effects, local)
    lines = influence.at(influence.route.lane_strips[0][:, None], np.ones(1), effects, local)
    noise = 1e-9 * np.abs(lines).max(axis=0)
    greatest, least = np.vstack([worst.greatest_case, lines > noise]), np.vstack([worst.least_case, lines < -noise])
    return np.hstack([greatest, least]).T
