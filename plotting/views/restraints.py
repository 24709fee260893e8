"""Every restraint that the checks rely on: a mark where it is at a point, and hatching where it has a spacing."""

from collections import defaultdict
from collections.abc import Collection
from functools import partial

import numpy as np

from analysis import Kind, Model
from analysis.arrays import Array, norm, unit
from analysis.results.design import Restraint, Verdict

from ..paper.notation import Notation
from ..paper.patches import upright
from ..paper.scene import Item, Lines, Shape
from ..paper.symbols import across
from ..wording import members_text
from .canvas import CROWD, Canvas
from .framing import ViewFraming
from .key import KeyEntry
from .member_labels import WEBS

ROLE = "restraint"
DIAMOND = 1.4 * np.array([(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)])
SQUARE = 1.0 * np.array([(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)])
MARKS = {"support": (SQUARE, True), "brace": (DIAMOND, True), "flange": (DIAMOND, False), "elastic": (SQUARE, False)}
MEANINGS = {
    "support": "Laterally restrained at its support",
    "brace": "Braced laterally and against twist",
    "flange": "Braced at the upper or outer flange only",
    "elastic": "Elastic lateral restraint",
    "member": "Restrained by the member that it meets",
}
SPACED = {
    "brace": "Braced laterally and against twist at least every {}",
    "flange": "Upper or outer flange braced at least every {}",
    "given": "Taken as restrained at least every {}, as given",
}
SET_IN, HATCH, REACH = 3.0, 2.0, 0.85  # mm: a tick from its joint; between hatches; to each side, short of any label


def draw_restraints(canvas: Canvas, verdict: Verdict, kinds: Collection[str] = MEANINGS) -> list[KeyEntry]:
    """Returns the key to what it drew."""
    model, shown = canvas.model, set(canvas.members.tolist())
    if len(shown) > CROWD:
        canvas.notes.append("There are too many members to draw their restraints: the JSON file has the lengths.")
        return []
    spaced = sorted({member for each in verdict.spacings for member in each.members} & shown)
    for start, end in canvas.points[model.members[spaced]]:
        canvas.items += _hatching(start, end)
    in_view, used, carried = set(model.members[canvas.members].ravel().tolist()), set(), set()
    for each in verdict.restraints:
        joint = _joint_of(model, each)
        # A restraint at a joint names one of its members, but shows in every view that has the joint.
        if each.kind not in kinds or not (each.member in shown or joint in in_view):
            continue
        used.add(each.kind)
        if each.kind == "member" and joint is not None:
            carried.add((each.member, joint))
        elif each.kind in MARKS:
            point = _on_paper(canvas, each) if joint is None else canvas.points[joint]
            canvas.items += _mark(each.kind, point, point)
            canvas.placer.solid.add(upright((*(point - 1.3), *(point + 1.3))))
    for member, joint in sorted(carried | _webs_beside(canvas, verdict, {joint for _, joint in carried})):
        start, end = canvas.points[model.members[member]]
        canvas.items += _tick(start, end, canvas.points[joint]) if member in shown else []
    return restraint_key(model, verdict, canvas.notation, shown, used)


def _webs_beside(canvas: Canvas, verdict: Verdict, joints: set[int]) -> set[tuple[int, int]]:
    """A joint that restrains the end of one web restrains the others that end there too."""
    if not joints:
        return set()
    model, webs = canvas.model, canvas.members[np.isin(ViewFraming(canvas).names, list(WEBS))]
    struts = [m for m in webs.tolist() if model.kinds[m] != Kind.TENSION and verdict.members[m].ratio is not None]
    return {(member, joint) for member in struts for joint in model.members[member].tolist() if joint in joints}


def _joint_of(model: Model, restraint: Restraint) -> int | None:
    ends = model.members[restraint.member]
    gaps = norm(model.joints[ends] - restraint.place)
    return int(ends[gaps.argmin()]) if gaps.min() <= 1e-6 * model.size else None


def restraint_key(
    model: Model, verdict: Verdict, notation: Notation, shown: Collection[int], kinds: Collection[str] = MEANINGS
) -> list[KeyEntry]:
    used = {each.kind for each in verdict.restraints if each.kind in kinds}
    key = [
        KeyEntry(text, _tick_sample if kind == "member" else partial(_mark, kind))
        for kind, text in MEANINGS.items()
        if kind in used
    ]
    alike: dict[str, set[int]] = defaultdict(set)
    for each in verdict.spacings:
        alike[SPACED[each.kind].format(notation.distance(each.spacing))].update(each.members)
    for text, members in alike.items():
        if not members.isdisjoint(shown):
            key.append(KeyEntry(f"{text}: {members_text(model, sorted(members))}", _hatching_sample))
    return key


def restraints_of(model: Model, verdict: Verdict) -> list[frozenset[str]]:
    """For each member, what restrains it besides other members. One view may stand for another only if these agree."""
    found: list[set[str]] = [set() for _ in model.members]
    at_joints = defaultdict(set)
    for each in verdict.restraints:
        if (joint := _joint_of(model, each)) is None:
            gap = norm(model.joints[model.members[each.member]] - each.place).min()
            found[each.member].add(f"{each.kind} {gap:.4g}")
        elif each.kind != "member":
            at_joints[joint].add(each.kind)
    for spacing in verdict.spacings:
        for member in spacing.members:
            found[member].add(f"{spacing.kind} every {spacing.spacing:.4g}")
    return [
        frozenset(own | at_joints[a] | at_joints[b]) for own, (a, b) in zip(found, model.members.tolist(), strict=True)
    ]


def _on_paper(canvas: Canvas, restraint: Restraint) -> Array:
    """By its share of the member, which may be drawn shortened."""
    model, member = canvas.model, restraint.member
    first, second = model.members[member]
    part = (restraint.place - model.joints[first]) @ model.runs[member] / model.lengths[member] ** 2
    return np.asarray(canvas.points[first] + part * (canvas.points[second] - canvas.points[first]))


def _mark(kind: str, start: Array, end: Array) -> list[Item]:
    outline, is_solid = MARKS[kind]
    return [Shape(outline + (start + end) / 2, ROLE, "solid" if is_solid else "paper")]


def _tick(start: Array, end: Array, point: Array) -> list[Item]:
    """Set in from a joint, so that it is plain which member is restrained."""
    length, direction = float(norm(end - start)), unit(end - start)
    inset = min(SET_IN, 0.25 * length)
    middle = start + np.clip((point - start) @ direction, inset, length - inset) * direction
    return [Lines(np.array([[middle - REACH * across(direction), middle + REACH * across(direction)]]), ROLE, 1.5)]


def _hatching(start: Array, end: Array) -> list[Item]:
    direction = unit(end - start)
    count = min(max(int(norm(end - start) / HATCH), 1), 500)
    middles = start + np.outer((np.arange(count) + 0.5) / count, end - start)
    slant = REACH * (across(direction) + 0.7 * direction)
    return [Lines(np.stack([middles - slant, middles + slant], axis=1), ROLE, 0.7)]


def _tick_sample(start: Array, end: Array) -> list[Item]:
    return [Lines(np.array([[start, end]]), "ratio-low"), *_tick(start, end, start)]


def _hatching_sample(start: Array, end: Array) -> list[Item]:
    return [Lines(np.array([[start, end]]), "ratio-low"), *_hatching(start, end)]
