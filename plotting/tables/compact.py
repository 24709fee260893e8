"""One narrow schedule of every member, with the forces that govern it."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from analysis import Kind, Model
from analysis.arrays import Array

from ..figures import Figures, Quantity
from ..job import Job
from ..order import natural
from ..paper.tables import Table
from ..selection import CASES, Enveloped, Selection
from .combinations import sum_of
from .governing import ShortNames, governing_names, short_names
from .members import beam_forces, releases, section_name

FEW_MEMBERS = 24  # whose sections are written out; more get a letter
MOST_LETTERS = 12
Column = tuple[str, list[str]]


class Scheduled(Protocol):
    """As much of a structure's setting as a schedule needs."""

    job: Job
    model: Model
    selection: Selection

    @property
    def figures(self) -> Figures: ...
    @property
    def labelled(self) -> Array | None: ...
    @property
    def large_note(self) -> list[str]: ...


class Columns(NamedTuple):
    columns: list[Column]
    notes: list[str]


def one_by_one(envelope: Enveloped) -> list[Enveloped]:
    """Each on its own if it is of one or two plain cases; else none."""
    if envelope.title != CASES or envelope.moves or len(envelope.names) > 2:
        return []
    return [Enveloped(name, envelope.solution, envelope.solution.envelopes_over([name])) for name in envelope.names]


def member_table(setting: Scheduled) -> Table:
    members = _in_order(setting)
    return _table(
        setting, "MEMBERS", members, _what(setting, members), _axial(setting, members), _bent(setting, members)
    )


def member_tables(setting: Scheduled) -> list[Table]:
    """With the bending members apart, where they would leave much of one table blank or make it too wide."""
    members = _in_order(setting)
    beams = members[setting.model.kinds[members] == Kind.BEAM]
    if len(beams) >= 0.4 * len(members) and (setting.model.normal is not None or len(beams) == len(members)):
        return [member_table(setting)]
    tables = [_table(setting, "MEMBERS", members, _what(setting, members), _axial(setting, members))]
    if (bent := _bent(setting, beams)).columns:
        tables.append(_table(setting, "BENDING MEMBERS", beams, bent))
    return tables


def named_combinations(setting: Scheduled) -> list[Table]:
    """The sums of those that govern some member, unless they are few enough for the summary to have them."""
    model, envelope, members = setting.model, setting.selection.for_forces, _in_order(setting)
    if not envelope or len(envelope.names) <= 2 or not model.combinations:
        return []
    rows = [[name, sum_of(model, name)] for name in governing_names(envelope, members)]
    return [Table("COMBINATIONS THAT GOVERN A MEMBER", ["Name", "Sum"], rows, (0, 1), subject="Members")]


def by_names(setting: Scheduled) -> ShortNames:
    """As the member schedule has them."""
    envelope = setting.selection.for_forces
    return short_names(envelope, _in_order(setting)) if envelope else ShortNames({})


def _in_order(setting: Scheduled) -> Array:
    members = range(len(setting.model.members)) if setting.labelled is None else setting.labelled.tolist()
    return np.array(sorted(members, key=lambda member: natural(setting.model.member_name(member))), int)


def _table(setting: Scheduled, title: str, members: Array, *parts: Columns) -> Table:
    envelope = setting.selection.for_forces
    columns = [("No.", list(map(setting.model.member_name, members))), *(c for part in parts for c in part.columns)]
    notes = [note for part in parts for note in part.notes] + setting.large_note
    if envelope and len(envelope.names) == 1 and not envelope.moves:
        title += f", {envelope.names[0]}"
    elif envelope and not one_by_one(envelope):
        title += ": ENVELOPE" if envelope.title == CASES else f": {envelope.title} ENVELOPE"
        if envelope.title == CASES:
            notes.append("Each case acts alone, unfactored.")
        if note := short_names(envelope, _in_order(setting)).note:
            notes.append(note)
    headings = [heading for heading, _ in columns]
    left = [k for k, heading in enumerate(headings) if heading in ("No.", "Joints", "Section", "Sec.", "By")]
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    return Table(title, headings, rows, left, " ".join(notes), "Members")


def _what(setting: Scheduled, members: Array) -> Columns:
    model, notation, released = setting.model, setting.job.notation, releases(setting.model)
    joints = [
        "–".join(model.joint_name(joint) + "°" * int(free) for joint, free in zip(*ends, strict=True))
        for ends in zip(model.members[members], released[members], strict=True)
    ]
    notes = ["° That end is released."] if released[members].any() else []
    heading, sections = "Section", [section_name(model, member) for member in members]
    distinct = list(dict.fromkeys(filter(None, sections)))
    if len(members) > FEW_MEMBERS and len(distinct) <= MOST_LETTERS and max(map(len, sections)) > 6:
        letters = dict(zip(sorted(distinct, key=natural), "ABCDEFGHJKLM", strict=False))
        notes.insert(0, f"Sections: {'; '.join(f'{letter} = {name}' for name, letter in letters.items())}.")
        heading, sections = "Sec.", [letters.get(name, "") for name in sections]
    if (ties := model.kinds[members] == Kind.TENSION).any():
        sections = [f"{name} †".lstrip() if tie else name for name, tie in zip(sections, ties, strict=True)]
        notes.append("† Tension only.")
    length = "L" if notation.imperial else notation.length.heading("L")
    columns = [("Joints", joints), (heading, sections), (length, list(map(notation.dimension, model.lengths[members])))]
    return Columns([column for column in columns if any(column[1])], notes)


def _axial(setting: Scheduled, members: Array) -> Columns:
    envelope, figures = setting.selection.for_forces, setting.figures
    if not envelope:
        return Columns([], [])
    heading = figures.force.unit.heading
    if cases := one_by_one(envelope):
        columns = [(heading(case.title), [_in_one_case(case, figures, m) for m in members]) for case in cases]
        return Columns(columns, ["T tension, C compression: the greatest along the member."])
    axial, name = envelope.found.members["axial"], _namer(setting, envelope)
    tension = _pair(heading("T"), figures.force, envelope.tension[members], axial.greatest_case[members], name)
    compression = _pair(heading("C"), figures.force, -envelope.compression[members], axial.least_case[members], name)
    tension[0][1][:] = [t or ("" if c else "0") for t, c in zip(tension[0][1], compression[0][1], strict=True)]
    return Columns([*tension, *compression], ["T and C are the greatest tension and compression."])


def _in_one_case(case: Enveloped, figures: Figures, member: int) -> str:
    if case.solution[case.title].slack[member]:
        return "slack"
    sides = map(figures.axial, (case.tension[member], case.compression[member]))
    return " / ".join(text for text in sides if text != "0") or "0"


def _bent(setting: Scheduled, members: Array) -> Columns:
    """A plane structure has room for both signs of its moment. Anything else is the largest, with its sign."""
    model, envelope, figures = setting.model, setting.selection.for_forces, setting.figures
    if not envelope or not len(model.beams):
        return Columns([], [])
    cases, columns = one_by_one(envelope), []
    for each in cases or [envelope]:
        for key, symbol, unit in sorted(beam_forces(model, setting.job.notation)[1:], key=lambda k: k[1][0] != "M"):
            bounds, show = each.found.members[key], figures.force if key.startswith("shear") else figures.moment
            sides = {"Mx" if key == "torque" else symbol: (bounds.largest, bounds.largest_case)}
            if symbol == "M":
                sides = {
                    "+M": (np.maximum(bounds.greatest, 0.0), bounds.greatest_case),
                    "-M": (np.minimum(bounds.least, 0.0), bounds.least_case),
                }
            for name, (values, by) in sides.items():
                heading = unit.heading(f"{each.title}\n{name}" if len(cases) > 1 else name)
                pair = _pair(heading, show, values[members], by[members], _namer(setting, each))
                columns += pair[: 1 if cases else 2] if any(pair[0][1]) else []
    signs = "+M has tension on the local -y side (sagging in a beam), and V is its slope"
    if model.normal is None:
        signs = "+Mz has tension on the local -y side and +My on the -z side; Mx is the torque"
    return Columns(columns, [f"Moments and shears are the largest along the member. {signs}."] if columns else [])


def _pair(heading: str, show: Quantity, values: Array, cases: Array, name: Callable[[int], str] | None) -> list[Column]:
    """The values, blank where they round to nothing, and what governs each."""
    texts = ["" if text == "0" else text for text in map(show, values.tolist())]
    if name is None or not any(texts):
        return [(heading, texts)]
    return [(heading, texts), ("By", [text and name(case) for text, case in zip(texts, cases.tolist(), strict=True)])]


def _namer(setting: Scheduled, envelope: Enveloped) -> Callable[[int], str] | None:
    """None where only one thing could govern."""
    short = short_names(envelope, _in_order(setting))
    return (lambda case: short(envelope.names[case])) if len(envelope.names) > 1 else None
