"""The shipped rows: against their own dimensions, their names, and printed tables."""

import math
from dataclasses import asdict, replace

import pytest

from analysis.sections import FAMILIES, find_shape, rectangle, round_bar, stock_shapes
from tools.sections.checks import faults

INCH, LB_PER_FT = 0.0254, 1.4881639


def shape(name):
    return find_shape(name)[0]


@pytest.mark.parametrize("family", FAMILIES)
def test_every_row_agrees_with_its_dimensions(family):
    shapes = stock_shapes(family)
    assert shapes
    assert not {each.name: found for each in shapes if (found := faults(asdict(each)))}


@pytest.mark.parametrize("name", ["W12X26", "IPE 200", "UPN 200", "L50x50x5", "2L4X4X1/2", "HSS4X4X1/4", "MC12X31"])
@pytest.mark.parametrize("field", ["area", "inertia_depth", "inertia_width", "plastic_depth", "torsion"])
def test_that_check_sees_a_wrong_figure(name, field):
    wrong = replace(shape(name), **{field: 1.25 * getattr(shape(name), field)})
    assert [fault.split()[0] for fault in faults(asdict(wrong))] == [field]


@pytest.mark.parametrize("family", FAMILIES)
def test_every_name_finds_its_own_row(family):
    assert not [each.name for each in stock_shapes(family) if find_shape(each.name.lower()) != (each, "")]


@pytest.mark.parametrize("family", ["W", "M", "S", "HP", "C", "MC", "WT", "UB", "UC", "PFC"])
def test_the_area_weighs_what_the_name_says(family):
    for each in stock_shapes(family):
        named = float(each.name.upper().rsplit("X", 1)[1])
        mass = each.area * 7850 / (LB_PER_FT if each.is_aisc else 1)
        # Names are rounded to a whole number, and AISC's weights of M shapes are nominal.
        assert mass == pytest.approx(named, rel=0.02, abs=0.5), each.name


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("IPE 200", {"area": 28.5, "inertia_depth": 1943, "inertia_width": 142, "torsion": 6.98}),
        ("IPE 200", {"plastic_depth": 221, "plastic_width": 44.6, "warping": 12990}),
        ("HEA 200", {"area": 53.8, "inertia_depth": 3692, "inertia_width": 1336}),
        ("UPN 200", {"area": 32.2, "inertia_depth": 1910, "inertia_width": 148, "centroid_width": 2.01}),
        ("UPE 300", {"area": 56.6, "inertia_depth": 7823, "inertia_width": 538}),
        ("PFC 200x90x30", {"area": 37.9, "inertia_depth": 2523, "inertia_width": 314, "plastic_depth": 291}),
        ("PFC 100x50x10", {"area": 13.0, "inertia_depth": 208, "inertia_width": 32.3}),
        ("PFC 125x65x15", {"area": 18.8, "inertia_depth": 483, "inertia_width": 80.0}),
        ("PFC 380x100x54", {"area": 68.7, "inertia_depth": 15000, "inertia_width": 643}),
        ("PFC 430x100x64", {"area": 82.1, "inertia_depth": 21900, "inertia_width": 722}),
        ("L50x50x5", {"area": 4.80, "inertia_depth": 11.0, "inertia_least": 4.55, "inertia_greatest": 17.4}),
        ("L100x65x7", {"area": 11.2, "inertia_depth": 113, "inertia_width": 37.6, "inertia_least": 22.0}),
        ("UB 457x191x98", {"area": 125, "inertia_depth": 45700, "inertia_width": 2350, "torsion": 121}),
        ("UB 457x191x98", {"plastic_depth": 2230, "plastic_width": 379, "warping": 1.18e6, "radius": 1.02}),
        ("UC 305x305x240", {"area": 306, "inertia_depth": 64200, "plastic_depth": 4250}),
        ("SHS 100x5 HOT", {"area": 18.7, "inertia_depth": 279, "torsion": 439}),
        ("SHS 100x5", {"area": 18.4, "inertia_depth": 271, "torsion": 441}),
        ("RHS 200x100x8", {"area": 43.2, "inertia_depth": 2090, "inertia_width": 705}),
        ("CHS 244.5x10", {"area": 73.7, "inertia_depth": 5073, "plastic_depth": 550}),
        ("W12X26", {"area": 7.65, "inertia_depth": 204, "inertia_width": 17.3, "torsion": 0.300}),
        ("HSS4X4X1/4", {"area": 3.37, "inertia_depth": 7.80, "web": 0.233}),
        ("2L4X4X1/2", {"area": 7.50, "inertia_depth": 11.0, "inertia_width": 21.4, "torsion": 0.644}),
        ("L6X4X1/2", {"depth": 6, "inertia_depth": 17.3, "inertia_width": 6.22, "inertia_least": 3.54}),
    ],
)
def test_printed_values(name, printed):
    """In centimetres or inches, to the three figures of the makers' and AISC's tables."""
    found = shape(name)
    powers = {"area": 2, "plastic": 3, "inertia": 4, "torsion": 4, "warping": 6}
    for field, value in printed.items():
        unit = (INCH if found.is_aisc else 0.01) ** powers.get(field.split("_")[0], 1)
        assert getattr(found, field) / unit == pytest.approx(value, rel=0.005), field


@pytest.mark.parametrize(("name", "printed"), [("C15X50", 5.49), ("L6X4X1/2", 2.91), ("2L6X4X1/2X3/8SLBB", 3.19)])
def test_shear_centres_give_aiscs_polar_radius(name, printed):
    found = shape(name)
    offset = math.hypot(found.shear_centre_depth, found.shear_centre_width)
    polar = math.sqrt(offset**2 + (found.inertia_depth + found.inertia_width) / found.area)
    assert polar / INCH == pytest.approx(printed, rel=0.005)


def test_steel():
    assert (shape("IPE 200").modulus, shape("CHS 60x4").unit_weight) == pytest.approx((210e9, 7850 * 9.80665))
    assert (shape("W12X26").modulus, shape("W12X26").unit_weight) == pytest.approx((199.948e9, 76973), rel=1e-5)


@pytest.mark.parametrize(("depth", "factor"), [(1, 0.141), (2, 0.229), (10, 0.312)])
def test_rectangles_twist_as_timoshenko_lists(depth, factor):
    assert rectangle(1, depth).torsion == rectangle(depth, 1).torsion == pytest.approx(factor * depth, rel=0.003)


def test_solids_have_closed_forms_and_no_material():
    plank, rod = rectangle(100, 200), round_bar(20)
    assert (plank.area, plank.inertia_depth, plank.inertia_least) == pytest.approx((2e4, 2e8 / 3, 5e7 / 3))
    assert (rod.area, rod.inertia_depth, rod.torsion) == pytest.approx((314.159, 7853.98, 15707.96), rel=1e-5)
    assert plank.modulus == rod.unit_weight == 0
    assert len({plank, rectangle(100, 200), rod}) == 2
    with pytest.raises(ValueError, match="above zero"):
        rectangle(0, 1)
