"""The analysis that a design has of its own: catalogue stiffness, the sway imperfection, and second order."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array, components, dot, peak, summed
from ..model.axes import sway_directions
from ..model.loads import LoadCase
from ..model.member_loads import batches, equivalent_points
from ..model.model import Kind, Model
from ..model.settings import Design, Stability
from ..model.topology import continuations
from ..results.case import CaseResult
from ..results.modes import BuckledError
from ..solver.assembly import assemble
from ..solver.slack import solve_cases
from ..solver.stiffness import StiffnessSolver
from ..stability.elements import Elements
from ..stability.second_order import second_order, second_order_of_each
from ..stability.sway import FIRST_ORDER_LIMIT
from ..stability.tangent import factor_under
from .interface import DesignCode
from .member_sections import MemberSections

MOST_REDUCTIONS = 6


class DesignCase(NamedTuple):
    """One solve. If it `buckled`, the result is the first-order one, whose forces are too small."""

    case: str
    result: CaseResult
    remarks: tuple[str, ...] = ()
    buckled: BuckledError | None = None


class DesignAnalysis:
    """Its results are at `level` times the loads."""

    def __init__(self, model: Model, design: Design, code: DesignCode, sections: MemberSections) -> None:
        self.design, self.code, self.sections, self.level = design, code, sections, code.load_level
        self.model = _as_designed(model, design, code, sections)
        self.members = _members_of(self.model)
        self.imperfection = code.sway_imperfection(float(np.ptp(model.joints @ model.up)) * design.metres)
        self.is_second_order = False  # whether any solve has been

    def linear(self, loadings: Mapping[str, LoadCase], members: Elements | None = None) -> list[CaseResult]:
        members = members or self.members
        return solve_cases(members.system, members.solver, loadings)

    def in_full(self, plumb: Sequence[DesignCase]) -> list[DesignCase]:
        """From first-order results: with the sway imperfection, and to second order."""
        return self._to_second_order(self._with_imperfection(plumb))

    def _with_imperfection(self, plumb: Sequence[DesignCase]) -> list[DesignCase]:
        """Each first-order result again, with the sway imperfection in each direction."""
        found, loadings, directions = [], {}, _named_directions(self.model)
        amounts = self.imperfection * _gravity_loads(self.members, [solved.result for solved in plumb], self._straight)
        for number, (solved, weights) in enumerate(zip(plumb, amounts, strict=True)):
            if not weights.any():
                found.append((solved, ""))
            for name, direction in directions.items() if weights.any() else ():
                key = f"{solved.case}, imperfection {name}" + " " * number  # a vehicle's positions share a name
                loadings[key] = _with_notional_loads(self.members, solved.result, np.outer(weights, direction))
                remark = f"The sway imperfection of 1/{1 / self.imperfection:.0f} acts towards {name}."
                found.append((solved._replace(remarks=(*solved.remarks, remark)), key))
        results = dict(zip(loadings, self.linear(loadings), strict=True)) if loadings else {}
        return [solved._replace(result=results[key]) if key else solved for solved, key in found]

    def _to_second_order(self, linear: Sequence[DesignCase]) -> list[DesignCase]:
        """Bars alone stay first order if they are far from buckling as a whole."""
        results = [solved.result for solved in linear]
        if not len(self.model.beams) and (
            self.is_stable(results, FIRST_ORDER_LIMIT)
            or all(self.is_stable([each], FIRST_ORDER_LIMIT) for each in results)
        ):
            return list(linear)
        self.is_second_order = True
        found = second_order_of_each(self.members, [solved.case for solved in linear], results)
        return list(map(self._with_reduced_stiffness, linear, found))

    def is_stable(self, results: Sequence[CaseResult], factor: float) -> bool:
        """At this multiple of each member's greatest compression, and with every tie that any leaves slack left out."""
        members, least = self.members, factor * np.min([result.axial for result in results], axis=0)
        if not (least < 0).any():
            return True
        slack = np.any([result.slack for result in results], axis=0)
        return factor_under(members, least, np.array(slack)) is not None

    def _with_reduced_stiffness(self, solved: DesignCase, result: CaseResult | BuckledError) -> DesignCase:
        """From its second-order result at full stiffness."""
        linear, reduction = solved.result, np.ones(len(self.model.members))
        try:
            if isinstance(result, BuckledError):
                raise result
            for _ in range(MOST_REDUCTIONS):
                if peak((reduced := np.minimum(self._reduction(result), reduction)) - reduction) < 0.002:
                    break
                reduction = reduced
                model = self.model
                members = _members_of(
                    replace(model, inertia_y=model.inertia_y * reduction, inertia_z=model.inertia_z * reduction)
                )
                result = second_order(members, solved.case, self.linear({solved.case: linear.loads}, members)[0])
        except BuckledError as error:
            return solved._replace(buckled=error, remarks=(*solved.remarks, "The forces are first order."))
        least = reduction.min()
        remarks = [f"{self.code.reduction_symbol} is as low as {least:.3f} in this analysis."] if least < 1 else []
        return solved._replace(result=result, remarks=(*solved.remarks, *remarks))

    def end_compression(self, result: CaseResult) -> Array:
        """The greater of each beam's two ends; zero for a bar."""
        along = np.einsum("mej,mj->me", result.end_forces[..., :3], self.members.system.directions)
        return np.maximum(along[:, 0], -along[:, 1])

    def _reduction(self, result: CaseResult) -> Array:
        cross_sections, compression = [each.section for each in self.sections.found], self.end_compression(result)
        return self.code.stiffness_reduction(cross_sections, self.sections.which, compression * self.design.newtons)

    @cached_property
    def _straight(self) -> Array:
        """A label for each member, shared with those that are only further parts of it."""
        model = self.model
        is_splice = (np.bincount(model.members.ravel(), minlength=len(model.joints)) == 2) & ~model.supported
        pairs = continuations(model.joints, model.members, model.kinds, model.tolerance, at=is_splice)
        return components(len(model.members), pairs // 2)


def _members_of(model: Model) -> Elements:
    return Elements(StiffnessSolver(assemble(model)))


def _as_designed(model: Model, design: Design, code: DesignCode, sections: MemberSections) -> Model:
    """Bars get no inertia: the codes judge their buckling between joints."""
    metres, is_beam = design.metres, model.kinds == Kind.BEAM
    is_listed = (sections.sizes("area") > 0) & ~sections.is_skew
    along_y, along_z = sections.inertias(sections.local_depth_axis).T / metres**4
    moduli = np.array([code.analysis_modulus(each.material) if each.section else 0.0 for each in sections.found])
    modulus = np.where(is_listed, moduli[sections.which] * metres**2 / design.newtons, model.modulus)
    share, level = code.stiffness_factor, code.load_level
    sums = {
        name: {case: level * factor for case, factor in model.combinations[name].items()}
        for name in model.of_state("ULS")
    }
    # A less stiff structure would take less force from temperature, misfit and settlement, so those are scaled up.
    cases = {
        name: replace(case, **{key: getattr(case, key) / share for key in ("movements", "temperature", "misfit")})
        for name, case in model.cases.items()
    }
    return replace(
        model, cases=cases, modulus=share * modulus, shear_modulus=share * model.shear_modulus,
        springs=share * model.springs, rotational_springs=share * model.rotational_springs,
        inertia_z=np.where(is_listed, along_y, model.inertia_z) * is_beam,
        inertia_y=np.where(is_listed, along_z if model.normal is None else along_y, model.inertia_y) * is_beam,
        torsion=np.where(is_listed, sections.sizes("torsion") / metres**4, model.torsion),
        combinations=sums, states=dict.fromkeys(sums, "ULS"), generated=(), limits=(), stability=Stability(),
        design=None,
    )  # fmt: skip


def _named_directions(model: Model) -> dict[str, Array]:
    directions = [sign * direction for direction in sway_directions(model) for sign in (1.0, -1.0)]
    nearest = [int(np.abs(each).argmax()) for each in directions]
    return {f"{'+' if each[k] > 0 else '−'}{'XYZ'[k]}": each for each, k in zip(directions, nearest, strict=True)}


def _gravity_loads(members: Elements, results: Sequence[CaseResult], straight: Array) -> Array:
    """(results, n): the gravity load at each joint that the imperfection acts on.

    Each member that rises gets a couple, from the load it carries down. The parts of one member share their mean
    load, so that a splice takes no force. `straight` labels them.
    """
    parts = batches(members.model, [result.loads for result in results])
    return np.vstack([_batch_gravity_loads(members, results[part], straight).T for part in parts])


def _batch_gravity_loads(members: Elements, results: Sequence[CaseResult], straight: Array) -> Array:
    model, count = members.model, len(results)
    loads, lengths = equivalent_points(model, *(result.loads for result in results)), model.lengths[:, None]
    to_start = loads.force @ model.up * (1 - loads.at / model.lengths[loads.member])
    in_beams = summed(loads.member * count + loads.case, to_start, len(lengths) * count).reshape(-1, count)
    in_beams += np.column_stack([result.end_forces[:, 0, :3] @ model.up for result in results])
    rises, is_beam = (members.system.directions @ model.up)[:, None], model.kinds[:, None] == Kind.BEAM
    carried = np.where(is_beam, in_beams, -members.mean_axial(*results).T * rises) * np.sign(rises)
    carried = summed(straight, carried * lengths, len(lengths))[straight]
    carried /= summed(straight, lengths, len(lengths))[straight]
    couples = carried * np.sign(rises) * (np.abs(rises) > 1e-3)
    weights = summed(model.members.T.ravel(), np.vstack([-couples, couples]), len(model.joints))
    weights[np.abs(weights) < 1e-9 * np.abs(couples).max(axis=0)] = 0.0
    return weights


def _with_notional_loads(members: Elements, result: CaseResult, pushes: Array) -> LoadCase:
    """Its loads, and these on the joints. A flat joint that nothing carries takes only what lies in its plane."""
    ideal, pushes = members.system.ideal, pushes.copy()
    if len(ideal.flat):
        alone = ideal.flat_carriers.sum(axis=0) == 0
        joints, normals = ideal.flat[alone], ideal.flat_normals[alone]
        pushes[joints] -= normals * dot(pushes[joints], normals)[:, None]
    return replace(result.loads, forces=result.loads.forces + pushes)
