"""What each command does. Each returns the exit status."""

import gc
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import fields
from pathlib import Path

from plotting.order import natural

from ..formats.table import DWG, ENDINGS
from ..freecad import install
from ..messages import Log, refuse, significant
from ..options import DEFAULT_FORMATS, Reading, Writing, reading_options, require_extras
from ..process import without_collection
from ..sets import batch
from ..sets.inputs import find_inputs, left_out_dwgs
from ..sets.tasks import DrawingOutcome, Task
from ..terminal import progress_line, say, say_messages, table
from ..writing.files import WriteError, earlier_lines, is_ours, write_whole
from ..writing.kinds import MODELS

MOST_ROWS = 20  # structures of one drawing in the table of a set
MOST_MISSED = 20
PART_COLUMNS = {"limits": "limits", "members": "design", "buckling": "buckling"}  # headings, by part of the status


class WrongCall(ValueError):
    pass


def _reading(options: Namespace) -> Reading:
    reading = reading_options(list(map(Path, options.notes)), options.method, options.tolerance, options.flatten)
    for file in reading.notes:
        if not file.exists():
            raise refuse("unreadable", f"The notes file {file} does not exist.")
    return reading


def analyse(options: Namespace) -> int:
    formats = list(options.formats or DEFAULT_FORMATS)
    if options.watch and not options.formats:
        formats.append("overlay")
    if options.set:
        formats.append("pdf")
    require_extras(*formats)
    if options.set and not options.set.lower().endswith(".pdf"):
        raise WrongCall("--set needs the name of a PDF file")
    writing = Writing(
        formats=formats,
        sheet=options.sheet,
        layouts=options.layouts,
        label_all=options.label_all,
        report=options.report or any((options.report_case, options.report_member, options.report_joint)),
        report_case=options.report_case,
        report_members=tuple(options.report_member),
        report_joints=tuple(options.report_joint),
        detail=options.detail,
    )
    reading, folder, bind = _reading(options), Path(options.output), options.set and Path(options.set)
    found, empty, is_set = find_inputs(options.inputs)
    say_messages("dxf-bridge", left_out_dwgs(options.inputs))

    def plan() -> list[Task]:
        found[:] = find_inputs(options.inputs)[0] if options.watch else found
        return batch.plan(found, folder, reading, writing, options.skip_unchanged, stamped=is_set)

    def conclude(outcomes: list[DrawingOutcome]) -> list[Path]:
        kept = Log()
        try:
            with progress_line("writing") if bind else nullcontext():
                return batch.conclude(found, outcomes, folder, bind, reading, kept) if is_set or bind else []
        finally:
            say_messages("dxf-bridge", kept.messages)

    if options.watch:
        from ..sets.watch import keep_watching

        latest: dict[Path, DrawingOutcome] = {}

        def report(outcomes: list[DrawingOutcome]) -> None:
            latest.update((outcome.source, outcome) for outcome in outcomes)
            _say_each(outcomes, in_full=True)
            try:
                conclude([latest[each.path] for each in found if each.path in latest])
            except WriteError as error:
                say(f"dxf-bridge: error unwritable: {error}", error=True)
            say("Watching for the next save. Ctrl-C stops.")

        try:
            keep_watching(plan, report)
        except KeyboardInterrupt:
            return 0
    tasks = plan()
    with without_collection(), _tidy_end() if len(tasks) > 1 else nullcontext():
        outcomes = batch.perform_all(tasks, None, options.jobs, progress=True) + batch.nothing_found(empty)
        gc.freeze()  # the process is about to end, and sweeping up a large drawing first would take a second
    _say_each(outcomes, in_full=len(outcomes) == 1)
    if len(outcomes) > 1:
        say(_set_table(outcomes))
    for file in conclude(outcomes) if found else ():
        say(f"wrote {file}")
    return _exit_status(any(o.status != "solved" for o in outcomes), not all(o.passes for o in outcomes))


def _exit_status(has_error: bool, falls_short: bool) -> int:
    return 1 if has_error else 3 if falls_short else 0


@contextmanager
def _tidy_end() -> Iterator[None]:
    """SIGTERM unwinds as Ctrl-C does, so that the pool stops its workers and clears up after them."""
    if threading.current_thread() is not threading.main_thread() or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _say_each(outcomes: Sequence[DrawingOutcome], in_full: bool) -> None:
    for outcome in outcomes:
        say_messages(outcome.source, outcome.messages)
        if in_full and outcome.lines:
            say("\n  ".join([f"{outcome.source}: {outcome.status}", *outcome.lines]))
        else:
            for line in earlier_lines(outcome.older):
                say(f"{outcome.source}: {line}")


def _set_table(outcomes: Sequence[DrawingOutcome]) -> str:
    judged = {part for outcome in outcomes for parts in outcome.parts.values() for part in parts}
    columns = [part for part in PART_COLUMNS if part in judged]
    units = {"tension": "force_unit", "compression": "force_unit", "deflection": "length_unit"}
    rows = [["drawing", "structure", "status", *units, "warnings", *(PART_COLUMNS[part] for part in columns)]]
    for outcome in outcomes:
        in_order = sorted(outcome.rows, key=lambda row: natural(row.get("structure", "")))
        for row in in_order[:MOST_ROWS]:
            values = [f"{significant(abs(row[k]))} {row[unit] or ''}" if k in row else "" for k, unit in units.items()]
            status = f"{row['status']} (unchanged)" if outcome.skipped else row["status"]
            parts = outcome.parts.get(row.get("structure", ""), {})
            values += [str(row.get("warnings") or ""), *(parts.get(part, "") for part in columns)]
            rows.append([str(outcome.source), row.get("structure", ""), status, *values])
        if (more := len(in_order) - MOST_ROWS) > 0:
            rows.append([str(outcome.source), f"and {more} more", f"see {batch.SUMMARY}", *[""] * (len(rows[0]) - 3)])
    solved, skipped = sum(o.status == "solved" for o in outcomes), sum(o.skipped for o in outcomes)
    text = f"{table(rows)}\n{solved} of {len(outcomes)} drawings solved"
    if skipped:
        text += f"; {skipped} unchanged and skipped"
    missed = [f"{o.source}, {structure}: {text}" for o in outcomes for structure, text in o.shortfalls]
    if len(missed) > MOST_MISSED:
        missed[MOST_MISSED:] = [f"and {len(missed) - MOST_MISSED} more that fall short: see {batch.SUMMARY}"]
    return "\n".join([text, *missed])


def check(options: Namespace) -> int:
    from ..run import run_file
    from .checking import found_lines, starter_notes

    reading = _reading(options)
    found, empty, _ = find_inputs(options.inputs)
    say_messages("dxf-bridge", left_out_dwgs(options.inputs))
    _say_each(batch.nothing_found(empty), in_full=False)
    refused, missed = bool(empty), False
    for each in found:
        with progress_line():
            run = run_file(each.path, reading)
        refused |= run.status == "refused"
        missed |= not run.passes
        say("\n  ".join(found_lines(run)))
        say_messages(each.path, run.messages)
        if starter := starter_notes(run):
            say("\n".join(["", *starter]))
    return _exit_status(refused, missed)


def _fresh(options: Namespace) -> Path:
    """A drawing that someone has worked on is not replaced unasked."""
    target = Path(options.target)
    kind = ENDINGS[target.suffix.lower()]
    if kind.is_drawing and target.is_file() and not options.force and not is_ours(target, MODELS[kind.name]):
        raise WriteError(f"{target} exists already. Pass --force to replace it.")
    return target


def template(options: Namespace) -> int:
    from ..drafting.standard import template_drawing

    return _write_drawing(options, template_drawing)


def new(options: Namespace) -> int:
    from ..drafting.standard import StandardOptions, standard_drawing

    given = StandardOptions(**{field.name: getattr(options, field.name) for field in fields(StandardOptions)})
    try:
        return _write_drawing(options, lambda: standard_drawing(given))
    except ValueError as error:
        raise WrongCall(str(error)) from None


def _write_drawing(options: Namespace, make: Callable[[], bytes]) -> int:
    kind = ENDINGS.get(Path(options.target).suffix.lower())
    if kind is None or not kind.is_drawing:
        raise WrongCall(f"{options.target} must end in .dxf or .dwg")
    kind.require()
    target, data = _fresh(options), make()
    if kind is DWG:
        from ..formats.dwg.writer import dwg_of_dxf

        data = dwg_of_dxf(data)
    write_whole(target, MODELS[kind.name].sealed(data))
    say(f"wrote {options.target}\nNext: dxf-bridge analyse {options.target}")
    return 0


def convert(options: Namespace) -> int:
    from ..run import convert as convert_file

    if Path(options.target).suffix.lower() not in ENDINGS:
        raise WrongCall(f"{options.target} must end in one of {', '.join(ENDINGS)}")
    with progress_line():
        messages = convert_file(
            options.source,
            _fresh(options),
            notes=list(map(Path, options.notes)),
            tolerance=options.tolerance,
            flatten=options.flatten,
            force=options.force,
        )
    say_messages(options.source, messages)
    say(f"wrote {options.target}")
    return 0


def sections(options: Namespace) -> int:
    from .catalogue import list_sections

    return list_sections(" ".join(options.pattern))


def install_freecad(options: Namespace) -> int:
    say(
        f"wrote {install(options.folder and Path(options.folder))}\nIn FreeCAD: Macro > Macros... > DxfBridge > Execute"
    )
    return 0
