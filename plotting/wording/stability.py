"""The order of the analysis, the buckling factors and the frequencies, in words."""

import numpy as np

from analysis import Kind, Model, Solution, Stability
from analysis.design.status import structure_status
from analysis.findings import counted
from analysis.model.units import GRAVITY
from analysis.results.modes import ModeShape, Vibration

from ..paper.notation import Notation, figure, short
from ..structure import dof_axes
from . import capital, member_text, paragraph, sentence

LEAST_SHARE, AMPLE_SHARE = 0.02, 0.1  # of the mass: for a mode's main direction, and for any other
SLENDER = 4.0  # length over width and height
ORDERS = {1: "first order", 2: "second order (P-Δ and P-δ)"}
MOST_MODES = 4  # on the terminal
NO_SHARE = 0.005  # it would read 0%


def order_text(model: Model) -> str:
    return f"{'linear ' if model.stability.order == 1 else ''}elastic, {ORDERS[model.stability.order]}"


def analysis_text(solution: Solution) -> str:
    """For the summary."""
    return paragraph(
        sentence(capital(ORDERS[solution.model.stability.order])),
        "Design has its own: see its assumptions." if solution.design else "",
        "" if solution.model.normal is None else "It moves in its plane only.",
    )


def analysis_line(model: Model) -> str:
    """For the terminal."""
    text = ORDERS[model.stability.order]
    if model.stability.order == 2 and model.combinations:
        text += " in the combinations, first order in the cases"
    return text + ("" if model.normal is None else "; in its plane only")


def asked_text(asked: Stability) -> str:
    parts = [ORDERS[asked.order]]
    if asked.buckling:
        parts.append(counted(asked.buckling, "buckling factor"))
    if asked.modes:
        parts.append(f"{counted(asked.modes, 'mode')} of vibration, with the mass of {mass_source(asked)}")
    return "; ".join(parts)


def second_order_notes(model: Model) -> list[str]:
    if model.stability.order == 1:
        return []
    text = "No imperfection is added to the shape as drawn."
    if model.combinations:
        text = f"Each combination is solved on its own. Single cases are first order, and do not add up to it. {text}"
    return [text]


def factor_text(factor: float) -> str:
    """One that fails never reads 1.00."""
    return figure(min(factor, 0.999) if factor < 1 else factor, digits=3)


def worst_first(solution: Solution) -> list[str]:
    """The combinations that buckle at some factor. Of those that differ only by rounding, the first comes first."""
    lowest = {name: float(f"{each.factors[0]:.9g}") for name, each in solution.buckling.items() if each.factors}
    return sorted(lowest, key=lowest.__getitem__)


def lowest_buckling(solution: Solution) -> str | None:
    return next(iter(worst_first(solution)), None)


def shape_text(shape: ModeShape) -> str:
    return f"{member_text(shape.model, shape.peak[0])} bows" if shape.is_local else shape.description


def lowest_text(solution: Solution) -> str:
    if (name := lowest_buckling(solution)) is None:
        scope = "the ULS loads" if solution.model.of_state("ULS") else "these loads"
        return f"Nothing buckles{_in_plane(solution.model)}, at any multiple of {scope}."
    found = solution.buckling[name]
    text = f"Lowest factor {factor_text(found.factors[0])}{_in_plane(solution.model)}, {name}: "
    text += f"{shape_text(found.shapes[0])}."
    if structure_status(solution).is_past_buckling:
        text += " It buckles before the full load is reached, so the forces and movements given do not hold."
    return text


def _in_plane(model: Model) -> str:
    return "" if model.normal is None else " in its plane"


def buckling_paragraphs(solution: Solution) -> list[tuple[str, str, str]]:
    if not solution.buckling:
        return []
    prefix, role = (
        ("FAIL, buckling.", "fault") if structure_status(solution).is_past_buckling else ("Buckling.", "text")
    )
    return [("", f"{prefix} {lowest_text(solution)}", role)]


def buckling_scope(solution: Solution) -> str:
    """What the factors leave out. A spliced bar is one bar, and needs an I in every piece."""
    model = solution.model
    text = "Buckling factors are elastic, for perfect members, and are not resistances. They leave out "
    text += "buckling out of the plane, and " if model.normal is not None else ""
    text += "local and lateral-torsional buckling."
    bare = (model.kinds == Kind.BAR) & (model.inertia_y <= 0) & (model.inertia_z <= 0)
    if count := len(np.unique(solution.ideal.bar_of[bare])):
        text += f" Buckling between joints is NOT CHECKED for {counted(count, 'bar')} with no I."
    return text


def hertz(frequency: float) -> str:
    return f"{figure(frequency, digits=3)} Hz"


def mass_source(asked: Stability) -> str:
    terms = [case if factor == 1 else f"{short(factor)} {case}" for case, factor in asked.mass.items()]
    return " + ".join(terms) or "self weight alone"


def mass_text(model: Model, vibration: Vibration, notation: Notation) -> str:
    weight = vibration.mass * model.stability.gravity
    if notation.newtons and not notation.imperial:
        amount = f"{figure(weight * notation.newtons / GRAVITY)} kg"
    else:
        amount = notation.weight(weight) if notation.newtons else figure(vibration.mass)
    return f"Mass {amount}, from {mass_source(model.stability)}."


def vibration_scope(model: Model) -> str:
    text = "Frequencies take no account of axial force."
    return text + (" Bars stay straight in vibration." if len(model.beams) < len(model.members) else "")


def world_axes(model: Model) -> list[int]:
    """Those along which it can move."""
    return dof_axes(model)[0]


def directions(model: Model) -> dict[int, str]:
    """The names of those axes, the vertical first."""
    up = int(np.abs(model.up).argmax())
    axes = sorted(world_axes(model), key=lambda axis: axis != up)
    sizes = np.ptp(model.joints, axis=0)
    is_long = sizes > SLENDER * np.sort(sizes)[1]  # along a bridge is not what its designer calls lateral
    level = [f"{'lengthwise' if is_long[axis] else 'lateral'} in {'XYZ'[axis]}" for axis in range(3)]
    return {int(axis): "vertical" if axis == up else level[axis] for axis in axes}


def shares_text(model: Model, vibration: Vibration, mode: int) -> str:
    return ", ".join(f"{'XYZ'[axis]} {vibration.shares[mode, axis]:.0%}" for axis in sorted(directions(model)))


def modes_text(vibration: Vibration) -> str:
    """The lowest few, each with its main direction. One that twists, or whose halves move oppositely, has none."""
    modes = []
    for frequency, shares in zip(vibration.frequencies[:MOST_MODES], vibration.shares, strict=False):
        main = f"{'XYZ'[shares.argmax()]}, {shares.max():.0%} of the mass"
        modes.append(f"{hertz(frequency)} ({main if shares.max() > NO_SHARE else 'no net direction'})")
    more = f" and {left} more" if (left := len(vibration.frequencies) - len(modes)) else ""
    return f"{', '.join(modes) or 'none, as no mass is free to move'}{more}"


def frequency_texts(model: Model, vibration: Vibration) -> list[str]:
    """The lowest in each direction. A mode whose parts move against each other has no share, but is still felt."""
    shares, frequencies = vibration.shares, vibration.frequencies
    counts = (shares >= AMPLE_SHARE) | ((shares >= LEAST_SHARE) & (shares == shares.max(axis=1, keepdims=True)))
    texts, missing = [], []
    for axis, name in directions(model).items():
        modes = np.flatnonzero(counts[:, axis]).tolist()
        if modes:
            k = modes[0]
            texts.append(f"Lowest {name} {hertz(frequencies[k])} (mode {k + 1}, {shares[k, axis]:.0%} of the mass).")
        elif not name.startswith("lengthwise"):
            missing.append(name)
        lower = (k for k in range(modes[0] if modes else len(frequencies)) if not counts[k].any())
        if name == "vertical" and (ks := [k for k in lower if _main_axis(vibration.shapes[k]) == axis]):
            texts.append(f"Mode {ks[0] + 1}, {hertz(frequencies[ks[0]])}, moves up and down with little net mass.")
    if missing:
        texts.append(f"By share of mass, no mode found (up to {hertz(frequencies[-1])}) is {' or '.join(missing)}.")
    if not counts[0].any() and not any(text.startswith("Mode 1,") for text in texts):
        texts.append(f"Mode 1, {hertz(frequencies[0])}, moves little net mass.")
    return texts


def _main_axis(shape: ModeShape) -> int:
    return int((shape.model.lengths @ (shape.curves(4) ** 2).sum(axis=1)).argmax())
