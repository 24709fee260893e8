"""The lists of cases and of combinations, and the rules that made them."""

from collections.abc import Iterator

from analysis import Model
from analysis.arrays import peak
from analysis.findings import counted

from ..paper.notation import Notation, figure
from ..paper.tables import Table
from ..selection import Selection
from .joints import world_columns


def sum_of(model: Model, name: str) -> str:
    terms = " + ".join(f"{round(float(factor), 6)} {case}" for case, factor in model.combinations.get(name, {}).items())
    return terms.replace("+ -", "- ")


def loading_tables(selection: Selection, notation: Notation) -> Iterator[Table]:
    if selection.model.case_types or (selection.summarises and selection.model.cases):
        yield _case_table(selection, notation)
    if selection.summarises and selection.model.combinations:
        yield _combination_table(selection)


def _case_table(selection: Selection, notation: Notation) -> Table:
    model, solution = selection.model, selection.solution
    axes, rows = world_columns(model)[0], []
    totals = {name: solution[name].applied[:3] for name in model.cases if name in solution}
    largest = peak(list(totals.values()))
    for name in (*model.cases, *model.vehicles):
        kind = [model.case_types.get(name, ""), "moving" if name in model.vehicles else ""]
        sums = [figure(totals[name][k], largest) if name in totals else "" for k in axes]
        rows.append([name, ", ".join(filter(None, kind)), *sums])
    headings = ["Case", "Type", *(notation.force.heading(f"Total F{'xyz'[k]}") for k in axes)]
    return Table("LOAD CASES", headings, rows, (0, 1), "The totals are of the loads applied.", "Load cases")


def _combination_table(selection: Selection) -> Table:
    model, own, generated = selection.model, set(selection.own), set(selection.model.generated)
    rows = []
    for name in model.combinations:
        remarks = [*selection.governing.get(name, ()), *(["drawn"] if name in own else [])]
        source = "generated" if name in generated else "written"
        rows.append([name, model.states[name], sum_of(model, name), source, "; ".join(remarks)])
    note = f"Generated to {model.code}." if generated and model.code else ""
    return Table("COMBINATIONS", ["Name", "State", "Sum", "Source", "Note"], rows, range(5), note, "Combinations")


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
        texts.append("A combination that holds a vehicle has no single set of forces, and shows only in the envelopes.")
    return texts
