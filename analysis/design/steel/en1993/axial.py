"""6.2.3 and 6.2.4: the cross-section in tension and in compression."""

from ...formulas.defaults import usual_net
from ...formulas.demand import Demand
from ...formulas.working import Working
from ...interface import CrossSection
from .classes import give_effective_area, greatest_compression


def check_axial(working: Working, steel: CrossSection, demand: Demand) -> None:
    """Leaves N_Ed and N_pl_Rd; and N_u_Rd, A_eff and N_c_Rd if any row needs them."""
    working.given("N_Ed", abs(demand.axial), "N", "axial force at this place")
    working.let("N_pl_Rd", "A*f_y/gamma_M0", "N", "plastic resistance of the gross section", "(6.6)")
    if (pulled := demand.axial > 0).any():
        working.check("6.2.3", "Tensile yielding", "N_Ed/N_pl_Rd", pulled)
        if not steel.material.fu:
            working.assume("Where fu is not given, it is taken as fy.")
        working.given(
            "f_u",
            steel.material.fu or steel.material.fy,
            "MPa",
            "tensile strength" if steel.material.fu else "not given: taken as fy",
        )
        working.given("NET", steel.net or usual_net(working, steel), "", "share that holes and shear lag leave")
        working.let("A_net", "NET*A", "mm²", "net area", "6.2.2.2")
        working.let("N_u_Rd", "0.9*A_net*f_u/gamma_M2", "N", "resistance of the net section", "(6.7)")
        working.check("6.2.3", "Tensile rupture", "N_Ed/N_u_Rd", pulled)
    if (pushed := greatest_compression(steel.shape, demand) > 0).any():
        give_effective_area(working, steel.shape, pushed)
        working.let("N_c_Rd", "A_eff*f_y/gamma_M0", "N", "resistance of the section in compression", "6.2.4")
        working.check("6.2.4", "Compression", "N_Ed/N_c_Rd", demand.axial < 0)
