"""The yield and tensile strengths of steel grades."""

import re

from ..model.materials import EUROPEAN_GRADE, steel_grade
from ..model.units import GRAVITY, INCH, KSI
from .shape import AISC_MODULUS, AISC_UNIT_WEIGHT, EUROPEAN_DENSITY, EUROPEAN_MODULUS, Shape

# fy and fu in MPa, from EN 1993-1-1 Table 3.1
_UP_TO_40_MM = {"S235": (235, 360), "S275": (275, 430), "S355": (355, 490), "S460N": (460, 540)}
_UP_TO_80_MM = {"S235": (215, 360), "S275": (255, 410), "S355": (335, 470), "S460N": (430, 540)}
_HOLLOW_UP_TO_40_MM = {"S235": (235, 360), "S275": (275, 430), "S355": (355, 510)}

# Fy and Fu in ksi. Round A500 has the lower values of the editions before 2021.
_ASTM = {
    "A36": (36, 58), "A992": (50, 65), "A572-50": (50, 65), "A53 B": (35, 60), "A1085": (50, 65),
    "A500 B": (42, 58), "A500 C": (46, 62),
}  # fmt: skip
_ASTM_RECTANGULAR = {"A500 B": (46, 58), "A500 C": (50, 62)}

# The most that any product of a grade is specified to have. These only judge the strengths that a user gives.
_GREATEST_FU = {235: 360, 275: 430, 355: 510, 420: 540, 450: 550, 460: 570}  # MPa, by the fy in the name
_GREATEST_ASTM = _ASTM | _ASTM_RECTANGULAR | {
    "A500": (50, 62), "A500 A": (39, 45), "A53": (35, 60), "A53 A": (30, 48), "A588": (50, 70),
    "A529": (55, 70), "A529-50": (50, 70), "A529-55": (55, 70),
    "A572": (65, 80), "A572-42": (42, 60), "A572-55": (55, 70), "A572-60": (60, 75), "A572-65": (65, 80),
    "A913": (70, 90), "A913-50": (50, 65), "A913-60": (60, 75), "A913-65": (65, 80), "A913-70": (70, 90),
}  # fmt: skip


def strengths(grade: str, shape: Shape | None) -> tuple[float, float] | None:
    """fy and fu in N/m², for a shape in metres. With no shape, those of thin material.

    None where the tables end: a grade that needs its letter or is not in them, or a part that is too thick.
    """
    name = steel_grade(grade)
    if name is None:
        return None
    if european := EUROPEAN_GRADE.fullmatch(name):
        values, unit = _european(european, shape), 1e6
    else:
        values, unit = _american(name, shape), KSI
    return (values[0] * unit, values[1] * unit) if values else None


def greatest_strengths(grade: str) -> tuple[float, float] | None:
    """fy and fu in N/m², whatever the shape. None if it is no grade of steel."""
    name = steel_grade(grade)
    if name is None:
        return None
    if european := EUROPEAN_GRADE.fullmatch(name):
        fy = int(european["strength"])
        return fy * 1e6, _GREATEST_FU[fy] * 1e6
    fy, fu = _GREATEST_ASTM[name]
    return fy * KSI, fu * KSI


def steel_constants(grade: str) -> tuple[float, float] | None:
    """The modulus and the weight per volume, in newtons and metres. None if it is no grade of steel."""
    name = steel_grade(grade)
    if name is None:
        return None
    if EUROPEAN_GRADE.fullmatch(name):
        return EUROPEAN_MODULUS, EUROPEAN_DENSITY * GRAVITY
    return AISC_MODULUS, AISC_UNIT_WEIGHT


def grades_among_words(text: str) -> list[str]:
    """As in TIE-S235, IPE200S355 or HSS4X4X1_4_A500_C. S-355 is not one, since a sheet may have that number."""
    words = re.findall(r"[A-Z0-9]+", re.split(r"\||\$\d+\$", text.upper())[-1])  # an xref's file name comes first
    grades = []
    for at, word in enumerate(words):
        if start := re.search(r"(?<![A-Z])[SA]\d\d.*", word):
            # A572-50 and A500-GR-C go on in further words, but the N or W of S355-N may be north or west.
            more = words[at + 1 : at + 3] if start[0][0] == "A" else []
            readings = (steel_grade(start[0] + "".join(more[:count])) for count in (2, 1, 0))
            grades.append(next(filter(None, readings), ""))
    return [grade for grade in dict.fromkeys(grades) if grade]


def _european(grade: re.Match[str], shape: Shape | None) -> tuple[int, int] | None:
    if grade["weathering"]:
        return None
    # Toughness (JR, J2) leaves the strengths alone, but fine-grain steels (N, M) have their own.
    process = grade["quality"][:1] if grade["quality"].startswith(("N", "M")) else ""
    key = f"S{grade['strength']}{process}"
    millimetres = round(shape.thickness * 1e3, 6) if shape else 0.0
    is_hollow = shape.is_hollow if shape else bool(grade["hollow"])
    if is_hollow:
        return _HOLLOW_UP_TO_40_MM.get(key) if millimetres <= 40 else None
    if millimetres <= 40:
        return _UP_TO_40_MM.get(key)
    return _UP_TO_80_MM.get(key) if millimetres <= 80 else None


def _american(name: str, shape: Shape | None) -> tuple[int, int] | None:
    if shape and shape.is_solid and round(shape.thickness / INCH, 6) > 4:
        return None  # thick plates and bars are weaker, or are not made in the grade
    if shape and shape.form == "box" and name in _ASTM_RECTANGULAR:
        return _ASTM_RECTANGULAR[name]
    return _ASTM.get(name)
