"""Opening a DXF file, whole or not at all, and saving one."""

import codecs
import io
import logging
import re

import ezdxf
from ezdxf import recover
from ezdxf.audit import AuditError
from ezdxf.document import Drawing
from ezdxf.filemanagement import dxf_stream_info, read
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.lldxf.types import DXFTag

from ..messages import Log, Refused, refuse

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # we report what matters ourselves

BINARY = b"AutoCAD Binary DXF"
INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm"}
SURVEY_UNITS = {21: "ft", 22: "in", 23: "yd"}  # US survey units are longer by two parts in a million
OTHER_UNITS = {
    3: "miles", 8: "microinches", 9: "mils", 11: "angstroms", 12: "nanometres", 13: "microns", 15: "decametres",
    16: "hectometres", 17: "gigametres", 18: "astronomical units", 19: "light years", 20: "parsecs",
    24: "US survey miles",
}  # fmt: skip
COUNTED = (
    "LINE",
    "LWPOLYLINE",
    "POLYLINE",
    "INSERT",
    "TEXT",
    "MTEXT",
    "POINT",
    "CIRCLE",
    "ARC",
    "SPLINE",
    "3DFACE",
    "LEADER",
)


def open_document(data: bytes, log: Log) -> Drawing:
    binary = data.startswith(BINARY)
    data = data if binary else _as_cad_writes_it(data)
    if not binary and not re.search(rb"(?i)SECTION\s", data[:100_000]):
        raise refuse("unreadable", "This is not a DXF file, nor a DWG." if data.strip() else "The file is empty.")
    if not (b"EOF\0" in data[-64:] if binary else re.search(rb"(?i)[\r\n]\s*0\s+EOF\b", data[-4096:].rstrip(b"\0"))):
        raise refuse("unreadable", "The file is cut short: it has no end mark. Save or copy it again.")
    try:
        return Drawing.load(map(_on_one_line, binary_tags_loader(data))) if binary else _open_text(data, log)
    except (Refused, MemoryError):
        raise
    except Exception as error:  # a damaged file can trip the parser in any way
        raise refuse(
            "unreadable", f"The file is damaged ({str(error).strip()[:200] or type(error).__name__})."
        ) from None


def header_length_unit(document: Drawing, data: bytes) -> tuple[str | None, str]:
    """The unit, and what to say if no UNITS note overrides it."""
    # ezdxf reports metres for a file that says nothing, so look at the file itself.
    code = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in data else 0
    if code in SURVEY_UNITS:
        return SURVEY_UNITS[code], f"US survey {SURVEY_UNITS[code]} are taken as plain {SURVEY_UNITS[code]}."
    if code in OTHER_UNITS:
        return None, f"The header says that one unit is in {OTHER_UNITS[code]}, which was not used. Add UNITS LENGTH=."
    return INSUNITS.get(code), ""


def _as_cad_writes_it(data: bytes) -> bytes:
    """Undoes what a text editor can do to a DXF: UTF-16, a byte-order mark, spaces at the ends of lines."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    if re.search(rb"\nSECTION[ \t]", data[:100_000]):
        data = re.sub(rb"[ \t]+(?=\r?\n)", b"", data)
    return data.removeprefix(codecs.BOM_UTF8)


def _on_one_line(tag: DXFTag) -> DXFTag:
    """A binary file can hold line breaks, which the text file that we write must have as ^J and ^M."""
    if isinstance(tag.value, str) and not tag.value.isprintable():
        return DXFTag(tag.code, tag.value.replace("\n", "^J").replace("\r", "^M"))
    return tag


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _open_text(data: bytes, log: Log) -> Drawing:
    try:
        encoding = dxf_stream_info(io.TextIOWrapper(io.BytesIO(data), "utf-8", "ignore")).encoding
        if encoding == "cp1252" and _is_utf8(data):  # many small programs write UTF-8 whatever the version
            encoding = "utf-8"
        return read(io.TextIOWrapper(io.BytesIO(data), encoding, "surrogateescape"))
    except MemoryError:
        raise
    except Exception:  # some programs write files that only the forgiving loader takes
        document, auditor = recover.read(io.BytesIO(data))
    guessed = (AuditError.INVALID_FLOATING_POINT_VALUE, AuditError.INVALID_INTEGER_VALUE)
    if garbled := [fix for fix in (*auditor.fixes, *auditor.errors) if fix.code in guessed]:
        raise refuse("unreadable", f"The file is damaged: a number in it is garbled ({garbled[0].message[:200]}).")
    lines = data.upper().splitlines()
    written = sum(
        code.strip() == b"0" and value.strip().decode("latin-1") in COUNTED
        for code, value in zip(lines[::2], lines[1::2], strict=False)
    )
    if (lost := written - sum(entity.dxftype() in COUNTED for block in document.blocks for entity in block)) > 0:
        raise refuse("unreadable", f"The file is damaged: {lost} of its entities cannot be recovered. Audit it in CAD.")
    log.info("recovered", "The file does not follow the DXF rules exactly; all its entities were recovered.")
    return document


def dxf_bytes(document: Drawing) -> bytes:
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode(document.output_encoding, "dxf-bridge-escape")


def reopened(document: Drawing) -> Drawing:
    """As it would be read from its file, but with no code page to lose characters in."""
    stream = io.StringIO()
    document.write(stream)
    stream.seek(0)
    return ezdxf.read(stream)


def _escape(error: UnicodeError) -> tuple[bytes, int]:
    r"""Before R2007, CAD spells what the code page lacks as \U+XXXX. ezdxf would write \xb2 for a raised 2."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    if "\udc80" <= character <= "\udcff":  # a byte that could not be decoded goes back as it came
        return character.encode("ascii", "surrogateescape"), error.start + 1
    halves = character.encode("utf-16-be", "surrogatepass").hex(" ", 2).upper().split()  # two above U+FFFF
    return "".join(f"\\U+{half}" for half in halves).encode(), error.start + 1


codecs.register_error("dxf-bridge-escape", _escape)
