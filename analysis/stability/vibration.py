"""Natural frequencies and shapes, with each member's mass spread along it as its load is."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackNoConvergence

from ..arrays import Array, Sparse, peak
from ..findings import Finding, refusal
from ..model.loads import LoadCase, combined
from ..model.member_loads import point_loads, spread_loads
from ..model.model import Model
from ..results.stability.shapes import Vibration
from .eigen import largest
from .members import Members
from .tangent import Tangent
from .terms import Terms, terms_for


def weighed(model: Model) -> LoadCase:
    """The loads that are the mass."""
    parts = [(factor, model.cases[case]) for case, factor in model.stability.mass.items()]
    return model.sized(combined(parts) if parts else LoadCase(self_weight=1.0))


class Mass:
    """Along each of its axes, a member moves with its start, its end, and its inner terms. A bar stays straight."""

    def __init__(self, members: Members, terms: Terms, case: LoadCase) -> None:
        model, loads = members.model, terms.points(spread_loads(members.model, case), point_loads(case))
        weights, at_joints = -loads.force @ model.up, -case.forces @ model.up
        noise = 1e-9 * max(peak(loads.force), peak(case.forces))
        self.has_uplift = bool((weights < -noise).any() or (at_joints < -noise).any())
        masses, self.at_joints = (np.where(w > noise, w, 0.0) / model.stability.gravity for w in (weights, at_joints))
        self.total = float(masses.sum() + self.at_joints.sum())
        self.of_members = np.bincount(loads.member, masses, len(model.members))
        profiles = terms.density(model, loads, masses)[:, :-1] @ terms.polynomials.T
        functions = np.column_stack([1 - terms.places, terms.values_at(terms.places)])
        self.matrices = terms.products(profiles, functions)
        self.members, self.terms, self.ways = members, terms, 1 + members.planes
        # Stretching between the ends, in shapes that each have a stiffness of 1.
        stretch = terms.products(np.ones((1, len(terms.places))), terms.slopes[:, 1:])[0]
        self._stretches = np.linalg.inv(np.linalg.cholesky(stretch)).T
        self._give = np.sqrt(members.system.lengths / (model.modulus * model.area))[:, None, None]
        self.joints: Sparse = members.following @ members.system.free
        self.local = self._local()

    def _local(self) -> Sparse:
        """Each member's two ends along its own axes, per translation of the joints."""
        model = self.members.model
        values = np.broadcast_to(self.members.axes[:, None, : self.ways], (len(model.members), 2, self.ways, 3))
        columns = np.broadcast_to(3 * model.members[:, :, None, None] + np.arange(3), values.shape)
        shape = (values.size // 3, 3 * len(model.joints))
        return sparse.csr_array((values.ravel(), columns.ravel(), 3 * np.arange(shape[0] + 1)), shape)

    @property
    def stretch_size(self) -> int:
        return len(self.of_members) * self.terms.count

    def times(self, freedoms: Array, bending: Array, stretch: Array) -> tuple[Array, Array, Array]:
        """The momentum at the joints, in the beams' bending terms and in the members' stretching."""
        count, columns, beams = len(self.of_members), freedoms.shape[1], self.members.model.beams
        translations = self.joints @ freedoms
        moved = np.zeros((count, self.terms.count + 2, self.ways, columns))
        moved[:, :2] = (self.local @ translations).reshape(count, 2, self.ways, columns)
        moved[:, 2:, 0] = self._stretched(self._stretches, stretch.reshape(count, -1, columns))
        moved[beams, 2:, 1:] = bending[:, :, 1:].swapaxes(1, 2)
        momentum = (self.matrices @ moved.reshape(count, self.terms.count + 2, -1)).reshape(moved.shape)
        at_joints = self.local.T @ momentum[:, :2].reshape(-1, columns)
        at_joints += np.repeat(self.at_joints, 3)[:, None] * translations
        stretching = self._stretched(self._stretches.T, momentum[:, 2:, 0])
        return at_joints, momentum[beams, 2:, 1:].swapaxes(1, 2), stretching.reshape(-1, columns)

    def _stretched(self, shapes: Array, amounts: Array) -> Array:
        """One product for all the members, which is far quicker than one for each."""
        return self._give * np.tensordot(amounts, shapes, (1, 1)).swapaxes(1, 2)

    def waves(self, square: float) -> float:
        """The most that a member's shape winds, in radians, at this ω²."""
        inertia, beams = square * self.of_members, self.members.model.beams
        bending = (inertia[beams] / self.members.stiffness.min(axis=1)).max(initial=0.0) ** 0.25
        return float(max(bending, np.sqrt((inertia * self._give[:, 0, 0] ** 2).max())))


def vibration_of(members: Members, slack: Array | None) -> tuple[Vibration, list[Finding]]:
    model, case = members.model, weighed(members.model)
    count, terms = model.stability.modes, terms_for(model, case)
    while True:
        mass = Mass(members, terms, case)
        found = _modes(Tangent(members, terms, None, slack), mass, count)
        waves = mass.waves((2 * np.pi * found.frequencies[-1]) ** 2) if found.frequencies else 0.0
        if len(found.frequencies) < count and (case.lines or case.self_weight):
            waves = np.inf
        if (more := terms_for(model, case, min(waves, 2 * terms.count))).count <= terms.count:
            break
        terms = more
    if not found.frequencies:
        named = ", ".join(model.stability.mass)
        cause = f"{named} puts no downward load on anything that can move" if named else "no member has a density"
        raise refusal("no-mass", f"There is no mass to vibrate: {cause}. Give a DENSITY, or name cases in MASS=.")
    text = "Some of the loads that make the mass act upwards. They add no mass, and take none away."
    return found, [Finding("warning", "upward-mass", text)] if mass.has_uplift else []


def _modes(tangent: Tangent, mass: Mass, count: int) -> Vibration:
    members, size = tangent.members, tangent.size

    def operator(columns: Array) -> Array:
        freedoms, _, bending = tangent.backward(columns[:size])
        at_joints, in_terms, stretching = mass.times(freedoms, bending, columns[size:])
        on_ends = np.zeros((members.ends.shape[0], columns.shape[1]))
        on_ends[: members.beam_rows].reshape(*in_terms.shape[:2], 3, columns.shape[1])[:, :, 1:] = in_terms[:, :, :2]
        return np.vstack(
            [tangent.forward(mass.joints.T @ at_joints + members.free_ends.T @ on_ends, in_terms), stretching]
        )

    try:
        values, vectors, _, _ = largest(operator, size + mass.stretch_size, count)
    except ArpackNoConvergence:
        raise refusal("not-converged", "The frequencies did not converge. Ask for fewer with MODES=.") from None
    if not len(values):
        return Vibration((), (), np.zeros((0, 3)), mass.total)
    freedoms, _, bending = tangent.backward(vectors[:size])
    momentum = mass.times(freedoms, bending, vectors[size:])[0].reshape(-1, 3, len(values)).sum(axis=0)
    mixes = _along_the_axes(values, momentum)
    freedoms, bending, momentum = freedoms @ mixes, bending @ mixes, momentum @ mixes
    shapes = [members.shape(tangent.terms, freedoms[:, k], bending[..., k]).normalised() for k in range(len(values))]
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
