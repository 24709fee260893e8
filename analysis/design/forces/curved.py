"""A stretch that is curved or kinked can swing about the line between its holds, and only its torsion resists that.

It gets the straight length that is as weak, by Timoshenko's closed forms for a circular bar between forks.
"""

import numpy as np

from ...arrays import Array, dot
from ..restraints.forks import Rigidities
from ..restraints.holds import Holds
from .stretches import Stretch, over_runs
from .strips import MOMENT, Strips

SLIGHT = 1.03  # a length that would grow by less is taken as straight
SMALL = 0.1  # of the greatest moment in a run
MOST = 0.9 * np.pi  # at a half circle there is no strength left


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
    return np.clip(turn * np.minimum(stretch.length / (b - a), 1.0), -MOST, MOST)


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
    counts = flattening > SMALL * over_runs(holds.runs, strips, np.abs(moments).max(axis=2))
    curvature, twisting = np.abs(turn) * counts / stretch.length, own.twisting(stretch.length)
    root = np.hypot((own.bending - twisting) * curvature / 2, own.critical(stretch.length))
    found = own.length_for(root - (own.bending + twisting) * curvature / 2)
    return _longer(stretch, np.where(np.isfinite(found), found, stretch.length))


def _longer(stretch: Stretch, length: Array) -> Stretch:
    return stretch._replace(length=np.where(length > SLIGHT * stretch.length, length, stretch.length))
