"""Loads as arrows and bands, with their values."""

from typing import NamedTuple

import numpy as np

from analysis import LoadCase, Model
from analysis.arrays import Array, norm, peak

from ..line_loads import is_normal
from ..paper.labels import beside
from ..paper.notation import short
from ..tables.notes import where
from .bands import ONCE, LineLoads, draw_line_loads
from .canvas import Canvas
from .setting import Setting
from .supports import display_axes, draw_moment, draw_supports
from .view import Composed

MOST_ARROWS = 120


def load_view(setting: Setting, case: str) -> Composed:
    def draw(canvas: Canvas) -> None:
        canvas.draw_members(None if setting.is_plane else "ghost")
        draw_supports(canvas)
        draw_loads(canvas, setting.solution[case].loads)

    return setting.beside_another(setting.view(f"LOADS, {case}", draw, subject=case))


class Acting(NamedTuple):
    """A force and a moment at one place."""

    place: Array
    force: Array
    moment: Array
    joint: int  # -1 between joints
    member: int  # -1 at a joint


def acting_loads(model: Model, case: LoadCase) -> list[Acting]:
    loaded = np.flatnonzero(case.forces.any(axis=1) | case.moments.any(axis=1)).tolist()
    acting = [Acting(model.joints[joint], case.forces[joint], case.moments[joint], joint, -1) for joint in loaded]
    for load in case.points:
        start, member = model.joints[model.members[load.member, 0]], load.member
        place = start + model.runs[member] * load.at / model.lengths[member]
        acting.append(Acting(place, np.array(load.force), np.array(load.moment), -1, member))
    return acting


def is_shown(canvas: Canvas, load: Acting) -> bool:
    return load.joint in canvas.joints if load.member < 0 else load.member in canvas.members


def components_of(canvas: Canvas, case: LoadCase, load: Acting) -> list[tuple[Array, str]]:
    """Each with a word for its direction. A typed joint load keeps its parts; one from purlins may be normal."""
    model, axes = canvas.model, display_axes(canvas.model)
    members = [load.member] if load.member >= 0 else []
    if not members and case.remarks and model.normal is not None:
        members = np.flatnonzero((model.members == load.joint).any(axis=1)).tolist()
    if any(is_normal(model, np.array([member]), load.force[None], axes) for member in members):
        return [(load.force, "normal")]
    parts = [value * axis for axis in axes if abs(value := float(load.force @ axis)) > 1e-9 * norm(load.force)]
    return [(part, f"{'+' if part.sum() > 0 else '-'}{'XYZ'[np.abs(part).argmax()]}") for part in parts]


def is_crowded(canvas: Canvas, case: LoadCase) -> bool:
    """Whether its line loads would bury the view."""
    return bool(np.isin(canvas.members, [m for line in case.lines for m in line.members]).sum() > 4 * MOST_ARROWS)


def draw_loads(canvas: Canvas, case: LoadCase) -> None:
    notation = canvas.notation
    canvas.notes += case.remarks
    if case.self_weight:
        canvas.notes.append(
            f"Self weight{'' if case.self_weight == 1 else f' × {short(case.self_weight)}'} is included."
        )
    acting = [load for load in acting_loads(canvas.model, case) if is_shown(canvas, load)]
    moved = canvas.shown(np.flatnonzero(case.movements.any(axis=1)))
    strained = np.intersect1d(np.flatnonzero((case.temperature != 0) | (case.misfit != 0)), canvas.members)
    if max(len(acting), len(moved), len(strained)) > MOST_ARROWS or is_crowded(canvas, case):
        _leave_to_schedule(canvas, "The loads are too many to draw")
        return
    left_out = draw_line_loads(canvas, LineLoads(canvas.model, case.lines))
    if ONCE in canvas.notes:
        _leave_to_schedule(canvas, "Each load is listed")
    for load in acting:
        point = canvas.at(load.place)
        draw_moment(canvas, point, load.moment, peak(load.moment), "load")
        for part, word in components_of(canvas, case, load):
            text = notation.force.given(float(norm(part)))
            if (way := canvas.way(part)) is None:
                left_out.append(f"{text} {word} {where(canvas.model, load.place)}")
            else:
                canvas.force(point, way, f"{text} normal" if word == "normal" else text, "load", load.joint)
    if left_out:
        _leave_to_schedule(canvas, f"Not drawn: {'; '.join(left_out[:3])}{'; and more' if len(left_out) > 3 else ''}")
    for joint in moved:
        for axis in np.flatnonzero(case.movements[joint]):
            text = f"moves D{'XYZ'[axis]} {notation.small.given(case.movements[joint, axis])}"
            canvas.labels.append(beside(text, "load", canvas.points[joint], np.array([0.0, -1.0]), 7.0))
    canvas.label_members({member: (strain_text(canvas, case, member), "load") for member in strained.tolist()})


def _leave_to_schedule(canvas: Canvas, why: str) -> None:
    canvas.omitted.append(beside("", "load", canvas.low, np.ones(2)))
    canvas.notes.append(f"{why}; see the schedule of loads.")


def strain_text(canvas: Canvas, case: LoadCase, member: int) -> str:
    heat, misfit = case.temperature[member], case.misfit[member]
    texts = [f"ΔT {'+' if heat > 0 else ''}{short(heat)}°"] if heat else []
    if misfit:
        texts.append(f"{canvas.notation.small.given(abs(misfit))} {'long' if misfit > 0 else 'short'}")
    return ", ".join(texts)
