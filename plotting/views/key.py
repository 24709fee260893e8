"""The key to the lines and marks of a design view."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array

from ..paper.metrics import width, wrap
from ..paper.scene import Item, Panel, Text, bounds
from ..paper.style import PITCH, SMALL
from .canvas import Canvas

SAMPLE, GAP = 7.0, 4.0  # mm
NARROWEST = 70.0


class KeyEntry(NamedTuple):
    text: str
    sample: Callable[[Array, Array], list[Item]]  # drawn between two points


def key_items(entries: Sequence[KeyEntry], left: float, top: float, wide: float) -> list[Item]:
    """In rows, as many to a row as fit."""
    items: list[Item] = []
    x, y = left, top - 2.0
    for text, sample in entries:
        lines = wrap(text, SMALL, wide - SAMPLE - 2.0)
        needs = SAMPLE + 2.0 + width(lines[0], SMALL) if len(lines) == 1 else wide
        if x > left and x + needs > left + wide:
            x, y = left, y - SMALL * PITCH - 0.4
        items += sample(np.array([x, y]), np.array([x + SAMPLE, y]))
        items += [Text(line, x + SAMPLE + 2.0, y - k * SMALL * PITCH, height=SMALL) for k, line in enumerate(lines)]
        x, y = x + needs + GAP, y - (len(lines) - 1) * SMALL * PITCH
    return items


def draw_key(canvas: Canvas, entries: Sequence[KeyEntry]) -> None:
    """Under everything else."""
    canvas.place_labels()
    left, bottom, right, _ = bounds(canvas.items)
    canvas.items += key_items(entries, left, bottom - 1.5, min(max(right - left, NARROWEST), canvas.widest))


def key_panel(title: str, entries: Sequence[KeyEntry], subject: str) -> Panel:
    items = [Text(title, 0.0, 0.0, bold=True), *key_items(entries, 0.0, -2.5, NARROWEST)]
    return Panel(items, bounds(items), subject)
