"""The shapes that a member can take between its ends, as hierarchical polynomials: a p-version beam element.

Function 0 is the rotation of its chord. Function k + 1 has the k-th Legendre polynomial for its curvature, so that
they bend independently and each has the stiffness EI/L³. Functions 1 and 2 are the cubic that the ends give it. More
are added to a member where other programs would divide it.
"""

import math
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import legendre

from ..arrays import Array, summed
from ..model.loads import LoadCase
from ..model.member_loads import ConcentratedLoads
from ..model.model import Model

FEWEST, UNEVEN, MOST = 4, 12, 96  # bending DOFs; UNEVEN is for a member with a load at a point or over a part
MOST_ENTRIES = 10_000_000  # in all the members' matrices together


class ShapeFunctions:
    """Positions run from 0 to 1 along a member. A profile is a quantity's values at the `gauss_points`."""

    def __init__(self, count: int) -> None:
        self.count = count
        roots, weights = legendre.leggauss(2 * count + 3)
        self.gauss_points, self.weights = (roots + 1) / 2, weights / 2
        bent = legendre.legint(np.diag(np.sqrt(2 * np.arange(count) + 1.0)), 2, lbnd=-1, scl=0.5)
        straight = np.zeros((count + 2, 1))
        straight[:2] = 0.5
        self.series = np.hstack([straight, bent - straight * bent.sum(axis=0)])  # a column for each shape function
        self._slope_series = legendre.legder(self.series, scl=2)
        places, weights = legendre.leggauss(count + 3)
        self.rule = (places + 1) / 2, weights / 2  # exact for a line load times any product of two functions
        self.slopes = self.slopes_at(self.gauss_points)
        self.polynomials = legendre.legvander(roots, len(roots) - 1)

    def values_at(self, positions: Array) -> Array:
        return legendre.legvander(2 * positions - 1, self.count + 1) @ self.series

    def slopes_at(self, positions: Array) -> Array:
        return legendre.legvander(2 * positions - 1, self.count) @ self._slope_series

    def products(self, profiles: Array, functions: Array) -> Array:
        """(…, f, f): the integral of each profile times each pair of `functions`, given at the Gauss points."""
        size = functions.shape[1]
        pairs = (functions[:, :, None] * functions[:, None]).reshape(len(functions), -1)
        return ((profiles * self.weights) @ pairs).reshape(*profiles.shape[:-1], size, size)

    def as_series(self, profiles: Array, count: int) -> Array:
        return (profiles * self.weights) @ self.polynomials[:, :count] * (2 * np.arange(count) + 1)

    def density(self, model: Model, loads: ConcentratedLoads, amounts: Array, cases: int = 1) -> Array:
        """For each case and member, the Legendre series that integrates a product of two functions as `amounts` do."""
        count, some = len(self.gauss_points) + 1, np.flatnonzero(amounts)
        positions = 2 * loads.at[some] / model.lengths[loads.member[some]] - 1
        parts = legendre.legvander(positions, count - 1) * amounts[some, None]
        own = loads.case[some] * len(model.members) + loads.member[some]
        return summed(own, parts, cases * len(model.members)) * (2 * np.arange(count) + 1)

    @cached_property
    def accumulated(self) -> Array:
        """From a `density` to the profile of its running total, about the mean."""
        series = legendre.legint(np.eye(len(self.gauss_points) + 1), scl=0.5, axis=1)
        return series[:, 1 : len(self.gauss_points)] @ self.polynomials[:, 1:].T


basis_of = cache(ShapeFunctions)


def basis_for(model: Model, case: LoadCase, wavenumber: float = 0.0) -> ShapeFunctions:
    """Enough for a `wavenumber`, such as L√(N/EI), in radians to a member's length: π is a half sine."""
    uneven = case.points or any(line.start or line.end is not None for line in case.lines)
    most = min(MOST, max(math.isqrt(MOST_ENTRIES // len(model.members)), 8))
    wanted = max(math.ceil(min(wavenumber, MOST)) + 2, UNEVEN if uneven else FEWEST)
    return basis_of(min(wanted + wanted % 2, most))
