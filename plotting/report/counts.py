"""Determinacy and zero-force members, as a checker reads them."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from analysis import hand
from analysis.arrays import peak
from analysis.findings import counted

from ..paper.notation import figure
from ..paper.pagination import Block
from ..paper.tables import Prose, Table
from .worksheet import Worksheet, draw_named


def determinacy_check(sheet: Worksheet) -> Prose:
    count = hand.determinacy(sheet.model)
    unknowns = count.member_unknowns + count.reactions
    return sheet.text(
        "Determinacy",
        f"Unknowns: {count.member_unknowns} member forces + {count.reactions} reactions = {unknowns}. "
        f"Equations of equilibrium at the {count.joints} joints: {count.equations}. Their rank is {count.rank}.",
        f"Mechanisms = {count.equations} - {count.rank} = {count.mechanisms}. "
        f"Redundants = {unknowns} - {count.rank} = {count.redundants}: "
        f"{count.external} external and {count.internal} internal.",
    )


def zero_force_check(sheet: Worksheet, case: str) -> Iterator[Block]:
    model, axial = sheet.model, sheet.solution[case].axial
    always = {zero.member for zero in hand.zero_force_members(model)}
    found = hand.zero_force_members(model, case)
    others = np.setdiff1d(np.flatnonzero(np.abs(axial) <= 1e-7 * peak(axial)), [zero.member for zero in found])
    texts = [
        (
            f"In case {case} the two-bar and three-bar joint rules, applied repeatedly, "
            f"find {counted(len(found), 'member')}."
        )
    ]
    texts += [f"Merely unloaded in this case, by no rule: {model.name_members(others)}."] if len(others) else []
    yield sheet.text("Zero-force members", *texts)
    if found:
        zero = np.array([each.member for each in found])
        roles = np.where(np.isin(np.arange(len(axial)), zero), "zero", "bar")
        yield sheet.figure(
            "ZERO-FORCE MEMBERS, DASHED",
            partial(draw_named, roles=roles, members=zero),
        )
        rows = [
            [
                model.member_name(z.member),
                model.joint_name(z.joint),
                z.rule,
                "every case" if z.member in always else f"case {case}",
                figure(axial[z.member], peak(axial)),
            ]
            for z in found
        ]
        yield Table("ZERO-FORCE MEMBERS", ["Member", "At joint", "Rule", "Zero in", "Program"], rows, (0, 1, 2, 3))
