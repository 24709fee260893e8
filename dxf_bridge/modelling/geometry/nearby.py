"""Finding the lines near a point, without comparing everything with everything."""

from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from analysis.arrays import Array, components, dot, nearest_on_segments, norm, unit


def touching_groups(lines: Array, reach: float) -> Array:
    """A label for each line; those where one ends on another share theirs."""
    step = float(np.median(norm(lines[:, 1] - lines[:, 0])))
    line, end, _, _ = LineIndex(lines, step).touching(KDTree(lines.reshape(-1, 3)), reach)
    return components(len(lines), np.column_stack([line, end // 2]))


def among(things: Array, ordered: Array) -> Array:
    """As `np.isin`, but without going through all of `ordered`."""
    return np.searchsorted(ordered, things, "right") > np.searchsorted(ordered, things)


class LineIndex:
    """Long lines are sampled in short steps, so a search radius stays small."""

    def __init__(self, lines: Array, step: float) -> None:
        self.lines = lines
        lengths = norm(lines[:, 1] - lines[:, 0])
        self._step = max(step, lengths.sum() / (2_000_000 + len(lines)), 1e-300)
        pieces = np.maximum(np.ceil(lengths / self._step - 1e-6), 1).astype(int)
        self._line = np.repeat(np.arange(len(lines)), pieces)
        part = (np.arange(len(self._line)) - (np.cumsum(pieces) - pieces)[self._line] + 0.5) / pieces[self._line]
        start, end = lines[self._line].swapaxes(0, 1)
        self._tree = KDTree(start + part[:, None] * (end - start), balanced_tree=False)

    def touching(self, points: KDTree, reach: float) -> tuple[Array, Array, Array, Array]:
        """Each line and point within `reach` of each other, with the fraction along the line and the distance."""
        near = self._tree.sparse_distance_matrix(points, 0.501 * self._step + reach, output_type="ndarray")
        line, point = self._line[near["i"]], near["j"]
        along, gap = nearest_on_segments(points.data[point], self.lines[line, 0], self.lines[line, 1])
        close = np.flatnonzero(gap <= reach)
        close = close[np.unique(line[close] * points.n + point[close], return_index=True)[1]]
        return line[close], point[close], along[close], gap[close]

    def crossings(self, reach: float) -> tuple[Array, Array]:
        """(k, 2) lines that pass within `reach` of each other away from their ends, and (k, 3) where."""
        near = self._line[self._tree.query_pairs(1.001 * self._step + reach, output_type="ndarray")]
        pairs = np.unique(np.sort(near[near[:, 0] != near[:, 1]], axis=1), axis=0)
        crossing, places = _crossings(self.lines[pairs], reach)
        return pairs[crossing], places[crossing]

    def around(self, point: Array, reach: float = 0.0) -> tuple[Array, Array, Array]:
        """Lines within `reach` or twice the least distance, nearest first, with fractions and distances."""
        radius = max(reach, 2 * self._tree.query(point)[0]) + 0.501 * self._step
        line = np.unique(self._line[self._tree.query_ball_point(point, radius)])
        along, gap = nearest_on_segments(point, self.lines[line, 0], self.lines[line, 1])
        order = np.argsort(gap, kind="stable")
        return line[order], along[order], gap[order]

    def nearest(self, point: Array) -> tuple[int, float]:
        line = np.unique(
            self._line[self._tree.query_ball_point(point, self._tree.query(point)[0] + 0.501 * self._step)]
        )
        gap = nearest_on_segments(point, self.lines[line, 0], self.lines[line, 1])[1]
        return int(line[gap.argmin()]), float(gap.min())

    def crossing_near(self, point: Array, reach: float, tolerance: float) -> Array | None:
        """The nearest place within `reach` where two lines cross, away from their ends."""
        line, _, gap = self.around(point, reach)
        pairs = np.array(list(combinations(line[gap <= reach][:12], 2)), dtype=int).reshape(-1, 2)
        crossing, places = _crossings(self.lines[pairs], tolerance)
        gaps = np.where(crossing, norm(places - point), np.inf)
        return places[gaps.argmin()] if (gaps <= reach).any() else None


def _crossings(both: Array, reach: float) -> tuple[Array, Array]:
    """For (k, 2, 2, 3) pairs of lines: whether they cross, and the place on the first that is nearest the other."""
    one, other = both.swapaxes(0, 1)
    u, v = unit(one[:, 1] - one[:, 0]), unit(other[:, 1] - other[:, 0])
    normal = np.cross(u, v)
    sines = np.maximum(norm(normal), 1e-3)
    places = one[:, 0] + u * (dot(np.cross(other[:, 0] - one[:, 0], v), normal) / sines**2)[:, None]
    on_both = nearest_on_segments(places[:, None], both[:, :, 0], both[:, :, 1])[1].max(axis=1) <= reach
    crossing = on_both & (sines > 1e-3) & (norm(both - places[:, None, None]).min(axis=(1, 2)) > reach)
    return crossing, places
