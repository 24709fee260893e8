"""Analyses again on each save of a drawing or its notes."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from threading import Event

from watchfiles import watch

from ..formats.dwg.object_map import is_whole
from ..messages import Message
from ..options import notes_beside
from .tasks import DrawingOutcome, Task, failure, perform

SETTLE, PATIENCE, RETRY = 0.06, 2.0, 1.0  # seconds: for a save to end, for one that looks half done, for a lock
State = tuple[object, ...]


def _state(task: Task) -> State:
    def stat(path: Path | None) -> object:
        try:
            return path and (info := path.stat()) and (info.st_mtime_ns, info.st_size, info.st_ino)
        except OSError:
            return None

    return tuple(map(stat, (task.path, notes_beside(task.path), *task.reading.notes)))


def _looks_half_saved(task: Task) -> bool:
    """Gone for a moment while CAD renames it, or a drawing that has no end yet."""
    try:
        if task.path.suffix.lower() == ".dwg":
            return not is_whole(task.path.read_bytes())
        with task.path.open("rb") as file:
            file.seek(max(file.seek(0, 2) - 256, 0))
            return task.path.suffix.lower() == ".dxf" and b"EOF" not in file.read().upper()
    except OSError:
        return True


def _lock_on(task: Task) -> DrawingOutcome | None:
    """Some CAD programs let nobody read a drawing while they have it open. That is no reason to clear its results."""
    for path in filter(None, (task.path, notes_beside(task.path), *task.reading.notes)):
        try:
            with path.open("rb") as file:
                file.read(1)
        except FileNotFoundError:
            continue
        except OSError as error:
            text = f"{path} cannot be read: {error.strerror}. It is tried every second; until then the results are old."
            return failure(task.path, "unreadable", text)
    return None


def _wake_ups(folders: Sequence[Path], stop: Event | None) -> Iterator[object]:
    """Folders are watched, since saving by rename replaces the file. The time-out covers shares that send no events."""
    yield None
    yield from watch(
        *folders,
        watch_filter=None,
        debounce=100,
        step=20,
        rust_timeout=250,
        yield_on_timeout=True,
        recursive=False,
        stop_event=stop,
    )


def keep_watching(
    plan: Callable[[], list[Task]], report: Callable[[list[DrawingOutcome]], None], stop: Event | None = None
) -> None:
    """Until interrupted. `plan` is asked each time, so new drawings in a folder are picked up.

    `report` is also called, perhaps with no outcomes, when a drawing has gone from the plan.
    """
    done: dict[Path, State] = {}
    changed: dict[Path, tuple[State, float]] = {}
    locked: dict[Path, float] = {}
    said: dict[Path, tuple[Message, ...]] = {}
    missing: dict[Path, float] = {}
    files = [file for task in plan() for file in (task.path, *task.reading.notes)]
    for _ in _wake_ups([folder for folder in {file.parent for file in files} if folder.is_dir()] or [Path()], stop):
        due = [(task, _state(task)) for task in plan()]
        planned = {task.path for task, _ in due}
        for path in done.keys() - planned:
            del done[path]
            missing[path] = time.monotonic()
        missing = {path: since for path, since in missing.items() if path not in planned}  # it was only being saved
        deleted = [path for path, since in missing.items() if time.monotonic() - since > PATIENCE]
        for path in deleted:
            del missing[path]
        due = [
            (task, state)
            for task, state in due
            if state != done.get(task.path) or time.monotonic() > locked.get(task.path, float("inf"))
        ]
        if due:
            time.sleep(SETTLE)
        outcomes = []
        for task, state in due:
            if changed.get(task.path, (None,))[0] != state:
                changed[task.path] = (state, time.monotonic())
            if _state(task) != state or (
                _looks_half_saved(task) and time.monotonic() - changed[task.path][1] < PATIENCE
            ):
                continue
            outcome = _lock_on(task) or perform(replace(task, shows_progress=True, overlay_first=True))
            again = done.get(task.path) == state and said.get(task.path) == outcome.messages
            done[task.path], said[task.path] = state, outcome.messages
            locked.pop(task.path, None)
            if outcome.may_clear_up:
                locked[task.path] = time.monotonic() + RETRY
            if not again:  # one lock is reported once
                outcomes.append(outcome)
        if outcomes or deleted:
            report(outcomes)
