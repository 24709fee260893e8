"""The floors, frame lines and slopes that hold a structure's members, and plain projections of whatever is left."""

from itertools import combinations

import numpy as np

from analysis.arrays import Array, components, groups, members_at_joints, norm, unit

from ..view import TrueView
from .aligned import AlignedModel, letter, with_place
from .forms import plan_at

MOST_TRIED, MOST_JOINTS, MOST_SLOPES = 150, 1500, 40


def frames(aligned: AlignedModel, left: Array) -> list[TrueView]:
    """The floors and the upright planes along both axes, where they hold members that are `left`."""
    floors = [each for each in aligned.slices(2) if left[each].any() and _is_floor(aligned, each)]
    found = [plan_at(aligned, members, number) for number, members in enumerate(floors, start=1)]
    for axis in (1, 0):
        lines = [each for each in aligned.slices(axis) if _is_frame(aligned, each, left)]
        if aligned.axes[axis, np.abs(aligned.axes[axis]).argmax()] < 0:
            lines.reverse()
        for index, members in enumerate(lines):
            word = "FRAME" if np.isin(members, aligned.model.beams).any() else "TRUSS"
            name = f"{word} {letter(index) if axis else index + 1}"
            name = with_place(name, aligned.place(members, aligned.axes[axis]))
            found.append(TrueView(name, aligned.upright(aligned.axes[axis]), members, f"{word.lower()} lines"))
    return found


def _is_floor(aligned: AlignedModel, members: Array) -> bool:
    return aligned.is_two_way(members, 0.15) and _closes(aligned, members)


def _closes(aligned: AlignedModel, members: Array) -> bool:
    """Whether the members form a closed panel."""
    joints, ends = np.unique(aligned.model.members[members], return_inverse=True)
    return len(members) > len(joints) - len(np.unique(components(len(joints), ends.reshape(-1, 2))))


def _is_frame(aligned: AlignedModel, members: Array, left: Array) -> bool:
    """Closed panels, or beams on columns; not a mere line of rafters over the folds of a roof."""
    if len(members) < 3 or not (left[members] & ~aligned.is_level[members]).any() or not aligned.is_two_way(members):
        return False
    return _closes(aligned, members) or bool((norm(aligned.runs[members, :2]) <= aligned.close).sum() >= 2)


def slopes(aligned: AlignedModel, left: Array) -> list[TrueView]:
    """Sloping and skew planes with closed panels, those with most of the members that are `left` first."""
    model, left = aligned.model, left.copy()
    options = [(normal, part) for normal, members in _planes(aligned, left) for part in _pieces(aligned, members)]
    chosen: list[tuple[Array, Array]] = []
    while options and len(chosen) < MOST_SLOPES:
        gains = [int(left[members].sum()) for _, members in options]
        if max(gains) < 2:
            break
        chosen.append(options.pop(int(np.argmax(gains))))
        left[chosen[-1][1]] = False
    chosen.sort(key=lambda each: tuple(np.round(aligned.ends[each[1]].mean(axis=(0, 1)) / aligned.close)[[1, 0, 2]]))
    found: list[TrueView] = []
    for normal, members in chosen:
        rise = abs(normal @ model.up)
        word = "SLOPE" if 0.02 < rise < 0.9999 else "WALL" if rise <= 0.02 else "PLAN"
        right = aligned.axes[0] if word == "PLAN" else aligned.upright(normal)[0]
        upward = np.cross(normal, right)
        upward = aligned.axes[1] if word == "PLAN" else upward * np.sign(upward @ model.up)
        kind = f"{word.lower()}s"
        number = 1 + sum(each.kind == kind for each in found)
        found.append(TrueView(f"{word} {number}", np.array([right, upward]) + 0.0, members, kind))
    return found


def _planes(aligned: AlignedModel, left: Array) -> list[tuple[Array, Array]]:
    """The normal and the members of the planes in which most pairs of members meet."""
    model = aligned.model
    meeting = members_at_joints(len(model.joints), model.members)
    joints = np.unique(model.members[left])
    joints = np.random.default_rng(0).permutation(joints)[:MOST_JOINTS].tolist()
    pairs = np.array([(j, *pair) for j in joints for pair in combinations(meeting[j][:12], 2)], int).reshape(-1, 3)
    directions, points = unit(model.runs), model.joints - model.joints[0]
    normals = np.cross(directions[pairs[:, 1]], directions[pairs[:, 2]])
    useful = (norm(normals) > 0.2) & left[pairs[:, 1:]].any(axis=1)
    normals, through = unit(normals[useful]), points[pairs[useful, 0]]
    normals *= np.where(normals @ (0.13, 0.31, 0.94) < 0, -1, 1)[:, None]
    offsets = (normals * through).sum(axis=1)
    keys = np.round(np.column_stack([normals * 100, offsets / (10 * aligned.close)])) + 0.0
    _, first, votes = np.unique(keys, axis=0, return_index=True, return_counts=True)
    found: dict[bytes, tuple[Array, Array]] = {}
    for index in first[np.argsort(-votes, kind="stable")[:MOST_TRIED]]:
        members = aligned.between(np.abs(points @ normals[index] - offsets[index]) <= 2 * aligned.close)
        found.setdefault(members.tobytes(), (normals[index], members))
    return list(found.values())


def _pieces(aligned: AlignedModel, members: Array) -> list[Array]:
    """The connected parts that are worth a view: a lone triangle is not."""
    if len(members) < 4:
        return []
    ends = aligned.model.members[members]
    parts = [members[each] for each in groups(components(len(aligned.points), ends)[ends[:, 0]]) if len(each) > 3]
    return [part for part in parts if _closes(aligned, part)]


def projections(aligned: AlignedModel, left: Array) -> list[TrueView]:
    """A plan or elevation of the members that are `left`, each with those that no other hides there."""
    found: list[TrueView] = []
    left, whole = left.copy(), left.all()
    directions = {"PLAN": [0, 1], "FRONT ELEVATION": [0, 2], "SIDE ELEVATION": [1, 2]}
    while directions and left.any():
        seen = {name: unhidden(aligned, np.flatnonzero(left), axes) for name, axes in directions.items()}
        name = max(seen, key=lambda each: len(seen[each]))
        if len(seen[name]) < 0.5 * left.sum():
            break
        title = name if whole and not found else f"OTHER MEMBERS, {name}"
        found.append(TrueView(title, aligned.axes[directions.pop(name)], seen[name], "projections"))
        left[seen[name]] = False
    return found


def unhidden(aligned: AlignedModel, members: Array, axes: list[int]) -> Array:
    """Those that are neither seen end on nor exactly behind another."""
    ends = aligned.ends[members][:, :, axes]
    runs = ends[:, 1] - ends[:, 0]
    keys = np.round(np.column_stack([ends.mean(axis=1), np.abs(runs)]) / (3 * aligned.close) + 0.123)
    keys = np.column_stack([keys, np.sign(keys[:, 2] * keys[:, 3] * runs[:, 0] * runs[:, 1])]) + 0.0
    _, which, counts = np.unique(keys, axis=0, return_inverse=True, return_counts=True)
    return members[(counts[which.ravel()] == 1) & (norm(runs) > 0.25 * aligned.model.lengths[members])]
