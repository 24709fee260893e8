"""Section names as offices type them, and the shipped tables.

A table is read when first asked for, and a row becomes a shape only when it is wanted.
"""

import csv
import re
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from ..model.units import FOOT, GRAVITY, INCH, POUND
from .shape import (
    AISC_MODULUS,
    AISC_UNIT_WEIGHT,
    EUROPEAN_DENSITY,
    EUROPEAN_MODULUS,
    HOLLOW_FAMILIES,
    MM,
    POWERS,
    Shape,
    hollow_shape,
)

AISC_FAMILIES = ("W", "M", "S", "HP", "C", "MC", "WT", "L", "2L", "HSS", "Pipe")
EUROPEAN_FAMILIES = ("IPE", "HEA", "HEB", "HEM", "UB", "UC", "UPN", "UPE", "PFC", "L")
FAMILIES = tuple(dict.fromkeys(AISC_FAMILIES + EUROPEAN_FAMILIES + HOLLOW_FAMILIES))

# AISC writes 5/16 as both .312 and .313.
_SAME_SIZE = 0.0011

_TYPOGRAPHY = str.maketrans(
    {
        **dict.fromkeys("×*✕", "X"),
        **dict.fromkeys("−–—‐‑‒", "-"),
        **{"⁄": "/", "∠": "L", "½": " 1/2", "¼": " 1/4", "¾": " 3/4"},
        **{"⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"},
    }
)
# Only the fractions of an inch that steel comes in, or a layer named W12X70_2 would be read as W12X35.
_FRACTION = r"(?:1/2|[13]/4|[1357]/8|(?:[13579]|1[135])/16)"
_NUMBER = rf"(?:(?:\d+(?:- ?| ))?{_FRACTION}|\d*\.\d+|\d+)"
_SIZES = rf"{_NUMBER}(?: ?X ?{_NUMBER}){{0,3}}"
_FAMILY_FIRST = re.compile(rf"(2[ -]?L|HE[ -][ABM]|[A-Z]+)[ -]*({_SIZES})[ -]*((?:[A-Z][A-Z .-]*)?)", re.ASCII)
_FAMILY_LAST = re.compile(rf"({_SIZES})[ -]*(UK?[BC]|(?:UK)?PFC|[SRC]HS|RSA|L)(?: ?X? ?(\d+))?", re.ASCII)
_INCH_MARK = re.compile(r"""(?<=\d) ?(?:["″”“]|['’′]{2}|IN(?:CH)?\.?(?![A-WYZ]))""")
_OTHER_SPELLINGS = {"UKB": "UB", "UKC": "UC", "UKPFC": "PFC", "UNP": "UPN", "RSA": "L", "PIPE": "Pipe"}
_PIPE_WEIGHTS = {"STANDARD": "STD", "XSTRONG": "XS", "XXSTRONG": "XXS"}


class ParsedName(NamedTuple):
    family: str
    sizes: tuple[float, ...]
    ending: str  # STD, LLBB and the like
    in_inches: bool  # as a fraction or an inch mark shows


class CatalogueEntry(NamedTuple):
    text: str
    name: ParsedName
    is_aisc: bool
    row: dict[str, str]


def tidy(text: str) -> str:
    """In capitals, with plain signs, decimal points and single spaces."""
    text = " ".join(text.translate(_TYPOGRAPHY).upper().split())
    return re.sub(r"(?<=\d),(?=\d)", ".", text)


def read_name(text: str) -> ParsedName | None:
    text, inch_marks = _INCH_MARK.subn("", tidy(text))
    if found := _FAMILY_FIRST.fullmatch(text):
        family, sizes, ending = found.groups()
    elif found := _FAMILY_LAST.fullmatch(text):
        sizes, family, mass = found.groups()
        ending = ""
        if mass:  # 457x191 UB 98
            if not family.startswith(("U", "PFC")):
                return None
            sizes += f"X{mass}"
    else:
        return None
    family, ending = re.sub(r"[ -]", "", family), re.sub(r"[ .-]", "", ending)
    if family == "HE" and ending in ("A", "B", "M"):
        family, ending = family + ending, ""
    return ParsedName(
        _OTHER_SPELLINGS.get(family, family),
        tuple(_number(size.strip()) for size in sizes.split("X")),
        _PIPE_WEIGHTS.get(ending, ending),
        "/" in sizes or inch_marks > 0,
    )


def _number(text: str) -> float:
    if "/" not in text:
        return float(text)
    *whole, top, bottom = (float(part) for part in re.split(r"[ /-]+", text))
    return sum(whole) + top / bottom


def stock_shapes(family: str) -> list[Shape]:
    """Every listed shape of one of FAMILIES. Hollow sections come cold-formed, then hot-finished."""
    return [shape_of(entry) for entry in entries(family)]


def listed_shape(name: ParsedName) -> Shape | None:
    """The one rolled shape, HSS or pipe of that name."""
    sizes = name.sizes
    if name.family in ("L", "2L") and len(sizes) == 2:  # L50x5 has equal legs
        sizes = (sizes[0], *sizes)
    may_be_square = name.family == "HSS" and len(sizes) == 2 and listed_shape(name._replace(sizes=(sizes[0], *sizes)))
    if may_be_square and name.in_inches:
        return None  # HSS6x1/4 is round by its count of sizes, but square by its fraction
    exactly = [_SAME_SIZE] * len(sizes)

    def among(listed: Iterable[CatalogueEntry], slack: list[float]) -> list[CatalogueEntry]:
        return [
            entry
            for entry in listed
            if entry.name.ending == name.ending
            and (len(entry.name.sizes) == len(sizes) or (name.family, len(sizes)) == ("PFC", 2))  # one mass to a size
            and all(abs(own - typed) < most for own, typed, most in zip(entry.name.sizes, sizes, slack, strict=False))
        ]

    matches = among((entry for entry in entries(name.family) if entry.is_aisc or not name.in_inches), exactly)
    if not matches and not name.in_inches:
        metric = metric_entries(name.family)
        matches = among(metric, exactly)
        if not matches and not may_be_square:
            matches = among(metric, _rounding(name.family, sizes))
    return shape_of(matches[0]) if len(matches) == 1 else None


def _rounding(family: str, sizes: tuple[float, ...]) -> list[float]:
    """How far each size may be from AISC's. Canada rounds masses and tubes' sides: W310X38.7 is its W310x39."""
    rounded = range(len(sizes) - 1) if family == "HSS" else () if family in ("L", "2L") else (1,)
    return [_SAME_SIZE + 0.5 * (at in rounded and size.is_integer()) for at, size in enumerate(sizes)]


@cache
def metric_entries(family: str) -> tuple[CatalogueEntry, ...]:
    """The rows of AISC shapes, under their metric names."""
    rows, found = {entry.text: entry.row for entry in entries(family)}, []
    for line in _lines("aisc-metric") if family in AISC_FAMILIES else ():
        if line.startswith(f"{family},"):
            _, text, imperial = line.split(",")
            name = read_name(text)
            assert name is not None, text
            found.append(CatalogueEntry(text, name, True, rows[imperial]))
    return tuple(found)


@cache
def entries(family: str) -> tuple[CatalogueEntry, ...]:
    found = []
    for table, families in (("aisc", AISC_FAMILIES), ("european", EUROPEAN_FAMILIES), ("hollow", HOLLOW_FAMILIES)):
        if family in families:
            header, *lines = _lines(table)
            for row in csv.DictReader([header, *(line for line in lines if line.startswith(f"{family},"))]):
                name = read_name(row["name"])
                assert name is not None, row["name"]
                found.append(CatalogueEntry(row["name"], name, table == "aisc", row))
    return tuple(found)


def shape_of(entry: CatalogueEntry) -> Shape:
    row = entry.row
    if entry.name.family in HOLLOW_FAMILIES:
        shape = hollow_shape(entry.name.family, entry.name.sizes, hot=entry.name.ending == "HOT")
        assert shape is not None, entry.text
        return shape
    unit = INCH if entry.is_aisc else MM
    values: dict[str, Any] = {column: float(row[column] or 0) * unit**power for column, power in POWERS.items()}
    values |= {"name": row["name"], "family": row["family"], "form": row["form"]}
    values["tan_alpha"] = float(row["tan_alpha"] or 0)
    if entry.is_aisc:
        mass = float(row["mass"]) * POUND / GRAVITY / FOOT
        return Shape(**values, mass=mass, modulus=AISC_MODULUS, unit_weight=AISC_UNIT_WEIGHT, is_aisc=True)
    return Shape(**values, mass=float(row["mass"]), modulus=EUROPEAN_MODULUS, unit_weight=EUROPEAN_DENSITY * GRAVITY)


@cache
def _lines(table: str) -> list[str]:
    text = (files(__package__) / "tables" / f"{table}.csv").read_text(encoding="utf-8")
    return [line for line in text.splitlines() if not line.startswith("#")]
