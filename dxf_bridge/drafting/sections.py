"""A member's section as the keys of a SECTION note."""

import numpy as np

from analysis import Kind, Model
from analysis.model.units import GRAVITY
from analysis.sections import find_shape

from ..units import PER_VOLUME, PRESSURE, Units
from .drafter import number

PROPERTIES = {
    "A": "area", "E": "modulus", "IY": "inertia_y", "IZ": "inertia_z", "J": "torsion", "G": "shear_modulus",
    "ROLL": "roll", "ALPHA": "expansion", "DENSITY": "unit_weight", "FY": "yield_strength", "FU": "tensile_strength",
}  # fmt: skip
FROM_THE_CATALOGUE = ("I", "IY", "IZ", "J", "DENSITY")  # so where the model has none, the note must say 0


def section_keys(model: Model, member: int, roll: float, units: Units) -> dict[str, str]:
    """Every property is written out, since what is given wins over the catalogue."""
    name, grade = model.section_names[member], model.grades[member] if model.grades else ""
    listed = bool(name and find_shape(name))
    keys = {"NAME": name if model.has_sections or not listed else "", "GRADE": grade}
    if model.has_sections:
        values = {key: float(getattr(model, field)[member]) for key, field in PROPERTIES.items()} | {"ROLL": roll}
        keys |= _properties(values, units, listed, any(case.self_weight for case in model.cases.values()))
    return {key: text for key, text in keys.items() if text} | {"TYPE": Kind(model.kinds[member]).name}


def _properties(values: dict[str, float], units: Units, listed: bool, weighed: bool) -> dict[str, str]:
    if not values["J"] or np.isclose(values["G"], values["E"] / 2.6, rtol=1e-13):
        del values["G"]
    if values["IY"] == values["IZ"]:
        values["I"], _ = values.pop("IY"), values.pop("IZ")
    texts = {key: number(value) for key, value in values.items() if value or (listed and key in FROM_THE_CATALOGUE)}
    if units.length and units.force and ("DENSITY" in texts or weighed):
        texts["DENSITY"] = f"{values['DENSITY'] * units.size(PER_VOLUME) / GRAVITY:.13g} kg/m3"
    if units.length in ("mm", "cm", "m") and units.force:
        for keys, unit, size in ((("E", "G"), "GPa", 1e9), (("FY", "FU"), "MPa", 1e6)):
            texts |= {key: f"{values[key] * units.size(PRESSURE) / size:.13g} {unit}" for key in keys if key in texts}
    return texts
