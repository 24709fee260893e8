"""What holds each member, and so over what lengths it can buckle. holds.py names the stages."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Array, dot, norm
from ...model.model import Model
from ...model.settings import Design
from ...model.topology import Runs, find_runs
from ...stability.members import Members
from ..interface import DesignCode
from ..member_sections import Steels
from .framing import Braced, Framing, Ways, braced_places, framing_of, ways_across
from .out_of_plane import held_sideways
from .torsional import Rigidities, Twist, twist_held_in_space
from .triangulation import Across, held_across


class Held(NamedTuple):
    """One kind of hold."""

    at: Array  # places on the tape, in order
    spacing: Array  # (m,): of holds whose places are not known; infinite if there are none


@dataclass(frozen=True, eq=False)
class Holds:
    framing: Framing
    ways: Ways
    major_way: Array  # (m,): the way in which a member bends about its major axis
    side_way: Array  # (m,): the way that a brace holds
    across: tuple[Held, Held]  # for each way
    twist: Held
    soft: Twist  # beams that are too soft to be in `twist`
    flange: Held  # on one flange only
    flange_side: Array  # (m,): +1 if the braced flange is on the plus side of the major way; 0 if it is not known
    is_loose: Array  # (m,): free to fall over. Its lengths are the shortest that it could have.
    is_carried: Array  # of each node: an end that another member holds
    analysed: Across
    braced: Braced
    rigidities: Rigidities

    @property
    def runs(self) -> Runs:
        return self.framing.runs


def find_holds(model: Model, design: Design, code: DesignCode, steels: Steels, members: Members) -> Holds:
    runs = find_runs(model)
    framing, ways = framing_of(runs), ways_across(runs, members.axes[:, 1:])
    major_way = (ways.local[:, 1] == steels.depth_axis).astype(int)
    braced, analysed = braced_places(design, runs), held_across(framing, ways, members.system.ideal)
    side_way, rigidities = _sideways_way(model, ways, major_way), Rigidities.of(steels, design, model.modulus)
    is_held, is_carried, is_loose = (
        analysed.is_held.copy(),
        np.zeros(len(runs.joint), bool),
        np.zeros(runs.count, bool),
    )
    spacing = _long_enough(runs, braced.spacing)
    if model.normal is not None:
        given = steels.details.out_of_plane(major_way)
        is_carried, is_loose = held_sideways(framing, braced, np.isfinite(spacing), given)
        is_spaced_end = runs.is_end & ~framing.is_tip & runs.at_nodes(np.isfinite(spacing) | (given > 0))
        is_held[:, 1] = model.supported[runs.joint] | is_carried | is_spaced_end
        is_held[:, 1] |= is_loose[runs.of_node] & (runs.is_end | framing.is_junction)
        twists = is_held[:, 1] | (runs.is_end & ~framing.is_tip & np.isin(np.arange(len(is_held)), braced.node))
        soft = Twist(np.where(twists, np.inf, -1.0), np.full(runs.count, np.inf))
    else:
        is_loose = runs.any(runs.is_end & framing.is_junction & ~is_held.all(axis=1))
        is_held |= (is_loose[runs.of_node] & runs.is_end)[:, None]
        soft = twist_held_in_space(framing, ways, members, is_held, major_way, rigidities, code.bracing_level)
        twists = np.isinf(soft.up_to)
    has_flanges = steels.is_form("I", "channel")
    on_flange, on_side = has_flanges[braced.member] & ~braced.holds_both, has_flanges & (side_way != major_way)
    first, second = (
        _held(
            runs,
            is_held[:, way],
            braced.at[side_way[braced.member] == way],
            np.where(side_way == way, spacing, np.inf),
        )
        for way in range(2)
    )
    whole_spacing = np.where(has_flanges, _long_enough(runs, braced.both_spacing), spacing)
    twist = _held(runs, twists, braced.at[~on_flange], whole_spacing)
    none = np.zeros(len(twists), bool)
    flange = _held(runs, none, braced.at[on_flange & on_side[braced.member]], np.where(on_side, spacing, np.inf))
    depth = ways.axes[np.arange(len(major_way)), major_way]
    return Holds(
        framing, ways, major_way, side_way, (first, second), twist, soft, flange, _outer_side(model, depth),
        is_loose[runs.of_member], is_carried, analysed, braced, rigidities,
    )  # fmt: skip


def _held(runs: Runs, nodes: Array, others: Array, spacing: Array) -> Held:
    return Held(np.unique(np.concatenate([runs.chainage[nodes], others])), spacing)


def _long_enough(runs: Runs, spacing: Array) -> Array:
    """A spacing promises no brace at all on a stretch that is shorter."""
    along = spacing[runs.order]
    is_spaced = np.isfinite(along)
    stretch = np.cumsum(np.diff(2 * runs.of_member[runs.order] + is_spaced, prepend=-1) != 0)
    lengths = np.bincount(stretch, runs.model.lengths[runs.order])[stretch]
    return np.where(lengths >= along * (1 - 1e-9), along, np.inf)[np.argsort(runs.order)]


def _sideways_way(model: Model, ways: Ways, major_way: Array) -> Array:
    """The way that a brace holds: out of the plane; or in space the more level one, and on a column the minor."""
    if model.normal is not None:
        return np.ones(len(major_way), int)
    rises = np.abs(ways.axes @ model.up)
    return np.where(np.abs(rises[:, 0] - rises[:, 1]) > 0.3, rises.argmin(axis=1), 1 - major_way)


def _outer_side(model: Model, depth: Array) -> Array:
    """The upper flange; or on a column at the edge of the structure, the outer one."""
    rise = depth @ model.up
    feet = model.joints[model.supported]
    level = depth - rise[:, None] * model.up
    middle, half = (feet.max(axis=0) + feet.min(axis=0)) / 2, np.ptp(feet, axis=0) / 2
    reach, out = np.abs(level) @ half, dot(model.joints[model.members].mean(axis=1) - middle, level)
    outer = np.sign(out) * ((np.abs(out) > 0.8 * reach) & (reach > 1e-6 * model.size * norm(level)))
    return np.where(np.abs(rise) > 0.5, np.sign(rise), outer)
