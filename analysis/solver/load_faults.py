"""Loads that nothing can carry."""

from dataclasses import replace

import numpy as np

from ..arrays import Array, dot, norm, peak, some
from ..findings import Finding
from ..model.loads import LoadCase, out_of_plane
from ..model.member_loads import equivalent_points
from ..model.model import Kind
from .actions import across_splices, end_shares, pass_from_splices
from .assembly import System, turning_joints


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
    """The angle by which a member's direction is in doubt."""
    return float(np.clip(system.model.tolerance / system.model.typical_length, 1e-6, 2e-3))


def _on_joints(system: System, case: LoadCase) -> Array:
    total, loads = case.forces.copy(), equivalent_points(system.model, case)
    np.add.at(total, system.model.members[loads.member], end_shares(system, loads)[:, :, :3])
    pass_from_splices(system, total)
    return total


def faults_of_case(system: System, name: str, case: LoadCase) -> list[Finding]:
    model, ideal = system.model, system.ideal
    faults: list[Finding] = []

    def at_joints(joints: Array, code: str, text: str) -> None:
        if len(joints):
            words = f"Case {name}, {model.name_joints(joints)}: {text}"
            faults.append(Finding("error", code, words, tuple(joints.tolist())))

    def on_members(members: Array, code: str, text: str) -> None:
        if len(members := np.unique(members)):
            words = f"Case {name}, {model.name_members(members)}: {text}"
            faults.append(Finding("error", code, words, members=tuple(members.tolist())))

    loads = equivalent_points(model, case)
    if len(ideal.splices):
        sideways = norm(across_splices(system, case.forces)) > _rounding(system) * norm(case.forces[ideal.splices])
        text = "a load acts across a splice, where two bars in line cannot carry it. Add a web there, or use TYPE=BEAM."
        at_joints(ideal.splices[sideways], "free-direction", text)
    if len(ideal.flat):
        text = "a load acts across the plane that all bars there lie in. Brace or support it that way."
        at_joints(ideal.flat[_across_flat_joints(system, case)], "free-direction", text)
    if model.normal is not None:
        text = "a load acts out of the structure's plane."
        off = out_of_plane(model.normal, case.forces, case.moments) | out_of_plane(model.normal, case.movements)
        at_joints(np.flatnonzero(off), "out-of-plane", text)
        on_members(loads.member[out_of_plane(model.normal, loads.force, loads.moment)], "out-of-plane", text)
    if some(case.moments):
        unheld = ((case.moments != 0) & ~model.fixed[:, 3:]).any(axis=1) & ~turning_joints(model)
        at_joints(
            np.flatnonzero(unheld), "free-direction", "a moment acts on a pin, where no bending member can take it."
        )
    if loads.moment.any():
        twisted = np.abs(dot(loads.moment, system.directions[loads.member])) > 1e-9 * norm(loads.moment)
        on_bar = (model.kinds[loads.member] != Kind.BEAM) & loads.moment.any(axis=1)
        spinning = twisted & model.ball_ends[loads.member].all(axis=1)
        on_members(loads.member[on_bar | spinning], "free-direction", "a pin-ended member cannot carry this moment.")
    if some(case.movements):
        axes = model.support_axes
        unheld = norm(np.einsum("nij,nj->ni", axes, case.movements) * ~model.fixed[:, :3]) > 1e-4 * norm(case.movements)
        at_joints(
            np.flatnonzero(unheld), "free-direction", "a support movement is in a direction that no support holds."
        )
    if some(case.temperature):
        on_members(np.flatnonzero((case.temperature != 0) & (model.expansion == 0)), "no-section", "heat needs ALPHA.")
    if case.self_weight and not model.unit_weight.any():
        faults.append(Finding("error", "no-section", f"Case {name}: self weight needs a DENSITY."))
    if not model.has_sections and system.surplus > 0 and (case.movements.any() or case.misfit.any()):
        faults.append(
            Finding("error", "no-section", f"Case {name}: forces from misfit or support movement need A and E.")
        )
    return faults
