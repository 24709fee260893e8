"""Loads and vehicles, in world axes and in the model's own units."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..arrays import Array, as_indices, norm
from ..findings import counted
from ..reprs import short_repr

Vector = tuple[float, ...]


def nothing() -> Array:
    return np.zeros(())


def in_space(vector: Iterable[float]) -> Vector:
    values = tuple(map(float, vector))
    if len(values) not in (2, 3) or not all(map(math.isfinite, values)):
        raise ValueError(f"a load needs two or three finite components, not {values}")
    return (*values, 0.0)[:3]


def _times(vector: Vector, factor: float) -> Vector:
    return tuple(factor * value for value in vector)


@dataclass(frozen=True, eq=False)
class LineLoad:
    """Force per length on each of `members`: `w` at `start`, varying linearly to `w_end` at `end`.

    `start` and `end` are distances from the member's first joint; no `end` means its far end.
    If `projected`, each component is per length seen along that component.
    """

    members: Array
    w: Vector
    w_end: Vector | None = None
    start: float = 0.0
    end: float | None = None
    projected: bool = False

    __repr__ = short_repr

    def __post_init__(self) -> None:
        object.__setattr__(self, "members", as_indices(self.members))
        object.__setattr__(self, "w", in_space(self.w))
        if self.w_end is not None:
            object.__setattr__(self, "w_end", in_space(self.w_end))

    def times(self, factor: float) -> "LineLoad":
        return replace(self, w=_times(self.w, factor), w_end=self.w_end and _times(self.w_end, factor))


@dataclass(frozen=True)
class PointLoad:
    """A force and a moment on a member, `at` that distance from its first joint."""

    member: int
    at: float
    force: Vector = (0.0, 0.0, 0.0)
    moment: Vector = (0.0, 0.0, 0.0)

    def __post_init__(self) -> None:
        object.__setattr__(self, "force", in_space(self.force))
        object.__setattr__(self, "moment", in_space(self.moment))

    def times(self, factor: float) -> "PointLoad":
        return replace(self, force=_times(self.force, factor), moment=_times(self.moment, factor))


@dataclass(frozen=True, eq=False)
class LoadCase:
    """Everything that acts together. Joint arrays are (n, 2) or (n, 3); member arrays one number or m."""

    forces: Array = field(default_factory=nothing)
    moments: Array = field(default_factory=nothing)
    movements: Array = field(default_factory=nothing)  # of supports
    temperature: Array = field(default_factory=nothing)  # rise
    misfit: Array = field(default_factory=nothing)  # made too long by
    self_weight: float = 0.0
    lines: tuple[LineLoad, ...] = ()
    points: tuple[PointLoad, ...] = ()
    remarks: tuple[str, ...] = ()  # where loads that are already in `forces` came from

    @property
    def is_empty(self) -> bool:
        return not (self.self_weight or self.lines or self.points or any(getattr(self, k).any() for k in ARRAYS))

    def __repr__(self) -> str:
        parts = [name for name in ARRAYS if np.any(getattr(self, name))]
        parts += [f"self weight ×{self.self_weight:g}"] if self.self_weight else []
        on_members = {"line load": self.lines, "point load": self.points}
        parts += [counted(len(each), noun) for noun, each in on_members.items() if len(each)]
        return f"<LoadCase: {', '.join(parts) or 'empty'}>"


ARRAYS = ("forces", "moments", "movements", "temperature", "misfit")


def combined(parts: list[tuple[float, LoadCase]]) -> LoadCase:
    """The factored sum of cases, as one case."""
    sums: dict[str, Any] = {name: sum(factor * getattr(case, name) for factor, case in parts) for name in ARRAYS}
    return LoadCase(
        **sums,
        self_weight=sum(factor * case.self_weight for factor, case in parts),
        lines=tuple(load.times(factor) for factor, case in parts for load in case.lines),
        points=tuple(load.times(factor) for factor, case in parts for load in case.points),
    )


def out_of_plane(normal: Array, forces: Array, moments: Array | None = None) -> Array:
    off = np.abs(forces @ normal) > 1e-9 * norm(forces)
    return off if moments is None else off | (norm(np.cross(moments, normal)) > 1e-9 * norm(moments))


@dataclass(frozen=True, eq=False)
class Track:
    """A line that a vehicle runs along.

    With `members` alone, they are a run that is loaded directly: bars by the lever rule. With `at` and `stations`,
    the load goes by the lever rule to the place `at` on each of the members, `stations` along the track.
    `start` shifts such a run along, so that several tracks move abreast. It begins at the free end of its first member.
    """

    members: tuple[int, ...]
    at: tuple[float, ...] = ()
    stations: tuple[float, ...] = ()
    start: float = 0.0

    __repr__ = short_repr

    def __post_init__(self) -> None:
        object.__setattr__(self, "members", tuple(as_indices(self.members).tolist()))
        for name in ("at", "stations"):
            object.__setattr__(self, name, tuple(map(float, getattr(self, name))))
        if not self.members or not np.isfinite([*self.at, *self.stations, self.start]).all():
            raise ValueError("a track needs members, and finite distances")
        if (self.at or self.stations) and not (
            len(self.members) == len(self.at) == len(self.stations) > 1 and (np.diff(self.stations) > 0).all()
        ):
            raise ValueError("a track needs a place and a station for each of two or more members, in order along it")

    def joints(self, members: Array) -> list[int]:
        """Of a run of members, in order. `members` are the model's."""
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

    __repr__ = short_repr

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
