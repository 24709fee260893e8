"""Each truss of the equivalent girder method as a free body."""

from functools import partial

import numpy as np

from analysis import Solution
from analysis.arrays import peak
from analysis.results.workings import Girder

from ..paper.labels import beside
from ..paper.notation import Notation
from ..paper.scene import Lines, circle
from ..tables.girders import SUBJECT
from .canvas import Canvas
from .view import View


def free_body(notation: Notation, solution: Solution, girder: Girder, case: str) -> View:
    model, work, result = solution.model, girder.cases[case], solution[case]
    axes = model.plane_axes

    def draw(canvas: Canvas) -> None:
        canvas.draw_members()
        centre, ends = canvas.at(girder.elastic_centre), work.end_forces.reshape(2, 3)
        for joint, forces in zip(girder.ends, ends, strict=True):
            foot = canvas.points[joint]
            beside_it = canvas.points[np.intersect1d(canvas.joints, model.members[model.beams])]
            head = beside_it[np.abs(beside_it[:, 0] - foot[0]) < np.ptp(beside_it[:, 0]) / 2]
            canvas.items.append(Lines(np.array([[foot, head[head[:, 1].argmax()]]]), "beam"))
            canvas.avoid(np.array([[foot, head[head[:, 1].argmax()]]]))
            canvas.symbols[joint] = [
                (np.array([0.0, -1.0]), 1.0),
                (np.array([-1.0, 0.0]), 5.0),
                (np.array([1.0, 0.0]), 5.0),
            ]
            largest = peak(ends[:, :2])
            force = forces[:2] * (np.abs(forces[:2]) > 1e-7 * largest)
            canvas.forces(joint, force, partial(notation.force, largest=largest), "reaction")
            canvas.moment(foot, forces[2] * axes[2], peak(ends[:, 2]), "reaction")
        for joint in np.setdiff1d(canvas.joints, model.members[model.beams]):
            canvas.forces(joint, axes[:2] @ result.loads.forces[joint], notation.force.given, "load")
        canvas.items += [circle(centre, 1.3, "deflected", "paper"), circle(centre, 0.5, "deflected", "solid")]
        canvas.reserve(centre - (1.3, 0), centre + (1.3, 0), 1.3)
        canvas.labels.append(beside("EC", "deflected", centre, np.ones(2), 1.4))
        canvas.label_members({bar: (model.member_name(bar), "member-name") for bar in girder.bars.tolist()})

    notes = ["End forces act on the truss through its rigid column heads. EC is the elastic centre."]
    if result.loads.self_weight or any(np.isin(line.members, girder.bars).any() for line in result.loads.lines):
        notes.append("Loads along the bars act too, and are not drawn.")
    return View(model, axes[:2], f"{girder.name}: FREE BODY, {case}", draw, notes, SUBJECT, girder.bars, in_place=False)
