"""A cross-section's dimensions and properties, and the shapes that are worked out from their sizes.

SHS, RHS and CHS have the corner radii that EN 10210-2 and EN 10219-2 use for properties.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from ..model.units import FOOT, GRAVITY, KSI, POUND

EUROPEAN_MODULUS, EUROPEAN_DENSITY = 210e9, 7850.0
AISC_MODULUS, AISC_UNIT_WEIGHT = 29000 * KSI, 490 * POUND / FOOT**3

Form = Literal["I", "channel", "tee", "angle", "double angle", "box", "tube", "rectangle", "bar"]
# Of length, in each of a shape's fields
POWERS = {
    "depth": 1, "width": 1, "web": 1, "flange": 1, "radius": 1, "gap": 1, "area": 2,
    "inertia_depth": 4, "inertia_width": 4, "inertia_least": 4, "part_gyration": 1,
    "elastic_depth": 3, "elastic_width": 3, "plastic_depth": 3, "plastic_width": 3, "torsion": 4, "warping": 6,
    "centroid_depth": 1, "centroid_width": 1, "shear_centre_depth": 1, "shear_centre_width": 1,
}  # fmt: skip

HOLLOW_FAMILIES = ("SHS", "RHS", "CHS")
MM = 1e-3
# Beyond these, the name was not written in millimetres.
LEAST_WALL, LEAST_SIDE, GREATEST_SIDE = 0.5, 10.0, 10000.0


@dataclass(frozen=True, kw_only=True)
class Shape:
    """In newtons and metres. What a form does not have is zero.

    The depth runs along the web, the stem, an angle's long leg, or a double angle's legs that are back to back.
    A property that ends in `_depth` is for bending in the plane of the depth (AISC's x axis, EN 1993's y axis), and
    one that ends in `_width` for bending across it. For an angle these axes are parallel to the legs.
    """

    name: str
    family: str
    form: Form
    depth: float
    width: float  # overall: of a double angle, both legs and the gap
    web: float = 0.0  # the thickness of a web, stem, leg or wall; the design wall of HSS and Pipe
    flange: float = 0.0  # the mean thickness, if it tapers
    radius: float = 0.0  # of the root fillet (AISC's k less the flange), or of a box's outer corner
    gap: float = 0.0  # between the backs of a double angle
    area: float
    inertia_depth: float
    inertia_width: float
    inertia_least: float  # about the weaker principal axis
    tan_alpha: float = 0.0  # of the turn from an angle's legs to its principal axes
    part_gyration: float = 0.0  # the least radius of gyration of one angle of a pair
    elastic_depth: float  # section moduli, to the furthest fibre
    elastic_width: float
    plastic_depth: float
    plastic_width: float
    torsion: float
    warping: float = 0.0
    centroid_depth: float  # from the outer face of the flange, or the heel of an angle
    centroid_width: float  # from the back of a channel, the heel of an angle, or else the edge
    shear_centre_depth: float = 0.0  # from the centroid, towards that face or heel
    shear_centre_width: float = 0.0
    mass: float = 0.0  # kg/m. AISC lists that of the nominal wall, which is 7% over its design area's.
    modulus: float = 0.0
    unit_weight: float = 0.0  # weight per volume
    is_aisc: bool = False
    is_hot_finished: bool = False  # of an SHS, RHS or CHS

    def in_units(self, metres: float) -> "Shape":
        """With its lengths in a unit of that many metres."""
        sizes: dict[str, Any] = {name: getattr(self, name) / metres**power for name, power in POWERS.items()}
        return replace(self, **sizes)

    @property
    def is_single_angle(self) -> bool:
        return self.form == "angle"

    @property
    def is_hollow(self) -> bool:
        return self.form in ("box", "tube")

    @property
    def is_solid(self) -> bool:
        return self.form in ("rectangle", "bar")

    @property
    def is_open(self) -> bool:
        return not self.is_hollow and not self.is_solid

    @property
    def is_round(self) -> bool:
        return self.form in ("tube", "bar")

    @property
    def can_buckle_laterally(self) -> bool:
        """What is round or square cannot, since it is as stiff about one axis as the other."""
        return not self.is_round and not (self.form == "box" and math.isclose(self.depth, self.width))

    @property
    def shear_centre_offset(self) -> float:
        return math.hypot(self.shear_centre_depth, self.shear_centre_width)

    @property
    def inertia_greatest(self) -> float:
        """About the stronger principal axis."""
        return self.inertia_depth + self.inertia_width - self.inertia_least

    @property
    def thickness(self) -> float:
        """Of the thickest part, which sets the steel's strength."""
        return min(self.depth, self.width) if self.is_solid else max(self.web, self.flange)


class _Bending(NamedTuple):
    """A section's properties for bending in the plane of one of its sides."""

    depth: float
    area: float
    inertia: float
    plastic: float


def rectangle(width: float, depth: float) -> Shape:
    """A solid rectangle of no material, in the unit of its sides."""
    _require_sizes(width, depth)
    short, long = sorted((width, depth))
    # Saint-Venant's series. Its terms fall with the fifth power, so fifty give nine digits.
    series = sum(math.tanh(n * math.pi * long / (2 * short)) / n**5 for n in range(1, 100, 2))
    torsion = long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)
    upright, flat = _rounded_rectangle(depth, width, 0.0), _rounded_rectangle(width, depth, 0.0)
    return _doubly_symmetric(f"{width:g}x{depth:g}", "RECTANGLE", "rectangle", upright, flat, torsion)


def round_bar(diameter: float) -> Shape:
    """A solid round bar of no material, in the unit of its diameter."""
    _require_sizes(diameter)
    return circle(f"Ø{diameter:g}", "BAR", diameter, bore=0.0)


def circle(name: str, family: str, diameter: float, bore: float) -> Shape:
    area, inertia = math.pi * (diameter**2 - bore**2) / 4, math.pi * (diameter**4 - bore**4) / 64
    own = _Bending(diameter, area, inertia, plastic=(diameter**3 - bore**3) / 6)
    wall = (diameter - bore) / 2 if bore else 0.0
    return _doubly_symmetric(name, family, "tube" if bore else "bar", own, own, 2 * inertia, wall)


def _doubly_symmetric(
    name: str, family: str, form: Form, upright: _Bending, flat: _Bending, torsion: float, wall: float = 0.0
) -> Shape:
    return Shape(
        name=name,
        family=family,
        form=form,
        depth=upright.depth,
        width=flat.depth,
        web=wall,
        flange=wall,
        area=upright.area,
        inertia_depth=upright.inertia,
        inertia_width=flat.inertia,
        inertia_least=min(upright.inertia, flat.inertia),
        elastic_depth=2 * upright.inertia / upright.depth,
        elastic_width=2 * flat.inertia / flat.depth,
        plastic_depth=upright.plastic,
        plastic_width=flat.plastic,
        torsion=torsion,
        centroid_depth=upright.depth / 2,
        centroid_width=flat.depth / 2,
    )


def _require_sizes(*sizes: float) -> None:
    if not all(0 < size < math.inf for size in sizes):
        raise ValueError("a section's sizes must be above zero")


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
    torsion = perimeter * wall**3 / 3 + 4 * enclosed**2 * wall / perimeter
    return replace(_doubly_symmetric(name, family, "box", upright, flat, torsion, wall), radius=outer)


def _walls(depth: float, width: float, wall: float, outer: float, inner: float) -> _Bending:
    whole = _rounded_rectangle(depth, width, outer)
    hole = _rounded_rectangle(depth - 2 * wall, width - 2 * wall, inner)
    return _Bending(depth, whole.area - hole.area, whole.inertia - hole.inertia, whole.plastic - hole.plastic)


def _rounded_rectangle(depth: float, width: float, radius: float) -> _Bending:
    corner = (1 - math.pi / 4) * radius**2  # the area that rounding takes from each corner
    arm = depth / 2 - 0.22337 * radius  # to that area's centroid
    return _Bending(
        depth=depth,
        area=width * depth - 4 * corner,
        inertia=width * depth**3 / 12 - 4 * (0.007545 * radius**4 + corner * arm**2),
        plastic=width * depth**2 / 4 - 4 * corner * arm,
    )
