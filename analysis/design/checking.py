"""The check loop: every member in every ULS combination, to one design code.

For each batch of combinations: the design's own analysis, its forces on segments, the buckling lengths, and then the
code's checks at every station. The code gets the members of its material; any other is NOT CHECKED.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..arrays import Array, chunks
from ..findings import AnalysisError
from ..model.model import Model
from ..model.settings import Design
from ..solver.moving_loads import ByPosition
from .codes import code_of
from .design_analysis import DesignAnalysis, DesignCase
from .lengths.finder import LengthFinder
from .member_sections import identify_sections
from .restraints.finder import find_restraints
from .segments import PARTS, segments_of
from .stations import stations_of
from .utilisations import Utilisations

MOST_SEGMENTS = 40_000  # times results, in one batch
MOST_RESULTS = 48  # in one batch: each position of a vehicle cuts the segments again
AS_BAD = 0.999  # a vehicle's position stands for another that is no more than this much worse


class Checking:
    def __init__(self, model: Model, design: Design, keeps_demands: bool = False, wanted: Array | None = None) -> None:
        """With `wanted` members, only their own ratios are of use: that is for trying a section, not for a verdict."""
        self._wanted = wanted
        self.model, self.design, self.code = model, design, code_of(design)
        self.sections = identify_sections(model, design, self.code)
        self.analysis = DesignAnalysis(model, design, self.code, self.sections)
        self.restraints = find_restraints(model, design, self.code, self.sections, self.analysis.members)
        self.lengths = LengthFinder(self.analysis, self.restraints)
        self.utilisations = Utilisations(design, self.code, self.sections, keeps_demands)
        self.omissions: list[str] = []
        self._at_once = int(np.clip(MOST_SEGMENTS // (len(model.members) + PARTS * len(model.beams)), 1, MOST_RESULTS))

    def check(self, names: Sequence[str], is_rough: bool = False) -> "Checking":
        """A rough check is first order and has no imperfection. It only gives sizing a start."""
        analysis = self.analysis
        fixed = [name for name in names if name in analysis.model.fixed_combinations]
        for some in chunks(fixed, self._at_once):
            try:
                results = analysis.linear({name: analysis.model.loading(name) for name in some})
                self.lengths.analyse_buckling({name: [result] for name, result in zip(some, results, strict=True)})
                plumb = list(map(DesignCase, some, results))
                self._add(plumb if is_rough else analysis.in_full(plumb), self._wanted)
            except AnalysisError as error:
                self._omit(error)
        for name in (name for name in names if name not in fixed):
            try:
                self._check_vehicle(name, is_rough)
            except AnalysisError as error:
                self._omit(error)
        return self

    @cached_property
    def _positions(self) -> ByPosition:
        return ByPosition(self.analysis.members.system, self.analysis.members.solver, bends_bars=True)

    def _check_vehicle(self, name: str, is_rough: bool) -> None:
        """Every position to first order; then in full, those that govern some member."""
        results = self._positions.results(name)
        self.lengths.analyse_buckling({name: results})
        positions = [
            DesignCase(name, result, (f"The vehicle is at position {number} of {len(results)}.",))
            for number, result in enumerate(results, start=1)
        ]
        first_order = [each._replace(remarks=(*each.remarks, "The forces are first order.")) for each in positions]
        ratios = self._add(first_order)
        if not is_rough:
            kept = _governing(ratios) if self.analysis.is_stable(results, 1.5) else range(len(positions))
            self._add(self.analysis.in_full([positions[number] for number in kept]), self._wanted)

    def _add(self, cases: Sequence[DesignCase], wanted: Array | None = None) -> Array:
        """Returns (cases, m): each member's ratio in each."""
        analysis, ratios = self.analysis, []
        for some in chunks(cases, self._at_once):
            segments = segments_of(analysis.members, self.restraints, [each.result for each in some], analysis.level)
            stations = stations_of(self.restraints, self.sections, segments, self.lengths.find(segments, some))
            ratios.append(self.utilisations.add(stations, some, wanted))
        return np.vstack(ratios)

    def _omit(self, error: AnalysisError) -> None:
        self.omissions.append(f"The design's own analysis stopped. {error.findings[0].text}")
        everyone = np.arange(len(self.model.members))
        self.utilisations.not_checked(everyone, "some combination could not be solved for design")


def _governing(ratios: Array) -> list[int]:
    """Few positions, among which is the worst for every member."""
    is_worst, left, kept = ratios >= AS_BAD * ratios.max(axis=0), ratios.max(axis=0) > 0, []
    while left.any():
        kept.append(int(is_worst[:, left].sum(axis=1).argmax()))
        left &= ~is_worst[kept[-1]]
    return sorted(kept) or [0]
