"""What holds a plane structure out of its plane, where the analysis says nothing.

Supports and braces hold chains. A chain that is held in turn carries the ends of those that meet it, as a chord
carries its webs; never the other way round.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, best_plane, norm
from ...model.model import Kind
from .braces import Braced
from .chains import Chains
from .framing import Framing, passes_moment

IN_LINE = 0.01  # of the length: points no further than this from a line cannot stop a turn about it

SHORT = 0.4  # of a chain's length. Fixed ends, or a crossing, would give half.


class Sideways(NamedTuple):
    is_carried: Array  # of each node: a chain's end that another chain holds
    is_loose: Array  # of each chain: nothing stops it from falling over


def held_sideways(framing: Framing, braced: Braced, is_spaced: Array, given: Array) -> Sideways:
    """For each member: whether braces at a spacing hold it, and the length that is given for it, or zero."""
    chains, model = framing.chains, framing.chains.model
    # A web's given length says nothing of the chords. A chord's does, and so does one that takes braces to be true.
    means_braces = framing.is_chord[chains.chain] | (given < SHORT * chains.lengths[chains.chain])
    direct = model.supported[chains.joint] | chains.at_nodes(is_spaced | ((given > 0) & means_braces))
    direct[braced.node[braced.node >= 0]] = True
    is_clamped = model.fixed[chains.joint].all(axis=1) & passes_moment(chains)
    between = np.bincount(chains.chain[braced.member[braced.node < 0]], minlength=chains.count)
    can_carry = model.kinds[chains.member[chains.ends[:, 0]]] != Kind.TENSION
    level, held, carried = np.full(chains.count, np.inf), direct.copy(), np.zeros(len(model.joints), bool)
    for number in range(chains.count):
        held |= chains.is_end & carried[chains.joint] & np.isinf(level)[chains.of_node]
        is_firm = (np.bincount(chains.of_node, held) + between >= 2) | chains.any(is_clamped)
        if not (newly := is_firm & np.isinf(level)).any():
            break
        level[newly] = number
        carried[chains.joint[(newly & can_carry)[chains.of_node]]] = True
    held |= _lands_on_an_equal(framing, braced, held, np.where(can_carry, level, np.inf))
    is_loose = np.isinf(level) | _swings(framing, braced, held, is_clamped, level)
    if not is_clamped.any():
        is_loose |= _turns_as_a_whole(chains, braced, direct)
    return Sideways(held & ~direct, is_loose & ~chains.any(chains.at_nodes((given > 0) & ~means_braces)))


def _lands_on_an_equal(framing: Framing, braced: Braced, held: Array, level: Array) -> Array:
    """Ends that meet a chain which was held no later than their own, between two of its holds."""
    chains = framing.chains
    places = np.sort(np.concatenate([[-np.inf, np.inf], chains.at[held], braced.at]))
    first, last = chains.at[chains.ends[chains.of_node]].T
    is_within = (places[np.searchsorted(places, chains.at, "right") - 1] >= first) & (
        places[np.searchsorted(places, chains.at)] <= last
    )
    other, levels = framing.other, level[chains.of_node]
    return chains.is_end & framing.any(
        is_within[other] & (levels[other] <= levels[framing.node]) & (levels[other] < np.inf)
    )


def _swings(framing: Framing, braced: Braced, held: Array, is_clamped: Array, level: Array) -> Array:
    """A bent chain whose holds are in one line turns about it, unless a rigid corner stops that."""
    chains, model = framing.chains, framing.chains.model
    swings, points = np.zeros(chains.count, bool), model.joints[chains.joint]
    reach, lengths = norm(np.diff(points[chains.ends], axis=1)[:, 0]), chains.lengths
    is_bent = (reach < lengths * (1 - IN_LINE**2)) & np.isfinite(level) & ~chains.any(is_clamped)
    order = np.argsort(chains.chain[braced.member], kind="stable")
    braces = brace_points(chains, braced)[order]
    firsts = np.searchsorted(chains.chain[braced.member[order]], np.arange(chains.count + 1))
    for chain in np.flatnonzero(is_bent).tolist():
        own, rows = slice(chains.ends[chain, 0], chains.ends[chain, 1] + 1), framing.rows_of(chain)
        holds = np.vstack([points[own][held[own]], braces[firsts[chain] : firsts[chain + 1]]])
        if _off_their_line(holds, holds).max() > IN_LINE * lengths[chain]:
            continue
        is_corner = framing.is_rigid[rows] & (level[chains.chain[framing.member[rows]]] < level[chain])
        stops = norm(np.cross(framing.away[rows][is_corner], best_plane(holds)[1][0])) > 0.6
        swings[chain] = _off_their_line(holds, points[own]).max() > IN_LINE * lengths[chain] and not stops.any()
    return swings


def _turns_as_a_whole(chains: Chains, braced: Braced, direct: Array) -> Array:
    """If all supports and braces are in one line: the chains that lie off it."""
    points, reach = chains.model.joints[chains.joint], IN_LINE * chains.model.size
    holds = np.vstack([points[direct], brace_points(chains, braced)])
    if _off_their_line(holds, holds).max() > reach:
        return np.zeros(chains.count, bool)
    return chains.any(_off_their_line(holds, points) > reach)


def _off_their_line(holds: Array, points: Array) -> Array:
    centre, axes = best_plane(holds)
    return norm(np.cross(points - centre, axes[0]))


def brace_points(chains: Chains, braced: Braced) -> Array:
    node = chains.node_before[braced.member]
    along = (braced.at - chains.at[node])[:, None] * chains.directions[braced.member]
    return chains.model.joints[chains.joint[node]] + along
