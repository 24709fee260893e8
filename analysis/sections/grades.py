"""The yield and tensile strengths of steel grades."""

import re

from ..model.materials import EUROPEAN_GRADE, steel_grade
from ..model.units import INCH, KSI
from .shape import Shape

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
