"""The largest movement in an envelope."""

import numpy as np

from analysis import CaseResult
from analysis.arrays import Array, peak
from analysis.results.movement import PARTS

from ...paper.labels import beside
from ...paper.notation import short
from ...paper.scene import Lines, Panel, circle
from ...paper.sizes import round_down
from ...selection import Enveloped
from ...tables.notes import formula, where
from ..canvas import Canvas
from ..deflection import draw_deflected, movement_notes
from ..setting import Setting
from ..supports import draw_supports
from .axial import heading, title


def movement_views(setting: Setting, envelope: Enveloped) -> list[Panel]:
    """The shape under the combination that moves most; under a vehicle, the furthest that each point goes."""
    model, notation, solution = setting.model, setting.job.notation, setting.solution
    travel, place, case = envelope.movement
    if travel <= 1e-13 * model.size:
        return []
    notes = [f"{envelope.scope} Governed by {formula(model, case)}."]
    times = round_down(0.035 * model.size / travel)
    if case in solution:
        notes += movement_notes(solution, case, notation)
    else:
        lines = furthest(envelope, case, times, np.arange(len(model.members)))
        notes += [
            f"Magnified ×{short(times)}. Largest movement {notation.small(travel)} {where(model, place)}.",
            "Each point is drawn at its furthest, so this is not the shape for any one position of the vehicle.",
        ]

    def draw(canvas: Canvas) -> None:
        canvas.draw_members("ghost")
        draw_supports(canvas)
        if case in solution:
            draw_deflected(canvas, solution[case], case not in solution.not_unique)
            return
        canvas.items += [Lines(canvas.at(moved), "deflected", canvas.thinned) for _, moved in lines]
        before, after = (np.vstack([pair[k].reshape(-1, 3) for pair in lines]) for k in (0, 1))
        point = canvas.at(after[np.abs(before - place).sum(axis=1).argmin()])
        canvas.items.append(circle(point, 0.7, "deflected", "solid"))
        canvas.labels.append(beside(f"max {notation.small(travel)}", "deflected", point, np.array([0.0, -1.0]), 1.5))

    return setting.full_size(setting.view(title(envelope, "LARGEST MOVEMENT"), draw, notes, heading(envelope)))


def furthest(envelope: Enveloped, case: str, times: float, members: Array) -> list[tuple[Array, Array]]:
    """World polylines of the bars and of the beams, before and after they move."""
    model, count = envelope.solution.model, len(envelope.solution.model.joints)

    def moves(result: CaseResult) -> Array:
        return np.vstack([result.translations, *(result.curves(PARTS) if len(model.beams) else ())])

    bounds = envelope.solution.bounds(moves, [case])
    # Where a point goes equally far both ways, as on a symmetric span, it is drawn half way between.
    even = np.abs(bounds.least + bounds.greatest) <= 1e-6 * peak(bounds.largest)
    shift = times * np.where(even, 0.0, bounds.largest)
    bars = model.members[np.setdiff1d(members, model.beams)]
    steps = np.linspace(0, 1, PARTS + 1)[:, None]
    beams = model.joints[model.members[model.beams, 0], None] + steps * model.runs[model.beams, None]
    shown = np.isin(model.beams, members)
    pairs = [
        (model.joints[bars], (model.joints + shift[:count])[bars]),
        (beams[shown], (beams + shift[count:].reshape(beams.shape))[shown]),
    ]
    return [pair for pair in pairs if len(pair[0])]
