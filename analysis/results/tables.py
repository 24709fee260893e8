"""Results as named columns: what `Solution.table` gives, and what the CSV files hold.

A table comes in parts, such as one for each case. A column is text, or numbers with NaN for a blank.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..arrays import Array
from ..model.model import Model
from ..recovery.envelopes import Envelopes, MinMax, displacements_of, reactions_of
from ..recovery.segments import MEMBER_FORCES
from .case import CaseResult
from .design import Verdict

Part = dict[str, Any]  # for each column, a value in every row or one for them all

PEAKS = (*MEMBER_FORCES, "deflection")
DISPLACEMENTS, REACTIONS = ("ux", "uy", "uz", "rx", "ry", "rz"), ("fx", "fy", "fz", "mx", "my", "mz")
LENGTHS = ("major", "minor", "ltb")
# The columns that say what a row is about, and those that the analysis gives.
KEYS = {
    "members": ("case", "member", "start", "end", "layer", "section", "length"),
    "joints": ("case", "joint", "x", "y", "z"),
    "reactions": ("case", "joint", "x", "y", "z"),
    "envelopes": ("envelope", "result", "id", "quantity"),
    "design": ("member", "layer", "section", "grade", "code"),
}
VALUES = {
    "members": ("axial", "state", "stress", *(f"max_{name}{at}" for name in PEAKS for at in ("", "_at"))),
    "joints": DISPLACEMENTS,
    "reactions": REACTIONS,
    "envelopes": ("least", "least_case", "greatest", "greatest_case"),
    "design": ("design", "ratio", "case", "clause", "what", "reason", *(f"length_{name}" for name in LENGTHS)),
}


def headings(table: str, whole_frame: bool = False) -> list[str]:
    """With the girder method, each value is given again for the `whole_frame`."""
    if table not in KEYS:
        raise ValueError(f"there is no table {table!r}; choose from {', '.join(KEYS)}")
    own = ["structure", *KEYS[table], *VALUES[table], "length_unit"]
    if table == "design":
        return own
    return [*own, "force_unit", *(f"whole_frame_{name}" for name in VALUES[table] if whole_frame)]


def case_parts(table: str, model: Model, cases: Mapping[str, CaseResult]) -> Iterator[Part]:
    """One row for each member, joint or support in each case."""
    columns = {"members": _members, "joints": _joints, "reactions": _reactions}[table]
    return ({"case": name, **columns(model, result)} for name, result in cases.items())


def envelope_parts(model: Model, envelopes: Mapping[str, Envelopes]) -> Iterator[Part]:
    """One row for each quantity of each member, support and joint. A bar has only its axial force."""
    members, joints = _member_names(model), _joint_names(model)
    for title, found in envelopes.items():
        rows: list[tuple[str, Array, str, MinMax, Any]] = []
        for force in MEMBER_FORCES:
            chosen = slice(None) if force == "axial" else model.beams
            rows.append(("member", members[chosen], force, found.members[force], chosen))
        for axis, name in enumerate(REACTIONS):
            rows.append(("reaction", joints[model.supported], name, found.reactions, (model.supported, axis)))
        for axis, name in enumerate(DISPLACEMENTS[: 6 if len(model.beams) else 3] if model.has_sections else ()):
            rows.append(("displacement", joints, name, found.displacements, (slice(None), axis)))
        cases = _texts(found.cases)
        for result, ids, quantity, values, chosen in rows:
            yield {
                **{"envelope": title, "result": result, "id": ids, "quantity": quantity},
                **{"least": values.least[chosen], "least_case": cases[values.least_case[chosen]]},
                **{"greatest": values.greatest[chosen], "greatest_case": cases[values.greatest_case[chosen]]},
            }


def design_parts(model: Model, verdict: Verdict) -> Iterator[Part]:
    """What leaves the whole design incomplete has a row with no member, so that the table never reads as a pass."""
    found, group_of = verdict.members, {member: group for group in verdict.groups for member in group.members}
    groups = [group_of[member] for member in range(len(found))]
    part: Part = {
        "member": _member_names(model),
        **{key: _texts([getattr(group, key) for group in groups]) for key in ("layer", "section", "grade")},
        "code": verdict.code,
        "design": _texts([each.status for each in found]),
        "ratio": np.array([each.ratio for each in found], float),
        **{key: _texts([getattr(each, key) for each in found]) for key in ("case", "clause", "what", "reason")},
        **{f"length_{key}": np.array([getattr(each, key) or None for each in found], float) for key in LENGTHS},
    }
    yield part
    blank = {key: np.nan if np.asarray(column).dtype == float else "" for key, column in part.items()}
    yield blank | {"code": verdict.code, "design": "incomplete", "reason": _texts(verdict.omissions)}


def as_columns(part: Part, names: Sequence[str]) -> dict[str, Array]:
    columns = (np.asarray(part[name], object if isinstance(part[name], str) else None) for name in names)
    return dict(zip(names, np.broadcast_arrays(*columns), strict=True))


def _texts(names: Sequence[str]) -> Array:
    return np.array(names, dtype=object)


def _joint_names(model: Model) -> Array:
    return _texts(model.joint_names or list(map(model.joint_name, range(len(model.joints)))))


def _member_names(model: Model) -> Array:
    return _texts(model.member_names or list(map(model.member_name, range(len(model.members)))))


def _members(model: Model, result: CaseResult) -> Part:
    start, end = _joint_names(model)[model.members.T]
    state = np.select([result.slack, result.axial > 0, result.axial < 0], ["slack", "T", "C"], "zero")
    part: Part = {
        "member": _member_names(model),
        "start": start,
        "end": end,
        "layer": _texts(model.layers) if model.layers else "",
        "section": _texts(model.section_names) if model.section_names else "",
        "length": model.lengths,
        "axial": result.axial,
        "state": state.astype(object),
        "stress": np.nan if result.stress is None else result.stress,
    }
    for name in PEAKS:
        peaks = np.full((2, len(model.members)), np.nan)
        if len(model.beams):
            peaks[:, model.beams] = result.extremes[name].value, result.extremes[name].at
        part[f"max_{name}"], part[f"max_{name}_at"] = peaks
    return part


def _joints(model: Model, result: CaseResult) -> Part:
    moved = displacements_of(result) * (1.0 if model.has_sections else np.nan)
    return _at_joints(model, slice(None), DISPLACEMENTS, moved)


def _reactions(model: Model, result: CaseResult) -> Part:
    return _at_joints(model, model.supported, REACTIONS, reactions_of(result))


def _at_joints(model: Model, chosen: Array | slice, names: Sequence[str], values: Array) -> Part:
    numbers = np.hstack([model.joints, values])[chosen].T
    return {"joint": _joint_names(model)[chosen], **dict(zip((*"xyz", *names), numbers, strict=True))}
