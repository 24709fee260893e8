"""Linear buckling: the multiples of a combination's axial forces at which the stiffness is gone.

The frame buckles as a whole, or a pin-ended bar does between its joints, which stay where they are.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.sparse.linalg import ArpackNoConvergence

from ..arrays import Array, dot, greatest_by, peak, unit
from ..findings import refusal
from ..model.axes import section_axes
from ..model.model import Kind
from ..results.case import CaseResult
from ..results.modes import Buckling, ModeShape
from .eigen import DENSE, Spectrum, largest
from .elements import Elements
from .shape_functions import ShapeFunctions, basis_for, basis_of
from .sway import slack_sets
from .tangent import TangentStiffness, geometric_stiffness

NOISE = 1e-9  # of the largest force
HIDDEN = 1e-2  # a value this small beside that of the reversed loads is sought again, from nearer by
MOST_DENSE = 3000
HALF_WAVES = 4.0  # radians to allow for each mode that is asked for


def buckling_of(elements: Elements, result: CaseResult, count: int) -> Buckling:
    """Members that stay slack as it sways are left out."""
    return _lowest(
        _buckling(elements, result, slack, count) for slack in slack_sets(elements, result.loads, result.slack)
    )


def _lowest(found: Iterable[Buckling]) -> Buckling:
    return min(found, key=lambda each: each.factors[0] if each.factors else np.inf)


def _buckling(elements: Elements, result: CaseResult, slack: Array, count: int) -> Buckling:
    """Shape functions are added to the beams until they can follow the highest shape found."""
    model, mean = elements.model, elements.mean_axial(result)[0]
    noise = NOISE * max(peak(mean), peak(result.support_forces))
    basis = basis_for(model, result.loads)
    while True:
        axial = mean[:, None] + elements.axial_variation(basis, result.loads)[0]
        axial[np.abs(axial).max(axis=1) <= noise] = 0.0
        modes = _frame_modes(elements, basis, axial, slack, count) if (axial < 0).any() else []
        under = modes[-1][0] if len(modes) == count else np.inf
        modes = sorted([*modes, *bar_modes(elements, basis, axial, count, under)], key=lambda mode: mode[0])[:count]
        wavenumber = elements.stability_parameter(axial * modes[-1][0]) if modes else 0.0
        if len(modes) < count and (axial[model.beams] < 0).any():
            wavenumber = np.inf
        # Too few shape functions overrate a factor, and so how many it needs.
        if (more := basis_for(model, result.loads, min(wavenumber, 2 * basis.count))).count <= basis.count:
            return Buckling(tuple(factor for factor, _ in modes), tuple(shape.normalised() for _, shape in modes))
        basis = more


def worst_position(elements: Elements, results: Sequence[CaseResult], count: int) -> Buckling:
    """Of a vehicle. Each of the lowest shapes under every member's greatest compression picks a position to try."""
    forces = np.array([result.axial for result in results])
    loads = elements.model.loading("")
    worst = replace(results[0], loads=loads, axial=forces.min(axis=0), slack=np.zeros(forces.shape[1], bool))
    chosen = {int((forces @ shortening(shape)).argmin()) for shape in buckling_of(elements, worst, 6).shapes}
    return _lowest(buckling_of(elements, results[position], count) for position in sorted(chosen) or [0])


def shortening(shape: ModeShape) -> Array:
    """In proportion to how far each member's ends draw together."""
    model, steps = shape.model, np.diff(shape.curves(12), axis=1)
    along = dot(steps, model.directions[:, None])
    return (dot(steps, steps) - along**2).sum(axis=1) / model.lengths


def _frame_modes(
    elements: Elements, basis: ShapeFunctions, axial: Array, slack: Array, count: int
) -> list[tuple[float, ModeShape]]:
    tangent, shift = TangentStiffness(elements, basis, None, slack), 0.0
    pushed = axial.min(axis=1) < 0
    if not pushed[elements.model.beams].any():  # each straight strut gives one mode to a plane at most
        count = min(count, elements.planes * int(pushed.sum()))
    # Beside tension this strong, a search from zero would only fail, and slowly.
    spectrum = _spectrum(tangent, axial, count) if axial.max() * HIDDEN**2 < -axial.min() else None
    if spectrum is None or not (spectrum.is_exact or _is_clear(spectrum, count)):
        tangent, shift = _shifted_tangent(elements, basis, axial, slack)
        spectrum = _spectrum(tangent, axial, count) or _spectrum(tangent, axial, count, MOST_DENSE)
    if spectrum is None:
        raise refusal("not-converged", "The buckling factors did not converge. Ask for fewer with BUCKLING=.")
    dofs, _, bending = tangent.backward(spectrum.vectors) if len(spectrum.values) else (np.zeros(0),) * 3
    return [
        (shift + 1 / float(value), elements.shape(basis, dofs[:, k], bending[..., k]))
        for k, value in enumerate(spectrum.values)
    ]


def _is_clear(spectrum: Spectrum, count: int) -> bool:
    return len(spectrum.values) == count and spectrum.values[0] > HIDDEN * spectrum.scale


def _spectrum(tangent: TangentStiffness, axial: Array, count: int, dense: int = DENSE) -> Spectrum | None:
    """Each value is one over what a factor lies beyond the tangent's own. None if they do not converge."""
    elements = tangent.elements
    beams, bars = geometric_stiffness(elements, tangent.basis, -axial)
    beams = np.ascontiguousarray(np.moveaxis(beams[..., 0], (0, 1), (2, 3)))

    def operator(columns: Array) -> Array:
        _, ends, bending = tangent.backward(columns)
        pushed = beams @ bending
        on_beams = pushed[:, :, :3].reshape(-1, columns.shape[1])
        on_ends = np.vstack([on_beams, bars * ends[elements.beam_rows :]])
        return tangent.forward(elements.free_ends.T @ on_ends, pushed[:, :, 1:])

    try:
        return largest(operator, tangent.size, count, dense)
    except ArpackNoConvergence:
        return None


def _shifted_tangent(
    elements: Elements, basis: ShapeFunctions, axial: Array, slack: Array
) -> tuple[TangentStiffness, float]:
    """The structure at a factor that is proved stable, and near the lowest. From there, no tension can hide that."""
    tangent, shift = TangentStiffness(elements, basis, None, slack), 0.0
    struts = _spectrum(tangent, np.minimum(axial, 0.0), 1)  # with no help from tension, it buckles sooner
    if struts is not None and len(struts.values):
        with suppress(np.linalg.LinAlgError):
            for factor in 0.9 / struts.values[0] * 4.0 ** np.arange(10):
                trial = TangentStiffness(elements, basis, factor * axial, slack)
                tangent, shift = trial.proved_stable(), float(factor)
    return tangent, shift


def rigidities(elements: Elements) -> Array:
    """(m, planes): the EI of each bar along `members.axes`; zero if it has none, and cannot buckle so."""
    model = elements.model
    inertia = np.column_stack([model.inertia_z, model.inertia_y])
    inertia = np.where(inertia > 0, inertia, inertia.max(axis=1, keepdims=True))
    if model.normal is not None:
        own = section_axes(elements.system.directions, model.up, model.roll)[:, 1:]
        inertia = dot(inertia, dot(own, elements.axes[:, 1:2]) ** 2)[:, None]
    return inertia * (model.modulus * (model.kinds == Kind.BAR))[:, None]


def bar_modes(
    elements: Elements, basis: ShapeFunctions, axial: Array, count: int, under: float
) -> list[tuple[float, ModeShape]]:
    """The lowest factors, as far as they are under this one. A spliced bar is one bar, with its least EI."""
    model, bar_of, rigidity = elements.model, elements.system.ideal.bar_of, rigidities(elements)
    lengths = np.bincount(bar_of, model.lengths)
    least = -greatest_by(bar_of, -rigidity, len(lengths), -np.inf)
    push = greatest_by(bar_of, -axial.min(axis=1), len(lengths))
    bar, plane = np.nonzero((least > 0) & (push > 0)[:, None])
    bounds = np.pi**2 * least[bar, plane] / (lengths**2 * push)[bar]  # with its greatest compression all along
    found: list[tuple[float, ModeShape]] = []
    for index in np.argsort(bounds, kind="stable"):
        if bounds[index] >= (under if len(found) < count else found[-1][0] * (1 - 1e-9)):
            break
        members = np.flatnonzero(bar_of == bar[index])
        modes = _modes_of(elements, basis, axial, members, plane[index], least[bar[index], plane[index]], count)
        found = sorted([*found, *(mode for mode in modes if mode[0] < under)], key=lambda mode: mode[0])[:count]
    return found


def _modes_of(
    elements: Elements, given: ShapeFunctions, axial: Array, members: Array, plane: int, rigidity: float, count: int
) -> list[tuple[float, ModeShape]]:
    model, ideal = elements.model, elements.system.ideal
    basis = basis_of(max(basis_for(model, model.loading(""), HALF_WAVES * count).count, 12))
    fine = basis_of(max(basis.count, given.count))
    start, end = ideal.joints[ideal.bars[ideal.bar_of[members[0]]]]
    length = float(np.linalg.norm(end - start))
    reach = (ideal.joints[model.members[members]] - start) @ unit(end - start) / length
    positions = reach[:, :1] + np.diff(reach) * fine.gauss_points  # of each member, along the whole bar
    forces = given.as_series(axial[members], len(given.gauss_points)) @ fine.polynomials[:, : len(given.gauss_points)].T
    slopes = basis.slopes_at(positions.ravel())[:, 1:]
    weights = (-forces * np.abs(np.diff(reach)) * fine.weights).ravel()
    values, vectors = np.linalg.eigh(slopes.T * weights @ slopes)
    across, found = elements.axes[members[0], 1 + plane], []
    for value, vector in zip(values[::-1][:count], vectors.T[::-1], strict=False):
        if value > 1e-9 * np.abs(values).max():
            translations = np.zeros(model.joints.shape)
            at_ends = basis.values_at(reach)[..., 1:] @ vector
            translations[model.members[members]] = at_ends[..., None] * across
            offsets = (
                basis.values_at(positions)[..., 1:] @ vector - at_ends[:, :1] - np.diff(at_ends) * fine.gauss_points
            )
            bows = fine.as_series(offsets, basis.count + 2)[..., None] * across
            found.append((float(rigidity / length**2 / value), ModeShape(model, translations, members, bows)))
    return found
