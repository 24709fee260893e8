"""A sheet's rows, read by their headers."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from openpyxl.utils import get_column_letter

from analysis.arrays import Array

from ...messages import quoted
from ...units import NONE, BadValue, Units, parse_quantity
from ..exchange import AlreadyReported, NotModelled, ReadError, ReadLog
from ..validation import shown
from .schema import UNIT_OF, SafScale, key, rounded

T = TypeVar("T")
Cells = dict[int, Any]  # those that are not empty, by their column, counted from 1
PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d*)?(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)


@dataclass(frozen=True)
class Unusable:
    """A cell that has no value to read."""

    why: str


@dataclass
class SafSheet:
    kind: str  # as the specification spells it
    title: str  # as the workbook does
    columns: dict[str, int] = field(default_factory=dict)
    scale: SafScale = field(default_factory=lambda: SafScale(False, Units()))
    headers: "SheetRow | None" = None
    rows: list["SheetRow"] = field(default_factory=list)
    has_decimal_commas: bool = False
    like_thousands: list[str] = field(default_factory=list)  # places of text such as 1.500


@dataclass(frozen=True, eq=False)
class SheetRow:
    sheet: SafSheet
    line: int
    cells: Cells

    def place(self, column: str = "") -> str:
        at, name = self.sheet.columns.get(key(column)), self.cells.get(self.sheet.columns.get("name", 0))
        text = f"{self.sheet.title} row {self.line}" + (f" ({shown(name)[:40]})" if isinstance(name, str) else "")
        return text + (f", column {get_column_letter(at)} ({column})" if at else "")

    def __str__(self) -> str:
        return self.place()

    def wrong(self, column: str, what: str) -> ReadError:
        return ReadError("bad-model", what, self.place(column))

    def not_modelled(self, column: str, what: str) -> ReadError:
        return NotModelled(what, self.place(column))

    def has(self, column: str) -> bool:
        return self.sheet.columns.get(key(column)) in self.cells

    def _value(self, column: str) -> Any:
        if key(column) not in self.sheet.columns:
            raise self.wrong("", f"The sheet has no column {quoted(column)}")
        if (value := self.cells.get(self.sheet.columns[key(column)])) is None:
            raise self.wrong(column, "A cell that is needed is empty")
        if isinstance(value, Unusable):
            raise self.wrong(column, value.why)
        return value

    def text(self, column: str, default: str | None = None) -> str:
        if default is not None and not self.has(column):
            return default
        value = self._value(column)
        return value if isinstance(value, str) else f"{value:.15g}"

    def texts(self, column: str) -> list[str]:
        """Of a list with semicolons, which may be absent."""
        return [part.strip() for part in self.text(column, "").split(";") if part.strip()]

    def choice(self, column: str, *choices: str, default: str | None = None) -> str:
        text = self.text(column, default)
        if found := [choice for choice in (*choices, default) if choice is not None and key(choice) == key(text)]:
            return found[0]
        raise self.wrong(column, f"{quoted(text)} is none of {', '.join(choices)}")

    def bare(self, column: str, default: float | None = None) -> float:
        """A number as it stands in the cell."""
        if default is not None and not self.has(column):
            return default
        value = self._value(column)
        if isinstance(value, str) and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", value):
            self.sheet.like_thousands.append(self.place(column))
        return self.parsed(column, value)

    def parsed(self, column: str, value: str | float) -> float:
        if isinstance(value, str) and not PLAIN_NUMBER.fullmatch(value):
            try:
                quantity = parse_quantity(value, NONE)
            except BadValue as error:
                raise self.wrong(column, f"{quoted(value)} {error if error.instead else 'is not a number'}") from None
            self.sheet.has_decimal_commas |= quantity.decimal_comma
            return quantity.value
        if not math.isfinite(number := float(value)):
            raise self.wrong(column, "A number is out of all range")
        return number

    def factor(self, column: str) -> float:
        return self.sheet.scale.factor(UNIT_OF[self.sheet.kind].get(key(column), ""))

    def number(self, column: str, default: float | None = None) -> float:
        """In the model's units."""
        if default is not None and not self.has(column):
            return default
        return rounded(self.bare(column) * self.factor(column))

    def size(self, column: str, default: float | None = None) -> float:
        if (value := self.number(column, default)) < 0:
            raise self.wrong(column, "The value cannot be negative")
        return value

    def numbers(self, column: str) -> Array:
        """Of a list with semicolons, in the model's units."""
        parts = self.text(column).strip("() ;").split(";")
        return np.array([rounded(self.parsed(column, part.strip()) * self.factor(column)) for part in parts])

    def named(self, column: str, things: Mapping[str, T | None], name: str | None = None) -> T:
        """What a cell refers to."""
        name = self.text(column) if name is None else name
        if name not in things:
            raise self.wrong(column, f"Nothing of that kind is named {quoted(name)}")
        if (thing := things[name]) is None:
            raise AlreadyReported
        return thing


def by_name(rows: Iterable[SheetRow], log: ReadLog) -> dict[str, SheetRow]:
    named: dict[str, SheetRow] = {}
    for row in rows:
        with log.at(row):
            if named.setdefault(row.text("Name"), row) is not row:
                raise row.wrong("Name", "An earlier row has the same name")
    return named
