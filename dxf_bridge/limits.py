"""Limits far above real use, so that a damaged or runaway file is refused quickly."""

from collections.abc import Iterable
from typing import NamedTuple

from .messages import refuse

FILE_BYTES = 500_000_000
NOTES_BYTES = 20_000_000
DWG_SECONDS = 60  # for the DWG library, and as long again for each 5 MB
DWG_MEMORY = 4_000_000_000
WORKBOOK_BYTES = 200_000_000  # once it is unpacked
SHEET_CELLS = 30_000_000  # rows times columns
ENTITIES = 2_000_000  # after blocks are opened
BLOCK_DEPTH = 64
CASES = 1_000  # with combinations
COORDINATE = 1e15
RESULTS = 50_000_000  # what is solved whole, times joints and members; about 3 GB to solve
AXLES = 200  # of one vehicle
MAGNITUDE = 1e100  # of a number in a model, and its inverse, so that squares and products stay finite


class ModelSize(NamedTuple):
    """Of one structure."""

    items: int  # joints and members
    cases: int
    combinations: int = 0
    tension_only: bool = False  # it has such members, so a combination is not the sum of its cases' results

    @property
    def results(self) -> int:
        return self.items * (self.cases + self.combinations if self.tension_only else self.cases)


def require_model_within_limits(structures: Iterable[ModelSize]) -> None:
    """From counts alone, before any array is made."""
    sizes = list(structures)
    if (items := sum(size.items for size in sizes)) > ENTITIES:
        raise refuse("limit", f"There are {items:,} joints and members; the limit is {ENTITIES:,}.")
    if (cases := max((size.cases + size.combinations for size in sizes), default=0)) > CASES:
        raise refuse("limit", f"There are {cases:,} cases and combinations; the limit is {CASES:,}.")
    if (results := sum(size.results for size in sizes)) > RESULTS:
        solved = "cases and combinations" if any(size.tension_only for size in sizes) else "cases"
        raise refuse(
            "limit",
            f"The {solved} times the joints and members come to {results:,}; "
            f"the limit is {RESULTS:,}. Share the cases among several files.",
        )
