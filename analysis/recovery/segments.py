"""Forces along members as polynomials, so that cases can be added up exactly at every point.

Members are cut wherever any case has a point load or the end of a line load. On each segment every
force is then at most a cubic in t, which runs from 0 to 1.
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
    def first(self) -> Array:
        """For each segment, the first segment of its member."""
        return np.searchsorted(self.member, self.member)

    def from_place(self, member: Array, at: Array, lengths: Array) -> Array:
        """The segment that starts at each place; at a member's far end, the one after its last."""
        own = self.member + self.start / lengths[self.member]
        return np.searchsorted(own, member + at / lengths[member] - 2 * CLOSE)

    def running(self, steps: Array) -> Array:
        """At the start of each segment, the sum of `steps` over the earlier segments of its member."""
        before = np.cumsum(steps, axis=0) - steps
        return before - before[self.first]


def cut_into_segments(model: Model, members: Array, cases: Iterable[LoadCase], parts: int = 1) -> Segments:
    """`parts` cuts each member into that many equal lengths as well."""
    member, at = [np.repeat(members, parts)], [np.outer(model.lengths[members], np.arange(parts) / parts).ravel()]
    cases = list(cases)
    partial_loads = tuple(line for case in cases for line in case.lines if line.start or line.end is not None)
    distributed, points = distributed_loads(model, LoadCase(lines=partial_loads)), point_loads(*cases)
    member += [distributed.member, distributed.member, points.member]
    at += [distributed.start, distributed.end, points.at]
    owner, place = np.concatenate(member), np.concatenate(at)
    part = place / model.lengths[owner]
    order = np.lexsort([part, owner])
    order = order[np.isin(owner[order], members) & (part[order] < 1 - 2 * CLOSE)]
    order = order[np.diff(owner[order] + part[order], prepend=-1.0) > CLOSE]
    owner, start = owner[order], place[order]
    is_last = np.diff(owner, append=-1) != 0
    return Segments(owner, start, np.where(is_last, model.lengths[owner], np.roll(start, -1)))


def beam_forces(model: Model, segments: Segments, axes: Array, results: Sequence[SolvedCase]) -> dict[str, Array]:
    """(results, segments, coefficients), constant first, of each of MEMBER_FORCES. `axes` are each segment's own."""
    parts = batches(model, [result.loads for result in results])
    found = [_beam_forces(model, segments, axes, results[part]) for part in parts]
    return {name: np.concatenate([each[name].swapaxes(0, 1) for each in found]) for name in MEMBER_FORCES}


def _beam_forces(model: Model, segments: Segments, axes: Array, results: Sequence[SolvedCase]) -> dict[str, Array]:
    """With the segments first, and then the results."""
    cases, count, to_local = [result.loads for result in results], len(results), axes.swapaxes(1, 2)
    points = point_loads(*cases)
    segment = segments.from_place(points.member, points.at, model.lengths)
    on_it = np.append(segments.member, -1)[segment] == points.member  # one at the far end goes straight to the joint
    loads = np.hstack([points.force, points.moment])
    jumps = summed((segment * count + points.case)[on_it], loads[on_it], len(axes) * count).reshape(-1, count, 6)
    starts = np.unique(segments.first)
    jumps[starts] += np.stack([result.end_forces[segments.member[starts], 0] for result in results], axis=1)
    push, turn = jumps[..., :3] @ to_local, jumps[..., 3:] @ to_local
    intensity = (
        line_intensity(model, segments, distributed_loads(model, *cases), count).reshape(-1, 2 * count, 3) @ to_local
    )
    force = integral(segments, intensity.reshape(-1, count, 2, 3).swapaxes(2, 3), push)
    bending = integral(segments, force[:, :, 1:], np.stack([-turn[..., 2], turn[..., 1]], axis=-1))
    if any(p_deltas := [result._bows for result in results]):
        shear, moment = p_delta_cubics(
            p_deltas, np.searchsorted(model.beams, segments.member), segments.start, segments.end
        )
        force[:, :, 1:] += shear
        bending += moment
    torque = -(segments.running(turn[..., :1]) + turn[..., :1])
    return {
        "axial": -force[:, :, 0], "shear_y": force[:, :, 1], "shear_z": force[:, :, 2], "torque": torque,
        "moment_y": bending[:, :, 1], "moment_z": bending[:, :, 0],
    }  # fmt: skip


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
    directions, distributed, count = model.runs / model.lengths[:, None], distributed_loads(model, *cases), len(cases)
    distributed = distributed.only(np.isin(distributed.member, segments.member))
    along = dot(line_intensity(model, segments, distributed, count), directions[segments.member, None, None])
    curves = -integral(segments, along, np.zeros(along.shape[:2]))
    first_half = distributed.lumps(model.lengths[distributed.member, None] / 2)[1].sum(axis=(1, 2))
    pushes = summed(
        distributed.member * count + distributed.case,
        dot(first_half, directions[distributed.member]),
        len(directions) * count,
    )
    curves[..., 0] += pushes.reshape(-1, count)[segments.member]
    return curves


def integral(segments: Segments, curves: Array, jumps: Array) -> Array:
    """Along each member from its start, with a jump at the start of each segment. Coefficients are the last axis."""
    lengths = segments.length.reshape(-1, *[1] * (curves.ndim - 1))
    raised = curves * lengths / np.arange(1, curves.shape[-1] + 1)
    constant = segments.running(raised.sum(axis=-1) + jumps) + jumps
    return np.concatenate([constant[..., None], raised], axis=-1)


def line_intensity(model: Model, segments: Segments, distributed: DistributedLoads, cases: int) -> Array:
    """(p, cases, 2, 3): the line load at each segment's start and its gain along the segment, in world axes."""
    distributed = distributed.only(
        np.isin(distributed.member, segments.member) & (distributed.end > distributed.start)
    ).merged()
    load, segment = ranges(
        *(segments.from_place(distributed.member, at, model.lengths) for at in (distributed.start, distributed.end))
    )
    rate = ((distributed.w_end - distributed.w_start) / (distributed.end - distributed.start)[:, None])[load]
    at_start = distributed.w_start[load] + rate * (segments.start[segment] - distributed.start[load])[:, None]
    parts = np.stack([at_start, rate * segments.length[segment, None]], axis=1)
    return summed(segment * cases + distributed.case[load], parts, len(segments.member) * cases).reshape(
        -1, cases, 2, 3
    )


Pieces = Segments  # SHIM


cut_into_pieces = cut_into_segments  # SHIM
