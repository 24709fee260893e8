"""The right choice is found by trying every section, with no sizing."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import analysis
from analysis import Brace, Choice, Limit, LoadCase
from analysis.sections import find_shape
from designs import (
    CLAMP,
    FREE,
    GUIDE,
    PIN,
    ROLLER,
    at_joints,
    girder,
    line,
    on_layer,
    steel,
    uniform,
    with_design,
)

TUBES = [f"SHS {size}x{size}x{wall}" for size in (50, 60, 80, 100, 120, 140) for wall in (4, 5)]
BEAMS = [f"IPE {depth}" for depth in (160, 200, 240, 270, 300, 330, 360, 400, 450, 500)]
LAYERS = ("TOP", "BOTTOM", "WEB")


def passes(model):
    solution = analysis.solve(model)
    return solution.design.status == "pass" and all(check.passes for check in solution.limits)


def mass(name):
    return find_shape(name)[0].mass


def chosen(model, *choices):
    solution = analysis.solve(with_design(model, choices=choices))
    return [each.section for each in solution.design.chosen], solution


def strut(name, load=150.0, **more):
    return line(name, (0, 3), {0: PIN, 1: GUIDE}, {"P": at_joints(2, {1: (0, -load, 0)})}, upright=True, **more)


@pytest.mark.parametrize("code", ["AISC-LRFD", "AISC-ASD", "EN1993"])
def test_a_strut_gets_the_lightest_that_passes(code):
    best = min((name for name in TUBES if passes(strut(name, code=code))), key=mass)
    names, solution = chosen(strut(TUBES[0], code=code), Choice((0,), TUBES, "LAYER=POST"))
    assert names == [best] == list(solution.model.section_names)
    (choice,) = solution.design.chosen
    assert (choice.line, choice.passes, choice.remark) == (f"SECTION LAYER=POST NAME={best} S355", True, "")
    assert choice.weight == solution.design.weight == pytest.approx(3 * mass(best) * 9.80665e-3, rel=1e-3)
    assert not solution.model.design.choices


def beam(name, ratio):
    loads = {"Q": uniform([0], 8.0), "G": LoadCase(self_weight=1)}
    sums = {"ULS": {"G": 1.35, "Q": 1.5}, "SLS": {"G": 1, "Q": 1}}
    more = {"limits": [Limit("deflection", ratio)], "braces": [Brace((0,), 1.0, both_flanges=True)]}
    return line(name, (0, 8), {0: PIN, 1: ROLLER}, loads, combinations=sums, **more)


@pytest.mark.parametrize("ratio", [50, 250, 600])
def test_a_limit_and_self_weight_count(ratio):
    best = min((name for name in BEAMS if passes(beam(name, ratio))), key=mass)
    names, solution = chosen(beam(BEAMS[0], ratio), Choice((0,), BEAMS))
    assert names == [best]
    assert solution["G"].reactions[:, 1].sum() == pytest.approx(8 * mass(best) * 9.80665e-3, rel=1e-3)


def test_a_limit_out_of_reach_is_said():
    _, solution = chosen(beam(BEAMS[0], 5000), Choice((0,), BEAMS))
    assert not solution.limits[0].passes
    assert not solution.design.chosen[0].passes
    assert "limits" in next(finding.text for finding in solution.findings if finding.code == "sizing")


def test_if_none_passes_the_strongest_is_kept():
    names, solution = chosen(strut(TUBES[0], 2000), Choice((0,), TUBES))
    assert (names, solution.design.status) == (["SHS 140x140x5"], "fail")
    assert "none of the 12" in next(finding.text for finding in solution.findings if finding.level == "warning")


def braced_girder(names, load, ratio):
    sums = {"ULS": {"LOAD": 1.5, "G": 1.35}, "SLS": {"LOAD": 1, "G": 1}}
    model = girder(
        6, load, names, loads={"G": LoadCase(self_weight=1)}, combinations=sums, limits=[Limit("deflection", ratio)],
        bending=np.arange(25) < 12,
    )  # fmt: skip
    return with_design(model, braces=[Brace(on_layer(model, "TOP")), Brace(on_layer(model, "BOTTOM"))])


@pytest.mark.parametrize(("load", "ratio"), [(25, 100), (40, 100), (25, 600)])
def test_no_one_group_could_be_lighter(load, ratio):
    model = braced_girder(TUBES[:1] * 3, load, ratio)
    names, _ = chosen(model, *(Choice(on_layer(model, layer), TUBES) for layer in LAYERS))
    assert passes(braced_girder(names, load, ratio))
    for group, other in itertools.product(range(3), TUBES):
        if mass(other) < mass(names[group]):
            assert not passes(braced_girder([*names[:group], other, *names[group + 1 :]], load, ratio))


def test_the_choice_does_not_depend_on_the_start_or_the_order_of_the_list():
    found = []
    for start, among in ((TUBES[0], TUBES), (TUBES[-1], TUBES[::-1])):
        model = braced_girder([start] * 3, 30, 400)
        found.append(chosen(model, *(Choice(on_layer(model, layer), among) for layer in LAYERS))[0])
    assert found[0] == found[1]


def post(name):
    loads = {"P": at_joints(2, {1: (0.5, -100, 0)})}
    return line(name, (0, 4), {0: CLAMP}, loads, upright=True, braces=[Brace(joints=(1,))])


def test_a_column_that_would_buckle_is_made_stiff_enough():
    assert chosen(post(TUBES[0]), Choice((0,), TUBES))[0] == [min(filter(lambda n: passes(post(n)), TUBES), key=mass)]


def portal(rafter):
    joints, members = [(0, 0), (0, 4), (10, 4), (10, 0)], [(0, 1), (1, 2), (3, 2)]
    names, braces = ["IPE 220", rafter, "IPE 220"], [Brace((0, 1, 2), 1.0, both_flanges=True)]
    return steel(joints, members, names, [PIN, FREE, FREE, PIN], {"Q": uniform([1], 18.0)}, braces=braces)


def test_a_stiffer_rafter_relieves_columns_that_are_not_chosen():
    best = min((name for name in BEAMS if passes(portal(name))), key=mass)
    assert analysis.solve(portal(BEAMS[BEAMS.index(best) - 1])).design.members[1].status == "pass"
    assert chosen(portal(BEAMS[0]), Choice((1,), BEAMS))[0] == [best]


def test_a_missing_brace_is_not_cured_by_steel():
    model = girder()
    _, solution = chosen(model, Choice(on_layer(model, "TOP"), TUBES))
    assert solution.design.status == "incomplete"
    assert "NOT CHECKED" in solution.design.chosen[0].remark


def test_a_mechanism_is_refused_as_one():
    model = strut(TUBES[0])
    with pytest.raises(analysis.MechanismError):
        chosen(replace(model, fixed=model.fixed * [[1], [0]]), Choice((0,), TUBES))


def test_a_name_that_means_no_section_is_refused():
    with pytest.raises(analysis.AnalysisError, match="matches no catalogue section"):
        chosen(strut(TUBES[0]), Choice((0,), "XYZ*"))
