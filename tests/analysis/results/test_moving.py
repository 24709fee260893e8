"""Vehicles against closed forms, and against a vehicle stepped along as ordinary cases."""

from dataclasses import replace

import numpy as np
import pytest

import analysis
from analysis import LineLoad, LoadCase, PointLoad, Track, Vehicle
from analysis.recovery.segments import MEMBER_FORCES

PIN, ROLLER, FREE = (1, 1, 0), (0, 1, 0), (0, 0, 0)


def beam(places, fixed, vehicle, **more):
    members = [(k, k + 1) for k in range(len(places) - 1)]
    return analysis.frame([(x, 0) for x in places], members, 1e-2, 2e8, 1e-3, fixed, vehicles={"V": vehicle}, **more)


def test_two_axles_and_a_lane_on_a_simple_span():
    found = analysis.solve(beam([0, 12], [PIN, ROLLER], Vehicle([Track([0])], (80, 40), (3,)))).envelopes["V"]
    assert found.members["moment_z"].greatest == pytest.approx([120 * 5.5**2 / 12], rel=2e-3)
    assert (found.members["shear_y"].least[0], found.members["shear_y"].greatest[0]) == pytest.approx(
        (-110, 110), rel=1e-5
    )
    lane = analysis.solve(beam([0, 12], [PIN, ROLLER], Vehicle([Track([0])], lane=5))).envelopes["V"]
    assert (lane.members["moment_z"].greatest[0], lane.members["shear_y"].greatest[0]) == pytest.approx((90, 30))


def test_a_lane_lies_only_where_it_is_adverse():
    found = analysis.solve(beam([0, 4, 8], [PIN, ROLLER, ROLLER], Vehicle([Track([0, 1])], lane=16))).envelopes["V"]
    assert (found.reactions.least[0, 1], found.reactions.greatest[0, 1]) == pytest.approx((-4, 28), rel=1e-3)


def test_deflection_under_an_axle():
    solution = analysis.solve(beam([0, 12], [PIN, ROLLER], Vehicle([Track([0])], (100,))))
    middle = solution.bounds(lambda result: result.curves(2)[0, 1], ["V"])
    assert middle.least[1] == pytest.approx(-100 * 12**3 / (48 * 2e5), rel=2e-3)


def stepped(model, factor, step):
    """The same model, with each position of its vehicle as a combination of its own."""
    vehicle, cases = model.vehicles["V"], dict(model.cases)
    (track,) = vehicle.tracks
    joints, edges = track.joints(model.members), np.cumsum([0, *model.lengths[list(track.members)]])
    behind = np.cumsum([0, *vehicle.gaps])
    fronts = np.concatenate([np.arange(-behind[-1] - 1, edges[-1] + behind[-1] + 1, step)])
    for way in (1, -1):
        near_joints = [edge + hair + way * own for edge in edges for hair in (-1e-6, 1e-6) for own in behind]
        for front in (*fronts, *near_joints):
            points = []
            for load, at in zip(vehicle.axles, front - way * behind, strict=True):
                if 0 < at < edges[-1]:
                    k = np.searchsorted(edges, at) - 1
                    along = at - edges[k] if model.members[track.members[k], 0] == joints[k] else edges[k + 1] - at
                    points.append(PointLoad(track.members[k], along, (0, -load)))
            cases[f"P{len(cases)}"] = LoadCase(points=tuple(points))
    sums = {f"C{name}": {"D": 1.2, name: factor} for name in cases if name != "D"}
    return replace(model, cases=cases, combinations=sums, vehicles={}, states={})


def assert_same(found, wanted):
    pairs = [(found.members[name], wanted.members[name]) for name in MEMBER_FORCES]
    for ours, theirs in [*pairs, (found.reactions, wanted.reactions), (found.displacements, wanted.displacements)]:
        limit = 5e-3 * np.abs(theirs.largest).max() + 1e-12
        assert ours.least == pytest.approx(theirs.least, abs=limit)
        assert ours.greatest == pytest.approx(theirs.greatest, abs=limit)


@pytest.mark.parametrize("seed", range(4))
def test_a_sloping_continuous_beam_agrees_with_stepping(seed):
    rng = np.random.default_rng(seed)
    joints = np.column_stack([np.cumsum(rng.uniform(3, 6, 4)), rng.uniform(0, 1.5, 4)])
    vehicle = Vehicle([Track([0, 1, 2])], rng.uniform(20, 90, 3), rng.uniform(1, 3, 2))
    dead, factor = LoadCase(lines=(LineLoad([0, 1, 2], (0, -6)),)), (1.5, -1.5)[seed == 3]
    model = analysis.frame(
        joints, [(0, 1), (2, 1), (2, 3)], 1e-2, 2e8, 1e-3, [PIN, ROLLER, ROLLER, (FREE, ROLLER)[seed % 2]], {"D": dead},
        vehicles={"V": vehicle}, combinations={"U": {"D": 1.2, "V": factor}},
    )  # fmt: skip
    assert_same(analysis.solve(model).envelopes["ULS"], analysis.solve(stepped(model, factor, 0.1)).envelopes["ULS"])


def counter_braced(vehicle):
    joints = [(2 * k, y) for k in range(5) for y in (0, 1.5)]
    chords = [(k, k + 2) for k in range(8)] + [(2 * k, 2 * k + 1) for k in range(5)]
    braces = [pair for k in range(0, 8, 2) for pair in ((k, k + 3), (k + 1, k + 2))]
    fixed = np.zeros((10, 2), bool)
    fixed[0], fixed[8, 1] = True, True
    return analysis.truss(
        joints, chords + braces, 1e-3, 2e8, fixed, {"D": LoadCase(lines=(LineLoad([0, 2, 4, 6], (0, -3)),))},
        tension_only=np.arange(21) > 12, vehicles={"V": vehicle}, combinations={"U": {"D": 1.2, "V": 1.5}},
    )  # fmt: skip


def test_with_tension_only_members_each_position_is_solved_whole():
    model = counter_braced(Vehicle([Track([0, 2, 4, 6])], (80, 40), (3,)))
    found, wanted = (analysis.solve(each).envelopes["ULS"] for each in (model, stepped(model, 1.5, 0.25)))
    assert found.members["axial"].least == pytest.approx(wanted.members["axial"].least, abs=1e-2)
    assert found.members["axial"].greatest == pytest.approx(wanted.members["axial"].greatest, abs=1e-2)


def test_a_lane_over_counter_braces():
    # The second panel's shear is greatest with the lane from 8/3 m on: half of 16/3 m times an ordinate of 1/2.
    found = analysis.solve(counter_braced(Vehicle([Track([0, 2, 4, 6])], lane=9))).envelopes["V"]
    assert found.members["axial"].greatest[16] == pytest.approx(9 * 4 / 3 / 0.6, rel=5e-3)


def test_two_tracks_through_cross_beams():
    tracks = [Track([0, 0], at, (0, 10)) for at in ((2, 6), (2, 6))]
    found = analysis.solve(beam([0, 8], [PIN, ROLLER], Vehicle(tracks, (100,)))).envelopes["V"]
    assert found.members["moment_z"].greatest == pytest.approx([100 * 2 * 6 / 8], rel=1e-5)


def test_the_other_methods_refuse_a_vehicle_by_name():
    with pytest.raises(analysis.AnalysisError, match="MOVING"):
        analysis.solve(beam([0, 12], [PIN, ROLLER], Vehicle([Track([0])], (100,))), "girder")


@pytest.mark.parametrize("places", [(0, 8, 16), (0, 6, 15, 20)])
def test_to_second_order_a_lane_is_patterned_for_the_spans_too(places):
    """With no axial force, second order must give what the influence lines do."""
    spans = len(places) - 1
    vehicle, fixed = Vehicle([Track(range(spans))], (86,), lane=15), [PIN] + [ROLLER] * spans
    dead = {"loads": {"D": LoadCase(lines=(LineLoad(np.arange(spans), (0, -6)),))}}
    model = beam(places, fixed, vehicle, combinations={"U": {"D": 1.35, "V": 1.5}}, **dead)
    first, second = (analysis.solve(replace(model, stability=analysis.Stability(order))) for order in (1, 2))
    for of in (lambda e: e.members["moment_z"], lambda e: e.members["shear_y"], lambda e: e.displacements):
        exact, found = of(first.envelopes["ULS"]), of(second.envelopes["ULS"])
        within = 0.005 * np.abs(exact.largest).max()
        assert found.greatest == pytest.approx(exact.greatest, abs=within)
        assert found.least == pytest.approx(exact.least, abs=within)
