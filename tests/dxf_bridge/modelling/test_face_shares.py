"""A face that reaches far beyond its joints lifts some of them."""

import pytest

from drafting import codes

BASE, TOP = [(0, 0, 0), (4, 0, 0), (4, 4, 0), (0, 4, 0)], [(0, 0, 3), (4, 0, 3), (4, 4, 3), (0, 4, 3)]


@pytest.mark.parametrize(("reach", "far_side"), [(4, 8.0), (6, 6.0), (12, -24.0)])
def test_shares_against_the_load_get_a_warning(drawing, reach, far_side):
    """By the lever rule, 1 kPa on reach × 4 m gives the joints at X = 0 a total of 4·reach·(1 − reach/8)."""
    drawing.chain(*TOP, TOP[0], TOP[2]).note("UNITS LENGTH=m FORCE=kN").note("SECTION A=1000 mm2 E=200 GPa")
    for k, foot in enumerate(BASE):
        drawing.chain(TOP[k], foot, TOP[k - 1]).block("PIN", foot)
    drawing.space.add_3dface([(0, 0, 3), (reach, 0, 3), (reach, 4, 3), (0, 4, 3)], {"layer": "DECK"})
    run = drawing.note("LOAD LAYER=DECK PZ=-1").analyse()
    model = run.structures[0].model
    assert -model.cases["LOAD"].forces[model.joints[:, 0] == 0, 2].sum() == pytest.approx(far_side)
    assert codes(run, "warning") == ["bad-face"] * (far_side < 0)
