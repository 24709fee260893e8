"""Decides from its geometry what kind of structure this is, and so which true views it is read in."""

from weakref import WeakKeyDictionary

import numpy as np

from analysis import Model
from analysis.arrays import Array

from ..structure import Aspect, Setting, face_on, members_of
from .aligned import Shape
from .forms import bridge, grid, tower
from .likeness import gathered, singly
from .planes import frames, projections, slopes, unhidden

REPEATING = ("plans", "cross frames")  # of a tower or a bridge, which are drawn once for each pattern
_FOUND: WeakKeyDictionary[Model, list[Aspect]] = WeakKeyDictionary()


def aspects(setting: Setting) -> list[Aspect]:
    """The main one first. Equal plans of a tower and cross frames of a bridge come once, with their `others`."""
    if setting.is_plane:
        return [face_on(setting)]
    if setting.model not in _FOUND:
        _FOUND[setting.model] = aspects_of(setting.model)
    return list(_FOUND[setting.model])


def aspects_of(model: Model) -> list[Aspect]:
    shape = Shape(model)
    if found := tower(shape) or bridge(shape):
        repeating = [each for each in found if each.kind in REPEATING]
        found = [each for each in found if each.kind not in REPEATING] + gathered(model, repeating)
    else:
        found = grid(shape) or _surface(shape)
    for more in (frames, slopes, projections):
        if (left := left_over(model, found)).any():
            found += more(shape, left)
    return found or [Aspect("PLAN", shape.plan, np.arange(len(model.members)), "projections")]


def left_over(model: Model, found: list[Aspect]) -> Array:
    """For each member, whether it is in none of these."""
    left = np.ones(len(model.members), bool)
    for aspect in singly(found):
        left[members_of(model, aspect)] = False
    return left


def _surface(shape: Shape) -> list[Aspect]:
    """A roof with one layer: its slopes if they are large and flat, and else, as for a dome, its plan."""
    everything = np.ones(len(shape.runs), bool)
    seen = unhidden(shape, np.arange(len(everything)), [0, 1])
    if len(seen) < 0.8 * len(everything):
        return []
    flat = [each for each in slopes(shape, everything) if each.kind == "slopes"]
    sizes = [len(members_of(shape.model, each)) for each in flat]
    if flat and np.median(sizes) >= 7 and left_over(shape.model, flat).mean() < 0.25:
        return flat
    return [Aspect("PLAN", shape.plan, seen, "projections")]
