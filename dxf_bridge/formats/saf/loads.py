"""Load cases and their loads, on the joints and segments of the whole file."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from analysis import LineLoad, PointLoad
from analysis.arrays import Array

from ..exchange import AlreadyReported, ReadLog
from . import schema
from .frame import SafFrame, SafMember
from .rows import SafSheet, SheetRow, by_name
from .supports import SafSupports, axes_of

MOST_REPEATS = 1000
SELF_WEIGHT = "Self weight"
LOAD_TYPES = (
    SELF_WEIGHT, "Others", "Standard", "Permanent", "Prestress", "Static", "Temperature", "Wind", "Snow", "Maintenance",
    "Fire", "Seismic", "Dynamic", "Moving",
)  # fmt: skip


@dataclass(eq=False)
class SafCase:
    row: SheetRow
    has_self_weight: bool
    at_joints: list[tuple[str, int, Array, SheetRow]] = field(default_factory=list)  # each with its field of LoadCase
    temperature: dict[int, float] = field(default_factory=lambda: defaultdict(float))
    lines: list[LineLoad] = field(default_factory=list)  # each on one segment
    weights: list[LineLoad] = field(default_factory=list)  # further lines, which the file calls self weight
    points: list[PointLoad] = field(default_factory=list)


def read_cases(
    book: dict[str, SafSheet], frame: SafFrame, supports: SafSupports, log: ReadLog
) -> dict[str, SafCase | None]:
    rows = by_name(book[schema.CASES].rows, log)
    cases: dict[str, SafCase | None] = dict.fromkeys(rows)
    for name, row in rows.items():
        with log.at(row):
            if (kind := row.choice("Load type", *LOAD_TYPES)) in ("Dynamic", "Moving"):
                raise row.not_modelled("Load type", "dynamic or moving load cases")
            cases[name] = SafCase(row, kind == SELF_WEIGHT)
    for sheet, read in ((schema.FORCES, _point), (schema.MOMENTS, _point), (schema.LINES, _line), (schema.HEAT, _heat)):
        for row in book[sheet].rows:
            with log.at(row):
                read(row, row.named("Load case", cases), frame)
    for row in book[schema.MOVEMENTS].rows:
        with log.at(row):
            _movement(row, row.named("Load case", cases), supports)
    return cases


def _amount(row: SheetRow, number: str = "") -> Array:
    """Along the load's own axes."""
    directions = ("Mx", "My", "Mz") if row.sheet.kind == schema.MOMENTS else ("X", "Y", "Z", "Vector")
    if (direction := row.choice("Direction", *directions)) != "Vector":
        return np.eye(3)[directions.index(direction)] * row.number(f"Value{number}")
    if len(vector := row.numbers(f"Vector{number}")) != 3:
        raise row.wrong(f"Vector{number}", "A vector needs three numbers, with semicolons between them")
    return vector


def _point(row: SheetRow, case: SafCase, frame: SafFrame) -> None:
    is_moment = row.sheet.kind == schema.MOMENTS
    kind = "moments" if is_moment else "forces"
    if row.choice("Force action", "In node", "On beam") == "In node":
        amount = _amount(row) @ axes_of(row, frame)
        case.at_joints.append((kind, row.named("Reference node", frame.nodes), amount, row))
        return
    member = row.named("Reference member", frame.members)
    amount, repeats = _amount(row) @ axes_of(row, frame, member.axes), row.bare("Repeat (n)", 1.0)
    if repeats % 1 or not 0 <= repeats <= MOST_REPEATS:
        raise row.wrong("Repeat (n)", f"The number of loads must be a whole one, up to {MOST_REPEATS:,}")
    for k in range(max(int(repeats), 1)):
        at = frame.distance(row, "Position x", member, k and k * row.bare("Delta x"))
        # A moment at a hinged end acts on the member's side of the hinge.
        is_hinged = is_moment and member.freed[[at == 0, at == member.length]].any()
        if (joint := dict(member.stops).get(at)) is not None and not is_hinged:
            case.at_joints.append((kind, joint, amount, row))
        else:
            segment = next(segment for segment in member.segments if at <= segment[2])
            force, moment = (0 * amount, amount) if is_moment else (amount, 0 * amount)
            case.points.append(PointLoad(segment[0], frame.on_segment(segment, at), tuple(force), tuple(moment)))


def _load_extent(row: SheetRow, frame: SafFrame) -> tuple[SafMember, float, float]:
    """The member, and where the load has its first and its second value."""
    if schema.key(row.text("Force action")) != "onbeam":
        raise row.not_modelled("Force action", "loads on ribs, or on the edges of surfaces")
    member = row.named("Member", frame.members)
    if row.choice("Extent", "Full", "Span", default="Full") == "Span" and len(member.stops) > 2:
        raise row.not_modelled("Extent", "loads on one span of a member with internal nodes")
    first, second = (frame.distance(row, column, member) for column in ("Start point", "End point"))
    if row.bare("Start point") >= row.bare("End point") or first == second:
        raise row.wrong("End point", "A load must end beyond its start")
    return member, first, second


def _line(row: SheetRow, case: SafCase, frame: SafFrame) -> None:
    member, first, second = _load_extent(row, frame)
    for column in ("Eccentricity ey", "Eccentricity ez"):
        if row.bare(column, 0.0):
            raise row.not_modelled(column, "eccentric line loads")
    varies = row.choice("Distribution", "Uniform", "Trapez") == "Trapez"
    axes = axes_of(row, frame, member.axes)
    w1, w2 = _amount(row, " 1") @ axes, _amount(row, " 2" if varies else " 1") @ axes
    projected = row.choice("Location", "Length", "Projection") == "Projection"
    if projected and (axes is member.axes or np.count_nonzero(np.abs(w1) + np.abs(w2)) > 1):
        raise row.not_modelled("Location", "projected loads that are not along a global axis")
    loads = case.weights if schema.key(row.text("Type", "")) == schema.key(SELF_WEIGHT) else case.lines
    for segment in member.segments:
        start, end = max(segment[1], min(first, second)), min(segment[2], max(first, second))
        if start < end:
            w, w_end = (tuple(w1 + (w2 - w1) * (at - first) / (second - first)) for at in (start, end))
            reach = frame.on_segment(segment, start), None if end == segment[2] else frame.on_segment(segment, end)
            loads.append(LineLoad(np.array([segment[0]]), w, w_end if varies else None, *reach, projected))


def _heat(row: SheetRow, case: SafCase, frame: SafFrame) -> None:
    member, *reach = _load_extent(row, frame)
    is_even = row.choice("Variation", "Constant", "Linear") == "Constant"
    rises = {row.number(column) for column in (("deltaT",) if is_even else ("TempL", "TempR", "TempT", "TempB"))}
    if len(rises) > 1:
        raise row.not_modelled("Variation", "temperature gradients")
    for number, start, end in member.segments:  # heat on a part stretches a segment as its mean over the whole does
        share = max(min(end, max(reach)) - max(start, min(reach)), 0.0) / (end - start)
        case.temperature[number] += max(rises) * share


def _movement(row: SheetRow, case: SafCase, supports: SafSupports) -> None:
    if not (named := row.named("Point support", supports.named)):
        raise AlreadyReported
    if len({each.joint for each in named}) > 1:
        raise row.wrong("Point support", "Supports at several nodes have this name")
    direction = row.choice("Direction", "X", "Y", "Z", "Rx", "Ry", "Rz")
    if direction.startswith("R"):
        raise row.not_modelled("Direction", "imposed rotations of supports")
    axis = "XYZ".index(direction)
    if not (support := next((each for each in named if each.is_rigid[axis]), None)):
        raise row.wrong("Direction", "A support is moved in a direction in which it is not rigid")
    amount = support.axes[axis] * row.number("Translation value")
    if support.link is not None:
        amount = support.link * (amount @ support.link)
    case.at_joints.append(("movements", support.joint, amount, row))
