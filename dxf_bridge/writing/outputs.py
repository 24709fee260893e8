"""Makes every output of a run, then puts each in place and clears away what it outdates."""

import glob
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analysis.progress import begin
from analysis.results.tables import KEYS, headings

from ..messages import Log, Message, Refused, summarised
from ..options import Writing, output_stem
from ..process import without_collection
from ..project import Result
from . import kinds
from .files import WriteError, is_ours, is_same_file, require_not_input, write_output
from .results import result_json
from .tables import result_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .drawn import DrawnOutputs

# The first lines of release 1.0's tables, which stay ours if a table gains a column.
OLD_HEADINGS = (
    "structure,case,member,start,end,layer,section,length,axial,state,stress,max_axial,max_axial_at,max_shear_y,"
    "max_shear_y_at,max_shear_z,max_shear_z_at,max_torque,max_torque_at,max_moment_y,max_moment_y_at,max_moment_z,"
    "max_moment_z_at,max_deflection,max_deflection_at,length_unit,force_unit",
    "structure,case,joint,x,y,z,ux,uy,uz,rx,ry,rz,length_unit,force_unit",
    "structure,case,joint,x,y,z,fx,fy,fz,mx,my,mz,length_unit,force_unit",
)


# Each output's ending and kind. `_makers` says when it is made.
OUTPUTS = {
    ".results.dxf": kinds.RESULTS_DRAWING,
    ".overlay.dxf": kinds.RESULTS_DRAWING,
    ".overlay.dwg": kinds.OVERLAY_DWG,
    ".pdf": kinds.SHEETS,
    ".svg": kinds.SHEET_SVG,
    ".png": kinds.SHEET_PNG,
    ".report.pdf": kinds.REPORT,
    ".json": kinds.RESULTS_JSON,
    ".results.ifc": kinds.RESULTS_IFC,
    ".results.xlsx": kinds.RESULTS_SAF,
    **{
        f".{table}.csv": kinds.table(",".join(headings(table)), ",".join(headings(table, True)), *OLD_HEADINGS)
        for table in KEYS
    },
}
OVERLAYS = (".overlay.dxf", ".overlay.dwg")
PER_SHEET = (".svg", ".png")  # a file for each sheet: NAME.sheet-01.svg and so on
PICTURES = {"pdf", "svg", "png"}
Maker = Callable[[], bytes | list[bytes]]


@dataclass(frozen=True)
class Written:
    files: list[Path]
    messages: tuple[Message, ...]  # the run's own, and any from writing
    older: list[Path]  # of an earlier run, in formats that were not asked for
    index: list[dict[str, Any]]  # of the PDF


def write_outputs(
    run: Result, folder: Path, writing: Writing, kept: Log, protected: Sequence[Path] = (), overlay_first: bool = False
) -> Written:
    """`kept` is told of files that were moved aside. That is about the folder, so it goes into no output.

    With `overlay_first`, the overlay is in place before any other output is begun.
    """
    begin("writing")
    targets = _targets(run, folder)
    inputs = (*run.inputs, *protected)
    run = _with_warnings(run, writing)
    drawn = _drawn(run, writing)
    makers = _makers(run, writing, drawn)
    for ending in makers:
        for target in _found(targets[ending]):
            require_not_input(target, inputs)
    first = OVERLAYS if overlay_first else ()
    failures: list[str] = []
    files, older, made = [], [], {}
    for endings in (first, [ending for ending in targets if ending not in first]):
        made = _made({ending: make for ending, make in makers.items() if ending in endings}, targets, failures)
        begin("writing")
        for ending in endings:
            new = made.get(ending, {})
            # An earlier verdict must not stand beside a drawing that is no longer designed.
            is_void = ending == ".design.csv" and not _is_designed(run)
            for target in dict.fromkeys([*new, *_found(targets[ending])]):
                try:
                    if target in new:
                        write_output(target, new[target], OUTPUTS[ending], kept)
                        files.append(target)
                    elif is_ours(target, OUTPUTS[ending]) and not any(is_same_file(target, each) for each in inputs):
                        if run.status == "refused" or ending in makers or is_void:
                            target.unlink()
                        else:
                            older.append(target)
                except WriteError as error:
                    failures.append(str(error))
                except OSError as error:
                    failures.append(f"{target} is from an earlier run, and cannot be removed: {error.strerror}.")
    if failures:
        raise WriteError(" ".join(failures if files else failures[:1]))
    log = Log()  # this is about one file, and has no place on a sheet
    if run.project.from_dwg and ".results.dxf" in made:
        text = f"{targets['.results.dxf'].name} is drawn on a converted copy of the DWG, which may lack things."
        log.add("info", "converted-copy", f"{text} Keep drawing in the DWG; --formats overlay gives results to attach.")
    return Written(files, (*run.messages, *log.messages), older, drawn.index() if drawn and ".pdf" in made else [])


def figures(run: Result, writing: Writing) -> list["Figure"]:
    """Of the sheets that the PDF would have."""
    writing = replace(writing, formats=["pdf"])
    drawn = _drawn(_with_warnings(run, writing), writing)
    return drawn.figures() if drawn else []


def _made(makers: dict[str, Maker], targets: dict[str, Path], failures: list[str]) -> dict[str, dict[Path, bytes]]:
    """One output that cannot be made must not cost the others, or leave them stale. It is added to `failures`."""
    made = {}
    with without_collection():
        for ending, make in makers.items():
            begin("sheets" if ending.endswith((".pdf", *PER_SHEET)) else "writing")
            try:
                made[ending] = _named(targets[ending], make())
            except Refused as refusal:
                failures.append(f"{targets[ending]}: {refusal.messages[0].text}")
            except Exception as error:
                failures.append(f"{targets[ending]} could not be made ({type(error).__name__}: {error}).")
    return made


def _is_designed(run: Result) -> bool:
    return any(each.solution is not None and each.solution.design for each in run.structures)


def _named(target: Path, data: bytes | list[bytes]) -> dict[Path, bytes]:
    if isinstance(data, bytes):
        return {target: data}
    return {target.with_suffix(f".sheet-{n:02}{target.suffix}"): each for n, each in enumerate(data, start=1)}


def _found(target: Path) -> list[Path]:
    """Where an earlier run may have left this output."""
    if target.suffix not in PER_SHEET:
        return [target]
    start = f"{target.stem}.sheet-"
    try:
        paths = sorted(target.parent.glob(f"{glob.escape(start)}*{target.suffix}"))
    except (OSError, ValueError):  # writing there will say why
        return []
    return [path for path in paths if path.stem[len(start) :].isdecimal()]


def _targets(run: Result, folder: Path) -> dict[str, Path]:
    """NAME.overlay.dwg keeps its name, since a drawing refers to it. Only a run of NAME.dwg may touch it."""
    source, stem = run.source, output_stem(run.source)
    overlay = f"{source.stem if source.suffix.lower() == '.dwg' else source.name}.overlay.dwg"
    return {ending: folder / f"{stem}{ending}" for ending in OUTPUTS} | {".overlay.dwg": folder / overlay}


def _drawn(run: Result, writing: Writing) -> "DrawnOutputs | None":
    is_asked_for = writing.report or {"dxf", "overlay", *PICTURES} & set(writing.formats)
    if not is_asked_for or not (run.structures or run.project.document):
        return None
    from .drawn import DrawnOutputs

    return DrawnOutputs(run, writing)


def _makers(run: Result, writing: Writing, drawn: "DrawnOutputs | None") -> dict[str, Maker]:
    makers: dict[str, Maker] = {}
    formats, solved = writing.formats, any(structure.solution is not None for structure in run.structures)
    if "json" in formats:
        makers[".json"] = lambda: result_json(run)
    if "csv" in formats and solved:
        tables = [table for table in KEYS if table != "design" or _is_designed(run)]
        makers |= {f".{table}.csv": partial(result_table, run, table) for table in tables}
    if "ifc" in formats and solved:
        from ..formats.ifc.writer import ifc_bytes

        makers[".results.ifc"] = lambda: ifc_bytes(run.project, with_results=True)
    if "saf" in formats and solved:
        from ..formats.saf.writer import saf_bytes

        makers[".results.xlsx"] = lambda: saf_bytes(run.project, with_results=True)
    if drawn:
        if "pdf" in formats:
            makers[".pdf"] = drawn.pdf
        if "svg" in formats:
            makers[".svg"] = drawn.svg
        if "png" in formats:
            makers[".png"] = drawn.png
        if "dxf" in formats:
            makers[".results.dxf"] = drawn.dxf
        if "overlay" in formats:
            makers[".overlay.dwg" if run.project.from_dwg else ".overlay.dxf"] = drawn.overlay
        if writing.report and solved:
            makers[".report.pdf"] = drawn.report
    return makers


def _with_warnings(run: Result, writing: Writing) -> Result:
    """Of what the outputs cannot show or hold."""
    log, document, models = Log(), run.project.document, [structure.model for structure in run.structures]
    if writing.report or PICTURES & set(writing.formats):
        _warn_of_lettering(run, log)
    if writing.layouts and document is not None and document.dxfversion == "AC1009":
        log.warn("not-held", "An R12 file cannot hold layouts, so none were added. Save the drawing as R2000 or later.")
    if "ifc" in writing.formats and models:
        from ..formats.ifc.writer import not_in_ifc

        log.messages += not_in_ifc(run.project)
    if "saf" in writing.formats and models:
        from ..formats.saf.writer import not_in_saf

        log.messages += not_in_saf(run.project)
    if "dxf" in writing.formats and document is None and models:
        from ..formats.dxf import not_in_dxf

        log.messages += not_in_dxf(run.project)
    for what, asked, known in (
        (
            "case",
            [writing.report_case.upper()] if writing.report_case else [],
            (name for m in models for name in (*m.cases, *m.fixed_combinations)),
        ),
        ("member", writing.report_members, (name for m in models for name in m.member_names)),
        ("joint", [name for name, _ in writing.report_axes], (name for m in models for name in m.joint_names)),
    ):
        for name in sorted(set(asked).difference(known)) if asked and models else ():
            moves = what == "case" and any(name in (*m.combinations, *m.vehicles) for m in models)
            why = "it holds a vehicle" if moves else "there is none"
            log.warn("no-target", f"The report was asked for {what} {name}, but {why}; it checks its own choice.")
    return replace(run, messages=summarised((*run.messages, *log.messages))) if log.messages else run


def _warn_of_lettering(run: Result, log: Log) -> None:
    from plotting.paper.metrics import is_right_to_left, missing_glyphs
    from plotting.paper.rendering import SHAPES_TEXT

    texts = [run.source.name, *run.project.title.values(), *(message.text for message in run.messages)]
    for structure in run.structures:
        model = structure.model
        texts += [structure.name, *structure.printed.values(), *model.joint_names, *model.member_names, *model.layers]
        texts += [*model.section_names, *model.grades, *model.cases, *model.combinations, *model.vehicles]
    texts += [file.name for file in run.project.stored.files] if run.project.stored else []
    if missing := missing_glyphs(texts):
        codes = ", ".join(f"U+{ord(character):04X}" for character in missing[:8])
        if len(missing) > 8:
            codes += " and more"
        log.warn("missing-glyph", f"The PDF's font has no glyph for {codes}; each prints as a box.")
    if not SHAPES_TEXT and any(map(is_right_to_left, texts)):
        fault = "This matplotlib prints right-to-left text backwards, with its letters unjoined."
        log.warn("right-to-left", f'{fault} Upgrade it with: pip install "matplotlib>=3.11"')
