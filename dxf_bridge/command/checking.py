"""What `check` says was read, and the starter notes for a drawing that lacks them."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from analysis import Kind, Model
from analysis.arrays import peak
from analysis.combining.actions import type_in_words
from analysis.findings import counted
from analysis.model.member_loads import applied_load
from analysis.model.units import IMPERIAL
from plotting.wording.design import code_title, partial_factors_text
from plotting.wording.stability import asked_text
from plotting.wording.status import drawing_status

from ..messages import significant
from ..options import notes_beside
from ..run import Run
from ..sets.terminal_lines import MOST_LINES, design_lines, heading
from ..units import Units

MOST_PICKS = 60


def found_lines(run: Run) -> list[str]:
    """The drawing's status, and then what was read."""
    status = "refused" if run.status == "refused" else drawing_status([each.checks for each in run.structures])
    if not run.structures or any(m.code == "outlines" and m.level == "error" for m in run.messages):
        return [f"{run.source}: {status}"]
    units = f"units: length {run.units.length or 'not known'}, force {run.units.force or 'not named'}"
    lines = [f"{run.source}: {status}", units]
    for structure in run.structures[:MOST_LINES]:
        model = structure.model
        layers = ", ".join(f"{layer} ({count})" for layer, count in sorted(Counter(model.layers).items()))
        lines += [heading(run, structure), f"  member layers: {layers}", f"  up is +{'XYZ'[model.up.argmax()]}"]
        lines.append(
            f"  supports: {model.name_joints(np.flatnonzero(model.supported)) if model.supported.any() else 'none'}"
        )
        lines += ["  picked:"] * bool(structure.picked) + [f"    {line}" for line in structure.picked[:MOST_PICKS]]
        if len(structure.picked) > MOST_PICKS:
            lines.append(f"    and {len(structure.picked) - MOST_PICKS} more notes")
        lines.append(f"  cases: {', '.join([*model.cases, *model.vehicles]) or 'none'}")
        if structure.solution is not None:  # a refused one may lack loads, sections or units
            lines += [f"    {line}" for line in _totals(model, run.units)]
        if model.combinations:
            names = list(model.combinations)
            more = f" and {len(names) - MOST_PICKS} more" if len(names) > MOST_PICKS else ""
            lines.append(f"  combinations: {', '.join(names[:MOST_PICKS])}{more}")
        if not model.stability.is_linear:
            lines.append(f"  analysis: {asked_text(model.stability)}")
        if model.design:
            factors = partial_factors_text(model.design)
            lines.append(f"  design: {code_title(model.design)}{factors and f', with {factors}'}")
        if structure.solution is not None:
            lines += [f"    {line}" for line in design_lines(structure.solution, run.units)]
    if len(run.structures) > MOST_LINES:
        lines.append(f"and {len(run.structures) - MOST_LINES} more structures")
    return lines


def _totals(model: Model, units: Units) -> Iterator[str]:
    """So that a wrong range shows before any sheet is drawn."""
    unit = f" {units.force}" if units.force else ""
    for name, case in model.cases.items():
        total = applied_load(model, case)[:3]
        parts = [
            f"F{axis} = {significant(value)}{unit}"
            for axis, value in zip("XYZ", total, strict=True)
            if abs(value) > 1e-9 * peak(total)
        ]
        yield f"{_with_type(model, name)}: total {', '.join(parts) or 'force zero'}"
    for name, vehicle in model.vehicles.items():
        lane = f", and a lane of {significant(vehicle.lane)}{unit} per {units.length or 'unit'}" if vehicle.lane else ""
        paths = counted(len(vehicle.tracks), "path")
        yield f"{_with_type(model, name)}: axles total {significant(sum(vehicle.axles))}{unit}{lane}, on {paths}"


def _with_type(model: Model, name: str) -> str:
    return f"{name} ({type_in_words(model.case_types[name])})" if name in model.case_types else name


def starter_notes(run: Run) -> list[str]:
    """For a drawing that lacks supports or loads. Nothing is invented: those lines are comments to fill in."""
    models = [structure.model for structure in run.structures]
    unsupported, unloaded = (any(m.code == code for m in run.messages) for code in ("no-support", "no-loads"))
    if not models or run.project.document is None or not (unsupported or unloaded):
        return []
    layers, up = sorted({layer for model in models for layer in model.layers}), "XYZ"[models[0].up.argmax()]
    force = run.units.force or ("kip" if run.units.length in IMPERIAL else "kN")
    verb = "Add to" if notes_beside(run.source) else "Save as"
    lines = [
        f"# Starter notes. {verb} {run.source.stem}.notes.txt beside the drawing, fill in each ? and remove its #.",
        "# Check LENGTH against the size above: it is what one drawing unit is.",
        f"UNITS LENGTH={run.units.length} FORCE={force}" if run.units.length else f"# UNITS LENGTH=? FORCE={force}",
    ]
    if not any(message.code == "border" for message in run.messages):  # naming its layer would bring a border back
        lines.append(f"MEMBERS LAYER={_as_value(','.join(layers))}")
    lines += [f"# SECTION LAYER={_as_value(layer)} {keys}" for layer, keys in sorted(_missing_keys(models).items())]
    for model in models:
        if not model.supported.any():  # in space, it takes three points to hold a structure
            lines += ["# PIN AT=?", "# ROLLER AT=?"] if model.normal is not None else ["# PIN AT=?"] * 3
    if unloaded:
        lines.append(f"# LOAD CASE=DEAD F{up}=-? AT=?")
    joints = np.vstack([model.joints for model in models])
    lines.append("# The joints, the first 60:" if len(joints) > 60 else "# The joints:")
    columns = 3 if joints[:, 2].any() else 2
    return lines + ["#   AT=" + ",".join(f"{round(x, 6) + 0.0:.12g}" for x in joint[:columns]) for joint in joints[:60]]


def _missing_keys(models: list[Model]) -> dict[str, str]:
    missing: dict[str, dict[str, None]] = {}
    for model in models:
        for layer, member in {layer: member for member, layer in enumerate(model.layers)}.items():
            keys = [] if model.has_sections else ["A=?", "E=?"]
            if model.kinds[member] == Kind.BEAM and not (model.inertia_y[member] or model.inertia_z[member]):
                keys.append("I=?")
            if model.kinds[member] == Kind.BEAM and model.normal is None and not model.torsion[member]:
                keys.append("J=?")
            missing.setdefault(layer, {}).update(dict.fromkeys(keys))
    return {layer: " ".join(keys) for layer, keys in missing.items() if keys}


def _as_value(text: str) -> str:
    return f'"{text}"' if "#" in text else text
