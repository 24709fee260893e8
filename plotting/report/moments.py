"""The governing moment diagram, worked from the end forces."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from analysis import Kind, hand
from analysis.arrays import peak
from analysis.hand.moments import MomentLine, Station

from ..paper.notation import RAISED, figure, short
from ..paper.pagination import Block
from ..paper.scene import Item, Lines, Panel, Shape, Text, bounds, polyline
from ..paper.style import SMALL
from ..paper.tables import Prose, Table
from ..selection import first_largest
from .free_bodies import StaticsAxes, member_body, working_format
from .worksheet import WORKING_DIGITS, ReportContext, sum_text

MOST_CORNERS = 12  # rows of the table, beyond which it keeps to the quarter points and the peak
WIDE, HIGH = 120.0, 22.0  # of the diagram, in mm


def moment_checks(sheet: ReportContext, case: str) -> Iterator[Block]:
    model, title = sheet.model, "Moment diagram from the end forces"
    if not (picks := _picks(sheet, case)):
        yield sheet.text(title, f"No member bends under {case}.")
    statics = hand.FrameStatics(sheet.solution, case)
    for member, about, why in picks:
        first, last = map(model.joint_name, model.members[member])
        axis = "" if sheet.structure.is_plane else f", about its local {about}"
        yield sheet.text(
            title,
            f"Member {model.member_name(member)}{why}, in case {case}{axis}. "
            f"x runs from joint {first} to joint {last}.",
        )
        title = ""
        yield from member_body(sheet, statics, member)
        yield from _worked(sheet, case, hand.moment_line(sheet.solution, case, member, about), about)


def _picks(sheet: ReportContext, case: str) -> list[tuple[int, str, str]]:
    """Those asked for; or the largest moment and, if that is at an end, the largest between the ends too."""
    model, extremes = sheet.model, sheet.solution[case].extremes
    sizes, places = (np.abs([getattr(extremes[f"moment_{about}"], what) for about in "zy"]) for what in ("value", "at"))
    if chosen := [member for member in sheet.chosen_members if model.kinds[member] == Kind.BEAM]:
        return [(m, "zy"[first_largest(sizes[:, np.searchsorted(model.beams, m)])], "") for m in chosen]
    if peak(sizes) <= 1e-9 * peak(sheet.solution[case].axial) * model.size:
        return []
    inside = np.abs(places / model.lengths[model.beams] - 0.5) < 0.499
    picks: dict[int, tuple[int, str, str]] = {}
    for values, why in ((sizes, "the largest moment"), (sizes * inside, "the largest peak between joints")):
        axis, beam = divmod(first_largest(values.ravel()), len(model.beams))
        if values[axis, beam] > 0.1 * peak(sizes):
            picks.setdefault(beam, (int(model.beams[beam]), "zy"[axis], f", which has {why}"))
    return list(picks.values())


def _worked(sheet: ReportContext, case: str, line: MomentLine, about: str) -> Iterator[Block]:
    axes, result = StaticsAxes(sheet), sheet.solution[case]
    beam, arm, top = int(np.searchsorted(sheet.model.beams, line.member)), axes.arm, line.peak
    quarters = [Station(line.length * k / 4) for k in range(5)]
    corners = line.corners if len(line.corners) <= MOST_CORNERS else []
    unique = {
        (round(at.x / line.length, 6), at.beyond): at for at in (*quarters, *corners, *line.summits[:MOST_CORNERS], top)
    }
    stations = sorted(unique.values())
    parts = np.array([(line.first_moment, line.first_shear * at.x, line.from_loads(at)) for at in stations]) * arm
    greatest, program = line.moment(top) * arm, float(result.extremes[f"moment_{about}"].value[beam]) * arm
    show = working_format(max(peak(parts), abs(greatest)))
    yield Prose("", list(_equation(sheet, axes, line, about)), sheet.room[0])
    rows = []
    for at, values in zip(stations, parts, strict=True):
        # The program has a station on either side of each point load.
        gaps = np.abs(result.diagrams.at[beam] - at.x * (1 + (1e-12 if at.beyond else -1e-12)))
        known = gaps.min() < 1e-9 * line.length and (at.x > 0 or not at.beyond)
        theirs = show(getattr(result.diagrams, f"moment_{about}")[beam, gaps.argmin()] * arm) if known else ""
        texts = list(map(show, values))
        is_top = at == top
        rows.append(
            [
                axes.length(at.x),
                *texts,
                show(values.sum()),
                theirs or (show(program) if is_top else ""),
                "peak" if is_top else "V = 0" if at in line.summits else "",
            ]
        )
    headings = [axes.length_heading("x"), *map(axes.moment.heading, ("M₁", "V₁·x", "Loads", "M(x)", "Program")), ""]
    name = sheet.model.member_name(line.member)
    yield Table(f"MOMENT ALONG MEMBER {name}", headings, rows, (6,))
    if greatest:
        yield _diagram(sheet, axes, line, partial(figure, largest=abs(greatest)), about)
    agrees = abs(abs(greatest) - abs(program)) <= 1e-4 * max(abs(program), 1e-6 * peak(parts))
    value = partial(axes.moment, largest=abs(greatest) / arm)
    zero_shear = ", where the shear is zero," if top in line.summits else ""
    text = (
        f"The peak{zero_shear} is at x = {axes.length(top.x)} {axes.arm_name}".rstrip()
        + f": M = {value(greatest / arm)}. The program gives {value(program / arm)}"
        + (". " if agrees else ": THESE DIFFER. ")
        + f"At the far end the line gives {value(line.moment(Station(line.length, True)))}, "
        f"and the end forces {value(line.last_moment)}."
    )
    if sheet.solved.order_of(case) == 2:
        second = float(sheet.solved[case].extremes[f"moment_{about}"].value[beam])
        times = (
            f", which is {abs(second * arm / program):.3f} times as large"
            if abs(program) > 1e-3 * abs(second * arm)
            else ""
        )
        text += f" That is first order. To second order the peak is {value(second)}{times}."
    yield Prose("", [("", text, "text" if agrees else "fault")], sheet.room[0])


def _equation(sheet: ReportContext, axes: StaticsAxes, line: MomentLine, about: str) -> Iterator[tuple[str, str, str]]:
    """V₁ is resolved from the table of the free body, and each load on the member gives a term."""
    model, arm, number = sheet.model, axes.arm, partial(short, digits=WORKING_DIGITS)
    beam_axes = sheet.solution.beam_axes[np.searchsorted(model.beams, line.member)]
    local, joint = "y" if about == "z" else "z", model.joint_name(model.members[line.member, 0])
    direction = ", ".join(number(round(float(each), 5)) for each in axes.force_axes @ beam_axes["xyz".index(local)])
    moment, shear = number(line.first_moment * arm), number(line.first_shear)
    yield (
        "",
        f"The force at joint {joint}, resolved along local {local} = ({direction}), is V₁ = {shear}. "
        f"Its couple gives M₁ = {moment}, positive with tension on the -{local} side.",
        "text",
    )
    written = [moment, f"{shear} x"]
    for place, power, factor in line.terms:
        base = f"[x - {number(place * arm)}]" if place else "x"
        raised = "" if power == 1 else str(power).translate(RAISED)
        written.append(f"{number(factor * arm ** (1 - power))} {base}{raised}")
    for first in range(0, len(written), 30):
        prefix = "+ " if first else "M(x) = M₁ + V₁·x + the loads = "
        yield "", (prefix + sum_text(written[first : first + 30])).replace("+ -", "- "), "text"
    kinds = {
        0: "a couple C, signed as M₁ is, gives C·x⁰", 1: "a point load P gives P·x", 2: "a line load w gives w·x²/2",
        3: "a rise of k in w for each unit of length gives k·x³/6",
    }  # fmt: skip
    used = [text for power, text in kinds.items() if any(term.power == power for term in line.terms)]
    key = f"Across the member, {'; '.join(used)}." if used else "No load acts across the member between its ends."
    if any(term.start for term in line.terms):
        key += " A term in [ ] counts only where that is positive; a load that stops is taken off again from there."
    yield "", key, "text"


def _diagram(
    sheet: ReportContext, axes: StaticsAxes, line: MomentLine, show: Callable[[float], str], about: str
) -> Panel:
    """The member laid level, with its moment on the tension side."""
    stations = sorted({*map(Station, np.linspace(0, line.length, 49).tolist()), *line.corners, *line.summits})
    values = np.array([line.moment(at) for at in stations])
    scale = HIGH / (max(values.max(), 0.0) - min(values.min(), 0.0))
    points = np.column_stack([[at.x * WIDE / line.length for at in stations], -values * scale])
    outline = np.vstack([(0, 0), points, (WIDE, 0)])
    items: list[Item] = [Shape(outline, "moment", "tint"), Lines(outline[None], "moment")]
    items.append(polyline("beam", (0, 0), (WIDE, 0)))
    for k, side, joint in zip((0, -1), (-1, 1), sheet.model.members[line.member], strict=True):
        text = f"Joint {sheet.model.joint_name(joint)}: {show(values[k] * axes.arm)}"
        items.append(Text(text, points[k, 0] + 1.5 * side, points[k, 1], align="right" if side < 0 else "left"))
    for k in {int(values.argmax()), int(values.argmin())}:
        x, y = points[k]
        if 0 < stations[k].x < line.length and abs(y) > 0.5 and values[k] * (values[k] - values.mean()) > 0:
            items.append(Text(show(values[k] * axes.arm), x, y + np.copysign(2.8, y), "moment", align="center"))
    bottom = bounds(items)[1]
    symbol = "M" if sheet.structure.is_plane else f"M{about}"
    title = f"{symbol} IN MEMBER {sheet.model.member_name(line.member)[:30]}, AS WORKED"
    note = f"{f'In {axes.moment.name}. ' if axes.moment.name else ''}Laid level, and drawn on the tension side."
    items += [Text(title, 0, bottom - 3.5, bold=True), Text(note, 0, bottom - 7.8, height=SMALL)]
    return Panel(items, bounds(items), window=(0, 0, WIDE, 0))
