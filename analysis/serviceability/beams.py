"""Straight beams, measured square to the line through the joints that may be carrying them."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

import numpy as np

from ..arrays import Array, components, groups, norm, peak, unit
from ..model.topology import in_line
from ..results.bounds import MinMax
from ..results.case import CaseResult
from .overhangs import LoadPaths
from .table import Measurements, Points, across, measured

BoundsOf = Callable[[Callable[[CaseResult], Array]], MinMax]  # of a linear measure, over a limit's cases


def beam_measurements(points: Points, overhangs: LoadPaths) -> Iterator[Measurements]:
    """Each run is cut in several ways: at its supports, where it is pushed up or down too, and wherever it is met.

    A cut too many only gives a part of a span, which seldom governs, and errs on the safe side if it does.
    """
    model = points.model
    beams = model.beams[~overhangs.upright[model.beams]]
    if not len(beams):
        return
    ends, supports, firm = model.members[beams], overhangs.borne, overhangs.firm
    meeting = np.bincount(model.members.ravel(), minlength=len(model.joints))
    hinged = np.bincount(ends.ravel(), model.released[beams].ravel(), len(model.joints)) > 0
    is_met, is_tip = (meeting > 2) | model.supported, (meeting == 1) & ~supports
    pairs = in_line(model.joints, ends, np.zeros(len(beams), int), points.tolerance)
    pushed = _pushed(beams, pairs, model.up, lambda measure: overhangs.bounds(measure, overhangs.names)) & is_met[ends]
    for run in groups(components(len(beams), pairs // 2)):
        own, way = _in_order(points, beams[run]), model.runs[beams[run[0]]]
        joints = own[own < len(model.joints)]
        up, down, mostly_up = (np.isin(joints, ends[run][each[run]]) for each in pushed)
        cuts = np.array([np.zeros(len(joints), bool), hinged[joints], is_met[joints] | hinged[joints], up, down])
        for piece in _pieces(own, joints, [*(cuts | supports[joints]), firm[joints]]):
            if not is_tip[piece[[0, -1]]].any():
                yield _span(points, piece)
            for root, tip in (piece[[0, -1]], piece[[-1, 0]]):
                if supports[root] and hinged[tip] and not is_met[tip] and _is_built_in(points, beams[run], root):
                    yield _overhang(points, piece, root)
        for piece in _pieces(own, joints, [mostly_up | supports[joints]]) if is_tip[joints].any() else ():
            if len(roots := piece[[0, -1]][~is_tip[piece[[0, -1]]]]) == 1:
                yield _overhang(points, piece, roots[0])
        if len(joints) == len(run) + 1 and not firm[joints].all():
            members = beams[run[np.argsort(model.joints[ends[run]].sum(axis=1) @ way)]]
            is_hinge = np.isin(joints, ends[run][model.released[beams[run]]])
            for root, tip in overhangs.of_run(members, joints, is_hinge):
                first, last = np.flatnonzero((own == root) | (own == tip))
                yield _overhang(points, own[first : last + 1], root)


def bar_measurements(points: Points) -> Iterator[Measurements]:
    """Each bar that sags is a span between its own ends."""
    if points.bars and len(members := points.bars.members):
        for bar in groups(points.bars.ideal.bar_of[members]):
            yield _span(points, _in_order(points, members[bar]))


def _in_order(points: Points, run: Array) -> Array:
    """The points of a straight run, the way that its first member goes."""
    own = points.of(run)
    return own[np.argsort((points.places[own] - points.places[own[0]]) @ points.model.runs[run[0]], kind="stable")]


def _pushed(beams: Array, pairs: Array, up: Array, bounds: BoundsOf) -> Array:
    """(3, beams, 2): where a run goes on, whether the joint ever pushes it up, ever down, and more up than down."""
    pushes = bounds(lambda result: result.end_forces[beams, :, :3].reshape(-1, 3)[pairs].sum(axis=1) @ up)
    noise, found = 1e-6 * peak(pushes.largest), np.zeros((3, 2 * len(beams)), bool)
    found[:, pairs] = (np.array([pushes.greatest, -pushes.least, pushes.largest]) > noise)[..., None]
    return found.reshape(3, -1, 2)


def _pieces(own: Array, joints: Array, cuts: Iterable[Array]) -> list[Array]:
    """The points of each stretch of a run, for every way of cutting it at some of its joints."""
    at = np.flatnonzero(np.isin(own, joints))
    stretches = {pair for cut in cuts for pair in pairwise(sorted({0, *at[cut].tolist(), len(own) - 1}))}
    return [own[first : last + 1] for first, last in sorted(stretches)]


def _overhang(points: Points, piece: Array, root: int) -> Measurements:
    line = points.places[piece[-1]] - points.places[piece[0]]
    return measured(piece, [root], 1.0, across(unit(line)), 2 * norm(line), "overhang")


def _span(points: Points, piece: Array) -> Measurements:
    line = points.places[piece[-1]] - points.places[piece[0]]
    part = (points.places[piece[1:-1]] - points.places[piece[0]]) @ line / (line @ line)
    shares = np.column_stack([1 - part, part])
    return measured(piece[1:-1], piece[[0, -1]], shares, across(unit(line)), norm(line), "span")


def _is_built_in(points: Points, run: Array, root: int) -> bool:
    """Whether the run passes a moment on at this joint, so that it can reach out to a hinge."""
    model = points.model
    rigid = (model.members[model.beams] == root) & ~model.released[model.beams]
    is_fixed = model.fixed[root, 3:].any() or model.rotational_springs[root].any()
    return bool(rigid[np.searchsorted(model.beams, run)].any() and (is_fixed or rigid.sum() > 1))
