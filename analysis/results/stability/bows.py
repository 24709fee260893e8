"""What axial force adds to the bending of a member that is no longer straight along its axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import legendre

from ...arrays import Array


@dataclass(frozen=True, eq=False)
class PDeltaTerms:
    """Axial force times the member's slope, which adds to its shear; and so to its moment and deflection."""

    series: Array  # (b, 2, k): Legendre coefficients over each beam's length, for local y and z
    lengths: Array

    def along(self, places: Array, plane: int, integrals: int) -> Array:
        """At (b, s) distances along the beams: the shear, or with 1 the moment, or with 3 EI·deflection."""
        lengths, series = self.lengths[:, None], self.series[:, plane] @ _integrator(self.series.shape[2], integrals)
        terms = legendre.legvander(2 * places / lengths - 1, series.shape[1] - 1)
        return np.einsum("bsk,bk->bs", terms, series) * lengths**integrals


def p_delta_cubics(bows: Sequence[PDeltaTerms | None], beam: Array, start: Array, end: Array) -> tuple[Array, Array]:
    """On short pieces, the coefficients (p, results, 2, 3) of the shear and (…, 4) of the moment, for t from 0 to 1."""
    given = [(number, each) for number, each in enumerate(bows) if each]
    lengths, count = given[0][1].lengths, max(each.series.shape[2] for _, each in given)
    series = np.zeros((len(lengths), len(bows), 2, count))
    for number, each in given:
        series[:, number, :, : each.series.shape[2]] = each.series
    terms = legendre.legvander(2 * np.column_stack([start, end]) / lengths[beam, None] - 1, count)
    moments, length = terms @ _integrator(count, 1).T * lengths[beam, None, None], (end - start)[:, None, None]
    at_ends = series[beam].reshape(len(beam), -1, count) @ np.hstack([moments, terms[..., :-1] * length]).swapaxes(1, 2)
    first, last, rising, falling = np.moveaxis(at_ends.reshape(len(beam), -1, 2, 4), -1, 0)
    gain = last - first
    moment = np.stack([first, rising, 3 * gain - 2 * rising - falling, rising + falling - 2 * gain], axis=-1)
    return moment[..., 1:] * np.arange(1, 4) / length[..., None], moment


@cache
def _integrator(count: int, times: int) -> Array:
    """The matrix that integrates a series of this many terms along a beam of unit length."""
    return legendre.legint(np.eye(count), times, lbnd=-1, scl=0.5, axis=1)


Bows = PDeltaTerms  # SHIM
