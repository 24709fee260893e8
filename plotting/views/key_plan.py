"""A small isometric view, without forces, that shows where each true view lies."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import ConvexHull

from analysis import Model
from analysis.arrays import Array, nearest_on_segments, norm, unit

from ..paper.metrics import width, wrap
from ..paper.pagination import Room
from ..paper.scene import Item, Lines, Panel, Shape, Text, bounds, circle, polyline
from ..paper.style import LABEL, PITCH, SMALL
from ..paper.symbols import axis_triad, ring_around
from ..structure import SolvedStructure, world_axes
from .true_views.likeness import ungrouped
from .view import TrueView, members_of

MOST_NAMED = 7  # with more, only the first and last of each kind are
FINEST = 1.6  # mm; members shorter than this on paper would be a blot


def key_plan(structure: SolvedStructure, true_views: Sequence[TrueView], room: Room) -> Panel:
    """The structure takes up `room` at most; the names and the caption are outside it."""
    model, every = structure.model, ungrouped(true_views)
    seen = (model.joints - model.joints[0]) @ structure.axes.T
    extent = np.maximum(np.ptp(seen, axis=0), 1e-9 * model.size)
    scale = float(np.min(np.array(room) / extent))
    points = (seen - seen.min(axis=0)) * scale
    uses = np.bincount(np.concatenate([members_of(model, each) for each in every]), minlength=len(model.members))
    items = _structure(model, points, every, uses, scale * model.typical_length >= FINEST)
    faces = [each for each in every if each.kind == "faces"]
    # The plan of the feet names the faces that are turned away.
    hidden = [face for face in faces if np.cross(*face.axes) @ np.cross(*structure.axes) < 0.05]
    named = _named([each for each in every if each not in hidden])
    tall = bool(extent[1] > extent[0])
    marks = [
        _mark(model, points, true_view, uses, 0 if tall or len(named) > 2 else 1, index % 2)
        for index, true_view in enumerate(named)
    ]
    names = [true_view.short_name for true_view in named]
    # The table of reactions names supports that the main elevation does not show.
    behind = np.setdiff1d(np.flatnonzero(model.supported), model.members[members_of(model, every[0])])
    if not faces and len(behind) + len(names) <= MOST_NAMED:
        names += [f"joint {model.joint_name(joint)}" for joint in behind]
        marks += list(points[behind])
    items += _names(names, np.array(marks), extent * scale, tall or len(named) > 2)
    if faces:
        _, bottom, right, _ = bounds(items)
        items += _plan_of_feet(model, faces, np.array([right + 24, bottom + 19]))
    left, bottom, right, _ = bounds(items)
    items += axis_triad(structure.axes, np.array([max(right - 8, left + 36), bottom - 10]), small=True)
    items.append(Text("KEY", left, bottom - 4, bold=True))
    items.append(polyline("rule", (left, bottom - 6.3), (left + width("KEY", LABEL), bottom - 6.3)))
    note = "Not to scale." + (f" Tinted: {every[0].short_name}." if _is_tinted(every) else "")
    for row, line in enumerate(wrap(note, SMALL, max(right - left - 22, 24.0))):
        items.append(Text(line, left, bottom - 8.6 - row * SMALL * PITCH, height=SMALL))
    return Panel(items, bounds(items), "Geometry")


def _is_tinted(true_views: Sequence[TrueView]) -> bool:
    return true_views[0].kind not in ("projections", "faces")


def _structure(model: Model, points: Array, true_views: Sequence[TrueView], uses: Array, whole: bool) -> list[Item]:
    items: list[Item] = []
    if _is_tinted(true_views):
        items.append(Shape(_outline(model, points, true_views[0]), "plate", "tint"))
    if whole:
        items.append(Lines(points[model.members[uses <= 1]], "ghost", 0.7))
    else:
        items += [Shape(_outline(model, points, each), "ghost") for each in true_views if each.kind != "faces"]
    items.append(Lines(points[model.members[uses > 1]], "bar", 0.6))
    items += [Lines(points[_feet(model, each)][None], "part") for each in true_views if each.kind == "faces"]
    items += [circle(point, 0.5, "support", "solid") for point in points[model.supported][:150]]
    return [item for item in items if not isinstance(item, Lines) or len(item.points)]


def _outline(model: Model, points: Array, true_view: TrueView) -> Array:
    corners = points[np.unique(model.members[members_of(model, true_view)])]
    return corners[ConvexHull(corners, qhull_options="QJ").vertices] if len(corners) > 3 else corners


def _feet(model: Model, face: TrueView) -> Array:
    joints = np.unique(model.members[members_of(model, face)])
    return joints[np.argsort(~model.supported[joints], kind="stable")[:2]]


def _plan_of_feet(model: Model, faces: Sequence[TrueView], centre: Array) -> list[Item]:
    """The letter of each face, and the joints that the table of reactions names."""
    pairs = np.array([_feet(model, face) for face in faces])
    feet = np.unique(pairs)
    plan = (model.joints - model.joints[feet].mean(axis=0)) @ world_axes(model)[:2].T
    plan *= 12.0 / norm(plan[feet]).max()
    items: list[Item] = [Lines(centre + plan[pairs], "bar")]
    items.append(Text("PLAN", centre[0], centre[1], height=SMALL, align="center"))
    for face, pair in zip(faces, pairs, strict=True):
        x, y = centre + plan[pair].mean(axis=0) + 3.2 * unit(plan[pair].mean(axis=0))
        items.append(Text(face.name.split()[1], x, y, align="center", bold=True))
    for joint in feet.tolist():
        half = max(width(name := model.joint_name(joint), LABEL) / 2 + 0.9, 2.3)
        x, y = centre + plan[joint] + unit(plan[joint]) * (half + 1.5, 3.8)
        items += [circle(centre + plan[joint], 0.6, "support", "solid"), ring_around(x, y, half, "name")]
        items.append(Text(name, x, y, "name", align="center"))
    return items


def _named(true_views: Sequence[TrueView]) -> list[TrueView]:
    if len(true_views) <= MOST_NAMED:
        return list(true_views)
    sets: dict[tuple[str, bool], list[TrueView]] = {}
    for true_view in true_views:
        lettered = true_view.short_name[-1].isalpha()
        sets.setdefault((true_view.kind, lettered), []).append(true_view)
    return [
        each
        for same in sets.values()
        for each in (same if len(same) <= 2 or same[0].kind == "faces" else (same[0], same[-1]))
    ]


def _mark(model: Model, points: Array, true_view: TrueView, uses: Array, axis: int, turn: int) -> Array:
    """Where its leader ends: on a member of its own, clear of other lines and near the edge of the picture."""
    if true_view.kind == "faces":
        return points[_feet(model, true_view)].mean(axis=0)
    members = members_of(model, true_view)
    members = members[uses[members] == uses[members].min()]
    members = members[:: len(members) // 80 + 1]
    ends = points[model.members[members]]
    places = np.concatenate([ends[:, 0] + part * (ends[:, 1] - ends[:, 0]) for part in (0.3, 0.5, 0.7)])
    others = points[np.delete(model.members, members_of(model, true_view), axis=0)[:1000]]
    clear = nearest_on_segments(places[:, None], others[:, 0], others[:, 1])[1].min(axis=1, initial=1.5)
    size = points.max(axis=0)
    edge = np.minimum(places[:, axis], size[axis] - places[:, axis])
    # Neighbours in the list lean to opposite ends, which spreads the names.
    lean = places[:, 1 - axis] / max(size[1 - axis], 1e-9) * (1 if turn else -1)
    return places[np.argmax(np.round(8 * clear - 0.5 * edge + lean, 6))]


def _names(names: list[str], marks: Array, size: Array, tall: bool) -> list[Item]:
    """In columns beside the picture, or else in rows above and below it."""
    axis, items = (0 if tall else 1), list[Item]()
    for far in (False, True):
        chosen = [k for k in np.argsort(marks[:, 1 - axis]) if (marks[k, axis] > size[axis] / 2) == far]
        sizes = np.array([SMALL * 2 if tall else width(names[k], SMALL) + 3 for k in chosen])
        line, out = (size[axis] + 3.0, 1) if far else (-3.0, -1)
        for k, along in zip(chosen, _spread(marks[chosen, 1 - axis], sizes), strict=True):
            end = (line, along) if tall else (along, line)
            items += [polyline("name", marks[k], end), circle(marks[k], 0.35, "name", "solid")]
            if tall:
                items.append(Text(names[k], line + 0.8 * out, along, "name", SMALL, "left" if far else "right"))
            else:
                items.append(Text(names[k], along, line + 2.0 * out, "name", SMALL, "center"))
    return items


def _spread(wanted: Array, sizes: Array) -> Array:
    """Middles near those wanted, in the same order, with no overlap."""
    places = wanted.copy()
    for k in range(1, len(places)):
        places[k] = max(places[k], places[k - 1] + (sizes[k - 1] + sizes[k]) / 2)
    return places - (places - wanted).mean() if len(places) else places
