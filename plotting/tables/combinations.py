"""The lists of cases and of combinations, the rules that made them, and short names for those that govern."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analysis import Model, Solution
from analysis.arrays import Array, peak
from analysis.findings import counted

from ..order import natural
from ..paper.notation import Notation, figure
from ..paper.tables import Table
from ..selection import Envelope, Selection
from ..structure import SolvedStructure, dof_axes
from .schedule import Column, schedule, scheduled_members

LETTERS = "abcdefghjkmnpqrstuvwxyz"  # none that reads as a figure
MANY_NAMES = 24  # fewer are the user's own, and are written out


def sum_of(model: Model, name: str) -> str:
    terms = " + ".join(f"{round(float(factor), 6)} {case}" for case, factor in model.combinations.get(name, {}).items())
    return terms.replace("+ -", "- ")


def loading_tables(selection: Selection, notation: Notation) -> Iterator[Table]:
    model = selection.model
    if model.case_types or (selection.summarises and model.cases):
        yield case_table(selection.solution, notation)
    if selection.summarises and model.combinations:
        drawn = dict.fromkeys(selection.own, ("drawn",))
        remarks = ["; ".join([*selection.governing.get(name, ()), *drawn.get(name, ())]) for name in model.combinations]
        note = f"Generated to {model.code}." if model.generated and model.code else ""
        columns = [*combination_columns(model), Column("Note", remarks, left=True)]
        yield schedule("COMBINATIONS", columns, note, "Combinations")


def case_table(solution: Solution, notation: Notation) -> Table:
    model = solution.model
    axes, rows = dof_axes(model)[0], []
    totals = {name: solution[name].applied[:3] for name in model.cases if name in solution}
    largest = peak(list(totals.values()))
    for name in (*model.cases, *model.vehicles):
        kind = [model.case_types.get(name, ""), "moving" if name in model.vehicles else ""]
        sums = [figure(totals[name][k], largest) if name in totals else "" for k in axes]
        rows.append([name, ", ".join(filter(None, kind)), *sums])
    headings = ["Case", "Type", *(notation.force.heading(f"Total F{'xyz'[k]}") for k in axes)]
    return Table("LOAD CASES", headings, rows, (0, 1), "The totals are of the loads applied, unfactored.", "Load cases")


def combination_columns(model: Model) -> list[Column]:
    names, generated = list(model.combinations), set(model.generated)
    return [
        Column("Name", names, left=True),
        Column("State", [model.states[name] for name in names], left=True),
        Column("Sum", [sum_of(model, name) for name in names], left=True),
        Column("Source", ["generated" if name in generated else "written" for name in names], left=True),
    ]


def combination_notes(selection: Selection) -> list[str]:
    model, texts = selection.model, []
    if not selection.summarises:
        return [f"Combination {name} = {sum_of(model, name)} ({model.states[name]})." for name in model.combinations]
    if model.generated:
        rules = (
            f"{counted(len(model.generated), 'combination')} generated from the types of the cases"
            f"{f', to {model.code}' if model.code else ''}. "
            "Only LIVE cases are patterned, each present or absent. Wind is never reversed."
        )
        if "QUAKE" in model.case_types.values():
            rules += " QUAKE acts both ways, with no vertical part."
        texts.append(rules)
    if any(selection.only_governs(name) for name in model.fixed_combinations):
        texts.append(
            "Combinations are not each drawn or scheduled: the envelopes cover them all, and the table of "
            "combinations marks those that govern and are drawn."
        )
    if len(model.fixed_combinations) < len(model.combinations):
        texts.append(
            "A combination that includes a vehicle has no single set of forces, and shows only in the envelopes."
        )
    return texts


def named_combinations(structure: SolvedStructure) -> list[Table]:
    """The sums of those that govern some member, unless they are few enough for the summary to have them."""
    model, envelope = structure.model, structure.selection.for_forces
    if not envelope or len(envelope.names) <= 2 or not model.combinations:
        return []
    rows = [[name, sum_of(model, name)] for name in _governing_names(envelope, scheduled_members(structure))]
    return [Table("COMBINATIONS THAT GOVERN A MEMBER", ["Name", "Sum"], rows, (0, 1), subject="Members")]


class ShortNames(NamedTuple):
    names: dict[str, str]
    note: str = ""

    def __call__(self, name: str) -> str:
        return self.names.get(name, name)

    def of(self, envelope: Envelope) -> list[str]:
        return [self(name) for name in envelope.names]


def _governing_names(envelope: Envelope, members: Array) -> list[str]:
    """Of a force, or of a design check."""
    cases: set[int] = set()
    for bounds in envelope.found.members.values():
        cases.update(bounds.greatest_case[members][bounds.greatest[members] > 0].tolist())
        cases.update(bounds.least_case[members][bounds.least[members] < 0].tolist())
    names, verdict = {envelope.names[case] for case in cases}, envelope.solution.design
    names |= {verdict.members[member].case for member in members.tolist()} - {""} if verdict else set()
    return sorted(names, key=natural)


def short_names(structure: SolvedStructure) -> ShortNames:
    """To keep a schedule narrow: their numbers if they have a stem in common; if many have none, letters."""
    if not (envelope := structure.selection.for_forces):
        return ShortNames({})
    if stem := _stem(envelope.names):
        names, first = {name: name.removeprefix(stem) for name in envelope.names}, envelope.names[0]
        return ShortNames(names, f"By is what governs: {names[first]} is {first}.")
    governing = _governing_names(envelope, scheduled_members(structure)) if len(envelope.names) > MANY_NAMES else []
    if not 0 < len(governing) <= len(LETTERS):
        return ShortNames({})
    names = dict(zip(governing, LETTERS, strict=False))
    return ShortNames(names, f"By is what governs: {', '.join(f'{key} = {name}' for name, key in names.items())}.")


def _stem(names: Sequence[str]) -> str:
    """What numbered names have in common, such as the ULS of ULS1 and ULS2."""
    stems = {found[1] if (found := re.fullmatch(r"(\D+)\d[\w.]{0,5}", name)) else "" for name in names}
    return stems.pop() if len(stems) == 1 and len(names) > 2 else ""
