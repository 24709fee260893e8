"""Moving loads, as a model holds them."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array


@dataclass(frozen=True, eq=False)
class Track:
    """A line that a vehicle runs along.

    With `members` alone, they are a chain that is loaded directly: bars by the lever rule. With `at` and `stations`,
    the load goes by the lever rule to the place `at` on each of the members, `stations` along the track.
    `start` shifts a chain along, so that several tracks move abreast. It begins at the free end of its first member.
    """

    members: tuple[int, ...]
    at: tuple[float, ...] = ()
    stations: tuple[float, ...] = ()
    start: float = 0.0

    def __post_init__(self) -> None:
        for name, kind in (("members", int), ("at", float), ("stations", float)):
            object.__setattr__(self, name, tuple(map(kind, getattr(self, name))))
        if not self.members or not np.isfinite([*self.at, *self.stations, self.start]).all():
            raise ValueError("a track needs members, and finite distances")
        if (self.at or self.stations) and not (
            len(self.members) == len(self.at) == len(self.stations) > 1 and (np.diff(self.stations) > 0).all()
        ):
            raise ValueError("a track needs a place and a station for each of two or more members, in order along it")

    def joints(self, members: Array) -> list[int]:
        """Of a chain, in order. `members` are the model's."""
        ends = members[list(self.members)].tolist()
        joints = [ends[0][1] if len(ends) > 1 and ends[0][0] in ends[1] else ends[0][0]]
        for pair in ends:
            if joints[-1] not in pair:
                raise ValueError("a track's members must follow one another")
            joints.append(sum(pair) - joints[-1])
        return joints


@dataclass(frozen=True, eq=False)
class Vehicle:
    """Axle loads and a lane load per length, all positive downwards. The tracks share them equally."""

    tracks: tuple[Track, ...]
    axles: tuple[float, ...] = ()
    gaps: tuple[float, ...] = ()
    lane: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "tracks", tuple(self.tracks))
        for name in ("axles", "gaps"):
            object.__setattr__(self, name, tuple(map(float, getattr(self, name))))
        values = [*self.axles, *self.gaps, self.lane]
        if not self.tracks or not (self.axles or self.lane) or len(self.gaps) != max(len(self.axles) - 1, 0):
            raise ValueError("a vehicle needs a track, axles or a lane load, and one gap fewer than it has axles")
        if not np.isfinite(values).all() or min(values) < 0:
            raise ValueError("a vehicle's loads and gaps are positive; the loads act downwards")

    @property
    def behind(self) -> Array:
        """How far each axle is behind the first."""
        return np.cumsum([0.0, *self.gaps])[: len(self.axles)]
