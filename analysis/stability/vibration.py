"""Natural frequencies and shapes, with each member's mass spread along it as its load is."""

import numpy as np
from scipy.sparse.linalg import ArpackNoConvergence

from ..arrays import Array, Sparse, peak, sparse_rows
from ..findings import Finding, refusal
from ..model.loads import LoadCase, combined
from ..model.member_loads import as_points, distributed_loads, point_loads
from ..model.model import Model
from ..results.modes import Vibration
from .eigen import largest
from .elements import Elements
from .shape_functions import ShapeFunctions, basis_for
from .tangent import TangentStiffness


def mass_loads(model: Model) -> LoadCase:
    """The loads that are the mass."""
    parts = [(factor, model.cases[case]) for case, factor in model.stability.mass.items()]
    return model.sized(combined(parts) if parts else LoadCase(self_weight=1.0))


class MassMatrix:
    """Along each of its axes, a member moves with its start, its end, and its internal DOFs. A bar stays straight."""

    def __init__(self, elements: Elements, basis: ShapeFunctions, case: LoadCase) -> None:
        model, loads = elements.model, as_points(distributed_loads(elements.model, case), point_loads(case), basis.rule)
        weights, at_joints = -loads.force @ model.up, -case.forces @ model.up
        noise = 1e-9 * max(peak(loads.force), peak(case.forces))
        self.has_uplift = bool((weights < -noise).any() or (at_joints < -noise).any())
        masses, self.at_joints = (np.where(w > noise, w, 0.0) / model.stability.gravity for w in (weights, at_joints))
        self.total = float(masses.sum() + self.at_joints.sum())
        self.of_members = np.bincount(loads.member, masses, len(model.members))
        profiles = basis.density(model, loads, masses)[:, :-1] @ basis.polynomials.T
        functions = np.column_stack([1 - basis.gauss_points, basis.values_at(basis.gauss_points)])
        self.matrices = basis.products(profiles, functions)
        self.elements, self.basis, self.axis_count = elements, basis, 1 + elements.planes
        # Axial movement between the ends, in shapes that each have a stiffness of 1.
        axial = basis.products(np.ones((1, len(basis.gauss_points))), basis.slopes[:, 1:])[0]
        self._axial_shapes = np.linalg.inv(np.linalg.cholesky(axial)).T
        self._root_flexibility = np.sqrt(elements.system.lengths / (model.modulus * model.area))[:, None, None]
        self.joints: Sparse = elements.following @ elements.system.free
        # Each member's two ends along its own axes, per translation of the joints
        axes = np.repeat(elements.axes[:, : self.axis_count], 2, axis=0).reshape(-1, 1, 3)
        self.local = sparse_rows(axes, 3 * np.repeat(model.members, self.axis_count)[:, None], model.joints.size)

    @property
    def axial_size(self) -> int:
        return len(self.of_members) * self.basis.count

    def times(self, dofs: Array, bending: Array, axial: Array) -> tuple[Array, Array, Array]:
        """The momentum at the joints, in the beams' bending DOFs and in the members' axial DOFs."""
        count, columns, beams = len(self.of_members), dofs.shape[1], self.elements.model.beams
        translations = self.joints @ dofs
        moved = np.zeros((count, self.basis.count + 2, self.axis_count, columns))
        moved[:, :2] = (self.local @ translations).reshape(count, 2, self.axis_count, columns)
        moved[:, 2:, 0] = self._axial_motion(self._axial_shapes, axial.reshape(count, -1, columns))
        moved[beams, 2:, 1:] = bending[:, :, 1:].swapaxes(1, 2)
        momentum = (self.matrices @ moved.reshape(count, self.basis.count + 2, -1)).reshape(moved.shape)
        at_joints = self.local.T @ momentum[:, :2].reshape(-1, columns)
        at_joints += np.repeat(self.at_joints, 3)[:, None] * translations
        in_axial = self._axial_motion(self._axial_shapes.T, momentum[:, 2:, 0])
        return at_joints, momentum[beams, 2:, 1:].swapaxes(1, 2), in_axial.reshape(-1, columns)

    def _axial_motion(self, shapes: Array, amounts: Array) -> Array:
        """One product for all the members, which is far quicker than one for each."""
        return self._root_flexibility * np.tensordot(amounts, shapes, (1, 1)).swapaxes(1, 2)

    def frequency_parameter(self, square: float) -> float:
        """The largest L(mω²/EI)^¼ or Lω√(m/EA) of any member, at this ω²."""
        inertia, beams = square * self.of_members, self.elements.model.beams
        bending = (inertia[beams] / self.elements.stiffness.min(axis=1)).max(initial=0.0) ** 0.25
        return float(max(bending, np.sqrt((inertia * self._root_flexibility[:, 0, 0] ** 2).max())))


def vibration_of(elements: Elements, slack: Array | None) -> tuple[Vibration, list[Finding]]:
    model, case = elements.model, mass_loads(elements.model)
    count, basis = model.stability.modes, basis_for(model, case)
    while True:
        mass = MassMatrix(elements, basis, case)
        found = _modes(TangentStiffness(elements, basis, None, slack), mass, count)
        wavenumber = mass.frequency_parameter((2 * np.pi * found.frequencies[-1]) ** 2) if found.frequencies else 0.0
        if len(found.frequencies) < count and (case.lines or case.self_weight):
            wavenumber = np.inf
        if (more := basis_for(model, case, min(wavenumber, 2 * basis.count))).count <= basis.count:
            break
        basis = more
    if not found.frequencies:
        named = ", ".join(model.stability.mass)
        cause = f"{named} puts no downward load on anything that can move" if named else "no member has a density"
        raise refusal("no-mass", f"There is no mass to vibrate: {cause}. Give a DENSITY, or name cases in MASS=.")
    text = "Some of the loads that make the mass act upwards. They add no mass, and take none away."
    return found, [Finding("warning", "upward-mass", text)] if mass.has_uplift else []


def _modes(tangent: TangentStiffness, mass: MassMatrix, count: int) -> Vibration:
    elements, size = tangent.elements, tangent.size

    def operator(columns: Array) -> Array:
        dofs, _, bending = tangent.backward(columns[:size])
        at_joints, in_bending, in_axial = mass.times(dofs, bending, columns[size:])
        on_ends = np.zeros((elements.ends.shape[0], columns.shape[1]))
        on_beams = on_ends[: elements.beam_rows].reshape(*in_bending.shape[:2], 3, columns.shape[1])
        on_beams[:, :, 1:] = in_bending[:, :, :2]
        on_dofs = mass.joints.T @ at_joints + elements.free_ends.T @ on_ends
        return np.vstack([tangent.forward(on_dofs, in_bending), in_axial])

    try:
        values, vectors, _, _ = largest(operator, size + mass.axial_size, count)
    except ArpackNoConvergence:
        raise refusal("not-converged", "The frequencies did not converge. Ask for fewer with MODES=.") from None
    if not len(values):
        return Vibration((), (), np.zeros((0, 3)), mass.total)
    dofs, _, bending = tangent.backward(vectors[:size])
    momentum = mass.times(dofs, bending, vectors[size:])[0].reshape(-1, 3, len(values)).sum(axis=0)
    mixes = _along_the_axes(values, momentum)
    dofs, bending, momentum = dofs @ mixes, bending @ mixes, momentum @ mixes
    shapes = [elements.shape(tangent.basis, dofs[:, k], bending[..., k]).normalised() for k in range(len(values))]
    frequencies = tuple((1 / (2 * np.pi * np.sqrt(values))).tolist())
    return Vibration(frequencies, tuple(shapes), (momentum**2 / values / mass.total).T, mass.total)


def _along_the_axes(values: Array, momentum: Array) -> Array:
    """Any mix of repeated modes is a mode. Those that move along X, Y and Z in turn are the ones to show."""
    mixes = np.eye(len(values))
    for same in np.split(np.arange(len(values)), np.flatnonzero(-np.diff(values) > 1e-6 * values[1:]) + 1):
        moving = np.abs(momentum[:, same]).max(axis=1) > 1e-6 * peak(momentum)
        if len(same) > 1 and moving.any():
            mixes[np.ix_(same, same)] = np.linalg.qr(momentum[moving][:, same].T, mode="complete")[0]
    return mixes
