"""Mechanisms, from the geometry alone.

A movement is a mechanism if it strains the members by next to nothing compared with how far it
turns them. That ratio has no unit, ignores stiffness, and is about depth / span for a sound
truss, where the least singular value would fall with the square of the span.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from ..arrays import Array, Sparse, dot, norm, peak, unit
from ..findings import Finding, MechanismError, counted, refusal
from ..model.topology import continuations, tolerance_of
from .assembly import System
from .dissection import Dissection
from .factor import Cholesky, normal_matrix

STRAIN_LIMIT = 1e-5  # strain per turn, below which a movement is a mechanism
MOST_MODES = 128  # beyond this many, mechanisms are counted but not each found
MOST_BARS = 20_000  # for searches that go joint by joint, and for dense matrices


@dataclass(frozen=True, eq=False)
class SoftModes:
    ratios: Array  # strain per turn, least first
    shapes: Array  # (DOFs, k)


def softest_modes(system: System, factor: Cholesky, count: int, rounds: int) -> SoftModes:
    """Inverse iteration from a fixed random start. Strains are measured directly, never squared."""
    dofs = len(system.dof_joints)
    shapes = np.random.default_rng(0).standard_normal((dofs, min(count, dofs)))
    for _ in range(rounds):
        shapes = linalg.qr(factor.solve(shapes), mode="economic", check_finite=False)[0]
    moved = system.by_joint(system.free @ shapes)[:, :3]
    start, end = system.model.members.T
    turns = (moved[end] - moved[start]).reshape(-1, shapes.shape[1])
    measure = turns.T @ turns + _drift(system) * np.eye(shapes.shape[1])
    try:
        shapes = shapes @ np.linalg.inv(np.linalg.cholesky(measure)).T
    except np.linalg.LinAlgError:
        lengths = system.model.lengths
        text = "The members differ too much in length to be solved together. Check the coordinates."
        raise refusal("equilibrium", text, members=np.argsort(lengths)[[0, -1]]) from None
    strains = system.reduced @ shapes
    if len(strains) < shapes.shape[1]:
        strains = np.vstack([strains, np.zeros((shapes.shape[1], shapes.shape[1]))])
    _, ratios, mixes = linalg.svd(strains, full_matrices=False, check_finite=False)
    return SoftModes(ratios[::-1], shapes @ mixes[::-1].T)


def require_stable(system: System) -> SoftModes:
    """The full test, with every row equally stiff. Raises `MechanismError`."""
    geometry = normal_matrix(system.reduced)
    factor = _shifted_factor(geometry, system.dissection)
    block = 8
    while True:
        modes = softest_modes(system, factor, block, rounds=3)
        count = int(np.count_nonzero(modes.ratios < STRAIN_LIMIT))
        if count <= block - 4 or block >= len(system.dof_joints):
            break
        if block >= MOST_MODES:
            count = max(count, _count_by_inertia(system, geometry))
            break
        block *= 4
    if count:
        raise _mechanism(system, modes.shapes[:, modes.ratios < STRAIN_LIMIT], count)
    return modes


def is_plainly_stable(system: System, modes: SoftModes) -> bool:
    """From the softest modes of the real stiffness. Even all in the stiffest row, their energy is a clear strain."""
    shapes = linalg.qr(modes.shapes, mode="economic", check_finite=False)[0]
    strains = system.reduced @ shapes
    least = np.linalg.eigvalsh(strains.T @ (system.stiffness[:, None] * strains))[0]
    most_turn = 2 * np.bincount(system.model.members.ravel()).max() + _drift(system)
    return bool(least / system.stiffness.max() / most_turn > (3 * max(_near_limit(system), 10 * STRAIN_LIMIT)) ** 2)


def _near_limit(system: System) -> float:
    return 0.005 * system.model.typical_length / system.model.size


def near_mechanism(system: System, modes: SoftModes) -> list[Finding]:
    model, limit = system.model, _near_limit(system)
    for ratio, shape in zip(modes.ratios, modes.shapes.T, strict=True):
        motion = system.by_joint(system.free @ shape)[:, :3]
        if ratio <= limit and peak(motion) > 1e-3 * peak(shape) and _strain(system, shape) <= limit:
            joints = _moving(motion, 0.3)
            text = (
                f"The structure is very nearly a mechanism: {model.name_joints(joints)} can move with almost no "
                "strain. Small errors in the geometry change its forces greatly."
            )
            return [Finding("warning", "near-mechanism", text, tuple(joints.tolist()))]
    return []


def _strain(system: System, shape: Array) -> float:
    """A beam's rows are its turns times its length, which would let a very short member pass for a hinge."""
    model, strains = system.model, system.reduced @ shape
    lengths = system.lengths[model.beams[system.bending.beam]]
    strains[len(model.members) : system.member_rows] *= np.maximum(model.typical_length / lengths, 1.0)
    return float(norm(strains))


def _drift(system: System) -> float:
    """The weight of plain movement beside turning, so that sliding as a whole counts too."""
    return (system.model.typical_length / system.model.size) ** 2


def _shifted_factor(geometry: Sparse, dissection: Dissection) -> Cholesky:
    shift = 1e-14 * max(geometry.diagonal().max(), 1.0)
    while True:
        try:
            return Cholesky(geometry + shift * sparse.eye_array(geometry.shape[0]), dissection)
        except np.linalg.LinAlgError:
            shift *= 10


def _count_by_inertia(system: System, geometry: Sparse) -> int:
    """Sylvester's law: as many negative pivots as there are eigenvalues below the shift."""
    order = system.dissection.order
    shifted = (geometry - 1e-11 * sparse.eye_array(len(system.dof_joints))).tocsr()[order][:, order].tocsc()
    factor = splu(shifted, permc_spec="NATURAL", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    return int(np.count_nonzero(factor.U.diagonal() < 0))


def _moving(motion: Array, share: float) -> Array:
    """Joints that move, furthest first."""
    travel = norm(motion.reshape(len(motion), -1))
    order = np.argsort(-np.round(travel / travel.max(), 6), kind="stable")
    return order[travel[order] > share * travel.max()]


def _mechanism(system: System, shapes: Array, count: int) -> MechanismError:
    model = system.model
    motion = system.by_joint(system.free @ shapes)
    only_rotates = np.abs(motion[:, :3]).max() < 1e-6 * np.abs(shapes).max()
    joints = _moving(motion[:, 3:] if only_rotates else motion[:, :3], 1e-4)
    shape = np.zeros((len(motion), 3)) if only_rotates else motion[:, :3].sum(axis=2)
    names = model.name_joints([*np.sort(joints[:30]), *joints[30:]], most=30)
    members: tuple[int, ...] = ()
    if only_rotates:
        remedy = "A bending member is free to spin about its own axis: restrain that rotation at a support."
    elif _moves_as_a_whole(system.ideal.joints, shape, system.ideal.splices):
        remedy = "It moves as a whole: add a support, or make a roller a pin."
    else:
        remedy = "Add a diagonal where a panel folds, or a support."
        corners, sides = folding_panels(system, shape)
        if 1 <= len(corners) <= 3:
            remedy = (
                f"{' '.join(f'The panel of {model.name_joints(panel)} folds.' for panel in corners)} Add a diagonal."
            )
            members = tuple(np.flatnonzero(np.isin(system.ideal.bar_of, sides[0])).tolist())
        if _webs_miss_each_other(system, joints):
            remedy += (
                " Webs land on a straight run of bars without meeting: if that chord is continuous, give it TYPE=BEAM."
            )
    text = (
        f"The structure is a mechanism: {names} can {'turn' if only_rotates else 'move'} without straining any member "
        f"({counted(count, 'independent movement')}). {remedy}"
    )
    error = MechanismError(Finding("error", "mechanism", text, tuple(joints.tolist()), members))
    error.mechanisms, error.redundants, error.shape = count, system.indeterminacy + count, shape
    return error


def _moves_as_a_whole(points: Array, shape: Array, ignored: Array) -> bool:
    points, shape = np.delete(points, ignored, axis=0), np.delete(shape, ignored, axis=0)
    arms = (points - points.mean(axis=0)) / np.ptp(points)
    rigid = [np.broadcast_to(axis, arms.shape) for axis in np.eye(3)] + [np.cross(axis, arms) for axis in np.eye(3)]
    basis = np.reshape(rigid, (6, -1)).T
    left = shape.ravel() - basis @ np.linalg.lstsq(basis, shape.ravel())[0]
    return bool(np.abs(left).max() < 1e-4 * np.abs(shape).max())


def _webs_miss_each_other(system: System, moving: Array) -> bool:
    """Whether two neighbouring joints on a straight run of bars each have just one web."""
    model, bars, points = system.model, system.ideal.bars, system.ideal.joints
    has_one_web = np.bincount(bars.ravel(), minlength=len(points)) == 3
    has_one_web &= np.isin(np.arange(len(points)), moving)
    has_one_web[model.members[model.beams]] = False
    through = continuations(points, bars, max_turn=0.8, at=has_one_web)
    return bool(np.isin(bars.ravel()[through ^ 1], bars.ravel()[through]).any())


def neighbours_of(bars: Array, count: int) -> list[dict[int, int]]:
    """For each joint, the bar to each of its neighbours."""
    neighbours: list[dict[int, int]] = [{} for _ in range(count)]
    for bar, (a, b) in enumerate(bars.tolist()):
        neighbours[a][b] = neighbours[b][a] = bar
    return neighbours


def thickness(corners: Array) -> Array:
    """The least width of each (k, 4, 3) tetrahedron: zero if its corners lie in one plane."""
    a, b, c, d = corners.swapaxes(0, 1)
    pairs = combinations([q - p for p, q in combinations((a, b, c, d), 2)], 2)  # of edges: on a face, or opposite
    widest = np.max([norm(np.cross(u, v)) for u, v in pairs], axis=0)
    return np.abs(dot(np.cross(b - a, c - a), d - a)) / np.maximum(widest, 1e-300)


def open_panels(system: System) -> tuple[Array, Array]:
    """Flat four-sided panels with no diagonal: (k, 4) corners in order, and the bars between them."""
    points = system.ideal.joints
    neighbours = neighbours_of(system.ideal.bars, len(points))
    table = np.array(
        [
            (a, b, c, d, linked[b], neighbours[b][c], neighbours[c][d], linked[d])
            for a, linked in enumerate(neighbours)
            for b, d in combinations(sorted(joint for joint in linked if joint > a), 2)
            if d not in neighbours[b]
            for c in neighbours[b].keys() & neighbours[d].keys()
            if c > a and c not in linked
        ],
        dtype=int,
    ).reshape(-1, 8)
    table = table[thickness(points[table[:, :4]]) <= 2 * tolerance_of(system.model)]
    return table[:, :4], table[:, 4:]


def folding_panels(system: System, shape: Array) -> tuple[Array, Array]:
    """The open panels whose diagonals change length in a movement."""
    if len(system.ideal.bars) > MOST_BARS:
        return np.zeros((0, 4), int), np.zeros((0, 4), int)
    points = system.ideal.joints
    corners, sides = open_panels(system)
    opening = dot(shape[corners[:, 2]] - shape[corners[:, 0]], unit(points[corners[:, 2]] - points[corners[:, 0]]))
    folding = np.abs(opening) > 1e-3 * peak(shape)
    return corners[folding], sides[folding]
