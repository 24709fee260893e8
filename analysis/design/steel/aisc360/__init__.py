"""AISC 360-22, by LRFD or ASD."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ....arrays import Array
from ....model.model import Model
from ....model.settings import Design
from ....model.units import INCH, KSI, POUND
from ...calculation import Working
from ...demand import Demand
from ...interface import CrossSection, in_units
from ..code import SteelCode
from .axial import check_compression, check_single_angle, check_tension
from .combined import check_interaction, check_torsion
from .flexure import check_flexure
from .section import YOUNGS_MODULUS, Method, describe, give_squash_load
from .shear import check_shear

METRES, NEWTONS = INCH, 1000 * POUND  # the units that its formulas are in
NOTIONAL = 0.002  # C2.2b


@dataclass(frozen=True, eq=False, kw_only=True)
class Aisc360(SteelCode):
    method: Method
    metres: float = METRES
    newtons: float = NEWTONS
    modulus: float = YOUNGS_MODULUS * KSI
    stiffness_factor: float = 0.8  # C2.3
    reduction_symbol: str = "τb"

    def stiffness_reduction(self, sections: Sequence[CrossSection | None], which: Array, compression: Array) -> Array:
        squash_loads = np.array([squash_load(each) if each else np.inf for each in sections])
        share = np.clip(compression / squash_loads[which], 0.5, 0.98)
        return 4 * share * (1 - share)

    def sway_imperfection(self, height: float) -> float:
        return NOTIONAL

    def analysis_assumptions(self, model: Model, order: str, imperfection: float, directions: str) -> list[str]:
        method = "direct analysis" + (f", at {self.load_level:g} times the loads" if self.load_level > 1 else "")
        texts = [f"Design forces: {method}, {order}, with 0.8E, τb and notional loads of {NOTIONAL} {directions}."]
        if any(case.movements.any() or case.temperature.any() or case.misfit.any() for case in model.cases.values()):
            texts.append("Heat, misfit and settlement give the forces that they would at full E.")
        return texts

    def check(self, working: Working, steel: CrossSection, demand: Demand, design: Design) -> None:
        """Every check that applies to each row. A later stage uses the strengths that the earlier ones leave."""
        shape, method = steel.shape, self.method
        if shape.form == "rectangle":
            working.gap("", "a solid rectangle is not covered")
            return
        describe(working, steel)
        check_tension(working, steel, demand, method)
        if shape.is_single_angle:
            check_single_angle(working, shape, demand, method)
        else:
            check_compression(working, steel, demand, method)
            check_flexure(working, steel, demand, method)
        shears = check_shear(working, shape, demand, method)
        check_torsion(working, shape, demand, method)
        if not shape.is_single_angle:
            check_interaction(working, shape, demand, shears)


def _code(name: str, method: Method, bracing_level: float) -> Aisc360:
    return Aisc360(
        name=f"AISC-{name}",
        title=f"AISC 360 {name}",
        combination_rules=f"ASCE7-22-{name}",
        combination_ending=f"-{name}",
        method=method,
        load_level=method.alpha,
        bracing_level=bracing_level,
    )


LRFD = _code("LRFD", Method(is_allowable=False, alpha=1.0), bracing_level=1.0)
ASD = _code("ASD", Method(is_allowable=True, alpha=1.6), bracing_level=1.5)  # from Appendix 6's Ω of 3


@lru_cache(maxsize=4096)
def squash_load(steel: CrossSection) -> float:
    """Pns in newtons, for the stiffness reduction of C2.3."""
    working, own = Working(1), in_units(steel, METRES, NEWTONS)
    describe(working, own)
    give_squash_load(working, own.shape)
    return float(working["P_ns"]) * NEWTONS
