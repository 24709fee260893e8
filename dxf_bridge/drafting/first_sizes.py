"""First sizes for a standard structure: square hollow sections from the catalogue."""

import math
from collections.abc import Iterator

from analysis.model.units import IMPERIAL
from analysis.sections import Shape, stock_shapes

from ..units import AREA, FORCE, INERTIA, LENGTH, Units, significant
from .shapes import Figure

WORKING_STRESS = 1e8  # Pa
SHARES = {"WEB": 0.5, "RAFTER": 0.5, "COLUMN": 3.0}  # of a chord's area
COLUMN_SLENDERNESS, BAR_SLENDERNESS = 60, 80  # a bar then buckles at about three times the working stress


def section_notes(figure: Figure, units: Units, chord_force: float, typical: float) -> Iterator[str]:
    """A structure too large or too small for any stock size gets plain properties."""
    imperial, metres = units.length in IMPERIAL, typical * units.size(LENGTH)
    chord = min(max(chord_force * units.size(FORCE) / WORKING_STRESS, (metres / 80) ** 2), (metres / 3) ** 2)
    stock = [shape for shape in _square_tubes(imperial) if shape.depth <= metres / 3]
    for layer in dict.fromkeys(layer for layer, _, _ in figure.lines):
        longest = max(math.dist(start, end) for own, start, end in figure.lines if own == layer) * units.size(LENGTH)
        area, gyration = chord * SHARES.get(layer, 1.0), longest / BAR_SLENDERNESS
        if layer == "COLUMN":
            gyration = figure.top[0][1] * units.size(LENGTH) / COLUMN_SLENDERNESS
        enough = (each for each in stock if each.area >= area and each.inertia_least >= area * gyration**2)
        if shape := next(enough, None):
            yield f"SECTION LAYER={layer} NAME={shape.name} {'A500 C' if imperial else 'S355'}"
        else:
            yield f"SECTION LAYER={layer} {_plain(imperial, area, gyration if layer == 'COLUMN' else 0.0)}"


def _square_tubes(imperial: bool) -> list[Shape]:
    """Cold-formed, lightest first, and without the thinnest walls, which buckle locally."""
    tubes = (each for each in stock_shapes("HSS" if imperial else "SHS") if each.form == "box")
    stocky = (each for each in tubes if each.depth == each.width <= 35 * each.web and not each.is_hot_finished)
    return sorted(stocky, key=lambda each: each.area)


def _plain(imperial: bool, area: float, gyration: float) -> str:
    small = Units("in" if imperial else "mm")
    text = f"A={significant(area / small.size(AREA), 2)} {small.length}2"
    if gyration:
        text += f" I={area * gyration**2 / small.size(INERTIA):.2g} {small.length}4"
    return text + (" E=29000 ksi DENSITY=490 pcf" if imperial else " E=210 GPa DENSITY=7850 kg/m3")
