"""What the solver hands over: the structure as it was analysed, and each case's forces and displacements."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import TypeVar

import numpy as np
from numpy.polynomial import legendre

from ..arrays import Array, some
from ..model.idealise import IdealGeometry
from ..model.loads import LoadCase
from ..model.model import Model


@dataclass(frozen=True, eq=False)
class IdealisedStructure:
    """All that results need to know of the solver's work."""

    model: Model
    ideal: IdealGeometry
    lengths: Array  # between the idealised joints
    directions: Array
    beam_axes: Array  # (b, 3, 3): local x, y, z of each of `model.beams`
    rigidity: Array  # (b, 2): EI for bending along local y and z
    indeterminacy: int  # force unknowns less DOFs: the redundants, if there is no mechanism


@dataclass(frozen=True, eq=False)
class PDeltaTerms:
    """P-δ: axial force times the member's slope, which adds to its shear; and so to its moment and deflection."""

    series: Array  # (b, 2, k): Legendre coefficients over each beam's length, for local y and z
    lengths: Array

    def along(self, places: Array, plane: int, integrals: int) -> Array:
        """At (b, s) distances along the beams: the shear, or with 1 the moment, or with 3 EI·deflection."""
        lengths, series = self.lengths[:, None], self.series[:, plane] @ _integrator(self.series.shape[2], integrals)
        terms = legendre.legvander(2 * places / lengths - 1, series.shape[1] - 1)
        return np.einsum("bsk,bk->bs", terms, series) * lengths**integrals


def p_delta_cubics(
    p_deltas: Sequence[PDeltaTerms | None], beam: Array, start: Array, end: Array
) -> tuple[Array, Array]:
    """On short segments, for t from 0 to 1: the coefficients (p, results, 2, 3) of shear, and (…, 4) of moment."""
    given = [(number, each) for number, each in enumerate(p_deltas) if each]
    lengths, count = given[0][1].lengths, max(each.series.shape[2] for _, each in given)
    series = np.zeros((len(lengths), len(p_deltas), 2, count))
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


@dataclass(frozen=True, eq=False)
class SolvedCase:
    """Tension is positive; a reaction is what the support exerts on the structure."""

    _structure: IdealisedStructure
    loads: LoadCase
    axial: Array  # (m,), at mid-length
    translations: Array  # (n, 3), world
    rotations: Array  # (n, 3), radians
    support_forces: Array  # (n, 3)
    support_moments: Array  # (n, 3)
    end_forces: Array  # (m, 2, 6): what the joints exert on each bending member, in world axes
    slack: Array  # (m,)
    residual: float  # the worst imbalance at any joint, as a share of the largest force
    _p_delta: PDeltaTerms | None = None  # in a second-order result


Case = TypeVar("Case", bound=SolvedCase)


def superposed(parts: Sequence[tuple[float, Case]], loads: LoadCase) -> Case:
    """A combination's results from those of its cases, for a linear structure."""
    first = parts[0][1]
    names = ("axial", "translations", "rotations", "support_forces", "support_moments", "end_forces")
    arrays = []
    for name in names:
        if not any(some(getattr(result, name)) for _, result in parts):
            arrays.append(getattr(first, name))
            continue
        terms = [factor * getattr(result, name) for factor, result in parts]
        total = np.sum(terms, axis=0)
        total[np.abs(total) <= 1e-11 * np.abs(terms).max(axis=0)] = 0.0  # what cancels, cancels exactly
        total.flags.writeable = False
        arrays.append(total)
    residual = max(result.residual for _, result in parts)
    return replace(first, loads=loads, residual=residual, **dict(zip(names, arrays, strict=True)))
