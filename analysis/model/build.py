"""Models from plain arrays."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, as_indices
from .loads import LoadCase
from .model import Kind, Model

Loads = Mapping[str, ArrayLike | LoadCase]


def truss(
    joints: ArrayLike,
    members: ArrayLike,
    area: ArrayLike | None = None,
    modulus: ArrayLike | None = None,
    fixed: ArrayLike = False,
    loads: Loads | None = None,
    *,
    tension_only: ArrayLike = False,
    rollers: Mapping[int, float] | None = None,
    **more: Any,
) -> Model:
    """A pin-jointed truss: plane if `joints` is (n, 2), in space if (n, 3).

    `rollers` maps a joint of a plane truss to its slope in degrees. `more` is any other field of `Model`.
    """
    more.setdefault("kinds", np.where(np.asarray(tension_only, dtype=bool), Kind.TENSION, Kind.BAR))
    points, ends = np.asarray(joints, dtype=float), np.asarray(members)
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise ValueError(f"joints must be (n, 2) or (n, 3), not {points.shape}")
    if ends.ndim != 2 or ends.shape[1] != 2 or (ends % 1).any():
        raise ValueError("members must be (m, 2) whole joint indices")
    if (area is None) != (modulus is None):
        raise ValueError("give both area and modulus, or neither")
    count, dimensions = points.shape
    if dimensions == 2:
        more = {"up": np.array([0.0, 1.0, 0.0]), "normal": np.array([0.0, 0.0, 1.0]), **more}
    held = _six("fixed", np.asarray(fixed, dtype=bool), count, dimensions)
    if rollers:
        if dimensions != 2:
            raise ValueError("rollers are for plane structures; in space give support_axes")
        axes = np.tile(np.eye(3), (count, 1, 1))
        for joint, slope in rollers.items():
            cos, sin = np.cos(np.radians(slope)), np.sin(np.radians(slope))
            axes[joint, :2, :2] = [[cos, sin], [-sin, cos]]
            held[joint, 1] = True
        more["support_axes"] = axes
    return Model(
        joints=points,
        members=ends,
        area=np.asarray(1.0 if area is None else area),
        modulus=np.asarray(1.0 if modulus is None else modulus),
        has_sections=area is not None,
        fixed=held,
        cases={name: _case(name, load, count, dimensions) for name, load in (loads or {}).items()},
        dimensions=dimensions,
        **more,
    )


def frame(
    joints: ArrayLike,
    members: ArrayLike,
    area: ArrayLike,
    modulus: ArrayLike,
    inertia: ArrayLike,
    fixed: ArrayLike = False,
    loads: Loads | None = None,
    *,
    bending: ArrayLike = True,
    tension_only: ArrayLike = False,
    hinges: Sequence[int] = (),
    **more: Any,
) -> Model:
    """A structure of bending members, with bars where `bending` is false. `hinges` are joint indices, or a mask.

    `fixed` and joint loads have three columns in the plane (x, y, rz) and six in space.
    """
    bars = np.where(np.asarray(tension_only, dtype=bool), Kind.TENSION, Kind.BAR)
    defaults = {
        "kinds": np.where(np.asarray(bending, dtype=bool) & (bars == Kind.BAR), Kind.BEAM, bars),
        "inertia_y": inertia,
        "inertia_z": inertia,
        "shear_modulus": np.asarray(modulus) / 2.6,
        "released": np.isin(np.asarray(members), as_indices(hinges, len(np.asarray(joints)))),
    }
    more = {**defaults, **more}
    if np.shape(joints)[-1] == 2:
        fixed = _spread(fixed)
        loads = {name: load if isinstance(load, LoadCase) else _spread(load) for name, load in (loads or {}).items()}
    return truss(joints, members, area, modulus, fixed, loads, **more)


def _spread(values: ArrayLike) -> Array:
    """The x, y, rz columns of a plane frame, among the six of space."""
    array = np.asarray(values)
    return np.insert(array, [2, 2, 2], 0, axis=1) if array.shape[1:] == (3,) else array


def _six(name: str, values: Array, count: int, dimensions: int) -> Array:
    if values.shape not in ((), (count, dimensions), (count, 6)):
        raise ValueError(f"{name} has shape {values.shape}, but the joints need {(count, dimensions)}")
    wide = np.zeros((count, 6), dtype=values.dtype)
    wide[:, : len(values.T) if values.ndim else dimensions] = values
    return wide


def _case(name: str, load: ArrayLike | LoadCase, count: int, dimensions: int) -> LoadCase:
    if isinstance(load, LoadCase):
        return load
    values = np.asarray(load, dtype=float)
    if values.shape == (count, dimensions):
        return LoadCase(forces=values)
    if values.shape != (count, 6):
        raise ValueError(
            f"the forces of case {name} have shape {values.shape}, but the joints need {(count, dimensions)}"
        )
    return LoadCase(forces=values[:, :3], moments=values[:, 3:])
