"""What restrains a run's twist in space: a support, or a beam that is stiff enough. Never a bar."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, dot
from ...model.model import Kind
from ...model.settings import Design
from ...model.topology import Runs
from ...solver.actions import Actions
from ...stability.elements import Elements
from ..member_sections import MemberSections
from .framing import CrossAxes, Framing, passes_moment

NEEDED = 2.4 / 0.75  # times L·M²/EI, the stiffness of a torsional brace (AISC 360, A-6-11a, with Cb = 1)
# `NEEDED` would keep a pair of girders to 0.4 of the moment at which it buckles as one, where 0.7 is the usual limit.
TOGETHER = 3.2
MOST_GAIN = 50.0  # in a beam's stiffness sideways, from cross beams and plan bracing
SPREAD = 0.75 / 1.2  # Yura's shares of β, for a single brace and for load on the top flange
ASKEW = np.array([1.0, 0.618, 0.271])  # square to no usual member, so that it gives parallel ones the same sense


class Rigidities(NamedTuple):
    """Of some members. Zero for one with no shape."""

    major: Array  # in bending about that axis
    bending: Array  # about the minor axis
    torsion: Array
    warping: Array

    @classmethod
    def of(cls, sections: MemberSections, design: Design, modulus: Array) -> "Rigidities":
        parts = (("inertia_depth", 1, 4), ("inertia_width", 1, 4), ("torsion", 1 / 2.6, 4), ("warping", 1, 6))
        return cls(*(modulus * sections.sizes(name) * share / design.metres**n for name, share, n in parts))

    def only(self, members: Array) -> "Rigidities":
        return Rigidities(*(each[members] for each in self))

    def twisting(self, length: Array) -> Array:
        return self.torsion + self.warping * (np.pi / length) ** 2

    def critical(self, length: Array) -> Array:
        """Mcr under a uniform moment."""
        return np.pi / length * np.sqrt(self.bending * self.twisting(length))

    def length_for(self, critical: Array) -> Array:
        """Infinite for a member with no shape."""
        half, square = self.bending * self.torsion / 2, critical**2
        with np.errstate(divide="ignore", invalid="ignore"):
            found = np.pi * np.sqrt((half + np.sqrt(half**2 + self.bending * self.warping * square)) / square)
        return np.nan_to_num(found, nan=np.inf, posinf=np.inf)


class TorsionalRestraints(NamedTuple):
    up_to: Array  # for each node, the greatest moment in its run for which it counts: infinite if rigid, −1 if never
    length: Array  # for each run: the unbraced length that its flexible restraints are worth under a greater moment


def torsional_restraints_in_space(
    framing: Framing,
    cross_axes: CrossAxes,
    members: Elements,
    is_restrained: Array,
    depth_axis: Array,
    own: Rigidities,
    level: float,
) -> TorsionalRestraints:
    runs, model = framing.runs, framing.runs.model
    beside = np.arange(len(runs.chainage)), 1 - depth_axis[runs.member]
    by_support = model.supported[runs.joint] & (is_restrained[beside] | model.fixed[runs.joint, 3:].all(axis=1))
    is_beam, stiffness = runs.at_nodes(model.kinds == Kind.BEAM), _stiffness(framing, members.axes[:, 1:])
    found = np.where(np.where(is_beam, by_support, is_restrained.all(axis=1)), np.inf, -1.0)
    inner = np.flatnonzero((stiffness > 0) & ~by_support & ~runs.is_end & ~runs.is_steep[runs.of_node])
    together = np.full(len(found), np.inf)
    if len(inner):
        # The critical moment goes with the product of the stiffnesses against twist and against swinging sideways.
        sideways = cross_axes.vectors[runs.member[inner], beside[1][inner]]
        alone = _alone(runs, by_support, inner) / own.bending[runs.member[inner]].clip(1e-30)
        gain = np.clip(alone / _pushed_together(runs, members, inner, sideways), 1.0, MOST_GAIN)
        together[inner] = _stiffness_together(runs, members, inner) * gain
    nodes = np.flatnonzero((found > 0) | (is_beam & (stiffness > 0)))
    beams = _Beams(runs, nodes, own, level)
    found[nodes] = np.maximum(found[nodes], beams.braced_up_to(np.minimum(stiffness, TOGETHER * together)[nodes]))
    lengths = np.where(np.isinf(found[nodes]), 0.0, beams.as_a_length(np.minimum(stiffness, together)[nodes]))
    length = np.where(runs.any(np.isfinite(found) & (found >= 0)), 0.0, np.inf)
    np.maximum.at(length, runs.of_node[nodes], np.maximum(lengths, beams.longer))
    return TorsionalRestraints(found, length)


def _stiffness_together(runs: Runs, members: Elements, nodes: Array) -> Array:
    """Per radian, with a torque of 1 at all these nodes at once, so that beams side by side turn the same way.

    This finds a brace whose far end is free, and a narrow pair of girders that turns as one.
    """
    model = members.model
    whole = np.diff(model.joints[runs.joint[runs.ends]], axis=1)[:, 0]
    axes = runs.directions * np.where(whole @ ASKEW < 0, -1.0, 1.0)[runs.of_member, None]
    turns = _moved(members, runs.joint[nodes], axes[runs.member[nodes]], slice(3, 6))[runs.joint]
    before = runs.node_before
    own = dot(turns[before + 1] - turns[before], axes) * model.shear_modulus * model.torsion / model.lengths
    own *= (model.kinds == Kind.BEAM) & ~model.ball_ends.any(axis=1)
    taken = 1 - own[runs.member[nodes - 1]] + own[runs.member[nodes]]  # what its own torsion leaves to the braces
    twists, (first, last) = dot(turns, axes[runs.member]), runs.ends[runs.of_node[nodes]].T
    part = (runs.chainage[nodes] - runs.chainage[first]) / (runs.chainage[last] - runs.chainage[first])
    # A turn of the whole run with its columns, as when the frame sways, is no twist.
    at_first, at_last = (np.minimum(twists[end], twists[nodes]) * _is_borne(runs, end) for end in (first, last))
    twist = twists[nodes] - (1 - part) * at_first - part * at_last
    return np.maximum(taken, 0.0) / np.maximum(twist, 1e-30)


def _pushed_together(runs: Runs, members: Elements, nodes: Array, sideways: Array) -> Array:
    """How far each goes, with a push of 1 at all of them at once."""
    pushes = sideways * np.where(sideways @ ASKEW < 0, -1.0, 1.0)[:, None]
    moved = _moved(members, runs.joint[nodes], pushes, slice(0, 3))[runs.joint[nodes]]
    return np.maximum(np.abs(dot(moved, pushes)), 1e-30)


def _alone(runs: Runs, is_support: Array, nodes: Array) -> Array:
    """The same times EI, if each run were simple spans between its supports, and nothing joined it."""
    stops, places = runs.chainage[is_support | runs.is_end], runs.chainage[nodes]
    span = np.searchsorted(stops, places)
    length = stops[span] - stops[span - 1]
    shape = np.sin(np.pi * (places - stops[span - 1]) / length)
    return 2 * length**3 / np.pi**4 * shape * np.bincount(span, shape)[span]


def _moved(members: Elements, joints: Array, loads: Array, part: slice) -> Array:
    """The joints' translations under forces, or their turns under moments."""
    table = np.zeros((len(members.model.joints), 6))
    np.add.at(table[:, part], joints, loads)
    return members.solver(Actions.of_forces(members.system, table.reshape(-1, 1)))[1].reshape(-1, 6)[:, part]


def _is_borne(runs: Runs, nodes: Array) -> Array:
    """On a column."""
    return np.isin(runs.joint[nodes], runs.joint[runs.is_steep[runs.of_node]])


def _stiffness(framing: Framing, local_axes: Array) -> Array:
    """For each node, per radian: 2EI/L of each beam that meets it, as when its far end turns the other way."""
    runs, model, member = framing.runs, framing.runs.model, framing.member
    is_end, is_released = runs.is_end[framing.node], model.released[member, framing.end]
    # The beams that frame into a column's head restrain it even if they are pinned, as is usual.
    is_head = is_end & runs.is_steep[runs.of_node[framing.node]]
    counts = (model.kinds[member] == Kind.BEAM) & framing.is_across
    counts &= is_head | (~is_released & (is_end | passes_moment(runs)[framing.node]))
    about = dot(local_axes[member], runs.directions[runs.member[framing.node], None]) ** 2
    inertia = about[:, 0] * model.inertia_y[member] + about[:, 1] * model.inertia_z[member]
    stops = runs.chainage[framing.is_junction | runs.is_end | model.supported[runs.joint]]
    after = np.searchsorted(stops, runs.chainage_at(member, model.lengths[member] / 2))
    each = 2 * model.modulus[member] * inertia / (stops[after] - stops[after - 1])
    return np.bincount(framing.node, each * counts, len(runs.chainage))


class _Beams:
    """The runs around these nodes, which are all that could restrain their twist."""

    def __init__(self, runs: Runs, nodes: Array, own: Rigidities, level: float) -> None:
        member, (start, end) = runs.member[nodes], runs.chainage[runs.ends[runs.of_node[nodes]]].T
        places = np.concatenate([[-np.inf], runs.chainage[nodes], [np.inf]])
        before, after = places[1:-1] - np.maximum(places[:-2], start), np.minimum(places[2:], end) - places[1:-1]
        self.whole, self.both, self.longer = end - start, before + after, np.maximum(before, after)
        self.shorter = np.where(np.minimum(before, after) > runs.near, np.minimum(before, after), self.both)
        self.own = own.only(member)
        self.level = level

    def braced_up_to(self, stiffness: Array) -> Array:
        """There is no limit if it is enough for the moment at which the lengths beside it buckle."""
        moments = np.sqrt(stiffness * self.own.bending / (NEEDED * self.both))
        return np.where(moments >= self.own.critical(self.shorter), np.inf, moments / self.level)

    def as_a_length(self, stiffness: Array) -> Array:
        """That has the critical moment of the run on such braces: M² = M₀² + β·EI (Taylor and Ojalvo)."""
        square = self.own.critical(self.whole) ** 2 + SPREAD * stiffness / (self.both / 2) * self.own.bending
        return self.own.length_for(np.sqrt(square))
