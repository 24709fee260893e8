"""Tension-only members, for any linear method.

A slack member is one with just enough extra length to carry nothing. Finding those lengths is a
linear complementarity problem; principal pivoting solves it exactly, lets a member come back, and
never passes through an unstable set of active members. Its table is dense, so many members are first
given to a sparse search, which proves its answer or hands the case back.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas

from ..arrays import Array, chunks, peak
from ..findings import AnalysisError, Finding
from ..model.loads import LoadCase
from ..model.model import Model
from ..results.case import CaseResult
from .actions import Actions, gather_actions
from .assembly import System
from .recovery import recover
from .slack_search import NoStableSet, NotConverged, SlackSearch
from .stiffness import StiffnessSolver

Solver = Callable[[Actions], tuple[Array, Array]]
MOST_TIES = 5000  # the pivoting table is dense
FEW_TIES = 300  # up to here, pivoting is the quicker


class SlackState(NamedTuple):
    actions: Actions  # with the slack of each tension-only member added
    slack: Array  # (m, c): which are slack
    findings: tuple[Finding, ...] = ()
    not_unique: tuple[str, ...] = ()  # the cases in which the structure can move within its slack


def with_slack(system: System, solver: Solver, actions: Actions) -> SlackState:
    """A case that cannot be carried alone, but only ever acts in combinations, is left out of the actions."""
    model = system.model
    ties = model.ties
    slack = np.zeros((len(actions.loadings), len(model.members)), bool).T
    if not len(ties):
        return SlackState(actions, slack)
    finder, forces = _Gaps(system, solver, ties), solver(actions)[0]
    combined = {case for factors in model.combinations.values() for case in factors}
    deformations, faults, not_unique_cases = actions.deformations.copy(), {}, []
    for column, name in enumerate(actions.loadings):
        noise = 1e-10 * max(peak(forces[:, column]), system.stiffness.min() * peak(deformations[:, column]))
        try:
            gaps, not_unique = finder.under(forces[ties, column], noise)
        except NoStableSet as fault:
            faults[name] = cannot_be_carried(model, name, int(ties[fault.args[0]]), name in combined)
            continue
        if not_unique:
            not_unique_cases.append(name)
        deformations[ties, column] -= gaps
        slack[ties, column] = gaps > 0
    if any(fault.level == "error" for fault in faults.values()):
        raise AnalysisError(*faults.values())
    carried = replace(actions, deformations=deformations).only(actions.loadings.keys() - faults.keys())
    slack = slack[:, [name not in faults for name in actions.loadings]]
    return SlackState(carried, slack, tuple(faults.values()), tuple(not_unique_cases))


def solve_cases(system: System, solver: Solver, loadings: Mapping[str, LoadCase]) -> list[CaseResult]:
    """The linear results of those that can be carried."""
    actions, slack, *_ = with_slack(system, solver, gather_actions(system, loadings))
    return list(recover(system, actions, *solver(actions), slack).values())


def cannot_be_carried(model: Model, case: str, member: int, is_combined: bool) -> Finding:
    cause = f"tension-only member {model.member_name(member)} would have to push"
    if is_combined:
        text = f"Case {case} cannot be carried on its own: {cause}. It has results only in its combinations."
        return Finding("warning", "slack", text, members=(member,))
    text = (
        f"Case {case} cannot be carried: {cause}, and without it no stable set of members is left. "
        "Add a counter-brace, or make it TYPE=BAR."
    )
    return Finding("error", "slack", text, members=(member,))


class _Gaps:
    def __init__(self, system: System, solver: Solver, ties: Array) -> None:
        self._system, self._solver, self._ties, self._root = system, solver, ties, np.sqrt(system.stiffness[ties])
        # The search factors the structure several times a case, which a few ties in a large one do not repay.
        many = len(ties) > FEW_TIES and len(ties) ** 3 > FEW_TIES**2 * len(system.stiffness) / 10
        self._search = SlackSearch(solver, ties) if many and isinstance(solver, StiffnessSolver) else None
        self._last: _Pivoting | None = None

    def under(self, taut_forces: Array, noise: float) -> tuple[Array, bool]:
        """The extra length of each tie, and whether the structure can move within it."""
        if self._search:
            with suppress(NotConverged):
                return self._search.gaps(taut_forces, noise)
        forces, noises = taut_forces / self._root, noise / self._root
        if self._last and (extra := self._last.from_here(forces, noises)) is not None:
            return extra / self._root, False
        pivoting = _Pivoting(self._table)
        extra, not_unique = pivoting.solve(forces.copy(), noises)
        self._last = pivoting if extra.any() and not not_unique else None
        return extra / self._root, not_unique

    @cached_property
    def _table(self) -> Array:
        """The force in each tie when one is shortened, scaled to be symmetric with eigenvalues from 0 to 1."""
        system, ties = self._system, self._ties
        columns = (np.arange(len(ties))[:, None] == part for part in chunks(np.arange(len(ties)), 256))
        influence = np.hstack([self._solver(Actions.of_gaps(system, ties, 1.0 * each))[0][ties] for each in columns])
        influence /= np.outer(self._root, self._root)
        return influence


class _Pivoting:
    """Finds a z ≥ 0 for which forces + influence·z ≥ 0, with one of the two zero in every row."""

    def __init__(self, influence: Array) -> None:
        self._tie_influence, self._table = influence, np.array(influence, order="F")
        self._is_slack = np.zeros(len(influence), bool)

    def from_here(self, forces: Array, noise: Array) -> Array | None:
        """From the last answer, since a vehicle's next position differs little. None unless z is the only one."""
        while True:
            values = np.where(self._is_slack, 0.0, forces) - self._table @ (forces * self._is_slack)
            if not len(closed := np.flatnonzero(self._is_slack & (values <= noise))):
                break
            for tie in closed.tolist():
                self._exchange(tie)
        try:
            gaps, not_unique = self.solve(values, noise)
        except NoStableSet:
            return None
        left = forces + self._tie_influence @ gaps  # round-off builds up in the table
        return None if not_unique or (left < -noise).any() or (np.abs(left) > 1e-2 * noise)[gaps > 0].any() else gaps

    def solve(self, values: Array, noise: Array) -> tuple[Array, bool]:
        """z, and whether there are more. `values` start as each taut tie's force and each slack one's gap."""
        table, is_slack = self._table, self._is_slack
        while len(pushing := np.flatnonzero(~is_slack & (values < -noise))):
            # Rounded, so that equal members are taken in order and not by their last digit.
            worst, given = int(pushing[np.round(values[pushing] / peak(values[pushing]), 8).argmin()]), 0.0
            while True:
                rates = table[:, worst].copy()
                needed = -values[worst] / rates[worst] if rates[worst] > 1e-10 else np.inf
                closing = np.flatnonzero(is_slack & (rates < -1e-8))
                room = -values[closing] / rates[closing]
                step = min(needed, room.min(initial=np.inf))
                if step == np.inf:
                    raise NoStableSet(worst)
                values += step * rates
                given += step
                if step == needed:
                    self._exchange(worst)
                    values[worst] = given
                    break
                taut = int(closing[room.argmin()])
                self._exchange(taut)
                values[taut] = 0.0
        idle = np.flatnonzero(~is_slack & (values <= 100 * noise))
        gaps = np.where(is_slack, np.maximum(values, 0.0), 0.0)
        return gaps, bool(gaps.any()) and _can_slacken(table[np.ix_(idle, idle)])

    def _exchange(self, k: int) -> None:
        table = self._table
        pivot, row, column = table[k, k], table[k].copy(), table[:, k].copy()
        blas.dger(-1 / pivot, column, row, a=table, overwrite_a=1)
        table[k], table[:, k], table[k, k] = -row / pivot, column / pivot, 1 / pivot
        self._is_slack[k] = not self._is_slack[k]


def _can_slacken(influence: Array) -> bool:
    """Whether some of the ties that are taut but idle can go slack too, with no force changing."""
    if not len(influence):
        return False
    if influence.diagonal().min() <= 1e-9:
        return True
    if np.linalg.eigvalsh(influence)[0] > 1e-9:
        return False
    from scipy.optimize import nnls

    shares = np.vstack([influence, np.ones(len(influence))])  # that add up to 1, and relieve nothing
    return bool(nnls(shares, np.eye(len(shares))[-1])[1] <= 1e-7)
