"""For each layer and section: how much there is of it, its greatest forces and its design."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from analysis import Kind, Model
from analysis.arrays import Array
from analysis.results.design import Verdict
from analysis.serviceability.columns import upright

from ...order import natural
from ...paper.notation import Notation, column_of
from ...precision import Precision, QuantityFormat
from ...selection import CASES, Envelope, first_largest
from ...structure import SolvedStructure
from ...wording.design import assumption_texts, chosen_note, chosen_text, code_title, group_check
from ..members import section_name
from .cards import Card, CardRow, text_row

MOST_GROUPS = 14
BREAK = "\n"


class ForceColumn(NamedTuple):
    symbol: str
    quantity: QuantityFormat
    values: Array  # of each member
    cases: Array
    signed: bool


def weights(model: Model) -> Array | None:
    """Of each member; None unless all are known."""
    known = model.has_sections and model.unit_weight.all()
    return model.unit_weight * model.area * model.lengths if known else None


def group_card(structure: SolvedStructure) -> Card:
    """Each value has its combination under it; or beside it, in the wider form."""
    model, envelope, notation = structure.model, structure.selection.for_forces, structure.notation
    columns = _columns(model, envelope, structure.precision) if envelope else []
    names = envelope.names if envelope else ()
    groups = _groups(model, notation)
    captions, *amounts, totals = _amounts(
        model, notation, [*(each for _, each in groups), np.arange(len(model.members))]
    )
    forces = [[_greatest(model, column, members, names) for column in columns] for _, members in groups]
    named = [case for row in forces for _, case in row]
    foot = [text_row(_signs(model), ruled=True)] if any(column.signed for column in columns) else []
    symbols = [column.quantity.unit.heading(column.symbol) for column in columns]
    parts = 2 if len(names) > 1 else 1  # of a value: its figure, and what gives it
    tall, flat = [], []
    for (title, _), amount, row in zip(groups, amounts, forces, strict=True):
        tall.append(["\n".join(title), *amount, *("\n".join(filter(None, pair[:parts])) for pair in row)])
        flat.append([*[*title, ""][:2], *amount, *(cell for pair in row for cell in pair[:parts])])

    verdict = envelope.solution.design if envelope else None
    checks = [group_check(verdict, members.tolist()) for _, members in groups] if verdict else []
    for check, high, wide in zip(checks, tall, flat, strict=False):
        high += [
            f"{check.ratio.replace('NOT ', 'NOT' + BREAK)}{BREAK}{check.case}".strip(),
            f"{check.clause}{BREAK}{check.remark}".strip(),
        ]
        wide += [check.ratio, check.case, ", ".join(filter(None, (check.clause, check.remark)))]
    named += [check.case for check in checks]
    roles = [check.role for check in checks] or ["text"] * len(groups)

    def card(titles: list[str], headings: list[str], rows: list[list[str]], wider: Card | None = None) -> Card:
        last = ["Total", *[""] * (len(titles) - 1), *totals]
        last += [""] * (len(rows[0]) - len(last))
        body = [
            *(CardRow(cells, role, ruled=True) for cells, role in zip(rows, roles, strict=True)),
            CardRow(last, bold=True, ruled=True),
            *foot,
        ]
        return Card("BY GROUP", body, _scope(envelope), [*titles, *headings], len(titles), named=named, wider=wider)

    spread = [*captions, *(each for symbol in symbols for each in (symbol, "under")[:parts])]
    spread += ["Ratio", "under", "Clause"] if checks else []
    symbols += ["Ratio", "Clause"] if checks else []
    wider = card(["Group", "Section"], [each.replace("\n", " ") for each in spread], flat)
    return card(["Group\nand section"], [*captions, *symbols], tall, wider)


def _amounts(model: Model, notation: Notation, groups: list[Array]) -> list[list[str]]:
    """The headings, and then each group's number, length and weight."""
    kinds = [("Length", notation.large, model.lengths)]
    if (each := weights(model)) is not None:
        kinds.append(("Weight", notation.weight, each))
    shown = [(column_of(values.sum(), unit.factor), values) for _, unit, values in kinds]
    return [
        ["No.", *(unit.heading(name) for name, unit, _ in kinds)],
        *([str(len(members)), *(show(values[members].sum()) for show, values in shown)] for members in groups),
    ]


def _greatest(model: Model, column: ForceColumn, members: Array, names: tuple[str, ...]) -> tuple[str, str]:
    """The value, and what gives it."""
    member = members[first_largest(np.abs(column.values[members]))]
    text = column.quantity(column.values[member])
    if text == "0":
        return "0" if not column.signed or (model.kinds[members] == Kind.BEAM).any() else "–", ""
    return f"+{text}" if column.signed and column.values[member] > 0 else text, names[column.cases[member]]


def _signs(model: Model) -> str:
    if model.normal is None:
        return "In local axes. +Mz puts the -y side in tension (sagging, unless rolled), and +My the -z side."
    return "+M is sagging" + ("; in an upright, tension on its left." if upright(model)[model.beams].any() else ".")


def _scope(envelope: Envelope | None) -> str:
    if envelope is None:
        return ""
    if len(envelope.names) == 1:
        return f"greatest under {envelope.names[0]}"
    if envelope.title == CASES:
        return "greatest of the cases, each alone"
    return f"greatest {envelope.title} values, and their combinations"


def _groups(model: Model, notation: Notation) -> list[tuple[list[str], Array]]:
    """Of many, the smallest share the last row, so that no force is lost."""
    found = defaultdict(list)
    for member in range(len(model.members)):
        layer, section = model.layers[member] if model.layers else "", section_name(model, member)
        found[layer, "" if section == layer else section, int(model.kinds[member])].append(member)
    kept = sorted(found, key=lambda key: -model.lengths[found[key]].sum())
    kept, rest = (kept, []) if len(kept) <= MOST_GROUPS else (kept[: MOST_GROUPS - 1], kept[MOST_GROUPS - 1 :])
    groups = []
    for key in sorted(kept, key=lambda key: (natural(key[0]), natural(key[1]), key[2])):
        layer, section, kind = key
        sized = section or _area(model, found[key], notation)
        title = [layer, ", ".join(filter(None, [sized, "tension only" if kind == Kind.TENSION else ""]))]
        groups.append((list(filter(None, title)) or ["Beams" if kind == Kind.BEAM else "Bars"], np.array(found[key])))
    if rest:
        members = np.sort(np.concatenate([found[key] for key in rest]))
        groups.append(([f"{len(rest)} other groups", "see the member schedule"], members))
    return groups


def _columns(model: Model, envelope: Envelope, precision: Precision) -> list[ForceColumn]:
    found, force, moment = envelope.found.members, precision.force, precision.moment
    axial, main = found["axial"], found["moment_z"]
    plane = model.normal is not None
    symbol = "M" if plane else "Mz"
    others = [("V" if plane else "Vy", force, "shear_y"), ("My", moment, "moment_y"), ("Vz", force, "shear_z")]
    bending = [
        ForceColumn(f"+{symbol}", moment, np.maximum(main.greatest, 0.0), main.greatest_case, True),
        ForceColumn(f"-{symbol}", moment, np.minimum(main.least, 0.0), main.least_case, True),
        *(
            ForceColumn(name, quantity, found[key].largest, found[key].largest_case, True)
            for name, quantity, key in (*others, ("Torque", moment, "torque"))
        ),
    ]
    return [
        ForceColumn("T", force, envelope.tension, axial.greatest_case, False),
        ForceColumn("C", force, -envelope.compression, axial.least_case, False),
        *(column for column in bending if column.quantity(np.abs(column.values).max()) != "0"),
    ]


def _area(model: Model, members: list[int], notation: Notation) -> str:
    """For a section that has no name."""
    if not model.has_sections:
        return ""
    low, high = (notation.section(2).given(pick(model.area[members])) for pick in (np.min, np.max))
    return f"A = {low}" if low == high else f"A = {low} to {high}"


def chosen_card(verdict: Verdict, notation: Notation) -> Card:
    rows = [text_row(chosen_text(each, notation), "text" if each.passes else "fault") for each in verdict.chosen]
    return Card("CHOSEN SECTIONS", [*rows, text_row(chosen_note(verdict, notation), ruled=True)])


def basis_card(model: Model, verdict: Verdict) -> Card:
    rows = [CardRow([f"D{number}.", text]) for number, text in enumerate(assumption_texts(model, verdict), start=1)]
    return Card("DESIGN ASSUMPTIONS", rows, code_title(verdict))
