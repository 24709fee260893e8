"""Envelopes against closed forms, and against every combination's own diagrams."""

import numpy as np
import pytest

import analysis
from analysis import LineLoad, LoadCase, PointLoad
from analysis.recovery.envelopes import MinMax
from analysis.recovery.segments import MEMBER_FORCES


def test_two_equal_spans():
    case = LoadCase(lines=(LineLoad([0, 1], (0, -10)),))
    fixed = [(1, 1, 0), (0, 1, 0), (0, 1, 0)]
    model = analysis.frame([(0, 0), (6, 0), (12, 0)], [(0, 1), (1, 2)], 1e-2, 2e8, 1e-4, fixed, {"A": case})
    moment = analysis.solve(model).envelopes["ULS"].members["moment_z"]
    assert (moment.least, moment.greatest) == (pytest.approx([-45, -45]), pytest.approx([9 * 360 / 128] * 2))


def test_a_rafter_is_enveloped_at_its_foot():
    case = LoadCase(lines=(LineLoad([0, 1], (0, -10)),))
    model = analysis.truss(
        [(0, 0), (3, 4), (6, 0)], [(0, 1), (1, 2), (0, 2)], 1, 1e6, [(1, 1), (0, 0), (0, 1)], {"A": case}
    )
    solution = analysis.solve(model)
    assert solution["A"].axial[0] == pytest.approx(-31.25)
    assert solution.envelope.compression[0] == pytest.approx(-31.25 - 0.8 * 25)


@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_each_combination_finely_sampled(seed):
    rng = np.random.default_rng(seed)
    joints, members = rng.uniform(0, 9, (5, 3)), [(0, 1), (1, 2), (2, 3), (3, 4), (1, 3)]
    lengths = [np.linalg.norm(joints[a] - joints[b]) for a, b in members]

    def case():
        lines = [LineLoad([m], *rng.normal(size=(2, 3)), *np.sort(rng.uniform(0, lengths[m], 2))) for m in (0, 1, 1)]
        points = [
            PointLoad(m, part * lengths[m], *rng.normal(size=(2, 3))) for m, part in ((1, rng.random()), (2, 0.5))
        ]
        return LoadCase(lines=(*lines, LineLoad([2, 4], *rng.normal(size=(2, 3)))), points=tuple(points))

    sums = {f"C{k}": dict(zip("ABC", rng.normal(size=3), strict=True)) for k in range(9)}
    fixed = [[1] * 6, [0] * 6, [0] * 6, [0] * 6, [1] * 6]
    cases = {name: case() for name in "ABC"}
    solution = analysis.solve(analysis.frame(joints, members, 1, 1e9, 1, fixed, cases, torsion=1, combinations=sums))
    found = solution.envelopes["ULS"]
    diagrams = [(lines := solution[name]._beam_curves).at(lines.stations(3000)) for name in sums]
    for name in MEMBER_FORCES:
        values, bounds = np.array([getattr(each, name) for each in diagrams]), found.members[name]
        assert bounds.greatest == pytest.approx(values.max(axis=(0, 2)), abs=1e-4)
        assert bounds.least == pytest.approx(values.min(axis=(0, 2)), abs=1e-4)
        assert values.max(axis=2)[bounds.greatest_case, range(5)] == pytest.approx(bounds.greatest, abs=1e-4)
    assert found.reactions.least[:, :3] == pytest.approx(np.min([solution[name].reactions for name in sums], axis=0))


def test_of_two_equal_and_opposite_extremes_the_positive_one_is_the_largest():
    least = np.array([-5 - 1e-14, -5, -5 + 1e-14, -5.001])
    found = MinMax(least, np.full(4, 5.0), least_case=np.zeros(4, int), greatest_case=np.ones(4, int))
    assert (found.largest.tolist(), found.largest_case.tolist()) == ([5, 5, 5, -5.001], [1, 1, 1, 0])
