"""Each member's buckling lengths: between its restraints, from a buckling mode, or as they are given."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...results.case import CaseResult
from ...stability.sway import FIRST_ORDER_LIMIT
from ..design_analysis import DesignAnalysis, DesignCase
from ..member_sections import MemberSections
from ..restraints.finder import Restraints
from ..segments import DesignSegments
from .elastic import ElasticLengths
from .strut_ends import StrutEnds
from .unbraced import (
    UnbracedLength,
    between_restraints,
    curved_in_bending,
    curved_in_compression,
    either,
    for_lateral_buckling,
    for_twist,
    on_flexible_restraints,
    turn_of,
    with_given,
)


class BucklingLengths(NamedTuple):
    """For every segment, in every result."""

    major: UnbracedLength
    minor: UnbracedLength
    lateral: UnbracedLength
    twist: UnbracedLength
    unrestrained: Array  # members whose end bears on too flexible a support, so that these lengths do not apply


class LengthFinder:
    def __init__(self, analysis: DesignAnalysis, restraints: Restraints) -> None:
        self.analysis, self.restraints = analysis, restraints
        self.elastic = ElasticLengths(analysis, restraints)
        self.lattice = ElasticLengths(analysis, restraints, as_lattice=True)
        given = analysis.sections.details.out_of_plane(restraints.depth_axis)
        self._strut_ends = StrutEnds(restraints, self.elastic.rigidities[:, 1], given)
        self._from_modes: dict[str, Array] = {}

    def analyse_buckling(self, first_order: Mapping[str, Sequence[CaseResult]]) -> None:
        """Once for each combination, before `find`. One with a vehicle has a result for each position."""
        # The analysis gives bars no inertia, so with no beams the structure can only buckle as a whole.
        every = [result for results in first_order.values() for result in results]
        may_bow = not len(self.analysis.model.beams) and not self.analysis.is_stable(every, FIRST_ORDER_LIMIT)
        self._from_modes = {
            name: np.maximum(self.elastic.of(results), self.lattice.of(results) if may_bow else 0.0)
            for name, results in first_order.items()
        }

    def find(self, segments: DesignSegments, cases: Sequence[DesignCase]) -> BucklingLengths:
        """`segments` have the forces of `cases`."""
        modal = np.array([self._from_modes[each.case] for each in cases])
        major, minor, lateral, twist = _unbraced_lengths(self.restraints, self.analysis.sections, segments, modal)
        unrestrained = self._strut_ends.unrestrained([each.result for each in cases])
        return BucklingLengths(major, minor, lateral, twist, unrestrained)


def _unbraced_lengths(
    restraints: Restraints, sections: MemberSections, segments: DesignSegments, modal: Array
) -> list[UnbracedLength]:
    """Major, minor, lateral and twist. `modal` (results, m, 2) is what a buckling mode gives on each axis, or zero."""
    runs, member, details = restraints.runs, segments.member, sections.details
    by_axis, k = [], np.where(details.k > 0, details.k, 1.0)[member]
    depth_axis, own = restraints.depth_axis[member], restraints.rigidities.only(member)
    twist = for_twist(restraints, segments)
    for axis, restrained in enumerate(restraints.flexural):
        unbraced = between_restraints(restraints, segments, restrained)
        # In space, the analysis itself sees a curved run rotate.
        if axis == 1 and runs.model.normal is not None and (turn := turn_of(restraints, segments, unbraced, 0)).any():
            bending = np.where(depth_axis == axis, own.major, own.bending)
            unbraced = curved_in_compression(unbraced, turn, bending, own.twisting(twist.length))
        length = k * unbraced.length
        by_axis.append(unbraced._replace(length=np.maximum(length, modal[:, member, axis]) if modal.any() else length))
    is_first = depth_axis == 0
    major = with_given(runs, segments, either(is_first, *by_axis), details.major[member])
    minor = with_given(runs, segments, either(~is_first, *by_axis), details.minor[member])
    lateral = on_flexible_restraints(restraints, segments, for_lateral_buckling(restraints, segments, twist))
    lateral = curved_in_bending(restraints, segments, lateral, own)
    is_closed, given = sections.is_closed[member], details.ltb[member]
    lateral = either(is_closed, minor, lateral)
    twist = either(is_closed, minor, twist._replace(length=np.maximum(k, 1.0) * twist.length))
    # Cb and C1 apply between torsional restraints: not to a cantilever, nor to a length that is given as another.
    is_simple_span = (given == 0) | (np.abs(given - lateral.length) < 0.01 * given)
    is_simple_span &= ~runs.any(restraints.framing.is_tip)[runs.of_member[member]] | _clear_of_tips(restraints, lateral)
    lateral = with_given(runs, segments, lateral._replace(is_known=lateral.is_known & is_simple_span), given)
    return [major, minor, lateral, with_given(runs, segments, twist, given)]


def _clear_of_tips(restraints: Restraints, unbraced: UnbracedLength) -> Array:
    tips, near = restraints.runs.chainage[restraints.framing.is_tip], restraints.runs.near
    return np.searchsorted(tips, unbraced.last + near) == np.searchsorted(tips, unbraced.first - near)
