"""The forces that one choice's members met in one trial, for trying other sections against."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Array
from ...sections import Shape
from ..checking import Checking
from ..formulas.demand import Demand, joined
from ..formulas.working import HOPELESS
from ..interface import CrossSection, GivenSection
from ..steels import upright


class Forces:
    def __init__(self, checking: Checking, members: Sequence[int], sections: Sequence[GivenSection]) -> None:
        self.design, self.code = checking.design, checking.code
        self.parts: list[_Part] = []  # members that differ in grade or net area need a steel each
        for section in dict.fromkeys(sections[member] for member in members):
            own = [member for member in members if sections[member] == section]
            rows = [batch.demand.only(np.flatnonzero(np.isin(batch.member, own))) for batch in checking.tally.batches]
            self.parts += [_Part(section, joined(rows))] if rows else []

    def ratio(self, shape: Shape, enough: float) -> float:
        """Once it is over `enough`, the search for the greatest stops. What is NOT CHECKED is hopeless."""
        greatest = 0.0
        for part in self.parts:
            given = part.section
            material = self.code.material_with(given, shape)
            section = material and CrossSection(upright(shape)[0], material, given.net, given.connectors)
            greatest = max(greatest, self._ratio(part, section, enough) if section else HOPELESS)
        return greatest

    def _ratio(self, part: "_Part", steel: CrossSection, enough: float) -> float:
        if (least := part.force * self.code.newtons / self.code.axial_bound(steel)) > enough:
            return least
        if part.telling is not None and (ratio := self._ratios(steel, part.telling).max()) > enough:
            return float(ratio)
        ratios = self._ratios(steel, part.rows)
        worst = part.rows.only(np.array([ratios.argmax()]))
        part.telling = worst if part.telling is None else joined([part.telling, worst])
        return float(ratios.max())

    def _ratios(self, steel: CrossSection, rows: Demand) -> Array:
        working = self.code.checked(self.design, steel, rows)
        is_gap = np.any([chosen for chosen, _ in working.gaps], axis=0)
        return working.ratio + HOPELESS * is_gap


class _Part:
    def __init__(self, section: GivenSection, rows: Demand) -> None:
        self.section, self.rows = section, rows
        self.force = float(np.abs(rows.axial).max())
        self.telling: Demand | None = None  # the rows that governed other sections, and rule most out quickly
