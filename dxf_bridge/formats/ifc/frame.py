"""The joints, members and supports of one IFC analysis model."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from ifcopenshell.util.placement import get_axis2placement, get_local_placement
from scipy.spatial import KDTree

from analysis import Kind
from analysis.arrays import Array, components, nearest_on_segments, norm, unit

from ... import limits
from ..exchange import NotModelled, ReadError, ReadLog
from .opening import AnalysisModel, connections_of
from .units import IfcUnits

MEMBER_KINDS = {"PIN_JOINED_MEMBER": Kind.BAR, "TENSION_MEMBER": Kind.TENSION, "CABLE": Kind.TENSION}
STIFFNESSES = tuple(f"{kind}Stiffness{axis}" for kind in ("Translational", "Rotational") for axis in "XYZ")
RIGID = np.inf


@dataclass(frozen=True, eq=False)
class IfcSegment:
    """A member is cut into segments at the connections along it."""

    member: Any
    joints: tuple[int, int]
    start: float
    end: float
    freed: Array  # (2, 3): rotations released at each end, about IFC's local axes


def stiffnesses(condition: Any, default: float) -> Array:
    """Six values: zero is free, infinity rigid."""
    if condition is None:
        return np.full(6, default)
    if not condition.is_a("IfcBoundaryNodeCondition"):
        raise NotModelled(f"boundary conditions of the kind {condition.is_a()}")
    values = [None if (each := getattr(condition, name)) is None else each.wrappedValue for name in STIFFNESSES]
    return np.array([default if v is None else RIGID if v is True or v < 0 else float(v) for v in values])


def _in_parent_axes(values: Array, axes: Array, what: str) -> Array:
    """Three stiffnesses or flags along turned axes (the rows), along the plain axes; if that comes to the same."""
    if (values == values[0]).all():
        return values
    shares = axes**2
    shares = np.where(shares < 1e-18, 0.0, np.where(shares > 1 - 1e-12, 1.0, shares))
    plain, tensor = values @ shares, axes.T @ (values[:, None] * axes)
    if np.abs(tensor - np.diag(np.diag(tensor))).max() > 1e-6 * values[values > 0].min():
        raise NotModelled(what)
    return plain > 0.5 if values.dtype == bool else plain


class IfcFrame:
    """What has an error is noted and left out, so that the rest can still be checked."""

    def __init__(self, source: AnalysisModel, units: IfcUnits, log: ReadLog) -> None:
        self._units, self._log = units, log
        self._to_model = np.linalg.inv(get_local_placement(source.placement)) if source.placement else np.eye(4)
        self.lines = self._located(source.members)
        self.members = list(self.lines)
        if not self.members:
            raise ReadError("bad-model", "No member of this analysis model can be read")
        linked = connections_of(self.members)
        places = self._located([each for each in (*source.items, *linked) if each.is_a("IfcStructuralPointConnection")])
        self.connections = list(places)
        points = np.vstack([*(place[:1] for place in places.values()), *self.lines.values()])
        self.reach = 1e-5 * float(np.median([norm(line[1] - line[0]) for line in self.lines.values()]))
        labels = self._merged(points)
        self.joints = points[np.unique(labels, return_index=True)[1]]
        self.joint_of = dict(zip(self.connections, labels.tolist(), strict=False))
        self.segments: list[IfcSegment] = []
        for member, ends in zip(self.members, labels[len(self.connections) :].reshape(-1, 2).tolist(), strict=True):
            with log.at(member):
                self.segments += self._cut(member, ends)
        self.segments_of: dict[Any, list[int]] = {}
        for index, segment in enumerate(self.segments):
            self.segments_of.setdefault(segment.member, []).append(index)

    def _located(self, items: list[Any]) -> dict[Any, Array]:
        places = {}
        for item in dict.fromkeys(items):
            with self._log.at(item):
                if len(corners := self.vertices(item)) < 2 and item.is_a("IfcStructuralCurveMember"):
                    raise NotModelled("members that are not one edge")
                places[item] = corners
        return places

    def _merged(self, points: Array) -> Array:
        labels = components(len(points), KDTree(points).query_pairs(self.reach, output_type="ndarray"))
        joined = defaultdict(list)
        for label, connection in zip(labels.tolist(), self.connections, strict=False):
            if connection.ConnectsStructuralMembers:
                joined[label].append(connection)
        together = (each for same in joined.values() if len(same) > 1 for each in same)
        self._log.not_modelled("separate connections at one point", together)
        return labels

    def matrix(self, item: Any) -> Array:
        return self._to_model @ get_local_placement(item.ObjectPlacement) if item.ObjectPlacement else np.eye(4)

    def vertices(self, item: Any) -> Array:
        """A vertex, or the two ends of an edge; nothing if it has no representation."""
        shapes = [
            shape
            for each in (item.Representation.Representations if item.Representation else ())
            for shape in each.Items
        ]
        shapes = [shape for shape in shapes if shape.is_a("IfcVertexPoint") or shape.is_a("IfcEdge")]
        if len(shapes) != 1:
            if item.is_a("IfcStructuralItem"):
                raise NotModelled("members or connections that are not one edge or one vertex")
            return np.zeros((0, 3))
        shape, turned = shapes[0], False
        if shape.is_a("IfcOrientedEdge"):
            shape, turned = shape.EdgeElement, not shape.Orientation
        if (curve := getattr(shape, "EdgeGeometry", None)) and not (
            curve.is_a("IfcLine") or len(getattr(curve, "Points", None) or ()) == 2
        ):
            raise NotModelled("curved members")
        corners = [shape] if shape.is_a("IfcVertexPoint") else [shape.EdgeStart, shape.EdgeEnd][:: -1 if turned else 1]
        local = np.array([(*corner.VertexGeometry.Coordinates, 0.0)[:3] for corner in corners])
        matrix = self.matrix(item)
        with np.errstate(all="ignore"):
            points = (local @ matrix[:3, :3].T + matrix[:3, 3]) * self._units.factor("LENGTHUNIT")
        if not (np.abs(points) < limits.COORDINATE).all():
            raise ReadError("not-finite", f"A coordinate is not a number, or is beyond {limits.COORDINATE:g}")
        return points

    def axes(self, member: Any) -> Array:
        """IFC's local x, y and z, as rows."""
        x = unit(self.lines[member][1] - self.lines[member][0])
        given = self.matrix(member)[:3, :3] @ (*member.Axis.DirectionRatios, 0.0)[:3] if member.Axis else np.zeros(3)
        z = next(
            unit(direction) for each in (given, *np.eye(3)[[2, 0]]) if norm(direction := each - x * (each @ x)) > 1e-6
        )
        return np.array([x, np.cross(z, x), z])

    def _cut(self, member: Any, ends: list[int]) -> list[IfcSegment]:
        start, end = self.lines[member]
        length, stops, freed = float(norm(end - start)), {ends[0]: 0.0, ends[1]: 1.0}, {}
        if ends[0] == ends[1]:
            raise NotModelled("members of no length")
        self.axes(member)  # so that an error in its Axis is found under its name
        for link in member.ConnectedBy:
            joint = self.joint_of.get(link.RelatedStructuralConnection)
            if joint is None or link.is_a("IfcRelConnectsWithEccentricity"):
                continue  # its error is already noted
            along, gap = nearest_on_segments(self.joints[joint], start, end)
            if gap > 100 * self.reach:
                raise NotModelled("eccentric connections")
            if joint not in stops and min(along, 1 - along) * length <= 100 * self.reach:
                raise NotModelled("connections that just miss the end of their member")
            stops.setdefault(joint, float(along))
            values = stiffnesses(link.AppliedCondition, RIGID)
            if (values[:3] != RIGID).any() or not np.isin(values[3:], (0, RIGID)).all():
                raise NotModelled("sliding or semi-rigid member ends")
            freed[joint] = values[3:] == 0
            if member.PredefinedType not in MEMBER_KINDS and freed[joint].any():
                if joint not in ends:
                    raise NotModelled("releases part way along a member")
                if link.ConditionCoordinateSystem:
                    turned = get_axis2placement(link.ConditionCoordinateSystem)[:3, :3].T
                    freed[joint] = _in_parent_axes(freed[joint], turned, "releases about turned axes")
        order = sorted(stops, key=stops.__getitem__)
        return [
            IfcSegment(
                member=member,
                joints=(a, b),
                start=stops[a] * length,
                end=stops[b] * length,
                freed=np.array([freed.get(joint, np.zeros(3, bool)) for joint in (a, b)]),
            )
            for a, b in pairwise(order)
        ]

    def support_axes(self, connection: Any) -> Array:
        system = connection.ConditionCoordinateSystem
        return (self.matrix(connection)[:3, :3] @ (get_axis2placement(system)[:3, :3] if system else np.eye(3))).T

    def supports(self) -> dict[str, Any]:
        """The model's fields."""
        count = len(self.joints)
        found = {"fixed": np.zeros((count, 6), bool), "support_axes": np.tile(np.eye(3), (count, 1, 1))}
        found |= {"springs": np.zeros((count, 3)), "rotational_springs": np.zeros((count, 3))}
        for connection, joint in self.joint_of.items():
            with self._log.at(connection):
                self._add_support(connection, joint, found)
        return found

    def _add_support(self, connection: Any, joint: int, found: dict[str, Any]) -> None:
        values, own = stiffnesses(connection.AppliedCondition, 0.0), self.support_axes(connection)
        fixed, sprung = values == RIGID, np.where(values == RIGID, 0.0, values)
        turns, springs, turn_springs = (
            _in_parent_axes(each, own, "springs or restrained rotations along skew axes")
            for each in (fixed[3:], sprung[:3], sprung[3:])
        )
        moves = fixed[:3]
        if np.allclose(np.abs(own).max(axis=1), 1, rtol=0, atol=1e-12):
            moves = moves[np.abs(own).argmax(axis=0)]
        elif moves.any():
            if found["fixed"][joint, :3].any():
                raise NotModelled("several skew supports at one point")
            found["support_axes"][joint] = own
        found["fixed"][joint] |= np.concatenate([moves, turns])
        found["springs"][joint] += self._units.convert(springs, "LINEARSTIFFNESSUNIT")
        found["rotational_springs"][joint] += self._units.convert(turn_springs, "ROTATIONALSTIFFNESSUNIT")
