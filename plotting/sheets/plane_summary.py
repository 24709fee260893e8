"""What the summary sheet of a plane structure draws: its elevation and forces, at one scale and lined up."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array

from ..job import Job
from ..paper.pagination import Placed, Room
from ..paper.scene import Panel
from ..paper.sizes import Scale
from ..structure import SolvedStructure
from ..views.axial import axial_view
from ..views.canvas import STUB, bare_columns
from ..views.fitting import PlacedViews, at_scale, extent
from ..views.geometry import geometry_view
from ..views.view import MakeView, View, whole_structure

CRAMPED = 12.0  # mm of a typical member, on paper
LEAST_SURROUND = np.array([10.0, 17.0])  # mm that a view adds to its structure, on average
LEAST_GAP = 3.0
ROOMY = 20.0  # mm; with members this long on paper, columns are not shortened
SCALES_TRIED = 8


def plane_views(structure: SolvedStructure, reactions: bool = True) -> list[MakeView]:
    """The elevation, then the forces: of each case if there are only one or two, or else of the envelope."""
    results = structure.cases if structure.is_plain else structure.selection.states[:1]
    forces = [partial(axial_view, structure, results=each, reactions=reactions) for each in results]
    return [partial(geometry_view, structure), *forces]


def plane_summary_views(structure: SolvedStructure, room: Room) -> PlacedViews:
    views, bare = _whole_views(structure, reactions=True), _whole_views(structure, reactions=False)
    for count in range(len(views), 0, -1):
        found = lined_up(structure.job, views[:count], room)
        cramped = not found or found.scale.size * structure.model.typical_length < CRAMPED
        if cramped and views[count - 1].title != bare[count - 1].title:  # the sheet has a table of reactions too
            options = [each for each in (found, lined_up(structure.job, bare[:count], room)) if each]
            found = max(options, key=lambda each: each.scale.size, default=None)
        if found:
            whole = [view.title for view, left_out in zip(views, found.left_out, strict=False) if not left_out]
            return PlacedViews(found.placed, frozenset(whole), _in_words(views[count:]))
    return PlacedViews(missing=_in_words(views))


def _whole_views(structure: SolvedStructure, reactions: bool) -> list[View]:
    views = [make(whole_structure(structure)) for make in plane_views(structure, reactions)]
    elsewhere = "sheets of --detail standard" if structure.job.detail == "summary" else "following sheets"
    return views if structure.large else [replace(view, elsewhere=elsewhere) for view in views]


def _in_words(views: list[View]) -> tuple[str, ...]:
    return tuple(dict.fromkeys("the elevation" if v.subject == "Geometry" else "the member forces" for v in views))


class LinedUp(NamedTuple):
    placed: Placed
    scale: Scale
    left_out: list[int]  # for each view


def lined_up(job: Job, views: Sequence[View], room: Room) -> LinedUp | None:
    """At the largest scale that fits. Tall columns are shortened if what they carry would be too small to read."""
    model = views[0].model
    found = next(_fitting(job, views, room, 0.0), None)
    low, high = bare_columns((model.joints @ views[0].axes.T)[model.members])
    if high == low or (found and found.scale.size * model.typical_length >= ROOMY):
        return found
    shortened = [replace(view, shortened=True) for view in views]
    if larger := next(_fitting(job, shortened, room, high - low, found.scale.size if found else 0.0), None):
        return larger
    return (_favouring_the_second(job, views, room, found) if found and len(views) == 2 else None) or found


def _favouring_the_second(job: Job, views: Sequence[View], room: Room, even: LinedUp) -> LinedUp | None:
    """Side by side, with the forces at a larger scale than the elevation, since they need more room."""
    place = job.scales.index(even.scale)
    for scale in job.scales[place : place + 2]:
        first, _, left_out = at_scale(job, views[0], scale, room[0])
        second, _, more = at_scale(job, views[1], job.scales[max(place - 1, 0)], room[0] - first.width - LEAST_GAP)
        xs = _spread([(panel.box[0], panel.box[2]) for panel in (first, second)], room[0])
        if xs and max(first.height, second.height) <= room[1] and left_out + more <= sum(even.left_out):
            top = (max(first.height, second.height) - room[1]) / 2
            placed = [(panel, x, top - panel.box[3]) for panel, x in zip((first, second), xs, strict=True)]
            return LinedUp(placed, scale, [left_out, more])
    return None


def _fitting(job: Job, views: Sequence[View], room: Room, bare: float, over: float = 0.0) -> Iterator[LinedUp]:
    """Largest first. Drawing is costly, so a scale is passed over if the outlines alone do not fit."""
    size, count, tried = extent(views[0]), len(views), 0
    for scale in (scale for scale in job.scales if scale.size > over):
        outline: Array = size * scale.size + LEAST_SURROUND - (0.0, max(bare * scale.size - STUB, 0.0))
        grids = [across for across in range(1, count + 1) if (outline * (across, -(-count // across)) <= room).all()]
        if not grids:
            continue
        drawn = [at_scale(job, view, scale, room[0], 0.8 * room[0] / grids[-1]) for view in views]
        for across in grids:
            if placed := _in_grid([each.panel for each in drawn], across, room):
                yield LinedUp(placed, scale, [each.left_out for each in drawn])
        if (tried := tried + 1) == SCALES_TRIED:
            return


def _in_grid(panels: list[Panel], across: int, room: Room) -> Placed:
    """The panels share their origin, so that equal shifts line them up. Empty if they do not fit."""
    columns = [panels[k::across] for k in range(across)]
    rows = [panels[k : k + across] for k in range(0, len(panels), across)]
    xs = _spread([(min(p.box[0] for p in each), max(p.box[2] for p in each)) for each in columns], room[0])
    ys = _spread([(-max(p.box[3] for p in each), -min(p.box[1] for p in each)) for each in rows], room[1])
    return [(panel, xs[k % across], -ys[k // across]) for k, panel in enumerate(panels)] if xs and ys else []


def _spread(reaches: list[tuple[float, float]], room: float) -> list[float]:
    """The shift of each, with the spare room shared between them and around them."""
    spare = room - sum(end - start for start, end in reaches) - LEAST_GAP * (len(reaches) - 1)
    if spare < 0:
        return []
    shifts, gap = [], spare / (len(reaches) + 1)
    at = gap
    for start, end in reaches:
        shifts.append(at - start)
        at += end - start + LEAST_GAP + gap
    return shifts
