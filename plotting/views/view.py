"""A view before it has a scale: what it draws, from which direction, and its caption."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis import Model
from analysis.arrays import Array, nearest_on_segments, norm, unit

from .canvas import Canvas

Draw = Callable[[Canvas], None]


@dataclass(frozen=True, eq=False)
class View:
    model: Model
    axes: Array
    title: str
    draw: Draw
    notes: Sequence[str] = ()
    subject: str = ""
    members: Array | None = None
    wanted: float = 24.0  # mm that a member needs for its label
    elsewhere: str = "schedules"  # where labels that find no room can be read
    in_place: bool = True  # it shows the drawing's own geometry, so a viewport can show it too
    shortened: bool = False  # tall columns are broken, to leave the room to what they carry
    headroom: float = 0.0  # mm of a standard sheet's height that it leaves to the tables that go with it
    # What has been drawn of it, at each scale. A copy with another caption shares these.
    drawings: dict[Any, Any] = field(default_factory=dict, repr=False)


def main_axes(model: Model) -> tuple[Array, str]:
    """Face on for a plane structure. Else isometric, turned a little if that would hide joints behind each other."""
    if model.normal is not None:
        return model.plane_axes[:2], ""
    right, back, up = world_axes(model)
    sample = model.joints[:: len(model.joints) // 300 + 1] - model.joints[0]
    options, costs = [], []
    for turn, rise in ((45, 35.264), (30, 25), (20, 30), (35, 20), (25, 38)):
        across = np.cos(np.radians(turn)) * right + np.sin(np.radians(turn)) * back
        axes = np.array([across, np.cos(np.radians(rise)) * up + np.sin(np.radians(rise)) * np.cross(up, across)])
        seen = sample @ axes.T
        ends = (model.joints[model.members[:: len(model.members) // 600 + 1]] - model.joints[0]) @ axes.T
        part, off = nearest_on_segments(seen[:, None], ends[:, 0], ends[:, 1])
        hidden = ((off < 0.01 * model.typical_length) & (part > 0.01) & (part < 0.99)).any(axis=1).mean() > 0.3
        gaps = norm(seen[:, None] - seen)[np.triu_indices(len(seen), 1)]
        crushed = norm(model.runs @ axes.T) < 0.3 * model.lengths
        options.append(axes)
        costs.append(int((gaps < 0.12 * model.typical_length).sum() + crushed.sum()) + (1000 if hidden else 0))
    best = int(np.argmin(costs))
    return options[best], "isometric, turned" if best else "isometric"


def world_axes(model: Model) -> Array:
    """Rightwards, away from the viewer, and up, in a front elevation."""
    right = np.eye(3)[1 if abs(model.up[0]) > 0.9 else 0]
    right = unit(right - model.up * (right @ model.up))
    return np.array([right, np.cross(model.up, right), model.up])


def display_axes(model: Model) -> Array:
    """Those along which loads and reactions are resolved."""
    return np.eye(3) if model.normal is None else model.plane_axes[:2]
