"""One drawing of a set, from file to outputs. What goes in and what comes out can cross to another process."""

import hashlib
import json
from contextlib import nullcontext, suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from ..messages import Log, Message
from ..options import Reading, Writing, notes_beside, output_stem
from ..process import without_collection
from ..terminal import progress_line
from ..version import __version__
from ..writing.files import KEPT_FILE, WriteError, earlier_lines, write_output
from ..writing.kinds import STAMP


@dataclass(frozen=True)
class Task:
    path: Path
    folder: Path
    reading: Reading
    writing: Writing
    skip_unchanged: bool = False
    stamped: bool = False  # leave a record, so that a later run can skip it
    protected: tuple[Path, ...] = ()  # other inputs of the set that an output could land on
    shows_progress: bool = False  # on a terminal; never in a worker
    overlay_first: bool = False

    @property
    def stamp(self) -> Path:
        return self.folder / f".{self.path.name}.stamp"


@dataclass(frozen=True, repr=False)
class DrawingOutcome:
    source: Path
    status: str  # solved, refused, or failed if the outputs could not be made
    messages: tuple[Message, ...] = ()
    rows: list[dict[str, Any]] = field(default_factory=list)  # one for each structure
    files: list[Path] = field(default_factory=list)
    title: dict[str, str] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)  # for the terminal
    skipped: bool = False
    index: list[dict[str, Any]] = field(default_factory=list)  # of its sheets, for a bound set
    passes: bool = False  # as `Run.passes`
    parts: dict[str, dict[str, str]] = field(default_factory=dict)  # of each structure's status
    # Whatever fails or could not be checked: its structure, and why. Failures come first.
    shortfalls: list[tuple[str, str]] = field(default_factory=list)
    older: list[Path] = field(default_factory=list)  # outputs of an earlier run, which stay beside `files`

    @property
    def sheets(self) -> Path | None:
        names = (f"{self.source.stem}.pdf", f"{self.source.name}.pdf")  # the second for a DWG beside its DXF
        return next((file for file in self.files if file.name in names), None)

    @property
    def missed_limits(self) -> list[dict[str, Any]]:
        """The rows of the structures with a limit that fails, or that could not be checked."""
        return [row for row in self.rows if row.get("limits", "pass") != "pass"]

    @property
    def was_locked(self) -> bool:
        """An input could not be opened, which says nothing about its content."""
        return any(m.code == "unreadable" and " cannot be read: " in m.text for m in self.messages)

    @property
    def may_clear_up(self) -> bool:
        """The fault is a lock or a full disk, so the same drawing is worth another try."""
        return self.was_locked or any(message.code == "unwritable" for message in self.messages)

    @property
    def remark(self) -> str:
        """The first error or warning about the drawing. If it was solved, a shortfall comes first."""
        if self.status == "solved" and self.shortfalls:
            return self.shortfalls[0][1][:200]
        faults = (m for m in self.messages if m.level != "info" and m.code != KEPT_FILE)
        return next((f"{m.code}: {m.text}"[:200] for m in faults), "")

    def __repr__(self) -> str:
        states = [self.status, *["skipped"] * self.skipped, *["falls short"] * bool(self.shortfalls)]
        return f"<Outcome of {self.source.name}: {', '.join(states)}{self.remark and f'; {self.remark}'}>"


def failure(path: Path, code: str, text: str, before: tuple[Message, ...] = ()) -> DrawingOutcome:
    status = "refused" if code == "unreadable" else "failed"
    row = {"status": status, "message": f"{code}: {text}", "overall": "refused"}
    return DrawingOutcome(path, status, (*before, Message("error", code, text)), [row])


def perform(task: Task) -> DrawingOutcome:
    """Never raises, short of an interrupt."""
    kept = Log()  # apart from the other messages, since a skipped run must not repeat these
    outcome = _perform(task, kept)
    return replace(outcome, messages=(*outcome.messages, *kept.messages))


def abandoned(task: Task, text: str) -> DrawingOutcome:
    """Treated like a refusal, so that an earlier run's results do not stay behind."""
    outcome, kept = failure(task.path, "failed", text), Log()
    with suppress(Exception):
        from ..run import Run
        from ..writing.outputs import write_outputs

        run = Run(task.path, outcome.messages, inputs=(task.path, *task.reading.notes))
        write_outputs(run, task.folder, task.writing, kept, task.protected)
    return replace(outcome, messages=(*outcome.messages, *kept.messages))


def _perform(task: Task, kept: Log) -> DrawingOutcome:
    try:
        if not task.path.exists():
            return failure(task.path, "unreadable", f"{task.path} does not exist.")
        fingerprint = _fingerprint(task) if task.stamped else ""
        if task.skip_unchanged and (earlier := _earlier(task, fingerprint)):
            return earlier
        with without_collection(), progress_line() if task.shows_progress else nullcontext():
            outcome = _analyse(task, kept)
        if task.stamped and outcome.status != "failed" and not outcome.may_clear_up:
            record = {"fingerprint": fingerprint, "hashes": list(map(_digest, outcome.files)), **asdict(outcome)}
            write_output(task.stamp, json.dumps(record, default=lambda path: path.name).encode(), STAMP, kept)
        return outcome
    except WriteError as error:
        return failure(task.path, "unwritable", str(error))
    except Exception as error:
        return abandoned(task, f"The analysis stopped on a fault in dxf-bridge ({type(error).__name__}: {error}).")


def _analyse(task: Task, kept: Log) -> DrawingOutcome:
    from ..run import run_file
    from ..writing.outputs import write_outputs
    from .summary import shortfalls, summary_rows
    from .terminal_lines import result_lines, written_lines

    run = run_file(task.path, task.reading)
    try:
        written = write_outputs(run, task.folder, task.writing, kept, task.protected, task.overlay_first)
    except WriteError as error:
        return failure(task.path, "unwritable", str(error), run.messages)
    lines = result_lines(run) + written_lines(written.files)
    if output_stem(task.path) != task.path.stem:
        lines.append(f"{task.path.stem}.dxf lies beside it, so {task.path.stem}.pdf and the like are left to that file")
    return DrawingOutcome(
        source=task.path,
        status=run.status,
        messages=written.messages,
        rows=summary_rows(run, written.messages),
        files=written.files,
        title=dict(run.project.title),
        lines=lines + earlier_lines(written.older),
        older=written.older,
        index=written.index,
        passes=run.passes,
        parts={structure.name: dict(structure.checks.parts) for structure in run.structures},
        shortfalls=shortfalls(run),
    )


def _digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return "unreadable"


def _fingerprint(task: Task) -> str:
    reading, beside = task.reading, notes_beside(task.path)
    files = [(file.name, _digest(file)) for file in (task.path, *reading.notes, *([beside] if beside else []))]
    if (stem := output_stem(task.path)) != task.path.stem:
        files.append((stem, ""))  # its outputs have other names now
    return hashlib.sha256(ascii((__version__, files, replace(reading, notes=()), task.writing)).encode()).hexdigest()


def _earlier(task: Task, fingerprint: str) -> DrawingOutcome | None:
    """A stamp that lacks a key is of no use. So one from release 1.1.0, which let a buckled structure pass, is not."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        record = json.loads(task.stamp.read_bytes())
        files = [task.folder / name for name in record["files"]]
        if record["fingerprint"] == fingerprint and list(map(_digest, files)) == record["hashes"]:
            older = [file for name in record.get("older", ()) if (file := task.folder / name).exists()]
            return DrawingOutcome(
                source=task.path,
                messages=tuple(map(_message, record["messages"])),
                files=files,
                lines=["unchanged, skipped", *earlier_lines(older)],
                older=older,
                skipped=True,
                shortfalls=[(structure, why) for structure, why in record["shortfalls"]],
                **{key: record[key] for key in ("status", "rows", "title", "index", "passes", "parts")},
            )
    return None


def _message(saved: dict[str, Any]) -> Message:
    at, handles, structures = saved["at"] and tuple(saved["at"]), tuple(saved["handles"]), tuple(saved["structures"])
    return Message(saved["level"], saved["code"], saved["text"], at, handles, structures)
