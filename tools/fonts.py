"""Makes the two fonts of the sheets from DejaVu Sans Condensed 2.37: python -m tools.fonts DejaVuSansCondensed.ttf

Labels are placed by the sum of their letters' widths, and matplotlib has no switch for kerning or ligatures that works
in every release. So the regular font has neither. The bold one is the same with thicker strokes, and so is no wider.
"""

import sys
from pathlib import Path

import numpy as np
from fontTools import subset
from fontTools.ttLib import TTFont

from plotting.paper.metrics import BOLD_FONT, FONT

SHAPING = ["init", "medi", "fina", "rlig"]  # the joined letters of Arabic
THICKER = 0.018  # of the em, on each side of a stroke


def without_kerning(source: Path) -> TTFont:
    options = subset.Options(layout_features=SHAPING, hinting=False, glyph_names=True, notdef_outline=True)
    options.drop_tables += ["FFTM", "GPOS", "MATH", "kern"]
    options.name_IDs = ["*"]  # with the copyright and the licence
    font, subsetter = subset.load_font(str(source), options), subset.Subsetter(options)
    subsetter.populate(unicodes=font.getBestCmap())
    subsetter.subset(font)
    return font


def thickened(contour: np.ndarray, by: float) -> np.ndarray:
    """Each side moves out, parallel to itself. TrueType has the ink to the right of a contour."""
    sides = np.roll(contour, -1, axis=0) - contour
    after = sides[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*sides.T), 1e-9)[:, None]
    before = np.roll(after, 1, axis=0)
    mitre = np.maximum(1 + (before * after).sum(axis=1), 0.5)  # a sharp corner is cut short
    return contour + by * (before + after) / mitre[:, None]


def embolden(font: TTFont) -> None:
    outlines, metrics = font["glyf"], font["hmtx"]
    for name in font.getGlyphOrder():
        if (glyph := outlines[name]).numberOfContours > 0:
            contours = np.split(
                np.array(list(glyph.coordinates), float), np.add(glyph.endPtsOfContours[:-1], 1).astype(int)
            )
            points = np.vstack([thickened(contour, THICKER * font["head"].unitsPerEm) for contour in contours])
            glyph.coordinates[:] = np.round(points).tolist()
    for name in font.getGlyphOrder():
        outlines[name].recalcBounds(outlines)
        metrics[name] = metrics[name][0], outlines[name].xMin
    for record in font["name"].names:
        if record.nameID == 6:  # by which a PDF tells its fonts apart
            record.string = BOLD_FONT.stem


if __name__ == "__main__":
    made = without_kerning(Path(sys.argv[1]))
    made.save(FONT)
    embolden(made)
    made.save(BOLD_FONT)
