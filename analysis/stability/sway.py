"""A frame pushed sideways: an estimate of its sway buckling factor, and which tension-only members go slack.

The estimate, which says whether a linear analysis is enough, is Rayleigh's quotient of the pushed shape. That errs
high, by little for a true sway mode, and a member that bows between joints which stay still is no part of it.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np

from ..arrays import Array, dot, summed
from ..findings import AnalysisError, Finding
from ..model.axes import sway_directions
from ..model.loads import LoadCase
from ..model.topology import continuations
from ..results.solution import Solution
from ..solver.actions import Actions, gather_actions
from ..solver.slack import with_slack
from .elements import Elements
from .shape_functions import basis_of

FIRST_ORDER_LIMIT = 10.0  # EN 1993-1-1, 5.2.1
ROUNDS = 3
NOTIONAL_LOAD = 1 / 200  # of the weight at each joint


def sway_factor(elements: Elements, solution: Solution, names: Sequence[str]) -> tuple[float, str]:
    """The lowest of these cases or combinations, with its name; infinite if nothing pushes the frame over."""
    model, system = elements.model, elements.system
    p_delta = np.maximum(-solution.bounds(lambda result: result.axial, names).least, 0.0) / system.lengths
    is_steep = np.abs(system.directions @ model.up) > 0.3
    pushes, lowest = _first_pushes(elements, p_delta * is_steep), (np.inf, names[0])
    for _ in range(ROUNDS if pushes.any() else 0):
        motion = _pushed(elements, pushes)
        moved = (elements.following @ motion).reshape(pushes.shape)
        energy, shortening = (pushes * moved).sum(axis=(0, 1)), _shortening(elements, motion)
        work = solution.bounds(lambda result, each=shortening: -result.axial @ each, names)  # type: ignore[misc]
        for own, most, case in zip(energy, work.greatest, work.greatest_case, strict=True):
            if most > 1e-9 * own > 0:
                lowest = min(lowest, (float(own / most), names[case]))
        # Then push as P-Δ does, which brings out the weakest storey.
        drift = np.diff(moved[model.members], axis=1)[:, 0] * (p_delta * is_steep)[:, None, None]
        pushes = summed(model.members[:, ::-1].T.ravel(), np.concatenate([drift, -drift]), len(pushes))
        pushes -= model.up[:, None] * (model.up @ pushes)[:, None]
        pushes *= _is_junction(elements)[:, None, None] / np.maximum(np.abs(pushes).max(axis=(0, 1)), 1e-300)
    return lowest


def sway_warning(elements: Elements, solution: Solution, names: Sequence[str]) -> list[Finding]:
    factor, name = sway_factor(elements, solution, names)
    if factor >= FIRST_ORDER_LIMIT:
        return []
    text = (
        f"The frame's sway buckling factor is about {min(factor, 9.9):.2g} in {name}. "
        f"Under {FIRST_ORDER_LIMIT:g}, a linear analysis gives too little moment and sway. Add SOLVE ORDER=2."
    )
    return [Finding("warning", "second-order", text)]


def _is_junction(elements: Elements) -> Array:
    """Not a joint that only divides a straight member."""
    joints, ends = elements.system.ideal.joints, elements.model.members
    through = continuations(joints, ends, max_turn=0.573, at=np.bincount(ends.ravel(), minlength=len(joints)) == 2)
    return ~np.isin(np.arange(len(joints)), ends.ravel()[through])


def _first_pushes(elements: Elements, p_delta: Array) -> Array:
    """(n, 3, patterns): each direction in plan, and in space a twist, at the head of each column in compression."""
    model = elements.model
    heads = np.where(model.runs @ model.up > 0, model.members[:, 1], model.members[:, 0])
    weights = np.bincount(heads, p_delta * model.lengths, len(model.joints))
    weights = (weights + 1e-3 * weights.max()) * _is_junction(elements)
    level = sway_directions(model)
    patterns = [np.broadcast_to(direction, model.joints.shape) for direction in level]
    if model.normal is None and weights.any():
        patterns.append(np.cross(model.up, model.joints - np.average(model.joints, axis=0, weights=weights)))
    return weights[:, None, None] * np.stack(patterns, axis=-1)


def _pushed(elements: Elements, pushes: Array) -> Array:
    system, count = elements.system, pushes.shape[2]
    forces = elements.following.T @ pushes.reshape(-1, count)
    loadings = dict.fromkeys(map(str, range(count)), system.model.loading(""))
    actions = replace(Actions.of_forces(system, forces), loadings=loadings)
    with suppress(AnalysisError):  # a brace that works one way only is then taken as taut
        slackened = with_slack(system, elements.solver, actions).actions
        actions = slackened if len(slackened.loadings) == count else actions
    return elements.solver(actions)[1]


def _shortening(elements: Elements, motion: Array) -> Array:
    """(m, patterns): twice as much as each member's ends draw together."""
    basis, ends, count = basis_of(2), elements.ends @ motion, motion.shape[1]
    found = np.zeros((len(elements.model.members), count))
    slopes = basis.slopes @ ends[: elements.beam_rows].reshape(-1, elements.planes, 3, count)
    found[elements.model.beams] = dot(np.moveaxis(slopes**2, 2, 3), basis.weights).sum(axis=1)
    found[elements.model.bars] = (ends[elements.beam_rows :].reshape(-1, elements.planes, count) ** 2).sum(axis=1)
    return found / elements.system.lengths[:, None]


def slack_sets(elements: Elements, case: LoadCase, slack: Array) -> list[Array]:
    """One for each direction of sway that differs; the weakest governs.

    As the columns shorten, both braces of a pair go a hair slack. But the least sway makes one of them taut, so the
    structure is given a notional load in each direction.
    """
    if not slack.any():
        return [slack]
    model, system = elements.model, elements.system
    level = sway_directions(model)
    actions = gather_actions(system, {"the sway": case})
    found: list[Array] = []
    weights = np.abs(actions.forces.reshape(-1, system.width)[:, :3] @ model.up)
    for signs in product((1.0, -1.0), repeat=len(level)):
        push = elements.following.T @ np.outer(NOTIONAL_LOAD * weights, np.array(signs) @ level).reshape(-1, 1)
        pushed = slack
        with suppress(AnalysisError):
            slackened = with_slack(system, elements.solver, replace(actions, forces=actions.forces + push))
            if slackened.actions.loadings and slackened.slack.sum() < slack.sum():
                pushed = slackened.slack[:, 0]
        if not any((pushed == other).all() for other in found):
            found.append(pushed)
    return found
