"""Pressure on faces: each bit of a face loads the nearest joint in it, and the shares keep the face's resultant."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, best_plane, cross_2d, nearest_on_segments, norm, peak
from ..model.loads import in_space

FEW_SITES = 12  # joints in a face: up to here, each is simply tried against every other


class FaceError(ValueError):
    def __init__(self, face: int, reason: str) -> None:
        super().__init__(face, reason)
        self.face, self.reason = face, reason

    def __str__(self) -> str:
        return f"face {self.face} {self.reason}"


@dataclass(frozen=True, eq=False)
class FaceShares:
    joints: Array
    areas: Array  # the share of each
    axes: Array  # two in the face, and its normal
    miss: float  # how far the shares' resultant stays from the face's own, if its joints lie in a line


def face_forces(
    joints: ArrayLike,
    faces: Sequence[ArrayLike],
    pressure: Sequence[float],
    projected: bool = False,
    tolerance: float = 0.0,
) -> Array:
    """(n, 3) joint forces from a pressure in world axes. Each face is its (k, 3) corners, in order.

    If `projected`, each component is per area seen along that component.
    """
    from scipy.spatial import KDTree

    tree, load = KDTree(np.asarray(joints, dtype=float)), np.array(in_space(pressure))
    forces = np.zeros((tree.n, 3))
    for index, face in enumerate(faces):
        shares = face_shares(tree, np.asarray(face, dtype=float), tolerance, index)
        forces[shares.joints] += np.outer(shares.areas, load * np.abs(shares.axes[2]) if projected else load)
    return forces


@dataclass(frozen=True, eq=False)
class FlatFace:
    centre: Array
    axes: Array  # two in the face, and its normal
    outline: Array  # along the first two
    radius: float
    warp: float
    reach: float  # how far off still counts as in it


def flat_face(corners: Array, tolerance: float, index: int = 0) -> FlatFace:
    """Raises `FaceError`, under the number `index`."""
    centre, axes = best_plane(corners)
    local, radius = (corners - centre) @ axes.T, float(norm(corners - centre).max())
    outline, warp, reach = local[:, :2], peak(local[:, 2]), max(tolerance, 1e-9 * radius)
    if warp > max(reach, 0.02 * radius):
        raise FaceError(index, "is not flat; draw it as triangles")
    if _crosses_itself(outline):
        raise FaceError(index, "crosses itself; draw its corners in order")
    return FlatFace(centre, axes, outline, radius, warp, reach)


def face_shares(
    joints: Any, corners: Array, tolerance: float, index: int = 0, loaded: Array | None = None
) -> FaceShares:
    """`joints` is a k-d tree of them, and `loaded` the part of the face that has the pressure, if not all."""
    face = flat_face(corners, tolerance, index)
    near = np.array(joints.query_ball_point(face.centre, face.radius + face.reach), dtype=int)
    places = (joints.data[near] - face.centre) @ face.axes.T
    within = np.abs(places[:, 2]) <= face.reach + face.warp
    within[within] = inside_outline(places[within, :2], face.outline, face.reach)
    if not within.any():
        raise FaceError(index, "has no joint in it to carry its load")
    sites, outline = places[within, :2], face.outline if loaded is None else (loaded - face.centre) @ face.axes[:2].T
    areas = _tributary_areas(outline, sites)
    if polygon_area(outline) < 0.999 * polygon_area(face.outline):
        # A strip beside one row of joints still has to reach the next row, by the lever rule.
        whole = _tributary_areas(face.outline, sites)
        areas = 0.999 * areas + 0.001 * whole * areas.sum() / whole.sum()
    areas, miss = _with_resultant_at(polygon_centroid(outline), sites, areas)
    return FaceShares(near[within], areas, face.axes, miss)


def polygon_area(outline: Array) -> float:
    return float(abs(cross_2d(outline, np.roll(outline, -1, axis=0)).sum()) / 2)


def polygon_centroid(outline: Array) -> Array:
    following = np.roll(outline, -1, axis=0)
    twice = cross_2d(outline, following)
    return twice @ (outline + following) / (3 * twice.sum()) if twice.sum() else outline.mean(axis=0)


def _with_resultant_at(centroid: Array, sites: Array, areas: Array) -> tuple[Array, float]:
    """Varies the shares linearly, as under an eccentrically loaded footing. Also returns what is left over."""
    if not areas.sum():
        return areas, 0.0
    middle = areas @ sites / areas.sum()
    arms = sites - middle
    gradient = np.linalg.lstsq(arms.T @ (areas[:, None] * arms), areas.sum() * (centroid - middle), rcond=1e-5)[0]
    areas = areas * (1 + arms @ gradient) if len(sites) > 1 else areas
    return areas, float(norm(areas @ sites / areas.sum() - centroid))


def inside_outline(points: Array, outline: Array, reach: float) -> Array:
    """Which 2D points lie inside a polygon, or within `reach` of its edge."""
    a, b, p = outline[None], np.roll(outline, -1, axis=0)[None], points[:, None]
    straddles = (a[..., 1] > p[..., 1]) != (b[..., 1] > p[..., 1])
    crossings = straddles & ((cross_2d(b - a, p - a) > 0) == (b[..., 1] > a[..., 1]))
    return (crossings.sum(axis=1) % 2 == 1) | (nearest_on_segments(p, a, b)[1].min(axis=1) <= reach)


def _crosses_itself(outline: Array) -> bool:
    a, b = outline[:, None], np.roll(outline, -1, axis=0)[:, None]
    apart = cross_2d(b - a, a[:, 0] - a) * cross_2d(b - a, b[:, 0] - a) < -1e-12 * peak(outline) ** 4
    return bool((apart & apart.T).any())


def _tributary_areas(outline: Array, sites: Array) -> Array:
    """Each site's cell is the outline, cut halfway to each neighbour. Cells are small, so plain floats are quickest."""
    areas = np.zeros(len(sites))
    for index, others in enumerate(_neighbours(outline, sites)):
        cell = (outline - sites[index]).tolist()
        for x, y in (sites[others] - sites[index]).tolist():
            cell = clipped(cell, [u * x + v * y - (x * x + y * y) / 2 for u, v in cell])
        areas[index] = abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise(cell + cell[:1]))) / 2
    return areas


def _neighbours(outline: Array, sites: Array) -> list[Array]:
    """For each site, at least those whose cells touch its own."""
    if len(sites) > FEW_SITES:
        from scipy.spatial import Delaunay

        # Four more, too far off to take any of the face, let sites in one line make triangles too.
        far = 4 * max(peak(outline), peak(sites)) * np.array([(1, 1), (1, -1), (-1, -1), (-1, 1)])
        triangles = Delaunay(np.vstack([sites, far]))
        if not len(triangles.coplanar):  # which are sites that it could not tell apart
            starts, others = triangles.vertex_neighbor_vertices
            each = np.split(others, starts[1:-1])[: len(sites)]
            return [own[own < len(sites)] for own in each]
    return [np.arange(len(sites))] * len(sites)


def clipped(polygon: list[list[float]], excess: list[float]) -> list[list[float]]:
    """The part of a polygon where `excess`, linear over it, is not positive."""
    kept = []
    for k, corner in enumerate(polygon):
        if (excess[k - 1] > 0) != (excess[k] > 0):
            part = excess[k - 1] / (excess[k - 1] - excess[k])
            kept.append([a + (b - a) * part for a, b in zip(polygon[k - 1], corner, strict=True)])
        if excess[k] <= 0:
            kept.append(corner)
    return kept
