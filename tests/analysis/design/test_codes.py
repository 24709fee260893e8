"""A design code plugs in by its interface alone: here a toy one, for a material that the program does not have."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest
from pytest import approx

import analysis
from analysis import AnalysisError, Design
from analysis.design.codes import CODES
from analysis.design.faults import design_faults
from analysis.design.interface import CrossSection, DesignCode, IdentifiedSection
from analysis.model import materials, settings
from analysis.sections import rectangle
from designs import GUIDE, PIN, at_joints, girder, line, step, verdict

SIDE, MODULUS, STRENGTH = 0.1, 10e6, 20e3  # kN and m


class Bamboo(DesignCode):
    """Square poles, which crush or reach their Euler load. In N and mm."""

    def identify(self, given):
        side = given.area**0.5
        fault = "" if given.material.grade == "B20" else "the only bamboo is B20."
        return IdentifiedSection(CrossSection(rectangle(side, side), given.material), given.material, fault=fault)

    def material_with(self, given, shape):
        return given.material

    def analysis_modulus(self, material):
        return material.modulus

    def sway_imperfection(self, height):
        return 0.01

    def analysis_assumptions(self, model, order, imperfection, directions):
        return [f"Bamboo is out of plumb by {imperfection}."]

    def check(self, calc, section, demand, design):
        calc.assume("The poles are dry.")
        calc.given("N", abs(demand.axial), "N")
        calc.given("A", section.shape.area, "mm²")
        calc.check("B1", "Crushing", "N/(20*A)")
        calc.given("EI", section.material.modulus * section.shape.inertia_width, "N·mm²")
        calc.given("L", demand.major.length, "mm")
        calc.check("B2", "Euler", "N*L**2/(pi**2*EI)", demand.axial < 0, "major")


@pytest.fixture
def bamboo(monkeypatch):
    code = Bamboo(
        name="TOY", title="The Toy Code", material="bamboo", metres=1e-3, newtons=1.0, combination_rules="EN1990",
        combination_family="EN1990",
    )  # fmt: skip
    monkeypatch.setitem(materials.KINDS, "bamboo", lambda text: text if text.startswith("B") else None)
    monkeypatch.setitem(CODES, "TOY", code)
    monkeypatch.setattr(settings, "DESIGN_CODES", tuple(CODES))


def hung_post(code, height=3.0, grade="B20"):
    """50 kN at the head of a bamboo post, member 0. Apart from it, a steel tube hangs with 50 kN."""
    tube = analysis.section("SHS 100x100x5", "m", "kN")
    return analysis.frame(
        joints=[(0, 0), (0, height), (2, height), (2, 0)],
        members=[(0, 1), (2, 3)],
        area=[SIDE**2, tube["area"]],
        modulus=[MODULUS, tube["modulus"]],
        inertia=[SIDE**4 / 12, tube["inertia"]],
        fixed=np.array([PIN, GUIDE, PIN, GUIDE]),
        loads={"P": at_joints(4, {1: (0, -50, 0), 3: (0, -50, 0)})},
        bending=False,
        combinations={"ULS": {"P": 1.0}},
        section_names=("pole", "SHS 100x100x5"),
        grades=(grade, "S355"),
        design=Design(code, "m", "kN"),
    )


def test_the_names_that_a_design_takes_are_those_of_the_table():
    assert tuple(CODES) == settings.DESIGN_CODES


@pytest.mark.parametrize(
    ("height", "clause", "ratio"),
    [(1.0, "B1", 50 / (STRENGTH * SIDE**2)), (3.0, "B2", 50 * 3.0**2 / (pi**2 * MODULUS * SIDE**4 / 12))],
)
def test_a_code_for_another_material_checks_its_own_members(bamboo, height, clause, ratio):
    found = verdict(hung_post("TOY", height))
    post, tube = found.members
    assert (post.clause, post.ratio, post.major) == (clause, approx(ratio), approx(height))
    assert step(found.worked(0), "N") == approx(50e3)
    assert {"Bamboo is out of plumb by 0.01.", "The poles are dry."} <= set(found.assumptions)
    assert not any("0.8E" in text or "sway imperfection" in text for text in found.assumptions)
    assert (tube.ratio, tube.reason) == (None, "it is steel, which The Toy Code does not cover")
    assert found.status == "incomplete"


@pytest.mark.parametrize("code", ["EN1993", "AISC-LRFD", "AISC-ASD"])
def test_a_steel_code_leaves_another_material_not_checked(bamboo, code):
    found = verdict(hung_post(code))
    assert [member.status for member in found.members] == ["incomplete", "pass"]
    assert "it is bamboo" in found.members[0].reason


def test_the_code_says_what_is_wrong_with_its_material(bamboo):
    with pytest.raises(AnalysisError, match="Member 0: the only bamboo is B20"):
        verdict(hung_post("TOY", grade="B30"))


def test_the_materials_follow_the_model_s_fields():
    model = line("IPE 200", [0, 2, 4], {0: PIN, 2: PIN}, {"P": at_joints(3, {1: (0, -1, 0)})})
    assert model.materials == (("steel", "S355", approx(210e6), 0, 0),) * 2
    changed = replace(model, grades=("S235", ""), yield_strength=np.array([0, 300e3]))
    assert [(each.kind, each.grade, each.fy) for each in changed.materials] == [
        ("steel", "S235", 0),
        ("steel", "", 300e3),
    ]


@pytest.mark.parametrize("rules", ["EN1990", "EN1990-6.10AB", "ASCE7-22-LRFD", "ASCE7-16-LRFD", "ASCE7-22-ASD"])
@pytest.mark.parametrize(
    ("code", "fitting"),
    [
        ("EN1993", ["EN1990", "EN1990-6.10AB"]),
        ("AISC-LRFD", ["ASCE7-22-LRFD", "ASCE7-16-LRFD"]),
        ("AISC-ASD", ["ASCE7-22-ASD"]),
    ],
)
def test_a_code_takes_all_the_combination_rules_of_its_family_and_no_others(code, fitting, rules):
    faults = design_faults(replace(girder(panels=4, load=0.5, code=code), code=rules))
    assert ["do not go with" in fault.text for fault in faults] == ([] if rules in fitting else [True])
