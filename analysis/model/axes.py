"""How a member's section lies, and the directions in which a structure can sway."""

import numpy as np

from ..arrays import Array, norm, perpendiculars, unit
from .model import Model


def section_axes(directions: Array, up: Array, roll: Array) -> Array:
    """Local x, y, z as rows: y is the upward normal (world X for a vertical member), then rolled."""
    upward = up - directions * (directions @ up)[:, None]
    side = np.eye(3)[1 if abs(up[0]) > 0.9 else 0]
    vertical = norm(upward) < 1e-3
    y = unit(np.where(vertical[:, None], side - directions * (directions @ side)[:, None], upward))
    z = np.cross(directions, y)
    cos, sin = np.cos(np.radians(roll))[:, None], np.sin(np.radians(roll))[:, None]
    return np.stack([directions, cos * y + sin * z, cos * z - sin * y], axis=1)


def sway_directions(model: Model) -> Array:
    """Level, and at right angles: one in a plane structure, and two in space."""
    return model.plane_axes[:1] if model.normal is not None else perpendiculars(model.up)
