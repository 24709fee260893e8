"""A run in about twenty lines, for the terminal."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from analysis import Solution
from analysis.arrays import Array, peak
from analysis.design.status import structure_status
from analysis.findings import counted
from analysis.results.bounds import Bounds
from plotting.order import natural
from plotting.selection import Selection, first_largest

from ..project import Structure
from ..run import Run
from ..solving import limit_text, place_name
from ..terminal import table
from ..units import Units, significant
from .design import TO_PASTE, WORDS, choice_lines, design_lines, design_values, ratio_text
from .stability import factor_text, lowest_values, stability_lines
from .summary import peaks

MOST_LINES = 12  # of any one list
MOST_IN_FULL = 2  # more structures than this get a line each
MOST_CASES, MOST_SPANS, MOST_SUPPORTS = 6, 3, 4
MOST_FOR_SPANS = 20_000  # members. Beyond it, finding spans takes as long as reading, so only sheets and limits do.
VERDICTS = {
    "pass": "limits are met",
    "fail": "a limit FAILS",
    "incomplete": "a limit could not be checked",
    "void": "limits are NOT VALID",
}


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
        if structure.solution is not None and structure.solution.enveloped:
            lines += [f"  {line}" for line in _in_full(structure.solution, run.units)]
        elif structure.solution is not None:  # a structure with no loads still vibrates
            lines += [f"  {line}" for line in stability_lines(structure.solution, run.units)]
    return lines


def written_lines(files: Sequence[Path]) -> list[str]:
    """The CSV tables share a line."""
    lines = [f"wrote {file}" for file in files if file.suffix != ".csv"]
    if tables := [file for file in files if file.suffix == ".csv"]:
        lines.append(", ".join([f"wrote {tables[0]}", *(file.name for file in tables[1:])]))
    return lines


def _verdict(solution: Solution | None) -> str:
    if solution is None:
        return "REFUSED"
    status = structure_status(solution)
    verdicts = ["it BUCKLES"] if status.is_past_buckling else []
    if limits := status.parts.get("limits"):
        has_caveat = limits == "pass" and any(each.caveat for each in solution.limits)
        verdicts.append(VERDICTS[limits] + (", but for the sag of some bars" if has_caveat else ""))
    return "; ".join([*verdicts, WORDS[status.parts["members"]] if solution.design else "strength is not checked"])


def _one_line_each(structures: list[Structure], units: Units) -> list[str]:
    kept = sorted(structures, key=lambda each: each.checks.passes)[
        :MOST_LINES
    ]  # those that fail are the last to be cut
    rows = [["structure", "members", "tension", "compression", "deflection", "result"]]
    asked = [structure.model.stability for structure in structures]
    buckling, modes = any(each.buckling for each in asked), any(each.modes for each in asked)
    rows[0][-1:-1] = (
        ["order"] * any(not each.is_linear for each in asked) + ["buckling"] * buckling + ["frequency"] * modes
    )
    rows[0][-1:-1] = ["ratio"] * any(structure.model.design for structure in structures)
    for structure in (each for each in structures if each in kept):
        found = {} if structure.solution is None else peaks(structure.solution, units)
        kinds = {"tension": units.force, "compression": units.force, "deflection": units.length}
        values = [_with_unit(abs(found[kind]), unit) if kind in found else "" for kind, unit in kinds.items()]
        values += [_asked_for(structure, column) for column in rows[0][5:-1]]
        rows.append([structure.name, str(len(structure.model.members)), *values, _verdict(structure.solution)])
    lines = table(rows).splitlines()
    if left := [each for each in structures if each not in kept]:
        unsound = sum(not each.checks.passes for each in left)
        lines.append(f"and {len(left)} more, of which {unsound or 'none'} refused or failing: see the result files")
    verdicts = [each.solution.design for each in structures if each.solution is not None and each.solution.design]
    if chosen := [line for verdict in verdicts for line in choice_lines(verdict, units)]:
        lines += [TO_PASTE, *chosen]
    return lines


def _asked_for(structure: Structure, column: str) -> str:
    if structure.solution is None:
        return ""
    if column == "ratio":
        ratio = design_values(structure.solution).get("design_ratio")
        return "" if ratio is None else ratio_text(ratio)
    found = lowest_values(structure.solution)
    if column == "buckling":
        asked = structure.model.stability.buckling
        return factor_text(found["buckling_factor"]) if "buckling_factor" in found else "none" * bool(asked)
    if column == "frequency":
        return f"{significant(found[column], 3)} Hz" if column in found else ""
    return str(found[column])


def _in_full(solution: Solution, units: Units) -> Iterator[str]:
    yield f"result: {_verdict(solution)}"
    yield from design_lines(solution, units)
    for check in solution.limits:
        yield limit_text(check, solution, units)
    yield from stability_lines(solution, units)
    governing = _governing(solution, units)
    whole = _governing(solution.reference, units) if solution.girders and solution.reference else {}
    for kind, (value, where) in governing.items():
        beside = f"; whole frame {whole[kind][0]}" if kind in whole else ""
        yield f"largest {kind:<12}{value:>14}  {where}{beside}"
    yield from _span_lines(solution, units)
    yield from _reaction_lines(solution, units)


def _with_unit(value: float, unit: str | None) -> str:
    return f"{significant(value)} {unit or ''}".rstrip()


def _governing(solution: Solution, units: Units) -> dict[str, tuple[str, str]]:
    """Each kind of result: its value, and where and in what it occurs."""
    model, found = solution.model, peaks(solution, units)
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
            values[kind] = (
                _with_unit(sizes[index], unit),
                f"member {model.member_name(index % len(model.members))}, {case}",
            )
    if "deflection" in found:
        where = f"{found['deflection_at']}, {found['deflection_case']}"
        if found["deflection_case"] in solution.not_unique:
            where += " (not unique: the bracing is slack)"
        values["deflection"] = _with_unit(found["deflection"], units.length), where
    return values


def _span_lines(solution: Solution, units: Units) -> Iterator[str]:
    if len(solution.model.members) > MOST_FOR_SPANS:
        return
    selection = Selection(solution)
    shown = sorted(selection.spans, key=lambda span: round(span.ratio, 3))[:MOST_SPANS]
    for span in (each for each in selection.spans if each in shown):
        length, share = (span.length, "L") if span.what == "span" else (span.length / 2, "2L")
        yield (
            f"{span.what} of {units.of_length(length)}: {units.of_length(span.movement)} "
            f"{'down' if span.is_down else 'up'} = {share}/{int(span.ratio)} "
            f"{place_name(solution.model, span.place, units)}, {span.case}"
        )
    if left := len(selection.all_spans) - len(shown):
        yield f"and {left} more spans, none with a worse L/n"


def _reaction_lines(solution: Solution, units: Units) -> Iterator[str]:
    """Each case and combination if they are few. Otherwise the first cases, and a range for each envelope."""
    model = solution.model
    axes = [k for k in range(3) if model.normal is None or abs(model.normal[k]) < 1 - 1e-9]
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


def _reaction_ranges(solution: Solution, bounds: Bounds, axes: list[int]) -> str:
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
