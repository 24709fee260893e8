"""The reactions: each case unfactored, their range over the combinations, and the greatest of all."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analysis import Model
from analysis.arrays import Array, norm, perpendiculars
from analysis.findings import listed
from analysis.recovery.envelopes import reactions_of
from analysis.serviceability.measurements import DIRECTIONS

from ...order import natural
from ...precision import Precision, QuantityFormat
from ...selection import CASES, Envelope, Selection, first_largest
from .cards import Card, CardRow, text_row

MOST_COLUMNS, MOST_ROWS, MOST_CASES = 9, 24, 30
MOST_SIDEWAYS = 50  # supports that are looked at from every direction

Labels = list[tuple[str, str]]  # a joint and a component


class GreatestReaction(NamedTuple):
    what: str
    text: str
    joint: int
    case: str


def reaction_card(selection: Selection, precision: Precision) -> Card:
    model, solution, envelope = selection.model, selection.solution, selection.for_forces
    if envelope is None:
        return Card("REACTIONS", [text_row("None, since there is no load.")])
    loaded = [name for name in sorted(model.cases, key=natural) if not model.cases[name].is_empty]
    cases = [name for name in (*loaded, *sorted(model.vehicles, key=natural)) if solution.has(name)]
    greatest = list(greatest_reactions(envelope, precision))
    named = [each.case for each in greatest]
    by_joint = not model.combinations and len(cases) <= 2
    if by_joint:
        lines, left_out = _lines(selection, precision, greatest, MOST_ROWS // max(len(cases), 1), whole_supports=True)
    else:
        lines, left_out = _lines(
            selection, precision, greatest, MOST_ROWS if len(cases) < MOST_COLUMNS else MOST_COLUMNS
        )
    table = [[name, *_case_cells(selection, name, lines, precision)] for name in cases[:MOST_CASES]]
    if model.combinations:
        table += _range_cells(envelope, lines, precision, named)
    set_out = _by_joint if by_joint else _by_component if len(cases) < MOST_COLUMNS else _by_case
    headings, rows = set_out([(model.joint_name(joint), _symbol(k, precision)) for joint, k in lines], table)
    if not lines:
        headings, rows = [], [text_row("All are 0.")]
    if greatest:
        texts = [f"{what} {text} at joint {model.joint_name(joint)}, {case}" for what, text, joint, case in greatest]
        rows.append(CardRow(texts, bold=True, ruled=True, tiled=True))
    notes = _notes(selection, loaded, max(len(cases) - MOST_CASES, 0), left_out, greatest)
    if lines and not left_out and len({joint for joint, _ in lines}) < model.supported.sum():
        notes.append("Supports that are not listed carry nothing.")
    if notes:
        rows.append(text_row(" ".join(notes), ruled=not greatest))
    return Card(
        "REACTIONS", rows, "cases unfactored; world axes", headings, 1 if set_out is _by_case else 2, named=named
    )


def _by_component(labels: Labels, table: list[list[str]]) -> tuple[list[str], list[CardRow]]:
    """A row for each component at each support. Each of `table` is a case's name, and its cell for each label."""
    rows = []
    for k, (joint, symbol) in enumerate(labels):
        first = not k or labels[k - 1][0] != joint
        rows.append(CardRow([joint if first else "", symbol, *(cells[k + 1] for cells in table)], ruled=first))
    return ["Joint", "", *(cells[0] for cells in table)], rows


def _by_case(labels: Labels, table: list[list[str]]) -> tuple[list[str], list[CardRow]]:
    """For many cases."""
    return ["Joint\nCase", *map("\n".join, labels)], [CardRow(cells, ruled=True) for cells in table]


def _by_joint(labels: Labels, table: list[list[str]]) -> tuple[list[str], list[CardRow]]:
    """For a case or two: a column for each component."""
    symbols, rows = sorted({symbol for _, symbol in labels}), []
    for joint in dict.fromkeys(joint for joint, _ in labels):
        for k, (case, *cells) in enumerate(table):
            values = dict(zip(labels, cells, strict=True))
            own = [values.get((joint, symbol), "0") for symbol in symbols]
            rows.append(CardRow(["" if k else joint, case, *own], ruled=not k))
    return ["Joint", "Case", *symbols], rows


def _quantity(component: int, precision: Precision) -> QuantityFormat:
    return precision.force if component < 3 else precision.moment


def _symbol(component: int, precision: Precision) -> str:
    return f"{'FM'[component // 3]}{'xyz'[component % 3]} {_quantity(component, precision).unit.name}".rstrip()


def _lines(
    selection: Selection,
    precision: Precision,
    greatest: list[GreatestReaction],
    most: int,
    whole_supports: bool = False,
) -> tuple[list[tuple[int, int]], int]:
    """Each support's components that are ever other than 0; and how many supports there was no room for."""
    model, solution = selection.model, selection.solution
    sizes = np.abs([each.found.reactions.largest for each in (*selection.states, *selection.vehicles)]).max(axis=0)
    for name in (name for name in model.cases if name in solution):
        sizes = np.maximum(sizes, np.abs(reactions_of(solution[name])))
    supports = np.flatnonzero(model.supported)
    by_size = supports[np.argsort(-np.round(norm(sizes[supports, :3]), 9), kind="stable")].tolist()
    order = list(dict.fromkeys([*(each.joint for each in greatest), *by_size]))
    lines: list[tuple[int, int]] = []
    for count, joint in enumerate(order):
        own = [(joint, k) for k in range(6) if _quantity(k, precision)(sizes[joint, k]) != "0"]
        if own and (len({each for each, _ in lines}) + 1 if whole_supports else len(lines) + len(own)) > most:
            return _in_order(model, lines), len(order) - count
        lines += own
    return _in_order(model, lines), 0


def _in_order(model: Model, lines: list[tuple[int, int]]) -> list[tuple[int, int]]:
    return sorted(lines, key=lambda line: (natural(model.joint_name(line[0])), line))


def _case_cells(selection: Selection, name: str, lines: list[tuple[int, int]], precision: Precision) -> list[str]:
    solution = selection.solution
    if name in solution:
        values = reactions_of(solution[name])
        return [_quantity(k, precision)(values[joint, k]) for joint, k in lines]
    bounds = solution.envelopes[name].reactions
    ends = [[_quantity(k, precision)(each[joint, k]) for each in (bounds.least, bounds.greatest)] for joint, k in lines]
    return [" to ".join(dict.fromkeys(pair)) for pair in ends]


def _range_cells(
    envelope: Envelope, lines: list[tuple[int, int]], precision: Precision, named: list[str]
) -> Iterator[list[str]]:
    """The greatest and the least. Their combinations are added to `named`."""
    bounds, names = envelope.found.reactions, envelope.names
    if envelope.is_one_case:
        named.append(names[0])
        yield [names[0], *(_quantity(k, precision)(bounds.greatest[joint, k]) for joint, k in lines)]
        return
    for word, values, cases in (
        ("max", bounds.greatest, bounds.greatest_case),
        ("min", bounds.least, bounds.least_case),
    ):
        texts = [_quantity(k, precision)(values[joint, k]) for joint, k in lines]
        under = ["" if text == "0" else names[cases[line]] for text, line in zip(texts, lines, strict=True)]
        named += filter(None, under)
        yield [f"{envelope.title} {word}", *texts]
        if len(names) > 1:
            yield ["under", *under]


def _notes(
    selection: Selection, loaded: list[str], cases: int, supports: int, greatest: list[GreatestReaction]
) -> list[str]:
    """`cases` and `supports` are how many were left out."""
    notes, envelope = [], selection.for_forces
    if envelope and not any("UPLIFT" in each.what for each in greatest):
        notes.append(f"No uplift in any {'case' if envelope.title == CASES else f'{envelope.title} combination'}.")
    if unsolved := [name for name in loaded if name not in selection.solution]:
        notes.append(f"The structure cannot carry {listed('case', unsolved, 6)} alone.")
    cut = [f"{count} more {noun}" for count, noun in ((supports, "of the supports"), (cases, "of the cases")) if count]
    if cut:
        notes.append(f"Not listed: {' and '.join(cut)}; the greatest values cover them. All are in the CSV tables.")
    return notes


def greatest_reactions(envelope: Envelope, precision: Precision) -> Iterator[GreatestReaction]:
    """The greatest that any support takes: down, in uplift, sideways and in moment."""
    model, bearing, bounds = envelope.solution.model, envelope.bearing, envelope.found.reactions
    moments = np.abs(bounds.largest[:, 3:])
    about = np.arange(len(moments)), 3 + moments.argmax(axis=1)
    for what, values, cases, quantity in (
        ("Greatest down", bearing.greatest, bearing.greatest_case, precision.force),
        ("Greatest UPLIFT", -bearing.least, bearing.least_case, precision.force),
        ("Greatest sideways", *_sideways(envelope), precision.force),
        ("Greatest moment", moments.max(axis=1), bounds.largest_case[about], precision.moment),
    ):
        joint = first_largest(np.maximum(values, 0.0))
        if values[joint] > 0 and model.supported[joint] and quantity(values[joint]) != "0":
            yield GreatestReaction(what, quantity.with_unit(values[joint]), joint, envelope.names[cases[joint]])


def _sideways(envelope: Envelope) -> tuple[Array, Array]:
    """The level resultant at each joint, which in space is the greatest part along any direction."""
    model, bounds = envelope.solution.model, envelope.found.reactions
    level = 1 - model.up**2
    parts = np.abs(bounds.largest[:, :3]) * (level > 1e-9)
    sizes, cases = parts.max(axis=1), bounds.largest_case[np.arange(len(parts)), parts.argmax(axis=1)]
    joints = np.flatnonzero(np.count_nonzero(parts, axis=1) > 1)
    if len(joints := joints[np.argsort(-norm(parts[joints]), kind="stable")[:MOST_SIDEWAYS]]):
        directions = perpendiculars(model.up).T @ DIRECTIONS
        found = envelope.solution.bounds(lambda result: result.support_forces[joints] @ directions, envelope.names)
        best = np.arange(len(joints)), np.abs(found.largest).argmax(axis=1)
        sizes[joints], cases[joints] = np.abs(found.largest[best]), found.largest_case[best]
    return sizes, cases
