"""Writes a SAF workbook: its cases, loads, combinations and results. Says what it cannot hold."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from analysis import LineLoad, LoadCase, Model, Solution
from analysis.arrays import Array
from analysis.combining.actions import ACT_TOGETHER, types_by_name
from analysis.model.model import Kind
from analysis.model.units import IMPERIAL
from analysis.sections import find_shape

from ...messages import Log, Message
from ...project import Project
from ...version import PROGRAM
from ..exchange import left_out_vehicles, omissions
from ..stored_results import forces_along, member_axes
from . import schema
from .book import book_bytes
from .combinations import SLS, ULS
from .loads import SELF_WEIGHT
from .schema import SafScale
from .settings import NONE
from .structures import distinct
from .write_items import SafTables, WrittenNames, expansions, restrained_directions, write_items

# For each type of ours: the load type of its group, and that of its case.
VARIABLE = {
    "ROOF": ("Roofs", "Static"), "SNOW": ("Snow", "Snow"), "WIND": ("Wind", "Wind"),
    "HEAT": ("Temperature", "Temperature"),
}  # fmt: skip
GLOBAL = {"Type": "Standard", "Coordinate system": "Global"}
FROM_START = {"Coordinate definition": "Absolute", "Origin": "From start"}


def write(project: Project, results: bool = False) -> bytes:
    units, title = project.units, project.title
    out = SafTables(SafScale(units.length in IMPERIAL and units.force is not None, units))
    labels = distinct([structure.name.replace(";", ",").strip() or "_" for structure in project.structures])
    by_label = {label: structure.model for label, structure in zip(labels, project.structures, strict=True)}
    models = list(by_label.values())
    up = models[0].up
    out.note("Unit", "Length", units.length or NONE)
    out.note("Unit", "Force", units.force or NONE)
    for name in (name for name in title if name not in ("PROJECT", "JOB")):
        out.note("Title", name, title[name])
    cases = {name: write_case(out, name, models, up) for name in dict.fromkeys(n for m in models for n in m.cases)}
    weighed = {name for name in cases if is_only_self_weight(name, models, up)}
    sums = write_combinations(out, by_label, cases)
    for label, structure in zip(labels, project.structures, strict=True):
        model, prefix = structure.model, f"{label}:" if len(models) > 1 else ""
        items = write_items(out, model, prefix)
        for name, case in model.cases.items():
            write_loads(out, items, cases[name], replace(case, self_weight=0.0) if name in weighed else case)
        facts = {
            "First member": items.members[0],
            "Prefix": prefix,
            "Plane": _plane(model),
            "Left out": left_out_vehicles(model),
        }
        facts |= {"Up": "" if (model.up == up).all() else "XYZ"[model.up.argmax()], **structure.printed}
        facts["Second order"] = "left out" if model.stability.order > 1 else ""
        for name in (name for name in facts if facts[name]):
            out.note(name, label, facts[name])
        out.note("Tolerance", label, float(model.tolerance))
        if results and structure.solution is not None:
            names = {name: cases[name] for name in model.cases} | {n: sums[label, n] for n in model.fixed_combinations}
            write_results(out, items, structure.solution, names)
    vehicles = "; ".join(filter(None, map(left_out_vehicles, models)))
    about = {
        "Name": title.get("TITLE", ""),
        "Description": vehicles and f"Incomplete: written without {vehicles}.",
        "Source application": PROGRAM,
        "Global coordinate system": f"{'minus ' if up.min() < 0 else ''}{'XYZ'[np.abs(up).argmax()]} vertical",
        "LCS of cross-section": "ZYX",
        "System of units": "Imperial" if out.scale.is_imperial else "Metric",
        "National code": "IBC" if out.scale.is_imperial else "EC-Standard-EN",
        "SAF Version": "2.2.0",
    }
    job = [("Name", title.get("PROJECT", "")), ("Project nr", title.get("JOB", ""))]
    return book_bytes({schema.PROJECT: job, schema.MODEL: list(about.items()), **out.sheets()})


def _plane(model: Model) -> str:
    """By its normal."""
    if model.normal is None:
        return NONE
    return "XYZ"[np.abs(model.normal).argmax()] if np.count_nonzero(model.normal) == 1 else "oblique"


def left_out(project: Project) -> list[Message]:
    log, models = Log(), [structure.model for structure in project.structures]
    cases = [case for model in models for case in model.cases.values()]
    has_misfit, has_heat = any(c.misfit.any() for c in cases), any(c.temperature.any() for c in cases)
    lacks_units = not (project.units.length and project.units.force)
    unsized = any(not model.has_sections for model in models)
    slopes = any(restrained_directions(m, int(joint))[1] for m in models for joint in np.flatnonzero(m.supported))
    mixed = any((model.up != models[0].up).any() for model in models)
    own = {
        "SAF has no misfit. It is written as the heat that stretches a member as much.": has_misfit,
        "Bare temperatures and ALPHA are taken as kelvins in the SAF file.": has_heat,
        "SAF needs units, and the model lacks one: other programs will take metres or kilonewtons for it.": lacks_units,
        "The model has no sections. SAF needs them, so other programs will read 30 mm steel rods.": unsized,
        "SAF has no sloping support. Other programs will find a short stiff link in its place.": slopes,
        "SAF has one vertical axis, and these structures differ. Other programs will take the first one's.": mixed,
    }
    if any(model.normal is not None for model in models):
        log.info("not-held", "SAF has no plane structures: in another program, restrain this one out of plane.")
    if any(not find_shape(name) for m in models if m.has_sections for name in set(m.section_names or ("",))):
        text = "A section that is not in the catalogue is written by its properties, with no shape."
        log.info("not-held", f"{text} Another program may ask for one.")
    return [*omissions("SAF", project, own), *log.messages]


def is_only_self_weight(name: str, models: list[Model], up: Array) -> bool:
    """A SAF case of that type weighs every member of the file once, and is meant to hold nothing else."""
    return all(
        name in model.cases
        and model.cases[name].self_weight == 1
        and replace(model.cases[name], self_weight=0.0).is_empty
        and (model.up == up).all()
        for model in models
    )


def write_case(out: SafTables, name: str, models: list[Model], up: Array) -> str:
    named = [model.case_types[name] for model in models if name in model.case_types] or types_by_name(name)
    kind, is_weight = named[0] if len(set(named)) == 1 else "", is_only_self_weight(name, models, up)
    weighs = any(model.cases[name].self_weight for model in models if name in model.cases)
    if kind == "DEAD" or is_weight or (weighs and not kind):
        group = {"Load group type": "Permanent", "Relation": "Standard"}
        values = {"Action type": "Permanent", "Load type": SELF_WEIGHT if is_weight else "Others"}
    elif kind == "QUAKE":
        group = {"Load group type": "Seismic", "Relation": "Exclusive"}
        values = {"Action type": "Variable", "Load type": "Seismic", "Duration": "Instantaneous"}
    else:
        of_group, of_case = VARIABLE.get(kind, ("Domestic", "Static"))
        relation = "Exclusive" if kind and kind not in ACT_TOGETHER else "Standard"
        group = {"Load group type": "Variable", "Relation": relation, "Load type": of_group}
        values = {"Action type": "Variable", "Load type": of_case, "Duration": "Short"}
    return out.named(schema.CASES, name, values | {"Load group": out.shared(schema.GROUPS, "LG", group)})


def _components(vector: Any) -> Iterator[tuple[str, float]]:
    return ((axis, float(value)) for axis, value in zip("XYZ", vector, strict=True) if value)


def write_loads(out: SafTables, items: WrittenNames, name: str, case: LoadCase) -> None:
    model = items.model
    for joint in np.flatnonzero(case.forces.any(axis=1) | case.moments.any(axis=1)):
        place = {"Force action": "In node", "Reference node": items.nodes[joint], "Load case": name}
        _point(out, place, case.forces[joint], case.moments[joint])
    for point in case.points:
        on_beam = {"Force action": "On beam", "Reference member": items.members[point.member], "Load case": name}
        _point(out, on_beam | FROM_START | {"Position x": float(point.at), "Repeat (n)": 1}, point.force, point.moment)
    for line in case.lines:
        _line(out, items, name, line, "Standard")
    for k, weight in enumerate(case.self_weight * model.unit_weight * model.area if case.self_weight else ()):
        _line(out, items, name, LineLoad(np.array([k]), tuple(-weight * model.up)), SELF_WEIGHT)
    rises = case.temperature
    if case.misfit.any():
        rises = rises + case.misfit / np.where(case.misfit != 0, expansions(model) * model.lengths, 1.0)
    for k in np.flatnonzero(rises).tolist():
        values = {"Force action": "On beam", "Variation": "Constant", "deltaT": float(rises[k]), "Load case": name}
        out.numbered(schema.HEAT, "LT", values | _load_extent(items, k, 0.0, None))
    for joint in np.flatnonzero(case.movements.any(axis=1)):
        for support, share in items.supports[int(joint)]:
            for axis, value in _components(share @ case.movements[joint]):
                values = {"Point support": support, "Direction": axis, "Translation value": value, "Load case": name}
                out.numbered(schema.MOVEMENTS, "D", values)


def _point(out: SafTables, place: dict[str, Any], force: Any, moment: Any) -> None:
    for axis, value in _components(force):
        out.numbered(schema.FORCES, "F", GLOBAL | place | {"Direction": axis, "Value": value})
    for axis, value in _components(moment):
        out.numbered(schema.MOMENTS, "M", GLOBAL | place | {"Direction": f"M{axis.lower()}", "Value": value})


def _load_extent(items: WrittenNames, member: Any, start: float, end: float | None) -> dict[str, Any]:
    values = FROM_START | {"Member": items.members[member]}
    if not start and end is None:  # whole numbers, which no unit converts
        return values | {"Coordinate definition": "Relative", "Start point": 0, "End point": 1}
    return values | {
        "Start point": float(start),
        "End point": float(items.model.lengths[member] if end is None else end),
    }


def _line(out: SafTables, items: WrittenNames, case: str, line: LineLoad, cause: str) -> None:
    common = GLOBAL | {
        "Type": cause, "Force action": "On beam", "Load case": case, "Extent": "Full", "Eccentricity ey": 0,
        "Eccentricity ez": 0, "Location": "Projection" if line.projected else "Length",
    }  # fmt: skip
    for member in line.members:
        if line.start >= min(items.model.lengths[member], np.inf if line.end is None else line.end):
            continue  # it covers nothing
        for axis, first, last in zip("XYZ", line.w, line.w_end or line.w, strict=True):
            if first or last:
                values = {"Direction": axis, "Distribution": "Uniform", "Value 1": first}
                values |= {"Distribution": "Trapez", "Value 2": last} if last != first else {}
                out.numbered(schema.LINES, "LF", common | values | _load_extent(items, member, line.start, line.end))


def write_combinations(out: SafTables, models: dict[str, Model], cases: dict[str, str]) -> dict[tuple[str, str], str]:
    """Returns the name of each structure's combinations. One that differs between them is written for each."""
    names: dict[tuple[str, str], str] = {}
    for name in dict.fromkeys(name for model in models.values() for name in model.fixed_combinations):
        having = {label: model for label, model in models.items() if name in model.fixed_combinations}
        merged = {case: factor for model in having.values() for case, factor in model.combinations[name].items()}
        is_shared = len({model.states[name] for model in having.values()}) == 1 and all(
            {case: f for case, f in merged.items() if case in model.cases} == model.combinations.get(name, {})
            for model in models.values()
        )
        if is_shared and name not in cases:
            written = _combination(out, name, merged, list(having.values()), name, cases)
            names |= {(label, name): written for label in having}
            continue
        for label, model in having.items():
            names[label, name] = _combination(out, f"{label}:{name}", model.combinations[name], [model], name, cases)
            out.note("Only for", names[label, name], label)
    return names


def _combination(
    out: SafTables, wanted: str, factors: Any, models: list[Model], name: str, cases: dict[str, str]
) -> str:
    may_go_slack = any((model.kinds == Kind.TENSION).any() for model in models)
    values: dict[str, Any] = {"Category": SLS if models[0].states[name] == "SLS" else ULS}
    values["Type"] = "Nonlinear" if may_go_slack else "Linear"
    for k, (case, factor) in enumerate(factors.items(), start=1):
        values |= {f"Load factor {k}": float(factor), f"Multiplier {k}": 1, f"Load case name {k}": cases[case]}
    return out.named(schema.COMBINATIONS, wanted, values)


def write_results(out: SafTables, items: WrittenNames, solution: Solution, names: dict[str, str]) -> None:
    model = items.model
    axes = member_axes(model)
    for name in (name for name in names if name in solution):
        column = "Load case" if name in model.cases else "Load combination"
        for member, (places, forces) in zip(items.members, forces_along(model, solution[name], axes), strict=True):
            common = {"Result on": "On beam", "Member": member, "Result for": column, column: names[name]}
            for index, (at, values) in enumerate(zip(places.tolist(), forces.tolist(), strict=True), start=1):
                place = {"Section at": float(f"{at:.11g}"), "Index": index}  # both sides of a load share one
                out.add(schema.RESULTS, common | place | dict(zip(schema.INTERNAL_FORCES, values, strict=True)))
