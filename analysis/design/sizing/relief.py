"""A stiffer section draws force away from members that are not chosen, and may let them pass."""

from bisect import bisect_left

import numpy as np

from ...arrays import Array
from ...model.model import Kind
from ...results.design.checks import FULL
from .trials import Trial, member_ratio


def relieved(trial: Trial) -> Trial:
    """The least steel, in any one choice, with which all the others pass. Unchanged if there is none."""
    options = trial.options
    failing = options.others[trial.checking.tally.own_ratios[options.others] > FULL]
    if not len(failing):
        return trial
    cures = [(choice, _cure(trial, choice, failing)) for choice in range(len(trial.picks))]
    added = {
        (choice, pick): options.masses[choice][pick] - options.masses[choice][trial.picks[choice]]
        for choice, pick in cures
        if pick is not None
    }
    for choice, pick in sorted(added, key=added.__getitem__):
        other = trial.with_pick(choice, pick)
        if other.is_no_worse_than(trial) and other.checking.tally.own_ratios[failing].max() <= FULL:
            return other
    return trial


def _cure(trial: Trial, choice: int, failing: Array) -> int | None:
    options, cases = trial.options, trial.governing_cases(failing)
    bends = (trial.model.kinds[options.members[choice]] == Kind.BEAM).any()
    sizes = np.array([shape.inertia_depth if bends else shape.area for shape in options.shapes[choice]])
    sizes[: trial.picks[choice]] = 0.0
    ladder = (np.flatnonzero(np.diff(np.maximum.accumulate(sizes)) > 0) + 1).tolist()  # each is stiffer than the last
    ladder = [pick for pick in ladder if pick > trial.picks[choice]]

    def cures(pick: int) -> bool:
        return member_ratio(trial.with_pick(choice, pick).model, options.design, failing, cases) <= FULL

    step = bisect_left(ladder, True, key=cures)
    return ladder[step] if step < len(ladder) else None
