"""A calculation sheet: the reference at the left, the working in the middle, and the result at the right."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from analysis.results.design.checks import Check, Step, status_of

from ...paper.metrics import width, wrap
from ...paper.scene import Item, Panel, Shape, Text, polyline, rectangle
from ...paper.style import SMALL
from ...paper.tables import Flowable
from ...tables.design import capital, ratio_text

REFERENCE, RESULT, PAD = 22.0, 38.0, 1.5  # mm wide
LINE, AIR, HEAD = 3.5, 0.3, 4.8  # mm high
GREY = "member-name"
PIECE = re.compile(r"[^ ·/]*[ ·/]|[^ ·/]+")  # a line may end after any of these, and so never within a number


class Entry(NamedTuple):
    """One ruled row. Its texts are placed from its own top left corner."""

    texts: list[Text]
    is_band: bool = False

    @property
    def high(self) -> float:
        return -min(text.y for text in self.texts) + LINE / 2 + AIR


@dataclass(frozen=True, eq=False)
class Calculation(Flowable):
    runs: Sequence[Sequence[Entry]]  # a page never ends within one
    caption: str
    wide: float

    @cached_property
    def heights(self) -> list[float]:
        return [sum(entry.high for entry in run) for run in self.runs]

    def panel(self, first: int, last: int) -> Panel:
        wide, y = self.wide, -HEAD
        caption = wrap(f"Calculation, continued: {self.caption}", SMALL, wide - REFERENCE - RESULT - 2 * PAD)[0]
        headings = ((0.0, "Reference"), (REFERENCE, caption if first else "Calculation"), (wide - RESULT, "Result"))
        items: list[Item] = [Shape(rectangle((0, y, wide, 0)), "shade", "tint")]
        items += [Text(text, x + PAD, y / 2, height=SMALL, bold=True) for x, text in headings]
        for entry in chain.from_iterable(self.runs[first:last]):
            bottom = y - entry.high
            items += [Shape(rectangle((0, bottom, wide, y)), "shade", "tint")] if entry.is_band else []
            items.append(polyline("rule" if entry.is_band or y == -HEAD else "hairline", (0, y), (wide, y)))
            items += [Text(t.text, t.x, t.y + y, t.role, SMALL, bold=t.bold) for t in entry.texts if t.text]
            y = bottom
        items += [polyline("rule", (x, 0), (x, y)) for x in (REFERENCE, wide - RESULT)]
        return Panel([*items, Shape(rectangle((0, y, wide, 0)), "rule")], (0, y, wide, 0))


def calculation(checks: Sequence[Check], caption: str, wide: float) -> Calculation:
    """Checks share their steps, and each is printed once."""
    seen = dict.fromkeys(step for check in checks for step in check.steps if not step.formula)
    runs = _under("", "Given", [_given(step, wide) for step in seen], wide)
    for check in checks:
        steps = [step for step in check.steps if step not in seen]
        seen |= dict.fromkeys(steps)
        entries = [_entry(step, check if step is check.steps[-1] else None, wide) for step in steps]
        runs += _under(check.clause, check.what, entries, wide)
    return Calculation(runs, caption, wide)


def _under(clause: str, title: str, entries: list[Entry], wide: float) -> list[list[Entry]]:
    """A heading stays with its first rows."""
    band = Entry([*_column([clause], 0.0, REFERENCE, bold=True), *_middle([title], wide, 0, bold=True)], is_band=True)
    return [[band, *entries[:2]], *([entry] for entry in entries[2:])] if entries else []


def _given(step: Step, wide: float) -> Entry:
    about = _middle([capital(step.about)], wide, 0)
    return Entry([*_column([step.clause], 0.0, REFERENCE), *about, *_column(_result(step), wide - RESULT, wide)])


def _result(step: Step) -> list[str]:
    """A line for each unit that it is given in."""
    first, *more = step.result.split(" = ")
    return [f"{step.symbol} = {first}", *(f"= {each}" for each in more)]


def _entry(step: Step, check: Check | None, wide: float) -> Entry:
    """With `check`, it is that check's last step, its ratio."""
    about = [] if check or not step.about else [capital(step.about)]
    texts = _middle([*about, *([f"Since {step.condition}"] if step.condition else [])], wide, 0, GREY)
    lead = f"{step.symbol} = "
    left, right = REFERENCE + width(lead, SMALL), wide - RESULT
    row = len(texts)
    texts += _middle([lead.rstrip()], wide, row)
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
    return Entry([*texts, *_column([step.clause], 0.0, REFERENCE)])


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
