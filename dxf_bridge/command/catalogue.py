"""`dxf-bridge sections`: the catalogue as tables, each shape in the units that its own handbook uses."""

import re
from fnmatch import fnmatchcase

from analysis.model.units import FOOT, GRAVITY, INCH, POUND
from analysis.sections import FAMILIES, Shape, find_shape, nearest_shapes, stock_shapes
from analysis.sections.finding import packed, shapes_by_metric_name

from ..messages import significant
from ..terminal import say, table

# The metric heading, a field of Shape, and the power of length in it
COLUMNS = (
    ("h", "depth", 1), ("b", "width", 1), ("tw", "web", 1), ("tf", "flange", 1), ("A", "area", 2),
    ("Iy", "inertia_depth", 4), ("Iz", "inertia_width", 4), ("Imin", "inertia_least", 4),
    ("Wel,y", "elastic_depth", 3), ("Wpl,y", "plastic_depth", 3), ("It", "torsion", 4),
)  # fmt: skip
AISC_HEADINGS = ("d", "b", "tw", "tf", "A", "Ix", "Iy", "Imin", "Sx", "Zx", "J")


def list_sections(pattern: str) -> int:
    shapes = _matching(pattern)
    if not shapes:
        nearest = nearest_shapes(pattern)
        advice = f"The nearest: {', '.join(nearest)}." if nearest else f"The families are {', '.join(FAMILIES)}."
        say(f'dxf-bridge: no catalogue section matches "{pattern}". {advice}', error=True)
        return 1
    metric = [shape for shape in shapes if not shape.is_aisc]
    aisc = [shape for shape in shapes if shape.is_aisc]
    tables = [make(group) for make, group in ((_metric_table, metric), (_aisc_table, aisc)) if group]
    say("\n\n".join(tables))
    return 0


def _matching(pattern: str) -> list[Shape]:
    # A whole name is that shape alone: HEA 100 is not also HEA 1000.
    # But a * is a glob here, though a name may have it for x.
    if "*" not in pattern and (found := find_shape(pattern)):
        return [found[0]]
    wanted = packed(pattern)
    for family in FAMILIES:
        if wanted == family.upper():  # W is not WT, nor S SHS
            return stock_shapes(family)
    shapes = [shape for family in FAMILIES for shape in stock_shapes(family)]
    if re.search(r"[*?\[]", wanted):
        return [shape for shape in shapes if fnmatchcase(packed(shape.name), wanted)] or shapes_by_metric_name(wanted)
    starting = [shape for shape in shapes if packed(shape.name).startswith(wanted)]
    # W4 is W4X13, and not the W40s and W44s as well.
    whole_number = [shape for shape in starting if not packed(shape.name)[len(wanted) :][:1].isdigit()]
    return whole_number if whole_number and wanted[-1:].isdigit() else starting or shapes_by_metric_name(f"{wanted}X*")


def _metric_table(shapes: list[Shape]) -> str:
    rows = [
        ["Section", "mass", *(heading for heading, _, _ in COLUMNS)],
        ["", "kg/m", *("mm" if power == 1 else f"cm{power}" for _, _, power in COLUMNS)],
    ]
    for shape in shapes:
        values = [getattr(shape, field) / (1e-3 if power == 1 else 1e-2**power) for _, field, power in COLUMNS]
        rows.append([shape.name, *map(significant, [shape.mass, *values])])
    return table(rows)


def _aisc_table(shapes: list[Shape]) -> str:
    rows = [
        ["Section", "weight", *AISC_HEADINGS],
        ["", "lb/ft", *("in" if power == 1 else f"in{power}" for _, _, power in COLUMNS)],
    ]
    for shape in shapes:
        values = [getattr(shape, field) / INCH**power for _, field, power in COLUMNS]
        weight = shape.mass * GRAVITY / POUND * FOOT
        rows.append([shape.name, *(significant(value, 5) for value in [weight, *values])])
    return table(rows)
