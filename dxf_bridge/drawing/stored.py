"""The notes files and reading options that a results drawing keeps, so that it analyses on its own.

They are text on a frozen layer, because some CAD programs drop extended data when they save.
"""

import json
import re
import zlib
from dataclasses import asdict

from ezdxf.document import Drawing

from analysis.model.units import METRES

from .. import limits
from ..messages import refuse
from ..stored import NotesFile, Stored
from ..units import unit_name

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
