"""A set of drawings: analysed side by side, summed up in one table, and bound into one PDF."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from ..messages import Log
from ..options import DEFAULT_FORMATS, FilePath, Reading, Writing, reading_options
from ..writing import kinds
from ..writing.files import EARLIER_OUTPUT, WriteError, earlier_lines, python_warnings, require_not_input, write_output
from ..writing.parts import remove_abandoned_parts
from ..writing.spreadsheet import csv_bytes, text_cell
from .inputs import OUR_OUTPUTS, Input, find_inputs, left_out_dwgs
from .pool import cores, on_executor, on_processes
from .tasks import DrawingOutcome, Task, failure, perform

SUMMARY = "summary.csv"
COLUMNS = (
    "file", "structure", "status", "kind", "members", "tension", "tension_member", "tension_case", "compression",
    "compression_member", "compression_case", "deflection", "deflection_joint", "deflection_case", "force_unit",
    "length_unit", "warnings", "message", "limits", "limit_ratio", "worst_limit", "deflection_at",
    "order", "buckling_factor", "buckling_case", "frequency",
    "design", "design_ratio", "design_member", "design_case", "design_clause", "design_remark", "weight", "overall",
)  # fmt: skip
SUMMARY_KIND = kinds.table(*(",".join(COLUMNS[:end]) for end in (None, 33, 26, 22, 18)))  # and every earlier first line


def analyse_set(
    inputs: FilePath | Sequence[FilePath],
    folder: FilePath = "results",
    *,
    executor: Executor | None = None,
    jobs: int | None = None,
    skip_unchanged: bool = False,
    bind: FilePath | None = None,
    progress: bool = False,
    notes: FilePath | Sequence[FilePath] = (),
    method: str = "stiffness",
    tolerance: float | str | None = None,
    flatten: bool = False,
    formats: Sequence[str] = DEFAULT_FORMATS,
    **options: Any,
) -> list[DrawingOutcome]:
    """Analyses files, folders and globs into `folder`. A refusal is an outcome, not an exception."""
    names = [inputs] if isinstance(inputs, str | PathLike) else inputs
    found, empty, _ = find_inputs(names)
    with python_warnings() as log:
        log.messages += left_out_dwgs(names)
    writing = Writing(formats, **options)
    if bind:
        writing = replace(writing, formats=(*writing.formats, "pdf"))
    tasks = plan(
        found, Path(folder), reading_options(notes, method, tolerance, flatten), writing, skip_unchanged, stamped=True
    )
    outcomes = perform_all(tasks, executor, jobs, progress) + nothing_found(empty)
    if found:
        with python_warnings() as kept:
            for outcome in outcomes:
                for line in earlier_lines(outcome.older):
                    kept.warn(EARLIER_OUTPUT, f"For {outcome.source}, {line}.")
            conclude(found, outcomes, Path(folder), Path(bind) if bind else None, tasks[0].reading, kept)
    return outcomes


def plan(
    found: Sequence[Input], folder: Path, reading: Reading, writing: Writing, skip_unchanged: bool, stamped: bool
) -> list[Task]:
    like_outputs = tuple(each.path for each in found if each.path.name.lower().endswith((".json", *OUR_OUTPUTS)))
    stamped = stamped or skip_unchanged
    return [
        Task(each.path, folder / each.place, reading, writing, skip_unchanged, stamped, protected=like_outputs)
        for each in found
    ]


def nothing_found(names: Sequence[str]) -> list[DrawingOutcome]:
    return [failure(Path(name), "unreadable", f"No drawing was found in {name}.") for name in names]


def perform_all(
    tasks: Sequence[Task], executor: Executor | None, jobs: int | None, progress: bool
) -> list[DrawingOutcome]:
    if len(tasks) <= 1 and executor is None:
        return [perform(replace(task, shows_progress=progress)) for task in tasks]
    from tqdm import tqdm

    done = on_executor(tasks, executor) if executor else on_processes(tasks, min(jobs or cores(), len(tasks)))
    try:
        outcomes = dict(tqdm(done, total=len(tasks), unit="drawing", leave=False, disable=None if progress else True))
    finally:
        done.close()
    return [outcomes[task] for task in tasks]


def conclude(
    found: Sequence[Input],
    outcomes: Sequence[DrawingOutcome],
    folder: Path,
    bind: Path | None,
    reading: Reading,
    kept: Log,
) -> list[Path]:
    """Writes the summary and the bound set."""
    names = {each.path: (each.place / each.path.name).as_posix() for each in found}
    rows = [
        {"file": names.get(outcome.source, str(outcome.source)), **row} for outcome in outcomes for row in outcome.rows
    ]
    inputs = [*names, *reading.notes]
    require_not_input(folder / SUMMARY, inputs)
    table = csv_bytes(COLUMNS, ([_cell(row.get(column)) for column in COLUMNS] for row in rows))
    for place in {folder, bind.parent if bind else folder}:
        remove_abandoned_parts(place)
    write_output(folder / SUMMARY, table, SUMMARY_KIND, kept)
    if bind is None:
        return [folder / SUMMARY]
    from ..writing.binding import BoundDrawing, bound_set

    require_not_input(bind, inputs)
    if any(bind.resolve() == file.resolve() for outcome in outcomes for file in outcome.files):
        raise WriteError(f"{bind} is one drawing's own PDF. Give the set another name.")
    drawings = [
        BoundDrawing(names.get(o.source, str(o.source)), o.remark, o.title, o.sheets, o.index) for o in outcomes
    ]
    write_output(bind, bound_set(bind.stem, drawings), kinds.BOUND_SET, kept)
    return [folder / SUMMARY, bind]


def _cell(value: Any) -> Any:
    return text_cell(value) if isinstance(value, str) else f"{value:.12g}" if isinstance(value, float) else value
