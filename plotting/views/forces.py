"""Member forces and reactions in one case."""

from dataclasses import replace

import numpy as np

from analysis import CaseResult
from analysis.arrays import Array, peak

from ..paper.notation import signed_force
from ..paper.scene import Panel
from ..tables.notes import KEY, balance, formula
from .canvas import Canvas
from .compact.axial import case_forces
from .elevations.every import left_to_isometric, true_views
from .setting import Setting
from .supports import draw_reactions, draw_supports


def force_roles(axial: Array) -> Array:
    return np.where(np.abs(axial) <= 1e-7 * peak(axial), "zero", np.where(axial > 0, "tension", "compression"))


def draw_forces(canvas: Canvas, result: CaseResult, only: Array | None = None) -> None:
    roles, largest = force_roles(result.axial), peak(result.axial)
    canvas.draw_members(roles)
    canvas.label_members(
        {
            member: (
                "slack" if result.slack[member] else signed_force(result.axial[member], largest),
                str(roles[member]),
            )
            for member in (canvas.members if only is None else only).tolist()
        }
    )


def force_views(setting: Setting, case: str) -> list[Panel]:
    """A space structure's forces stand in its true views too; its reactions would crowd them, so stand apart."""
    model, notation, result = setting.model, setting.job.notation, setting.solution[case]
    only = left_to_isometric(setting)

    def forces(canvas: Canvas) -> None:
        draw_supports(canvas)
        if setting.is_plane:
            draw_reactions(canvas, result)
        draw_forces(canvas, result, setting.to_label(result.axial, result.axial) if only is None else only)
        canvas.draw_pins()

    def reactions(canvas: Canvas) -> None:
        canvas.draw_members("ghost")
        draw_supports(canvas)
        draw_reactions(canvas, result)

    key = f"Forces in {notation.force_name}. {KEY}" if notation.force_name else KEY
    totals, subject = balance(model, result), "Forces" if setting.only_case else case
    title = "MEMBER FORCES AND REACTIONS" if setting.is_plane else "MEMBER FORCES"
    view = setting.view(f"{title}, {formula(model, case)}", forces, [key, totals, *setting.large_note], subject)
    if only is not None:
        view = replace(view, notes=[*view.notes, "The values are on the true views that follow."])
    if not setting.is_plane:
        view = replace(view, elsewhere="true views and the schedules")
    panels = setting.full_size(view, parts=setting.is_plane)
    if not setting.is_plane:
        panels += setting.beside_another(setting.view(f"REACTIONS, {case}", reactions, [totals], subject)).panels
    return panels


def true_force_views(setting: Setting, case: str) -> list[Panel]:
    """Every face, girder or layer of a space structure. The plate method has flat views of its own."""
    if setting.is_plane or setting.large or setting.solution.plates:
        return []
    return true_views(setting, lambda aspect: replace(case_forces(setting, aspect, case), subject=case), 22.0)
