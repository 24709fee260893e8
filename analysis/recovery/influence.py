"""Influence lines: where a vehicle's loads bear in each position on its tracks, and their worst effects.

Away from the loaded member, every effect of a unit load is linear in its position between the joints of a bar, and
cubic along a beam. So a few unit cases on each member give the whole influence line.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Generic, NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, Sparse, chunks, groups
from ..model.loads import LoadCase, Track, Vehicle
from ..model.model import Kind, Model
from .envelopes import MinMax, overall_min_max
from .segments import MEMBER_FORCES, beam_forces, cut_into_segments, of_end_forces, of_point_force
from .solved import Case, IdealisedStructure, SolvedCase

PANELS = 3  # cubics to a beam, so that its own deflection comes out well too
PARTS = 12 * PANELS  # steps along a loaded beam: a peak between two is missed by under 0.2%
OFFSET = 1e-6  # of a segment's length: just before or after a place
BATCH = 200_000  # effects worked out at a time


@dataclass(frozen=True, eq=False)
class AxleLoads:
    """Downward point loads, for many positions at once."""

    position: Array  # which position each belongs to
    member: Array
    at: Array
    load: Array
    is_direct: Array  # it stands where it is, and was not handed on by the lever rule


@dataclass(frozen=True, eq=False)
class TrackSegment:
    """A length of track. Its load goes to the four places of a beam's panel, or to its two ends by the lever rule."""

    start: float
    end: float
    units: list[int]  # indices into `VehiclePath.places`


class VehicleRoute:
    """A vehicle's tracks as segments, with the places of the unit loads."""

    def __init__(self, model: Model, vehicle: Vehicle, bends_bars: bool = False) -> None:
        """With `bends_bars`, a load stands on a bar as on a beam. No force changes, but a design sees where it is."""
        self.model, self.vehicle = model, vehicle
        self._bent = (Kind.BEAM, Kind.BAR) if bends_bars else (Kind.BEAM,)
        self.places: list[tuple[int, float]] = []  # of the unit cases: a member, and how far along it
        self.tracks = [self._segments(track) for track in vehicle.tracks]

    def positions(self, both_sides: bool = True) -> Array:
        """(positions, axles): each axle at each step in turn, going each way; and first, the vehicle off the track."""
        behind = self.vehicle.behind
        steps = np.concatenate([self._steps(segment, both_sides) for track in self.tracks for segment in track])
        found = [(steps[:, None] + sense * (behind - own)) for sense in (1, -1) for own in behind]
        every = np.vstack([np.full((1, len(behind)), -np.inf), *found])
        close = OFFSET * min(segment.end - segment.start for track in self.tracks for segment in track) / 10
        return every[np.sort(np.unique(np.round(every / close), axis=0, return_index=True)[1])]

    @cached_property
    def lane_segments(self) -> tuple[Array, Array]:
        """The middle and the length of each short segment of the lane."""
        cuts = [np.linspace(s.start, s.end, self._parts(s, PARTS) + 1) for track in self.tracks for s in track]
        edges = np.unique(np.concatenate(cuts))
        return (edges[1:] + edges[:-1]) / 2, np.diff(edges)

    def loaded(self, chainages: Array, loads: Array) -> tuple[Sparse, AxleLoads]:
        """For (positions, k) chainages with a load at each: the factors on the unit cases, and the loads themselves."""
        position = np.repeat(np.arange(len(chainages)), chainages.shape[1])
        along, load = chainages.ravel(), np.broadcast_to(loads, chainages.shape).ravel() / len(self.tracks)
        members, places = (np.array(column) for column in zip(*self.places, strict=True))
        entries = [tuple(np.zeros(0, kind) for kind in (float, int, int))]
        axle_loads = [tuple(np.zeros(0, kind) for kind in (int, int, float, float, bool))]
        for track in self.tracks:
            which = np.searchsorted([segment.start for segment in track], along, side="right") - 1
            on = np.flatnonzero((which >= 0) & (along <= track[-1].end))
            for here in (on[each] for each in groups(which[on])):
                segment = track[which[here[0]]]
                part = (along[here] - segment.start) / (segment.end - segment.start)
                shares = _interpolation(part, len(segment.units)) * load[here, None]
                row, unit_case = np.repeat(position[here], len(segment.units)), np.tile(segment.units, len(here))
                entries.append((shares.ravel(), row, unit_case))
                if len(segment.units) == 2:
                    axle_loads.append(
                        (row, members[unit_case], places[unit_case], shares.ravel(), np.zeros(len(row), bool))
                    )
                else:
                    first, last = places[segment.units[0]], places[segment.units[-1]]
                    member = np.full(len(here), members[segment.units[0]])
                    at = first + part * (last - first)
                    axle_loads.append((position[here], member, at, load[here], np.ones(len(here), bool)))
        values, rows, columns = (np.concatenate(column) for column in zip(*entries, strict=True))
        factors = sparse.csr_array((values, (rows, columns)), (len(chainages), len(self.places)))
        return factors, AxleLoads(*(np.concatenate(column) for column in zip(*axle_loads, strict=True)))

    def _segments(self, track: Track) -> list[TrackSegment]:
        if track.at:
            units = self._add(zip(track.members, track.at, strict=True))
            return [
                TrackSegment(a, b, list(pair))
                for (a, b), pair in zip(pairwise(track.stations), pairwise(units), strict=True)
            ]
        model, start, found = self.model, track.start, []
        for member, joint in zip(track.members, track.joints(model.members), strict=False):
            length, beam = float(model.lengths[member]), model.kinds[member] in self._bent
            places = np.linspace(0, length, 3 * PANELS + 1 if beam else 2)
            units = self._add((member, at) for at in (places if model.members[member, 0] == joint else places[::-1]))
            step = 3 if beam else 1
            found += [
                TrackSegment(start + places[k], start + places[k + step], units[k : k + step + 1])
                for k in range(0, len(units) - 1, step)
            ]
            start += length
        return found

    def _add(self, places: Iterable[tuple[int, float]]) -> list[int]:
        first = len(self.places)
        self.places += places
        return list(range(first, len(self.places)))

    @staticmethod
    def _parts(segment: TrackSegment, if_straight: int) -> int:
        return if_straight if len(segment.units) == 2 else PARTS // PANELS

    def _steps(self, segment: TrackSegment, both_sides: bool) -> Array:
        """Shear jumps under a load, so an axle stands just to each side of a step."""
        steps = np.linspace(segment.start, segment.end, self._parts(segment, 1) + 1)
        offset = OFFSET * (segment.end - segment.start)
        sides = steps if both_sides else steps[[0, -1]]
        return np.concatenate([sides - offset, sides + offset, [] if both_sides else steps[1:-1]])


def _interpolation(part: Array, count: int) -> Array:
    """Lagrange's weights on two or four evenly spaced places."""
    nodes = np.linspace(0, 1, count)
    return np.column_stack(
        [np.prod([(part - other) / (node - other) for other in nodes if other != node], axis=0) for node in nodes]
    )


# Adds, to (positions, effects), what loads do by standing on the very member that is looked at.
LocalEffects = Callable[[Array, AxleLoads], None]


@dataclass(frozen=True, eq=False)
class InfluenceLines(Generic[Case]):
    path: VehicleRoute
    units: list[Case]  # of the path's unit cases

    def extremes(self, effects: Array, local: LocalEffects | None = None) -> MinMax:
        """`effects` has a row for each unit case. The cases of the result are the path's positions."""
        path, rows = self.path, effects.reshape(len(effects), effects[0].size)
        positions, size = path.positions(), BATCH // max(rows.shape[1], 1)
        parts: list[tuple[MinMax, Array]] = []
        for some in chunks(np.arange(len(positions)), size):
            values = self.at(positions[some], np.array(path.vehicle.axles), rows, local)
            found = MinMax(values.min(axis=0), values.max(axis=0), values.argmin(axis=0), values.argmax(axis=0))
            parts = [(overall_min_max([*parts, (found, some)]), np.arange(len(positions)))]
        worst = parts[0][0]
        middles, lengths = path.lane_segments
        for segments in chunks(np.arange(len(middles)), size) if path.vehicle.lane else ():
            values = self.at(middles[segments, None], path.vehicle.lane * lengths[segments, None], rows, local)
            worst.least[:] += np.minimum(values, 0.0).sum(axis=0)
            worst.greatest[:] += np.maximum(values, 0.0).sum(axis=0)
        return worst.changed(lambda array: array.reshape(effects.shape[1:]))

    def at(self, chainages: Array, loads: Array, effects: Array, local: LocalEffects | None) -> Array:
        factors, axle_loads = self.path.loaded(chainages, loads)
        values = factors @ effects
        if local is not None:
            local(values, axle_loads)
        return values


class BeamEnvelope(NamedTuple):
    """The least and greatest forces at each station along the beams."""

    member: Array  # (s,), in order
    at: Array
    least: Array  # (s, 6), in the order of MEMBER_FORCES
    greatest: Array


class BeamStations:
    """Sections along the beams, on both sides of each cut, where a vehicle's forces are added to the fixed loads'."""

    def __init__(
        self, structure: IdealisedStructure, cases: Iterable[LoadCase], beams: Array, parts: int = PARTS
    ) -> None:
        model = self._model = structure.model
        self.segments = segments = cut_into_segments(model, beams, cases, parts)
        self.member = np.repeat(segments.member, 2)
        inset = 1e-3 * OFFSET * model.lengths[segments.member]
        self.at = np.column_stack([segments.start + inset, segments.end - inset]).ravel()
        self._axes = structure.beam_axes[np.searchsorted(model.beams, self.member)]

    def of_case(self, result: SolvedCase) -> Array:
        """(stations, 6), in the order of MEMBER_FORCES."""
        curves = beam_forces(self._model, self.segments, self._axes[::2], [result])
        return np.column_stack([at_both_ends(curves[name][0]) for name in MEMBER_FORCES])

    def of_end_forces(self, result: SolvedCase) -> Array:
        """Without the loads on each member itself, which `add_loads` puts where they really stand."""
        return of_end_forces(self._axes, result.end_forces[self.member, 0], self.at)

    def envelope(self, found: MinMax) -> BeamEnvelope:
        return BeamEnvelope(member=self.member, at=self.at, least=found.least, greatest=found.greatest)

    def add_loads(self, values: Array, axle_loads: AxleLoads) -> None:
        table = values.reshape(len(values), len(self.member), 6)
        for here in groups(axle_loads.member):
            first, last = np.searchsorted(self.member, axle_loads.member[here[0]] + np.arange(2))
            if last > first:  # it is a beam
                down = self._axes[first] @ -self._model.up
                beyond = self.at[first:last] - axle_loads.at[here, None]
                force = np.where(beyond > 0, axle_loads.load[here, None], 0.0)[..., None] * down
                np.add.at(table[:, first:last], axle_loads.position[here], of_point_force(force, beyond))


def at_both_ends(curves: Array) -> Array:
    return np.column_stack([curves[:, 0], curves.sum(axis=1)]).ravel()
