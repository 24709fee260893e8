"""Bending members, as independent deformations: twist, and two modes of bending in each plane.

In these terms a beam's stiffness is diagonal, like a bar's, and a hinge only removes a row.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, dot
from ..findings import AnalysisError, Finding
from ..model.axes import section_axes
from ..model.model import Model


def bending_axes(model: Model, directions: Array) -> tuple[Array, Array]:
    """Each beam's axes for results, and its EI for bending along local y and along local z.

    In a plane structure local y always lies in the plane, with the inertia the section has that way.
    """
    beams = model.beams
    axes = section_axes(directions, model.up, model.roll[beams])
    inertia = np.column_stack([model.inertia_z[beams], model.inertia_y[beams]])
    needed = np.ones(inertia.shape, bool)
    if model.normal is not None:
        right, up, normal = model.plane_axes
        y = np.cross(normal, directions)
        y *= np.sign(np.where(np.abs(y @ up) < 1e-3, y @ right, y @ up))[:, None]
        share = dot(axes[:, 1:], y[:, None]) ** 2
        needed = share > 1e-9
        axes = np.stack([directions, y, np.cross(directions, y)], axis=1)
    lacking = {"no I is given for the way they bend": beams[(needed & (inertia <= 0)).any(axis=1)]}
    if model.normal is None:
        lacking["J is needed in space"] = beams[model.torsion[beams] * model.shear_modulus[beams] <= 0]
    else:
        inertia = np.repeat(dot(inertia, share)[:, None], 2, axis=1)
    faults = [
        Finding("error", "no-section", f"Bending {model.name_members(members)}: {what}.", (), tuple(members.tolist()))
        for what, members in lacking.items()
        if len(members)
    ]
    if faults:
        raise AnalysisError(*faults)
    return axes, model.modulus[beams, None] * inertia


@dataclass(frozen=True, eq=False)
class BeamRows:
    """One row for each deformation of a beam other than its elongation."""

    beam: Array  # index into model.beams
    terms: Array  # (r, 2, 6): the deformation per displacement of the two ends
    stiffness: Array
    plane: Array  # 0 or 1: bending along local y or z
    slopes: Array  # (r, 2): the deformation per end slope; zero for twist


def beam_rows(model: Model, axes: Array, lengths: Array, rigidity: Array) -> BeamRows:
    released = model.released[model.beams]
    rigid = ~released.any(axis=1)
    modes = (
        (rigid, (1.0, 1.0), 3.0),
        (rigid, (1.0, -1.0), 1.0),
        (~released[:, 0] & released[:, 1], (1.0, 0.0), 3.0),
        (released[:, 0] & ~released[:, 1], (0.0, 1.0), 3.0),
    )
    parts = []
    for plane in range(2 if model.normal is None else 1):
        for chosen, weights, factor in modes:
            beam = np.flatnonzero(chosen)
            across, slopes = axes[beam, 1 + plane], lengths[beam, None] * weights
            terms = np.zeros((len(beam), 2, 6))
            terms[:, 0, :3], terms[:, 1, :3] = sum(weights) * across, -sum(weights) * across
            terms[:, :, 3:] = slopes[:, :, None] * np.cross(axes[beam, 0], across)[:, None]
            stiffness = factor * rigidity[beam, plane] / lengths[beam] ** 3
            parts.append((beam, terms, stiffness, np.full(len(beam), plane), slopes))
    if model.normal is None:
        beam = np.flatnonzero(~model.ball_ends[model.beams].any(axis=1))
        terms = np.zeros((len(beam), 2, 6))
        terms[:, 1, 3:] = lengths[beam, None] * axes[beam, 0]
        terms[:, 0] = -terms[:, 1]
        stiffness = (model.shear_modulus * model.torsion)[model.beams[beam]] / lengths[beam] ** 3
        parts.append((beam, terms, stiffness, np.zeros(len(beam), int), np.zeros((len(beam), 2))))
    return BeamRows(*(np.concatenate(column) for column in zip(*parts, strict=True)))
