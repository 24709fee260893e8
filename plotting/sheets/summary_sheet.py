"""Lays out the summary sheet. Its boxes reach the border, and its views take the rectangle that they leave."""

from dataclasses import dataclass

import numpy as np

from ..job import PADDING
from ..paper.pagination import Placed, Room, shifted
from ..structure import SolvedStructure
from ..tables.summary.cards import Card
from ..tables.summary.groups import basis_card, chosen_card, group_card
from ..tables.summary.loads import combination_card, load_card
from ..tables.summary.particulars import is_tall, particulars, sides
from ..tables.summary.reactions import reaction_card
from ..tables.summary.remarks import note_card, warning_card
from ..tables.summary.result import status_card
from ..views.fitting import PlacedViews
from .plane_summary import plane_summary_views
from .space_summary import space_summary_views
from .summary_layout import SummaryLayout, arrangements, is_enough, paginated_boxes
from .title_block import MOST_FILES, SUMMARY_HEAD, summary_heading

SURROUND = np.array([28.0, 42.0])  # about what labels, dimensions and a caption add to a view


@dataclass(frozen=True, eq=False)
class Summary:
    pages: list[Placed]  # one, unless the tables and warnings alone need more
    views: PlacedViews


def summary(structure: SolvedStructure) -> Summary:
    """The views are drawn for the best room there is. The boxes then close up on what the views took."""
    job, subject = structure.job, structure.subject
    frame = (job.room[0] + 2 * PADDING, job.room[1] + 2 * PADDING)
    first, words, tables = _cards(structure)
    draw = plane_summary_views if structure.is_plane else space_summary_views
    views: PlacedViews | None = None
    missing: tuple[str, ...] = ()
    while True:  # saying what is missing takes room, which may be the views'
        notes = note_card(structure, missing, MOST_FILES - 1)
        layouts = _layouts(frame, first, [*words, notes], tables)
        if views is None or not any(layout.fits(views) for layout in layouts):
            views = draw(structure, _roomiest(structure, layouts).room)
        if set(views.missing) <= set(missing):
            break
        missing = tuple(dict.fromkeys([*missing, *views.missing]))
    fitting = [each for layout in layouts for each in layout.with_padding() if each.fits(views)]
    layout = min(fitting, key=lambda each: each.emptiness(views, frame)) if fitting else _roomiest(structure, layouts)
    facts = particulars(subject, job.notation)
    pages = [[(summary_heading(subject.name, facts, wide), 0.0, 0.0), *page] for wide, page in layout.pages(views)]
    return Summary([shifted(page, -PADDING, PADDING) for page in pages], views)


def _cards(structure: SolvedStructure) -> tuple[list[Card], list[Card], list[Card]]:
    """Those that come first, those that hold words, and the tables."""
    model, selection, typed = structure.model, structure.selection, structure.subject.typed
    notation, precision = structure.notation, structure.precision
    result = status_card(selection, notation, precision)
    warnings = warning_card(structure.job, structure.subject)
    tables = [group_card(structure), reaction_card(selection, precision)]
    governing = [name for card in (result, *tables) for name in card.named]
    words = [load_card(model, typed.loads, notation, precision.force), combination_card(model, typed, governing)]
    first = [result, warnings] if warnings else [result]
    if verdict := structure.solution.design:
        first += [chosen_card(verdict, notation)] if verdict.chosen else []
        words.append(basis_card(model, verdict))
    return first, words, tables


def _layouts(frame: Room, first: list[Card], words: list[Card], tables: list[Card]) -> list[SummaryLayout]:
    """With the views among the boxes if that can be; or else after them, so that no warning leaves the first page."""
    found = [
        each
        for each in arrangements(frame, first, words, tables)
        if each.room[0] >= 100 and each.room[1] >= SUMMARY_HEAD
    ]
    if shared := [layout for layout in map(SummaryLayout.among, found) if is_enough(layout.room)]:
        return shared
    pages, left = paginated_boxes(frame, SUMMARY_HEAD, [*first, *words[:-1], *tables, words[-1]])
    if len(pages) > 1 and found:
        tightest = min(found, key=lambda each: each.room[0] * each.room[1])
        return [SummaryLayout.after([(tightest.room[0], tightest.placed())], frame, 0.0)]
    return [SummaryLayout.after([(frame[0], page) for page in pages], frame, left)]


def _roomiest(structure: SolvedStructure, layouts: list[SummaryLayout]) -> SummaryLayout:
    """By the scale at which the views could share the room, across and down; by its area; and by the waste."""
    model = structure.model
    plan, height = sides(model)
    size = np.maximum([np.ptp(plan[:, 0]), height], 1e-3 * model.size)
    shares = [(3, 1)] if is_tall(model) and not structure.is_plane else [(1, 2), (2, 1)]

    def merit(layout: SummaryLayout) -> float:
        room = np.array(layout.room)
        most = max(1.0 / model.size, *(((room / share - SURROUND) / size).min() for share in shares))
        standard = next((scale.size for scale in structure.job.scales if scale.size <= most), most)
        return float(standard * most * room.prod() * (1 - layout.waste) ** 4)

    return max(layouts, key=merit)
