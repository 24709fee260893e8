"""Placing labels by their measured size, clear of each other and of symbols, and off members where there is room."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from analysis.arrays import Array

from .metrics import width
from .patches import Occupied, Patch, patch_along, upright
from .scene import TEXT_REACH, Circle, Item, Text, plain, polyline
from .style import LABEL
from .symbols import ring_around

LONGEST = 110.0  # mm; a longer label would run off the smallest page
SNUG = 1.95  # mm, half the height of a strict label
REACHES = (5.0, 8.0, 12.0, 17.0, 23.0)  # of leaders
MOST_LEADERS = 40  # more are a thicket
MOST_DISPLACED = 60  # with more labels left over than this, moving neighbours is a waste of time
Point = tuple[float, float]
Spot = tuple[float, float, float]  # a label's centre and angle


@dataclass(eq=False)
class Label:
    text: str
    role: str
    point: Point  # where a leader would point
    spots: list[Spot]  # best first
    member: int | None = None
    ringed: bool = False
    aside: float = math.pi / 2  # the best direction for a leader
    runs: float | None = None  # the direction of the line it labels, which a leader must not follow
    strict: bool = False  # at one of its spots and clear of every line, or not at all
    twin: "Label | None" = None  # of a strict label: a second text, with a spot to go with each of these

    @cached_property
    def half(self) -> Point:
        length = width(self.text, LABEL) / 2
        if self.ringed:
            return max(length + 1.0, 2.4), 2.5
        return length + 0.35, SNUG if self.strict else TEXT_REACH * LABEL

    @property
    def too_long(self) -> bool:
        return 2 * self.half[0] > LONGEST

    def patch(self, spot: Spot) -> Patch:
        angle = math.radians(spot[2])
        return float(spot[0]), float(spot[1]), math.cos(angle), math.sin(angle), *self.half

    def patches(self, index: int) -> list[Patch]:
        return [self.patch(self.spots[index]), *(self.twin.patches(index) if self.twin else ())]


def along(
    text: str, role: str, start: Array, end: Array, outward: Array, member: int | None = None, clear: float = 0.6
) -> Label:
    """Beside a line and reading along it, on the `outward` side if it can be."""
    x, y, cos, sin, length, _ = patch_along(start, end, 0.0)
    if cos < -1e-9 or (abs(cos) <= 1e-9 and sin < 0):
        cos, sin = -cos, -sin
    label = Label(text, role, (x, y), [], member)
    spare, off = length - label.half[0], label.half[1] + clear
    out_x, out_y = plain(outward)
    first = 1 if out_y * cos - out_x * sin >= -1e-6 else -1
    label.runs = math.atan2(sin, cos)
    label.aside = label.runs + first * math.pi / 2
    angle = math.degrees(label.runs)
    for part in (0.0, -0.2, 0.2, -0.4, 0.4, -0.55, 0.55, -0.7, 0.7) if spare > -1.0 else ():
        if abs(shift := part * length) <= max(spare, 0.0):
            label.spots += [
                (
                    x + shift * cos - side * off * sin,
                    y + shift * sin + side * off * cos,
                    angle,
                )
                for side in (first, -first)
            ]
    return label


def beside(text: str, role: str, point: Array, prefer: Array, gap: float = 1.0, ringed: bool = False) -> Label:
    """Level, next to a point, as near the preferred direction as it can be."""
    label = Label(text, role, (float(point[0]), float(point[1])), [], ringed=ringed)
    label.spots = [
        spot for reach in (gap, gap + 2.0) for spot in _around(label, math.atan2(prefer[1], prefer[0]), reach)
    ]
    return label


def _around(label: Label, first: float, reach: float) -> list[Spot]:
    x, y = label.point
    return [(x + u, y + v, 0.0) for u, v in _offsets(label.half, round(first, 2), reach)]


@lru_cache(maxsize=4096)
def _offsets(half: Point, first: float, reach: float) -> list[Point]:
    found = []
    for step in (0, 2, -2, 1, -1, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8):
        cos, sin = math.cos(first + step * math.pi / 8), math.sin(first + step * math.pi / 8)
        away = min((half[0] + reach) / max(abs(cos), 1e-9), (half[1] + reach) / max(abs(sin), 1e-9))
        found.append((away * cos, away * sin))
    return found


class Placer:
    """Nothing may cross what is `solid`; `lines` are crossed only where there is no room."""

    def __init__(self, mask_all: bool) -> None:
        """`mask_all` is for a view whose lines are too many to list."""
        self.solid, self.lines, self._mask_all = Occupied(), Occupied(), mask_all

    def is_clear(self, patch: Patch) -> bool:
        return not self.lines.hit(patch) and not self.solid.hit(patch)

    def would_leave(self, labels: list[Label]) -> list[Label]:
        """Those that have no clear spot. Nothing is placed."""
        return _Placement(self.solid.copy(), self.lines).assign(labels)

    def place(self, labels: list[Label], cross: int) -> tuple[list[Item], list[Label]]:
        """The items drawn, and the labels that found no place. At worst a label lies on `cross` lines."""
        items: list[Item] = []
        placement = _Placement(self.solid, self.lines)
        unplaced = placement.assign(labels)
        for label, (index, _) in placement.assigned.items():
            for each in (label, label.twin) if label.twin else (label,):
                items += self._written(each, each.spots[index], False)
        left = [label for label in unplaced if not label.strict]
        tried = 3 if cross <= 1 and len(left) <= MOST_LEADERS else 0  # a short leader is better than a line through it
        left = [label for label in left if not (tried and self._by_leader(label, 0, items, REACHES[:tried]))]
        left = [label for label in left if not (cross and self._on_lines(label, cross, items))]
        for most, reaches in [(0, REACHES[tried:]), (4, REACHES)][: 2 if cross else 1]:
            if len(left) <= MOST_LEADERS:
                left = [label for label in left if not self._by_leader(label, most, items, reaches)]
        return items, [label for label in unplaced if label.strict] + left

    def _on_lines(self, label: Label, cross: int, items: list[Item]) -> bool:
        best, fewest = None, cross + 1
        for spot in label.spots:
            patch = label.patch(spot)
            if not self.solid.hit(patch) and (count := len(self.lines.under(patch, fewest))) < fewest:
                best, fewest = spot, count
                if count <= 1:
                    break
        if best:
            self.solid.add(label.patch(best))
            items += self._written(label, best, fewest > 0)
        return best is not None

    def _by_leader(self, label: Label, cross: int, items: list[Item], reaches: tuple[float, ...]) -> bool:
        (x, y), (wide, high) = self._target(label), label.half
        for spot in (spot for reach in reaches for spot in _around(label, label.aside, reach)):
            end = min(max(x, spot[0] - wide), spot[0] + wide), min(max(y, spot[1] - high), spot[1] + high)
            if label.runs is not None and abs(math.sin(math.atan2(end[1] - y, end[0] - x) - label.runs)) < 0.4:
                continue
            patch = label.patch(spot)
            if self.solid.hit(patch) or (self.lines.count(patch) > cross if cross else self.lines.hit(patch)):
                continue
            part = 2.0 / max(math.dist(end, (x, y)), 2.0)
            leader = patch_along((x + part * (end[0] - x), y + part * (end[1] - y)), end, 0.15)
            if not self.solid.hit(leader):
                for each in (patch, leader, upright((x - 0.4, y - 0.4, x + 0.4, y + 0.4))):
                    self.solid.add(each)
                items += [polyline("name", (x, y), end), Circle(x, y, 0.35, "name", "solid")]
                items += self._written(label, spot, self.lines.hit(patch))
                return True
        return False

    def _target(self, label: Label) -> Point:
        """Where braces cross at their middles, a leader points to one of them alone."""
        x, y = label.point
        if label.runs is not None and label.spots:
            for shift in (0.0, 3.0, -3.0):
                u, v = x + shift * math.cos(label.runs), y + shift * math.sin(label.runs)
                if self.lines.count(upright((u - 0.4, v - 0.4, u + 0.4, v + 0.4))) <= 1:
                    return u, v
        return x, y

    def _written(self, label: Label, spot: Spot, masked: bool) -> list[Item]:
        x, y, angle = spot
        masked = (masked or self._mask_all) and not label.ringed
        text = Text(label.text, x, y, label.role, LABEL, "center", angle, masked=masked, anchor=label.member)
        return [ring_around(x, y, label.half[0] - 0.15, label.role), text] if label.ringed else [text]


class _Placement:
    """Gives each label its best clear spot. One that finds none may have that of a neighbour which has another."""

    def __init__(self, solid: Occupied, lines: Occupied) -> None:
        self.solid, self.lines = solid, lines
        self.assigned: dict[Label, tuple[int, list[Patch]]] = {}
        self._owners: dict[Patch, Label] = {}
        self._known: dict[Label, list[list[Patch]]] = {}  # for each spot tried; empty if a line crosses it

    def assign(self, labels: list[Label]) -> list[Label]:
        left = [label for label in labels if not self._take_best(label)]
        return left if len(left) > MOST_DISPLACED else [label for label in left if not self._displace(label)]

    def _off_lines(self, label: Label) -> Iterator[tuple[int, list[Patch]]]:
        known = self._known.setdefault(label, [])
        for index in range(len(label.spots)):
            if index == len(known):
                patches = label.patches(index)
                known.append([] if any(map(self.lines.hit, patches)) else patches)
            if known[index]:
                yield index, known[index]

    def _take_best(self, label: Label) -> bool:
        for index, patches in self._off_lines(label):
            if not any(map(self.solid.hit, patches)):
                self._take(label, index, patches)
                return True
        return False

    def _displace(self, label: Label) -> bool:
        for index, patches in self._off_lines(label):
            owners = {self._owners.get(other) for patch in patches for other in self.solid.under(patch, 3)}
            if len(owners) > 1 or None in owners:
                continue
            before = {other: self._leave(other) for other in owners if other}
            self._take(label, index, patches)
            if all(map(self._take_best, before)):
                return True
            self._leave(label)
            for other, assign in before.items():
                self._take(other, *assign)
        return False

    def _take(self, label: Label, index: int, patches: list[Patch]) -> None:
        self.assigned[label] = index, patches
        for patch in patches:
            self.solid.add(patch)
            self._owners[patch] = label

    def _leave(self, label: Label) -> tuple[int, list[Patch]]:
        for patch in self.assigned[label][1]:
            self.solid.remove(patch)
            self._owners.pop(patch, None)
        return self.assigned.pop(label)
