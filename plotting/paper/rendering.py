"""Draws a scene with matplotlib: on Axes, as Figures, and into PDF, SVG and PNG files. The text stays text."""

import base64
import io
import math
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import matplotlib
import numpy as np
from fontTools import subset
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from .metrics import BOLD_FONT, CAPITAL, FONT, printable
from .scene import Circle, Lines, Panel, Shape, Sheet, Text, opened
from .style import PENS, POINTS, TINTS

SHAPES_TEXT = matplotlib.__version_info__ >= (3, 11)  # earlier releases set every letter from left to right
PNG_DPI = 200
FAMILY = "dxf-bridge lettering"  # what an SVG calls the fonts that it carries
FALLBACKS = "'DejaVu Sans Condensed', Arial"  # about as wide, for a program that takes no font from the file
_SETTINGS = threading.Lock()  # matplotlib has one set of them for all threads


class Stroke(NamedTuple):
    """A path, and how it is drawn. Sizes are in paper millimetres."""

    path: Path
    colour: str
    weight: float
    dashes: tuple[float, ...]
    fill: str = "none"


class Lettering(Artist):
    """Any number of texts, sized with the drawing. A matplotlib `Text` for each would take twice as long."""

    zorder = 3

    def __init__(self, texts: Sequence[Text], starts: Sequence[tuple[float, float]]) -> None:
        super().__init__()
        self.texts, self._starts = texts, np.reshape(starts, (-1, 2))

    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        transform, context = self.get_transform(), renderer.new_gc()
        if self.get_clip_on():
            context.set_clip_rectangle(self.get_clip_box())
        magnified = math.dist(*transform.transform([(0, 0), (0, 1)])) / float(renderer.points_to_pixels(POINTS))  # type: ignore[arg-type]
        starts = transform.transform(self._starts)
        if renderer.flipy():
            starts[:, 1] = renderer.get_canvas_width_height()[1] - starts[:, 1]
        # Hinting fits letters to the pixels, so that a label would no longer be as wide as it was measured.
        with matplotlib.rc_context({"text.hinting": "no_hinting"}):
            for text, (x, y) in zip(self.texts, starts.tolist(), strict=True):
                # In the 64ths of a point that FreeType sets letters by, and never too small.
                size = math.ceil(64 * magnified * text.height / CAPITAL * POINTS - 1e-6) / 64
                context.set_foreground(PENS[text.role].colour)
                renderer.draw_text(context, x, y, printable(text.text), _font(size, text.bold), text.angle)
        context.restore()
        self.stale = False


def artists(panels: Iterable[tuple[Panel, float, float]], transform: Transform) -> list[Artist]:
    """Collections of the lines and shapes, and then the lettering. `transform` is from paper millimetres."""
    strokes, texts, starts = [], [], []
    for panel, x, y in panels:
        items = list(opened(panel.items))
        words = [item for item in items if isinstance(item, Text) and item.text]
        masks = [Shape(text.corners(0.7), "shade", "paper") for text in words if text.masked]
        strokes += [_stroke(item, x, y) for item in (*items, *masks) if not isinstance(item, Text)]
        roles = list(dict.fromkeys(text.role for text in words))
        for text in sorted(words, key=lambda text: roles.index(text.role)):  # so that like labels are read together
            left, bottom = text.start
            texts.append(text)
            starts.append((x + left, y + bottom))
    seen = (stroke for stroke in strokes if len(stroke.path) and (stroke.weight or stroke.fill != "none"))
    made = [_collection(list(alike)) for _, alike in groupby(seen, key=lambda stroke: bool(stroke.dashes))]
    every = [*made, Lettering(texts, starts)]
    for artist in every:
        artist.set_transform(transform)
    return every


def figure_of(sheet: Sheet) -> Figure:
    """At the size of its paper. pyplot does not know of it, so it needs no screen and no closing."""
    figure = Figure(figsize=(sheet.size[0] / 25.4, sheet.size[1] / 25.4), facecolor="white")
    paper = Affine2D().scale(1 / sheet.size[0], 1 / sheet.size[1]) + figure.transFigure
    for artist in artists(sheet.panels, paper):
        figure.add_artist(artist)
    return figure


def pdf_bytes(sheets: Iterable[Sheet], title: str, creator: str) -> bytes:
    file = io.BytesIO()
    with _our_settings(), PdfPages(file, metadata={"Title": printable(title), "Creator": creator}) as pages:
        for sheet in sheets:
            pages.savefig(figure_of(sheet), transparent=True)
    return file.getvalue()


def png_bytes(sheet: Sheet, title: str, creator: str) -> bytes:
    file = io.BytesIO()
    with _our_settings():
        figure_of(sheet).savefig(
            file, format="png", dpi=PNG_DPI, metadata={"Title": printable(title), "Software": creator}
        )
    return file.getvalue()


def svg_bytes(sheet: Sheet, title: str, creator: str) -> bytes:
    """It carries the letters that it uses, since labels would overlap in a wider font."""
    file = io.BytesIO()
    with _our_settings():
        figure = figure_of(sheet)
        figure.savefig(file, format="svg", metadata={"Title": printable(title), "Creator": creator})
    texts = [text for lettering in figure.findobj(Lettering) for text in lettering.texts]
    faces = "".join(_font_face([text.text for text in texts if text.bold == bold], bold) for bold in (False, True))
    style = f'<style type="text/css">{faces}text{{white-space:pre}}</style>'
    svg = file.getvalue().decode().replace(f"'{FAMILY}'", f"'{FAMILY}', {FALLBACKS}")
    return svg.replace("</defs>", f"{style}</defs>", 1).encode()


@contextmanager
def _our_settings() -> Iterator[None]:
    """The user's own could crop the sheets or change their font."""
    with _SETTINGS, matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update({"pdf.fonttype": 42, "svg.fonttype": "none", "svg.hashsalt": FAMILY})
        yield


@lru_cache(maxsize=64)
def _font(size: float, bold: bool) -> FontProperties:
    return FontProperties(
        family=[FAMILY], weight="bold" if bold else "normal", size=size, fname=BOLD_FONT if bold else FONT
    )


def _font_face(texts: Sequence[str], bold: bool) -> str:
    options, file = subset.Options(), io.BytesIO()
    with subset.load_font(BOLD_FONT if bold else FONT, options) as font:
        subsetter = subset.Subsetter(options)
        subsetter.populate(text=printable(" " + "".join(texts)))
        subsetter.subset(font)
        font.save(file)
    source = f"url(data:font/ttf;base64,{base64.b64encode(file.getvalue()).decode()})"
    return f"@font-face{{font-family:'{FAMILY}';font-weight:{700 if bold else 400};src:{source}}}"


def _stroke(item: Lines | Shape | Circle, x: float, y: float) -> Stroke:
    pen = PENS[item.role]
    if isinstance(item, Lines):
        count, each, _ = item.points.shape
        codes = np.full((count, each), Path.LINETO)
        codes[:, :1] = Path.MOVETO
        path = Path(item.points.reshape(-1, 2) + (x, y), codes.ravel())
        path.should_simplify = False
        return Stroke(path, pen.colour, pen.weight * item.thinned, pen.dashes)
    if isinstance(item, Circle):
        path = Path.circle((item.x + x, item.y + y), item.radius)
    else:
        path = Path(np.vstack([item.points, item.points[:1]]) + (x, y), closed=True)
    fill = {"none": "none", "paper": "white", "solid": pen.colour, "tint": TINTS.get(item.role, pen.colour)}[item.fill]
    weight = {"tint": 0.0, "solid": min(pen.weight, 0.18)}.get(item.fill, pen.weight)
    return Stroke(path, pen.colour, weight, pen.dashes if weight else (), fill)


def _collection(strokes: Sequence[Stroke]) -> PathCollection:
    """They are all dashed, with square ends, or all solid, with round ones."""
    is_dashed = bool(strokes[0].dashes)
    return PathCollection(
        [stroke.path for stroke in strokes],
        edgecolors=[stroke.colour if stroke.weight else "none" for stroke in strokes],
        facecolors=[stroke.fill for stroke in strokes],
        linewidths=[stroke.weight * POINTS for stroke in strokes],
        # matplotlib takes dashes in line weights.
        linestyles=[(0, [dash / each.weight for dash in each.dashes]) for each in strokes] if is_dashed else "solid",
        capstyle="butt" if is_dashed else "round",
        joinstyle="round",
        snap=False,
    )
