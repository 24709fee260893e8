"""A calculation on arrays, written so that what the report prints is what was computed.

A formula is a line of arithmetic in this package's own source, never a user's text. It is evaluated for all stations at
once. For the report it is run again on the one station that governs, and each step is kept.
"""

import ast
import math
from collections.abc import Mapping, Sequence
from functools import cache, reduce
from types import CodeType
from typing import Any, Literal, NamedTuple

import numpy as np

from ..arrays import Array
from ..results.design import Check, Step

Over = Literal["", "major", "minor", "lateral", "twist"]  # the unbraced length that is checked, if any
HOPELESS = 999.0  # stands for a ratio with no resistance under it
FUNCTIONS = {
    "__builtins__": {},
    "pi": np.pi,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "eps": "ε", "eta": "η", "lam": "λ", "mu": "μ", "pi": "π", "rho": "ρ",
    "sigma": "σ", "tau": "τ", "phi": "φ", "Phi": "Φ", "chi": "χ", "psi": "ψ", "Omega": "Ω",
}  # fmt: skip
SIGNS = {
    ast.Add: " + ", ast.Sub: " − ", ast.Div: "/", ast.BitAnd: " and ", ast.BitOr: " or ",
    ast.Lt: " < ", ast.LtE: " ≤ ", ast.Gt: " > ", ast.GtE: " ≥ ", ast.Eq: " = ", ast.NotEq: " ≠ ",
}  # fmt: skip
OPPOSITES: dict[type[ast.cmpop], type[ast.cmpop]] = {
    ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Gt: ast.LtE, ast.GtE: ast.Lt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq,
}  # fmt: skip
EITHER, BOTH, COMPARISON, SUM, PRODUCT, POWER, ATOM = range(7)  # how tightly each binds
BINDING = {ast.BitOr: EITHER, ast.BitAnd: BOTH, ast.Add: SUM, ast.Sub: SUM, ast.Mult: PRODUCT, ast.Div: PRODUCT}
RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
# Results are also given in the units that a handbook would use.
USUAL = {"N": (1e3, "kN"), "N·mm": (1e6, "kNm"), "kip·in": (12.0, "kip·ft")}


class LimitState(NamedTuple):
    clause: str
    what: str
    over: Over


class Calculation:
    """Conditions are formulas too: comparisons in brackets, joined with & and |."""

    def __init__(self, stations: int, is_recorded: bool = False) -> None:
        self.ratio = np.zeros(stations)  # the greatest so far
        self.which = np.zeros(stations, int)  # of `limit_states`
        self.limit_states = [LimitState("", "No force", "")]
        self.uncovered: list[tuple[Array, str]] = []  # the stations that are NOT CHECKED, and why
        self.assumed: dict[str, None] = {}
        self.checks: list[Check] = []  # if it is recorded, which takes one station
        self._is_recorded = is_recorded
        self._values: dict[str, Any] = {}
        self._steps: dict[str, dict[Step, int]] = {}  # for each symbol, all that it rests on, with their order
        self._count = 0

    def __getitem__(self, formula: str) -> Any:
        """The value of a symbol, or of any formula. It is not recorded."""
        with np.errstate(all="ignore"):
            return eval(_compiled(formula), FUNCTIONS, self._values)

    def __contains__(self, symbol: str) -> bool:
        return symbol in self._values

    def given(self, symbol: str, value: Any, unit: str = "", about: str = "", clause: str = "") -> None:
        self._values[symbol] = np.asarray(value, float)
        if self._is_recorded:
            number = self._number(symbol)
            step = Step(symbol_text(symbol), number, result_text(number, unit), about, clause)
            self._steps[symbol] = self._after([], step)

    def let(
        self,
        symbol: str,
        formula: str | Sequence[tuple[str, str]],
        unit: str = "",
        about: str = "",
        clause: str = "",
    ) -> None:
        """One formula, or pairs of a condition and a formula. The first that holds is used; "" always does."""
        branches = [("", formula)] if isinstance(formula, str) else formula
        value = np.asarray(np.nan)
        for when, each in reversed(branches):
            value = np.where(self[when], self[each], value) if when else np.asarray(self[each], float)
        if self._is_recorded:
            self._steps[symbol] = self._record(symbol_text(symbol), value, branches, unit, about, clause)
        self._values[symbol] = value

    def check(self, clause: str, what: str, formula: str, when: str | Array = "", over: Over = "") -> None:
        """A ratio that must not pass 1, on the stations where it applies."""
        applies = self._stations(when)
        if not applies.any():
            return
        ratio = np.minimum(self[formula], HOPELESS)
        self.not_covered(applies & ~(ratio >= 0), f"{clause} gives no answer for it")
        worse = applies & (ratio > self.ratio * (1 + 1e-9))
        self.ratio, self.which = np.where(worse, ratio, self.ratio), np.where(worse, len(self.limit_states), self.which)
        self.limit_states.append(LimitState(clause, what, over))
        if self._is_recorded and ratio >= 0:
            steps = self._record("ratio", ratio, [(when if isinstance(when, str) else "", formula)], "", what, clause)
            self.checks.append(Check(clause, what, ratio.item(), tuple(sorted(steps, key=steps.__getitem__))))

    def not_covered(self, when: str | Array, reason: str) -> None:
        """The formulas do not cover these stations. `reason` goes on from "NOT CHECKED:"."""
        if (stations := self._stations(when)).any():
            self.uncovered.append((stations, reason))

    def assume(self, text: str) -> None:
        """A default that was used, as a sentence for the sheet."""
        self.assumed[text] = None

    def any(self, when: str) -> bool:
        return bool(np.any(self[when]))

    def _stations(self, when: str | Array) -> Array:
        return np.broadcast_to(self[when or "True"] if isinstance(when, str) else when, self.ratio.shape)

    def _number(self, symbol: str) -> float:
        return float(self._values[symbol].item())

    def _record(
        self, symbol: str, value: Array, branches: Sequence[tuple[str, str]], unit: str, about: str, clause: str
    ) -> dict[Step, int]:
        """The last branch has no condition of its own, so it shows that the one before it fails."""
        taken = next((k for k, (when, _) in enumerate(branches) if self._stations(when).all()), len(branches) - 1)
        when, formula = branches[taken]
        shown = when or (branches[taken - 1][0] if taken else "")
        used = [name for text in (formula, shown or "0") for name in _compiled(text).co_names if name in self._values]
        numbers = {name: self._number(name) for name in used}
        reasons = self._reasons(ast.parse(shown, mode="eval").body) if shown else []
        condition = "; ".join(f"{_written(each, None)[0]}: {_written(each, numbers)[0]}" for each in reasons)
        step = Step(
            symbol, value.item(), result_text(value.item(), unit), about, clause, formula_text(formula),
            formula_text(formula, numbers), condition,
        )  # fmt: skip
        return self._after(used, step)

    def _reasons(self, condition: ast.expr) -> list[ast.expr]:
        """The true comparisons that settle a condition. Where it fails, they are the opposites of its own."""
        is_true = self.any(ast.unparse(condition))
        match condition:
            case ast.BinOp(left, _, right):
                parts = [part for part in (left, right) if self.any(ast.unparse(part)) == is_true]
                return [reason for part in parts for reason in self._reasons(part)]
            case ast.Compare(left, [sign], right) if not is_true:
                return [ast.Compare(left, [OPPOSITES[type(sign)]()], right)]
        return [condition]

    def _after(self, symbols: list[str], step: Step) -> dict[Step, int]:
        self._count += 1
        return {each: order for name in symbols for each, order in self._steps[name].items()} | {step: self._count}


@cache
def _compiled(formula: str) -> CodeType:
    return compile(formula, "<formula>", "eval")


def symbol_text(name: str) -> str:
    """N_b_Rd is Nb,Rd and lam_LT is λLT."""
    first, *rest = name.split("_")
    return GREEK.get(first, first) + ",".join(rest)


def number_text(value: float) -> str:
    """Five figures, which is enough to work each line again from the printed ones."""
    if math.isinf(value):
        return "∞"
    if not value or 1e-3 <= abs(value) < 999_995:
        return f"{float(f'{value + 0.0:.5g}'):g}".replace("-", "−")
    power = 3 * math.floor(math.log10(abs(value) * (1 + 5e-6)) / 3)
    return f"{number_text(value / 10.0**power)}×10{str(power).translate(RAISED)}"


def result_text(value: float, unit: str) -> str:
    text = f"{number_text(value)} {unit}".strip()
    if unit in USUAL and value and math.isfinite(value):
        size, name = USUAL[unit]
        text += f" = {number_text(float(f'{value / size:.4g}'))} {name}"
    return text


def formula_text(formula: str, values: Mapping[str, float] | None = None) -> str:
    """With `values`, their numbers stand in place of the symbols."""
    return _written(ast.parse(formula, mode="eval").body, values)[0]


def _written(node: ast.expr, values: Mapping[str, float] | None) -> tuple[str, int]:
    def part(child: ast.expr, least: int) -> str:
        text, binding = _written(child, values)
        return text if binding >= least else f"({text})"

    match node:
        case ast.Name(name) if values is None or name not in values:
            return symbol_text(name), ATOM
        case ast.Name(name) if values is not None:
            return _number(values[name])
        case ast.Constant(int() | float() as value):
            return _number(value)
        case ast.UnaryOp(ast.USub(), operand):
            return f"−{part(operand, PRODUCT)}", SUM
        case ast.Call(ast.Name("sqrt"), [operand]):
            return f"√({part(operand, EITHER)})", POWER
        case ast.Call(ast.Name("abs"), [operand]):
            return f"|{part(operand, EITHER)}|", ATOM
        case ast.Call(ast.Name(name), operands):
            return f"{name}({', '.join(part(each, EITHER) for each in operands)})", ATOM
        case ast.Compare(left, [sign], [right]):
            return part(left, SUM) + SIGNS[type(sign)] + part(right, SUM), COMPARISON
        case ast.BinOp(left, ast.Pow(), ast.Constant(int() as power)):
            return part(left, ATOM) + str(power).translate(RAISED), POWER
        case ast.BinOp(left, ast.Pow(), right):
            return f"{part(left, ATOM)}^{part(right, ATOM)}", POWER
        case ast.BinOp(left, ast.Mult(), right):
            is_quotient = isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div)  # a/b·c could be misread
            times = "·" if values is None else " × "
            return part(left, POWER if is_quotient else PRODUCT) + times + part(right, PRODUCT), PRODUCT
        case ast.BinOp(left, sign, right):
            binding = BINDING[type(sign)]
            return part(left, binding) + SIGNS[type(sign)] + part(right, binding + 1), binding
    raise ValueError(f"{ast.unparse(node)} cannot be printed")


def _number(value: float) -> tuple[str, int]:
    text = number_text(value)
    return text, SUM if value < 0 else PRODUCT if "×" in text else ATOM


def greatest_of(formulas: Sequence[str]) -> str:
    """The formula of the greatest; empty if there are none."""
    return f"max({', '.join(formulas)})" if len(formulas) > 1 else "".join(formulas)
