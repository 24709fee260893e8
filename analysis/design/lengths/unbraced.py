"""For every strip, the stretch of its run that is free to buckle with it."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, dot
from ...model.topology import Runs
from ..restraints import Held, Holds
from ..restraints.torsional import Rigidities
from ..segments import MOMENT, Strips, value_at

BACK_SPAN = 0.7  # of the span that an overhang goes on from: an overhang as long as its span has K = 2.7
SLIGHT = 0.02  # of a run's greatest moment: less hogging than this is none
CLEARLY = 0.25  # of its greatest hogging: a brace under less sagging is too near the point of contraflexure to count
SAMPLES = np.linspace(0, 1, 65)

SLIGHT_GROWTH = 1.03  # a length that would grow by less is taken as straight
SMALL_MOMENT = 0.1  # of the greatest moment in a run
MOST_TURN = 0.9 * np.pi  # at a half circle there is no strength left


class Stretch(NamedTuple):
    """Each is (strips,) or (results, strips). The forces that count are those from `first` to `last` on the tape."""

    first: Array
    last: Array
    length: Array
    is_known: Array  # it lies between two known points, so that its moment diagram is known
    overhangs: Array


def either(condition: Array, one: Stretch, other: Stretch) -> Stretch:
    return Stretch(*(np.where(condition, a, b) for a, b in zip(one, other, strict=True)))


def between_holds(holds: Holds, strips: Strips, held: Held) -> Stretch:
    return _between(holds, strips, _is_held_at(holds.runs, strips, held.at), held.spacing)


def for_twist(holds: Holds, strips: Strips) -> Stretch:
    return _between(holds, strips, _twist_is_held(holds, strips), holds.twist.spacing)


def _between(holds: Holds, strips: Strips, is_held: tuple[Array, Array], spacings: Array) -> Stretch:
    stretch, spacing = between_points(holds.runs, strips, is_held), spacings[strips.member]
    if np.isinf(spacing).all():
        return stretch
    free = np.where(np.isfinite(spacing), [[np.inf], [-np.inf]], [strips.start, strips.end])
    return _with_spacing(holds, strips, stretch, spacing, free[0], free[1])


def for_lateral_buckling(holds: Holds, strips: Strips, twist: Stretch) -> Stretch:
    """`twist` is that of `for_twist`. A brace on one flange counts only where that flange is in compression."""
    flange, member = holds.flange, strips.member
    if not len(flange.at) and np.isinf(flange.spacing).all():
        return twist
    side = holds.flange_side[member]
    moments = strips.curves[:, np.arange(len(member)), MOMENT + holds.major_way[member]] * side[:, None]
    noise = 1e-6 * np.abs(moments).max(axis=(1, 2))[:, None]
    stretch = _between_flange_braces(holds, strips, moments, noise)
    whole, one = holds.twist.spacing[member], np.where(side != 0, flange.spacing[member], np.inf)
    # The part of each strip in which no spaced brace is on the compression flange
    spaced = np.isfinite(one)
    begins, stops = np.zeros(moments.shape[:2]), np.ones(moments.shape[:2])
    hogging = -value_at(moments[:, spaced, None], SAMPLES) - noise[..., None]
    begins[:, spaced], stops[:, spaced] = _first_above_zero(hogging), 1 - _first_above_zero(hogging[..., ::-1])
    begins[:, np.isfinite(whole)], stops[:, np.isfinite(whole)] = np.inf, -np.inf
    first, last = (strips.start + each * (strips.end - strips.start) for each in (begins, stops))
    sags = value_at(moments[:, :, None], SAMPLES[::16]).min(axis=2) >= -noise
    spacing = np.where(np.isfinite(whole) & ~sags, whole, np.minimum(whole, one))
    return _with_spacing(holds, strips, stretch, spacing, first, last)


def on_soft_holds(holds: Holds, strips: Strips, stretch: Stretch) -> Stretch:
    """Holds on twist that are too soft to end a stretch still make it stronger."""
    length = holds.soft.length[holds.runs.of_member[strips.member]]
    is_helped = (length < 0.8 * stretch.length) & ~stretch.overhangs  # a smaller gain is not worth the loss of C1
    return stretch._replace(length=np.where(is_helped, length, stretch.length), is_known=stretch.is_known & ~is_helped)


def _between_flange_braces(holds: Holds, strips: Strips, moments: Array, noise: Array) -> Stretch:
    """`moments` sag if positive. Such a brace is no fork: beside a length that hogs, the member twists about it."""
    runs, member = holds.runs, strips.member
    values = value_at(moments[:, :, None], SAMPLES[::16])
    hogging = -values.min(axis=2)
    hogs = hogging > np.maximum(SLIGHT * over_runs(runs, strips, np.abs(values).max(axis=2)), noise)
    most = over_runs(runs, strips, hogging * hogs)
    least = np.where(most > 0, CLEARLY * most, -noise)
    sags_start, sags_end = ((values[..., end] >= least) & (holds.flange_side[member] != 0) for end in (0, -1))
    # Under a moment that jumps at the brace, both sides must agree.
    goes_on = np.append(np.diff(runs.of_member[member]) == 0, False)
    at_start, at_end = _is_held_at(runs, strips, holds.flange.at)
    at_start = at_start & sags_start & (np.roll(sags_end, 1, axis=1) | ~np.roll(goes_on, 1))
    at_end = at_end & sags_end & (np.roll(sags_start, -1, axis=1) | ~goes_on)
    twist_start, twist_end = _twist_is_held(holds, strips)
    forks = between_points(runs, strips, (twist_start, twist_end))
    found = between_points(runs, strips, (twist_start | at_start, twist_end | at_end))
    has_hogging = (_before(np.where(hogs, strips.start, -np.inf)) > found.first - runs.near) | (
        _after(np.where(hogs, strips.end, np.inf)) < found.last + runs.near
    )
    return found._replace(is_known=found.is_known & ~(has_hogging & (found.length < forks.length - runs.near)))


def over_runs(runs: Runs, strips: Strips, values: Array) -> Array:
    """(results, strips): the greatest in each strip's run."""
    run = runs.of_member[strips.member]
    return np.maximum.reduceat(values, np.flatnonzero(np.diff(run, prepend=-1)), axis=-1)[..., run]


def _first_above_zero(values: Array) -> Array:
    """The t of that place, from values at SAMPLES; infinite if there is none."""
    index = (values > 0).argmax(axis=-1)[..., None]
    above, below = (np.take_along_axis(values, each, axis=-1)[..., 0] for each in (index, np.maximum(index - 1, 0)))
    back = above / np.where(above > below, above - below, np.inf)
    return np.where(above > 0, (index[..., 0] - back) * SAMPLES[1], np.inf)


def with_given(runs: Runs, strips: Strips, stretch: Stretch, given: Array) -> Stretch:
    """A shorter length may lie anywhere in the stretch, and a longer one reach past it either way."""
    if not given.any():
        return stretch
    start, end = runs.chainage[runs.ends[runs.of_member[strips.member]]].T
    is_shorter = given < 0.99 * (stretch.last - stretch.first)
    first = np.where(
        is_shorter, np.maximum(strips.start - given, stretch.first), np.clip(stretch.last - given, start, stretch.first)
    )
    last = np.where(
        is_shorter, np.minimum(strips.end + given, stretch.last), np.clip(stretch.first + given, stretch.last, end)
    )
    is_same = ~is_shorter & (last - first < stretch.last - stretch.first + runs.near)
    own = Stretch(first, last, given, stretch.is_known & is_same, np.zeros(len(given), bool))
    return either(given > 0, own, stretch)


def _is_held_at(runs: Runs, strips: Strips, places: Array) -> tuple[Array, Array]:
    """Each strip's start, and its end."""
    reach = 1e3 * runs.near
    start, end = (
        np.searchsorted(places, each + reach) > np.searchsorted(places, each - reach)
        for each in (strips.start, strips.end)
    )
    return start, end


def _twist_is_held(holds: Holds, strips: Strips) -> tuple[Array, Array]:
    """The same for twist. If some holds are soft, they count in those results that bend their run little."""
    runs, start, end = holds.runs, *_is_held_at(holds.runs, strips, holds.twist.at)
    if not ((holds.soft.up_to >= 0) & np.isfinite(holds.soft.up_to)).any():
        return start, end
    member = strips.member
    moments = np.abs(strips.peaks[:, np.arange(len(member)), MOMENT + holds.major_way[member]]).max(axis=2)
    moments = over_runs(runs, strips, moments)
    at_start, at_end = _is_held_at(runs, strips, runs.chainage)
    before = runs.node_before[member]
    return (
        start | (at_start & (moments <= holds.soft.up_to[before])),
        end | (at_end & (moments <= holds.soft.up_to[before + 1])),
    )


def _before(values: Array) -> Array:
    """The greatest so far along the tape."""
    return np.maximum.accumulate(values, axis=-1)


def _after(values: Array) -> Array:
    """The least from here on."""
    return np.minimum.accumulate(values[..., ::-1], axis=-1)[..., ::-1]


def between_points(runs: Runs, strips: Strips, is_held: tuple[Array, Array]) -> Stretch:
    """A free end doubles the length, and the span behind it adds to that."""
    start, end = runs.chainage[runs.ends[runs.of_member[strips.member]]].T
    first, last = _before(np.where(is_held[0], strips.start, -np.inf)), _after(np.where(is_held[1], strips.end, np.inf))
    free_first, free_last = first < start - runs.near, last > end + runs.near
    first, last = np.maximum(first, start), np.minimum(last, end)
    length, overhangs = last - first, free_first | free_last
    if overhangs.any():
        beyond = np.where(
            free_first,
            np.searchsorted(strips.end, last + 1e3 * runs.near),
            np.searchsorted(strips.start, first - 1e3 * runs.near) - 1,
        )
        beyond = np.clip(beyond, 0, len(start) - 1)
        back = np.take_along_axis(length * ~overhangs, beyond, axis=-1) * (start[beyond] == start)
        length = np.where(overhangs, 2 * length + BACK_SPAN * back, length)
    return Stretch(first, last, length, ~overhangs, overhangs)


def _with_spacing(holds: Holds, strips: Strips, stretch: Stretch, spacing: Array, first: Array, last: Array) -> Stretch:
    """Each strip is unbraced from `first` to `last`, if at all. The nearest brace may be a whole spacing further on."""
    runs, run = holds.runs, holds.runs.of_member[strips.member]
    spacing = np.broadcast_to(spacing, first.shape)
    # One spacing for each run keeps this simple, and the greatest is safe.
    reach = over_runs(runs, strips, np.where(np.isfinite(spacing), spacing, 0.0))
    is_free = np.isfinite(first)
    # Unbraced parts with less than a spacing between them may have no brace there, and so are one.
    earlier = np.concatenate([np.full((*first.shape[:-1], 1), -np.inf), _before(last)[..., :-1]], axis=-1)
    later = np.concatenate([_after(first)[..., 1:], np.full((*first.shape[:-1], 1), np.inf)], axis=-1)
    with np.errstate(invalid="ignore"):
        opens = is_free & ((first - earlier > reach + runs.near) | (earlier < stretch.first + runs.near))
        closes = is_free & ((later - last > reach + runs.near) | (later > stretch.last - runs.near))
    start = np.maximum(
        np.where(is_free, _before(np.where(opens, first, -np.inf)), strips.start) - np.where(is_free, reach, spacing),
        stretch.first,
    )
    end = np.minimum(
        np.where(is_free, _after(np.where(closes, last, np.inf)), strips.end) + np.where(is_free, reach, spacing),
        stretch.last,
    )
    tips = runs.chainage[runs.ends[run]].T
    is_tip = holds.framing.is_tip[runs.ends[run]].T & stretch.overhangs[..., None, :]
    at_tip = (is_tip[..., 0, :] & (start <= tips[0] + runs.near)) | (is_tip[..., 1, :] & (end >= tips[1] - runs.near))
    at_end = stretch.overhangs & ((start <= tips[0] + runs.near) | (end >= tips[1] - runs.near))
    doubled = at_tip | (at_end & is_free)
    length = np.where(is_free, end - start, spacing) * np.where(doubled, 2.0, 1.0)
    own = Stretch(start, end, length, np.zeros(length.shape, bool), (is_tip.any(axis=-2) | doubled) & stretch.overhangs)
    is_whole = is_free & (end - start > stretch.last - stretch.first - runs.near)
    return either((length < stretch.length - runs.near) & ~is_whole, own, stretch)


def turn_of(holds: Holds, strips: Strips, stretch: Stretch, way: Array | int) -> Array:
    """Of each strip's stretch: the angle of an arc as far out of line as its kinks put it, towards that way's plus."""
    runs, own = holds.runs, holds.runs.of_member[strips.member]
    before = np.where(runs.is_end, runs.member, np.roll(runs.member, 1))
    kinks = runs.directions[before] - runs.directions[runs.member]
    kinks = dot(holds.ways.axes[runs.member], kinks[:, None])
    if np.abs(kinks).max() < 1e-3:
        return np.zeros(len(own))
    # Each kink counts with 6t(1 − t), which running sums of its moments give for any stretch.
    starts = runs.chainage[runs.ends[:, 0]]
    moments = kinks[..., None] * (runs.chainage - starts[runs.of_node])[:, None, None] ** np.arange(3)
    sums = np.concatenate([np.zeros((1, 2, 3)), np.cumsum(moments, axis=0)])
    # Between braces at a spacing, it has its share of the whole run's turn.
    is_spaced = stretch.length < 0.999 * (stretch.last - stretch.first)
    start, end = runs.chainage[runs.ends[own]].T
    first, last = np.where(is_spaced, start, stretch.first), np.where(is_spaced, end, stretch.last)
    within = sums[np.searchsorted(runs.chainage, last), way] - sums[np.searchsorted(runs.chainage, first), way]
    a, b = first - starts[own], last - starts[own]
    turn = 6 * ((a + b) * within[..., 1] - a * b * within[..., 0] - within[..., 2]) / (b - a) ** 2
    return np.clip(turn * np.minimum(stretch.length / (b - a), 1.0), -MOST_TURN, MOST_TURN)


def in_compression(stretch: Stretch, turn: Array, bending: Array, twisting: Array) -> Stretch:
    """Ncr falls by (1 − s)² / (1 + s·EI/C), where s = (θ/π)² and C is the stiffness in twist."""
    share = (turn / np.pi) ** 2
    return _longer(stretch, stretch.length * np.sqrt(1 + share * bending / twisting.clip(1e-30)) / (1 - share))


def in_bending(holds: Holds, strips: Strips, stretch: Stretch, own: Rigidities) -> Stretch:
    """Where the outer flange is in compression. The other sense of moment gains, which is not counted on."""
    way = holds.major_way[strips.member]
    if not (turn := turn_of(holds, strips, stretch, way)).any():
        return stretch
    moments = strips.peaks[:, np.arange(len(way)), MOMENT + way]
    flattening = (moments * np.sign(turn)[..., None]).max(axis=2)
    counts = flattening > SMALL_MOMENT * over_runs(holds.runs, strips, np.abs(moments).max(axis=2))
    curvature, twisting = np.abs(turn) * counts / stretch.length, own.twisting(stretch.length)
    root = np.hypot((own.bending - twisting) * curvature / 2, own.critical(stretch.length))
    found = own.length_for(root - (own.bending + twisting) * curvature / 2)
    return _longer(stretch, np.where(np.isfinite(found), found, stretch.length))


def _longer(stretch: Stretch, length: Array) -> Stretch:
    return stretch._replace(length=np.where(length > SLIGHT_GROWTH * stretch.length, length, stretch.length))
