"""The kinds of file that we write, and how to know one that is still as we left it."""

from collections.abc import Callable
from dataclasses import dataclass

from . import seals, unsealed


@dataclass(frozen=True)
class Kind:
    name: str  # goes into the seal, so that a converted model is not taken for results. Never change one.
    seal: seals.Seal | None = None
    has_our_form: Callable[[bytes], bool] = lambda data: False  # asked of a file that has no seal that fits

    def sealed(self, data: bytes) -> bytes:
        return self.seal.put_on(data, self.name) if self.seal else data

    def is_untouched(self, data: bytes) -> bool:
        return (self.seal is not None and self.seal.fits(data, self.name)) or self.has_our_form(data)


def table(*headings: str) -> Kind:
    """A CSV file with one of these first lines. It has no room for a seal."""
    return Kind("table", None, lambda data: unsealed.is_table(data, headings))


SHEETS = Kind("sheets", seals.PDF, unsealed.is_old_sheets)
SHEET_SVG = Kind("sheet", seals.SVG)
SHEET_PNG = Kind("sheet", seals.PNG)
REPORT = Kind("report", seals.PDF, unsealed.is_old_sheets)
BOUND_SET = Kind("set", seals.PDF, unsealed.is_old_set)
RESULTS_DRAWING = Kind("results", seals.DXF, unsealed.is_old_results_drawing)
OVERLAY_DWG = Kind("results", seals.DWG)
RESULTS_JSON = Kind("results", seals.BLANKS, unsealed.is_old_result)
RESULTS_IFC = Kind("results", seals.IFC, unsealed.is_old_ifc)
RESULTS_SAF = Kind("results", seals.ZIP)
STAMP = Kind("stamp", None, unsealed.is_stamp)

DRAWING = Kind("", seals.DXF)  # of template, new and convert; release 1.0 sealed these, with no name
# By the name of their format. Model JSON and decks are edited by hand, which those of release 1.0 would not show.
MODELS = {
    "DXF": DRAWING,
    "DWG": Kind("drawing", seals.DWG),
    "IFC": Kind("model", seals.IFC, unsealed.is_old_ifc),
    "SAF": Kind("model", seals.ZIP),
    "model JSON": Kind("model", seals.BLANKS),
    "text deck": Kind("model", seals.BLANKS),
}
