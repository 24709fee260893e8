"""The free bodies of a frame: each drawn with its forces, tabled, and summed in units that multiply out."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from analysis import Kind, hand
from analysis.arrays import Array, norm, peak
from analysis.hand.free_bodies import BodyForce, FreeBody, resultant

from ..paper.labels import beside
from ..paper.notation import figure
from ..paper.pagination import Block
from ..paper.patches import patch_along
from ..paper.symbols import across, arrow, curl
from ..paper.tables import Prose, Table
from ..selection import first_largest
from ..views.canvas import Canvas
from ..views.fitting import extent
from ..views.view import View
from .worksheet import WORKING_DIGITS, ReportContext, sum_text

LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
MOST_COLUMNS, MOST_COLUMNS_IN_SPACE = 4, 2
SUMS = 100.0  # mm wide at least, beside a figure
MOST_ROWS = 16  # of reactions or of cut joints; more are given as their resultant
ARROW = 9.0
ROLES = {"load": "load", "reaction": "reaction", "cut": "tension"}


class StaticsAxes:
    """A plane frame has two forces and one moment, as it is seen on paper. In space they are the world's six."""

    def __init__(self, sheet: ReportContext) -> None:
        model, notation = sheet.model, sheet.notation
        self.is_plane, self.names = model.normal is not None, sheet.axis_names
        self.force_axes = model.plane_axes[:2] if self.is_plane else np.eye(3)
        self.moment_axes = model.plane_axes[2:] if self.is_plane else np.eye(3)
        self.moment_names = [""] if self.is_plane else list("xyz")
        if self.is_plane and np.abs(self.force_axes[0]).max() > 1 - 1e-9:
            self.names = "xyz"[int(np.abs(self.force_axes[0]).argmax())] + self.names[1]
        self.arm = notation.moment.factor  # from the model's lengths to those in the unit of moment
        self.arm_name = notation.moment.name.partition("·")[2]
        self.force, self.moment = notation.force, notation.moment
        self._size = model.size * self.arm

    def length(self, value: float) -> str:
        return figure(value * self.arm, self._size, WORKING_DIGITS)

    def length_heading(self, title: str) -> str:
        return f"{title}\n{self.arm_name}".strip()

    def moments(self, vector: Array) -> Array:
        return self.moment_axes @ vector * self.arm


def working_format(largest: float) -> Callable[[float], str]:
    return lambda value: figure(value, largest, WORKING_DIGITS)


def as_read(text: str) -> float:
    mantissa, _, power = text.partition("×10")
    return float(f"{mantissa}e{power.translate(LOWERED) or 0}")


def balance_text(values: Sequence[float], show: Callable[[float], str]) -> tuple[str, bool]:
    """A sum that should be nil, added up as it is printed; and whether it is nil."""
    texts = [text for text in map(show, values) if text != "0"]
    total, balances = show(sum(map(as_read, texts))), show(sum(values) / 2) == "0"
    if not texts:
        return "0", balances
    remark = "  OUT OF BALANCE" if not balances else "" if total == "0" else " (rounding)"
    return f"{sum_text(texts)} = {total}{remark}", balances


def free_body_checks(sheet: ReportContext, case: str) -> Iterator[Block]:
    model, statics, axes = sheet.model, hand.FrameStatics(sheet.solution, case), StaticsAxes(sheet)
    x, y = axes.names[0], axes.names[1]
    rule = (
        f"Counter-clockwise is positive, and a force's moment is ({x}·F{y} - {y}·F{x} + M)."
        if axes.is_plane
        else "Moments follow the right-hand rule: r × F + M. Couples are in the tables, and are not drawn."
    )
    yield sheet.text(
        "Free bodies",
        "The loads are summed afresh from the load cases; the reactions and the forces at the cuts are the program's. "
        f"Places are measured from the joint that moments are taken about. {rule} "
        'In the figures, "Load" marks the resultant of the loads that are not drawn at a joint.',
    )
    yield from _worked(sheet, axes, statics, "THE WHOLE STRUCTURE", statics.whole())
    columns = hand.columns(model)
    for members in _governing(sheet, case, columns):
        joints = np.unique(model.members[members])
        foot, head = (model.joint_name(j) for j in joints[np.argsort(model.joints[joints] @ model.up)[[0, -1]]])
        yield from _worked(sheet, axes, statics, f"COLUMN {foot} TO {head}", statics.body(members, joints))
    if columns and len(rest := np.setdiff1d(np.arange(len(model.members)), np.concatenate(columns))):
        joints = np.setdiff1d(np.arange(len(model.joints)), model.members[np.concatenate(columns)])
        what = "THE FRAMING" if np.isin(rest, model.beams).all() else "THE TRUSS"
        yield from _worked(sheet, axes, statics, f"{what} ON THE COLUMNS", statics.body(rest, joints))
    for bar in np.setdiff1d(sheet.chosen_members, model.beams).astype(int).tolist():
        joint = int(model.members[bar, 0])
        title = f"JOINT {model.joint_name(joint)}, AT MEMBER {model.member_name(bar)}"
        yield from _worked(sheet, axes, statics, title, statics.body([], [joint]))


def member_body(sheet: ReportContext, statics: hand.FrameStatics, member: int) -> Iterator[Block]:
    title = f"MEMBER {sheet.model.member_name(member)}"
    yield from _worked(sheet, StaticsAxes(sheet), statics, title, statics.body([member], []))


def _governing(sheet: ReportContext, case: str, columns: list[Array]) -> Iterator[Array]:
    """All the columns if they are few; else those with the largest moments, and the one with the largest force."""
    most = MOST_COLUMNS if sheet.structure.is_plane else MOST_COLUMNS_IN_SPACE
    if len(columns) <= most:
        yield from columns
        return
    result = sheet.solution[case]
    most_loaded = first_largest(np.array([peak(result.axial[each]) for each in columns]))
    bent = np.argsort([-float(f"{peak(result.end_forces[each, :, 3:]):.9g}") for each in columns], kind="stable")
    yield from (columns[k] for k in sorted(list(dict.fromkeys([int(bent[0]), most_loaded, *bent.tolist()]))[:most]))


def _worked(
    sheet: ReportContext, axes: StaticsAxes, statics: hand.FrameStatics, title: str, body: FreeBody
) -> Iterator[Block]:
    body = _shortened(body)
    forces = np.array([axes.force_axes @ each.force for each in body.actions]).reshape(-1, len(axes.force_axes))
    couples = np.array([axes.moments(each.couple) for each in body.actions]).reshape(-1, len(axes.moment_axes))
    moments = np.array([axes.moments(each.moment_about(body.centre)) for each in body.actions]).reshape(couples.shape)
    reach = peak([norm(each.place - body.centre) for each in body.actions]) * axes.arm
    largest = max(peak(forces), 1e-3 * peak(statics.result.axial), peak(couples) / (sheet.model.size * axes.arm) / 1e3)
    largest_moment = max(peak(moments), peak(couples), largest * max(reach, 1e-3 * sheet.model.size * axes.arm) / 10)
    force, moment = working_format(largest), working_format(largest_moment)
    rows = [
        [
            _name(sheet, statics, action, alone=not len(body.members)),
            *map(axes.length, axes.force_axes @ (action.place - body.centre)),
            *map(force, forces[k]),
            *map(moment, couples[k]),
            *map(moment, moments[k]),
        ]
        for k, action in enumerate(body.actions)
    ]
    about = sheet.model.joint_name(body.origin)
    headings = [
        "Force",
        *map(axes.length_heading, axes.names),
        *(axes.force.heading(f"F{name}") for name in axes.names),
        *(axes.moment.heading(f"M{name}") for name in axes.moment_names),
        *(
            axes.moment.heading(f"M{name} about {about}" if axes.is_plane else f"M{name}({about})")
            for name in axes.moment_names
        ),
    ]
    table = _without_zeros(Table(f"FORCES ON {title}", headings, rows))
    sums = [(f"Σ{name.upper()}", column, force) for name, column in zip(axes.names, forces.T, strict=True)]
    sums += [(f"ΣM{name}", column, moment) for name, column in zip(axes.moment_names, moments.T, strict=True)]
    lines = [(mark, *balance_text(column.tolist(), show)) for mark, column, show in sums]
    written = Prose("", [(mark, f"= {text}", "text" if nil else "fault") for mark, text, nil in lines], sheet.room[0])
    if not len(body.members):
        yield from (table, written)
        return
    draw = partial(draw_body, body=body, axes=axes, force=largest, moment=largest_moment)
    view = View(sheet.model, sheet.structure.axes, title, draw, members=body.members, elsewhere="table")
    yield from _arranged(sheet, view, table, written)


def _arranged(sheet: ReportContext, view: View, table: Table, sums: Prose) -> Iterator[Block]:
    """An upright body stands beside its table and sums; any other above them."""
    (wide, high), spare = extent(view), sheet.room[0] - max(table.wide, SUMS) - 4
    if wide < 0.3 * high and spare >= 50 and (panel := sheet.shown(view, spare, (106.0, 125.0))).width <= spare:
        sums = replace(sums, wide=sheet.room[0] - panel.width - 6)
        yield [panel, table.panel(0, len(table.rows)), sums.panel(0, len(sums.paragraphs))]
        return
    is_one = view.members is not None and len(view.members) == 1
    panel = sheet.shown(view, 130.0, (68.0, 90.0)) if is_one else sheet.shown(view, heights=(95.0, 150.0))
    yield from (replace(panel, keep_with_next=panel.height < 100), table, sums)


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


def _name(sheet: ReportContext, statics: hand.FrameStatics, action: BodyForce, alone: bool) -> str:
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


def draw_body(canvas: Canvas, body: FreeBody, axes: StaticsAxes, force: float, moment: float) -> None:
    """`force` and `moment` are the largest of their kinds, which set the decimals."""
    canvas.may_cross = 0
    canvas.draw_members(np.where(canvas.model.kinds == Kind.BEAM, "beam", "bar"))
    at_joints = [action for action in body.actions if action.joint is not None]
    spread = [action for action in body.actions if action.joint is None]
    together = defaultdict(list)
    for action in sorted(at_joints, key=lambda each: each.kind == "load"):
        together[action.kind, action.joint].append(action)
    for actions in together.values():
        _draw_action(canvas, resultant(actions), axes, force, moment)
    if spread:
        _draw_action(canvas, resultant(spread), axes, force, moment, "Load ")
    joints = sorted(
        {action.joint for action in at_joints if action.joint is not None and action.kind != "load"} | {body.origin}
    )
    canvas.labels += [canvas.joint_label(joint, 1.5) for joint in joints]


def _draw_action(
    canvas: Canvas, action: BodyForce, axes: StaticsAxes, force: float, moment: float, name: str = ""
) -> None:
    point, role = canvas.at(action.place), ROLES[action.kind]
    couple = float(axes.moments(action.couple)[0])
    has_couple = axes.is_plane and figure(couple, moment) != "0"
    for axis in axes.force_axes:
        value = float(action.force @ axis)
        if (text := figure(abs(value), force)) != "0" and (direction := canvas.direction(value * axis)) is not None:
            _draw_force(canvas, point, direction, name + text, role, 5.8 if has_couple else 1.0)
    if has_couple:
        canvas.items += curl(point, couple > 0, role)
        canvas.reserve(point - (5.2, -1.6), point + (5.2, 1.6), 3.6)
        canvas.labels.append(beside(f"M {figure(abs(couple), moment)}", role, point, np.array([1.0, 0.8]), 5.6))


def _draw_force(canvas: Canvas, point: Array, direction: Array, text: str, role: str, start: float) -> None:
    """Pushing or pulling, whichever is clearer; and a little aside if it would lie on a member."""
    options = []
    for aside in (0.0, 2.2, -2.2):
        for side in (-direction, direction):
            near = point + start * side + aside * across(direction)
            far = near + ARROW * side
            patch = patch_along(near + 2.5 * side, far + 3 * side, 0.5)
            lies_on = all(
                canvas.placer.lines.count(patch_along(near + k * side, near + (k + 0.2) * side, 0.2)) for k in (3, 7)
            )
            cost = canvas.placer.lines.count(patch) + 3 * canvas.placer.solid.hit(patch) + 4 * lies_on + abs(aside) / 2
            options.append((cost, near, far, side))
    _, near, far, side = min(options, key=lambda option: option[0])
    canvas.items += arrow(near, far, role) if norm(side - direction) < 1e-9 else arrow(far, near, role)
    canvas.reserve(near, far, 0.8)
    canvas.labels.append(beside(text, role, far, side, 0.5))
