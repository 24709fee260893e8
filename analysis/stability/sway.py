"""A frame pushed sideways: an estimate of its sway buckling factor, and which tension-only members go slack.

The estimate, which says whether a linear analysis is enough, is Rayleigh's quotient of the pushed shape. That errs
high, by little for a true sway mode, and a member that bows between joints which stay still is no part of it.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np

from ..arrays import Array, dot, perpendiculars
from ..findings import AnalysisError, Finding
from ..model.loads import LoadCase
from ..model.model import Model
from ..model.topology import continuations
from ..results.solution import Solution
from ..solver.actions import Actions, gather_actions
from ..solver.slack import with_slack
from .members import Members
from .terms import terms_of

ENOUGH = 10.0  # EN 1993-1-1, 5.2.1
ROUNDS = 3
LEAN = 1 / 200  # of the weight at each joint


def sway_factor(members: Members, solution: Solution, names: Sequence[str]) -> tuple[float, str]:
    """The lowest of these cases or combinations, with its name; infinite if nothing pushes the frame over."""
    model, system = members.model, members.system
    leaning = np.maximum(-solution.bounds(lambda result: result.axial, names).least, 0.0) / system.lengths
    is_steep = np.abs(system.directions @ model.up) > 0.3
    pushes, lowest = _first_pushes(members, leaning * is_steep), (np.inf, names[0])
    for _ in range(ROUNDS if pushes.any() else 0):
        motion = _pushed(members, pushes)
        moved = (members.following @ motion).reshape(pushes.shape)
        energy, shortening = (pushes * moved).sum(axis=(0, 1)), _shortening(members, motion)
        work = solution.bounds(lambda result, each=shortening: -result.axial @ each, names)  # type: ignore[misc]
        for own, most, case in zip(energy, work.greatest, work.greatest_case, strict=True):
            if most > 1e-9 * own > 0:
                lowest = min(lowest, (float(own / most), names[case]))
        # Then push as the leaning members do, which brings out the weakest storey.
        drift = np.diff(moved[model.members], axis=1)[:, 0] * (leaning * is_steep)[:, None, None]
        pushes = np.zeros(pushes.shape)
        np.add.at(pushes, model.members[:, 1], drift)
        np.subtract.at(pushes, model.members[:, 0], drift)
        pushes -= model.up[:, None] * (model.up @ pushes)[:, None]
        pushes *= _is_junction(members)[:, None, None] / np.maximum(np.abs(pushes).max(axis=(0, 1)), 1e-300)
    return lowest


def sway_warning(members: Members, solution: Solution, names: Sequence[str]) -> list[Finding]:
    factor, name = sway_factor(members, solution, names)
    if factor >= ENOUGH:
        return []
    text = (
        f"The frame's sway buckling factor is about {min(factor, 9.9):.2g} in {name}. Under {ENOUGH:g}, a linear "
        "analysis gives too little moment and sway. Add SOLVE ORDER=2."
    )
    return [Finding("warning", "second-order", text)]


def _sway_directions(model: Model) -> Array:
    return model.plane_axes[:1] if model.normal is not None else perpendiculars(model.up)


def _is_junction(members: Members) -> Array:
    """Not a joint that only divides a straight member."""
    joints, ends = members.system.ideal.joints, members.model.members
    through = continuations(joints, ends, max_turn=0.573, at=np.bincount(ends.ravel(), minlength=len(joints)) == 2)
    return ~np.isin(np.arange(len(joints)), ends.ravel()[through])


def _first_pushes(members: Members, leaning: Array) -> Array:
    """(n, 3, ways): each way in plan, and in space a twist, at the head of each member that stands in compression."""
    model = members.model
    heads = np.where(model.runs @ model.up > 0, model.members[:, 1], model.members[:, 0])
    weights = np.bincount(heads, leaning * model.lengths, len(model.joints))
    weights = (weights + 1e-3 * weights.max()) * _is_junction(members)
    level = _sway_directions(model)
    ways = [np.broadcast_to(way, model.joints.shape) for way in level]
    if model.normal is None and weights.any():
        ways.append(np.cross(model.up, model.joints - np.average(model.joints, axis=0, weights=weights)))
    return weights[:, None, None] * np.stack(ways, axis=-1)


def _pushed(members: Members, pushes: Array) -> Array:
    system, count = members.system, pushes.shape[2]
    forces = members.following.T @ pushes.reshape(-1, count)
    loadings = dict.fromkeys(map(str, range(count)), system.model.loading(""))
    actions = Actions(forces, np.zeros((len(system.stiffness), count)), np.zeros(forces.shape), True, loadings)
    with suppress(AnalysisError):  # a brace that works one way only is then taken as taut
        eased = with_slack(system, members.solver, actions).actions
        actions = eased if len(eased.loadings) == count else actions
    return members.solver(actions)[1]


def _shortening(members: Members, motion: Array) -> Array:
    """(m, ways): twice as much as each member's ends draw together."""
    terms, ends, count = terms_of(2), members.ends @ motion, motion.shape[1]
    found = np.zeros((len(members.model.members), count))
    slopes = terms.slopes @ ends[: members.beam_rows].reshape(-1, members.planes, 3, count)
    found[members.model.beams] = dot(np.moveaxis(slopes**2, 2, 3), terms.weights).sum(axis=1)
    found[members.bars] = (ends[members.beam_rows :].reshape(-1, members.planes, count) ** 2).sum(axis=1)
    return found / members.system.lengths[:, None]


def slack_sets(members: Members, case: LoadCase, slack: Array) -> list[Array]:
    """One for each way of swaying that differs; the weakest governs.

    As the columns shorten, both braces of a pair go a hair slack. But the least sway makes one of them taut, so the
    structure is given a small push each way.
    """
    if not slack.any():
        return [slack]
    model, system = members.model, members.system
    level = _sway_directions(model)
    actions = gather_actions(system, {"leaning": case})
    found: list[Array] = []
    weights = np.abs(actions.forces.reshape(-1, system.width)[:, :3] @ model.up)
    for signs in product((1.0, -1.0), repeat=len(level)):
        push = members.following.T @ np.outer(LEAN * weights, np.array(signs) @ level).reshape(-1, 1)
        pushed = slack
        with suppress(AnalysisError):
            eased = with_slack(system, members.solver, replace(actions, forces=actions.forces + push))
            if eased.actions.loadings and eased.slack.sum() < slack.sum():
                pushed = eased.slack[:, 0]
        if not any((pushed == other).all() for other in found):
            found.append(pushed)
    return found
