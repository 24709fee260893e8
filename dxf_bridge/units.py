"""Units and numbers as drafters type them. A mass stands for its weight."""

import math
import re
from dataclasses import dataclass

from analysis.model.units import FAHRENHEIT, FOOT, INCH, KIP, KSI, METRES, NEWTONS, POUND

from .messages import significant

Dimension = tuple[int, int, int]  # powers of force, length and temperature

NONE, LENGTH, FORCE, DEGREE = (0, 0, 0), (0, 1, 0), (1, 0, 0), (0, 0, 1)
AREA, INERTIA, MOMENT = (0, 2, 0), (0, 4, 0), (1, 1, 0)
PER_LENGTH, PRESSURE, PER_VOLUME, PER_DEGREE = (1, -1, 0), (1, -2, 0), (1, -3, 0), (0, 0, -1)
DESCRIPTIONS = {
    NONE: "a plain number",
    LENGTH: "a length",
    FORCE: "a force",
    DEGREE: "a temperature",
    AREA: "an area",
    INERTIA: "a length to the fourth",
    MOMENT: "a moment",
    PER_LENGTH: "a force per length",
    PRESSURE: "a force per area",
    PER_VOLUME: "a mass or weight per volume",
    PER_DEGREE: "a strain per degree",
}

SPELLINGS = {
    "kg": "kgf", "t": "tf", "tonne": "tf", "tonnes": "tf", "lbs": "lb", "lbf": "lb", "kips": "kip", "k": "kip",
    "inch": "in", "inches": "in", '"': "in", "feet": "ft", "foot": "ft", "'": "ft", "yard": "yd", "yards": "yd",
    **{f"{prefix}{word}": unit for prefix, unit in (("", "m"), ("deci", "dm"), ("centi", "cm"), ("milli", "mm"))
       for word in ("metre", "metres", "meter", "meters")},
}  # fmt: skip
_UNITS: dict[str, tuple[float, Dimension]] = {
    **{name: (size, LENGTH) for name, size in METRES.items()},
    **{name.lower(): (size, FORCE) for name, size in NEWTONS.items()},
    "pa": (1.0, PRESSURE), "kpa": (1e3, PRESSURE), "mpa": (1e6, PRESSURE), "gpa": (1e9, PRESSURE),
    "psi": (POUND / INCH**2, PRESSURE), "ksi": (KSI, PRESSURE),
    "psf": (POUND / FOOT**2, PRESSURE), "ksf": (KIP / FOOT**2, PRESSURE),
    "plf": (POUND / FOOT, PER_LENGTH), "klf": (KIP / FOOT, PER_LENGTH), "pcf": (POUND / FOOT**3, PER_VOLUME),
    "c": (1.0, DEGREE), "f": (FAHRENHEIT, DEGREE),
}  # fmt: skip
_UNITS |= {spelling: _UNITS[name.lower()] for spelling, name in SPELLINGS.items()}

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_US_UNIT = re.compile(
    r"(ksi|psi|psf|ksf|plf|klf|pcf|lbs?|lbf|kips?|k|in|inch|inches|ft|feet|foot|sq\.? ?(in|ft))(?![a-z])|#"
)
_TYPOGRAPHY = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑‒", "-"),
        **dict.fromkeys("′’‘", "'"),
        **dict.fromkeys("″”“", '"'),
        **dict.fromkeys("·⋅×", "*"),
        **dict.fromkeys("°º˚"),
        "℃": "c",
        "℉": "f",
        "¹": "1",
        "²": "2",
        "³": "3",
        "⁴": "4",
        "⁻": "^-",
        "⁄": "/",
        "½": " 1/2",
        "¼": " 1/4",
        "¾": " 3/4",
        "⅛": " 1/8",
        "⅜": " 3/8",
        "⅝": " 5/8",
        "⅞": " 7/8",
    }
)
_NUMBER = re.compile(
    r"(\d{1,3}(?: \d{3})+(?![\d/])(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:e([+-]?\d+)|\s*[x*]\s*10\^([+-]?\d+))?", re.ASCII
)
_COMMA_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}", re.ASCII)
_FRACTION = r"(?:(\d+)[ -]+)?(\d+)/([1-9]\d*)"
_FEET = re.compile(rf"""(\d+(?:\.\d+)?)\s*(?:'|ft)\s*-?\s*(?:{_FRACTION}|(\d+(?:\.\d+)?))\s*(?:"|in)?""", re.ASCII)


class BadValue(ValueError):
    """Says what is wrong, as the end of a sentence that starts with the value. `instead` is what may be meant."""

    def __init__(self, text: str, *instead: str) -> None:
        super().__init__(text)
        self.instead = instead


@dataclass(frozen=True)
class Units:
    length: str | None = None
    force: str | None = None

    def size(self, dimension: Dimension) -> float:
        """One of these units, in newtons and metres."""
        return NEWTONS.get(self.force or "", 1.0) ** dimension[0] * METRES.get(self.length or "", 1.0) ** dimension[1]

    def of_length(self, value: float) -> str:
        return f"{significant(value)} {self.length or 'units'}"


@dataclass(frozen=True)
class Quantity:
    value: float
    dimension: Dimension
    size: float | None = None  # of its unit in newtons, metres and kelvins; None if it is bare
    unit: str = ""
    decimal_comma: bool = False
    like_thousands: bool = False  # 1.500
    fraction: tuple[int, int, int] | None = None  # whole, top and bottom, if it was typed with a slash


def starts_with_unit(text: str) -> bool:
    found = re.match(r"""[a-z]+|['"#/]""", text.translate(_TYPOGRAPHY).lower())
    return found is not None and (found[0] in ("sq", "cu", "#", "/") or bool(_split_word(found[0])))


def unit_name(text: str, table: dict[str, float]) -> str | None:
    word = text.strip().lower()
    return next((name for name in table if name.lower() == SPELLINGS.get(word, word)), None)


def parse_quantity(text: str, dimension: Dimension) -> Quantity:
    if len(text) > 100:
        raise BadValue("is not a number")
    text = re.sub(r"(?<=[×xX*·⋅])\s*10([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)", lambda found: f"10^{found[1].translate(_RAISED)}", text)
    if re.search(r"\d[⁰¹²³⁴⁵⁶⁷⁸⁹]", text):
        raise BadValue("has a raised digit in its number; write a power of ten as in 2.1e5")
    rest = " ".join(text.translate(_TYPOGRAPHY).lower().replace("''", '"').split())
    sign = -1.0 if rest.startswith("-") else 1.0
    rest = rest[1:].lstrip() if rest.startswith(("-", "+")) else rest
    comma = like_thousands = False
    fraction = None
    if found := _FEET.fullmatch(rest):
        feet, whole, top, bottom, inches = found.groups()
        value, unit = 12 * float(feet) + (float(inches) if inches else float(whole or 0) + int(top) / int(bottom)), "in"
    elif found := re.match(_FRACTION, rest, re.ASCII):
        value, unit = float(found[1] or 0) + int(found[2]) / int(found[3]), rest[found.end() :]
        if re.search(r"\d[/⁄]\d", text):
            fraction = int(found[1] or 0), int(found[2]), int(found[3])
    elif found := _NUMBER.match(rest):
        unit = rest[found.end() :]
        in_us_units = bool(_US_UNIT.match(unit.strip())) and not dimension[2]
        if _COMMA_OR_THOUSANDS.fullmatch(found[1]) and not in_us_units:
            whole, decimal = found[1].replace(",", ""), f"{float(found[1].replace(',', '.')):g}"
            raise BadValue(
                f"could be {whole} or {decimal}", *(text.replace(found[1], each) for each in (whole, decimal))
            )
        digits, comma, like_thousands = _plain_digits(found[1])
        value = float(f"{digits}e{found[2] or found[3] or 0}")
    else:
        raise BadValue("is not a number")
    if not math.isfinite(value) or (value and not 1e-30 < value < 1e30):
        raise BadValue("is out of all range")
    if not (unit := unit.strip()) or (dimension == NONE and unit in ("deg", "degrees")):
        return Quantity(sign * value, dimension, None, "", comma, like_thousands, fraction)
    if ton := re.search(r"(?i)(?<![a-z])tons?(?![a-z])", text):
        number, per = re.sub(r"(?i)\s*tons?.*", "", text), text[ton.end() :]
        raise BadValue(
            "could be metric or US tons", f"{number} t{per}", f"{significant(2 * sign * value, 10)} kip{per}"
        )
    if re.search(r"\s#$", text.strip()):
        raise BadValue("ends in a # that could be pounds or an empty comment", f"{text.strip()[:-1]}lb")
    unit = re.sub(r"\b(sq|cu)\.? ?(in|ft|mm|cm|m)\b\.?", lambda f: f[2] + ("2" if f[1] == "sq" else "3"), unit)
    unit = unit.replace("#", "lb")
    size, found_dimension = _parse_unit(unit, kelvin=bool(dimension[2]))
    if found_dimension != dimension:
        raise BadValue(
            f"is {DESCRIPTIONS.get(found_dimension, 'in the wrong unit')}, but must be {DESCRIPTIONS[dimension]}"
        )
    return Quantity(sign * value, dimension, size, unit, comma, like_thousands, fraction)


def one(unit: str) -> Quantity:
    size, dimension = _parse_unit(unit.translate(_TYPOGRAPHY).lower(), kelvin=False)
    return Quantity(1.0, dimension, size, unit)


def _plain_digits(digits: str) -> tuple[str, bool, bool]:
    """The number with a decimal point; whether it had a decimal comma; whether its point could mark thousands."""
    if _COMMA_OR_THOUSANDS.fullmatch(digits):  # before a US unit
        return digits.replace(",", ""), False, False
    like_thousands = bool(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", digits))
    digits = digits.replace(" ", "")
    if re.fullmatch(r"\d*\.?\d*", digits):
        return digits, False, like_thousands
    if re.fullmatch(r"\d*,\d+|[1-9]\d{0,2}(\.\d{3})+,\d+|[1-9]\d{0,2}(\.\d{3}){2,}", digits):
        return digits.replace(".", "").replace(",", "."), True, False
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        return digits.replace(",", ""), False, False
    raise BadValue("is not a number")


def _parse_unit(text: str, kelvin: bool) -> tuple[float, Dimension]:
    rest = re.sub(r"^1\s*(?=/)", "", re.sub(r"\bdeg\s*", "", text))
    size, powers, below = 1.0, [0, 0, 0], False
    while rest:
        found = re.match(r"""\s*([/*.-]?)\s*([a-z]+|['"])(?:(?:\^|\*\*)?(-?\d)(?!\d))?(?:\.$)?""", rest)
        if not found or not (names := _split_word(found[2])) or (rest == text and found[1] not in ("", "/")):
            raise BadValue(f'has "{text}" after its number, which is not a unit')
        below = below or found[1] == "/"
        for index, name in enumerate(names, start=1):
            factor, dimension = (1.0, DEGREE) if kelvin and name == "k" else _UNITS[name]
            power = (int(found[3] or 1) if index == len(names) else 1) * (-1 if below else 1)
            size *= factor**power
            powers = [total + power * each for total, each in zip(powers, dimension, strict=True)]
        rest = rest[found.end() :]
    return size, (powers[0], powers[1], powers[2])


def _split_word(word: str) -> list[str]:
    """One unit, or a force and a length run together as in kNm and ftlb."""
    if word in _UNITS:
        return [word]
    pairs = ([word[:cut], word[cut:]] for cut in range(len(word) - 1, 0, -1))
    return next((p for p in pairs if all(w in _UNITS for w in p) and {_UNITS[w][1] for w in p} == {FORCE, LENGTH}), [])
