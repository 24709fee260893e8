"""For every segment, the unbraced length of its run that is free to buckle with it."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, dot
from ...model.topology import Runs
from ..restraints.finder import RestraintPoints, Restraints
from ..restraints.torsional import Rigidities
from ..segments import MOMENT, DesignSegments, value_at

BACK_SPAN = 0.7  # of the span that an overhang goes on from: an overhang as long as its span has K = 2.7
SLIGHT = 0.02  # of a run's greatest moment: less hogging than this is none
CLEARLY = 0.25  # of its greatest hogging: a brace under less sagging is too near the point of contraflexure to count
SAMPLES = np.linspace(0, 1, 65)

SLIGHT_GROWTH = 1.03  # a length that would grow by less is taken as straight
SMALL_MOMENT = 0.1  # of the greatest moment in a run
MOST_TURN = 0.9 * np.pi  # at a half circle there is no strength left


class UnbracedLength(NamedTuple):
    """Each is (segments,) or (results, segments). The forces from chainage `first` to `last` count."""

    first: Array
    last: Array
    length: Array
    is_known: Array  # it lies between two known points, so that its moment diagram is known
    overhangs: Array


def either(condition: Array, one: UnbracedLength, other: UnbracedLength) -> UnbracedLength:
    return UnbracedLength(*(np.where(condition, a, b) for a, b in zip(one, other, strict=True)))


def between_restraints(restraints: Restraints, segments: DesignSegments, restrained: RestraintPoints) -> UnbracedLength:
    return _between(
        restraints, segments, _is_restrained_at(restraints.runs, segments, restrained.at), restrained.spacing
    )


def for_twist(restraints: Restraints, segments: DesignSegments) -> UnbracedLength:
    return _between(restraints, segments, _twist_is_restrained(restraints, segments), restraints.twist.spacing)


def _between(
    restraints: Restraints, segments: DesignSegments, is_restrained: tuple[Array, Array], spacings: Array
) -> UnbracedLength:
    unbraced, spacing = _between_points(restraints.runs, segments, is_restrained), spacings[segments.member]
    if np.isinf(spacing).all():
        return unbraced
    free = np.where(np.isfinite(spacing), [[np.inf], [-np.inf]], [segments.start, segments.end])
    return _with_spacing(restraints, segments, unbraced, spacing, free[0], free[1])


def for_lateral_buckling(restraints: Restraints, segments: DesignSegments, twist: UnbracedLength) -> UnbracedLength:
    """`twist` is that of `for_twist`. A brace on one flange counts only where that flange is in compression."""
    flange, member = restraints.flange, segments.member
    if not len(flange.at) and np.isinf(flange.spacing).all():
        return twist
    side = restraints.flange_side[member]
    moments = segments.curves[:, np.arange(len(member)), MOMENT + restraints.depth_axis[member]] * side[:, None]
    noise = 1e-6 * np.abs(moments).max(axis=(1, 2))[:, None]
    unbraced = _between_flange_braces(restraints, segments, moments, noise)
    whole, one = restraints.twist.spacing[member], np.where(side != 0, flange.spacing[member], np.inf)
    # The part of each segment in which no spaced brace is on the compression flange
    spaced = np.isfinite(one)
    begins, stops = np.zeros(moments.shape[:2]), np.ones(moments.shape[:2])
    hogging = -value_at(moments[:, spaced, None], SAMPLES) - noise[..., None]
    begins[:, spaced], stops[:, spaced] = _first_above_zero(hogging), 1 - _first_above_zero(hogging[..., ::-1])
    begins[:, np.isfinite(whole)], stops[:, np.isfinite(whole)] = np.inf, -np.inf
    first, last = (segments.start + each * (segments.end - segments.start) for each in (begins, stops))
    sags = value_at(moments[:, :, None], SAMPLES[::16]).min(axis=2) >= -noise
    spacing = np.where(np.isfinite(whole) & ~sags, whole, np.minimum(whole, one))
    return _with_spacing(restraints, segments, unbraced, spacing, first, last)


def on_flexible_restraints(
    restraints: Restraints, segments: DesignSegments, unbraced: UnbracedLength
) -> UnbracedLength:
    """Torsional restraints that are too flexible to end an unbraced length still make it stronger."""
    length = restraints.flexible.length[restraints.runs.of_member[segments.member]]
    is_helped = (length < 0.8 * unbraced.length) & ~unbraced.overhangs  # a smaller gain is not worth the loss of C1
    return unbraced._replace(
        length=np.where(is_helped, length, unbraced.length), is_known=unbraced.is_known & ~is_helped
    )


def _between_flange_braces(
    restraints: Restraints, segments: DesignSegments, moments: Array, noise: Array
) -> UnbracedLength:
    """`moments` sag if positive. Beside a length that hogs, the member can twist about such a brace."""
    runs, member = restraints.runs, segments.member
    values = value_at(moments[:, :, None], SAMPLES[::16])
    hogging = -values.min(axis=2)
    hogs = hogging > np.maximum(SLIGHT * _over_runs(runs, segments, np.abs(values).max(axis=2)), noise)
    most = _over_runs(runs, segments, hogging * hogs)
    least = np.where(most > 0, CLEARLY * most, -noise)
    sags_start, sags_end = ((values[..., end] >= least) & (restraints.flange_side[member] != 0) for end in (0, -1))
    # Under a moment that jumps at the brace, both sides must agree.
    goes_on = np.append(np.diff(runs.of_member[member]) == 0, False)
    at_start, at_end = _is_restrained_at(runs, segments, restraints.flange.at)
    at_start = at_start & sags_start & (np.roll(sags_end, 1, axis=1) | ~np.roll(goes_on, 1))
    at_end = at_end & sags_end & (np.roll(sags_start, -1, axis=1) | ~goes_on)
    twist_start, twist_end = _twist_is_restrained(restraints, segments)
    for_torsion = _between_points(runs, segments, (twist_start, twist_end))
    found = _between_points(runs, segments, (twist_start | at_start, twist_end | at_end))
    has_hogging = (_before(np.where(hogs, segments.start, -np.inf)) > found.first - runs.near) | (
        _after(np.where(hogs, segments.end, np.inf)) < found.last + runs.near
    )
    return found._replace(is_known=found.is_known & ~(has_hogging & (found.length < for_torsion.length - runs.near)))


def _over_runs(runs: Runs, segments: DesignSegments, values: Array) -> Array:
    """(results, segments): the greatest in each segment's run."""
    run = runs.of_member[segments.member]
    return np.maximum.reduceat(values, np.flatnonzero(np.diff(run, prepend=-1)), axis=-1)[..., run]


def _first_above_zero(values: Array) -> Array:
    """The t of that place, from values at SAMPLES; infinite if there is none."""
    index = (values > 0).argmax(axis=-1)[..., None]
    above, below = (np.take_along_axis(values, each, axis=-1)[..., 0] for each in (index, np.maximum(index - 1, 0)))
    back = above / np.where(above > below, above - below, np.inf)
    return np.where(above > 0, (index[..., 0] - back) * SAMPLES[1], np.inf)


def with_given(runs: Runs, segments: DesignSegments, unbraced: UnbracedLength, given: Array) -> UnbracedLength:
    """A shorter length may lie anywhere in the unbraced length, and a longer one reach past it either way."""
    if not given.any():
        return unbraced
    start, end = runs.chainage[runs.ends[runs.of_member[segments.member]]].T
    is_shorter = given < 0.99 * (unbraced.last - unbraced.first)
    first = np.where(
        is_shorter,
        np.maximum(segments.start - given, unbraced.first),
        np.clip(unbraced.last - given, start, unbraced.first),
    )
    last = np.where(
        is_shorter, np.minimum(segments.end + given, unbraced.last), np.clip(unbraced.first + given, unbraced.last, end)
    )
    is_same = ~is_shorter & (last - first < unbraced.last - unbraced.first + runs.near)
    own = UnbracedLength(first, last, given, unbraced.is_known & is_same, np.zeros(len(given), bool))
    return either(given > 0, own, unbraced)


def _is_restrained_at(runs: Runs, segments: DesignSegments, places: Array) -> tuple[Array, Array]:
    """Each segment's start, and its end."""
    reach = 1e3 * runs.near
    start, end = (
        np.searchsorted(places, each + reach) > np.searchsorted(places, each - reach)
        for each in (segments.start, segments.end)
    )
    return start, end


def _twist_is_restrained(restraints: Restraints, segments: DesignSegments) -> tuple[Array, Array]:
    """The same for twist. If some restraints are flexible, they count in those results that bend their run little."""
    runs, start, end = restraints.runs, *_is_restrained_at(restraints.runs, segments, restraints.twist.at)
    if not ((restraints.flexible.up_to >= 0) & np.isfinite(restraints.flexible.up_to)).any():
        return start, end
    member = segments.member
    moments = np.abs(segments.peaks[:, np.arange(len(member)), MOMENT + restraints.depth_axis[member]]).max(axis=2)
    moments = _over_runs(runs, segments, moments)
    at_start, at_end = _is_restrained_at(runs, segments, runs.chainage)
    before = runs.node_before[member]
    return (
        start | (at_start & (moments <= restraints.flexible.up_to[before])),
        end | (at_end & (moments <= restraints.flexible.up_to[before + 1])),
    )


def _before(values: Array) -> Array:
    """The greatest so far, by chainage."""
    return np.maximum.accumulate(values, axis=-1)


def _after(values: Array) -> Array:
    """The least from here on."""
    return np.minimum.accumulate(values[..., ::-1], axis=-1)[..., ::-1]


def _between_points(runs: Runs, segments: DesignSegments, is_restrained: tuple[Array, Array]) -> UnbracedLength:
    """A free end doubles the length, and the span behind it adds to that."""
    start, end = runs.chainage[runs.ends[runs.of_member[segments.member]]].T
    first, last = (
        _before(np.where(is_restrained[0], segments.start, -np.inf)),
        _after(np.where(is_restrained[1], segments.end, np.inf)),
    )
    free_first, free_last = first < start - runs.near, last > end + runs.near
    first, last = np.maximum(first, start), np.minimum(last, end)
    length, overhangs = last - first, free_first | free_last
    if overhangs.any():
        beyond = np.where(
            free_first,
            np.searchsorted(segments.end, last + 1e3 * runs.near),
            np.searchsorted(segments.start, first - 1e3 * runs.near) - 1,
        )
        beyond = np.clip(beyond, 0, len(start) - 1)
        back = np.take_along_axis(length * ~overhangs, beyond, axis=-1) * (start[beyond] == start)
        length = np.where(overhangs, 2 * length + BACK_SPAN * back, length)
    return UnbracedLength(first, last, length, ~overhangs, overhangs)


def _with_spacing(
    restraints: Restraints,
    segments: DesignSegments,
    unbraced: UnbracedLength,
    spacing: Array,
    first: Array,
    last: Array,
) -> UnbracedLength:
    """Each segment is unbraced from `first` to `last`, if at all. The next brace may be a whole spacing on."""
    runs, run = restraints.runs, restraints.runs.of_member[segments.member]
    spacing = np.broadcast_to(spacing, first.shape)
    # One spacing for each run keeps this simple, and the greatest is safe.
    reach = _over_runs(runs, segments, np.where(np.isfinite(spacing), spacing, 0.0))
    is_free = np.isfinite(first)
    # Unbraced parts with less than a spacing between them may have no brace there, and so are one.
    earlier = np.concatenate([np.full((*first.shape[:-1], 1), -np.inf), _before(last)[..., :-1]], axis=-1)
    later = np.concatenate([_after(first)[..., 1:], np.full((*first.shape[:-1], 1), np.inf)], axis=-1)
    with np.errstate(invalid="ignore"):
        opens = is_free & ((first - earlier > reach + runs.near) | (earlier < unbraced.first + runs.near))
        closes = is_free & ((later - last > reach + runs.near) | (later > unbraced.last - runs.near))
    start = np.maximum(
        np.where(is_free, _before(np.where(opens, first, -np.inf)), segments.start) - np.where(is_free, reach, spacing),
        unbraced.first,
    )
    end = np.minimum(
        np.where(is_free, _after(np.where(closes, last, np.inf)), segments.end) + np.where(is_free, reach, spacing),
        unbraced.last,
    )
    tips = runs.chainage[runs.ends[run]].T
    is_tip = restraints.framing.is_tip[runs.ends[run]].T & unbraced.overhangs[..., None, :]
    at_tip = (is_tip[..., 0, :] & (start <= tips[0] + runs.near)) | (is_tip[..., 1, :] & (end >= tips[1] - runs.near))
    at_end = unbraced.overhangs & ((start <= tips[0] + runs.near) | (end >= tips[1] - runs.near))
    doubled = at_tip | (at_end & is_free)
    length = np.where(is_free, end - start, spacing) * np.where(doubled, 2.0, 1.0)
    own = UnbracedLength(
        start, end, length, np.zeros(length.shape, bool), (is_tip.any(axis=-2) | doubled) & unbraced.overhangs
    )
    is_whole = is_free & (end - start > unbraced.last - unbraced.first - runs.near)
    return either((length < unbraced.length - runs.near) & ~is_whole, own, unbraced)


def turn_of(restraints: Restraints, segments: DesignSegments, unbraced: UnbracedLength, axis: Array | int) -> Array:
    """The angle of an arc as far out of line as its kinks put each unbraced length, towards that axis's plus side.

    A curved length can rotate about the line between its restraints, and only its torsion resists that. It gets the
    straight length that is as weak, by Timoshenko's closed forms for a circular bar.
    """
    runs, own = restraints.runs, restraints.runs.of_member[segments.member]
    before = np.where(runs.is_end, runs.member, np.roll(runs.member, 1))
    kinks = runs.directions[before] - runs.directions[runs.member]
    kinks = dot(restraints.cross_axes.vectors[runs.member], kinks[:, None])
    if np.abs(kinks).max() < 1e-3:
        return np.zeros(len(own))
    # Each kink counts with 6t(1 − t), which running sums of its moments give for any unbraced length.
    starts = runs.chainage[runs.ends[:, 0]]
    moments = kinks[..., None] * (runs.chainage - starts[runs.of_node])[:, None, None] ** np.arange(3)
    sums = np.concatenate([np.zeros((1, 2, 3)), np.cumsum(moments, axis=0)])
    # Between braces at a spacing, it has its share of the whole run's turn.
    is_spaced = unbraced.length < 0.999 * (unbraced.last - unbraced.first)
    start, end = runs.chainage[runs.ends[own]].T
    first, last = np.where(is_spaced, start, unbraced.first), np.where(is_spaced, end, unbraced.last)
    within = sums[np.searchsorted(runs.chainage, last), axis] - sums[np.searchsorted(runs.chainage, first), axis]
    a, b = first - starts[own], last - starts[own]
    turn = 6 * ((a + b) * within[..., 1] - a * b * within[..., 0] - within[..., 2]) / (b - a) ** 2
    return np.clip(turn * np.minimum(unbraced.length / (b - a), 1.0), -MOST_TURN, MOST_TURN)


def curved_in_compression(unbraced: UnbracedLength, turn: Array, bending: Array, twisting: Array) -> UnbracedLength:
    """Ncr falls by (1 − s)² / (1 + s·EI/C), where s = (θ/π)² and C is the stiffness in twist."""
    share = (turn / np.pi) ** 2
    return _longer(unbraced, unbraced.length * np.sqrt(1 + share * bending / twisting.clip(1e-30)) / (1 - share))


def curved_in_bending(
    restraints: Restraints, segments: DesignSegments, unbraced: UnbracedLength, own: Rigidities
) -> UnbracedLength:
    """Where the outer flange is in compression. The other sense of moment gains, which is not counted on."""
    axis = restraints.depth_axis[segments.member]
    if not (turn := turn_of(restraints, segments, unbraced, axis)).any():
        return unbraced
    moments = segments.peaks[:, np.arange(len(axis)), MOMENT + axis]
    flattening = (moments * np.sign(turn)[..., None]).max(axis=2)
    counts = flattening > SMALL_MOMENT * _over_runs(restraints.runs, segments, np.abs(moments).max(axis=2))
    curvature, twisting = np.abs(turn) * counts / unbraced.length, own.twisting(unbraced.length)
    root = np.hypot((own.bending - twisting) * curvature / 2, own.critical(unbraced.length))
    found = own.length_for(root - (own.bending + twisting) * curvature / 2)
    return _longer(unbraced, np.where(np.isfinite(found), found, unbraced.length))


def _longer(unbraced: UnbracedLength, length: Array) -> UnbracedLength:
    return unbraced._replace(length=np.where(length > SLIGHT_GROWTH * unbraced.length, length, unbraced.length))
