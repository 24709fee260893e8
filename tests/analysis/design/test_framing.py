"""The search for a way to the ground, against the connected parts of what is left without a run."""

import numpy as np
import pytest

from analysis import truss
from analysis.arrays import components
from analysis.design.restraints.framing import framing_of
from analysis.model.topology import find_runs


@pytest.mark.parametrize("seed", range(8))
def test_what_leads_to_the_ground(seed):
    random, side = np.random.default_rng(seed), 7
    joints = np.array([(x, y) for x in range(side) for y in range(side)], float)
    gaps = np.abs(joints[:, None] - joints).sum(axis=2)
    members = np.argwhere(np.triu(gaps == 1) & (random.random(gaps.shape) < 0.65))
    fixed = np.repeat(random.random((len(joints), 1)) < 0.04, 2, axis=1)
    fixed[members[0, 0]] = True
    runs = find_runs(truss(joints, members, 1.0, 1.0, fixed, {}))
    framing, answers = framing_of(runs), set()
    for run, (first, last) in enumerate(runs.ends):
        is_own = np.isin(np.arange(len(joints)), runs.joint[first : last + 1])
        parts = components(len(joints), members[~is_own[members].any(axis=1)])
        is_grounded = np.isin(parts, parts[fixed[:, 0] & ~is_own])
        expected = framing.any(is_grounded[members[framing.member, 1 - framing.end]])[first : last + 1]
        assert framing.leads_to_ground(run).tolist() == expected.tolist()
        answers |= set(expected.tolist())
    assert answers == {True, False}
