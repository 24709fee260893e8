"""The greatest that any support takes: down, in uplift, sideways and in moment."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, norm
from analysis.serviceability.limits import DIRECTIONS
from analysis.serviceability.table import across

from ...figures import Figures
from ...selection import Enveloped, first_largest

MOST_SIDEWAYS = 50  # supports that are looked at from every direction


class Greatest(NamedTuple):
    what: str
    text: str
    joint: int
    case: str


def greatest_reactions(envelope: Enveloped, figures: Figures) -> Iterator[Greatest]:
    model, bearing, bounds = envelope.solution.model, envelope.bearing, envelope.found.reactions
    moments = np.abs(bounds.largest[:, 3:])
    about = np.arange(len(moments)), 3 + moments.argmax(axis=1)
    for what, values, cases, quantity in (
        ("Greatest down", bearing.greatest, bearing.greatest_case, figures.force),
        ("Greatest UPLIFT", -bearing.least, bearing.least_case, figures.force),
        ("Greatest sideways", *_sideways(envelope), figures.force),
        ("Greatest moment", moments.max(axis=1), bounds.largest_case[about], figures.moment),
    ):
        joint = first_largest(np.maximum(values, 0.0))
        if values[joint] > 0 and model.supported[joint] and quantity(values[joint]) != "0":
            yield Greatest(what, quantity.with_unit(values[joint]), joint, envelope.names[cases[joint]])


def _sideways(envelope: Enveloped) -> tuple[Array, Array]:
    """The level resultant at each joint, which in space is the greatest part along any direction."""
    model, bounds = envelope.solution.model, envelope.found.reactions
    level = 1 - model.up**2
    parts = np.abs(bounds.largest[:, :3]) * (level > 1e-9)
    sizes, cases = parts.max(axis=1), bounds.largest_case[np.arange(len(parts)), parts.argmax(axis=1)]
    joints = np.flatnonzero(np.count_nonzero(parts, axis=1) > 1)
    if len(joints := joints[np.argsort(-norm(parts[joints]), kind="stable")[:MOST_SIDEWAYS]]):
        ways = across(model.up).T @ DIRECTIONS
        found = envelope.solution.bounds(lambda result: result.support_forces[joints] @ ways, envelope.names)
        best = np.arange(len(joints)), np.abs(found.largest).argmax(axis=1)
        sizes[joints], cases[joints] = np.abs(found.largest[best]), found.largest_case[best]
    return sizes, cases
