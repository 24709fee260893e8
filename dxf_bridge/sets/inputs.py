"""From files, folders and globs to a list of drawings, each with an output folder of its own."""

import glob
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from ..formats.table import ENDINGS
from ..messages import Message
from ..options import NEEDS_DWG, FilePath, has_dwg, output_stem

OUR_OUTPUTS = (".results.dxf", ".overlay.dxf", ".overlay.dwg", ".results.ifc", ".results.xlsx", ".notes.txt")
READABLE = tuple(ENDINGS)


@dataclass(frozen=True)
class Input:
    path: Path
    place: Path  # below the output folder; it mirrors the tree of the inputs


def left_out_dwgs(names: Sequence[FilePath]) -> list[Message]:
    """A warning, if a run passes over DWG files for want of the extra."""
    if has_dwg() or not (count := len(find_inputs(names, with_dwg=True)[0]) - len(find_inputs(names)[0])):
        return []
    text = f"{count} DWG {'file was' if count == 1 else 'files were'} left out. {NEEDS_DWG}"
    return [Message("warning", "needs-dwg", text)]


def find_inputs(names: Sequence[FilePath], with_dwg: bool = False) -> tuple[list[Input], list[str], bool]:
    """The inputs; the folders and globs that gave none; and whether this is a set, not one named file."""
    found: dict[str, Path] = {}
    drawings = (".dxf", ".dwg") if with_dwg or has_dwg() else (".dxf",)
    roots, empty, is_set = [], [], len(names) != 1
    for name in (os.fspath(each) for each in names):
        path = Path(name).expanduser() if name.startswith("~" + os.sep) else Path(name)
        if os.path.isdir(path):  # noqa: PTH112 (never raises)
            root, files, is_set = path, _drawings_in(path, drawings), True
        elif os.path.lexists(path) or not glob.has_magic(name):
            root, files = path.parent, [path]
        else:  # the Windows shells leave globs to the program
            root, files = _globbed(path, drawings)
            if files or re.search(r"[*?]", name):
                is_set = True
            else:  # a name with brackets, of a file that is missing
                root, files = path.parent, [path]
        if files:
            roots.append(_absolute(root))
        else:
            empty.append(name)
        for file in files:
            found.setdefault(os.path.normcase(_absolute(file)), file)
    return _placed(list(found.values()), roots), empty, is_set


def _globbed(path: Path, drawings: tuple[str, ...]) -> tuple[Path, list[Path]]:
    """The folder where the pattern starts, and the drawings that it matches.

    Brackets are common in names, as in `Job [2024]`. They are a choice of characters only if nothing has that name.
    """
    root = Path()
    for part in path.parts[:-1]:
        if glob.has_magic(part) and not os.path.isdir(root / part):  # noqa: PTH112 (never raises)
            break
        root /= part
    pattern = str(Path(*path.parts[len(root.parts) :]))
    # Nobody writes [1] for a choice of one: `roof[1].dxf` is a download, and must never find roof1.dxf.
    as_choice = re.sub(r"(?<!\[)\[(?=\w\])", "[[]", pattern)
    kinds = READABLE if path.suffix.lower() in READABLE else drawings
    for each in (pattern.replace("[", "[[]"), as_choice):
        any_case = re.sub(r"(?i)\.dxf$", ".[dD][xX][fF]", re.sub(r"(?i)\.dwg$", ".[dD][wW][gG]", each))
        matches = [root / match for match in sorted(glob.glob(any_case, root_dir=root, recursive=True))]  # noqa: PTH207
        files = [file for match in matches for file in (_drawings_in(match, drawings) if match.is_dir() else [match])]
        files = [file for file in files if file.suffix.lower() in kinds and not file.name.lower().endswith(OUR_OUTPUTS)]
        files = [file for file in files if not file.name.startswith("~$")]  # beside a workbook that is open
        if files:
            break
    return root, files


def _absolute(path: Path) -> Path:
    return Path(os.path.abspath(path))  # noqa: PTH100 (links are not followed, so the tree is the one the user sees)


def _drawings_in(folder: Path, drawings: tuple[str, ...]) -> list[Path]:
    return sorted(
        Path(parent, name)
        for parent, _, names in os.walk(folder)
        for name in names
        if name.lower().endswith(drawings)
        and not name.lower().endswith(OUR_OUTPUTS)
        and not name.startswith((".", "~$"))
    )


def _placed(files: list[Path], roots: list[Path]) -> list[Input]:
    try:
        common = Path(os.path.commonpath(roots))
    except ValueError:  # several drives, or no inputs
        common = None
    places, taken = {}, set()
    for file in sorted(files, key=lambda file: file.suffix.lower() == ".dwg"):  # a DWG never displaces another file
        parent = _absolute(file).parent
        place = parent.relative_to(common) if common and parent.is_relative_to(common) else Path(*parent.parts[1:])
        # roof.dxf and roof.DXF, or roof.dxf and roof.report.dxf, would write files of one name.
        options = (place if k == 1 else place / f"{file.suffix[1:].lower()}-{k}" for k in count(1))
        names = {(stem := output_stem(file).lower()), f"{stem}.report"}
        if file.suffix.lower() == ".dwg":
            names.add(f"{file.stem.lower()}.overlay.dwg")
        place = next(each for each in options if not any((str(each).lower(), name) in taken for name in names))
        taken |= {(str(place).lower(), name) for name in names}
        places[file] = place
    return [Input(file, places[file]) for file in files]
