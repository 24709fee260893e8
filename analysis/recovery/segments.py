"""Forces along members as polynomials: the one source of diagrams, envelopes and the forces for design.

Members are cut wherever any case has a point load or the end of a line load. On each segment every force is then at
most a cubic in t, which runs from 0 to 1, so that cases can be added up exactly at every point.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, dot, ranges, summed
from ..model.loads import LoadCase
from ..model.member_loads import DistributedLoads, batches, distributed_loads, point_loads
from ..model.model import Model
from .solved import SolvedCase, p_delta_cubics

MEMBER_FORCES = ("axial", "shear_y", "shear_z", "torque", "moment_y", "moment_z")
CLOSE = 1e-9  # of a member's length: cuts nearer than this are one


@dataclass(frozen=True, eq=False)
class Segments:
    """In order of member, and along each."""

    member: Array
    start: Array
    end: Array

    @cached_property
    def length(self) -> Array:
        return self.end - self.start

    @cached_property
    def firsts(self) -> Array:
        """The first segment of each member."""
        return np.flatnonzero(np.diff(self.member, prepend=-1))

    def containing(self, member: Array, at: Array) -> Array:
        """The segment that each place is in. One at a cut is in the segment before it."""
        found = np.searchsorted(self._places, member + 1j * at)
        return np.maximum(found - 1, np.searchsorted(self.member, member))

    def starting_at(self, member: Array, at: Array) -> Array:
        """The segment after the cut that is nearest each place; at a member's far end, the one after its last."""
        found = self.containing(member, at)
        return found + (at - self.start[found] > self.end[found] - at)

    @cached_property
    def _places(self) -> Array:
        """As complex numbers, which sort by member and then along it with no loss of digits."""
        return self.member + 1j * self.start

    def running(self, steps: Array) -> Array:
        """At the start of each segment, the sum of `steps` over the earlier segments of its member."""
        sums = np.zeros(steps.shape)
        # Member by member, since one running sum would leave the round-off of a large beam in a small one.
        for rows in self._of_cut_members:
            sums[rows[:, 1:]] = np.cumsum(steps[rows[:, :-1]], axis=1)
        return sums

    @cached_property
    def _of_cut_members(self) -> list[Array]:
        """(members, segments), for the members with each number of segments over one."""
        counts = np.diff(self.firsts, append=len(self.member))
        return [self.firsts[counts == count, None] + np.arange(count) for count in np.unique(counts[counts > 1])]


def cut_into_segments(
    model: Model, members: Array, cases: Iterable[LoadCase], parts: int = 1, close: float = CLOSE
) -> Segments:
    """`parts` cuts each member into that many equal lengths as well."""
    member, at = [np.repeat(members, parts)], [np.outer(model.lengths[members], np.arange(parts) / parts).ravel()]
    cases = list(cases)
    partial_loads = tuple(line for case in cases for line in case.lines if line.start or line.end is not None)
    lines, points = distributed_loads(model, LoadCase(lines=partial_loads)), point_loads(*cases)
    member += [lines.member, lines.member, points.member]
    at += [lines.start, lines.end, points.at]
    on_member, place = np.concatenate(member), np.concatenate(at)
    part = place / model.lengths[on_member]
    order = np.lexsort([place, on_member])
    order = order[np.isin(on_member[order], members) & (part[order] < 1 - 2 * close)]
    order = order[(np.diff(on_member[order], prepend=-1) > 0) | (np.diff(part[order], prepend=0.0) > close)]
    on_member, start = on_member[order], place[order]
    is_last = np.diff(on_member, append=-1) != 0
    return Segments(on_member, start, np.where(is_last, model.lengths[on_member], np.roll(start, -1)))


def beam_forces(model: Model, segments: Segments, axes: Array, results: Sequence[SolvedCase]) -> dict[str, Array]:
    """(results, segments, coefficients), constant first, of each of MEMBER_FORCES. `axes` are each segment's own."""
    parts = batches(model, [result.loads for result in results])
    found = [_beam_forces(model, segments, axes, results[part]) for part in parts]
    return {name: np.concatenate([each[name].swapaxes(0, 1) for each in found]) for name in MEMBER_FORCES}


def _beam_forces(model: Model, segments: Segments, axes: Array, results: Sequence[SolvedCase]) -> dict[str, Array]:
    """With the segments first, and then the results."""
    curves = first_order_forces(model, segments, axes, results)
    if any(p_deltas := [result._p_delta for result in results]):
        beam = np.searchsorted(model.beams, segments.member)
        shear, moment = p_delta_cubics(p_deltas, beam, segments.start, segments.end)
        for plane, (shear_name, moment_name) in enumerate((("shear_y", "moment_z"), ("shear_z", "moment_y"))):
            curves[shear_name] += shear[:, :, plane]
            curves[moment_name] += moment[:, :, plane]
    return curves


def first_order_forces(
    model: Model, segments: Segments, axes: Array, results: Sequence[SolvedCase]
) -> dict[str, Array]:
    """(segments, results, coefficients) of each of MEMBER_FORCES, from the end forces and the loads, without P-δ."""
    cases, count, to_local = [result.loads for result in results], len(results), axes.swapaxes(1, 2)
    points = point_loads(*cases)
    own = np.flatnonzero(np.isin(points.member, segments.member))
    segment = segments.starting_at(points.member[own], points.at[own])
    on_it = np.append(segments.member, -1)[segment] == points.member[own]  # one at the far end goes to the joint
    loads = np.hstack([points.force, points.moment])[own[on_it]]
    jumps = summed((segment * count + points.case[own])[on_it], loads, len(axes) * count).reshape(-1, count, 6)
    members = segments.member[segments.firsts]
    jumps[segments.firsts] += np.stack([result.end_forces[members, 0] for result in results], axis=1)
    forces, couples = jumps[..., :3] @ to_local, jumps[..., 3:] @ to_local
    intensity = line_intensity(model, segments, distributed_loads(model, *cases), count).reshape(-1, 2 * count, 3)
    force = integral(segments, (intensity @ to_local).reshape(-1, count, 2, 3).swapaxes(2, 3), forces)
    bending = integral(segments, force[:, :, 1:], np.stack([-couples[..., 2], couples[..., 1]], axis=-1))
    torque = -(segments.running(couples[..., :1]) + couples[..., :1])
    return {
        "axial": -force[:, :, 0], "shear_y": force[:, :, 1], "shear_z": force[:, :, 2], "torque": torque,
        "moment_y": bending[:, :, 1], "moment_z": bending[:, :, 0],
    }  # fmt: skip


def of_end_forces(axes: Array, end_forces: Array, at: Array) -> Array:
    """(k, 6): MEMBER_FORCES at a distance from the start of each beam, from the (k, 6) forces on that end alone."""
    force, couple = (np.einsum("sij,sj->si", axes, part) for part in (end_forces[:, :3], end_forces[:, 3:]))
    forces = of_point_force(force, at)
    forces[:, 3:] += couple * (-1, 1, -1)
    return forces


def of_point_force(force: Array, arm: Array) -> Array:
    """MEMBER_FORCES at a section `arm` past a force that is given in local axes."""
    x, y, z = np.moveaxis(force, -1, 0)
    return np.stack([-x, y, z, np.zeros(x.shape), z * arm, y * arm], axis=-1)


def bar_forces(model: Model, segments: Segments, results: Sequence[SolvedCase]) -> Array:
    """(results, segments, 3): the axial force, from that at mid-length. A point load on a bar has gone to its ends."""
    curves, cases = np.zeros((len(results), len(segments.member), 3)), [result.loads for result in results]
    for part in batches(model, cases):
        if any(case.lines or case.self_weight for case in cases[part]):
            curves[part] = _about_mid_length(model, segments, cases[part]).swapaxes(0, 1)
    for curve, result in zip(curves, results, strict=True):
        curve[result.slack[segments.member]] = 0.0
        curve[:, 0] += result.axial[segments.member]
    return curves


def _about_mid_length(model: Model, segments: Segments, cases: Sequence[LoadCase]) -> Array:
    directions, lines, count = model.directions, distributed_loads(model, *cases), len(cases)
    lines = lines.only(np.isin(lines.member, segments.member))
    along = dot(line_intensity(model, segments, lines, count), directions[segments.member, None, None])
    curves = -integral(segments, along, np.zeros(along.shape[:2]))
    first_half = lines.gauss_forces(model.lengths[lines.member, None] / 2)[1].sum(axis=(1, 2))
    pushes = summed(
        lines.member * count + lines.case, dot(first_half, directions[lines.member]), len(directions) * count
    )
    curves[..., 0] += pushes.reshape(-1, count)[segments.member]
    return curves


def integral(segments: Segments, curves: Array, jumps: Array | float) -> Array:
    """Along each member from its start, with a jump at the start of each segment. Coefficients are the last axis."""
    lengths = segments.length.reshape(-1, *[1] * (curves.ndim - 1))
    raised = curves * lengths / np.arange(1, curves.shape[-1] + 1)
    constant = segments.running(raised.sum(axis=-1) + jumps) + jumps
    return np.concatenate([constant[..., None], raised], axis=-1)


def line_intensity(model: Model, segments: Segments, lines: DistributedLoads, cases: int) -> Array:
    """(p, cases, 2, 3): the line load at each segment's start and its gain along the segment, in world axes."""
    lines = lines.only(np.isin(lines.member, segments.member) & (lines.end > lines.start)).merged()
    load, segment = ranges(*(segments.starting_at(lines.member, at) for at in (lines.start, lines.end)))
    rate = ((lines.w_end - lines.w_start) / (lines.end - lines.start)[:, None])[load]
    at_start = lines.w_start[load] + rate * (segments.start[segment] - lines.start[load])[:, None]
    parts = np.stack([at_start, rate * segments.length[segment, None]], axis=1)
    return summed(segment * cases + lines.case[load], parts, len(segments.member) * cases).reshape(-1, cases, 2, 3)


def value_at(cubics: Array, t: Array) -> Array:
    return cubics[..., 0] + t * (cubics[..., 1] + t * (cubics[..., 2] + t * cubics[..., 3]))


def stationary_points(cubics: Array) -> Array:
    """(…, 2): where each is level, brought within 0 to 1. The form of the roots also suits a parabola."""
    _, linear, square, cube = np.moveaxis(cubics, -1, 0)
    with np.errstate(all="ignore"):
        half = -(square + np.copysign(np.sqrt(np.maximum(square**2 - 3 * linear * cube, 0.0)), square))
        return np.clip(np.nan_to_num(np.stack([half / (3 * cube), linear / half], axis=-1)), 0, 1)
