"""What the sheets show of buckling and vibration."""

from ..structure import SolvedStructure
from ..tables.stability import buckling_tables, frequency_tables
from ..views.modes import governing_buckled_views, vibration_views
from .arranging import SheetBlock


def stability_parts(structure: SolvedStructure) -> list[SheetBlock]:
    solution = structure.solution
    return [
        *buckling_tables(solution),
        *frequency_tables(solution, structure.notation),
        [*governing_buckled_views(structure), *vibration_views(structure)],
    ]
