"""Runs a code's checks. Each code is a package with its units, its modulus and a function `check`."""

from dataclasses import replace
from functools import lru_cache
from types import ModuleType

from ..model.settings import Design
from ..results.design.checks import Check, MemberCheck
from .formulas.demand import Demand, Steel
from .formulas.working import Working
from .steel import aisc360 as aisc
from .steel import en1993


def code_of(design: Design) -> ModuleType:
    return en1993 if design.code == "EN1993" else aisc


@lru_cache(maxsize=4096)
def in_code_units(steel: Steel, code: ModuleType) -> Steel:
    """From newtons and metres."""
    stress = code.NEWTONS / code.METRES**2
    return replace(steel, shape=steel.shape.in_units(code.METRES), fy=steel.fy / stress, fu=steel.fu / stress)


def to_code_units(design: Design, demand: Demand) -> Demand:
    """From the model's."""
    code = code_of(design)
    return demand.in_units(code.METRES / design.metres, code.NEWTONS / design.newtons)


def checked(design: Design, steel: Steel, demand: Demand, is_recorded: bool = False) -> Working:
    """`steel` is in newtons and metres, and `demand` in the code's units."""
    code, working = code_of(design), Working(len(demand), is_recorded)
    code.check(working, in_code_units(steel, code), demand, design)
    return working


def worked(design: Design, steel: Steel, grade: str, row: Demand) -> MemberCheck:
    working = checked(design, steel, row, is_recorded=True)
    checks = sorted(working.checks, key=lambda check: -check.ratio)
    governing = working.kinds[working.which[0]]  # of two that are equal, the one that the arrays took
    checks.sort(key=lambda check: (check.clause, check.what) != governing[:2] or check.ratio < working.ratio[0])
    reason = "; ".join(dict.fromkeys(reason for _, reason in working.gaps))
    return MemberCheck(steel.shape.name, grade, tuple(checks or [Check("", "No force", 0.0)]), reason)
