"""The reactions of one case, or the least and greatest of an envelope."""

import numpy as np

from analysis import CaseResult
from analysis.arrays import Array, norm, peak

from ..paper.notation import Unit, figure
from ..precision import Precision
from ..selection import Envelope
from ..structure import SolvedStructure, display_axes, dof_axes
from ..tables.notes import balance
from .canvas import Canvas
from .supports import draw_supports
from .view import TrueView, View

MOST_REACTIONS, MOST_RANGES = 40, 12  # supports; with more, only the largest few are labelled
SIGNS = "Reactions are least to greatest, positive along their arrows; they need not act together."
MOMENTS_NOTE = "The supports also exert moments: see the schedule of reactions."


def reaction_view(structure: SolvedStructure, true_view: TrueView, results: str | Envelope) -> View:
    def draw(canvas: Canvas) -> None:
        canvas.draw_members("ghost")
        draw_supports(canvas)
        if isinstance(results, str):
            draw_reactions(canvas, structure.solution[results])
        else:
            draw_reaction_ranges(canvas, results)

    if isinstance(results, str):
        title, note = f"REACTIONS, {results}", balance(structure.model, structure.solution[results])
    else:
        title, note = results.caption("REACTIONS"), f"{results.scope} {SIGNS} The table names the governing case."
    return true_view.view(structure, title, draw, [note], "Reactions")


def _labelled(canvas: Canvas, forces: Array, most: int) -> list[int]:
    joints = canvas.shown(np.flatnonzero(canvas.model.supported))
    if len(joints) <= most:
        return joints
    canvas.notes.append("Only the largest reactions are shown.")
    return sorted(joints, key=lambda joint: -round(float(norm(forces[joint])), 9))[:4]


def draw_reactions(canvas: Canvas, result: CaseResult, precision: Precision | None = None) -> None:
    """To the precision of `precision`, or else to that of the largest reaction."""
    model, notation = canvas.model, canvas.notation
    largest = precision.force.largest if precision else peak(result.support_forces)
    moments = precision.moment.largest if precision else peak(result.support_moments)
    for joint in _labelled(canvas, result.support_forces, MOST_REACTIONS):
        for axis in display_axes(model):
            value = float(result.support_forces[joint] @ axis)
            if figure(value, largest) != "0" and (direction := canvas.direction(value * axis)) is not None:
                uplift = " UPLIFT" if value * (axis @ model.up) < 0 else ""
                canvas.force(
                    canvas.points[joint], direction, notation.force(abs(value), largest) + uplift, "reaction", joint
                )
        if model.normal is not None:
            canvas.moment(canvas.points[joint], result.support_moments[joint], moments, "reaction")
    if model.normal is None and result.support_moments.any():
        canvas.notes.append(MOMENTS_NOTE)


def draw_reaction_ranges(canvas: Canvas, envelope: Envelope) -> None:
    model, notation, bounds = canvas.model, canvas.notation, envelope.found.reactions
    largest = bounds.largest

    def text(joint: int, column: int, show: Unit) -> str:
        size = peak(largest[:, :3] if column < 3 else largest[:, 3:]) * show.factor
        ends = (figure(side[joint, column] * show.factor, size) for side in (bounds.least, bounds.greatest))
        return f"{'FM'[column // 3]}{'xyz'[column % 3]} {' to '.join(dict.fromkeys(ends))} {show.name}".rstrip()

    translations, rotations = dof_axes(model)
    for joint in _labelled(canvas, largest[:, :3], MOST_RANGES):
        point = canvas.points[joint]
        for axis in translations:
            if largest[joint, axis] and (direction := canvas.direction(np.eye(3)[axis])) is not None:
                lifts = abs(model.up[axis]) > 0.5 and envelope.bearing.least[joint] < 0
                words = text(joint, axis, notation.force) + (" UPLIFT" if lifts else "")
                canvas.force(point, direction, words, "reaction", joint)
        for axis in rotations if model.normal is not None else ():
            if largest[joint, 3 + axis]:
                canvas.couple(point, model.plane_axes[2, axis] > 0, text(joint, 3 + axis, notation.moment), "reaction")
    if model.normal is None and largest[:, 3:].any():
        canvas.notes.append(MOMENTS_NOTE)
