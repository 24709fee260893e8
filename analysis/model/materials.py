"""What members are made of, and how the grades of each kind of material are written."""

import re
from collections.abc import Callable
from typing import NamedTuple

STEEL = "steel"


class Material(NamedTuple):
    """A strength of zero is not given, and is left to the design code's tables for the grade."""

    kind: str  # one of `KINDS`. A design code covers one kind.
    grade: str
    modulus: float
    fy: float = 0.0
    fu: float = 0.0


EUROPEAN_GRADE = re.compile(
    r"S(?P<strength>235|275|355|420|450|460)(?P<quality>JRG[12]|JR|J0|J2G[34]|J2|K2|NL|ML|N|M|)"
    r"(?P<weathering>W?)(?P<hollow>H?)(?:\+(?:AR|N|M))?"
)
_AMERICAN = re.compile(r"A(1085|992|913|588|572|529|500|36|53)M?(?:GRADE|GR)?([A-C]|\d\d|)")
_AMERICAN_GRADES = {
    "1085": ("A",), "992": ("50",), "913": ("50", "60", "65", "70"), "588": (), "572": ("42", "50", "55", "60", "65"),
    "529": ("50", "55"), "500": ("A", "B", "C"), "36": (), "53": ("A", "B"),
}  # fmt: skip


def steel_grade(text: str) -> str | None:
    """The usual way to write it: S355J2H, A992, A500 C, A572-50. None if the text is no grade of steel."""
    packed = re.sub(r"[\s.,_–-]", "", text.upper())
    packed = re.sub(r"^(GRADE|GR|ASTM)", "", packed).replace("JO", "J0")
    if EUROPEAN_GRADE.fullmatch(packed):
        return packed
    if not (found := _AMERICAN.fullmatch(packed)):
        return None
    standard, grade = found.groups()
    grades = _AMERICAN_GRADES[standard]
    if grade and grade not in grades:
        return None
    if not grade or len(grades) == 1:
        return f"A{standard}"
    return f"A{standard}-{grade}" if grade.isdigit() else f"A{standard} {grade}"


# Each kind of material, with the reader of its grades. The grade tells the kind, as every file format keeps a grade.
KINDS: dict[str, Callable[[str], str | None]] = {STEEL: steel_grade}


def kind_of(grade: str) -> str:
    """With no grade, or one that is not known, it is steel: that may be given by its strengths alone."""
    return next((kind for kind, read in KINDS.items() if read(grade)), STEEL)


def grade_name(text: str) -> str | None:
    """The usual way to write a grade of any material. None if the text is no grade."""
    return KINDS[kind_of(text)](text)
