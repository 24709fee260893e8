"""Each connected group of a file's members as a model, with its share of the loads."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from analysis import Kind, LineLoad, LoadCase, Model
from analysis.arrays import Array, norm
from analysis.model.model import SECTION_FIELDS

from ...messages import Log, free_name
from ...modelling.network import orient
from ..exchange import (
    SOLVED_AS_PLANE,
    ReadError,
    ReadLog,
    acts_out_of_plane,
    first_few,
    merged_line_loads,
    roll_angles,
    with_releases,
)
from .frame import SafFrame, SafMember
from .loads import SafCase
from .settings import NONE
from .supports import SafSupports

SAGS_SIDEWAYS = (
    "is unsymmetrical. The forces are right, as both ends are hinged, but its sag leaves out sideways bending"
)
TAKEN_AS_SYMMETRICAL = "is taken as symmetrical. An angle or a Z is not: it bends sideways too"


class SafStructure:
    """Some of the file's segments. If we wrote it, `label` finds it in our own sheet and may start its names."""

    def __init__(self, frame: SafFrame, segments: Array, label: str) -> None:
        self.frame, self.segments, self.label = frame, segments, label
        self.joints = np.unique(frame.ends[segments])
        self.owners = [frame.owners[segment] for segment in segments]
        self.member_of = {segment: k for k, segment in enumerate(segments.tolist())}
        self._joint_of = {joint: k for k, joint in enumerate(self.joints.tolist())}

    def fact(self, name: str) -> str:
        return self.frame.settings.fact(name, self.label) if self.label else ""

    def short(self, name: str) -> str:
        return name.removeprefix(self.fact("Prefix")) or name

    def model(self, supports: SafSupports, cases: dict[str, SafCase], log: ReadLog) -> Model:
        frame, owners, settings = self.frame, self.owners, self.frame.settings
        points, ends = frame.joints[self.joints], np.searchsorted(self.joints, frame.ends[self.segments])
        up = np.eye(3)["XYZ".index(self.fact("Up"))] if self.fact("Up") in ("X", "Y", "Z") else settings.up
        axes = np.array([owner.axes for owner in owners])
        roll = roll_angles(points, ends, up, axes[:, settings.depth_axis])
        has_sections = not all(owner.section.is_stand_in for owner in owners)
        values = [_properties(owner, has_sections) for owner in owners]
        fields: dict[str, Any] = {name: np.array([each.get(name, 0.0) for each in values]) for name in SECTION_FIELDS}
        fields |= supports.arrays(self.joints) | {"roll": roll if has_sections else 0.0}
        stated = settings.own.get(("Tolerance", self.label))
        grades = tuple(owner.section.grade for owner in owners)
        model = Model(
            points,
            ends,
            **fields,
            kinds=np.array([owner.kind for owner in owners]),
            up=up,
            has_sections=has_sections,
            tolerance=stated.size("Value") if stated else frame.reach / 10,
            joint_names=distinct([self.short(frame.joint_names[joint]) for joint in self.joints]),
            member_names=distinct([self._segment_name(segment) for segment in self.segments.tolist()]),
            layers=tuple(owner.layer for owner in owners),
            section_names=tuple(owner.section.name if has_sections else "" for owner in owners),
            grades=grades if any(grades) else (),
        )
        model = replace(model, cases={name: self._case(case, model, log) for name, case in cases.items()})
        model = self._plane_if_possible(model, axes, log)
        model = self._with_hinges(model, axes, log)
        self._check_symmetry(model, log)
        return model

    def _segment_name(self, segment: int) -> str:
        owner = self.frame.owners[segment]
        return self.short(owner.name) + (f".{segment - owner.first_segment + 1}" if len(owner.stops) > 2 else "")

    def _case(self, case: SafCase, model: Model, log: ReadLog) -> LoadCase:
        arrays: dict[str, Any] = defaultdict(lambda: np.zeros((len(self.joints), 3)))
        for kind, joint, amount, _ in case.at_joints:
            if joint in self._joint_of:
                arrays[kind][self._joint_of[joint]] += amount
        if case.temperature:
            arrays["temperature"] = np.array([case.temperature.get(segment, 0.0) for segment in self.member_of])
        if case.has_self_weight:
            for material in dict.fromkeys(
                o.section.material for o in self.owners if not o.section.values["unit_weight"]
            ):
                if not material.has("Unit mass"):
                    log.collect(
                        ReadError("no-section", "no unit mass, which self weight needs", material.place("Unit mass"))
                    )
        weights = self._lines(case.weights)
        factor = _share_of_self_weight(weights, model)
        points = (replace(p, member=self.member_of[p.member]) for p in case.points if p.member in self.member_of)
        return LoadCase(
            **arrays,
            self_weight=case.has_self_weight + factor,
            lines=(*self._lines(case.lines), *(() if factor else weights)),
            points=tuple(points),
        )

    def _lines(self, lines: list[LineLoad]) -> tuple[LineLoad, ...]:
        """Those on its own segments."""
        on = ((line, self.member_of.get(int(line.members[0]))) for line in lines)
        return merged_line_loads(replace(line, members=np.array([k])) for line, k in on if k is not None)

    def _plane_if_possible(self, model: Model, axes: Array, log: Log) -> Model:
        """SAF knows only space. A structure is plane if nothing takes it out of its plane."""
        if self.fact("Plane") == NONE:
            return model
        normal = orient(model.joints, model.tolerance, "XYZ"[model.up.argmax()]).normal
        if normal is not None and self.fact("Plane") in ("X", "Y", "Z"):  # a straight line lies in more than one
            stated = np.eye(3)["XYZ".index(self.fact("Plane"))]
            is_true = np.ptp(model.joints @ stated) <= 2 * model.tolerance and not stated @ model.up
            normal = stated if is_true else normal
        if normal is None or any(acts_out_of_plane(case, normal) for case in model.cases.values()):
            return model
        if self.fact("Plane"):
            return replace(model, normal=normal)
        is_turned = np.abs(axes @ normal).max(axis=1) < 1 - 1e-9
        if (is_turned & (model.inertia_y != model.inertia_z))[model.beams].any() or _has_skew_restraint(model, normal):
            return model
        log.info("assumed", SOLVED_AS_PLANE)
        # What only keeps a joint in the plane carries nothing, and is no support of a plane structure.
        in_plane = np.hstack([np.abs(model.support_axes @ normal) < 0.5, np.tile(normal != 0, (len(model.joints), 1))])
        return replace(model, normal=normal, fixed=model.fixed & (model.fixed & in_plane).any(axis=1, keepdims=True))

    def _with_hinges(self, model: Model, axes: Array, log: ReadLog) -> Model:
        freed = np.zeros((len(self.segments), 2, 3), bool)
        for k in model.beams:
            owner, segment = self.owners[k], self.segments[k]
            freed[k] = owner.freed & np.array([[segment == owner.first_segment], [segment == owner.segments[-1][0]]])
        return with_releases(model, freed, axes, [owner.row for owner in self.owners], log)

    def _check_symmetry(self, model: Model, log: ReadLog) -> None:
        """Our sections bend about their principal axes."""
        warnings: dict[str, list[str]] = defaultdict(list)
        for k in model.beams:
            owner = self.owners[k]
            if owner.section.is_skew and model.released[k].all():  # statics alone gives its moments
                warnings[SAGS_SIDEWAYS].append(owner.section.name)
            elif owner.section.is_skew:
                what = "bending members whose principal axes are not the member's, as in an angle or a Z"
                log.collect(owner.row.not_modelled("Cross section", what))
            elif owner.section.is_skew is None:
                warnings[TAKEN_AS_SYMMETRICAL].append(owner.section.name)
        for warning, names in warnings.items():
            log.warn("assumed", f"The section {first_few(names)} {warning}.")


def distinct(names: list[str]) -> tuple[str, ...]:
    taken: dict[str, None] = {}
    for name in names:
        taken[free_name(name, taken)] = None
    return tuple(taken)


def _properties(member: SafMember, has_sections: bool) -> dict[str, float]:
    section = member.section
    if not has_sections:
        return {"area": 1.0, "modulus": 1.0, "expansion": section.values["expansion"]}
    if section.is_skew and member.kind != Kind.BEAM:  # a bar's I serves only for its Euler load
        return section.values | dict.fromkeys(("inertia_y", "inertia_z"), section.inertia_least)
    if section.is_angle_strut and member.kind != Kind.BEAM:
        return section.values | {"inertia_y": min(section.inertia_least, section.values["inertia_y"])}
    return section.values


def _share_of_self_weight(lines: tuple[LineLoad, ...], model: Model) -> float:
    """The factor, if these loads are just that much of every member's weight. Else zero."""
    weights, loads = model.unit_weight * model.area, np.zeros((len(model.members), 3))
    if not lines or not weights.any() or any(each.w_end or each.start or each.end or each.projected for each in lines):
        return 0.0
    for line in lines:
        loads[line.members] += line.w
    factor = float(f"{-loads.sum(axis=0) @ model.up / weights.sum():.12g}")
    return factor if np.allclose(loads, -factor * np.outer(weights, model.up), rtol=1e-9, atol=0) else 0.0


def _has_skew_restraint(model: Model, normal: Array) -> bool:
    """Whether some support answers a movement in the plane with a force across it."""
    restrained = np.einsum("nki,nk,nk->ni", model.support_axes, model.fixed[:, :3], model.support_axes @ normal)
    answers = np.vstack(
        [restrained, *(each * normal for each in (model.fixed[:, 3:], model.springs, model.rotational_springs))]
    )
    return bool((norm(np.cross(answers, normal)) > 1e-9 * np.maximum(norm(answers), 1.0)).any())
