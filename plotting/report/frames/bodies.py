"""The free bodies of a frame, each with its forces and its sums."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from analysis import hand
from analysis.arrays import Array, norm, peak
from analysis.hand.bodies import Action, FreeBody, resultant

from ...paper.pagination import Block
from ...paper.tables import Prose, Table
from ...selection import first_largest
from ...views.fitting import extent
from ...views.view import View
from ..worksheet import Worksheet
from .drawing import draw_body
from .written import Terms, balance_text, working

MOST_COLUMNS, MOST_COLUMNS_IN_SPACE = 4, 2
SUMS = 100.0  # mm wide at least, beside a figure
MOST_ROWS = 16  # of reactions or of cut joints; more are given as their resultant


def free_body_checks(sheet: Worksheet, case: str) -> Iterator[Block]:
    model, statics, terms = sheet.model, hand.FrameStatics(sheet.solution, case), Terms(sheet)
    x, y = terms.names[0], terms.names[1]
    rule = (
        f"Counter-clockwise is positive, and a force's moment is ({x}·F{y} - {y}·F{x} + M)."
        if terms.is_plane
        else "Moments follow the right-hand rule: r × F + M. Couples are in the tables, and are not drawn."
    )
    yield sheet.text(
        "Free bodies",
        "The loads are summed afresh from the load cases; the reactions and the forces at the cuts are the program's. "
        f"Places are measured from the joint that moments are taken about. {rule} "
        'In the figures, "Load" marks the resultant of the loads that are not drawn at a joint.',
    )
    yield from _worked(sheet, terms, statics, "THE WHOLE STRUCTURE", statics.whole())
    columns = hand.columns(model)
    for members in _governing(sheet, case, columns):
        joints = np.unique(model.members[members])
        foot, head = (model.joint_name(j) for j in joints[np.argsort(model.joints[joints] @ model.up)[[0, -1]]])
        yield from _worked(sheet, terms, statics, f"COLUMN {foot} TO {head}", statics.body(members, joints))
    if columns and len(rest := np.setdiff1d(np.arange(len(model.members)), np.concatenate(columns))):
        joints = np.setdiff1d(np.arange(len(model.joints)), model.members[np.concatenate(columns)])
        what = "THE FRAMING" if np.isin(rest, model.beams).all() else "THE TRUSS"
        yield from _worked(sheet, terms, statics, f"{what} ON THE COLUMNS", statics.body(rest, joints))
    for bar in np.setdiff1d(sheet.chosen_members, model.beams).astype(int).tolist():
        joint = int(model.members[bar, 0])
        title = f"JOINT {model.joint_name(joint)}, AT MEMBER {model.member_name(bar)}"
        yield from _worked(sheet, terms, statics, title, statics.body([], [joint]))


def member_body(sheet: Worksheet, statics: hand.FrameStatics, member: int) -> Iterator[Block]:
    title = f"MEMBER {sheet.model.member_name(member)}"
    yield from _worked(sheet, Terms(sheet), statics, title, statics.body([member], []))


def _governing(sheet: Worksheet, case: str, columns: list[Array]) -> Iterator[Array]:
    """All the columns if they are few; else those with the largest moments, and the one with the largest force."""
    most = MOST_COLUMNS if sheet.setting.is_plane else MOST_COLUMNS_IN_SPACE
    if len(columns) <= most:
        yield from columns
        return
    result = sheet.solution[case]
    pushed = first_largest(np.array([peak(result.axial[each]) for each in columns]))
    bent = np.argsort([-float(f"{peak(result.end_forces[each, :, 3:]):.9g}") for each in columns], kind="stable")
    yield from (columns[k] for k in sorted(list(dict.fromkeys([int(bent[0]), pushed, *bent.tolist()]))[:most]))


def _worked(sheet: Worksheet, terms: Terms, statics: hand.FrameStatics, title: str, body: FreeBody) -> Iterator[Block]:
    body = _shortened(body)
    forces = np.array([terms.axes @ each.force for each in body.actions]).reshape(-1, len(terms.axes))
    couples = np.array([terms.moments(each.couple) for each in body.actions]).reshape(-1, len(terms.turns))
    moments = np.array([terms.moments(each.moment_about(body.centre)) for each in body.actions]).reshape(couples.shape)
    reach = peak([norm(each.place - body.centre) for each in body.actions]) * terms.arm
    largest = max(peak(forces), 1e-3 * peak(statics.result.axial), peak(couples) / (sheet.model.size * terms.arm) / 1e3)
    turning = max(peak(moments), peak(couples), largest * max(reach, 1e-3 * sheet.model.size * terms.arm) / 10)
    force, moment = working(largest), working(turning)
    rows = [
        [
            _name(sheet, statics, action, alone=not len(body.members)),
            *map(terms.length, terms.axes @ (action.place - body.centre)),
            *map(force, forces[k]),
            *map(moment, couples[k]),
            *map(moment, moments[k]),
        ]
        for k, action in enumerate(body.actions)
    ]
    about = sheet.model.joint_name(body.origin)
    headings = [
        "Force",
        *map(terms.length_heading, terms.names),
        *(terms.force.heading(f"F{name}") for name in terms.names),
        *(terms.moment.heading(f"M{name}") for name in terms.turn_names),
        *(
            terms.moment.heading(f"M{name} about {about}" if terms.is_plane else f"M{name}({about})")
            for name in terms.turn_names
        ),
    ]
    table = _without_zeros(Table(f"FORCES ON {title}", headings, rows))
    sums = [(f"Σ{name.upper()}", column, force) for name, column in zip(terms.names, forces.T, strict=True)]
    sums += [(f"ΣM{name}", column, moment) for name, column in zip(terms.turn_names, moments.T, strict=True)]
    lines = [(mark, *balance_text(column.tolist(), show)) for mark, column, show in sums]
    written = Prose("", [(mark, f"= {text}", "text" if nil else "fault") for mark, text, nil in lines], sheet.room[0])
    if not len(body.members):
        yield from (table, written)
        return
    draw = partial(draw_body, body=body, terms=terms, force=largest, moment=turning)
    view = View(sheet.model, sheet.setting.axes, title, draw, members=body.members, elsewhere="table")
    yield from _arranged(sheet, view, table, written)


def _arranged(sheet: Worksheet, view: View, table: Table, sums: Prose) -> Iterator[Block]:
    """An upright body stands beside its table and sums; any other above them."""
    (wide, high), spare = extent(view), sheet.room[0] - max(table.wide, SUMS) - 4
    if wide < 0.3 * high and spare >= 50 and (panel := sheet.shown(view, spare, (106.0, 125.0))).width <= spare:
        sums = replace(sums, wide=sheet.room[0] - panel.width - 6)
        yield [panel, table.panel(0, len(table.rows)), sums.panel(0, len(sums.paragraphs))]
        return
    is_one = view.members is not None and len(view.members) == 1
    panel = sheet.shown(view, 130.0, (68.0, 90.0)) if is_one else sheet.shown(view, heights=(95.0, 150.0))
    yield from (replace(panel, leads=panel.height < 100), table, sums)


def _without_zeros(table: Table) -> Table:
    """In space, most columns of couples are empty."""
    if len(table.headings) < 10:
        return table
    kept = [k for k in range(len(table.headings)) if not 7 <= k <= 9 or any(row[k] != "0" for row in table.rows)]
    return Table(table.title, [table.headings[k] for k in kept], [[row[k] for k in kept] for row in table.rows])


def _shortened(body: FreeBody) -> FreeBody:
    actions = []
    for kind in ("load", "reaction", "cut"):
        alike = [action for action in body.actions if action.kind == kind]
        actions += [resultant(alike)] if kind != "load" and len(alike) > MOST_ROWS else alike
    return FreeBody(body.members, body.origin, body.centre, actions)


def _name(sheet: Worksheet, statics: hand.FrameStatics, action: Action, alone: bool) -> str:
    model = sheet.model
    at = "" if action.joint is None else f" at {model.joint_name(action.joint)}"
    if action.kind == "reaction":
        return f"Reaction{at}" if at else "All reactions"
    if action.kind == "cut":
        return f"Member {model.member_name(action.members[0])}" if alone and at else f"Cut{at}" if at else "All cuts"
    if not action.case:
        return "Through splices"
    factor = statics.factors[action.case]
    return f"{'' if factor == 1 else f'{round(float(factor), 6)} '}{action.case}{at}"
