"""A run in about twenty lines, for the terminal."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from analysis import Solution
from analysis.arrays import Array, peak
from analysis.design.status import RANKING
from analysis.findings import counted
from analysis.recovery.envelopes import MinMax
from plotting.order import natural
from plotting.selection import Selection, first_largest
from plotting.wording import place_name, ratio_text
from plotting.wording.design import chosen_line, code_title, findings_text, group_cells
from plotting.wording.movement import limit_message, span_text, without_sag
from plotting.wording.stability import (
    analysis_line,
    factor_text,
    hertz,
    lowest_text,
    mass_source,
    modes_text,
    world_axes,
)
from plotting.wording.status import brief_status

from ..messages import significant
from ..project import Structure
from ..run import Run
from ..terminal import table
from ..units import Units
from .summary import extreme_values, result_values

MOST_LINES = 12  # of any one list
MOST_IN_FULL = 2  # more structures than this get a line each
MOST_CASES, MOST_SPANS, MOST_SUPPORTS = 6, 3, 4
MOST_FOR_SPANS = 20_000  # members. Beyond it, finding spans takes as long as reading, so only sheets and limits do.
TO_PASTE = "chosen, to paste in place of the notes with CHOOSE:"


def heading(run: Run, structure: Structure) -> str:
    model = structure.model
    size = " x ".join(significant(side, 6) for side in structure.extent)
    text = f"{structure.name}: {model.kind.replace('-', ' ')}, {size} {run.units.length or 'drawing units'}, "
    text += f"{counted(len(model.joints), 'joint')}, {counted(len(model.members), 'member')}"
    return text + (
        ", REFUSED" if structure.solution is None else f", {counted(structure.redundants or 0, 'redundant')}"
    )


def result_lines(run: Run) -> list[str]:
    structures = sorted(run.structures, key=lambda structure: natural(structure.name))
    if len(structures) > MOST_IN_FULL:
        return _one_line_each(structures, run.units)
    lines = []
    for structure in structures:
        lines.append(heading(run, structure))
        if (solution := structure.solution) is not None:
            describe = _in_full if solution.enveloped else _stability_lines  # a structure with no loads still vibrates
            lines += [f"  {line}" for line in describe(solution, run.units)]
    return lines


def written_lines(files: Sequence[Path]) -> list[str]:
    """The CSV tables share a line, and so do the sheets in each format."""
    together: dict[object, list[Path]] = {}
    for file in sorted(files, key=lambda file: file.suffix == ".csv"):
        together.setdefault(file.suffix if file.suffix in (".csv", ".svg", ".png") else file, []).append(file)
    return [", ".join([f"wrote {first}", *(file.name for file in others)]) for first, *others in together.values()]


def _one_line_each(structures: list[Structure], units: Units) -> list[str]:
    kept = sorted(structures, key=lambda each: each.checks.passes)[:MOST_LINES]  # those that fail are the last to go
    models = [structure.model for structure in structures]
    asked = {
        "order": any(not model.stability.is_linear for model in models),
        "buckling": any(model.stability.buckling for model in models),
        "frequency": any(model.stability.modes for model in models),
        "ratio": any(model.design for model in models),
    }
    columns = ["tension", "compression", "deflection", *(column for column in asked if asked[column])]
    rows = [["structure", "members", *columns, "result"]]
    for structure in (each for each in structures if each in kept):
        cells = {} if structure.solution is None else _cells(structure.solution, units)
        values = [cells.get(column, "") for column in columns]
        rows.append([structure.name, str(len(structure.model.members)), *values, brief_status(structure.solution)])
    lines = table(rows).splitlines()
    if left := [each for each in structures if each not in kept]:
        failing = sum(not each.checks.passes for each in left)
        lines.append(f"and {len(left)} more, of which {failing or 'none'} refused or failing: see the result files")
    chosen = [line for each in structures if each.solution is not None for line in _chosen_lines(each.solution, units)]
    return [*lines, TO_PASTE, *chosen] if chosen else lines


def _cells(solution: Solution, units: Units) -> dict[str, str]:
    found = result_values(solution, units)
    kinds = {"tension": units.force, "compression": units.force, "deflection": units.length}
    cells = {kind: _with_unit(abs(found[kind]), unit) for kind, unit in kinds.items() if kind in found}
    cells["order"] = str(found["order"])
    if solution.model.stability.buckling:
        cells["buckling"] = factor_text(found["buckling_factor"]) if "buckling_factor" in found else "none"
    if "frequency" in found:
        cells["frequency"] = hertz(found["frequency"])
    if found.get("design_ratio") is not None:
        cells["ratio"] = ratio_text(found["design_ratio"], 3)
    return cells


def _in_full(solution: Solution, units: Units) -> Iterator[str]:
    yield f"result: {brief_status(solution)}"
    yield from design_lines(solution, units)
    for check in solution.limits:
        yield limit_message(solution, check, units.of_length)
    yield from _stability_lines(solution, units)
    governing = _governing(solution, units)
    whole = _governing(solution.reference, units) if solution.girders and solution.reference else {}
    selection = Selection(solution) if len(solution.model.members) <= MOST_FOR_SPANS else None
    for kind, (value, where) in governing.items():
        caveat = without_sag(selection.all_spans) if selection and kind == "deflection" else ""
        beside = f"; whole frame {whole[kind][0]}" if kind in whole else ""
        yield f"largest {kind:<12}{value:>14}  {where}{caveat}{beside}"
    yield from _span_lines(selection, units) if selection else ()
    yield from _reaction_lines(solution, units)


def design_lines(solution: Solution, units: Units) -> Iterator[str]:
    if (verdict := solution.design) is None:
        return
    yield f"{code_title(verdict)}: {findings_text(solution.model, verdict)}"
    worst_first = sorted(
        verdict.groups,
        key=lambda group: (RANKING.index(group.status), verdict.members[group.governing].ratio or 0.0),
        reverse=True,
    )
    rows = [group_cells(solution.model, verdict, group) for group in worst_first[:MOST_LINES]]
    yield from (f"  {line}" for line in table(rows).splitlines())
    if left := len(worst_first) - len(rows):
        yield f"  and {counted(left, 'more group')}, none worse: see the result files"
    yield f"weight {_with_unit(verdict.weight, units.force)}"
    if verdict.chosen:
        yield from (TO_PASTE, *_chosen_lines(solution, units))


def _chosen_lines(solution: Solution, units: Units) -> Iterator[str]:
    """Never cut, since the notes need every one."""
    for chosen in solution.design.chosen if solution.design else ():
        yield f"  {chosen_line(chosen, _with_unit(chosen.weight, units.force))}"


def _stability_lines(solution: Solution, units: Units) -> Iterator[str]:
    asked = solution.model.stability
    if not asked.is_linear:
        yield f"analysis: {analysis_line(solution.model)}"
    if asked.buckling:
        yield f"buckling: {lowest_text(solution)}"
    if vibration := solution.vibration:
        weight = _with_unit(vibration.mass * asked.gravity, units.force)
        yield f"frequencies, with the mass of {mass_source(asked)} ({weight}):"
        yield f"  {modes_text(vibration)}"


def _with_unit(value: float, unit: str | None) -> str:
    return f"{significant(value)} {unit or ''}".rstrip()


def _governing(solution: Solution, units: Units) -> dict[str, tuple[str, str]]:
    """Each kind of result: its value, and where and in what it occurs."""
    model, found = solution.model, extreme_values(solution, units)
    values: dict[str, tuple[str, str]] = {}
    for kind in ("tension", "compression"):
        if kind in found:
            where = f"member {found[f'{kind}_member']}, {found[f'{kind}_case']}"
            values[kind] = _with_unit(abs(found[kind]), units.force), where
    envelopes = solution.envelopes.get("ULS") or solution.envelopes["SLS"]
    moment_unit = f"{units.force}·{units.length}" if units.force and units.length else None
    for kind, unit in (("moment", moment_unit), ("shear", units.force)):
        parts = [envelopes.members[f"{kind}_{axis}"] for axis in "zy"]
        sizes = np.abs(np.concatenate([part.largest for part in parts]))
        if sizes.any():
            index = first_largest(sizes)
            case = envelopes.cases[np.concatenate([part.largest_case for part in parts])[index]]
            member = model.member_name(index % len(model.members))
            values[kind] = _with_unit(sizes[index], unit), f"member {member}, {case}"
    if "deflection" in found:
        where = f"{found['deflection_at']}, {found['deflection_case']}"
        if found["deflection_case"] in solution.not_unique:
            where += " (not unique: the bracing is slack)"
        values["deflection"] = _with_unit(found["deflection"], units.length), where
    return values


def _span_lines(selection: Selection, units: Units) -> Iterator[str]:
    """The worst whole spans, and the worst local one."""
    solution, worst_first = selection.solution, sorted(selection.spans, key=lambda span: round(span.ratio, 3))
    shown = [span for span in worst_first if not span.is_local][:MOST_SPANS]
    shown += [span for span in worst_first if span.is_local][:1]
    for span in (each for each in selection.spans if each in shown):
        place = place_name(solution.model, span.place, units.of_length)
        yield span_text(solution, [span], units.of_length, units.of_length, place)
    if left := len(selection.all_spans) - len(shown):
        yield f"and {counted(left, 'more span')}, none with a worse L/n"


def _reaction_lines(solution: Solution, units: Units) -> Iterator[str]:
    """Each case and combination if they are few. Otherwise the first cases, and a range for each envelope."""
    model = solution.model
    axes = world_axes(model)
    yield f"reactions ({', '.join('XYZ'[k] for k in axes)}){f' in {units.force}' if units.force else ''}"
    most = MOST_CASES // 2 if solution.girders else MOST_CASES
    shown = list(solution) if len(solution) <= most else [name for name in model.cases if name in solution][:most]
    ranges = {title: each for title, each in solution.envelopes.items() if not set(each.cases) <= set(shown)}
    for name in shown:
        yield f"  {name:<9} {_reactions(solution, name, axes)}"
        if solution.girders and solution.reference:
            yield f"    whole frame: {_reactions(solution.reference, name, axes)}"
    for title, envelopes in ranges.items():
        title = title if model.combinations or title in model.vehicles else "any case"
        yield f"  {title:<9} {_reaction_ranges(solution, envelopes.reactions, axes)}"
    left_out = [
        counted(count, noun)
        for noun, names in (("case", model.cases), ("combination", model.combinations))
        if (count := len(set(names) - set(shown)))
    ]
    if left_out:
        yield f"  {' and '.join(left_out)} not listed one by one: see the result files"


def _rounded(values: Array, largest: float) -> list[str]:
    """To four figures of the largest."""
    decimals = max(3 - int(np.floor(np.log10(largest or 1.0))), 0)
    return [significant(value + 0.0, 12) for value in np.round(values, decimals).tolist()]


def _reactions(solution: Solution, name: str, axes: list[int]) -> str:
    model, result = solution.model, solution[name]
    supports = np.flatnonzero(model.supported)
    forces = {f"sum of {len(supports)}": result.resisted}
    if len(supports) <= MOST_SUPPORTS:
        forces = {f"joint {model.joint_name(joint)}": result.support_forces[joint] for joint in supports}
    largest = max(peak(result.support_forces), 1e-3 * peak(result.axial))
    return "  ".join(f"{where} ({', '.join(_rounded(each[axes], largest))})" for where, each in forces.items())


def _reaction_ranges(solution: Solution, bounds: MinMax, axes: list[int]) -> str:
    model, texts = solution.model, []
    supports = np.flatnonzero(model.supported)
    places = {f"any of {len(supports)}": list(supports)}
    if len(supports) * len(axes) <= 6:
        places = {f"joint {model.joint_name(joint)}": [joint] for joint in supports}
    for where, joints in places.items():
        pairs = np.column_stack([bounds.least[joints].min(axis=0), bounds.greatest[joints].max(axis=0)])[axes]
        ends = [_rounded(pair, peak(bounds.largest[:, :3])) for pair in pairs]
        texts.append(f"{where} ({', '.join(low if low == high else f'{low} to {high}' for low, high in ends)})")
    return "  ".join(texts)
