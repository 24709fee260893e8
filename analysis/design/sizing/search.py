"""Sizing from start to end: strength, then stiffness, then a last try of each lighter section that comes close."""

from bisect import bisect_left
from dataclasses import replace
from typing import Any

import numpy as np

from ... import methods
from ...arrays import Array
from ...model.model import Kind, Model
from ...model.settings import Design, Stability
from ...results.design import FULL, Chosen
from ..checking import Checking
from ..verdicts import weight_of
from .trials import Picks, SizingOptions, SizingTrial, limit_ratio, member_ratio

CLOSE = 1.15  # a lighter section draws less force, so it may pass though it fails with the present forces
MOST_TRIES = 10  # of lighter sections, for each choice in each sweep
MOST_SWEEPS = 4
ROUGH_ROUNDS, MOST_ROUNDS = 4, 25
MOST_STIFFENINGS = 10
NUDGE = 0.02
PROPERTIES = {"area": "area", "inertia_z": "inertia_depth", "inertia_y": "inertia_width"}  # a model's, and a shape's


def sized(model: Model, design: Design) -> tuple[Checking, tuple[Chosen, ...]]:
    """The checks of the model with its chosen sections, and what was chosen."""
    options = SizingOptions(model, design)
    allowed = [np.ones(len(shapes), bool) for shapes in options.shapes]
    heaviest = SizingTrial(options, tuple(len(shapes) - 1 for shapes in options.shapes))
    methods.solve(replace(heaviest.model, stability=Stability()))  # refuses a mechanism, with its cause
    trial = _strong(_roughly_strong(heaviest, allowed), allowed)
    stiffer = _stiffened(trial, allowed) if trial.limit_ratio > FULL else None
    # Steel that cannot make a limit pass is not added.
    is_stiffened = stiffer is not None and bool((stiffer.is_strong >= trial.is_strong).all())
    trial = _redistributed(stiffer if stiffer and is_stiffened else trial)
    cycles: dict[int, str] = {}
    for _ in range(MOST_SWEEPS):
        start, estimate = trial, DeflectionEstimate(trial) if is_stiffened else None
        for choice in sorted(range(len(allowed)), key=lambda each: -options.masses[each][start.picks[each]]):
            trial, cycles[choice] = _lightened(trial, choice, estimate)
        if trial is start:
            break
    return trial.checking, tuple(_chosen(trial, choice, cycles[choice]) for choice in range(len(allowed)))


def _roughly_strong(trial: SizingTrial, allowed: list[Array]) -> SizingTrial:
    """First-order rounds are cheap, and come close."""
    options, picks = trial.options, trial.picks
    for _ in range(ROUGH_ROUNDS):
        rough = SizingTrial(options, picks, is_rough=True)
        if (picks := _lightest(rough, allowed)) == rough.picks:
            break
    return SizingTrial(options, picks)


def _strong(trial: SizingTrial, allowed: list[Array]) -> SizingTrial:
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


class DeflectionEstimate:
    """What the limits' ratio would be with other sections. By virtual work, it is linear in each 1/A and 1/I."""

    def __init__(self, trial: SizingTrial) -> None:
        self.ratio, self.masses = trial.limit_ratio, trial.options.masses
        self.changes = [self._changes(trial, choice) for choice in range(len(trial.picks))]

    def _changes(self, trial: SizingTrial, choice: int) -> Array:
        model, members, shapes = trial.model, trial.options.members[choice], trial.options.shapes[choice]
        bends = (model.kinds[members] == Kind.BEAM).any()
        changes = np.zeros(len(shapes))
        for field, name in PROPERTIES.items() if bends else [("area", "area")]:
            values, weights = np.array(getattr(model, field)), np.array(model.unit_weight)
            values[members] /= 1 - NUDGE
            weights[members] *= 1 - NUDGE * (field == "area")  # self weight is left to the next round
            nudged: dict[str, Any] = {field: values, "unit_weight": weights}
            slope = (self.ratio - limit_ratio(replace(model, **nudged))) / NUDGE
            sizes = np.array([getattr(shape, name) for shape in shapes])
            changes += slope * (sizes[trial.picks[choice]] / sizes - 1)
        return changes

    def __call__(self, picks: Picks) -> float:
        return self.ratio + float(sum(changes[pick] for changes, pick in zip(self.changes, picks, strict=True)))

    def lightest(self, picks: Picks, allowed: list[Array]) -> Picks:
        """Adds steel where it helps most for its mass, until the limits are met or nothing helps."""
        found = list(picks)
        while (needed := self(tuple(found)) - 1) > 0:
            best = (0.0, -1, -1)
            for choice, (changes, masses, pick) in enumerate(zip(self.changes, self.masses, found, strict=True)):
                gains = np.minimum(changes[pick] - changes, needed) * allowed[choice]
                worth = np.where(gains > 1e-6 * needed, gains / np.maximum(masses - masses[pick], 1e-9), 0.0)
                if worth.max() > best[0]:
                    best = (worth.max(), choice, int(worth.argmax()))
            if best[1] < 0:
                break
            found[best[1]] = best[2]
        return tuple(found)


def _stiffened(trial: SizingTrial, allowed: list[Array]) -> SizingTrial | None:
    """None if no sections were found that meet the limits."""
    allowed = [each.copy() for each in allowed]
    for _ in range(MOST_STIFFENINGS):
        if trial.limit_ratio <= FULL:
            return trial
        estimate, picks = DeflectionEstimate(trial), trial.picks
        while (picks := estimate.lightest(trial.picks, allowed)) != trial.picks:
            weak = [
                choice
                for choice, pick in enumerate(picks)
                if pick != trial.picks[choice]
                and trial.forces[choice].ratio(trial.options.shapes[choice][pick], FULL) > FULL
            ]
            if not weak:
                break
            for choice in weak:
                allowed[choice][picks[choice]] = False
        if picks == trial.picks:
            return None
        for is_allowed, changes, pick in zip(allowed, estimate.changes, picks, strict=True):
            # No way back to a section that is less stiff, or lighter, so that the rounds end.
            is_allowed &= (changes <= changes[pick] + 1e-9) & (np.arange(len(changes)) >= pick)
        trial = _strong(SizingTrial(trial.options, picks), allowed)
    return trial if trial.limit_ratio <= FULL else None


def _redistributed(trial: SizingTrial) -> SizingTrial:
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
    stiffer = (np.flatnonzero(np.diff(np.maximum.accumulate(sizes)) > 0) + 1).tolist()  # each is stiffer than the last
    stiffer = [pick for pick in stiffer if pick > trial.picks[choice]]

    def others_pass(pick: int) -> bool:
        return member_ratio(trial.with_pick(choice, pick).model, options.design, failing, cases) <= FULL

    step = bisect_left(stiffer, True, key=others_pass)
    return stiffer[step] if step < len(stiffer) else None


def _lightened(trial: SizingTrial, choice: int, estimate: DeflectionEstimate | None) -> tuple[SizingTrial, str]:
    """And the name of a section that passes with these forces but not with its own, if there is one."""
    options, members, close = trial.options, trial.options.members[choice], {}
    for pick, shape in enumerate(options.shapes[choice][: trial.picks[choice]]):
        whole = estimate((*trial.picks[:choice], pick, *trial.picks[choice + 1 :])) if estimate else 0.0
        if whole <= CLOSE and (ratio := trial.forces[choice].ratio(shape, CLOSE)) <= CLOSE:
            close[pick] = max(ratio, whole)
    cycled = ""
    for pick in sorted(sorted(close, key=close.__getitem__)[:MOST_TRIES]):
        other = trial.with_pick(choice, pick)
        if other.limit_ratio > FULL >= trial.limit_ratio:
            continue
        # The combination that governs now rules most of them out, at a small part of the cost.
        may_pass = member_ratio(other.model, options.design, members, trial.governing_cases(members)) <= FULL
        if may_pass and other.is_strong[choice] and other.is_no_worse_than(trial):
            return other, cycled
        if close[pick] <= FULL:
            cycled = options.shapes[choice][pick].name
    return trial, cycled


def _chosen(trial: SizingTrial, number: int, cycled: str) -> Chosen:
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
    if passes and cycled:
        remark = f"the choice went round in a circle. {cycled} would carry these forces, but fails once it is put in."
    return Chosen(
        choice.members, choice.picks, trial.shapes[number].name, grades.pop() if len(grades) == 1 else "",
        weight_of(checking, trial.options.members[number]), passes, remark,
    )  # fmt: skip
