"""Load cases as columns that a solver takes, and the loads that nothing can carry.

A member's loads go to its ends as on a simple span; the end slopes of that span are then an
initial deformation, just as temperature and misfit are.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Array, dot, norm, peak, some, summed
from ..findings import Finding
from ..model.loads import LoadCase, out_of_plane
from ..model.member_loads import ConcentratedLoads, batches, equivalent_points
from ..model.model import Kind
from .assembly import System, turning_joints


@dataclass(frozen=True, eq=False)
class Actions:
    """One column for each case."""

    forces: Array  # (world displacements, c)
    deformations: Array  # (rows, c): initial, at zero force
    movements: Array  # (world displacements, c): of the supports
    loadings: Mapping[str, LoadCase] = field(default_factory=dict)  # what each column stands for

    @classmethod
    def of_forces(cls, system: System, forces: Array) -> "Actions":
        return cls(forces, np.zeros((len(system.stiffness), forces.shape[1])), np.zeros(forces.shape))

    @classmethod
    def of_gaps(cls, system: System, ties: Array, gaps: Array) -> "Actions":
        """Each column makes the ties shorter by these lengths."""
        deformations, still = (np.zeros((size, gaps.shape[1])) for size in system.compatibility.shape)
        deformations[ties] = -gaps
        return cls(still, deformations, still)

    def only(self, names: Collection[str]) -> "Actions":
        kept = [column for column, name in enumerate(self.loadings) if name in names]
        if len(kept) == len(self.loadings):
            return self
        loadings = {name: case for name, case in self.loadings.items() if name in names}
        return Actions(self.forces[:, kept], self.deformations[:, kept], self.movements[:, kept], loadings)


def gather_actions(system: System, loadings: Mapping[str, LoadCase] | None = None) -> Actions:
    """For the model's own cases and combinations, unless others are given."""
    model = system.model
    loadings = model.loadings if loadings is None else loadings
    count = len(loadings)
    # Built case by case, so each case is kept contiguous; untouched zeros cost no memory.
    forces, movements = (np.zeros((count, len(model.joints), system.width)) for _ in range(2))
    deformations = np.zeros((count, len(system.stiffness)))
    for column, case in enumerate(loadings.values()):
        forces[column, :, :3] = case.forces
        if system.width == 6:
            forces[column, :, 3:] = case.moments
        if some(case.movements):
            movements[column, :, :3] = case.movements
        if some(case.temperature) or some(case.misfit):
            deformations[column, : len(model.members)] = (
                model.expansion * case.temperature * system.lengths + case.misfit
            )
    cases = list(loadings.values())
    for part in batches(model, cases):
        if any(case.lines or case.points or case.self_weight for case in cases[part]):
            loads, on_joints = equivalent_points(model, *cases[part]), forces[part].reshape(-1, system.width)
            ends = loads.case[:, None] * len(model.joints) + model.members[loads.member]
            shares = end_shares(system, loads)[:, :, : system.width].reshape(-1, system.width)
            on_joints += summed(ends.ravel(), shares, len(on_joints))
            deformations[part, len(model.members) : system.member_rows] = _simple_slopes(
                system, loads, len(cases[part])
            )
    if system.ideal.has_followers:
        passed = forces[..., :3].reshape(count, 3 * len(model.joints)) @ system.ideal.following
        forces[..., :3] = passed.reshape(forces[..., :3].shape)
    size = len(model.joints) * system.width
    return Actions(
        np.ascontiguousarray(forces.reshape(count, size).T),
        deformations.T,
        movements.reshape(count, size).T,
        loadings,
    )


def end_shares(system: System, loads: ConcentratedLoads) -> Array:
    """(k, 2, 6): what each load puts on the two ends of its member."""
    model = system.model
    direction, part = system.directions[loads.member], (loads.at / model.lengths[loads.member])[:, None]
    shares = np.zeros((len(part), 2, 6))
    shares[:, 1, :3] = loads.force * part
    if loads.moment.any():
        shares[:, 1, :3] += np.cross(loads.moment, direction) / system.lengths[loads.member, None]
        torque, released = direction * dot(loads.moment, direction)[:, None], model.ball_ends[loads.member]
        shares[:, 1, 3:] = torque * np.where(released[:, :1], 1.0, np.where(released[:, 1:], 0.0, part))
        shares[:, 0, 3:] = torque - shares[:, 1, 3:]
    shares[:, 0, :3] = loads.force - shares[:, 1, :3]
    return shares


def _simple_slopes(system: System, loads: ConcentratedLoads, cases: int) -> Array:
    model, rows = system.model, system.bending
    on_beam = model.kinds[loads.member] == Kind.BEAM
    member, force, moment = loads.member[on_beam], loads.force[on_beam], loads.moment[on_beam]
    beam, span, a = np.searchsorted(model.beams, member), system.lengths[member], loads.at[on_beam]
    b = span - a
    slopes, own = np.zeros((cases * len(model.beams), 2, 2)), loads.case[on_beam] * len(model.beams) + beam
    turns = np.cross(system.directions[model.beams, None], system.beam_axes[:, 1:])
    for plane in range(2):
        p, m = dot(force, system.beam_axes[beam, 1 + plane]), dot(moment, turns[beam, plane])
        ends = [
            p * b * (span**2 - b**2) + m * (3 * b**2 - span**2),
            -p * a * (span**2 - a**2) + m * (3 * a**2 - span**2),
        ]
        slopes[:, plane] = summed(own, (np.array(ends) / (6 * system.rigidity[beam, plane] * span)).T, len(slopes))
    return dot(slopes.reshape(cases, -1, 2, 2)[:, rows.beam, rows.plane], rows.slopes)


def load_faults(system: System) -> list[Finding]:
    return [fault for name, case in system.model.cases.items() for fault in faults_of_case(system, name, case)]


def _across_flat_joints(system: System, case: LoadCase) -> Array:
    """Self weight passes to the neighbours, where there are any; so does what rounded coordinates leave of a load."""
    ideal = system.ideal
    every, others = (_on_joints(system, each)[ideal.flat] for each in (case, replace(case, self_weight=0.0)))
    noise = 1e-9 * peak(_on_joints(system, case))
    return np.where(
        ideal.flat_carriers.sum(axis=0) > 0,
        np.abs(dot(others, ideal.flat_normals)) > noise + _rounding(system) * norm(others),
        np.abs(dot(every, ideal.flat_normals)) > noise,
    )


def _rounding(system: System) -> float:
    """The angle by which a member's direction is uncertain."""
    return float(np.clip(system.model.tolerance / system.model.typical_length, 1e-6, 2e-3))


def _on_joints(system: System, case: LoadCase) -> Array:
    total, loads = case.forces.copy(), equivalent_points(system.model, case)
    np.add.at(total, system.model.members[loads.member], end_shares(system, loads)[:, :, :3])
    return (total.ravel() @ system.ideal.splices_following).reshape(total.shape)


def faults_of_case(system: System, name: str, case: LoadCase) -> list[Finding]:
    model, ideal = system.model, system.ideal
    faults: list[Finding] = []

    def at_joints(joints: Array, text: str, code: str = "free-direction") -> None:
        if len(joints):
            faults.append(
                Finding("error", code, f"Case {name}, {model.name_joints(joints)}: {text}", tuple(joints.tolist()))
            )

    def on_members(members: Array, text: str, code: str) -> None:
        if len(members := np.unique(members)):
            words = f"Case {name}, {model.name_members(members)}: {text}"
            faults.append(Finding("error", code, words, members=tuple(members.tolist())))

    loads = equivalent_points(model, case)
    if len(ideal.splices):
        at_splices = case.forces[ideal.splices]
        sideways = norm(np.cross(at_splices, ideal.splice_directions)) > _rounding(system) * norm(at_splices)
        text = "a load acts across a splice, where two bars in line cannot carry it. Add a web there, or use TYPE=BEAM."
        at_joints(ideal.splices[sideways], text)
    if len(ideal.flat):
        text = "a load acts across the plane that all bars there lie in. Brace or support it that way."
        at_joints(ideal.flat[_across_flat_joints(system, case)], text)
    if model.normal is not None:
        text = "a load acts out of the structure's plane."
        off = out_of_plane(model.normal, case.forces, case.moments) | out_of_plane(model.normal, case.movements)
        at_joints(np.flatnonzero(off), text, "out-of-plane")
        on_members(loads.member[out_of_plane(model.normal, loads.force, loads.moment)], text, "out-of-plane")
    if some(case.moments):
        unrestrained = ((case.moments != 0) & ~model.fixed[:, 3:]).any(axis=1) & ~turning_joints(model)
        at_joints(np.flatnonzero(unrestrained), "a moment acts on a pin, where no bending member can take it.")
    if loads.moment.any():
        twisted = np.abs(dot(loads.moment, system.directions[loads.member])) > 1e-9 * norm(loads.moment)
        on_bar = (model.kinds[loads.member] != Kind.BEAM) & loads.moment.any(axis=1)
        unresisted = twisted & model.ball_ends[loads.member].all(axis=1)
        on_members(loads.member[on_bar | unresisted], "a pin-ended member cannot carry this moment.", "free-direction")
    if some(case.movements):
        unrestrained = norm(np.einsum("nij,nj->ni", model.support_axes, case.movements) * ~model.fixed[:, :3])
        text = "a support movement is in a direction that no support restrains."
        at_joints(np.flatnonzero(unrestrained > 1e-4 * norm(case.movements)), text)
    if some(case.temperature):
        members = np.flatnonzero((case.temperature != 0) & (model.expansion == 0))
        on_members(members, "a temperature change needs ALPHA.", "no-section")
    if case.self_weight and not model.unit_weight.any():
        faults.append(Finding("error", "no-section", f"Case {name}: self weight needs a DENSITY."))
    if not model.has_sections and system.indeterminacy > 0 and (case.movements.any() or case.misfit.any()):
        faults.append(
            Finding("error", "no-section", f"Case {name}: forces from misfit or support movement need A and E.")
        )
    return faults
