"""The structure with its names and dimensions."""

import numpy as np

from ..paper.labels import Label
from ..paper.scene import Panel
from ..tables.members import releases
from ..tables.notes import size_text
from .canvas import Canvas
from .dimensions import draw_dimensions, draw_names, draw_pitch
from .elevations import aspects
from .elevations.every import left_to_isometric, true_views
from .elevations.key import key
from .loads import draw_loads
from .setting import Setting
from .supports import draw_supports
from .view import Composed, View, choose_scale, compose, world_axes


def geometry_views(setting: Setting) -> Composed:
    """What is left out counts loads only, since only they need a schedule that is not there anyway."""
    only, named = setting.only_case, left_to_isometric(setting)
    loads_left_out: list[Label] = []

    def draw(canvas: Canvas) -> None:
        canvas.draw_members()
        draw_supports(canvas, described=True)
        canvas.draw_pins()
        if only:
            draw_loads(canvas, setting.solution[only].loads)
        draw_names(canvas, setting.labelled if named is None else named)
        canvas.place_labels()
        loads_left_out.extend(label for label in canvas.omitted if label.role == "load")
        if setting.is_plane:
            draw_pitch(canvas)
            draw_dimensions(canvas)

    def names(canvas: Canvas) -> None:
        canvas.may_cross = 0
        canvas.draw_members()
        canvas.draw_pins()
        draw_names(canvas)

    notes = [f"Overall {size_text(setting.model, setting.job.notation)}. Joint names are ringed.", *setting.large_note]
    if named is not None:
        notes.append("The names are on the true views that follow.")
    if releases(setting.model).any():
        notes.append("A circle set in from a joint is a released member end: no bending moment, but torsion is kept.")
    title = f"GEOMETRY AND LOADS, {only}" if only else "GEOMETRY"
    panels = setting.full_size(setting.view(title, draw, notes, "Geometry"), parts=setting.is_plane)
    if not setting.is_plane:
        panels += _plan_and_elevations(setting)
        if not setting.large:
            panels += [
                key(setting, aspects(setting), (70.0, 90.0)),
                *true_views(setting, lambda aspect: aspect.view(setting, "NAMES", names, subject="Geometry"), 20.0),
            ]
    return Composed(panels, len(loads_left_out))


def _plan_and_elevations(setting: Setting) -> list[Panel]:
    job, model = setting.job, setting.model

    def draw(canvas: Canvas) -> None:
        canvas.draw_members()
        if canvas.way(model.up) is not None:
            draw_supports(canvas)
        draw_dimensions(canvas)

    right, back, up = world_axes(model)
    directions = {"PLAN": (right, back), "FRONT ELEVATION": (right, up), "SIDE ELEVATION": (back, up)}
    views = [
        View(model, np.array(axes), setting.prefix + name, draw, subject="Geometry", wanted=18.0)
        for name, axes in directions.items()
    ]
    room = (job.room[0] * 0.55, job.room[1] * 0.8)
    scale = min((choose_scale(job, view, room) for view in views), key=lambda each: each.size)
    return [panel for view in views for panel in compose(job, view, scale, job.room).panels]
