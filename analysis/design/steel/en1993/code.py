"""EN 1993-1-1:2005."""

import math

from ....model.model import Model
from ....model.settings import Design
from ...calculation import Calculation
from ...demand import Demand
from ...interface import CrossSection
from ..code import SteelCode
from .beam_columns import check_beam_column
from .buckling import check_buckling
from .lateral import check_lateral_buckling
from .resistance import check_axial, check_bending, check_shear
from .section import YOUNGS_MODULUS, classify_length, describe

STRONGEST = 460.0  # MPa


class En1993(SteelCode):
    def sway_imperfection(self, height: float) -> float:
        """5.3.2, with no reduction for the number of columns."""
        return min(max(2 / math.sqrt(max(height, 1.0)), 2 / 3), 1.0) / 200

    def analysis_assumptions(self, model: Model, order: str, imperfection: float, directions: str) -> list[str]:
        return [f"Design forces: {order}, with a sway imperfection of 1/{1 / imperfection:.0f} {directions}."]

    def check(self, calc: Calculation, section: CrossSection, demand: Demand, design: Design) -> None:
        """Every check that applies to each station. A later stage uses the resistances that the earlier ones leave."""
        shape = section.shape
        if shape.form == "rectangle":
            calc.not_covered("", "a solid rectangle is not covered")
            return
        if round(section.material.fy) > STRONGEST:
            calc.not_covered("", "EN 1993-1-1 does not cover steel with fy over 460 MPa")
        describe(calc, section, design)
        check_axial(calc, section, demand)
        check_shear(calc, shape, demand)
        check_bending(calc, shape, demand)
        modes = check_buckling(calc, section, demand)
        if classify_length(calc, shape, demand):
            check_lateral_buckling(calc, shape, demand)
            check_beam_column(calc, shape, demand, modes)


EN1993 = En1993(
    name="EN1993",
    title="EN 1993-1-1",
    metres=1e-3,
    newtons=1.0,
    modulus=YOUNGS_MODULUS * 1e6,
    combination_rules="EN1990",
    combination_family="EN1990",
    partial_factors={"gamma0": "γM0", "gamma1": "γM1", "gamma2": "γM2"},
)
