"""The least and greatest of every force, reaction and displacement, over a set of combinations."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, chunks, first_greatest, norm, peak
from ..findings import listed
from ..model.model import Kind, Model
from ..reprs import short_repr
from .segments import MEMBER_FORCES, bar_forces, beam_forces, cut_into_segments, stationary_points, value_at
from .solved import IdealisedStructure, SolvedCase

CHUNK = 100_000  # sums worked out at a time, so that they stay in the cache
SAMPLES = np.linspace(0, 1, 7)
NOISE = 1e-10  # of the largest force
TRACE = 1e-5  # the same, under a vehicle


@dataclass(frozen=True, eq=False)
class MinMax:
    """Signed, each with the index of the case or combination that gives it."""

    least: Array
    greatest: Array
    least_case: Array
    greatest_case: Array

    __repr__ = short_repr

    def changed(self, change: Callable[[Array], Array]) -> "MinMax":
        return MinMax(*map(change, (self.least, self.greatest, self.least_case, self.greatest_case)))

    def zero_within(self, noise: Array | float) -> None:
        for values in (self.least, self.greatest):
            values[np.abs(values) <= noise] = 0.0

    @property
    def largest(self) -> Array:
        """Whichever is further from zero, with its sign. If they differ only by round-off, the positive one."""
        return np.where(self._is_positive, self.greatest, self.least)

    @property
    def largest_case(self) -> Array:
        return np.where(self._is_positive, self.greatest_case, self.least_case)

    @property
    def _is_positive(self) -> Array:
        return self.greatest >= -self.least * (1 - 1e-9)


@dataclass(frozen=True, eq=False)
class Envelopes:
    """Member forces are over the whole length of each member, in its local axes."""

    cases: tuple[str, ...]  # what the indices in each `MinMax` stand for
    members: dict[str, MinMax]  # (m,), for each of axial, shear_y, shear_z, torque, moment_y and moment_z
    reactions: MinMax  # (n, 6)
    displacements: MinMax  # (n, 6)

    def __repr__(self) -> str:
        return f"<Envelopes of members, reactions and displacements over {listed('case', self.cases, 4)}>"


def envelopes_of(
    structure: IdealisedStructure, results: Sequence[SolvedCase], sums: Sequence[str], factors: Array
) -> Envelopes:
    """`factors` has a row for each of `sums`, and a column for each of `results`."""
    reactions, displacements = (
        min_max_of_sums(np.array(list(map(of, results))), factors) for of in (reactions_of, displacements_of)
    )
    return cleaned(
        structure.model,
        Envelopes(tuple(sums), _member_envelopes(structure, results, factors), reactions, displacements),
    )


def reactions_of(result: SolvedCase) -> Array:
    return np.hstack([result.support_forces, result.support_moments])


def displacements_of(result: SolvedCase) -> Array:
    return np.hstack([result.translations, result.rotations])


def no_member_forces(model: Model) -> dict[str, MinMax]:
    count = len(model.members)
    return {name: MinMax(*np.zeros((2, count)), *np.zeros((2, count), int)) for name in MEMBER_FORCES}


def enter(min_max: MinMax, found: MinMax, member: Array) -> None:
    """Fills in these members' values, from those of their segments or stations. `member` is in order."""
    low = high = firsts = np.flatnonzero(np.diff(member, prepend=-1))
    if len(firsts) < len(member):
        low, high = (np.lexsort([values, member])[firsts] for values in (found.least, -found.greatest))
    own = member[firsts]
    min_max.least[own], min_max.least_case[own] = found.least[low], found.least_case[low]
    min_max.greatest[own], min_max.greatest_case[own] = found.greatest[high], found.greatest_case[high]


def overall_envelopes(parts: Sequence[Envelopes], names: Sequence[str]) -> Envelopes:
    """One envelope around several. `names` has all their cases."""
    if len(parts) == 1 and parts[0].cases == tuple(names):
        return parts[0]
    number = {name: index for index, name in enumerate(names)}
    numbers = [np.array([number[name] for name in part.cases]) for part in parts]

    def around(min_max: list[MinMax]) -> MinMax:
        return overall_min_max(list(zip(min_max, numbers, strict=True)))

    members = {force: around([part.members[force] for part in parts]) for force in MEMBER_FORCES}
    return Envelopes(
        tuple(names), members, around([p.reactions for p in parts]), around([p.displacements for p in parts])
    )


def cleaned(model: Model, envelopes: Envelopes) -> Envelopes:
    members = envelopes.members
    arms = np.array([1.0, 1.0, 1.0, model.size, model.size, model.size])
    noise = NOISE * max(peak(min_max.largest) / arm for min_max, arm in zip(members.values(), arms, strict=True))
    for min_max, limit in (*zip(members.values(), noise * arms, strict=True), (envelopes.reactions, noise * arms)):
        min_max.zero_within(limit)
    ties = model.kinds == Kind.TENSION  # its own weight may show a trace of compression at a tie's foot
    members["axial"].least[ties] = np.maximum(members["axial"].least[ties], 0.0)
    return envelopes


def without_traces(model: Model, envelopes: Envelopes) -> Envelopes:
    """An axle stands just off each joint. The trace that this leaves must not read as uplift or reversal."""
    arms = np.repeat([1.0, model.typical_length], 3)
    force = max(peak(envelopes.members[name].largest) for name in MEMBER_FORCES[:3])
    travel = peak(envelopes.displacements.largest[:, :3])
    scales = [(envelopes.members[name], force * arm) for name, arm in zip(MEMBER_FORCES, arms, strict=True)]
    for min_max, scale in (*scales, (envelopes.reactions, force * arms), (envelopes.displacements, travel / arms)):
        min_max.zero_within(TRACE * scale)
    return envelopes


def _member_envelopes(
    structure: IdealisedStructure, results: Sequence[SolvedCase], factors: Array
) -> dict[str, MinMax]:
    model, loads = structure.model, [result.loads for result in results]
    members = no_member_forces(model)
    if len(bars := model.bars):
        segments = cut_into_segments(model, bars, loads)
        axial = bar_forces(model, segments, results)
        enter(members["axial"], min_max_of_cubics(axial, factors), segments.member)
    if len(model.beams):
        # Second-order moments are not cubic, but are nearly so on segments this short.
        parts = max((r._p_delta.series.shape[2] for r in results if r._p_delta), default=1)
        segments = cut_into_segments(model, model.beams, loads, parts)
        axes = structure.beam_axes[np.searchsorted(model.beams, segments.member)]
        curves = beam_forces(model, segments, axes, results)
        for name in MEMBER_FORCES:
            enter(members[name], min_max_of_cubics(curves[name], factors), segments.member)
    return members


def factor_table(model: Model, names: Sequence[str], cases: Sequence[str]) -> Array:
    """A row for each name and a column for each case. A name that is one of the cases is just itself."""
    column = {case: index for index, case in enumerate(cases)}
    table = np.zeros((len(names), len(cases)))
    for row, name in enumerate(names):
        for case, factor in ({name: 1.0} if name in column else model.combinations[name]).items():
            table[row, column[case]] = factor
    return table


def min_max_of_sums(values: Array, factors: Array) -> MinMax:
    """`values` has a row for each case, of any shape; `factors` a row for each sum and a column for each case."""
    rows = values.reshape(len(values), values[0].size)
    least, greatest = np.zeros((2, rows.shape[1]))
    least_case, greatest_case = np.zeros((2, rows.shape[1]), int)
    for part in chunks(np.flatnonzero(rows.any(axis=0)), CHUNK // len(factors)):
        sums, each = rows[:, part].T @ factors.T, np.arange(len(part))
        least_case[part], greatest_case[part] = low, high = sums.argmin(axis=1), sums.argmax(axis=1)
        least[part], greatest[part] = sums[each, low], sums[each, high]
    return MinMax(least, greatest, least_case, greatest_case).changed(lambda array: array.reshape(values.shape[1:]))


def min_max_of_cubics(curves: Array, factors: Array) -> MinMax:
    """Exactly, for t from 0 to 1. `curves` is (cases, segments, coefficients), and at most cubic."""
    min_max = min_max_of_sums(curves[..., 0], factors)
    sloped = np.flatnonzero(curves[..., 1:].any(axis=(0, 2)))
    far = min_max_of_sums(curves[:, sloped].sum(axis=2), factors)
    cubics = np.zeros((len(curves), len(curved := np.flatnonzero(curves[..., 2:].any(axis=(0, 2)))), 4))
    cubics[..., : curves.shape[2]] = curves[:, curved]
    for sign, values, cases, far_values, far_cases in (
        (-1.0, min_max.least, min_max.least_case, far.least, far.least_case),
        (1.0, min_max.greatest, min_max.greatest_case, far.greatest, far.greatest_case),
    ):
        for segments, found, by in ((sloped, far_values, far_cases), (curved, *_interior_peaks(cubics, sign, factors))):
            better = sign * found > sign * values[segments]
            values[segments[better]], cases[segments[better]] = found[better], by[better]
    return min_max


def _interior_peaks(cubics: Array, sign: float, factors: Array) -> tuple[Array, Array]:
    """The greatest (or least) value between the ends, and its sum. Only sums that come near the best are solved for."""
    values, cases = np.full(cubics.shape[1], -np.inf), np.zeros(cubics.shape[1], int)
    cubics = sign * cubics
    # Between samples h apart, a curve rises above them by at most h²/8 times its downward curvature.
    downward = -np.stack([2 * cubics[..., 2], 2 * cubics[..., 2] + 6 * cubics[..., 3]])
    most = np.maximum(downward * factors.max(axis=0)[:, None], downward * factors.min(axis=0)[:, None])
    margin = most.sum(axis=1).max(axis=0) * SAMPLES[1] ** 2 / 8
    powers = SAMPLES[:, None] ** np.arange(4)
    for part in chunks(np.flatnonzero(margin > 0), CHUNK // (len(factors) * len(SAMPLES))):
        samples = np.einsum("sk,cpk->spc", powers, cubics[:, part]).reshape(-1, len(cubics))
        highest = (samples @ factors.T).reshape(len(SAMPLES), len(part), -1).max(axis=0)
        segment, case = np.nonzero(highest >= (highest.max(axis=1) - margin[part])[:, None])
        highest[segment, case] = _cubic_peak(np.einsum("nc,cnk->nk", factors[case], cubics[:, part[segment]]))
        values[part], cases[part] = highest.max(axis=1), highest.argmax(axis=1)
    return sign * values, cases


def _cubic_peak(cubics: Array) -> Array:
    places = stationary_points(cubics)
    inside = value_at(cubics[:, None], np.where(places < 1, places, 0.0))
    return np.max([*inside.T, cubics[:, 0], cubics.sum(axis=1)], axis=0)


def overall_min_max(parts: Sequence[tuple[MinMax, Array]]) -> MinMax:
    """The widest of several. Each comes with the new number of each of its cases."""
    lows, highs = np.array([b.least for b, _ in parts]), np.array([b.greatest for b, _ in parts])
    low, high = lows.argmin(axis=0)[None], highs.argmax(axis=0)[None]
    low_cases = np.array([numbers[min_max.least_case] for min_max, numbers in parts])
    high_cases = np.array([numbers[min_max.greatest_case] for min_max, numbers in parts])
    chosen = zip((lows, highs, low_cases, high_cases), (low, high, low, high), strict=True)
    return MinMax(*(np.take_along_axis(values, which, axis=0)[0] for values, which in chosen))


def largest_resultant(movements: Array, factors: Array) -> int:
    """Which of the sums moves some point furthest. `movements` is (cases, points, 3)."""
    most = np.abs(factors).max(axis=0) @ norm(movements)  # no sum can move a point further
    enough = norm(factors @ movements[:, most.argmax()]).max()
    movements = movements[:, most >= enough * (1 - 1e-9)]
    squares = np.zeros(len(factors))
    for part in np.array_split(movements, movements.shape[1] * len(factors) // CHUNK + 1, axis=1):
        of_points = np.sum([(factors @ part[..., k]) ** 2 for k in range(3)], axis=0)
        squares = np.maximum(squares, of_points.max(axis=1, initial=0.0))
    return first_greatest(squares)
