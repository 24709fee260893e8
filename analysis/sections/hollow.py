"""SHS, RHS and CHS of any size, with the corner radii that EN 10210-2 and EN 10219-2 use for properties."""

import math
from dataclasses import replace
from typing import NamedTuple

from ..model.units import GRAVITY
from .shape import EUROPEAN_DENSITY, EUROPEAN_MODULUS, Shape, circle

HOLLOW_FAMILIES = ("SHS", "RHS", "CHS")
MM = 1e-3
# Beyond these, the name was not written in millimetres.
LEAST_WALL, LEAST_SIDE, GREATEST_SIDE = 0.5, 10.0, 10000.0


def hollow_shape(family: str, sizes: tuple[float, ...], hot: bool) -> Shape | None:
    """From the millimetres in its name: depth, width, wall. None if no such tube can be made."""
    *sides, wall = sizes
    if not sides or wall < LEAST_WALL or min(sides) < LEAST_SIDE or max(sides) > GREATEST_SIDE:
        return None
    if family == "CHS":
        shape = _round(sides[0], wall) if len(sides) == 1 else None
    elif family == "SHS":
        shape = _box(sides[0], sides[0], wall, hot) if len(sides) <= 2 and sides[0] == sides[-1] else None
    else:
        shape = _box(sides[0], sides[1], wall, hot) if len(sides) == 2 else None
    if shape is None:
        return None
    return replace(
        shape,
        name=f"{shape.name} HOT" if hot else shape.name,
        is_hot_finished=hot,
        mass=shape.area * EUROPEAN_DENSITY,
        modulus=EUROPEAN_MODULUS,
        unit_weight=EUROPEAN_DENSITY * GRAVITY,
    )


def _round(diameter: float, wall: float) -> Shape | None:
    if 2 * wall >= diameter:
        return None
    tube = circle(f"CHS {diameter:g}x{wall:g}", "CHS", diameter * MM, (diameter - 2 * wall) * MM)
    return replace(tube, web=wall * MM, flange=wall * MM)  # free of round-off, for the limits on thickness


def _corner_radii(wall: float, hot: bool) -> tuple[float, float]:
    """Outer and inner, in millimetres."""
    if hot:
        return 1.5 * wall, wall
    if wall <= 6:
        return 2 * wall, wall
    if wall <= 10:
        return 2.5 * wall, 1.5 * wall
    return 3 * wall, 2 * wall


def _box(depth: float, width: float, wall: float, hot: bool) -> Shape | None:
    outer, inner = _corner_radii(wall, hot)
    if 2 * (wall + inner) > min(depth, width):
        return None  # the corners overlap
    family = "SHS" if depth == width else "RHS"
    name = f"{family} {depth:g}x{width:g}x{wall:g}"
    depth, width, wall, outer, inner = (size * MM for size in (depth, width, wall, outer, inner))
    upright = _walls(depth, width, wall, outer, inner)
    flat = _walls(width, depth, wall, outer, inner)
    mean_radius = (outer + inner) / 2
    perimeter = 2 * (depth + width - 2 * wall) - 2 * mean_radius * (4 - math.pi)
    enclosed = (depth - wall) * (width - wall) - mean_radius**2 * (4 - math.pi)
    return Shape(
        name=name,
        family=family,
        form="box",
        depth=depth,
        width=width,
        web=wall,
        flange=wall,
        radius=outer,
        area=upright.area,
        inertia_depth=upright.inertia,
        inertia_width=flat.inertia,
        inertia_least=min(upright.inertia, flat.inertia),
        elastic_depth=2 * upright.inertia / depth,
        elastic_width=2 * flat.inertia / width,
        plastic_depth=upright.plastic,
        plastic_width=flat.plastic,
        torsion=perimeter * wall**3 / 3 + 4 * enclosed**2 * wall / perimeter,
        centroid_depth=depth / 2,
        centroid_width=width / 2,
    )


class _Bending(NamedTuple):
    area: float
    inertia: float
    plastic: float


def _walls(depth: float, width: float, wall: float, outer: float, inner: float) -> _Bending:
    whole = _rounded_rectangle(depth, width, outer)
    hole = _rounded_rectangle(depth - 2 * wall, width - 2 * wall, inner)
    return _Bending(whole.area - hole.area, whole.inertia - hole.inertia, whole.plastic - hole.plastic)


def _rounded_rectangle(depth: float, width: float, radius: float) -> _Bending:
    corner = (1 - math.pi / 4) * radius**2  # the area that rounding takes from each corner
    arm = depth / 2 - 0.22337 * radius  # to that area's centroid
    return _Bending(
        area=width * depth - 4 * corner,
        inertia=width * depth**3 / 12 - 4 * (0.007545 * radius**4 + corner * arm**2),
        plastic=width * depth**2 / 4 - 4 * corner * arm,
    )
