"""Deflection and sway limits, against closed forms and spans that are picked out by hand."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import analysis
from analysis import Limit, LineLoad, LoadCase, PointLoad, Track, Vehicle
from analysis.serviceability.spans import span_deflections
from structures import pratt

PIN, ROLLER, FREE, FIXED = (1, 1, 0), (0, 1, 0), (0, 0, 0), (1, 1, 1)
EI = 2e4
DEFLECTION, SWAY = Limit("deflection", 250, cases="D"), Limit("sway", 300, cases="D")


def udl(members, w=(0, -10, 0)):
    return LoadCase(lines=(LineLoad(list(members), w),))


def frame(joints, members, fixed, load, inertia=1e-4, limit=DEFLECTION, **more):
    """Members are all but inextensible."""
    more.setdefault("torsion", 1e-10)
    return analysis.frame(joints, members, 10.0, 2e8, inertia, fixed, {"D": load}, limits=[limit], **more)


def beam(places, fixed, load=None, **more):
    members = list(pairwise(range(len(places))))
    return frame([(x, 0) for x in places], members, fixed, udl(range(len(members))) if load is None else load, **more)


def judged(model):
    solution = analysis.solve(model)
    (check,) = solution.limits
    if check.limit.kind == "deflection" and check.limit.ratio and check.ratio:  # the printed span/n must agree
        spans = span_deflections(solution, check.limit.cases or model.of_state("SLS"))
        assert min(span.ratio for span in spans) == pytest.approx(check.length / check.movement, rel=1e-8)
    return check


def expect(model, what, length, movement, rel=2e-3):
    check = judged(model)
    assert (check.what, check.length, check.movement) == (what, pytest.approx(length), pytest.approx(movement, rel=rel))
    assert check.ratio == pytest.approx(movement / (check.limit.length or length / check.limit.ratio), rel=rel)
    return check


def sag(length, w=10):
    return 5 * w * length**4 / (384 * EI)


def test_a_span_is_whole_however_it_is_divided():
    check = expect(beam([0, 1, 2.5, 8], [PIN, FREE, FREE, ROLLER]), "span", 8, sag(8))
    assert check.place == pytest.approx((4, 0, 0), abs=0.06)
    assert check.passes


def test_the_short_span_moves_less_but_governs():
    model = beam([0, 12, 16], [PIN, ROLLER, ROLLER], inertia=[4.5e-4, 6e-6], hinges=[1])
    assert expect(model, "span", 4, sag(4) / 0.06).status == "fail"
    expect(replace(model, limits=[Limit("deflection", length=0.02, cases="D")]), "span", 12, sag(12) / 4.5)


def test_settlement_is_not_deflection():
    load = replace(udl([0]), movements=[(0, 0, 0), (0, -0.1, 0)])
    expect(beam([0, 8], [PIN, ROLLER], load), "span", 8, sag(8))


def test_a_rafter_is_measured_square_to_itself():
    expect(frame([(0, 0), (8, 6)], [(0, 1)], [PIN, PIN], udl([0], (6, -8, 0))), "span", 10, sag(10))


def test_a_cantilever_counts_twice_its_length():
    expect(beam([0, 1, 3], [FIXED, FREE, FREE]), "overhang", 6, 10 * 3**4 / (8 * EI))


def test_an_overhang_turns_with_its_back_span():
    model = beam([0, 6, 8], [PIN, ROLLER, FREE], [(0, 0, 0), (0, 0, 0), (0, -10, 0)])
    expect(model, "overhang", 4, 10 * 2**2 * 8 / (3 * EI))


def test_a_cantilever_that_carries_a_hinged_span():
    model = beam([0, 2, 12], [FIXED, FREE, ROLLER], [(0, 0, 0), (0, -10, 0), (0, 0, 0)], hinges=[1])
    expect(model, "overhang", 4, 10 * 2**3 / (3 * EI))


def test_a_bracket_within_a_span_is_an_overhang():
    joints, members = [(0, 0), (10, 0), (20, 0), (10, -1), (12, -1)], [(0, 1), (1, 2), (1, 3), (3, 4)]
    model = frame(joints, members, [PIN, FREE, ROLLER, FREE, FREE], udl([3]), [1e3, 1e3, 1e3, 1e-4])
    expect(model, "overhang", 4, 10 * 2**4 / (8 * EI))


def test_each_floor_is_measured_from_its_columns():
    joints = [(x, y) for y in (0, 3, 6) for x in (0, 8)]
    members = [(0, 2), (1, 3), (2, 4), (3, 5), (2, 3), (4, 5)]
    released = np.arange(6)[:, None].repeat(2, axis=1) > 3
    model = frame(joints, members, [FIXED] * 2 + [FREE] * 4, udl([5]), released=released)
    assert expect(replace(model, area=1e-4), "span", 8, sag(8)).place == pytest.approx((4, 6, 0))


def test_a_pitched_portal_spans_between_its_columns():
    joints = [(0, 0), (0, 5), (10, 7), (20, 5), (20, 0)]
    model = frame(joints, list(pairwise(range(5))), [PIN, *[FREE] * 3, PIN], [FREE, FREE, (0, -10, 0), FREE, FREE])
    expect(model, "span", 20, -analysis.solve(model)["D"].translations[2, 1])


def floor(inertia, load):
    """A 6 m joist between the middles of two 8 m girders."""
    joints = [(x, y, 0) for y in (0, 6) for x in (0, 4, 8)]
    fixed = np.zeros((6, 6), bool)
    fixed[[0, 2, 3, 5], :3] = True
    return frame(joints, [(0, 1), (1, 2), (3, 4), (4, 5), (1, 4)], fixed, load, [inertia] * 4 + [1e-4])


def test_a_joist_is_measured_from_the_girders_that_carry_it():
    expect(floor(2e-4, udl([4], (0, 0, -10))), "span", 6, sag(6))
    expect(floor(1e-4, udl([4], (0, 0, -10))), "span", 8, 30 * 8**3 / (48 * EI))


def test_a_beam_that_bends_both_ways():
    model = frame([(0, 0, 0), (8, 0, 0)], [(0, 1)], [(1, 1, 1, 1, 0, 0)] * 2, udl([0], (0, 6, -8)))
    expect(model, "span", 8, sag(8))


def test_a_joist_over_a_girder_and_under_light_ties():
    """All run from wall to wall, so only the forces tell which carries which."""
    joints = [(x, 0, 0) for x in (0, 3, 6, 9, 12)] + [(x, y, 0) for x in (3, 6, 9) for y in (-2, 2)]
    members = [*pairwise(range(5)), *((1 + k // 2, 5 + k) for k in range(6))]
    fixed = np.zeros((11, 6), bool)
    fixed[[0, *range(4, 11)], :3] = True
    inertia = [1e-4] * 4 + [1e-11, 1e-11, 1, 1, 1e-11, 1e-11]
    model = frame(joints, members, fixed, udl(range(4), (0, 0, -10)), inertia, Limit("deflection", 250, cases="D"))
    model = replace(model, joints=np.array(joints) * (1, 3, 1))
    expect(model, "span", 6, 10 * 6**4 / (184.6 * EI), rel=5e-3)


def test_a_fascia_does_not_hold_up_the_cantilevers_that_carry_it():
    joints = [(0, 0, 0), (3, 0, 0), (3, 2, 0), (0, 2, 0)]
    fixed = np.array([[True], [False], [False], [True]]).repeat(6, axis=1)
    model = frame(joints, list(pairwise(range(4))), fixed, udl([1], (0, 0, -10)))
    expect(model, "overhang", 6, 10 * 3**3 / (3 * EI))


def truss(joints, members, fixed, forces, limit=DEFLECTION, **more):
    return analysis.truss(joints, members, 1e-3, 2e8, fixed, {"D": forces}, limits=[limit], **more)


def test_a_triangle_by_virtual_work():
    joints, members = [(0, 0), (4, 0), (8, 0), (4, 3)], [(0, 1), (1, 2), (0, 3), (3, 2), (1, 3)]
    model = truss(joints, members, [(1, 1), (0, 0), (0, 1), (0, 0)], [(0, 0), (0, -60), (0, 0), (0, 0)])
    expect(model, "span", 8, 60 * (8 * (2 / 3) ** 2 + 10 * (5 / 6) ** 2 + 3) / 2e5)


@pytest.mark.parametrize(("roller", "loaded", "what", "length"), [(16, 8, "span", 8), (12, 16, "overhang", 4)])
def test_a_truss(roller, loaded, what, length):
    joints, members, fixed = pratt(8)
    fixed[16, 1], fixed[roller, 1] = False, True
    forces = np.zeros(joints.shape)
    forces[loaded, 1] = -10
    model = truss(joints, members, fixed, forces)
    expect(model, what, length, -analysis.solve(model)["D"].translations[loaded, 1])


def grid(bays, is_support):
    top = np.arange((bays + 1) ** 2).reshape(bays + 1, -1)
    low = top.size + np.arange(bays**2).reshape(bays, -1)
    joints = [(2 * i, 2 * j, 1.5) for i, j in np.ndindex(top.shape)]
    joints += [(2 * i + 1, 2 * j + 1, 0) for i, j in np.ndindex(low.shape)]
    pairs = [(layer[:-1], layer[1:]) for layer in (top, top.T, low, low.T)]
    pairs += [(low, top[a : bays + a, b : bays + b]) for a in (0, 1) for b in (0, 1)]
    members = np.vstack([np.column_stack([a.ravel(), b.ravel()]) for a, b in pairs])
    fixed = [[is_support(x % (2 * bays) == 0, y % (2 * bays) == 0)] * 3 for x, y, _ in joints]
    return truss(joints, members, fixed, [(0, 0, -1)] * len(joints))


@pytest.mark.parametrize("is_support", [np.logical_or, np.logical_and])
def test_a_space_grid_is_measured_from_its_supports(is_support):
    model = grid(8, is_support)
    expect(model, "span", 16, -analysis.solve(model)["D"].translations[:, 2].min(), rel=0.01)


def test_a_vehicle_with_the_fixed_load():
    more = {"vehicles": {"V": Vehicle([Track([0])], (100,))}, "limit": Limit("deflection", 250)}
    combinations = {"ULS": {"D": 9}, "SLS1": {"D": 1}, "SLS2": {"D": 1, "V": 0.5}}
    model = beam([0, 8], [PIN, ROLLER], combinations=combinations, **more)
    assert expect(model, "span", 8, sag(8) + 50 * 8**3 / (48 * EI), rel=3e-3).case == "SLS2"


def test_uplift_counts_too():
    load = LoadCase(points=(PointLoad(0, 2, (0, 10, 0)),))
    expect(beam([0, 8], [PIN, ROLLER], load), "span", 8, 10 * 2 * 60**1.5 / (9 * 3**0.5 * 8 * EI))


def test_a_soft_storey_governs_sway():
    joints = [(x, y) for y in (0, 3, 7) for x in (0, 8)]
    members = [(0, 2), (1, 3), (2, 4), (3, 5), (2, 3), (4, 5)]
    forces = [FREE] * 5 + [(10, 0, 0)]
    model = frame(joints, members, [FIXED] * 2 + [FREE] * 4, forces, [1e-4] * 4 + [10, 10], SWAY)
    expect(model, "storey 2", 4, 5 * 4**3 / (12 * EI))
    expect(replace(model, limits=[Limit("sway", length=0.01, cases="D")]), "overall", 7, 5 * (27 + 64) / (12 * EI))


def test_raking_legs_make_a_storey():
    joints = [(0, 0), (1, 4), (6, 8), (11, 4), (12, 0)]
    forces = [FREE, (10, 0, 0), *[FREE] * 3]
    model = frame(joints, list(pairwise(range(5))), [PIN, *[FREE] * 3, PIN], forces, limit=SWAY)
    expect(model, "storey 1", 4, analysis.solve(model)["D"].translations[:, 0].max())


def test_a_case_that_ties_cannot_carry_alone_is_not_judged():
    joints, members, fixed = [(0, 0), (4, -3), (8, 0)], [(0, 1), (1, 2)], [(1, 1), (0, 0), (1, 1)]
    loads = {"D": [(0, 0), (0, 1), (0, 0)], "G": [(0, 0), (0, -9), (0, 0)]}
    more = {"tension_only": True, "combinations": {"C": {"D": 1, "G": 1}}, "limits": [DEFLECTION]}
    assert "alone" in judged(analysis.truss(joints, members, 1e-3, 2e8, fixed, loads, **more)).reason


def test_sway_is_the_resultant_in_one_combination():
    fixed, tip = [[True] * 6, [False] * 6], np.array([[0], [1]])
    loads = {"D": tip * (3, 4, 0), "X": tip * (4.5, 0, 0), "Y": tip * (0, -4.5, 0)}
    limits = [Limit("sway", 300, cases=("X", "D", "Y"))]
    model = analysis.frame([(0, 0, 0), (0, 0, 5)], [(0, 1)], 1, 2e8, 1e-4, fixed, loads, torsion=1e-4, limits=limits)
    assert expect(model, "overall", 5, 5 * 5**3 / (3 * EI), rel=1e-4).case == "D"


def test_what_cannot_be_judged_does_not_pass():
    joints, members, fixed = pratt(2)
    bare = analysis.truss(joints, members, fixed=fixed, loads={"D": -joints}, limits=[DEFLECTION])
    post = frame([(0, 0), (0, 3)], [(0, 1)], [FIXED, FREE], udl([0], (1, 0, 0)))
    for model, word in ((bare, "A and E"), (post, "no span"), (beam([0, 8], [PIN, ROLLER], limit=SWAY), "height")):
        check = judged(model)
        assert (check.ratio, check.passes, check.status) == (None, False, "incomplete")
        assert word in check.reason
