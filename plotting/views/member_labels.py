"""Names and values on members, only where they cannot be taken for those of another; else in rows or a list."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from analysis.arrays import Array, nearest_on_segments, norm

from ..paper.labels import SNUG, Label, Spot, along
from ..structure import SolvedStructure
from .canvas import CROWD, Canvas
from .framing import CROSSWISE, DIAGONALS, MOST_MEMBERS, VERTICALS, ViewFraming
from .value_rows import ValueRow, Words, draw_list, draw_rows, rows_for

OFF, STEP = SNUG + 0.45, 2 * SNUG + 0.05  # mm from a member to the middle of a text, and from that to the next
HEADINGS = 10.0  # mm of the width that are kept for what else stands beside a view
PARTS = (0.0, -0.25, 0.25, -0.5, 0.5, -0.75, 0.75, -1.0, 1.0)  # of the length that a label has to spare
MOST_LISTED = 36  # members whose values stand in a list, before only those that govern are given
WEBS = {VERTICALS, CROSSWISE, DIAGONALS}


def draw_names(canvas: Canvas, members: Array | None = None) -> None:
    """Joints in rings, members along their lines; only `members` and their ends, if given."""
    model = canvas.model
    members = canvas.members if members is None else np.intersect1d(members, canvas.members)
    canvas.label_members({member: (model.member_name(member), "member-name") for member in members.tolist()})
    canvas.labels += map(canvas.joint_label, np.unique(model.members[members]).tolist())


def label_values(
    structure: SolvedStructure,
    canvas: Canvas,
    words: Callable[[int], Words],
    governing: Callable[[Array], list[int]],
    note: str,
) -> None:
    """Every member's words. If they have no room, only those of the `governing` of each kind, as the `note` says.

    `governing` is given some members, and returns the positions of those that it chooses."""
    framing, members = ViewFraming(canvas), canvas.members
    sparse = not structure.large and (len(members) <= MOST_MEMBERS or structure.job.label_all)
    if sparse and _label_all(framing, dict(enumerate(map(words, members.tolist())))):
        return
    chosen = [int(each[k]) for each in framing.each().values() for k in governing(members[each])]
    labelled = {k: words(int(members[k])) for k in chosen}
    _point_out(framing, labelled)
    canvas.abridge(note, len(members) - len(labelled))


def _label_all(framing: ViewFraming, words: dict[int, Words]) -> bool:
    """On the members if there is room; if one kind has none, in rows under it. False if too many are left over."""
    placer = framing.canvas.placer
    labels = {k: on_member(framing, [k], words[k]) for k in np.argsort(framing.lengths.round(3), kind="stable")}
    rows: list[ValueRow] = []
    if left := set(placer.would_leave(list(labels.values()))):
        crowded = {framing.names[k] for k, label in labels.items() if label in left and not framing.is_tail(k)}
        crowded |= WEBS if crowded & WEBS else set()
        for name, members in framing.each().items():
            if name in crowded and (found := rows_for(framing, name, words)):
                rows += found
                labels = {k: label for k, label in labels.items() if k not in members}
        if len(placer.would_leave(list(labels.values())) if rows else left) > MOST_LISTED:
            return False
    _place(framing, labels, rows, words)
    return True


def _place(framing: ViewFraming, labels: dict[int, Label], rows: list[ValueRow], words: dict[int, Words]) -> None:
    canvas = framing.canvas
    items, left = canvas.placer.place(list(labels.values()), 0)
    canvas.items += items
    listed = {k: words[k] for k, label in labels.items() if label in left}
    for k in list(filter(framing.is_tail, listed)):  # out there, a leader cannot be misread
        start, end = framing.ends[k]
        label = along(", ".join(text for text, _ in words[k]), words[k][0][1], start, end, np.array([0.0, 1.0]))
        label.spots, label.member = [], labels[k].member
        if items := canvas.placer.place([label], 0)[0]:
            canvas.items += items
            del listed[k]
    if rows:
        draw_rows(framing, rows, words)
    if listed:
        draw_list(framing, listed)


def _point_out(framing: ViewFraming, words: dict[int, Words]) -> None:
    """With leaders, and by their end joints, since the members lie too close to be told apart."""
    canvas, centre, labels = framing.canvas, framing.canvas.centre, {}
    for k, each in words.items():
        x, y = 0.6 * framing.ends[k, 0] + 0.4 * framing.ends[k, 1]
        text = f"{framing.called(k)}: " + ", ".join(text for text, _ in each)
        aside = math.atan2(0.0, x - centre[0]) if framing.is_tall else math.copysign(math.pi / 2, y - centre[1])
        labels[k] = Label(text, "name", (x, y), [], aside=aside, runs=math.atan2(*framing.directions[k, ::-1]))
    if not framing.is_tall:  # words past its ends would cost a long view its scale
        for x in (canvas.low[0] - 9.0, canvas.high[0] + 9.0):
            canvas.reserve(np.array([x, canvas.low[1] - 30.0]), np.array([x, canvas.high[1] + 30.0]), 0.1)
    left = list(labels.values())
    items, left = ([], left) if len(canvas.members) > CROWD else canvas.placer.place(left, 0)
    canvas.items += items
    if left:
        draw_list(framing, {k: words[k] for k, label in labels.items() if label in left})


def on_member(framing: ViewFraming, run: Sequence[int], words: Words, offs: Sequence[float] = (OFF,)) -> Label:
    """For one member or a straight run. Two texts stand one over the other, or else one on each side."""
    canvas, ends = framing.canvas, framing.ends[list(run)].reshape(-1, 2)
    cos, sin = framing.directions[run[0]].tolist()
    if cos < -1e-9 or (abs(cos) <= 1e-9 and sin < 0):
        cos, sin = -cos, -sin
    direction, axes = np.array([cos, sin]), np.array([(cos, sin), (-sin, cos)])
    reach = ends @ direction
    first, last = reach.argmin(), reach.argmax()
    middle, length = (ends[first] + ends[last]) / 2, float(norm(ends[last] - ends[first]))
    member = int(canvas.members[run[0]])
    labels = [Label(text, role, (middle[0], middle[1]), [], member, strict=True) for text, role in words]
    labels[0].twin = labels[1] if len(labels) > 1 else None
    half = max(label.half[0] for label in labels)
    spare = length / 2 - half
    shifts = [part * spare for part in PARTS] if spare > 1 else [0.0] if spare > -0.6 else []
    for end, sign in ((first, -1), (last, 1)):  # past a free end there is nothing else that it could belong to
        if -8 < spare < 3 and len(framing.meeting[framing.joints[list(run)].ravel()[end]]) == 1:
            shifts.append(sign * (1.0 - spare))
    outer = _open_side(framing, middle + 0.13 * length * direction, axes)
    rows = [row for off in offs for row in _rows(len(labels), off, outer)]
    if shifts:
        grid = np.empty((len(rows), len(shifts), len(labels), 2))
        grid[..., 0], grid[..., 1] = np.array(shifts)[:, None], np.array(rows)[:, None]
        centres = middle + (grid.reshape(-1, 2) @ axes).reshape(-1, len(labels), 2)
        angle = math.degrees(math.atan2(sin, cos))
        _offer(labels, centres[_is_own(framing, run, centres, direction)], angle)
    has_margin = canvas.high[0] - canvas.low[0] + 4 * half + HEADINGS < canvas.widest
    if outer and has_margin and abs(sin) > 0.9 and length >= STEP * len(labels) - 0.5 and len(run) == 1:
        # Level, beside a post at the edge that is too short to read along.
        out = np.sign(outer * -sin)
        lines = [(out * (each.half[0] + 1.4), STEP * ((len(labels) - 1) / 2 - k)) for k, each in enumerate(labels)]
        _offer(labels, (middle + np.array(lines))[None], 0.0)
    return labels[0]


def _rows(count: int, off: float, outer: int) -> Iterator[tuple[float, ...]]:
    """The offsets of the texts, best first; the first text is always the upper."""
    side = outer or 1
    if count == 1:
        yield from ((side * off,), (-side * off,))
        return
    stacked = {1: (off + STEP, off), -1: (-off, -off - STEP)}
    yield from (stacked[side], (off, -off)) if outer else ((off, -off), stacked[side])
    yield stacked[-side]


def _open_side(framing: ViewFraming, point: Array, axes: Array) -> int:
    """1 or -1 for the side on which no other member lies near; 0 if there is none, or both are open."""
    seen = (framing.ends.reshape(-1, 2) - point) @ axes.T  # along the member, and off it
    a, u, b, v = seen.reshape(-1, 4)[seen[::2, 0] * seen[1::2, 0] < 0].T
    hits = u + (v - u) * a / (a - b)
    above, below = (hits > 0.1).any(), (hits < -0.1).any()
    return int(below) - int(above)


def _is_own(framing: ViewFraming, run: Sequence[int], centres: Array, direction: Array) -> Array:
    """Whether each choice of places is plainly nearer to the run than to any member that it could be read along."""
    alike = np.abs(framing.directions @ direction) > 0.9
    alike[framing.straights == framing.straights[run[0]]] = False
    own = np.abs((centres - framing.ends[run[0], 0]) @ (-direction[1], direction[0]))
    places, reach = centres.reshape(-1, 2), own.max() + 2.0  # no member further off than this can matter
    near = (framing.highs > places.min(axis=0) - reach) & (framing.lows < places.max(axis=0) + reach)
    others = framing.ends[alike & near[:, 0] & near[:, 1]]
    if not len(others):
        return np.ones(len(centres), bool)
    nearest = nearest_on_segments(centres[:, :, None], others[:, 0], others[:, 1])[1].min(axis=2)
    return np.asarray((nearest > own + 1.2).all(axis=1))


def _offer(labels: list[Label], centres: Array, angle: float) -> None:
    for k, label in enumerate(labels):
        spots: list[Spot] = [(x, y, angle) for x, y in centres[:, k].tolist()]
        label.spots += spots
