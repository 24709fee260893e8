"""Decides from its geometry what kind of structure this is, and so which true views it is read in."""

from weakref import WeakKeyDictionary

import numpy as np

from analysis import Model
from analysis.arrays import Array

from ...structure import SolvedStructure
from ..view import TrueView, members_of, whole_structure
from .aligned import AlignedModel
from .forms import bridge, grid, tower
from .likeness import grouped, ungrouped
from .planes import frames, projections, slopes, unhidden

REPEATING = ("plans", "cross frames")  # of a tower or a bridge, which are drawn once for each pattern
_FOUND: WeakKeyDictionary[Model, list[TrueView]] = WeakKeyDictionary()


def true_views(structure: SolvedStructure) -> list[TrueView]:
    """The main one first. Equal plans of a tower and cross frames of a bridge come once, with their `others`."""
    if structure.is_plane:
        return [whole_structure(structure)]
    if structure.model not in _FOUND:
        _FOUND[structure.model] = find_true_views(structure.model)
    return list(_FOUND[structure.model])


def find_true_views(model: Model) -> list[TrueView]:
    aligned = AlignedModel(model)
    if found := tower(aligned) or bridge(aligned):
        repeating = [each for each in found if each.kind in REPEATING]
        found = [each for each in found if each.kind not in REPEATING] + grouped(model, repeating)
    else:
        found = grid(aligned) or _surface(aligned)
    for more in (frames, slopes, projections):
        if (left := not_shown(model, found)).any():
            found += more(aligned, left)
    return found or [TrueView("PLAN", aligned.plan, np.arange(len(model.members)), "projections")]


def not_shown(model: Model, found: list[TrueView]) -> Array:
    """For each member, whether it is in none of these."""
    left = np.ones(len(model.members), bool)
    for true_view in ungrouped(found):
        left[members_of(model, true_view)] = False
    return left


def _surface(aligned: AlignedModel) -> list[TrueView]:
    """A roof with one layer: its slopes if they are large and flat, and else, as for a dome, its plan."""
    everything = np.ones(len(aligned.runs), bool)
    seen = unhidden(aligned, np.arange(len(everything)), [0, 1])
    if len(seen) < 0.8 * len(everything):
        return []
    flat = [each for each in slopes(aligned, everything) if each.kind == "slopes"]
    sizes = [len(members_of(aligned.model, each)) for each in flat]
    if flat and np.median(sizes) >= 7 and not_shown(aligned.model, flat).mean() < 0.25:
        return flat
    return [TrueView("PLAN", aligned.plan, seen, "projections")]
