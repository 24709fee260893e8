"""A sheet's rows, read by their headers; and what is wrong with them, gathered so that one run names all of it."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from openpyxl.utils import get_column_letter

from analysis.arrays import Array

from ...messages import MOST_OF_A_KIND, Log, quoted
from ...units import NONE, BadValue, Units, parse_quantity
from ..validation import shown
from .schema import UNIT_OF, Scale, key, tidy

T = TypeVar("T")
Cells = dict[int, Any]  # those that are not empty, by their column, counted from 1
WORDING = {
    "not-modelled": "The file holds what dxf-bridge does not model: {what}, at {where}.",
    "no-section": "The file gives {what}, at {where}.",
}
PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d*)?(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)


@dataclass(frozen=True)
class Unusable:
    """A cell that has no value to read."""

    why: str


class Fault(ValueError):
    def __init__(self, code: str, what: str, where: str) -> None:
        super().__init__(what)
        self.code, self.where = code, where


class AlreadyNamed(Exception):
    """A row depends on another, whose fault has been noted."""


@dataclass
class Sheet:
    kind: str  # as the specification spells it
    title: str  # as the workbook does
    columns: dict[str, int] = field(default_factory=dict)
    scale: Scale = field(default_factory=lambda: Scale(False, Units()))
    headers: "Row | None" = None
    rows: list["Row"] = field(default_factory=list)
    has_decimal_commas: bool = False
    like_thousands: list[str] = field(default_factory=list)  # places of text such as 1.500


@dataclass(frozen=True, eq=False)
class Row:
    sheet: Sheet
    line: int
    cells: Cells

    def place(self, column: str = "") -> str:
        at, name = self.sheet.columns.get(key(column)), self.cells.get(self.sheet.columns.get("name", 0))
        text = f"{self.sheet.title} row {self.line}" + (f" ({shown(name)[:40]})" if isinstance(name, str) else "")
        return text + (f", column {get_column_letter(at)} ({column})" if at else "")

    def wrong(self, column: str, what: str) -> Fault:
        return Fault("bad-model", what, self.place(column))

    def not_modelled(self, column: str, what: str) -> Fault:
        return Fault("not-modelled", what, self.place(column))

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
        return tidy(self.bare(column) * self.factor(column))

    def size(self, column: str, default: float | None = None) -> float:
        if (value := self.number(column, default)) < 0:
            raise self.wrong(column, "The value cannot be negative")
        return value

    def numbers(self, column: str) -> Array:
        """Of a list with semicolons, in the model's units."""
        parts = self.text(column).strip("() ;").split(";")
        return np.array([tidy(self.parsed(column, part.strip()) * self.factor(column)) for part in parts])

    def named(self, column: str, things: Mapping[str, T | None], name: str | None = None) -> T:
        """What a cell refers to."""
        name = self.text(column) if name is None else name
        if name not in things:
            raise self.wrong(column, f"Nothing of that kind is named {quoted(name)}")
        if (thing := things[name]) is None:
            raise AlreadyNamed
        return thing


def some(places: Iterable[str], most: int = 3) -> str:
    places = list(dict.fromkeys(places))
    return "; ".join(places[:most]) + (f" and {len(places) - most:,} more" if len(places) > most else "")


class Faults:
    def __init__(self) -> None:
        self._found: dict[tuple[str, str], list[str]] = defaultdict(list)

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, fault: Fault) -> None:
        self._found[fault.code, str(fault)].append(fault.where)

    @contextmanager
    def of(self, row: Row) -> Iterator[None]:
        """Notes what goes wrong while this row is read, and goes on with the next."""
        try:
            yield
        except Fault as fault:
            self.add(fault)
        except ArithmeticError:
            self.add(row.wrong("", "A number is out of all range"))
        except AlreadyNamed:
            pass

    def by_name(self, rows: Iterable[Row]) -> dict[str, Row]:
        named: dict[str, Row] = {}
        for row in rows:
            with self.of(row):
                if named.setdefault(row.text("Name"), row) is not row:
                    raise row.wrong("Name", "An earlier row has the same name")
        return named

    def report(self, log: Log) -> None:
        """Past the first few of a code, the rest share one message, so that each is still named."""
        texts = defaultdict(list)
        for (code, what), places in self._found.items():
            texts[code].append((what, places))
        for code, found in texts.items():
            wording = WORDING.get(code, "{what}, at {where}.")
            for what, places in found[:MOST_OF_A_KIND]:
                log.error(code, wording.format(what=what, where=some(places)))
            if rest := [f"{what}, at {some(places, 1)}" for what, places in found[MOST_OF_A_KIND:]]:
                log.error(code, f"Also: {some(rest, 30)}.")
