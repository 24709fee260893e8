"""The units of an IFC file, and its values in the model's own."""

import math
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.model.units import GRAVITY, METRES, NEWTONS

from ...units import AREA, FORCE, INERTIA, LENGTH, MOMENT, NONE, PER_LENGTH, PER_VOLUME, PRESSURE, Dimension, Units
from ..exchange import ReadError

PREFIXES = {
    "EXA": 1e18, "PETA": 1e15, "TERA": 1e12, "GIGA": 1e9, "MEGA": 1e6, "KILO": 1e3, "HECTO": 1e2, "DECA": 10.0,
    None: 1.0,
    "DECI": 0.1, "CENTI": 0.01, "MILLI": 1e-3, "MICRO": 1e-6, "NANO": 1e-9, "PICO": 1e-12, "FEMTO": 1e-15,
    "ATTO": 1e-18,
}  # fmt: skip
DIMENSIONS: dict[str, Dimension] = {
    "LENGTHUNIT": LENGTH, "AREAUNIT": AREA, "FORCEUNIT": FORCE, "TORQUEUNIT": MOMENT, "LINEARFORCEUNIT": PER_LENGTH,
    "LINEARSTIFFNESSUNIT": PER_LENGTH, "MODULUSOFELASTICITYUNIT": PRESSURE, "SHEARMODULUSUNIT": PRESSURE,
    "PRESSUREUNIT": PRESSURE, "MOMENTOFINERTIAUNIT": INERTIA, "MASSDENSITYUNIT": PER_VOLUME,
    "THERMODYNAMICTEMPERATUREUNIT": NONE, "THERMALEXPANSIONCOEFFICIENTUNIT": NONE, "ROTATIONALSTIFFNESSUNIT": MOMENT,
}  # fmt: skip
# Powers of mass, length and time.
POWERS = {
    "MASSUNIT": (1, 0, 0), "LENGTHUNIT": (0, 1, 0), "AREAUNIT": (0, 2, 0), "VOLUMEUNIT": (0, 3, 0),
    "TIMEUNIT": (0, 0, 1), "FORCEUNIT": (1, 1, -2), "PRESSUREUNIT": (1, -1, -2), "ENERGYUNIT": (1, 2, -2),
}  # fmt: skip
PLAUSIBLE_DENSITY = (100, 25_000)  # kg/m³: lighter than balsa, heavier than any metal


def unit_size(unit: Any) -> float:
    """In kilograms, metres, seconds and kelvins."""
    if unit.is_a("IfcDerivedUnit"):
        return float(math.prod(unit_size(part.Unit) ** part.Exponent for part in unit.Elements))
    if unit.is_a("IfcConversionBasedUnit"):
        return float(unit.ConversionFactor.ValueComponent.wrappedValue) * unit_size(unit.ConversionFactor.UnitComponent)
    power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
    return float(PREFIXES[unit.Prefix] ** power * (1e-3 if unit.Name == "GRAM" else 1.0))


def _powers(unit: Any) -> Array:
    if unit.is_a("IfcDerivedUnit"):
        return np.sum([_powers(part.Unit) * part.Exponent for part in unit.Elements], axis=0)
    return np.array(POWERS.get(unit.UnitType, (0, 0, 0)))


def _size_as(kind: str, unit: Any) -> float:
    """In newtons and metres. A unit that comes to a mass stands for its weight: kg/m³, N·s²/m⁴, or lb/in²."""
    forces, lengths, _ = DIMENSIONS[kind]
    powers = tuple(_powers(unit))
    if powers == (forces, forces + lengths, -2 * forces):
        return unit_size(unit)
    if powers == (forces, lengths, 0):
        return unit_size(unit) * GRAVITY
    raise ReadError("units", f"The file declares a unit of the wrong dimension (#{unit.id()}) as {kind}, and uses it")


class IfcUnits:
    def __init__(self, project: Any, unnamed: tuple[bool, bool]) -> None:
        declared = project.UnitsInContext.Units if project.UnitsInContext else ()
        self._declared = {getattr(unit, "UnitType", None): unit for unit in declared}
        self._factors: dict[tuple[str, Any], float] = {}
        self.has_force = "FORCEUNIT" in self._declared
        self._length, self._force = self._size("LENGTHUNIT"), self._size("FORCEUNIT")
        length, force = _named(self._length, METRES) or "m", _named(self._force, NEWTONS) or "N"
        self._own = Units(length, force)
        self.units = Units(None if unnamed[0] else length, None if unnamed[1] else force)

    @property
    def springs_may_be_per_degree(self) -> bool:
        return "ROTATIONALSTIFFNESSUNIT" not in self._declared and self._size("PLANEANGLEUNIT") != 1

    def _size(self, kind: str, otherwise: float = 1.0) -> float:
        size = unit_size(self._declared[kind]) if kind in self._declared else otherwise
        if not 0 < size < math.inf:
            raise ReadError("bad-model", f"The file's {kind} has a size of {size:g}")
        return size

    def convert(self, values: Any, kind: str, unit: Any = None) -> Any:
        """Zero needs no unit, so a unit that is wrong but never used does no harm."""
        return values * self.factor(kind, unit) if np.any(values) else values

    def factor(self, kind: str, unit: Any = None) -> float:
        if (kind, unit) not in self._factors:
            ratio = self._size_in_use(kind, unit) / self._own.size(DIMENSIONS[kind])
            # Conversion factors are often rounded to four figures.
            self._factors[kind, unit] = 1.0 if abs(ratio - 1) < 5e-4 else ratio
        return self._factors[kind, unit]

    def _size_in_use(self, kind: str, unit: Any) -> float:
        """An undeclared unit is made of those that are declared."""
        if unit := unit or self._declared.get(kind):
            return _size_as(kind, unit)
        if kind == "SHEARMODULUSUNIT":
            return self._size_in_use("MODULUSOFELASTICITYUNIT", None)
        if kind == "MODULUSOFELASTICITYUNIT":
            return self._size_in_use("PRESSUREUNIT", None)
        if kind == "PRESSUREUNIT" and "MODULUSOFELASTICITYUNIT" in self._declared:
            return self._size_in_use("MODULUSOFELASTICITYUNIT", None)
        if kind == "ROTATIONALSTIFFNESSUNIT":  # per radian, as IFC defines the measure
            return self._size_in_use("TORQUEUNIT", None)
        if kind == "MASSDENSITYUNIT":
            return self._size("MASSUNIT") * GRAVITY / self._size("VOLUMEUNIT", self._length**3)
        if kind == "THERMALEXPANSIONCOEFFICIENTUNIT":
            return 1 / self._size("THERMODYNAMICTEMPERATUREUNIT")
        forces, lengths, _ = DIMENSIONS[kind]
        return float(self._force**forces * self._length**lengths)

    def unit_weight(self, density: float, unit: Any) -> tuple[float, str]:
        """A density as weight per volume, and any warning about its unit.

        Without a unit of its own, programs write it in the file's mass and volume, its mass and length, or kg/m³.
        These differ a thousandfold or more, so the number shows which was meant.
        """
        weight = float(self.convert(density, "MASSDENSITYUNIT", unit))
        per_kilogram, (low, high) = GRAVITY / self._own.size(PER_VOLUME), PLAUSIBLE_DENSITY
        if not density or unit or "MASSDENSITYUNIT" in self._declared or low <= weight / per_kilogram <= high:
            return weight, ""
        start = f"The file declares no unit of density. A density of {density:g} is taken as"
        for reading in (density * self._size("MASSUNIT") / self._length**3, density):
            if low <= reading <= high:
                return reading * per_kilogram, f"{start} {reading:.5g} kg/m³, the only likely reading."
        return weight, f"{start} {weight / per_kilogram:.5g} kg/m³, which is unlikely. Check the self weight."


def _named(size: float, table: dict[str, float]) -> str | None:
    return next((name for name, known in table.items() if abs(size / known - 1) < 1e-4), None)
