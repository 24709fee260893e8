from itertools import product

import numpy as np
import pytest

import analysis
from analysis import AnalysisError, LineLoad, LoadCase, PointLoad
from structures import pratt

TRIANGLE = ([(0, 0), (4, 3), (8, 0)], [(0, 1), (1, 2), (0, 2)])
HELD = [(1, 1), (0, 0), (0, 1)]
DOWN = np.array([(0, 0), (0, -60.0), (0, 0)])


def test_triangle_by_statics_and_virtual_work():
    result = analysis.solve(analysis.truss(*TRIANGLE, area=1e-3, modulus=2e8, fixed=HELD, loads={"DEAD": DOWN}))["DEAD"]
    assert result.axial == pytest.approx([-50, -50, 40])
    assert result.stress == pytest.approx([-5e4, -5e4, 4e4])
    assert result.reactions == pytest.approx(np.array([(0, 30), (0, 0), (0, 30)]))
    assert result.displacements[1] == pytest.approx([0.8e-3, -(2 * 50**2 * 5 + 40**2 * 8) / 60 / 2e5])


def test_model_and_results_are_frozen():
    joints = np.array(TRIANGLE[0], dtype=float)
    model = analysis.truss(joints, TRIANGLE[1], fixed=HELD, loads={"A": DOWN})
    joints[1] = 99
    result = analysis.solve(model)["A"]
    assert result.axial[2] == pytest.approx(40)
    assert result.displacements is None
    for array in (model.joints, result.axial):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1


@pytest.mark.parametrize(
    "wrong",
    [
        {"members": [(0, 3)]},
        {"members": [(0, 0)]},
        {"members": [(0.5, 1)]},
        {"area": -1},
        {"area": [1, 2]},
        {"modulus": np.nan},
        {"fixed": (1, 1)},
        {"loads": {"A": (0, -1)}},
        {"combinations": {"C": {"B": 1}}},
    ],
)
def test_bad_arrays_are_refused(wrong):
    with pytest.raises(ValueError, match=r"\w"):
        analysis.truss(
            **{"joints": TRIANGLE[0], "members": TRIANGLE[1], "area": 1, "modulus": 1, "fixed": HELD, **wrong}
        )


def test_envelope_names_the_governing_combination():
    sums = {"DOWN": {"D": 1.5}, "UP": {"D": 1.0, "W": 1.5}}
    envelope = analysis.solve(
        analysis.truss(*TRIANGLE, 1, 1e9, HELD, {"D": DOWN, "W": -DOWN}, combinations=sums)
    ).envelope
    assert envelope.tension == pytest.approx([25, 25, 60])
    assert envelope.compression == pytest.approx([-75, -75, -20])
    assert envelope.tension_case == ("UP", "UP", "DOWN")
    assert envelope.reverses.all()


def test_restrained_bar_takes_heat_misfit_and_movement():
    cases = {"T": LoadCase(temperature=30), "M": LoadCase(misfit=-0.002), "S": LoadCase(movements=[(0, 0), (0.001, 0)])}
    solution = analysis.solve(analysis.truss([(0, 0), (4, 0)], [(0, 1)], 1e-3, 2e8, True, cases, expansion=1e-5))
    assert [solution[name].axial[0] for name in cases] == pytest.approx([-60, 100, 50])


def test_determinate_truss_has_exactly_no_force_from_heat():
    result = analysis.solve(
        analysis.truss(*TRIANGLE, 1e-3, 2e8, HELD, {"T": LoadCase(temperature=40)}, expansion=1e-5)
    )["T"]
    assert not result.axial.any()
    assert result.displacements[1] == pytest.approx([4 * 4e-4, 3 * 4e-4])


def test_spring_and_sloped_roller():
    sprung = analysis.truss(
        *TRIANGLE, 1, 2e8, [(1, 1), (0, 0), (0, 0)], {"A": DOWN}, springs=[(0, 0), (0, 0), (0, 1000)]
    )
    assert analysis.solve(sprung)["A"].displacements[2, 1] == pytest.approx(-0.03)
    sloped = analysis.truss(*TRIANGLE, 1, 2e8, [(1, 1), (0, 0), (0, 0)], {"A": DOWN}, rollers={2: 30})
    assert analysis.solve(sloped)["A"].reactions[2] == pytest.approx([-30 * np.tan(np.pi / 6), 30])


def test_splice_acts_as_one_bar():
    joints, members = [*TRIANGLE[0], (2, 0)], [(0, 1), (1, 2), (0, 3), (3, 2)]
    case = LoadCase(lines=(LineLoad([2, 3], (0, -1)),), points=(PointLoad(0, 2.5, (0, -120)),))
    solution = analysis.solve(analysis.truss(joints, members, 1, 1e6, [*HELD, (0, 0)], {"A": case}))
    assert solution["A"].axial == pytest.approx([-50, -50, 40, 40])
    assert solution["A"].reactions[[0, 2], 1] == pytest.approx([94, 34])
    assert solution.redundants == 0
    with pytest.raises(AnalysisError, match="across a splice"):
        analysis.solve(
            analysis.truss(joints, members, 1, 1e6, [*HELD, (0, 0)], {"A": [(0, 0), (0, 0), (0, 0), (0, -1)]})
        )


@pytest.mark.parametrize("warp", [0, 1e-3])
def test_flat_joint_is_restrained_but_takes_no_load_across(warp):
    joints = np.array([(0, 0, 0), (2, 0, 0), (2, 0, 2), (0, warp, 2), (1, -warp, 1)])
    members, fixed = [(k, 4) for k in range(4)], np.repeat([[1], [1], [1], [1], [0]], 3, axis=1)

    def solved(force):
        return analysis.solve(
            analysis.truss(joints, members, 1, 1e6, fixed, {"A": np.outer(~fixed[:, 0] & 1, force)}, tolerance=3e-3)
        )

    along = joints[2] - joints[3] + joints[1] - joints[0]
    if not warp:
        solution = solved(along / 4)
        assert solution["A"].axial == pytest.approx(np.array([1, -1, -1, 1]) / 8**0.5)
        assert [finding.code for finding in solution.findings] == ["flat-joint"]
    with pytest.raises(AnalysisError, match="across the plane"):
        solved((0, 1, 0))


def enumerated(joints, members, fixed, forces, ties):
    """The forces of every stable set of active ties that pulls where active and is not stretched where slack."""
    runs = joints[members[:, 1]] - joints[members[:, 0]]
    lengths = np.linalg.norm(runs, axis=1)
    rows = np.zeros((len(members), *joints.shape))
    for k, (start, end) in enumerate(members):
        rows[k, start], rows[k, end] = -runs[k] / lengths[k], runs[k] / lengths[k]
    rows = rows[:, ~fixed]
    for chosen in product((True, False), repeat=ties.sum()):
        active = ~ties
        active[ties] = chosen
        if np.linalg.matrix_rank(rows[active]) == rows.shape[1]:
            stretch = rows @ np.linalg.solve(rows.T * active / lengths @ rows, forces[~fixed])
            if (stretch[ties & active] > -1e-9).all() and (stretch[~active] < 1e-9).all():
                yield stretch / lengths * active


@pytest.mark.parametrize("seed", range(40))
def test_tension_only_agrees_with_trying_every_set(seed):
    rng = np.random.default_rng(seed)
    joints, members, fixed = pratt(3, crossed=True)
    ties = (np.ptp(joints[members], axis=1) > 0).all(axis=1) | (rng.random(len(members)) < 0.15)
    fixed[-2] |= seed % 2 == 0
    forces = rng.normal(size=joints.shape) * (rng.random((len(joints), 1)) < 0.6)
    model = analysis.truss(joints, members, 1, 1, fixed, {"GUST": forces}, tension_only=ties)
    if (answer := next(enumerated(joints, members, fixed, forces, ties), None)) is None:
        with pytest.raises(AnalysisError, match="GUST"):
            analysis.solve(model)
    else:
        assert analysis.solve(model)["GUST"].axial == pytest.approx(answer, abs=1e-8)


def test_cross_bracing_under_gravity_alone():
    joints, members = [(0, 0), (4, 0), (0, 3), (4, 3)], [(0, 2), (1, 3), (2, 3), (0, 3), (1, 2)]
    forces, fixed = [(0, 0), (0, 0), (0, -10), (0, -10)], [(1, 1), (1, 1), (0, 0), (0, 0)]
    result = analysis.solve(
        analysis.truss(joints, members, 1, 1e6, fixed, {"G": forces}, tension_only=[0, 0, 0, 1, 1])
    )["G"]
    assert result.axial == pytest.approx([-10, -10, 0, 0, 0])
    assert result.slack.sum() == 1
