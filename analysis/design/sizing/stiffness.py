"""Stiffer sections, where a limit on deflection or sway fails."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Array
from ...model.model import Kind
from ...results.design import FULL
from .strength import strong
from .trials import Picks, SizingTrial, limit_ratio

MOST_ROUNDS = 10
NUDGE = 0.02
PROPERTIES = {"area": "area", "inertia_z": "inertia_depth", "inertia_y": "inertia_width"}  # a model's, and a shape's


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


def stiffened(trial: SizingTrial, allowed: list[Array]) -> SizingTrial | None:
    """None if no sections were found that meet the limits."""
    allowed = [each.copy() for each in allowed]
    for _ in range(MOST_ROUNDS):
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
        trial = strong(SizingTrial(trial.options, picks), allowed)
    return trial if trial.limit_ratio <= FULL else None
