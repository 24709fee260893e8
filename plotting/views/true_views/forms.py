"""The true views of three forms of structure: a tower, a bridge and a double-layer grid."""

import numpy as np
from scipy.spatial import ConvexHull

from analysis.arrays import Array, best_plane, groups, members_at_joints, nearest_on_segments, norm, unit

from ..structure import Aspect
from .aligned import Shape, letter, steps, with_place

MOST_LEGS = 8
MOST_GIRDERS = 6


def tower(shape: Shape) -> list[Aspect]:
    """Empty if it is not one."""
    feet = _feet(shape)
    if not 3 <= len(feet) <= MOST_LEGS or shape.extent[2] < 0.9 * np.ptp(shape.points[feet, :2], axis=0).max():
        return []
    meeting = members_at_joints(len(shape.points), shape.model.members)
    centre = shape.points[feet, :2].mean(axis=0)
    legs = [shape.points[_leg(shape, meeting, foot, centre)] for foot in feet.tolist()]
    sides = [_side(shape, leg, after) for leg, after in zip(legs, [*legs[1:], legs[0]], strict=True)]
    in_faces = np.isin(np.arange(len(shape.runs)), np.concatenate([members for _, members in sides]))
    if min(len(members) for _, members in sides) < 4 or in_faces[~shape.is_level].mean() < 0.5:
        return []
    # From the front, and then anticlockwise in plan.
    first = int(np.argmin([np.round(np.cross(right, shape.model.up) @ shape.axes[1], 6) for right, _ in sides]))
    faces = []
    for index, (right, members) in enumerate([*sides[first:], *sides[:first]]):
        name = with_place(f"FACE {letter(index)}", _facing(np.cross(right, shape.model.up)))
        faces.append(Aspect(name, np.array([right, shape.model.up]), members, "faces"))
    braced = [level for level in shape.slices(2) if not in_faces[level].all() and shape.is_two_way(level)]
    return faces + [plan_at(shape, level, number) for number, level in enumerate(braced, start=1)]


def plan_at(shape: Shape, members: Array, number: int) -> Aspect:
    place = shape.place(members, shape.model.up)
    return Aspect(f"PLAN AT {place or f'LEVEL {number}'}", shape.plan, members, "plans")


def _feet(shape: Shape) -> Array:
    """The supports anticlockwise in plan, if each stands at a corner. Guys are held further out than the mast."""
    held = np.flatnonzero(shape.model.supported)
    held = held[shape.points[held, 2] < shape.points[:, 2].min() + 0.25 * shape.extent[2]]
    guys = held[np.bincount(shape.model.members.ravel(), minlength=len(shape.points))[held] == _long_ends(shape)[held]]
    held = np.setdiff1d(held, guys) if len(held) - len(guys) >= 3 else held
    plan = shape.points[held, :2]
    if len(held) < 3 or np.linalg.svd(plan - plan.mean(axis=0), compute_uv=False)[1] <= shape.close:
        return held[:0]
    corners = held[ConvexHull(plan).vertices]
    return corners if len(corners) == len(held) else held[:0]


def _long_ends(shape: Shape) -> Array:
    """How many members far longer than the rest end at each joint."""
    model = shape.model
    return np.bincount(model.members[model.lengths > 4 * model.typical_length].ravel(), minlength=len(model.joints))


def _leg(shape: Shape, meeting: list[list[int]], foot: int, centre: Array) -> list[int]:
    """Upwards from a foot, by the members that keep to its bearing from the middle."""
    bearing, joints = unit(shape.points[foot, :2] - centre), [foot]
    while True:
        here = joints[-1]
        ahead = shape.model.members[meeting[here]].sum(axis=1) - here
        ahead = ahead[shape.points[ahead, 2] > shape.points[here, 2] + shape.close]
        if not len(ahead):
            return joints
        ways = unit(shape.points[ahead] - shape.points[here])
        aside = np.abs(ways[:, :2] @ (bearing[1], -bearing[0]))
        joints.append(int(ahead[np.argmin(aside + 0.5 * norm(ways[:, :2]))]))


def _side(shape: Shape, left: Array, right: Array) -> tuple[Array, Array]:
    """Rightwards as it is seen from outside, and the members between two legs."""
    heights = shape.points[:, 2]
    start, end = (np.column_stack([np.interp(heights, leg[:, 2], leg[:, k]) for k in (0, 1)]) for leg in (left, right))
    off = nearest_on_segments(shape.points[:, :2], start, end)[1]
    way = unit(right[0, :2] - left[0, :2])
    return way @ shape.plan + 0.0, shape.between(off <= np.maximum(shape.close, 0.02 * norm(end - start)))


def _facing(outward: Array) -> str:
    axis = int(np.abs(outward).argmax())
    return f"{'+' if outward[axis] > 0 else '−'}{'XYZ'[axis]}" if abs(outward[axis]) > 0.999 else ""


def bridge(shape: Shape) -> list[Aspect]:
    """Empty if it is not one."""
    length, width, height = shape.extent
    if length < 1.5 * max(width, height):
        return []
    girders = [members for members in shape.slices(1) if _is_girder(shape, members)]
    if not 2 <= len(girders) <= MOST_GIRDERS or (len(girders) > 2 and length < 2.5 * width):
        return []
    across, in_girders = shape.axes[1], np.isin(np.arange(len(shape.runs)), np.concatenate(girders))
    if in_girders.mean() < 0.35:
        return []
    if across[np.abs(across).argmax()] < 0:
        girders.reverse()
    found = [
        Aspect(with_place(f"GIRDER {number}", shape.place(members, across)), shape.axes[[0, 2]], members, "girders")
        for number, members in enumerate(girders, start=1)
    ]
    low, high = _edges(shape, girders[0])
    bottom, top = shape.between(low), shape.between(high)
    names = ("DECK PLAN", "TOP BRACING PLAN")
    if _load_on(shape, high & ~low) > 1.5 * _load_on(shape, low):
        names = ("BOTTOM BRACING PLAN", "DECK PLAN")
    covered = in_girders.copy()
    for name, members in zip(names, (bottom, top), strict=True):
        if not covered[members].all():
            found.append(Aspect(name, shape.plan, members, "decks"))
            covered[members] = True
    frames = [members for members in shape.slices(0) if (~covered[members] & ~shape.is_level[members]).any()]
    for number, members in enumerate(frames, start=1):
        name = with_place(f"CROSS FRAME {number}", shape.place(members, shape.axes[0]))
        found.append(Aspect(name, shape.upright(shape.axes[0]), members, "cross frames"))
    return found


def _is_girder(shape: Shape, members: Array) -> bool:
    """Long, with closed panels, and not a wall that stands on a row of columns."""
    joints = np.unique(shape.model.members[members])
    long, _, deep = np.ptp(shape.points[joints], axis=0)
    panels, held = len(members) - len(joints) + 1, int(shape.model.supported[joints].sum())
    return bool(long > 0.6 * shape.extent[0] and deep > 4 * shape.close and panels >= max(held, 2))


def _edges(shape: Shape, girder: Array) -> tuple[Array, Array]:
    """The joints that are in line with the girder's bottom chord, and those in line with its top chord."""
    ends = shape.ends[girder[np.abs(shape.runs[girder, 0]) > shape.close]]
    (x0, _, z0), (x1, _, z1) = ends[:, 0].T, ends[:, 1].T
    low, high = np.zeros((2, len(shape.points)), bool)
    for joints in groups(steps(shape.points[:, 0], 1e-3 * shape.close)):
        x, heights = shape.points[joints[0], 0], shape.points[joints, 2]
        passing = (np.minimum(x0, x1) <= x + shape.close) & (np.maximum(x0, x1) >= x - shape.close)
        if passing.any():
            levels = (z0 + np.clip((x - x0) / (x1 - x0), 0, 1) * (z1 - z0))[passing]
            low[joints] = np.abs(heights - levels.min()) <= 2 * shape.close
            high[joints] = np.abs(heights - levels.max()) <= 2 * shape.close
    return low, high


def _load_on(shape: Shape, joints: Array) -> float:
    """The share of the joint loads, the line loads and the tracks that act at these joints."""
    model = shape.model
    forces = sum((np.abs(case.forces @ model.up) for case in model.cases.values()), np.zeros(len(joints)))
    loaded = [line.members for case in model.cases.values() for line in case.lines]
    loaded += [np.array(track.members) for vehicle in model.vehicles.values() for track in vehicle.tracks]
    along = float(joints[model.members[np.concatenate(loaded)]].mean()) if loaded else 0.0
    return along + float(forces[joints].sum() / max(forces.sum(), 1e-300))


def grid(shape: Shape) -> list[Aspect]:
    """Two layers, each with members both ways, that lie close together. Empty if it is not one."""
    model = shape.model
    ways = unit(model.runs)
    crossed = np.cross(ways[:: len(ways) // 40 + 1, None], ways[None, :: len(ways) // 37 + 1]).reshape(-1, 3)
    normals = unit(crossed[norm(crossed) > 0.5])
    # A grid that is laid to a fall has its layers square to the thinnest direction of its joints.
    nearest = normals[np.argsort(-np.abs(normals @ best_plane(model.joints)[1][2]))[:1]]
    for normal in (model.up, *nearest[np.abs(nearest @ model.up) > 0.7]):
        if found := _layers(shape, normal * np.sign(normal @ model.up)):
            return found
    return []


def _layers(shape: Shape, normal: Array) -> list[Aspect]:
    model = shape.model
    heights = (model.joints - model.joints[0]) @ normal
    levels = steps(heights, shape.close)
    counts = np.bincount(levels)
    fullest = np.sort(np.argsort(-counts, kind="stable")[:2])
    if len(fullest) < 2 or counts[fullest].sum() < 0.7 * len(levels):
        return []
    lower, upper = (levels == each for each in fullest)
    bottom, top = shape.between(lower), shape.between(upper)
    webs = np.setdiff1d(shape.between(lower | upper), np.concatenate([bottom, top]))
    depth = heights[upper].mean() - heights[lower].mean()
    leaning = np.abs(unit(model.runs[webs]) @ normal) < 0.99
    if shape.extent[:2].min() < 2 * depth or leaning.sum() <= 0.4 * len(webs):
        return []
    if len(webs) < 0.4 * (len(top) + len(bottom)):  # two parallel slopes of a folded roof
        return []
    if not (shape.is_two_way(top, 0.3) and shape.is_two_way(bottom, 0.3)):
        return []
    along = unit(shape.axes[0] - normal * (shape.axes[0] @ normal))
    axes = np.array([along, np.cross(normal, along)]) + 0.0
    parts = {"TOP LAYER": top, "BOTTOM LAYER": bottom, "WEBS": webs[leaning]}
    if not leaning.all():  # posts are points in plan, so such webs are read truss by truss
        del parts["WEBS"]
    return [Aspect(name, axes, members, "layers") for name, members in parts.items()]
