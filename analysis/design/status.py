"""Whether a structure passes. The sheets, the terminal, the result files and the exit status all ask here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ..results.solution import Solution

# From best to worst. "none": no check was asked for. "void": it would pass, but the structure is past buckling.
RANKING = ("none", "pass", "void", "incomplete", "fail", "refused")
BUCKLING_LIMIT = 1.0  # a buckling factor under this fails


def worst(statuses: Iterable[str]) -> str:
    return max(statuses, key=RANKING.index, default="none")


def passes(status: str) -> bool:
    """Nothing that was asked for fails, or was left undone."""
    return status in ("none", "pass")


@dataclass(frozen=True)
class Status:
    overall: str  # the worst of the parts, or "refused"
    parts: Mapping[str, str] = field(default_factory=dict)  # those that were judged, of "buckling" and `_checks`

    @property
    def passes(self) -> bool:
        return passes(self.overall)

    @property
    def is_past_buckling(self) -> bool:
        """It has results, but they do not hold."""
        return self.parts.get("buckling") == "fail"

    def of_check(self, status: str) -> str:
        """What the status of one of its checks, such as one limit, counts for."""
        return "void" if status == "pass" and self.is_past_buckling else status


def structure_status(solution: Solution | None) -> Status:
    """With no solution it was refused. Buckling can only fail: an elastic factor over 1 is no resistance."""
    if solution is None:
        return Status("refused")
    buckles = any(factor < BUCKLING_LIMIT for each in solution.buckling.values() for factor in each.factors)
    stability = Status("fail", {"buckling": "fail"}) if buckles else Status("none")
    parts = {part: stability.of_check(worst(found)) for part, found in _checks(solution).items() if found}
    return Status(worst([stability.overall, *parts.values()]), {**stability.parts, **parts})


def _checks(solution: Solution) -> dict[str, list[str]]:
    """The statuses in each part; none where it was not asked for. A new kind of check is a new line here."""
    return {
        "members": [solution.design.status] if solution.design else [],
        "limits": [check.status for check in solution.limits],
    }
