"""The sway imperfection, as the forces that a structure would feel if it leant over."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arrays import Array, dot, summed
from ...model.loads import LoadCase
from ...model.member_loads import batches, equivalent_points
from ...model.model import Kind, Model
from ...results.case import CaseResult
from ...serviceability.table import across
from ...stability.members import Members


def lean_directions(model: Model) -> dict[str, Array]:
    level = model.plane_axes[:1] if model.normal is not None else across(model.up)
    ways = [sign * way for way in level for sign in (1.0, -1.0)]
    return {f"{'+' if way[np.abs(way).argmax()] > 0 else '−'}{'XYZ'[np.abs(way).argmax()]}": way for way in ways}


def lean_weights(members: Members, results: Sequence[CaseResult], straight: Array) -> Array:
    """(results, n): the weight that leans at each joint.

    Each member that rises gets a couple, from the load it carries down. The pieces of one member share their mean
    load, so that a splice takes no force. `straight` labels them.
    """
    parts = batches(members.model, [result.loads for result in results])
    return np.vstack([_weights(members, results[part], straight).T for part in parts])


def _weights(members: Members, results: Sequence[CaseResult], straight: Array) -> Array:
    model, count = members.model, len(results)
    loads, lengths = equivalent_points(model, *(result.loads for result in results)), model.lengths[:, None]
    to_start = loads.force @ model.up * (1 - loads.at / model.lengths[loads.member])
    in_beams = summed(loads.member * count + loads.case, to_start, len(lengths) * count).reshape(-1, count)
    in_beams += np.column_stack([result.end_forces[:, 0, :3] @ model.up for result in results])
    rises, is_beam = (members.system.directions @ model.up)[:, None], model.kinds[:, None] == Kind.BEAM
    carried = np.where(is_beam, in_beams, -members.mean_axial(*results).T * rises) * np.sign(rises)
    carried = summed(straight, carried * lengths, len(lengths))[straight]
    carried /= summed(straight, lengths, len(lengths))[straight]
    couples = carried * np.sign(rises) * (np.abs(rises) > 1e-3)
    weights = summed(model.members.T.ravel(), np.vstack([-couples, couples]), len(model.joints))
    weights[np.abs(weights) < 1e-9 * np.abs(couples).max(axis=0)] = 0.0
    return weights


def leaning(members: Members, result: CaseResult, pushes: Array) -> LoadCase:
    """Its loads, and these on the joints. A flat joint that nothing carries takes only what lies in its plane."""
    ideal, pushes = members.system.ideal, pushes.copy()
    if len(ideal.flat):
        alone = ideal.flat_carriers.sum(axis=0) == 0
        joints, normals = ideal.flat[alone], ideal.flat_normals[alone]
        pushes[joints] -= normals * dot(pushes[joints], normals)[:, None]
    return replace(result.loads, forces=result.loads.forces + pushes)
