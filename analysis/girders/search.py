"""Finds the trusses that span between columns, and the column heads they make rigid."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, components, groups
from ..findings import AnalysisError, refusal
from ..model.model import Kind
from ..solver.assembly import System


@dataclass(frozen=True, eq=False)
class Span:
    bars: Array
    inner: Array  # joints that are on no column
    left: Array  # joints on the left column, lowest first
    right: Array


def misfit(reason: str, joints: Sequence[int] | Array = (), members: Sequence[int] | Array = ()) -> AnalysisError:
    text = f"The girder method does not fit: {reason} The default stiffness method solves this structure."
    return refusal("not-girder", text, joints, members)


def find_spans(system: System) -> tuple[list[Span], Array]:
    """The trusses, bottom to top and left to right, and the members that are column heads."""
    model = system.model
    if model.normal is None:
        raise misfit("it is for plane frames, and this structure is in space.")
    across, height = (system.ideal.joints @ model.plane_axes[:2].T).T
    columns = model.beams[np.abs(system.directions[model.beams] @ model.up) > np.sqrt(0.5)]
    bars = np.flatnonzero(model.kinds != Kind.BEAM)
    if not len(columns) or not len(bars):
        raise misfit("it needs a truss of bars between columns that are bending members.")
    on_column = np.isin(np.arange(len(model.joints)), model.members[columns])
    mixed = np.intersect1d(model.members[bars], model.members[model.beams])
    if len(mixed := mixed[~on_column[mixed]]):
        raise misfit(f"at {model.name_joints(mixed)} bars meet a bending member that is not a column.", mixed)
    column = components(len(model.joints), model.members[columns])

    def reach(part: Array) -> dict[int, Array]:
        joints = np.unique(model.members[part])
        joints = joints[on_column[joints]]
        joints = joints[np.argsort(height[joints])]
        return {int(column[joints[each[0]]]): joints[each] for each in groups(column[joints])}

    # Bars belong together through joints off the columns, or if they share a length of the same two columns.
    links = np.column_stack([np.repeat(np.arange(len(bars)), 2), len(bars) + model.members[bars].ravel()])
    labels = components(len(bars) + len(model.joints), links[~on_column[model.members[bars].ravel()]])[: len(bars)]
    parts = [bars[each] for each in groups(labels)]
    reaches = [reach(part) for part in parts]
    together = [
        (i, j)
        for i, a in enumerate(reaches)
        for j, b in enumerate(reaches[:i])
        if a.keys() == b.keys()
        and any(height[a[c][0]] <= height[b[c][-1]] and height[b[c][0]] <= height[a[c][-1]] for c in a)
    ]
    spans, heads = [], np.zeros(len(columns), bool)
    middles = height[model.members[columns]].mean(axis=1)
    for each in groups(components(len(parts), np.array(together))):
        part = np.sort(np.concatenate([parts[i] for i in each]))
        ends = sorted(reach(part).values(), key=lambda joints: across[joints[0]])
        names = model.name_members(part)
        if len(ends) != 2:
            raise misfit(f"the truss of {names} touches {len(ends)} column(s), not two.", members=part)
        if min(map(len, ends)) < 2:
            raise misfit(
                f"the truss of {names} must meet each column at both its top and its bottom chord.", members=part
            )
        inner = np.setdiff1d(model.members[part], np.concatenate(ends))
        if len(held := inner[model.supported[inner]]):
            raise misfit(f"the truss has a support of its own at {model.name_joints(held)}.", held)
        for end in ends:
            same = column[model.members[columns, 0]] == column[end[0]]
            heads |= same & (middles > height[end[0]]) & (middles < height[end[-1]])
        spans.append(Span(part, inner, *ends))
    spans.sort(key=lambda span: (round(height[span.left[0]] / model.typical_length, 3), across[span.left[0]]))
    return spans, columns[heads]


def head_masters(system: System, heads: Array) -> Array:
    """For each joint, the one whose motion it follows: the foot of its column head, or itself."""
    model = system.model
    master = np.arange(len(model.joints))
    for joints in groups(components(len(master), model.members[heads])):
        master[joints] = joints[(system.ideal.joints[joints] @ model.up).argmin()]
    if len(held := np.flatnonzero(model.supported & (master != np.arange(len(master))))):
        raise misfit(f"{model.name_joints(held)} is supported, but lies on a rigid column head.", held)
    hinged = model.members[heads][model.released[heads]]
    alone = np.bincount(model.members[model.beams].ravel(), minlength=len(master)) == 1
    if len(hinged := np.unique(hinged[~alone[hinged] | (master[hinged] == hinged)])):
        raise misfit(f"{model.name_joints(hinged)} is hinged, but lies on a rigid column head.", hinged)
    return master
