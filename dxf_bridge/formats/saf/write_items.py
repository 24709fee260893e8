"""The rows of a workbook that is being written; and a structure's nodes, members, sections, hinges and supports."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis import Kind, Model
from analysis.arrays import Array
from analysis.sections import Shape, find_shape

from ...messages import free_name
from ..stored_results import member_axes
from ..validation import UNPRINTABLE
from . import schema
from .frame import KINDS
from .schema import SafScale, key, rounded
from .sections import ANGLE_STRUT, NO_GRADE, NO_PROFILE, NO_SECTION, NO_SECTION_DIAMETER

FORM_CODES = {"I": 1, "box": 2, "tube": 3, "angle": 4, "channel": 5, "tee": 9}
BEHAVIOURS = {kind: name for name, kind in KINDS.items()}
USUAL_EXPANSION = 1.2e-5
LINK_STIFFNESS = 1e4  # beside the stiffest member: rigid enough, and not so much as to upset a solver


class SafTables:
    def __init__(self, scale: SafScale) -> None:
        self.scale = scale
        self._rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self._taken: dict[str, set[str]] = defaultdict(set)
        self._shared: dict[tuple[Any, ...], str] = {}
        self._noted: set[tuple[str, str]] = set()

    def add(self, sheet: str, values: dict[str, Any]) -> None:
        """Numbers come in the model's units."""
        row = {}
        for column, value in values.items():
            unit = schema.UNIT_OF[sheet].get(key(column), "")
            row[key(column)] = rounded(value / self.scale.factor(unit)) if isinstance(value, float) else value
        self._rows[sheet].append(row)

    def named(self, sheet: str, wanted: str, values: dict[str, Any]) -> str:
        """Adds a row, under a name that is free and can stand in a list."""
        wanted = UNPRINTABLE.sub(" ", wanted).replace(";", ",").strip() or "_"
        name = free_name(wanted, self._taken[sheet])
        self._taken[sheet].add(name)
        self.add(sheet, {"Name": name} | values)
        return name

    def numbered(self, sheet: str, letters: str, values: dict[str, Any]) -> str:
        return self.named(sheet, f"{letters}{len(self._rows[sheet]) + 1}", values)

    def shared(self, sheet: str, letters: str, values: dict[str, Any]) -> str:
        """One row for all that are alike."""
        if (alike := (sheet, letters, *values.items())) not in self._shared:
            self._shared[alike] = self.numbered(sheet, letters, values)
        return self._shared[alike]

    def note(self, name: str, of: str, value: str | float) -> None:
        if (name, of) not in self._noted:
            self._noted.add((name, of))
            self.add(schema.OURS, {"Name": name, "Of": of, "Value": value})

    def sheets(self) -> dict[str, list[list[Any]]]:
        sheets: dict[str, list[list[Any]]] = {}
        for sheet, metric in schema.HEADERS.items():
            if rows := self._rows[sheet]:
                headers = [self.scale.header(header) for header in metric]
                terms = max(sum(column.startswith("loadcasename") for column in row) for row in rows)
                headers += [f"{column} {k + 1}" for k in range(terms) for column in schema.TERMS]
                keys = [key(header) for header in headers]
                sheets[sheet] = [headers, *([row.get(column) for column in keys] for row in rows)]
        return sheets


@dataclass
class WrittenNames:
    """The names that a structure's parts were written under."""

    model: Model
    nodes: list[str] = field(default_factory=list)
    members: list[str] = field(default_factory=list)
    # For each joint: its supports, each with the matrix that takes its share of a movement
    supports: dict[int, list[tuple[str, Array]]] = field(default_factory=lambda: defaultdict(list))


def expansions(model: Model) -> Array:
    """Misfit is written as heat, so a member that has any must be able to expand."""
    has_misfit = np.any([case.misfit != 0 for case in model.cases.values()], axis=0)
    return np.where(has_misfit & (model.expansion == 0), USUAL_EXPANSION, model.expansion)


def restrained_directions(model: Model, joint: int) -> tuple[Array, list[Array]]:
    """Which world axes restrain the joint, and the sloping directions that do besides."""
    directions = model.support_axes[joint][model.fixed[joint, :3]]
    restrained = directions.T @ directions
    square = np.diag(restrained) > 1 - 1e-12
    amounts, vectors = np.linalg.eigh(restrained - np.diag(square))
    return square, [direction * (-1 if direction @ model.up < 0 else 1) for direction in vectors.T[amounts > 0.5]]


def write_items(out: SafTables, model: Model, prefix: str) -> WrittenNames:
    items, axes, expansion = WrittenNames(model), member_axes(model), expansions(model)
    for joint, point in enumerate(model.joints):
        items.nodes.append(out.named(schema.NODES, prefix + model.joint_name(joint), _coordinates(point)))
    for k, (start, end) in enumerate(model.members):
        values = _member(out, items.nodes[start], items.nodes[end], float(model.lengths[k]), axes[k, 2])
        values |= {
            "Cross section": _section(out, model, k, float(expansion[k])),
            "Layer": model.layers[k] if model.layers else "",
            "Behaviour in analysis": BEHAVIOURS[Kind(model.kinds[k])],
        }
        items.members.append(out.named(schema.MEMBERS, prefix + model.member_name(k), values))
    for k in model.beams:
        ends = {name: bool(model.ball_ends[k, e]) for e, name in enumerate(("Begin", "End")) if model.released[k, e]}
        if len(ends) == 2 and ends["Begin"] == ends["End"]:
            ends = {"Both": ends["End"]}
        for position, is_ball in ends.items():
            states = dict(
                zip(schema.DOFS, (*["Rigid"] * 3, "Free" if is_ball else "Rigid", "Free", "Free"), strict=True)
            )
            out.numbered(schema.HINGES, "H", {"Member": items.members[k], "Position": position} | states)
    for joint in np.flatnonzero(model.supported).tolist():
        square, sloping = restrained_directions(model, joint)
        fixed = np.concatenate([square, model.fixed[joint, 3:]])
        springs = np.concatenate([model.springs[joint], model.rotational_springs[joint]])
        if fixed.any() or springs.any():
            items.supports[joint].append((_support(out, items.nodes[joint], fixed, springs), np.diag(square * 1.0)))
        items.supports[joint] += [
            (_link(out, items, joint, direction), np.outer(direction, direction)) for direction in sloping
        ]
    return items


def _coordinates(point: Array) -> dict[str, Any]:
    return dict(zip(schema.COORDINATES, point.tolist(), strict=True))


def _member(out: SafTables, start: str, end: str, length: float, z: Array) -> dict[str, Any]:
    return {
        "Type": "General", "Nodes": f"{start};{end}", "Segments": "Line",
        "Length": length, "Geometrical shape": "Line", "LCS": "Z by vector", "LCS Rotation": 0, "System line": "Centre",
        **_coordinates(np.round(z, 15) * out.scale.factor("m")), **dict.fromkeys(schema.ECCENTRICITIES, 0),
    }  # fmt: skip


def _section(out: SafTables, model: Model, k: int, expansion: float) -> str:
    pascals = out.scale.size(1, -2)
    modulus = float(model.modulus[k]) if model.has_sections else 210e9 / pascals
    shear = (float(model.shear_modulus[k]) if model.has_sections else 0.0) or modulus / 2.6
    strengths = enumerate((model.yield_strength[k], model.tensile_strength[k]), start=1)
    material = {
        "Type": "Steel" if 190e9 <= modulus * pascals <= 215e9 else "Other",
        "Quality": (model.grades[k] if model.grades else "") or NO_GRADE,
        "Unit mass": float(model.unit_weight[k]),
        "E modulus": modulus,
        "G modulus": shear,
        "Poisson coefficient": round(poisson, 6) if 0 <= (poisson := modulus / (2 * shear) - 1) <= 0.5 else None,
        "Thermal expansion": expansion,
        "Design properties": "; ".join(f"{label}|{value * pascals / 1e6:.15g}" for label, value in strengths if value),
    }
    values: dict[str, Any] = {"Material": out.shared(schema.MATERIALS, "MAT", material)}
    if not model.has_sections:
        diameter = NO_SECTION_DIAMETER / out.scale.size(0, 1) / out.scale.factor("mm")
        values |= {"Cross-section type": "Parametric", "Shape": "Circle", "Parameters": f"{diameter:.12g}"}
        return out.shared(schema.SECTIONS, f"{NO_SECTION} ", values)
    name = model.section_names[k] if model.section_names else ""
    found = find_shape(name)
    sizes = {"A": model.area[k], "Iy": model.inertia_z[k], "Iz": model.inertia_y[k], "It": model.torsion[k]}
    about_legs = {}
    if found and found[0].is_single_angle and model.kinds[k] != Kind.BEAM:
        about_legs = _about_legs(found[0].in_units(out.scale.size(0, 1)), sizes)
    values |= {"Cross-section type": "Manufactured", "Profile": name or NO_PROFILE}
    values |= {"Form code": FORM_CODES.get(found[0].form, 0) if found else 0}
    values |= {column: float(size) or None for column, size in (sizes | about_legs).items()}
    written = out.shared(schema.SECTIONS, "CS", values)
    if about_legs:
        out.note(ANGLE_STRUT, written, "buckles about its weakest axis")
    return written


def _about_legs(angle: Shape, sizes: dict[str, float]) -> dict[str, float]:
    """A strut has the least principal inertia, where SAF wants those about y and z, which run along the legs."""
    legs = {"Iy": angle.inertia_depth, "Iz": angle.inertia_width}
    return {column: legs[column] for column in legs if math.isclose(sizes[column], angle.inertia_least, rel_tol=1e-6)}


def _support(out: SafTables, node: str, fixed: Array, springs: Array) -> str:
    kinds = {(True,) * 6: "Fixed", (True,) * 3 + (False,) * 3: "Hinged"}
    kind = "Custom" if springs.any() else kinds.get(tuple(fixed.tolist()), "Custom")
    values: dict[str, Any] = {"Type": kind, "Boundary condition": "In node", "Node": node}
    for column, stiffness, is_restrained, spring in zip(
        schema.DOFS, schema.STIFFNESSES, fixed, springs.tolist(), strict=True
    ):
        values[column] = "Rigid" if is_restrained else "Flexible" if spring else "Free"
        if spring and not is_restrained:
            values[stiffness] = spring
    return out.numbered(schema.SUPPORTS, "Sn", values)


def _link(out: SafTables, items: WrittenNames, joint: int, direction: Array) -> str:
    """SAF's supports lie along the global axes, so a sloping one is a short stiff bar to a fixed node."""
    model, node, length = items.model, items.nodes[joint], items.model.typical_length / 10
    modulus = 210e9 / out.scale.size(1, -2)
    stiffest = (model.modulus * model.area / model.lengths).max()
    if not model.has_sections:
        stiffest *= modulus * (NO_SECTION_DIAMETER / out.scale.size(0, 1)) ** 2
    side = float(np.sqrt(LINK_STIFFNESS * stiffest * length / modulus)) / out.scale.factor("mm")
    material = {"Type": "Other", "Quality": NO_GRADE, "Unit mass": 0, "E modulus": modulus, "G modulus": modulus / 2.6}
    section = {"Material": out.shared(schema.MATERIALS, "Link ", material), "Cross-section type": "Parametric"}
    section |= {"Shape": "Rectangle", "Parameters": f"{side:.4g};{side:.4g}"}
    foot = out.named(schema.NODES, f"{node} foot", _coordinates(model.joints[joint] - length * direction))
    values = _member(out, node, foot, length, np.cross(direction, np.eye(3)[np.abs(direction).argmin()]))
    values |= {
        "Cross section": out.shared(schema.SECTIONS, "Link ", section),
        "Behaviour in analysis": BEHAVIOURS[Kind.BAR],
    }
    out.note("Sloping support", out.named(schema.MEMBERS, f"{node} link", values), "read as rigid")
    return _support(out, foot, np.ones(6, bool), np.zeros(6))
