"""A value for each member: on it, in rows under the structure, or in a list."""

import math
from collections.abc import Callable

import numpy as np

from analysis.arrays import Array

from ...paper.labels import Label, along
from ..canvas import CROWD, Canvas
from ..setting import Setting
from .families import CROSSWISE, DIAGONALS, MOST_MEMBERS, VERTICALS, Families
from .lettering import Words, on_member
from .strips import Row, draw_list, draw_rows, rows_for

MOST_LISTED = 36  # members whose values stand in a list, before only those that govern are given
WEBS = {VERTICALS, CROSSWISE, DIAGONALS}


def label_values(
    setting: Setting, canvas: Canvas, words: Callable[[int], Words], governing: Callable[[Array], list[int]], note: str
) -> None:
    """Every member's words. If they have no room, only those of the `governing` of each kind, as the `note` says.

    `governing` is given some members, and returns the positions of those that it chooses."""
    families, members = Families(canvas), canvas.members
    sparse = not setting.large and (len(members) <= MOST_MEMBERS or setting.job.label_all)
    if sparse and _letter_all(families, dict(enumerate(map(words, members.tolist())))):
        return
    chosen = [int(each[k]) for each in families.each().values() for k in governing(members[each])]
    labelled = {k: words(int(members[k])) for k in chosen}
    _point_out(families, labelled)
    canvas.abridge(note, len(members) - len(labelled))


def _letter_all(families: Families, words: dict[int, Words]) -> bool:
    """On the members if there is room; if a family has none, in rows under it. False if too many are left over."""
    placer = families.canvas.placer
    labels = {k: on_member(families, [k], words[k]) for k in np.argsort(families.lengths.round(3), kind="stable")}
    rows: list[Row] = []
    if left := set(placer.would_leave(list(labels.values()))):
        crowded = {families.names[k] for k, label in labels.items() if label in left and not families.is_tail(k)}
        crowded |= WEBS if crowded & WEBS else set()
        for name, members in families.each().items():
            if name in crowded and (found := rows_for(families, name, words)):
                rows += found
                labels = {k: label for k, label in labels.items() if k not in members}
        if len(placer.would_leave(list(labels.values())) if rows else left) > MOST_LISTED:
            return False
    _letter(families, labels, rows, words)
    return True


def _letter(families: Families, labels: dict[int, Label], rows: list[Row], words: dict[int, Words]) -> None:
    canvas = families.canvas
    items, left = canvas.placer.place(list(labels.values()), 0)
    canvas.items += items
    listed = {k: words[k] for k, label in labels.items() if label in left}
    for k in list(filter(families.is_tail, listed)):  # out there, a leader cannot be misread
        start, end = families.ends[k]
        label = along(", ".join(text for text, _ in words[k]), words[k][0][1], start, end, np.array([0.0, 1.0]))
        label.spots, label.member = [], labels[k].member
        if items := canvas.placer.place([label], 0)[0]:
            canvas.items += items
            del listed[k]
    if rows:
        draw_rows(families, rows, words)
    if listed:
        draw_list(families, listed)


def _point_out(families: Families, words: dict[int, Words]) -> None:
    """With leaders, and by their end joints, since the members lie too close to be told apart."""
    canvas, labels = families.canvas, {}
    centre = (canvas.low + canvas.high) / 2
    for k, each in words.items():
        x, y = 0.6 * families.ends[k, 0] + 0.4 * families.ends[k, 1]
        text = f"{families.called(k)}: " + ", ".join(text for text, _ in each)
        aside = math.atan2(0.0, x - centre[0]) if families.is_tall else math.copysign(math.pi / 2, y - centre[1])
        labels[k] = Label(text, "name", (x, y), [], aside=aside, runs=math.atan2(*families.ways[k, ::-1]))
    if not families.is_tall:  # words past its ends would cost a long view its scale
        for x in (canvas.low[0] - 9.0, canvas.high[0] + 9.0):
            canvas.reserve(np.array([x, canvas.low[1] - 30.0]), np.array([x, canvas.high[1] + 30.0]), 0.1)
    left = list(labels.values())
    items, left = ([], left) if len(canvas.members) > CROWD else canvas.placer.place(left, 0)
    canvas.items += items
    if left:
        draw_list(families, {k: words[k] for k, label in labels.items() if label in left})
