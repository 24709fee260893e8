"""The method of sections: the free body, its forces and the equation."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from analysis import hand
from analysis.arrays import Array, norm, peak, unit
from analysis.hand.sections import Section

from ..paper.labels import beside
from ..paper.notation import figure, signed_force
from ..paper.pagination import Block
from ..paper.scene import Lines, circle
from ..paper.symbols import across
from ..paper.tables import Table
from ..tables.notes import formula
from ..views.canvas import Canvas
from ..views.dimensions import draw_names
from .worksheet import WORKING, Worksheet, sum_text


def sections_check(sheet: Worksheet, case: str, chosen: list[int]) -> Iterator[Block]:
    model, axial = sheet.model, sheet.solution[case].axial
    title = "Method of sections"
    if model.normal is None:
        yield sheet.text(title, "A cut through three members applies to plane trusses only.")
        return
    order = np.argsort(-np.round(np.abs(axial) / max(peak(axial), 1e-300), 9), kind="stable").tolist()
    for member in chosen or order[:1]:
        texts = [
            (
                f"Member {model.member_name(member)}{'' if chosen else ', the most loaded'}, "
                f"in case {formula(model, case)}."
            )
        ]
        if not (section := hand.method_of_sections(model, case, member)):
            texts.append("No cut through three members or fewer, with reactions known from statics, gives its force.")
            others = (hand.method_of_sections(model, case, other) for other in order[1:30] if not chosen)
            if section := next(filter(None, others), None):
                texts.append(f"The most loaded member that has such a cut is {model.member_name(section.member)}.")
        yield sheet.text(title, *texts)
        title = ""
        if section:
            yield from _section(sheet, section, axial)


def _section(sheet: Worksheet, section: Section, axial: Array) -> Iterator[Block]:
    model, largest, name = sheet.model, peak(axial), f"N({sheet.model.member_name(section.member)})"

    def draw(canvas: Canvas) -> None:
        canvas.draw_members(np.where(np.isin(model.members, section.side).all(axis=1), "bar", "ghost"))
        for member in section.cut:
            near, far = canvas.points[sorted(model.members[member], key=lambda joint: joint not in section.side)]
            middle, side = (near + far) / 2, 2 * across(unit(far - near))
            canvas.items += [
                Lines(np.array([[near, middle]]), "bar"),
                Lines(np.array([[middle - side, middle + side]]), "fault"),
            ]
            canvas.reserve(middle - side, middle + side, 0.4)
        for term in section.terms[:30]:
            if (text := figure(float(norm(term.force)), largest)) != "0":
                canvas.force(
                    canvas.points[term.joint], unit(term.force), text, "reaction" if term.is_reaction else "load"
                )
        if (
            section.centre is not None
            and norm((point := canvas.at(section.centre)) - np.clip(point, canvas.low, canvas.high)) < 25
        ):
            canvas.items.append(circle(point, 1.0, "fault", "solid"))
            canvas.labels.append(beside("O", "fault", point, np.ones(2), 1.2))
        draw_names(canvas, np.array(section.cut))

    yield sheet.figure(f"FREE BODY, CUT THROUGH {model.name_members(section.cut).upper()}", draw)
    total = sum(term.effect for term in section.terms)
    effect = partial(figure, largest=peak([total, *(term.effect for term in section.terms)]), digits=WORKING + 1)
    force = partial(figure, largest=peak([term.force for term in section.terms]), digits=WORKING)
    rows = [
        [model.joint_name(t.joint), "reaction" if t.is_reaction else "load", *map(force, t.force), effect(t.effect)]
        for t in section.terms
    ]
    if section.centre is not None:
        what = "Moment about O"
        place = section.centre[np.abs(model.plane_axes[2]) < 1 - 1e-9]
        centre = ", ".join(figure(x, model.size, WORKING) for x in place)
        lead = f"The other cut members meet at O ({centre}). Counter-clockwise is positive.  ΣM:"
    else:
        what = "Component"
        lead = (
            f"Forces are resolved along ({', '.join(figure(x, 1.0, WORKING) for x in np.asarray(section.direction))}), "
            "across the other cut members.  ΣF:"
        )
    yield Table(
        "FORCES ON THE FREE BODY",
        ["Joint", "", *(f"F{axis}" for axis in sheet.axis_names), what],
        [*rows, ["Sum", "", "", "", effect(total)]],
        (0, 1),
        sheet.units,
    )
    equation = f"{lead}  {sum_text([f'{figure(section.lever, digits=WORKING)} {name}', effect(total)])} = 0"
    result = (
        f"{name} = {signed_force(section.axial, largest)}. "
        f"The program gives {signed_force(axial[section.member], largest)}."
    )
    yield sheet.text("", equation, result)
