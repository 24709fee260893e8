"""P-Δ and P-δ: a combination is solved again and again, until its axial forces are those it was solved with.

Combinations go in batches, each a column of the same arrays, and each takes the rounds and steps that it would take
alone. A batch that fails is halved, until the combination at fault is alone and can be named.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from ..arrays import Array, chunks, groups
from ..findings import AnalysisError, Finding, refusal
from ..model.member_loads import batches
from ..recovery.solved import PDeltaTerms
from ..results.case import CaseResult
from ..results.modes import BuckledError
from ..solver.actions import Actions, gather_actions
from ..solver.factor import Cholesky
from ..solver.recovery import recover_forces, with_hinge_rotations
from ..solver.slack import with_slack
from ..solver.stiffness import column_peaks, imposed_deformation, load_scale
from .buckling import bar_modes, buckling_of, rigidities
from .elements import Elements
from .shape_functions import ShapeFunctions, basis_for
from .tangent import TangentStiffness, factor_under

CONVERGED = 1e-5  # of the largest axial force
STALE = 0.01  # the same: a factor of forces that differ by more no longer proves the structure stable
EXACT, ROUGH = 1e-10, 1e-4  # residual, of the loads. The first round only improves the axial forces.
MOST_ROUNDS, MOST_STEPS = 60, 12
SLOW = 0.25  # of the residual: if a step leaves more, the factor is too far off
BATCH_ENTRIES = 4_000_000  # in the members' matrices, of all that are solved at once


def second_order(elements: Elements, name: str, linear: CaseResult) -> CaseResult:
    """Raises `BuckledError` if it has no stable equilibrium."""
    (result,) = second_order_of_each(elements, [name], [linear])
    if isinstance(result, BuckledError):
        raise result
    return result


def second_order_of_each(
    elements: Elements, names: Sequence[str], linear: Sequence[CaseResult]
) -> list[CaseResult | BuckledError]:
    """From the first-order result of each combination: its second-order one, or how it buckles."""
    has_ties = len(elements.model.ties)
    envelope = _compression_envelope(elements, linear) if len(linear) > 2 and not has_ties else None
    found: dict[int, CaseResult | BuckledError] = {}

    def solve(basis: ShapeFunctions, batch: list[int]) -> None:
        # A vehicle's positions share a name, and only a combination that is alone is ever named.
        keys = [names[batch[0]]] if len(batch) == 1 else map(str, batch)
        own = {key: linear[k] for key, k in zip(keys, batch, strict=True)}
        try:
            for column, result in _iterate(elements, basis, own, envelope):
                found[batch[column]] = result
        except (np.linalg.LinAlgError, AnalysisError) as error:
            if len(batch) == 1 and isinstance(error, AnalysisError):
                raise
        left = [k for k in batch if k not in found]
        if left and len(batch) == 1:
            found[left[0]] = _buckled(elements, names[left[0]], linear[left[0]])
        elif left:
            for half in filter(None, (left[: len(left) // 2], left[len(left) // 2 :])):
                solve(basis, half)

    parts = batches(elements.model, [result.loads for result in linear])
    needed = [basis for part in parts for basis in _bases_needed(elements, linear[part])]
    for alike in groups(np.array([basis.count for basis in needed])):
        basis = needed[alike[0]]
        # The search for slack members takes one tangent stiffness at a time.
        size = 1 if has_ties else BATCH_ENTRIES // (len(elements.model.members) * basis.count**2)
        for batch in chunks(alike.tolist(), size):
            solve(basis, batch)
    return [found[number] for number in range(len(names))]


class CompressionEnvelope(NamedTuple):
    """Axial forces under which the structure is stable, as it then is under any with no more compression."""

    axial: Array
    factor: Cholesky

    def covers(self, axial: Array, mean: Array) -> Array:
        """For profiles (sets, m, Gauss points), and their means."""
        margin = 0.1 * STALE * np.abs(mean).max(axis=1, keepdims=True)
        return np.asarray((axial.min(axis=2) >= self.axial - margin).all(axis=1))


def _compression_envelope(elements: Elements, linear: Sequence[CaseResult]) -> CompressionEnvelope | None:
    """Every member's greatest compression at once. If that is stable, one factor serves all the combinations."""
    model, cases = elements.model, [result.loads for result in linear]
    plain = basis_for(model, model.loading(""))
    least = np.full(len(model.members), np.inf)
    for part in batches(model, cases):
        axial = elements.mean_axial(*linear[part]) + elements.axial_variation(plain, *cases[part]).min(axis=2)
        least = np.minimum(least, axial.min(axis=0))
    least -= 0.02 * np.abs(least)
    factor = factor_under(elements, least)
    return CompressionEnvelope(least, factor) if factor else None


def _bases_needed(elements: Elements, linear: Sequence[CaseResult]) -> list[ShapeFunctions]:
    """For each result, enough to follow the shapes that its axial forces give the beams."""
    model, cases = elements.model, [result.loads for result in linear]
    fewest, mean = [basis_for(model, case) for case in cases], elements.mean_axial(*linear)
    found = list(fewest)
    for basis in set(fewest):
        numbers = [number for number, own in enumerate(fewest) if own is basis]
        variations = elements.axial_variation(basis, *(cases[k] for k in numbers))
        for number, axial in zip(numbers, mean[numbers, :, None] + variations, strict=True):
            reach = 2.5 if cases[number].points else 1.2  # the kink under a point load takes more shape functions
            found[number] = basis_for(model, cases[number], reach * elements.stability_parameter(axial))
    return found


def _iterate(
    elements: Elements, basis: ShapeFunctions, linear: dict[str, CaseResult], envelope: CompressionEnvelope | None
) -> Iterator[tuple[int, CaseResult]]:
    """Each column as it converges. Raises `numpy.linalg.LinAlgError` if one is not stable, or leaves it out."""
    names, cases = np.array(list(linear), object), [result.loads for result in linear.values()]
    actions = gather_actions(elements.system, dict(zip(linear, cases, strict=True)))
    mean, axial_variation = elements.mean_axial(*linear.values()), elements.axial_variation(basis, *cases)
    span_loads, bars_can_buckle = elements.span_loads(basis, *cases), rigidities(elements).any()
    dofs, gaps = np.zeros((len(elements.system.dof_joints), len(cases))), np.zeros(actions.deformations.shape)
    going, factored = np.arange(len(cases)), np.full(mean.shape, np.inf)  # the forces that each factor was made for
    factors = [envelope.factor] * len(cases) if envelope else []
    for number in range(MOST_ROUNDS):
        before = mean[going]
        axial = before[..., None] + axial_variation[going]
        tangent = TangentStiffness(elements, basis, axial)
        is_stale = np.abs(before - factored[going]).max(axis=1) > STALE * np.abs(before).max(axis=1)
        if envelope:
            is_stale &= ~envelope.covers(axial, before)
        factors = [tangent.factor(k) if stale else factors[k] for k, stale in enumerate(is_stale)]
        factored[going[is_stale]] = before[is_stale]

        solver = _TangentSolver(tangent, factors, span_loads[..., going], dofs[:, going])
        own = actions.only(set(names[going]))
        slackened, slack = _as_slack_as_before(solver, own, gaps) or _with_slack(solver, own)
        state = solver.state(slackened, EXACT if number else ROUGH)
        mean[going], dofs[:, going] = (state.forces[: len(slack)] * ~slack).T, solver.start
        gaps = slackened.deformations - own.deformations

        is_done = _has_converged(mean[going], before, own.forces.T) & (number > 0)
        if is_done.any():
            if slack.any():
                TangentStiffness(elements, basis, axial, slack[:, 0]).proved_stable()
            bending = np.moveaxis(tangent.expand(elements.ends @ state.motion, solver.span_loads)[..., is_done], 3, 0)
            done, final = going[is_done], _State(*(each[:, is_done] for each in state))
            slackened = slackened.only(set(names[done]))
            results = _results(elements, basis, slackened, final, slack[:, is_done], axial[is_done], bending)
            for column, profiles, result in zip(done.tolist(), axial[is_done], results, strict=True):
                if not (bars_can_buckle and bar_modes(elements, basis, profiles, 1, under=1.0)):
                    yield column, result
        going, factors = going[~is_done], list(compress(solver.factors, ~is_done))
        if not len(going):
            return
    name = names[going[0]]
    text = f"The second-order analysis of {name} did not converge: it is close to buckling. Stiffen the structure."
    raise refusal("not-converged", text)


def _has_converged(mean: Array, before: Array, loads: Array) -> Array:
    """Whether the axial forces, along the last axis, are those of the round before."""
    change, force, load = (np.abs(each).max(axis=-1) for each in (mean - before, mean, loads))
    return change <= CONVERGED * np.maximum(force, 1e-4 * load)


class _State(NamedTuple):
    forces: Array  # in the solver's rows
    motion: Array
    geometric: Array  # what the axial forces put on the rows of `Elements.ends`


class _TangentSolver:
    """Linear, for fixed axial forces. It refines its answer, so the factor of nearby forces will do for each set."""

    def __init__(self, tangent: TangentStiffness, factors: list[Cholesky], span_loads: Array, start: Array) -> None:
        self.tangent, self.factors, self.start = tangent, factors, start
        self.span_loads, self._from_span_loads = tangent.condense(span_loads)

    def __call__(self, actions: Actions) -> tuple[Array, Array]:
        forces, motion, _ = self.state(actions)
        return forces, motion

    def state(self, actions: Actions, within: float = EXACT) -> _State:
        """Actions that stand for no loading, such as a unit misfit, have no span loads and start from nothing."""
        tangent, elements, system = self.tangent, self.tangent.elements, self.tangent.elements.system
        stiffness, is_loaded = system.stiffness[:, None], bool(actions.loadings)
        loads, imposed = system.free.T @ actions.forces, imposed_deformation(system, actions)
        forces = np.zeros(actions.deformations.shape) if imposed is None else -stiffness * imposed
        from_span_loads = self._from_span_loads if is_loaded else 0
        geometric = tangent.geometric_forces(elements.ends @ actions.movements) + from_span_loads
        scale = load_scale(system, loads, imposed)
        dofs, before = np.zeros(loads.shape), np.full(loads.shape[1], np.inf)
        step = self.start if is_loaded else dofs
        for number in range(2 * MOST_STEPS):
            dofs = dofs + step
            forces += stiffness * (system.reduced @ step)
            geometric += tangent.geometric_forces(elements.free_ends @ step)
            both = np.vstack([forces, geometric])
            residual = loads - elements.to_dofs @ both
            now = column_peaks(residual)
            is_open = ~(now <= within * scale + 1e-13 * column_peaks(both))
            if not is_open.any():
                self.start = dofs if is_loaded else self.start
                motion = system.free @ dofs + actions.movements
                return _State(forces + elements.from_rows.T @ geometric, motion, geometric)
            step, before = self._step(residual, is_open, (now > SLOW * before) | (number == MOST_STEPS)), now
        raise np.linalg.LinAlgError("too near to buckling")

    def _step(self, residual: Array, is_open: Array, is_slow: Array) -> Array:
        """Columns that share a factor are solved together. A slow one first gets the factor of its own forces."""
        set_of = np.broadcast_to(np.arange(len(self.factors)), len(is_open))
        for which in np.unique(set_of[is_open & is_slow]).tolist():
            self.factors[which] = self.tangent.factor(which)
        sharing: dict[Cholesky, list[int]] = {}
        for column in np.flatnonzero(is_open).tolist():
            sharing.setdefault(self.factors[set_of[column]], []).append(column)
        step = np.zeros(residual.shape)
        for factor, columns in sharing.items():
            step[:, columns] = factor.solve(residual[:, columns])
        return step


def _as_slack_as_before(solver: _TangentSolver, actions: Actions, gaps: Array) -> tuple[Actions, Array] | None:
    """Under gravity alone, a frame can rely on either brace of a pair. It must not change sides at every round."""
    if not gaps.any():
        return None
    with suppress(np.linalg.LinAlgError):
        slackened, slack = _with_slack(solver, replace(actions, deformations=actions.deformations + 0.9 * gaps))
        if slack[gaps[: len(slack)] != 0].all():
            return slackened, slack
    return None


def _with_slack(solver: _TangentSolver, actions: Actions) -> tuple[Actions, Array]:
    """With axial force, a set of taut members that cannot be found is one that is not stable."""
    with suppress(AnalysisError):
        slackened, slack, *_ = with_slack(solver.tangent.elements.system, solver, actions)
        if slackened.loadings:
            return slackened, slack
    raise np.linalg.LinAlgError("no stable set of taut members")


def _results(
    elements: Elements,
    basis: ShapeFunctions,
    actions: Actions,
    state: _State,
    slack: Array,
    axial: Array,
    bending: Array,
) -> list[CaseResult]:
    """A member's axial force acts along its turned chord, so part of it pushes its ends across.

    `axial` has the profiles for each column of the others, and `bending` the amplitudes of the beams' shape functions.
    """
    model, beams, pushes = elements.model, elements.model.beams, elements.from_chords.T @ state.geometric
    balanced = replace(actions, forces=actions.forces - elements.chords.T @ pushes)
    results = recover_forces(elements.system, balanced, state.forces, state.motion, slack)
    if not len(beams):
        return results
    pushes = pushes.reshape(len(model.members), elements.planes, -1)[beams]
    across = np.einsum("bpc,bpi->cbi", pushes, elements.axes[beams, 1 : 1 + elements.planes])
    ends = np.array([result.end_forces for result in results])
    ends[:, beams, 0, :3] -= across
    ends[:, beams, 1, :3] += across
    ends.flags.writeable = False
    series = np.zeros((len(ends), len(beams), 2, basis.count + 3))
    shear = bending @ basis.slopes.T * (axial[:, beams] / elements.system.lengths[beams, None])[:, :, None]
    series[:, :, : elements.planes] = basis.as_series(shear, basis.count + 3)
    bowed = [
        replace(result, end_forces=own, _p_delta=PDeltaTerms(bows, model.lengths[beams]))
        for result, own, bows in zip(results, ends, series, strict=True)
    ]
    return with_hinge_rotations(elements.system, bowed)


def _buckled(elements: Elements, name: str, linear: CaseResult) -> BuckledError:
    found = buckling_of(elements, linear, 1)
    if not found.factors or found.factors[0] > 2:
        text = (
            f"The second-order analysis of {name} finds no stable equilibrium, though it is not near its buckling "
            "load. Look for bracing that goes slack, or for stiffnesses that differ enormously."
        )
        raise refusal("not-converged", text)
    factor, shape = found.factors[0], found.shapes[0]
    cause = f"is past its buckling load, with a factor of {min(factor, 0.999):.3g}"
    if factor > 1:
        cause = f"buckles as its forces shift with the deflection, though its linear buckling factor is {factor:.3g}"
    text = f"{name} {cause}: {shape.description}. Stiffen or brace it there."
    member, part, _ = shape.peak
    joint = int(elements.model.members[member, round(part)])
    error = BuckledError(Finding("error", "buckled", text, () if shape.is_local else (joint,), (member,)))
    error.case, error.factor, error.shape = name, factor, shape
    return error
