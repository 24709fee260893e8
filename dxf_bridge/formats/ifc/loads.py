"""The load cases and combinations of one IFC analysis model."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from ifcopenshell.util.element import get_pset

from analysis import Kind, LineLoad, LoadCase, PointLoad
from analysis.arrays import Array, norm

from ...limits import ModelSize, require_model_within_limits
from ...messages import free_name
from ..exchange import NotModelled, ReadLog
from .file import OURS
from .frame import MEMBER_KINDS, IfcFrame
from .opening import named
from .units import IfcUnits

PURPOSES = {"ULS": "ULS", "ALS": "ULS", "SLS": "SLS"}  # of a combination; an accidental state is checked for strength


def vector(load: Any, prefix: str) -> Array:
    return np.array([getattr(load, f"{prefix}{axis}") or 0.0 for axis in "XYZ"])


def _parts(group: Any) -> Iterator[tuple[Any, float]]:
    for link in group.IsGroupedBy:
        yield from ((each, getattr(link, "Factor", 1.0)) for each in link.RelatedObjects)


def _coefficient(group: Any) -> float:
    return 1.0 if group.Coefficient is None else float(group.Coefficient)


def size_of(items: list[Any], groups: list[Any]) -> ModelSize:
    sums = sum(map(_is_combination, groups))
    kinds = (MEMBER_KINDS.get(each.PredefinedType) for each in items if each.is_a("IfcStructuralCurveMember"))
    return ModelSize(len(items), len(groups) - sums, sums, Kind.TENSION in kinds)


def check_attachments(file: Any, read: set[Any], log: ReadLog) -> None:
    """Every action must act on one of the items that are read, or else it would be lost without a word."""
    loose = []
    for action in file.by_type("IfcStructuralAction"):
        targets = list(dict.fromkeys(link.RelatingElement for link in action.AssignedToStructuralItem))
        if len(targets) > 1:
            log.not_modelled("actions that are attached to several items at once", [action])
        elif targets and not targets[0].is_a("IfcStructuralItem"):
            # IFC leaves the meaning of these to private agreement: the element need not match its member.
            log.not_modelled(
                f"actions on a building element ({targets[0].is_a()}), not on an analysis member", [action]
            )
        elif not targets and _groups_above([action]):
            log.not_modelled("loads that are attached to nothing", [action])
        elif not targets or targets[0] not in read:
            loose.append(action)
    if loose:
        log.warn("not-read", f"Left out, as acting on no part of an analysis model: {named(loose)}.")


def loadings_of(items: list[Any], listed: list[Any]) -> list[Any]:
    """The groups that are cases or combinations: those listed, and any other that holds a load on these items."""
    actions = [link.RelatedStructuralActivity for item in items for link in item.AssignedStructuralActivity]
    groups = dict.fromkeys([*sorted(listed, key=lambda group: group.id()), *_groups_above(actions)])
    return [
        group
        for group in groups
        if _is_combination(group)
        or group.PredefinedType == "LOAD_CASE"
        or all(map(_is_combination, _groups_above([group])))
    ]


def _is_combination(group: Any) -> bool:
    return bool(group.PredefinedType == "LOAD_COMBINATION")


def _groups_above(things: list[Any]) -> list[Any]:
    found: dict[Any, None] = {}

    def climb(thing: Any, depth: int) -> None:
        for link in thing.HasAssignments:
            group = link.RelatingGroup if link.is_a("IfcRelAssignsToGroup") else None
            if group and group.is_a("IfcStructuralLoadGroup") and group not in found:
                found[group] = None
                climb(group, _deeper(depth))

    for thing in things:
        climb(thing, 0)
    return list(found)


class IfcLoads:
    def __init__(self, frame: IfcFrame, groups: list[Any], units: IfcUnits, log: ReadLog) -> None:
        self._frame, self._units, self._log = frame, units, log
        self.cases: dict[str, LoadCase] = {}
        self.gravity: dict[str, Array] = {}  # each case's self weight as a vector, since up is not known yet
        self.combinations: dict[str, dict[str, float]] = {}
        self.names: dict[Any, str] = {}  # of each load group
        self._targets = {
            link.RelatedStructuralActivity: item
            for item in (*frame.connections, *frame.segments_of)
            for link in item.AssignedStructuralActivity
            if link.RelatedStructuralActivity.is_a("IfcStructuralAction")
        }
        self._tension_only = size_of(frame.members, []).tension_only
        self._left = dict.fromkeys(self._targets, 1.0)
        # Each group is summed once, however many others hold it.
        self._sums: dict[Any, dict[str, float]] = {}
        self._contents_of: dict[Any, tuple[dict[Any, float], Array]] = {}
        for group in sorted(groups, key=_is_combination):
            with self._log.at(group):
                if not _is_combination(group):
                    self._case(group)
                elif factors := self._factors(group, 0):
                    self.combinations[self._name(group)] = factors
                else:
                    log.warn("no-loads", f"The combination {named([group])} holds no load case, and was left out.")
        if self._left:
            self._add(self._name(None), dict(self._left), np.zeros(3))

    @property
    def states(self) -> dict[str, str]:
        """Of the combinations that state theirs."""
        purposes = {name: str(group.Purpose).strip().upper()[:3] for group, name in self._groups(self.combinations)}
        return {name: PURPOSES[purpose] for name, purpose in purposes.items() if purpose in PURPOSES}

    @property
    def generated(self) -> tuple[str, ...]:
        return tuple(name for group, name in self._groups(self.combinations) if get_pset(group, OURS, "Generated"))

    @property
    def case_types(self) -> dict[str, str]:
        return {name: str(kind) for group, name in self._groups(self.cases) if (kind := get_pset(group, OURS, "Type"))}

    def _groups(self, wanted: dict[str, Any]) -> list[tuple[Any, str]]:
        return [(group, name) for group, name in self.names.items() if group is not None and name in wanted]

    def _name(self, group: Any) -> str:
        if group not in self.names:
            # A combination can bring in cases that the model does not list.
            items, cases = len(self._frame.joints) + len(self._frame.segments), len(self.cases)
            if group is None or not _is_combination(group):
                cases += 1
            require_model_within_limits([ModelSize(items, cases, len(self.names) + 1 - cases, self._tension_only)])
            wanted, taken = " ".join(((group and group.Name) or "LOAD").upper().split()), set(self.names.values())
            self.names[group] = free_name(wanted or "LOAD", taken)
        return self.names[group]

    def _factors(self, group: Any, depth: int) -> dict[str, float]:
        if group not in self._sums:
            factors: dict[str, float] = defaultdict(float)
            for part, factor in _parts(group):
                if not part.is_a("IfcStructuralLoadGroup"):
                    raise NotModelled("combinations that hold loads outside any case")
                inner = self._factors(part, _deeper(depth)) if _is_combination(part) else {self._case(part): 1.0}
                for name, each in inner.items():
                    factors[name] += _coefficient(group) * factor * each
            self._sums[group] = dict(factors)
        return self._sums[group]

    def _contents(self, group: Any, depth: int) -> tuple[dict[Any, float], Array]:
        """Its actions with their factors, and its self weight.

        Its Coefficient applies to all that is grouped below it, but not to its own self weight.
        """
        if group not in self._contents_of:
            actions: dict[Any, float] = defaultdict(float)
            gravity = np.array(getattr(group, "SelfWeightCoefficients", None) or (0.0, 0.0, 0.0))
            for part, factor in _parts(group):
                inner = {part: 1.0}
                if part.is_a("IfcStructuralLoadGroup"):
                    inner, weight = self._contents(part, _deeper(depth))
                    gravity = gravity + _coefficient(group) * factor * weight
                for action, each in inner.items():
                    actions[action] += _coefficient(group) * factor * each
            self._contents_of[group] = actions, gravity
        return self._contents_of[group]

    def _case(self, group: Any) -> str:
        if (name := self._name(group)) not in self.cases:
            self._add(name, *self._contents(group, 0))
        return name

    def _add(self, name: str, actions: dict[Any, float], gravity: Array) -> None:
        on_joints, heat = np.zeros((3, len(self._frame.joints), 3)), np.zeros(len(self._frame.segments))
        lines: list[LineLoad] = []
        points: list[PointLoad] = []
        for action, factor in actions.items():
            self._left.pop(action, None)
            if (target := self._targets.get(action)) is None:
                continue  # it loads another analysis model, or `check_attachments` names it
            with self._log.at(action):
                load = action.AppliedLoad
                if target.is_a("IfcStructuralPointConnection"):
                    axes = self._frame.support_axes(target) if action.GlobalOrLocal == "LOCAL_COORDS" else np.eye(3)
                    on_joints[:, self._frame.joint_of[target]] += factor * self._on_joint(load) @ axes
                elif load.is_a("IfcStructuralLoadTemperature"):
                    if load.DeltaTY or load.DeltaTZ or len(self._frame.vertices(action)):
                        raise NotModelled("temperatures that vary across or along a member")
                    rise = self._units.convert(load.DeltaTConstant or 0.0, "THERMODYNAMICTEMPERATUREUNIT")
                    heat[self._frame.segments_of[target]] += factor * rise
                else:
                    along = self._on_member(action, target)
                    lines += [line.times(factor) for line in along.lines]
                    points += [point.times(factor) for point in along.points]
        forces, moments, movements = on_joints + 0.0
        self.cases[name] = LoadCase(forces, moments, movements, heat, lines=tuple(lines), points=tuple(points))
        self.gravity[name] = gravity

    def _on_joint(self, load: Any) -> Array:
        convert, values = self._units.convert, np.zeros((3, 3))
        if load.is_a() == "IfcStructuralLoadSingleForce":
            values[:2] = convert(vector(load, "Force"), "FORCEUNIT"), convert(vector(load, "Moment"), "TORQUEUNIT")
        elif load.is_a() != "IfcStructuralLoadSingleDisplacement":
            raise NotModelled(f"loads of the kind {load.is_a()} at a point")
        elif vector(load, "RotationalDisplacementR").any():
            raise NotModelled("imposed rotations")
        else:
            values[2] = convert(vector(load, "Displacement"), "LENGTHUNIT")
        return values

    def _on_member(self, action: Any, member: Any) -> LoadCase:
        frame, load = self._frame, action.AppliedLoad
        own, (start, end) = frame.axes(member), frame.lines[member]
        axes, length = own if action.GlobalOrLocal == "LOCAL_COORDS" else np.eye(3), float(norm(end - start))
        places = ((frame.vertices(action) - start) @ own[0]).tolist() or [0.0, length]
        values, kind = [load] * len(places), getattr(action, "PredefinedType", "DISCRETE")
        if load.is_a("IfcStructuralLoadConfiguration"):
            values = list(load.Values)
            if load.Locations:
                places = [
                    places[0] + np.sign(places[-1] - places[0]) * at[0] * self._units.factor("LENGTHUNIT")
                    for at in load.Locations
                ]
            else:
                places = np.linspace(places[0], places[-1], len(values)).tolist()
        elif action.is_a("IfcStructuralPointAction") and len(places) != 1:
            raise NotModelled("point loads on a member with no position")
        if (
            kind in ("SINUS", "PARABOLA", "USERDEFINED")
            or min(places) < -1e-4 * length
            or max(places) > 1.0001 * length
        ):
            raise NotModelled("loads that are curved, or lie beyond their member")
        segments = [(index, frame.segments[index]) for index in frame.segments_of[member]]
        are_forces = all(value.is_a() == "IfcStructuralLoadSingleForce" for value in values)
        if are_forces and kind in ("DISCRETE", "EQUIDISTANT"):
            points = []
            for at, value in zip(np.clip(places, 0, length), values, strict=True):
                index, segment = next(each for each in segments if at <= each[1].end)
                force, moment, _ = self._on_joint(value) @ axes
                points.append(PointLoad(index, float(at - segment.start), tuple(force), tuple(moment)))
            return LoadCase(points=tuple(points))
        if (
            kind == "DISCRETE"
            or len(values) < 2
            or any(not v.is_a("IfcStructuralLoadLinearForce") or vector(v, "LinearMoment").any() for v in values)
        ):
            raise NotModelled("member loads other than point forces, line forces and even heat")
        projected = (
            getattr(action, "ProjectedOrTrue", None) == "PROJECTED_LENGTH" and action.GlobalOrLocal != "LOCAL_COORDS"
        )
        forces = [vector(value, "LinearForce") * self._units.factor("LINEARFORCEUNIT") @ axes for value in values]
        lines = []
        for pair in pairwise(zip(places, forces, strict=True)):
            (a, first), (b, last) = sorted(pair, key=lambda each: each[0])
            for index, segment in segments:
                if (high := min(b, segment.end)) > (low := max(a, segment.start)):
                    w, w_end = (tuple(first + (last - first) * (x - a) / (b - a)) for x in (low, high))
                    stop = high - segment.start if high < segment.end - 1e-9 * length else None
                    reach = low - segment.start, stop
                    lines.append(LineLoad(np.array([index]), w, w_end if w_end != w else None, *reach, projected))
        return LoadCase(lines=tuple(lines))


def _deeper(depth: int) -> int:
    if depth > 20:
        raise NotModelled("load groups that contain themselves, or are nested over 20 deep")
    return depth + 1
