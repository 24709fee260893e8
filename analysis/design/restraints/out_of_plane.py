"""What restrains a plane structure out of its plane, where the analysis says nothing.

Supports and braces restrain runs. A run that is restrained in turn carries the ends of those that meet it, as a chord
carries its webs; never the other way round.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, best_plane, norm
from ...model.model import Kind
from ...model.topology import Runs
from .framing import BracePoints, Framing, passes_moment

IN_LINE = 0.01  # of the length: points no further than this from a line cannot stop a turn about it

SHORT = 0.4  # of a run's length. Fixed ends, or a crossing, would give half.


class OutOfPlaneRestraints(NamedTuple):
    is_carried: Array  # of each node: a run's end that another run restrains
    can_topple: Array  # of each run: nothing stops it from toppling


def out_of_plane_restraints(
    framing: Framing, braced: BracePoints, is_spaced: Array, given: Array
) -> OutOfPlaneRestraints:
    """For each member: whether braces at a spacing restrain it, and the length that is given for it, or zero."""
    runs, model = framing.runs, framing.runs.model
    # A web's given length says nothing of the chords. A chord's does, and so does one that takes braces to be true.
    means_braces = framing.is_chord[runs.of_member] | (given < SHORT * runs.lengths[runs.of_member])
    direct = model.supported[runs.joint] | runs.at_nodes(is_spaced | ((given > 0) & means_braces))
    direct[braced.node[braced.node >= 0]] = True
    is_clamped = model.fixed[runs.joint].all(axis=1) & passes_moment(runs)
    between = np.bincount(runs.of_member[braced.member[braced.node < 0]], minlength=runs.count)
    can_carry = model.kinds[runs.member[runs.ends[:, 0]]] != Kind.TENSION
    level, restrained, carried = np.full(runs.count, np.inf), direct.copy(), np.zeros(len(model.joints), bool)
    for number in range(runs.count):
        restrained |= runs.is_end & carried[runs.joint] & np.isinf(level)[runs.of_node]
        is_firm = (np.bincount(runs.of_node, restrained) + between >= 2) | runs.any(is_clamped)
        if not (newly := is_firm & np.isinf(level)).any():
            break
        level[newly] = number
        carried[runs.joint[(newly & can_carry)[runs.of_node]]] = True
    restrained |= _lands_on_an_equal(framing, braced, restrained, np.where(can_carry, level, np.inf))
    can_topple = np.isinf(level) | _rotates_about_restraints(framing, braced, restrained, is_clamped, level)
    if not is_clamped.any():
        can_topple |= _turns_as_a_whole(runs, braced, direct)
    return OutOfPlaneRestraints(
        restrained & ~direct, can_topple & ~runs.any(runs.at_nodes((given > 0) & ~means_braces))
    )


def _lands_on_an_equal(framing: Framing, braced: BracePoints, restrained: Array, level: Array) -> Array:
    """Ends that meet a run which was restrained no later than their own, between two of its restraints."""
    runs = framing.runs
    places = np.sort(np.concatenate([[-np.inf, np.inf], runs.chainage[restrained], braced.at]))
    first, last = runs.chainage[runs.ends[runs.of_node]].T
    is_within = (places[np.searchsorted(places, runs.chainage, "right") - 1] >= first) & (
        places[np.searchsorted(places, runs.chainage)] <= last
    )
    other, levels = framing.other, level[runs.of_node]
    return runs.is_end & framing.any(
        is_within[other] & (levels[other] <= levels[framing.node]) & (levels[other] < np.inf)
    )


def _rotates_about_restraints(
    framing: Framing, braced: BracePoints, restrained: Array, is_clamped: Array, level: Array
) -> Array:
    """A bent run whose restraints are in one line turns about it, unless a rigid corner stops that."""
    runs, model = framing.runs, framing.runs.model
    swings, points = np.zeros(runs.count, bool), model.joints[runs.joint]
    reach, lengths = norm(np.diff(points[runs.ends], axis=1)[:, 0]), runs.lengths
    is_bent = (reach < lengths * (1 - IN_LINE**2)) & np.isfinite(level) & ~runs.any(is_clamped)
    order = np.argsort(runs.of_member[braced.member], kind="stable")
    braces = brace_coordinates(runs, braced)[order]
    firsts = np.searchsorted(runs.of_member[braced.member[order]], np.arange(runs.count + 1))
    for run in np.flatnonzero(is_bent).tolist():
        own, rows = slice(runs.ends[run, 0], runs.ends[run, 1] + 1), framing.rows_of(run)
        restrained_points = np.vstack([points[own][restrained[own]], braces[firsts[run] : firsts[run + 1]]])
        if _off_their_line(restrained_points, restrained_points).max() > IN_LINE * lengths[run]:
            continue
        is_corner = framing.is_rigid[rows] & (level[runs.of_member[framing.member[rows]]] < level[run])
        stops = norm(np.cross(framing.away[rows][is_corner], best_plane(restrained_points)[1][0])) > 0.6
        swings[run] = _off_their_line(restrained_points, points[own]).max() > IN_LINE * lengths[run] and not stops.any()
    return swings


def _turns_as_a_whole(runs: Runs, braced: BracePoints, direct: Array) -> Array:
    """If all supports and braces are in one line: the runs that lie off it."""
    points, reach = runs.model.joints[runs.joint], IN_LINE * runs.model.size
    restrained_points = np.vstack([points[direct], brace_coordinates(runs, braced)])
    if _off_their_line(restrained_points, restrained_points).max() > reach:
        return np.zeros(runs.count, bool)
    return runs.any(_off_their_line(restrained_points, points) > reach)


def _off_their_line(restrained_points: Array, points: Array) -> Array:
    centre, axes = best_plane(restrained_points)
    return norm(np.cross(points - centre, axes[0]))


def brace_coordinates(runs: Runs, braced: BracePoints) -> Array:
    node = runs.node_before[braced.member]
    along = (braced.at - runs.chainage[node])[:, None] * runs.directions[braced.member]
    return runs.model.joints[runs.joint[node]] + along
