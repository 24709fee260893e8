"""The rows that a code checks: the ends and the peak of every strip, with the spans around them."""

import re
from typing import NamedTuple

import numpy as np

from ..arrays import Array, dot, greatest
from ..model.model import Kind
from .demand import Demand, Span
from .lengths.unbraced import (
    Stretch,
    between_holds,
    either,
    for_lateral_buckling,
    for_twist,
    in_bending,
    in_compression,
    on_soft_holds,
    turn_of,
    with_given,
)
from .member_sections import SKEW, Steels
from .restraints import Holds
from .restraints.triangulation import MOVES
from .segments import AXIAL, MOMENT, NOISE, SHEAR, TORQUE, Greatest, Strips, value_at

LOOSE = "nothing stops it from falling over sideways. Say what holds it, with BRACED"
OVERHANG = "it is an open section that bends with an end free to twist. Give its length with SECTION LTB="
CHORD, WEB = re.compile(r"CHORD|LEG|RAFTER|\b[TB]C\b", re.IGNORECASE), re.compile(r"WEB|BRAC|DIAG", re.IGNORECASE)
SPANS = ("major", "minor", "lateral", "twist")
ALONG = np.array([0, 0.25, 0.5, 0.75, 1, 0.125, 0.875])  # a diagram's five points, and two to tell its curve by


class Rows(NamedTuple):
    demand: Demand  # in the model's units
    result: Array
    member: Array
    at: Array  # from the member's first joint
    reach: Array  # (rows, 4, 2): the first and last strip of each of SPANS
    strips: Array  # the member of each strip
    gaps: list[tuple[Array, str]]  # rows that no section could pass


def rows_of(holds: Holds, steels: Steels, strips: Strips, critical: Array | None) -> Rows:
    """`critical` (results, m, 2) is the length for each way that a buckling mode gives, or zero."""
    runs, member = holds.runs, strips.member
    model, major_way = runs.model, holds.major_way[member]
    result, strip, t = _places(strips, major_way)
    own, way = member[strip], major_way[strip]
    row = result * len(member) + strip

    def at_rows(values: Array) -> Array:
        """From a table by result and strip."""
        return values.reshape(-1, *values.shape[2:]).take(row, axis=0)

    forces = value_at(at_rows(strips.curves), t[:, None])
    forces[np.abs(forces) < NOISE * at_rows(strips.sizes)] = 0.0  # as at a pinned end
    sizes, count = np.abs(forces), np.arange(len(t))
    stretches = _stretches(holds, steels, strips, critical)
    ways = (major_way, 1 - major_way, major_way, major_way)
    over = Greatest(strips)
    found = [_span(holds, strips, over, stretch, each) for stretch, each in zip(stretches, ways, strict=True)]
    major, minor, lateral, twist = (Span(*map(at_rows, each.values)) for each in found)
    first, last = np.moveaxis(found[2].reach, -1, 0)
    lines, points = (np.cumsum(each, axis=1) for each in (strips.presses, strips.presses_start))
    presses = (
        _pick(lines, last) - _pick(lines - strips.presses, first) + _pick(points, last) - _pick(points, first)
    ) > 0
    may_be_web, may_be_chord = _roles(holds, steels)
    demand = Demand(
        forces[:, AXIAL], sizes[count, SHEAR + way], sizes[count, SHEAR + 1 - way], sizes[:, TORQUE],
        sizes[count, MOMENT + way], sizes[count, MOMENT + 1 - way], major, minor, lateral, twist,
        flange_held=(twist.length > minor.length * (1 + 1e-6)) & _has_flange_braces(holds)[own],
        top_loaded=presses[result, strip] & (steels.details.loaded_at_centre[own] == 0),
        is_bar=model.kinds[own] != Kind.BEAM, may_be_web=may_be_web[own], may_be_chord=may_be_chord[own],
        in_space=np.full(len(t), model.normal is None),
    )  # fmt: skip
    is_open, bends = ~steels.is_closed[own], lateral.major > 0
    may_fall = (minor.compression > 0) | ((bends | (minor.minor > 0)) & (is_open | (demand.axial <= 0)))
    overhangs = np.broadcast_to(stretches[2].overhangs, presses.shape)[result, strip] & is_open & bends
    gaps = [(holds.is_loose[own] & may_fall, LOOSE), (overhangs, OVERHANG), (steels.is_skew[own], SKEW)]
    along = strips.start[strip] + t * (strips.end - strips.start)[strip] - runs.chainage[runs.node_before[own]]
    at = np.clip(np.where(runs.is_backward[own], model.lengths[own] - along, along), 0, model.lengths[own])
    reach = np.stack([at_rows(each.reach) for each in found], axis=1)
    return Rows(demand, result, own, at, reach, member, gaps)


def _places(strips: Strips, major_way: Array) -> tuple[Array, Array, Array]:
    """The result, strip and t of each row. A strip that does not bend needs only its ends, or one of them."""
    count = np.arange(len(major_way))
    is_level = ~strips.curves[..., 1:].any(axis=(2, 3))
    bent = strips.sizes[:, count, MOMENT + major_way] > 0
    governing = np.arange(len(bent))[:, None], count, MOMENT + np.where(bent, major_way, 1 - major_way)
    places, peaks = strips.places[governing], strips.peaks[governing]
    peak = _pick(places, np.abs(peaks).argmax(axis=2)[..., None])[..., 0]
    t = np.stack([np.zeros(peak.shape), peak, np.ones(peak.shape)], axis=2)
    result, strip, slot = np.nonzero(np.stack([np.ones(peak.shape, bool), (peak > 0) & (peak < 1), ~is_level], axis=2))
    return result, strip, t[result, strip, slot]


def _pick(values: Array, index: Array) -> Array:
    return np.take_along_axis(values, index, axis=-1)


def _stretches(holds: Holds, steels: Steels, strips: Strips, critical: Array | None) -> list[Stretch]:
    """In the order of SPANS."""
    runs, member, details = holds.runs, strips.member, steels.details
    by_way, k = [], np.where(details.k > 0, details.k, 1.0)[member]
    major_way, own = holds.major_way[member], holds.rigidities.only(member)
    twist = for_twist(holds, strips)
    for way, held in enumerate(holds.across):
        stretch = between_holds(holds, strips, held)
        # In space, the analysis itself sees a curve swing.
        if way == 1 and runs.model.normal is not None and (turn := turn_of(holds, strips, stretch, 0)).any():
            bending = np.where(major_way == way, own.major, own.bending)
            stretch = in_compression(stretch, turn, bending, own.twisting(twist.length))
        length = k * stretch.length
        by_way.append(
            stretch._replace(length=length if critical is None else np.maximum(length, critical[:, member, way]))
        )
    is_first = major_way == 0
    major = with_given(runs, strips, either(is_first, *by_way), details.major[member])
    minor = with_given(runs, strips, either(~is_first, *by_way), details.minor[member])
    lateral = on_soft_holds(holds, strips, for_lateral_buckling(holds, strips, twist))
    lateral = in_bending(holds, strips, lateral, own)
    is_closed, given = steels.is_closed[member], details.ltb[member]
    lateral = either(is_closed, minor, lateral)
    twist = either(is_closed, minor, twist._replace(length=np.maximum(k, 1.0) * twist.length))
    # Cb and C1 hold for a span between forks: not for a cantilever, nor for a length that is given as another.
    is_forked = (given == 0) | (np.abs(given - lateral.length) < 0.01 * given)
    is_forked &= ~runs.any(holds.framing.is_tip)[runs.of_member[member]] | _clear_of_tips(holds, lateral)
    lateral = with_given(runs, strips, lateral._replace(is_known=lateral.is_known & is_forked), given)
    return [major, minor, lateral, with_given(runs, strips, twist, given)]


def _clear_of_tips(holds: Holds, stretch: Stretch) -> Array:
    tips, near = holds.runs.chainage[holds.framing.is_tip], holds.runs.near
    return np.searchsorted(tips, stretch.last + near) == np.searchsorted(tips, stretch.first - near)


class _Found(NamedTuple):
    values: tuple[Array, ...]  # the fields of a Span, by result and strip
    reach: Array


def _span(holds: Holds, strips: Strips, over: Greatest, stretch: Stretch, way: Array) -> _Found:
    runs, shape, near = holds.runs, strips.curves.shape[:2], 1e3 * holds.runs.near
    start, end = np.broadcast_arrays(*np.atleast_2d(stretch.first, stretch.last))
    if (start == start[0]).all() and (end == end[0]).all():  # as is usual; the places are then found only once
        start, end = start[:1], end[:1]
    own = np.arange(shape[1])
    first = np.minimum(np.searchsorted(strips.end, start + near), own)
    last = np.maximum(np.searchsorted(strips.start, end - near) - 1, own)
    is_first = holds.major_way[strips.member] == 0
    places = start[..., None] + (end - start)[..., None] * ALONG
    within = np.clip(np.searchsorted(strips.end, places), first[..., None], last[..., None])
    t = np.clip((places - strips.start[within]) / (strips.end - strips.start)[within], 0, 1)
    curve = np.arange(shape[0])[:, None, None] * shape[1] * 6 + (within * 6 + MOMENT + way[:, None])
    diagram = value_at(strips.curves.reshape(-1, 4).take(curve, axis=0), t)
    curved = (3 * diagram[..., [0, 4]] + 6 * diagram[..., [1, 3]] - diagram[..., 2:3]) / 8
    has_corners = greatest(np.abs(diagram[..., 5:] - curved)) > 0.02 * greatest(np.abs(diagram))
    nodes = (np.searchsorted(runs.chainage, start + near) - 1, np.searchsorted(runs.chainage, end - near))
    before, after = (holds.analysed.motion[runs.joint[np.clip(each, 0, len(runs.chainage) - 1)]] for each in nodes)
    drift = dot((after - before).swapaxes(2, 3), holds.ways.axes[strips.member, way][:, None])
    first, last, start, end, length, is_known, sways = (
        np.broadcast_to(each, shape)
        for each in (first, last, start, end, stretch.length, stretch.is_known, greatest(np.abs(drift)) > MOVES)
    )
    compression, one, other = np.moveaxis(over(first, last, start, end), 2, 0)
    values = (
        length, compression, np.where(is_first, one, other), np.where(is_first, other, one), diagram[..., :5],
        is_known, sways, has_corners,
    )  # fmt: skip
    return _Found(values, np.stack([first, last], axis=2))


def _has_flange_braces(holds: Holds) -> Array:
    runs = holds.runs
    braced = np.searchsorted(runs.chainage[runs.ends[:, 1]], holds.flange.at - runs.near)
    return np.isin(runs.of_member, [*braced, *runs.of_member[np.isfinite(holds.flange.spacing)]])


def _roles(holds: Holds, steels: Steels) -> tuple[Array, Array]:
    """A run that others end on is a chord. Where its layer's name says otherwise, it may be either."""
    model, carries = holds.runs.model, holds.framing.is_chord[holds.runs.of_member]
    if not model.layers or not steels.is_form("angle").any():
        return ~carries, carries
    names, which = np.unique(model.layers, return_inverse=True)
    is_web, is_chord = (np.array([bool(each.search(name)) for name in names])[which] for each in (WEB, CHORD))
    return ~carries | is_web, carries | is_chord
