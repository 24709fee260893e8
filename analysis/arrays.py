"""The array type, and vector geometry on rows of points."""

import math
from collections.abc import Iterator, Sequence, Set
from functools import reduce
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

Array = NDArray[Any]
Sparse = Any  # scipy ships no type stubs
Sliceable = TypeVar("Sliceable", bound=Sequence[Any] | Array)


def norm(vectors: Array) -> Array:
    return np.sqrt(dot(vectors, vectors))


def dot(a: Array, b: Array) -> Array:
    return np.einsum("...i,...i->...", a, b)


def cross_2d(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def perpendiculars(direction: Array) -> Array:
    """(…, 2, 3): unit vectors at right angles to a unit vector and to each other."""
    first = np.eye(3)[np.abs(direction).argmin(axis=-1)]
    first = unit(first - dot(first, direction)[..., None] * direction)
    return np.stack([first, np.cross(direction, first)], axis=-2)


def unit(vectors: Array) -> Array:
    return vectors / np.maximum(norm(vectors), 1e-300)[..., None]


def as_indices(picked: Any, count: int | None = None) -> Array:
    """From indices, or from a boolean mask, which must be `count` long if that is known."""
    values = np.array(list(picked) if isinstance(picked, Set | Iterator) else picked, ndmin=1)
    if values.dtype != bool:
        return values.astype(int)
    if values.ndim != 1 or count not in (None, len(values)):
        raise ValueError(f"a mask must have one value for each of {count or 'them'}, not {values.shape}")
    return np.flatnonzero(values)


def peak(values: ArrayLike) -> float:
    """The largest absolute value; zero of nothing."""
    array = np.asarray(values)
    return float(max(array.max(initial=0.0), -array.min(initial=0.0)))


def first_greatest(sizes: Array) -> int:
    """The flat index of the greatest. Of those that differ only by round-off, the first."""
    return int((sizes >= sizes.max() * (1 - 1e-9)).argmax())


def greatest(values: Array) -> Array:
    """Along a short last axis, which numpy's own `max` is slow at."""
    return reduce(np.maximum, np.moveaxis(values, -1, 0))


def some(values: Array) -> bool:
    """`values.any()`, but at once for one number broadcast over a whole model."""
    return bool(values.any() if any(values.strides) else values.size and values.flat[0])


def nearest_on_segments(points: Array, starts: Array, ends: Array) -> tuple[Array, Array]:
    """The fraction along each segment that is nearest its point, and the distance to there."""
    run = ends - starts
    along = np.clip(dot(points - starts, run) / np.maximum(dot(run, run), 1e-300), 0.0, 1.0)
    return along, norm(points - starts - along[..., None] * run)


def best_plane(points: Array) -> tuple[Array, Array]:
    """The centre of the points and their principal axes as rows; the last is the normal."""
    centre = points.mean(axis=0)
    offsets = points - centre
    if len(points) < 3:
        offsets = np.vstack([offsets, np.zeros((2, 3))])
    return centre, np.linalg.svd(offsets, full_matrices=False)[2]


def components(count: int, pairs: Array) -> Array:
    """A label for each of `count` things; things linked through `pairs` share theirs."""
    pairs = np.asarray(pairs, dtype=int).reshape(-1, 2)
    graph = sparse.coo_array((np.ones(len(pairs), bool), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def groups(labels: Array) -> Iterator[Array]:
    """The indices that share each label, in the order of the labels."""
    if len(labels):
        order = np.argsort(labels, kind="stable")
        yield from np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def summed(labels: Array, values: Array, count: int) -> Array:
    """For each of `count` labels, the sum of its rows of `values`. Far quicker than `np.add.at`."""
    width = math.prod(values.shape[1:])
    places = (labels[:, None] * width + np.arange(width)).ravel()
    sums = np.bincount(places, values.ravel(), count * width).astype(float, copy=False)
    return sums.reshape(count, *values.shape[1:])


def greatest_by(labels: Array, values: Array, count: int, at_least: float = 0.0) -> Array:
    """For each of `count` labels, the greatest of its rows of `values`."""
    found = np.full((count, *values.shape[1:]), at_least)
    np.maximum.at(found, labels, values)
    return found


def chunks(items: Sliceable, size: int) -> Iterator[Sliceable]:
    """At least one item at a time."""
    size = max(size, 1)
    return (cast(Sliceable, items[first : first + size]) for first in range(0, len(items), size))


def sparse_rows(values: Array, starts: Array, columns: int) -> Sparse:
    """A matrix from (rows, blocks, k) values. Each block fills k columns in a row, from its entry in `starts`."""
    count, blocks, each = values.shape
    indices = starts[..., None] + np.arange(each)
    return sparse.csr_array((values.ravel(), indices.ravel(), np.arange(count + 1) * blocks * each), (count, columns))


def ranges(first: Array, after: Array) -> tuple[Array, Array]:
    """Many ranges of indices, end to end: which range each entry is of, and its index."""
    counts = after - first
    which = np.repeat(np.arange(len(first)), counts)
    return which, np.arange(len(which)) + np.repeat(first - np.cumsum(counts) + counts, counts)


def members_at_joints(count: int, members: Array) -> list[list[int]]:
    meeting: list[list[int]] = [[] for _ in range(count)]
    for member, (start, end) in enumerate(members.tolist()):
        meeting[start].append(member)
        meeting[end].append(member)
    return meeting


def leads_nowhere(members: Array, supported: Array) -> Array:
    """For each member end: whether going out along that member only comes to free tips, as on a bracket."""
    nowhere = np.zeros(2 * len(members), bool)
    degree = np.bincount(members.ravel(), minlength=len(supported))
    tips = np.flatnonzero((degree == 1) & ~supported).tolist()
    meeting = members_at_joints(len(degree), members) if tips else []
    gone: set[int] = set()
    while tips:
        tip = tips.pop()
        for member in set(meeting[tip]) - gone:
            gone.add(member)
            end = int(members[member, 0] == tip)
            nowhere[2 * member + end] = True
            degree[root := members[member, end]] -= 1
            if degree[root] == 1 and not supported[root]:
                tips.append(root)
    return nowhere


def equal_rows(table: Array) -> Iterator[Array]:
    """The indices of each set of rows that are equal."""
    return groups(np.unique(table, axis=0, return_inverse=True)[1].ravel())
