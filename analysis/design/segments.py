"""Forces along the runs, as cubics on short segments, for several results at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, dot, greatest, groups, norm, ranges, summed
from ..model.loads import LoadCase, PointLoad
from ..model.member_loads import DistributedLoads, distributed_loads, equivalent_points, point_loads
from ..model.model import Kind, Model
from ..recovery.segments import (
    Segments,
    bar_forces,
    beam_forces,
    cut_into_segments,
    line_intensity,
    stationary_points,
    value_at,
)
from ..results.case import CaseResult
from ..stability.elements import Elements
from .restraints.finder import Restraints

PARTS = 6  # of each beam: enough for a cubic to follow P-δ
AXIAL, TORQUE, SHEAR, MOMENT = 0, 1, 2, 4  # among the forces; the last two go on for axis 1
# The coefficients of p(1 − t), from those of p(t)
REVERSED = np.array([[1, 0, 0, 0], [1, -1, 0, 0], [1, -2, 1, 0], [1, -3, 3, -1]], float)
NOISE = 1e-7  # of the largest force in the result, or of its moment on the longest member

FORCES = [AXIAL, MOMENT, MOMENT + 1]


@dataclass(frozen=True, eq=False)
class DesignSegments:
    """In order of chainage, on which t runs from 0 to 1 in each."""

    member: Array
    start: Array
    end: Array
    # (results, segments, 6, 4), constant first. A moment is positive with compression on its axis's plus side.
    curves: Array
    top_loaded: Array  # (results, segments): a line load bears on the top flange
    top_loaded_start: Array  # the same for a load at the segment's start

    @cached_property
    def places(self) -> Array:
        """(results, segments, 6, 4): the ends, and where each force is level."""
        places, is_curved = np.zeros(self.curves.shape), (self.curves[..., 2] != 0) | (self.curves[..., 3] != 0)
        places[..., 1], places[is_curved, 2:] = 1.0, stationary_points(self.curves[is_curved])
        return places

    @cached_property
    def peaks(self) -> Array:
        """The forces at `places`."""
        return np.stack([value_at(self.curves, t) for t in np.moveaxis(self.places, -1, 0)], axis=-1)

    @cached_property
    def sizes(self) -> Array:
        """(results, segments, 6): the largest coefficient of each force."""
        return greatest(np.abs(self.curves))


def segments_of(
    members: Elements, restraints: Restraints, results: Sequence[CaseResult], level: float
) -> DesignSegments:
    """`level` is the multiple of the loads that the results are for."""
    model, runs, braced = members.model, restraints.runs, restraints.braced
    between = braced.node < 0
    along = runs.distance_at(braced.member, braced.at)
    cuts = LoadCase(points=tuple(map(PointLoad, braced.member[between].tolist(), along[between].tolist())))
    cases = [cuts, *(result.loads for result in results)]
    beams, bars = cut_into_segments(model, model.beams, cases, PARTS), cut_into_segments(model, model.bars, cases)
    curves = np.hstack([_beam_table(model, beams, members.axes, results), _of_bars(members, bars, results)])
    member = np.concatenate([beams.member, bars.member])
    _to_cross_axes(curves, restraints, member)
    ends = np.sort(
        [runs.chainage_at(member, np.concatenate(each)) for each in ((beams.start, bars.start), (beams.end, bars.end))],
        axis=0,
    )
    order = np.argsort(ends[0])
    depth = restraints.cross_axes.vectors[np.arange(len(model.members)), restraints.depth_axis]
    lines = distributed_loads(model, *(LoadCase(lines=case.lines) for case in cases[1:]))
    top_loaded = np.hstack([_line_loads_on_top(model, depth, each, lines, len(results)) for each in (beams, bars)])
    start, end = ends[:, order]
    top_loaded_start = _point_loads_on_top(restraints, depth, start, member[order], cases[1:])
    return DesignSegments(
        member[order], start, end, _cleaned(model, curves[:, order] / level), top_loaded[:, order], top_loaded_start
    )


def _beam_table(model: Model, segments: Segments, axes: Array, results: Sequence[CaseResult]) -> Array:
    table = np.zeros((len(results), len(segments.member), 6, 4))
    if len(segments.member):
        forces = beam_forces(model, segments, axes[segments.member], results)
        for row, name in enumerate(("axial", "torque", "shear_y", "shear_z", "moment_z", "moment_y")):
            table[:, :, row, : forces[name].shape[2]] = forces[name]
    return table


def _of_bars(members: Elements, segments: Segments, results: Sequence[CaseResult]) -> Array:
    """A bar with a load between its joints bends as a simple span. Its own weight alone does not count."""
    model, table = members.model, np.zeros((len(results), len(segments.member), 6, 4))
    if not len(segments.member):
        return table
    cases = [result.loads for result in results]
    is_loaded = _loaded_bars(members, cases)[:, segments.member]
    if is_loaded.any():
        some, chosen = np.flatnonzero(is_loaded.any(axis=1)), np.flatnonzero(is_loaded.any(axis=0))
        loaded = Segments(segments.member[chosen], segments.start[chosen], segments.end[chosen])
        table[np.ix_(some, chosen)] = _simple_spans(members, loaded, [results[number] for number in some.tolist()])
        table[~is_loaded] = 0.0
    table[:, :, AXIAL] = 0.0
    table[:, :, AXIAL, :3] = bar_forces(model, segments, results)
    # A tension-only member cannot stand on its lower end: what would compress it hangs from the upper one.
    ties = model.kinds[segments.member] == Kind.TENSION
    axial = table[:, ties, AXIAL]
    places = np.concatenate([stationary_points(axial), np.broadcast_to([0.0, 1.0], (*axial.shape[:2], 2))], axis=2)
    table[:, ties, AXIAL, 0] -= value_at(axial[:, :, None], places).min(axis=2, initial=0.0)
    # A point load along a bar has gone to its ends, though one part of the bar carries it there.
    points = point_loads(*cases)
    lengths, pushes = model.lengths[points.member], dot(points.force, members.system.directions[points.member])
    inside = (points.at > 0) & (points.at < lengths * (1 - 1e-9)) & (model.kinds[points.member] == Kind.BAR)
    first, after = (np.searchsorted(segments.member, points.member, side) for side in ("left", "right"))
    load, segment = ranges(first, np.where(inside, after, first))
    is_before = segments.start[segment] + segments.end[segment] < 2 * points.at[load]
    shares = is_before - (points.at / lengths)[load]
    np.add.at(table[:, :, AXIAL, 0], (points.case[load], segment), pushes[load] * shares)
    return table


def _loaded_bars(members: Elements, cases: Sequence[LoadCase]) -> Array:
    """(cases, m): whether the whole bar that a member is part of has a load across it."""
    model, bar_of = members.model, members.system.ideal.bar_of
    loads = equivalent_points(model, *(LoadCase(lines=case.lines, points=case.points) for case in cases))
    on_bar = model.kinds[loads.member] != Kind.BEAM
    member, force, case = loads.member[on_bar], loads.force[on_bar], loads.case[on_bar]
    is_across = norm(np.cross(force, members.system.directions[member])) > 1e-6 * norm(force)
    part, ends = loads.at[on_bar] / model.lengths[member], model.members[member]
    at_ends = np.column_stack([part < 1e-9, part > 1 - 1e-9]) & ~np.isin(ends, members.system.ideal.splices)
    counts, is_loaded = is_across & ~at_ends.any(axis=1), np.zeros((len(cases), bar_of.max() + 1), bool)
    is_loaded[case[counts], bar_of[member[counts]]] = True
    return is_loaded[:, bar_of]


def _simple_spans(members: Elements, segments: Segments, results: Sequence[CaseResult]) -> Array:
    """The moments of the loads alone, and a straight line that brings each member's ends to their values."""
    model, axes, none = members.model, members.axes[segments.member], np.zeros((len(members.model.members), 2, 6))
    table = _beam_table(model, segments, members.axes, [replace(r, end_forces=none, _p_delta=None) for r in results])
    last = np.searchsorted(segments.member, segments.member, "right") - 1
    at_splices = np.array([_moments_at_splices(members, each.loads)[segments.member] for each in results])
    first_end, last_end = np.einsum("pwi,rpei->erpw", axes[:, 1:], at_splices)
    slope = (last_end - first_end - table[:, last, MOMENT:].sum(axis=3)) / model.lengths[segments.member, None]
    table[..., SHEAR:MOMENT, 0] += slope
    table[..., MOMENT:, 0] += first_end + slope * segments.start[:, None]
    table[..., MOMENT:, 1] += slope * segments.length[:, None]
    return table


def _moments_at_splices(members: Elements, case: LoadCase) -> Array:
    """(m, 2, 3): at each member's ends, the moment of its whole bar, as a vector towards the side in compression."""
    model, ideal = members.model, members.system.ideal
    moments = np.zeros((len(model.members), 2, 3))
    if len(ideal.bars) == len(model.members):
        return moments
    loads = equivalent_points(model, case)
    spliced = np.flatnonzero(np.bincount(ideal.bar_of)[ideal.bar_of[loads.member]] > 1)
    for own in (spliced[each] for each in groups(ideal.bar_of[loads.member[spliced]])):
        member, bar = loads.member[own], ideal.bar_of[loads.member[own[0]]]
        start, end = model.joints[ideal.bars[bar]]
        length, parts = norm(end - start), np.flatnonzero(ideal.bar_of == bar)
        a = norm(
            model.joints[model.members[member, 0]] + members.system.directions[member] * loads.at[own, None] - start
        )
        x = norm(model.joints[model.members[parts]] - start)[..., None]
        moments[parts] = -np.minimum(a, x) * (length - np.maximum(a, x)) / length @ loads.force[own]
    return moments


def _to_cross_axes(curves: Array, restraints: Restraints, member: Array) -> None:
    is_swapped, signs = restraints.cross_axes.local[member, 0] == 1, restraints.cross_axes.signs[member]
    curves[:, is_swapped] = curves[:, is_swapped][:, :, [AXIAL, TORQUE, SHEAR + 1, SHEAR, MOMENT + 1, MOMENT]]
    curves[:, :, SHEAR:] *= np.tile(signs, 2)[..., None]
    backward = restraints.runs.is_backward[member]
    curves[:, backward] = np.tensordot(curves[:, backward], REVERSED, 1)


def _cleaned(model: Model, curves: Array) -> Array:
    arms = np.array([1.0, model.size, 1.0, 1.0, model.size, model.size])
    sizes = greatest(np.abs(curves)) / arms
    return curves * (sizes > NOISE * sizes.max(axis=(1, 2), keepdims=True))[..., None]


def _bears_down(model: Model, depth: Array, forces: Array) -> Array:
    """Along the depth: downwards, or on a column either way."""
    rise, push = depth @ model.up, dot(forces, depth)
    return np.where(np.abs(rise) > 0.1, -push * np.sign(rise), np.abs(push)) > 1e-6 * norm(forces)


def _line_loads_on_top(model: Model, depth: Array, segments: Segments, lines: DistributedLoads, count: int) -> Array:
    if not len(lines.member) or not len(segments.member):
        return np.zeros((count, len(segments.member)), bool)
    first, gain = line_intensity(model, segments, lines, count).transpose(2, 1, 0, 3)
    return _bears_down(model, depth[segments.member], first) | _bears_down(model, depth[segments.member], first + gain)


def _point_loads_on_top(
    restraints: Restraints, depth: Array, starts: Array, member: Array, cases: Sequence[LoadCase]
) -> Array:
    runs, points = restraints.runs, point_loads(*cases)
    places = np.concatenate([np.tile(runs.chainage, len(cases)), runs.chainage_at(points.member, points.at)])
    forces = np.vstack([*(case.forces[runs.joint] for case in cases), points.force])
    case = np.concatenate([np.repeat(np.arange(len(cases)), len(runs.chainage)), points.case])
    segment = np.minimum(np.searchsorted(starts, places - 10 * runs.near), len(starts) - 1)
    on_it = np.abs(starts[segment] - places) < 1e3 * runs.near
    total = summed((case * len(starts) + segment)[on_it], forces[on_it], len(cases) * len(starts))
    return _bears_down(runs.model, depth[member], total.reshape(len(cases), -1, 3))


class RangeMaxima:
    """The greatest compression and moments between any two chainages, from tables of ranges that double."""

    def __init__(self, segments: DesignSegments) -> None:
        self.segments, self.tables = segments, [_sizes(segments.peaks[:, :, FORCES])]

    def __call__(self, first: Array, last: Array, start: Array, end: Array) -> Array:
        """(results, segments, 3), from `start` in the segment `first` to `end` in `last`. Its own counts whole."""
        segments, own = self.segments, np.arange(first.shape[1])
        begins, stops = (
            (place - segments.start[segment]) / (segments.end - segments.start)[segment]
            for place, segment in ((start, first), (end, last))
        )
        cut_first, cut_last = (first < own) & (begins > 1e-6), (last > own) & (stops < 1 - 1e-6)
        found, ones = self._of_whole(first + cut_first, last - cut_last), np.ones(first.shape)
        for is_cut, segment, low, high in ((cut_first, first, begins, ones), (cut_last, last, 0 * ones, stops)):
            part = np.nonzero(is_cut)[0][:, None], segment[is_cut][:, None], FORCES
            places = np.clip(segments.places[part], low[is_cut][:, None, None], high[is_cut][:, None, None])
            found[is_cut] = np.maximum(found[is_cut], _sizes(value_at(segments.curves[part][..., None, :], places)))
        return found

    def _of_whole(self, first: Array, last: Array) -> Array:
        levels, found = np.log2(last - first + 1).astype(int), np.zeros((first.size, 3))
        for level in range(levels.max() + 1):
            if level == len(self.tables):
                table, half = self.tables[-1], 2 ** (level - 1)
                self.tables.append(np.maximum(table[:, :-half], table[:, half:]))
            chosen, table = np.flatnonzero(levels == level), self.tables[level]
            row, table = chosen // first.shape[1] * table.shape[1], table.reshape(-1, 3)
            ends = row + first.take(chosen), row + last.take(chosen) - 2**level + 1
            found[chosen] = np.maximum(table.take(ends[0], axis=0), table.take(ends[1], axis=0))
        return found.reshape(*first.shape, 3)


def _sizes(values: Array) -> Array:
    """From FORCES at several places."""
    high, low = greatest(values), greatest(-values)
    high[..., 0] = 0.0  # tension does not count
    return np.maximum(high, low)
