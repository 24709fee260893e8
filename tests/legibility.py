"""Measures of a written PDF: its words, their boxes, the lines through them, and how much of each sheet is used."""

import math
from itertools import pairwise

import numpy as np
import pdfplumber
import shapely
from pypdf import PdfReader

MM, CAPITAL = 72 / 25.4, 0.729
WIDTHS = {**dict.fromkeys("0123456789", 0.572), "e": 0.554, "T": 0.549, "E": 0.568, "C": 0.628}  # in ems


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def words_in(path):
    return " ".join(pages_of(path))


def assert_apart(shapes, names):
    first, second = shapely.STRtree(shapes).query(shapes, predicate="intersects")
    assert not [(names[a], names[b]) for a, b in zip(first, second, strict=True) if a < b]


def strings_on(page, reach=(-0.2, 0.8)):
    """Each string and its box, from `reach` below to above its baseline, in ems."""
    lines, names, pen, font = [], [], None, None
    for letter in page.chars:
        a, b, c, d, x, y = letter["matrix"]
        size = letter["adv"] / WIDTHS.get(letter["text"], math.nan)
        assert not size * math.hypot(c, d) * CAPITAL < 1.99 * MM
        # A letter that starts where the last one ended goes on. Where a string changes to another subset of its font,
        # as for a Greek letter, matplotlib sets the place again, from widths in 64ths of a point.
        near, font = 0.05 if letter["fontname"] == font else 0.5, letter["fontname"]
        if pen is None or math.dist(pen, (x, y)) > near:
            lines.append([(x, y)] * 2)
            names.append(["", (c, d), 0.0])
        pen = lines[-1][1] = (x + a * letter["adv"], y + b * letter["adv"])
        names[-1][0] += letter["text"]
        names[-1][2] = size if size > 0 else names[-1][2]
    boxes = []
    for (start, end), (_, up, size) in zip(np.array(lines), names, strict=True):
        low, high = np.outer(reach, up) * (size or 7.7)
        boxes.append(shapely.Polygon([start + low, end + low, end + high, start + high]))
    return [name for name, _, _ in names], boxes


def strokes_on(page):
    shapes = [shape for shape in (*page.lines, *page.curves, *page.rects) if shape["stroke"]]
    paths = [[(x, page.height - y) for x, y in shape["pts"]] for shape in shapes]
    return shapely.linestrings([pair for path in paths for pair in pairwise(path)])


def assert_legible(path):
    """No text is under 2 mm, on other text, on an arrow head or outside the frame."""
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            names, boxes = strings_on(page)
            assert_apart(boxes, [f"page {page.page_number}: {name}" for name in names])
            assert shapely.box(19.9 * MM, 9.9 * MM, page.width - 9.9 * MM, page.height - 9.9 * MM).contains(boxes).all()
            heads = [
                shapely.Polygon([(x, page.height - y) for x, y in curve["pts"]])
                for curve in page.curves
                if curve["fill"] and len(curve["pts"]) == 4 and curve["width"] + curve["height"] < 6 * MM
            ]
            on_heads = shapely.STRtree(heads).query(boxes, predicate="intersects")[0]
            assert not [(page.page_number, names[k]) for k in on_heads]
            assert not page.images


def struck_through(path):
    """The page and text of each string that a line crosses, even if the line is blanked out there."""
    found = []
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            names, boxes = strings_on(page, (0.05, 0.68))
            crossed = shapely.STRtree(strokes_on(page)).query(boxes, predicate="intersects")[0]
            found += [(page.page_number, names[k]) for k in np.unique(crossed)]
    return found


def shares_used(path):
    """For each sheet, the share of a 12 by 8 grid over the drawing area that has something in it."""
    shares = []
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            xs = np.linspace(22 * MM, page.width - 12 * MM, 13)
            ys = np.linspace(54 * MM, page.height - 12 * MM, 9)
            cells = [shapely.box(x, y, u, v) for x, u in pairwise(xs) for y, v in pairwise(ys)]
            ink = shapely.STRtree([*strings_on(page)[1], *strokes_on(page)])
            shares.append(len(np.unique(ink.query(cells, predicate="intersects")[0])) / len(cells))
    return shares
