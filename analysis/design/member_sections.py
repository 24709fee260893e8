"""Each member's shape and strength, as the checks take them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array, dot
from ..model.axes import section_axes
from ..model.model import Kind, Model
from ..model.settings import Design
from ..sections import Shape, find_shape, round_bar
from .interface import DesignCode, GivenSection, IdentifiedSection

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

    def out_of_plane(self, depth_axis: Array) -> Array:
        """The length that is given for buckling across a plane structure's plane, which is axis 1."""
        return np.where(depth_axis == 1, self.major, self.minor)


@dataclass(frozen=True, eq=False)
class MemberSections:
    found: tuple[IdentifiedSection, ...]
    which: Array  # (m,): of `found`
    details: Details
    local_depth_axis: Array  # (m,): 0 if the depth is along the analysis's local y, and 1 along z
    is_skew: Array

    def of(self, member: int) -> IdentifiedSection:
        return self.found[self.which[member]]

    def sizes(self, name: str) -> Array:
        """A property of each member's shape, in metres; zero if it has none."""
        return np.array([getattr(each.section.shape, name) if each.section else 0.0 for each in self.found])[self.which]

    def inertias(self, depth_axis: Array) -> Array:
        """(m, 2), in m⁴: for bending along each of two axes, given which of them is along each member's depth."""
        inertias = np.column_stack([self.sizes("inertia_depth"), self.sizes("inertia_width")])
        return np.where(depth_axis[:, None] == 0, inertias, inertias[:, ::-1])

    def is_form(self, *forms: str) -> Array:
        return np.array([bool(each.section and each.section.shape.form in forms) for each in self.found])[self.which]

    @cached_property
    def is_closed(self) -> Array:
        return self.is_form("box", "tube", "bar")


def identify_sections(model: Model, design: Design, code: DesignCode) -> MemberSections:
    details, given = details_of(model, design), given_sections(model, design)
    numbers = {section: number for number, section in enumerate(dict.fromkeys(given))}
    found = tuple(_identified(code, section) for section in numbers)
    which = np.array([numbers[section] for section in given])
    lies_flat = np.array([each.lies_flat for each in found])[which]
    sections = MemberSections(found, which, details, lies_flat.astype(int), np.zeros(len(which), bool))
    if model.normal is None:
        return sections
    # The share of a section's own y axis that lies across the plane. With no roll, the depth is in the plane.
    across = dot(section_axes(model.directions, model.up, model.roll)[:, 1], model.normal) ** 2
    by_roll = (model.kinds != Kind.BEAM) | ((model.roll == 0) & (model.inertia_y == model.inertia_z))
    across = np.where(by_roll, np.sin(np.radians(model.roll)) ** 2, across)
    is_skew = (np.abs(across - 0.5) < 0.499) & ~sections.is_form("tube", "bar")
    return replace(sections, local_depth_axis=((across > 0.5) ^ lies_flat).astype(int), is_skew=is_skew)


def details_of(model: Model, design: Design) -> Details:
    table = np.zeros((len(Details._fields), len(model.members)))
    for detail in design.details:
        connectors = 0 if detail.connectors is None else detail.connectors + 1
        values = (detail.major, detail.minor, detail.ltb, detail.k, detail.net, connectors, detail.loaded_at_centre)
        for row, value in zip(table, values, strict=True):
            if value:
                row[list(detail.members)] = value
    return Details(*table)


def given_sections(model: Model, design: Design) -> list[GivenSection]:
    metres, stress, details = design.metres, design.newtons / design.metres**2, details_of(model, design)
    materials = {
        own: own._replace(modulus=own.modulus * stress, fy=own.fy * stress, fu=own.fu * stress)
        for own in set(model.materials)
    }
    names = model.section_names or ("",) * len(model.members)
    sizes = np.column_stack([model.area * metres**2, model.inertia_y * metres**4, model.inertia_z * metres**4])
    counts = [int(count) - 1 if count else None for count in details.connectors.tolist()]
    return [
        GivenSection(name, materials[own], area, inertia_y, inertia_z, net, connectors)
        for name, own, (area, inertia_y, inertia_z), net, connectors in zip(
            names, model.materials, sizes.tolist(), details.net.tolist(), counts, strict=True
        )
    ]


def _identified(code: DesignCode, given: GivenSection) -> IdentifiedSection:
    if given.material.kind == code.material:
        return code.identify(given)
    return IdentifiedSection(None, given.material, f"it is {given.material.kind}, which {code.title} does not cover")


@lru_cache(maxsize=4096)
def shape_of(given: GivenSection) -> tuple[Shape | None, str]:
    """In the catalogue; and its grade. A round bar is known by its inertia, or by a name that starts with Ø."""
    grade = given.material.grade
    if found := find_shape(given.name):
        return found[0], grade or found[1]
    solid = given.area**2 / (4 * math.pi)
    is_round = all(abs(inertia / solid - 1) < 0.005 for inertia in (given.inertia_y, given.inertia_z))
    if is_round or (given.name.startswith("Ø") and not given.inertia_y and not given.inertia_z):
        bar = round_bar(math.sqrt(4 * given.area / math.pi))
        return replace(bar, name=given.name or f"Ø{bar.depth * 1e3:.3g} mm"), grade
    return None, grade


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
