"""Chapter D."""

from ...formulas.defaults import usual_net
from ...formulas.demand import Demand
from ...formulas.working import Working
from ...interface import CrossSection
from .factors import Method, available


def check_tension(working: Working, steel: CrossSection, demand: Demand, method: Method) -> None:
    """Leaves P_ct, the available strength."""
    pulled = demand.axial > 0
    if not pulled.any():
        return
    working.given("P_rt", demand.axial.clip(min=0), "kip", "required tensile strength")
    working.let("P_n_yield", "F_y*A_g", "kip", "nominal strength in yielding", "D2-1")
    available(working, method, "P_c_yield", "P_n_yield", "kip", "tensile yielding")
    working.check("D2(a)", "Tensile yielding", "P_rt/P_c_yield", pulled)

    if not steel.material.fu:
        working.assume("Where Fu is not given, it is taken as Fy.")
    working.given(
        "F_u",
        steel.material.fu or steel.material.fy,
        "ksi",
        "tensile strength" if steel.material.fu else "not given: taken as Fy",
    )
    working.given("NET", steel.net or usual_net(working, steel), "", "U·An/Ag: what holes and shear lag leave", "D3")
    working.let("A_en", "NET*A_g", "in²", "effective net area", "D3-1")
    working.let("P_n_rupture", "F_u*A_en", "kip", "nominal strength in rupture", "D2-2")
    available(working, method, "P_c_rupture", "P_n_rupture", "kip", "tensile rupture")
    working.check("D2(b)", "Tensile rupture", "P_rt/P_c_rupture", pulled)
    working.let("P_ct", "min(P_c_yield, P_c_rupture)", "kip", "available tensile strength", "D2")
