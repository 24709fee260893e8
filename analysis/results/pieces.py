"""Forces along members as polynomials, so that cases can be added up exactly at every point.

Members are cut wherever any case has a point load or the end of a line load. On each piece every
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
from .case import CaseResult
from .stability.bows import p_delta_cubics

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
        """For each piece, the first piece of its member."""
        return np.searchsorted(self.member, self.member)

    def from_place(self, member: Array, at: Array, lengths: Array) -> Array:
        """The piece that starts at each place; at a member's far end, the one after its last."""
        own = self.member + self.start / lengths[self.member]
        return np.searchsorted(own, member + at / lengths[member] - 2 * CLOSE)

    def running(self, steps: Array) -> Array:
        """At the start of each piece, the sum of `steps` over the earlier pieces of its member."""
        before = np.cumsum(steps, axis=0) - steps
        return before - before[self.first]


def cut_into_segments(model: Model, members: Array, cases: Iterable[LoadCase], parts: int = 1) -> Segments:
    """`parts` cuts each member into that many equal lengths as well."""
    member, at = [np.repeat(members, parts)], [np.outer(model.lengths[members], np.arange(parts) / parts).ravel()]
    cases = list(cases)
    partial_loads = tuple(line for case in cases for line in case.lines if line.start or line.end is not None)
    spread, points = distributed_loads(model, LoadCase(lines=partial_loads)), point_loads(*cases)
    member += [spread.member, spread.member, points.member]
    at += [spread.start, spread.end, points.at]
    owner, place = np.concatenate(member), np.concatenate(at)
    part = place / model.lengths[owner]
    order = np.lexsort([part, owner])
    order = order[np.isin(owner[order], members) & (part[order] < 1 - 2 * CLOSE)]
    order = order[np.diff(owner[order] + part[order], prepend=-1.0) > CLOSE]
    owner, start = owner[order], place[order]
    is_last = np.diff(owner, append=-1) != 0
    return Segments(owner, start, np.where(is_last, model.lengths[owner], np.roll(start, -1)))


def beam_forces(model: Model, pieces: Segments, axes: Array, results: Sequence[CaseResult]) -> dict[str, Array]:
    """(results, pieces, coefficients), constant first, of each of MEMBER_FORCES. `axes` are each piece's own."""
    parts = batches(model, [result.loads for result in results])
    found = [_beam_forces(model, pieces, axes, results[part]) for part in parts]
    return {name: np.concatenate([each[name].swapaxes(0, 1) for each in found]) for name in MEMBER_FORCES}


def _beam_forces(model: Model, pieces: Segments, axes: Array, results: Sequence[CaseResult]) -> dict[str, Array]:
    """With the pieces first, and then the results."""
    cases, count, to_local = [result.loads for result in results], len(results), axes.swapaxes(1, 2)
    points = point_loads(*cases)
    piece = pieces.from_place(points.member, points.at, model.lengths)
    on_it = np.append(pieces.member, -1)[piece] == points.member  # one at the far end goes straight to the joint
    loads = np.hstack([points.force, points.moment])
    jumps = summed((piece * count + points.case)[on_it], loads[on_it], len(axes) * count).reshape(-1, count, 6)
    starts = np.unique(pieces.first)
    jumps[starts] += np.stack([result.end_forces[pieces.member[starts], 0] for result in results], axis=1)
    push, turn = jumps[..., :3] @ to_local, jumps[..., 3:] @ to_local
    intensity = (
        line_intensity(model, pieces, distributed_loads(model, *cases), count).reshape(-1, 2 * count, 3) @ to_local
    )
    force = integral(pieces, intensity.reshape(-1, count, 2, 3).swapaxes(2, 3), push)
    bending = integral(pieces, force[:, :, 1:], np.stack([-turn[..., 2], turn[..., 1]], axis=-1))
    if any(bows := [result._bows for result in results]):
        shear, moment = p_delta_cubics(bows, np.searchsorted(model.beams, pieces.member), pieces.start, pieces.end)
        force[:, :, 1:] += shear
        bending += moment
    torque = -(pieces.running(turn[..., :1]) + turn[..., :1])
    return {
        "axial": -force[:, :, 0], "shear_y": force[:, :, 1], "shear_z": force[:, :, 2], "torque": torque,
        "moment_y": bending[:, :, 1], "moment_z": bending[:, :, 0],
    }  # fmt: skip


def bar_forces(model: Model, pieces: Segments, results: Sequence[CaseResult]) -> Array:
    """(results, pieces, 3): the axial force, from that at mid-length. A point load on a bar has gone to its ends."""
    curves, cases = np.zeros((len(results), len(pieces.member), 3)), [result.loads for result in results]
    for part in batches(model, cases):
        if any(case.lines or case.self_weight for case in cases[part]):
            curves[part] = _about_mid_length(model, pieces, cases[part]).swapaxes(0, 1)
    for curve, result in zip(curves, results, strict=True):
        curve[result.slack[pieces.member]] = 0.0
        curve[:, 0] += result.axial[pieces.member]
    return curves


def _about_mid_length(model: Model, pieces: Segments, cases: Sequence[LoadCase]) -> Array:
    ways, spread, count = model.runs / model.lengths[:, None], distributed_loads(model, *cases), len(cases)
    spread = spread.only(np.isin(spread.member, pieces.member))
    along = dot(line_intensity(model, pieces, spread, count), ways[pieces.member, None, None])
    curves = -integral(pieces, along, np.zeros(along.shape[:2]))
    first_half = spread.lumps(model.lengths[spread.member, None] / 2)[1].sum(axis=(1, 2))
    pushes = summed(spread.member * count + spread.case, dot(first_half, ways[spread.member]), len(ways) * count)
    curves[..., 0] += pushes.reshape(-1, count)[pieces.member]
    return curves


def integral(pieces: Segments, curves: Array, jumps: Array) -> Array:
    """Along each member from its start, with a jump at the start of each piece. Coefficients are the last axis."""
    lengths = pieces.length.reshape(-1, *[1] * (curves.ndim - 1))
    raised = curves * lengths / np.arange(1, curves.shape[-1] + 1)
    constant = pieces.running(raised.sum(axis=-1) + jumps) + jumps
    return np.concatenate([constant[..., None], raised], axis=-1)


def line_intensity(model: Model, pieces: Segments, spread: DistributedLoads, cases: int) -> Array:
    """(p, cases, 2, 3): the line load at each piece's start and its gain along the piece, in world axes."""
    spread = spread.only(np.isin(spread.member, pieces.member) & (spread.end > spread.start)).merged()
    load, piece = ranges(*(pieces.from_place(spread.member, at, model.lengths) for at in (spread.start, spread.end)))
    rate = ((spread.w_end - spread.w_start) / (spread.end - spread.start)[:, None])[load]
    at_start = spread.w_start[load] + rate * (pieces.start[piece] - spread.start[load])[:, None]
    parts = np.stack([at_start, rate * pieces.length[piece, None]], axis=1)
    return summed(piece * cases + spread.case[load], parts, len(pieces.member) * cases).reshape(-1, cases, 2, 3)


Pieces = Segments  # SHIM


cut_into_pieces = cut_into_segments  # SHIM
