"""What matplotlib makes of a scene, as other libraries read it."""

import base64
import io
import math
import re
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pdfplumber
import pytest
from fontTools.ttLib import TTFont
from matplotlib.image import imread
from pypdf import PdfReader

from plotting.paper.metrics import BOLD_FONT, FONT, width
from plotting.paper.rendering import PNG_DPI, SHAPES_TEXT, figure_of, pdf_bytes, png_bytes, svg_bytes
from plotting.paper.scene import Circle, Panel, Sheet, Text, polyline
from plotting.paper.style import POINTS

KERNED = "AVATAR To Wa P. 11 deflection, stiffness, first"
AWKWARD = r"$x^2$ \alpha 100% <b>&amp; (a) Łódź Ферма"


def sheet_of(*items):
    return Sheet((100.0, 50.0), [(Panel(list(items), (0, 0, 1, 1)), 10.0, 5.0)])


def written(*items, title="Title"):
    return io.BytesIO(pdf_bytes([sheet_of(*items)], title, "us"))


def letters_of(*items):
    with pdfplumber.open(written(*items)) as pdf:
        return pdf.pages[0].chars


def ink_of(picture, dpi):
    """Left, bottom, right and top in millimetres."""
    rows, columns = np.nonzero(picture[::-1, :, 0] < 0.5)
    return np.array([columns.min(), rows.min(), columns.max() + 1, rows.max() + 1]) * 25.4 / dpi


def test_a_bold_letter_is_as_wide_as_a_plain_one():
    plain, bold = ({name: each[0] for name, each in TTFont(path)["hmtx"].metrics.items()} for path in (FONT, BOLD_FONT))
    assert plain == bold


@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize("words", [KERNED, AWKWARD, "".join(map(chr, [*range(0x21, 0x7F), *range(0x410, 0x450)]))])
def test_text_is_found_letter_by_letter_where_it_was_put(words, bold):
    letters = letters_of(Text(words, 40, 10, height=0.6, align="center", bold=bold))
    assert [letter["text"] for letter in letters] == list(words)
    ends = np.array([letters[0]["x0"], letters[-1]["x1"]]) / POINTS
    assert ends == pytest.approx(50 + np.array([-0.5, 0.5]) * width(words, 0.6), abs=0.4)  # sizes are rounded up


def test_a_missing_letter_prints_as_a_box():
    assert "".join(letter["text"] for letter in letters_of(Text("a橋\tb", 0, 0))) == "a□□b"


def test_a_word_from_right_to_left_starts_at_the_right_if_matplotlib_can():
    letters = sorted(letters_of(Text("גשר", 0, 0)), key=lambda letter: letter["x0"])
    assert "".join(letter["text"] for letter in letters) == ("גשר"[::-1] if SHAPES_TEXT else "גשר")


@pytest.mark.skipif(not SHAPES_TEXT, reason="this matplotlib sets letters one by one")
def test_arabic_letters_are_joined():
    letters = letters_of(Text("جسر", 0, 0))
    assert (letters[-1]["x1"] - letters[0]["x0"]) / POINTS < 0.9 * width("جسر", 2.5)  # joined forms are narrower


def test_lines_and_circles_keep_their_size_and_weight():
    items = polyline("beam", (0, 0), (30, 0)), polyline("zero", (0, 9), (30, 9)), Circle(20, 20, 4, "joint")
    with pdfplumber.open(written(*items)) as pdf:
        (line, dashed), (ring,) = pdf.pages[0].lines, pdf.pages[0].curves
    assert [line[key] / POINTS for key in ("x0", "x1", "y0", "linewidth")] == pytest.approx([10, 40, 5, 0.7], abs=1e-4)
    assert np.array(dashed["dash"][0]) / POINTS == pytest.approx([1.5, 1.0])
    assert [math.dist(point, (30 * POINTS, 25 * POINTS)) / POINTS for point in ring["pts"]] == pytest.approx(
        [4] * len(ring["pts"]), abs=1e-4
    )


@pytest.mark.parametrize("title", [r"a) \n (b", "Łódź (1)"])
def test_the_title_and_date_read_back(title, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    facts = PdfReader(written(title=title), strict=True).metadata
    assert (facts.title, facts.creation_date.isoformat()) == (title, "1970-01-02T00:00:00+00:00")


@pytest.mark.parametrize("make", [lambda sheet, *words: pdf_bytes([sheet], *words), svg_bytes, png_bytes])
def test_neither_the_users_settings_nor_other_threads_change_a_file(make, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    sheet = sheet_of(Text(AWKWARD, 0, 0), polyline("zero", (0, 9), (30, 9)))
    wanted = make(sheet, "Title", "us")
    theirs = {"savefig.bbox": "tight", "pdf.use14corefonts": True, "text.usetex": True, "path.sketch": (1, 9, 2)}
    with matplotlib.rc_context(theirs), ThreadPoolExecutor(3) as threads:
        assert set(threads.map(lambda _: make(sheet, "Title", "us"), range(3))) == {wanted}
        assert matplotlib.rcParams["savefig.bbox"] == "tight"


def test_an_svg_has_the_text_and_the_letters_for_it():
    data = svg_bytes(sheet_of(Text(AWKWARD, 0, 0)), "<Title>", "us")
    (text,) = ElementTree.fromstring(data).iter("{http://www.w3.org/2000/svg}text")
    assert text.text == AWKWARD
    font = TTFont(io.BytesIO(base64.b64decode(re.search(rb"base64,([^)]*)", data)[1])))
    assert set(map(chr, font.getBestCmap())) >= set(AWKWARD)


@pytest.mark.parametrize("angle", [0, 90])
def test_a_picture_has_its_text_in_place_at_any_resolution(angle):
    if angle and matplotlib.__version_info__ < (3, 11):
        pytest.skip("this matplotlib shifts turned text by the margin of its first letter")
    sheet = sheet_of(Text("H" * 12, 30, 20, height=3, align="center", angle=angle))
    half = np.array([width("H" * 12, 3) / 2 - 0.35, 1.5])[:: -1 if angle else 1]  # an H has 0.35 mm clear each side
    wanted = pytest.approx([*((40, 25) - half), *((40, 25) + half)], abs=0.3)
    assert ink_of(imread(io.BytesIO(png_bytes(sheet, "", ""))), PNG_DPI) == wanted
    figure_of(sheet).savefig("own.png", dpi=170)
    assert ink_of(imread("own.png"), 170) == wanted
