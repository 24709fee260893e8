"""The least and greatest reactions."""

import numpy as np

from analysis.arrays import norm, peak

from ...paper.labels import beside
from ...paper.notation import Unit, figure
from ...paper.scene import Panel
from ...paper.symbols import curl
from ...selection import Enveloped
from ...tables.joints import world_columns
from ..canvas import Canvas
from ..setting import Setting
from ..supports import draw_supports
from .axial import heading, title

MOST_SUPPORTS = 12
SIGNS = "Reactions are least to greatest, positive along their arrows; they need not act together."


def reaction_views(setting: Setting, envelope: Enveloped) -> list[Panel]:
    def draw(canvas: Canvas) -> None:
        canvas.draw_members("ghost")
        draw_supports(canvas)
        draw_reaction_ranges(canvas, envelope)

    notes = [f"{envelope.scope} {SIGNS} The table names the governing case."]
    return setting.beside_another(setting.view(title(envelope, "REACTIONS"), draw, notes, heading(envelope))).panels


def draw_reaction_ranges(canvas: Canvas, envelope: Enveloped) -> None:
    model, notation, bounds = canvas.model, canvas.notation, envelope.found.reactions
    joints, largest = canvas.shown(np.flatnonzero(model.supported)), bounds.largest
    if len(joints) > MOST_SUPPORTS:
        joints = sorted(joints, key=lambda joint: -round(float(norm(largest[joint, :3])), 9))[:4]
        canvas.notes.append("Only the largest reactions are shown.")

    def text(joint: int, column: int, show: Unit) -> str:
        size = peak(largest[:, :3] if column < 3 else largest[:, 3:]) * show.factor
        ends = (figure(side[joint, column] * show.factor, size) for side in (bounds.least, bounds.greatest))
        return f"{'FM'[column // 3]}{'xyz'[column % 3]} {' to '.join(dict.fromkeys(ends))} {show.name}".rstrip()

    moves, turns = world_columns(model)
    for joint in joints:
        point = canvas.points[joint]
        for axis in moves:
            if largest[joint, axis] and (way := canvas.way(np.eye(3)[axis])) is not None:
                lifts = abs(model.up[axis]) > 0.5 and envelope.bearing.least[joint] < 0
                words = text(joint, axis, notation.force) + (" UPLIFT" if lifts else "")
                canvas.force(point, way, words, "reaction", joint)
        for axis in turns if model.normal is not None else ():
            if largest[joint, 3 + axis]:
                canvas.items += curl(point, model.plane_axes[2, axis] > 0, "reaction")
                canvas.reserve(point - (5.4, -1.6), point + (5.4, 1.6), 3.8)
                words = text(joint, 3 + axis, notation.moment)
                canvas.labels.append(beside(words, "reaction", point, np.array([1.0, 0.8]), 5.6))
    if model.normal is None and largest[:, 3:].any():
        canvas.notes.append("The supports also exert moments: see the table of reactions.")
