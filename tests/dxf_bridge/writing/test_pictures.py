"""The sheets as SVG, PNG and matplotlib figures."""

from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib.figure import Figure
from matplotlib.image import imread
from pypdf import PdfReader

import dxf_bridge
from drafting import APEX
from legibility import pages_of


def names(folder="out"):
    return sorted(file.name for file in Path(folder).iterdir())


def test_each_sheet_has_its_own_files_with_the_words_of_the_pdf(drawing):
    drawing.triangle().analyse().write("out", "pdf,svg,png", sheet="A4")
    pages = pages_of("out/truss.pdf")
    sheets = [f"truss.sheet-{number:02}" for number in range(1, len(pages) + 1)]
    assert names() == ["truss.pdf", *(f"{sheet}.{ending}" for sheet in sheets for ending in ("png", "svg"))]
    for sheet, page in zip(sheets, pages, strict=True):
        texts = ElementTree.parse(f"out/{sheet}.svg").iter("{http://www.w3.org/2000/svg}text")
        assert "".join("".join(text.text for text in texts).split()) == "".join(page.split())
        assert imread(f"out/{sheet}.png").shape[:2] == pytest.approx((210 / 25.4 * 200, 297 / 25.4 * 200), abs=1)


@pytest.mark.parametrize("ending", ["svg", "png"])
def test_no_sheet_of_an_earlier_run_is_left_and_an_edited_one_is_kept(drawing, ending):
    run = drawing.triangle().analyse()
    first, *others = run.write("out", ending)
    assert others
    first.write_bytes(edited := first.read_bytes().replace(b"truss.dxf", b"TRUSS.dxf"))
    Path(f"out/truss.sheet-77.{ending}").write_text("mine")
    with pytest.warns(UserWarning, match="kept-file"):
        run.write("out", ending, detail="summary")
    assert names() == [first.name, f"{first.name}.1.bak", f"truss.sheet-77.{ending}"]
    assert Path(f"{first}.1.bak").read_bytes() == edited
    drawing.note("LOAD FU=1", APEX).check().write("out", "json")
    assert first.name not in names()


@pytest.mark.parametrize(("shapes", "codes"), [(True, []), (False, ["right-to-left"])])
def test_right_to_left_text_is_shaped_or_warned_of(drawing, monkeypatch, shapes, codes):
    monkeypatch.setattr("plotting.paper.rendering.SHAPES_TEXT", shapes)
    drawing.triangle().note("TITLE PROJECT=גשר", (0, -2000)).save()
    (outcome,) = dxf_bridge.analyse_set(drawing.path, "out", jobs=1, formats=["pdf"], detail="summary")
    assert [message.code for message in outcome.messages] == codes


def test_figures_are_the_sheets_of_the_pdf(drawing):
    run, options = drawing.triangle().analyse(), {"sheet": "A4", "detail": "summary", "report": True}
    figures, files = run.figures(**options), run.write("out", "pdf", **options)
    pages = [page for file in files for page in PdfReader(file).pages]
    assert [type(figure) for figure in figures] == [Figure] * len(pages)
    assert figures[0].get_size_inches() * 25.4 == pytest.approx([297, 210])
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        figures[0].savefig("own.pdf")
    assert pages_of("own.pdf") == pages_of(files[0])[:1]


def test_a_refused_drawing_has_its_sheet_of_faults_and_a_missing_one_has_none(drawing):
    (figure,) = drawing.triangle("LOAD FU=1").check().figures()
    figure.savefig("faults.svg")
    assert "NOT ANALYSED" in Path("faults.svg").read_text(encoding="utf-8")
    assert dxf_bridge.check("nothing.dxf").figures() == []
