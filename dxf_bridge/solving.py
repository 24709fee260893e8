"""Solves each structure of a project, and turns what the mechanics found into messages."""

from collections.abc import Iterator
from dataclasses import replace

from analysis import AnalysisError, BuckledError, Finding, MechanismError, Model, solve
from analysis.design.faults import design_faults
from plotting.wording.movement import limit_message

from .formats.stored_results import against_stored_results
from .messages import Message, as_place
from .project import Project, Structure, linear
from .units import Units

MOST_RINGS = 40


def solve_project(project: Project, method: str, with_design: bool = True) -> Project:
    """Without its design, a structure is still refused for what would stop one."""
    errors = [message for message in project.messages if message.level == "error"]
    everything = any(not message.structures for message in errors)
    faulty = {name for message in errors for name in message.structures}
    structures, messages = [], list(project.messages)
    for structure in project.structures:
        refused = everything or structure.name in faulty
        model = structure.trial if refused else structure.model
        # After a note was refused, a missing grade or combination may only be its symptom.
        faults = [] if everything else design_faults(structure.model)
        if faults and not refused:
            refused, model = True, structure.model
        findings: tuple[Finding, ...] = ()
        try:
            if model is not None:
                asked = model if with_design or model.design is None else replace(model, design=None)
                solution = solve(linear(model)) if refused else solve(asked, method)
                units = (project.units.length or "", project.units.force or "")
                solution = replace(solution, name=structure.name, units=units)
                structure = replace(structure, solution=None if refused else solution, redundants=solution.redundants)
                if not refused and solution.design and solution.design.chosen:
                    structure = replace(structure, model=(model := solution.model))
                if not refused:
                    findings = (*solution.findings, *against_stored_results(project, structure.name, solution))
        except AnalysisError as error:
            findings = error.findings
            if isinstance(error, MechanismError):
                structure = replace(
                    structure, mechanisms=error.mechanisms, redundants=error.redundants, mechanism_shape=error.shape
                )
            elif isinstance(error, BuckledError):
                structure = replace(structure, buckled=error)
        prefix = f"{structure.name}: " if len(project.structures) > 1 else ""
        messages += [_message(fault, structure, structure.model, prefix) for fault in faults]
        messages += [_message(finding, structure, model or structure.model, prefix) for finding in findings]
        messages += _missed_limits(structure, project.units, prefix)
        structures.append(structure)
    return replace(project, structures=tuple(structures), messages=tuple(messages))


def _missed_limits(structure: Structure, units: Units, prefix: str) -> Iterator[Message]:
    if (solution := structure.solution) is None:
        return
    for check in solution.limits:
        text, names = f"The {limit_message(solution, check, units.of_length)}.", (structure.name,)
        if check.ratio is None:
            yield Message("warning", "limit-not-judged", prefix + text, structures=names)
        elif not check.passes:
            yield Message("warning", "over-limit", prefix + text, check.place, structures=names)
        elif check.caveat:
            members = (*check.left_out, *check.free_posts)
            code = "sag-not-judged" if members else "not-combined"
            finding = Finding("warning", code, f"{text} {check.caveat}", members=members)
            yield _message(finding, structure, structure.model, prefix)


def _message(finding: Finding, structure: Structure, model: Model, prefix: str) -> Message:
    members = list(finding.members)
    ends = model.joints[model.members[members]]
    places = model.joints[list(finding.joints)] if finding.joints else ends.mean(axis=1)
    if finding.code in ("plate-panel", "mechanism") and members:
        places = ends.mean(axis=(0, 1))[None]
    rings = () if finding.code == "mechanism" else tuple(map(as_place, places[1:MOST_RINGS]))
    handles = (
        [structure.handles[member] for member in members] if structure.handles and model is structure.model else []
    )
    return Message(
        level=finding.level,
        code=finding.code,
        text=prefix + finding.text,
        at=as_place(places[0]) if len(places) else None,
        handles=tuple(dict.fromkeys(handles)),
        structures=(structure.name,),
        places=rings,
        lines=tuple((as_place(start), as_place(end)) for start, end in ends),
    )
