"""Values that have no room on their members: in rows straight under them, or in a list by end joints."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array

from ..order import natural
from ..paper.metrics import width
from ..paper.patches import patch_along, upright
from ..paper.scene import Text, bounds, polyline
from ..paper.style import LABEL, PITCH, SMALL
from .framing import BOTTOM, COLUMNS, CROSSWISE, DIAGONALS, TOP, VERTICALS, ViewFraming

ORDER = (VERTICALS, CROSSWISE, DIAGONALS, TOP, BOTTOM)
STYLES = ((LABEL, False), (SMALL, False), (SMALL, True))  # the lettering, and whether T and C move to the heading
SIDES = ("tension", "compression")
LINE = 1.55  # in capital heights
Words = Sequence[tuple[str, str]]  # one or two texts, each with its role


class ValueRow(NamedTuple):
    heading: str
    members: Array  # from left to right
    style: int  # of the STYLES, the first that fits


def rows_for(framing: ViewFraming, name: str, words: dict[int, Words]) -> list[ValueRow]:
    """One row for a kind of member, or one for each slope of diagonals. None if a value could be misread there."""
    if name not in ORDER or framing.is_tall:
        return []
    members = framing.each()[name]
    members = members[np.argsort(framing.ends[members, :, 0].mean(axis=1))]
    rising = framing.directions[members].prod(axis=1) > 0
    choices = [{name: members}]
    if name == DIAGONALS:
        choices.append({f"{name} /": members[rising], f"{name} \\": members[~rising]})
    are_forces = all(role in (*SIDES, "zero") for each in words.values() for _, role in each)
    for choice in choices:
        for style, (height, bare) in enumerate(STYLES if are_forces else STYLES[:-1]):
            shown = {k: _bare(words[k]) for k in members.tolist()} if bare else words
            if all(_has_room(framing, each, shown, height) for each in choice.values()):
                return [ValueRow(heading, each, style) for heading, each in choice.items() if len(each)]
    return []


def _bare(words: Words) -> Words:
    """Always two lines, tension over compression, without their letters."""
    by_role = {role: (text[:-2], role) for text, role in words}
    return [by_role.get(role, ("slack" if words[0][0] == "slack" else "0", "zero")) for role in SIDES]


def _has_room(framing: ViewFraming, members: Array, words: dict[int, Words], height: float) -> bool:
    reach = np.sort(framing.ends[members, :, 0], axis=1)
    halves = np.array([max(width(text, height) for text, _ in words[k]) / 2 + 0.5 for k in members.tolist()])
    apart = np.diff(reach.mean(axis=1)) >= halves[1:] + halves[:-1]
    return bool(apart.all() and (reach[1:, 0] >= reach[:-1, 1] - 1e-3).all())


def draw_rows(framing: ViewFraming, rows: list[ValueRow], words: dict[int, Words]) -> None:
    """As close under the structure as they can be: between its columns, if it has any."""
    canvas, (height, bare) = framing.canvas, STYLES[max(row.style for row in rows)]
    words = {k: _bare(each) for k, each in words.items()} if bare else words
    rows = sorted(rows, key=lambda row: [row.heading.startswith(name) for name in ORDER].index(True))
    depths = [max(len(words[k]) for k in row.members.tolist()) * LINE * height + 1.0 for row in rows]
    middles = framing.ends[:, :, 0].mean(axis=1)
    halves = {k: max(width(text, height) for text, _ in words[k]) / 2 for row in rows for k in row.members.tolist()}
    first, last = min(middles[k] - half for k, half in halves.items()), max(middles[k] + h for k, h in halves.items())
    top, floor = float(framing.ends[framing.names != COLUMNS, :, 1].min()) - 2.0, bounds(canvas.items)[1] - 1.0
    left, right = min(first - 0.5, canvas.low[0]), max(last + 0.5, canvas.high[0])
    start, end = (first, last) if (framing.names == COLUMNS).any() else (left, right)
    while top > floor and not canvas.placer.is_clear(upright((start, top - sum(depths), end, top + 0.8))):
        top -= 1.0
    edge = left - 1.5
    letters = 3.5 if bare else 0.0
    wide = max(width(row.heading, SMALL) for row in rows) + letters
    while not canvas.placer.is_clear(upright((edge - wide, top - sum(depths), edge, top))):
        edge -= 1.0
    _draw_guides(framing, np.concatenate([row.members for row in rows]), top)
    for row, depth in zip(rows, depths, strict=True):
        _rule(framing, (left, top), (right, top))
        canvas.items.append(Text(row.heading, edge - letters, top - depth / 2, height=SMALL, align="right"))
        for letter, role, lift in zip("TC", SIDES, (0.5, -0.5), strict=True) if bare else ():
            canvas.items.append(Text(letter, edge, top - depth / 2 + lift * LINE * height, role, SMALL, "right"))
        for k in row.members.tolist():
            for line, (text, role) in enumerate(words[k]):
                y = top - depth / 2 + ((len(words[k]) - 1) / 2 - line) * LINE * height
                canvas.items.append(Text(text, middles[k], y, role, height, "center", anchor=int(canvas.members[k])))
        for x in np.unique(framing.ends[row.members, :, 0].round(3)).tolist():
            if all(abs(x - middles[k]) > halves[k] + 0.3 for k in row.members.tolist()):
                _rule(framing, (x, top), (x, top - depth))
        top -= depth
    _rule(framing, (left, top), (right, top))
    canvas.notes.append("Each value in the rows stands straight under its member.")


def _rule(framing: ViewFraming, start: tuple[float, float], end: tuple[float, float]) -> None:
    """Cut short of any label or symbol at its ends."""
    a, b = np.array(start), np.array(end)
    for _ in range(12):
        if not framing.canvas.placer.solid.hit(patch_along(a, b, 0.1)):
            framing.canvas.items.append(polyline("hairline", a, b))
            return
        step = (b - a) / max(float(np.abs(b - a).max()), 2.0)
        a, b = a + step, b - step


def _draw_guides(framing: ViewFraming, members: Array, top: float) -> None:
    """Thin lines from the joints down to the rows."""
    canvas = framing.canvas
    points = canvas.points[canvas.joints]
    for x in np.unique(framing.ends[members, :, 0].round(3)).tolist():
        y = float(points[np.abs(points[:, 0] - x) < 0.01, 1].min()) - 1.2
        if y > top + 1 and canvas.placer.is_clear(patch_along((x, y), (x, top), 0.1)):
            canvas.items.append(polyline("hairline", (x, y), (x, top)))


def draw_list(framing: ViewFraming, words: dict[int, Words]) -> None:
    """Under a wide view and beside a tall one."""
    canvas = framing.canvas
    entries = sorted(((framing.called(k), each) for k, each in words.items()), key=lambda pair: natural(pair[0]))
    name = max(width(called, SMALL) for called, _ in entries) + 2.0
    value = max(width(text, SMALL) for _, each in entries for text, _ in each) + 2.0
    wide, pitch = name + value * max(len(each) for _, each in entries) + 4.0, SMALL * PITCH
    left, bottom, right, top = bounds(canvas.items)
    if framing.is_tall:
        x, y, rows = right + 3.0, top - 2.0, max(int((top - bottom) / pitch) - 2, 4)
    else:
        x, y, rows = left, bottom - 3.0, -(-len(entries) // max(int((right - left + 4.0) / wide), 1))
    canvas.items.append(Text("By end joints", x, y, height=SMALL, bold=True))
    for place, (called, each) in enumerate(entries):
        u, v = x + place // rows * wide, y - (place % rows + 1) * pitch
        canvas.items.append(Text(called, u, v, height=SMALL))
        for column, (text, role) in enumerate(each, start=1):
            canvas.items.append(Text(text, u + name + column * value - 2.0, v, role, SMALL, "right"))
