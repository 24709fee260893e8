"""Nodes and members. A member is cut into segments at its internal nodes, and at the supports that stand on it."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from analysis import Kind
from analysis.arrays import Array, norm

from ...messages import free_name
from ..exchange import ReadLog
from . import schema
from .rows import SafSheet, SheetRow, by_name
from .sections import SafSection, read_section
from .settings import SafSettings

KINDS = {"Standard": Kind.BEAM, "Axial force only": Kind.BAR, "Tension only": Kind.TENSION}
REACH = 1e-3  # metres: how far rounding may put a node off its member, or a load beyond its end


@dataclass(eq=False)
class SafMember:
    row: SheetRow
    name: str
    layer: str
    kind: Kind
    section: SafSection
    axes: Array  # the file's local x, y and z, as rows
    length: float
    stops: list[tuple[float, int]]  # each joint along it, with its distance from the start
    freed: Array = field(default_factory=lambda: np.zeros((2, 3), bool))  # rotations, at its start and end
    first_segment: int = 0

    @property
    def segments(self) -> list[tuple[int, float, float]]:
        """Each one's number, and where it starts and ends."""
        return [(self.first_segment + k, a[0], b[0]) for k, (a, b) in enumerate(pairwise(self.stops))]


class SafFrame:
    """All the structures of a file. A name stands for None if its row has an error."""

    def __init__(self, book: dict[str, SafSheet], settings: SafSettings, log: ReadLog) -> None:
        self.settings, self.reach = settings, REACH / settings.scale.size(0, 1)
        self.points: list[Array] = []
        self.joint_names: list[str] = []
        self.nodes: dict[str, int | None] = {}
        for name, row in by_name(book[schema.NODES].rows, log).items():
            self.nodes[name] = None
            with log.at(row):
                self._add_joint(name, self.point(row))
        rows = by_name(book[schema.MEMBERS].rows, log)
        self._sections = _used_sections(book, list(rows.values()), settings, log)
        self.members: dict[str, SafMember | None] = dict.fromkeys(rows)
        for name, row in rows.items():
            with log.at(row):
                self.members[name] = self._member(name, row)
        for row in book[schema.HINGES].rows:
            with log.at(row):
                self._hinge(row)

    def point(self, row: SheetRow) -> Array:
        return np.array([row.number(column) for column in schema.COORDINATES]) * self.settings.turn + 0.0

    def _add_joint(self, name: str, point: Array) -> int:
        self.nodes[name] = joint = len(self.points)
        self.points.append(point)
        self.joint_names.append(name)
        return joint

    def _member(self, name: str, row: SheetRow) -> SafMember:
        _require_plain(row)
        kind = row.choice("Behaviour in analysis", *KINDS, "Compression only")
        if kind not in KINDS:
            raise row.not_modelled("Behaviour in analysis", "compression-only members")
        row.text("Nodes")
        joints = [row.named("Nodes", self.nodes, node) for node in row.texts("Nodes")]
        if len(joints) < 2 or not (length := float(norm(self.points[joints[-1]] - self.points[joints[0]]))):
            raise row.wrong("Nodes", "A member needs two nodes that are apart")
        start = self.points[joints[0]]
        along = (self.points[joints[-1]] - start) / length
        stops = {joints[0]: 0.0, joints[-1]: length}
        inner = [row.named("Internal nodes", self.nodes, node) for node in row.texts("Internal nodes")]
        for joint in (each for each in (*joints, *inner) if each not in stops):
            stops[joint] = at = float((self.points[joint] - start) @ along)
            if not 0 < at < length or norm(self.points[joint] - start - at * along) > self.reach:
                if joint in joints:
                    raise row.not_modelled("Nodes", "members that turn a corner")
                raise row.wrong("Internal nodes", "An internal node is not between the ends of its member")
        if len(set(stops.values())) < len(stops):
            raise row.wrong("Internal nodes", "Two nodes of a member are in one place")
        section, axes = row.named("Cross section", self._sections), self._axes(row, start, along)
        in_order = sorted((at, joint) for joint, at in stops.items())
        return SafMember(row, name, row.text("Layer", "MEMBERS"), KINDS[kind], section, axes, length, in_order)

    def _axes(self, row: SheetRow, start: Array, x: Array) -> Array:
        rule = row.choice("LCS", "y by vector", "z by vector", "y by point", "z by point")
        towards = self.point(row) - (start if rule.endswith("point") else 0.0)
        across = towards - x * (towards @ x)
        if norm(across) <= 1e-6 * norm(towards):
            raise row.wrong("LCS", "The point or vector of the local axes lies along the member")
        across = across / norm(across)
        y = across if rule.startswith("y") else np.cross(across, x)
        angle = math.radians(row.number("LCS Rotation", 0.0))
        y = math.cos(angle) * y + math.sin(angle) * np.cross(x, y)
        return np.array([x, y, np.cross(x, y)])

    def _hinge(self, row: SheetRow) -> None:
        ends = {"Begin": [0], "End": [1], "Both": [0, 1]}[row.choice("Position", "Begin", "End", "Both")]
        freed = []
        for column, stiffness in zip(schema.DOFS, schema.STIFFNESSES, strict=True):
            state = row.choice(column, "Rigid", "Free", "Flexible", "Nonlinear")
            if state == "Nonlinear" or (state == "Flexible" and row.number(stiffness)):
                raise row.not_modelled(column, "semi-rigid member ends")
            if state != "Rigid" and column.startswith("u"):
                raise row.not_modelled(column, "member ends that slide")
            freed.append(state != "Rigid")
        row.named("Member", self.members).freed[ends] |= freed[3:]

    def distance(self, row: SheetRow, column: str, member: SafMember, further: float = 0.0) -> float:
        """From the member's start, of a place that may be relative, or measured from its end."""
        is_relative = row.choice("Coordinate definition", "Absolute", "Relative") == "Relative"
        at = (row.bare(column) + further) * (member.length if is_relative else row.factor(column))
        if not -self.reach <= at <= member.length + self.reach:
            raise row.wrong(column, "The place is beyond the ends of its member")
        at = min(max(at, 0.0), member.length)
        at = member.length - at if row.choice("Origin", "From start", "From end") == "From end" else at
        return next((stop for stop, _ in member.stops if abs(stop - at) <= 1e-9 * member.length), at)

    def joint_on(self, member: SafMember, at: float, name: str) -> int:
        if near := [joint for stop, joint in member.stops if abs(stop - at) <= self.reach]:
            return near[0]
        name = free_name(name, self.nodes)
        joint = self._add_joint(name, self.points[member.stops[0][1]] + at * member.axes[0])
        member.stops = sorted([*member.stops, (at, joint)])
        return joint

    def cut(self) -> None:
        """Numbers the segments, once every joint is known."""
        self.owners: list[SafMember] = []
        ends: list[tuple[int, int]] = []
        for member in filter(None, self.members.values()):
            member.first_segment = len(ends)
            ends += [(a[1], b[1]) for a, b in pairwise(member.stops)]
            self.owners += [member] * (len(member.stops) - 1)
        self.joints, self.ends = np.array(self.points).reshape(-1, 3), np.array(ends, dtype=int).reshape(-1, 2)
        self.lengths = norm(self.joints[self.ends[:, 1]] - self.joints[self.ends[:, 0]])

    def on_segment(self, segment: tuple[int, float, float], at: float) -> float:
        """A distance along the member, as one along this segment of it."""
        number, start, end = segment
        return float(min(max((at - start) / (end - start), 0.0), 1.0) * self.lengths[number])


def _used_sections(
    book: dict[str, SafSheet], members: list[SheetRow], settings: SafSettings, log: ReadLog
) -> dict[str, SafSection | None]:
    """A file may list a whole library, of which only these matter."""
    materials, rows = by_name(book[schema.MATERIALS].rows, log), by_name(book[schema.SECTIONS].rows, log)
    sections: dict[str, SafSection | None] = {}
    for member in members:
        with log.at(member):
            if (name := member.text("Cross section")) in rows and name not in sections:
                sections[name] = None
                with log.at(rows[name]):
                    sections[name] = read_section(rows[name], materials, settings, log)
    return sections


def _require_plain(row: SheetRow) -> None:
    if row.has("Arbitrary definition"):
        raise row.not_modelled("Arbitrary definition", "tapered or haunched members")
    for column in ("Segments", "Geometrical shape"):
        if any(schema.key(each) not in ("line", "polyline") for each in row.texts(column)):
            raise row.not_modelled(column, "curved members")
    if schema.key(row.text("System line", "Centre")) not in ("centre", "center"):
        raise row.not_modelled("System line", "eccentric members")
    for column in (*schema.ECCENTRICITIES, "Eccentricity ey", "Eccentricity ez"):
        if row.bare(column, 0.0):
            raise row.not_modelled(column, "eccentric members")
