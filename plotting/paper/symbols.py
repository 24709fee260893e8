"""Supports, arrows and rings, in paper millimetres."""

import math

import numpy as np

from analysis.arrays import Array, norm, unit

from .scene import Circle, Item, Lines, Shape, Text, plain, polyline
from .style import LABEL, SMALL

ROLE = "support"


def _ground(level: float, half: float = 3.6) -> tuple[Lines, Lines]:
    strokes = [[(x, level), (x - 1.2, level - 1.4)] for x in np.linspace(1.2 - half, half, 6)]
    return polyline(ROLE, (-half, level), (half, level)), Lines(np.array(strokes), ROLE)


def _triangle(depth: float) -> Shape:
    return Shape(np.array([(0.0, 0.0), (-2.4, -depth), (2.4, -depth)]), ROLE)


def _wheels(level: float) -> tuple[Circle, ...]:
    return tuple(Circle(x, level - 0.65, 0.65, ROLE) for x in (-1.5, 1.5))


_COIL = [(0, 0), (0, -1), *((1.4 * (-1) ** k, -1.4 - 0.8 * k) for k in range(5)), (0, -5), (0, -5.8)]
_TURNS = np.linspace(0, 1, 41)
_SPIRAL = (0.9 + 2.1 * _TURNS[:, None]) * np.column_stack([np.sin(4 * np.pi * _TURNS), -np.cos(4 * np.pi * _TURNS)])
# Each hangs below its joint; the numbers are its half width and depth.
SUPPORTS: dict[str, tuple[float, float, tuple[Lines | Shape | Circle, ...]]] = {
    "PIN": (3.6, 5.6, (_triangle(4.2), *_ground(-4.2))),
    "ROLLER": (3.6, 6.1, (_triangle(3.4), *_wheels(-3.4), *_ground(-4.7))),
    "FIXED": (
        3.6,
        1.6,
        (*_ground(0.0), Shape(np.array([(-3.6, 0.2), (3.6, 0.2), (3.6, -0.2), (-3.6, -0.2)]), ROLE, "solid")),
    ),
    "SLIDER": (3.6, 2.8, (polyline(ROLE, (-3, 0), (3, 0)), *_wheels(0.0), *_ground(-1.3))),
    "SPRING": (2.4, 7.2, (polyline(ROLE, *_COIL), *_ground(-5.8, 2.4))),
    "SPIRAL": (3.0, 8.6, (polyline(ROLE, *_SPIRAL, (0, -7.2)), *_ground(-7.2, 2.0))),
    "LINK": (2.0, 7.2, (polyline(ROLE, (0, 0), (0, -4.8)), Circle(0, -5.3, 0.5, ROLE), *_ground(-5.8, 2.0))),
    "CLAMP": (1.3, 1.3, (Shape(np.array([(-1.3, -1.3), (1.3, -1.3), (1.3, 1.3), (-1.3, 1.3)]), ROLE),)),
}


def across(direction: Array) -> Array:
    return np.array([-direction[1], direction[0]])


def arrow(tail: Array, head: Array, role: str, size: float = 2.6) -> list[Item]:
    (u, v), (x, y) = plain(tail), plain(head)
    length = max(math.hypot(x - u, y - v), 1e-300)
    along, up = size * ((x - u) / length), size * ((y - v) / length)
    left, low = x - along, y - up  # the base of the head
    barbs = (left - 0.27 * up, low + 0.27 * along), (left + 0.27 * up, low - 0.27 * along)
    return [polyline(role, (u, v), (left, low)), Shape(np.array([(x, y), *barbs]), role, "solid")]


def half_arrow(tail: Array, head: Array, side: Array, role: str) -> list[Item]:
    """The sign of a shear."""
    base = head - 3.0 * unit(head - tail)
    return [polyline(role, tail, head), Shape(np.array([head, base, base + 1.2 * side]), role, "solid")]


def curl(centre: Array, counter_clockwise: bool, role: str, radius: float = 4.8) -> list[Item]:
    angles = np.radians(np.linspace(-20, 200, 18))[:: 1 if counter_clockwise else -1]
    points = centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])
    return [polyline(role, *points[:-2]), arrow(points[-3], points[-1], role, 2.2)[1]]


def ring_around(x: float, y: float, half: float, role: str) -> Item:
    """A circle for a short name, drawn out for a long one."""
    if half <= 2.35:
        return Circle(x, y, 2.3, role, "paper")
    angles = np.radians(np.linspace(-90, 90, 9))
    end = np.column_stack([half - 2.3 + 2.3 * np.cos(angles), 2.3 * np.sin(angles)])
    return Shape(np.vstack([end, -end]) + (x, y), role, "paper")


def axis_triad(axes: Array, origin: Array, small: bool = False) -> list[Item]:
    """The drawing's X, Y and Z as they are seen along `axes`, without one that points at the viewer."""
    length, head, reach, height = (4.5, 1.3, 7.2, SMALL) if small else (7.5, 1.8, 10.8, LABEL)
    items: list[Item] = []
    for name, seen in zip("XYZ", axes.T, strict=True):
        if norm(seen) > 0.15:
            x, y = origin + reach * unit(seen)
            items += arrow(origin, origin + length * unit(seen), "text", head)
            items.append(Text(name, x, y, height=height, align="center"))
    return items
