"""Advice is tried before it is given: the drawing is read again with the option that a message would name."""

import re
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from analysis.arrays import Array, greatest_by

from .messages import Message, Refused
from .modelling.network import furthest_off_level
from .modelling.read import read_document
from .project import Project
from .solving import solve_project
from .units import LENGTH, parse_quantity

TOLERANCE = re.compile(r", or pass --tolerance (\S+)\.$")
FROM_OUTLINES = (
    "curved-member", "duplicate", "gap-closed", "loose-end", "mechanism", "no-loads", "no-section", "no-support",
    "no-target", "not-joined", "short-line", "tail", "unread-line",
)  # fmt: skip
SLIGHT = 0.005  # of the shortest member at a joint: how far closing a gap may move it


def with_tried_advice(project: Project, method: str) -> Project:
    if _errors(project) and any(m.code == "outlines" and not m.local for m in project.messages):
        return _blamed_on_outlines(project)
    return _with_tolerance_tried(_with_flatten_tried(project, method), method)


def _errors(project: Project) -> list[Message]:
    return [message for message in project.messages if message.level == "error"]


def _error_codes(project: Project) -> Counter[str]:
    return Counter(message.code for message in _errors(project))


def _tried_with(project: Project, method: str, **options: Any) -> Project:
    assert project.document is not None and project.stored is not None
    try:
        again = read_document(project.document, replace(project.stored, **options), project.units.length)
    except Refused as refusal:
        return Project(messages=refusal.messages)
    return solve_project(again, method, with_design=False)


def _blamed_on_outlines(project: Project) -> Project:
    """Their loose ends and mechanisms are only symptoms, and correcting those would solve the edges of the members."""
    messages = tuple(
        replace(message, level="error") if message.code == "outlines" else message
        for message in project.messages
        if message.code not in FROM_OUTLINES and not (message.code == "units" and message.local)
    )
    if {"guessed-layers", "no-support"} <= {message.code for message in project.messages}:
        text = "No layer is named as holding members, and the lines that were tried are not their centre lines."
        messages += (Message("error", "no-members", text),)
    return replace(project, messages=messages, structures=tuple(replace(s, solution=None) for s in project.structures))


def _with_flatten_tried(project: Project, method: str) -> Project:
    errors, warned = _errors(project), any(message.code == "stray-z" for message in project.messages)
    if not errors and not warned:
        return project
    now, stray = _error_codes(project), _stray_z(project)
    if stray is not None:
        left = _error_codes(_tried_with(project, method, flatten=True))
        if errors and not left:
            text = "With every Z dropped the drawing would be solved. If it is meant to be plane, pass --flatten."
            hint = Message("error", "stray-z", text, tuple(stray.tolist()), structures=errors[0].structures)
            return replace(project, messages=(*project.messages, hint))
        if left <= now:  # it brings no error of its own
            return project
    return replace(project, messages=tuple(message for message in project.messages if message.code != "stray-z"))


def _stray_z(project: Project) -> Array | None:
    """The joint furthest from the drawing's level; None if it is flat, or plainly could not be."""
    models = [structure.model for structure in project.structures]
    crushed = any((np.hypot(*model.runs[:, :2].T) <= model.tolerance).any() for model in models)
    cases = [case for model in models for case in model.cases.values()]
    loaded_along_z = any(case.forces[:, 2].any() or any(line.w[2] for line in case.lines) for case in cases)
    if not models or crushed or loaded_along_z:
        return None
    joints = np.vstack([model.joints for model in models])
    return furthest_off_level(joints) if np.ptp(joints[:, 2]) else None


def _with_tolerance_tried(project: Project, method: str) -> Project:
    """The widest of the tolerances that are advised must close those gaps, bring no error and move nothing else."""
    advised = [found[1] for message in project.messages if (found := TOLERANCE.search(message.text))]
    if not advised:
        return project
    widest = max(advised, key=lambda text: parse_quantity(text, LENGTH).value)
    others = Counter(message.code for message in _errors(project) if not TOLERANCE.search(message.text))
    tried = _tried_with(project, method, tolerance=widest)
    tips = np.array([message.at for message in project.messages if TOLERANCE.search(message.text)])
    harmless = _error_codes(tried) <= others and _only_snaps(project, tried, tips)
    ending = f", or pass --tolerance {widest}." if harmless else "."
    return replace(project, messages=tuple(replace(m, text=TOLERANCE.sub(ending, m.text)) for m in project.messages))


def _only_snaps(drawn: Project, tried: Project, tips: Array) -> bool:
    """Whether the members are the same, and each loose end went to a joint that stayed where it was."""
    before, after = ([structure.model for structure in project.structures] for project in (drawn, tried))
    if not after or sum(len(model.members) for model in before) != sum(len(model.members) for model in after):
        return False
    old, new = (np.vstack([model.joints for model in models]) for models in (before, after))
    shortest = np.concatenate(
        [-greatest_by(m.members.ravel(), -m.lengths.repeat(2), len(m.joints), -np.inf) for m in before]
    )
    allowed = np.maximum(SLIGHT * shortest, before[0].tolerance)
    sound = KDTree(tips).query(old)[0] > before[0].tolerance
    moved, became = KDTree(new).query(old)
    # Two loose ends meet midway, where there was no joint: neither may have far to go.
    stays = sound | ~np.isin(became, became[sound])
    return bool((moved <= allowed)[stays].all()) and len(np.unique(became[sound])) == int(sound.sum())
