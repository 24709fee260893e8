"""H1 and H3.2: forces together. A strength that no row needed is not in the working, and its term is left out."""

from ....arrays import Array
from ....sections import Shape
from ...formulas.demand import Demand
from ...formulas.working import Over, Working
from .compression import greatest_compression
from .moments import AXES, bent_about, give_greatest_moment, give_moment_here


def check_interaction(working: Working, shape: Shape, demand: Demand, shears: list[str]) -> None:
    """`shears` are the formulas of the ratios in shear."""
    axes = [axis for axis in AXES if f"M_c{axis}" in working]
    bending = " + ".join(f"M_r{axis}/M_c{axis}" for axis in axes)
    pushed, pulled = greatest_compression(shape, demand) > 0, demand.axial > 0

    # The member as a whole: each force is the greatest in its span.
    about_x, about_y = bent_about("x", demand), bent_about("y", demand)
    for axis in axes:
        give_greatest_moment(working, axis, demand)
    _check_h1(working, "Compression and bending", "P_r", "P_c", bending, pushed & about_x, "lateral")
    _check_h1(working, "Compression and bending", "P_r", "P_c", bending, pushed & about_y & ~about_x, "minor")
    working.check("H1-1b", "Bending about both axes", bending, about_x & about_y & ~pushed, "lateral")

    # Tension and torsion act with the moments at the same place.
    is_bent_here = (demand.moment_major > 0) | (demand.moment_minor > 0)
    for axis in axes:
        give_moment_here(working, axis, demand)
    _check_h1(working, "Tension and bending", "P_rt", "P_ct", bending, pulled & is_bent_here, "")
    if "T_c" in working and (shape.is_hollow or shape.is_solid):
        is_sheared = (demand.shear_major > 0) | (demand.shear_minor > 0)
        _check_with_torsion(working, shape, bending, shears, pushed | pulled | is_bent_here | is_sheared)


def _check_h1(working: Working, what: str, force: str, strength: str, bending: str, rows: Array, over: Over) -> None:
    if not rows.any():
        return
    is_large = working[f"{force}/{strength} >= 0.2"]
    working.check("H1-1a", what, f"{force}/{strength} + 8/9*({bending})", rows & is_large, over)
    working.check("H1-1b", what, f"{force}/(2*{strength}) + {bending}", rows & ~is_large, over)


def _check_with_torsion(working: Working, shape: Shape, bending: str, shears: list[str], rows: Array) -> None:
    """`rows` have some force besides the torque."""
    rows = rows & working["T_r > 0.2*T_c"]
    if not rows.any():
        return
    if shape.is_solid:
        working.assume("Round bars combine torsion with other forces as tubes do (H3-6).")
    axial = [f"{force}/{strength}" for force, strength in (("P_r", "P_c"), ("P_rt", "P_ct")) if strength in working]
    twisting = " + ".join(filter(None, (_greatest(shears), "T_r/T_c")))
    formula = " + ".join(filter(None, (_greatest(axial), bending, f"({twisting})**2")))
    working.check("H3-6", "Torsion with other forces", formula, rows)


def _greatest(ratios: list[str]) -> str:
    return f"max({', '.join(ratios)})" if len(ratios) > 1 else "".join(ratios)
