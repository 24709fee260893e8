"""Sway: of the whole structure, and of each storey of each column."""

from collections.abc import Iterator
from itertools import pairwise, repeat

import numpy as np

from ..arrays import Array, components, groups, perpendiculars, unit
from ..model.model import Kind, Model
from ..model.topology import straight_runs
from .columns import load_bearing_members, supported_vertically, upright
from .frame_lines import frame_lines
from .measurements import Measurements, Points, measured

FLOOR_SLOPE = np.radians(30)  # a steeper bar that meets a column is a brace, and makes no storey
RAKE = np.radians(30)  # a bending member that stands on a support is a column up to this rake
COVERS = 0.8  # of a chord's length: what stands on more of it is the rest of a truss
PLUMB = np.radians(1)  # bars that rake more are the legs of a tower


def sway_measurements(points: Points) -> Iterator[Measurements]:
    model = points.model
    heights, level = points.heights[: len(model.joints)], perpendiculars(model.up)
    base, load_bearing = heights[model.supported].min(), load_bearing_members(model)
    if (whole := heights.max() - base) > points.tolerance:
        yield measured(np.arange(len(heights)), bases=[0], shares=0.0, axes=level, length=whole, what="overall")
    is_beam, not_upright, supports = model.kinds == Kind.BEAM, ~upright(model), supported_vertically(model)
    stands = supports[model.members].all(axis=1) & (model.kinds == Kind.BAR) & upright(model, PLUMB)
    is_flat = np.abs(model.runs @ model.up) <= np.sin(FLOOR_SLOPE) * model.lengths
    is_post = (is_beam & ~not_upright) | ((model.kinds == Kind.BAR) & upright(model, PLUMB))
    transferred = _transferred_columns(points, is_post & ~supports[model.members].all(axis=1), is_flat, supports)
    columns = model.members[(is_beam & ~not_upright) | stands | transferred]
    is_floor = is_flat | (is_beam & ~upright(model, RAKE))
    # A bracket makes no floor, so the storeys are also taken without those.
    floors = np.array([model.supported, model.supported])
    floors[0, model.members[is_floor]] = floors[1, model.members[is_floor & load_bearing]] = True
    lines = _frame_lines_at_joints(points, np.flatnonzero(not_upright), supports) if not supports[columns].all() else []
    is_transferred = np.isin(np.arange(len(heights)), model.members[transferred])
    stacks = [np.unique(columns[each]) for each in groups(components(len(heights), columns)[columns[:, 0]])]
    for stack, is_raking in (*zip(stacks, repeat(False)), *zip(_rakers(model, points.tolerance), repeat(True))):
        joints = stack[np.argsort(heights[stack], kind="stable")]
        if is_raking and not model.supported[joints[0]]:
            continue
        cuts = floors[:, joints]
        cuts[:, [0, -1]] = True
        numbers = {pair: k for cut in cuts for k, pair in enumerate(pairwise(joints[cut].tolist()), start=1)}
        for (foot, head), number in numbers.items():
            is_storey = is_raking or supports[foot]
            is_web = (
                not is_storey and not is_transferred[[foot, head]].all() and lines[foot] & lines[head]
            )  # of a truss
            if not is_web and (height := heights[head] - heights[foot]) > points.tolerance:
                what = f"storey {number}" if is_storey else "upper storey"
                yield measured(np.array([head]), bases=[foot], shares=1.0, axes=level, length=height, what=what)
    body = np.unique(model.members[load_bearing])  # a flagpole or a parapet must not raise what the rest is allowed
    if points.tolerance < (height := heights[body].max(initial=base) - base) < whole - points.tolerance:
        yield measured(body, bases=[0], shares=0.0, axes=level, length=height, what="overall")


def _transferred_columns(points: Points, is_post: Array, is_flat: Array, supports: Array) -> Array:
    """For each member, whether it is a column of something that stands on a beam or a truss, such as a penthouse.

    What stands on the bottom chord of a truss reaches a support, or covers most of that chord. This does neither.
    """
    model, found, webs = points.model, np.zeros(len(is_post), bool), np.zeros(len(is_post), bool)
    flat, count = np.flatnonzero(is_flat & (model.kinds != Kind.TENSION)), len(model.joints)
    if not is_post.any() or not len(flat):
        return found
    is_foot = np.zeros(count, bool)
    is_foot[model.members[is_post, (model.runs[is_post] @ model.up < 0) * 1]] = True
    for run in groups(straight_runs(model.joints, model.members[flat], tolerance=points.tolerance)):
        if not is_foot[own := np.unique(model.members[flat[run]])].any():
            continue
        direction = model.directions[flat[run[0]]]
        side = unit(np.cross(direction, model.up))
        along, off, over = (
            np.array([direction, side, np.cross(side, direction)]) @ (model.joints - model.joints[own[0]]).T
        )
        reach = points.tolerance + 1e-3 * (span := np.ptp(along[own]))
        near = np.flatnonzero((np.abs(off) <= reach)[model.members].all(axis=1))
        above = near[(over[model.members[near]] > reach).any(axis=1)]
        for part in groups(components(count, model.members[above])[model.members[above, 0]]):
            members = above[part]
            joints, posts = np.unique(model.members[members]), members[is_post[members]]
            if (feet := np.count_nonzero(np.isin(joints, own))) < 2:
                continue
            if supports[joints].any() or np.ptp(along[joints]) > COVERS * span:
                webs[posts[np.isin(model.members[posts], own).any(axis=1)]] |= supports[joints].any() and feet > 2
            elif len(posts) > 1 or (model.kinds[posts] == Kind.BEAM).all():
                found[posts] = True
    return found & ~webs


def _rakers(model: Model, tolerance: float) -> list[Array]:
    """The joints of each straight run of bending members that rakes too far for a plain column."""
    ends = model.members[(model.kinds == Kind.BEAM) & upright(model, RAKE) & ~upright(model)]
    if not len(ends):
        return []
    return [np.unique(ends[run]) for run in groups(straight_runs(model.joints, ends, tolerance=tolerance))]


def _frame_lines_at_joints(points: Points, not_upright: Array, supports: Array) -> list[set[int]]:
    found: list[set[int]] = [set() for _ in supports]
    for number, members in enumerate(frame_lines(points, not_upright, supports)):
        for joint in points.model.members[members].ravel().tolist():
            found[joint].add(number)
    return found
