"""Analyse, check and convert: the Python face of the command."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analysis import AnalysisError
from analysis.design.status import passes
from analysis.progress import begin

from . import limits
from .formats.table import ENDINGS
from .messages import Log, Message, Refused, refuse, summarised
from .options import DEFAULT_FORMATS, FilePath, Reading, Writing, notes_beside, reading_options
from .process import without_collection
from .project import Project, Result
from .reading import read_and_solve
from .stored import GivenNotes
from .text_files import read_bytes
from .writing.files import EARLIER_OUTPUT, earlier_lines, python_warnings, require_not_input, write_output, write_whole
from .writing.kinds import MODELS
from .writing.outputs import figures, write_outputs
from .writing.parts import remove_abandoned_parts

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A model with one of these faults is still the model that was drawn, and can be mended in its new form.
KEPT = ("mechanism", "no-support", "slack", "equilibrium")


@dataclass(frozen=True, eq=False, repr=False)
class Run(Result):
    _written: set[tuple[Path, int]] = field(default_factory=set, init=False)  # these are not from an earlier run

    @property
    def meets_limits(self) -> bool:
        """False if a structure was refused, or if a limit fails or could not be checked."""
        solutions = [structure.solution for structure in self.structures if structure.solution is not None]
        return self.status == "solved" and all(check.passes for each in solutions for check in each.limits)

    @property
    def passes(self) -> bool:
        """As `meets_limits`, and false too if a design fails or is incomplete, or a buckling factor is under 1."""
        return passes(self.overall)

    def write(
        self, folder: FilePath = "results", formats: Sequence[str] = DEFAULT_FORMATS, **options: Any
    ) -> list[Path]:
        """Writes the outputs, each whole or not at all, and returns their paths. Raises `OSError` if one cannot be.

        Someone else's file in the way is kept as a numbered `.bak`, with a `UserWarning`. Another names the outputs
        of an earlier run that stay beside the new ones.
        """
        with python_warnings() as log:
            written = write_outputs(self, Path(folder), Writing(formats, **options), log)
            self._written.update(map(_version, written.files))
            for line in earlier_lines([file for file in written.older if _version(file) not in self._written]):
                log.warn(EARLIER_OUTPUT, f"In {folder}, {line}.")
            return written.files

    def figures(self, **options: Any) -> list["Figure"]:
        """The sheets as matplotlib figures, with the options of `write`. With `report`, its pages follow them."""
        return figures(self, Writing(**options))


def _version(file: Path) -> tuple[Path, int]:
    return file.resolve(), file.stat().st_mtime_ns


def analyse(
    path: FilePath,
    *,
    notes: FilePath | Sequence[FilePath] = (),
    method: str = "stiffness",
    tolerance: float | str | None = None,
    flatten: bool = False,
) -> Run:
    """Reads and solves a DXF, DWG, IFC, SAF, model JSON or deck. Raises `Refused` unless every structure is solved.

    `notes` are files, or the notes themselves as text.
    """
    run = check(path, notes=notes, method=method, tolerance=tolerance, flatten=flatten)
    if run.status == "refused":
        raise Refused(run.messages, run)
    return run


def check(
    path: FilePath,
    *,
    notes: FilePath | Sequence[FilePath] = (),
    method: str = "stiffness",
    tolerance: float | str | None = None,
    flatten: bool = False,
) -> Run:
    """As `analyse`, but a refusal is returned, not raised: see `status` and `messages`."""
    return run_file(Path(path), reading_options(notes, method, tolerance, flatten))


def convert(
    source: FilePath,
    target: FilePath,
    *,
    notes: FilePath | Sequence[FilePath] = (),
    tolerance: float | str | None = None,
    flatten: bool = False,
    force: bool = False,
) -> tuple[Message, ...]:
    """The format follows the target's ending. Returns the messages, which name what that format cannot hold.

    Someone else's file at the target is kept as a numbered `.bak`. With `force`, a drawing is replaced outright.
    """
    target = Path(target)
    if (kind := ENDINGS.get(target.suffix.lower())) is None:
        raise ValueError(f"{target} must end in one of {', '.join(ENDINGS)}")
    kind.require()
    run = run_file(Path(source), reading_options(notes, "stiffness", tolerance, flatten))
    if any(message.level == "error" and message.code not in KEPT for message in run.messages):
        raise Refused(run.messages, run)
    require_not_input(target, run.inputs)
    begin("writing")
    log = Log()
    log.messages += [
        replace(message, level="warning") if message.level == "error" else message for message in run.messages
    ]
    if kind.is_drawing and (beside := notes_beside(target)):
        log.warn(
            "duplicate", f"{beside.name} lies beside the new drawing and will be read with it, adding its loads again."
        )
    for structure in run.structures:
        if structure.solution is not None and structure.solution.design and structure.solution.design.chosen:
            log.warn("not-held", f"{structure.name} was written with the sections that were chosen, and no CHOOSE.")
    try:
        log.messages += kind.left_out(run.project)
        data = kind.write(run.project)
    except AnalysisError as error:
        raise refuse(error.findings[0].code, str(error)) from None
    if force and kind.is_drawing:
        write_whole(target, MODELS[kind.name].sealed(data))
    else:
        remove_abandoned_parts(target.parent)
        write_output(target, data, MODELS[kind.name], log)
    return summarised(log.messages)


def run_file(path: Path, reading: Reading) -> Run:
    files = [GivenNotes(file, from_office=True) for file in reading.notes]
    if reading.notes_text:
        files.append(GivenNotes(None, text=reading.notes_text))
    if path.name and (beside := notes_beside(path)):
        files.append(GivenNotes(beside, from_office=False))
    inputs, checksum = (path, *(file.path for file in files if file.path)), ""
    try:
        data = read_bytes(path, limits.FILE_BYTES)
        checksum = hashlib.sha256(data).hexdigest()
        with without_collection():
            project = read_and_solve(path, data, files, reading)
    except Refused as refusal:
        project = Project(messages=refusal.messages)
    return Run(path, summarised(project.messages), checksum, reading.method, project, inputs)
