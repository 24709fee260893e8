"""Combinations that are solved together, against the same solved one by one."""

from dataclasses import replace

import numpy as np
import pytest

from analysis import BuckledError, Stability, solve
from analysis.model import member_loads as spans
from analysis.stability import second_order
from tests.analysis.stability.test_random import random_frame


def with_sums(model, shares):
    """Each pair of shares is of the loads at which D and W together buckle."""
    asked = replace(model, combinations={"U": {"D": 1, "W": 1}}, stability=Stability(buckling=1))
    most = solve(asked).buckling["U"].factors[0]
    sums = {f"U{k}": {"D": most * dead, "W": most * wind} for k, (dead, wind) in enumerate(shares)}
    return replace(model, combinations=sums, stability=Stability(order=2))


@pytest.mark.parametrize(
    ("dimensions", "seed", "most", "rows"), [(2, 0, 0.15, 10**6), (2, 1, 0.5, 60), (3, 1, 0.15, 60), (3, 4, 0.4, 10**6)]
)
def test_a_batch_gives_what_each_gives_alone(dimensions, seed, most, rows, monkeypatch):
    model = with_sums(random_frame(dimensions, seed), np.random.default_rng(seed).uniform(0.02, most, (6, 2)))
    monkeypatch.setattr(spans, "MOST_ROWS", rows)
    together = solve(model)
    monkeypatch.setattr(second_order, "BATCH_ENTRIES", 0)
    one_by_one = solve(model)
    for name in model.combinations:
        for of in (lambda r: r.end_forces, lambda r: r.translations, lambda r: r.diagrams.moment_z):
            alone = of(one_by_one[name])
            assert of(together[name]) == pytest.approx(alone, abs=1e-9 * np.abs(alone).max())


def test_one_that_buckles_is_not_hidden_among_those_that_do_not():
    with pytest.raises(BuckledError) as caught:
        solve(with_sums(random_frame(2, 0), [(0.1, 0.1), (0.2, 0.1), (1.2, 1.2), (0.1, 0.2)]))
    assert caught.value.case == "U2"
