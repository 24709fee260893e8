"""The outputs that are drawn from the scene: PDF sheets, the report, the annotated DXF and the overlay."""

from dataclasses import asdict
from functools import cached_property
from typing import TYPE_CHECKING, Any

import ezdxf
from ezdxf.document import Drawing

from plotting.job import Job, Remark, Subject
from plotting.paper.notation import Notation
from plotting.paper.scene import Sheet
from plotting.sheets.drawings import Drawings
from plotting.sheets.overlay import Overlays, overlays

from ..drawing.document import dxf_bytes, reopened
from ..options import Writing, output_stem
from ..project import Result
from ..version import PROGRAM
from .annotate import Annotator, remove_results
from .layouts import add_layouts
from .obstacles import Obstacles, obstacles_in
from .unsealed import SEALED

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class DrawnOutputs:
    """matplotlib is loaded by the methods that need it, so that a DXF alone does not wait for it."""

    def __init__(self, run: Result, writing: Writing) -> None:
        self._run, self._writing = run, writing
        length, force = run.units.length or "", run.units.force or ""
        files = run.project.stored.files if run.project.stored else ()
        self.job = Job(
            [
                Subject(s.name, s.model, s.solution, s.mechanism_shape, s.printed, s.typed, s.buckled)
                for s in run.structures
            ],
            [
                Remark(number, m.level, m.code, m.text, [m.at, *m.places] if m.at else [], m.lines, m.structures)
                for number, m in enumerate(run.messages, start=1)
            ],
            Notation(length, force),
            run.source.name, run.checksum, PROGRAM, run.project.title, writing.sheet, writing.label_all,
            f"{output_stem(run.source)}.members.csv", writing.detail, [(file.name, file.checksum) for file in files],
        )  # fmt: skip
        self._drawings = Drawings(self.job)
        self._title = self.job.title.get("TITLE", self.job.source)

    def pdf(self) -> bytes:
        from plotting.paper.rendering import pdf_bytes

        return pdf_bytes(self._drawings.sheets, self._title, PROGRAM)

    def svg(self) -> list[bytes]:
        from plotting.paper.rendering import svg_bytes

        return [svg_bytes(sheet, self._title, PROGRAM) for sheet in self._drawings.sheets]

    def png(self) -> list[bytes]:
        from plotting.paper.rendering import png_bytes

        return [png_bytes(sheet, self._title, PROGRAM) for sheet in self._drawings.sheets]

    def figures(self) -> list["Figure"]:
        """The sheets, and then the pages of the report if it is asked for."""
        from plotting.paper.rendering import figure_of

        has_report = self._writing.report and self._drawings.solved
        return [figure_of(sheet) for sheet in (*self._drawings.sheets, *(self._report_pages() if has_report else ()))]

    def index(self) -> list[dict[str, Any]]:
        """Each structure's entry, as plain data that can cross to another process."""
        cover = len(self._drawings.cover)
        return [asdict(entry) | {"first": entry.first + cover} for entry in self._drawings.entries]

    def report(self) -> bytes:
        from plotting.paper.rendering import pdf_bytes

        return pdf_bytes(self._report_pages(), f"Calculations for {self.job.source}", PROGRAM)

    def _report_pages(self) -> list[Sheet]:
        from plotting.report.pages import report_pages
        from plotting.report.worksheet import HandChecks

        writing = self._writing
        choice = HandChecks(
            writing.report_case and writing.report_case.upper(), writing.report_members, writing.report_axes
        )
        return list(report_pages(self.job, choice))

    def dxf(self) -> bytes:
        document, obstacles = self._original
        annotator = Annotator(document, obstacles, beside=True)
        annotator.draw(self._overlays)
        if self._run.project.from_dwg:
            annotator.caption(
                f"CONVERTED COPY OF {self._run.source.name}. IT MAY LACK THINGS: KEEP DRAWING IN THE DWG."
            )
        annotator.keep(self._run.project.stored)
        if self._writing.layouts and annotator.pen.modern:
            add_layouts(
                annotator.pen, self._drawings.sheets, {layer for s in self._run.structures for layer in s.model.layers}
            )
        return _marked_bytes(document)

    def overlay(self) -> bytes:
        original, obstacles = self._original
        document = ezdxf.new(original.dxfversion, units=0 if original.dxfversion == "AC1009" else original.units)
        Annotator(document, obstacles, beside=False).draw(self._overlays)
        if self._run.project.from_dwg:
            from ..formats.dwg.writer import dwg_bytes

            return dwg_bytes(reopened(document))
        return _marked_bytes(document)

    @cached_property
    def _overlays(self) -> Overlays:
        obstacles = self._original[1]
        return overlays(self._drawings, obstacles.patches, obstacles.lines)

    @cached_property
    def _original(self) -> tuple[Drawing, Obstacles]:
        """The user's own document, so that nothing in it is lost; a model that had none is drafted."""
        if (document := self._run.project.document) is None:
            from ..drafting.model import drafted

            document = drafted(self._run.project)
        remove_results(document)
        return document, obstacles_in(document)


def _marked_bytes(document: Drawing) -> bytes:
    document.ezdxf_metadata()[SEALED] = PROGRAM
    return dxf_bytes(document)
