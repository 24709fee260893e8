"""The governing forces, reactions and deflections; stability and vibration; and the schedules at the back."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis import CaseResult
from analysis.arrays import Array, norm, peak

from ..paper.notation import Unit
from ..paper.pagination import Block
from ..paper.tables import Prose, Table
from ..selection import CASES, MOMENTS, Envelope, first_largest
from ..tables.bending import bending_envelope, bending_schedules
from ..tables.design import limit_notes
from ..tables.joints import joint_schedule
from ..tables.largest import largest_results
from ..tables.loads import load_schedule
from ..tables.members import axial_envelope, member_schedule, member_tables
from ..tables.reactions import reaction_envelope, reaction_schedule
from ..tables.schedule import GOVERNED, length_heading
from ..tables.stability import buckling_tables, frequency_tables
from ..tables.summary.groups import group_card
from ..tables.summary.reactions import reaction_card
from ..views.axial import axial_view
from ..views.bending import bending_views
from ..views.deflection import governing_deflected_views
from ..views.fitting import extent
from ..views.modes import governing_buckled_views, vibration_views
from ..views.true_views.finding import true_views
from ..views.view import TrueView, View
from ..wording import one_in, place_text
from ..wording.movement import MEASURES
from ..wording.stability import frequency_texts, lowest_text, second_order_notes
from .worksheet import HEIGHTS, ReportContext

FEW_SUPPORTS, FEW_CASES = 4, 7  # for which the summary's box has every reaction
NEGLIGIBLE = 1e-6  # of the largest of its kind
MOST_TABLED_CASES = 2  # with no combination, these are tabled at every level of detail


def governing_results(sheet: ReportContext) -> Iterator[Block]:
    if not (forces := sheet.selection.for_forces):
        return
    yield largest_results(sheet.selection, sheet.notation)
    yield from _forces(sheet, forces)
    yield from _reactions(sheet, forces)
    yield from _deflection(sheet)
    for block in limit_notes(sheet.structure.solution, sheet.notation, sheet.room[0]):
        yield replace(block, title="Limits")


def _forces(sheet: ReportContext, envelope: Envelope) -> Iterator[Block]:
    structure = sheet.structure
    every = true_views(structure) if sheet.true_views else []
    more = " The views that govern are drawn here; the sheets have the rest." if len(every) > 1 else ""
    yield sheet.text("Member forces", envelope.scope + more)
    yield sheet.card(group_card(structure))
    for true_view in _view_of_largest(every, envelope.sizes("axial")):
        cases = [axial_view(structure, true_view, each.title) for each in envelope.one_by_one()]
        for view in cases or [axial_view(structure, true_view, envelope)]:
            yield sheet.shown(view, heights=HEIGHTS[1:])
    for true_view in _view_of_largest(every, envelope.sizes(*MOMENTS)):
        yield from sheet.figures(bending_views(structure, true_view, envelope))


def _view_of_largest(every: list[TrueView], values: Array) -> list[TrueView]:
    """The first view that has the member with the largest of these; failing that, the main one."""
    worst = first_largest(values)
    return ([true_view for true_view in every if true_view.members is None or worst in true_view.members] or every)[:1]


def _reactions(sheet: ReportContext, envelope: Envelope) -> Iterator[Block]:
    structure, solution = sheet.structure, sheet.structure.solution
    yield sheet.text("Reactions", "Each case is given unfactored, for the design of the foundations.")
    if sheet.model.supported.sum() <= FEW_SUPPORTS and len(sheet.model.cases) <= FEW_CASES:
        yield sheet.card(reaction_card(sheet.selection, sheet.structure.precision))
        return
    cases = [name for name in sheet.model.cases if name in solution]
    yield replace(reaction_schedule(structure, cases), title="REACTIONS, UNFACTORED")
    for each in dict.fromkeys([*sheet.selection.vehicles, envelope]):
        if each.title != CASES or len(each.names) > 1:
            yield reaction_envelope(structure, each)


def _deflection(sheet: ReportContext) -> Iterator[Block]:
    model, selection, structure, notation = sheet.model, sheet.selection, sheet.structure, sheet.notation
    if not model.has_sections or not (envelope := selection.for_movement):
        yield sheet.text("Deflection", "No section is given, so no deflection is reported.")
        return
    texts = [envelope.scope]
    if envelope.title == "ULS":
        texts.append("There is no SLS combination, so these are factored loads.")
    if open_ := [name for name in envelope.names if name in structure.solution.not_unique]:
        listed = ", ".join(open_[:6]) + (" and others" if len(open_) > 6 else "")
        texts.append(f"With the bracing slack under {listed}, the displacement is not unique.")
    if not selection.spans:
        texts.append("No span or overhang deflects; the largest displacement is in the table of largest results.")
    yield sheet.text("Deflection", " ".join(texts))
    rows = [
        [
            f"{span.what}, {model.name_joints(span.ends)}",
            notation.dimension(span.length),
            f"{structure.precision.movement(span.movement)} {span.direction}",
            f"L/{one_in(span.ratio)}",
            place_text(model, span.place, notation),
            span.case,
        ]
        for span in selection.spans
    ]
    headings = ["Of", length_heading("L", notation), notation.small.heading("Deflection"), "Ratio", "Where", GOVERNED]
    note = MEASURES["deflection"]
    if len(selection.all_spans) > len(rows):
        note += f" Of {len(selection.all_spans)} spans, these are the one that deflects most and the worst by length."
    yield Table("DEFLECTION OF EACH SPAN", headings, rows, (0, 4, 5), note)
    upright = [true_view for true_view in sheet.true_views if true_view.axes[1] @ model.up > 0.7]
    yield from sheet.figures(
        [view for true_view in upright[:1] for view in governing_deflected_views(structure, true_view)]
    )


def stability(sheet: ReportContext) -> Iterator[Block]:
    model, solution, is_full = sheet.model, sheet.structure.solution, sheet.job.detail == "full"
    if model.stability.order == 2 and sheet.selection.for_forces:
        text = (
            "Equilibrium is met on the deflected shape: axial forces act through the displacement of the joints (P-Δ) "
            "and the bending between them (P-δ)."
        )
        yield sheet.text("Second order", " ".join([text, *second_order_notes(model)]))
        for case in dict.fromkeys([sheet.force_case, sheet.deflection_case]) if len(solution) else ():
            yield from _amplification(sheet, case)
    if solution.buckling:
        meaning = ("", "A factor is the multiple of all the loads of a combination at which it buckles.", "text")
        lowest = ("", lowest_text(solution), "fault" if sheet.subject.is_past_buckling else "text")
        yield Prose("Buckling", [lowest, meaning], sheet.room[0])
        yield from buckling_tables(solution, None) if is_full else buckling_tables(solution)
        yield from _shapes(sheet, governing_buckled_views(sheet.structure))
    if solution.vibration:
        yield sheet.text("Vibration", " ".join(frequency_texts(model, solution.vibration)))
        yield from frequency_tables(solution, sheet.notation, None)
        yield from _shapes(sheet, vibration_views(sheet.structure))


def _shapes(sheet: ReportContext, views: list[View]) -> Iterator[Block]:
    """Two abreast, or three if they are tall."""
    count = 3 if all(extent(view)[1] > 1.5 * extent(view)[0] for view in views) else 2
    panels = [sheet.shown(view, sheet.room[0] / count - 5, (100.0 if count == 3 else 70.0,)) for view in views]
    yield from (panels[first : first + count] for first in range(0, len(panels), count))


def _amplification(sheet: ReportContext, case: str) -> Iterator[Table]:
    if sheet.solved.order_of(case) == 1:
        return
    both = sheet.solution[case], sheet.solved[case]
    rows = []
    for what, names, (first, second), unit, floor in _compared(sheet, both):
        if peak(second) <= floor:
            continue
        # The largest before and after, which need not be in one place.
        for k in dict.fromkeys(first_largest(np.abs(each)) for each in (second, first) if peak(each) > floor):
            ratio = f"{second[k] / first[k]:.3f}" if abs(first[k]) > 1e-3 * peak(second) else "–"
            largest = max(peak(first), peak(second))
            rows.append([what, names[k], unit(first[k], largest), unit(second[k], largest), ratio])
    headings = ["Largest", "At", "First order", "Second order", "Amplification"]
    note = "Sizes, without their signs. Axial force is at mid-length."
    yield Table(f"FIRST AND SECOND ORDER, {case}", headings, rows, (0, 1), note)


def _compared(
    sheet: ReportContext, both: tuple[CaseResult, ...]
) -> Iterator[tuple[str, list[str], Array, Unit, float]]:
    """Each quantity: its places, its values there in both results, its unit, and what counts as nothing."""
    model, notation = sheet.model, sheet.notation
    members = [f"member {model.member_name(member)}" for member in range(len(model.members))]
    joints = [f"joint {model.joint_name(joint)}" for joint in range(len(model.joints))]
    force = NEGLIGIBLE * max(peak(both[1].axial), peak(both[1].support_forces))
    yield "Axial force", members, np.abs([each.axial for each in both]), notation.force, force
    for axis in ("z" if sheet.structure.is_plane else "zy") if len(model.beams) else "":
        values = np.abs([each.extremes[f"moment_{axis}"].value for each in both])
        what = "Moment" if sheet.structure.is_plane else f"Moment M{axis}"
        yield what, [members[beam] for beam in model.beams], values, notation.moment, force * model.size
    translations, least = np.array([each.translations for each in both]), 1e-12 * model.size
    yield "Horizontal displacement", joints, norm(np.cross(translations, model.up)), notation.small, least
    yield "Vertical displacement", joints, np.abs(translations @ model.up), notation.small, least
    displacements = np.array([[norm(each.largest_movement[1])] for each in both])
    if displacements[1, 0] > 1.01 * norm(translations[1]).max():
        yield "Displacement", ["between joints"], displacements, notation.small, least


def schedules(sheet: ReportContext) -> Iterator[Block]:
    model, structure, notation, solution = sheet.model, sheet.structure, sheet.notation, sheet.structure.solution
    is_few = not model.combinations and not model.vehicles and len(solution) <= MOST_TABLED_CASES
    is_full = sheet.job.detail == "full"
    members = structure.scheduled
    joints = np.unique(model.members[members])
    names = sheet.selection.own if is_few or is_full else []
    texts = list(structure.large_note)
    if not is_few and not is_full:
        texts.append(
            "The tables of every case, with stresses, Euler loads and displacements, are given by --detail full."
        )
    elif len(names) < len(solution):
        texts.append(
            f"Of the combinations, only those that govern or were named are tabled: see {sheet.job.tables_file}."
        )
    yield sheet.text("", *texts)
    if sheet.subject.typed.loads:
        yield replace(load_schedule(model, notation), title="LOADS AS APPLIED")
    if is_few or is_full:
        yield member_schedule(sheet.selection, notation, members)
    else:
        yield from member_tables(structure)
    envelopes = sheet.selection.envelopes if is_full else []
    for envelope in envelopes:
        yield axial_envelope(envelope, notation, members)
        yield bending_envelope(envelope, notation, members)
        if envelope is not sheet.selection.for_forces and envelope not in sheet.selection.vehicles:
            yield reaction_envelope(structure, envelope)
    if not names:
        return
    if sums := [name for name in names if name in model.combinations]:
        yield reaction_schedule(structure, sums)
    yield from bending_schedules(solution, names, notation, members)
    if model.has_sections:
        yield joint_schedule(solution, names, notation, joints)
