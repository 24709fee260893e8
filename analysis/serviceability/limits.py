"""Deflection and sway against their limits."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..findings import listed
from ..model.model import Limit, Model
from ..results.design import STATUSES
from ..results.solution import LimitCheck, Solution
from .bars import LoadedBars
from .beams import BoundsOver
from .measurements import Points, concatenated, worst_of_each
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
    return tuple(_check(model, limit, bounds, has) for limit in model.limits)


def _check(model: Model, limit: Limit, bounds: BoundsOver, has: Callable[[str], bool]) -> LimitCheck:
    if not model.has_sections:
        return LimitCheck(limit, reason="the members have no A and E, so their movement is not known")
    names = tuple(dict.fromkeys(limit.cases)) or model.of_state("SLS")
    if missing := [name for name in names if not has(name)]:
        return LimitCheck(limit, reason=f"{listed('case', missing)} cannot be carried alone; name a combination")
    caveat, left_out = "", np.zeros(0, int)
    if limit.kind == "sway":
        points = Points(model)
        measurements = concatenated(sway_measurements(points))
    else:
        points = Points(model, bars := LoadedBars(model, names))
        measurements, _ = find_spans(points, bounds, names)
        caveat, left_out = _left_out(bars, limit)
    if not (count := len(measurements.point)):
        return LimitCheck(limit, reason=NOTHING[limit.kind])
    allowed = measurements.length / limit.ratio if limit.ratio else np.full(count, limit.length)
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
    return replace(check, caveat=caveat, left_out=tuple(left_out.tolist())) if check.passes else check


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
