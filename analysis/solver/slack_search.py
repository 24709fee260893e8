"""Which of many tension-only members are slack, from a few sparse solves in which all may change at once.

While the search runs, a slack tie is a very soft spring, so that every trial is stable. Each spring is then moved to
where it carries nothing, which leaves the exact answer. A tie's gap is the extra length that makes it slack.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, peak
from .actions import Actions
from .stiffness import StiffnessSolver

SOFT = 1e-8  # of a tie's own stiffness
GRADED = 10.0 ** -np.arange(1, 8)  # the way down to it, where going straight there fails
BOLD_ROUNDS, MOST_ROUNDS = 8, 300


class NoStableSet(Exception):
    """Carries the index of a tie that would have to push."""


class NotConverged(Exception):
    """The search has no answer that it can prove."""


class SlackTrial(NamedTuple):
    """For each tie."""

    slack: Array
    gaps: Array
    forces: Array  # in a slack one, that of its spring


class SlackSearch:
    def __init__(self, solver: StiffnessSolver, ties: Array) -> None:
        self._solver, self._ties, self._system = solver, ties, solver.system
        self._stiffness = solver.system.stiffness[ties]
        self._pulls = solver.system.compatibility[ties].T
        self._softened, self._shares = solver, np.ones(len(ties))
        self._last = np.zeros(len(ties), bool)  # slack in the last answer: a vehicle's next position differs little

    def gaps(self, taut_forces: Array, noise: float) -> tuple[Array, bool]:
        """From the ties' forces with all of them taut. Also whether the structure can move within its slack."""
        if taut_forces.min() >= -noise:
            return np.zeros(len(taut_forces)), False
        pushes = np.minimum(taut_forces, 0.0) / np.sqrt(self._stiffness)
        rank = np.argsort(np.argsort(np.round(pushes / peak(pushes), 8), kind="stable"))  # equals go in order
        slack = self._last if self._last.any() else taut_forces < -noise
        try:
            trial = self._balanced(taut_forces, noise, SOFT, slack, 0.0, BOLD_ROUNDS)
        except NotConverged:
            slack = taut_forces < -noise
            for softness in (*GRADED, SOFT):
                slack = (trial := self._balanced(taut_forces, noise, softness, slack, 0.0)).slack
        drift = np.zeros(len(slack))  # of the softened structure from the real one, by round-off
        for _ in range(3):
            trial = self._released(taut_forces + drift, noise, trial, rank)
            gaps, not_unique = np.where(trial.gaps * self._stiffness > 1e-2 * noise, trial.gaps, 0.0), False
            if (movable := self._in_mechanisms(trial.forces <= 100 * noise)).any():
                gaps[movable], not_unique = self._until_stable(movable, gaps[movable], rank[movable])
            # The proof: on the real structure no tie pushes, and none with a gap pulls. Only one set of forces does so.
            added = self._solver(Actions.of_gaps(self._system, self._ties, gaps[:, None]))[0]
            forces = taut_forces + added[self._ties, 0]
            if forces.min() >= -10 * noise and peak(forces[gaps > 0]) <= 10 * noise:
                self._last = gaps > 0
                return gaps, not_unique and bool(gaps.any())
            drift += forces - trial.forces
        raise NotConverged

    def _elongations(self, shares: Array, pulls: Array) -> Array:
        """Of every row, when the ties have these shares of their stiffness, and these forces pull their ends apart."""
        if (shares != self._shares).any():
            stiffness = self._system.stiffness.copy()
            stiffness[self._ties] *= shares
            self._softened, self._shares = self._solver.with_stiffness(stiffness), shares
        actions = Actions.of_forces(self._system, self._pulls @ pulls[:, None])
        return self._softened(actions)[0][:, 0] / self._softened.system.stiffness

    def _balanced(
        self, taut_forces: Array, noise: float, softness: float, slack: Array, resting: Array | float,
        rounds: int = MOST_ROUNDS,
    ) -> SlackTrial:  # fmt: skip
        """Newton's method on the energy, from a guess of which are slack. A spring is idle at its `resting` gap."""
        ties, stiffness = self._ties, self._stiffness
        relieved = taut_forces - softness * (taut_forces + stiffness * resting)  # by going slack
        elongations = np.zeros(len(self._system.stiffness))
        for number in range(rounds):
            aim = self._elongations(np.where(slack, softness, 1.0), slack * relieved)
            as_taut = taut_forces + stiffness * aim[ties]
            as_slack = taut_forces - relieved + softness * stiffness * aim[ties]
            blur = max(noise, 1e-14 * peak(as_taut))
            wanted = as_taut - as_slack < np.where(slack, 1e-2 * blur, -blur)
            if (wanted == slack).all():
                return SlackTrial(slack, slack * (as_slack - as_taut) / stiffness, np.where(slack, as_slack, as_taut))
            if number >= BOLD_ROUNDS:  # whole steps can go round in circles; those that lower the energy cannot
                aim = self._lowest_between(elongations, aim, softness, relieved)
                wanted = relieved + (1 - softness) * stiffness * aim[ties] < 0
                if (wanted == slack).all():
                    break  # only round-off is left to go by
            elongations, slack = aim, wanted
        raise NotConverged

    def _lowest_between(self, start: Array, end: Array, softness: float, relieved: Array) -> Array:
        """The elongations of least energy on the way, by halving. A hair past it, so a tie at its limit changes."""
        step, low, high = end - start, 0.0, 1.0
        for _ in range(60):
            added = self._system.stiffness * (start + (part := (low + high) / 2) * step)
            added[self._ties] = np.maximum(added[self._ties], softness * added[self._ties] - relieved)
            low, high = (part, high) if added @ step < 0 else (low, part)
        return start + high * step

    def _released(self, taut_forces: Array, noise: float, trial: SlackTrial, rank: Array) -> SlackTrial:
        """Moves each spring's resting gap to its gap, until none carries anything."""
        for _ in range(MOST_ROUNDS):
            before, trial = trial, self._balanced(taut_forces, noise, SOFT, trial.slack, trial.gaps)
            if (pushed := peak(trial.slack * trial.forces)) <= noise:
                return trial
            opening = trial.gaps - before.gaps
            if pushed > 0.99 * peak(before.slack * before.forces) and opening.min() >= -1e-6 * opening.max():
                # It is a mechanism. Of the ties that would have to restrain it, the one that pushed hardest is named.
                raise NoStableSet(int(np.where(opening > 1e-4 * opening.max(), rank, len(rank)).argmin()))
        raise NotConverged

    def _in_mechanisms(self, idle: Array) -> Array:
        """The idle ties whose length can change with no force. Soft springs on any others can hardly move them."""
        shares, elongations = np.where(idle, SOFT, 1.0), np.random.default_rng(0).uniform(1, 2, len(idle))
        for _ in range(2):
            elongations = self._elongations(shares, idle * SOFT * self._stiffness * elongations)[self._ties]
        return idle & (np.abs(elongations) > 1e-7)

    def _until_stable(self, movable: Array, gaps: Array, rank: Array) -> tuple[Array, bool]:
        """Moves the mechanisms until enough ties are just taut, and says whether they could stand elsewhere.

        Those places are the corners of a linear programme. The ties that pushed hardest are left slack.
        """
        from scipy.optimize import linprog

        rows, count, scale = self._system.reduced, len(gaps), gaps.max() or 1.0
        own = sparse.csr_array((np.ones(count), (self._ties[movable], np.arange(count))), (rows.shape[0], count))
        unstrained = sparse.hstack([own, rows])

        def cheapest(costs: Array, widest: Array) -> Array:
            bounds = np.tile([-np.inf, np.inf], (unstrained.shape[1], 1))
            bounds[:count] = np.column_stack([np.zeros(count), widest])
            costs = np.append(costs, np.zeros(rows.shape[1]))
            found = linprog(costs, A_eq=unstrained, b_eq=own @ gaps / scale, bounds=bounds, method="highs-ds")
            if not found.success:
                raise NotConverged
            return np.where(found.x[:count] > 1e-11, found.x[:count], 0.0)

        corner = cheapest(1 + np.argsort(np.argsort(rank)) / count, np.full(count, np.inf))
        taut = corner == 0
        not_unique = peak(corner - gaps / scale) > 1e-6 or (
            peak(taut * cheapest(-1.0 * taut, np.where(taut, 1.0, np.inf))) > 1e-6
        )
        return scale * corner, not_unique
