"""AISC 360-22, by LRFD or ASD."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ....arrays import Array
from ....model.model import Model
from ....model.settings import Design
from ....model.units import INCH, KSI, POUND
from ...calculation import Calculation
from ...demand import Demand
from ...interface import CrossSection, in_units
from ..code import SteelCode
from .axial import check_compression, check_single_angle, check_tension
from .combined import check_interaction, check_torsion
from .flexure import check_flexure
from .section import YOUNGS_MODULUS, Method, define_squash_load, describe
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

    def check(self, calc: Calculation, section: CrossSection, demand: Demand, design: Design) -> None:
        """Every check that applies to each station. A later stage uses the strengths that the earlier ones leave."""
        shape, method = section.shape, self.method
        if shape.form == "rectangle":
            calc.not_covered("", "a solid rectangle is not covered")
            return
        describe(calc, section)
        check_tension(calc, section, demand, method)
        if shape.is_single_angle:
            check_single_angle(calc, shape, demand, method)
        else:
            check_compression(calc, section, demand, method)
            check_flexure(calc, section, demand, method)
        shears = check_shear(calc, shape, demand, method)
        check_torsion(calc, shape, demand, method)
        if not shape.is_single_angle:
            check_interaction(calc, shape, demand, shears)


def _code(name: str, method: Method, bracing_level: float) -> Aisc360:
    return Aisc360(
        name=f"AISC-{name}",
        title=f"AISC 360 {name}",
        combination_rules=f"ASCE7-22-{name}",
        combination_family=name,
        method=method,
        load_level=method.alpha,
        bracing_level=bracing_level,
    )


LRFD = _code("LRFD", Method(is_allowable=False, alpha=1.0), bracing_level=1.0)
ASD = _code("ASD", Method(is_allowable=True, alpha=1.6), bracing_level=1.5)  # from Appendix 6's Ω of 3


@lru_cache(maxsize=4096)
def squash_load(section: CrossSection) -> float:
    """Pns in newtons, for the stiffness reduction of C2.3."""
    calc, own = Calculation(1), in_units(section, METRES, NEWTONS)
    describe(calc, own)
    define_squash_load(calc, own.shape)
    return float(calc["P_ns"]) * NEWTONS
