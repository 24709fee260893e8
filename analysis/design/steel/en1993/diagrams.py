"""What the shape of a moment diagram is worth: C1 and C2 of Mcr, and Cm of Table B.3."""

from itertools import pairwise

import numpy as np

from ....arrays import Array
from ...formulas.demand import Span
from ...formulas.working import Working

SAME = 0.01  # of the greatest moment: how near a diagram must be to one that has a factor
END_MOMENTS = (1.00, 1.14, 1.31, 1.52, 1.77, 2.05, 2.33, 2.57, 2.55)  # C1 for ψ = 1, 0.75, ... −1
SIMPLE_SPANS = (
    ("a simple span under uniform load", (0, 0.75, 1, 0.75, 0), 1.127, 0.454),
    ("a simple span under a central load", (0, 0.5, 1, 0.5, 0), 1.348, 0.630),
)


def give_gradient(working: Working, span: Span, may_gain: bool = True) -> None:
    """C_1 and C_2."""
    greatest = np.maximum(span.major, np.abs(span.diagram).max(axis=1))
    diagram = _larger_end_first(span.diagram) / np.where(greatest > 0, greatest, 1.0)[:, None]
    bulge = np.abs(diagram - np.linspace(diagram[:, 0], diagram[:, 4], 5, axis=1)).max(axis=1)
    is_known = span.is_known & ~span.has_corners & may_gain
    is_straight = is_known & (bulge <= SAME) & (diagram[:, 0] >= 1 - SAME)

    # The height of a load counts in proportion to the moment that it would cause in a simple span, and C2/C1 is under
    # 0.5 of that moment over the greatest. So with C1 = 1 this C2 is safe, also between fixed ends.
    first, second = np.ones(len(bulge)), np.where(is_straight, 0.0, 0.5 * np.clip(bulge, 1, 2))
    about = "end moments alone" if is_straight.any() else "any moment diagram, on the safe side"
    is_listed = is_straight
    for name, listed, c1, c2 in SIMPLE_SPANS:
        rows = is_known & (np.abs(diagram * np.sign(diagram[:, 2:3]) - listed).max(axis=1) <= SAME)
        first, second, is_listed = np.where(rows, c1, first), np.where(rows, c2, second), is_listed | rows
        about = name if rows.any() else about  # it is printed only for a row that is alone
    if (~is_listed & (span.major > 0)).any():
        working.assume("C1 = 1, except under end moments alone and in a simple span with a uniform or central load.")
    if is_straight.any():
        ends = diagram[:, 4] / np.where(is_straight, diagram[:, 0], 1.0)
        working.given("psi", ends, "", "lesser end moment over the greater; 1 is uniform")
        working.let("C_1", _interpolated(), "", f"factor for {about}, between the listed values", "NCCI SN003")
    if not is_straight.all():
        first = np.where(is_straight, working["C_1"], first) if is_straight.any() else first
        working.given("C_1", first, "", f"factor for {about}", "NCCI SN003" if is_listed.any() else "")
    working.given("C_2", second, "", f"factor on the load's height for {about}")


def give_uniform_factor(working: Working, mark: str, span: Span, greatest: Array) -> None:
    """C_m with that subscript. Table B.3's column for uniform load is taken, as it is never under the other."""
    symbol, about = f"C_m{mark}", "equivalent uniform moment factor"
    is_known = span.is_known & span.diagram.any(axis=1)
    if not is_known.any():
        working.given(symbol, 1.0, "", f"{about}: no gain is taken from the diagram", "Table B.3")
        return
    # A uniform diagram stands for those that are not known, which makes Cm = 1.
    diagram = np.where(is_known[:, None], _larger_end_first(span.diagram), 1.0)
    end, other, within, psi = f"M_h_{mark}", f"M_2_{mark}", f"M_s_{mark}", f"psi_{mark}"
    working.given(end, diagram[:, 0], "N·mm", f"greater end moment of the length for Cm{mark}")
    working.given(other, diagram[:, 4], "N·mm", "moment at its other end")
    working.given(within, _span_moment(diagram, np.where(is_known, greatest, 1.0)), "N·mm", "moment in its span")
    working.let(psi, [(f"{end} > 0", f"{other}/{end}"), ("", "0")], "", "ratio of the end moments", "Table B.3")
    small, large = f"{within}/{end}", f"{end}/{within}"
    branches = [
        (f"({within} < -{end}) & ({psi} < 0)", f"0.95 + 0.05*{large}*(1 + 2*{psi})"),
        (f"abs({within}) > {end}", f"0.95 + 0.05*{large}"),
        (f"{within} >= 0", f"max(0.2 + 0.8*{small}, 0.4)"),
        (f"{psi} >= 0", f"max(0.1 - 0.8*{small}, 0.4)"),
        ("", f"max(0.1*(1 - {psi}) - 0.8*{small}, 0.4)"),
    ]
    if not span.sways.any():
        working.let(symbol, branches, "", about, "Table B.3")
        return
    working.assume("Cm is at least 0.9 in a length that sways.")
    working.let(f"{symbol}_0", branches, "", f"{about} without sway", "Table B.3")
    working.given(f"{symbol}_min", np.where(span.sways, 0.9, 0.4), "", "least for a length that sways", "Table B.3")
    working.let(symbol, f"max({symbol}_0, {symbol}_min)", "", about, "Table B.3")


def _larger_end_first(diagram: Array) -> Array:
    """And that end positive. If the ends are equal and opposite, the middle is positive."""
    size = np.abs(diagram[:, 4]) - np.abs(diagram[:, 0])
    is_tie = np.abs(size) <= 1e-9 * np.abs(diagram[:, 0])
    is_turned = np.where(is_tie, diagram[:, 0] * diagram[:, 2] < 0, size > 0)
    diagram = np.where(is_turned[:, None], diagram[:, ::-1], diagram)
    return diagram * np.where(diagram[:, :1] < 0, -1.0, 1.0)


def _span_moment(diagram: Array, greatest: Array) -> Array:
    """Ms: the peak if there is one between the ends, or else the middle. `diagram` has its larger end first."""
    inner, end, rows = diagram[:, 1:4], diagram[:, 0], np.arange(len(diagram))
    beyond = np.maximum(inner - diagram[:, :1], diagram[:, 4:] - inner)
    peak = inner[rows, beyond.argmax(axis=1)]
    moment = np.where((beyond.max(axis=1) > 0) & (np.abs(peak) > np.abs(inner[:, 1])), peak, inner[:, 1])
    # The true peak may lie between the five points. Unless they show its sign, it has the worse one: the end's.
    return np.where(greatest > end * (1 + 1e-6), np.where(moment < -end, -greatest, greatest), moment)


def _interpolated() -> list[tuple[str, str]]:
    branches = []
    for number, (first, second) in enumerate(pairwise(END_MOMENTS)):
        start, slope = 1 - number / 4, 4 * (second - first)
        line = f"{first} {'+' if slope > 0 else '-'} {abs(slope):.2f}*({start} - psi)"
        branches.append((f"psi >= {start - 0.25}" if start > -0.75 else "", line))
    return branches
