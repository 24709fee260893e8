"""The one table of formats that hold a model. Each reader and writer loads its libraries only when it is used."""

import re
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ..messages import Message
from ..options import require_extras

if TYPE_CHECKING:
    from ..project import Project


@dataclass(frozen=True)
class Format:
    name: str
    endings: tuple[str, ...]
    writer: str  # the module with `write(project)` and `left_out(project)`
    reader: str = ""  # the module with `read(data)`; a drawing is read by `modelling`

    @property
    def is_drawing(self) -> bool:
        """It is lines and notes, not yet a model."""
        return not self.reader

    def require(self) -> None:
        require_extras(self.name.lower())

    def read(self, data: bytes) -> "Project":
        self.require()
        return import_module(self.reader, __package__).read(data)

    def write(self, project: "Project", **options: bool) -> bytes:
        return import_module(self.writer, __package__).write(project, **options)

    def left_out(self, project: "Project") -> list[Message]:
        """What of the project the format has no place for."""
        return import_module(self.writer, __package__).left_out(project)


DXF = Format("DXF", (".dxf",), writer=".dxf")
DWG = Format("DWG", (".dwg",), writer=".dwg.writer")
IFC = Format("IFC", (".ifc",), writer=".ifc.writer", reader=".ifc.reader")
SAF = Format("SAF", (".xlsx", ".saf"), writer=".saf.writer", reader=".saf.reader")
MODEL_JSON = Format("model JSON", (".json",), writer=".json.writer", reader=".json.reader")
DECK = Format("text deck", (".txt", ".inp", ".dat"), writer=".deck", reader=".deck")
ENDINGS = {ending: each for each in (DXF, DWG, IFC, SAF, MODEL_JSON, DECK) for ending in each.endings}


def format_of(path: Path, data: bytes) -> Format:
    is_drawing = path.suffix.lower() in (".dxf", ".dwg")
    if re.match(rb"AC\d[\d.]{2,3}", data) and (is_drawing or b"\0" in data[:32]):  # a deck's title could start so
        return DWG
    if path.suffix.lower() == ".dwg":  # but it is none
        return DXF
    if data.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"ISO-10303-21") and path.suffix.lower() != ".dxf":
        return IFC
    return ENDINGS.get(path.suffix.lower()) or (DECK if re.search(rb"(?i)\bNN\s+NE\b", data[:2000]) else DXF)
