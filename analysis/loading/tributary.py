"""The part of a flat face that is nearest to each of some lines in it, as a width along that line.

Each ray from a line, square to it, belongs to that line until another is nearer. What lies beyond the lines' ends
is swept the same way, by a fan of rays from each end.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, cross_2d, dot, nearest_on_segments, norm, unit
from .faces import inside_outline, polygon_area

FAN = 720  # rays around an end
HALVINGS = 12  # of the steps along a line, where its width has a kink
WIDTH_ERROR = 2e-3  # of the greatest width, where straight lines stand for a curve


@dataclass(frozen=True, eq=False)
class TributaryWidth:
    """Linear between its places."""

    line: int
    along: Array  # fractions of the line
    widths: Array


@dataclass(frozen=True, eq=False)
class EndArea:
    line: int
    along: float
    area: float


def segments_inside(lines: Array, outline: Array, reach: float) -> list[tuple[int, float, float]]:
    """For (k, 2, 2) lines: each segment in the outline or on its edge, as the line and two fractions of it."""
    found: list[tuple[int, float, float]] = []
    edges = np.roll(outline, -1, axis=0) - outline
    for index, (start, end) in enumerate(lines):
        run, length = end - start, float(norm(end - start))
        with np.errstate(divide="ignore", invalid="ignore"):
            crossings = cross_2d(outline - start, edges) / cross_2d(run, edges)
        cuts = np.concatenate([crossings[np.isfinite(crossings)], (outline - start) @ run / length**2])
        cuts = np.unique([0.0, 1.0, *cuts[(cuts * length > reach) & ((1 - cuts) * length > reach)]])
        inside = inside_outline(start + np.outer((cuts[1:] + cuts[:-1]) / 2, run), outline, reach)
        changes = cuts[np.flatnonzero(np.diff([False, *inside, False]))].reshape(-1, 2)
        found += [(index, first, last) for first, last in changes.tolist() if (last - first) * length > 2 * reach]
    return found


def tributaries(lines: Array, outline: Array) -> tuple[list[TributaryWidth], list[EndArea]]:
    """Of (k, 2, 2) lines. The widths and end areas add up to the outline's area exactly."""
    area, tributary = polygon_area(outline), [_tributary_width(lines, index, outline) for index in range(len(lines))]
    lengths = norm(lines[:, 1] - lines[:, 0])
    beside = sum(lengths[s.line] * np.diff(s.along) @ (s.widths[1:] + s.widths[:-1]) / 2 for s in tributary)
    corners = _end_areas(lines, outline) if area - beside > 1e-4 * area else []
    corners = [corner for corner in corners if corner.area > 1e-6 * area]
    scale = area / (beside + sum(corner.area for corner in corners))
    return (
        [TributaryWidth(width.line, width.along, scale * width.widths) for width in tributary if width.widths.any()],
        [EndArea(corner.line, corner.along, scale * corner.area) for corner in corners],
    )


def _tributary_width(lines: Array, index: int, outline: Array) -> TributaryWidth:
    start, run = lines[index, 0], lines[index, 1] - lines[index, 0]
    across, others = unit(np.array([-run[1], run[0]])), np.delete(lines, index, axis=0)

    # No ray is longer than the face, and few are that long, so a first look shows which other lines can matter.
    def widths_at(along: Array, rivals: Array) -> tuple[Array, float]:
        points = np.tile(start + np.outer(np.clip(along, 1e-7, 1 - 1e-7), run), (2, 1))
        directions = np.repeat([across, -across], len(along), axis=0)
        crossed, signs = _crossings(points, directions, outline)
        reach = np.clip(crossed, 0.0, _own_reach(points, directions, rivals)[:, None])
        return np.abs((signs * reach).sum(axis=1)).reshape(2, -1).sum(axis=0), float(reach.max())

    corners = (outline - start) @ run / (run @ run)
    along = np.unique([*np.linspace(0, 1, 17), *corners[(corners > 0) & (corners < 1)]])
    furthest = widths_at(along, others)[1]
    gaps = nearest_on_segments(start + run / 2, others[:, 0], others[:, 1])[1]
    others = others[gaps <= 3 * furthest + norm(run)]
    widths = widths_at(along, others)[0]
    steps, sizes = np.column_stack([along[:-1], along[1:]]), np.column_stack([widths[:-1], widths[1:]])
    for _ in range(HALVINGS):
        middles = steps.mean(axis=1)
        found = widths_at(middles, others)[0]
        along, widths = np.append(along, middles), np.append(widths, found)
        bent = np.abs(found - sizes.mean(axis=1)) > 1e-3 * np.diff(steps)[:, 0] * norm(run)
        if not bent.any():
            break
        steps, sizes = _halved(steps[bent], middles[bent]), _halved(sizes[bent], found[bent])
    order = np.argsort(along)
    along, widths = along[order], np.where(widths[order] < 1e-5 * max(widths.max(), furthest), 0.0, widths[order])
    kept = _fewest_points(along, widths)
    return TributaryWidth(index, along[kept], widths[kept])


def _halved(pairs: Array, middles: Array) -> Array:
    return np.vstack([np.column_stack([pairs[:, 0], middles]), np.column_stack([middles, pairs[:, 1]])])


def _fewest_points(along: Array, widths: Array) -> list[int]:
    kept = [0, len(along) - 1]
    while True:
        miss = np.abs(widths - np.interp(along, along[kept], widths[kept]))
        if miss.max() <= WIDTH_ERROR * widths.max():
            break
        kept = sorted([*kept, int(miss.argmax())])
    for point in kept[1:-1]:  # the first point taken on a level top is no corner of it
        fewer = [each for each in kept if each != point]
        if np.abs(widths - np.interp(along, along[fewer], widths[fewer])).max() <= WIDTH_ERROR * widths.max():
            kept = fewer
    return kept


def _end_areas(lines: Array, outline: Array) -> list[EndArea]:
    angles = (np.arange(FAN) + 0.5) * 2 * np.pi / FAN
    directions, ends = np.column_stack([np.cos(angles), np.sin(angles)]), lines.reshape(-1, 2)
    close, corners = 1e-9 * np.ptp(outline), []
    for end, point in enumerate(ends):
        if (norm(ends[:end] - point) <= close).any():
            continue
        touching = lines[nearest_on_segments(point, lines[:, 0], lines[:, 1])[1] <= close]
        free = directions[((touching.reshape(-1, 2) - point) @ directions.T <= close).all(axis=0)]
        if len(free):
            points = point + 10 * close * free
            crossed, signs = _crossings(points, free, outline)
            reach = np.clip(crossed, 0.0, _own_reach(points, free, lines)[:, None])
            area = float(np.abs((signs * reach**2).sum(axis=1)).sum()) * np.pi / FAN
            corners.append(EndArea(end // 2, end % 2, area))
    return corners


def _own_reach(points: Array, directions: Array, rivals: Array) -> Array:
    """How far each ray goes before one of the rivals is nearer than its own start."""
    to_ends = rivals.reshape(-1, 2) - points[:, None]
    runs = rivals[:, 1] - rivals[:, 0]
    along, across = unit(runs), unit(runs[:, ::-1] * (-1, 1))
    off = -dot(to_ends[:, ::2], across)
    with np.errstate(divide="ignore", invalid="ignore"):
        towards = dot(to_ends, directions[:, None])
        by_end = np.where(towards > 0, dot(to_ends, to_ends) / (2 * towards), np.inf)
        by_side = np.abs(off) / (1 - np.sign(off) * (directions @ across.T))
        foot = by_side * (directions @ along.T) - dot(to_ends[:, ::2], along)
        by_side = np.where((by_side >= 0) & (foot >= 0) & (foot <= norm(runs)), by_side, np.inf)
    return np.hstack([by_end, by_side]).min(axis=1, initial=np.inf)


def _crossings(points: Array, directions: Array, outline: Array) -> tuple[Array, Array]:
    """For each ray and edge: how far along the ray's line it crosses, and +1 or -1 for which way, or 0."""
    offsets = outline - points[:, None]
    side, far = cross_2d(directions[:, None], offsets), dot(offsets, directions[:, None])
    next_side, next_far = np.roll(side, -1, axis=1), np.roll(far, -1, axis=1)
    signs = (next_side > 0).astype(float) - (side > 0)
    share = np.divide(side, side - next_side, out=np.zeros(side.shape), where=signs != 0)
    return np.abs(signs) * (far + share * (next_far - far)), signs
