"""What restrains a run in the directions that the analysis has: in a plane structure's plane, and both axes in space.

Triangles restrain a joint rigidly. To tell, every joint is made a pin and the mechanisms that this gives are looked at.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Array, components, dot, norm
from ...model.idealise import IdealGeometry
from ...model.model import Model
from ...model.topology import Runs
from ...solver.dissection import dissect
from ...solver.factor import Cholesky, normal_matrix
from .framing import CrossAxes, Framing

SOFT = 1e-5  # of one member's stiffness: anything softer counts as a mechanism
LEAST_MOVEMENT = 1e-3  # of a mechanism's random amplitude
PARTLY = 0.26  # the sine of 15°: a direction further than this from those that are restrained is free


class AnalysedRestraints(NamedTuple):
    """For each node and axis."""

    is_restrained: Array
    is_elastic: Array  # restrained only by bending or by a spring, and so no better than the buckling mode says
    motion: Array  # (n, 3, k): of the joints, in a few random mixes of the pinned structure's mechanisms
    sways: Array  # it is on a column whose head can move sideways


def analysed_restraints(framing: Framing, cross_axes: CrossAxes, ideal: IdealGeometry) -> AnalysedRestraints:
    runs, model = framing.runs, framing.runs.model
    axes, motion = cross_axes.vectors[runs.member], _pinned_motion(model)
    by_support = _is_within(axes, _support_directions(model)[runs.joint])
    has_support = model.supported[runs.joint]
    # In space a skew support or member restrains each axis in part. Unless it is triangulated, a mode decides.
    is_restrained = by_support | framing.is_junction[:, None]
    is_restrained |= (has_support & ~by_support.any(axis=1))[:, None] & _touches(
        axes, _support_directions(model)[runs.joint]
    )
    is_restrained &= ~_across_flat_joints(runs, axes, ideal)
    moved = np.einsum("nwi,nik->nwk", axes, motion[runs.joint])
    drifts = (np.abs(np.diff(moved[runs.ends], axis=1)[:, 0]).max(axis=2) > LEAST_MOVEMENT)[runs.of_node]
    # A sway imperfection and second order cover a column that sways. Only what leads to the ground divides it.
    is_column = runs.is_steep[runs.of_node, None]
    is_restrained &= (
        ~(is_column & drifts) | runs.is_end[:, None] | by_support | _propped(framing, axes, is_column & drifts)
    )
    is_elastic = np.column_stack(
        [_is_elastic(runs, is_restrained[:, axis], axes[:, axis], motion) for axis in range(2)]
    )
    by_sway = drifts & ~_only_linked(framing, is_restrained[:, 0] | is_restrained[:, 1])[:, None]
    is_elastic = np.where(
        is_column, is_elastic & ~by_sway, is_elastic | (drifts & is_restrained & runs.is_end[:, None])
    )
    is_restrained |= is_column & runs.is_end[:, None] & ~_across_flat_joints(runs, axes, ideal)
    return AnalysedRestraints(is_restrained, is_elastic, motion, is_column & drifts)


def _support_directions(model: Model) -> Array:
    """(n, 3, 3): the sum of d dᵀ over the directions that a support or spring restrains."""
    axes = model.support_axes * model.fixed[:, :3, None]
    return axes.swapaxes(1, 2) @ axes + np.eye(3) * (model.springs > 0)[:, None]


def _is_within(axes: Array, restrained: Array) -> Array:
    """Whether each of (k, 2, 3) axes lies among the `restrained` directions, the member's own counted in."""
    along = np.cross(axes[:, 0], axes[:, 1])
    values, vectors = np.linalg.eigh(restrained + along[:, :, None] * along[:, None])
    return norm(axes @ vectors * (values < 0.01)[:, None]) < PARTLY


def _touches(axes: Array, restrained: Array) -> Array:
    return dot(axes @ restrained, axes) > PARTLY**2


def _across_flat_joints(runs: Runs, axes: Array, ideal: IdealGeometry) -> Array:
    """The restraint that the program adds there is none. A run through the joint still carries those that end on it."""
    normals = np.zeros(runs.model.joints.shape)
    normals[ideal.flat] = ideal.flat_normals
    is_passed = np.isin(runs.joint, runs.joint[~runs.is_end])
    return (np.abs(dot(axes, normals[runs.joint, None])) > PARTLY) & ~(runs.is_end & is_passed)[:, None]


def _propped(framing: Framing, axes: Array, asked: Array) -> Array:
    runs = framing.runs
    pushes = np.zeros((len(axes), 3, 3))
    np.add.at(pushes, framing.node, framing.away[:, :, None] * framing.away[:, None])
    propped = _is_within(axes, pushes)
    for run in np.flatnonzero(runs.any((asked & propped).any(axis=1) & ~runs.is_end)).tolist():
        first, last = runs.ends[run]
        propped[first : last + 1] &= framing.leads_to_ground(run)[:, None]
    return propped


def _only_linked(framing: Framing, is_restrained: Array) -> Array:
    """Nodes where columns are only linked to each other, and so can bow together. A sway imperfection misses that.

    What meets the columns there is a floor instead if it carries load, and also keeps some column from turning.
    """
    runs, model = framing.runs, framing.runs.model
    is_column = runs.any(is_restrained & ~runs.is_end) & runs.is_steep
    linking = np.flatnonzero(~is_column[runs.of_member])
    level = components(len(model.joints), model.members[linking])
    loaded = np.any([np.abs(case.forces @ model.up) > 0 for case in model.cases.values()], axis=0)
    loaded = np.broadcast_to(loaded, len(level)).copy()
    tracks = [track.members for vehicle in model.vehicles.values() for track in vehicle.tracks]
    lines = [line.members for case in model.cases.values() for line in case.lines]
    points = [[point.member] for case in model.cases.values() for point in case.points]
    loaded[model.members[np.intersect1d(linking, np.concatenate([[], *tracks, *lines, *points]).astype(int))]] = True
    on_column = is_column[runs.of_node]
    pairs, counts = np.unique([level[runs.joint[on_column]], runs.of_node[on_column]], axis=1, return_counts=True)
    rigid = level[runs.joint[on_column & framing.any(framing.is_rigid)]]
    floors = np.intersect1d(level[loaded], np.concatenate([rigid, pairs[0, counts > 1]]))  # a truss meets one twice
    return ~np.isin(level[runs.joint], floors)


def _is_elastic(runs: Runs, is_restrained: Array, axes: Array, motion: Array) -> Array:
    """The restraints that can move out of line with those on either side of them."""
    nodes = np.flatnonzero(is_restrained | runs.is_end)
    before, middle, after = nodes[:-2], nodes[1:-1], nodes[2:]
    part = ((runs.chainage[middle] - runs.chainage[before]) / (runs.chainage[after] - runs.chainage[before]))[
        :, None, None
    ]
    moved = motion[runs.joint]
    off = np.einsum("ni,nik->nk", axes[middle], moved[middle] - (1 - part) * moved[before] - part * moved[after])
    is_elastic = np.zeros(len(is_restrained), bool)
    is_elastic[middle] = np.abs(off).max(axis=1, initial=0.0) > LEAST_MOVEMENT
    return is_elastic & ~runs.is_end


def _pinned_motion(model: Model) -> Array:
    count, tries = len(model.joints), 4
    if not len(model.beams) and not model.springs.any():
        return np.zeros((count, 3, tries))  # it is pinned already, and was stable
    along = model.directions
    columns = 3 * model.members[:, :, None] + np.arange(3)
    starts = 6 * np.arange(len(along) + 1)
    elongations = sparse.csr_array(
        (np.hstack([-along, along]).ravel(), columns.ravel(), starts), (len(along), 3 * count)
    )
    axes = model.support_axes * model.fixed[:, :3, None]
    restrained = axes.swapaxes(1, 2) @ axes + SOFT * np.eye(3)
    if model.normal is not None:
        restrained = restrained + np.outer(model.normal, model.normal)
    matrix = normal_matrix(elongations) + sparse.bsr_array((restrained, np.arange(count), np.arange(count + 1)))
    factor = Cholesky(matrix, dissect(model.joints, model.members, np.repeat(np.arange(count), 3)))
    motion = np.random.default_rng(0).standard_normal((3 * count, tries))
    for _ in range(4):  # each round leaves a mechanism as it is, and shrinks everything else
        motion = SOFT * factor.solve(motion)
    return motion.reshape(count, 3, tries)
