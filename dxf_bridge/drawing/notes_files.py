"""Notes files, with those that a results drawing has stored."""

from collections.abc import Sequence
from hashlib import sha256

from ezdxf.document import Drawing

from .. import limits
from ..messages import Log
from ..stored import GivenNotes, NotesFile, Stored, merged
from ..text_files import decode, read_bytes, require_size, tidy
from .text import unescaped


def all_notes_files(document: Drawing, stored: Stored, given: Sequence[GivenNotes], log: Log) -> tuple[NotesFile, ...]:
    fresh = [_notes_file(each, document, log) for each in given]
    files, left = merged(stored.files, fresh)
    if left:
        text = f"The notes stored in this results drawing were used: {', '.join(file.name for file in left)}."
        if any(line.upper().startswith("LOAD") for file in fresh if file not in stored.files for line in file.lines):
            log.warn("stored-notes", f"{text} Loads in the files given now add to theirs.")
        else:
            log.add("info", "stored-notes", text)
    return tuple(files)


def _notes_file(given: GivenNotes, document: Drawing, log: Log) -> NotesFile:
    # Looked at only if the file is not Unicode, to tell which code page spells the drawing's own names.
    names = (
        unescaped(str(e.dxf.get(key, "")))
        for e in document.entitydb.values()
        for key in ("layer", "name")
        if e.dxf.is_supported(key)
    )
    data = _notes_bytes(given)
    text, assumed = decode(data, document.encoding, names)
    file = NotesFile(given.name, tuple(map(tidy, text.splitlines())), given.from_office, sha256(data).hexdigest())
    if assumed and any(c.isalpha() and not c.isascii() for line in file.content for c in line):
        log.add(
            "info", "code-page", f"{file.name} was read as {assumed}. If its letters come out wrong, save it as UTF-8."
        )
    return file


def _notes_bytes(given: GivenNotes) -> bytes:
    """Text has the bytes, and so the checksum, that it would have in a UTF-8 file."""
    if given.path:
        return read_bytes(given.path, limits.NOTES_BYTES)
    data = given.text.encode(errors="replace")
    require_size("The text of the notes", len(data), limits.NOTES_BYTES)
    return data
