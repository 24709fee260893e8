"""Deflection and sway against their limits."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

import numpy as np

from ..arrays import Array
from ..combining.actions import types_by_name
from ..findings import listed
from ..model.model import Limit, Model
from ..results.design import STATUSES
from ..results.solution import LimitCheck, Solution
from .bars import LoadedBars
from .beams import BoundsOver
from .columns import upright
from .measurements import Measurements, Points, concatenated, worst_of_each
from .sideways import column_measurements
from .spans import find_spans
from .storeys import sway_measurements

NOTHING = {
    "deflection": "no span or overhang was found, with a joint or a beam in it",
    "sway": "the structure has no height above its lowest support",
}


def worst_check(checks: Iterable[LimitCheck]) -> LimitCheck | None:
    """A failure comes before one that could not be made, and that before any pass."""
    return max(checks, key=lambda check: (STATUSES.index(check.status), check.ratio or 0.0), default=None)


def limits_of(solution: Solution) -> tuple[LimitCheck, ...]:
    return check_limits(solution.model, solution.bounds, solution.has)


def check_limits(model: Model, bounds: BoundsOver, has: Callable[[str], bool]) -> tuple[LimitCheck, ...]:
    return tuple(_with_cases_left_out(model, _check(model, limit, bounds, has), bounds, has) for limit in model.limits)


def _with_cases_left_out(model: Model, check: LimitCheck, bounds: BoundsOver, has: Callable[[str], bool]) -> LimitCheck:
    """A pass on the SLS combinations names the loads that are in none, if they might take it over."""
    limit = check.limit
    if limit.cases or not check.passes:
        return check
    chosen = [name for each in model.limits if each.kind == limit.kind for name in each.cases]
    held = {name for each in model.of_state("SLS") for name, factor in model.combinations[each].items() if factor}
    unjudged = model.left_out_of([*model.of_state("SLS"), *(name for name in chosen if name in model.combinations)])
    dead = {name for name in model.cases if _is_dead(model, name)}
    # With no dead load at all, it is a limit on the variable loads alone.
    left = [name for name in unjudged if name not in chosen and (name not in dead or dead & held)]

    @cache
    def alone(name: str) -> float:
        own = _check(model, replace(limit, cases=(name,)), bounds, has)
        return np.inf if own.ratio is None or own.caveat else own.ratio

    # Unfactored, with the dead load and whatever they are combined with. Adding worst to worst errs on the safe side.
    together = [{name for name, factor in each.items() if factor} for each in model.combinations.values()]
    together += [{name, *held} for name in model.left_out_of(model.combinations)]
    found: set[str] = set()
    for cases in together:
        acting = [name for name in left if name in cases and alone(name)]
        spare = 1 - sum(map(alone, acting))
        if (check.ratio or 0.0) > spare and acting and sum(map(alone, (cases | dead) & held)) > spare:
            found.update(acting)
    if not (names := [name for name in left if name in found]):
        return check
    text = (
        f"No SLS combination holds {listed('case', names)}, with which the limit may be exceeded. "
        "Add that load to one, or give the LIMIT its CASE=."
    )
    return replace(check, caveat=f"{check.caveat} {text}".lstrip(), cases_left_out=tuple(names))


def _is_dead(model: Model, name: str) -> bool:
    types = [model.case_types[name]] if name in model.case_types else types_by_name(name)
    return types == ["DEAD"] and name not in model.vehicles


def _check(model: Model, limit: Limit, bounds: BoundsOver, has: Callable[[str], bool]) -> LimitCheck:
    if not model.has_sections:
        return LimitCheck(limit, reason="the members have no A and E, so their movement is not known")
    names = tuple(dict.fromkeys(limit.cases)) or model.of_state("SLS")
    if missing := [name for name in names if not has(name)]:
        return LimitCheck(limit, reason=f"{listed('case', missing)} cannot be carried alone; name a combination")
    caveat, left_out, posts = "", np.zeros(0, int), np.zeros(0, int)
    if limit.kind == "sway":
        points = Points(model)
        measurements = concatenated(sway_measurements(points))
    else:
        points = Points(model, bars := LoadedBars(model, names))
        measurements, _ = find_spans(points, bounds, names)
        caveat, left_out = _left_out(bars, limit)
        if len(posts := _free_posts(points, limit, bounds, names)):
            text = f"The sway of {model.name_members(posts)}, standing free, is not included. Give a LIMIT SWAY."
            caveat = f"{caveat} {text}".lstrip()
    if not (count := len(measurements.point)):
        return LimitCheck(limit, reason=NOTHING[limit.kind])
    allowed = _allowed(measurements, limit)
    worst = worst_of_each(points, measurements, allowed, np.zeros(count, int), lambda each: bounds(each, names))
    row, movement = worst.row[0], float(worst.movement[0])
    check = LimitCheck(
        limit,
        ratio=float(movement / allowed[row]),
        case=names[worst.case[0]],
        movement=movement,
        allowed=float(allowed[row]),
        length=float(measurements.length[row]),
        place=tuple((points.places[measurements.point[row]] + 0.0).tolist()),
        what=measurements.what[row],
    )
    if not check.passes:
        return check
    return replace(check, caveat=caveat, left_out=tuple(left_out.tolist()), free_posts=tuple(posts.tolist()))


def _allowed(measurements: Measurements, limit: Limit) -> Array:
    return measurements.length / limit.ratio if limit.ratio else np.full(len(measurements.point), limit.length)


def _free_posts(points: Points, limit: Limit, bounds: BoundsOver, names: tuple[str, ...]) -> Array:
    """The members at the tips of posts that would be over the limit as overhangs, where no limit judges sway."""
    model = points.model
    if any(each.kind == "sway" for each in model.limits) or not (posts := column_measurements(points)[1]):
        return np.zeros(0, int)
    found, post = concatenated(posts), np.repeat(np.arange(len(posts)), [len(each.point) for each in posts])
    worst = worst_of_each(points, found, allowed := _allowed(found, limit), post, lambda each: bounds(each, names))
    tips = found.bases[worst.row[worst.movement > allowed[worst.row]], 1]
    return np.flatnonzero(np.isin(model.members, tips).any(axis=1) & upright(model))


def _left_out(bars: LoadedBars, limit: Limit) -> tuple[str, Array]:
    """The bars whose own sag may be over the limit, though it is not judged."""
    causes = (
        (bars.unknown, "a load acts across a bar with no I, or a tie", "Give an I, TYPE=BEAM or ONTO=JOINTS."),
        (
            bars.run_over(limit.ratio, limit.length),
            "a vehicle runs along a bar",
            "Give TYPE=BEAM, or a path with ONTO=.",
        ),
    )
    texts = [
        f"The sag between joints is not included for {bars.model.name_members(members)}, where {cause}. {remedy}"
        for members, cause, remedy in causes
        if len(members)
    ]
    return " ".join(texts), np.union1d(causes[0][0], causes[1][0])
