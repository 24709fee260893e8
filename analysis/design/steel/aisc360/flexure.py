"""Chapter F: the checks in bending, from the strength of the cross-section and that of the unbraced length."""

from ...formulas.defaults import connectors
from ...formulas.demand import Demand
from ...formulas.working import Working
from ...interface import CrossSection
from .cross_section import give_section_moment
from .factors import Method, available
from .lateral import give_lateral_moment
from .moments import AXES, bent_about, give_amplifier, give_greatest_moment, give_moment_here


def check_flexure(working: Working, steel: CrossSection, demand: Demand, method: Method) -> None:
    """Leaves M_cx and M_cy, the least available strengths, for the axes that any row bends about."""
    shape = steel.shape
    for axis in AXES:
        bent = bent_about(axis, demand)
        if not bent.any():
            continue
        if shape.form == "double angle":
            connectors(working, steel)
        give_amplifier(working, axis, shape, demand, method)
        clause = give_section_moment(working, axis, shape, bent)
        available(working, method, f"M_c{axis}", f"M_n{axis}", "kip·in", "flexure")
        give_moment_here(working, axis, demand)
        working.check(clause, f"Bending about {axis}", f"M_r{axis}/M_c{axis}", working[f"M_r{axis} > 0"])

    bent = bent_about("x", demand)
    if bent.any() and (lateral := give_lateral_moment(working, shape, demand)):
        available(working, method, "M_c_LTB", "M_n_LTB", "kip·in", "flexure")
        give_greatest_moment(working, "x", demand)
        working.check(lateral.clause, "Lateral-torsional buckling", "M_rx/M_c_LTB", bent & lateral.rows, "lateral")
        available(working, method, "M_cx", "min(M_nx, M_n_LTB)", "kip·in", "flexure")
