"""The tables at the back: every member, its envelopes, and at full detail every case."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..paper.pagination import Block
from ..tables.bending import bending_envelope, bending_schedules
from ..tables.joints import joint_schedule
from ..tables.loads import load_schedule
from ..tables.members import axial_envelope, member_schedule, member_tables
from ..tables.reactions import reaction_envelope, reaction_schedule
from .results import MOST_SUPPORTS
from .worksheet import Worksheet

FEW_CASES = 2  # with no combination, these are tabled at every level of detail


def tables(sheet: Worksheet) -> Iterator[Block]:
    model, setting, notation, solution = sheet.model, sheet.setting, sheet.notation, sheet.selection.solution
    is_few = not model.combinations and not model.vehicles and len(solution) <= FEW_CASES
    is_full = sheet.job.detail == "full"
    members = np.arange(len(model.members)) if setting.labelled is None else setting.labelled
    joints = np.unique(model.members[members])
    names = sheet.selection.own if is_few or is_full else []
    texts = list(setting.large_note)
    if not is_few and not is_full:
        texts.append("The tables of every case, with stresses, Euler loads and movements, are given by --detail full.")
    elif len(names) < len(solution):
        texts.append(
            f"Of the combinations, only those that govern or were named are tabled: see {sheet.job.tables_file}."
        )
    yield sheet.text("", *texts)
    if sheet.subject.typed.loads:
        yield replace(load_schedule(model, notation), title="LOADS AS APPLIED")
    if is_few or is_full:
        yield member_schedule(sheet.selection, notation, members)
    else:
        yield from member_tables(setting)
    envelopes = sheet.selection.envelopes if is_full else []
    for envelope in envelopes:
        yield axial_envelope(envelope, notation, members)
        yield bending_envelope(envelope, notation, members)
        if envelope is not sheet.selection.for_forces and envelope not in sheet.selection.vehicles:
            yield reaction_envelope(envelope, notation, MOST_SUPPORTS if setting.large else None)
    if not names:
        return
    if sums := [name for name in names if name in model.combinations]:
        yield reaction_schedule(solution, sums, notation, MOST_SUPPORTS if setting.large else None)
    if np.isin(model.beams, members).any():
        yield from bending_schedules(solution, names, notation, members)
    if model.has_sections:
        yield joint_schedule(solution, names, notation, joints)
