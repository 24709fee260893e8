"""Rows of forces for testing a design code, in that code's units."""

import re
from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest

from analysis.design.codes import code_of
from analysis.design.demand import Demand, LengthForces
from analysis.design.interface import CrossSection
from analysis.design.member_sections import upright
from analysis.model.materials import STEEL, Material
from analysis.sections import FAMILIES, round_bar, stock_shapes

LENGTHS = ("major", "minor", "lateral", "twist")
FORCES = {"axial", "shear_major", "shear_minor", "torque", "moment_major", "moment_minor"}
FORCES |= {"compression", "major", "minor", "diagram"}
DIAGRAMS = np.array(
    [[0, 0.75, 1, 0.75, 0], [0, -0.5, -1, -0.5, 0], [1, 0.6, 0.2, -0.2, -0.6], [0.4, 0.55, 0.7, 0.85, 1]]
)


def steel_section(shape, fy, fu, *more, **keys):
    """In newtons and metres."""
    return CrossSection(shape, Material(STEEL, "", shape.modulus, fy, fu), *more, **keys)


def with_fy(section, fy):
    return replace(section, material=section.material._replace(fy=fy))


def checked(design, section, demand):
    return code_of(design).checked(design, section, demand)


def worked(design, section, demand):
    return code_of(design).worked(design, section, demand)


def some_shapes(each):
    """Of every family."""
    random = np.random.default_rng(1)
    shapes = [round_bar(0.03)]
    for family in FAMILIES:
        stock = stock_shapes(family)
        shapes += [upright(stock[k])[0] for k in random.permutation(len(stock))[:each]]
    return shapes


def any_demand(shape, fy, rows, random):
    """Each force is absent on about half the rows, and otherwise anything up to well past the strength."""

    def force(size):
        return size * 10 ** random.uniform(-2, 0.3, rows) * flag()

    def flag():
        return random.random(rows) < 0.5

    axial = force(fy * shape.area) * random.choice([-1, 1], rows)
    major, minor = force(fy * shape.plastic_depth), force(fy * shape.plastic_width)

    def span(about_minor=False):
        greatest = major * random.uniform(1, 1.5, rows), minor * random.uniform(1, 1.5, rows)
        listed = DIAGRAMS[random.integers(len(DIAGRAMS), size=rows)]
        diagram = np.where(flag()[:, None], listed, random.uniform(-1, 1, (rows, 5)))
        return LengthForces(
            shape.depth * 10 ** random.uniform(0, 2.2, rows), np.maximum(-axial, force(0.1 * fy * shape.area)),
            *greatest, greatest[about_minor][:, None] * diagram, flag(), flag(), flag(),
        )  # fmt: skip

    return Demand(
        axial, force(0.2 * fy * shape.area), force(0.2 * fy * shape.area),
        force(0.3 * fy * shape.torsion / shape.depth), major, minor, span(), span(about_minor=True), span(), span(),
        *(flag() for _ in range(6)),
    )  # fmt: skip


def empty_row(length, **changes):
    """No force, until `changes` give one. A span's changes are a dict."""
    zero, no = np.zeros(1), np.zeros(1, bool)
    span = LengthForces(np.array([length]), zero, zero, zero, np.zeros((1, 5)), no, no, no)
    spans = {name: replace(span, **arrays(changes.pop(name, {}))) for name in LENGTHS}
    return replace(Demand(*[zero] * 6, *spans.values(), *[no] * 6), **arrays(changes))


def arrays(values):
    return {name: np.array([each]) for name, each in values.items()}


def outcome(calc, row=0):
    reasons = {reason for rows, reason in calc.uncovered if rows[row]}
    return pytest.approx(calc.ratio[row], rel=1e-12), calc.limit_states[calc.which[row]], reasons


def evaluated(text):
    """A printed line, as on a calculator."""
    plain = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", text)
    text = re.sub(r"([\d.]+)×10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)", r"\1*10\2", text)
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: "**" + found[0].translate(plain), text)
    signs = {"×": "*", "−": "-", "√": "sqrt", "π": "pi", "^": "**", "≤": "<=", "≥": ">=", " = ": "=="}
    for sign, python in signs.items():
        text = text.replace(sign, python)
    return eval(text, {"sqrt": sqrt, "pi": pi})
