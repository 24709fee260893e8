"""Many combinations to second order at once, each a column of the same arrays.

Each takes the rounds, steps and factors that it would take alone. One that meets any trouble is dropped here, and is
then solved alone, which finds the cause.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..findings import AnalysisError
from ..model.member_loads import batches
from ..model.model import Kind
from ..results.case import CaseResult
from ..solver.actions import gather_actions
from ..solver.factor import Cholesky
from .bars import bar_modes, rigidities
from .condensed import Condensed
from .deflected import EXACT, MOST_ROUNDS, ROUGH, STALE, Refining, State, has_settled, results_of, terms_needed
from .members import Members
from .tangent import Tangent, factor_of
from .terms import Terms, terms_for

MOST_ENTRIES = 4_000_000  # in the members' matrices, of all that are solved at once


class Floor(NamedTuple):
    """Axial forces under which the structure is stable, as it then is under any with no more compression."""

    axial: Array
    factor: Cholesky

    def is_under(self, axial: Array, mean: Array) -> Array:
        """For profiles (…, m, places), and their means."""
        margin = 0.1 * STALE * np.abs(mean).max(axis=-1, keepdims=True)
        return np.asarray((axial.min(axis=-1) >= self.axial - margin).all(axis=-1))


def floor_under(members: Members, results: Sequence[CaseResult]) -> Floor | None:
    """Every member's greatest compression at once. If that is stable, one factor serves all the combinations."""
    model, cases = members.model, [result.loads for result in results]
    if len(results) < 3 or (model.kinds == Kind.TENSION).any():
        return None
    plain = terms_for(model, model.loading(""))
    least = np.full(len(model.members), np.inf)
    for part in batches(model, cases):
        axial = members.mean_axial(*results[part]) + members.variation(plain, *cases[part]).min(axis=2)
        least = np.minimum(least, axial.min(axis=0))
    least -= 0.02 * np.abs(least)
    terms = terms_for(model, model.loading(""), 1.2 * members.waves(least[:, None]))
    try:
        return Floor(least, Tangent(members, terms, np.outer(least, np.ones(len(terms.places)))).factor)
    except np.linalg.LinAlgError:
        return None


def settled_together(members: Members, linear: Sequence[CaseResult], floor: Floor | None) -> dict[int, CaseResult]:
    """By their place in `linear`. There are none if members can go slack."""
    if (members.model.kinds == Kind.TENSION).any():
        return {}
    parts = batches(members.model, [result.loads for result in linear])
    needed, found = [terms for part in parts for terms in terms_needed(members, linear[part])], {}
    for terms in dict.fromkeys(needed):
        numbers = [number for number, own in enumerate(needed) if own is terms]
        size = max(MOST_ENTRIES // (len(members.model.members) * terms.count**2), 1)
        for some in (numbers[first : first + size] for first in range(0, len(numbers), size)):
            with suppress(np.linalg.LinAlgError, AnalysisError):  # alone, the one at fault is found and named
                for column, result in _iterated(members, terms, [linear[number] for number in some], floor):
                    found[some[column]] = result
    return found


def _iterated(
    members: Members, terms: Terms, linear: Sequence[CaseResult], floor: Floor | None
) -> Iterator[tuple[int, CaseResult]]:
    cases, count = [result.loads for result in linear], len(members.model.members)
    actions = gather_actions(members.system, {str(column): case for column, case in enumerate(cases)})
    mean, variation = members.mean_axial(*linear), members.variation(terms, *cases)
    span_loads = members.span_loads(terms, *cases)
    freedoms, going = np.zeros((len(members.system.owner), len(cases))), np.arange(len(cases))
    factors: dict[int, Cholesky] = dict.fromkeys(going.tolist(), floor.factor) if floor else {}
    factored, bars_can_buckle = np.full(mean.shape, np.inf), rigidities(members).any()
    for number in range(MOST_ROUNDS):
        if not len(going):
            return
        axial, own = mean[going, :, None] + variation[going], actions.only(set(map(str, going)))
        solver = _Several(members, terms, axial, span_loads[..., going], freedoms[:, going])
        solver.factors = [factors.get(column) for column in going.tolist()]
        is_stale = np.abs(mean - factored)[going].max(axis=1) > STALE * np.abs(mean[going]).max(axis=1)
        if floor:
            is_stale &= ~floor.is_under(axial, mean[going])
        solver.factor_again(is_stale)
        factored[going[is_stale]] = mean[going[is_stale]]
        state = solver.state(own, EXACT if number else ROUGH)
        before, mean[going], freedoms[:, going] = mean[going], state.forces[:count].T, solver.start
        factors = {column: each for column, each in zip(going.tolist(), solver.factors, strict=True) if each}
        is_settled = has_settled(mean[going], before, own.forces.T) & (number > 0)
        done = np.flatnonzero(is_settled & ~solver.is_dropped)
        if len(done):
            bending = np.moveaxis(solver.condensed.bending(members.ends @ state.motion)[..., done], 3, 0)
            state, taut = State(*(each[:, done] for each in state)), np.zeros((count, len(done)), bool)
            results = results_of(
                members, terms, own.only(set(map(str, going[done]))), state, taut, axial[done], bending
            )
            for column, profiles, result in zip(going[done].tolist(), axial[done], results, strict=True):
                if not (bars_can_buckle and bar_modes(members, terms, profiles, 1, under=1.0)):
                    yield column, result
        going = going[~is_settled & ~solver.is_dropped]


class _Several(Refining):
    """Each column has its own axial forces, and its own loads between joints."""

    def __init__(self, members: Members, terms: Terms, axial: Array, span_loads: Array, start: Array) -> None:
        super().__init__(members, start)
        self.condensed = Condensed(members, terms, axial, span_loads)
        self.factors: list[Cholesky | None] = []
        self.is_dropped, self._has_own_factor = np.zeros(len(axial), bool), np.zeros(len(axial), bool)

    def factor_again(self, chosen: Array) -> None:
        """Gives these columns the factor of their own axial forces. One that has none is not stable."""
        for column in np.flatnonzero(chosen & ~self._has_own_factor).tolist():
            try:
                self.factors[column] = factor_of(self.members, self.members.elastic, self.condensed.matrix(column))
            except np.linalg.LinAlgError:
                self.is_dropped[column] = True
        self._has_own_factor |= chosen

    def _across(self, ends: Array) -> Array:
        return self.condensed.across(ends)

    def _held(self) -> Array:
        return self.condensed.held()

    def _step(self, left: Array, is_open: Array, is_slow: Array) -> Array | None:
        self.factor_again(is_slow)
        sharing: dict[Cholesky, list[int]] = {}
        for column in np.flatnonzero(is_open & ~self.is_dropped).tolist():
            factor = self.factors[column]
            assert factor is not None  # the first round gives each one
            sharing.setdefault(factor, []).append(column)
        step = np.zeros(left.shape)
        for factor, columns in sharing.items():
            step[:, columns] = factor.solve(left[:, columns])
        return step if sharing else None
