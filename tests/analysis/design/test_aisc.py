"""AISC 360-22 against published examples, and against hand work where none is published. In kips and inches."""

from dataclasses import replace
from math import cos, pi, sin, sqrt

import numpy as np
import pytest

from analysis import check_member
from analysis.design.steel.aisc360 import code as aisc
from analysis.model.settings import Design
from analysis.model.units import KSI, POUND
from analysis.sections import find_shape
from demands import steel_section

LRFD, ASD = Design("AISC-LRFD", "in", "kip"), Design("AISC-ASD", "in", "kip")
E, G = 29000, 11200
DOUBLE = "2L4X3-1/2X3/8X3/4LLBB"


def member(section, length, design=LRFD, fy=50, **given):
    return check_member(section, design, length=length, fy=fy, **given)


def value(result, symbol, clause=""):
    """From the worst check that has it: of that clause, or of all."""
    checks = [each for each in result.checks if clause in ("", each.clause)]
    return next(step.value for check in checks for step in reversed(check.steps) if step.symbol == symbol)


def strength(section, length, force, **given):
    """What a force or moment is divided by, in the check that governs."""
    result = member(section, length, **{force: -1.0 if force == "axial" else 1.0}, **given)
    return 1 / result.checks[0].ratio


def column_stress(elastic, fy=50):
    return 0.658 ** (fy / elastic) * fy if fy / elastic <= 2.25 else 0.877 * elastic


def close(expected, tolerance=0.005):
    """Half a percent covers the three figures of the tables."""
    return pytest.approx(expected, rel=tolerance)


# Published values. The sources are AISC's Design Examples (v15 and v16), and the tables of its Manual.


@pytest.mark.parametrize(
    ("source", "section", "length", "given", "published", "tolerance", "clause"),
    [
        ("E.1A", "W14X132", 360, {}, 893, 0.005, "E3"),
        ("E.1E", "W16X31", 60, {}, 313, 0.005, "E3"),
        ("E.5", DOUBLE, 96, {"fy": 36}, 128, 0.01, "E3"),
        ("E.5", DOUBLE, 96, {"fy": 36, "design": ASD}, 85.0, 0.01, "E3"),
        ("E.8", "WT7X15", 240, {}, 36.6, 0.005, "E4"),
        ("Table 4-7", "WT7X15", 12, {}, 142, 0.005, "E4"),
        ("E.10", "HSS12X8X3/16", 288, {}, 151, 0.005, "E3"),
        ("E.14A", "L5X3X1/2", 60, {}, 52.8, 0.005, "E5"),
    ],
)
def test_published_struts(source, section, length, given, published, tolerance, clause):
    result = member(section, length, axial=-published, **given)
    assert result.checks[0].ratio == close(1, tolerance)
    assert (result.clause, result.reason) == (clause, "")


@pytest.mark.parametrize(
    ("source", "section", "length", "given", "published", "clause"),
    [
        ("F.2-2B", "C15X33.9", 60, {}, 0.9 * 2300 / 12, "F2"),
        ("F.3", "W21X48", 24, {}, 397.7, "F3"),
        ("F.8B", "HSS8X8X3/16", 252, {}, 45.3, "F7"),
        ("Table 3-14", "HSS20.000X0.375", 240, {"fy": 46}, 442, "F8"),
    ],
)
def test_published_beams(source, section, length, given, published, clause):
    result = member(section, length, moment=12 * published, **given)
    assert result.checks[0].ratio == close(1)
    assert (result.clause, result.reason) == (clause, "")


@pytest.mark.parametrize(
    ("source", "section", "published", "clause"),
    [("G.1B", "W24X62", 306, "G2.1"), ("G.4", "HSS6X4X3/8", 93.6, "G4"), ("G.5", "HSS16.000X0.375", 232, "G5")],
)
def test_published_shears(source, section, published, clause):
    result = member(section, 192, shear=published)
    assert (result.ratio, result.clause) == (close(1), clause)


def test_example_d1_tension():
    result = member("W8X21", 300, fu=65, axial=180, net=0.908 * 4.76 / 6.16)
    assert value(result, "Pc,yield", "D2(a)") == close(277)
    assert (result.ratio, result.clause) == (close(180 / 211), "D2(b)")


@pytest.mark.parametrize(("design", "published"), [(LRFD, 304.7), (ASD, 202.7)])
def test_example_f1_2b_a_beam_braced_at_its_third_points(design, published):
    moments = 1000 * np.array([0.889, 0.972, 1, 0.972, 0.889])
    result = member("W18X50", 140.4, design, moment=moments)
    assert value(result, "Cb") == close(1.01)
    assert value(result, "Mc,LTB") * 1.01 / value(result, "Cb") == close(12 * published)  # the example rounds Cb


def test_example_f1_3b_a_beam_braced_at_midspan():
    result = member("W18X50", 210, moment=[0, 438, 750, 938, 1000])
    assert (value(result, "Cb"), value(result, "Mn,LTB")) == (close(1.30), close(3840))


def test_example_f7b_a_tube_with_a_noncompact_flange():
    result = member("HSS10X6X3/16", 252, moment=[0, 75, 100, 75, 0])
    assert 100 / result.ratio == close(12 * 59.7)


def test_example_f10_a_tee_with_its_stem_in_tension():
    result = member("WT5X6", 12, moment=10)
    assert 0.9 * value(result, "Mnx,f") == close(12 * 7.32)
    # The other way up governs: d/tw = 26.0.
    assert 10 / result.ratio == close(0.9 * (1.43 - 0.515 * 26.0 * sqrt(50 / E)) * 50 * 1.22)


def test_example_h1b_a_beam_column():
    result = member("W14X99", 168, axial=-400, moment=3000, moment_minor=960)
    assert value(result, "Mcy") == close(12 * 311)
    assert (result.ratio, result.clause) == (close(0.929), "H1-1a")


def test_example_h4_b1():
    """The example has the full EI. With 0.8EI, 0.8 of its force gives the same B1."""
    assert value(member("W10X33", 168, axial=-0.8 * 30, moment_minor=135, first_order=True), "B1y") == close(1.09)


def test_example_part_iii_pe1():
    assert value(member("W14X90", 162, axial=-316, moment=2532, first_order=True), "Pe1x") == close(8720)


# Tension and compression, by hand from the properties in AISC's tables


@pytest.mark.parametrize(
    ("section", "area", "share"),
    [("L4X4X1/2", 3.75, 0.5), ("W8X21", 6.16, 0.75), ("HSS4X4X1/4", 3.37, 1), (2.0, pi, 1)],
)
def test_rupture_takes_the_usual_share_and_fy_where_fu_is_not_known(section, area, share):
    assert member(section, 100, fu=55, axial=10).ratio == close(10 / (0.75 * 55 * share * area))
    assert member(section, 100, ASD, axial=10).ratio == close(10 / (50 * share * area / 2))


def test_an_i_twists_where_only_its_sway_is_braced():
    twisting = (pi**2 * E * 16000 / 360**2 + G * 4.06) / (999 + 362)
    result = member("W14X90", 360, minor=120, twist=360, axial=-500)
    assert (result.ratio, result.clause) == (close(500 / (0.9 * column_stress(twisting) * 26.5)), "E4")


def test_a_channel_twists_as_it_buckles_about_x():
    flexural = pi**2 * E / (240 / 5.61) ** 2
    twisting = (pi**2 * E * 358 / 240**2 + G * 1.01) / (10.0 * 5.94**2)
    coupled = min(np.roots([0.92, -(flexural + twisting), flexural * twisting]))
    assert strength("C15X33.9", 240, "axial", minor=24, twist=240) == close(0.9 * column_stress(coupled) * 10.0)


def test_a_double_angle_buckles_about_y_with_its_connectors_and_twists():
    flexural = pi**2 * E / ((192 / 1.69) ** 2 + (0.5 * 32 / 0.719) ** 2)
    twisting = G * 0.264 / (5.36 * 2.33**2)
    coupled = min(np.roots([0.813, -(flexural + twisting), flexural * twisting]))
    assert strength(DOUBLE, 96, "axial", minor=192, fy=36) == close(0.9 * column_stress(coupled, 36) * 5.36)


def test_a_double_angle_needs_its_connectors():
    assert "CONNECTORS" in member(DOUBLE, 96, axial=-1, connectors=1).reason  # a/ri = 67, over 0.75 × 77
    assert member(DOUBLE, 96, axial=1, connectors=0).status == "pass"


@pytest.mark.parametrize(
    ("role", "length", "slenderness"),
    [
        ("web", 120, 32 + 1.25 * 120 / 1.21),
        ("space web", 60, 60 + 0.8 * 60 / 1.21),
        ("space web", 120, 45 + 120 / 1.21),
        ("chord", 60, 60 / 0.776),
    ],
)
def test_a_single_angle_by_its_role(role, length, slenderness):
    expected = 0.9 * column_stress(pi**2 * E / slenderness**2, 36) * 3.75
    assert strength("L4X4X1/2", length, "axial", fy=36, role=role) == close(expected, 0.01)  # r has three figures
    assert strength("L4X4X1/2", length, "axial", fy=36, role=role, minor=30) == close(expected, 0.01)


@pytest.mark.parametrize("section", ["L6X6X5/16", "L6X4X5/16", "L5X3X1/4", "L7X4X3/8"])
@pytest.mark.parametrize("length", [12, 48, 96, 240])
def test_a_thin_angle_twists_at_or_a_little_under_the_root_of_the_cubic(section, length):
    """The reference is the eigenvalue problem of the two deflections and the twist."""
    shape = find_shape(section)[0].in_units(0.0254)
    turn = np.arctan(shape.tan_alpha)
    offsets = np.array([[cos(turn), sin(turn)], [-sin(turn), cos(turn)]]) @ [
        shape.shear_centre_width,
        shape.shear_centre_depth,
    ]
    inertias = np.array([shape.inertia_greatest, shape.inertia_least])
    polar = offsets @ offsets + inertias.sum() / shape.area
    stiffness = np.diag(
        [*(pi**2 * E * inertias / length**2), pi**2 * E * shape.warping / length**2 + G * shape.torsion]
    )
    geometric = np.array([[1, 0, offsets[0]], [0, 1, offsets[1]], [*offsets, polar]])
    exact = np.linalg.eigvals(np.linalg.solve(geometric, stiffness)).min() / shape.area
    result = member(section, length, axial=-1, role="chord")
    ours = min(value(result, "Feft", "E4"), value(result, "Femin", "E3"))
    assert 0.9 * exact < ours < exact * (1 + 1e-9)


def test_a_thin_round_tube_loses_area():
    area = (0.038 * E / (65 * 20 / 0.349) + 2 / 3) * 21.5
    expected = 0.9 * column_stress(pi**2 * E / (120 / 6.95) ** 2, 65) * area
    assert strength("HSS20.000X0.375", 120, "axial", fy=65) == close(expected)


def test_the_squash_load_has_the_effective_area():
    root = 1.31 * 1.49 * sqrt(E / 50) / 51.6
    expected = 50 * (9.13 - 51.6 * 0.275**2 * (1 - (1 - 0.18 * root) * root))
    steel = steel_section(find_shape("W16X31")[0], 50 * KSI, 0)
    assert aisc.squash_load(steel) == close(expected * 1000 * POUND)
    assert aisc.squash_load(replace(steel, shape=find_shape("W14X132")[0])) == close(50 * 38.8 * 1000 * POUND)


# Bending, shear and torsion, by hand


def test_slender_flanges():
    """At 140 ksi, bf/2tf = 14.46 is over 14.39. With h/tw = 22.6, kc is at its limit."""
    ratio = 14.6 / 2 / 0.505
    assert strength("HP14X73", 14, "moment", fy=140) == close(0.9 * 0.9 * E * 0.76 * 107 / ratio**2)
    assert strength("HP14X73", 14, "moment_minor", fy=140) == close(0.9 * 0.7 * E * 35.8 / ratio**2)


def test_a_box_about_its_minor_axis_has_its_long_walls_for_flanges():
    e = sqrt(E / 50)
    lost = 54.5 * 0.174 - 1.92 * 0.174 * e * (1 - 0.38 * e / 54.5)
    modulus = (34.1 - 2 * lost * 0.174 * ((6 - 0.174) / 2) ** 2) / 3
    assert strength("HSS10X6X3/16", 100, "moment_minor") == close(0.9 * 50 * modulus)


def test_a_deep_box_has_a_noncompact_web_and_can_buckle_sideways():
    shape = find_shape("HSS20X4X1/4")[0].in_units(0.0254)
    plastic, elastic, e = 50 * shape.plastic_depth, 50 * shape.elastic_depth, sqrt(E / 50)
    web = np.interp(20 / 0.233 - 3, [2.42 * e, 5.70 * e], [plastic, elastic])
    assert strength("HSS20X4X1/4", 24, "moment") == close(0.9 * web)
    q = E * sqrt(shape.inertia_width * shape.torsion)
    between = np.interp(1500, [0.13 * q / plastic, 2 * q / (0.7 * elastic)], [plastic, 0.7 * elastic])
    assert strength("HSS20X4X1/4", 1500, "moment") == close(0.9 * between)
    assert strength("HSS20X4X1/4", 6000, "moment") == close(0.9 * 2 * q / 6000)


@pytest.mark.parametrize("length", [120, 900])
def test_a_tee_buckles_sideways_with_its_stem_in_compression(length):
    b = -2.3 * 6.92 / length * sqrt(9.79 / 0.19)
    critical = 1.95 * E / length * sqrt(9.79 * 0.19) * (b + sqrt(1 + b**2))
    stem = (1.43 - 0.515 * 6.92 / 0.27 * sqrt(50 / E)) * 50 * 3.55
    assert strength("WT7X15", length, "moment") == close(0.9 * min(critical, stem))


@pytest.mark.parametrize("length", [12, 240, 2400])
def test_a_double_angle_bends_with_its_web_legs_in_compression(length):
    b = -2.3 * 4 / length * sqrt(15.3 / 0.264)
    critical, first = 1.95 * E / length * sqrt(15.3 * 0.264) * (b + sqrt(1 + b**2)), 36 * 2.96
    inelastic, elastic = (1.92 - 1.17 * sqrt(first / critical)) * first, (0.92 - 0.17 * critical / first) * critical
    expected = min(1.5 * first, inelastic if first < critical else elastic)
    assert strength(DOUBLE, length, "moment", fy=36) == close(0.9 * expected)


def test_the_thin_legs_of_a_double_angle_buckle():
    expected = 50 * 15.0 * (2.43 - 1.72 * 16 * sqrt(50 / E))
    assert value(member("2L8X4X1/2LLBB", 12, moment=1), "Mnx,w", "F9") == close(expected)


def test_a_round_bar():
    assert strength(2.0, 100, "moment") == close(0.9 * 1.6 * 50 * pi * 2**3 / 32)
    assert strength(2.0, 100, "shear") == close(0.9 * 30 * pi / 2)
    assert strength(2.0, 100, "torque") == close(0.9 * 30 * pi * 2**3 / 16)
    assert strength(2.0, 100, "axial") == close(0.9 * 0.877 * pi**2 * E / 200**2 * pi)


@pytest.mark.parametrize(
    ("section", "force", "expected"),
    [
        ("W16X26", "shear", 0.9 * 30 * 15.7 * 0.25),  # h/tw = 56.8, over 2.24√(E/Fy)
        ("M12.5X11.6", "shear", 0.9 * 30 * 12.5 * 0.155 * 1.1 * sqrt(5.34 * E / 50) / 73.4),  # h = d − 2k
        ("C15X33.9", "shear", 0.9 * 30 * 15 * 0.4),
        ("W21X48", "shear_minor", 0.9 * 30 * 2 * 8.14 * 0.43),
        ("WT7X15", "shear", 0.9 * 30 * 6.92 * 0.27),
        ("WT7X15", "shear_minor", 0.9 * 30 * 6.73 * 0.385),
        ("L5X3X1/2", "shear", 0.9 * 30 * 5 * 0.5),
        (DOUBLE, "shear_minor", 0.9 * 30 * 2 * 3.5 * 0.375),
        ("HSS12X8X3/16", "shear", 0.9 * 30 * 2 * 0.174**2 * 1.1 * sqrt(5 * E / 50)),
        ("HSS20X4X1/4", "shear", 0.9 * 0.6 * 2 * 0.233**2 * 1.51 * 5 * E / 82.8),
        ("HSS6X4X1/4", "torque", 0.9 * 30 * 10.1),  # C is from the table
        ("HSS12X8X3/16", "torque", 0.9 * 30 * 2.45 * sqrt(E / 50) / 66.0 * 32.2),
        ("HSS20X4X1/4", "torque", 0.9 * 0.458 * pi**2 * E / 82.8**2 * 34.7),
        ("HSS16.000X0.375", "torque", 0.9 * 30 * pi * 15.651**2 * 0.349 / 2),
    ],
)
def test_shear_and_torsion(section, force, expected):
    assert strength(section, 120, force) == close(expected)


def test_a_long_thin_round_tube_buckles_in_torsion():
    stress = 0.6 * E / (20 / 0.349) ** 1.5
    assert value(member("HSS20.000X0.375", 1000, fy=100, torque=1), "Fcr,T") == close(stress)


def test_a_round_tube_takes_the_resultant_shear():
    assert member("HSS16.000X0.375", 192, shear=0.6 * 232, shear_minor=0.8 * 232).ratio == close(1)


# Forces together. HSS6X4X3/8 has Ag = 6.18, Zx = 11.9, Zy = 8.94, C = 14.2 and φVn = 93.6.


@pytest.mark.parametrize(("share", "ratio", "clause"), [(0.5, 0.5 + 8 / 9 * 0.4, "H1-1a"), (0.1, 0.45, "H1-1b")])
def test_tension_with_bending(share, ratio, clause):
    result = member("HSS6X4X3/8", 24, fu=62, axial=share * 45 * 6.18, moment=0.4 * 45 * 11.9)
    assert (result.ratio, result.clause) == (close(ratio), clause)


def test_tension_is_no_help_against_lateral_buckling():
    alone = member("W18X50", 300, moment=1000).ratio
    assert member("W18X50", 300, fu=65, axial=50, moment=1000).ratio == close(alone + 25 / (0.75 * 65 * 0.75 * 14.7))


def test_bending_about_both_axes():
    result = member("HSS6X4X3/8", 24, moment=0.4 * 45 * 11.9, moment_minor=0.3 * 45 * 8.94)
    assert (result.ratio, result.clause) == (close(0.7), "H1-1b")


@pytest.mark.parametrize(("share", "ratio", "clause"), [(0.5, 0.3 + 0.4 + 0.6**2, "H3-6"), (0.19, 0.6556, "H1-1a")])
def test_torsion_counts_above_a_fifth_of_its_strength(share, ratio, clause):
    forces = {"axial": 0.3 * 45 * 6.18, "moment": 0.4 * 45 * 11.9, "shear": 9.36, "torque": share * 27 * 14.2}
    result = member("HSS6X4X3/8", 24, fu=62, **forces)
    assert (result.checks[0].ratio, result.clause) == (close(ratio), clause)


@pytest.mark.parametrize(("design", "alpha", "factor"), [(LRFD, 1.0, 0.9), (ASD, 1.6, 1 / 1.67)])
def test_b1_has_the_reduced_stiffness(design, alpha, factor):
    """HSS4X4X1/4, at 0.7 of its squash load: τb = 0.84."""
    force = 0.7 * 50 * 3.37 / alpha
    euler = pi**2 * E * 7.80 / 48**2
    b1 = 1 / (1 - alpha * force / (0.8 * 0.84 * euler))
    expected = (force / (column_stress(euler / 3.37) * 3.37) + 8 / 9 * b1 * 20 / (50 * 4.69)) / factor
    assert member("HSS4X4X1/4", 48, design, axial=-force, moment=20, first_order=True).ratio == close(expected)


def test_a_bent_bar_past_its_buckling_load_fails_however_small_the_moment():
    """By ASD there is a narrow range in which the strut alone passes, though αPr is over Pe1."""
    force = 0.82 * pi**2 * E * 7.80 / 300**2 / 1.6
    assert member("HSS4X4X1/4", 300, ASD, axial=-force, first_order=True).status == "pass"
    assert member("HSS4X4X1/4", 300, ASD, axial=-force, moment=1e-3, first_order=True).status == "fail"


# What is not covered


@pytest.mark.parametrize(
    ("section", "length", "given", "words"),
    [
        ("L4X4X1/2", 60, {"moment": 0.1}, "single angle in bending"),
        ("L4X4X1/2", 170, {"axial": -0.1}, "over 200"),
        ("L8X4X1/2", 60, {"axial": -0.1}, "1.7 times"),
        ("WT7X15", 60, {"moment_minor": 0.1}, "plane of symmetry"),
        (DOUBLE, 60, {"moment_minor": 0.1}, "plane of symmetry"),
        ("M12.5X11.6", 60, {"moment": 0.1, "fy": 100}, "web"),
        ("MC6X15.3", 60, {"moment": 0.1, "fy": 65}, "flanges"),
        ("HSS20X4X1/4", 60, {"moment": 0.1, "fy": 140}, "slender"),
        ("CHS 1000x5", 60, {"axial": -0.1, "fy": 100}, "0.45E/Fy"),
        ("W18X50", 60, {"torque": 0.051 * 30 * 1.24 / 0.57}, "torsion"),
    ],
)
def test_what_is_not_covered_never_passes(section, length, given, words):
    result = member(section, length, **given)
    assert (result.status, result.ratio) == ("incomplete", None)
    assert words in result.reason


def test_a_slight_torque_on_an_open_section_is_let_go():
    assert member("W18X50", 60, torque=0.049 * 30 * 1.24 / 0.57).status == "pass"


def test_a_failure_stands_beside_what_is_not_covered():
    assert member("L4X4X1/2", 60, axial=500, moment=1).status == "fail"
