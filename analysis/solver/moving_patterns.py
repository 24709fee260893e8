"""Load patterns: where to stand a vehicle and its lane load, when results do not add up and each is solved in full."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arrays import Array, chunks
from ..model.loads import LineLoad, LoadCase, PointLoad
from ..recovery.envelopes import displacements_of, reactions_of
from ..recovery.influence import OFFSET, BeamStations, InfluenceLines, LocalEffects, VehicleRoute
from ..recovery.solved import IdealisedStructure
from ..results.case import CaseResult

BEAMS = 8  # whose stations are looked at together


def load_patterns(structure: IdealisedStructure, influence: InfluenceLines[CaseResult]) -> Iterator[LoadCase]:
    """The axles at each position. A lane is also tried whole, and wherever the taut structure says it is adverse."""
    path = influence.path
    positions, segments = path.positions(both_sides=False), len(path.lane_segments[0])
    trials = [(position, np.zeros(segments, bool)) for position in positions]
    if path.vehicle.lane:
        trials += [(position, np.ones(segments, bool)) for position in positions]
        trials += _adverse_lanes(structure, influence)
    lanes, lane = dict[bytes, LoadCase](), _Lane(path)
    for position, is_loaded in trials:
        if (key := is_loaded.tobytes()) not in lanes:
            lanes[key] = lane.on(is_loaded)
        axles = path.loaded(position[None], np.array(path.vehicle.axles))[1]
        yield replace(lanes[key], points=_points(path, axles.member, axles.at, axles.load) + lanes[key].points)


class _Lane:
    """Segments that follow each other are one load, so that a pattern has few."""

    def __init__(self, path: VehicleRoute) -> None:
        middles, lengths = path.lane_segments
        self.path, self.loads = path, path.loaded(middles[:, None], path.vehicle.lane * lengths[:, None])[1]
        self.lengths = lengths[self.loads.position]
        self.order = np.lexsort([self.loads.at, self.loads.member])

    def on(self, is_loaded: Array) -> LoadCase:
        """For each segment."""
        lane, chosen = self.loads, self.order[is_loaded[self.loads.position[self.order]]]
        direct, handed = chosen[lane.is_direct[chosen]], chosen[~lane.is_direct[chosen]]
        places, which = np.unique([lane.member[handed], lane.at[handed]], axis=1, return_inverse=True)
        loads = np.bincount(which.ravel(), lane.load[handed], places.shape[1])
        return LoadCase(lines=self._lines(direct), points=_points(self.path, places[0].astype(int), places[1], loads))

    def _lines(self, segments: Array) -> tuple[LineLoad, ...]:
        model, member, half = self.path.model, self.loads.member[segments], self.lengths[segments] / 2
        start, end = self.loads.at[segments] - half, self.loads.at[segments] + half
        close = OFFSET * model.lengths[member]
        opens = (np.diff(member, prepend=-1) != 0) | (np.abs(start - np.roll(end, 1)) > close)
        member, start, end, close = member[opens], start[opens], end[np.roll(opens, -1)], close[opens]
        is_whole = (start < close) & (end > model.lengths[member] - close)
        w = tuple(-self.path.vehicle.lane / len(self.path.tracks) * model.up)
        parts = zip(member[~is_whole], np.maximum(start[~is_whole], 0.0).tolist(), end[~is_whole].tolist(), strict=True)
        whole = [LineLoad(member[is_whole], w)] if is_whole.any() else []
        return (*whole, *(LineLoad(each, w, None, first, last) for each, first, last in parts))


def _points(path: VehicleRoute, members: Array, places: Array, loads: Array) -> tuple[PointLoad, ...]:
    return tuple(
        PointLoad(member, at, tuple(-load * path.model.up))
        for member, at, load in zip(members.tolist(), places.tolist(), loads, strict=True)
    )


def _adverse_lanes(structure: IdealisedStructure, influence: InfluenceLines[CaseResult]) -> list[tuple[Array, Array]]:
    """For every force, reaction and movement at a joint, and the moments along every beam."""
    path, beams = influence.path, structure.model.beams
    at_joints = np.array(
        [
            np.concatenate([r.axial, r.end_forces.ravel(), reactions_of(r).ravel(), displacements_of(r).ravel()])
            for r in influence.units
        ]
    )
    tables = [_worst(influence, at_joints[:, at_joints.any(axis=0)])]
    loaded = np.intersect1d(beams, [member for member, _ in path.places])
    along = [BeamStations(structure, (), each) for each in chunks(loaded, BEAMS)]
    if len(others := np.setdiff1d(beams, loaded)):  # the vehicle's moments are straight there, and the middle will do
        along.append(BeamStations(structure, (), others, parts=2))
    for stations in along:
        effects = np.array(list(map(stations.of_end_forces, influence.units)))
        table = _worst(influence, effects.reshape(len(effects), -1), stations.add_loads)
        tables.append(table.reshape(2, -1, 6, table.shape[1])[:, ::2, 4:].reshape(-1, table.shape[1]))
    positions = path.positions()
    return [(positions[row[0]], row[1:] > 0) for row in np.unique(np.vstack(tables), axis=0)]


def _worst(influence: InfluenceLines[CaseResult], effects: Array, local: LocalEffects | None = None) -> Array:
    """A row for each effect at its greatest, then at its least: the worst position, and the segments that add to it."""
    worst = influence.extremes(effects, local)
    lines = influence.at(influence.path.lane_segments[0][:, None], np.ones(1), effects, local)
    noise = 1e-9 * np.abs(lines).max(axis=0)
    greatest, least = np.vstack([worst.greatest_case, lines > noise]), np.vstack([worst.least_case, lines < -noise])
    return np.hstack([greatest, least]).T
