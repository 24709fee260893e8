"""Deflection and sway against their limits."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..arrays import Array, norm
from ..findings import listed
from ..model.model import Limit, Model
from ..recovery.envelopes import MinMax
from ..results.case import CaseResult
from ..results.solution import LimitCheck, Solution
from .bars import LoadedBars
from .beams import BoundsOver, LoadPaths, bar_measurements, beam_measurements
from .frame_lines import frame_line_measurements, truss_measurements, without_tails
from .measurements import Measurements, Points, concatenated
from .storeys import sway_measurements

# A resultant is not linear in the loads, but it is the greatest of its parts along all directions, which are.
ANGLES = np.radians(np.arange(180))
DIRECTIONS = np.array([np.cos(ANGLES), np.sin(ANGLES)])
BATCH = 50  # gauges looked at from every direction at a time
ROUND_OFF = 1e-9  # of a span or height: a smaller movement is none
NOTHING = {
    "deflection": "no span or overhang was found, with a joint or a beam in it",
    "sway": "the structure has no height above its lowest support",
}


def worst_check(checks: Iterable[LimitCheck]) -> LimitCheck | None:
    """A failure comes before one that could not be made, and that before any pass."""
    order = ("pass", "incomplete", "fail")
    return max(checks, key=lambda check: (order.index(check.status), check.ratio or 0.0), default=None)


def limits_of(solution: Solution) -> tuple[LimitCheck, ...]:
    return check_limits(solution.model, solution.bounds, solution.has)


def check_limits(model: Model, bounds: BoundsOver, has: Callable[[str], bool]) -> tuple[LimitCheck, ...]:
    points = Points(model)
    return tuple(_check(limit, points, bounds, has) for limit in model.limits)


def _check(limit: Limit, points: Points, bounds: BoundsOver, has: Callable[[str], bool]) -> LimitCheck:
    model = points.model
    if not model.has_sections:
        return LimitCheck(limit, reason="the members have no A and E, so their movement is not known")
    names = tuple(dict.fromkeys(limit.cases)) or model.of_state("SLS")
    if missing := [name for name in names if not has(name)]:
        return LimitCheck(limit, reason=f"{listed('case', missing)} cannot be carried alone; name a combination")
    caveat, left_out = "", np.zeros(0, int)
    if limit.kind == "sway":
        gauges = concatenated(sway_measurements(points))
    else:
        bars = LoadedBars(model, names)
        points = Points(model, bars) if len(bars.members) else points
        gauges, (caveat, left_out) = _deflection_gauges(points, bounds, names), _left_out(bars, limit)
    if not len(gauges.point):
        return LimitCheck(limit, reason=NOTHING[limit.kind])

    @lru_cache(maxsize=64)
    def movements(result: CaseResult) -> Array:
        return points.movements(result, inside=gauges.point.max() >= len(model.joints))

    def readings(chosen: Measurements, directions: Array) -> MinMax:
        return bounds(lambda result: chosen.read(movements(result)) @ directions, names)

    allowed = gauges.length / limit.ratio if limit.ratio else np.full(len(gauges.length), limit.length)
    worst, movement, case = _worst(gauges, allowed, readings)
    movement *= bool(movement > ROUND_OFF * gauges.length[worst])
    check = LimitCheck(
        limit, float(movement / allowed[worst]), names[case], movement, float(allowed[worst]),
        float(gauges.length[worst]), tuple((points.places[gauges.point[worst]] + 0.0).tolist()), gauges.what[worst],
    )  # fmt: skip
    return replace(check, caveat=caveat, left_out=tuple(left_out.tolist())) if check.passes else check


def _deflection_gauges(points: Points, bounds: BoundsOver, names: Sequence[str]) -> Measurements:
    bays = concatenated(parts := list(frame_line_measurements(points)))
    beyond = np.isin(np.arange(len(points.model.joints)), bays.point[bays.what == "overhang"])
    overhangs = LoadPaths(points, bounds, names, beyond)
    found = [
        *beam_measurements(points, overhangs),
        *bar_measurements(points),
        bays,
        *truss_measurements(points, overhangs),
    ]
    return concatenated([*found, *without_tails(points, parts)])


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


def _worst(
    gauges: Measurements, allowed: Array, readings: Callable[[Measurements, Array], MinMax]
) -> tuple[int, float, int]:
    """The gauge that uses most of what it is allowed, its resultant, and the case that gives it."""
    found = readings(gauges, np.eye(2))
    parts = np.abs(found.largest)
    movement, cases = parts.max(axis=1), found.largest_case[np.arange(len(parts)), parts.argmax(axis=1)]
    at_most = norm(parts) / allowed
    order = np.argsort(-at_most, kind="stable")
    for first in range(0, len(order), BATCH):
        batch = order[first : first + BATCH]
        if not len(batch := batch[at_most[batch] > (movement / allowed).max() * (1 + 1e-9)]):
            break
        found = readings(gauges.only(batch), DIRECTIONS)
        best = np.arange(len(batch)), np.abs(found.largest).argmax(axis=1)
        movement[batch], cases[batch] = np.abs(found.largest[best]), found.largest_case[best]
    ratios = movement / allowed
    worst = int((ratios >= ratios.max() * (1 - 1e-9)).argmax())
    return worst, float(movement[worst]), int(cases[worst])
