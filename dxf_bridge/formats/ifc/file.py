"""An IFC4 file being written: its project, units, and the entities that everything else is made of."""

import hashlib
import os
import uuid
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from typing import Any

import ifcopenshell
import ifcopenshell.guid

from analysis.arrays import Array
from analysis.model.units import METRES, NEWTONS

from ...units import Units
from ...version import PROGRAM
from .units import PREFIXES

OURS = "DxfBridge"  # the property set for what IFC has no entity for
# The units that are not SI, as IFC names them.
NAMES = {
    "in": "inch",
    "ft": "foot",
    "yd": "yard",
    "lb": "pound-force",
    "kip": "kip",
    "kgf": "kilogram-force",
    "tf": "tonne-force",
}
DERIVED = {  # powers of force, length and angle
    "LINEARFORCEUNIT": (1, -1),
    "LINEARSTIFFNESSUNIT": (1, -1),
    "TORQUEUNIT": (1, 1),
    "ROTATIONALSTIFFNESSUNIT": (1, 1, -1),
    "MODULUSOFELASTICITYUNIT": (1, -2),
    "SHEARMODULUSUNIT": (1, -2),
    "MOMENTOFINERTIAUNIT": (0, 4),
}


class IfcFile:
    def __init__(self, units: Units, name: str, seed: bytes) -> None:
        self.file = ifcopenshell.file(schema="IFC4")
        self._seed, self._count = hashlib.sha256(seed).digest(), 0
        self.origin = self.new("IfcAxis2Placement3D", self.point((0, 0, 0)))
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.origin)
        self.placement = self.new("IfcLocalPlacement", None, self.origin)
        assignment = self.new("IfcUnitAssignment", self._units(units.length or "m", units.force or "N"))
        self._stress = next(each for each in assignment.Units if each.UnitType == "MODULUSOFELASTICITYUNIT")
        self.project = self.rooted(
            "IfcProject", Name=name, RepresentationContexts=[self.context], UnitsInContext=assignment
        )

    def new(self, kind: str, *values: Any, **named: Any) -> Any:
        return self.file.create_entity(kind, *values, **named)

    def rooted(self, kind: str, **named: Any) -> Any:
        """With an identifier that is the same each time this model is written."""
        self._count += 1
        digest = hashlib.sha256(self._seed + str(self._count).encode()).digest()
        return self.new(kind, GlobalId=ifcopenshell.guid.compress(uuid.UUID(bytes=digest[:16], version=4).hex), **named)

    def point(self, at: Iterable[float]) -> Any:
        return self.new("IfcCartesianPoint", floats(at))

    def direction(self, direction: Iterable[float]) -> Any:
        return self.new("IfcDirection", floats(direction))

    def axes(self, origin: Iterable[float], rows: Array) -> Any:
        """`rows` are x, y and z."""
        return self.new("IfcAxis2Placement3D", self.point(origin), self.direction(rows[2]), self.direction(rows[0]))

    def placed(self, kind: str, item: Any) -> dict[str, Any]:
        topology = self.new("IfcTopologyRepresentation", self.context, "Reference", kind, [item])
        return {
            "ObjectPlacement": self.placement,
            "Representation": self.new("IfcProductDefinitionShape", None, None, [topology]),
        }

    def properties(self, values: Mapping[str, tuple[str, Any]]) -> list[Any]:
        """The project declares no unit of pressure, so a pressure states its own."""
        units = {"IfcPressureMeasure": self._stress}
        return [
            self.new("IfcPropertySingleValue", name[:255], None, self.new(kind, value), units.get(kind))
            for name, (kind, value) in values.items()
        ]

    def describe(self, thing: Any, values: Mapping[str, tuple[str, Any]]) -> None:
        if values:
            properties = self.rooted("IfcPropertySet", Name=OURS, HasProperties=self.properties(values))
            self.rooted("IfcRelDefinesByProperties", RelatedObjects=[thing], RelatingPropertyDefinition=properties)

    def group(self, group: Any, things: list[Any]) -> None:
        if things:
            self.rooted("IfcRelAssignsToGroup", RelatedObjects=things, RelatingGroup=group)

    def as_bytes(self) -> bytes:
        epoch, header = os.environ.get("SOURCE_DATE_EPOCH"), self.file.header
        header.file_description.description = ("ViewDefinition [StructuralAnalysisView]",)
        header.file_name.originating_system = PROGRAM
        header.file_name.time_stamp = (
            datetime.fromtimestamp(int(epoch), UTC) if epoch else datetime.now(UTC)
        ).strftime("%Y-%m-%dT%H:%M:%S")
        return str(self.file.to_string()).encode()

    def _units(self, length_name: str, force_name: str) -> list[Any]:
        metres = METRES[length_name]
        length = self._unit(length_name, "LENGTHUNIT", "METRE", "IfcLengthMeasure", metres, (1, 0, 0))
        area = self._unit(length_name, "AREAUNIT", "SQUARE_METRE", "IfcAreaMeasure", metres**2, (2, 0, 0))
        force = self._unit(force_name, "FORCEUNIT", "NEWTON", "IfcForceMeasure", NEWTONS[force_name], (1, 1, -2))
        mass = self.new("IfcSIUnit", None, "MASSUNIT", "KILO", "GRAM")
        angle = self.new("IfcSIUnit", None, "PLANEANGLEUNIT", None, "RADIAN")
        powers = {kind: zip((force, length, angle), each, strict=False) for kind, each in DERIVED.items()}
        powers["MASSDENSITYUNIT"] = zip(
            (mass, self.new("IfcSIUnit", None, "LENGTHUNIT", None, "METRE")), (1, -3), strict=True
        )
        derived = [
            self.new("IfcDerivedUnit", [self.new("IfcDerivedUnitElement", *pair) for pair in pairs if pair[1]], kind)
            for kind, pairs in powers.items()
        ]
        return [length, area, force, mass, angle, *derived]

    def _unit(self, name: str, kind: str, base: str, measure: str, size: float, powers: tuple[int, int, int]) -> Any:
        if name not in NAMES:
            prefix = next(prefix for prefix, each in PREFIXES.items() if each == (METRES | NEWTONS)[name])
            return self.new("IfcSIUnit", None, kind, prefix, base)
        standard = self.new("IfcSIUnit", None, kind, None, base)
        factor = self.new("IfcMeasureWithUnit", self.new(measure, size), standard)
        dimensions = self.new("IfcDimensionalExponents", *powers, 0, 0, 0, 0)
        label = f"square {NAMES[name]}" if kind == "AREAUNIT" else NAMES[name]
        return self.new("IfcConversionBasedUnit", dimensions, kind, label, factor)


def floats(values: Iterable[float]) -> tuple[float, ...]:
    return tuple(float(value) + 0.0 for value in values)
