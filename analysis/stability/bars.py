"""A pin-ended bar that buckles between its joints, which stay where they are."""

import numpy as np

from ..arrays import Array, dot, unit
from ..model.axes import section_axes
from ..model.model import Kind
from ..results.stability.shapes import Shape
from .members import Members
from .terms import Terms, terms_for, terms_of

HALF_WAVES = 4.0  # radians to allow for each mode that is asked for


def rigidities(members: Members) -> Array:
    """(m, planes): the EI of each bar along `members.axes`; zero if it has none, and cannot buckle so."""
    model = members.model
    inertia = np.column_stack([model.inertia_z, model.inertia_y])
    inertia = np.where(inertia > 0, inertia, inertia.max(axis=1, keepdims=True))
    if model.normal is not None:
        own = section_axes(members.system.directions, model.up, model.roll)[:, 1:]
        inertia = dot(inertia, dot(own, members.axes[:, 1:2]) ** 2)[:, None]
    return inertia * (model.modulus * (model.kinds == Kind.BAR))[:, None]


def bar_modes(members: Members, terms: Terms, axial: Array, count: int, under: float) -> list[tuple[float, Shape]]:
    """The lowest factors, as far as they are under this one. A spliced bar is one bar, with its least EI."""
    model, bar_of, rigidity = members.model, members.system.ideal.bar_of, rigidities(members)
    least = np.full((bar_of.max() + 1, members.planes), np.inf)
    np.minimum.at(least, bar_of, rigidity)
    lengths, push = np.bincount(bar_of, model.lengths), np.zeros(len(least))
    np.maximum.at(push, bar_of, -axial.min(axis=1))
    bar, plane = np.nonzero((least > 0) & (push > 0)[:, None])
    bounds = np.pi**2 * least[bar, plane] / (lengths**2 * push)[bar]  # with its greatest compression all along
    found: list[tuple[float, Shape]] = []
    for index in np.argsort(bounds, kind="stable"):
        if bounds[index] >= (under if len(found) < count else found[-1][0] * (1 - 1e-9)):
            break
        pieces = np.flatnonzero(bar_of == bar[index])
        modes = _modes_of(members, terms, axial, pieces, plane[index], least[bar[index], plane[index]], count)
        found = sorted([*found, *(mode for mode in modes if mode[0] < under)], key=lambda mode: mode[0])[:count]
    return found


def _modes_of(
    members: Members, given: Terms, axial: Array, pieces: Array, plane: int, rigidity: float, count: int
) -> list[tuple[float, Shape]]:
    model, ideal = members.model, members.system.ideal
    terms = terms_of(max(terms_for(model, model.loading(""), HALF_WAVES * count).count, 12))
    fine = terms_of(max(terms.count, given.count))
    start, end = ideal.joints[ideal.bars[ideal.bar_of[pieces[0]]]]
    length = float(np.linalg.norm(end - start))
    reach = (ideal.joints[model.members[pieces]] - start) @ unit(end - start) / length
    places = reach[:, :1] + np.diff(reach) * fine.places  # of each piece, along the whole bar
    forces = given.as_series(axial[pieces], len(given.places)) @ fine.polynomials[:, : len(given.places)].T
    slopes = terms.slopes_at(places.ravel())[:, 1:]
    weights = (-forces * np.abs(np.diff(reach)) * fine.weights).ravel()
    values, vectors = np.linalg.eigh(slopes.T * weights @ slopes)
    across, found = members.axes[pieces[0], 1 + plane], []
    for value, vector in zip(values[::-1][:count], vectors.T[::-1], strict=False):
        if value > 1e-9 * np.abs(values).max():
            translations = np.zeros(model.joints.shape)
            at_ends = terms.values_at(reach)[..., 1:] @ vector
            translations[model.members[pieces]] = at_ends[..., None] * across
            offsets = terms.values_at(places)[..., 1:] @ vector - at_ends[:, :1] - np.diff(at_ends) * fine.places
            bows = fine.as_series(offsets, terms.count + 2)[..., None] * across
            found.append((float(rigidity / length**2 / value), Shape(model, translations, pieces, bows)))
    return found
