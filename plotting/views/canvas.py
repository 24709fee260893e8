"""One view of a structure while it is being drawn. Symbols go down first; labels are placed last, all together."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis import Kind, Model
from analysis.arrays import Array, norm, unit

from ..paper.labels import Label, Placer, along, beside
from ..paper.notation import Notation
from ..paper.patches import patch_along, upright
from ..paper.scene import Circle, Item, Lines, Projection, Shape
from ..paper.symbols import arrow, curl

CROWD = 6000  # with more members than this, labels do not try to miss them
ARROW = 10.0
STUB = 21.0  # mm that is kept of a shortened column
UNMARKED = "Unmarked:"


class _ArrowPlace(NamedTuple):
    cost: float
    pulls: bool
    near: Array
    far: Array
    side: Array


class Canvas:
    def __init__(
        self,
        model: Model,
        notation: Notation,
        axes: Array,
        scale: float,
        members: Array | None = None,
        shortened: bool = False,
    ) -> None:
        self.model, self.notation = model, notation
        self.projection = Projection(model.joints[0], axes, scale)
        self.members = np.arange(len(model.members)) if members is None else members
        self.joints = np.unique(model.members[self.members])
        self.points = self.at(model.joints)
        self.true_points = self.points.copy()  # as they were before any columns were shortened
        self._break: float | None = None
        low, high = bare_columns(self.points[model.members[self.members]]) if shortened else (0.0, 0.0)
        clear = 4.5 if model.normal is not None and (model.fixed[:, 3:] @ np.abs(model.normal)).any() else 0.0
        if high - low > STUB + clear:  # the break keeps above the arrow of a moment at a fixed base
            self.points[self.points[:, 1] < (low + high) / 2, 1] += high - low - STUB - clear
            self._break = high - STUB + 3.0
        self.low, self.high = self.points[self.joints].min(axis=0), self.points[self.joints].max(axis=0)
        self.centre = (self.low + self.high) / 2
        self.items: list[Item] = []
        self.notes: list[str] = []
        self.placer = Placer(mask_all=len(self.members) > CROWD)
        self._avoided: set[tuple[float, ...]] = set()
        self._directions: dict[tuple[float, ...], Array | None] = {}
        self.labels: list[Label] = []
        self.omitted: list[Label] = []
        self.widest = math.inf  # mm that the finished view may take, where that is known
        self.abridged = ""  # a note that says what is labelled, where labels were left out by choice
        self._unlabelled = 0
        self.symbols: dict[int, list[tuple[Array, float]]] = {}  # at each joint: a support's direction and depth
        self.is_flat = np.ptp(model.joints[self.joints] @ np.cross(*axes)) <= 4 * model.tolerance + 1e-9 * model.size
        self.is_isometric = model.normal is None and members is None
        self.typical = float(np.median(model.lengths[self.members])) * scale  # a member, on paper
        self.thinned = min(max(self.typical / 12, 0.25), 1.0)
        self.may_cross = 1 if self.is_flat else 3  # lines under one label, if it has no clear place
        ends = model.members[self.members]
        directions = unit(self.points[ends[:, 1]] - self.points[ends[:, 0]])
        self._inward = np.column_stack(
            [np.bincount(ends.ravel(), np.column_stack([w, -w]).ravel(), len(self.points)) for w in directions.T]
        )
        if len(self.members) <= CROWD:
            self.avoid(self.points[ends])

    def at(self, world: Array) -> Array:
        return (world - self.projection.origin) @ self.projection.axes.T * self.projection.scale

    def direction(self, vector: Array) -> Array | None:
        """A world direction on paper; None if it points at the viewer."""
        if (key := tuple(vector.tolist())) not in self._directions:
            seen = self.projection.axes @ unit(vector)
            self._directions[key] = unit(seen) if norm(seen) > 0.15 else None
        return self._directions[key]

    def outward(self, joint: int) -> Array:
        """Away from the members that meet there."""
        return -unit(self._inward[joint]) if norm(self._inward[joint]) > 0.2 else np.array([0.6, 0.8])

    def shown(self, joints: Array) -> list[int]:
        return np.intersect1d(joints, self.joints).tolist()

    def avoid(self, segments: Array) -> None:
        segments, new = segments.round(2), []
        for index, (x, y, u, v) in enumerate(segments.reshape(-1, 4).tolist()):
            if (u, v, x, y) not in self._avoided and (x, y, u, v) not in self._avoided:
                self._avoided.add((x, y, u, v))
                new.append(index)
        if new:
            self.placer.lines.add_lines(segments[new], 0.3)

    def reserve(self, start: Array, end: Array, half: float) -> None:
        self.placer.solid.add(patch_along(start, end, half))

    def draw_members(self, roles: Sequence[str] | Array | str | None = None) -> None:
        """`roles` has one entry for each of the model's members."""
        if roles is None:
            roles = np.where(self.model.kinds == Kind.BEAM, "beam", "bar")
        chosen = np.broadcast_to(np.asarray(roles), len(self.model.members))[self.members]
        for role in np.unique(chosen).tolist():
            self.items.append(Lines(self.points[self.model.members[self.members[chosen == role]]], role, self.thinned))
        if self._break is not None:
            self._draw_breaks(self._break)

    def _draw_breaks(self, level: float) -> None:
        ends = self.points[self.model.members[self.members]]
        for x in ends[(ends[:, 0, 1] - level) * (ends[:, 1, 1] - level) < 0, 0, 0]:
            gap = np.array([(-1.8, -1.2), (1.8, 0.2), (1.8, 1.2), (-1.8, -0.2)]) + (x, level)
            self.items += [Shape(gap, "shade", "paper"), Lines(gap.reshape(2, 2, 2), "joint")]
            self.placer.solid.add(upright((x - 1.8, level - 1.2, x + 1.8, level + 1.2)))
        self.notes.append("Columns are drawn shortened.")

    def draw_pins(self) -> None:
        model = self.model
        if len(self.members) > 400 or self.typical < 8:
            return
        # A release belongs to one member's end, so the joint itself is not a hinge.
        rigid = model.members[model.beams][~model.ball_ends[model.beams]]
        hinges = set(model.members[model.beams][model.ball_ends[model.beams]].tolist())
        for joint in np.setdiff1d(self.joints, rigid).tolist():
            x, y = self.points[joint]
            radius = 1.0 if joint in hinges else 0.6
            self.items.append(Circle(x, y, radius, "joint", "paper"))
            self.placer.solid.add(upright((x - radius, y - radius, x + radius, y + radius)))
        for member, end in np.argwhere(model.released & np.isin(model.members, rigid)):
            if member in self.members and model.kinds[member] == Kind.BEAM:
                near, far = self.points[model.members[member, [end, 1 - end]]]
                x, y = near + (2.4 if model.keeps_twist[member, end] else 1.6) * unit(far - near)
                self.items.append(Circle(x, y, 0.9, "joint", "paper"))
                self.placer.solid.add(upright((x - 0.9, y - 0.9, x + 0.9, y + 0.9)))

    def force(self, point: Array, direction: Array, text: str, role: str, joint: int = -1) -> None:
        """An arrow that pushes on the point, or pulls on it if that side is clearer; beyond any support symbol."""
        options = []
        for side, pulls in ((-direction, False), (direction, True)):
            start = max((depth + 0.8 for lies, depth in self.symbols.get(joint, ()) if lies @ side > 0.6), default=0.9)
            if joint in self.symbols and start < 1:
                start = 1.6
            near, far = point + start * side, point + (start + ARROW) * side
            patch = patch_along(near + 2.5 * side, far, 0.5)
            cost: float = self.placer.lines.count(patch)
            if self.placer.solid.hit(patch):
                cost += 3
            if start > 2:  # beyond a support symbol: where a reaction belongs, and a load does not
                cost += 1 if role == "load" else -2.5
            options.append(_ArrowPlace(cost, pulls, near, far, side))
        _, pulls, near, far, side = min(options, key=lambda option: option.cost)
        self.items += arrow(near, far, role) if pulls else arrow(far, near, role)
        self.reserve(near, far, 0.8)
        self.labels.append(beside(text, role, far, side, 0.5))

    def forces(self, joint: int, force: Array, text: Callable[[float], str], role: str) -> None:
        """The two components of a force in the plane of the paper."""
        for direction, value in zip(np.eye(2), force.tolist(), strict=True):
            if value:
                self.force(self.points[joint], direction * np.sign(value), text(abs(value)), role, joint)

    def couple(self, point: Array, counter_clockwise: bool, text: str, role: str) -> None:
        self.items += curl(point, counter_clockwise, role)
        self.reserve(point - (5.4, -1.6), point + (5.4, 1.6), 3.8)
        self.labels.append(beside(text, role, point, np.array([1.0, 0.8]), 5.6))

    def moment(self, point: Array, moment: Array, largest: float, role: str) -> None:
        """A curved arrow in the plane; in space, where its sense could not be read, the signed components."""
        if norm(moment) <= 1e-7 * largest or not largest:
            return
        show = self.notation.moment
        if self.model.normal is not None:
            value = float(moment @ self.model.plane_axes[2])
            self.couple(point, value > 0, show(abs(value), largest), role)
            return
        for axis in np.flatnonzero(np.abs(moment) > 1e-7 * largest):
            text = f"M{'xyz'[axis]} {show(moment[axis], largest)}"
            self.labels.append(beside(text, role, point, np.array([1.0, -0.3]), 4.0))

    def joint_label(self, joint: int, gap: float = 1.0) -> Label:
        direction = self._widest_gap(joint) if self.is_flat else self.outward(joint)
        return beside(self.model.joint_name(joint), "name", self.points[joint], direction, gap, ringed=True)

    @cached_property
    def _bearings(self) -> dict[int, list[float]]:
        """The angles at which members leave each joint."""
        found: dict[int, list[float]] = defaultdict(list)
        ends = self.model.members[self.members]
        runs = self.points[ends[:, 1]] - self.points[ends[:, 0]]
        for (start, end), angle in zip(ends.tolist(), np.arctan2(runs[:, 1], runs[:, 0]).tolist(), strict=True):
            found[start].append(angle)
            found[end].append(angle + math.pi)
        return found

    def _widest_gap(self, joint: int) -> Array:
        """Between the joint's members and support symbols; of equal gaps, the one that faces outwards."""
        symbols = [math.atan2(side[1], side[0]) for side, _ in self.symbols.get(joint, ())]
        angles = sorted(angle % math.tau for angle in self._bearings[joint] + symbols) or [0.0]
        x, y = self.points[joint] - self.centre
        gaps = [(end - start, (start + end) / 2) for start, end in pairwise([*angles, angles[0] + math.tau])]
        _, direction = max(gaps, key=lambda gap: (round(gap[0], 2), x * math.cos(gap[1]) + y * math.sin(gap[1])))
        return np.array([math.cos(direction), math.sin(direction)])

    def label_members(self, texts: dict[int, tuple[str, str]]) -> None:
        """Text and role by member. Short members choose first, having the least room."""
        chosen = np.intersect1d(list(texts), self.members).astype(int)
        ends = self.model.members[chosen]
        starts, stops = self.points[ends[:, 0]], self.points[ends[:, 1]]
        outwards = -self._inward[ends].sum(axis=1)
        order = np.argsort(np.round(norm(stops - starts), 3), kind="stable")
        columns = (each[order].tolist() for each in (chosen, starts, stops, outwards))
        for member, start, stop, outward in zip(*columns, strict=True):
            self.labels.append(along(*texts[member], start, stop, outward, member))

    def label_or_note(self, label: Label, where: str) -> None:
        """Clear of every line, by a leader if need be. Failing that, the caption gives the value and its place."""
        items, left = ([], [label]) if label.too_long else self.placer.place([label], 0)
        self.items += items
        if left:
            self.notes.append(f"{UNMARKED} {label.text} {where}.")

    def abridge(self, note: str, unlabelled: int) -> None:
        self.abridged = note
        self._unlabelled += unlabelled

    @property
    def left_out(self) -> int:
        """The labels that found no room, or were left out by choice."""
        return len(self.omitted) + self._unlabelled

    def place_labels(self) -> None:
        crowd = [label for label in self.labels if (label.member is not None or label.ringed) and not label.strict]
        dense = self.typical < 9 and len(crowd) > 130  # the few that would fit could not be told apart
        dropped = dict.fromkeys(label for label in crowd if dense or label.too_long)
        items, left = self.placer.place([label for label in self.labels if label not in dropped], self.may_cross)
        self.items += items
        self.omitted += [*dropped, *left]
        self.labels = []


def bare_columns(ends: Array) -> tuple[float, float]:
    """The tallest range of levels that holds no joint and only upright members. `ends` is (m, 2, 2)."""
    close = 1e-6 * float(np.ptp(ends, axis=(0, 1)).max())
    levels = np.unique(ends[:, :, 1])
    others = np.sort(ends[np.abs(ends[:, 0, 0] - ends[:, 1, 0]) > close, :, 1], axis=1)
    middles = (levels[1:] + levels[:-1]) / 2
    crossing = np.searchsorted(np.sort(others[:, 0]), middles) - np.searchsorted(np.sort(others[:, 1]), middles)
    heights = np.diff(levels) * (crossing == 0)
    if not len(others) or not heights.any():
        return 0.0, 0.0
    return float(levels[heights.argmax()]), float(levels[heights.argmax() + 1])


def segments_of(lines: Array) -> Array:
    """The straight pieces of (k, p, d) polylines, as (n, 2, d)."""
    return np.stack([lines[:, :-1], lines[:, 1:]], axis=2).reshape(-1, 2, lines.shape[2])
