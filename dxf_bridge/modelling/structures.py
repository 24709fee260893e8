"""Cuts the drawing's network into structures, each with its own model."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analysis import Brace, Kind, LoadCase, Model, Vehicle
from analysis.arrays import Array, groups, peak
from analysis.loading.picks import BoxIndex
from plotting.job import Typed, TypedLoad

from ..drawing.content import DrawnEntity
from ..limits import ModelSize, require_model_within_limits
from ..messages import place_text
from ..notes.kinds import SUPPORT_KINDS
from ..notes.note import Note
from ..project import Structure, check_scale
from .combining.combinations import Combinations
from .design import DrawingDesign, braces_of_each
from .filters import numbered
from .joining import NEAR_MISS, FreeEnd, free_ends, report_free_end, report_tail
from .loads.case_loads import CaseLoads, in_space, typed_on
from .loads.vehicles import vehicle_name, vehicles_on
from .names import Pick, picks_in_words, picks_of_each
from .network import Numbering, Orientation, furthest_off_level, orient
from .picker import Picker
from .section_properties import MemberSection
from .sections import are_sized, check_sections, section_fields
from .supports import JointSupports


@dataclass(frozen=True, eq=False)
class DrawingData:
    """All that was read, over the whole drawing."""

    picker: Picker
    printed: dict[int, dict[str, str]]  # each structure's QTY and PLY
    sections: list[MemberSection]  # of each line
    supports: JointSupports
    releases: Array
    cases: dict[str, CaseLoads]
    vehicles: dict[str, Vehicle]
    combinations: Combinations
    outlines: list[DrawnEntity]
    design: DrawingDesign | None


@dataclass(frozen=True, eq=False)
class StructureData:
    """What falls to one structure. Its joints and members are by the network's numbers, and the rest by its own."""

    joints: Array
    members: Array
    cases: dict[str, LoadCase]
    typed: list[TypedLoad]
    picks: list[Pick]
    braces: list[Brace]
    outlines: list[Array]


def tails_of(data: DrawingData) -> tuple[list[FreeEnd], list[FreeEnd]]:
    """The free ends of bars that carry nothing and are left out; and all other free ends."""
    picker = data.picker
    driven = {member for vehicle in data.vehicles.values() for track in vehicle.tracks for member in track.members}
    tails: list[FreeEnd] = []
    others: list[FreeEnd] = []
    for end in free_ends(picker.network, picker.lines, data.supports.supported):
        unloaded = end.is_tail and not end.bending and end.member not in driven
        (tails if unloaded and not any(_is_loaded(case, end) for case in data.cases.values()) else others).append(end)
    return tails, others


def build_structures(
    data: DrawingData, tails: list[FreeEnd], free: list[FreeEnd]
) -> tuple[list[Structure], dict[int, str]]:
    """The structures, and the name of each of the network's groups."""
    picker = data.picker
    network, lines, log = picker.network, picker.lines, picker.notes.log
    if not data.cases and not data.vehicles and not picker.notes.kinds_in_error & {"LOAD", "ARROW", "MOVING"}:
        log.warn("no-loads", "The drawing has no loads, so there are no forces to report.")
    loose = defaultdict(list)
    for end in free:
        loose[network.group[end.tip]].append(end)
    for end in tails:
        report_tail(end, network, lines, picker.units, log)
    chosen = np.setdiff1d(np.arange(len(network.members)), [end.member for end in tails])
    each = [chosen[part] for part in groups(network.member_group[chosen])]
    labels = [int(network.member_group[members[0]]) for members in each]
    titles = dict(zip(labels, numbered(labels, picker.filter.names["MARK"], "T"), strict=True))
    sized = are_sized(picker, data.sections, data.cases.values())
    structures = []
    joint_names: dict[int, str] = {}
    moving = {vehicle_name(note): note for note in picker.notes.of("MOVING")}
    for label, own_data in zip(labels, _by_structure(data, each), strict=True):
        structures.append(structure := _structure(data, titles[label], own_data, loose[label], sized, moving))
        joint_names.update(zip(own_data.joints.tolist(), structure.model.joint_names, strict=True))
    for end in (end for ends in loose.values() for end in ends):
        report_free_end(end, network, lines, picker.units, log, lambda joint: joint_names.get(joint, "of a tail"))
    return structures, titles


def _by_structure(data: DrawingData, each: list[Array]) -> Iterator[StructureData]:
    """Each note is gone through once, however many structures there are. `each` has the members of each."""
    network = data.picker.network
    joints = Numbering(len(network.joints), [np.unique(network.members[members]) for members in each])
    members = Numbering(len(network.members), each)
    cases = {name: case.by_structure(joints, members) for name, case in sorted(data.cases.items())}
    typed = defaultdict(list)
    for name, case in data.cases.items():
        for load in case.typed:
            for structure, own in typed_on(load, name, joints, members):
                typed[structure].append(own)
    picks = picks_of_each(data.picker, joints, members)
    braces = braces_of_each(data.design.braces if data.design else [], joints, members)
    outlines = [np.array(outline.points) for outline in data.outlines]
    middles = BoxIndex(np.reshape([outline.mean(axis=0) for outline in outlines], (-1, 1, 3)))
    for k, (at, on) in enumerate(zip(joints.parts, each, strict=True)):
        near = [outlines[index] for index in middles.around(network.joints[at], 4 * network.tolerance)]
        yield StructureData(at, on, {name: own[k] for name, own in cases.items()}, typed[k], picks[k], braces[k], near)


def _structure(
    data: DrawingData, name: str, own_data: StructureData, loose: list[FreeEnd], sized: bool, moving: dict[str, Note]
) -> Structure:
    picker = data.picker
    network, log, kinds_in_error = picker.network, picker.notes.log, picker.notes.kinds_in_error
    joints, members = own_data.joints, own_data.members
    label = int(network.group[joints[0]])
    complete = check_sections(picker, data.sections, list(data.cases.values()), members, sized)
    model = _model(data, own_data, picker.orientations[label], sized and complete, set(moving))
    tension_only = bool((model.kinds == Kind.TENSION).any())
    require_model_within_limits(
        [ModelSize(len(joints) + len(members), len(model.cases), len(model.combinations), tension_only)]
    )
    if "UNITS" not in kinds_in_error:
        check_scale(name, model, picker.units, log)
    _check_flatness(name, model, network.joints[joints], data)
    trial: Model | None = model
    if not model.supported.any() and not kinds_in_error.intersection(SUPPORT_KINDS):
        text = f"{name}, which starts at {place_text(model.joints[0])}, has no support. Add a PIN and a ROLLER."
        log.error("no-support", text, model.joints[0], local=True)
    if label in picker.loaded_out_of_plane:
        trial = in_space(picker, name, model, picker.loaded_out_of_plane[label], int(joints[0]))
        model = trial or model
    if trial is None or not model.supported.any() or kinds_in_error.intersection((*SUPPORT_KINDS, "HINGE", "RELEASE")):
        trial = None
    elif not complete or "SECTION" in kinds_in_error or any(not end.bending for end in loose):
        trial = _repaired(model, joints, members, loose, network.typical)
    handles = tuple(picker.lines.handles[line] for line in network.line[members].tolist())
    loads = (*own_data.typed, *(TypedLoad(vehicle, {}, dict(moving[vehicle].values)) for vehicle in model.vehicles))
    printed, typed = data.printed.get(label, {}), Typed(loads, data.combinations.typed)
    picked = picks_in_words(own_data.picks, model)
    return Structure(name, model, handles=handles, trial=trial, printed=printed, picked=picked, typed=typed)


def _is_loaded(case: CaseLoads, end: FreeEnd) -> bool:
    return bool(
        case.self_weight
        or any(values[end.tip].any() for values in (case.forces, case.moments, case.movements))
        or any(end.member in line.members for line in case.lines)
        or any(point.member == end.member for point in case.points)
    )


def _model(
    data: DrawingData, own_data: StructureData, orientation: Orientation, sized: bool, moving: set[str]
) -> Model:
    joints, members = own_data.joints, own_data.members
    network, supports, names = data.picker.network, data.supports, data.picker.filter.names
    lines, points = network.line[members].tolist(), network.joints[joints]
    if orientation.normal is not None:
        off = (points - points[0]) @ orientation.normal
        points = points - np.outer(off - np.median(off), orientation.normal)
    low, high = points.min(axis=0) - network.tolerance, points.max(axis=0) + network.tolerance
    ends = np.searchsorted(joints, network.members[members])
    runs = points[ends[:, 1]] - points[ends[:, 0]]
    lengths = np.linalg.norm(runs, axis=1)
    sections = section_fields([data.sections[line] for line in lines], runs, orientation, sized)
    hinged = supports.hinged[network.members[members]] & (sections["kinds"] == Kind.BEAM)[:, None]
    cases = {name: _within(case, lengths) for name, case in own_data.cases.items()}
    vehicles = vehicles_on(data.vehicles, members, lengths)
    elsewhere = moving - vehicles.keys() - cases.keys()
    return Model(
        joints=points, members=ends, fixed=supports.fixed[joints], springs=supports.springs[joints],
        rotational_springs=supports.rotational_springs[joints], support_axes=supports.axes[joints], **sections,
        released=hinged | data.releases[members], keeps_twist=data.releases[members] & ~hinged,
        cases=cases, vehicles=vehicles, **data.combinations.model_fields(elsewhere),
        design=data.design.of_structure(data.picker, own_data.braces, members, lengths) if data.design else None,
        up=orientation.up, normal=orientation.normal, tolerance=network.tolerance,
        layers=tuple(data.picker.lines.layers[line] for line in lines),
        joint_names=numbered(joints.tolist(), names["JOINT"]),
        member_names=numbered(members.tolist(), names["MEMBER"]),
        outlines=tuple(o for o in own_data.outlines if ((low <= o.mean(axis=0)) & (o.mean(axis=0) <= high)).all()),
    )  # fmt: skip


def _within(case: LoadCase, lengths: Array) -> LoadCase:
    """Bringing joints into their plane can shorten a member by a hair."""
    lines = [replace(line, end=line.end and min(line.end, lengths[line.members].min())) for line in case.lines]
    lines = [replace(line, start=min(line.start, line.end or lengths[line.members].min())) for line in lines]
    points = [replace(point, at=min(point.at, lengths[point.member])) for point in case.points]
    return replace(case, lines=tuple(lines), points=tuple(points))


def _check_flatness(name: str, model: Model, drawn: Array, data: DrawingData) -> None:
    log, units = data.picker.notes.log, data.picker.units
    if model.normal is None and 0 < (depth := float(np.ptp(drawn[:, 2]))) < 0.02 * np.ptp(drawn, axis=0).max():
        stray = furthest_off_level(drawn)
        text = f"{name} is taken as a space structure, though its Z varies by only {units.of_length(depth)}."
        log.warn("stray-z", f"{text} If it is meant to be plane, pass --flatten.", stray, local=True)
    elif (moved := peak(drawn - model.joints)) > 2e-5 * model.typical_length:
        stray = drawn[np.abs(drawn - model.joints).max(axis=1).argmax()]
        text = f"Joints of {name} up to {units.of_length(moved)} off its plane were brought into it."
        log.warn("gap-closed", text, stray, local=True)


def _repaired(model: Model, joints: Array, members: Array, loose: list[FreeEnd], typical: float) -> Model | None:
    """Its geometry with near misses closed and sections made up, so that a mechanism shows in the same pass."""
    leads_to, kept = np.arange(len(joints)), np.ones(len(members), bool)
    for end in (end for end in loose if not end.bending):
        tip, nearest = np.searchsorted(joints, (end.tip, end.nearest))
        if end.is_tail:
            kept[np.searchsorted(members, end.member)] = False
        elif end.gap < NEAR_MISS * typical and end.nearest in joints:
            leads_to[tip] = leads_to[nearest]
        else:
            return None
    ends = leads_to[model.members]
    kept &= ends[:, 0] != ends[:, 1]
    if not kept.any():
        return None
    unused = ~np.isin(np.arange(len(joints)), ends[kept])
    if model.normal is None and orient(model.joints[~unused], model.tolerance, None).normal is not None:
        return None  # only the loose ends made it a space structure
    whole = all(end.bending for end in loose)  # then its loads still fit, and their errors show too
    one, stout = np.ones(()), np.array(typical**2 / 1000)
    return Model(
        model.joints, ends[kept], one, one, model.fixed | unused[:, None], kinds=model.kinds[kept], inertia_y=stout,
        inertia_z=stout, torsion=stout, shear_modulus=one, released=model.released[kept], springs=model.springs > 0,
        support_axes=model.support_axes, up=model.up, normal=model.normal, tolerance=model.tolerance,
        joint_names=model.joint_names, expansion=one, unit_weight=one, member_names=model.member_names if whole else (),
        keeps_twist=model.keeps_twist[kept], rotational_springs=model.rotational_springs > 0,
        cases=model.cases if whole else {},
        combinations={name: model.combinations[name] for name in model.fixed_combinations if whole},
    )  # fmt: skip
