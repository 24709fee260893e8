"""Makes the tables, and writes none of them if any row fails a check."""

from pathlib import Path

import numpy as np

from . import aisc, european
from .checks import faults
from .sources import Row
from .stock import stock_rows

TABLES = Path(__file__).parents[2] / "analysis" / "sections" / "tables"
# The fields of Shape. The family is first, so that the package can pick out its lines without parsing them.
COLUMNS = (
    "family", "name", "form", "mass", "depth", "width", "web", "flange", "radius", "gap", "area",
    "inertia_depth", "inertia_width", "inertia_least", "tan_alpha", "part_gyration",
    "elastic_depth", "elastic_width", "plastic_depth", "plastic_width", "torsion", "warping",
    "centroid_depth", "centroid_width", "shear_centre_depth", "shear_centre_width",
)  # fmt: skip


def main() -> None:
    inch_rows, metric_rows = list(aisc.aisc_rows()), list(european.european_rows())
    found = [*aisc.second_source_faults(inch_rows), *european.second_source_faults(metric_rows)]
    for row in inch_rows + metric_rows:
        found += [f"{row['name']}: {fault}" for fault in faults(dict.fromkeys(COLUMNS, 0.0) | row)]
    if found:
        raise SystemExit("\n".join(found))
    names = list(aisc.metric_names(inch_rows))
    write("aisc-metric", "The metric names of AISC shapes, from v15.0.", (*COLUMNS[:2], "imperial"), names)
    write("aisc", "AISC Shapes Database v16.0, in inches and lb/ft.", COLUMNS, inch_rows)
    write("european", "European and UK rolled sections, in millimetres and kg/m.", COLUMNS, metric_rows)
    write("hollow", "The usual sizes of hollow section.", COLUMNS[:2], list(stock_rows()))


def write(table: str, title: str, columns: tuple[str, ...], rows: list[Row]) -> None:
    lines = [f"# {title} Made by tools/sections; do not edit. LICENSE gives the sources.", ",".join(columns)]
    lines += [",".join(_cell(row.get(column, 0.0)) for column in columns) for row in rows]
    (TABLES / f"{table}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
    print(f"{table}.csv: {len(rows)} rows")


def _cell(value: str | float) -> str:
    if isinstance(value, str):
        return value
    if value >= 1e8:
        return f"{value:.5g}"
    return np.format_float_positional(value, precision=5, fractional=False, trim="-") if value else ""


if __name__ == "__main__":
    main()
