"""Arrows with labels on load layers, as forces."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial import KDTree

from analysis.arrays import Array, norm, unit

from ...drawing.annotations import carries_a_note
from ...drawing.content import Content, DrawnEntity
from ...messages import as_place, place_text
from ...notes.note import Note
from ..network import LineIndex
from ..picker import BLOCK_WITHIN, Picker, between_joints


@dataclass(eq=False)
class Arrow:
    tail: Array
    head: Array
    layer: str
    handle: str
    lines: list[int] = field(default_factory=list)  # drawn lines that are part of it
    items: list[DrawnEntity] = field(default_factory=list)
    labels: list[Note] = field(default_factory=list)
    heads: int = 1  # how many ways it points
    bend: Array | None = None  # the far end of a leader's landing, where its label stands


class UnlabelledArrows:
    """Arrows that wait for a label. Each is two lines: its shaft, and its landing or else its shaft again."""

    def __init__(self, arrows: list[Arrow], typical: float) -> None:
        self.arrows = arrows
        lines = np.array([(a.tail, end) for a in arrows for end in (a.head, a.head if a.bend is None else a.bend)])
        self._index = LineIndex(lines, float(np.median(norm(lines[:, 1] - lines[:, 0]))) or typical)

    def near(self, point: Array) -> list[tuple[float, Arrow]]:
        """With their distances, nearest first: at least all within twice the least."""
        lines, _, gaps = self._index.around(point)
        found: dict[Arrow, float] = {}
        for line, gap in zip(lines.tolist(), gaps.tolist(), strict=True):
            found.setdefault(self.arrows[line // 2], gap)
        return [(gap, arrow) for arrow, gap in found.items()]


def arrow_loads(picker: Picker, free_lines: Array) -> list[tuple[Note, Array]]:
    """Each load as a note on its joint, with its force."""
    content, carried, measure = picker.source.content, picker.source.carried, picker.measure
    notes, network = picker.notes, picker.network
    on_loads = [int(line) for line in free_lines if notes.vocabulary.is_load_layer(content.line_layers[line])]
    arrows = _drawn_arrows(content, on_loads, [s for s in content.solids if notes.vocabulary.is_load_layer(s.layer)])
    for item in content.leaders:
        if notes.vocabulary.is_load_layer(item.layer) and not carries_a_note(item, notes.vocabulary):
            head, tail, *landing = np.array(item.points)
            labels = [carried[item]] if item in carried else []
            arrows.append(
                Arrow(tail, head, item.layer, item.handle, [], [item], labels, bend=landing[-1] if landing else None)
            )
    _attach_labels(picker, [arrow for arrow in arrows if not arrow.labels])
    in_arrows = {item for arrow in arrows for item in arrow.items}
    loads = []
    strays = [end for arrow in arrows if not arrow.labels for end in (arrow.head, arrow.tail)]
    strays += [
        np.array(point)
        for item in (*content.curves, *content.solids)
        if notes.vocabulary.is_load_layer(item.layer) and item not in in_arrows
        for point in item.points
    ]
    unread = KDTree(np.reshape(strays, (-1, 3)))
    for arrow in arrows:
        if not arrow.labels:
            continue
        picker.used_lines += arrow.lines
        picker.used.update(arrow.items)
        label = arrow.labels[0]
        ends = sorted((arrow.head, arrow.tail), key=picker.gap_to_joint)
        gaps = [picker.gap_to_joint(end) for end in ends]
        if gaps[0] > BLOCK_WITHIN * network.typical:
            ends = [end for end in (arrow.head, arrow.tail) if between_joints(network, network.seen(end))] or ends
        if error := _arrow_error(arrow, unread, both_on_joints=gaps[1] <= network.tolerance):
            notes.error(label, error, local=True)
            continue
        note = replace(label, kind="LOAD", spelling="block", origin=f"The arrow of {label.values['ARROW']}")
        note.at, note.layer, note.handle = as_place(ends[0]), arrow.layer, arrow.handle
        loads.append((note, np.round(unit(arrow.head - arrow.tail), 12) * measure.value(label, "ARROW")))
    return loads


def _arrow_error(arrow: Arrow, strays: KDTree, both_on_joints: bool) -> str | None:
    label = arrow.labels[0]
    if "ERROR" in label.values:
        return f"the label of an arrow {label.values['ERROR']}."
    if len(arrow.labels) > 1:
        return f"the arrow at {place_text(arrow.head)} has {len(arrow.labels)} labels. Keep one."
    if label.numbers["ARROW"].value < 0:
        return "a negative label on an arrow could mean either way. Drop the sign and let the arrow point."
    if arrow.heads > 1 or not norm(arrow.head - arrow.tail):
        return "its arrow does not point one way."
    ends = np.array([arrow.head, arrow.tail])
    if not arrow.heads and strays.query(ends)[0].min() < 0.3 * norm(arrow.head - arrow.tail):
        return "something at the end of its line may be a head, but cannot be read. Draw a plain triangle, or a LEADER."
    return "its arrow has both ends on joints. Shorten it." if both_on_joints else None


def _attach_labels(picker: Picker, arrows: list[Arrow]) -> None:
    """A label looks among the arrows on its own layer, if there are any."""
    on_layer, carried, typical = defaultdict(list), set(picker.source.carried.values()), picker.network.typical
    for arrow in arrows:
        on_layer[arrow.layer].append(arrow)
    by_layer = {layer: UnlabelledArrows(own, typical) for layer, own in on_layer.items()}
    everywhere = UnlabelledArrows(arrows, typical) if arrows else None
    for label in picker.notes.of("ARROW"):
        if label not in carried:
            _attach(label, by_layer.get(label.layer, everywhere), picker)


def _attach(label: Note, waiting: UnlabelledArrows | None, picker: Picker) -> None:
    point = picker.network.seen(label.at)
    if waiting and picker.network.level is not None:
        point[2] = waiting.arrows[0].head[2]
    near = waiting.near(point) if waiting else []
    if not near or near[0][0] > max(0.5 * picker.network.typical, math.dist(near[0][1].head, near[0][1].tail)):
        if "=" in label.values["ARROW"]:
            key, _, force = (part.strip() for part in label.values["ARROW"].partition("="))
            text = f'LOAD has no key {key}, and no arrow stands beside it. Write "FY=-{force.lstrip("-")}".'
            picker.notes.error(label, text, local=True)
        else:
            picker.notes.warn(label, "not-understood", "it has no arrow beside it, and was left out.")
    elif len(near) > 1 and near[1][0] < 1.5 * near[0][0]:
        picker.notes.error(
            label, "it could belong to either of two arrows. Move it nearer to one.", "no-target", local=True
        )
    else:
        near[0][1].labels.append(label)


def _drawn_arrows(content: Content, lines: list[int], solids: list[DrawnEntity]) -> list[Arrow]:
    """Longest lines first: each takes the barbs, outlines and solids at its ends as its head."""
    every, numbers = content.lines[lines], set(lines)
    lengths = norm(every[:, 1] - every[:, 0])
    taken, arrows = lengths == 0, []
    outlines = [face for face in content.faces if len(face.points) == 3 and face.first_line in numbers]
    shapes = [(item, np.array(item.points)) for item in (*solids, *outlines)]
    starts, corners = KDTree(every[:, 0]), KDTree(np.reshape([points[0] for _, points in shapes], (-1, 3)))
    for index in np.argsort(-lengths, kind="stable"):
        if taken[index]:
            continue
        taken[index] = True
        (start, end), length = every[index], lengths[index]
        direction, close, middle = (end - start) / length, 0.01 * length, (start + end) / 2
        arrow = Arrow(start, end, content.line_layers[lines[index]], content.line_handles[lines[index]], [lines[index]])
        beside = [shapes[k] for k in corners.query_ball_point(start, 2 * length * (1 - 1e-12), return_sorted=True)]
        reach = max([1.2 * length, *(norm(points - middle).max() for _, points in beside)]) + 0.5 * length
        near = np.array(starts.query_ball_point(middle, reach, return_sorted=True), dtype=int)
        along = (every[near] - start) @ direction
        aside = norm(every[near] - start - along[..., None] * direction)
        small = (
            ~taken[near]
            & (lengths[near] < 0.7 * length)
            & (aside.max(axis=1) < 0.4 * length)
            & (np.abs(along - length / 2).max(axis=1) < 1.2 * length)
        )
        heads = []  # where each piece of a head has its point, and where its base
        for other in np.flatnonzero(small & (aside.min(axis=1) <= close) & (aside.max(axis=1) > close)):
            tip, base = along[other, np.argsort(aside[other])]
            twin = (
                small
                & (np.abs(np.sort(along, axis=1) - sorted((tip, base))).max(axis=1) <= close)
                & (aside.min(axis=1) <= close)
            )
            inward = min(tip, length - tip) <= close and 0 < base < length and abs(tip - base) > aside[other].max() / 2
            if abs(tip - base) > close and (inward or (twin.sum() > 1 and min(abs(base), abs(base - length)) <= close)):
                heads.append((tip, base))
                taken[near[other]] = True
                arrow.lines.append(lines[near[other]])
        for item, points in beside:
            at = (points - start) @ direction
            off = norm(points - start - at[:, None] * direction)
            tip, rest = at[off.argmin()], np.delete(at, 0 if item.kind == "taper" else off.argmin())
            tip = at[0] if item.kind == "taper" else tip
            touches = any(at.min() - close <= end <= at.max() + close for end in (0, length))
            if len(points) in (2, 3) and off.min() <= close and np.ptp(rest) <= close < abs(tip - rest[0]) and touches:
                heads.append((tip, rest[0]))
                arrow.items.append(item)
        for tip, base in heads:  # the back of a closed head, and a tapered piece of the shaft
            across = (np.abs(along - base).max(axis=1) <= close) & (aside.max(axis=1) < 0.4 * length)
            within = (np.abs(along - (tip + base) / 2).max(axis=1) <= abs(tip - base) / 2 + close) & (
                aside.max(axis=1) <= close
            )
            parts = near[~taken[near] & (across | within)]
            taken[parts] = True
            arrow.lines += [lines[part] for part in parts]
        arrow.heads = 0
        if heads:
            forwards = {tip > base for tip, base in heads}
            arrow.heads = len(forwards)
            first, last = (
                start + direction * min(0, *(t for t, _ in heads)),
                start + direction * max(length, *(t for t, _ in heads)),
            )
            arrow.tail, arrow.head = (first, last) if forwards.pop() else (last, first)
        arrows.append(arrow)
    return arrows
