"""What must hold for EN 1993-1-1 on any shape and any forces, and the rules for spans. In N and mm."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest

from analysis.design.demand import combined, joined
from analysis.design.member_sections import upright
from analysis.model.settings import Design
from analysis.sections import FAMILIES, find_shape, rectangle, stock_shapes
from demands import (
    FORCES,
    LENGTHS,
    any_demand,
    checked,
    empty_row,
    evaluated,
    outcome,
    some_shapes,
    steel_section,
    with_fy,
    worked,
)

EN = Design("EN1993", "mm", "N")


def steel_of(name):
    return steel_section(find_shape(name)[0], 355e6, 490e6)


def some_steels(each):
    return [steel_section(shape, 355e6, 490e6) for shape in some_shapes(each)]


def demand_of(steel, rows, random):
    return any_demand(steel.shape.in_units(1e-3), 355, rows, random)


def plain_row(length=3000.0, **changes):
    return empty_row(length, **changes)


def test_more_load_or_a_longer_length_never_turns_a_failure_into_a_pass():
    random, rows, failures = np.random.default_rng(2), 150, 0
    for steel in some_steels(5):
        demand = demand_of(steel, rows, random)
        worse = [combined(lambda name, values: values * 1.02 if name in FORCES else values, demand)]
        for name in LENGTHS:
            span = getattr(demand, name)
            worse.append(replace(demand, **{name: replace(span, length=span.length * 1.1)}))
        first, *others = checked(EN, steel, joined([demand, *worse])).ratio.reshape(-1, rows)
        failures += (first > 1).sum()
        for ratios in others:
            assert (ratios[first > 1] > 1).all(), steel.shape.name
    assert failures > 1000


def test_a_lower_grade_turns_a_failure_into_a_pass_only_by_a_better_class():
    """The standard itself does so: HEA 300 is plastic in S275 and elastic in S355, so it is weaker about z in S355."""
    random, failures = np.random.default_rng(3), 0
    for steel in some_steels(5):
        demand = demand_of(steel, 150, random)
        high, low = (checked(EN, with_fy(steel, fy), demand) for fy in (355e6, 275e6))
        fails = high.ratio > 1
        if "Class" in high:
            fails &= high["Class <= 2"] == low["Class <= 2"]
        failures += fails.sum()
        assert (low.ratio[fails] > 1).all(), steel.shape.name
    assert failures > 1000


@pytest.mark.parametrize("family", FAMILIES)
def test_catalogue_shapes_give_a_number(family):
    stock = stock_shapes(family)
    demand = demand_of(steel_section(upright(stock[len(stock) // 2])[0], 0, 0), 24, np.random.default_rng(4))
    for shape in stock[:: 1 + len(stock) // 25]:
        calc = checked(EN, steel_section(upright(shape)[0], 355e6, 0), demand)
        assert np.isfinite(calc.ratio).all()
        assert not [reason for _, reason in calc.uncovered if "no answer" in reason], shape.name


def test_a_row_in_a_batch_is_as_it_is_alone():
    random = np.random.default_rng(5)
    for steel in some_steels(1):
        demand = demand_of(steel, 16, random)
        together = checked(EN, steel, demand)
        for row in range(len(demand)):
            alone = checked(EN, steel, demand.only(np.array([row])))
            assert (alone.ratio[0], *outcome(alone)[1:]) == outcome(together, row), steel.shape.name


def test_each_printed_line_gives_its_printed_result():
    random, lines = np.random.default_rng(6), 0
    for steel in some_steels(1) + [steel_of(name) for name in ("L150x150x10", "SHS 200x200x4", "IPE450", "HEA300")]:
        demand = demand_of(steel, 4, random)
        for row in range(len(demand)):
            result = worked(EN, steel, demand.only(np.array([row])))
            for step in {step for check in result.checks if check.ratio < 5 for step in check.steps if step.values}:
                # Five printed figures leave three where a formula takes the difference of two near numbers.
                assert evaluated(step.values) == pytest.approx(step.value, rel=1e-3, abs=1e-4), step
                if step.condition:
                    assert all(evaluated(each.split(": ")[1]) for each in step.condition.split("; ")), step
                lines += 1
    assert lines > 1000


def test_a_place_in_tension_buckles_with_the_compression_of_its_span():
    calc = checked(EN, steel_of("IPE330"), plain_row(1936.0, axial=10.0, minor={"compression": 1690e3}))
    assert calc.ratio[0] == pytest.approx(1, rel=0.005)  # SSB05
    assert calc.limit_states[calc.which[0]] == ("6.3.1", "Flexural buckling about z", "minor")


def test_the_interaction_takes_the_greatest_forces_of_the_spans():
    """MSB08, at a place that has none of them."""
    spans = {name: {"compression": 127e3, "major": 356e6} for name in LENGTHS}
    assert checked(EN, steel_of("IPE450"), plain_row(1700.0, **spans)).ratio[0] == pytest.approx(0.653, rel=0.005)


def test_a_member_takes_the_class_of_the_worst_place_in_its_span():
    row = plain_row(1000.0, moment_major=1e8, lateral={"major": 1e8}, major={"compression": 1e6})
    checks = worked(EN, steel_of("IPE450"), row).checks
    classes = {check.clause: step.value for check in checks for step in check.steps if step.symbol == "Class"}
    assert (classes["6.2.5"], classes["6.3.2"], classes["6.3.3 (6.61)"]) == (1, 3, 3)


def test_a_diagram_that_is_not_known_gives_no_gain():
    span = {"compression": 1e5, "major": 1e7, "diagram": [1e7, 5e6, 0, -5e6, -1e7]}
    checks = worked(EN, steel_of("IPE300"), plain_row(4000.0, **dict.fromkeys(LENGTHS, span))).checks
    factors = {step.symbol: step.value for check in checks for step in check.steps}
    assert [factors[symbol] for symbol in ("C1", "Cmy", "CmLT")] == [1, 1, 1]


@pytest.mark.parametrize(
    ("name", "critical"),
    [
        (
            "IPE300",
            (pi**2 * 210e3 * 604e4 / 8000**2 * (289.3**2 / 4 + 150**2) + 81e3 * 201e3) / (89.6e6 / 5381 + 150**2),
        ),
        ("UPN200", pi**2 * 210e3 * 148e4 / 8000**2),  # as if it had no braces
    ],
)
def test_braces_on_one_flange_leave_it_free_to_twist(name, critical):
    pushed = {"compression": 1e4}
    row = plain_row(8000.0, axial=-1e4, major=pushed, minor=pushed | {"length": 1e3}, twist=pushed, flange_braced=True)
    steps = worked(EN, steel_of(name), row).checks[0].steps
    assert next(step.value for step in steps if step.symbol == "Ncr,F") == pytest.approx(critical, rel=0.005)


def test_an_angle_that_may_be_web_or_chord_takes_the_worse():
    row = plain_row(600.0, major={"compression": 1e4})
    web, chord, either = (
        checked(EN, steel_of("L60x60x8"), replace(row, may_be_web=np.array([a]), may_be_chord=np.array([b]))).ratio[0]
        for a, b in ((True, False), (False, True), (True, True))
    )
    assert either == web > chord


def test_a_solid_rectangle_is_not_covered():
    assert worked(EN, steel_section(rectangle(0.02, 0.1), 355e6, 0), plain_row(axial=1.0)).status == "incomplete"


def test_only_the_defaults_that_were_used_are_told():
    def assumed(steel, **forces):
        return " ".join(checked(EN, steel, plain_row(2000.0, **forces)).assumed)

    angle = steel_of("L60x60x6")
    assert "0.5 of their area" in assumed(angle, axial=1.0)
    assert not assumed(replace(angle, net=0.8), axial=1.0, may_be_web=True)
    assert "fu" in assumed(steel_section(angle.shape, 355e6, 0, net=0.8), axial=1.0)
    assert "long leg" in assumed(angle, major={"compression": 1.0}, may_be_web=True)
    assert "third points" in assumed(steel_of("2L4X4X1/2"), major={"compression": 1.0})
    assert "top flange" in assumed(steel_of("IPE300"), lateral={"major": 1.0}, top_loaded=True)
    assert "top flange" not in assumed(steel_of("IPE300"), lateral={"major": 1.0})
