"""A section's properties from its dimensions, or from its name."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from analysis.sections import Shape, find_shape, rectangle
from analysis.sections.shape import circle

from .schema import key

FILLET_AREA, FILLET_ARM, FILLET_INERTIA = 1 - math.pi / 4, 0.22337, 0.007545  # of one with a radius of 1


class SectionProperties(NamedTuple):
    area: float
    inertia_depth: float  # for bending in the plane of the depth
    inertia_width: float
    torsion: float
    inertia_least: float = 0.0  # if it is known, of a section whose principal axes are turned


class Component(NamedTuple):
    """Its centre, and its inertias about that."""

    across: float
    up: float
    area: float
    inertia_depth: float
    inertia_width: float


def of_shape(shape: Shape) -> SectionProperties:
    return SectionProperties(shape.area, shape.inertia_depth, shape.inertia_width, shape.torsion, shape.inertia_least)


def catalogue_shapes(profile: str) -> list[Shape]:
    """What the name means, also as in `SHS150/150/8` or `IPE 80 | DIN 1025`. Then the hot-finished tube, if any."""
    name = profile.partition("|")[0].strip()
    for text in (name, re.sub(r"(?<=\d)/(?=\d)", "x", name)):
        if found := find_shape(text):
            return [each[0] for each in (found, find_shape(f"{text} HOT")) if each]
    return []


def of_dimensions(shape: str, sizes: list[float]) -> SectionProperties | None:
    """None for a shape that we cannot work out. Raises `ValueError` if the sizes make no such shape."""
    if key(shape) not in SHAPES:
        return None
    count, work_out = SHAPES[key(shape)]
    if len(sizes) < count or min(sizes) < 0 or min(sizes[: min(count, 3)]) <= 0:
        raise ValueError
    return work_out(*sizes[:count])


def _plate(width: float, depth: float, across: float, up: float, sign: int = 1) -> Component:
    if min(width, depth) <= 0:
        raise ValueError
    area = sign * width * depth
    return Component(across, up, area, area * depth**2 / 12, area * width**2 / 12)


def _fillet(radius: float, across: float, up: float, directions: tuple[int, int], sign: int = 1) -> Component:
    """In the corner at that place, from which it reaches out in these `directions`."""
    arm, inertia = FILLET_ARM * radius, sign * FILLET_INERTIA * radius**4
    return Component(
        across + directions[0] * arm, up + directions[1] * arm, sign * FILLET_AREA * radius**2, inertia, inertia
    )


def _together(parts: list[Component], torsion: float) -> SectionProperties:
    area = sum(part.area for part in parts)
    across, up = (sum(part.area * part[k] for part in parts) / area for k in (0, 1))
    depth = sum(part.inertia_depth + part.area * (part.up - up) ** 2 for part in parts)
    width = sum(part.inertia_width + part.area * (part.across - across) ** 2 for part in parts)
    product = sum(part.area * (part.up - up) * (part.across - across) for part in parts)
    if min(area, depth, width) <= 0:
        raise ValueError
    return SectionProperties(
        area, depth, width, torsion, (depth + width) / 2 - math.hypot((depth - width) / 2, product)
    )


def _open(plates: list[tuple[float, float, float, float]], fillets: list[Component]) -> SectionProperties:
    """J is that of the plates taken apart, which is on the low side."""
    parts = [_plate(*plate) for plate in plates]
    return _together(parts + fillets, sum(rectangle(*plate[:2]).torsion for plate in plates))


def _i_section(
    depth: float, top: float, bottom: float, lower: float, upper: float, web: float, r: float = 0
) -> SectionProperties:
    clear = depth - lower - upper
    plates = [
        (bottom, lower, 0.0, lower / 2),
        (web, clear, 0.0, lower + clear / 2),
        (top, upper, 0.0, depth - upper / 2),
    ]
    faces = ((lower, 1), (depth - upper, -1))
    return _open(
        plates, [_fillet(r, side * web / 2, up, (side, direction)) for side in (-1, 1) for up, direction in faces]
    )


def _tee(depth: float, width: float, flange: float, web: float, r: float = 0) -> SectionProperties:
    plates = [(width, flange, 0.0, flange / 2), (web, depth - flange, 0.0, (depth + flange) / 2)]
    return _open(plates, [_fillet(r, side * web / 2, flange, (side, 1)) for side in (-1, 1)])


def _channel(depth: float, width: float, flange: float, web: float, r: float) -> SectionProperties:
    plates = [(width, flange, width / 2, up) for up in (flange / 2, depth - flange / 2)]
    fillets = [_fillet(r, web, flange, (1, 1)), _fillet(r, web, depth - flange, (1, -1))]
    return _open([*plates, (web, depth - 2 * flange, web / 2, depth / 2)], fillets)


def _angle(depth: float, width: float, flange: float, web: float, root: float = 0, toe: float = 0) -> SectionProperties:
    plates = [(width, flange, width / 2, flange / 2), (web, depth - flange, web / 2, (depth + flange) / 2)]
    toes = [_fillet(toe, *corner, (-1, -1), -1) for corner in ((width, flange), (web, depth))]
    return _open(plates, [_fillet(root, web, flange, (1, 1)), *toes])


def _tube(depth: float, width: float, wall: float, outer: float, inner: float) -> SectionProperties:
    if 2 * max(outer, wall + inner) > min(depth, width):
        raise ValueError
    parts = []
    for inset, radius, sign in ((0.0, outer, 1), (wall, inner, -1)):
        across, up = width / 2 - inset, depth / 2 - inset
        parts.append(_plate(2 * across, 2 * up, 0, 0, sign))
        parts += [_fillet(radius, a * across, b * up, (-a, -b), -sign) for a in (-1, 1) for b in (-1, 1)]
    mean = (outer + inner) / 2
    perimeter = 2 * (depth + width - 2 * wall) - 8 * FILLET_AREA * mean
    enclosed = (depth - wall) * (width - wall) - 4 * FILLET_AREA * mean**2
    return _together(parts, perimeter * wall**3 / 3 + 4 * enclosed**2 * wall / perimeter)


def _pipe(diameter: float, wall: float) -> SectionProperties:
    if 2 * wall > diameter:
        raise ValueError
    return of_shape(circle("", "", diameter, diameter - 2 * wall))


def _oval(depth: float, width: float) -> SectionProperties:
    area = math.pi * depth * width / 4
    return SectionProperties(
        area, area * depth**2 / 16, area * width**2 / 16, area**3 / (math.pi**2 * (depth**2 + width**2) / 4)
    )


# How many parameters each takes, in SAF's order.
SHAPES: dict[str, tuple[int, Callable[..., SectionProperties]]] = {
    "circle": (1, lambda diameter: _pipe(diameter, diameter / 2)),
    "rectangle": (2, lambda depth, width: of_shape(rectangle(width, depth))),
    "oval": (2, _oval),
    "pipe": (2, _pipe),
    "tube": (5, _tube),
    "isection": (6, _i_section),
    "irolled": (5, lambda h, b, flange, web, r: _i_section(h, b, b, flange, flange, web, r)),
    "irolledasymmetric": (7, lambda h, web, bt, bb, tt, tb, r: _i_section(h, bt, bb, tb, tt, web, r)),
    "tsection": (4, _tee),
    "ttee": (5, _tee),
    "channel": (5, _channel),
    "lsection": (4, _angle),
    "lsectionopposite": (4, _angle),
    "angle": (5, lambda h, b, t, root, toe: _angle(h, b, t, t, root, toe)),
}
