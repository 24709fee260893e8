"""The notes files and reading options that a drawing was read with."""

from dataclasses import dataclass, field, replace
from pathlib import Path


@dataclass(frozen=True)
class NotesFile:
    name: str
    lines: tuple[str, ...]
    from_office: bool  # given with --notes, not found beside the drawing
    checksum: str = field(default="", compare=False)  # SHA-256 of the file; none if it was stored in the drawing

    @property
    def content(self) -> list[str]:
        return [line for line in self.lines if line and not line.startswith("#")]


@dataclass(frozen=True)
class Stored:
    files: tuple[NotesFile, ...] = ()
    tolerance: str | None = None
    flatten: bool = False
    header_unit: str | None = None  # of an R12 file, which cannot be written with it


def merged(stored: tuple[NotesFile, ...], given: list[NotesFile]) -> tuple[list[NotesFile], list[NotesFile]]:
    """All files in rank order, each once; and the stored ones that were not given again."""
    files, left = list(stored), list(stored)
    for new in given:
        same = [old for old in files if old.content == new.content]
        same = same or [
            old for old in left if old.name.lower() == new.name.lower() or not (old.from_office or new.from_office)
        ]
        if not same:
            files.append(new)
            continue
        files[files.index(same[0])] = replace(new, from_office=same[0].from_office and new.from_office)
        left = [old for old in left if old is not same[0]]
    return sorted(files, key=lambda file: not file.from_office), left


@dataclass(frozen=True)
class GivenNotes:
    """Notes that are yet to be read: a file, or text that has none."""

    path: Path | None
    from_office: bool = True  # text counts as a --notes file does
    text: str = ""

    @property
    def name(self) -> str:
        return self.path.name if self.path else "notes given as text"
