"""Splices, flat joints and straight runs that can spin: harmless mechanisms, which are restrained and not refused.

Each is recognised within a tolerance and then made exact. A restraint on a joint that is only
nearly in line or in plane would take force, and could hide a real mechanism.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ..arrays import (
    Array,
    Sparse,
    best_plane,
    components,
    dot,
    greatest_by,
    groups,
    members_at_joints,
    nearest_on_segments,
    norm,
    peak,
    summed,
    unit,
)
from ..findings import refusal
from .model import Kind, Model
from .topology import NEARLY_STRAIGHT, continuations


@dataclass(frozen=True, eq=False)
class IdealGeometry:
    joints: Array  # positions to analyse
    bars: Array  # (k, 2): the members, each spliced run as one
    bar_of: Array  # (m,): which of `bars` a member is part of
    splices: Array  # joint indices
    splice_ends: Array  # (s, 2): the ends of the straight bar each lies on
    splice_along: Array  # (s,): how far along it, as a fraction
    flat: Array  # joints whose bars lie in one plane
    flat_normals: Array
    kinks: Array  # joints between two bars that are nearly, but not quite, in line

    @cached_property
    def flat_carriers(self) -> Sparse:
        """(n, flat): the share that each joint takes of a force across a flat joint; none if no neighbours can."""
        restrained = {*self.flat.tolist(), *self.splices.tolist()}
        meeting = members_at_joints(len(self.joints), self.bars) if len(self.flat) else []
        shares = sparse.dok_array((len(self.joints), len(self.flat)))
        for column, (joint, normal) in enumerate(zip(self.flat.tolist(), self.flat_normals, strict=True)):
            near = [joint]
            for _ in range(2):  # its neighbours, or failing that theirs too
                near = np.unique(self.bars[[bar for each in near for bar in meeting[each]]]).tolist()
                carriers = [each for each in near if each not in restrained]
                if (found := _lever_shares(self.joints[carriers] - self.joints[joint], normal)) is not None:
                    shares[carriers, column] = found
                    break
        return shares.tocsr()

    @property
    def splice_directions(self) -> Array:
        return unit(self.joints[self.splice_ends[:, 1]] - self.joints[self.splice_ends[:, 0]])

    @property
    def has_followers(self) -> bool:
        return bool(len(self.splices) or len(self.flat))

    @cached_property
    def following(self) -> Sparse:
        """(3n, 3n): moves splices and flat joints sideways with what carries them. Transposed, it passes loads on."""
        count, carriers = len(self.joints), self.flat_carriers.tocoo()
        across = self.flat_normals[:, :, None] * self.flat_normals[:, None]
        flat, shares = self.flat[carriers.col], carriers.data[:, None, None] * across[carriers.col]
        carried = _blocks(flat, carriers.row, shares, count) - _blocks(flat, flat, shares, count)
        return self.splices_following @ (sparse.eye_array(3 * count) + carried)

    @cached_property
    def splices_following(self) -> Sparse:
        """The same for splices alone, each of which goes with the ends of its straight bar."""
        count, along = len(self.joints), self.splice_directions
        across = np.eye(3) - along[:, :, None] * along[:, None]
        follows = sparse.eye_array(3 * count) - _blocks(self.splices, self.splices, across, count)
        for end, share in enumerate((1 - self.splice_along, self.splice_along)):
            follows += _blocks(self.splices, self.splice_ends[:, end], share[:, None, None] * across, count)
        return follows


def idealise(model: Model) -> IdealGeometry:
    tolerance = max(model.tolerance, 1e-9 * model.typical_length)
    joints = model.joints - model.joints[0]
    if model.normal is not None:
        off = joints @ model.normal
        if np.ptp(off) > 2 * tolerance:
            raise refusal(
                "out-of-plane", "The joints of this plane structure do not lie in its plane.", [np.abs(off).argmax()]
            )
        joints = joints - np.outer(off, model.normal)
    is_pin = ~model.supported
    is_pin[model.members[model.kinds == Kind.BEAM]] = False
    bars, bar_of, splices, ends, along, kinks = _find_splices(joints, model.members, is_pin, tolerance)
    is_pin[splices] = False
    flat, normals = np.zeros(0, int), np.zeros((0, 3))
    if model.normal is None:
        _straighten_lone_runs(model, joints, tolerance)
        flat, normals = _find_flat_joints(joints, bars, is_pin, tolerance)
        joints, normals = _flatten(joints, bars, flat, normals)
    joints[splices] = joints[ends[:, 0]] + along[:, None] * (joints[ends[:, 1]] - joints[ends[:, 0]])
    return IdealGeometry(
        joints=joints, bars=bars, bar_of=bar_of, splices=splices, splice_ends=ends, splice_along=along, flat=flat,
        flat_normals=normals, kinks=kinks,
    )  # fmt: skip


def _straighten_lone_runs(model: Model, joints: Array, tolerance: float) -> None:
    """With the slightest kink, a run that is free to spin would turn right over to shed its bending moment."""
    ends, restrained = model.members[model.beams], model.fixed[:, 3:] | (model.rotational_springs > 0)
    beam, end = np.nonzero(~model.released[model.beams])
    labels = components(len(ends) + len(joints), np.column_stack([beam, len(ends) + ends[beam, end]]))[: len(ends)]
    several = np.flatnonzero(np.bincount(labels)[labels] > 1)
    for run in groups(labels[several]):
        own = np.unique(ends[several[run]])
        along = joints[own] @ (direction := model.directions[model.beams[several[run[0]]]])
        first, last = joints[own[along.argmin()]], joints[own[along.argmax()]]
        part, off = nearest_on_segments(joints[own], first, last)
        if off.max() <= tolerance and not (restrained[own] & (np.abs(direction) > 1e-3)).any():
            joints[own] = first + part[:, None] * (last - first)


def _find_splices(joints: Array, members: Array, is_pin: Array, tolerance: float) -> tuple[Array, ...]:
    paired = is_pin & (np.bincount(members.ravel(), minlength=len(joints)) == 2)
    in_line = continuations(joints, members, tolerance=tolerance, at=paired)
    middle, paired_members = members.flat[in_line[:, 0]], in_line // 2
    nearly = continuations(joints, members, max_turn=NEARLY_STRAIGHT, at=paired)
    kinks = np.setdiff1d(members.flat[nearly[:, 0]], middle)
    bars, leader = members.copy(), np.arange(len(members))
    found: list[tuple[int, int, int, float]] = []
    for run in groups(components(len(members), paired_members)[paired_members[:, 0]]):
        parts = np.unique(paired_members[run])
        tips = np.setdiff1d(members[parts], middle[run])
        if len(tips) != 2:
            continue
        along, off = nearest_on_segments(joints[middle[run]], joints[tips[0]], joints[tips[1]])
        if off.max() <= tolerance:  # many slight kinks can add up to a curve
            bars[parts[0]], leader[parts] = tips, parts[0]
            found += [(joint, tips[0], tips[1], part) for joint, part in zip(middle[run], along, strict=True)]
    table = np.array(found).reshape(-1, 4)
    kept = leader == np.arange(len(members))
    splices = table[:, :3].astype(int)
    return bars[kept], (np.cumsum(kept) - 1)[leader], splices[:, 0], splices[:, 1:], table[:, 3], kinks


def _find_flat_joints(joints: Array, bars: Array, is_pin: Array, tolerance: float) -> tuple[Array, Array]:
    count = len(joints)
    runs = joints[bars[:, 1]] - joints[bars[:, 0]]
    spread = summed(bars.T.ravel(), np.tile(runs[:, :, None] * runs[:, None], (2, 1, 1)), count)
    degree = np.bincount(bars.ravel(), minlength=count)
    trace = np.einsum("nii->n", spread)
    # The least eigenvalue is at least 4 det / trace², which rules out most joints cheaply.
    maybe = np.flatnonzero(
        is_pin & (degree > 1) & (np.linalg.det(spread) <= (degree * tolerance**2 + 1e-14 * trace) * trace**2)
    )
    values, vectors = np.linalg.eigh(spread[maybe])
    normals = np.zeros((count, 3))
    normals[maybe] = vectors[:, :, 0]
    off = np.maximum(*(greatest_by(end, np.abs(dot(runs, normals[end])), count) for end in bars.T))
    flat = maybe[(off[maybe] <= tolerance) & (values[:, 1] > tolerance**2 + 1e-14 * values[:, 2])]
    return flat, normals[flat]


def _flatten(joints: Array, bars: Array, flat: Array, normals: Array) -> tuple[Array, Array]:
    """Moves joints, by about the tolerance at most, so that each face with flat joints is a true plane."""
    if not len(flat):
        return joints, normals
    index = np.full(len(joints), -1)
    index[flat] = np.arange(len(flat))
    links = np.vstack([bars, bars[:, ::-1], np.column_stack([flat, flat])])
    links = links[index[links[:, 0]] >= 0]
    of_flat, reached = index[links[:, 0]], links[:, 1]
    runs = joints[reached] - joints[flat[of_flat]]
    if (np.abs(dot(runs, normals[of_flat])) <= 1e-12 * norm(runs)).all():
        return joints, normals
    together = []
    for at_joint in groups(reached):
        flats_here = of_flat[at_joint]
        together.append(flats_here[np.argwhere(np.abs(normals[flats_here] @ normals[flats_here].T) > 1 - 5e-5)])
    face = components(len(flat), np.vstack(together))
    planes: dict[int, list[Array]] = {}
    joints, normals = joints.copy(), normals.copy()
    for part in groups(face[of_flat]):
        corners = np.unique(reached[part])
        centre, axes = best_plane(joints[corners])
        normals[of_flat[part]] = axes[2]
        for corner in corners:
            planes.setdefault(corner, []).append(np.append(axes[2], axes[2] @ (centre - joints[corner])))
    for corner, rows in planes.items():
        table = np.array(rows)
        joints[corner] += np.linalg.lstsq(table[:, :3], table[:, 3], rcond=1e-2)[0]
    return joints, normals


def _lever_shares(arms: Array, direction: Array) -> Array | None:
    """Shares of a force in this direction that have its resultant, the nearer taking more; None if there are none."""
    if not len(arms):
        return None
    reach = norm(arms)
    equations = np.vstack([np.ones(len(arms)), np.cross(arms, direction).T / reach.max()])
    wanted = np.array([1.0, 0, 0, 0])
    shares = np.linalg.lstsq(equations / reach, wanted, rcond=1e-9)[0] / reach
    return shares if np.allclose(equations @ shares, wanted, rtol=0, atol=1e-9) and peak(shares) < 5 else None


def _blocks(rows: Array, columns: Array, blocks: Array, joints: int) -> Sparse:
    """A matrix of 3 by 3 blocks, by joint."""
    down, along = np.broadcast_arrays(
        3 * rows[:, None, None] + np.arange(3)[:, None], 3 * columns[:, None, None] + np.arange(3)
    )
    return sparse.csr_array((blocks.ravel(), (down.ravel(), along.ravel())), (3 * joints, 3 * joints))
