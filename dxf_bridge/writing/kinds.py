"""The kinds of file that we write, and how to know one that is still as we left it."""

from collections.abc import Callable
from dataclasses import dataclass

from . import seals, unsealed


@dataclass(frozen=True)
class FileKind:
    name: str  # goes into the seal, so that a converted model is not taken for results. Never change one.
    seal: seals.Seal | None = None
    has_our_form: Callable[[bytes], bool] = lambda data: False  # asked of a file that has no seal that fits

    def sealed(self, data: bytes) -> bytes:
        return self.seal.put_on(data, self.name) if self.seal else data

    def is_untouched(self, data: bytes) -> bool:
        return (self.seal is not None and self.seal.fits(data, self.name)) or self.has_our_form(data)


def table(*headings: str) -> FileKind:
    """A CSV file with one of these first lines. It has no room for a seal."""
    return FileKind("table", None, lambda data: unsealed.is_table(data, headings))


SHEETS = FileKind("sheets", seals.PDF, unsealed.is_old_sheets)
SHEET_SVG = FileKind("sheet", seals.SVG)
SHEET_PNG = FileKind("sheet", seals.PNG)
REPORT = FileKind("report", seals.PDF, unsealed.is_old_sheets)
BOUND_SET = FileKind("set", seals.PDF, unsealed.is_old_set)
RESULTS_DRAWING = FileKind("results", seals.DXF, unsealed.is_old_results_drawing)
OVERLAY_DWG = FileKind("results", seals.DWG)
RESULTS_JSON = FileKind("results", seals.BLANKS, unsealed.is_old_result)
RESULTS_IFC = FileKind("results", seals.IFC, unsealed.is_old_ifc)
RESULTS_SAF = FileKind("results", seals.ZIP)
STAMP = FileKind("stamp", None, unsealed.is_stamp)

# By the name of their format. Model JSON and decks are edited by hand, which those of release 1.0 would not show.
MODELS = {
    "DXF": FileKind("", seals.DXF),  # release 1.0 sealed these, with no name
    "DWG": FileKind("drawing", seals.DWG),
    "IFC": FileKind("model", seals.IFC, unsealed.is_old_ifc),
    "SAF": FileKind("model", seals.ZIP),
    "model JSON": FileKind("model", seals.BLANKS),
    "text deck": FileKind("model", seals.BLANKS),
}
