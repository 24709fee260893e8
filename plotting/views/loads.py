"""The forces and moments that act at points."""

from typing import NamedTuple

import numpy as np

from analysis import LoadCase, Model
from analysis.arrays import Array, norm

from ..line_loads import is_normal
from .canvas import Canvas
from .view import display_axes


class Acting(NamedTuple):
    """A force and a moment at one place."""

    place: Array
    force: Array
    moment: Array
    joint: int  # -1 between joints
    member: int  # -1 at a joint


def acting_loads(model: Model, case: LoadCase) -> list[Acting]:
    loaded = np.flatnonzero(case.forces.any(axis=1) | case.moments.any(axis=1)).tolist()
    acting = [Acting(model.joints[joint], case.forces[joint], case.moments[joint], joint, -1) for joint in loaded]
    for load in case.points:
        start, member = model.joints[model.members[load.member, 0]], load.member
        place = start + model.runs[member] * load.at / model.lengths[member]
        acting.append(Acting(place, np.array(load.force), np.array(load.moment), -1, member))
    return acting


def is_shown(canvas: Canvas, load: Acting) -> bool:
    return load.joint in canvas.joints if load.member < 0 else load.member in canvas.members


def components_of(canvas: Canvas, case: LoadCase, load: Acting) -> list[tuple[Array, str]]:
    """Each with a word for its direction. A typed joint load keeps its parts; one from purlins may be normal."""
    model, axes = canvas.model, display_axes(canvas.model)
    members = [load.member] if load.member >= 0 else []
    if not members and case.remarks and model.normal is not None:
        members = np.flatnonzero((model.members == load.joint).any(axis=1)).tolist()
    if any(is_normal(model, np.array([member]), load.force[None], axes) for member in members):
        return [(load.force, "normal")]
    parts = [value * axis for axis in axes if abs(value := float(load.force @ axis)) > 1e-9 * norm(load.force)]
    return [(part, f"{'+' if part.sum() > 0 else '-'}{'XYZ'[np.abs(part).argmax()]}") for part in parts]
