"""The one finder of spans and overhangs, for a deflection limit and for the span/n that is printed.

A structure can often be read in several ways, and a limit judges them all. The printed list has a line for each span
of the layout, with its worst reading, and one more for a part of it that is worse still, such as a rafter.
What only moves sideways, such as a post, has a line if it is the worst of all.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from ..arrays import Array, nearest_on_segments, norm, unit
from ..model.model import Model
from ..results.solution import Solution
from .bars import LoadedBars
from .beams import BoundsOver, LoadPaths, beam_measurements
from .columns import COLUMN_RAKE
from .frame_lines import frame_line_measurements, truss_measurements, without_tails
from .measurements import Measurements, Points, Worst, concatenated, worst_of_each
from .sideways import column_measurements, in_plan_measurements

WITHIN = 0.01  # of a span's length: an end that is so near to it in plan is on it
# What the layout alone gives is the same in every case that loads the same bars, so a model's last is kept.
_BY_LAYOUT: WeakKeyDictionary[Model, tuple[Array, Measurements, Measurements]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class SpanDeflection:
    what: str  # "span" or "overhang"
    length: float  # in plan, or along a beam that is measured square to itself; twice the length of an overhang
    movement: float  # from the line through its ends
    is_down: bool
    place: Array  # of the point that moves most, which may lie between joints
    case: str
    ends: tuple[int, ...]  # the joints it is measured from
    is_sideways: bool = False  # a post, a truss in plan, or a beam that bends more across its vertical plane than in it
    is_local: bool = False  # a part of a span, such as a rafter or a panel of a chord, that is worse than the whole
    has_bar_sag: bool = False  # the point is in a loaded bar, whose sag is in no case's displacements

    @property
    def ratio(self) -> float:
        """The n of span/n."""
        return self.length / self.movement

    @property
    def direction(self) -> str:
        return "sideways" if self.is_sideways else "down" if self.is_down else "up"


def find_spans(points: Points, bounds: BoundsOver, names: Sequence[str]) -> tuple[Measurements, Array]:
    """Every measurement of deflection under these cases, and whether each is of a span of the layout."""
    model = points.model
    if model not in _BY_LAYOUT or not np.array_equal(_BY_LAYOUT[model][0], points.bending):
        parts = list(frame_line_measurements(points))
        more = concatenated([*without_tails(points, parts), *in_plan_measurements(points)])
        _BY_LAYOUT[model] = points.bending, concatenated(parts), more
    _, layout, more = _BY_LAYOUT[model]
    beyond = np.isin(np.arange(len(model.joints)), layout.point[layout.what == "overhang"])
    paths = LoadPaths(points, bounds, names, beyond)
    parts = [beam_measurements(points, paths), layout, *truss_measurements(points, paths), more]
    parts += column_measurements(points)[0]
    found = concatenated(parts)
    if _is_mast(points, found):
        return concatenated([]), np.zeros(0, bool)
    return found, np.repeat([part is layout for part in parts], [len(part.point) for part in parts])


def _is_mast(points: Points, found: Measurements) -> bool:
    """It stands free, with no span but the panels of its legs. Their bow must not pass for its deflection."""
    heights = points.heights
    if np.ptp(heights[: len(points.model.joints)][points.model.supported]) > points.tolerance:
        return False
    return bool((np.abs(np.diff(heights[found.bases[:, :2]])[:, 0]) >= np.cos(COLUMN_RAKE) * found.length).all())


def span_deflections(solution: Solution, names: Sequence[str]) -> list[SpanDeflection]:
    """The greatest of each span over these cases, in the order of their joints, and then of the parts that are worse.

    Those that stay still are left out. As a limit does, this takes the stiffness method's movements, whichever
    method gave the solution.
    """
    model, bounds = solution.model, (solution if solution.reference is None else solution.reference).bounds
    if not model.has_sections or not names:
        return []
    points = Points(model, LoadedBars(model, names))
    measurements, of_layout = find_spans(points, bounds, names)
    if not len(measurements.point):
        return []
    is_level = norm(measurements.axes @ model.up) <= np.sin(COLUMN_RAKE)
    reading = np.zeros(len(is_level), int)
    if not is_level.all():
        reading[~is_level] = _readings(points, measurements.only(~is_level), of_layout[~is_level])
    reading[is_level] = count = reading[~is_level].max(initial=-1) + 1  # all these are one reading, the last
    worst = worst_of_each(points, measurements, measurements.length, reading, lambda each: bounds(each, names))
    in_bar = _in_loaded_bars(points)
    is_main = np.bincount(reading, of_layout & ~in_bar[measurements.point]) > 0  # more than a single bar that sags
    at, wholes, parts = measurements.only(worst.row), np.zeros(0, int), np.zeros(0, int)
    if count:
        others = Worst(*(column[:count] for column in worst))
        wholes, parts = _lines(points, measurements, reading, others, is_main[:count])
    severity = worst.movement / at.length
    sideways = count + np.flatnonzero(severity[count:] > severity[:count].max(initial=0.0) * (1 + 1e-9))
    sides = unit(np.cross(model.up, points.places[at.bases[:, 1]] - points.places[at.bases[:, 0]]))

    def record(k: int) -> SpanDeflection:
        bases = 3 if at.shares[k, 2] else 2 if at.what[k] == "span" or at.shares[k, 1] else 1
        return SpanDeflection(
            what=at.what[k],
            length=float(at.length[k]),
            movement=float(worst.movement[k]),
            is_down=bool(k < count and worst.direction[k] @ model.up <= 0),
            place=points.places[at.point[k]],
            case=names[worst.case[k]],
            ends=tuple(sorted(set(at.bases[k, :bases].tolist()))),
            is_sideways=bool(k == count or (worst.direction[k] @ sides[k]) ** 2 > 0.5),
            is_local=bool(len(wholes)) and k in parts,
            has_bar_sag=bool(in_bar[at.point[k]]),
        )

    return sorted(map(record, [*wholes, *parts, *sideways]), key=lambda span: (span.is_local, span.ends, span.length))


def _readings(points: Points, measurements: Measurements, of_layout: Array) -> Array:
    """A number for each measurement, shared by those that read one span in one way.

    A truss's two chords have other end joints, but the same ends in plan. So have the floors of a building.
    """
    is_span, is_two_way = measurements.what == "span", np.abs(measurements.shares[:, 2]) > 1e-9
    kinds = np.column_stack([np.round(measurements.length / points.tolerance), is_span, is_two_way, of_layout])
    # The points of a span mostly follow each other, and sorting one row for each is far quicker.
    is_new = np.append(True, np.diff(measurements.bases, axis=0).any(axis=1) | np.diff(kinds, axis=0).any(axis=1))
    ends = np.round(points.plan[measurements.bases[is_new]] / points.tolerance)
    is_backward = is_span[is_new] & ((ends[:, 1] - ends[:, 0]) @ [1.0, np.pi] < 0)  # whichever way it was drawn
    ends[is_backward, :2] = ends[is_backward, 1::-1]
    ends[(~is_span & (measurements.shares[:, 1] == 0))[is_new], 1] = 0.0  # an overhang is known by its root
    ends[is_two_way[is_new]] = 0.0  # a grid has no spans of its own, only their lengths
    keys = np.column_stack([ends.reshape(len(ends), -1), kinds[is_new]])
    return np.unique(keys, axis=0, return_inverse=True)[1].ravel()[np.cumsum(is_new) - 1]


def _in_loaded_bars(points: Points) -> Array:
    in_bar = np.zeros(len(points.places), bool)
    if points.bars and len(bars := points.bars.members):
        in_bar[points.inside[points.rows[bars]]] = in_bar[points.bars.ideal.splices] = True
    return in_bar


def _lines(points: Points, measurements: Measurements, reading: Array, worst: Worst, is_main: Array) -> list[Array]:
    """The readings that are printed: of whole spans, and of parts. The worst of all is always among them."""
    at, count = measurements.only(worst.row), len(is_main)
    severity, is_overhang = worst.movement / at.length, at.what == "overhang"
    # From the worst to the mildest; of equals, a main span first.
    order = np.lexsort([~is_main, -np.round(severity / max(severity.max(), 1e-300), 9)])
    rank = np.argsort(order)

    # Each pair of a main span and another reading that have points in common
    shape = (count + 1, len(points.places))
    measures = sparse.csr_array((np.ones(len(reading)), (reading, measurements.point)), shape)
    mains, others = np.flatnonzero(is_main), np.flatnonzero(~is_main)
    other, main = (measures[others] @ measures[mains].T).nonzero()
    other, main = others[other], mains[main]
    peaks_within = measures[main, at.point[other]] > 0 if len(main) else np.zeros(0, bool)

    # Another reading stands for a main span if it is of its kind, is worse, and takes in all of it or its tip.
    ends = points.plan[at.bases[:, :2]]
    gaps = nearest_on_segments(ends[main], ends[other, :1], ends[other, 1:])[1].max(axis=1)
    covers = (gaps <= WITHIN * norm(ends[other, 1] - ends[other, 0])) & (at.shares[main, 2] == 0)
    is_same = (is_overhang[other] == is_overhang[main]) & (covers | (peaks_within & is_overhang[main]))
    line_rank = rank.copy()
    np.minimum.at(line_rank, main[is_same], rank[other[is_same]])

    # The rest are parts of a line, or of none. Each line gets its worst part, if that is worse than the whole.
    whole_rank = np.full(count, count)
    np.minimum.at(whole_rank, other[peaks_within], line_rank[main[peaks_within]])
    parts, part_rank = others[rank[others] < whole_rank[others]], np.full(count + 1, count)
    np.minimum.at(part_rank, whole_rank[parts], rank[parts])

    listed = order[np.union1d(line_rank[mains], part_rank[part_rank < count])]
    # Several overhangs may reach out to one tip.
    tips, spans = listed[is_overhang[listed]], listed[~is_overhang[listed]]
    listed = np.append(spans, tips[np.unique(at.point[tips], return_index=True)[1]])
    listed = listed[worst.movement[listed] > 0]
    is_whole = np.isin(rank[listed], line_rank[mains])
    return [listed[is_whole], listed[~is_whole]]
