"""What restrains each run, as far as the geometry tells: against flexure on each axis, against twist, on one flange."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Array, dot, norm
from ...model.model import Model
from ...model.settings import Design
from ...model.topology import Runs, find_runs
from ...stability.elements import Elements
from ..interface import DesignCode
from ..member_sections import MemberSections
from .framing import BracePoints, CrossAxes, Framing, cross_axes_of, find_brace_points, framing_of
from .out_of_plane import out_of_plane_restraints
from .torsional import Rigidities, TorsionalRestraints, torsional_restraints_in_space
from .triangulation import AnalysedRestraints, analysed_restraints


class RestraintPoints(NamedTuple):
    """One kind of restraint."""

    at: Array  # chainages, in order
    spacing: Array  # (m,): of restraints whose places are not known; infinite if there are none


@dataclass(frozen=True, eq=False)
class Restraints:
    framing: Framing
    cross_axes: CrossAxes
    depth_axis: Array  # (m,): the cross axis along a member's depth: it moves along this in major-axis bending
    braced_axis: Array  # (m,): the one along which a brace restrains it
    flexural: tuple[RestraintPoints, RestraintPoints]  # for each axis
    twist: RestraintPoints
    flexible: TorsionalRestraints  # beams that are too flexible to be in `twist`
    flange: RestraintPoints  # on one flange only
    flange_side: Array  # (m,): +1 if the braced flange is on the plus side of the depth axis; 0 if it is not known
    can_topple: Array  # (m,): free to topple. Its lengths are the shortest that it could have.
    is_carried: Array  # of each node: an end that another member restrains
    analysed: AnalysedRestraints
    braced: BracePoints
    rigidities: Rigidities

    @property
    def runs(self) -> Runs:
        return self.framing.runs


def find_restraints(
    model: Model, design: Design, code: DesignCode, sections: MemberSections, members: Elements
) -> Restraints:
    runs = find_runs(model)
    framing, cross_axes = framing_of(runs), cross_axes_of(runs, members.axes[:, 1:])
    depth_axis = (cross_axes.local[:, 1] == sections.local_depth_axis).astype(int)
    braced, analysed = find_brace_points(design, runs), analysed_restraints(framing, cross_axes, members.system.ideal)
    braced_axis = _braced_axis(model, cross_axes, depth_axis)
    rigidities = Rigidities.of(sections, design, model.modulus)
    is_restrained, spacing = analysed.is_restrained.copy(), _long_enough(runs, braced.spacing)
    if model.normal is not None:
        given = sections.details.out_of_plane(depth_axis)
        is_carried, can_topple = out_of_plane_restraints(framing, braced, np.isfinite(spacing), given)
        is_spaced_end = runs.is_end & ~framing.is_tip & runs.at_nodes(np.isfinite(spacing) | (given > 0))
        is_restrained[:, 1] = model.supported[runs.joint] | is_carried | is_spaced_end
        is_restrained[:, 1] |= can_topple[runs.of_node] & (runs.is_end | framing.is_junction)
        twists = is_restrained[:, 1] | (
            runs.is_end & ~framing.is_tip & np.isin(np.arange(len(is_restrained)), braced.node)
        )
        flexible = TorsionalRestraints(np.where(twists, np.inf, -1.0), np.full(runs.count, np.inf))
    else:
        is_carried = np.zeros(len(runs.joint), bool)
        can_topple = runs.any(runs.is_end & framing.is_junction & ~is_restrained.all(axis=1))
        is_restrained |= (can_topple[runs.of_node] & runs.is_end)[:, None]
        flexible = torsional_restraints_in_space(
            framing, cross_axes, members, is_restrained, depth_axis, rigidities, code.bracing_level
        )
        twists = np.isinf(flexible.up_to)
    has_flanges = sections.is_form("I", "channel")
    on_flange, on_side = has_flanges[braced.member] & ~braced.on_both_flanges, has_flanges & (braced_axis != depth_axis)
    first, second = (
        _points(
            [runs.chainage[is_restrained[:, axis]], braced.at[braced_axis[braced.member] == axis]],
            np.where(braced_axis == axis, spacing, np.inf),
        )
        for axis in range(2)
    )
    whole_spacing = np.where(has_flanges, _long_enough(runs, braced.both_spacing), spacing)
    return Restraints(
        framing=framing,
        cross_axes=cross_axes,
        depth_axis=depth_axis,
        braced_axis=braced_axis,
        flexural=(first, second),
        twist=_points([runs.chainage[twists], braced.at[~on_flange]], whole_spacing),
        flexible=flexible,
        flange=_points([braced.at[on_flange & on_side[braced.member]]], np.where(on_side, spacing, np.inf)),
        flange_side=_outer_side(model, cross_axes.vectors[np.arange(len(depth_axis)), depth_axis]),
        can_topple=can_topple[runs.of_member],
        is_carried=is_carried,
        analysed=analysed,
        braced=braced,
        rigidities=rigidities,
    )


def _points(chainages: list[Array], spacing: Array) -> RestraintPoints:
    return RestraintPoints(np.unique(np.concatenate(chainages)), spacing)


def _long_enough(runs: Runs, spacing: Array) -> Array:
    """A spacing promises no brace at all on a part of a run that is shorter."""
    along = spacing[runs.order]
    is_spaced = np.isfinite(along)
    portion = np.cumsum(np.diff(2 * runs.of_member[runs.order] + is_spaced, prepend=-1) != 0)
    lengths = np.bincount(portion, runs.model.lengths[runs.order])[portion]
    return np.where(lengths >= along * (1 - 1e-9), along, np.inf)[np.argsort(runs.order)]


def _braced_axis(model: Model, cross_axes: CrossAxes, depth_axis: Array) -> Array:
    """Out of the plane; or in space the more level one, and on a column the minor."""
    if model.normal is not None:
        return np.ones(len(depth_axis), int)
    rises = np.abs(cross_axes.vectors @ model.up)
    return np.where(np.abs(rises[:, 0] - rises[:, 1]) > 0.3, rises.argmin(axis=1), 1 - depth_axis)


def _outer_side(model: Model, depth: Array) -> Array:
    """The upper flange; or on a column at the edge of the structure, the outer one."""
    rise = depth @ model.up
    feet = model.joints[model.supported]
    level = depth - rise[:, None] * model.up
    middle, half = (feet.max(axis=0) + feet.min(axis=0)) / 2, np.ptp(feet, axis=0) / 2
    reach, out = np.abs(level) @ half, dot(model.joints[model.members].mean(axis=1) - middle, level)
    outer = np.sign(out) * ((np.abs(out) > 0.8 * reach) & (reach > 1e-6 * model.size * norm(level)))
    return np.where(np.abs(rise) > 0.5, np.sign(rise), outer)
