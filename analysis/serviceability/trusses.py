"""Plane trusses within a space structure, cut where the forces show that they are held up.

By the layout alone, a purlin or a tie from wall to wall would seem to carry the trusses that it crosses.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, peak
from .bays import FrameLine, frame_lines
from .overhangs import HELP, SHARE, LoadPaths
from .table import Measurements, Points


def truss_measurements(points: Points, forces: LoadPaths) -> Iterator[Measurements]:
    model, count = points.model, len(points.model.joints)
    if model.normal is not None:
        return
    supports, is_post = forces.borne, forces.upright
    posts = model.members[is_post]
    for members in frame_lines(points, np.flatnonzero(~is_post), supports):
        joints = np.unique(model.members[members])
        # Enough members to be triangulated, with none between the joints on a wall.
        if len(joints) > 3 and len(members) + np.isin(posts, joints).all(axis=1).sum() >= 2 * len(joints) - 4:
            for case in forces.moving_most(joints):
                yield from _as_held(points, members, np.pad(supports, (0, len(points.places) - count)), forces, case)


def _as_held(points: Points, members: Array, held: Array, forces: LoadPaths, case: int) -> Iterator[Measurements]:
    model, state = points.model, forces.state(case)
    bay = FrameLine(points, members, held)
    stations = [bay.own[each] for each in bay.stations(bay.is_joint)]
    at_joints = np.bincount(model.members[members].ravel(), state.lifts[members].ravel(), len(model.joints))
    lifts = np.array([at_joints[each].sum() for each in stations])  # what the posts pass on cancels out
    rises = np.array([state.rises[each].mean() for each in stations])
    holds = (lifts * rises < 0) & (np.abs(lifts) > HELP * peak(lifts))  # a load would move it the way it pushes
    holds |= [held[each].any() for each in stations]
    if not len(cuts := np.flatnonzero(holds)) or peak(lifts) <= 1e-6 * state.greatest:
        return
    for number in cuts.tolist():
        if not held[stations[number]].any():
            held[stations[number]] = True
    bay = FrameLine(points, members, held)
    yield from bay.spans(held)
    for found in bay.overhangs():
        is_first = found.bases[0, 0] in stations[cuts[0]] and np.isin(stations[0], found.point).any()
        root, outside = (cuts[0], slice(cuts[0])) if is_first else (cuts[-1], slice(cuts[-1] + 1, None))
        shear, joints = -lifts[outside].sum(), np.concatenate([np.zeros(0, int), *stations[outside]])
        crossing = np.isin(model.members, joints).any(axis=1) & ~np.isin(model.members, bay.own).all(axis=1)
        if lifts[root] * shear > SHARE * shear**2 and abs(shear) >= SHARE * state.strongest[crossing].max(initial=0.0):
            yield found
