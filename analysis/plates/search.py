"""Finds the plates of a space truss, from its triangles or from drawn outlines, and the panels that fold in them."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np

from ..arrays import Array, best_plane, components, groups, norm, peak, unit
from ..findings import Finding
from ..loading.faces import inside_outline
from ..model.idealise import IdealGeometry
from ..model.model import Model
from ..model.topology import tolerance_of
from ..results.workings import Plate
from ..solver.assembly import System
from ..solver.mechanisms import MOST_BARS, folding_panels, neighbours_of, thickness


def find_plates(model: Model, ideal: IdealGeometry, extra_bars: Array | None = None) -> list[Plate]:
    """Roof plates first, each kind in order of position. `extra_bars` stand in for missing diagonals."""
    points, bars = ideal.joints, ideal.bars
    reach = tolerance_of(model)
    if model.outlines:
        sets = [_bars_within(outline - model.joints[0], points, bars, reach) for outline in model.outlines]
    else:
        sets = _bars_of_coplanar_triangles(points, bars if extra_bars is None else np.vstack([bars, extra_bars]), reach)
    orders: dict[Plate, tuple[float, ...]] = {}
    for chosen in sets:
        if not len(chosen := chosen[chosen < len(bars)]):
            continue
        joints = np.unique(bars[chosen])
        centre, axes = best_plane(points[joints])
        places = points[joints] - centre
        axes = _viewing_axes(axes[2], model.up)
        is_roof = bool(abs(axes[2] @ model.up) * np.ptp(places @ axes[1]) > reach)
        order = (not is_roof, *np.round(centre / model.typical_length, 3)[[1, 0, 2] if is_roof else [0, 1, 2]])
        members = np.flatnonzero(np.isin(ideal.bar_of, chosen))
        orders[Plate("", joints, chosen, members, axes, is_roof, peak(places @ axes[2]))] = order
    plates = sorted(orders, key=orders.__getitem__)
    return [replace(plate, name=f"P{number}") for number, plate in enumerate(plates, start=1)]


def _viewing_axes(normal: Array, up: Array) -> Array:
    """Level to the right and up the slope, as a plate is drawn flat."""
    along = np.cross(up, normal)
    if norm(along) < 1e-2:
        side = np.eye(3)[1 if abs(up[0]) > 0.9 else 0]
        along = side - normal * (side @ normal)
    along = unit(along * np.sign(along[np.abs(np.round(along, 6)).argmax()]))
    slope = np.cross(normal, along)
    lead = slope @ up if abs(slope @ up) > 1e-2 else slope[np.abs(slope).argmax()]
    slope = slope * np.sign(lead)
    return np.array([along, slope, np.cross(along, slope)]) + 0.0


def _bars_within(outline: Array, points: Array, bars: Array, reach: float) -> Array:
    centre, axes = best_plane(outline)
    corners = (outline - centre) @ axes.T

    def within(places: Array) -> Array:
        local = (places - centre) @ axes.T
        return (np.abs(local[:, 2]) <= 2 * reach) & inside_outline(local[:, :2], corners[:, :2], reach)

    candidates = np.flatnonzero(within(points)[bars].all(axis=1))
    return candidates[within(points[bars[candidates]].mean(axis=1))]


def _bars_of_coplanar_triangles(points: Array, bars: Array, reach: float) -> list[Array]:
    neighbours = neighbours_of(bars, len(points))
    table = np.array(
        [
            (a, b, c, neighbours[b][c], neighbours[a][c], bar)
            for a, linked in enumerate(neighbours)
            for b, bar in linked.items()
            if b > a
            for c in linked.keys() & neighbours[b].keys()
            if c > b
        ],
        dtype=int,
    ).reshape(-1, 6)
    lengths = norm(points[bars[:, 1]] - points[bars[:, 0]])
    a, b, c = points[table[:, :3]].swapaxes(0, 1)
    table = table[norm(np.cross(b - a, c - a)) > reach * lengths[table[:, 3:]].max(axis=1)]
    corners, sides = table[:, :3], table[:, 3:]  # side k is opposite corner k
    pairs = np.array(
        [pair for entries in groups(sides.ravel()) for pair in combinations(entries, 2)], dtype=int
    ).reshape(-1, 2)
    four = np.column_stack([corners[pairs[:, 0] // 3], corners.ravel()[pairs[:, 1]]])
    joined = pairs[thickness(points[four]) <= 2 * reach] // 3
    sets = [
        np.unique(sides[flat])
        for triangles in groups(components(len(table), joined))
        for flat in _flat_parts(triangles, points, corners, joined, reach)
    ]
    uses = Counter(np.concatenate(sets).tolist() if sets else ())
    lone = [index for index, chosen in enumerate(sets) if len(chosen) == 3]
    dropped = set()
    for index in sorted(lone, key=lambda index: -round(lengths[sets[index]].sum() / lengths.max(), 9)):
        if all(uses[bar] > 1 for bar in sets[index]):  # it only happens to close a triangle
            uses.subtract(sets[index].tolist())
            dropped.add(index)
    return [chosen for index, chosen in enumerate(sets) if index not in dropped]


def _flat_parts(triangles: Array, points: Array, corners: Array, joined: Array, reach: float) -> list[Array]:
    """Many slight folds can add up to a curve: such a set is cut back to parts that are flat."""
    places = points[np.unique(corners[triangles])]
    centre, axes = best_plane(places)
    if peak((places - centre) @ axes[2]) <= reach:
        return [triangles]
    parts = []
    while len(triangles):
        centre, axes = best_plane(points[corners[triangles[0]]])
        flat = triangles[(np.abs((points[corners[triangles]] - centre) @ axes[2]) <= reach).all(axis=1)]
        labels = components(len(corners), joined[np.isin(joined, flat).all(axis=1)])
        parts.append(flat[labels[flat] == labels[triangles[0]]])
        triangles = np.setdiff1d(triangles, parts[-1])
    return parts


def name_folding_panels(system: System, shape: Array, among: Array | None = None) -> tuple[Finding, ...]:
    """The open panels (of those with all corners `among`) whose diagonals change length in a movement."""
    if system.model.normal is not None or len(system.ideal.bars) > MOST_BARS:
        return ()
    corners, sides = folding_panels(system, shape)
    chosen = slice(None) if among is None else np.isin(corners, among).all(axis=1)
    return name_panels(system, corners[chosen], sides[chosen])


def name_panels(system: System, corners: Array, sides: Array, in_plates_only: bool = False) -> tuple[Finding, ...]:
    model, points = system.model, system.ideal.joints
    plates = find_plates(model, system.ideal)
    # An open end of a box folds too, but the fault is the panel that lies in a plate.
    normals = unit(
        np.cross(points[corners[:, 2]] - points[corners[:, 0]], points[corners[:, 3]] - points[corners[:, 1]])
    )
    in_plate = np.zeros(len(corners), bool)
    for plate in plates:
        in_plate |= np.isin(sides, plate.bars).any(axis=1) & (norm(np.cross(normals, plate.axes[2])) < 0.02)
    if in_plate.any() or in_plates_only:
        corners, sides = corners[in_plate], sides[in_plate]
    plates = find_plates(model, system.ideal, extra_bars=corners[:, ::2])
    findings = []
    for panel, bars in zip(corners, sides, strict=True):
        name = next((f"Plate {plate.name}" for plate in plates if np.isin(panel, plate.joints).all()), "A plate")
        text = f"{name} cannot carry shear: the panel of {model.name_joints(panel)} has no diagonal. Add one."
        members = np.flatnonzero(np.isin(system.ideal.bar_of, bars))
        findings.append(Finding("error", "plate-panel", text, tuple(panel.tolist()), tuple(members.tolist())))
    return tuple(findings)
