"""Every comparison that a worked check prints is true, when it is worked out again from the printed text."""

import numpy as np
import pytest

import analysis
from demands import evaluated

AISC = ["W14X99", "W21X48", "C12X20.7", "WT7X34", "L4X4X1/4", "L6X4X3/8", "2L4X4X3/8", "HSS12X8X3/16", "HSS6.625X0.280"]
EN = ["IPE 500", "HEA 300", "UPN 200", "SHS 200x200x5", "CHS 114.3x5", "L 100x100x10"]


@pytest.mark.parametrize("section", [*AISC, *EN])
def test_every_printed_comparison_evaluated(section):
    code, grade = ("AISC-LRFD", "A36") if section in AISC else ("EN1993", "S355")
    rng, printed = np.random.default_rng(len(section)), set()
    for _ in range(12):
        axial, major, minor = rng.normal(size=3) * (200, 30, 5) * (rng.random(3) < 0.7)
        check = analysis.check_member(
            section, analysis.Design(code, "m", "kN"), grade=grade, length=rng.uniform(0.5, 9), axial=axial,
            moment=(major, major * rng.uniform(-1, 1)), moment_minor=minor,
        )  # fmt: skip
        printed |= {step.condition for each in check.checks for step in each.steps if step.condition}
    comparisons = [part.partition(": ")[2] for condition in printed for part in condition.split("; ")]
    assert comparisons
    assert not [text for text in comparisons if " and " in text or " or " in text or not evaluated(text)]
