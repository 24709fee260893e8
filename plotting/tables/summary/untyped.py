"""The loads of a model that came with no notes, in the terms that a note would use."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis import LineLoad, Model
from analysis.arrays import Array, equal_rows, peak

from ...typed import TypedLoad

POINT_KEYS = [letter + axis for letter in "FMD" for axis in "XYZ"]


def loads_of(model: Model, name: str) -> Iterator[TypedLoad]:
    case = model.cases[name]
    if case.self_weight:
        yield TypedLoad(name, {"SELFWEIGHT": case.self_weight})
    alike: dict[tuple[object, ...], tuple[TypedLoad, Counter[int]]] = {}
    for line in case.lines:
        load = _line(model, name, line)
        key = (line.projected, *((key, f"{value:.9g}") for key, value in load.numbers.items()))
        alike.setdefault(key, (load, Counter()))[1].update(line.members.tolist())
    for load, counts in alike.values():
        for times in sorted(set(counts.values())):  # a beam between two floors takes the same load from each
            numbers = {key: value * times if key[0] == "W" else value for key, value in load.numbers.items()}
            yield replace(load, numbers=numbers, members=tuple(m for m, count in counts.items() if count == times))
    for joints, values in _alike(np.hstack([case.forces, case.moments, case.movements])):
        yield TypedLoad(name, dict(zip(POINT_KEYS, values, strict=True)), joints=joints)
    for point in case.points:
        numbers = dict(zip(POINT_KEYS, (*point.force, *point.moment), strict=False))
        yield TypedLoad(name, numbers, places=((point.member, point.at),))
    for heated, (heat, misfit) in _alike(np.column_stack([case.temperature, case.misfit])):
        yield TypedLoad(name, {"DT": heat, "MISFIT": misfit}, members=heated)


def _line(model: Model, name: str, line: LineLoad) -> TypedLoad:
    ends = np.array([line.w, line.w_end or line.w])
    ends[np.abs(ends) <= 1e-9 * peak(ends)] = 0.0
    numbers = dict(zip(("WX", "WY", "WZ", "WX2", "WY2", "WZ2"), ends.ravel().tolist(), strict=True))
    if line.start:
        numbers["FROM"] = line.start
    if line.end is not None and line.end < model.lengths[line.members].max() * (1 - 1e-6):
        numbers["TO"] = line.end
    return TypedLoad(name, numbers, {"PROJECTED": "YES"} if line.projected else {})


def _alike(table: Array) -> Iterator[tuple[tuple[int, ...], list[float]]]:
    """The rows that are equal, and their values. Every three columns are one quantity, with its own noise."""
    sizes = np.array([max(peak(table[:, k - k % 3 : k - k % 3 + 3]), 1e-300) for k in range(table.shape[1])])
    rounded = np.round(table / sizes, 9) + 0.0
    rows = np.flatnonzero(rounded.any(axis=1))
    for part in equal_rows(rounded[rows]) if len(rows) else ():
        first = rows[part[0]]
        yield tuple(rows[part].tolist()), np.where(rounded[first], table[first], 0.0).tolist()
