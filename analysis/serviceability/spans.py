"""The deflection of each span and overhang, measured as a deflection limit measures it."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Array, equal_rows
from ..model.model import Model
from ..results.solution import Solution
from .frame_lines import frame_line_measurements
from .measurements import Measurements, Points, concatenated

# The spans are the same in every case, so they are kept for as long as their model lives.
_FOUND: WeakKeyDictionary[Model, tuple[Measurements, list[Array]]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class SpanDeflection:
    what: str  # "span" or "overhang"
    length: float  # in plan; twice the length of an overhang
    movement: float  # from the line through its ends
    is_down: bool
    place: Array  # of the point that moves most, which may lie between joints
    case: str
    ends: tuple[int, ...]  # the joints it is measured from

    @property
    def ratio(self) -> float:
        """The n of span/n."""
        return self.length / self.movement


def span_deflections(solution: Solution, names: Sequence[str]) -> list[SpanDeflection]:
    """The greatest of each span over these cases, in the order of their joints. Those that stay still are left out."""
    model = solution.model
    if not model.has_sections or not names:
        return []
    points = Points(model)
    gauges, of_each_span = _gauges(points)
    if not len(gauges.point):
        return []
    inside = gauges.point.max() >= len(model.joints)
    found = solution.bounds(lambda result: gauges.read(points.movements(result, inside))[:, 0], names)
    upwards, cases = found.largest, found.largest_case
    sizes = np.round(np.abs(upwards) / max(np.abs(upwards).max(), 1e-300), 9)  # of equals, the first
    spans = []
    for rows in of_each_span:
        worst = rows[sizes[rows].argmax()]
        if abs(upwards[worst]) > 1e-9 * gauges.length[worst]:
            ends = gauges.bases[worst, : _end_count(gauges, worst)]
            spans.append(
                SpanDeflection(
                    gauges.what[worst], float(gauges.length[worst]), float(abs(upwards[worst])),
                    bool(upwards[worst] < 0), points.places[gauges.point[worst]], names[cases[worst]],
                    tuple(sorted(set(ends.tolist()))),
                )
            )  # fmt: skip
    return sorted(spans, key=lambda span: span.ends)


def _gauges(points: Points) -> tuple[Measurements, list[Array]]:
    """And the rows of each span."""
    if points.model not in _FOUND:
        gauges = concatenated(frame_line_measurements(points))
        _FOUND[points.model] = gauges, list(equal_rows(_span_keys(points, gauges))) if len(gauges.point) else []
    return _FOUND[points.model]


def _end_count(gauges: Measurements, row: int) -> int:
    if gauges.shares[row, 2]:
        return 3
    return 2 if gauges.what[row] == "span" or gauges.shares[row, 1] else 1


def _span_keys(points: Points, gauges: Measurements) -> Array:
    """Equal for the gauges of one span: a truss's two chords have other end joints, but the same ends in plan."""
    ends = np.round(points.plan[gauges.bases] / points.tolerance).reshape(len(gauges.point), -1)
    ends[np.abs(gauges.shares[:, 2]) > 1e-9] = 0.0  # a grid has no spans of its own, only their lengths
    return np.column_stack([ends, np.round(gauges.length / points.tolerance), gauges.what == "span"])
