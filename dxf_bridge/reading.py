"""From a file of any format to a solved project."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from .drawing.content import LostEntity
from .formats.table import DWG, Format, format_of
from .messages import Log, refuse
from .options import Reading
from .project import Project, check_scale
from .solving import solve_project
from .stored import GivenNotes


def read_and_solve(path: Path, data: bytes, notes_files: Sequence[GivenNotes], reading: Reading) -> Project:
    kind = format_of(path, data)
    if not kind.is_drawing:
        if any(notes.from_office for notes in notes_files) or reading.flatten or reading.tolerance:
            text = "--notes, --flatten and --tolerance apply to DXF drawings. Convert this file to DXF first."
            raise refuse("not-held", text)
        return solve_project(_read_model(kind, data), reading.method)
    from .advice import with_tried_advice  # these load ezdxf
    from .drawing.document import open_document
    from .modelling.read import read_drawing

    log, lost = Log(), list[LostEntity]()
    if kind is DWG:
        kind.require()
        from .formats.dwg.reader import open_dwg

        document, data, lost = open_dwg(data, log)
    else:
        document = open_document(data, log)
    project = read_drawing(document, data, log, notes_files, reading, lost)
    project = replace(project, from_dwg=kind is DWG)
    return with_tried_advice(solve_project(project, reading.method), reading.method)


def _read_model(kind: Format, data: bytes) -> Project:
    project = kind.read(data)
    messages = list(project.messages)
    for structure in project.structures:
        log, model = Log(), structure.model
        check_scale(structure.name, model, project.units, log)
        if not model.supported.any():
            log.error("no-support", f"{structure.name} has no support.", model.joints[0])
        if not model.cases and not model.vehicles:
            log.warn("no-loads", f"{structure.name} has no loads, so there are no forces to report.")
        messages += [replace(message, structures=(structure.name,)) for message in log.messages]
    return replace(project, messages=tuple(messages))
