"""How each role is drawn. The colours are from Okabe and Ito's colour-blind-safe set, and are never the only cue."""

from dataclasses import dataclass

LABEL, SMALL, HEADING = 2.5, 2.0, 3.5  # heights of capitals, mm
POINTS = 72 / 25.4  # in a millimetre
PITCH = 1.75  # line spacing, in capital heights


@dataclass(frozen=True)
class Pen:
    colour: str
    weight: float  # mm
    layer: str  # how its DXF layer's name ends
    aci: int = 7  # DXF colour
    dashes: tuple[float, ...] = ()


PENS = {
    "border": Pen("#000000", 0.7, "SHEET"),
    "rule": Pen("#000000", 0.25, "LEGEND"),
    "hairline": Pen("#999999", 0.13, "LEGEND", 8),
    "shade": Pen("#ececec", 0.0, "LEGEND", 9),
    "text": Pen("#000000", 0.18, "LEGEND"),
    "bar": Pen("#000000", 0.35, "VIEWS"),
    "beam": Pen("#000000", 0.7, "VIEWS"),
    "ghost": Pen("#9a9a9a", 0.18, "VIEWS", 8),
    "joint": Pen("#000000", 0.25, "VIEWS"),
    "support": Pen("#000000", 0.25, "VIEWS"),
    "part": Pen("#555555", 0.18, "VIEWS", 8, (3.0, 1.0)),
    "plate": Pen("#dcebf5", 0.0, "VIEWS", 9),
    "name": Pen("#000000", 0.18, "NAMES"),
    "member-name": Pen("#444444", 0.18, "NAMES"),
    "dimension": Pen("#000000", 0.13, "DIMS"),
    "tension": Pen("#0072b2", 0.35, "TENSION", 150),
    "compression": Pen("#c24f00", 0.9, "COMPRESSION", 30),
    "zero": Pen("#666666", 0.25, "ZERO", 8, (1.5, 1.0)),
    "load": Pen("#000000", 0.25, "LOADS"),
    "path": Pen("#000000", 0.7, "LOADS", 7, (3.0, 1.2)),
    "reaction": Pen("#007a58", 0.5, "REACTIONS", 104),
    "edge-shear": Pen("#9c3f7a", 0.35, "SHEAR", 210),
    "deflected": Pen("#9c3f7a", 0.35, "DEFLECTED", 210),
    "moment": Pen("#0072b2", 0.25, "MOMENT", 150),
    "shear": Pen("#007a58", 0.25, "SHEAR", 104),
    "ratio-low": Pen("#000000", 0.18, "UTILISATION"),
    "ratio-middle": Pen("#000000", 0.5, "UTILISATION"),
    "ratio-high": Pen("#000000", 0.9, "UTILISATION"),
    "failing": Pen("#c00000", 1.5, "FAILING", 1),
    "unchecked": Pen("#a86400", 0.7, "UNCHECKED", 40, (1.5, 1.2)),
    "restraint": Pen("#007a58", 0.3, "RESTRAINTS", 104),
    "fault": Pen("#c00000", 0.5, "FAULTS", 1),
    "moved": Pen("#c00000", 0.35, "FAULTS", 1, (2.0, 1.0)),
    "warning": Pen("#a86400", 0.35, "FAULTS", 40),
}
TINTS = {"moment": "#dcebf5", "shear": "#d9f0e8"}  # for filled diagrams
