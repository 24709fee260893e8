"""What a run is asked to do. Light enough for the command line and worker processes to import."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from os import PathLike
from pathlib import Path

from .messages import refuse

FilePath = str | PathLike[str]
METHODS = ("stiffness", "plate", "girder")
KINDS = ("pratt", "howe", "warren", "fink", "king-post", "scissors", "bowstring", "bent", "folded-plate", "grid")
NEEDS_IFC = 'IFC needs the extra "ifc". Install it with: pip install "dxf-bridge[ifc]" (or: pip install ifcopenshell)'
NEEDS_DWG = 'DWG needs the extra "dwg". Install it with: pip install "dxf-bridge[dwg]"'
NEEDS_SAF = 'SAF needs the extra "saf". Install it with: pip install "dxf-bridge[saf]" (or: pip install openpyxl)'
FORMATS = ("dxf", "pdf", "json", "csv", "ifc", "saf", "overlay", "svg", "png")
DEFAULT_FORMATS = ("dxf", "pdf", "json", "csv")
DETAILS = ("summary", "standard", "full")
US_SHEETS = (*(f"{series}-{size}" for series in ("ANSI", "ARCH") for size in "ABCDE"), "ARCH-E1")
SHEETS = ("A4", "A3", "A2", "A1", "A0", *US_SHEETS)


@dataclass(frozen=True)
class Reading:
    notes: tuple[Path, ...] = ()
    method: str = "stiffness"
    tolerance: str | None = None
    flatten: bool = False
    notes_text: str = ""

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise ValueError(f"method must be one of {', '.join(METHODS)}, not {self.method!r}")


@dataclass(frozen=True)
class Writing:
    formats: Sequence[str] = DEFAULT_FORMATS
    sheet: str | None = None
    layouts: bool = False
    label_all: bool = False
    report: bool = False
    report_case: str | None = None
    report_members: tuple[str, ...] = ()
    report_joints: tuple[str, ...] = ()  # each NAME or NAME:X
    detail: str = "standard"

    def __post_init__(self) -> None:
        formats = self.formats.split(",") if isinstance(self.formats, str) else self.formats
        object.__setattr__(self, "formats", tuple(dict.fromkeys(name.strip().lower() for name in formats)))
        if unknown := [name for name in self.formats if name not in FORMATS]:
            raise ValueError(f"there is no format {unknown[0]!r}; choose from {', '.join(FORMATS)}")
        if self.detail not in DETAILS:
            raise ValueError(f"detail must be one of {', '.join(DETAILS)}, not {self.detail!r}")
        if self.sheet is not None:
            object.__setattr__(self, "sheet", sheet_name(self.sheet))
        for name in ("report_members", "report_joints"):
            given = getattr(self, name)
            object.__setattr__(self, name, tuple(map(str, [given] if isinstance(given, str | int) else given)))

    @property
    def report_axes(self) -> list[tuple[str, str]]:
        """Each joint's name, and its axis or nothing."""
        return [
            (t[:-2], t[-1].upper()) if t[-2:].upper() in (":X", ":Y", ":Z") else (t, "") for t in self.report_joints
        ]


def reading_options(
    notes: FilePath | Sequence[FilePath], method: str, tolerance: float | str | None, flatten: bool
) -> Reading:
    given = [notes] if isinstance(notes, str | PathLike) else list(notes)
    return Reading(
        notes=tuple(Path(each) for each in given if not _is_text(each)),
        method=method,
        tolerance=None if tolerance is None else str(tolerance),
        flatten=flatten,
        notes_text="\n".join(str(each) for each in given if _is_text(each)),
    )


def _is_text(notes: FilePath) -> bool:
    """Notes themselves, and not the name of their file."""
    return isinstance(notes, str) and (not notes or "\n" in notes or ("=" in notes and not os.path.lexists(notes)))


def require_extras(*formats: str) -> None:
    """Refuses if one of these formats needs an optional library that is missing."""
    if "ifc" in formats and not find_spec("ifcopenshell"):
        raise refuse("needs-ifc", NEEDS_IFC)
    if "saf" in formats and not find_spec("openpyxl"):
        raise refuse("needs-saf", NEEDS_SAF)
    if "dwg" in formats and not has_dwg():
        raise refuse("needs-dwg", NEEDS_DWG)


def has_dwg() -> bool:
    return bool(find_spec("acadsharp") and find_spec("acadsharp_native"))


def sheet_name(text: str) -> str:
    plain = "".join(c for c in text.upper() if c.isalnum())
    plain = {"LETTER": "ANSIA", "TABLOID": "ANSIB", "LEDGER": "ANSIB"}.get(plain, plain)
    for name in SHEETS:
        if name.replace("-", "") == plain:
            return name
    raise ValueError(f"there is no sheet {text!r}; choose from {', '.join(SHEETS)}")


def output_stem(source: Path) -> str:
    """What the names of its outputs start with. Beside NAME.dxf, those of NAME.dwg start with NAME.dwg."""
    twins = (source.with_suffix(ending) for ending in (".dxf", ".DXF", ".Dxf"))
    return source.name if source.suffix.lower() == ".dwg" and any(map(os.path.lexists, twins)) else source.stem


def notes_beside(drawing: Path) -> Path | None:
    """NAME.notes.txt, in any letter case."""
    wanted = drawing.with_name(f"{drawing.stem}.notes.txt")
    try:
        if wanted.exists():
            return wanted
        texts = sorted(drawing.parent.glob("*.[tT][xX][tT]"))
        return next((path for path in texts if path.name.lower() == wanted.name.lower()), None)
    except OSError:
        return None
