"""What is easily got wrong: skipped modes, slack bracing, vehicles, refusals and the warning."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import analysis
from analysis import AnalysisError, BuckledError, LineLoad, LoadCase, PointLoad, Stability, frame, solve
from tests.analysis.stability.divided import Divided
from tests.analysis.stability.examples import FIXED, FREE, GUIDE, PIN, STIFF, codes, column, factors, omegas, portal
from tests.analysis.stability.test_random import random_frame


def posts(loads, **asked):
    """Separate cantilevers in space, each with a load down on it."""
    count = len(loads)
    joints = [(k, k % 3, z) for z in (0, 1) for k in range(count)]
    forces, fixed = np.outer([*[0] * count, *loads], (0, 0, -1)), np.repeat([[1] * 6, [0] * 6], count, axis=0)
    members, more = [(k, k + count) for k in range(count)], {"torsion": 1.0, "stability": Stability(**asked)}
    return solve(frame(joints, members, STIFF, 1, 1, fixed, {"P": forces}, **more))


def test_the_repeated_modes_of_a_square_tower():
    joints = [(x, y, z) for z in (0, 3, 6) for x, y in ((0, 0), (4, 0), (4, 4), (0, 4))]
    members = [(k, k + 4) for k in range(8)] + [(k, k // 4 * 4 + (k + 1) % 4) for k in range(4, 12)]
    fixed, loads = np.outer(np.arange(12) < 4, [1] * 6), {"P": np.tile([0, 0, -100.0], (12, 1))}
    asked = Stability(buckling=10, modes=10, mass={"P": 1}, gravity=9.81)
    model = frame(joints, members, 5e-3, 2e8, 5e-5, fixed, loads, torsion=2e-5, stability=asked)
    solution, divided = solve(model), Divided(model)
    assert factors(solution) == approx(divided.buckling(model.cases["P"], 10), rel=1e-3)
    assert solution.vibration.frequencies == approx(divided.vibration(model.cases["P"], 9.81, 10)[0], rel=1e-3)
    (x, none, _), (nothing, y, _) = solution.vibration.shares[:2]
    assert (x, none, nothing) == approx((y, 0, 0), abs=1e-6)


def test_no_mode_is_skipped_among_twelve_equal_ones():
    solution = posts([2.0] * 6 + [1.0] * 60, buckling=14, modes=14, mass={"P": 1}, gravity=1)
    assert factors(solution) == approx(np.pi**2 / 4 / np.repeat([2, 1], [12, 2]), rel=1e-3)
    assert omegas(solution) ** 2 == approx(3 / np.repeat([2, 1], [12, 2]), rel=1e-3)


def test_strong_tension_does_not_hide_the_lowest_factors():
    solution = posts([1.0, 0.5, *-1e6 * np.linspace(0.1, 1, 60)], buckling=3)
    assert factors(solution) == approx(np.pi**2 / 4 * np.array([1, 1, 2]), rel=1e-3)


@pytest.mark.parametrize("loads", [[-1.0], [0.0], [-1.0] * 60])
def test_nothing_buckles(loads):
    solution = posts(loads, buckling=2)
    assert not solution.buckling["P"].factors
    assert "no-buckling" in codes(solution)


def leaning(down, **asked):
    """A cantilever, with all the load on a pin-ended post beside it."""
    joints, members = [(0, 0), (0, 1), (1, 1), (1, 0)], [(0, 1), (1, 2), (3, 2)]
    loads = {"P": [FREE, (0.001, 0, 0), (0, -down, 0), FREE]}
    more = {"bending": [1, 0, 0], "stability": Stability(**asked)}
    return solve(frame(joints, members, STIFF, 1, [1, 0, 0], [FIXED, FREE, FREE, PIN], loads, **more))


def test_a_post_leans_on_a_cantilever():
    solution = leaning(2.7, order=2, buckling=1)
    assert factors(solution) == approx([3 / 2.7], rel=1e-3)
    assert solution["P"].translations[1, 0] == approx(0.001 / 0.3, rel=1e-3)
    assert solution["P"].reactions[[0, 3], 0] == approx([-0.01, 0.009], rel=1e-3)


def spliced(down, **asked):
    joints, loads = [(0, 0), (0, 0.3), (0, 1)], {"P": [FREE, FREE, (0, -down, 0)]}
    more = {"bending": False, "stability": Stability(**asked)}
    return solve(frame(joints, [(0, 1), (2, 1)], STIFF, 1, 1, [PIN, FREE, GUIDE], loads, **more))


def test_a_spliced_bar_buckles_over_its_whole_length():
    assert factors(spliced(1, buckling=3)) == approx(np.pi**2 * np.array([1, 4, 9]), rel=1e-3)
    assert spliced(9, order=2)["P"].axial == approx([-9, -9])
    with pytest.raises(BuckledError):
        spliced(10, order=2)


def braced(push, ties=((0, 2), (3, 1)), tension_only=True, bending=False, **asked):
    """A pin-jointed square. One diagonal gives it a sway stiffness of 100, and each post carries 10."""
    joints, members = [(0, 0), (0, 1), (1, 1), (1, 0)], [(0, 1), (1, 2), (3, 2), *ties]
    is_tie, loads = np.arange(len(members)) > 2, {"P": [FREE, (push, -10, 0), (0, -10, 0), FREE]}
    more = {"bending": ~is_tie & bending, "tension_only": is_tie & tension_only, "stability": Stability(**asked)}
    area = np.where(is_tie, 200 * 2**0.5, STIFF)
    return solve(frame(joints, members, area, 1, ~is_tie * bending * 100, [PIN, FREE, FREE, PIN], loads, **more))


@pytest.mark.parametrize("push", [1, -1])
def test_only_the_taut_brace_resists_sway(push):
    solution = braced(push, order=2, buckling=1)
    alone = braced(push, [(0, 2) if push > 0 else (3, 1)], False, order=2, buckling=1)
    assert solution["P"].slack[3:].tolist() == [push < 0, push > 0]
    assert solution["P"].translations == approx(alone["P"].translations, abs=1e-7)
    assert solution["P"].translations[1, 0] == approx(push / 80, rel=0.02)
    assert factors(solution) == approx(factors(alone), rel=1e-3)


def test_gravity_alone_on_tension_only_bracing():
    """Both braces are a hair slack, but one is taut as soon as the frame sways."""
    assert factors(braced(0, buckling=1)) == approx([100 / 20], rel=0.01)


@pytest.mark.parametrize("bending", [False, True])
@pytest.mark.parametrize("push", [0, 1e-5, -1e-3])
def test_gravity_alone_on_tension_only_bracing_to_second_order(push, bending):
    result = braced(push, bending=bending, order=2)["P"]
    assert result.axial[[0, 2]] == approx([-10, -10], rel=1e-3)
    assert (result.axial[3:] >= 0).all()


def test_a_frame_vibrates_on_one_brace_of_a_pair():
    assert omegas(braced(0, modes=1, mass={"P": 1}, gravity=1)) ** 2 == approx([100 / 20], rel=0.01)


def storeys(ties, tension_only):
    """Four, with continuous columns and pin-ended floors, under gravity. `ties` are the sides that braces rise from."""
    joints, columns = [(x, 4 * k) for k in range(5) for x in (0, 6)], [(k, k + 2) for k in range(8)]
    braces = [(k + side, k + 3 - side) for k in range(0, 8, 2) for side in ties]
    members = columns + [(k, k + 1) for k in range(2, 10, 2)] + braces
    is_tie, is_column = np.arange(len(members)) >= 12, np.arange(len(members)) < 8
    asked = Stability(buckling=1, modes=1, mass={"P": 1}, gravity=9.81)
    more = {"bending": is_column, "tension_only": is_tie & tension_only, "stability": asked}
    loads, area = {"P": [(0, -300, 0)] * 10}, np.where(is_tie, 6e-4, 6e-3)
    return solve(frame(joints, members, area, 2e8, 1e-4 * is_column, [PIN, PIN, *[FREE] * 8], loads, **more))


def test_braces_that_the_columns_shortening_slackens_still_restrain_the_frame():
    pairs, single = storeys((0, 1), True), storeys((0,), False)
    assert pairs["P"].slack.sum() > 4
    assert factors(pairs) == approx(factors(single), rel=0.01)
    assert omegas(pairs) == approx(omegas(single), rel=0.01)


def crossed(vehicle, **asked):
    """A portal with a long beam. With no vehicle, its axles stand at each of many places, as cases."""
    joints, members = [(0, 0), (0, 1), (2, 1), (2, 0)], [(0, 1), (1, 2), (3, 2)]
    loads, more = {"D": [FREE, (0.05, -1, 0), (0, -1, 0), FREE]}, {"stability": Stability(**asked)}
    if vehicle:
        more |= {"vehicles": {"V": analysis.Vehicle([analysis.Track([1])], [4.0])}}
        sums = {"ULS": {"D": 1, "V": 1.5}}
    else:
        loads |= {str(k): LoadCase(points=(PointLoad(1, k / 20, (0, -4)),)) for k in range(41)}
        sums = {f"ULS{k}": {"D": 1, str(k): 1.5} for k in range(41)} | {"ULS": {"D": 1}}
    return solve(
        frame(joints, members, STIFF, 1, [1, 2, 1.5], [FIXED, FREE, FREE, FIXED], loads, combinations=sums, **more)
    )


def test_a_vehicle_is_as_bad_as_its_worst_position():
    moving, standing = (crossed(vehicle, order=2, buckling=1) for vehicle in (True, False))
    assert factors(moving, "ULS")[0] == approx(min(each.factors[0] for each in standing.buckling.values()), rel=0.01)
    ours, theirs = moving.envelopes["ULS"], standing.envelopes["ULS"]
    for name in ("axial", "moment_z"):
        assert ours.members[name].largest == approx(theirs.members[name].largest, rel=0.01)
    assert ours.displacements.largest[1, 0] == approx(theirs.displacements.largest[1, 0], rel=0.01)


@pytest.mark.parametrize("push", [0.0, 0.01])
@pytest.mark.parametrize("times", [1.01, 2, 5, 50])
def test_past_buckling_is_refused(times, push):
    with pytest.raises(BuckledError) as raised:
        solve(portal(FIXED, 7.3792 * times, push, order=2))
    assert (raised.value.case, raised.value.findings[0].code) == ("P", "buckled")
    assert raised.value.factor == approx(1 / times, rel=2e-3)
    assert abs(raised.value.shape.translations[1, 0]) == approx(1, abs=0.01)


def test_combinations_are_solved_together_as_they_are_alone():
    for times in ((1, 1.2, 1.4), (1, 4, 7), (-20, 0.1, 6.6)):
        model = replace(portal(FIXED, 1, 0.01, order=2), combinations={f"U{k}": {"P": k} for k in times})
        together = solve(model)
        for k in times:
            alone = solve(portal(FIXED, k, 0.01 * k, order=2))["P"]
            assert together[f"U{k}"].end_forces == approx(alone.end_forces, rel=1e-4, abs=1e-8)
    with pytest.raises(BuckledError, match="U8"):
        solve(replace(portal(FIXED, 1, order=2), combinations={f"U{k}": {"P": k} for k in (1, 2, 8)}))


def test_a_member_past_buckling_between_fixed_joints_is_refused():
    with pytest.raises(BuckledError):
        column(FIXED, FIXED, LoadCase(temperature=39.6), more={"expansion": 1 / STIFF}, order=2)


def measures(model, metre=1.0, force=1.0):
    asked = Stability(order=2, buckling=3, modes=3, mass={"D": 1}, gravity=9.81 * metre)
    solution = solve(replace(model, combinations={"U": {"D": 1, "W": 1}}, stability=asked))
    moments = solution.envelopes["ULS"].members["moment_z"].largest / metre / force
    return np.concatenate([factors(solution, "U"), omegas(solution), solution["U"].translations[5] / metre, moments])


@pytest.mark.parametrize("dimensions", [2, 3])
def test_units_and_the_direction_of_lines_change_nothing(dimensions):
    def built(m, f, ends):
        base = random_frame(dimensions, 1)
        powers = {"joints": m, "area": m**2, "modulus": f / m**2, "shear_modulus": f / m**2, "springs": f / m}
        powers |= {"inertia_y": m**4, "inertia_z": m**4, "torsion": m**4, "unit_weight": f / m**3}
        changed = {name: getattr(base, name) * times for name, times in powers.items()}
        changed |= {name: getattr(base, name)[:, ::ends] for name in ("members", "released", "keeps_twist")}
        point = PointLoad(0, base.lengths[0] * m * (0.5 + 0.2 * ends), -50 * f * base.up)
        cases = {
            "D": LoadCase(self_weight=1, points=(point,), lines=(LineLoad([4], -20 * f / m * base.up),)),
            "W": LoadCase(forces=base.cases["W"].forces * f),
        }
        return replace(base, **changed, rotational_springs=base.rotational_springs * f * m, roll=0.0, cases=cases)

    expected = measures(built(1, 1, 1))
    for m, f, ends in ((1e3, 1e3, 1), (39.37, 1e-3, 1), (1, 1, -1)):
        assert measures(built(m, f, ends), m, f) == approx(expected, rel=1e-5, abs=1e-9)


@pytest.mark.parametrize(("factor", "warns"), [(8, True), (12, False)])
def test_a_linear_analysis_warns_of_sway(factor, warns):
    solutions = [solve(portal(FIXED, 7.3792 / factor)), solve(portal(PIN, 1.8213 / factor)), leaning(3 / factor)]
    solutions.append(column(FIXED, FREE, (0, -(np.pi**2) / 4 / factor, 0)))
    assert ["second-order" in codes(solution) for solution in solutions] == [warns] * len(solutions)
    assert "second-order" not in codes(solve(portal(FIXED, 7.3792 / factor, order=2)))


def test_a_chord_that_buckles_between_its_joints_is_not_sway():
    joints = [(0, 0), (2, 0), (4, 0), (6, 0), (1, 1), (3, 1), (5, 1)]
    members = [(0, 1), (1, 2), (2, 3), (4, 5), (5, 6), (0, 4), (4, 1), (1, 5), (5, 2), (2, 6), (6, 3)]
    fixed, loads = [PIN, FREE, FREE, (0, 1, 0), *[FREE] * 3], {"P": [*[FREE] * 4, *[(0, -1, 0)] * 3]}
    solution = solve(frame(joints, members, 1e4, 1, 1, fixed, loads, stability=Stability(buckling=1)))
    assert factors(solution)[0] < 5
    assert "second-order" not in codes(solution)


@pytest.mark.parametrize("method", ["girder", "plate"])
def test_other_methods_refuse_second_order(method):
    with pytest.raises(AnalysisError, match=f"{method} method.*ORDER=2"):
        solve(portal(FIXED, 1, order=2), method)
