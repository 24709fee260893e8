"""The least and greatest of every force, reaction and displacement, over a set of combinations."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, peak
from ..model.model import Kind, Model
from .bounds import MinMax, min_max_by_label, min_max_of_cubics, min_max_of_sums, overall_min_max
from .case import CaseResult
from .pieces import MEMBER_FORCES, bar_forces, beam_forces, cut_into_segments
from .skeleton import IdealisedStructure

NOISE = 1e-10  # of the largest force
TRACE = 1e-5  # the same, under a vehicle


@dataclass(frozen=True, eq=False)
class Envelopes:
    """Member forces are over the whole length of each member, in its local axes."""

    cases: tuple[str, ...]  # what the indices in each of the bounds stand for
    members: dict[str, MinMax]  # (m,), for each of axial, shear_y, shear_z, torque, moment_y and moment_z
    reactions: MinMax  # (n, 6)
    displacements: MinMax  # (n, 6)


def envelopes_of(
    skeleton: IdealisedStructure, results: Sequence[CaseResult], sums: Sequence[str], factors: Array
) -> Envelopes:
    """`factors` has a row for each of `sums`, and a column for each of `results`."""
    reactions, displacements = (
        min_max_of_sums(np.array(list(map(of, results))), factors) for of in (reactions_of, displacements_of)
    )
    return cleaned(
        skeleton.model, Envelopes(tuple(sums), _member_bounds(skeleton, results, factors), reactions, displacements)
    )


def reactions_of(result: CaseResult) -> Array:
    return np.hstack([result.support_forces, result.support_moments])


def displacements_of(result: CaseResult) -> Array:
    return np.hstack([result.translations, result.rotations])


def no_member_forces(model: Model) -> dict[str, MinMax]:
    count = len(model.members)
    return {name: MinMax(*np.zeros((2, count)), *np.zeros((2, count), int)) for name in MEMBER_FORCES}


def enter(bounds: MinMax, found: MinMax, member: Array) -> None:
    """Fills in these members' bounds, from those of their pieces or sections."""
    for name, values in vars(min_max_by_label(found, member)).items():
        getattr(bounds, name)[np.unique(member)] = values


def overall_envelopes(parts: Sequence[Envelopes], names: Sequence[str]) -> Envelopes:
    """One envelope around several. `names` has all their cases."""
    if len(parts) == 1 and parts[0].cases == tuple(names):
        return parts[0]
    number = {name: index for index, name in enumerate(names)}
    numbers = [np.array([number[name] for name in part.cases]) for part in parts]

    def around(bounds: list[MinMax]) -> MinMax:
        return overall_min_max(list(zip(bounds, numbers, strict=True)))

    members = {force: around([part.members[force] for part in parts]) for force in MEMBER_FORCES}
    return Envelopes(
        tuple(names), members, around([p.reactions for p in parts]), around([p.displacements for p in parts])
    )


def cleaned(model: Model, envelopes: Envelopes) -> Envelopes:
    members = envelopes.members
    arms = np.array([1.0, 1.0, 1.0, model.size, model.size, model.size])
    noise = NOISE * max(peak(bounds.largest) / arm for bounds, arm in zip(members.values(), arms, strict=True))
    for bounds, limit in (*zip(members.values(), noise * arms, strict=True), (envelopes.reactions, noise * arms)):
        for values in (bounds.least, bounds.greatest):
            values[np.abs(values) <= limit] = 0.0
    ties = model.kinds == Kind.TENSION  # its own weight may show a hair of compression at a tie's foot
    members["axial"].least[ties] = np.maximum(members["axial"].least[ties], 0.0)
    return envelopes


def without_traces(model: Model, envelopes: Envelopes) -> Envelopes:
    """An axle stands a hair off each joint. The trace that this leaves must not read as uplift or reversal."""
    arms = np.repeat([1.0, model.typical_length], 3)
    force = max(peak(envelopes.members[name].largest) for name in MEMBER_FORCES[:3])
    travel = peak(envelopes.displacements.largest[:, :3])
    scales = [(envelopes.members[name], force * arm) for name, arm in zip(MEMBER_FORCES, arms, strict=True)]
    for bounds, scale in (*scales, (envelopes.reactions, force * arms), (envelopes.displacements, travel / arms)):
        for values in (bounds.least, bounds.greatest):
            values[np.abs(values) <= TRACE * scale] = 0.0
    return envelopes


def _member_bounds(skeleton: IdealisedStructure, results: Sequence[CaseResult], factors: Array) -> dict[str, MinMax]:
    model, loads = skeleton.model, [result.loads for result in results]
    members = no_member_forces(model)
    if len(bars := np.flatnonzero(model.kinds != Kind.BEAM)):
        pieces = cut_into_segments(model, bars, loads)
        axial = bar_forces(model, pieces, results)
        enter(members["axial"], min_max_of_cubics(axial, factors), pieces.member)
    if len(model.beams):
        # Second-order moments are not cubic, but are nearly so on pieces this short.
        parts = max((r._bows.series.shape[2] for r in results if r._bows), default=1)
        pieces = cut_into_segments(model, model.beams, loads, parts)
        axes = skeleton.beam_axes[np.searchsorted(model.beams, pieces.member)]
        curves = beam_forces(model, pieces, axes, results)
        for name in MEMBER_FORCES:
            enter(members[name], min_max_of_cubics(curves[name], factors), pieces.member)
    return members
