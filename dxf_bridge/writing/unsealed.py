"""Knowing a file of ours that has no seal, by its exact form: tables, stamps, and what release 1.0 wrote.

Another program that saves such a file lays it out in its own way, so it no longer passes.
"""

import codecs
import json
import re
from collections.abc import Collection

from ..formats.json.text import readable
from ..notes.vocabulary import is_our_layer

# In the drawings and bound sets of later releases. It outlasts a save that drops the seal,
# after which the file could otherwise pass as release 1.0's.
SEALED = "DXF_BRIDGE_SEALED"

NUMBER_COLUMNS = (
    r"length|axial|stress|[urfm]?[xyz]|members|tension|compression|deflection|warnings|least|greatest|limit_ratio"
    r"|order|buckling_factor|frequency|(?:design_)?ratio|weight|length_(?:major|minor|ltb)"
)
NUMBER = rb"(?:-?\d++(?:\.\d++)?+(?:e[-+]\d++)?+)?+"
TEXT = rb'(?:"(?:[^"]|"")++"|[^,"\r\n]*+)'
CHOICES = {
    "state": rb"(?:T|C|zero|slack)",
    "status": rb"(?:solved|refused|failed)",
    "limits": rb"(?:pass|fail|incomplete)?",
    "design": rb"(?:pass|fail|incomplete)?",
    "overall": rb"(?:none|pass|fail|incomplete|refused)",
    "result": rb"(?:member|reaction|displacement)",
    "quantity": rb"[a-z_]++",
}
PDF_TEXT = rb"(?:\((?:[^\\()]|\\.)*+\)|<\w*>)"


def is_table(data: bytes, headings: Collection[str]) -> bool:
    """`headings` are the first lines that this table has had. A number that was typed over another goes unseen."""
    first = data[: data.find(b"\r\n") + 2]
    if not first.startswith(codecs.BOM_UTF8) or (heading := first.decode("utf-8-sig", "replace")[:-2]) not in headings:
        return False
    columns = heading.replace("whole_frame_", "").split(",")
    cells = [
        NUMBER if re.fullmatch(rf"(max_)?({NUMBER_COLUMNS})|max_\w+_at", name) else CHOICES.get(name, TEXT)
        for name in columns
    ]
    if columns[-2:] == ["length_unit", "force_unit"]:  # the same in every row of ours, and blank in an added one
        row = data[len(first) : data.find(b"\r\n", len(first))]
        cells[-2:] = map(re.escape, row.split(b",")[-2:])
    return re.compile(rb"(?:%s\r\n)*+" % b",".join(cells)).fullmatch(data, len(first)) is not None


def is_stamp(data: bytes) -> bool:
    return re.match(rb'\{"fingerprint": "\w{64}", "hashes": \[', data) is not None and data.endswith(b"}")


def is_old_result(data: bytes) -> bool:
    if not re.match(rb'\{\s*"format": 1,\s*"program": "dxf-bridge 1\.0\.0",', data):
        return False
    try:
        result = json.loads(data)
        again = readable(result) if data.startswith(b"{\n") else json.dumps(result)
    except (ValueError, RecursionError):
        return False
    keys = "format program source status method units title messages structures"
    return " ".join(result) == keys and data == f"{again}\n".encode()


def is_old_sheets(data: bytes) -> bool:
    """As matplotlib left it. A signature or a stamp is added after its end, or else the whole file is rewritten."""
    ending = (
        rb"<< /Creator \(dxf-bridge 1\.0\.0\)\s/Producer \(Matplotlib [^)]*\)\s/CreationDate \([^)]*\)\s"
        rb"/Title %s\s>>\nendobj\nxref\n[\d nf\n]+trailer\n<< /Size \d+ /Root 1 0 R /Info \d+ 0 R >>\n"
        rb"startxref\n(\d+)\n%%%%EOF\n\Z"
    )
    found = re.search(ending % PDF_TEXT, data, re.DOTALL)
    return found is not None and data.startswith(b"xref\n", int(found[1]))


def is_old_set(data: bytes) -> bool:
    """As pypdf left it: saved once, and with no annotation, each of which has a /Rect."""
    start = (
        rb"%%PDF-1\.\d\n%%....\n1 0 obj\n<<\n/Producer \(pypdf\)\n/Title %s\n"
        rb"/Creator \(dxf(\\055|-)bridge 1(\\056|\.)0(\\056|\.)0\)\n>>"
    )
    return (
        re.match(start % PDF_TEXT, data, re.DOTALL) is not None
        and data.count(b"\nstartxref\n") == 1
        and re.search(rb"\n>>\nstartxref\n\d+\n%%EOF\n\Z", data[-100:]) is not None
        and b"\n/Rect " not in data
    )


def is_old_ifc(data: bytes) -> bool:
    start = (
        rb"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION\(\('ViewDefinition \[StructuralAnalysisView\]'\),'2;1'\);\n"
        rb"FILE_NAME\('','[-\dT:]+',\(''\),\(''\),'IfcOpenShell[^']*','dxf-bridge 1\.0\.0',''\);\n"
    )
    return re.match(start, data) is not None and b"\n/*" not in data and data.endswith(b"END-ISO-10303-21;\n")


def is_old_results_drawing(data: bytes) -> bool:
    """As ezdxf left it, and with nothing drawn since the results. CAD ends its lines with CR, or pads its integers."""
    if not data.startswith(b"  0\nSECTION\n  2\nHEADER\n") or re.search(rb"\r\n|\n 70\n ", data):
        return False
    if b"\nRESULT-TEXT\n" not in data or b"\nWRITTEN_BY_EZDXF\n" not in data or SEALED.encode() in data:
        return False
    entities = data.partition(b"\n  2\nENTITIES\n")[2].partition(b"\n  0\nENDSEC\n")[0].split(b"\n  0\n")
    layers = [
        found[1].decode("latin-1")
        for entity in entities
        if b"\n 67\n1\n" not in entity and (found := re.search(rb"\n  8\n(.*)", entity))  # model space only
    ]
    ours = [is_our_layer(layer) for layer in layers]
    return any(ours) and all(ours[ours.index(True) :]) and data.endswith(b"\n  0\nEOF\n")
