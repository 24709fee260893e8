"""The schedule of loads."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from analysis import Model
from analysis.arrays import norm
from analysis.findings import listed

from ..job import TypedLoad
from ..line_loads import CLOSE, NORMAL, Band, Mark, bands_of, is_normal
from ..paper.notation import Notation
from ..paper.tables import Table
from .summary.load_words import amount, loads_of, target

MOST_LOAD_ROWS, MOST_NAMES, ROW_OF_NAMES = 1500, 600, 24
FEW_PIECES, MOST_CORNERS = 4, 16


def load_schedule(model: Model, notation: Notation) -> Table:
    """Equal loads share a row."""
    rows = []

    for name, case in model.cases.items():
        rows += [[name, *row] for row in _rows(model, name, notation)]
        rows += [[name, "note", remark] for remark in case.remarks]
    note = ""
    if len(rows) > MOST_LOAD_ROWS:
        note = f"The first {MOST_LOAD_ROWS} of {len(rows)} rows; the source file has them all."
    return Table("LOADS", ["Case", "On", "Load, in world axes"], rows[:MOST_LOAD_ROWS], (0, 1, 2), note)


def _rows(model: Model, name: str, notation: Notation) -> Iterator[tuple[str, str]]:
    """Each as it was given, unless many vary or cover part of a member: those are pieces, and are put together."""
    lines = model.cases[name].lines
    pieces = [line for line in lines if line.start or line.end is not None or line.w_end not in (None, line.w)]
    apart = set(pieces := pieces if len(pieces) > FEW_PIECES else [])
    for load in loads_of(model, name, [line for line in lines if line not in apart]):
        places = _names("joint", load.joints, model.joint_name) + _names("member", load.members, model.member_name)
        yield from ((on, _amount(model, load, notation)) for on in places or [target(model, load, notation)])
    alike: dict[str, list[int]] = defaultdict(list)
    for band in bands_of(model, pieces, np.eye(3)):
        for text, members in _band_texts(model, band, notation):
            alike[text] += members
    for text, members in alike.items():
        yield from ((on, text) for on in _names("member", members, model.member_name))


def _amount(model: Model, load: TypedLoad, notation: Notation) -> str:
    """A line load that is normal to its members has its true size too."""
    text = amount(model, load, notation)
    ends = np.array([[load.numbers.get(f"W{axis}{end}", 0.0) for axis in "XYZ"] for end in ("", "2")])
    if ends.any() and not load.texts and is_normal(model, np.array(load.members), ends, np.eye(3)):
        return f"{' to '.join(dict.fromkeys(map(notation.line_load.given, norm(ends))))} normal ({text})"
    return text


def _names(noun: str, indices: Sequence[int], name: Callable[[int], str]) -> list[str]:
    """A row's worth each. Every name is listed, unless they run to hundreds."""
    names = list(map(name, indices))
    each = len(names) if len(names) > MOST_NAMES else ROW_OF_NAMES
    return [listed(noun, names[k : k + each], ROW_OF_NAMES) for k in range(0, len(names), each)]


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
