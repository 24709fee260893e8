"""Rectangles at any angle, and a record of the paper that they cover."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np

from analysis.arrays import Array

from .scene import TEXT_REACH, Box, Item, Text, opened, plain

CELL = 12.0
Patch = tuple[float, float, float, float, float, float]  # centre, direction, half length, half width


def patch_along(start: Iterable[float], end: Iterable[float], half: float) -> Patch:
    (x, y), (u, v) = plain(start), plain(end)
    length = math.hypot(u - x, v - y)
    cos, sin = ((u - x) / length, (v - y) / length) if length else (1.0, 0.0)
    return (x + u) / 2, (y + v) / 2, cos, sin, length / 2, float(half)


def upright(box: Box) -> Patch:
    left, bottom, right, top = map(float, box)
    return (left + right) / 2, (bottom + top) / 2, 1.0, 0.0, (right - left) / 2, (top - bottom) / 2


class Occupied:
    """Rectangles in a grid of cells, so that a look costs the same however many there are."""

    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[Patch]] = {}
        self._blocker: tuple[Patch, ...] = ()

    def copy(self) -> "Occupied":
        other = Occupied()
        other._cells = {cell: patches.copy() for cell, patches in self._cells.items()}
        return other

    def add(self, patch: Patch) -> None:
        for cell in _cells(patch):
            self._cells.setdefault(cell, []).append(patch)

    def add_lines(self, segments: Array, half: float) -> None:
        """The `patch_along` of each of these (k, 2, 2), all at once: a curve is hundreds of short ones."""
        middles, runs = (segments[:, 0] + segments[:, 1]) / 2, segments[:, 1] - segments[:, 0]
        lengths = np.hypot(runs[:, :1], runs[:, 1:])
        directions = np.where(lengths, runs / np.maximum(lengths, 1e-300), (1.0, 0.0))
        reach = np.abs(runs) / 2 + half
        firsts, lasts = (((middles + side * reach) // CELL).astype(int).tolist() for side in (-1, 1))
        patches = np.hstack([middles, directions, lengths / 2, np.full_like(lengths, half)]).tolist()
        for patch, first, last in zip(map(tuple, patches), firsts, lasts, strict=True):
            for cell in (tuple(first),) if first == last else _cells(patch):
                self._cells.setdefault(cell, []).append(patch)

    def remove(self, patch: Patch) -> None:
        self._blocker = ()
        for cell in _cells(patch):
            self._cells[cell] = [other for other in self._cells[cell] if other is not patch]

    def hit(self, patch: Patch) -> bool:
        # The places tried for a label lie close together, so what blocked the last often blocks the next.
        if self._blocker and _first_under(patch, self._blocker):
            return True
        for cell in _cells(patch):
            if cell in self._cells and (other := _first_under(patch, self._cells[cell])):
                self._blocker = (other,)
                return True
        return False

    def count(self, patch: Patch) -> int:
        return len(self.under(patch, math.inf))

    def under(self, patch: Patch, most: float) -> list[Patch]:
        """Up to `most` of those that it overlaps."""
        found: list[Patch] = []
        near = iter({other: None for cell in _cells(patch) for other in self._cells.get(cell, ())})
        while len(found) < most and (other := _first_under(patch, near)):
            found.append(other)
        return found


def _first_under(patch: Patch, others: Iterable[Patch]) -> Patch | None:
    """Two rectangles are apart if one of their four axes separates them."""
    ax, ay, ac, as_, al, aw = patch
    reach = al + aw
    for other in others:
        bx, by, bc, bs, bl, bw = other
        dx, dy = bx - ax, by - ay
        if (off := abs(dy * bc - dx * bs) - bw) >= reach or (beyond := abs(dx * bc + dy * bs) - bl) >= reach:
            continue
        cos, sin = abs(ac * bc + as_ * bs), abs(ac * bs - as_ * bc)
        if (
            off < al * sin + aw * cos
            and beyond < al * cos + aw * sin
            and abs(dy * ac - dx * as_) < aw + bl * sin + bw * cos
            and abs(dx * ac + dy * as_) < al + bl * cos + bw * sin
        ):
            return other
    return None


@lru_cache(maxsize=8192)
def _cells(patch: Patch) -> list[tuple[int, int]]:
    """A patch is looked for among lines, then among symbols, then added; and members recur from view to view."""
    x, y, cos, sin, length, half = patch
    if length > 2 * CELL:  # a long slanted line is covered piece by piece
        halves = (
            (x + direction * cos, y + direction * sin, cos, sin, length / 2, half)
            for direction in (-length / 2, length / 2)
        )
        return [cell for each in halves for cell in _cells(each)]
    wide, high = abs(cos) * length + abs(sin) * half, abs(sin) * length + abs(cos) * half
    rows = range(int((y - high) // CELL), int((y + high) // CELL) + 1)
    return [(i, j) for i in range(int((x - wide) // CELL), int((x + wide) // CELL) + 1) for j in rows]


def under_text(text: Text) -> Patch:
    corners = text.corners()
    return patch_along((corners[0] + corners[3]) / 2, (corners[1] + corners[2]) / 2, TEXT_REACH * text.height)


def between_words(segments: Array, items: Iterable[Item]) -> Array:
    """What is left of these (k, 2, 2) lines when they are broken at every text."""
    words, pieces = Occupied(), []
    for item in opened(items):
        if isinstance(item, Text):
            words.add(under_text(item))
    for start, end in segments:
        steps = pairwise(np.linspace(start, end, int(math.dist(start, end)) + 2).tolist())
        for covered, run in groupby(steps, key=lambda step: words.hit(patch_along(step[0], step[1], 0.5))):
            if not covered:
                clear = list(run)
                pieces.append((clear[0][0], clear[-1][1]))
    return np.array(pieces).reshape(-1, 2, 2)
