"""Second order, buckling and vibration, as the terminal and the summary of a set give them."""

from collections.abc import Iterator
from typing import Any

from analysis import Solution, Stability
from analysis.findings import counted

from ..project import lowest_buckling
from ..units import Units, significant

MOST_MODES = 4
LEAST_SHARE = 0.005  # below this a mode has no main direction: it twists, or its halves move oppositely
ORDERS = {1: "first order", 2: "second order (P-Δ and P-δ)"}


def asked_text(asked: Stability) -> str:
    """For `check`."""
    parts = [ORDERS[asked.order]]
    if asked.buckling:
        parts.append(counted(asked.buckling, "buckling factor"))
    if asked.modes:
        parts.append(f"{counted(asked.modes, 'mode')} of vibration, with the mass of {_mass_text(asked)}")
    return "; ".join(parts)


def _mass_text(asked: Stability) -> str:
    terms = [case if factor == 1 else f"{factor:g} {case}" for case, factor in asked.mass.items()]
    return " + ".join(terms) or "self weight"


def lowest_values(solution: Solution) -> dict[str, Any]:
    """By the summary's columns."""
    found: dict[str, Any] = {"order": solution.model.stability.order}
    if name := lowest_buckling(solution):
        found |= {"buckling_factor": float(solution.buckling[name].factors[0]), "buckling_case": name}
    if solution.vibration and solution.vibration.frequencies:
        found["frequency"] = float(solution.vibration.frequencies[0])
    return found


def factor_text(factor: float) -> str:
    return significant(factor if factor >= 1 else min(factor, 0.999), 3)  # a failure never reads as 1


def buckling_line(solution: Solution) -> str:
    if (name := lowest_buckling(solution)) is None:
        return "nothing buckles, at any multiple of the loads"
    found = solution.buckling[name]
    return f"lowest buckling factor {factor_text(found.factors[0])}, in {name}: {found.shapes[0].description}"


def stability_lines(solution: Solution, units: Units) -> Iterator[str]:
    """Nothing for a plain linear analysis."""
    model, asked = solution.model, solution.model.stability
    if asked.is_linear:
        return
    text = f"analysis: {ORDERS[asked.order]}"
    if asked.order == 2 and model.combinations:
        text += " in the combinations, first order in the cases"
    yield text + ("; in its plane only" if model.normal is not None else "")
    if asked.buckling:
        yield buckling_line(solution)
    if (vibration := solution.vibration) is None:
        return
    weight = f"{significant(vibration.mass * asked.gravity)} {units.force or ''}".rstrip()
    modes = [
        f"{significant(frequency, 3)} Hz ({_direction(shares.tolist())})"
        for frequency, shares in zip(vibration.frequencies[:MOST_MODES], vibration.shares, strict=False)
    ]
    more = f" and {left} more" if (left := len(vibration.frequencies) - len(modes)) else ""
    yield f"frequencies, with the mass of {_mass_text(asked)} ({weight}):"
    yield f"  {', '.join(modes) or 'none, as no mass is free to move'}{more}"


def _direction(shares: list[float]) -> str:
    most = max(shares)
    return f"{'XYZ'[shares.index(most)]}, {most:.0%} of the mass" if most > LEAST_SHARE else "no net direction"
