from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import analysis
from analysis import LoadCase
from analysis.solver.stiffness import StiffnessSolver
from structures import tube


def roof(rng):
    slopes, panels = 2 * rng.integers(1, 4), rng.integers(2, 5)
    y, z = np.cumsum(rng.uniform(1, 4, slopes + 1)), np.arange(slopes + 1) % 2 * rng.uniform(1, 3, slopes + 1)
    y[1] = y[0] if rng.random() < 0.3 else y[1]  # a sawtooth
    joints, members, number = tube(
        np.array([np.column_stack([np.full(slopes + 1, 3.0 * k), y, z]) for k in range(panels + 1)]), False, rng
    )
    members += [(row[k], row[k + 2]) for row in number[[0, -1]] for k in range(0, slopes, 2)]
    fixed = np.zeros(joints.shape, bool)
    fixed[number[:, [0, -1]], 1:] = fixed[number[[0, -1], ::2], 2] = fixed[0] = True
    return joints, members, fixed


def box(rng):
    corners = np.array([(0, 0), (3, 0), (3 + rng.uniform(-1, 1), 2), (rng.uniform(-1, 1), 2)])
    joints, members, number = tube(
        np.array([np.column_stack([np.full(4, 2.5 * k), corners]) for k in range(rng.integers(3, 7))]), True, rng
    )
    members += [(row[0], row[2]) for k, row in enumerate(number) if k in (0, len(number) - 1) or rng.random() < 0.3]
    fixed = np.zeros(joints.shape, bool)
    fixed[number[0, :2]] = fixed[number[-1, :2], 2] = fixed[number[-1, 0], 1] = True
    return joints, members, fixed


def tower(rng):
    legs, levels = rng.integers(3, 7), rng.integers(2, 6)
    angles = 2 * np.pi * (np.arange(legs) + rng.uniform(-0.2, 0.2, legs)) / legs
    radii = np.linspace(3, 1.2, levels + 1) - (np.arange(levels + 1) == 1) * 0.4 * (
        rng.random() < 0.4
    )  # perhaps a waist
    rings = np.array(
        [np.column_stack([r * np.cos(angles), r * np.sin(angles), np.full(legs, 3.0 * k)]) for k, r in enumerate(radii)]
    )
    joints, members, number = tube(rings, True, rng)
    if rng.random() < 0.5:  # a pointed top
        joints, members = (
            np.vstack([joints, (0, 0, 3.0 * levels + 2)]),
            members + [(k, len(joints)) for k in number[-1]],
        )
    return joints, members, np.repeat(joints[:, 2:] == 0, 3, axis=1)


def loaded(rng, joints, members, fixed, **more):
    strain = LoadCase(
        movements=fixed * rng.normal(0, 1e-3, joints.shape),
        temperature=rng.normal(0, 20, len(members)),
        misfit=rng.normal(0, 1e-4, len(members)),
    )
    cases = {"LOAD": rng.normal(0, 10, joints.shape), "STRAIN": strain}
    return analysis.truss(
        joints, members, rng.uniform(1e-3, 5e-3, len(members)), 2e8, fixed, cases, expansion=1e-5, **more
    )


def assert_agrees(model):
    plates, stiffness = analysis.solve(model, "plate"), analysis.solve(model)
    assert len(plates.plates.redundants) == stiffness.redundants
    for name, result in plates.items():
        for field in ("axial", "reactions", "displacements"):
            wanted = getattr(stiffness[name], field)
            assert getattr(result, field) == pytest.approx(wanted, abs=1e-8 * np.abs(wanted).max())
    return plates


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("shape", [roof, box, tower])
def test_agrees_with_the_stiffness_method(shape, seed):
    rng = np.random.default_rng(seed)
    joints, members, fixed = shape(rng)
    if seed % 3 == 0 and shape is not roof:
        joints = Rotation.from_euler("zx", (rng.uniform(0, 6), 0.2)).apply(joints) + 1000
    assert_agrees(
        loaded(rng, joints, members, fixed, springs=(seed % 4 == 1) * (rng.random(joints.shape) < 0.1) * 1e4 * ~fixed)
    )


@pytest.mark.parametrize("seed", [*range(6), 67, 71, 79])  # the last have shallow folds where four plates meet
def test_warped_plates_warn(seed):
    rng = np.random.default_rng(seed)
    joints, members, fixed = (box, tower)[seed % 2](rng)
    solution = assert_agrees(
        loaded(rng, joints + rng.uniform(-5e-4, 5e-4, joints.shape), members, fixed, tolerance=5e-3)
    )
    assert "plate-warp" in [finding.code for finding in solution.findings]


def test_splices_and_tension_only_bars():
    rng = np.random.default_rng(3)
    joints, members, fixed = box(rng)
    (start, end), count = members.pop(0), len(joints)
    joints, fixed = np.vstack([joints, joints[[start, end]].mean(axis=0)]), np.vstack([fixed, (0, 0, 0)]).astype(bool)
    members += [(start, count), (count, end), (1, 3)]
    forces = rng.normal(0, 10, joints.shape) * np.where(np.arange(count + 1)[:, None] == count, (1, 0, 0), 1)
    model = analysis.truss(
        joints,
        members,
        1e-3,
        2e8,
        fixed,
        {"A": forces, "B": -forces},
        tension_only=np.arange(len(members)) == len(members) - 1,
    )
    assert sum(result.slack.sum() for result in assert_agrees(model).values()) == 1


def test_forces_are_its_own_and_a_difference_is_an_error(monkeypatch):
    rng = np.random.default_rng(1)
    model = loaded(rng, *box(rng))
    right = StiffnessSolver.__call__
    monkeypatch.setattr(
        StiffnessSolver,
        "__call__",
        lambda self, actions: right(self, replace(actions, deformations=1.001 * actions.deformations)),
    )
    with pytest.raises(analysis.AnalysisError, match="differs from the stiffness method"):
        analysis.solve(model, "plate")


def test_bars_in_no_plate_are_named():
    joints, members, fixed = box(np.random.default_rng(0))
    assert len(joints) >= 16  # long enough that a bar from end to end closes no triangle
    with pytest.raises(analysis.AnalysisError, match="default stiffness method") as caught:
        analysis.solve(analysis.truss(joints, [*members, (0, len(joints) - 2)], 1, 1, fixed), "plate")
    assert caught.value.findings[0].members == (len(members),)
