"""A calculation sheet: the reference at the left, the working in the middle, and the result at the right."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from analysis.results.design import Check, Step, status_of

from ..paper.metrics import width, wrap
from ..paper.scene import Item, Panel, Shape, Text, polyline, rectangle
from ..paper.style import SMALL
from ..paper.tables import Flowable
from ..wording import capital, ratio_text

REFERENCE, RESULT, PAD = 22.0, 38.0, 1.5  # mm wide
LINE, AIR, HEAD = 3.5, 0.3, 4.8  # mm high
GREY = "member-name"
PIECE = re.compile(r"[^ ·/]*[ ·/]|[^ ·/]+")  # a line may end after any of these, and so never within a number


class CalculationRow(NamedTuple):
    """One ruled row. Its texts are placed from its own top left corner."""

    texts: list[Text]
    is_band: bool = False

    @property
    def high(self) -> float:
        return -min(text.y for text in self.texts) + LINE / 2 + AIR


@dataclass(frozen=True, eq=False)
class CalculationTable(Flowable):
    groups: Sequence[Sequence[CalculationRow]]  # a page never ends within one
    caption: str
    wide: float

    @cached_property
    def heights(self) -> list[float]:
        return [sum(row.high for row in group) for group in self.groups]

    def panel(self, first: int, last: int) -> Panel:
        wide, y = self.wide, -HEAD
        caption = wrap(f"Calculation, continued: {self.caption}", SMALL, wide - REFERENCE - RESULT - 2 * PAD)[0]
        headings = ((0.0, "Reference"), (REFERENCE, caption if first else "Calculation"), (wide - RESULT, "Result"))
        items: list[Item] = [Shape(rectangle((0, y, wide, 0)), "shade", "tint")]
        items += [Text(text, x + PAD, y / 2, height=SMALL, bold=True) for x, text in headings]
        for row in chain.from_iterable(self.groups[first:last]):
            bottom = y - row.high
            items += [Shape(rectangle((0, bottom, wide, y)), "shade", "tint")] if row.is_band else []
            items.append(polyline("rule" if row.is_band or y == -HEAD else "hairline", (0, y), (wide, y)))
            items += [Text(t.text, t.x, t.y + y, t.role, SMALL, bold=t.bold) for t in row.texts if t.text]
            y = bottom
        items += [polyline("rule", (x, 0), (x, y)) for x in (REFERENCE, wide - RESULT)]
        return Panel([*items, Shape(rectangle((0, y, wide, 0)), "rule")], (0, y, wide, 0))


def calculation(checks: Sequence[Check], caption: str, wide: float) -> CalculationTable:
    """Checks share their steps, and each is printed once."""
    seen = dict.fromkeys(step for check in checks for step in check.steps if not step.formula)
    groups = _under_heading("", "Given", [_given_row(step, wide) for step in seen], wide)
    for check in checks:
        steps = [step for step in check.steps if step not in seen]
        seen |= dict.fromkeys(steps)
        rows = [_step_row(step, check if step is check.steps[-1] else None, wide) for step in steps]
        groups += _under_heading(check.clause, check.what, rows, wide)
    return CalculationTable(groups, caption, wide)


def _under_heading(clause: str, title: str, rows: list[CalculationRow], wide: float) -> list[list[CalculationRow]]:
    """A heading stays with its first rows."""
    band = CalculationRow(
        [*_column([clause], 0.0, REFERENCE, bold=True), *_middle([title], wide, 0, bold=True)], is_band=True
    )
    return [[band, *rows[:2]], *([row] for row in rows[2:])] if rows else []


def _given_row(step: Step, wide: float) -> CalculationRow:
    about = _middle([capital(step.about)], wide, 0)
    return CalculationRow(
        [*_column([step.clause], 0.0, REFERENCE), *about, *_column(_result(step), wide - RESULT, wide)]
    )


def _result(step: Step) -> list[str]:
    """A line for each unit that it is given in."""
    first, *more = step.result.split(" = ")
    return [f"{step.symbol} = {first}", *(f"= {each}" for each in more)]


def _step_row(step: Step, check: Check | None, wide: float) -> CalculationRow:
    """With `check`, it is that check's last step, its ratio."""
    about = [] if check or not step.about else [capital(step.about)]
    texts = _middle([*about, *([f"Since {step.condition}"] if step.condition else [])], wide, 0, GREY)
    prefix = f"{step.symbol} = "
    left, right = REFERENCE + width(prefix, SMALL), wide - RESULT
    row = len(texts)
    texts += _middle([prefix.rstrip()], wide, row)
    formula = _column([step.formula], left, right, row)
    texts += formula
    if step.values not in (step.formula, step.result.partition(" ")[0]):
        row += len(formula)
        texts.append(Text("=", left + PAD - width("= ", SMALL), _level(row)))
        texts += _column([step.values], left, right, row)
    result, role = _result(step), "text"
    if check:
        fails = status_of(check.ratio) == "fail"
        result = [f"{ratio_text(check.ratio, 3)} > 1   FAIL" if fails else f"{check.ratio:.3f} ≤ 1   OK"]
        role = "fault" if fails else "text"
    texts += _column(result, right, wide, max(row + 1 - len(result), 0), role, bold=check is not None)
    return CalculationRow([*texts, *_column([step.clause], 0.0, REFERENCE)])


def _level(row: int) -> float:
    return -AIR - LINE * (row + 0.5)


def _middle(texts: list[str], wide: float, row: int, role: str = "text", bold: bool = False) -> list[Text]:
    return _column(texts, REFERENCE, wide - RESULT, row, role, bold)


def _column(
    texts: list[str], left: float, right: float, row: int = 0, role: str = "text", bold: bool = False
) -> list[Text]:
    lines = [line for text in texts for line in wrapped(text, right - left - 2 * PAD)]
    return [Text(line, left + PAD, _level(row + k), role, SMALL, bold=bold) for k, line in enumerate(lines)]


def wrapped(formula: str, room: float) -> list[str]:
    lines = [""]
    for piece in PIECE.findall(formula):
        if lines[-1] and width((lines[-1] + piece).rstrip(), SMALL) > room:
            lines.append("")
        lines[-1] += piece
    return [part for line in lines for part in wrap(line.strip(), SMALL, room)]
