"""Printing, columns and progress. Users' text must not steer the terminal, and no encoding may cause a crash."""

import errno
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import TextIO

from .messages import Message

_PLAIN = str.maketrans({
    "×": "x", "…": "...", "²": "2", "⁴": "4", "·": ".", "−": "-", "≤": "<=", "≥": ">=", "√": "sqrt",
    "Δ": "Delta", "δ": "delta", "α": "alpha", "ε": "eps", "τ": "tau", "ψ": "psi", "γ": "gamma", "–": "-",
})  # fmt: skip
QUIET, TICK = 2.0, 0.2  # seconds: before anything is shown, and between looks at the stage
WIDTH = 32


def say(text: str = "", error: bool = False) -> None:
    stream = sys.stderr if error else sys.stdout
    if stream is None:
        return
    text = "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)
    encoding = getattr(stream, "encoding", None) or "ascii"
    if not encoding.lower().startswith("utf"):
        text = text.translate(_PLAIN)
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except OSError as fault:
        if fault.errno == errno.EINVAL:  # how Windows says that the reader of a pipe has gone
            raise BrokenPipeError from None
        raise


def say_messages(source: object, messages: Iterable[Message]) -> None:
    for number, message in enumerate(messages, start=1):
        say(f"{source}: [{number}] {message}".replace("\n", " "), error=True)


def table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows
    )


@contextmanager
def progress_line(first: str = "reading") -> Iterator[None]:
    """One line that says what a long run is doing, rubbed out when it ends. Nothing else may print meanwhile."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield
        return
    stages, done = [first], Event()
    thread = Thread(target=_show, args=(sys.stderr, stages, done), daemon=True)
    thread.start()
    try:
        from analysis.progress import listening  # this loads numpy and scipy, which is part of the wait

        with listening(stages.append):
            yield
    finally:
        done.set()
        thread.join()


def _show(stream: TextIO, stages: list[str], done: Event) -> None:
    """In plain ASCII and with no escape codes, so that any console can show it."""
    start, shown = time.monotonic(), ""
    if done.wait(QUIET):
        return
    with suppress(OSError, ValueError):  # a terminal that has gone is no reason to stop
        while not done.is_set():
            if (text := f"dxf-bridge: {stages[-1]}, {time.monotonic() - start:.0f} s") != shown:
                print(f"\r{text:{WIDTH}}", end="", file=stream, flush=True)
                shown = text
            done.wait(TICK)
        print(f"\r{'':{WIDTH}}\r", end="", file=stream, flush=True)
