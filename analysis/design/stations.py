"""The stations that a code checks: the ends and the peak of every segment, with the unbraced lengths around them."""

import re
from typing import NamedTuple

import numpy as np

from ..arrays import Array, dot, greatest
from ..model.model import Kind
from ..recovery.segments import value_at
from .demand import Demand, LengthForces, combined
from .lengths.finder import BucklingLengths
from .lengths.unbraced import UnbracedLength
from .member_sections import SKEW, MemberSections
from .restraints.finder import Restraints
from .restraints.triangulation import LEAST_MOVEMENT
from .segments import AXIAL, MOMENT, NOISE, SHEAR, TORQUE, DesignSegments, RangeMaxima

TOPPLES = "nothing stops it from toppling sideways. Say what restrains it, with BRACED"
OVERHANG = "it is an open section that bends with an end free to twist. Give its length with SECTION LTB="
TOO_FLEXIBLE = "its end bears on a member that is too flexible sideways. Say what restrains that joint, with BRACED"
CHORD, WEB = re.compile(r"CHORD|LEG|RAFTER|\b[TB]C\b", re.IGNORECASE), re.compile(r"WEB|BRAC|DIAG", re.IGNORECASE)
LENGTHS = ("major", "minor", "lateral", "twist")
ALONG = np.array([0, 0.25, 0.5, 0.75, 1, 0.125, 0.875])  # a diagram's five points, and two to tell its curve by


class DesignStations(NamedTuple):
    demand: Demand  # in the model's units
    result: Array
    member: Array
    at: Array  # from the member's first joint
    reach: Array  # (stations, 4, 2): the first and last segment of each of LENGTHS
    segments: Array  # the member of each segment
    unchecked: list[tuple[Array, str]]  # stations that no section could pass


def stations_of(
    restraints: Restraints, sections: MemberSections, segments: DesignSegments, lengths: BucklingLengths
) -> DesignStations:
    runs, member = restraints.runs, segments.member
    model, depth_axis = runs.model, restraints.depth_axis[member]
    result, segment, t = _station_places(segments, depth_axis)
    own, axis = member[segment], depth_axis[segment]
    station = result * len(member) + segment

    def at_stations(values: Array) -> Array:
        """From a table by result and segment."""
        return values.reshape(-1, *values.shape[2:]).take(station, axis=0)

    forces = value_at(at_stations(segments.curves), t[:, None])
    forces[np.abs(forces) < NOISE * at_stations(segments.sizes)] = 0.0  # as at a pinned end
    sizes, count = np.abs(forces), np.arange(len(t))
    maxima, axes = RangeMaxima(segments), (depth_axis, 1 - depth_axis, depth_axis, depth_axis)
    found = [_forces_over(restraints, segments, maxima, *each) for each in zip(lengths[:4], axes, strict=True)]
    major, minor, lateral, twist = (combined(lambda _, values: at_stations(values), each) for each, _ in found)
    first, last = np.moveaxis(found[2][1], -1, 0)
    lines, points = (np.cumsum(each, axis=1) for each in (segments.top_loaded, segments.top_loaded_start))
    top_loaded = (
        _pick(lines, last) - _pick(lines - segments.top_loaded, first) + _pick(points, last) - _pick(points, first)
    ) > 0
    may_be_web, may_be_chord = _roles(restraints, sections)
    demand = Demand(
        axial=forces[:, AXIAL], shear_major=sizes[count, SHEAR + axis], shear_minor=sizes[count, SHEAR + 1 - axis],
        torque=sizes[:, TORQUE], moment_major=sizes[count, MOMENT + axis], moment_minor=sizes[count, MOMENT + 1 - axis],
        major=major, minor=minor, lateral=lateral, twist=twist,
        flange_braced=(twist.length > minor.length * (1 + 1e-6)) & _has_flange_braces(restraints)[own],
        top_loaded=top_loaded[result, segment] & (sections.details.loaded_at_centre[own] == 0),
        is_bar=model.kinds[own] != Kind.BEAM, may_be_web=may_be_web[own], may_be_chord=may_be_chord[own],
        in_space=np.full(len(t), model.normal is None),
    )  # fmt: skip
    is_open, bends = ~sections.is_closed[own], lateral.major > 0
    may_topple = (minor.compression > 0) | ((bends | (minor.minor > 0)) & (is_open | (demand.axial <= 0)))
    overhangs = np.broadcast_to(lengths.lateral.overhangs, top_loaded.shape)[result, segment] & is_open & bends
    unchecked = [
        (np.isin(own, lengths.unrestrained), TOO_FLEXIBLE),
        (restraints.can_topple[own] & may_topple, TOPPLES),
        (overhangs, OVERHANG),
        (sections.is_skew[own], SKEW),
    ]
    chainage = segments.start[segment] + t * (segments.end - segments.start)[segment]
    at = np.clip(runs.distance_at(own, chainage), 0, model.lengths[own])
    reach = np.stack([at_stations(each) for _, each in found], axis=1)
    return DesignStations(demand, result, member=own, at=at, reach=reach, segments=member, unchecked=unchecked)


def _station_places(segments: DesignSegments, depth_axis: Array) -> tuple[Array, Array, Array]:
    """The result, segment and t of each station. A segment that does not bend needs only its ends, or one of them."""
    count = np.arange(len(depth_axis))
    is_level = ~segments.curves[..., 1:].any(axis=(2, 3))
    bent = segments.sizes[:, count, MOMENT + depth_axis] > 0
    governing = np.arange(len(bent))[:, None], count, MOMENT + np.where(bent, depth_axis, 1 - depth_axis)
    places, peaks = segments.places[governing], segments.peaks[governing]
    peak = _pick(places, np.abs(peaks).argmax(axis=2)[..., None])[..., 0]
    t = np.stack([np.zeros(peak.shape), peak, np.ones(peak.shape)], axis=2)
    result, segment, slot = np.nonzero(
        np.stack([np.ones(peak.shape, bool), (peak > 0) & (peak < 1), ~is_level], axis=2)
    )
    return result, segment, t[result, segment, slot]


def _pick(values: Array, index: Array) -> Array:
    return np.take_along_axis(values, index, axis=-1)


def _forces_over(
    restraints: Restraints, segments: DesignSegments, maxima: RangeMaxima, unbraced: UnbracedLength, axis: Array
) -> tuple[LengthForces, Array]:
    """By result and segment: the forces in its unbraced length, and the first and last segment of that."""
    runs, shape, near = restraints.runs, segments.curves.shape[:2], 1e3 * restraints.runs.near
    start, end = np.broadcast_arrays(*np.atleast_2d(unbraced.first, unbraced.last))
    if (start == start[0]).all() and (end == end[0]).all():  # as is usual; the places are then found only once
        start, end = start[:1], end[:1]
    own = np.arange(shape[1])
    first = np.minimum(np.searchsorted(segments.end, start + near), own)
    last = np.maximum(np.searchsorted(segments.start, end - near) - 1, own)
    is_first = restraints.depth_axis[segments.member] == 0
    places = start[..., None] + (end - start)[..., None] * ALONG
    within = np.clip(np.searchsorted(segments.end, places), first[..., None], last[..., None])
    t = np.clip((places - segments.start[within]) / (segments.end - segments.start)[within], 0, 1)
    curve = np.arange(shape[0])[:, None, None] * shape[1] * 6 + (within * 6 + MOMENT + axis[:, None])
    diagram = value_at(segments.curves.reshape(-1, 4).take(curve, axis=0), t)
    curved = (3 * diagram[..., [0, 4]] + 6 * diagram[..., [1, 3]] - diagram[..., 2:3]) / 8
    has_corners = greatest(np.abs(diagram[..., 5:] - curved)) > 0.02 * greatest(np.abs(diagram))
    nodes = (np.searchsorted(runs.chainage, start + near) - 1, np.searchsorted(runs.chainage, end - near))
    before, after = (restraints.analysed.motion[runs.joint[np.clip(each, 0, len(runs.chainage) - 1)]] for each in nodes)
    drift = dot((after - before).swapaxes(2, 3), restraints.cross_axes.vectors[segments.member, axis][:, None])
    first, last, start, end, length, is_known, sways = (
        np.broadcast_to(each, shape)
        for each in (
            first,
            last,
            start,
            end,
            unbraced.length,
            unbraced.is_known,
            greatest(np.abs(drift)) > LEAST_MOVEMENT,
        )
    )
    compression, one, other = np.moveaxis(maxima(first, last, start, end), 2, 0)
    forces = LengthForces(
        length=length, compression=compression, major=np.where(is_first, one, other),
        minor=np.where(is_first, other, one), diagram=diagram[..., :5], is_known=is_known, sways=sways,
        has_corners=has_corners,
    )  # fmt: skip
    return forces, np.stack([first, last], axis=2)


def _has_flange_braces(restraints: Restraints) -> Array:
    runs = restraints.runs
    braced = np.searchsorted(runs.chainage[runs.ends[:, 1]], restraints.flange.at - runs.near)
    return np.isin(runs.of_member, [*braced, *runs.of_member[np.isfinite(restraints.flange.spacing)]])


def _roles(restraints: Restraints, sections: MemberSections) -> tuple[Array, Array]:
    """A run that others end on is a chord. Where its layer's name says otherwise, it may be either."""
    model, carries = restraints.runs.model, restraints.framing.is_chord[restraints.runs.of_member]
    if not model.layers or not sections.is_form("angle").any():
        return ~carries, carries
    names, which = np.unique(model.layers, return_inverse=True)
    is_web, is_chord = (np.array([bool(each.search(name)) for name in names])[which] for each in (WEB, CHORD))
    return ~carries | is_web, carries | is_chord
