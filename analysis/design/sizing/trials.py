"""The structure, solved and checked with one section picked for each choice; and other sections against its forces."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ... import methods
from ...arrays import Array
from ...findings import AnalysisError
from ...model.model import Model
from ...model.settings import Design, Stability
from ...results.design import FULL
from ...sections import Shape
from ..calculation import HOPELESS
from ..checking import Checking
from ..demand import Demand, joined
from ..interface import CrossSection, GivenSection
from ..member_sections import given_sections, upright
from .candidates import candidates, with_sections

Picks = tuple[int, ...]  # for each choice, a place in its list of candidates


class SizingOptions:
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


class _SectionDemands:
    def __init__(self, section: GivenSection, stations: Demand) -> None:
        self.section, self.stations = section, stations
        self.force = float(np.abs(stations.axial).max())
        self.critical: Demand | None = None  # the stations that governed other sections, and rule most out quickly


class ChoiceDemands:
    """The forces that one choice's members met in one trial, for trying other sections against."""

    def __init__(self, checking: Checking, members: Sequence[int], given_of: Sequence[GivenSection]) -> None:
        self.design, self.code = checking.design, checking.code
        self.parts: list[_SectionDemands] = []  # members that differ in grade or net area need a cross-section each
        for section in dict.fromkeys(given_of[member] for member in members):
            own = [member for member in members if given_of[member] == section]
            stations = [demand.only(np.flatnonzero(np.isin(at, own))) for demand, at in checking.utilisations.batches]
            self.parts += [_SectionDemands(section, joined(stations))] if stations else []

    def ratio(self, shape: Shape, enough: float) -> float:
        """Once it is over `enough`, the search for the greatest stops. What is NOT CHECKED is hopeless."""
        greatest = 0.0
        for part in self.parts:
            given = part.section
            material = self.code.material_with(given, shape)
            section = material and CrossSection(upright(shape)[0], material, given.net, given.connectors)
            greatest = max(greatest, self._ratio(part, section, enough) if section else HOPELESS)
        return greatest

    def _ratio(self, part: _SectionDemands, section: CrossSection, enough: float) -> float:
        if (least := part.force * self.code.newtons / self.code.axial_bound(section)) > enough:
            return least
        if part.critical is not None and (ratio := self._ratios(section, part.critical).max()) > enough:
            return float(ratio)
        ratios = self._ratios(section, part.stations)
        worst = part.stations.only(np.array([ratios.argmax()]))
        part.critical = worst if part.critical is None else joined([part.critical, worst])
        return float(ratios.max())

    def _ratios(self, section: CrossSection, stations: Demand) -> Array:
        calc = self.code.checked(self.design, section, stations)
        is_uncovered = np.any([chosen for chosen, _ in calc.uncovered], axis=0)
        return calc.ratio + HOPELESS * is_uncovered


class SizingTrial:
    """Nothing is solved until it is asked for."""

    def __init__(self, options: SizingOptions, picks: Picks, is_rough: bool = False) -> None:
        self.options, self.picks, self.is_rough = options, picks, is_rough
        self.shapes = [shapes[pick] for shapes, pick in zip(options.shapes, picks, strict=True)]
        chosen = zip((choice.members for choice in options.choices), self.shapes, strict=True)
        self.model = with_sections(options.model, options.design, chosen)

    def with_pick(self, choice: int, pick: int) -> "SizingTrial":
        return SizingTrial(self.options, (*self.picks[:choice], pick, *self.picks[choice + 1 :]))

    @cached_property
    def checking(self) -> Checking:
        return Checking(self.model, self.options.design, keeps_demands=True).check(
            self.model.of_state("ULS"), self.is_rough
        )

    @cached_property
    def forces(self) -> list[ChoiceDemands]:
        given_of = given_sections(self.model, self.options.design)
        return [ChoiceDemands(self.checking, choice.members, given_of) for choice in self.options.choices]

    @cached_property
    def is_strong(self) -> Array:
        """For each choice. What no section could mend, such as a missing brace, does not count against it."""
        utilisations = self.checking.utilisations
        is_weak = (utilisations.own_ratios > FULL) | utilisations.is_uncovered
        return np.array([not is_weak[members].any() for members in self.options.members])

    @cached_property
    def limit_ratio(self) -> float:
        return limit_ratio(self.model)

    def is_no_worse_than(self, other: "SizingTrial") -> bool:
        """Nothing fails here that passes there."""
        if self.limit_ratio > FULL >= other.limit_ratio:
            return False
        fails, failed = (each.checking.utilisations.own_ratios > FULL for each in (self, other))
        return bool((self.is_strong >= other.is_strong).all() and (fails <= failed).all())

    def governing_cases(self, members: Array) -> list[str]:
        utilisations = self.checking.utilisations
        case = utilisations.verdict(int(members[utilisations.own_ratios[members].argmax()])).case
        return [case] if case else []


def member_ratio(model: Model, design: Design, members: Array, cases: Sequence[str]) -> float:
    return float(Checking(model, design, wanted=members).check(cases).utilisations.own_ratios[members].max(initial=0.0))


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
