"""Checks one steel member, for forces and lengths that are given."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from ..arrays import Array
from ..model.materials import STEEL, Material
from ..model.settings import Design, Detail
from ..results.design import MemberCheck
from ..sections import find_shape, grade_name, round_bar
from .codes import code_of
from .demand import Demand, LengthForces
from .interface import CrossSection
from .member_sections import upright
from .steel.code import STRENGTHS, with_strengths

Moments = float | Sequence[float]


def check_member(
    section: str | float,
    design: Design,
    *,
    length: float,
    grade: str = "",
    fy: float = 0.0,
    fu: float = 0.0,
    axial: float = 0.0,
    moment: Moments = 0.0,
    moment_minor: Moments = 0.0,
    shear: float = 0.0,
    shear_minor: float = 0.0,
    torque: float = 0.0,
    minor: float = 0.0,
    ltb: float = 0.0,
    twist: float = 0.0,
    net: float = 0.0,
    connectors: int | None = None,
    loaded_at_centre: bool = False,
    sways: bool = False,
    first_order: bool = False,
    role: Literal["web", "space web", "chord"] = "web",
) -> MemberCheck:
    """A catalogue section, or a round bar by its diameter. All values are in the units of `design`.

    `length` is for buckling about the major axis; `minor` defaults to it, and `ltb` and `twist` to `minor`.
    Tension is positive. A moment is one value, two at the ends, or five at the ends and quarter points; the same
    sign all along is single curvature. They are those of the unbraced length: `ltb` for `moment`, and `minor` for
    `moment_minor`. Forces are taken as second order; with `first_order`, AISC's B1 is applied.
    """
    Detail((0,), length, minor, ltb, net=net, connectors=connectors)  # refuses what a model's detail would
    major_moments, minor_moments = _diagram(moment), _diagram(moment_minor)
    if not np.isfinite([axial, shear, shear_minor, torque, *major_moments, *minor_moments]).all():
        raise ValueError("the forces must be finite")
    cross_section, code = _section(section, design, grade, fy, fu, net, connectors), code_of(design)
    minor = minor or length
    ltb, twist = ltb or minor, twist or ltb or minor
    if not min(length, minor, ltb, twist) * design.metres >= cross_section.shape.depth:
        raise ValueError("a length is under the section's depth; check the units")

    def one(value: float | bool) -> Array:
        return np.array([value])

    greatest, greatest_minor = one(np.abs(major_moments).max()), one(np.abs(minor_moments).max())

    def over(size: float, moments: Array, is_known: bool) -> LengthForces:
        return LengthForces(
            length=one(size), compression=one(max(-axial, 0.0)), major=greatest, minor=greatest_minor,
            diagram=moments[None], is_known=one(is_known), sways=one(sways), has_corners=one(False),
        )  # fmt: skip

    demand = Demand(
        axial=one(axial), shear_major=one(abs(shear)), shear_minor=one(abs(shear_minor)), torque=one(abs(torque)),
        moment_major=greatest, moment_minor=greatest_minor,
        major=over(length, major_moments, np.ndim(moment) > 0 and length <= ltb),
        minor=over(minor, minor_moments, np.ndim(moment_minor) > 0),
        lateral=over(ltb, major_moments, np.ndim(moment) > 0), twist=over(twist, major_moments, False),
        flange_braced=one(False), top_loaded=one(np.size(moment) == 5 and not loaded_at_centre),
        is_bar=one(first_order), may_be_web=one(role != "chord"), may_be_chord=one(role == "chord"),
        in_space=one(role == "space web"),
    )  # fmt: skip
    return code.worked(design, cross_section, code.in_own_units(design, demand))


def _diagram(moments: Moments) -> Array:
    values = np.array(moments, float, ndmin=1)
    if values.shape not in ((1,), (2,), (5,)):
        raise ValueError("a moment is one value, two at the ends, or five at the ends and quarter points")
    return values if len(values) == 5 else np.linspace(values[0], values[-1], 5)


def _section(
    name: str | float, design: Design, grade: str, fy: float, fu: float, net: float, connectors: int | None
) -> CrossSection:
    found = find_shape(name) if isinstance(name, str) else (round_bar(name * design.metres), "")
    if found is None:
        raise ValueError(f"{name!r} is not a catalogue section")
    shape, grade, stress = found[0], grade or found[1], design.newtons / design.metres**2
    steel = with_strengths(Material(STEEL, grade_name(grade) or grade, shape.modulus, fy * stress, fu * stress), shape)
    if not all(STRENGTHS[0] <= each <= STRENGTHS[1] for each in (steel.fy, steel.fu or steel.fy)):
        raise ValueError("give a grade that the tables have, or fy and fu from 150 to 1000 MPa in the design's units")
    if upright(shape)[1]:
        raise ValueError(f"name {name} with its greater side first, so that its major axis is plain")
    return CrossSection(shape, steel, net, connectors)
