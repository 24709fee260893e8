"""Chapter B and E7: the section's properties under the symbols of AISC's tables, φ and Ω, and slender elements."""

import math
from typing import NamedTuple

from ....sections import Shape
from ...calculation import Calculation
from ...interface import CrossSection

YOUNGS_MODULUS, SHEAR_MODULUS = 29000.0, 11200.0  # ksi

# The subscript, φ and Ω of each limit state
FACTORS = {
    "tensile yielding": ("t", 0.90, 1.67),
    "tensile rupture": ("u", 0.75, 2.00),
    "compression": ("c", 0.90, 1.67),
    "flexure": ("b", 0.90, 1.67),
    "shear": ("v", 0.90, 1.67),
    "shear in a stocky rolled web": ("v", 1.00, 1.50),
    "torsion": ("T", 0.90, 1.67),
}

THIN_TUBE = "lam >= 0.45*E/F_y"
THIN_TUBE_REASON = "a round tube with D/t over 0.45E/Fy is not covered"


class CompressionElement(NamedTuple):
    """A flat part of a section (B4.1)."""

    name: str
    ratio: str  # the symbols of its slenderness, width and thickness
    width: str
    thickness: str
    size: float  # its width
    number: int  # how many the section has
    limit: float  # λr/√(E/Fy) in compression, from Table B4.1a
    c1: float = 0.22  # from Table E7.1
    c2: float = 1.49


class Method(NamedTuple):
    is_allowable: bool  # ASD, and not LRFD
    alpha: float  # brings forces to the level at which a member fails (C2.1)


def elements(shape: Shape) -> list[CompressionElement]:
    """None for what is round or solid."""
    depth, width, wall = shape.depth, shape.width, shape.web
    match shape.form:
        case "I" | "channel":
            outstand, number = (width / 2, 4) if shape.form == "I" else (width, 2)
            clear = depth - 2 * (shape.flange + shape.radius)
            return [
                CompressionElement("flange", "lam_f", "b", "t_f", outstand, number, 0.56),
                CompressionElement("web", "lam_w", "h", "t_w", clear, 1, 1.49, 0.18, 1.31),
            ]
        case "tee":
            return [
                CompressionElement("flange", "lam_f", "b", "t_f", width / 2, 2, 0.56),
                CompressionElement("stem", "lam_w", "d", "t_w", depth, 1, 0.75),
            ]
        case "angle":
            return [
                CompressionElement("short leg", "lam_f", "b", "t", width, 1, 0.45),
                CompressionElement("long leg", "lam_w", "d", "t", depth, 1, 0.45),
            ]
        case "double angle":
            return [
                CompressionElement(
                    "flange leg", "lam_f", "b", "t", (width - shape.gap) / 2, 2, 0.45 if shape.gap else 0.56
                ),
                CompressionElement("web leg", "lam_w", "d", "t", depth, 2, 0.45),
            ]
        case "box":
            return [
                CompressionElement("flange", "lam_f", "b", "t", width - 3 * wall, 2, 1.40, 0.20, 1.38),
                CompressionElement("web", "lam_w", "h", "t", depth - 3 * wall, 2, 1.40, 0.20, 1.38),
            ]
    return []


def describe(calc: Calculation, section: CrossSection) -> None:
    """Only those that a check uses are printed with it."""
    shape, given = section.shape, calc.given
    given("E", YOUNGS_MODULUS, "ksi", "modulus of elasticity")
    given("G", SHEAR_MODULUS, "ksi", "shear modulus")
    given("F_y", section.material.fy, "ksi", "yield stress")
    given("A_g", shape.area, "in²", "gross area")
    _dimensions(calc, shape)
    for axis, inertia, elastic, plastic in (
        ("x", shape.inertia_depth, shape.elastic_depth, shape.plastic_depth),
        ("y", shape.inertia_width, shape.elastic_width, shape.plastic_width),
    ):
        given(f"I_{axis}", inertia, "in⁴", f"moment of inertia about {axis}")
        given(f"S_{axis}", elastic, "in³", f"elastic section modulus about {axis}")
        given(f"Z_{axis}", plastic, "in³", f"plastic section modulus about {axis}")
        given(f"r_{axis}", math.sqrt(inertia / shape.area), "in", f"radius of gyration about {axis}")
    given("J", shape.torsion, "in⁴", "torsional constant")
    given("C_w", shape.warping, "in⁶", "warping constant")
    if shape.is_hollow and not shape.is_aisc:
        calc.assume("SHS, RHS and CHS have their nominal wall, not 0.93 of it.")


def _dimensions(calc: Calculation, shape: Shape) -> None:
    given = calc.given
    if shape.is_round:
        given("D", shape.depth, "in", "outside diameter")
    elif shape.form == "box":
        given("H", shape.depth, "in", "overall depth")
        given("B", shape.width, "in", "overall width")
    elif shape.form in ("I", "channel"):
        given("d", shape.depth, "in", "depth")
        given("h_o", shape.depth - shape.flange, "in", "between the flanges' centroids")
    if shape.form in ("I", "channel", "tee"):
        given("b_f", shape.width, "in", "flange width")
        given("t_f", shape.flange, "in", "flange thickness")
        given("t_w", shape.web, "in", "stem thickness" if shape.form == "tee" else "web thickness")
    elif not shape.is_solid:
        given("t", shape.web, "in", "design wall thickness" if shape.is_hollow else "leg thickness")
    if shape.form == "tube":
        calc.let("lam", "D/t", "", "slenderness of the wall", "B4.1")
    for each in elements(shape):
        given(each.width, each.size, "in", f"width of the {each.name} as an element", "B4.1")
        about = f"{each.width}/{each.thickness.replace('_', '')} of the {each.name}"
        given(each.ratio, each.size / calc[each.thickness], "", about, "B4.1")


def available(calc: Calculation, method: Method, symbol: str, nominal: str, unit: str, state: str) -> None:
    """The available strength, φRn or Rn/Ω."""
    subscript, phi, omega = FACTORS[state]
    if method.is_allowable:
        factor, value, name = f"Omega_{subscript}", omega, "safety"
        formula, about, clause = f"{nominal}/{factor}", "allowable strength", "B3-2"
    else:
        factor, value, name = f"phi_{subscript}", phi, "resistance"
        formula, about, clause = f"{factor}*{nominal}", "design strength", "B3-1"
    # Both axes of an interaction share one line for φb.
    if factor not in calc or calc[factor] != value:
        calc.given(factor, value, "", f"{name} factor for {state}")
    calc.let(symbol, formula, unit, about, clause)


def define_effective_area(calc: Calculation, shape: Shape, stress: str, tag: str = "e") -> None:
    """A_e at that stress. `tag` is the subscript of the area and of the effective widths."""
    area = f"A_{tag}"
    if shape.is_solid:
        calc.let(area, "A_g", "in²", "a solid section has no slender element")
        return
    if shape.form == "tube":
        branches = [("lam <= 0.11*E/F_y", "A_g"), ("", "min(0.038*E/(F_y*lam) + 2/3, 1)*A_g")]
        calc.let(area, branches, "in²", "effective area", "E7.2")
        return
    conditions, formula = [], "A_g"
    for each in elements(shape):
        limit = f"{each.limit}*sqrt(E/F_y)"
        conditions.append(f"({each.ratio} <= {limit})")
        if calc[conditions[-1]]:
            continue
        part = each.ratio.removeprefix("lam_")
        slender, elastic, effective = f"lam_r{part}", f"F_el_{part}", f"{each.width}_{tag}"
        if elastic not in calc:
            calc.let(slender, limit, "", f"above this the {each.name} is slender", "Table B4.1a")
            about = f"elastic local buckling stress of the {each.name}"
            calc.let(elastic, f"({each.c2}*{slender}/{each.ratio})**2*F_y", "ksi", about, "E7-5")
        root = f"sqrt({elastic}/{stress})"
        branches = [
            (f"{each.ratio} <= {slender}*sqrt(F_y/{stress})", each.width),
            ("", f"{each.width}*min((1 - {each.c1}*{root})*{root}, 1)"),
        ]
        calc.let(effective, branches, "in", f"effective width of the {each.name}", "E7.1")
        times = f"{each.number}*" if each.number > 1 else ""
        formula += f" - {times}({each.width} - {effective})*{each.thickness}"
    calc.let(area, [(" & ".join(conditions), "A_g"), ("", formula)], "in²", "effective area", "E7")


def define_squash_load(calc: Calculation, shape: Shape) -> None:
    define_effective_area(calc, shape, "F_y", "es")
    calc.let("P_ns", "F_y*A_es", "kip", "compressive strength of the cross-section", "C2.3")
