"""Checks every member in every ULS combination."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..findings import AnalysisError
from ..model.model import Model
from ..model.settings import Design
from ..results.case import CaseResult
from ..solver.vehicles.moving import positions_of
from ..stability.sway import ENOUGH
from .codes import code_of
from .design_analysis import Analysis, Outcome
from .lengths.elastic import ElasticLengths
from .lengths.strut_ends import LEANS, Posts
from .member_sections import steels_of
from .restraints import find_holds
from .segments import PARTS, strips_of
from .stations import rows_of
from .utilisations import Tally

MOST_STRIPS = 40_000  # times results, in one batch
MOST_RESULTS = 48  # in one batch: each position of a vehicle cuts the strips again
AS_BAD = 0.999  # a vehicle's position stands for another that is no more than this much worse


class Checking:
    def __init__(self, model: Model, design: Design, keeps_rows: bool = False, wanted: Array | None = None) -> None:
        """With `wanted` members, only their own ratios are of use: that is for trying a section, not for a verdict."""
        self._wanted = wanted
        self.model, self.design, self.code = model, design, code_of(design)
        self.steels = steels_of(model, design, self.code)
        self.analysis = Analysis(model, design, self.code, self.steels)
        self.holds = find_holds(model, design, self.code, self.steels, self.analysis.members)
        self.elastic = ElasticLengths(self.analysis, self.holds)
        self.lattice = ElasticLengths(self.analysis, self.holds, as_lattice=True)
        given = self.steels.details.out_of_plane(self.holds.major_way)
        self.posts = Posts(self.holds, self.elastic.rigidities[:, 1], given)
        self.tally = Tally(design, self.code, self.steels, keeps_rows)
        self.omissions: list[str] = []
        self._at_once = int(np.clip(MOST_STRIPS // (len(model.members) + PARTS * len(model.beams)), 1, MOST_RESULTS))

    def check(self, names: Sequence[str], is_rough: bool = False) -> "Checking":
        """A rough check is first order and has no imperfection. It only gives sizing a start."""
        analysis = self.analysis
        fixed = [name for name in names if name in analysis.model.fixed_combinations]
        for some in (fixed[first : first + self._at_once] for first in range(0, len(fixed), self._at_once)):
            try:
                results = analysis.linear({name: analysis.model.loading(name) for name in some})
                upright, may_bow = list(map(Outcome, some, results)), self._may_bow(results)
                lengths = {each.case: self._lengths([each.result], may_bow) for each in upright}
                self._finish(upright, lengths, is_rough)
            except AnalysisError as error:
                self._omit(error)
        for name in (name for name in names if name not in fixed):
            try:
                self._check_vehicle(name, is_rough)
            except AnalysisError as error:
                self._omit(error)
        return self

    def _may_bow(self, results: Sequence[CaseResult]) -> bool:
        """As a whole. The analysis gives bars no inertia, so with no beams that is the only way to buckle."""
        return not len(self.model.beams) and not self.analysis.is_stable(results, ENOUGH)

    def _lengths(self, results: Sequence[CaseResult], may_bow: bool) -> Array:
        return np.maximum(self.elastic.of(results), self.lattice.of(results) if may_bow else 0.0)

    def _finish(self, upright: list[Outcome], lengths: dict[str, Array], is_rough: bool) -> None:
        self._add(upright if is_rough else self.analysis.deflected(self.analysis.leant(upright)), lengths, self._wanted)

    @cached_property
    def _positions(self) -> Callable[[str], Iterator[CaseResult]]:
        return positions_of(self.analysis.members.system, self.analysis.members.solver, bends_bars=True)

    def _check_vehicle(self, name: str, is_rough: bool) -> None:
        """Every position to first order; then in full, those that govern some member."""
        results = list(self._positions(name))
        lengths = {name: self._lengths(results, self._may_bow(results))}
        positions = [
            Outcome(name, result, (f"The vehicle is at position {number} of {len(results)}.",))
            for number, result in enumerate(results, start=1)
        ]
        first_order = [each._replace(remarks=(*each.remarks, "The forces are first order.")) for each in positions]
        ratios = self._add(first_order, lengths)
        if not is_rough:
            kept = _governing(ratios) if self.analysis.is_stable(results, 1.5) else range(len(positions))
            self._finish([positions[number] for number in kept], lengths, is_rough)

    def _add(self, outcomes: list[Outcome], lengths: dict[str, Array], wanted: Array | None = None) -> Array:
        ratios = []
        for some in (outcomes[first : first + self._at_once] for first in range(0, len(outcomes), self._at_once)):
            strips = strips_of(self.analysis.members, self.holds, [each.result for each in some], self.analysis.level)
            critical = np.array([lengths[each.case] for each in some])
            rows = rows_of(self.holds, self.steels, strips, critical if critical.any() else None)
            self.tally.gap(self.posts.unheld([each.result for each in some]), LEANS)
            ratios.append(self.tally.add(rows, some, wanted))
        return np.vstack(ratios)

    def _omit(self, error: AnalysisError) -> None:
        self.omissions.append(f"The design's own analysis stopped. {error.findings[0].text}")
        self.tally.gap(np.arange(len(self.model.members)), "some combination could not be solved for design")


def _governing(ratios: Array) -> list[int]:
    """Few positions, among which is the worst for every member."""
    is_worst, left, kept = ratios >= AS_BAD * ratios.max(axis=0), ratios.max(axis=0) > 0, []
    while left.any():
        kept.append(int(is_worst[:, left].sum(axis=1).argmax()))
        left &= ~is_worst[kept[-1]]
    return sorted(kept) or [0]
