"""Which tension-only members are slack as a structure sways."""

from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np

from ..arrays import Array
from ..findings import AnalysisError
from ..model.loads import LoadCase
from ..serviceability.table import across
from ..solver.actions import gather_actions
from ..solver.slack import with_slack
from .members import Members

LEAN = 1 / 200  # of the weight at each joint


def slack_sets(members: Members, case: LoadCase, slack: Array) -> list[Array]:
    """One for each way of swaying that differs; the weakest governs.

    As the columns shorten, both braces of a pair go a hair slack. But the least sway makes one of them taut, so the
    structure is given a small push each way.
    """
    if not slack.any():
        return [slack]
    model, system = members.model, members.system
    level = model.plane_axes[:1] if model.normal is not None else across(model.up)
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
