"""The schedule of loads."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from analysis import LineLoad, Model
from analysis.arrays import Array, equal_rows, norm, peak
from analysis.findings import listed

from ..line_loads import CLOSE, NORMAL, Band, Mark, bands_of, is_normal, line_vectors
from ..paper.notation import Notation, Unit, short
from ..paper.tables import Table

MOST_LOAD_ROWS = 1500
FEW_PIECES, MOST_CORNERS = 4, 16


def load_schedule(model: Model, notation: Notation) -> Table:
    """Equal loads share a row."""
    rows = []

    for name, case in model.cases.items():
        table = np.hstack([case.forces, case.moments, case.movements])
        for part in _alike(table):
            force, moment, movement = table[part[0]].reshape(3, 3)
            texts = (
                _components("F", force, notation.force)
                + _components("M", moment, notation.moment)
                + _components("D", movement, notation.small)
            )
            rows += [[name, model.name_joints(some), ", ".join(texts)] for some in _batches(part)]
        rows += [[name, *row] for row in _line_rows(model, case.lines, notation)]
        for point in case.points:
            texts = _components("F", point.force, notation.force) + _components("M", point.moment, notation.moment)
            rows.append(
                [name, model.name_members([point.member]), f"{', '.join(texts)} at {notation.distance(point.at)}"]
            )
        for part in _alike(np.column_stack([case.temperature, case.misfit])):
            heat, misfit = case.temperature[part[0]], case.misfit[part[0]]
            texts = [f"ΔT {short(heat)}°"] if heat else []
            if misfit:
                texts.append(f"misfit {notation.small.given(misfit)}")
            rows += [[name, model.name_members(some), ", ".join(texts)] for some in _batches(part)]
        if case.self_weight:
            rows.append([name, "all members", f"self weight × {short(case.self_weight)}"])
        rows += [[name, "note", remark] for remark in case.remarks]
    note = ""
    if len(rows) > MOST_LOAD_ROWS:
        note = f"The first {MOST_LOAD_ROWS} of {len(rows)} rows; the source file has them all."
    return Table("LOADS", ["Case", "On", "Load, in world axes"], rows[:MOST_LOAD_ROWS], (0, 1, 2), note)


def _components(prefix: str, vector: object, unit: Unit) -> list[str]:
    return [
        f"{prefix}{axis} {unit.given(value)}" for axis, value in zip("xyz", np.asarray(vector), strict=True) if value
    ]


def _line_rows(model: Model, lines: Sequence[LineLoad], notation: Notation) -> Iterator[list[str]]:
    """Each as it was given, unless many vary or cover part of a member: those are pieces, and are put together."""
    pieces = [line for line in lines if line.start or line.end is not None or line.w_end not in (None, line.w)]
    pieces = pieces if len(pieces) > FEW_PIECES else []
    on: dict[str, list[int]] = defaultdict(list)
    apart = set(pieces)
    for line in lines:
        if line not in apart:
            on[_line_text(model, line, notation)] += line.members.tolist()
    for band in bands_of(model, pieces, np.eye(3)):
        for text, members in _band_texts(model, band, notation):
            on[text] += members
    for text, members in on.items():
        for some in _batches(np.array(members), 24):
            yield [listed("member", list(map(model.member_name, some)), 24), text]


def _line_text(model: Model, line: LineLoad, notation: Notation) -> str:
    show, vectors = notation.line_load, line_vectors(line)[: 1 if line.w_end in (None, line.w) else 2]
    text = " to ".join(", ".join(_components("W", vector, show)) or "0" for vector in vectors)
    if not line.projected and is_normal(model, line.members, vectors, np.eye(3)):
        text = f"{' to '.join(map(show.given, norm(vectors)))} normal ({text})"
    if line.start:
        text += f", from {notation.distance(line.start)}"
    if line.end and line.end < model.lengths[line.members].max() * (1 - CLOSE):
        text += f", up to {notation.distance(line.end)}"
    return text + (", projected" if line.projected else "")


def _band_texts(model: Model, band: Band, notation: Notation) -> Iterator[tuple[str, list[int]]]:
    show, manner = notation.line_load, ", projected" if band.projected else ""
    symbol = "Normal, positive upwards," if band.axis == NORMAL else f"W{'xyz'[band.axis]}"
    if band.is_uniform:
        for profile in band.profiles:
            whole = np.ptp(profile.at) >= model.lengths[profile.member] * (1 - CLOSE)
            reach = "" if whole else ", from {} up to {}".format(*map(notation.distance, profile.at[[0, -1]]))
            yield f"{symbol} {show.given(band.largest)}{reach}{manner}", [profile.member]
    elif len(band.profiles) == 1 and len(band.values) <= MOST_CORNERS:
        (profile,) = band.profiles
        corners = zip(map(show.given, profile.values), map(notation.distance, profile.at), strict=True)
        yield f"{symbol} varies: {', '.join(map(' at '.join, corners))}{manner}", [profile.member]
    else:
        marks = [f"{show.given(mark.value)} {_place(model, band, mark, notation)}" for mark in band.marks(model)]
        yield f"{symbol} varies, peak {', '.join(marks)}{manner}", band.members.tolist()


def _place(model: Model, band: Band, mark: Mark, notation: Notation) -> str:
    member = mark.profile.member
    if len(band.profiles) == 1:
        return f"at {notation.distance(mark.at)}"
    if abs((part := mark.at / model.lengths[member]) - round(part)) <= CLOSE:
        return f"at joint {model.joint_name(model.members[member, round(part)])}"
    return f"at {notation.distance(mark.at)} along member {model.member_name(member)}"


def _alike(table: Array) -> Iterator[Array]:
    rows = np.flatnonzero(table.any(axis=1))
    rounded = np.round(table[rows] / max(peak(table), 1e-300), 9)
    return (rows[part] for part in equal_rows(rounded))


def _batches(things: Array, each: int = 12) -> list[Array]:
    """Every name is listed, unless they run to hundreds."""
    return [things] if len(things) > 600 else [things[k : k + each] for k in range(0, len(things), each)]
