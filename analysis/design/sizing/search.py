"""Sizing from start to end: strength, then stiffness, then a last try of each lighter section that comes close."""

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from ... import methods
from ...arrays import Array
from ...model.model import Kind, Model
from ...model.settings import Design, Stability
from ...results.design import FULL, Chosen
from ..checking import Checking
from ..verdicts import weight_of
from .stiffness import DeflectionEstimate, stiffened
from .strength import roughly_strong, strong
from .trials import SizingOptions, SizingTrial, member_ratio

CLOSE = 1.15  # a lighter section draws less force, so it may pass though it fails with the present forces
MOST_TRIES = 10  # of lighter sections, for each choice in each sweep
MOST_SWEEPS = 4


def sized(model: Model, design: Design) -> tuple[Checking, tuple[Chosen, ...]]:
    """The checks of the model with its chosen sections, and what was chosen."""
    options = SizingOptions(model, design)
    allowed = [np.ones(len(shapes), bool) for shapes in options.shapes]
    heaviest = SizingTrial(options, tuple(len(shapes) - 1 for shapes in options.shapes))
    methods.solve(replace(heaviest.model, stability=Stability()))  # refuses a mechanism, with its cause
    trial = strong(roughly_strong(heaviest, allowed), allowed)
    stiffer = stiffened(trial, allowed) if trial.limit_ratio > FULL else None
    # Steel that cannot make a limit pass is not added.
    is_stiffened = stiffer is not None and bool((stiffer.is_strong >= trial.is_strong).all())
    trial = redistributed(stiffer if stiffer and is_stiffened else trial)
    circles: dict[int, str] = {}
    for _ in range(MOST_SWEEPS):
        start, estimate = trial, DeflectionEstimate(trial) if is_stiffened else None
        for choice in sorted(range(len(allowed)), key=lambda each: -options.masses[each][start.picks[each]]):
            trial, circles[choice] = _lightened(trial, choice, estimate)
        if trial is start:
            break
    return trial.checking, tuple(_chosen(trial, choice, circles[choice]) for choice in range(len(allowed)))


def _lightened(trial: SizingTrial, choice: int, estimate: DeflectionEstimate | None) -> tuple[SizingTrial, str]:
    """And the name of a section that passes with these forces but not with its own, if there is one."""
    options, members, close = trial.options, trial.options.members[choice], {}
    for pick, shape in enumerate(options.shapes[choice][: trial.picks[choice]]):
        whole = estimate((*trial.picks[:choice], pick, *trial.picks[choice + 1 :])) if estimate else 0.0
        if whole <= CLOSE and (ratio := trial.forces[choice].ratio(shape, CLOSE)) <= CLOSE:
            close[pick] = max(ratio, whole)
    circle = ""
    for pick in sorted(sorted(close, key=close.__getitem__)[:MOST_TRIES]):
        other = trial.with_pick(choice, pick)
        if other.limit_ratio > FULL >= trial.limit_ratio:
            continue
        # The combination that governs now rules most of them out, at a small part of the cost.
        may_pass = member_ratio(other.model, options.design, members, trial.governing_cases(members)) <= FULL
        if may_pass and other.is_strong[choice] and other.is_no_worse_than(trial):
            return other, circle
        if close[pick] <= FULL:
            circle = options.shapes[choice][pick].name
    return trial, circle


def _chosen(trial: SizingTrial, number: int, circle: str) -> Chosen:
    choice, checking, count = trial.options.choices[number], trial.checking, len(trial.options.shapes[number])
    statuses = {checking.utilisations.verdict(member).status for member in choice.members}
    grades = {checking.sections.of(member).material.grade for member in choice.members}
    remark = ""
    if not trial.is_strong[number]:
        remark = f"none of the {count} sections to choose among passes. This one comes nearest."
    elif "fail" in statuses:
        remark = "it buckles as one with members of another section, which fail."
    elif statuses != {"pass"}:
        remark = "some of its members are NOT CHECKED, so it may be too light."
    elif trial.limit_ratio > FULL:
        remark = "no sections were found that meet the limits, so it was chosen for strength alone."
    passes = not remark
    if passes and circle:
        remark = f"the choice went round in a circle. {circle} would carry these forces, but fails once it is put in."
    return Chosen(
        choice.members, choice.picks, trial.shapes[number].name, grades.pop() if len(grades) == 1 else "",
        weight_of(checking, trial.options.members[number]), passes, remark,
    )  # fmt: skip


def redistributed(trial: SizingTrial) -> SizingTrial:
    """A stiffer section attracts force from members that are not chosen, and may let them pass.

    This adds the least steel, in any one choice, that does so. Unchanged if there is none.
    """
    options = trial.options
    failing = options.others[trial.checking.utilisations.own_ratios[options.others] > FULL]
    if not len(failing):
        return trial
    others_pass = [(choice, _attracting_pick(trial, choice, failing)) for choice in range(len(trial.picks))]
    added = {
        (choice, pick): options.masses[choice][pick] - options.masses[choice][trial.picks[choice]]
        for choice, pick in others_pass
        if pick is not None
    }
    for choice, pick in sorted(added, key=added.__getitem__):
        other = trial.with_pick(choice, pick)
        if other.is_no_worse_than(trial) and other.checking.utilisations.own_ratios[failing].max() <= FULL:
            return other
    return trial


def _attracting_pick(trial: SizingTrial, choice: int, failing: Array) -> int | None:
    options, cases = trial.options, trial.governing_cases(failing)
    bends = (trial.model.kinds[options.members[choice]] == Kind.BEAM).any()
    sizes = np.array([shape.inertia_depth if bends else shape.area for shape in options.shapes[choice]])
    sizes[: trial.picks[choice]] = 0.0
    ladder = (np.flatnonzero(np.diff(np.maximum.accumulate(sizes)) > 0) + 1).tolist()  # each is stiffer than the last
    ladder = [pick for pick in ladder if pick > trial.picks[choice]]

    def others_pass(pick: int) -> bool:
        return member_ratio(trial.with_pick(choice, pick).model, options.design, failing, cases) <= FULL

    step = bisect_left(ladder, True, key=others_pass)
    return ladder[step] if step < len(ladder) else None
