"""Dimension strings, as close to the structure as its labels allow: panels, spans and depths; and the pitch."""

import math
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, groups, unit

from ..paper.labels import Point
from ..paper.metrics import width
from ..paper.patches import Patch, patch_along, upright
from ..paper.scene import Dimension, Lines, Text, polyline
from ..paper.style import LABEL
from .canvas import Canvas
from .framing import BOTTOM, COLUMNS, KNEES, TOP, ViewFraming
from .true_views.aligned import ranks_of

MOST_NOTED = 4  # levels that are too close to dimension, and so stand in a note
LIFT = 2.45  # mm from a dimension line to the middle of its text
LONGEST_WITNESS = 20.0  # mm; four times that over a roof, which slopes away from its dimensions


class Interval(NamedTuple):
    start: int  # joints
    end: int
    text: str
    middle: float  # of the text, on paper


class DimensionStrings:
    """Along one axis of the paper: under the structure (or `over` it) for 0, and to its left for 1."""

    def __init__(self, framing: ViewFraming, axis: int, over: bool = False) -> None:
        self.canvas, self.axis = framing.canvas, axis
        self.close = max(self.canvas.model.tolerance * self.canvas.projection.scale, 1e-6)
        self.along, self.true = self.canvas.points[:, axis], self.canvas.true_points[:, axis]
        self._members = self.canvas.placer.lines.copy()
        self._last = np.inf  # the line of the row before
        self._flip = -1.0 if over else 1.0
        self._off = self._flip * self.canvas.points[:, 1 - axis]  # grows away from the dimensions
        self._sign = 1 if axis == 0 and not over else -1  # the side of its line that a text is on

    def stations(self, joints: Array) -> list[int]:
        """In order, one joint for each position: the one that is nearest to the dimensions."""
        if not len(joints):
            return []
        joints = joints[np.argsort(self.along[joints], kind="stable")]
        places = ranks_of(self.along[joints], self.close)
        return [int(joints[k][self._off[joints[k]].argmin()]) for k in groups(places)]

    def extremes(self, joints: Array) -> list[int]:
        stations = self.stations(joints)
        return [stations[0], stations[-1]]

    def text(self, start: int, end: int) -> str:
        return self.canvas.notation.dimension((self.true[end] - self.true[start]) / self.canvas.projection.scale)

    def intervals(self, joints: list[int], bearings: Array | tuple[()] = ()) -> list[Interval]:
        """Equal steps too small to label are gathered, and an end step is labelled outside. Else there are none."""
        steps = list(pairwise(self.stations(np.array(joints, int))))
        borne = self.along[np.array(bearings, int)]
        runs: list[list[tuple[int, int]]] = []
        for step in steps:
            if runs and self.text(*step) == self.text(*runs[-1][0]):
                runs[-1].append(step)
            else:
                runs.append([step])
        intervals = []
        for run in runs:
            start, end, text = run[0][0], run[-1][1], self.text(*run[0])
            if all(self._fits(text, *step) for step in run):
                for step in run:
                    spans = all((np.abs(borne - self.along[joint]) <= self.close).any() for joint in step)
                    named = f"SPAN {text}" if spans and self._fits(f"SPAN {text}", *step) else text
                    intervals.append(Interval(*step, named, self.along[list(step)].mean()))
                continue
            text = f"{len(run)} × {text}" if len(run) > 1 else text
            beyond = width(text, LABEL) / 2 + 2.0
            if self._fits(text, start, end):
                intervals.append(Interval(start, end, text, self.along[[start, end]].mean()))
            elif run is runs[-1]:
                intervals.append(Interval(start, end, text, self.along[end] + beyond))
            elif run is runs[0]:
                intervals.append(Interval(start, end, text, self.along[start] - beyond))
            else:
                return []
        return intervals

    def _fits(self, text: str, start: int, end: int) -> bool:
        return bool(width(text, LABEL) + 1.2 <= self.along[end] - self.along[start])

    def _point(self, along: float, off: float) -> Point:
        return (float(along), self._flip * off) if self.axis == 0 else (off, float(along))

    def _patch(self, start: float, end: float, off: float, half: float) -> Patch:
        return patch_along(self._point(start, off), self._point(end, off), half)

    def _words(self, interval: Interval, line: float) -> Patch:
        half = width(interval.text, LABEL) / 2 + 0.2
        return self._patch(interval.middle - half, interval.middle + half, line + self._sign * LIFT, 2.1)

    def draw(self, intervals: list[Interval], edge: float) -> None:
        """On the first line out from `edge` that has room."""
        if not intervals:
            return
        placer, line = self.canvas.placer, min(edge - 5.0, self._last - 6.0)
        first, last = self.along[intervals[0].start], self.along[intervals[-1].end]
        while (
            placer.solid.hit(self._patch(first - 1, last + 1, line, 1.3 if self.axis else 2.4))
            or placer.lines.hit(self._patch(first + 1, last - 1, line, 1.3))
            or not all(placer.is_clear(self._words(interval, line)) for interval in intervals)
        ):
            line -= 1.0
        self._last = line
        for interval in intervals:
            placer.solid.add(self._words(interval, line))
        reaches = {joint: self._witness(joint, line) for interval in intervals for joint in interval[:2]}
        for interval in intervals:
            start, end = self.along[interval.start], self.along[interval.end]
            strokes = [(self._point(start - 1, line), self._point(end + 1, line))]
            for at, joint in ((start, interval.start), (end, interval.end)):
                strokes.append((self._point(at, reaches[joint]), self._point(at, line - 1.2)))
                strokes.append((self._point(at - 0.9, line - 0.9), self._point(at + 0.9, line + 0.9)))
            angle, place = 90.0 * self.axis, self._point(interval.middle, line + self._sign * LIFT)
            self.canvas.items.append(
                Dimension(
                    self._point(start, reaches[interval.start]),
                    self._point(end, reaches[interval.end]),
                    self._point(end, line),
                    angle,
                    lines := Lines(np.array(strokes), "dimension"),
                    Text(interval.text, *place, "dimension", LABEL, "center", angle),
                )
            )
            self.canvas.avoid(lines.points)

    def _witness(self, joint: int, line: float) -> float:
        """How far the extension line goes towards its joint: until it meets a member, a label or a symbol."""
        at, reach = self.along[joint], line + 1.2
        furthest = min(float(self._off[joint]) - 1.5, line + LONGEST_WITNESS * (4 if self._flip < 0 else 1))
        while reach + 1 < furthest:
            step = patch_along(self._point(at, reach), self._point(at, reach + 1.8), 0.2)
            if self.canvas.placer.solid.hit(step) or self._members.hit(step):
                break
            reach += 1.0
        return reach


def draw_dimensions(framing: ViewFraming) -> None:
    """Call it once the labels are placed."""
    canvas = framing.canvas
    supports = np.array(canvas.shown(np.flatnonzero(canvas.model.supported)), int)
    for axis, rows in ((0, _across), (1, _upwards)):
        strings = DimensionStrings(framing, axis)
        if len(strings.stations(canvas.joints)) > 1:
            rows(strings, framing, supports)


def _across(strings: DimensionStrings, framing: ViewFraming, supports: Array) -> None:
    canvas = framing.canvas
    whole, bearings = strings.extremes(canvas.joints), strings.stations(supports)
    if len(bearings) < 2 or framing.is_tall:
        bearings = whole
    spans = strings.intervals([*bearings, *whole], () if framing.is_plan or framing.is_tall else supports)
    x, y = canvas.points[canvas.joints].T
    close = strings.close
    within = (x > canvas.points[bearings[0], 0] - close) & (x < canvas.points[bearings[-1], 0] + close)
    top, bottom = (within & np.isin(canvas.joints, framing.joints[framing.names == name]) for name in (TOP, BOTTOM))
    choices = [bottom if bottom.any() else within, within & (y < y.min() + close)][int(framing.is_tall) :]
    panels = next(filter(None, (strings.intervals([*canvas.joints[each], *bearings]) for each in choices)), [])
    if top.any() and bottom.any():
        # Joints over those of the bottom chord, or midway between them, need no dimensions of their own.
        below = np.unique(x[bottom])
        known = np.concatenate([below, (below[1:] + below[:-1]) / 2])
        above = DimensionStrings(framing, 0, over=True)
        if np.abs(x[top, None] - known).min(axis=1).max() > max(close, 0.01):
            above.draw(above.intervals([*canvas.joints[top]]), -float(y.max()))
    elif framing.is_tall and 0 < np.ptp(x[crown := y > y.max() - close]) < np.ptp(x) - close:
        above = DimensionStrings(framing, 0, over=True)
        above.draw(above.intervals(above.extremes(canvas.joints[crown])), -float(y.max()))
    carried = framing.ends[~np.isin(framing.names, [COLUMNS, KNEES])]
    spanned = {(strings.along[interval.start].round(3), strings.along[interval.end].round(3)) for interval in spans}
    ends = {(strings.along[interval.start].round(3), strings.along[interval.end].round(3)) for interval in panels}
    if ends - spanned or any("×" in interval.text for interval in panels):
        strings.draw(panels, float(carried[:, :, 1].min()) if len(carried) else float(y.min()))
    strings.draw(spans or strings.intervals(whole), float(y.min()))


def _upwards(strings: DimensionStrings, framing: ViewFraming, supports: Array) -> None:
    canvas = framing.canvas
    x, whole = canvas.points[canvas.joints, 0], strings.extremes(canvas.joints)
    sides = canvas.joints[(x < x.min() + strings.close) | (x > x.max() - strings.close)]
    chord = framing.joints[framing.names == BOTTOM].ravel()
    chord = np.array(strings.extremes(chord)) if len(chord) else chord
    choices = [canvas.joints] if framing.is_tall or framing.is_plan else []
    choices += [np.concatenate([sides, chord, supports]), np.concatenate([chord[:1], supports])]
    chosen = ([*each, *whole] for each in choices)
    levels, overall = next(filter(None, map(strings.intervals, chosen)), []), strings.intervals(whole)
    if len(levels) > 1 or (levels and levels[0].text != overall[0].text):
        strings.draw(levels, float(x.min()))
    strings.draw(overall, float(x.min()))
    given = strings.along[[joint for interval in (*levels, *overall) for joint in interval[:2]]]
    rest = [
        joint
        for joint in strings.stations(np.concatenate([sides, chord]))
        if np.abs(given - strings.along[joint]).min() > strings.close
    ]
    if 0 < len(rest) <= MOST_NOTED and not framing.is_plan:
        name = canvas.model.joint_name
        heights = "; ".join(f"joint {name(joint)}, {strings.text(whole[0], joint)}" for joint in rest)
        canvas.notes.append(f"Height above joint {name(whole[0])}: {heights}.")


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
        if canvas.placer.is_clear(words) and canvas.placer.is_clear(sloping := patch_along(a, b, 0.6)):
            for patch in (words, sloping, patch_along(b, (b[0], a[1]), 0.3)):
                canvas.placer.solid.add(patch)
            canvas.items += [
                polyline("dimension", a, b, (b[0], a[1]), a),
                Text(text, middle[0], a[1] + 2.3, "dimension", LABEL, "center"),
            ]
            return
    canvas.notes.append(f"Pitch {text}.")
