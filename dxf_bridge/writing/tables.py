"""The CSV tables of a run: those of its solutions, one after the other."""

from collections.abc import Iterator
from functools import cache
from math import isnan
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.results.tables import headings

from ..project import Result
from .results import HUGE
from .spreadsheet import csv_bytes, text_cell


def result_table(run: Result, table: str) -> bytes:
    solutions = [each.solution for each in run.structures if each.solution is not None]
    whole_frame = any(solution.girders for solution in solutions)
    as_text = cache(text_cell)

    def cells(column: Array) -> list[str]:
        if len(column) > 1 and not column.strides[0]:  # one value for every row
            return cells(column[:1]) * len(column)
        if column.dtype == object:
            return list(map(as_text, column.tolist()))
        numbers = np.nan_to_num(column, nan=np.nan, posinf=HUGE) + 0.0
        return ["" if isnan(value) else f"{value:.12g}" for value in numbers.tolist()]

    def rows() -> Iterator[tuple[Any, ...]]:
        for solution in solutions:
            for part in solution.table_parts(table, whole_frame):
                yield from zip(*map(cells, part.values()), strict=True)

    return csv_bytes(headings(table, whole_frame), rows())
