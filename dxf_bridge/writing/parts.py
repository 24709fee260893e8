"""An output is written as a part file, and then renamed. One that a killed run left is removed by a later run."""

import os
import platform
import sys
import time
import zlib
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

PARTIAL = ".dxf-bridge-part"
MACHINE = f".{zlib.crc32(ascii(platform.node()).encode()):08x}-"  # a name starts with this, and the process's number
PATIENCE = 600.0  # seconds: no run takes so long over one file

if sys.platform == "win32":

    def _lock(descriptor: int) -> bool:
        return False

else:
    import fcntl

    def _lock(descriptor: int) -> bool:
        """False if the file system has no locks. Raises `BlockingIOError` if another holds it."""
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise
        except OSError:
            return False
        return True


@contextmanager
def part_file(folder: Path, data: bytes) -> Iterator[Path]:
    """It is locked while it is in use, and the system frees the lock of a run that is killed."""
    path = folder / f"{MACHINE}{os.getpid()}-{os.urandom(4).hex()}{PARTIAL}"
    try:
        with ExitStack() as held:
            with path.open("xb") as file:
                if _lock(file.fileno()):  # a share may report a full disk only on closing, so a copy keeps the lock
                    held.callback(os.close, os.dup(file.fileno()))
                file.write(data)
            yield path
    finally:
        with suppress(OSError, ValueError):
            path.unlink()


def remove_abandoned_parts(folder: Path, ended: Collection[int | None] = ()) -> None:
    """`ended` are processes of this machine that are known to be gone."""
    theirs = tuple(f"{MACHINE}{process}-" for process in ended)
    with suppress(OSError, ValueError):
        for path in folder.glob(f".*{PARTIAL}"):
            with suppress(OSError):
                if path.name.startswith(theirs) or _is_abandoned(path):
                    path.unlink()


def _is_abandoned(path: Path) -> bool:
    """Only its age tells if it is another machine's, whose lock may not show here; or empty, and not yet locked."""
    found = path.stat()
    is_old = time.time() - found.st_mtime > PATIENCE
    if not (path.name.startswith(MACHINE) and found.st_size):
        return is_old
    with path.open("r+b") as file:
        try:
            return _lock(file.fileno()) or is_old
        except BlockingIOError:
            return False
