"""The least and greatest of many factored sums, without keeping the sums."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array

CHUNK = 100_000  # sums worked out at a time, so that they stay in the cache
SAMPLES = np.linspace(0, 1, 7)


@dataclass(frozen=True, eq=False)
class MinMax:
    """Signed, each with the index of the case or combination that gives it."""

    least: Array
    greatest: Array
    least_case: Array
    greatest_case: Array

    def changed(self, change: Callable[[Array], Array]) -> "MinMax":
        return MinMax(*map(change, (self.least, self.greatest, self.least_case, self.greatest_case)))

    @property
    def largest(self) -> Array:
        """Whichever is further from zero, with its sign."""
        return np.where(self.greatest >= -self.least, self.greatest, self.least)

    @property
    def largest_case(self) -> Array:
        return np.where(self.greatest >= -self.least, self.greatest_case, self.least_case)


def min_max_of_sums(values: Array, factors: Array) -> MinMax:
    """`values` has a row for each case, of any shape; `factors` a row for each sum and a column for each case."""
    rows = values.reshape(len(values), values[0].size)
    least, greatest = np.zeros((2, rows.shape[1]))
    least_case, greatest_case = np.zeros((2, rows.shape[1]), int)
    for part in _chunks(np.flatnonzero(rows.any(axis=0)), len(factors)):
        sums, each = rows[:, part].T @ factors.T, np.arange(len(part))
        least_case[part], greatest_case[part] = low, high = sums.argmin(axis=1), sums.argmax(axis=1)
        least[part], greatest[part] = sums[each, low], sums[each, high]
    return MinMax(least, greatest, least_case, greatest_case).changed(lambda array: array.reshape(values.shape[1:]))


def min_max_of_cubics(curves: Array, factors: Array) -> MinMax:
    """Exactly, for t from 0 to 1. `curves` is (cases, pieces, coefficients), and at most cubic."""
    bounds = min_max_of_sums(curves[..., 0], factors)
    sloped = np.flatnonzero(curves[..., 1:].any(axis=(0, 2)))
    far = min_max_of_sums(curves[:, sloped].sum(axis=2), factors)
    cubics = np.zeros((len(curves), len(curved := np.flatnonzero(curves[..., 2:].any(axis=(0, 2)))), 4))
    cubics[..., : curves.shape[2]] = curves[:, curved]
    for sign, values, cases, far_values, far_cases in (
        (-1.0, bounds.least, bounds.least_case, far.least, far.least_case),
        (1.0, bounds.greatest, bounds.greatest_case, far.greatest, far.greatest_case),
    ):
        for pieces, found, by in ((sloped, far_values, far_cases), (curved, *_interior_peaks(cubics, sign, factors))):
            better = sign * found > sign * values[pieces]
            values[pieces[better]], cases[pieces[better]] = found[better], by[better]
    return bounds


def min_max_by_label(bounds: MinMax, labels: Array) -> MinMax:
    """One entry for each label; `labels` is in order."""
    firsts = np.flatnonzero(np.diff(labels, prepend=-1))
    if len(firsts) == len(labels):
        return bounds
    low, high = (np.lexsort([values, labels])[firsts] for values in (bounds.least, -bounds.greatest))
    return MinMax(bounds.least[low], bounds.greatest[high], bounds.least_case[low], bounds.greatest_case[high])


def _interior_peaks(cubics: Array, sign: float, factors: Array) -> tuple[Array, Array]:
    """The greatest (or least) value between the ends, and its sum. Only sums that come near the best are solved for."""
    values, cases = np.full(cubics.shape[1], -np.inf), np.zeros(cubics.shape[1], int)
    cubics = sign * cubics
    # Between samples h apart, a curve rises above them by at most h²/8 times its downward curvature.
    downward = -np.stack([2 * cubics[..., 2], 2 * cubics[..., 2] + 6 * cubics[..., 3]])
    most = np.maximum(downward * factors.max(axis=0)[:, None], downward * factors.min(axis=0)[:, None])
    margin = most.sum(axis=1).max(axis=0) * SAMPLES[1] ** 2 / 8
    powers = SAMPLES[:, None] ** np.arange(4)
    for part in _chunks(np.flatnonzero(margin > 0), len(factors) * len(SAMPLES)):
        samples = np.einsum("sk,cpk->spc", powers, cubics[:, part]).reshape(-1, len(cubics))
        highest = (samples @ factors.T).reshape(len(SAMPLES), len(part), -1).max(axis=0)
        piece, case = np.nonzero(highest >= (highest.max(axis=1) - margin[part])[:, None])
        highest[piece, case] = _cubic_peak(np.einsum("nc,cnk->nk", factors[case], cubics[:, part[piece]]))
        values[part], cases[part] = highest.max(axis=1), highest.argmax(axis=1)
    return sign * values, cases


def _cubic_peak(cubics: Array) -> Array:
    a, b, c, d = cubics.T
    root = np.sqrt(np.maximum(c * c - 3 * b * d, 0.0))
    with np.errstate(divide="ignore", invalid="ignore"):  # the two forms of the root each fail where the other holds
        t = np.clip(np.nan_to_num(np.where(c <= 0, b / (root - c), -(root + c) / (3 * d))), 0.0, 1.0)
    return np.maximum(a + t * (b + t * (c + t * d)), np.maximum(a, a + b + c + d))


def _chunks(indices: Array, each: int) -> Iterator[Array]:
    size = max(CHUNK // each, 1)
    return (indices[start : start + size] for start in range(0, len(indices), size))


def overall_min_max(parts: Sequence[tuple[MinMax, Array]]) -> MinMax:
    """The widest of several. Each comes with the new number of each of its cases."""
    lows, highs = np.array([b.least for b, _ in parts]), np.array([b.greatest for b, _ in parts])
    low, high = lows.argmin(axis=0)[None], highs.argmax(axis=0)[None]
    low_cases = np.array([numbers[bounds.least_case] for bounds, numbers in parts])
    high_cases = np.array([numbers[bounds.greatest_case] for bounds, numbers in parts])
    chosen = zip((lows, highs, low_cases, high_cases), (low, high, low, high), strict=True)
    return MinMax(*(np.take_along_axis(values, which, axis=0)[0] for values, which in chosen))


Bounds = MinMax  # SHIM
