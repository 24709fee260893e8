"""Line loads as a reader sees them: the pieces on each member added up, and joined from member to member."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analysis import LineLoad, Model
from analysis.arrays import Array, components, groups, norm, peak, unit

NORMAL = -1  # in place of the index of an axis
CLOSE = 1e-6
Segment = tuple[float, float, float, float]  # a start, an end and the values there


@dataclass(frozen=True, eq=False)
class Profile:
    """The load along one member, in one direction. A step is two points at one place."""

    member: int
    direction: Array
    at: Array
    values: Array


class Mark(NamedTuple):
    """A value that is worth writing."""

    profile: Profile
    at: float
    value: float


@dataclass(frozen=True, eq=False)
class Band:
    """A load that runs on without a break from member to member."""

    profiles: list[Profile]
    axis: int
    projected: bool

    @property
    def members(self) -> Array:
        return np.array([profile.member for profile in self.profiles])

    @cached_property
    def values(self) -> Array:
        return np.concatenate([profile.values for profile in self.profiles])

    @cached_property
    def largest(self) -> float:
        return float(self.values[np.abs(self.values).argmax()])

    @cached_property
    def is_uniform(self) -> bool:
        return bool(np.ptp(self.values) <= CLOSE * peak(self.values))

    def marks(self, model: Model) -> list[Mark]:
        """The peak each way, and then the ends and the long level segments that have other values."""
        close = 1e-3 * peak(self.values)
        length = sum(np.ptp(profile.at) for profile in self.profiles)
        points = [Mark(p, at, value) for p in self.profiles for at, value in zip(p.at, p.values, strict=True)]
        level = [
            Mark(p, p.at[k : k + 2].mean(), p.values[k])
            for p in self.profiles
            for k in np.flatnonzero((np.abs(np.diff(p.values)) <= close) & (np.diff(p.at) > 0.1 * length))
        ]
        tops = [mark for mark in (*level, *points) if abs(mark.value - self.largest) <= CLOSE * abs(self.largest)]
        joined = Counter(joint for profile in self.profiles for joint, _ in _at_joints(model, profile))
        ends = [
            Mark(p, p.at[end], p.values[end])
            for p in self.profiles
            for end in (0, -1)
            if not _reaches(model, p, end) or joined[model.members[p.member, end]] == 1
        ]
        marks = tops[:1]
        opposite = min(points, key=lambda mark: mark.value * self.largest)
        for mark in (*([opposite] if opposite.value * self.largest < 0 else []), *level, *ends):
            if all(abs(mark.value - other.value) > close for other in marks):
                marks.append(mark)
        return marks[:5]


def is_normal(model: Model, members: Array, vectors: Array, axes: Array) -> bool:
    """Whether forces all have one slanting direction, which is square to each of the members."""
    direction = unit(vectors[norm(vectors).argmax()])
    return bool(
        np.count_nonzero(np.abs(axes @ direction) > CLOSE) > 1
        and peak(np.cross(vectors, direction)) <= CLOSE * peak(vectors)
        and peak(model.runs[members] @ direction / model.lengths[members]) <= 1e-3
    )


def line_vectors(line: LineLoad) -> Array:
    return np.array([line.w, line.w_end or line.w])


def bands_of(model: Model, lines: Sequence[LineLoad], axes: Array) -> list[Band]:
    """A load that is normal to its member keeps its true size; any other is resolved along `axes`."""
    normal = [not line.projected and is_normal(model, line.members, line_vectors(line), axes) for line in lines]
    slanting = [np.count_nonzero(np.abs(line_vectors(line) @ axes.T).max(axis=0)) > 1 for line in lines]
    if model.normal is None and normal != slanting:  # a slanting wind, which only happens to be square to some
        normal = [False] * len(lines)
    pieces: dict[tuple[int, bool], dict[tuple[int, tuple[float, ...]], list[Segment]]] = defaultdict(dict)
    for line, whole in zip(lines, normal, strict=True):
        vectors = line_vectors(line)
        for axis, direction in [(NORMAL, _upward_sense(vectors, model.up))] if whole else enumerate(axes):
            if peak(values := vectors @ direction) > 1e-9 * peak(vectors):
                key, (first, last) = tuple(np.round(direction, 9).tolist()), values.tolist()
                for member in line.members.tolist():
                    end = model.lengths[member] if line.end is None else line.end
                    pieces[axis, line.projected].setdefault((member, key), []).append((line.start, end, first, last))
    bands = []
    for (axis, projected), on_members in pieces.items():
        added = (_added(member, np.array(key), np.array(rows)) for (member, key), rows in on_members.items())
        profiles = [profile for profile in added if profile.values.any()]
        bands += [Band([profiles[k] for k in part], axis, projected) for part in _unbroken(model, profiles)]
    return bands


def _upward_sense(vectors: Array, up: Array) -> Array:
    """Of the two senses of their direction, the upward one."""
    direction = unit(vectors[norm(vectors).argmax()])
    return direction * next(np.sign(part) for part in (direction @ up, *direction) if abs(part) > CLOSE)


def _added(member: int, direction: Array, rows: Array) -> Profile:
    """Each row is a `Segment`."""
    if len(rows) == 1 and rows[0, 2] == rows[0, 3] and rows[0, 1] - rows[0, 0] > CLOSE * rows[0, 1]:  # as most are
        return Profile(member, direction, rows[0, :2], rows[0, 2:])
    cuts = np.unique(rows[:, :2])
    cuts = cuts[np.diff(cuts, prepend=-np.inf) > CLOSE * cuts[-1]]
    at, middles = np.column_stack([cuts[:-1], cuts[1:]]).ravel(), np.repeat((cuts[:-1] + cuts[1:]) / 2, 2)
    values = np.zeros(len(at))
    for start, end, first, last in rows.tolist():
        under = slice(middles.searchsorted(start, "right"), middles.searchsorted(end))
        values[under] += first + (last - first) * (at[under] - start) / max(end - start, 1e-300)
    values[np.abs(values) <= CLOSE * peak(rows[:, 2:])] = 0.0
    kept: list[Array] = []
    scaled = np.column_stack([at / max(cuts[-1], 1e-300), values / max(peak(values), 1e-300), np.arange(len(at))])
    for point in scaled:  # only the corners of the outline
        if len(kept) > 1:
            (a, b), (c, d) = (kept[-1] - kept[-2])[:2], (point - kept[-2])[:2]
            if abs(a * d - b * c) <= CLOSE * np.hypot(c, d):
                kept.pop()
        kept.append(point)
    corners = [int(point[2]) for point in kept]
    return Profile(member, direction, at[corners], values[corners])


def _reaches(model: Model, profile: Profile, end: int) -> bool:
    return bool(abs(profile.at[end] / model.lengths[profile.member] + end) <= CLOSE)


def _at_joints(model: Model, profile: Profile) -> list[tuple[int, float]]:
    return [
        (model.members[profile.member, end], profile.values[end]) for end in (0, -1) if _reaches(model, profile, end)
    ]


def _unbroken(model: Model, profiles: list[Profile]) -> Iterator[Array]:
    """Profiles join where they bring the same load to a joint; a level one joins only another that is level."""
    meeting: dict[tuple[int, bool], list[tuple[int, float]]] = defaultdict(list)
    pairs = []
    for index, profile in enumerate(profiles):
        least, most = min(values := profile.values.tolist()), max(values)
        level = most - least <= CLOSE * max(most, -least)
        for joint, value in _at_joints(model, profile):
            others = meeting[joint, level]
            pairs += [(index, other) for other, its in others if abs(its - value) < CLOSE * abs(value)]
            others.append((index, value))
    return groups(components(len(profiles), np.array(pairs))) if profiles else iter(())
