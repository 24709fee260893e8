"""AISC 360-22, by LRFD or ASD."""

from ....model.settings import Design
from ....model.units import INCH, KSI, POUND
from ...formulas.demand import Demand, Steel
from ...formulas.working import Working
from .angles import check_single_angle
from .compression import check_compression
from .flexure import check_flexure
from .interaction import check_interaction
from .section import YOUNGS_MODULUS, describe
from .shear import check_shear
from .slender import give_squash_load
from .tension import check_tension
from .torsion import check_torsion

METRES, NEWTONS = INCH, 1000 * POUND  # the units that its formulas are in
MODULUS = YOUNGS_MODULUS * KSI  # N/m²


def check(working: Working, steel: Steel, demand: Demand, design: Design) -> None:
    """Every check that applies to each row. A later stage uses the strengths that the earlier ones leave."""
    shape = steel.shape
    if shape.form == "rectangle":
        working.gap("", "a solid rectangle is not covered")
        return
    describe(working, steel)
    check_tension(working, steel, demand, design)
    if shape.is_single_angle:
        check_single_angle(working, shape, demand, design)
    else:
        check_compression(working, steel, demand, design)
        check_flexure(working, steel, demand, design)
    shears = check_shear(working, shape, demand, design)
    check_torsion(working, shape, demand, design)
    if not shape.is_single_angle:
        check_interaction(working, shape, demand, shears)


def squash_load(steel: Steel) -> float:
    """Pns, for the stiffness reduction of C2.3. In newtons for a steel in newtons and metres, or else in kips."""
    is_metric = steel.fy > KSI  # no yield stress is under 1 ksi, nor millions of them
    working = Working(1)
    describe(working, steel, MODULUS if is_metric else YOUNGS_MODULUS)
    give_squash_load(working, steel.shape)
    return float(working["P_ns"])
