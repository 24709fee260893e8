"""Writes a SAF workbook, with or without results, and says what it cannot hold."""

from dataclasses import replace

import numpy as np

from analysis import Model
from analysis.model.units import IMPERIAL
from analysis.sections import find_shape

from ...messages import Log, Message
from ...project import Project
from ...version import PROGRAM
from ..exchange import (
    left_out_vehicles,
    omissions,
)
from . import schema
from .book import book_bytes
from .schema import SafScale
from .settings import NONE
from .structures import distinct
from .write_items import SafTables, restrained_directions, write_items
from .write_loads import is_only_self_weight, write_case, write_combinations, write_loads, write_results


def write(project: Project, log: Log) -> bytes:
    log.messages += not_in_saf(project)
    return saf_bytes(project, with_results=False)


def saf_bytes(project: Project, with_results: bool) -> bytes:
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
        if with_results and structure.solution is not None:
            names = {name: cases[name] for name in model.cases} | {n: sums[label, n] for n in model.fixed_combinations}
            write_results(out, items, structure.solution, names)
    left_out = "; ".join(filter(None, map(left_out_vehicles, models)))
    about = {
        "Name": title.get("TITLE", ""),
        "Description": left_out and f"Incomplete: written without {left_out}.",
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


def not_in_saf(project: Project) -> list[Message]:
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
