"""Posts, girders in plan and loads that no SLS combination holds, against closed forms and virtual work."""

from dataclasses import replace

import pytest

import analysis
from analysis import Kind, Limit, LineLoad, LoadCase, Track, Vehicle

from .test_limit_layouts import EI, SWAY, E, Sketch, expect, judged, printed

PIN = (1, 1, 1, 0, 0, 1)


def with_wind(sketch, members, w):
    sketch.lines.append(LineLoad(members, w))
    return sketch


def beside_a_beam():
    return Sketch().draw((20, 0, 0), (24, 0, 0), w=-1).fix((20, 0, 0), (24, 0, 0))


@pytest.mark.parametrize("kind", [Kind.BEAM, Kind.BAR])
@pytest.mark.parametrize("heights", [(0, 8), (8, 3, 0)])
def test_a_post_bows_between_its_supports(kind, heights):
    sketch = beside_a_beam().draw(*((0, 0, z) for z in heights), kind=kind).fix((0, 0, 0), (0, 0, 8), ways=PIN)
    with_wind(sketch, range(1, len(heights)), (6, 8, 0))
    expect(sketch.judged(), "span", 8, 5 * 10 * 8**4 / (384 * EI))
    assert sorted((span.length, span.direction) for span in printed(sketch.model())) == [(4, "down"), (8, "sideways")]


def test_a_post_that_does_not_govern_is_not_printed():
    sketch = beside_a_beam().draw((0, 0, 0), (0, 0, 8)).fix((0, 0, 0), (0, 0, 8), ways=PIN)
    assert [span.length for span in printed(with_wind(sketch, [1], (1e-3, 0, 0)).model())] == [4]


def test_a_rail_does_not_hold_a_post_across_its_wall():
    sketch = Sketch().draw((0, 0, 0), (0, 0, 4), (0, 0, 8)).fix((0, 0, 0), ways=PIN)
    sketch.draw((0, 0, 4), (3, 4, 4), kind=Kind.BAR).fix((3, 4, 4))
    sketch.draw((5, 0, 8), (0, 0, 8), (0, 5, 8), kind=Kind.BAR).fix((5, 0, 8), (0, 5, 8))
    expect(sketch.push((0, 0, 4), (8, -6, 0)).judged(), "span", 8, 10 * 8**3 / (48 * EI))


def test_drift_is_not_deflection():
    """The head of the post goes 1 m with a soft strut."""
    sketch = beside_a_beam().draw((0, 0, 0), (0, 0, 8)).fix((0, 0, 0), ways=(1, 1, 1, 1, 0, 1))
    sketch.draw((0, 0, 8), (5, 0, 8), kind=Kind.BAR, area=1e-6).fix((5, 0, 8)).push((0, 0, 8), (40, 0, 0))
    assert sketch.judged().length == 4
    expect(with_wind(sketch, [1], (10, 0, 0)).judged(), "span", 8, 5 * 10 * 8**4 / (384 * EI))


@pytest.mark.parametrize(("force", "posts"), [(29, ()), (31, (1,))])
def test_a_free_post_qualifies_a_pass_unless_sway_is_limited(force, posts):
    """30 kN moves the tip by PL³/3EI = 2L/250."""
    model = beside_a_beam().draw((0, 0, 0), (0, 0, 4)).fix((0, 0, 0)).push((0, 0, 4), (force, 0, 0)).model()
    check = judged(model)
    assert (check.passes, check.free_posts, "SWAY" in check.caveat) == (True, posts, bool(posts))
    assert not analysis.solve(replace(model, limits=(*model.limits, SWAY))).limits[0].caveat


def flat_girder(panels):
    """Square panels of 2 m, carried at every joint. Only the chords stretch."""
    sketch = Sketch()
    for y in (0, 2):
        sketch.draw(*(chord := [(2 * k, y, 0) for k in range(panels + 1)]), kind=Kind.BAR, area=1e-4)
        sketch.fix(*chord, ways=(0, 0, 1, 0, 0, 0))
    for k in range(panels + 1):
        sketch.draw((2 * k, 0, 0), (2 * k, 2, 0), *([(2 * k + 2, 0, 0)] if k < panels else []), kind=Kind.BAR)
    return sketch.fix((0, 0, 0))


def test_a_girder_lying_flat():
    """The chord forces are 0, 1/2, 1, 1/2 and 1/2, 1, 1/2, 0 times the load."""
    sketch = flat_girder(4).fix((8, 0, 0), ways=(0, 1, 1, 0, 0, 0)).push((4, 0, 0), (0, 10, 0))
    expect(sketch.judged(), "span", 8, 10 * 3 * 2 / (E * 1e-4))
    assert [span.direction for span in printed(sketch.model())] == ["sideways"]


def test_a_flat_girder_that_reaches_out():
    """The chord forces are 3, 2, 1 and 2, 1, 0 times the load."""
    sketch = flat_girder(3).fix((0, 2, 0)).push((6, 0, 0), (0, 10, 0))
    expect(sketch.judged(), "overhang", 12, 10 * 19 * 2 / (E * 1e-4))


def test_a_rail_on_props_spans_sideways_past_them():
    sketch = Sketch().draw((0, 0, 0), (4, 0, 0), (8, 0, 0)).fix((0, 0, 0), (8, 0, 0), ways=(1, 1, 1, 1, 0, 0))
    sketch.fix((4, 0, 0), ways=(0, 0, 1, 0, 0, 0))
    expect(with_wind(sketch, [0, 1], (0, 10, 0)).judged(), "span", 8, 5 * 10 * 8**4 / (384 * EI))


def beam_with(loads, limits=None, **more):
    """12 kN/m takes it to L/250. The SLS has 3 of them."""
    model = Sketch().draw((0, 0, 0), (8, 0, 0)).fix((0, 0, 0), (8, 0, 0), ways=(1, 1, 1, 1, 0, 0)).model()
    cases = {name: LoadCase(lines=[LineLoad([0], (0, 0, -w))]) for name, w in {"D": 3, **loads}.items()}
    more = {"combinations": {"SLS": {"D": 1}}, "limits": limits or [Limit("deflection", 250)]} | more
    return analysis.solve(replace(model, cases=cases, **more)).limits[0]


@pytest.mark.parametrize(
    ("loads", "named"), [({"LIVE": 8.9}, ()), ({"LIVE": 9.1}, ("LIVE",)), ({"DEAD-2": 20}, ("DEAD-2",))]
)
def test_a_load_in_no_sls_is_named_if_it_matters(loads, named):
    check = beam_with(loads)
    assert (check.passes, check.cases_left_out, bool(check.caveat)) == (True, named, bool(named))


def test_loads_that_are_left_out_add_up_if_they_act_together():
    combinations = {"SLS": {"D": 1}, "ULS1": {"A": 1.5, "B": 1.5}, "ULS2": {"C": 1.5}}
    assert beam_with({"A": 5, "B": 5, "C": 5}, combinations=combinations).cases_left_out == ("A", "B")


def test_a_vehicle_in_no_sls_is_named():
    assert beam_with({}, vehicles={"V": Vehicle([Track([0])], (50,))}).cases_left_out == ("V",)


def test_cases_that_were_chosen_are_not_questioned():
    assert not beam_with({"LIVE": 20}, [Limit("deflection", 250, cases="SLS")]).caveat
    assert not beam_with({"LIVE": 20}, [Limit("deflection", 250), Limit("deflection", 100, cases="LIVE")]).caveat


@pytest.mark.parametrize(("beside", "named"), [({}, ()), ({"CROWD": 1.5}, ("VAN",))])
def test_a_load_is_not_added_to_its_alternative(beside, named):
    combinations = {"SLS": {"D": 1, "CROWD": 1}, "ULS": {"D": 1.35, "VAN": 1.5, **beside}}
    assert beam_with({"CROWD": 8, "VAN": 8}, combinations=combinations).cases_left_out == named


def test_a_mast_does_not_pass_on_the_bow_of_its_legs():
    sketch = Sketch().draw((0, 0, 0), (0, 0, 4)).draw((0, 0, 4), (3, 0, 0), kind=Kind.BAR).fix((0, 0, 0), (3, 0, 0))
    assert with_wind(sketch, [0], (1, 0, 0)).judged().status == "incomplete"


def test_a_moment_applied_at_the_head_of_a_post_bows_it():
    """By ML²/(9√3·EI), beside a beam that is well within the limit."""
    load = LoadCase(moments=[(0, 0, 0), (0, 0, 30), (0, 0, 0)], lines=[LineLoad([1], (0, -0.1, 0))])
    model = analysis.frame(
        [(0, 0), (0, 6), (4, 6)], [(0, 1), (1, 2)], 1.0, 2e8, 1e-5, [(1, 1, 0), (0, 0, 0), (1, 1, 0)], {"M": load},
        released=[(False, False), (True, True)], limits=[Limit("deflection", 250, cases=("M",))],
    )  # fmt: skip
    (check,) = analysis.solve(model).limits
    assert (check.length, check.movement) == pytest.approx((6, 30 * 6**2 / (9 * 3**0.5 * 2e3)), rel=2e-3)
