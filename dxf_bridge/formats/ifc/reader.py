"""Reads the structural analysis view of IFC4 and IFC4X3, or says what it holds that we do not model."""

from collections import Counter
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np
from ifcopenshell.util.element import get_pset

from analysis import Kind, LineLoad, LoadCase, Model
from analysis.arrays import Array, norm
from analysis.model.loads import out_of_plane
from analysis.model.model import SECTION_FIELDS

from ...limits import require_model_within_limits
from ...messages import Log, refuse
from ...modelling.network import Orientation, orient
from ...notes.kinds import MARK_KEYS
from ...project import TITLE_KEYS, Project, StoredReaction, Structure
from ..exchange import (
    SOLVED_AS_PLANE,
    ReadLog,
    acts_out_of_plane,
    merged_line_loads,
    roll_angles,
    unconnected_joints,
    warn_of_empty_cases,
    warn_of_left_out_vehicles,
    with_releases,
)
from ..validation import validated
from .file import OURS
from .frame import MEMBER_KINDS, IfcFrame
from .loads import IfcLoads, check_attachments, loadings_of, size_of, vector
from .opening import analysis_models, entity_name, open_ifc
from .sections import IfcSection, check_bending_axes, read_sections
from .units import IfcUnits

REACTION_PARTS = (("Force", "FORCEUNIT"), ("Moment", "TORQUEUNIT"))
UNMODELLED = {
    "IfcStructuralSurfaceMember": "surface members (slabs and walls)",
    "IfcStructuralSurfaceAction": "surface loads",
    "IfcStructuralCurveConnection": "line supports",
    "IfcStructuralSurfaceConnection": "surface supports",
    "IfcStructuralCurveMemberVarying": "members of varying section",
    "IfcRelConnectsWithEccentricity": "eccentric connections",
}


def read(data: bytes) -> Project:
    # A reference to nothing, or a value of the wrong type, can raise anything.
    file, log = open_ifc(data), ReadLog(entity_name, damage=(Exception,))
    for kind, what in UNMODELLED.items():
        log.not_modelled(f"{len(found := file.by_type(kind))} {what}", found)
    members = file.by_type("IfcStructuralCurveMember")
    log.not_modelled(
        "compression-only members", (each for each in members if each.PredefinedType == "COMPRESSION_MEMBER")
    )
    if not (members or log.has_errors):
        raise refuse(
            "no-members",
            "The file has no IfcStructuralCurveMember. Export the structural analysis view, not the building model.",
        )
    project = Project()
    if not (roots := file.by_type("IfcProject")):
        log.error("bad-model", "The IFC model is incomplete: it has no IfcProject, which would give its units.")
    elif members:
        # An overflow raises, and so becomes an error of the entity being read.
        with log.at(roots[0]), np.errstate(all="raise", under="ignore"):
            project = _project(file, roots[0], log)
    log.report()
    return validated(project, log)


def _project(file: Any, root: Any, log: ReadLog) -> Project:
    ours = get_pset(root, OURS) or {}
    units = IfcUnits(root, (bool(ours.get("NoLengthUnit")), bool(ours.get("NoForceUnit"))))
    if not units.has_force:
        log.warn("units", "The file declares no force unit, so newtons are assumed.")
    sources = analysis_models(file, log)
    if not sources:
        raise refuse("no-members", "None of the file's analysis models holds a member.")
    items = [source.items_and_joints for source in sources]
    loadings = [loadings_of(own, source.load_groups) for own, source in zip(items, sources, strict=True)]
    require_model_within_limits(map(size_of, items, loadings))
    check_attachments(file, set().union(*items), log)
    structures, stored = [], []
    names = _distinct([source.entity and source.entity.Name for source in sources], "T")
    for name, source, groups in zip(names, sources, loadings, strict=True):
        with log.at(source.entity or root):
            frame = IfcFrame(source, units, log)
            loads = IfcLoads(frame, groups, units, log)
            if model := _model(source.entity, frame, loads, units, log):
                structures.append(_structure(name, model, source.entity, log))
                stored += _stored_reactions(name, source.entity, frame, loads, units)
    if not log.has_errors:
        warn_of_empty_cases([structure.model for structure in structures], log, _is_empty)
    title = {key: str(ours[key]) for key in TITLE_KEYS if key in ours}
    title = title if ours or not root.Name or root.Name == "Structural analysis" else {"PROJECT": root.Name}
    return Project(tuple(structures), units.units, title, stored_reactions=tuple(stored))


def _structure(name: str, model: Model, entity: Any, log: Log) -> Structure:
    """Here and below, `entity` is its IfcStructuralAnalysisModel, or None."""
    ours = (entity and get_pset(entity, OURS)) or {}
    warn_of_left_out_vehicles("IFC", name, ours.get("LeftOut", ""), log)
    return Structure(name, model, printed={key: str(ours[key]) for key in MARK_KEYS if key in ours})


def _is_empty(case: LoadCase) -> bool:
    lines = tuple(line for line in case.lines if any(line.w) or any(line.w_end or ()))
    points = tuple(point for point in case.points if any(point.force) or any(point.moment))
    return replace(case, lines=lines, points=points).is_empty


def _distinct(names: list[str | None], prefix: str = "") -> tuple[str, ...]:
    """Names that repeat, or are missing, get numbers."""
    uses, taken = Counter(names), set(names)
    numbers = {name: count(1) for name in uses}
    return tuple(
        name
        if name and uses[name] == 1
        else next(new for k in numbers[name] if (new := f"{name} {k}" if name else f"{prefix}{k}") not in taken)
        for name in names
    )


def _model(entity: Any, frame: IfcFrame, loads: IfcLoads, units: IfcUnits, log: ReadLog) -> Model | None:
    ours = (entity and get_pset(entity, OURS)) or {}
    by_member = read_sections(frame.members, units, bool(ours.get("HasSections", True)), log)
    supports = frame.supports()
    if supports["rotational_springs"].any() and units.springs_may_be_per_degree:
        text = "The file declares no unit of rotational stiffness, and its angles are not in radians."
        log.warn("units", f"{text} Rotational springs are taken as per radian.")
    if not frame.segments:
        return None  # each member has an error
    segments, members = frame.segments, np.array([segment.joints for segment in frame.segments])
    kinds = np.array([MEMBER_KINDS.get(segment.member.PredefinedType, Kind.BEAM) for segment in segments])
    tolerance = float(ours.get("Tolerance", frame.reach))
    sections = [by_member[segment.member] for segment in segments]
    if ours:  # we write the model's own principal values, whatever the section is called
        sections = [replace(each, skew=False) if each.skew is None else each for each in sections]
    properties: dict[str, Any] = {
        field: np.array([section.values.get(field, 0.0) for section in sections]) for field in SECTION_FIELDS
    }
    _warn_of_sections(sections, any(gravity.any() for gravity in loads.gravity.values()), log)
    orientation = _orientation(entity, frame, loads, ours.get("Up"), tolerance)
    if orientation.normal is not None and entity is not None and entity.PredefinedType != "IN_PLANE_LOADING_2D":
        log.info("assumed", SOLVED_AS_PLANE)
    ifc_axes = np.array([frame.axes(segment.member) for segment in segments])
    properties["roll"] = roll_angles(frame.joints, members, orientation.up, ifc_axes[:, 2])
    if not log.has_errors:  # or else a member that was left out could be the cause
        supports["fixed"][_unused_joints(frame, members, loads, log)] = True
        text = "A joint lies on a member that the file does not connect it to, so they are not joined."
        for joint in np.unique(unconnected_joints(frame.joints, members, 1e5 * frame.reach, 100 * frame.reach)[1]):
            log.warn("loose-end", text, frame.joints[joint])
    if any(member.PredefinedType == "CABLE" for member in frame.members):
        log.warn("assumed", "Cables are taken as straight tension-only bars, without sag or prestress.")
    joint_names = {joint: connection.Name for connection, joint in reversed(frame.joint_of.items())}
    extras = [get_pset(segment.member, OURS) or {} for segment in segments]
    weights = properties["unit_weight"] * properties["area"]
    cases = {
        name: replace(
            _with_self_weight(case, loads.gravity[name], orientation.up, weights),
            misfit=np.array([each.get(f"Misfit {name}", 0.0) for each in extras]),
        )
        for name, case in loads.cases.items()
    }
    model = Model(
        frame.joints,
        members,
        **supports,
        kinds=kinds,
        **properties,
        cases=cases,
        combinations=loads.combinations,
        states=loads.states,
        code=str(ours.get("Code", "")),
        generated=loads.generated,
        case_types=loads.case_types,
        grades=tuple(section.grade for section in sections) if any(section.grade for section in sections) else (),
        up=orientation.up,
        normal=orientation.normal,
        has_sections=bool(ours.get("HasSections", True)),
        tolerance=tolerance,
        section_names=tuple(section.name for section in sections),
        joint_names=_distinct([joint_names.get(joint) for joint in range(len(frame.joints))]),
        member_names=_distinct([segment.member.Name for segment in segments]),
        layers=tuple(str(each.get("Layer", "MEMBERS")) for each in extras),
    )
    entities = [segment.member for segment in segments]
    freed = np.array([segment.freed for segment in segments]) & (kinds == Kind.BEAM)[:, None, None]
    model = with_releases(model, freed, ifc_axes, entities, log)
    check_bending_axes(model, entities, sections, log)
    return model


def _warn_of_sections(sections: list[IfcSection], weighed: bool, log: Log) -> None:
    if worked := sorted({section.label for section in sections if section.from_shape}):
        log.warn("assumed", f"Section properties were worked out from the shape, without fillets: {', '.join(worked)}.")
    if weighed:
        for warning in sorted({section.density_warning for section in sections} - {""}):
            log.warn("units", warning)
        if not all(section.values.get("unit_weight") for section in sections):
            log.warn("no-section", "Self weight is asked for, but some members have no density; they weigh nothing.")


def _unused_joints(frame: IfcFrame, members: Array, loads: IfcLoads, log: ReadLog) -> Array:
    unused = ~np.isin(np.arange(len(frame.joints)), members)
    if unused.any():
        loaded = np.zeros(len(unused), bool)
        for case in loads.cases.values():
            loaded |= unused & (case.forces.any(axis=1) | case.moments.any(axis=1))
        log.not_modelled(
            "loads on connections that no member reaches", (each for each, k in frame.joint_of.items() if loaded[k])
        )
        log.warn("not-read", f"{unused.sum()} connections touch no member, and take no part.", frame.joints[unused][0])
    return unused


def _orientation(entity: Any, frame: IfcFrame, loads: IfcLoads, up: str | None, tolerance: float) -> Orientation:
    """Plane only if the file allows it, and nothing acts out of the plane."""
    declared = entity and entity.PredefinedType
    verticals = (up,) if up else ("Z", "Y") if declared != "OUT_PLANE_LOADING_2D" else ()
    for vertical in verticals if declared != "LOADING_3D" else ():
        plane = orient(frame.joints, tolerance, vertical)
        if (normal := plane.normal) is None or not (up or vertical == "Z" or normal[2] == 1):
            continue
        if not any(
            acts_out_of_plane(case, normal) or out_of_plane(normal, loads.gravity[name])
            for name, case in loads.cases.items()
        ):
            return plane
    return Orientation(np.eye(3)["XYZ".index(up or "Z")], None)


def _with_self_weight(case: LoadCase, gravity: Array, up: Array, weights: Array) -> LoadCase:
    sideways = gravity - up * (gravity @ up)
    lines = [LineLoad(np.array([m]), tuple(sideways * w)) for m, w in enumerate(weights)] if norm(sideways) else []
    return replace(case, self_weight=float(-gravity @ up) + 0.0, lines=merged_line_loads([*case.lines, *lines]))


def _stored_reactions(
    name: str, entity: Any, frame: IfcFrame, loads: IfcLoads, units: IfcUnits
) -> list[StoredReaction]:
    return [
        StoredReaction(
            name,
            loads.names[group.ResultForLoadGroup],
            frame.joint_of[link.RelatingElement],
            np.concatenate([units.convert(vector(each.AppliedLoad, key), unit) for key, unit in REACTION_PARTS]),
        )
        for group in (entity and entity.HasResults) or ()
        if group.ResultForLoadGroup in loads.names
        for grouping in group.IsGroupedBy
        for each in grouping.RelatedObjects
        if each.is_a("IfcStructuralPointReaction")
        and each.AppliedLoad.is_a("IfcStructuralLoadSingleForce")
        and each.GlobalOrLocal == "GLOBAL_COORDS"
        for link in each.AssignedToStructuralItem
        if link.RelatingElement in frame.joint_of
    ]
