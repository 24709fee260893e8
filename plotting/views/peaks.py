"""The values on a diagram: those that govern always, and others where there is clear room for them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array

from ..paper.labels import Label, beside
from .canvas import Canvas

MOST_GOVERNING, MOST_VALUES = 8, 36
MOST_OF_A_CASE, MOST_OF_AN_ENVELOPE = 150, 40  # at full detail
SLIGHT = 0.1  # of the largest value
APART = 9.0  # mm between values on one side
UNMARKED = "Unmarked:"


class Peak(NamedTuple):
    value: float
    text: str
    tip: Array
    outward: Array
    group: str  # such as its section
    where: str


def write_peaks(canvas: Canvas, peaks: Sequence[Peak], role: str) -> None:
    """The greatest of each sign in each group governs."""
    largest = max((abs(each.value) for each in peaks), default=0.0)
    ordered = sorted(peaks, key=lambda each: -round(abs(each.value) / largest, 6))
    alike: dict[tuple[str, bool], list[Peak]] = {}
    for each in ordered:
        alike.setdefault((each.group, each.value > 0), []).append(each)
    written: list[Peak] = []
    signs: set[bool] = set()
    for (_, sign), (first, *rest) in list(alike.items())[: MOST_GOVERNING if canvas.is_flat else 4]:
        if sign in signs and abs(first.value) < SLIGHT * largest:
            continue
        signs.add(sign)
        equals = [first, *(each for each in rest if each.text == first.text)]
        chosen = next((each for each in equals if _has_room(canvas, _label(each, role))), first)
        label_or_note(canvas, _label(chosen, role), chosen.where)
        written.append(chosen)
    for each in ordered[:400] if canvas.is_flat else ():
        if len(written) >= MOST_VALUES or abs(each.value) < SLIGHT * largest:
            break
        tip = each.tip.tolist()
        if any(each.value * other.value > 0 and math.dist(tip, other.tip.tolist()) < APART for other in written):
            continue
        label = _label(each, role)
        label.spots = label.spots[:5]  # close by its own peak, or it could be read for another
        if _has_room(canvas, label):
            label_or_note(canvas, label, each.where)
            written.append(each)


def write_every_peak(canvas: Canvas, peaks: Sequence[Peak], role: str, of_one_case: bool) -> None:
    """The largest first. A value that two members share at a joint is written once.

    An envelope has twice as many, so of two that stand together on one side it gives only the larger."""
    largest, written = max((abs(each.value) for each in peaks), default=0.0), list[Peak]()
    tips = np.full((MOST_OF_A_CASE if of_one_case else MOST_OF_AN_ENVELOPE, 2), np.inf)
    for each in sorted(peaks, key=lambda each: -round(abs(each.value) / largest, 9)):
        near = [written[k] for k in np.flatnonzero(np.hypot(*(tips - each.tip).T) < 4.0)]
        if any(each.text[1:] == other.text[1:] if of_one_case else each.outward @ other.outward > 0 for other in near):
            continue
        if len(written) == len(tips):
            canvas.notes.append("Only the largest values are written; the schedule of bending members has them all.")
            break
        tips[len(written)] = each.tip
        written.append(each)
    canvas.labels += [_label(each, role) for each in written]


def _label(peak: Peak, role: str) -> Label:
    return beside(peak.text, role, peak.tip, peak.outward, 0.5)


def _has_room(canvas: Canvas, label: Label) -> bool:
    return any(canvas.placer.is_clear(label.patch(spot)) for spot in label.spots)


def label_or_note(canvas: Canvas, label: Label, where: str) -> None:
    """Clear of every line, by a leader if need be. Failing that, the caption gives the value and its place."""
    items, left = ([], [label]) if label.too_long else canvas.placer.place([label], 0)
    canvas.items += items
    if left:
        canvas.notes.append(f"{UNMARKED} {label.text} {where}.")
