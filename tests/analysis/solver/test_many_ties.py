"""The sparse search for slack ties, against pivoting and against statics."""

from itertools import pairwise

import numpy as np
import pytest

import analysis
from analysis.solver import slack, slack_search


def girder(rng, panels, span, crossed=1.0):
    low, top = np.arange(2 * panels + 2).reshape(2, -1)
    joints = np.array([(2.0 * k, y) for y in (0, 2) for k in range(panels + 1)])
    bars = [*pairwise(low), *pairwise(top), *zip(low, top, strict=True)]
    ties = [(low[k], top[k + 1]) for k in range(panels) if rng.random() < crossed]
    ties += zip(top, low[1:], strict=False)
    fixed, down = np.zeros(joints.shape, bool), np.zeros(joints.shape)
    fixed[0] = fixed[low[::span], 1] = fixed[low[-1], 1] = True
    down[top, 1] = -10.0
    return joints, bars, ties, fixed, down


def tower(rng, storeys):
    rings = np.arange(4 * storeys + 4).reshape(-1, 4)
    joints = np.array([(x, y, 3.0 * k) for k in range(storeys + 1) for x, y in ((0, 0), (4, 0), (4, 3), (0, 3))])
    turned = np.roll(rings, 1, axis=1)
    bars = [*zip(rings[:-1].flat, rings[1:].flat, strict=True), *zip(rings[1:].flat, turned[1:].flat, strict=True)]
    bars += zip(rings[1:, 0], rings[1:, 2], strict=True)
    ties = [*zip(rings[:-1].flat, turned[1:].flat, strict=True), *zip(turned[:-1].flat, rings[1:].flat, strict=True)]
    fixed, down = np.zeros(joints.shape, bool), np.zeros(joints.shape)
    fixed[:4], down[4:, 2] = True, -10.0
    return joints, bars, ties, fixed, down


def wall(rng, storeys, bays):
    number = np.arange((storeys + 1) * (bays + 1)).reshape(storeys + 1, -1)
    joints = np.array([(4.0 * x, 3.0 * y) for y in range(storeys + 1) for x in range(bays + 1)])
    pairs = (number[:-1], number[1:]), (number[1:, :-1], number[1:, 1:])
    crosses = (number[:-1, :-1], number[1:, 1:]), (number[:-1, 1:], number[1:, :-1])
    bars, ties = ([each for a, b in part for each in zip(a.flat, b.flat, strict=True)] for part in (pairs, crosses))
    fixed, down = np.zeros(joints.shape, bool), np.zeros(joints.shape)
    fixed[number[0]], down[number[1:], 1] = True, -10.0
    return joints, bars, ties, fixed, down


def random_model(seed, size=12):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(size // 2, size))
    joints, bars, ties, fixed, down = (
        lambda: girder(rng, 2 * count + seed % 2, int(rng.integers(3, 3 * count))),
        lambda: girder(rng, 2 * count, int(rng.integers(3, 3 * count)), crossed=0.8),
        lambda: tower(rng, count),
        lambda: wall(rng, count, 1),
        lambda: wall(rng, count, 3),
    )[seed % 5]()
    is_tie = np.arange(len(bars) + len(ties)) >= len(bars)
    areas = np.where(is_tie, 1e-3, 1e-2) * (10 ** rng.uniform(-1, 1, len(is_tie)) if seed % 3 == 0 else 1.0)
    some = rng.normal(size=joints.shape) * (rng.random((len(joints), 1)) < 0.1)
    loads = {"DOWN": down, "UP": -down, "SOME": some, "ALL": rng.normal(size=joints.shape)}
    loads["FIT"] = analysis.LoadCase(misfit=1e-3 * rng.normal(size=len(is_tie)))
    sums = {"A": {"DOWN": 1, "SOME": 0.01}, "B": {"DOWN": 2, "UP": 1, "ALL": 0.1}, "C": {"DOWN": 1, "FIT": 0.01}}
    return analysis.truss(joints, bars + ties, areas, 2e8, fixed, loads, tension_only=is_tie, combinations=sums)


def outcome(model):
    try:
        return analysis.solve(model)
    except analysis.AnalysisError as error:
        return [finding.text.split(":")[0] for finding in error.findings]


def search_only(monkeypatch):
    monkeypatch.setattr(slack, "FEW_TIES", 0)
    monkeypatch.setattr(slack, "_Pivoting", None)


@pytest.mark.parametrize("seed", range(15))
def test_the_search_agrees_with_pivoting(seed, monkeypatch):
    pivoted = outcome(model := random_model(seed))
    search_only(monkeypatch)
    if seed >= 10:  # by the careful way, which few structures need
        monkeypatch.setattr(slack_search, "BOLD_ROUNDS", 2)
    searched = outcome(model)
    assert list(searched) == list(pivoted)  # the cases that are carried, or else those that are refused
    if isinstance(pivoted, list):
        return
    assert searched.not_unique == pivoted.not_unique
    for name, result in searched.items():
        expected = pivoted[name]
        assert result.axial == pytest.approx(expected.axial, abs=1e-8 * np.abs(expected.axial).max() + 1e-9)
        if name not in pivoted.not_unique:
            assert result.translations == pytest.approx(
                expected.translations, abs=1e-7 * np.abs(expected.translations).max()
            )
        flat = slice(3 if model.normal is None else 2)
        taut = analysis.truss(model.joints[:, flat], model.members[~result.slack], fixed=model.fixed[:, flat])
        assert analysis.solve(taut).redundants >= 0  # a mechanism would be refused


@pytest.mark.parametrize("seed", range(10))
def test_a_case_does_not_depend_on_those_before_it(seed, monkeypatch):
    in_turn = outcome(model := random_model(seed))
    monkeypatch.setattr(slack._Pivoting, "from_here", lambda *_: None)
    afresh = outcome(model)
    assert list(in_turn) == list(afresh)
    for name in () if isinstance(afresh, list) else afresh:
        assert (in_turn[name].slack == afresh[name].slack).all()
        assert in_turn[name].translations == pytest.approx(afresh[name].translations, rel=1e-7, abs=1e-12)


def test_one_brace_of_each_panel_of_a_long_girder_takes_its_shear(monkeypatch):
    search_only(monkeypatch)
    joints, bars, ties, fixed, down = girder(np.random.default_rng(0), 301, 301)
    is_tie = np.arange(len(bars) + len(ties)) >= len(bars)
    solution = analysis.solve(analysis.truss(joints, bars + ties, 1e-2, 2e8, fixed, {"P": down}, tension_only=is_tie))
    rising, falling = solution["P"].axial[is_tie].reshape(2, -1)
    shear = 10.0 * (150 - np.arange(301))
    assert (falling - rising) / np.sqrt(2) == pytest.approx(shear, abs=1e-5)
    assert not (rising * falling)[shear != 0].any()
    assert min(rising.min(), falling.min()) >= 0
