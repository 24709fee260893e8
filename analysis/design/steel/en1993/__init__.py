"""EN 1993-1-1:2005."""

import math

from ....model.model import Model
from ....model.settings import Design
from ...calculation import Working
from ...demand import Demand
from ...interface import CrossSection
from ..code import SteelCode
from .beam_columns import check_beam_column
from .buckling import check_buckling
from .lateral import check_lateral_buckling
from .resistance import check_axial, check_bending, check_shear
from .section import YOUNGS_MODULUS, classify_span, describe

STRONGEST = 460.0  # MPa


class En1993(SteelCode):
    def sway_imperfection(self, height: float) -> float:
        """5.3.2, with no reduction for the number of columns."""
        return min(max(2 / math.sqrt(max(height, 1.0)), 2 / 3), 1.0) / 200

    def analysis_assumptions(self, model: Model, order: str, imperfection: float, directions: str) -> list[str]:
        return [f"Design forces: {order}, with a sway imperfection of 1/{1 / imperfection:.0f} {directions}."]

    def check(self, working: Working, steel: CrossSection, demand: Demand, design: Design) -> None:
        """Every check that applies to each row. A later stage uses the resistances that the earlier ones leave."""
        shape = steel.shape
        if shape.form == "rectangle":
            working.gap("", "a solid rectangle is not covered")
            return
        if round(steel.material.fy) > STRONGEST:
            working.gap("", "EN 1993-1-1 does not cover steel with fy over 460 MPa")
        describe(working, steel, design)
        check_axial(working, steel, demand)
        check_shear(working, shape, demand)
        check_bending(working, shape, demand)
        modes = check_buckling(working, steel, demand)
        if classify_span(working, shape, demand):
            check_lateral_buckling(working, shape, demand)
            check_beam_column(working, shape, demand, modes)


CODE = En1993(
    name="EN1993",
    title="EN 1993-1-1",
    metres=1e-3,
    newtons=1.0,
    modulus=YOUNGS_MODULUS * 1e6,
    combination_rules="EN1990",
    combination_ending="EN1990",
    partial_factors={"gamma0": "γM0", "gamma1": "γM1", "gamma2": "γM2"},
)
