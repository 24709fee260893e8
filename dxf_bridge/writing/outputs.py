"""Makes every output of a run, then puts each in place and clears away what it outdates."""

import glob
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analysis.progress import begin
from analysis.results.tables import KEYS, headings

from ..formats.table import DXF, IFC, SAF
from ..messages import Log, Message, Refused, summarised
from ..options import Writing, output_stem
from ..process import without_collection
from ..project import Result
from . import kinds
from .files import WriteError, earlier_lines, is_ours, is_same_file, require_not_input, write_output
from .parts import remove_abandoned_parts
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


@dataclass(frozen=True)
class Output:
    format: str  # as --formats names it, or "report"
    kind: kinds.FileKind
    applies: Callable[[Result], bool]
    make: Callable[[Result, Any], bytes | list[bytes]]  # from the run and, for one that is drawn, its `DrawnOutputs`


def _is_solved(run: Result) -> bool:
    return any(each.solution is not None for each in run.structures)


def _is_designed(run: Result) -> bool:
    return any(each.solution is not None and each.solution.design for each in run.structures)


def _can_be_drawn(run: Result) -> bool:
    return bool(run.structures or run.project.document)


def _overlay(kind: kinds.FileKind, as_dwg: bool) -> Output:
    return Output(
        "overlay", kind, lambda run: _can_be_drawn(run) and run.project.from_dwg == as_dwg, lambda _, d: d.overlay()
    )


def _csv(table: str) -> Output:
    kind = kinds.table(",".join(headings(table)), ",".join(headings(table, True)), *OLD_HEADINGS)
    return Output(
        "csv", kind, _is_designed if table == "design" else _is_solved, lambda run, _: result_table(run, table)
    )


# By the ending of its name.
OUTPUTS = {
    ".results.dxf": Output("dxf", kinds.RESULTS_DRAWING, _can_be_drawn, lambda _, drawn: drawn.dxf()),
    ".overlay.dxf": _overlay(kinds.RESULTS_DRAWING, as_dwg=False),
    ".overlay.dwg": _overlay(kinds.OVERLAY_DWG, as_dwg=True),
    ".pdf": Output("pdf", kinds.SHEETS, _can_be_drawn, lambda _, drawn: drawn.pdf()),
    ".svg": Output("svg", kinds.SHEET_SVG, _can_be_drawn, lambda _, drawn: drawn.svg()),
    ".png": Output("png", kinds.SHEET_PNG, _can_be_drawn, lambda _, drawn: drawn.png()),
    ".report.pdf": Output("report", kinds.REPORT, _is_solved, lambda _, drawn: drawn.report()),
    ".json": Output("json", kinds.RESULTS_JSON, lambda _: True, lambda run, _: result_json(run)),
    ".results.ifc": Output("ifc", kinds.RESULTS_IFC, _is_solved, lambda run, _: IFC.write(run.project, results=True)),
    ".results.xlsx": Output("saf", kinds.RESULTS_SAF, _is_solved, lambda run, _: SAF.write(run.project, results=True)),
    **{f".{table}.csv": _csv(table) for table in KEYS},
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
    asked = [*writing.formats, "report"] if writing.report else writing.formats
    makers: dict[str, Maker] = {
        ending: partial(output.make, run, drawn)
        for ending, output in OUTPUTS.items()
        if output.format in asked and output.applies(run)
    }
    for ending in makers:
        for target in _found(targets[ending]):
            require_not_input(target, inputs)
    remove_abandoned_parts(folder)
    first = OVERLAYS if overlay_first else ()
    failures: list[str] = []
    files, older, made = [], [], {}
    for endings in (first, [ending for ending in targets if ending not in first]):
        made = _made({ending: make for ending, make in makers.items() if ending in endings}, targets, failures)
        begin("writing")
        for ending in endings:
            new, kind = made.get(ending, {}), OUTPUTS[ending].kind
            # An earlier verdict must not stand beside a drawing that is no longer designed.
            is_void = ending == ".design.csv" and not _is_designed(run)
            for target in dict.fromkeys([*new, *_found(targets[ending])]):
                try:
                    if target in new:
                        write_output(target, new[target], kind, kept)
                        files.append(target)
                    elif not os.path.isfile(target) or any(is_same_file(target, each) for each in inputs):  # noqa: PTH113
                        continue
                    elif is_ours(target, kind):
                        if run.status == "refused" or ending in makers or is_void:
                            target.unlink()
                        else:
                            older.append(target)
                    elif kind is kinds.REPORT:  # one that someone has stamped looks all the more valid
                        older.append(target)
                except WriteError as error:
                    failures.append(str(error))
                except OSError as error:
                    failures.append(f"{target} is from an earlier run, and cannot be removed: {error.strerror}.")
    if failures:
        failures += [f"Also {line}." for line in earlier_lines(older)]
        raise WriteError(" ".join(failures if files else failures[:1]))
    messages = run.messages
    if run.project.from_dwg and ".results.dxf" in made:  # this is about one file, and has no place on a sheet
        text = f"{targets['.results.dxf'].name} is drawn on a converted copy of the DWG, which may lack things."
        advice = "Keep drawing in the DWG; --formats overlay gives results to attach."
        messages += (Message("info", "converted-copy", f"{text} {advice}"),)
    return Written(files, messages, older, drawn.index() if drawn and ".pdf" in made else [])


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
    if not is_asked_for or not _can_be_drawn(run):
        return None
    from .drawn import DrawnOutputs

    return DrawnOutputs(run, writing)


def _with_warnings(run: Result, writing: Writing) -> Result:
    """Of what the outputs cannot show or hold."""
    log, document, models = Log(), run.project.document, [structure.model for structure in run.structures]
    if writing.report or PICTURES & set(writing.formats):
        _warn_of_lettering(run, log)
    if writing.layouts and document is not None and document.dxfversion == "AC1009":
        log.warn("not-held", "An R12 file cannot hold layouts, so none were added. Save the drawing as R2000 or later.")
    for name, form in (("ifc", IFC), ("saf", SAF), ("dxf", DXF)):
        if name in writing.formats and models and (form is not DXF or document is None):
            log.messages += form.left_out(run.project)
    case = [writing.report_case.upper()] if writing.report_case else []
    for what, asked, known in (
        ("case", case, (name for m in models for name in (*m.cases, *m.fixed_combinations))),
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
