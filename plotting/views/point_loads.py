"""Point loads as arrows. Equal ones in a row have their tails joined, and are labelled once."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis import LoadCase, Model
from analysis.arrays import Array, components, groups, norm, unit

from ..line_loads import is_normal
from ..paper.labels import Label, along, beside
from ..paper.patches import patch_along
from ..paper.scene import Lines
from ..paper.symbols import across, arrow
from ..structure import display_axes
from .canvas import Canvas

LENGTH, LEAST = 8.0, 4.5  # mm, of the arrows of the largest and smallest loads
MOST_ARROWS, MOST_LABELS, MOST_LISTED = 300, 60, 8
MOST_IN_FULL = 120  # loads of one kind that are each labelled at full detail
NO_LINKS = np.zeros((0, 2), int)


class AppliedLoad(NamedTuple):
    """A force and a moment at one place."""

    place: Array
    force: Array
    moment: Array
    joint: int  # -1 between joints
    member: int  # -1 at a joint


def applied_loads(model: Model, case: LoadCase) -> list[AppliedLoad]:
    loaded = np.flatnonzero(case.forces.any(axis=1) | case.moments.any(axis=1)).tolist()
    acting = [AppliedLoad(model.joints[joint], case.forces[joint], case.moments[joint], joint, -1) for joint in loaded]
    for load in case.points:
        start, member = model.joints[model.members[load.member, 0]], load.member
        place = start + model.runs[member] * load.at / model.lengths[member]
        acting.append(AppliedLoad(place, np.array(load.force), np.array(load.moment), -1, member))
    return acting


def is_shown(canvas: Canvas, load: AppliedLoad) -> bool:
    return load.joint in canvas.joints if load.member < 0 else load.member in canvas.members


def components_of(canvas: Canvas, case: LoadCase, load: AppliedLoad) -> list[tuple[Array, str]]:
    """Each with a word for its direction. A typed joint load keeps its parts; one from purlins may be normal."""
    model, axes = canvas.model, display_axes(canvas.model)
    members = [load.member] if load.member >= 0 else []
    if not members and case.remarks and model.normal is not None:
        members = np.flatnonzero((model.members == load.joint).any(axis=1)).tolist()
    if any(is_normal(model, np.array([member]), load.force[None], axes) for member in members):
        return [(load.force, "normal")]
    parts = [value * axis for axis in axes if abs(value := float(load.force @ axis)) > 1e-9 * norm(load.force)]
    return [(part, f"{'+' if part.sum() > 0 else '-'}{'XYZ'[np.abs(part).argmax()]}") for part in parts]


class EqualLoads(NamedTuple):
    """Loads of one size and direction."""

    force: Array
    word: str  # for its direction
    loads: list[AppliedLoad]


def draw_arrows(canvas: Canvas, case: LoadCase, acting: Sequence[AppliedLoad], in_full: bool) -> list[str]:
    """Returns words for those that are not drawn: outside the view, end on, or too many."""
    show, found = canvas.notation.force, dict[tuple[object, ...], EqualLoads]()
    # Loads that were worked out from a pressure share the decimals of the largest. Typed ones stay as typed.
    largest = max((float(norm(load.force)) for load in acting), default=0.0)
    decimals = max(3 - int(np.floor(np.log10(largest))), 0) if case.remarks and largest else None
    in_view = sum(is_shown(canvas, load) for load in acting)
    for load in acting:
        drawn = in_view <= MOST_ARROWS and is_shown(canvas, load)
        for part, word in components_of(canvas, case, load):
            if decimals is not None and (size := round(float(norm(part)) * (1 + 1e-9), decimals)):
                part = size * unit(part)
            direction = np.round(unit(part), 2).tolist()
            key = (drawn and canvas.direction(part) is not None, show.given(float(norm(part))), *direction)
            found.setdefault(key, EqualLoads(part, word, [])).loads.append(load)
    equals = sorted((each for key, each in found.items() if key[0]), key=lambda each: -float(norm(each.force)))
    rows = [(each, row) for each in equals for row in _rows(canvas, each)]
    most = MOST_LABELS if canvas.is_flat else MOST_LABELS // 4
    if in_full and in_view <= MOST_IN_FULL:
        if not canvas.is_flat:  # no line joins the equal ones there
            rows = [(each, ([load], NO_LINKS)) for each in equals for load in each.loads]
        most = len(rows)
    if len(rows) > most:
        rows = [(each, (each.loads, NO_LINKS)) for each in equals]
    labelled = len(rows) if len(rows) <= most else 1
    labels = []
    for each, (loads, links) in rows:
        length = LEAST + (LENGTH - LEAST) * float(norm(each.force) / norm(equals[0].force))
        length *= min(max(canvas.typical / 25, 1.0), 1.6)
        labels.append((_draw_row(canvas, each._replace(loads=loads), links, length), loads))
        if len(equals) > 1 and len(rows) <= MOST_LISTED and len(loads) > 1 and not len(links):  # no line joins them
            canvas.notes.append(f"{show.given(float(norm(each.force)))} {each.word} {_where(canvas, loads)}.")
    # A row's label has the most to say, so it chooses first.
    for label, loads in sorted(labels[:labelled], key=lambda pair: len(pair[1]) == 1):
        canvas.label_or_note(label, _where(canvas, loads))
    if labelled < len(rows):
        canvas.notes.append(f"Only the largest is labelled, of {'; '.join(_said(canvas, equals))}.")
        canvas.notes.append("The schedule of loads has each." if in_full else "--detail full has each.")
    return _said(canvas, [each for key, each in found.items() if not key[0]])


def _where(canvas: Canvas, loads: list[AppliedLoad]) -> str:
    joints = [load.joint for load in loads if load.joint >= 0]
    members = list(dict.fromkeys(load.member for load in loads if load.member >= 0))
    places = [f"at {canvas.model.name_joints(joints)}"] if joints else []
    return " and ".join(places + ([f"on {canvas.model.name_members(members)}"] if members else []))


def _said(canvas: Canvas, equals: list[EqualLoads]) -> list[str]:
    show, by_direction = canvas.notation.force.given, defaultdict(list)
    for each in equals:
        by_direction[each.word].append((len(each.loads), float(norm(each.force))))
    said = []
    for word, found in by_direction.items():
        counts, sizes = zip(*found, strict=True)
        if len(found) > 3:
            said.append(f"{sum(counts)} loads {word}, from {show(min(sizes))} to {show(max(sizes))}")
        else:
            said += [f"{count} × {show(size)} {word}" for count, size in found]
    return said


def _rows(canvas: Canvas, equal: EqualLoads) -> list[tuple[list[AppliedLoad], Array]]:
    """The loads of each row, with the pairs of them that are neighbours along a member."""
    loads, ends = equal.loads, canvas.model.members
    at_joint = {load.joint: index for index, load in enumerate(loads) if load.joint >= 0}
    pairs = [(at_joint[a], at_joint[b]) for a, b in ends[canvas.members].tolist() if a in at_joint and b in at_joint]
    on_member = defaultdict(list)
    for index, load in enumerate(loads):
        on_member[load.member].append(index)
    for member, some in on_member.items():
        if member >= 0:
            pairs += pairwise(sorted(some, key=lambda index: float(loads[index].place @ canvas.model.runs[member])))
    links = np.array(pairs, int).reshape(-1, 2)
    if not canvas.is_flat and len(loads) > 2:  # lines between tails could not be told from members
        return [(loads, links[:0])]
    points, direction = canvas.at(np.array([load.place for load in loads])), canvas.direction(equal.force)
    assert direction is not None
    links = links[np.abs(unit(points[links[:, 1]] - points[links[:, 0]]) @ across(direction)) > 0.7]
    sets = components(len(loads), links)
    links = links[np.bincount(sets)[sets[links[:, 0]]] > 2]  # two are no row
    return [
        ([loads[index] for index in row], np.searchsorted(row, links[np.isin(links[:, 0], row)]))
        for row in map(np.sort, groups(components(len(loads), links)))
    ]


def _draw_row(canvas: Canvas, row: EqualLoads, links: Array, length: float) -> Label:
    points, direction = canvas.at(np.array([load.place for load in row.loads])), canvas.direction(row.force)
    assert direction is not None
    side, starts = _side(canvas, row, points, direction, length)
    nears, fars = points + np.outer(starts, side), points + np.outer(starts + length, side)
    for near, far in zip(nears, fars, strict=True):
        canvas.items += arrow(near, far, "load", 2.0) if side @ direction > 0 else arrow(far, near, "load", 2.0)
        canvas.reserve(near, far, 0.7)
    if len(links):
        canvas.items.append(Lines(fars[links], "dimension"))
        canvas.avoid(fars[links])
    text = canvas.notation.force.given(float(norm(row.force)))
    text = f"{len(points)} × {text}" if len(points) > 1 else text
    if row.word == "normal" or canvas.model.normal is None:
        text += f" {row.word}"
    outmost = np.argsort(np.round(norm(fars - fars.mean(axis=0)) * 0.01 - fars @ side, 3), kind="stable")
    labels = [beside(text, "load", fars[index], side, 0.6) for index in outmost[:16]]
    label = labels[0]
    label.spots = [spot for each in labels for spot in each.spots[:5]] + label.spots[5:]
    if len(links):
        first, last = fars[(fars @ across(side)).argmin()], fars[(fars @ across(side)).argmax()]
        label.spots = along(text, "load", first, last, side).spots[::2] + label.spots
    return label


def _side(canvas: Canvas, row: EqualLoads, points: Array, direction: Array, length: float) -> tuple[Array, Array]:
    """Behind the loads, unless it is clearer in front; and how far out each arrow starts, to pass a support."""
    options = []
    for side in (-direction, direction):
        symbols = [canvas.symbols.get(load.joint, ()) for load in row.loads]
        starts = np.array([max((deep for lies, deep in each if lies @ side > 0.6), default=0.0) for each in symbols])
        cost = float((starts > 0).sum())
        for point, start in list(zip(points, starts, strict=True))[:30]:
            patch = patch_along(point + (start + 2.5) * side, point + (start + length + 3) * side, 0.5)
            cost += canvas.placer.lines.count(patch) + 3 * canvas.placer.solid.hit(patch)
        on_top = not canvas.is_flat and side[1] > 0.99
        options.append((0.0 if on_top else cost, side, starts + 0.7))
    return min(options, key=lambda option: option[0])[1:]
