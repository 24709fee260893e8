"""Linear buckling: the multiples of a combination's axial forces at which the stiffness is gone."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.sparse.linalg import ArpackNoConvergence

from ..arrays import Array, dot, peak
from ..findings import refusal
from ..results.case import CaseResult
from ..results.stability.shapes import Buckling, Shape
from .bars import bar_modes
from .braces import slack_sets
from .eigen import DENSE, Spectrum, largest
from .members import Members
from .tangent import Tangent, geometric_stiffness
from .terms import Terms, terms_for

NOISE = 1e-9  # of the largest force
HIDDEN = 1e-2  # a value this small beside that of the reversed loads is sought again, from nearer by
MOST_DENSE = 3000


def buckling_of(members: Members, result: CaseResult, count: int) -> Buckling:
    """Members that stay slack as it sways are left out."""
    return _lowest(
        _buckling(members, result, slack, count) for slack in slack_sets(members, result.loads, result.slack)
    )


def _lowest(found: Iterable[Buckling]) -> Buckling:
    return min(found, key=lambda each: each.factors[0] if each.factors else np.inf)


def _buckling(members: Members, result: CaseResult, slack: Array, count: int) -> Buckling:
    """Terms are added to the beams until they can follow the highest shape found."""
    model, mean = members.model, members.mean_axial(result)[0]
    noise = NOISE * max(peak(mean), peak(result.support_forces))
    terms = terms_for(model, result.loads)
    while True:
        axial = mean[:, None] + members.variation(terms, result.loads)[0]
        axial[np.abs(axial).max(axis=1) <= noise] = 0.0
        modes = _frame_modes(members, terms, axial, slack, count) if (axial < 0).any() else []
        under = modes[-1][0] if len(modes) == count else np.inf
        modes = sorted([*modes, *bar_modes(members, terms, axial, count, under)], key=lambda mode: mode[0])[:count]
        waves = members.waves(axial * modes[-1][0]) if modes else 0.0
        if len(modes) < count and (axial[model.beams] < 0).any():
            waves = np.inf
        # Too few terms overrate a factor, and so the terms that it needs.
        if (more := terms_for(model, result.loads, min(waves, 2 * terms.count))).count <= terms.count:
            return Buckling(tuple(factor for factor, _ in modes), tuple(shape.normalised() for _, shape in modes))
        terms = more


def worst_position(members: Members, results: Iterable[CaseResult], count: int) -> Buckling:
    """Of a vehicle. Each of the lowest shapes under every member's greatest compression picks a position to try."""
    results = list(results)
    forces = np.array([result.axial for result in results])
    loads = members.model.loading("")
    worst = replace(results[0], loads=loads, axial=forces.min(axis=0), slack=np.zeros(forces.shape[1], bool))
    chosen = {int((forces @ shortening(shape)).argmin()) for shape in buckling_of(members, worst, 6).shapes}
    return _lowest(buckling_of(members, results[position], count) for position in sorted(chosen) or [0])


def shortening(shape: Shape) -> Array:
    """In proportion to how far each member's ends draw together."""
    model, steps = shape.model, np.diff(shape.curves(12), axis=1)
    along = dot(steps, (model.runs / model.lengths[:, None])[:, None])
    return (dot(steps, steps) - along**2).sum(axis=1) / model.lengths


def _frame_modes(members: Members, terms: Terms, axial: Array, slack: Array, count: int) -> list[tuple[float, Shape]]:
    tangent, shift = Tangent(members, terms, None, slack), 0.0
    pushed = axial.min(axis=1) < 0
    if not pushed[members.model.beams].any():  # each straight strut gives one mode to a plane at most
        count = min(count, members.planes * int(pushed.sum()))
    # Beside tension this strong, a search from zero would only fail, and slowly.
    spectrum = _spectrum(tangent, axial, count) if axial.max() * HIDDEN**2 < -axial.min() else None
    if spectrum is None or not (spectrum.is_exact or _is_clear(spectrum, count)):
        tangent, shift = _just_under(members, terms, axial, slack)
        spectrum = _spectrum(tangent, axial, count) or _spectrum(tangent, axial, count, MOST_DENSE)
    if spectrum is None:
        raise refusal("not-converged", "The buckling factors did not converge. Ask for fewer with BUCKLING=.")
    freedoms, _, bending = tangent.backward(spectrum.vectors) if len(spectrum.values) else (np.zeros(0),) * 3
    return [
        (shift + 1 / float(value), members.shape(terms, freedoms[:, k], bending[..., k]))
        for k, value in enumerate(spectrum.values)
    ]


def _is_clear(spectrum: Spectrum, count: int) -> bool:
    return len(spectrum.values) == count and spectrum.values[0] > HIDDEN * spectrum.scale


def _spectrum(tangent: Tangent, axial: Array, count: int, dense: int = DENSE) -> Spectrum | None:
    """Each value is one over what a factor lies beyond the tangent's own. None if they do not converge."""
    members = tangent.members
    beams, bars = geometric_stiffness(members, tangent.terms, -axial)
    beams = np.ascontiguousarray(np.moveaxis(beams[..., 0], (0, 1), (2, 3)))

    def operator(columns: Array) -> Array:
        _, ends, bending = tangent.backward(columns)
        pushed = beams @ bending
        on_beams = pushed[:, :, :3].reshape(-1, columns.shape[1])
        on_ends = np.vstack([on_beams, bars * ends[members.beam_rows :]])
        return tangent.forward(members.free_ends.T @ on_ends, pushed[:, :, 1:])

    try:
        return largest(operator, tangent.size, count, dense)
    except ArpackNoConvergence:
        return None


def _just_under(members: Members, terms: Terms, axial: Array, slack: Array) -> tuple[Tangent, float]:
    """The structure at a factor that is proved stable, and near the lowest. From there, no tension can hide that."""
    tangent, shift = Tangent(members, terms, None, slack), 0.0
    struts = _spectrum(tangent, np.minimum(axial, 0.0), 1)  # with no help from tension, it buckles sooner
    if struts is not None and len(struts.values):
        with suppress(np.linalg.LinAlgError):
            for factor in 0.9 / struts.values[0] * 4.0 ** np.arange(10):
                trial = Tangent(members, terms, factor * axial, slack)
                tangent, shift = trial.proved_stable(), float(factor)
    return tangent, shift
