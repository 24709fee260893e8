"""The stiffness method: factor once, then solve any number of cases."""

from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..arrays import Array, Sparse
from ..findings import Finding
from .actions import Actions
from .assembly import System
from .factor import Cholesky, normal_matrix
from .mechanisms import STRAIN_LIMIT, is_plainly_stable, near_mechanism, require_stable, softest_modes

EVEN_ENOUGH = 1e4  # up to this ratio of stiffnesses, the stiffness factor always serves the stability test


def column_peaks(values: Array) -> Array:
    """numpy reduces short rows slowly, so many are first laid end to end."""
    whole = len(values) // 64 * 64
    if whole > 4096 and values.size:
        wide = values[:whole].reshape(whole // 64, -1)
        values = np.vstack([wide.max(axis=0).reshape(64, -1), wide.min(axis=0).reshape(64, -1), values[whole:]])
    return np.abs(values).max(axis=0, initial=0.0)


def imposed_deformation(system: System, actions: Actions) -> Array | None:
    """What temperature, misfit, span loads and moving supports ask of each row; None if nothing."""
    if actions.movements.any():
        return actions.deformations - system.compatibility @ actions.movements
    return actions.deformations if actions.deformations.any() else None


def load_scale(system: System, loads: Array, imposed: Array | None) -> Array:
    """For each column: its largest load, or the force of its largest imposed deformation in the softest row."""
    return np.maximum(column_peaks(loads), 0.0 if imposed is None else system.stiffness.min() * column_peaks(imposed))


class StiffnessSolver:
    """Raises `MechanismError` if the structure is not stable."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.findings: list[Finding] = []
        self.dissection = system.dissection
        self.factor = self._factored()
        if not len(system.dof_joints):
            return
        modes, softest, stiffest = None, system.stiffness.min(), system.stiffness.max()
        if self.factor and system.indeterminacy >= 0 and stiffest <= EVEN_ENOUGH**2 * softest:
            modes = softest_modes(system, self.factor, count=2, rounds=2)
            if stiffest > EVEN_ENOUGH * softest and not is_plainly_stable(system, modes):
                modes = None
        if modes is None or not modes.ratios[0] > 10 * STRAIN_LIMIT:
            modes = require_stable(system)
        self.findings = near_mechanism(system, modes)

    def with_stiffness(self, stiffness: Array) -> "StiffnessSolver":
        """For the same geometry, which is known to be stable, with other rows' stiffnesses."""
        other = copy(self)
        vars(other).pop("_mixed", None)
        other.system = replace(self.system, stiffness=stiffness)
        other.factor = other._factored()
        return other

    def _factored(self) -> Cholesky | None:
        try:
            return Cholesky(normal_matrix(self.system.reduced, self.system.stiffness), self.dissection)
        except np.linalg.LinAlgError:
            return None

    def __call__(self, actions: Actions) -> tuple[Array, Array]:
        """The force in each row, and the world displacements."""
        system = self.system
        loads = system.free.T @ actions.forces
        imposed = imposed_deformation(system, actions)
        forces, motion = self._by_refinement(loads, imposed) or self._by_mixed_equations(loads, imposed)
        motion = system.free @ motion
        return forces, motion if imposed is None else motion + actions.movements

    def _by_refinement(self, loads: Array, imposed: Array | None) -> tuple[Array, Array] | None:
        """Corrects the forces themselves: a stiff member's force is lost in the difference of two displacements."""
        if self.factor is None:
            return None
        rows, stiffness = self.system.reduced, self.system.stiffness[:, None]
        floor = load_scale(self.system, loads, imposed)
        motion = self.factor.solve(loads if imposed is None else loads + rows.T @ (stiffness * imposed))
        forces = rows @ motion
        if imposed is not None:
            forces -= imposed
        forces *= stiffness
        for _ in range(12):
            left = loads - rows.T @ forces
            # Small residuals at many joints add up, so they are compared with the load, not the largest force.
            if (column_peaks(left) <= 1e-10 * floor + 1e-14 * column_peaks(forces)).all():
                return forces, motion
            step = self.factor.solve(left)
            motion += step
            forces += stiffness * (rows @ step)
        return None

    def _by_mixed_equations(self, loads: Array, imposed: Array | None) -> tuple[Array, Array]:
        """Forces and displacements together: slower, but it never adds a soft member to a stiff one."""
        matrix, factor = self._mixed
        count, softest = len(self.system.stiffness), self.system.stiffness.min()
        sides = np.vstack([np.zeros((count, loads.shape[1])) if imposed is None else softest * imposed, loads])
        both = factor.solve(sides)
        for _ in range(3):
            both += factor.solve(sides - matrix @ both)
        return both[:count], both[count:] / softest

    @cached_property
    def _mixed(self) -> tuple[Sparse, Sparse]:
        rows, stiffness = self.system.reduced, self.system.stiffness
        matrix = sparse.block_array(
            [[sparse.diags_array(-stiffness.min() / stiffness), rows], [rows.T, None]], format="csc"
        )
        return matrix, splu(matrix)
