"""Settles the redundants by virtual work, and compares the result with the stiffness method."""

import numpy as np
from scipy import linalg

from ..arrays import Array, peak
from ..findings import AnalysisError, Finding, refusal
from ..results.case import CaseResult
from ..results.solution import Solution
from ..results.workings import Plate, PlateCase, PlateWorkings, Redundant
from ..solver.actions import Actions
from ..solver.assembly import System
from ..solver.factor import Cholesky, normal_matrix
from ..solver.mechanisms import open_panels
from ..solver.recovery import recover
from ..solver.slack import with_slack
from .search import find_plates, name_panels
from .statics import PlateForces, PlateStatics

AGREEMENT = 1e-8  # of the largest force
INSTEAD = "The default stiffness method solves it."


class PlateSolver:
    def __init__(self, system: System) -> None:
        self.system = system
        self.statics = statics = PlateStatics(system, _plates_of_all_bars(system))
        self.flexibility = 1 / system.stiffness
        count = int(statics.first_redundant[-1])
        states = statics.carry(np.zeros((system.compatibility.shape[1], count)), np.eye(count))
        chosen = np.arange(count)
        if count > system.indeterminacy:  # some releases only move force between two plates' shares of one bar
            chosen = np.sort(linalg.qr(states.rows, mode="r", pivoting=True)[1][: system.indeterminacy])
        elif count < system.indeterminacy:
            raise refusal("not-plates", f"The plates do not account for all of this structure's redundants. {INSTEAD}")
        released = [Redundant(unknown=int(unknown)) for unknown in statics.whole.released]
        for index, (plate, truss) in enumerate(zip(statics.plates, statics.trusses, strict=True)):
            released += [
                Redundant(index, int((system.ideal.bar_of == bar).argmax())) for bar in plate.bars[truss.released]
            ]
        self.redundants, self.states = tuple(released[k] for k in chosen), states.columns(chosen)
        root = np.sqrt(self.flexibility)[:, None] * self.states.rows
        self.matrix = root.T @ root
        self._triangle = linalg.qr(root, mode="r")[0][: len(chosen)] if len(chosen) else root[:0]
        self._geometry = Cholesky(normal_matrix(system.reduced), system.dissection)

    def __call__(self, actions: Actions) -> tuple[Array, Array]:
        return self.work(actions)[0].rows, np.zeros(actions.forces.shape)

    def work(self, actions: Actions) -> tuple[PlateForces, PlateForces, Array, Array]:
        """The final state, the released one, the gaps at the releases, and the redundants."""
        count = actions.forces.shape[1]
        released = self.statics.carry(actions.forces, np.zeros((self.statics.first_redundant[-1], count)))
        gaps = self.states.rows.T @ self.extensions(released.rows, actions)
        redundants = np.zeros(gaps.shape)
        for _ in range(3 if len(gaps) else 0):
            left = self.states.rows.T @ self.extensions(released.rows + self.states.rows @ redundants, actions)
            redundants -= linalg.cho_solve((self._triangle, False), left)
        return released.plus(self.states.mixed(redundants)), released, gaps, redundants

    def extensions(self, forces: Array, actions: Actions) -> Array:
        """Less what the supports' movement gives, which brings their work into the sums."""
        return self.flexibility[:, None] * forces + actions.deformations - self.system.compatibility @ actions.movements

    def displacements(self, forces: Array, actions: Actions) -> Array:
        """By compatibility with the final extensions."""
        rows, wanted = self.system.reduced, self.extensions(forces, actions)
        motion = self._geometry.solve(rows.T @ wanted)
        motion += self._geometry.solve(rows.T @ (wanted - rows @ motion))
        return self.system.free @ motion + actions.movements


def solve_by_plates(system: System, actions: Actions, reference: Solution) -> Solution:
    solver = PlateSolver(system)
    statics = solver.statics
    slackened, slack, *_ = with_slack(system, solver, actions)
    final, released, gaps, redundants = solver.work(slackened)
    results = recover(system, slackened, final.rows.copy(), solver.displacements(final.rows, slackened), slack)
    interfaces, plates = statics.interfaces, statics.plates
    resolved = interfaces.resolution @ slackened.forces
    is_at_joint = np.array([unknown.kind != "edge shear" for unknown in interfaces.unknowns])
    at_joints = interfaces.forces @ (final.unknowns * is_at_joint[:, None])
    bar_starts = np.cumsum([len(plate.bars) for plate in plates])[:-1]
    cases = {}
    for column, name in enumerate(results):
        forces = [
            tuple(part.reshape(-1, 2) for part in np.split(entries[:, column], interfaces.first_entry[1:])[:-1])
            for entries in (resolved, at_joints)
        ]
        shares = tuple(
            part[np.searchsorted(plate.bars, system.ideal.bar_of[plate.members])]
            for plate, part in zip(plates, np.split(final.shares[:, column], bar_starts), strict=True)
        )
        values = (array[:, column] for array in (final.unknowns, released.rows, gaps, redundants))
        cases[name] = PlateCase(forces[0], forces[1], shares, *values)
    findings, limit = list(reference.findings), AGREEMENT
    if statics.warp_angle > 1e-9:
        limit += statics.warp_angle
        worst = max(plates, key=lambda plate: plate.warp)
        text = (
            f"Plate {worst.name} is warped by {worst.warp:.3g} drawing units, so the plate analogy is held to "
            f"{limit:.1e} of the largest force, not {AGREEMENT:.0e}."
        )
        findings.append(Finding("warning", "plate-warp", text, members=tuple(worst.members.tolist())))
    floor = system.stiffness.min() * np.abs(slackened.deformations - system.compatibility @ slackened.movements).max(
        axis=0
    )
    difference = max(
        (_difference(results[name], reference[name], floor[c]) for c, name in enumerate(results)), default=0.0
    )
    if not difference <= limit:
        text = (
            f"The plate analogy differs from the stiffness method by {difference:.1e} of the largest force; "
            f"the limit is {limit:.1e}."
        )
        raise refusal("plate-difference", text)
    workings = PlateWorkings(
        plates=tuple(plates), unknowns=tuple(interfaces.unknowns), redundants=solver.redundants,
        flexibility=solver.flexibility, unit_forces=solver.states.rows, matrix=solver.matrix, cases=cases,
        difference=difference, limit=limit,
    )  # fmt: skip
    return Solution(system, results, tuple(findings), "plate", reference, plates=workings)


def _difference(ours: CaseResult, theirs: CaseResult, imposed: float) -> float:
    """`imposed` stands in for the largest force where temperature alone strains nothing."""
    largest = max(peak(theirs.axial), peak(theirs.support_forces), 1e-3 * imposed, 1e-300)
    return max(peak(ours.axial - theirs.axial), peak(ours.support_forces - theirs.support_forces)) / largest


def _plates_of_all_bars(system: System) -> list[Plate]:
    model = system.model
    if model.kind != "space-truss":
        kind = model.kind.replace("-", " ")
        raise refusal(
            "not-plates",
            f"The plate analogy is for space trusses, and this is a {kind}. {INSTEAD}",
            members=model.beams,
        )
    plates = find_plates(model, system.ideal)
    strays = np.setdiff1d(
        np.arange(len(model.members)), np.concatenate([np.zeros(0, int), *(p.members for p in plates)])
    )
    if len(strays):
        text = f"This structure is not made of plates: no plate contains {model.name_members(strays)}. {INSTEAD}"
        corners, sides = open_panels(system)
        near = np.isin(sides, system.ideal.bar_of[strays]).any(axis=1)
        panels = name_panels(system, corners[near], sides[near], in_plates_only=True)
        raise AnalysisError(*refusal("not-plates", text, members=strays).findings, *panels)
    return plates
