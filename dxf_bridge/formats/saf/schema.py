"""SAF's sheets, columns and units, as its specification gives them."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from analysis.model.units import FAHRENHEIT, FOOT, GRAVITY, INCH, KIP, KSI, METRES, NEWTONS, POUND

from ...units import Units

MODEL, PROJECT, OURS = "Model", "Project", "DxfBridge"
MATERIALS, SECTIONS = "StructuralMaterial", "StructuralCrossSection"
NODES, MEMBERS = "StructuralPointConnection", "StructuralCurveMember"
SUPPORTS, HINGES = "StructuralPointSupport", "RelConnectsStructuralMember"
GROUPS, CASES, COMBINATIONS = "StructuralLoadGroup", "StructuralLoadCase", "StructuralLoadCombination"
FORCES, MOMENTS, LINES = "StructuralPointAction", "StructuralPointMoment", "StructuralCurveAction"
HEAT, MOVEMENTS, RESULTS = "StructuralCurveActionThermal", "StructuralPointSupportDef", "ResultInternalForce1D"

DOFS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
STIFFNESSES = tuple(f"Stiffness {direction}" for direction in ("X", "Y", "Z", "Fix", "Fiy", "Fiz"))
COORDINATES = ("Coordinate X", "Coordinate Y", "Coordinate Z")
ECCENTRICITIES = tuple(f"Analysis {axis} Eccentricity of {end} Node" for axis in "YZ" for end in ("Beg", "End"))
INTERNAL_FORCES = ("N", "Vy", "Vz", "Mx", "My", "Mz")
TERMS = ("Load factor", "Multiplier", "Load case name")  # numbered, for each case of a combination

_XYZ = "|".join(f"{name} [m]" for name in COORDINATES)
_RESTRAINTS = "|".join([*DOFS, *(f"{name} [{'MNm/rad' if 'Fi' in name else 'MN/m'}]" for name in STIFFNESSES)])
_PLACE = "Coordinate system|Origin|Coordinate definition|Position x [m]"
_TARGET = "Name|Type|Direction|Force action|Reference node|Reference member"
_EXTENT = "Coordinate definition|Origin|Start point [m]|End point [m]"
# In metric. We write the columns in this order.
_HEADERS = {
    MATERIALS: "Name|Type|Subtype|Quality|Unit mass [kg/m3]|E modulus [MPa]|G modulus [MPa]|Poisson coefficient|"
    "Thermal expansion [1/K]|Design properties",
    SECTIONS: "Name|Material|Cross-section type|Shape|Parameters [mm]|Profile|Form code|Description ID of the profile|"
    "A [m2]|Iy [m4]|Iz [m4]|It [m4]",
    NODES: f"Name|{_XYZ}",
    MEMBERS: "Name|Type|Cross section|Arbitrary definition|Nodes|Segments|Internal nodes|"
    f"Length [m]|Geometrical shape|LCS|LCS Rotation [deg]|{_XYZ}|System line|"
    + "".join(f"{name} [mm]|" for name in ECCENTRICITIES)
    + "Layer|Behaviour in analysis",
    SUPPORTS: f"Name|Type|Boundary condition|Node|Member|{_PLACE}|{_RESTRAINTS}",
    HINGES: f"Name|Member|Position|{_RESTRAINTS}",
    GROUPS: "Name|Load group type|Relation|Load type",
    CASES: "Name|Description|Action type|Load group|Load type|Duration",
    COMBINATIONS: "Name|Description|Category|National standard|Type",
    FORCES: f"{_TARGET}|Value [kN]|Vector (X;Y;Z) [kN]|Load case|{_PLACE}|Repeat (n)|Delta x [m]",
    MOMENTS: f"{_TARGET}|Value [kNm]|Load case|{_PLACE}|Repeat (n)|Delta x [m]",
    LINES: "Name|Type|Force action|Distribution|Direction|Value 1 [kN/m]|Value 2 [kN/m]|Vector 1(X;Y;Z) [kN/m]|"
    f"Vector 2(X;Y;Z) [kN/m]|Member|Load case|Coordinate system|Location|Extent|{_EXTENT}|Eccentricity ey [mm]|"
    "Eccentricity ez [mm]",
    HEAT: "Name|Force action|Variation|deltaT [°C]|TempL [°C]|TempR [°C]|TempT [°C]|TempB [°C]|Member|Load case|"
    + _EXTENT,
    MOVEMENTS: "Name|Point support|Direction|Translation value [mm]|Rotation value [mrad]|Load case",
    RESULTS: "Result on|Member|Result for|Load case|Load combination|Combination key|Section at [m]|Index|N [kN]|"
    "Vy [kN]|Vz [kN]|Mx [kNm]|My [kNm]|Mz [kNm]",
    OURS: "Name|Of|Value",
}
HEADERS = {sheet: tuple(headers.split("|")) for sheet, headers in _HEADERS.items()}
# Columns that we do not write: they change no force, or belong to something that is refused by another column.
OTHER_COLUMNS = re.compile(
    r"name|id|parentid|colou?r|iw|wpl[yz]|memberrib|2dmember\w*|(internal)?edge|function\w+"
    r"|structural[yz]eccentricity\w+|eccentricitye[yz]|(loadfactor|multiplier|loadcasename)\d*|(begin|end)node"
)

UNMODELLED = {
    "StructuralSurfaceMember": "surface members (slabs and walls)",
    "StructuralSurfaceMemberOpening": "openings in surfaces",
    "StructuralSurfaceMemberRegion": "regions of surfaces",
    "StructuralCurveEdge": "edges inside surfaces",
    "StructuralCurveMemberRib": "ribs of slabs",
    "StructuralSurfaceConnection": "surface supports",
    "StructuralCurveConnection": "line supports",
    "StructuralEdgeConnection": "supports on the edges of surfaces",
    "RelConnectsSurfaceEdge": "hinges on the edges of surfaces",
    "RelConnectsRigidCross": "links between crossing members",
    "RelConnectsRigidLink": "rigid links",
    "RelConnectsRigidMember": "rigid members",
    "StructuralCurveMoment": "moments spread along a line",
    "StructuralSurfaceAction": "surface loads",
    "StructuralSurfaceActionThermal": "heat on surfaces",
    "StructuralSurfaceActionFree": "free surface loads",
    "StructuralSurfaceActionDistri": "load panels",
    "StructuralSurfaceActionDistribu": "load panels",
    "StructuralPointActionFree": "free point loads",
    "StructuralCurveActionFree": "free line loads",
}
# They take no part in an analysis, or only through a member or support that is refused for naming them.
WITHOUT_EFFECT = (
    "StructuralStorey", "StructuralProxyElement", "StructuralProxyElementVertices", "StructuralProxyElementFaces",
    "CompositeShapeDef", "StructuralCurveMemberVarying", "NonlinearFunction", "ResultInternalForce2DEdge",
)  # fmt: skip

# For each metric unit: its powers of force and length; its size; and its imperial counterpart, with its size.
_UNITS = {
    "m": (0, 1, 1.0, "ft", FOOT),
    "mm": (0, 1, 1e-3, "in", INCH),
    "m2": (0, 2, 1.0, "ft2", FOOT**2),
    "m4": (0, 4, 1.0, "ft4", FOOT**4),
    "kN": (1, 0, 1e3, "kip", KIP),
    "kNm": (1, 1, 1e3, "kipft", KIP * FOOT),
    "kN/m": (1, -1, 1e3, "kip/ft", KIP / FOOT),
    "MN/m": (1, -1, 1e6, "kip/ft", KIP / FOOT),
    "MNm/rad": (1, 1, 1e6, "kipft/deg", KIP * FOOT * 180 / math.pi),
    "MPa": (1, -2, 1e6, "ksi", KSI),
    "kg/m3": (1, -3, GRAVITY, "lb/ft3", POUND / FOOT**3),
    "1/K": (0, 0, 1.0, "1/°F", 1 / FAHRENHEIT),
    "°C": (0, 0, 1.0, "°F", FAHRENHEIT),
    "deg": (0, 0, 1.0, "deg", 1.0),
    "mrad": (0, 0, 1e-3, "deg", math.pi / 180),
}


@dataclass(frozen=True)
class SafScale:
    """Between a workbook's units and a model's. A model that names none is taken as metres and kilonewtons."""

    is_imperial: bool
    units: Units

    def size(self, force: int, length: int) -> float:
        """One of the model's units, in newtons and metres."""
        return NEWTONS[self.units.force or "kN"] ** force * METRES[self.units.length or "m"] ** length

    def factor(self, metric: str) -> float:
        """What one of a column's units comes to in the model."""
        if not metric:
            return 1.0
        force, length, size, _, imperial = _UNITS[metric]
        return (imperial if self.is_imperial else size) / self.size(force, length)

    def header(self, metric: str) -> str:
        return metric.replace(f"[{unit}]", f"[{self.label(unit)}]") if (unit := unit_in(metric)) else metric

    def label(self, metric: str) -> str:
        return _UNITS[metric][3] if self.is_imperial else metric


@lru_cache(maxsize=10_000)
def key(text: str) -> str:
    """A header, a sheet's name or a choice, without its unit, letter case or spacing."""
    plain = re.sub(r"[\W_]", "", re.sub(r"\[.*|\((x; ?y; ?z|n)\)", "", text.lower()))
    return plain.replace("loadmultiplier", "multiplier")


def unit_in(header: str) -> str:
    return header.partition("[")[2].partition("]")[0].strip()


def same_unit(first: str, second: str) -> bool:
    def plain(unit: str) -> str:
        unit = unit.lower().replace("²", "2").replace("³", "3").replace("⁴", "4").replace("inch", "in")
        return re.sub(r"[\s^*·.°º-]|deg", "", unit).replace("kips", "kip").replace("1/c", "1/k")

    return plain(first) == plain(second)


UNIT_OF = {sheet: {key(header): unit_in(header) for header in headers} for sheet, headers in HEADERS.items()}


def rounded(value: float) -> float:
    """Without the last digit, which a change of unit disturbs."""
    return float(f"{value:.15g}") + 0.0
