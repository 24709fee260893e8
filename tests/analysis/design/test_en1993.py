"""EN 1993-1-1 against published examples, and against hand work where none is published. In N and mm."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest

from analysis import check_member
from analysis.design.calculation import Calculation
from analysis.design.steel.en1993.buckling import define_reduction
from analysis.model.settings import Design
from analysis.sections import find_shape

EN = Design("EN1993", "mm", "N")
E, G, KN, KNM = 210000, 81000, 1e3, 1e6
UNIFORM, CENTRAL = np.array([0, 0.75, 1, 0.75, 0]), np.array([0, 0.5, 1, 0.5, 0])


def member(section, length, grade="S355", design=EN, **given):
    return check_member(section, design, length=length, grade=grade, **given)


def shape(name):
    return find_shape(name)[0].in_units(1e-3)


def check(result, name):
    """The worst whose clause or title has that in it."""
    return next(each for each in result.checks if name in f"{each.clause} {each.what}")


def value(result, symbol, name=""):
    found = (step for each in result.checks if name in f"{each.clause} {each.what}" for step in each.steps[::-1])
    return next(step.value for step in found if step.symbol == symbol)


def chi(squash, critical, alpha):
    slenderness = sqrt(squash / critical)
    phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
    return min(1, 1 / (phi + sqrt(phi**2 - slenderness**2)))


def close(expected, tolerance=0.005):
    return pytest.approx(expected, rel=tolerance)


GUIDE, ECCS = "Designers' Guide", "ECCS 119 example 5"
EXAMPLES = {
    f"{GUIDE} 6.7": lambda: member("CHS 244.5x10 HOT", 4000, "S275", axial=-1630 * KN),
    "SSB05": lambda: member("IPE330", 8504, minor=1936, axial=-1000 * KN),
    f"{GUIDE} 6.6": lambda: member("UB457x191x98", 1000, "S235", axial=-1400 * KN, moment=300 * KNM),
    "SCI P374 example 5": lambda: member(
        "SHS 150x150x6.3 HOT", 1000, axial=-600 * KN, moment=20 * KNM, moment_minor=5 * KNM
    ),
    "MSB04": lambda: member("IPE330", 5700, "S235", moment=UNIFORM * 90 * KNM),
    "MSB08": lambda: member("IPE450", 1700, axial=-127 * KN, moment=(356 * KNM, 356 * KNM)),
    f"{GUIDE} 6.10": lambda: member(
        "UC305x305x240", 2940, "S275", minor=4200, axial=-3440 * KN, moment=(420 * KNM, -420 * KNM),
        moment_minor=(110 * KNM, 0),
    ),
    ECCS: lambda: member(
        "IPE500", 3750, "S235", axial=-500 * KN, moment=(UNIFORM * 298.8 - 100) * KNM, moment_minor=(25 * KNM, 0),
        shear=300 * KN,
    ),
    f"{ECCS}, C1 = 1.2": lambda: member("IPE500", 3750, "S235", moment=(100 * KNM, 66.18 * KNM)),
}  # fmt: skip
PUBLISHED = [
    (f"{GUIDE} 6.7", "Nb,y,Rd", "6.3.1", 1836.5 * KN, 0.005),
    ("SSB05", "Aeff", "6.3.1", 6095, 0.005),
    ("SSB05", "Nb,z,Rd", "6.3.1", 1690 * KN, 0.005),
    (f"{GUIDE} 6.6", "MN,y,Rd", "6.2.9", 342.2 * KNM, 0.005),
    ("SCI P374 example 5", "Nc,Rd", "6.2.4", 1271 * KN, 0.005),
    (ECCS, "Vpl,z,Rd", "6.2.6", 814 * KN, 0.005),
    (ECCS, "limit1", "6.2.5", 45.6, 0.005),
    ("MSB04", "Mcr", "6.3.2", 113.9 * KNM, 0.005),
    ("MSB04", "χLT", "6.3.2", 0.480, 0.005),
    (f"{ECCS}, C1 = 1.2", "Mcr", "6.3.2", 1079 * KNM, 0.005),
    ("MSB08", "Mb,Rd", "6.3.2", 581 * KNM, 0.005),
    ("MSB08", "ratio", "6.61", 0.647, 0.005),
    ("MSB08", "ratio", "6.62", 0.653, 0.005),
    (f"{GUIDE} 6.10", "kzy", "6.62", 0.79, 0.01),
    (f"{GUIDE} 6.10", "kzz", "6.62", 0.78, 0.01),
    (f"{GUIDE} 6.10", "ratio", "6.61", 0.66, 0.01),
    (f"{GUIDE} 6.10", "ratio", "6.62", 0.97, 0.01),
    (ECCS, "Cmy", "6.61", 0.925, 0.005),
    (ECCS, "kyy", "6.61", 0.924, 0.005),
    (ECCS, "kyz", "6.61", 0.489, 0.005),
]


@pytest.mark.parametrize(("source", "symbol", "clause", "published", "tolerance"), PUBLISHED)
def test_published_values(source, symbol, clause, published, tolerance):
    result = EXAMPLES[source]()
    assert value(result, symbol, clause) == close(published, tolerance)
    assert not result.reason


def test_published_share_of_the_moment_that_compression_leaves():
    result = EXAMPLES["SCI P374 example 5"]()
    assert value(result, "MN,y,Rd") / value(result, "Mc,y,Rd") == close(0.69, 0.008)


def test_published_reduction_by_the_general_method():
    """An I section takes the rolled method, so the example's slenderness goes to the curve that the others use."""
    calc = Calculation(1)
    calc.given("lam_LT", value(EXAMPLES[f"{ECCS}, C1 = 1.2"](), "λLT"))
    define_reduction(calc, "LT", "lam_LT", "b", "")
    assert calc["chi_LT"] == close(0.789)


def test_a_plain_strut_or_beam_reports_its_own_clause():
    assert [EXAMPLES[name]().clause for name in ("SSB05", "MSB04", "MSB08")] == ["6.3.1", "6.3.2", "6.3.3 (6.62)"]
    assert member("SHS 100x100x5", 3000, moment=10 * KNM).clause == "6.2.5"


# Hand work


@pytest.mark.parametrize(
    ("section", "given", "stress"),
    [
        ("L60x60x6", {}, 0.9 * 0.5 * 490 / 1.25),
        ("IPE200", {}, 0.9 * 0.75 * 490 / 1.25),
        ("IPE200", {"net": 0.9}, 0.9 * 0.9 * 490 / 1.25),
        ("SHS 80x80x4", {}, 355),
        ("SHS 80x80x4", {"design": replace(EN, gamma0=1.1)}, 355 / 1.1),
        ("SHS 80x80x4", {"design": replace(EN, gamma2=1.5)}, 0.9 * 510 / 1.5),
        ("SHS 80x80x4", {"grade": "", "fy": 300}, 0.9 * 300 / 1.25),
    ],
)
def test_tension(section, given, stress):
    assert member(section, 2000, axial=stress * shape(section).area, **given).checks[0].ratio == close(1, 1e-9)


@pytest.mark.parametrize(
    ("section", "alphas"),
    [
        ("IPE200", (0.21, 0.34)), ("HEA200", (0.34, 0.49)), ("UPN200", (0.49, 0.49)),
        ("RHS 120x80x5", (0.49, 0.49)), ("RHS 120x80x5 HOT", (0.21, 0.21)),
    ],
)  # fmt: skip
def test_each_shape_has_its_curves(section, alphas):
    result, s = member(section, 3000, axial=-KN, design=replace(EN, gamma1=1.1)), shape(section)
    for axis, inertia, alpha in zip("yz", (s.inertia_depth, s.inertia_width), alphas, strict=True):
        expected = chi(s.area * 355, pi**2 * E * inertia / 3000**2, alpha) * s.area * 355 / 1.1
        assert value(result, f"Nb,{axis},Rd") == close(expected, 1e-9)


@pytest.mark.parametrize("section", ["UPN200", "WT7X45", "L80x80x8", "L6X4X1/2"])
def test_twisting_with_flexure_is_the_least_root_of_the_three_equations(section):
    s, length = shape(section), 1200
    y0, z0 = s.shear_centre_width, s.shear_centre_depth
    product = (
        sqrt((s.inertia_depth - s.inertia_least) * (s.inertia_width - s.inertia_least)) if s.is_single_angle else 0
    )
    euler, polar = pi**2 * E / length**2, (s.inertia_depth + s.inertia_width) / s.area + y0**2 + z0**2
    stiffness = np.diag([euler * s.inertia_width, euler * s.inertia_depth, G * s.torsion + euler * s.warping])
    stiffness[0, 1] = stiffness[1, 0] = -euler * product
    load = np.array([[1, 0, z0], [0, 1, -y0], [z0, -y0, polar]])
    exact = np.linalg.eigvals(np.linalg.solve(load, stiffness)).min()
    result = member(section, length, axial=-KN)
    least = min(step.value for each in result.checks for step in each.steps if step.symbol.startswith("Ncr"))
    assert (0.9 if section == "L6X4X1/2" else 0.999) * exact <= least <= 1.001 * exact


@pytest.mark.parametrize(("length", "role"), [(600, "web"), (600, "chord"), (2500, "web")])
def test_an_angle_in_a_web_takes_the_greater_slenderness(length, role):
    s = shape("L60x60x8")
    own = length / sqrt(s.inertia_least / s.area) / (pi * sqrt(E / 355))
    taken = max(own, 0.35 + 0.7 * own) if role == "web" else own
    result = member("L60x60x8", length, axial=-KN, role=role)
    assert value(result, "Nb,v,Rd") == close(chi(taken**2, 1, 0.34) * s.area * 355, 1e-9)


def test_thin_legs_and_walls_lose_area():
    slenderness = 15 / (28.4 * sqrt(235 / 355 * 0.43))
    lost = 2 * 1500 * (1 - (slenderness - 0.188) / slenderness**2)
    assert value(member("L150x150x10", 2000, axial=-KN), "Aeff") == close(shape("L150x150x10").area - lost, 1e-9)
    slenderness = 47 / (56.8 * sqrt(235 / 355))
    lost = 4 * 188 * 4 * (1 - (slenderness - 0.22) / slenderness**2)
    assert value(member("SHS 200x200x4", 2000, axial=-KN), "Aeff") == close(shape("SHS 200x200x4").area - lost, 1e-9)


def test_the_connectors_of_a_double_angle_add_to_its_slenderness():
    s = shape("2L4X4X1/2")
    for connectors, spacing in ((None, 1000), (0, 3000)):
        squared = 3000**2 * s.area / s.inertia_width + (spacing / s.part_gyration) ** 2
        result = member("2L4X4X1/2", 3000, axial=-KN, connectors=connectors)
        assert value(result, "Ncr,z") == close(pi**2 * E * s.area / squared, 1e-9)


@pytest.mark.parametrize(
    ("section", "grade", "axial", "expected"),
    [
        ("HEA300", "S235", 0, 1), ("HEA300", "S275", 0, 2), ("HEA300", "S355", 0, 3), ("IPE450", "S355", 127, 1),
        ("IPE450", "S355", 600, 2), ("IPE450", "S355", 1000, 3), ("CHS 219.1x4", "S355", 0, 3),
        ("RHS 200x100x4", "S355", 0, 1), ("WT7X66", "S235", 0, 3),
    ],
)  # fmt: skip
def test_the_class_sets_the_modulus(section, grade, axial, expected):
    result, s = member(section, 1000, grade, axial=-axial * KN, moment=KNM), shape(section)
    assert value(result, "Class", "6.2.5") == expected
    assert value(result, "Wy", "6.2.5") == close(s.plastic_depth if expected < 3 else s.elastic_depth, 1e-9)


def test_class_3_adds_the_stresses_on_the_effective_area():
    result, s = member("IPE450", 1000, axial=-1000 * KN, moment=100 * KNM), shape("IPE450")
    area = value(result, "Aeff")
    assert area < s.area
    assert check(result, "6.2.1(7)").ratio == close((1000 * KN / area + 100 * KNM / s.elastic_depth) / 355, 1e-9)


@pytest.mark.parametrize("section", ["HEB200", "RHS 200x100x8", "CHS 168.3x8"])
def test_plastic_bending_about_both_axes(section):
    s, n = shape(section), 0.5
    forces = {"moment": 0.3 * s.plastic_depth * 355, "moment_minor": 0.2 * s.plastic_width * 355}
    web, flange = (min(1 - 2 * side * s.flange / s.area, 0.5) for side in (s.width, s.depth))
    left_y, left_z, alpha, beta = {
        "I": (0.5 / (1 - web / 2), 1 - ((n - web) / (1 - web)) ** 2, 2, 2.5),
        "box": (0.5 / (1 - web / 2), 0.5 / (1 - flange / 2), 2.3136, 2.3136),
        "tube": (0.6922, 0.6922, 2, 2),
    }[s.form]
    result = member(section, 1000, axial=n * s.area * 355, **forces)
    assert check(result, "6.2.9.1 Bending about both").ratio == close((0.3 / left_y) ** alpha + (0.2 / left_z) ** beta)


def test_high_shear_weakens_the_web():
    result = member("IPE500", 500, "S235", moment=400 * KNM, shear=0.9 * 812.3 * KN)
    assert value(result, "MV,y,Rd") == close((2194e3 - 0.64 * 468**2 * 10.2 / 4) * 235)
    assert not any(each.clause == "6.2.8" for each in member("IPE500", 500, moment=KNM, shear=400 * KN).checks)


def test_torsion_of_tubes_and_bars():
    yields = 355 / sqrt(3)
    assert value(member("SHS 100x100x5", 1000, torque=KNM), "TRd") == close(2 * 8976.7 * 5 * yields)
    assert value(member(30.0, 1000, torque=KNM), "TRd") == close(pi * 30**3 / 16 * yields)
    s = shape("CHS 168.3x8")
    full, shear = 2 * s.elastic_depth * yields, 2 * s.area / pi * yields
    assert member("CHS 168.3x8", 1000, torque=0.6 * full, shear=0.4 * shear).checks[0].ratio == close(1)
    assert member("CHS 168.3x8", 1000, torque=0.6 * full, axial=0.8 * s.area * 355).checks[0].ratio == close(1)


@pytest.mark.parametrize(
    ("moment", "first", "second"),
    [
        (1, 1, None), ((1, 0), 1.77, None), ((-1, 1), 2.55, None), ((0.5, -1), 2.33, None), (UNIFORM, 1.127, 0.454),
        (-CENTRAL, 1.348, 0.63), (1.5 * UNIFORM - 1, 1, 0.75), (2 * CENTRAL - 1, 1, 1), ((0, 1, 0.7, 0.3, 0), 1, 0.5),
    ],
)  # fmt: skip
def test_the_critical_moment_follows_the_diagram(moment, first, second):
    s, euler = shape("IPE300"), pi**2 * E * shape("IPE300").inertia_width / 5000**2
    height = (second or 0) * 150
    expected = first * euler * (sqrt(s.warping / s.inertia_width + G * s.torsion / euler + height**2) - height)
    assert value(member("IPE300", 5000, moment=np.array(moment) * KNM), "Mcr") == close(expected, 1e-9)


@pytest.mark.parametrize("length", [600, 2000, 6000])
@pytest.mark.parametrize(
    ("moment", "first", "second"), [(1.5 * UNIFORM - 1, 2.578, 1.554), (2 * CENTRAL - 1, 1.683, 1.645)]
)
def test_a_load_on_the_top_flange_is_safe_between_fixed_ends(length, moment, first, second):
    """The factors are NCCI SN003's for these two beams."""
    s, height = shape("IPE300"), second * 150
    euler = pi**2 * E * s.inertia_width / length**2
    listed = first * euler * (sqrt(s.warping / s.inertia_width + G * s.torsion / euler + height**2) - height)
    assert value(member("IPE300", length, moment=moment * KNM), "Mcr") < listed


@pytest.mark.parametrize("length", [1000, 4000, 12000])
def test_a_tee_tips_as_with_its_stem_in_compression(length):
    """AISC's F9-10 is the same elastic moment, with an asymmetry of 0.45 of the depth where the bound is 0.5."""
    s = shape("WT7X45")
    b = -2.3 * s.depth / length * sqrt(s.inertia_width / s.torsion)
    other = 1.95 * E / length * sqrt(s.inertia_width * s.torsion) * (b + sqrt(1 + b**2))
    assert 0.9 * other < value(member("WT7X45", length, moment=(KNM, -KNM)), "Mcr") < other


def test_a_double_angle_tips_about_its_stronger_axis():
    assert member("2L4X4X1/2", 8000, moment_minor=KNM).checks[0].what == "Lateral-torsional buckling about z"


@pytest.mark.parametrize(
    ("moment", "expected"),
    [
        (1, 1), ((1, 0.5), 0.8), ((-1, 1), 0.4), (UNIFORM, 0.95), (1.5 * UNIFORM - 1, 0.5),
        ((1, 0.1, -0.5, -0.7, -0.5), 0.15 + 0.56), ((0.5, -0.5, -1, -0.8, -0.125), 0.95 - 0.025 * 0.5),
        ((0.5, 0.9, 1, 0.7, 0), 0.975),
    ],
)  # fmt: skip
def test_table_b3(moment, expected):
    for turned in (np.array(moment), -np.flip(moment)):
        given = {"axial": -KN, "moment": turned * KNM}
        assert value(member("HEB200", 3000, **given), "Cmy") == close(expected, 1e-9)
        assert value(member("HEB200", 3000, sways=True, **given), "Cmy") == close(max(expected, 0.9), 1e-9)


def test_a_channel_takes_one_sum_that_is_over_both_of_annex_b():
    result = member("UPN200", 2000, axial=-100 * KN, moment=10 * KNM, moment_minor=KNM)
    parts = check(result, "6.3.1").ratio + check(result, "6.3.2").ratio + KNM / (shape("UPN200").elastic_width * 355)
    assert result.clause == "6.3.3"
    assert parts < result.ratio < 1.4 * parts


@pytest.mark.parametrize(
    ("section", "given", "reason"),
    [
        ("L60x60x6", {"moment": 1e3}, "single angle in bending"),
        ("L60x60x6", {"moment_minor": 1e3, "axial": KN}, "single angle in bending"),
        ("SHS 200x200x4", {"moment": KNM}, "class 4 section in bending"),
        ("RHS 200x100x4", {"moment_minor": KNM}, "class 4 section in bending"),
        ("IPE600", {"moment": KNM, "axial": -4000 * KN}, "class 4 section in bending"),
        ("WT7X15", {"moment": KNM}, "class 4 section in bending"),
        ("WT7X15", {"axial": -KN}, "centroid shifts"),
        ("CHS 508x4", {"axial": -KN}, "round tube of class 4"),
        ("CHS 508x4", {"moment": KNM}, "round tube of class 4"),
        ("CHS 508x4", {"torque": KNM}, "round tube of class 4"),
        ("IPE300", {"torque": 0.06 * 201e3 / 10.7 * 205}, "open section in torsion"),
        ("UB406x140x39", {"shear": KN}, "buckle in shear"),
        ("RHS 300x100x4", {"torque": KNM}, "buckle in shear"),
        ("IPE300", {"axial": KN, "fy": 690, "fu": 770}, "over 460"),
    ],
)
def test_what_is_not_covered_never_passes(section, given, reason):
    result = member(section, 1000, **given)
    assert result.status == "incomplete"
    assert reason in result.reason


@pytest.mark.parametrize(
    ("section", "given"),
    [("CHS 508x4", {"axial": KN}), ("IPE300", {"torque": 0.04 * 201e3 / 10.7 * 205}), ("IPE600", {"shear": KN})],
)
def test_what_is_just_covered_passes(section, given):
    assert member(section, 1000, **given).status == "pass"


@pytest.mark.parametrize(
    ("length", "force", "mm", "newtons"), [("m", "kN", 1e3, 1e3), ("in", "kip", 25.4, 4448.2216152605)]
)
def test_units_change_no_ratio(length, force, mm, newtons):
    random = np.random.default_rng(1)
    for section in ("IPE300", "UPN200", "RHS 200x100x8", "CHS 168.3x8", "WT7X45", "2L4X4X1/2"):
        sizes = {"axial": -100 * KN, "shear": 50 * KN, "moment": 10 * KNM, "moment_minor": KNM, "torque": 1e4}
        given = {name: size * random.random() for name, size in sizes.items()}
        other = {name: each / newtons / (1 if name in ("axial", "shear") else mm) for name, each in given.items()}
        ratios = [
            each.ratio for each in member(section, 3000 / mm, design=Design("EN1993", length, force), **other).checks
        ]
        assert ratios == close([each.ratio for each in member(section, 3000, **given).checks], 1e-9)
