"""The true views of three forms of structure: a tower, a bridge and a double-layer grid."""

import numpy as np
from scipy.spatial import ConvexHull

from analysis.arrays import Array, best_plane, groups, members_at_joints, nearest_on_segments, norm, unit

from ...wording import axis_text
from ..view import TrueView
from .aligned import AlignedModel, letter, ranks_of, with_place

MOST_LEGS = 8
MOST_GIRDERS = 6


def tower(aligned: AlignedModel) -> list[TrueView]:
    """Empty if it is not one."""
    feet = _feet(aligned)
    if not 3 <= len(feet) <= MOST_LEGS or aligned.extent[2] < 0.9 * np.ptp(aligned.points[feet, :2], axis=0).max():
        return []
    meeting = members_at_joints(len(aligned.points), aligned.model.members)
    centre = aligned.points[feet, :2].mean(axis=0)
    legs = [aligned.points[_leg(aligned, meeting, foot, centre)] for foot in feet.tolist()]
    sides = [_side(aligned, leg, after) for leg, after in zip(legs, [*legs[1:], legs[0]], strict=True)]
    in_faces = np.isin(np.arange(len(aligned.runs)), np.concatenate([members for _, members in sides]))
    if min(len(members) for _, members in sides) < 4 or in_faces[~aligned.is_level].mean() < 0.5:
        return []
    # From the front, and then anticlockwise in plan.
    first = int(np.argmin([np.round(np.cross(right, aligned.model.up) @ aligned.axes[1], 6) for right, _ in sides]))
    faces = []
    for index, (right, members) in enumerate([*sides[first:], *sides[:first]]):
        name = with_place(f"FACE {letter(index)}", _facing(np.cross(right, aligned.model.up)))
        faces.append(TrueView(name, np.array([right, aligned.model.up]), members, "faces"))
    braced = [level for level in aligned.slices(2) if not in_faces[level].all() and aligned.is_two_way(level)]
    return faces + [plan_at(aligned, level, number) for number, level in enumerate(braced, start=1)]


def plan_at(aligned: AlignedModel, members: Array, number: int) -> TrueView:
    place = aligned.place(members, aligned.model.up)
    return TrueView(f"PLAN AT {place or f'LEVEL {number}'}", aligned.plan, members, "plans")


def _feet(aligned: AlignedModel) -> Array:
    """The supports anticlockwise in plan, if each stands at a corner. Guys are anchored further out than the mast."""
    supports = np.flatnonzero(aligned.model.supported)
    supports = supports[aligned.points[supports, 2] < aligned.points[:, 2].min() + 0.25 * aligned.extent[2]]
    guys = supports[
        np.bincount(aligned.model.members.ravel(), minlength=len(aligned.points))[supports]
        == _long_ends(aligned)[supports]
    ]
    supports = np.setdiff1d(supports, guys) if len(supports) - len(guys) >= 3 else supports
    plan = aligned.points[supports, :2]
    if len(supports) < 3 or np.linalg.svd(plan - plan.mean(axis=0), compute_uv=False)[1] <= aligned.close:
        return supports[:0]
    corners = supports[ConvexHull(plan).vertices]
    return corners if len(corners) == len(supports) else supports[:0]


def _long_ends(aligned: AlignedModel) -> Array:
    """How many members far longer than the rest end at each joint."""
    model = aligned.model
    return np.bincount(model.members[model.lengths > 4 * model.typical_length].ravel(), minlength=len(model.joints))


def _leg(aligned: AlignedModel, meeting: list[list[int]], foot: int, centre: Array) -> list[int]:
    """Upwards from a foot, by the members that keep to its bearing from the middle."""
    bearing, joints = unit(aligned.points[foot, :2] - centre), [foot]
    while True:
        here = joints[-1]
        ahead = aligned.model.members[meeting[here]].sum(axis=1) - here
        ahead = ahead[aligned.points[ahead, 2] > aligned.points[here, 2] + aligned.close]
        if not len(ahead):
            return joints
        directions = unit(aligned.points[ahead] - aligned.points[here])
        aside = np.abs(directions[:, :2] @ (bearing[1], -bearing[0]))
        joints.append(int(ahead[np.argmin(aside + 0.5 * norm(directions[:, :2]))]))


def _side(aligned: AlignedModel, left: Array, right: Array) -> tuple[Array, Array]:
    """Rightwards as it is seen from outside, and the members between two legs."""
    heights = aligned.points[:, 2]
    start, end = (np.column_stack([np.interp(heights, leg[:, 2], leg[:, k]) for k in (0, 1)]) for leg in (left, right))
    off = nearest_on_segments(aligned.points[:, :2], start, end)[1]
    direction = unit(right[0, :2] - left[0, :2])
    return direction @ aligned.plan + 0.0, aligned.between(off <= np.maximum(aligned.close, 0.02 * norm(end - start)))


def _facing(outward: Array) -> str:
    return axis_text(outward).replace("-", "−") if np.abs(outward).max() > 0.999 else ""


def bridge(aligned: AlignedModel) -> list[TrueView]:
    """Empty if it is not one."""
    length, width, height = aligned.extent
    if length < 1.5 * max(width, height):
        return []
    girders = [members for members in aligned.slices(1) if _is_girder(aligned, members)]
    if not 2 <= len(girders) <= MOST_GIRDERS or (len(girders) > 2 and length < 2.5 * width):
        return []
    across, in_girders = aligned.axes[1], np.isin(np.arange(len(aligned.runs)), np.concatenate(girders))
    if in_girders.mean() < 0.35:
        return []
    if across[np.abs(across).argmax()] < 0:
        girders.reverse()
    found = [
        TrueView(
            with_place(f"GIRDER {number}", aligned.place(members, across)), aligned.axes[[0, 2]], members, "girders"
        )
        for number, members in enumerate(girders, start=1)
    ]
    low, high = _edges(aligned, girders[0])
    bottom, top = aligned.between(low), aligned.between(high)
    names = ("DECK PLAN", "TOP BRACING PLAN")
    if _load_on(aligned, high & ~low) > 1.5 * _load_on(aligned, low):
        names = ("BOTTOM BRACING PLAN", "DECK PLAN")
    covered = in_girders.copy()
    for name, members in zip(names, (bottom, top), strict=True):
        if not covered[members].all():
            found.append(TrueView(name, aligned.plan, members, "decks"))
            covered[members] = True
    frames = [members for members in aligned.slices(0) if (~covered[members] & ~aligned.is_level[members]).any()]
    for number, members in enumerate(frames, start=1):
        name = with_place(f"CROSS FRAME {number}", aligned.place(members, aligned.axes[0]))
        found.append(TrueView(name, aligned.upright(aligned.axes[0]), members, "cross frames"))
    return found


def _is_girder(aligned: AlignedModel, members: Array) -> bool:
    """Long, with closed panels, and not a wall that stands on a row of columns."""
    joints = np.unique(aligned.model.members[members])
    long, _, deep = np.ptp(aligned.points[joints], axis=0)
    panels, supports = len(members) - len(joints) + 1, int(aligned.model.supported[joints].sum())
    return bool(long > 0.6 * aligned.extent[0] and deep > 4 * aligned.close and panels >= max(supports, 2))


def _edges(aligned: AlignedModel, girder: Array) -> tuple[Array, Array]:
    """The joints that are in line with the girder's bottom chord, and those in line with its top chord."""
    ends = aligned.ends[girder[np.abs(aligned.runs[girder, 0]) > aligned.close]]
    (x0, _, z0), (x1, _, z1) = ends[:, 0].T, ends[:, 1].T
    low, high = np.zeros((2, len(aligned.points)), bool)
    for joints in groups(ranks_of(aligned.points[:, 0], 1e-3 * aligned.close)):
        x, heights = aligned.points[joints[0], 0], aligned.points[joints, 2]
        passing = (np.minimum(x0, x1) <= x + aligned.close) & (np.maximum(x0, x1) >= x - aligned.close)
        if passing.any():
            levels = (z0 + np.clip((x - x0) / (x1 - x0), 0, 1) * (z1 - z0))[passing]
            low[joints] = np.abs(heights - levels.min()) <= 2 * aligned.close
            high[joints] = np.abs(heights - levels.max()) <= 2 * aligned.close
    return low, high


def _load_on(aligned: AlignedModel, joints: Array) -> float:
    """The share of the joint loads, the line loads and the tracks that act at these joints."""
    model = aligned.model
    forces = sum((np.abs(case.forces @ model.up) for case in model.cases.values()), np.zeros(len(joints)))
    loaded = [line.members for case in model.cases.values() for line in case.lines]
    loaded += [np.array(track.members) for vehicle in model.vehicles.values() for track in vehicle.tracks]
    along = float(joints[model.members[np.concatenate(loaded)]].mean()) if loaded else 0.0
    return along + float(forces[joints].sum() / max(forces.sum(), 1e-300))


def grid(aligned: AlignedModel) -> list[TrueView]:
    """Two layers, each with members both ways, that lie close together. Empty if it is not one."""
    model = aligned.model
    directions = unit(model.runs)
    crossed = np.cross(
        directions[:: len(directions) // 40 + 1, None], directions[None, :: len(directions) // 37 + 1]
    ).reshape(-1, 3)
    normals = unit(crossed[norm(crossed) > 0.5])
    # A grid that is laid to a fall has its layers square to the thinnest direction of its joints.
    nearest = normals[np.argsort(-np.abs(normals @ best_plane(model.joints)[1][2]))[:1]]
    for normal in (model.up, *nearest[np.abs(nearest @ model.up) > 0.7]):
        if found := _layers(aligned, normal * np.sign(normal @ model.up)):
            return found
    return []


def _layers(aligned: AlignedModel, normal: Array) -> list[TrueView]:
    model = aligned.model
    heights = (model.joints - model.joints[0]) @ normal
    levels = ranks_of(heights, aligned.close)
    counts = np.bincount(levels)
    fullest = np.sort(np.argsort(-counts, kind="stable")[:2])
    if len(fullest) < 2 or counts[fullest].sum() < 0.7 * len(levels):
        return []
    lower, upper = (levels == each for each in fullest)
    bottom, top = aligned.between(lower), aligned.between(upper)
    webs = np.setdiff1d(aligned.between(lower | upper), np.concatenate([bottom, top]))
    depth = heights[upper].mean() - heights[lower].mean()
    leaning = np.abs(unit(model.runs[webs]) @ normal) < 0.99
    if aligned.extent[:2].min() < 2 * depth or leaning.sum() <= 0.4 * len(webs):
        return []
    if len(webs) < 0.4 * (len(top) + len(bottom)):  # two parallel slopes of a folded roof
        return []
    if not (aligned.is_two_way(top, 0.3) and aligned.is_two_way(bottom, 0.3)):
        return []
    along = unit(aligned.axes[0] - normal * (aligned.axes[0] @ normal))
    axes = np.array([along, np.cross(normal, along)]) + 0.0
    parts = {"TOP LAYER": top, "BOTTOM LAYER": bottom, "WEBS": webs[leaning]}
    if not leaning.all():  # posts are points in plan, so such webs are read truss by truss
        del parts["WEBS"]
    return [TrueView(name, axes, members, "layers") for name, members in parts.items()]
