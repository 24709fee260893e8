"""Writing files whole or not at all, never over an input, and without losing one that is not ours."""

import os
import threading
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from ..messages import Log
from .kinds import FileKind
from .parts import part_file, remove_abandoned_parts

KEPT_FILE = "kept-file"
EARLIER_OUTPUT = "earlier-output"
WRITING = threading.Lock()  # held while a file is only half in place


class WriteError(OSError):
    """An output could not be written. The message says which, and why."""


def is_same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except (OSError, ValueError):
        return False


def require_not_input(target: Path, inputs: Iterable[Path]) -> None:
    if any(is_same_file(target, each) for each in inputs):
        raise WriteError(f"{target} is an input, and is never overwritten. Choose another place for the output.")


def is_ours(path: Path, kind: FileKind) -> bool:
    """We wrote it, as a file of this kind, and nobody has worked on it since."""
    data = _content(path)
    return data is not None and kind.is_untouched(data)


def write_output(target: Path, data: bytes, kind: FileKind, log: Log) -> None:
    """Replaces a file of ours. Any other is kept under a new name, which the log is told."""
    old, new = _content(target), kind.sealed(data)
    is_taken = os.path.lexists(target) and not os.path.isdir(target)  # noqa: PTH112 (never raises)
    can_go = old is not None and (old in (data, new) or kind.is_untouched(old))
    with WRITING, _replacing(target, new):
        if is_taken and not can_go:
            backup = _move_aside(target)
            text = f"{target} was not dxf-bridge's own output, or may have been worked on since."
            log.warn(KEPT_FILE, f"{text} It is kept as {backup.name}.")


def earlier_lines(older: Sequence[Path]) -> list[str]:
    """Of outputs that were not asked for again, and may no longer agree with the new ones."""
    return [f"left from an earlier run, not refreshed: {', '.join(file.name for file in older)}"] if older else []


@contextmanager
def python_warnings() -> Iterator[Log]:
    """For a public function that has no way to return messages."""
    log = Log()
    try:
        yield log
    finally:
        for message in log.messages:
            warnings.warn(f"{message.code}: {message.text}", stacklevel=4)  # at the line that called that function


def write_whole(target: Path, data: bytes) -> None:
    """Replaces whatever is there."""
    remove_abandoned_parts(target.parent)
    with WRITING, _replacing(target, data):
        pass


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes() if path.is_file() else None
    except (OSError, ValueError):
        return None


def _move_aside(target: Path) -> Path:
    for number in count(1):
        backup = target.with_name(f"{target.name}.{number}.bak")
        if not os.path.lexists(backup):
            with suppress(FileExistsError):
                backup.touch(exist_ok=False)  # claims the name, against another run that writes here
                break
    try:
        target.replace(backup)
    except OSError:
        backup.unlink()
        raise
    return backup


@contextmanager
def _replacing(target: Path, data: bytes) -> Iterator[None]:
    """The body runs when the new file is safely on the disk, just before it takes the target's name."""
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with part_file(target.parent, data) as part:
            yield
            part.replace(target)
    except (OSError, ValueError) as error:
        why = (
            "a file stands where its folder should be"
            if isinstance(error, FileExistsError)
            else getattr(error, "strerror", None) or error
        )
        hint = " If another program has it open, close it there." if isinstance(error, PermissionError) else ""
        stale = " The file there is not from this run." if os.path.isfile(target) else ""  # noqa: PTH113 (never raises)
        raise WriteError(f"{target} cannot be written: {why}.{hint}{stale}") from None
