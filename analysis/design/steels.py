"""Each member's shape and strength, as the checks take them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array, dot, unit
from ..model.axes import section_axes
from ..model.model import Kind, Model
from ..model.settings import Design
from ..sections import Shape, find_shape, round_bar, strengths
from .codes import code_of
from .formulas.demand import Steel

STRENGTHS = (150e6, 1000e6)  # N/m². Outside these, a unit is wrong.
SAME = 0.05  # how far a given property may be from the catalogue's
NO_SHAPE = "its section is no catalogue shape or round bar"
SKEW = "its section is turned at a slant to the structure's plane"


class Details(NamedTuple):
    """The design's details, by member. Zero is not given."""

    major: Array
    minor: Array
    ltb: Array
    k: Array
    net: Array
    connectors: Array  # one more than their number
    loaded_at_centre: Array

    def out_of_plane(self, major_way: Array) -> Array:
        """The length that is given for buckling across a plane structure's plane, which is way 1."""
        return np.where(major_way == 1, self.major, self.minor)


class Section(NamedTuple):
    """What a model says of one member, in newtons and metres."""

    name: str
    grade: str
    area: float
    modulus: float
    inertia_y: float
    inertia_z: float
    fy: float
    fu: float
    net: float
    connectors: float  # as in `Details`

    def steel(self, shape: Shape, fy: float, fu: float) -> Steel:
        return Steel(shape, fy, fu, self.net, int(self.connectors) - 1 if self.connectors else None)


class Found(NamedTuple):
    steel: Steel | None  # none if it cannot be checked
    reason: str
    grade: str
    fy: float
    fu: float
    lies_flat: bool = False  # its depth is along its own z axis


@dataclass(frozen=True, eq=False)
class Steels:
    found: tuple[Found, ...]
    which: Array  # (m,): of `found`
    details: Details
    depth_axis: Array  # (m,): 0 if the depth is along the analysis's local y, and 1 along z
    is_skew: Array

    def of(self, member: int) -> Found:
        return self.found[self.which[member]]

    def sizes(self, name: str) -> Array:
        """A property of each member's shape, in metres; zero if it has none."""
        return np.array([getattr(each.steel.shape, name) if each.steel else 0.0 for each in self.found])[self.which]

    def is_form(self, *forms: str) -> Array:
        return np.array([bool(each.steel and each.steel.shape.form in forms) for each in self.found])[self.which]

    @cached_property
    def is_closed(self) -> Array:
        return self.is_form("box", "tube", "bar")


def steels_of(model: Model, design: Design) -> Steels:
    details, sections = details_of(model, design), sections_of(model, design)
    numbers = {section: number for number, section in enumerate(dict.fromkeys(sections))}
    found = tuple(_found(section, code_of(design).MODULUS) for section in numbers)
    which = np.array([numbers[section] for section in sections])
    lies_flat = np.array([each.lies_flat for each in found])[which]
    steels = Steels(found, which, details, lies_flat.astype(int), np.zeros(len(which), bool))
    if model.normal is None:
        return steels
    # The share of a section's own y axis that lies across the plane. With no roll, the depth is in the plane.
    across = dot(section_axes(unit(model.runs), model.up, model.roll)[:, 1], model.normal) ** 2
    by_roll = (model.kinds != Kind.BEAM) | ((model.roll == 0) & (model.inertia_y == model.inertia_z))
    across = np.where(by_roll, np.sin(np.radians(model.roll)) ** 2, across)
    is_skew = (np.abs(across - 0.5) < 0.499) & ~steels.is_form("tube", "bar")
    return replace(steels, depth_axis=((across > 0.5) ^ lies_flat).astype(int), is_skew=is_skew)


def details_of(model: Model, design: Design) -> Details:
    table = np.zeros((len(Details._fields), len(model.members)))
    for detail in design.details:
        connectors = 0 if detail.connectors is None else detail.connectors + 1
        values = (detail.major, detail.minor, detail.ltb, detail.k, detail.net, connectors, detail.loaded_at_centre)
        for row, value in zip(table, values, strict=True):
            if value:
                row[list(detail.members)] = value
    return Details(*table)


def sections_of(model: Model, design: Design) -> list[Section]:
    metres, stress, details = design.metres, design.newtons / design.metres**2, details_of(model, design)
    columns = (
        model.area * metres**2, model.modulus * stress, model.inertia_y * metres**4, model.inertia_z * metres**4,
        model.yield_strength * stress, model.tensile_strength * stress, details.net, details.connectors,
    )  # fmt: skip
    none = ("",) * len(model.members)
    rows = zip(model.section_names or none, model.grades or none, np.column_stack(columns).tolist(), strict=True)
    return [Section(name, grade, *values) for name, grade, values in rows]


@lru_cache(maxsize=4096)
def _found(section: Section, code_modulus: float) -> Found:
    shape, grade = shape_of(section)
    listed = strengths(grade, shape) or (0.0, 0.0)
    fy, fu = section.fy or listed[0], section.fu or listed[1]
    if shape is None:
        return Found(None, NO_SHAPE, grade, fy, fu)
    if differs := _differs(section, shape, code_modulus):
        return Found(None, differs, grade, fy, fu)
    # A user may give the two inertias the other way round, and not a roll.
    is_swapped = (section.inertia_y - section.inertia_z) * (shape.inertia_depth - shape.inertia_width) > 0
    stood, is_turned = upright(shape)
    steel = section.steel(stood, fy, fu)
    return Found(steel, "", grade, fy, fu, (is_swapped and not shape.is_single_angle) ^ is_turned)


@lru_cache(maxsize=4096)
def shape_of(section: Section) -> tuple[Shape | None, str]:
    """And its grade. A round bar is known by its inertia, or by a name that starts with Ø."""
    if found := find_shape(section.name):
        return found[0], section.grade or found[1]
    solid = section.area**2 / (4 * math.pi)
    is_round = all(abs(inertia / solid - 1) < 0.005 for inertia in (section.inertia_y, section.inertia_z))
    if is_round or (section.name.startswith("Ø") and not section.inertia_y and not section.inertia_z):
        bar = round_bar(math.sqrt(4 * section.area / math.pi))
        return replace(bar, name=section.name or f"Ø{bar.depth * 1e3:.3g} mm"), section.grade
    return None, section.grade


def _differs(section: Section, shape: Shape, code_modulus: float) -> str:
    modulus = min((shape.modulus or code_modulus, code_modulus), key=lambda each: abs(each - section.modulus))
    inertia = max(shape.inertia_depth, shape.inertia_width)
    given = max(section.inertia_y, section.inertia_z) or inertia  # a bar needs none
    for name, share in (("A", section.area / shape.area), ("E", section.modulus / modulus), ("I", given / inertia)):
        if abs(share - 1) > SAME:
            return f"its {name} is {share:.0%} of that of a steel {shape.name}"
    return ""


def upright(shape: Shape) -> tuple[Shape, bool]:
    """A box that lies flat is stood up, so that its major axis is that of its depth; and whether it was."""
    if shape.form != "box" or shape.width <= shape.depth:
        return shape, False
    turned = replace(
        shape, depth=shape.width, width=shape.depth, inertia_depth=shape.inertia_width,
        inertia_width=shape.inertia_depth, elastic_depth=shape.elastic_width, elastic_width=shape.elastic_depth,
        plastic_depth=shape.plastic_width, plastic_width=shape.plastic_depth, centroid_depth=shape.centroid_width,
        centroid_width=shape.centroid_depth,
    )  # fmt: skip
    return turned, True
