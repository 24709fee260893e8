"""The lightest sections that carry their own forces, solving again until the choice stands."""

import numpy as np

from ...arrays import Array
from ...results.design import FULL
from .trials import SizingTrial

ROUGH_ROUNDS, MOST_ROUNDS = 4, 25


def roughly_strong(trial: SizingTrial, allowed: list[Array]) -> SizingTrial:
    """First-order rounds are cheap, and come close."""
    options, picks = trial.options, trial.picks
    for _ in range(ROUGH_ROUNDS):
        rough = SizingTrial(options, picks, is_rough=True)
        if (picks := _lightest(rough, allowed)) == rough.picks:
            break
    return SizingTrial(options, picks)


def strong(trial: SizingTrial, allowed: list[Array]) -> SizingTrial:
    """A section that fails with its own forces is struck off `allowed`, so the rounds cannot go in a circle."""
    seen: dict[tuple[int, ...], SizingTrial] = {}
    while trial.picks not in seen and len(seen) < MOST_ROUNDS:
        seen[trial.picks] = trial
        for choice in np.flatnonzero(~trial.is_strong).tolist():
            allowed[choice] &= ~_no_better(trial, choice)
        trial = SizingTrial(trial.options, _lightest(trial, allowed))
    last = seen.get(trial.picks, trial)
    if last.is_strong.all():
        return last
    # Of equals the last stays: where nothing passes, it has the section that comes nearest.
    return max((last, *seen.values()), key=lambda each: each.is_strong.sum())


def _no_better(trial: SizingTrial, choice: int) -> Array:
    """The section that failed; and if the structure buckled, all that are too little stiffer to stop that."""
    own, buckled = trial.shapes[choice], trial.checking.utilisations.buckled
    factor = min((buckled[member][0] for member in trial.options.members[choice] if member in buckled), default=np.inf)
    gains = [
        max(shape.area / own.area, shape.inertia_depth / own.inertia_depth, shape.inertia_width / own.inertia_width)
        for shape in trial.options.shapes[choice]
    ]
    return (np.array(gains) < 1 / factor) | (np.arange(len(gains)) == trial.picks[choice])


def _lightest(trial: SizingTrial, allowed: list[Array]) -> tuple[int, ...]:
    picks = []
    for forces, shapes, is_allowed in zip(trial.forces, trial.options.shapes, allowed, strict=True):
        passing = (pick for pick in np.flatnonzero(is_allowed).tolist() if forces.ratio(shapes[pick], FULL) <= FULL)
        pick = next(passing, None)
        if pick is None:
            pick, least = len(shapes) - 1, np.inf
            for other in reversed(range(len(shapes))):
                if (ratio := forces.ratio(shapes[other], least)) < least:
                    pick, least = other, ratio
        picks.append(pick)
    return tuple(picks)
