"""Which true views repeat one another, and which member of one answers to which of another."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from analysis import Model
from analysis.arrays import Array

from ..view import TrueView, members_of, seen_ends

NEAR = 2e-3  # of a true view's size


def counterparts(model: Model, first: TrueView, second: TrueView) -> Array | None:
    """For each member of the first, the one with the same place, section and supported ends in the second, if all do.

    The plans of a tapered tower differ in size, and are alike if their patterns are."""
    ours, theirs = members_of(model, first), members_of(model, second)
    if first.kind != second.kind or len(ours) != len(theirs):
        return None
    (a, size), (b, other_size) = _ends(model, first), _ends(model, second)
    if first.kind != "plans" and abs(size - other_size) > NEAR * size:
        return None
    # Opposite faces are seen from opposite sides, so the mirror image is the one that lies behind.
    flips = [(-1, 1), (1, 1)] if first.axes[0] @ second.axes[0] < -0.5 else [(1, 1), (-1, 1)]
    supports = model.supported[model.members].sum(axis=1)
    tree = cKDTree(np.vstack([a.reshape(-1, 4), a[:, ::-1].reshape(-1, 4)]))
    for flip in flips:
        off, index = tree.query((b * flip).reshape(-1, 4))
        index %= len(ours)
        if off.max() < NEAR and len(np.unique(index)) == len(ours):
            matched = theirs[np.argsort(index)]
            if _same_sections(model, ours, matched) and np.array_equal(supports[ours], supports[matched]):
                return matched
    return None


def _ends(model: Model, true_view: TrueView) -> tuple[Array, float]:
    """About the middle of the true view and as shares of its size; and that size."""
    ends = seen_ends(model, true_view)
    low, high = ends.min(axis=(0, 1)), ends.max(axis=(0, 1))
    size = max(float((high - low).max()), 1e-300)
    return (ends - (low + high) / 2) / size, size


def _same_sections(model: Model, ours: Array, theirs: Array) -> bool:
    names = model.section_names
    if names and any(names[a] != names[b] for a, b in zip(ours.tolist(), theirs.tolist(), strict=True)):
        return False
    return all(np.allclose(each[ours], each[theirs], atol=0) for each in (model.area, model.modulus, model.kinds))


def grouped(model: Model, true_views: Iterable[TrueView]) -> list[TrueView]:
    """The first of each pattern, with the rest as its `others`."""
    sets: list[list[TrueView]] = []
    for true_view in true_views:
        home = next((each for each in sets if counterparts(model, each[0], true_view) is not None), None)
        if home is None:
            sets.append([true_view])
        else:
            home.append(true_view)
    return [replace(first, others=tuple(rest)) for first, *rest in sets]


def ungrouped(true_views: Iterable[TrueView]) -> list[TrueView]:
    return [each for true_view in true_views for each in (replace(true_view, others=()), *true_view.others)]


def like_members(model: Model, true_view: TrueView) -> Array:
    """A row of members for the true view, and one for each of its `others`."""
    first = true_view.whole or true_view
    rows = [counterparts(model, first, other) for other in first.others]
    assert all(row is not None for row in rows)
    return np.array([members_of(model, first), *rows])


def listing(true_views: Sequence[TrueView]) -> str:
    """As in "FACES A, B and C" or "PLANS AT Z = 6, 12 and 18"."""
    names = [true_view.short_name for true_view in true_views]
    stem = names[0].rpartition(" ")[0]
    if len(names) == 1 or not stem or any(name.rpartition(" ")[0] != stem for name in names):
        return true_views[0].name if len(names) == 1 else ", ".join(names)
    marks = [name.rpartition(" ")[2] for name in names]
    noun, at, rest = stem.partition(" AT ")
    if len(marks) > 8:
        marks = [*marks[:3], "…", *marks[-2:]]
    return f"{noun}{'ES' if noun.endswith('S') else 'S'}{at}{rest} {', '.join(marks[:-1])} AND {marks[-1]}"


def shared_name(true_view: TrueView) -> str:
    """Of a true view and its `others` together."""
    whole = true_view.whole or true_view
    return listing([whole, *true_view.others]) + true_view.name.removeprefix(whole.name)
