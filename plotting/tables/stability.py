"""The tables of buckling factors and natural frequencies."""

from collections.abc import Iterator

from analysis import Solution

from ..paper.notation import Notation, figure
from ..paper.tables import Table
from ..wording.stability import (
    buckling_scope,
    directions,
    factor_text,
    mass_text,
    shape_text,
    vibration_scope,
    worst_first,
)
from .combinations import sum_of
from .schedule import filled_columns, schedule

SUBJECT = "Stability and vibration"
MOST_SHAPES, FEW_WORST = 6, 5


def buckling_tables(solution: Solution, most: int | None = FEW_WORST) -> Iterator[Table]:
    model, buckling, names = solution.model, solution.buckling, worst_first(solution)
    if not names:
        return
    names += [name for name in buckling if not buckling[name].factors]
    rows = []
    for name in names[:most]:
        factors, shapes = buckling[name].factors, buckling[name].shapes
        lowest, *higher = [*map(factor_text, factors[:MOST_SHAPES])] or ["none"]
        lowest += " FAIL" if factors and factors[0] < 1 else ""
        rows.append([name, sum_of(model, name), lowest, ", ".join(higher), shape_text(shapes[0]) if shapes else ""])
    headings = ["Under", "Sum", "Lowest\nfactor", "Next", "Lowest shape"]
    columns = filled_columns(headings, rows, left=(0, 1, 3, 4))
    notes = [f"The worst {len(rows)} of {len(names)}; --detail full lists all."] if len(rows) < len(names) else []
    notes += ["A vehicle stands where it is worst."] if any(name not in solution for name in names[:most]) else []
    yield schedule("BUCKLING FACTORS", columns, " ".join([*notes, buckling_scope(solution)]), SUBJECT)


def frequency_tables(solution: Solution, notation: Notation, most: int | None = 2 * MOST_SHAPES) -> Iterator[Table]:
    model, vibration = solution.model, solution.vibration
    if vibration is None:
        return
    axes, count = sorted(directions(model)), len(vibration.frequencies)
    rows = [
        [str(k + 1), figure(frequency), figure(1 / frequency), *(f"{100 * vibration.shares[k, a]:.1f}" for a in axes)]
        for k, frequency in enumerate(vibration.frequencies[:most])
    ]
    notes = [f"The first {len(rows)} of {count}; --detail full lists all."] if len(rows) < count else []
    rows.append([f"All {count}", "", "", *(f"{100 * vibration.shares[:, axis].sum():.1f}" for axis in axes)])
    notes += [mass_text(model, vibration, notation), "Effective masses are shares of it.", vibration_scope(model)]
    notes += ["Modes in its plane only."] if model.normal is not None else []
    headings = ["Mode", "Frequency\nHz", "Period\ns", *(f"Mass in {'XYZ'[axis]}\n%" for axis in axes)]
    yield Table("NATURAL FREQUENCIES", headings, rows, (0,), " ".join(notes), SUBJECT)
