"""The governing results: envelopes of the forces, the reactions, the deflection of each span, and the limits."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.arrays import Array

from ..paper.pagination import Block
from ..paper.tables import Table
from ..selection import CASES, Enveloped, first_largest
from ..tables.largest import largest_results
from ..tables.limits import limit_notes
from ..tables.reactions import reaction_envelope, reaction_schedule
from ..tables.schedule import one_by_one
from ..tables.summary.card import one_in
from ..tables.summary.groups import group_card
from ..tables.summary.reactions import reaction_card
from ..tables.summary.result import place_text
from ..views.compact.axial import axial_forces, case_forces
from ..views.compact.bending import bending
from ..views.compact.deflected import deflected
from ..views.elevations.aspect import Aspect
from ..views.elevations.finding import aspects
from .worksheet import HEIGHTS, Worksheet

FEW_SUPPORTS, FEW_CASES = 4, 7  # for which the summary's box has every reaction
MOST_SUPPORTS = 20  # of a large structure


def governing_results(sheet: Worksheet) -> Iterator[Block]:
    if not (forces := sheet.selection.for_forces):
        return
    yield largest_results(sheet.selection, sheet.notation)
    yield from _forces(sheet, forces)
    yield from _reactions(sheet, forces)
    yield from _deflection(sheet)
    for block in limit_notes(sheet.selection.solution, sheet.notation, sheet.room[0]):
        yield replace(block, title="Limits")


def _forces(sheet: Worksheet, envelope: Enveloped) -> Iterator[Block]:
    setting = sheet.setting
    every, members = aspects(setting) if sheet.aspects else [], envelope.found.members
    more = " The views that govern are drawn here; the sheets have the rest." if len(every) > 1 else ""
    yield sheet.text("Member forces", envelope.scope + more)
    yield sheet.card(group_card(sheet.model, envelope, sheet.notation, setting.figures))
    pushed = _holding(every, members["axial"].largest)
    bent = _holding(every, np.maximum(np.abs(members["moment_z"].largest), np.abs(members["moment_y"].largest)))
    for aspect in pushed:
        cases = [case_forces(setting, aspect, each.title) for each in one_by_one(envelope)]
        for view in cases or [axial_forces(setting, aspect, envelope)]:
            yield sheet.shown(view, heights=HEIGHTS[1:])
    for aspect in bent:
        yield from sheet.figures(bending(setting, aspect, envelope))


def _holding(every: list[Aspect], values: Array) -> list[Aspect]:
    """The first view that has the member with the largest of these; failing that, the main one."""
    worst = first_largest(np.abs(values))
    return ([aspect for aspect in every if aspect.members is None or worst in aspect.members] or every)[:1]


def _reactions(sheet: Worksheet, envelope: Enveloped) -> Iterator[Block]:
    solution, most = sheet.selection.solution, MOST_SUPPORTS if sheet.setting.large else None
    yield sheet.text("Reactions", "Each case is given unfactored, for the design of the foundations.")
    if sheet.model.supported.sum() <= FEW_SUPPORTS and len(sheet.model.cases) <= FEW_CASES:
        yield sheet.card(reaction_card(sheet.selection, sheet.setting.figures))
        return
    cases = [name for name in sheet.model.cases if name in solution]
    yield replace(reaction_schedule(solution, cases, sheet.notation, most), title="REACTIONS, UNFACTORED")
    for each in dict.fromkeys([*sheet.selection.vehicles, envelope]):
        if each.title != CASES or len(each.names) > 1:
            yield reaction_envelope(each, sheet.notation, most)


def _deflection(sheet: Worksheet) -> Iterator[Block]:
    model, selection, setting, notation = sheet.model, sheet.selection, sheet.setting, sheet.notation
    if not model.has_sections or not (envelope := selection.for_movement):
        yield sheet.text("Deflection", "No section is given, so no deflection is reported.")
        return
    texts = [envelope.scope]
    if envelope.title == "ULS":
        texts.append("There is no SLS combination, so these are factored loads.")
    if open_ := [name for name in envelope.names if name in selection.not_unique]:
        listed = ", ".join(open_[:6]) + (" and others" if len(open_) > 6 else "")
        texts.append(f"With the bracing slack under {listed}, the movement is not unique.")
    if not selection.spans:
        texts.append("No span or overhang deflects; the largest movement is in the table of largest results.")
    yield sheet.text("Deflection", " ".join(texts))
    rows = [
        [
            f"{span.what}, {model.name_joints(span.ends)}",
            notation.dimension(span.length),
            f"{setting.figures.movement(span.movement)} {'down' if span.is_down else 'up'}",
            f"L/{one_in(span.ratio)}",
            place_text(model, span.place, notation),
            span.case,
        ]
        for span in selection.spans
    ]
    length = "" if notation.imperial else notation.length.name
    headings = [
        "Of", f"L\n{length}".strip(), notation.small.heading("Deflection"), "Ratio",
        "Where", "Governed by",
    ]  # fmt: skip
    note = "A span is measured from the line through its ends; an overhang from its root, with L doubled."
    if model.limits and len(model.beams):
        note += " These are vertical, with L in plan; a limit also measures a sloping beam square to itself."
    if len(selection.all_spans) > len(rows):
        note += f" Of {len(selection.all_spans)} spans, these are the one that moves most and the worst by length."
    yield Table("DEFLECTION OF EACH SPAN", headings, rows, (0, 4, 5), note)
    upright = [aspect for aspect in sheet.aspects if aspect.axes[1] @ model.up > 0.7]
    yield from sheet.figures([view for aspect in upright[:1] for view in deflected(setting, aspect)])
