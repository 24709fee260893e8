"""What the sheets Model and Project say of the whole file, and what our own sheet adds."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array
from analysis.model.units import METRES, NEWTONS

from ...messages import quoted
from ...project import TITLE_KEYS
from ...units import Units
from ..exchange import ReadError, ReadLog
from . import schema
from .rows import SafSheet, SheetRow
from .schema import SafScale, key

VERTICALS = tuple(f"{sign}{axis} vertical" for sign in ("", "minus ") for axis in "XYZ")
# The first axis of each is the one that a section's depth runs along.
DEPTH_ALONG_Z = ("ZYX", "MinusZMinusYX", "MinusZYMinusX", "ZMinusYMinusX")
DEPTH_ALONG_Y = ("MinusYZX", "YMinusZX", "YZMinusX", "MinusYMinusZMinusX")
NONE = "none"


@dataclass(frozen=True, eq=False)
class SafSettings:
    scale: SafScale
    up: Array
    turn: Array  # the sign that each of the file's axes has in the model
    depth_axis: int  # 1 or 2: the member's local y or z
    title: dict[str, str]
    own: dict[tuple[str, str], SheetRow]  # our own sheet, by what a row states and what it is of

    def fact(self, name: str, of: str = "") -> str:
        return self.own[name, of].text("Value", "") if (name, of) in self.own else ""


def read_settings(book: dict[str, SafSheet], log: ReadLog) -> SafSettings:
    """Raises `ReadError`, as nothing else can be read without them."""
    model = book[schema.MODEL]
    system = _choice(model, "System of units", "Metric", "Imperial", "Metric units", "Imperial units")
    vertical = _choice(model, "Global coordinate system", *VERTICALS)
    section_axes = _choice(model, "LCS of cross-section", *DEPTH_ALONG_Z, *DEPTH_ALONG_Y)
    own = {(row.text("Name"), row.text("Of", "")): row for row in book[schema.OURS].rows}
    is_imperial = system.startswith("Imperial")
    length, force = ("ft", "kip") if is_imperial else ("m", "kN")
    scale = SafScale(is_imperial, Units(_unit(own, "Length", METRES, length), _unit(own, "Force", NEWTONS, force)))
    for sheet in book.values():
        sheet.scale = scale
        _check_units(sheet, log)
    axis, turn = VERTICALS.index(vertical) % 3, np.ones(3)
    if vertical.startswith("minus"):
        turn = np.array([1.0, -1, -1] if axis else [-1.0, -1, 1])
        text = f"The file's {'XYZ'[axis]} points down, so the model is given half a turn about {'X' if axis else 'Z'}"
        log.warn("assumed", f"{text}: {'Y and Z' if axis else 'X and Y'} have the opposite sign in every output.")
    if ignored := [text for name in ("Ignored objects", "Ignored groups") if (text := _text(model, name))]:
        log.info("assumed", f"The file says that it ignores {quoted('; '.join(ignored))}, so it may lack those.")
    title = {"PROJECT": _text(book[schema.PROJECT], "Name"), "JOB": _text(book[schema.PROJECT], "Project nr")}
    title |= {of: row.text("Value", "") for (name, of), row in own.items() if name == "Title" and of in TITLE_KEYS}
    title = {name: text for name, text in title.items() if text}
    return SafSettings(scale, np.eye(3)[axis], turn, 2 if section_axes in DEPTH_ALONG_Z else 1, title, own)


def _text(sheet: SafSheet, name: str) -> str:
    cells = (row.cells.get(row.sheet.columns.get(key(name), 0)) for row in sheet.rows)
    return next(
        (f"{cell:.15g}" if isinstance(cell, float) else cell for cell in cells if isinstance(cell, str | float)), ""
    )


def _choice(sheet: SafSheet, name: str, *choices: str) -> str:
    found = {row.choice(name, *choices) for row in sheet.rows if key(name) in row.sheet.columns}
    if len(found) != 1:
        raise ReadError(
            "bad-model", f"One row {quoted(name)} is needed, and cannot be assumed", f"the sheet {sheet.title}"
        )
    return found.pop()


def _unit(own: dict[tuple[str, str], SheetRow], of: str, known: dict[str, float], default: str) -> str | None:
    """The unit that results are given in. The workbook's own numbers are always in SAF's."""
    name = own["Unit", of].choice("Value", *known, NONE) if ("Unit", of) in own else default
    return None if name == NONE else name


def _check_units(sheet: SafSheet, log: ReadLog) -> None:
    if sheet.headers is None or not sheet.rows:
        return
    for name, at in sheet.columns.items():
        header, metric = str(sheet.headers.cells[at]), schema.UNIT_OF[sheet.kind].get(name)
        stated = schema.unit_in(header)
        if metric and stated and not schema.same_unit(stated, wanted := sheet.scale.label(metric)):
            what = f"A header says [{stated}], where the file's system of units has [{wanted}]"
            log.collect(ReadError("units", what, sheet.headers.place(header)))
