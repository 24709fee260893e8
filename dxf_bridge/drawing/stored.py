"""Notes files, and the copy of them and of the reading options that lets a results drawing analyse on its own.

The copy is text on a frozen layer, because some CAD programs drop extended data when they save.
"""

import json
import re
import zlib
from collections.abc import Sequence
from dataclasses import asdict
from hashlib import sha256

from ezdxf.document import Drawing

from analysis.model.units import METRES

from .. import limits
from ..messages import Log, refuse
from ..stored import GivenNotes, NotesFile, Stored, merged
from ..text_files import decode, read_bytes, require_size, tidy
from ..units import unit_name
from .text import unescaped

LAYER = "RESULT-STORED"
FORMAT = 1


def stored_texts(stored: Stored) -> list[str]:
    if stored == Stored():
        return []
    digits = zlib.compress(json.dumps({"format": FORMAT, **asdict(stored)}).encode()).hex()
    return [f"dxf-bridge {start // 200} {digits[start : start + 200]}" for start in range(0, len(digits), 200)]


def read_stored(document: Drawing) -> Stored:
    if not document.layers.has_entry(LAYER):
        return Stored()
    texts = [e.dxf.text for e in document.modelspace() if e.dxftype() == "TEXT" and e.dxf.layer.upper() == LAYER]
    parts = {int(found[1]): found[2] for text in texts if (found := re.fullmatch(r"dxf-bridge (\d+) (\w+)", text))}
    if not parts:
        return Stored()
    try:
        packed = bytes.fromhex("".join(parts[index] for index in sorted(parts)))
        opener = zlib.decompressobj()
        data = json.loads(opener.decompress(packed, 5 * limits.NOTES_BYTES))
        if data["format"] > FORMAT:
            raise refuse(
                "newer-format", "This results drawing was made by a newer dxf-bridge. Upgrade to read its stored notes."
            )
        files = tuple(
            NotesFile(str(f["name"]), tuple(map(str, f["lines"])), bool(f["from_office"])) for f in data["files"]
        )
        return Stored(
            files,
            data["tolerance"] and str(data["tolerance"]),
            bool(data["flatten"]),
            unit_name(str(data["header_unit"]), METRES),
        )
    except (ValueError, KeyError, TypeError, zlib.error):
        text = (
            f"The notes stored on layer {LAYER} are damaged. Delete that layer's text and give the notes files again."
        )
        raise refuse("unreadable", text) from None


def all_notes_files(document: Drawing, stored: Stored, given: Sequence[GivenNotes], log: Log) -> tuple[NotesFile, ...]:
    fresh = [_notes_file(each, document, log) for each in given]
    files, left = merged(stored.files, fresh)
    if left:
        text = f"The notes stored in this results drawing were used: {', '.join(file.name for file in left)}."
        if any(line.upper().startswith("LOAD") for file in fresh if file not in stored.files for line in file.lines):
            log.warn("stored-notes", f"{text} Loads in the files given now add to theirs.")
        else:
            log.info("stored-notes", text)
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
        log.info("code-page", f"{file.name} was read as {assumed}. If its letters come out wrong, save it as UTF-8.")
    return file


def _notes_bytes(given: GivenNotes) -> bytes:
    """Text has the bytes, and so the checksum, that it would have in a UTF-8 file."""
    if given.path:
        return read_bytes(given.path, limits.NOTES_BYTES)
    data = given.text.encode(errors="replace")
    require_size("The text of the notes", len(data), limits.NOTES_BYTES)
    return data
