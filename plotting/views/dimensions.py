"""Dimension chains, the pitch, and the names of joints and members."""

import math
from itertools import product

import numpy as np

from analysis.arrays import unit

from ..paper.labels import strip, upright
from ..paper.metrics import width
from ..paper.scene import Text, polyline
from ..paper.style import LABEL
from .canvas import Canvas


def draw_pitch(canvas: Canvas) -> None:
    """The slope of the top chord that leads up to the highest joint, if there is a roof."""
    model = canvas.model
    top = canvas.joints[np.round(canvas.points[canvas.joints, 1], 6).argmax()]
    ends = model.members[canvas.members]
    runs = canvas.points[ends[(ends == top).any(axis=1)].sum(axis=1) - top] - canvas.points[top]
    slopes = [(abs(run[1] / run[0]), run) for run in runs if abs(run[0]) > 1e-6]
    if not slopes or not 0.005 < (least := min(slopes, key=lambda pair: round(pair[0], 6)))[0] < 2.5:
        return
    slope, run = least
    text = f"{12 * slope:.3g}:12" if canvas.notation.imperial else f"{math.degrees(math.atan(slope)):.1f}°"
    half = width(text, LABEL) / 2 + 0.4
    for lift, part in product((2.5, 5.0, 7.5, 10.0, 13.0), (0.5, 0.3, 0.7)):
        middle = canvas.points[top] + part * run + (0, lift)
        a, b = middle - 4 * unit(run), middle + 4 * unit(run)
        wide = max(half, abs(a[0] - b[0]) / 2)
        words = upright((middle[0] - wide, a[1], middle[0] + wide, a[1] + 4.4))
        if canvas.placer.is_clear(words) and canvas.placer.is_clear(sloping := strip(a, b, 0.6)):
            for patch in (words, sloping, strip(b, (b[0], a[1]), 0.3)):
                canvas.placer.solid.add(patch)
            canvas.items += [
                polyline("dimension", a, b, (b[0], a[1]), a),
                Text(text, middle[0], a[1] + 2.3, "dimension", LABEL, "center"),
            ]
            return
    canvas.notes.append(f"Pitch {text}.")


from .compact.lettering import draw_names  # noqa: E402, F401  # SHIM
