"""A displacement by virtual work, member by member."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from analysis import hand
from analysis.arrays import Array, norm, peak

from ..paper.notation import figure
from ..paper.pagination import Block
from ..paper.tables import Table
from ..tables.notes import formula
from ..views.canvas import Canvas
from ..views.supports import draw_supports
from .worksheet import WORKING, Worksheet


def virtual_work_check(sheet: Worksheet, case: str, chosen: Sequence[tuple[str, str]]) -> Iterator[Block]:
    model, moves, title = sheet.model, sheet.solution[case].translations, "Virtual work"
    if not model.has_sections:
        yield sheet.text(title, "No section is given, so there is no displacement to check.")
        return
    picks = [(joint, axis) for name, axis in chosen for joint in range(len(moves)) if model.joint_name(joint) == name]
    for joint, letter in picks or [(int(np.round(norm(moves) / max(peak(moves), 1e-300), 9).argmax()), "")]:
        axis = "XYZ".index(letter) if letter else int(np.abs(moves[joint]).argmax())
        way = np.eye(3)[axis] * (np.sign(moves[joint, axis]) or 1.0)
        work, sense = (
            hand.virtual_work(model, case, joint, way.tolist()),
            f"{'+' if way.sum() > 0 else '-'}{'XYZ'[axis]}",
        )
        texts = [
            (
                f"Joint {model.joint_name(joint)} along {sense}, in case {formula(model, case)}. "
                "n is the force under a unit load there."
            )
        ]
        texts += [
            "N is from statics."
            if work.by_statics
            else "N is from the stiffness method. n is from statics, on the truss with its redundants released."
        ]
        yield sheet.text(title, *texts)
        title = ""

        def draw(canvas: Canvas, joint: int = joint, way: Array = way, n: Array = work.unit_forces) -> None:
            canvas.draw_members(np.where(np.abs(n) > 1e-9, "bar", "ghost"))
            draw_supports(canvas)
            if (seen := canvas.way(way)) is not None:
                canvas.force(canvas.points[joint], seen, "unit load", "load", joint)

        yield sheet.figure("UNIT LOAD", draw, ["Grey members carry none of it, and are left out of the table."])
        used = np.flatnonzero(np.abs(work.unit_forces) > 1e-9)
        terms = {
            "n·N·L/EA": work.elastic,
            **{k: v for k, v in (("n·α·ΔT·L", work.heat), ("n·ΔL", work.misfit)) if v.any()},
        }
        small, largest = sheet.notation.small, peak(moves)
        terms = {small.heading(key): each * small.factor for key, each in terms.items()}
        values = {"n": work.unit_forces, "N": work.forces, "L": work.lengths, "EA": work.rigidity, **terms}
        formats = {key: partial(figure, largest=peak(each[used]), digits=WORKING) for key, each in values.items()}
        most = max(max(peak(each), abs(each.sum())) for each in terms.values())
        formats |= dict.fromkeys(terms, partial(figure, largest=most, digits=WORKING + 1))
        rows = [[model.member_name(m), *(formats[key](each[m]) for key, each in values.items())] for m in used]
        rows.append(["Sum", "", "", "", "", *(formats[key](each.sum()) for key, each in terms.items())])
        yield Table("VIRTUAL WORK", ["Member", *values], rows, note=sheet.units)
        extra = ""
        if abs(work.supports) > 1e-7 * largest:
            extra = f"Moving supports and springs add {small(work.supports, largest)}. "
        second = ""
        if sheet.solved.order_of(case) == 2:
            second = f" To second order it is {small(sheet.solved[case].translations[joint] @ way, largest)}."
        yield sheet.text(
            "",
            (
                f"{extra}The displacement is {small(work.displacement, largest)}. "
                f"The program gives {small(moves[joint] @ way, largest)}.{second}"
            ),
        )
