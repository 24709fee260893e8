"""Writes sheets as a vector PDF with real, searchable text. It knows nothing about trusses."""

import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from analysis.arrays import Array

from .metrics import CAPITAL, FONT, NARROW, STAND_IN, has_glyph
from .scene import Circle, Lines, Shape, Sheet, Text, opened
from .style import PENS, TINTS

POINTS = 72 / 25.4
WHITE = (1.0, 1.0, 1.0)
SETTINGS = {
    "pdf.fonttype": 42,
    "pdf.use14corefonts": False,
    "pdf.compression": 4,
    "path.simplify": False,
    "savefig.bbox": None,
}


def pdf_bytes(sheets: Iterable[Sheet], title: str, creator: str) -> bytes:
    """The creation date follows SOURCE_DATE_EPOCH, as matplotlib arranges."""
    buffer = io.BytesIO()
    # The user's own matplotlibrc must not change a sheet.
    settings: Any = {
        **{key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"},
        **SETTINGS,
    }
    with (
        matplotlib.rc_context(settings),
        PdfPages(buffer, metadata={"Title": _printable(title), "Creator": creator}) as pages,
    ):
        for sheet in sheets:
            figure = Figure(figsize=(sheet.size[0] / 25.4, sheet.size[1] / 25.4), frameon=False)
            figure.add_artist(_SheetArtist(sheet))
            pages.savefig(figure)
    return buffer.getvalue()


def _printable(text: str) -> str:
    return (
        text
        if text.isascii() and text.isprintable()
        else "".join(c if c.isprintable() and has_glyph(c) else STAND_IN for c in text)
    )


class _NoLigatures:
    """Stands in for a Text artist. Ligatures would spoil searching, and the measured widths."""

    @staticmethod
    def get_fontfeatures() -> tuple[str, ...]:
        return ("-liga", "-clig")

    @staticmethod
    def get_language() -> None:
        return None


class _SheetArtist(Artist):
    """One artist for a whole sheet: a Text artist for each label would cost several times as much."""

    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self._sheet = sheet
        self._fonts: dict[float, FontProperties] = {}

    def draw(self, renderer: Any) -> None:
        for panel, x, y in self._sheet.panels:
            transform = Affine2D().translate(x, y).scale(POINTS)
            items = list(opened(panel.items))
            texts = [item for item in items if isinstance(item, Text)]
            for item in items:
                if not isinstance(item, Text):
                    _draw_shape(renderer, item, transform)
            for text in texts:
                if text.masked:
                    renderer.draw_path(_context(renderer, "shade", 0.0), _outline(text.corners(0.7)), transform, WHITE)
            self._draw_texts(renderer, texts, x, y)

    def _draw_texts(self, renderer: Any, texts: Sequence[Text], x: float, y: float) -> None:
        contexts: dict[tuple[str, float], Any] = {}
        for text in texts:
            if text.height not in self._fonts:
                self._fonts[text.height] = FontProperties(
                    fname=FONT, size=math.ceil(100 * text.height / CAPITAL * POINTS) / 100
                )
            if (text.role, text.height) not in contexts:
                contexts[text.role, text.height] = context = _context(renderer, text.role, 0.04 * text.height)
                context.set_dashes(0, None)
            context, (left, bottom) = contexts[text.role, text.height], (text.corners(0.5)[0] + (x, y)) * POINTS
            cos, sin = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
            renderer.check_gc(context, context.get_rgb())  # colours must be set outside our saved state
            # The matrix condenses the lettering. Bold is filled and stroked, which spares embedding a second font.
            matrix = (NARROW * cos, NARROW * sin, -sin, cos, left, bottom, 2 * text.bold)
            renderer.file.write(b"q %.5f %.5f %.5f %.5f %.3f %.3f cm %d Tr\n" % matrix)
            renderer.draw_text(context, 0, 0, _printable(text.text), self._fonts[text.height], 0, mtext=_NoLigatures)
            renderer.file.write(b"Q\n")


def _context(renderer: Any, role: str, weight: float) -> Any:
    pen, context = PENS[role], renderer.new_gc()
    context.set_foreground(pen.colour)
    context.set_linewidth(weight * POINTS)
    context.set_joinstyle("round")
    context.set_capstyle("butt" if pen.dashes else "round")
    if pen.dashes:
        context.set_dashes(0, [dash * POINTS for dash in pen.dashes])
    return context


def _outline(points: Array) -> Path:
    return Path(np.vstack([points, points[:1]]), closed=True)


def _draw_shape(renderer: Any, item: Lines | Shape | Circle, transform: Affine2D) -> None:
    pen = PENS[item.role]
    if isinstance(item, Lines):
        count, each, _ = item.points.shape
        codes = np.tile(np.array([Path.MOVETO] + [Path.LINETO] * (each - 1), Path.code_type), count)
        if count:
            renderer.draw_path(
                _context(renderer, item.role, pen.weight), Path(item.points.reshape(-1, 2), codes), transform
            )
        return
    path = Path.circle((item.x, item.y), item.radius) if isinstance(item, Circle) else _outline(item.points)
    fill = {
        "none": None,
        "paper": WHITE,
        "solid": to_rgb(pen.colour),
        "tint": to_rgb(TINTS.get(item.role, pen.colour)),
    }[item.fill]
    weight = {"tint": 0.0, "solid": min(pen.weight, 0.18)}.get(item.fill, pen.weight)
    renderer.draw_path(_context(renderer, item.role, weight), path, transform, fill)
