"""Columns, and the joints that stand on a support or on a column."""

import numpy as np

from ..arrays import Array, components, leads_nowhere
from ..model.model import Kind, Model

COLUMN_RAKE = np.radians(10)  # a member within this of plumb is a column, a post or a hanger


def upright(model: Model, rake: float = COLUMN_RAKE) -> Array:
    return np.abs(model.runs @ model.up) >= np.cos(rake) * model.lengths


def load_bearing_members(model: Model) -> Array:
    """For each member, whether it can carry anything: a post, bracket or chain with a free end cannot."""
    nowhere = leads_nowhere(model.members, model.supported)
    return ~nowhere[::2] & ~nowhere[1::2]


def supported_vertically(model: Model, by_ties: bool = True) -> Array:
    """For each joint, whether a support carries it: directly, or through columns and hangers. A tie may go slack."""
    fixed = (model.fixed[:, :3] & (np.abs(model.support_axes @ model.up) > 0.1)).any(axis=1)
    return through_columns(model, fixed | (model.springs @ model.up**2 > 0), by_ties)


def through_columns(model: Model, supported: Array, by_ties: bool = True) -> Array:
    """These joints, and those that stand on them or hang from them. Nothing stands on a tie."""
    plumb, is_tie = upright(model), model.kinds == Kind.TENSION
    stack = components(len(supported), model.members[plumb & ~is_tie])
    ties = np.flatnonzero(plumb & is_tie & by_ties)
    rises = model.runs[ties] @ model.up > 0
    upper, lower = stack[model.members[ties, rises * 1]], stack[model.members[ties, ~rises * 1]]
    reached = np.bincount(stack, supported) > 0
    while (hung := reached[upper] & ~reached[lower]).any():
        reached[lower[hung]] = True
    return reached[stack]
