"""Buckled shapes and shapes of vibration, each from the side that shows it best."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from analysis.arrays import Array, norm
from analysis.results.modes import ModeShape

from ..paper.scene import Lines, circle
from ..structure import SolvedStructure, main_axes, world_axes
from ..tables.stability import MOST_SHAPES, SUBJECT
from ..wording.stability import factor_text, hertz, lowest_buckling, shape_text, shares_text
from .canvas import CROWD, Canvas
from .supports import draw_supports
from .view import View

LARGEST, SMALLEST = 0.05, 0.015  # the movement drawn, over the structure's size
STEEPEST = 0.6  # the most that it turns a member, so that short waves are drawn lower
STILL = 0.02  # of the largest movement
ACROSS = 85.0  # mm for the longer side of a structure
TABLES = 50.0  # mm high, the factors and frequencies


def moved_members(shape: ModeShape) -> Array:
    """(k, p, 3): the members that move, where they are drawn."""
    model = shape.model
    parts = 24 if len(model.members) < 500 else 8 if len(model.members) < CROWD else 4
    curves, ends = shape.curves(parts), model.joints[model.members]
    slope = (norm(np.diff(curves, axis=1)).max(axis=1) * parts / model.lengths).max()
    size = np.clip(STEEPEST / max(slope, 1e-300), SMALLEST * model.size, LARGEST * model.size)
    lines = np.linspace(ends[:, 0], ends[:, 1], parts + 1, axis=1) + size * curves
    return lines[norm(curves).max(axis=1) > STILL]


def best_side(shape: ModeShape) -> tuple[Array, str]:
    """That which shows most of the movement, and of the members that move. A deep view would hide them."""
    model = shape.model
    axes, name = main_axes(model)
    options = [(axes, name.capitalize())]
    if model.normal is not None:
        return options[0]
    right, back, up = world_axes(model)
    for across, upwards in ((right, up), (back, up), (right, back)):
        axes, towards = np.array([across, upwards]), np.cross(across, upwards)
        if np.ptp(model.joints @ towards) <= 0.5 * np.ptp(model.joints @ axes.T, axis=0).max():
            name = f"Elevation, looking along {'XYZ'[np.abs(towards).argmax()]}" if upwards is up else "Plan"
            options.append((axes, name))
    curves = shape.curves(4)
    seen = np.array([((curves @ axes.T) ** 2).sum(axis=(1, 2)) @ norm(model.runs @ axes.T) for axes, _ in options])
    seen[0] *= 0.8  # a true view is easier to read
    return options[int(np.round(seen / max(seen.max(), 1e-300), 6).argmax())]


def buckled_view(structure: SolvedStructure, name: str, mode: int) -> View:
    found = structure.solution.buckling[name]
    factor, shape = found.factors[mode], found.shapes[mode]
    title = f"BUCKLING {mode + 1}: ×{factor_text(factor)}{', FAIL' if factor < 1 else ''}"
    return _view(structure, shape, title, [f"At {factor_text(factor)} times {name}, {shape_text(shape)}."])


def vibration_view(structure: SolvedStructure, mode: int) -> View:
    found = structure.solution.vibration
    assert found is not None
    title = f"VIBRATION {mode + 1}: {hertz(found.frequencies[mode])}"
    return _view(structure, found.shapes[mode], title, [f"Mass: {shares_text(structure.model, found, mode)}."])


def governing_buckled_views(structure: SolvedStructure) -> list[View]:
    if (name := lowest_buckling(structure.solution)) is None:
        return []
    return _first_few(partial(buckled_view, structure, name), len(structure.solution.buckling[name].factors), "shapes")


def vibration_views(structure: SolvedStructure) -> list[View]:
    found = structure.solution.vibration
    return _first_few(partial(vibration_view, structure), len(found.shapes) if found else 0, "modes")


def _first_few(view_of: Callable[[int], View], count: int, noun: str) -> list[View]:
    views = [view_of(mode) for mode in range(min(count, MOST_SHAPES))]
    if count > MOST_SHAPES:
        note = f"The first {MOST_SHAPES} of {count} {noun} are drawn."
        views[-1] = replace(views[-1], notes=[*views[-1].notes, note])
    return views


def _view(structure: SolvedStructure, shape: ModeShape, title: str, notes: list[str]) -> View:
    model, (axes, side), lines = structure.model, best_side(shape), moved_members(shape)

    def draw(canvas: Canvas) -> None:
        canvas.draw_members("ghost")
        draw_supports(canvas)
        canvas.labels.clear()  # the stiffness of a spring is on the elevation
        canvas.items.append(Lines(canvas.at(lines), "deflected", max(canvas.thinned, 0.6)))
        if shape.is_local:  # one member among many is hard to find
            member, part, _ = shape.peak
            place = canvas.at(model.joints[model.members[member, 0]] + part * model.runs[member])
            reach = model.lengths[member] * canvas.projection.scale
            canvas.items += [circle(place, 0.5 * reach + 1.5, "part")] if reach < 12 else []

    notes = [f"{side}.", *notes] if side else notes
    wide, high = np.ptp(model.joints @ axes.T, axis=0)
    across = 2 * ACROSS if wide > 6 * high > 0 else ACROSS  # a shallow truss would be a smear
    wanted = min(across * float(np.median(model.lengths)) / model.size, ACROSS / 2)
    return View(model, axes, title, draw, notes, SUBJECT, wanted=wanted, headroom=TABLES)
