"""What must hold for AISC 360-22 on any shape and any forces, and the rules for spans. In kips and inches."""

import math
from dataclasses import replace

import numpy as np
import pytest

from analysis.design.demand import combined, joined
from analysis.design.member_sections import upright
from analysis.model.settings import Design
from analysis.model.units import INCH, KSI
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

LRFD, ASD = Design("AISC-LRFD", "in", "kip"), Design("AISC-ASD", "in", "kip")
E, G = 29000, 11200


def steel_of(name, fy=50):
    return steel_section(find_shape(name)[0], fy * KSI, 65 * KSI)


def some_steels(each):
    return [steel_section(shape, 50 * KSI, 65 * KSI) for shape in some_shapes(each)]


def random_demand(steel, rows, random):
    return any_demand(steel.shape.in_units(INCH), 50, rows, random)


def plain_row(length=120.0, **changes):
    return empty_row(length, **changes)


def column_strength(elastic, area):
    return 0.9 * area * (0.658 ** (50 / elastic) * 50 if elastic >= 50 / 2.25 else 0.877 * elastic)


@pytest.mark.parametrize("design", [LRFD, ASD])
def test_more_load_a_longer_length_or_a_lower_grade_never_turns_a_failure_into_a_pass(design):
    random, rows, failures = np.random.default_rng(2), 150, 0
    for steel in some_steels(6):
        demand = random_demand(steel, rows, random)
        worse = [combined(lambda name, values: values * 1.02 if name in FORCES else values, demand)]
        for name in LENGTHS:
            span = getattr(demand, name)
            worse.append(replace(demand, **{name: replace(span, length=span.length * 1.1)}))
        first, *others = checked(design, steel, joined([demand, *worse])).ratio.reshape(-1, rows)
        others.append(checked(design, with_fy(steel, 36 * KSI), demand).ratio)
        failures += (first > 1).sum()
        for ratios in others:
            assert (ratios[first > 1] > 1).all(), steel.shape.name
    assert failures > 1000


@pytest.mark.parametrize("family", FAMILIES)
def test_every_catalogue_shape_gives_a_number(family):
    stock = stock_shapes(family)
    demand = random_demand(steel_section(upright(stock[len(stock) // 2])[0], 0, 0), 16, np.random.default_rng(3))
    for shape in stock:
        calc = checked(LRFD, steel_section(upright(shape)[0], 50 * KSI, 0), demand)
        assert np.isfinite(calc.ratio).all()
        assert not [reason for _, reason in calc.uncovered if "no answer" in reason], shape.name


def test_a_row_in_a_batch_is_as_it_is_alone():
    random = np.random.default_rng(4)
    for steel in some_steels(2):
        demand = random_demand(steel, 10, random)
        together = checked(LRFD, steel, demand)
        for row in range(len(demand)):
            alone = checked(LRFD, steel, demand.only(np.array([row])))
            assert (alone.ratio[0], *outcome(alone)[1:]) == outcome(together, row), steel.shape.name


@pytest.mark.parametrize("design", [LRFD, ASD])
def test_each_printed_line_gives_its_printed_result(design):
    random, lines = np.random.default_rng(5), 0
    thin = [steel_of(name, 65) for name in ("L6X4X5/16", "L6X6X5/16", "HSS12X8X3/16", "HSS20.000X0.375", "W14X90")]
    for steel in some_steels(1) + thin:
        demand = random_demand(steel, 3, random)
        for row in range(len(demand)):
            result = worked(design, steel, demand.only(np.array([row])))
            for step in {step for check in result.checks if check.ratio < 5 for step in check.steps if step.values}:
                # Five printed figures leave three where a formula takes the difference of two near numbers.
                assert evaluated(step.values) == pytest.approx(step.value, rel=1e-3), step
                if step.condition:
                    assert all(evaluated(each.split(": ")[1]) for each in step.condition.split("; ")), step
                lines += 1
    assert lines > 1000


@pytest.mark.parametrize("family", ["WT", "2L"])
def test_a_stem_in_tension_never_buckles_sideways_sooner(family):
    """F9.2(a) is not worked, so the strength that is taken must be under it."""
    lengths = np.geomspace(12, 3000, 12)
    demand = joined([plain_row(length, moment_major=1.0, lateral={"major": 1.0}) for length in lengths])
    for metric in stock_shapes(family)[::5]:
        shape = metric.in_units(INCH)
        first, root = 50 * shape.elastic_depth, math.sqrt(shape.inertia_width * shape.torsion)
        b = 2.3 * shape.depth / lengths * root / shape.torsion
        short = 1.76 * math.sqrt(shape.inertia_width / shape.area * E / 50)
        long = 1.95 * E * root / first * math.sqrt(2.36 * shape.depth * first / (E * shape.torsion) + 1)
        line = np.interp(lengths, [short, long], [min(50 * shape.plastic_depth, 1.6 * first), first])
        nominal = np.where(lengths <= long, line, 1.95 * E / lengths * root * (b + np.sqrt(1 + b**2)))
        assert (1 / checked(LRFD, steel_section(metric, 50 * KSI, 0), demand).ratio <= 0.9 * nominal * (1 + 1e-9)).all()


def test_a_place_in_tension_buckles_with_the_compression_of_its_span():
    calc = checked(LRFD, steel_of("W14X132"), plain_row(360, axial=10.0, minor={"compression": 893.0}))
    assert calc.ratio[0] == pytest.approx(1, rel=0.005)  # Design Example E.1A
    assert calc.limit_states[calc.which[0]] == ("E3", "Flexural buckling about y", "minor")


def test_the_interaction_takes_the_greatest_forces_of_the_spans():
    """Design Example H.1B, at a place that has none of them."""
    row = plain_row(168, major={"compression": 400.0}, lateral={"major": 3000.0}, minor={"minor": 960.0})
    assert checked(LRFD, steel_of("W14X99"), row).ratio[0] == pytest.approx(0.929, rel=0.005)


def test_a_diagram_that_is_not_known_gives_no_gain():
    lateral = {"major": 1000.0, "diagram": [0, 438, 750, 938, 1000.0]}
    rows = joined([plain_row(210, lateral=lateral | {"is_known": known}) for known in (True, False)])
    known, unknown = checked(LRFD, steel_of("W18X50"), rows).ratio
    assert unknown / known == pytest.approx(1.30, rel=0.005)  # Design Example F.1-3B


@pytest.mark.parametrize(
    ("name", "area", "elastic"),
    [
        ("W14X90", 26.5, (math.pi**2 * E * 362 / 360**2 * (13.3**2 / 4 + 49) + G * 4.06) / (999 + 362 + 26.5 * 49)),
        ("C15X33.9", 10.0, math.pi**2 * E * 8.07 / 10.0 / 360**2),  # as if it had no braces
    ],
)
def test_braces_on_one_flange_leave_it_free_to_twist(name, area, elastic):
    pushed = {"compression": 10.0}
    row = plain_row(360, axial=-10.0, major=pushed, minor=pushed | {"length": 30.0}, twist=pushed, flange_braced=True)
    assert 10 / checked(LRFD, steel_of(name), row).ratio[0] == pytest.approx(column_strength(elastic, area), rel=0.005)


@pytest.mark.parametrize(("length", "clause"), [(40, "E5"), (160, "E3")])
def test_an_angle_that_may_be_web_or_chord_takes_the_worse(length, clause):
    row = plain_row(length, axial=-1.0, major={"compression": 1.0}, may_be_web=True, may_be_chord=True)
    assert outcome(checked(LRFD, steel_of("L4X4X1/2"), row))[1].clause == clause


def test_a_solid_rectangle_is_not_covered():
    result = worked(LRFD, steel_section(rectangle(0.02, 0.1), 50 * KSI, 0), plain_row(axial=1.0))
    assert result.status == "incomplete"


def test_only_the_defaults_that_were_used_are_told():
    def assumed(steel, **forces):
        return " ".join(checked(LRFD, steel, plain_row(**forces)).assumed)

    angle = steel_of("L4X4X1/2")
    assert "0.5 of their area" in assumed(angle, axial=1.0)
    assert not assumed(replace(angle, net=0.8), axial=1.0, may_be_web=True)
    assert "Fu" in assumed(steel_section(angle.shape, 50 * KSI, 0, net=0.8), axial=1.0)
    assert "long leg" in assumed(angle, major={"compression": 1.0}, may_be_web=True)
    assert "third points" in assumed(steel_of("2L4X4X1/2"), major={"compression": 1.0})
