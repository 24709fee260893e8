"""Where joints restrain a run only elastically, its length comes from the lowest buckling mode that bends it.

So does that of a chord in a lattice of bars that is slender enough to buckle as a whole.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arrays import Array, dot, greatest_by, norm
from ...results.case import CaseResult
from ...results.modes import ModeShape
from ...stability.buckling import buckling_of
from ...stability.sway import FIRST_ORDER_LIMIT
from ..design_analysis import DesignAnalysis
from ..restraints.finder import Restraints

MODES = 6
FAR = 25.0  # a buckling factor at which buckling may be ignored (EN 1993-1-1, 6.3.1.2)
IDLE = 0.3  # of the greatest compression
BENT = 0.15  # of a mode's peak


class ElasticLengths:
    def __init__(self, analysis: DesignAnalysis, restraints: Restraints, as_lattice: bool = False) -> None:
        self.analysis, self.restraints, self.as_lattice = analysis, restraints, as_lattice
        runs, braced, at_joint = restraints.runs, restraints.braced, restraints.braced.node >= 0
        within = restraints.analysed.is_restrained & ~runs.is_end[:, None]
        self.is_elastic = within if as_lattice else restraints.analysed.is_elastic.copy()
        self.is_elastic[braced.node[at_joint], restraints.braced_axis[braced.member[at_joint]]] = False
        self.is_elastic[:, 1] &= runs.model.normal is None
        self.is_elastic_run = np.column_stack([runs.any(each) for each in self.is_elastic.T])  # for each run and axis
        inertias = analysis.sections.inertias(restraints.depth_axis)
        self.rigidities = analysis.model.modulus[:, None] * inertias / analysis.design.metres**4  # zero with no shape
        self.is_used = False
        self._known: list[tuple[Array, Array]] = []  # a pattern of axial forces, and its lengths

    def of(self, results: Sequence[CaseResult]) -> Array:
        """(m, 2), for each axis; zero where the restraints are as good as rigid. Of several results, the worst."""
        runs, model = self.restraints.runs, self.analysis.model
        axial = np.min([result.axial for result in results], axis=0)
        none = np.zeros((len(axial), 2))
        if not (self.is_elastic_run[runs.of_member].any(axis=1) & (axial < 0)).any():
            return none
        for pattern, lengths in self._known:
            if norm(axial / norm(axial) - pattern) < 0.01:
                return lengths
        if self.analysis.is_stable(results, FIRST_ORDER_LIMIT if self.as_lattice else FAR):
            return none
        worst = results[0]
        if len(results) > 1:
            slack = np.all([result.slack for result in results], axis=0)
            worst = replace(worst, loads=model.loading(""), axial=axial, slack=slack)
        found = buckling_of(self.analysis.members, worst, MODES)
        factors = np.full(self.is_elastic_run.shape, found.factors[-1] if len(found.factors) == MODES else np.inf)
        for factor, shape in zip(found.factors[::-1], found.shapes[::-1], strict=True):
            factors[self._bent_by(shape)] = factor
        compressions = self._compressions(results)
        critical = np.where(self.is_elastic_run, factors, np.inf)[runs.of_member] * compressions
        lengths = np.pi * np.sqrt(self.rigidities / critical)
        # A member with little force only goes along with the mode, and would get a length without end.
        is_idle = compressions < IDLE * compressions[np.isfinite(compressions)].max()
        lengths = np.where(is_idle, np.minimum(lengths, 2 * runs.lengths[runs.of_member, None]), lengths)
        lengths *= np.column_stack([np.isinf(each.spacing) for each in self.restraints.flexural])  # braces are rigid
        self._known.append((axial / norm(axial), lengths))
        self.is_used = True
        return lengths

    def _compressions(self, results: Sequence[CaseResult]) -> Array:
        """(m, 2): the greatest between the restraints around each member, as its check takes; infinite if none."""
        runs, model = self.restraints.runs, self.analysis.model
        own = np.max([np.maximum(-each.axial, self.analysis.end_compression(each)) for each in results], axis=0)
        middles, found = runs.chainage_at(np.arange(len(own)), model.lengths / 2), np.zeros((len(own), 2))
        for axis, restrained in enumerate(self.restraints.flexural):
            between = np.searchsorted(restrained.at, middles) + runs.of_member
            found[:, axis] = greatest_by(between, own, between.max() + 1)[between]
        return np.where(found > 0, found, np.inf)

    def _bent_by(self, shape: ModeShape) -> Array:
        """For each run and axis: whether the mode moves its elastic joints out of line, or turns it."""
        runs, axes = self.restraints.runs, self.restraints.cross_axes.vectors
        moved, ends = shape.translations[runs.joint], runs.ends[runs.of_node]
        part = ((runs.chainage - runs.chainage[ends[:, 0]]) / np.diff(runs.chainage[ends])[:, 0])[:, None]
        drift = moved[ends[:, 1]] - moved[ends[:, 0]]
        off = np.where(runs.is_end[:, None], drift, moved - moved[ends[:, 0]] - part * drift)
        off, drift = (np.abs(dot(axes[runs.member], each[:, None])) for each in (off, drift))
        is_sway = self.restraints.analysed.sways & (off < drift / 2)  # which second order has dealt with
        bends = self.is_elastic & (off > BENT) & ~is_sway
        return np.column_stack([runs.any(each) for each in bends.T])
