"""What a structure is, in one line: quantity, span, depth, spacing and weight."""

from itertools import groupby

import numpy as np

from analysis import Model
from analysis.arrays import Array, perpendiculars

from ...job import Subject
from ...paper.notation import Notation
from .groups import weights
from .load_words import spacings

MOST_SPANS = 4  # that are written out


def sides(model: Model) -> tuple[Array, float]:
    """Each joint's place in plan, the longer way first; and the overall height."""
    level = model.plane_axes[:1] if model.normal is not None else perpendiculars(model.up)
    plan = model.joints @ level.T
    return plan[:, np.argsort(-np.ptp(plan, axis=0), kind="stable")], float(np.ptp(model.joints @ model.up))


def is_tall(model: Model) -> bool:
    plan, height = sides(model)
    return bool(height > 1.2 * np.ptp(plan[:, 0]))


def stands_up(model: Model) -> bool:
    """Whether it is a tower, or stands on columns: then it has a height and a sway."""
    is_flat = np.abs(model.runs @ model.up) < 0.75 * model.lengths
    feet = np.setdiff1d(np.flatnonzero(model.supported), model.members[is_flat])
    heights = model.joints @ model.up
    return is_tall(model) or bool((heights[feet] < heights.max() - 0.5 * np.ptp(heights)).any())


def particulars(subject: Subject, notation: Notation) -> list[tuple[str, str]]:
    model, printed = subject.model, subject.printed
    found = [(caption, printed[key]) for key, caption in (("QTY", "Qty"), ("PLY", "Plies")) if key in printed]
    found += _sizes(model, notation)
    if model.normal is not None and (gaps := spacings(subject.typed.loads)):
        ends = " to ".join(dict.fromkeys([notation.distance(gaps[0]), notation.distance(gaps[-1])]))
        found.append(("Spacing" if len(gaps) == 1 else "Load widths", ends))
    if (each := weights(model)) is not None:
        caption = "Weight as analysed" if "PLY" in printed else "Weight of one" if "QTY" in printed else "Weight"
        found.append((caption, notation.weight(each.sum())))
    return found


def _in_rows(supports: Array, close: float) -> bool:
    """Whether they stand as a bridge's do, in like rows across it. Other space structures have no one span."""
    places = np.unique(np.round(supports / (100 * close)), axis=0)
    rows, lines = (len(np.unique(each)) for each in places.T)
    return len(places) == rows * lines and (lines <= 2 or rows == 2) and rows <= MOST_SPANS + 1


def _sizes(model: Model, notation: Notation) -> list[tuple[str, str]]:
    plan, height = sides(model)
    length, *others = np.ptp(plan, axis=0).tolist()
    close = max(model.tolerance, 1e-6 * model.size)
    if is_tall(model):
        base = " × ".join(notation.distance(each) for each in (length, *others) if each > close)
        return [("Height", notation.distance(height)), *([("Width", base)] if base else [])]
    gaps = np.diff(np.sort(plan[model.supported, 0]))
    gaps, found = gaps[gaps > close], []
    runs = [(text, len(list(same))) for text, same in groupby(map(notation.distance, gaps))]
    if 0 < len(runs) <= MOST_SPANS and (not others or _in_rows(plan[model.supported], close)):
        text = " + ".join(text if count == 1 else f"{count} × {text}" for text, count in runs)
        found.append(("Span" if len(gaps) == 1 else "Spans", text))
    if not found or length > gaps.sum() + close:
        found.append(("Length", notation.distance(length)))
    found += [("Width", notation.distance(each)) for each in others if each > close]
    if height > close:
        found.append(("Height" if stands_up(model) else "Depth", notation.distance(height)))
    return found
