"""EN 1993-1-1:2005."""

from ....model.settings import Design
from ...formulas.demand import Demand, Steel
from ...formulas.working import Working
from .axial import check_axial
from .beam_columns import check_beam_column
from .bending import check_bending
from .buckling import check_buckling
from .classes import classify_span
from .lateral import check_lateral_buckling
from .section import YOUNGS_MODULUS, describe
from .shear import check_shear

METRES, NEWTONS = 1e-3, 1.0  # the units that its formulas are in
MODULUS = YOUNGS_MODULUS * 1e6  # N/m²
STRONGEST = 460.0  # MPa


def check(working: Working, steel: Steel, demand: Demand, design: Design) -> None:
    """Every check that applies to each row. A later stage uses the resistances that the earlier ones leave."""
    shape = steel.shape
    if shape.form == "rectangle":
        working.gap("", "a solid rectangle is not covered")
        return
    if round(steel.fy) > STRONGEST:
        working.gap("", "EN 1993-1-1 does not cover steel with fy over 460 MPa")
    describe(working, steel, design)
    check_axial(working, steel, demand)
    check_shear(working, shape, demand)
    check_bending(working, shape, demand)
    modes = check_buckling(working, steel, demand)
    if classify_span(working, shape, demand):
        check_lateral_buckling(working, shape, demand)
        check_beam_column(working, shape, demand, modes)
