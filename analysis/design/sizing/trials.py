"""The structure, solved and checked with one section picked for each choice."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ... import methods
from ...arrays import Array
from ...findings import AnalysisError
from ...model.model import Model
from ...model.settings import Design, Stability
from ...results.design.checks import FULL
from ..checking import Checking
from ..formulas.working import HOPELESS
from ..resections import candidates, with_sections
from ..steels import sections_of
from .forces import Forces

Picks = tuple[int, ...]  # for each choice, a place in its list of candidates


class Options:
    """What there is to choose among. Each list is lightest first."""

    def __init__(self, model: Model, design: Design) -> None:
        self.design = replace(design, choices=())
        self.model, self.choices = replace(model, design=self.design), design.choices
        self.shapes = [candidates(model, design, choice) for choice in self.choices]
        self.members = [np.array(choice.members) for choice in self.choices]
        self.others = np.setdiff1d(np.arange(len(model.members)), np.concatenate(self.members))
        self.masses = [
            np.array([shape.mass for shape in shapes]) * model.lengths[members].sum()
            for shapes, members in zip(self.shapes, self.members, strict=True)
        ]


class Trial:
    """Nothing is solved until it is asked for."""

    def __init__(self, options: Options, picks: Picks, is_rough: bool = False) -> None:
        self.options, self.picks, self.is_rough = options, picks, is_rough
        self.shapes = [shapes[pick] for shapes, pick in zip(options.shapes, picks, strict=True)]
        chosen = zip((choice.members for choice in options.choices), self.shapes, strict=True)
        self.model = with_sections(options.model, options.design, chosen)

    def with_pick(self, choice: int, pick: int) -> "Trial":
        return Trial(self.options, (*self.picks[:choice], pick, *self.picks[choice + 1 :]))

    @cached_property
    def checking(self) -> Checking:
        return Checking(self.model, self.options.design, keeps_rows=True).check(
            self.model.of_state("ULS"), self.is_rough
        )

    @cached_property
    def forces(self) -> list[Forces]:
        sections = sections_of(self.model, self.options.design)
        return [Forces(self.checking, choice.members, sections) for choice in self.options.choices]

    @cached_property
    def is_strong(self) -> Array:
        """For each choice. A gap that no section could close, such as a missing brace, is not held against it."""
        tally = self.checking.tally
        is_weak = (tally.own_ratios > FULL) | tally.is_uncovered
        return np.array([not is_weak[members].any() for members in self.options.members])

    @cached_property
    def limit_ratio(self) -> float:
        return limit_ratio(self.model)

    def is_no_worse_than(self, other: "Trial") -> bool:
        """Nothing fails here that passes there."""
        if self.limit_ratio > FULL >= other.limit_ratio:
            return False
        fails, failed = (each.checking.tally.own_ratios > FULL for each in (self, other))
        return bool((self.is_strong >= other.is_strong).all() and (fails <= failed).all())

    def governing_cases(self, members: Array) -> list[str]:
        tally = self.checking.tally
        return [case] if (case := tally.verdict(int(members[tally.own_ratios[members].argmax()])).case) else []


def member_ratio(model: Model, design: Design, members: Array, cases: Sequence[str]) -> float:
    return float(Checking(model, design, wanted=members).check(cases).tally.own_ratios[members].max(initial=0.0))


def limit_ratio(model: Model) -> float:
    """The greatest, of the limits that can be judged."""
    if not model.limits:
        return 0.0
    names = {*model.of_state("SLS"), *(name for limit in model.limits for name in limit.cases)}
    sums = {name: factors for name, factors in model.combinations.items() if name in names} or model.combinations
    in_service = replace(
        model, combinations=sums, states={name: model.states[name] for name in sums}, generated=(),
        stability=Stability(model.stability.order), design=None,
    )  # fmt: skip
    try:
        return max(check.ratio or 0.0 for check in methods.solve(in_service).limits)
    except AnalysisError:
        return HOPELESS
