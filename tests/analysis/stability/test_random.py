"""Seeded random frames, as drawn, against the same frames finely divided."""

from dataclasses import replace

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from analysis import BuckledError, LineLoad, LoadCase, PointLoad, Stability, frame, solve
from tests.analysis.stability.divided import PARTS, Divided, local_axes

GRAVITY, WITHIN = 9.81, 0.01
FRAMES = [(2, seed) for seed in range(6)] + [(3, seed) for seed in (0, 1, 3, 4, 5, 6)]


@pytest.fixture(autouse=True)
def one_thread():
    with threadpool_limits(1):
        yield


def random_frame(dimensions, seed):
    """Two storeys in the plane or one in space, out of square, with two braces and a post that leans on it."""
    random = np.random.default_rng([dimensions, seed])
    if dimensions == 2:
        joints = [(0, 0), (6, 0), (0, 4), (6, 4), (0, 7), (6, 7), (10, 0), (10, 4)]
        beams, bars, feet = [(0, 2), (1, 3), (2, 4), (3, 5), (2, 3), (4, 5), (3, 7)], [(6, 7), (2, 5)], [0, 1, 6]
    else:
        joints = [(x, y, z) for z in (0, 4) for x, y in ((0, 0), (6, 0), (3, 5))] + [(9, 5, 0), (9, 5, 4)]
        beams, feet = [(0, 3), (1, 4), (2, 5), (3, 4), (4, 5), (3, 5), (4, 7)], [0, 1, 2, 6]
        bars = [(6, 7), (5, 7), (0, 4)]
    joints = np.array(joints) + random.uniform(-0.4, 0.4, (8, dimensions)) * (seed % 3 > 0)
    members = np.array([pair[:: random.choice([1, -1])] for pair in beams + bars])
    count, bending = len(members), np.arange(len(members)) < len(beams)
    released = bending[:, None] & (random.random((count, 2)) < 0.35) & (np.arange(count) > 2)[:, None]
    released[3] &= dimensions == 3
    fixed, springs, turning = np.zeros((8, 6), bool), np.zeros((8, 3)), np.zeros((8, 3))
    fixed[feet] = True
    fixed[1, 3:], turning[1] = False, random.uniform(500, 5000, 3) * ([0, 0, 1] if dimensions == 2 else 1)
    fixed[0, 0], springs[0, 0], springs[5, 0] = False, random.uniform(2e3, 2e4), random.uniform(0, 300)
    inertia = random.uniform(2e-5, 1e-4, (2, count)) * bending
    more = {"inertia_y": inertia[1], "roll": random.uniform(0, 180, count), "torsion": inertia[0] / 5}
    model = frame(
        joints, members, random.uniform(2e-3, 8e-3, count), 2e8, inertia[0], fixed, bending=bending, released=released,
        keeps_twist=random.random((count, 2)) < 0.5, springs=springs, rotational_springs=turning, expansion=1.2e-5,
        unit_weight=77.0, **(more if dimensions == 3 else {}),
    )  # fmt: skip
    return replace(model, cases=random_loads(model, random))


def random_loads(model, random):
    up, steps, count = model.up, model.lengths / PARTS, len(model.members)
    within = np.array([1, 1, model.normal is None])

    def any_way(size, *shape):
        return random.normal(0, size, (*shape, 3)) * within

    a, b, c, d = random.choice(model.beams, 4)
    start, end = np.sort(random.choice(PARTS + 1, 2, replace=False)) * steps[a]
    dead = LoadCase(
        forces=-np.outer(random.uniform(20, 200, 8), up),
        self_weight=1.0,
        lines=(LineLoad([a], -20 * up, -5 * up, start, end), LineLoad([4, 5], -8 * up)),
        points=(PointLoad(b, random.integers(1, PARTS) * steps[b], -100 * up),),
    )
    movements = np.zeros((8, 3))
    movements[1] = any_way(0.002)
    moment = random.normal(0, 5, 3) * (1 if model.normal is None else model.normal)
    other = LoadCase(
        forces=any_way(2, 8),
        movements=movements,
        temperature=random.uniform(-15, 15, count),
        lines=(LineLoad([c], any_way(2), any_way(2), 2 * steps[c], 9 * steps[c]),),
        points=(PointLoad(d, random.integers(1, PARTS) * steps[d], any_way(10), moment),),
    )
    return {"D": dead, "W": other}


def off(ours, theirs):
    return np.abs(ours - theirs).max() / np.abs(theirs).max()


def eigenvalue_errors(model):
    stability = Stability(buckling=6, modes=8, mass={"D": 1.0}, gravity=GRAVITY)
    model = replace(model, combinations={"ULS": {"D": 1.0, "W": 1.0}}, stability=stability)
    solution, divided = solve(model), Divided(model)
    frequencies, shares = divided.vibration(model.cases["D"], GRAVITY, 8)
    return {
        "factors": off(solution.buckling["ULS"].factors / divided.buckling(model.loading("ULS"), 6), 1),
        "frequencies": off(solution.vibration.frequencies / frequencies, 1),
        "shares": off(solution.vibration.shares, shares),
    }


def second_order_errors(model, share):
    """Each as a share of the largest of its kind. Raises `LinAlgError` if the divided frame has no equilibrium."""
    divided = Divided(model)
    factor = share * divided.buckling(replace(model, combinations={"U": {"D": 1, "W": 1}}).loading("U"), 1)[0]
    model = replace(model, combinations={"ULS": {"D": factor, "W": factor}}, stability=Stability(order=2))
    state = divided.solved(model.loading("ULS"), order=2)
    solution, (forces, curves) = solve(model), divided.along_beams(state)
    result, envelope = solution["ULS"], solution.envelopes["ULS"].members
    axes = np.array([local_axes(model, beam) for beam in model.beams])
    ends = np.stack([forces[:, 0, :6], forces[:, -1, 6:]], axis=1).reshape(-1, 4, 3) @ axes
    own_ends = result.end_forces[model.beams].reshape(-1, 4, 3)
    errors = {
        "displacements": off(result.translations, state.motion[:48].reshape(8, 6)[:, :3]),
        "reactions": off(result.support_forces, state.reactions[:, :3]),
        "fixing moments": off(result.support_moments, state.reactions[:, 3:]),
        "end forces": off(own_ends[:, ::2], ends[:, ::2]),
        "end moments": off(own_ends[:, 1::2], ends[:, 1::2]),
        "deflections": off(result.curves(PARTS), curves),
    }
    # The moments just after each division, and just before the next.
    moments = np.stack([forces[..., [4, 10]] * [1, -1], forces[..., [5, 11]] * [-1, 1]])
    places = model.lengths[model.beams, None, None] * (np.arange(PARTS)[:, None] + [1e-9, 1 - 1e-9]) / PARTS
    diagrams = result._beam_curves.at(places.reshape(len(places), -1))
    errors["moments"] = off(np.reshape([diagrams.moment_y, diagrams.moment_z], moments.shape), moments)
    # Peaks between the divisions come from a cubic through each element's end moments and their slopes.
    fine = np.array([fine_moments(divided, state, plane) for plane in (1, 0)])
    bounds = [[envelope[name].least, envelope[name].greatest] for name in ("moment_y", "moment_z")]
    errors["envelopes"] = off(np.array(bounds)[..., model.beams], np.stack([fine.min(axis=2), fine.max(axis=2)], 1))
    peaks = np.abs([result.extremes[name].value for name in ("moment_y", "moment_z")])
    return errors | {"extremes": off(peaks, np.abs(fine).max(axis=2))}


def fine_moments(divided, state, plane):
    t, found = np.linspace(0, 1, 9), []
    cubics = np.array([1 - 3 * t**2 + 2 * t**3, t * (1 - t) ** 2, 3 * t**2 - 2 * t**3, t**2 * (t - 1)])
    across, about, sign = (1, 5, 1) if plane == 0 else (2, 4, -1)
    for e, f in zip(divided.elements, state.forces, strict=True):
        if e.bends:
            slopes = sign * (e.rows @ state.motion[e.freedoms])[[about, about + 6]]
            first, last = e.h * (f[across] - f[0] * slopes[0]), e.h * (f[6] * slopes[1] - f[across + 6])
            found.append([-sign * f[about], first, sign * f[about + 6], last] @ cubics)
    return np.reshape(found, (len(divided.model.beams), -1))


@pytest.mark.parametrize(("dimensions", "seed"), FRAMES)
def test_buckling_factors_frequencies_and_mass_shares(dimensions, seed):
    errors = eigenvalue_errors(random_frame(dimensions, seed))
    assert max(errors.values()) < WITHIN, errors


@pytest.mark.parametrize(("dimensions", "seed"), FRAMES)
def test_second_order(dimensions, seed):
    errors = second_order_errors(random_frame(dimensions, seed), 0.5 if seed % 2 else 0.9)
    assert max(errors.values()) < WITHIN, errors


def test_a_frame_whose_forces_shift_until_it_buckles_is_refused():
    model = replace(random_frame(3, 2), combinations={"U": {"D": 1, "W": 1}})
    divided = Divided(model)
    factor = 0.9 * divided.buckling(model.loading("U"), 1)[0]
    model = replace(model, combinations={"U": {"D": factor, "W": factor}}, stability=Stability(order=2))
    with pytest.raises(np.linalg.LinAlgError):
        divided.solved(model.loading("U"), order=2)
    with pytest.raises(BuckledError, match="forces shift"):
        solve(model)
