"""The one table of formats that hold a model. Each reader and writer loads its libraries only when it is used."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ..messages import Log
from ..options import require_dwg, require_ifc, require_saf

if TYPE_CHECKING:
    from ..project import Project


@dataclass(frozen=True)
class Format:
    name: str
    endings: tuple[str, ...]
    writer: str  # the module with `write(project, log)`
    reader: str = ""  # the module with `read(data)`; a drawing is read by `modelling`
    require: Callable[[], None] = lambda: None  # refuses if an optional library is missing

    @property
    def is_drawing(self) -> bool:
        """It is lines and notes, not yet a model."""
        return not self.reader

    def read(self, data: bytes) -> "Project":
        self.require()
        return import_module(self.reader, __package__).read(data)

    def write(self, project: "Project", log: Log) -> bytes:
        """The log is told what the format cannot hold."""
        self.require()
        return import_module(self.writer, __package__).write(project, log)


DXF = Format("DXF", (".dxf",), writer=".dxf")
DWG = Format("DWG", (".dwg",), writer=".dwg.writer", require=require_dwg)
IFC = Format("IFC", (".ifc",), writer=".ifc.writer", reader=".ifc.reader", require=require_ifc)
SAF = Format("SAF", (".xlsx", ".saf"), writer=".saf.writer", reader=".saf.reader", require=require_saf)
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
