"""What the sheets show of buckling and vibration."""

from collections.abc import Iterator

from ..paper.pagination import Block
from ..structure import SolvedStructure
from ..tables.stability import FEW_WORST, MOST_SHAPES, buckling_tables, frequency_tables
from ..views.modes import buckled_view, governing_buckled_views, vibration_views
from ..wording.stability import worst_first
from .arranging import SheetBlock, ViewGroup


def stability_parts(structure: SolvedStructure) -> list[SheetBlock]:
    solution = structure.solution
    return [
        *buckling_tables(solution),
        *frequency_tables(solution, structure.notation),
        [*governing_buckled_views(structure), *vibration_views(structure)],
    ]


def stability_in_full(structure: SolvedStructure) -> Iterator[Block]:
    """The lowest shape of the next worst combinations, and whole tables where the standard ones were cut."""
    solution = structure.solution
    others = worst_first(solution)[1 : 1 + MOST_SHAPES]
    if views := [buckled_view(structure, name, 0) for name in others]:
        group = ViewGroup(structure.job, views)
        yield group.drawn(group.step).panels
    if len(solution.buckling) > FEW_WORST:
        yield from buckling_tables(solution, None)
    if solution.vibration and len(solution.vibration.frequencies) > 2 * MOST_SHAPES:
        yield from frequency_tables(solution, structure.notation, None)
