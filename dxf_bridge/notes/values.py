"""Values that are more than one number or word: ranges, lists, design codes, and sections to choose among."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from analysis.design.codes import CODES
from analysis.sections import Shape, grade_name, nearest_shapes, shapes_among

from ..messages import either, quoted
from ..units import LENGTH, BadValue, Dimension, Quantity, parse_quantity

CODE_NAMES = either(CODES)
# An edition is taken only if it is the one whose formulas are used.
_EUROCODE = re.compile(r"(BS|DIN|NF|SS|IS)?(EN1993(11)?(2005)?|EC3|EUROCODE3)")
_AISC = re.compile(r"(?:ANSI)?(?:AISC)?(?:360(?:16|22)?)?(LRFD|ASD|)")


def read_range(text: str) -> tuple[Quantity | None, Quantity | None]:
    """0..12m, ..12m or 12m.., or one value for both ends."""
    if "…" in text or "..." in text or text.count("..") > 1 or not text.strip(". "):
        raise BadValue("must be one value or a range, as in 0..12 or ..12", *_with_two_dots(text))
    parts = [part.strip() for part in text.split("..")]
    if len(parts) == 1 and not re.search("['′/]|ft", text) and (corrected := _with_two_dots(text)):
        raise BadValue("needs two dots to be a range", *corrected)
    numbers = _with_last_unit([part for part in parts if part], LENGTH)
    return numbers[0] if parts[0] else None, numbers[-1] if parts[-1] else None


def read_list(text: str, dimension: Dimension) -> list[Quantity]:
    """80, 40 kN; or with decimal commas, 1,5; 3 m."""
    if ";" not in text and re.search(r"\d,\d", text):
        spaced = re.sub(r",(?=\d)", ", ", text)
        one = re.sub(r"(?<=\d),(?=\d)", "" if re.search(r",\d{3}(?!\d)", text) else ".", text)
        raise BadValue("has a comma that could part two numbers or be inside one", spaced, *[one][: one.count(".") < 2])
    if re.search(r"\d\s+\d+(?![\d/])", text):
        raise BadValue("needs commas between its numbers", re.sub(r"(?<=\d)\s+(?=\d)", ", ", text))
    return _with_last_unit([part.strip() for part in text.split(";" if ";" in text else ",")], dimension)


def _with_two_dots(text: str) -> list[str]:
    corrected, count = re.subn(r"(?i)\.{3,}|…|(?<=[\dmn])\s*(?:-|–|to|:)\s*(?=-?\d)", "..", text)
    return [corrected] if count == 1 else []


def _with_last_unit(parts: list[str], dimension: Dimension) -> list[Quantity]:
    numbers = [parse_quantity(part, dimension) for part in parts]
    last = numbers[-1]
    in_feet_and_inches = last.unit == "in" and re.search("['′’]|ft", parts[-1])
    some_bare = any(number.size is None and number.value for number in numbers)
    if some_bare and (in_feet_and_inches or (last.size is None and any(number.size for number in numbers))):
        raise BadValue("has a number whose unit is unclear; give each its own")
    return [number if number.size else replace(number, size=last.size, unit=last.unit) for number in numbers]


def design_code(text: str) -> str:
    """A code's own name, or an office's spelling of it. Raises `BadValue`."""
    packed = re.sub(r"[\s_:/(),–-]", "", text.upper())
    if named := {name.replace("-", ""): name for name in CODES}.get(packed):
        return named
    if _EUROCODE.fullmatch(packed):
        return "EN1993"
    if packed and (found := _AISC.fullmatch(packed)):
        if not found[1]:
            raise BadValue(
                "must say which method, AISC-LRFD or AISC-ASD, since their loads differ", "AISC-LRFD", "AISC-ASD"
            )
        return f"AISC-{found[1]}"
    raise BadValue(f"must be {CODE_NAMES}")


class Candidates(NamedTuple):
    among: tuple[str, ...]  # names and globs, without the grade
    grade: str
    heaviest: Shape


@lru_cache(maxsize=64)
def candidates(text: str) -> Candidates:
    """Names and globs between commas, as in SHS*, RHS 100x50x4 S355. Raises `BadValue`."""
    # A comma before a digit is a decimal one, unless it starts a double angle.
    entries = [_less_grade(part.strip()) for part in re.split(r"(?i);|,(?!\d)|,(?=2L)", text) if part.strip()]
    if not entries:
        raise BadValue("needs sections to choose among, as in SHS*")
    grades = {grade for _, grade in entries if grade}
    if len(grades) > 1:
        raise BadValue("names several grades, but only the section is chosen")
    among = tuple(dict.fromkeys(name for name, _ in entries))
    for name in among:
        try:
            shapes_among([name])
        except ValueError:
            near = [f"{name}*"] if name.isalpha() and _is_a_glob(f"{name}*") else nearest_shapes(name)
            hint = f"; did you mean {' or '.join(near)}? See" if near else "; see"
            raise BadValue(
                f"has {quoted(name)}, which matches no catalogue section{hint} dxf-bridge sections"
            ) from None
    return Candidates(among, "".join(grades), shapes_among(among)[-1])


def _less_grade(entry: str) -> tuple[str, str]:
    for gap in list(re.finditer(r"\s+", entry))[-4:]:
        if grade := grade_name(entry[gap.end() :]):
            return entry[: gap.start()], grade
    return entry, ""


def _is_a_glob(text: str) -> bool:
    try:
        return bool(shapes_among([text]))
    except ValueError:
        return False
