"""A refused drawing, marked up: each fault ringed and numbered, and a mechanism or a buckled shape dashed."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis import Model
from analysis.arrays import Array, norm, peak

from ..job import Job, Remark, Subject
from ..paper.labels import beside
from ..paper.pagination import Block
from ..paper.scene import Lines, circle
from ..paper.tables import Prose
from ..structure import main_axes
from ..tables.notes import remark_paragraphs, size_text
from ..wording.stability import factor_text
from .canvas import Canvas, segments_of
from .fitting import choose_scale, with_scale_bar
from .modes import best_side, moved_members
from .supports import draw_supports
from .view import View

RING, MOST_RINGS = 4.5, 300
TITLE = "NOT ANALYSED"


def refused_together(subjects: Sequence[Subject], remarks: Sequence[Remark]) -> tuple[Model, Array | None]:
    """The refused structures as one figure, with room for faults that lie off them; and any mechanism's shape."""
    models = [subject.model for subject in subjects]
    first = models[0]
    starts = np.cumsum([0, *(len(model.joints) for model in models)])
    joints = np.vstack([model.joints for model in models])
    flat = (
        first.normal is not None
        and peak((joints - joints[0]) @ first.normal) <= 10 * first.tolerance + 1e-9 * first.size
    )
    nearly_flat = np.ptp(joints[:, 2]) < 0.05 * np.ptp(joints, axis=0).max() and any(
        remark.code == "stray-z" for remark in remarks
    )
    up, normal = (np.eye(3)[1], np.eye(3)[2]) if nearly_flat else (first.up, first.normal if flat else None)
    together = Model(
        joints,
        np.vstack([model.members + start for model, start in zip(models, starts, strict=False)]),
        np.ones(()),
        np.ones(()),
        np.vstack([model.fixed for model in models]),
        kinds=np.concatenate([model.kinds for model in models]),
        springs=np.vstack([model.springs for model in models]),
        support_axes=np.vstack([model.support_axes for model in models]),
        up=up,
        normal=normal,
        tolerance=first.tolerance,
        joint_names=tuple(model.joint_name(joint) for model in models for joint in range(len(model.joints))),
    )
    shapes = [
        np.zeros(s.model.joints.shape)
        if s.moved is None or not s.moved.any()
        else s.moved / norm(s.moved).max() * min(0.06 * s.model.size, 0.5 * s.model.typical_length)
        for s in subjects
    ]
    return together, np.vstack(shapes) if any(shape.any() for shape in shapes) else None


def draw_buckled(canvas: Canvas, subjects: Sequence[Subject]) -> list[Array]:
    """Returns the lines that it drew, in the world."""
    drawn = []
    for subject in subjects:
        if (error := subject.buckled) is None:
            continue
        drawn.append(moved_members(error.shape))
        canvas.items.append(Lines(lines := canvas.at(drawn[-1]), "moved"))
        canvas.avoid(segments_of(lines)[:6000])
        factor = f"{'' if error.factor < 1 else 'linear '}buckling factor {factor_text(error.factor)}"
        canvas.notes.append(f"The dashed shape is how {subject.name} buckles under {error.case}: {factor}.")
    return drawn


def draw_faults(canvas: Canvas, remarks: Sequence[Remark], moved: Array | None, reach: float = np.inf) -> None:
    """Rings further than `reach` mm from the structure are left to the list."""
    model = canvas.model
    if moved is not None:
        moving = (norm(moved) > 1e-4 * norm(moved).max())[model.members].any(axis=1)
        canvas.items.append(Lines(lines := canvas.at(model.joints + moved)[model.members[moving]], "moved"))
        canvas.avoid(lines[:3000])
        canvas.notes.append("The dashed shape is how the mechanism moves.")
    rings: dict[tuple[int, ...], tuple[Array, list[Remark]]] = {}
    for remark in (remark for remark in remarks if remark.level != "info"):
        if remark.lines and remark.level == "error":
            canvas.items.append(Lines(canvas.at(np.array(remark.lines)), "fault"))
        for point in canvas.at(np.array(remark.places).reshape(-1, 3))[:MOST_RINGS]:
            if norm(point - np.clip(point, canvas.low, canvas.high)) <= reach:
                rings.setdefault(tuple(np.round(point / RING).tolist()), (point, []))[1].append(remark)
            else:
                canvas.notes.append(f"Fault {remark.number} lies outside this view.")
    for point, here in rings.values():
        role = "fault" if any(remark.level == "error" for remark in here) else "warning"
        canvas.items.append(circle(point, RING, role))
        canvas.reserve(point - (RING, 0), point + (RING, 0), RING)
        numbers = ", ".join(map(str, dict.fromkeys(remark.number for remark in here)))
        canvas.labels.append(beside(f"No. {numbers}", role, point, np.ones(2), RING + 0.2))


def fault_blocks(job: Job, subjects: Sequence[Subject]) -> Iterator[Block]:
    remarks = job.remarks_on(*subjects)
    if subjects:
        model, moved = refused_together(subjects, remarks)
        room = (job.room[0], job.room[1] * 0.85)

        def draw(canvas: Canvas) -> None:
            canvas.draw_members()
            draw_supports(canvas)
            draw_buckled(canvas, subjects)
            draw_faults(canvas, remarks, moved, reach=max(40.0, 1.5 * float(norm(canvas.high - canvas.low))))
            canvas.place_labels()
            for joint in canvas.joints.tolist() if len(canvas.joints) <= 150 else ():
                near, far = (canvas.joint_label(joint, gap) for gap in (1.0, RING + 0.3))
                near.spots += far.spots
                canvas.labels.append(near)
            canvas.place_labels()
            canvas.omitted.clear()  # there is no schedule to send the reader to

        notes = [
            (
                f"Overall {size_text(model, job.notation)}. Large rings are numbered as in the list; "
                "small ones name the joints."
            )
        ]
        axes = main_axes(model)[0]
        if len(subjects) == 1 and (error := subjects[0].buckled):
            axes, side = best_side(error.shape)
            notes += [f"{side}."] if side else []
        view = View(model, axes, TITLE, draw, notes, TITLE, wanted=40.0)
        yield with_scale_bar(job, view, choose_scale(job, view, room)).panel
    yield Prose(f"{TITLE}: WHAT IS WRONG", remark_paragraphs(remarks), min(job.room[0], 240.0), TITLE)
