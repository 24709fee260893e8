"""What holds a chain's twist in space: a support, or a beam that is stiff enough. Never a bar."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, dot
from ...model.model import Kind
from ...solver.actions import Actions
from ...stability.members import Members
from .chains import Chains
from .forks import Rigidities
from .framing import Framing, Ways, passes_moment

NEEDED = 2.4 / 0.75  # times L·M²/EI, the stiffness of a torsional brace (AISC 360, A-6-11a, with Cb = 1)
# `NEEDED` would keep a pair of girders to 0.4 of the moment at which it buckles as one, where 0.7 is the usual limit.
TOGETHER = 3.2
MOST_GAIN = 50.0  # in a beam's stiffness sideways, from cross beams and plan bracing
SPREAD = 0.75 / 1.2  # Yura's shares of β, for a single brace and for load on the top flange
ASKEW = np.array([1.0, 0.618, 0.271])  # square to no usual member, so that it gives parallel ones the same sense


class Twist(NamedTuple):
    up_to: Array  # for each node, the greatest moment in its chain under which it holds: infinite if firm, −1 if never
    length: Array  # for each chain: what its soft holds are still worth under a greater moment, as an unbraced length


def twist_held_in_space(
    framing: Framing, ways: Ways, members: Members, is_held: Array, major_way: Array, own: Rigidities, level: float
) -> Twist:
    chains, model = framing.chains, framing.chains.model
    beside = np.arange(len(chains.at)), 1 - major_way[chains.member]
    by_support = model.supported[chains.joint] & (is_held[beside] | model.fixed[chains.joint, 3:].all(axis=1))
    is_beam, stiffness = chains.at_nodes(model.kinds == Kind.BEAM), _stiffness(framing, members.axes[:, 1:])
    found = np.where(np.where(is_beam, by_support, is_held.all(axis=1)), np.inf, -1.0)
    inner = np.flatnonzero((stiffness > 0) & ~by_support & ~chains.is_end & ~chains.is_steep[chains.of_node])
    together = np.full(len(found), np.inf)
    if len(inner):
        # The critical moment goes with the product of the stiffnesses against twist and against swinging sideways.
        sideways = ways.axes[chains.member[inner], beside[1][inner]]
        alone = _alone(chains, by_support, inner) / own.bending[chains.member[inner]].clip(1e-30)
        gain = np.clip(alone / _pushed_together(chains, members, inner, sideways), 1.0, MOST_GAIN)
        together[inner] = _stiffness_together(chains, members, inner) * gain
    nodes = np.flatnonzero((found > 0) | (is_beam & (stiffness > 0)))
    beams = _Beams(chains, nodes, own, level)
    found[nodes] = np.maximum(found[nodes], beams.braced_up_to(np.minimum(stiffness, TOGETHER * together)[nodes]))
    lengths = np.where(np.isinf(found[nodes]), 0.0, beams.as_a_length(np.minimum(stiffness, together)[nodes]))
    length = np.where(chains.any(np.isfinite(found) & (found >= 0)), 0.0, np.inf)
    np.maximum.at(length, chains.of_node[nodes], np.maximum(lengths, beams.longer))
    return Twist(found, length)


def _stiffness_together(chains: Chains, members: Members, nodes: Array) -> Array:
    """Per radian, with a torque of 1 at all these nodes at once, so that beams side by side turn the same way.

    This finds a brace whose far end is free, and a narrow pair of girders that turns as one.
    """
    model = members.model
    whole = np.diff(model.joints[chains.joint[chains.ends]], axis=1)[:, 0]
    axes = chains.directions * np.where(whole @ ASKEW < 0, -1.0, 1.0)[chains.chain, None]
    turns = _moved(members, chains.joint[nodes], axes[chains.member[nodes]], slice(3, 6))[chains.joint]
    before = chains.node_before
    own = dot(turns[before + 1] - turns[before], axes) * model.shear_modulus * model.torsion / model.lengths
    own *= (model.kinds == Kind.BEAM) & ~model.ball_ends.any(axis=1)
    taken = 1 - own[chains.member[nodes - 1]] + own[chains.member[nodes]]  # what its own torsion leaves to the braces
    twists, (first, last) = dot(turns, axes[chains.member]), chains.ends[chains.of_node[nodes]].T
    part = (chains.at[nodes] - chains.at[first]) / (chains.at[last] - chains.at[first])
    # A turn of the whole chain with its columns, as when the frame sways, is no twist.
    at_first, at_last = (np.minimum(twists[end], twists[nodes]) * _is_borne(chains, end) for end in (first, last))
    twist = twists[nodes] - (1 - part) * at_first - part * at_last
    return np.maximum(taken, 0.0) / np.maximum(twist, 1e-30)


def _pushed_together(chains: Chains, members: Members, nodes: Array, sideways: Array) -> Array:
    """How far each goes, with a push of 1 at all of them at once."""
    pushes = sideways * np.where(sideways @ ASKEW < 0, -1.0, 1.0)[:, None]
    moved = _moved(members, chains.joint[nodes], pushes, slice(0, 3))[chains.joint[nodes]]
    return np.maximum(np.abs(dot(moved, pushes)), 1e-30)


def _alone(chains: Chains, is_support: Array, nodes: Array) -> Array:
    """The same times EI, if each chain were simple spans between its supports, and nothing joined it."""
    stops, places = chains.at[is_support | chains.is_end], chains.at[nodes]
    span = np.searchsorted(stops, places)
    length = stops[span] - stops[span - 1]
    shape = np.sin(np.pi * (places - stops[span - 1]) / length)
    return 2 * length**3 / np.pi**4 * shape * np.bincount(span, shape)[span]


def _moved(members: Members, joints: Array, loads: Array, part: slice) -> Array:
    """The joints' translations under forces, or their turns under moments."""
    table = np.zeros((len(members.model.joints), 6))
    np.add.at(table[:, part], joints, loads)
    none = np.zeros((len(members.system.stiffness), 1)), np.zeros((table.size, 1))
    return members.solver(Actions(table.reshape(-1, 1), *none, True))[1].reshape(-1, 6)[:, part]


def _is_borne(chains: Chains, nodes: Array) -> Array:
    """On a column."""
    return np.isin(chains.joint[nodes], chains.joint[chains.is_steep[chains.of_node]])


def _stiffness(framing: Framing, local_axes: Array) -> Array:
    """For each node, per radian: 2EI/L of each beam that meets it, as when its far end turns the other way."""
    chains, model, member = framing.chains, framing.chains.model, framing.member
    is_end, is_released = chains.is_end[framing.node], model.released[member, framing.end]
    # The beams that frame into a column's head hold it even if they are pinned, as is usual.
    is_head = is_end & chains.is_steep[chains.of_node[framing.node]]
    counts = (model.kinds[member] == Kind.BEAM) & framing.is_across
    counts &= is_head | (~is_released & (is_end | passes_moment(chains)[framing.node]))
    about = dot(local_axes[member], chains.directions[chains.member[framing.node], None]) ** 2
    inertia = about[:, 0] * model.inertia_y[member] + about[:, 1] * model.inertia_z[member]
    stops = chains.at[framing.is_junction | chains.is_end | model.supported[chains.joint]]
    after = np.searchsorted(stops, chains.place(member, model.lengths[member] / 2))
    each = 2 * model.modulus[member] * inertia / (stops[after] - stops[after - 1])
    return np.bincount(framing.node, each * counts, len(chains.at))


class _Beams:
    """The chains around these nodes, which are all that could hold their twist."""

    def __init__(self, chains: Chains, nodes: Array, own: Rigidities, level: float) -> None:
        member, (start, end) = chains.member[nodes], chains.at[chains.ends[chains.of_node[nodes]]].T
        places = np.concatenate([[-np.inf], chains.at[nodes], [np.inf]])
        before, after = places[1:-1] - np.maximum(places[:-2], start), np.minimum(places[2:], end) - places[1:-1]
        self.whole, self.both, self.longer = end - start, before + after, np.maximum(before, after)
        self.shorter = np.where(np.minimum(before, after) > chains.near, np.minimum(before, after), self.both)
        self.own = own.only(member)
        self.level = level

    def braced_up_to(self, stiffness: Array) -> Array:
        """There is no limit if it is enough for the moment at which the lengths beside it buckle."""
        moments = np.sqrt(stiffness * self.own.bending / (NEEDED * self.both))
        return np.where(moments >= self.own.critical(self.shorter), np.inf, moments / self.level)

    def as_a_length(self, stiffness: Array) -> Array:
        """That has the critical moment of the chain on such braces: M² = M₀² + β·EI (Taylor and Ojalvo)."""
        square = self.own.critical(self.whole) ** 2 + SPREAD * stiffness / (self.both / 2) * self.own.bending
        return self.own.length_for(np.sqrt(square))
