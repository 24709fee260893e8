"""The schedule of sections, with their lengths and weights."""

import numpy as np

from analysis import Kind, Model
from analysis.arrays import equal_rows

from ..paper.notation import Notation, column_of, short
from ..paper.tables import Table
from .members import section_name


def take_off(model: Model, notation: Notation) -> Table:
    names = np.unique([section_name(model, m) for m in range(len(model.members))], return_inverse=True)[1]
    properties = np.column_stack(
        [
            names,
            model.kinds,
            model.area,
            model.modulus,
            model.inertia_z,
            model.inertia_y,
            model.unit_weight,
            model.yield_strength,
        ]
    )
    weights = model.unit_weight * model.area * model.lengths * notation.weight.factor
    length, weight = column_of(model.lengths.sum(), notation.large.factor), column_of(weights.sum())
    given = (
        [(model.area, "A", notation.section(2)), (model.modulus, "E", notation.stress)] if model.has_sections else []
    )
    same = np.array_equal(model.inertia_y, model.inertia_z)
    inertias = [(model.inertia_z, "I")] if same else [(model.inertia_z, "Iz"), (model.inertia_y, "Iy")]
    inertias.append((model.torsion, "J"))
    given += [(values, name, notation.section(4)) for values, name in inertias if values.any()]
    if model.yield_strength.any():
        given.append((model.yield_strength, "fy", notation.stress))
    rows = []
    for part in equal_rows(properties):
        first = part[0]
        values = [short(each[first] * unit.factor) if each[first] else "" for each, _, unit in given]
        rows.append(
            [
                section_name(model, first),
                Kind(model.kinds[first]).name.lower(),
                *values,
                str(len(part)),
                length(model.lengths[part].sum()),
            ]
        )
        if weights.any():
            rows[-1].append(weight(weights[part].sum()) if model.unit_weight[first] else "no density")
    rows.append(["Total", "", *[""] * len(given), str(len(model.members)), length(model.lengths.sum())])
    headings = [
        "Section",
        "Type",
        *(unit.heading(name) for _, name, unit in given),
        "No.",
        notation.large.heading("Length"),
    ]
    if weights.any():
        headings.append(notation.weight.heading("Weight"))
        rows[-1].append(weight(weights.sum()) if model.unit_weight.all() else "")
    return Table(
        "SECTIONS AND TAKE-OFF",
        headings,
        rows,
        (0, 1),
        "Lengths are between joint centres; connections are not counted.",
    )
