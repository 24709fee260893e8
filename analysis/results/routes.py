"""Where a vehicle's loads bear, for any position on its tracks.

Away from the loaded member, every effect of a unit load is linear in its position between the joints of a bar, and
cubic along a beam. So a few unit cases on each member give the whole influence line.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import sparse

from ..arrays import Array, Sparse, groups
from ..model.loads import LoadCase, PointLoad
from ..model.model import Kind, Model
from ..model.vehicles import Track, Vehicle

PANELS = 3  # cubics to a beam, so that its own deflection comes out well too
PARTS = 12 * PANELS  # steps along a loaded beam: a peak between two is missed by under 0.2%
OFFSET = 1e-6  # of a stretch's length: just before or after a place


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
    units: list[int]  # indices into `Route.places`


class VehiclePath:
    def __init__(self, model: Model, vehicle: Vehicle, bends_bars: bool = False) -> None:
        """With `bends_bars`, a load stands on a bar as on a beam. No force changes, but a design sees where it is."""
        self.model, self.vehicle = model, vehicle
        self._bent = (Kind.BEAM, Kind.BAR) if bends_bars else (Kind.BEAM,)
        self.places: list[tuple[int, float]] = []  # of the unit cases: a member, and how far along it
        self.tracks = [self._stretches(track) for track in vehicle.tracks]

    @property
    def unit_cases(self) -> dict[str, LoadCase]:
        down = tuple(-self.model.up)
        return {
            f"unit load {k}": self.model.sized(LoadCase(points=(PointLoad(member, at, down),)))
            for k, (member, at) in enumerate(self.places)
        }

    def positions(self, both_sides: bool = True) -> Array:
        """(positions, axles): each axle at each step in turn, going each way; and first, the vehicle off the track."""
        behind = self.vehicle.behind
        steps = np.concatenate([self._steps(stretch, both_sides) for track in self.tracks for stretch in track])
        found = [(steps[:, None] + way * (behind - own)) for way in (1, -1) for own in behind]
        every = np.vstack([np.full((1, len(behind)), -np.inf), *found])
        close = OFFSET * min(stretch.end - stretch.start for track in self.tracks for stretch in track) / 10
        return every[np.sort(np.unique(np.round(every / close), axis=0, return_index=True)[1])]

    @cached_property
    def lane_strips(self) -> tuple[Array, Array]:
        """The middle and the length of each short strip of the lane."""
        cuts = [np.linspace(s.start, s.end, self._parts(s, PARTS) + 1) for track in self.tracks for s in track]
        edges = np.unique(np.concatenate(cuts))
        return (edges[1:] + edges[:-1]) / 2, np.diff(edges)

    def loaded(self, stations: Array, loads: Array) -> tuple[Sparse, AxleLoads]:
        """For (positions, k) stations with a load at each: the factors on the unit cases, and the loads themselves."""
        position = np.repeat(np.arange(len(stations)), stations.shape[1])
        along, load = stations.ravel(), np.broadcast_to(loads, stations.shape).ravel() / len(self.tracks)
        members, places = (np.array(column) for column in zip(*self.places, strict=True))
        entries, bearings = [], []
        for track in self.tracks:
            which = np.searchsorted([stretch.start for stretch in track], along, side="right") - 1
            on = np.flatnonzero((which >= 0) & (along <= track[-1].end))
            for here in (on[each] for each in groups(which[on])):
                stretch = track[which[here[0]]]
                part = (along[here] - stretch.start) / (stretch.end - stretch.start)
                shares = _interpolation(part, len(stretch.units)) * load[here, None]
                row, unit_case = np.repeat(position[here], len(stretch.units)), np.tile(stretch.units, len(here))
                entries.append((shares.ravel(), row, unit_case))
                if len(stretch.units) == 2:
                    bearings.append(
                        (row, members[unit_case], places[unit_case], shares.ravel(), np.zeros(len(row), bool))
                    )
                else:
                    first, last = places[stretch.units[0]], places[stretch.units[-1]]
                    member = np.full(len(here), members[stretch.units[0]])
                    at = first + part * (last - first)
                    bearings.append((position[here], member, at, load[here], np.ones(len(here), bool)))
        factors = sparse.csr_array((len(stations), len(self.places)))
        if not bearings:
            return factors, AxleLoads(*(np.zeros(0, kind) for kind in (int, int, float, float, bool)))
        values, rows, columns = (np.concatenate(column) for column in zip(*entries, strict=True))
        factors = sparse.csr_array((values, (rows, columns)), factors.shape)
        return factors, AxleLoads(*(np.concatenate(column) for column in zip(*bearings, strict=True)))

    def _stretches(self, track: Track) -> list[TrackSegment]:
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
    def _parts(stretch: TrackSegment, if_straight: int) -> int:
        return if_straight if len(stretch.units) == 2 else PARTS // PANELS

    def _steps(self, stretch: TrackSegment, both_sides: bool) -> Array:
        """Shear jumps under a load, so an axle stands a hair to each side of a step."""
        steps, hair = (
            np.linspace(stretch.start, stretch.end, self._parts(stretch, 1) + 1),
            OFFSET * (stretch.end - stretch.start),
        )
        sides = steps if both_sides else steps[[0, -1]]
        return np.concatenate([sides - hair, sides + hair, [] if both_sides else steps[1:-1]])


def _interpolation(part: Array, count: int) -> Array:
    """Lagrange's weights on two or four evenly spaced places."""
    nodes = np.linspace(0, 1, count)
    return np.column_stack(
        [np.prod([(part - other) / (node - other) for other in nodes if other != node], axis=0) for node in nodes]
    )
