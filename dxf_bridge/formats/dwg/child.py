"""Runs the native library in a process of its own, so that a crash or a hang costs one drawing only."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ... import limits

SCRIPT = Path(__file__).with_name("native.py")
FULL_DISK = re.compile("(?i)no space left on device|not enough space on the disk|disk quota exceeded")
SETTINGS = {
    "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1",  # no decimal commas, and no need of the system's ICU library
    "DOTNET_GCHeapHardLimit": f"{limits.DWG_MEMORY:X}",
}


class LibraryFailed(Exception):
    """Says how, to follow "the DWG library"."""


class LibraryNotRun(LibraryFailed):
    """The fault is the machine's, such as a full disk, and says nothing about the drawing."""


class Converted(NamedTuple):
    dwg: bytes
    dxf: bytes  # as the library read that DWG
    classes: dict[int, str]  # the file's own classes of entities
    entities: list[list[str]]  # the less usual ones that it met: handle, kind, handle of the block, layer


def from_dwg(data: bytes) -> Converted:
    return _convert("drawing.dwg", data, "read")


def to_dwg_and_back(dxf: bytes) -> Converted:
    return _convert("given.dxf", dxf, "write", "read")


def _convert(name: str, data: bytes, *steps: str) -> Converted:
    """On a copy, so that the library never holds the user's file."""
    try:
        with TemporaryDirectory(prefix="dxf-bridge-", ignore_cleanup_errors=True) as place:
            folder = Path(place)
            (folder / name).write_bytes(data)
            try:
                _run(folder, limits.DWG_SECONDS * (1 + len(data) / 5e6), steps)
            except LibraryFailed:
                _require_room(folder)
                raise
            if (folder / "read.dxf").stat().st_size > limits.FILE_BYTES:
                raise LibraryFailed(f"made more than {limits.FILE_BYTES:,} bytes of DXF of it, which is the limit")
            report = json.loads((folder / "report.json").read_bytes())
            dwg, dxf = (folder / "drawing.dwg").read_bytes(), (folder / "read.dxf").read_bytes()
    except OSError as error:
        remedy = "It needs room in the temporary folder: free some, or set TMPDIR to another folder"
        raise LibraryNotRun(f"could not be run ({error.strerror or error}). {remedy}") from None
    return Converted(dwg, dxf, dict(report["classes"]), report["entities"])


def _require_room(folder: Path) -> None:
    """On a full disk the library fails in many ways, and may have no room to say why. So try to write more."""
    with max(folder.iterdir(), key=lambda path: path.stat().st_size).open("ab") as file:
        file.write(os.urandom(1 << 18))  # which no file system can compress


def _run(folder: Path, seconds: float, steps: tuple[str, ...]) -> None:
    # Ctrl-C must not reach it: that would look like a crash. We stop it ourselves.
    child = subprocess.Popen(
        [sys.executable, "-P", str(SCRIPT), str(folder), str(seconds + 10), *steps],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | SETTINGS,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    with child:
        try:
            end = time.monotonic() + seconds
            while child.returncode is None:
                if time.monotonic() > end:
                    raise LibraryFailed(f"had not finished after {seconds:.0f} seconds, and was stopped")
                with suppress(subprocess.TimeoutExpired):
                    child.wait(0.1)  # Windows sees Ctrl-C only between waits
        finally:
            child.kill()
            child.wait()
    if (error := folder / "error.txt").exists():
        why = " ".join(error.read_text(encoding="utf-8", errors="replace").split())
        if full := FULL_DISK.search(why):  # another program may have freed some room since
            raise OSError(full[0])
        raise LibraryFailed(f"stopped ({why[:200]})")
    if child.returncode:
        raise LibraryFailed(f"crashed (exit status {child.returncode})")
