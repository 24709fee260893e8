"""The text decks of the textbook program Truss2D: a title, and rows of numbers under eight headings.

Joint j has DOFs 2j−1 and 2j. There are no units.
"""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis import Kind, LoadCase, Model
from analysis.arrays import Array, norm
from analysis.solver.actions import gather_actions
from analysis.solver.assembly import assemble

from ..limits import ModelSize, require_model_within_limits
from ..messages import Log, Message, quoted, refuse
from ..project import Project, Structure
from ..text_files import decode, tidy
from ..units import NONE, BadValue, parse_quantity
from .validation import refuse_errors, validated

# Each part's heading as written, and its number of columns.
PARTS = (
    ("NN NE NM NDIM NEN NDN", 6), ("ND NL NMPC", 3), ("Node# X Y", 3), ("Elem# N1 N2 Mat# Area TempRise", 6),
    ("DOF# Displacement", 2), ("DOF# Load", 2), ("MAT# E Alpha", 3), ("B1 i B2 j B3", 5),
)  # fmt: skip


@dataclass(frozen=True)
class DeckRow:
    line: int
    values: list[float]

    def error(self, text: str, log: Log) -> None:
        log.error("bad-model", f"Line {self.line}: {text}.")

    def index(self, column: int, count: int, what: str, log: Log) -> int:
        """Counted from zero. A number that names nothing is an error, and gives -1."""
        if (value := self.values[column]) % 1 or not 1 <= value <= count:
            self.error(f"there is no {what} {value:g}", log)
            return -1
        return int(value) - 1


def read(data: bytes) -> Project:
    (text, assumed), log = decode(data), Log()
    title, (_, _, nodes, elements, given, loads, materials, constraints) = deck_parts(text)
    if assumed:
        log.info("code-page", f"The deck was read as {assumed}. If its title comes out wrong, save it as UTF-8.")
    nodes, elements = _in_order(nodes, "node", log), _in_order(elements, "element", log)
    materials = _in_order(materials, "material", log)
    count = len(nodes)
    forces = np.zeros(2 * count)
    for row in loads:
        if (dof := row.index(0, 2 * count, "DOF", log)) >= 0:
            forces[dof] += row.values[1]
    fixed, axes, movements = _supports(_restraints(given, constraints, count, log), count, log)
    ends = [[row.index(k, count, "node", log) for k in (1, 2)] for row in elements]
    material = [row.index(3, len(materials), "material", log) for row in elements]
    for row in elements:
        if row.values[4] <= 0:
            row.error("the area is not positive", log)
    for row in (materials[k] for k in sorted(set(material) - {-1})):
        if row.values[1] <= 0:
            row.error("E is not positive", log)
    refuse_errors(log)
    try:
        model = Model(
            joints=np.array([row.values[1:] for row in nodes]).reshape(-1, 2),
            members=np.array(ends).reshape(-1, 2),
            area=np.array([row.values[4] for row in elements]),
            modulus=np.array([materials[k].values[1] for k in material]),
            fixed=fixed,
            cases={
                "LOAD": LoadCase(
                    forces.reshape(-1, 2),
                    movements=movements,
                    temperature=np.array([row.values[5] for row in elements]),
                )
            },
            expansion=np.array([materials[k].values[2] for k in material]),
            support_axes=axes,
            up=np.eye(3)[1],
            normal=np.eye(3)[2],
            joint_names=tuple(str(k + 1) for k in range(count)),
            member_names=tuple(str(k + 1) for k in range(len(elements))),
            layers=tuple(f"MAT{k + 1}" for k in material),
            section_names=("",) * len(elements),
        )
    except ValueError as error:
        raise refuse("bad-model", f"The deck is not valid: {error}.") from None
    titles = {"TITLE": title} if title else {}
    return validated(Project((Structure("T1", model),), title=titles), log)


def deck_parts(text: str) -> tuple[str, list[list[DeckRow]]]:
    """The title, and the rows under each heading, as many as the deck says."""
    lines = [tidy(re.sub('[;"]', " ", line)) for line in text.splitlines()]
    first = next((k for k, line in enumerate(lines) if re.match(r"(?i)NN\W+NE\b", line)), None)
    if first is None:
        raise refuse("unreadable", "This is not a Truss2D deck: no line starts with NN NE.")
    parts, log = _under_headings(lines, first), Log()
    (sizes,), (counts,) = _rows(parts[0], 0, log), _rows(parts[1], 1, log)
    if not log.messages:
        if sizes.values[3:] != [2, 2, 2]:
            sizes.error("NDIM, NEN and NDN must all be 2 in a plane truss deck", log)
        wanted = (*sizes.values[:2], *counts.values[:2], sizes.values[2], counts.values[2])
        for part, count, (heading, _) in zip(parts[2:], wanted, PARTS[2:], strict=True):
            if len(part) != count:
                log.error("unreadable", f"The deck says {count:g} rows follow {heading}, but {len(part)} do.")
    require_model_within_limits([ModelSize(len(parts[2]) + len(parts[3]), 1)])
    rows = [[sizes], [counts], *(_rows(parts[k], k, log) for k in range(2, len(PARTS)))]
    refuse_errors(log)
    return next((line for line in lines[:first][::-1] if line and not line.startswith("<<")), ""), rows


def _under_headings(lines: list[str], first: int) -> list[list[tuple[int, str]]]:
    """Each part's lines, with their numbers."""
    parts: list[list[tuple[int, str]]] = []
    for number, line in enumerate(lines[first:], start=first + 1):
        if line[:1].isalpha():
            if len(parts) < len(PARTS):
                parts.append([])
        elif line:
            parts[-1].append((number, line))
    if len(parts) == len(PARTS) - 1:  # the last heading may be left out when no row follows it
        parts.append([])
    if len(parts) < len(PARTS) or len(parts[0]) != 1 or len(parts[1]) != 1:
        raise refuse("unreadable", f"The deck is cut short, or a heading is missing: it needs {len(PARTS)} parts.")
    return parts


def _rows(lines: list[tuple[int, str]], part: int, log: Log) -> list[DeckRow]:
    rows, (heading, columns) = [], PARTS[part]
    for number, line in lines:
        values = []
        try:
            values = [parse_quantity(word, NONE).value for word in line.split()]
        except BadValue as error:
            log.error("unreadable", f"Line {number}: a value in {quoted(line)} {error}.")
        if values and len(values) != columns:
            log.error(
                "unreadable", f"Line {number}: {len(values)} values stand under {heading}, which takes {columns}."
            )
        rows.append(DeckRow(number, values))
    return rows


def _in_order(rows: list[DeckRow], what: str, log: Log) -> list[DeckRow]:
    seen = set()
    for row in rows:
        if (index := row.index(0, len(rows), what, log)) in seen and index >= 0:
            row.error(f"{what} {row.values[0]:g} is given twice", log)
        seen.add(index)
    return sorted(rows, key=lambda row: row.values[0])


# By joint: each direction that is restrained, and the movement along it.
Restraints = dict[int, list[tuple[DeckRow, Array, float]]]


def _restraints(given: list[DeckRow], constraints: list[DeckRow], count: int, log: Log) -> Restraints:
    restraints: Restraints = defaultdict(list)
    for row in given:
        joint, axis = divmod(row.index(0, 2 * count, "DOF", log), 2)
        if joint >= 0:
            restraints[joint].append((row, np.eye(2)[axis], row.values[1]))
    for row in constraints:
        dofs = {k: row.index(k + 1, 2 * count, "DOF", log) for k in (0, 2) if row.values[k]}
        if -1 in dofs.values():
            continue
        joints = sorted({dof // 2 for dof in dofs.values()})
        direction = sum((row.values[k] * np.eye(2)[dof % 2] for k, dof in dofs.items()), np.zeros(2))
        if len(joints) > 1:
            text = f"Line {row.line}: this constraint ties joint {joints[0] + 1} to joint {joints[1] + 1}."
            log.error("not-modelled", f"{text} Only a constraint on one joint, a sloped roller, is modelled.")
        elif not direction.any():
            row.error("this constraint restrains nothing", log)
        else:
            restraints[joints[0]].append((row, direction / norm(direction), row.values[4] / float(norm(direction))))
    return restraints


def _supports(restraints: Restraints, count: int, log: Log) -> tuple[Array, Array, Array]:
    """What is fixed, the supports' axes, and their movements."""
    fixed, axes, movements = np.zeros((count, 6), bool), np.tile(np.eye(3), (count, 1, 1)), np.zeros((count, 2))
    for joint, entries in restraints.items():
        directions, values = (
            np.array([direction for _, direction, _ in entries]),
            np.array([value for _, _, value in entries]),
        )
        movements[joint], _, rank, _ = np.linalg.lstsq(directions, values, rcond=1e-9)
        if not np.allclose(directions @ movements[joint], values, rtol=1e-9, atol=1e-12 * norm(values)):
            entries[-1][0].error(f"the constraints on joint {joint + 1} contradict each other", log)
        fixed[joint, :2] = True if rank == 2 else directions[0] != 0
        if rank == 1 and directions[0].all():
            axes[joint, :2, :2], fixed[joint, 0] = [[directions[0, 1], -directions[0, 0]], directions[0]], False
    return fixed, axes, movements


def left_out(project: Project) -> list[Message]:
    structure = project.structures[0]
    model = structure.model
    name, case = next(iter(model.cases.items()), ("", None))
    others = [each for each in (*model.cases, *model.combinations) if each != name]
    lost = {
        f"structures other than {structure.name}": len(project.structures) > 1,
        f"cases other than {name} ({', '.join(others)})": others,
        f"moving loads ({', '.join(model.vehicles)})": model.vehicles,
        "limits on deflection and sway": model.limits,
        "second order, buckling and frequencies (SOLVE)": not model.stability.is_linear,
        "the steel design (DESIGN, BRACED)": model.design,
        "the types of cases": model.case_types,
        "grades, FY and FU": any(model.grades) or model.yield_strength.any() or model.tensile_strength.any(),
        "rotational springs, which do nothing to bars": model.rotational_springs.any(),
        "the mark's QTY and PLY": structure.printed,
        f"units ({project.units.length}, {project.units.force})": project.units.length or project.units.force,
        "names of joints, members, layers and sections": True,
        "misfit (left out)": case and case.misfit.any(),
        "loads along bars and self weight (moved to the joints)": case
        and (case.lines or case.points or case.self_weight),
        "the absence of sections (EA is written as 1)": not model.has_sections,
        "I and density": model.inertia_z.any() or model.unit_weight.any(),
        "its place in space (it is written in its own plane)": model.joints[:, 2].any(),
    }
    text = f"A deck cannot hold: {'; '.join(what for what, present in lost.items() if present)}."
    return [Message("warning", "not-held", text)]


def write(project: Project) -> bytes:
    structure = project.structures[0]
    model, case = structure.model, next(iter(structure.model.cases.values()), None)
    if model.kind != "plane-truss" or model.springs.any() or (model.kinds == Kind.TENSION).any():
        text = "A deck holds a plane truss of plain bars on rigid supports: no beams, springs or tension-only members."
        raise refuse("not-held", text)
    axes, system, zero = model.plane_axes[:2], assemble(model), np.zeros((len(model.joints), 3))
    forces = (system.by_joint(gather_actions(system).forces[:, 0])[:, :3] if case else zero) @ axes.T
    movements = (case.movements if case else zero) @ axes.T
    given, sloped = _deck_supports(model, movements)
    materials, which = np.unique(np.column_stack([model.modulus, model.expansion]), axis=0, return_inverse=True)
    heat = case.temperature if case else np.zeros(len(model.members))
    loads = [(k + 1, value) for k, value in enumerate(forces.ravel()) if value]
    tables: list[list[Any]] = [
        [(len(model.joints), len(model.members), len(materials), 2, 2, 2)],
        [(len(given), len(loads), len(sloped))],
        _numbered(model.joints @ axes.T),
        _numbered(np.column_stack([model.members + 1, which.ravel() + 1, model.area, heat])),
        given,
        loads,
        _numbered(materials),
        sloped,
    ]
    lines = ["<< 2D TRUSS ANALYSIS >>", project.title.get("TITLE", structure.name)]
    for (heading, _), rows in zip(PARTS, tables, strict=True):
        lines += [heading.replace(" ", "\t"), *("\t".join(f"{value + 0.0:.15g}" for value in row) for row in rows)]
    return "\n".join([*lines, ""]).encode()


def _numbered(table: Array) -> list[tuple[float, ...]]:
    return [(k, *row) for k, row in enumerate(table.tolist(), start=1)]


def _deck_supports(model: Model, movements: Array) -> tuple[list[tuple[float, ...]], list[tuple[float, ...]]]:
    given: list[tuple[float, ...]] = []
    sloped: list[tuple[float, ...]] = []
    for joint in np.flatnonzero(model.supported).tolist():
        directions = model.support_axes[joint][model.fixed[joint, :3]] @ model.plane_axes[:2].T
        directions = directions[norm(directions) > 1e-9]
        if len(directions) and np.linalg.matrix_rank(directions, 1e-9) == 1 and np.abs(directions[0]).min() > 1e-12:
            sloped.append(
                (directions[0, 0], 2 * joint + 1, directions[0, 1], 2 * joint + 2, directions[0] @ movements[joint])
            )
        else:
            given += [
                (2 * joint + axis + 1, movements[joint, axis])
                for axis in np.flatnonzero((np.abs(directions) > 1e-12).any(axis=0)).tolist()
            ]
    return given, sloped
