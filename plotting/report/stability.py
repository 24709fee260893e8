"""Stability and vibration: what second order adds, the buckling factors and the frequencies."""

from collections.abc import Iterator

import numpy as np

from analysis import CaseResult
from analysis.arrays import Array, norm, peak

from ..paper.notation import Unit
from ..paper.pagination import Block
from ..paper.tables import Prose, Table
from ..selection import first_largest
from ..tables.stability import buckling_tables, frequency_tables, frequency_texts, lowest_text, second_order_notes
from ..views.compact.modes import governing_buckled_views, vibration_views
from ..views.fitting import extent
from ..views.view import View
from .worksheet import Worksheet

TRACE = 1e-6  # of the largest of its kind


def stability(sheet: Worksheet) -> Iterator[Block]:
    model, solution, is_full = sheet.model, sheet.selection.solution, sheet.job.detail == "full"
    if model.stability.order == 2 and sheet.selection.for_forces:
        text = (
            "Equilibrium is met on the deflected shape: axial forces act through the movement of the joints (P-Δ) "
            "and the bending between them (P-δ)."
        )
        yield sheet.text("Second order", " ".join([text, *second_order_notes(model)]))
        for case in dict.fromkeys([sheet.force_case, sheet.movement_case]) if len(solution) else ():
            yield from _amplification(sheet, case)
    if solution.buckling:
        meaning = ("", "A factor is the multiple of all the loads of a combination at which it buckles.", "text")
        lowest = ("", lowest_text(solution), "fault" if sheet.subject.is_past_buckling else "text")
        yield Prose("Buckling", [lowest, meaning], sheet.room[0])
        yield from buckling_tables(solution, None) if is_full else buckling_tables(solution)
        yield from _shapes(sheet, governing_buckled_views(sheet.setting))
    if solution.vibration:
        yield sheet.text("Vibration", " ".join(frequency_texts(model, solution.vibration)))
        yield from frequency_tables(solution, sheet.notation, None)
        yield from _shapes(sheet, vibration_views(sheet.setting))


def _shapes(sheet: Worksheet, views: list[View]) -> Iterator[Block]:
    """Two abreast, or three if they are tall."""
    count = 3 if all(extent(view)[1] > 1.5 * extent(view)[0] for view in views) else 2
    panels = [sheet.shown(view, sheet.room[0] / count - 5, (100.0 if count == 3 else 70.0,)) for view in views]
    yield from (panels[first : first + count] for first in range(0, len(panels), count))


def _amplification(sheet: Worksheet, case: str) -> Iterator[Table]:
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


def _compared(sheet: Worksheet, both: tuple[CaseResult, ...]) -> Iterator[tuple[str, list[str], Array, Unit, float]]:
    """Each quantity: its places, its values there in both results, its unit, and what counts as nothing."""
    model, notation = sheet.model, sheet.notation
    members = [f"member {model.member_name(member)}" for member in range(len(model.members))]
    joints = [f"joint {model.joint_name(joint)}" for joint in range(len(model.joints))]
    force = TRACE * max(peak(both[1].axial), peak(both[1].support_forces))
    yield "Axial force", members, np.abs([each.axial for each in both]), notation.force, force
    for axis in ("z" if sheet.setting.is_plane else "zy") if len(model.beams) else "":
        values = np.abs([each.extremes[f"moment_{axis}"].value for each in both])
        what = "Moment" if sheet.setting.is_plane else f"Moment M{axis}"
        yield what, [members[beam] for beam in model.beams], values, notation.moment, force * model.size
    moves, least = np.array([each.translations for each in both]), 1e-12 * model.size
    yield "Sideways movement", joints, norm(np.cross(moves, model.up)), notation.small, least
    yield "Vertical movement", joints, np.abs(moves @ model.up), notation.small, least
    travels = np.array([[norm(each.largest_movement[1])] for each in both])
    if travels[1, 0] > 1.01 * norm(moves[1]).max():
        yield "Movement", ["between joints"], travels, notation.small, least
