"""What IFC's entities mean, on small beams whose answers statics gives."""

import ifcopenshell
import numpy as np
import pytest

import dxf_bridge
from dxf_bridge import limits

HALF_WEIGHT = 7850 * 9.80665 * 0.1**2 * 4 / 2
KEEPS_TWIST, BALL = "111100", "111000"


def test_a_coefficient_acts_on_what_is_grouped_below_it(ifc):
    dead = ifc.case("D", ifc.line_load(ifc.beam(), 1000), weighed=True, Coefficient=1.35)
    ifc.combination("ULS", dead, Coefficient=2.0)
    ifc.case("OUTER", dead, Coefficient=3.0)
    each = HALF_WEIGHT + 1.35 * 2000
    assert [ifc.lift(name)[1] for name in ("D", "ULS", "OUTER")] == pytest.approx([each, 2 * each, 3 * each])


@pytest.mark.parametrize(
    ("powers", "density"),
    [
        ({"N": 1, "s": 2, "m": -4}, 7850),
        ({"N": 1, "s": 2, "mm": -4}, 7.85e-9),
        ({"kg": 1, "m3": -1}, 7850),
        ({"t": 1, "m": -3}, 7.85),
        ({"N": 1, "m": -3}, 7850 * 9.80665),
        ({"kg": 1, "m": -2, "s": -2}, 7850 * 9.80665),
    ],
)
def test_a_declared_density_is_a_mass_or_a_weight_by_its_dimensions(ifc, powers, density):
    units = {
        "N": ifc.newton, "m": ifc.metre, "mm": ifc.unit("LENGTH", "METRE", "MILLI"), "s": ifc.unit("TIME", "SECOND"),
        "kg": ifc.unit("MASS", "GRAM", "KILO"), "t": ifc.unit("MASS", "GRAM", "MEGA"),
        "m3": ifc.unit("VOLUME", "CUBIC_METRE"),
    }  # fmt: skip
    ifc.units.Units += (ifc.derived("MASSDENSITY", *((units[name], power) for name, power in powers.items())),)
    ifc.beam(density=float(density))
    ifc.case("D", weighed=True)
    assert ifc.lift() == pytest.approx([HALF_WEIGHT] * 2)


@pytest.mark.parametrize(
    ("volume", "density", "warned"),
    [(True, 7850.0, False), (False, 7.85e-6, False), (True, 7.85e-6, True), (False, 7850.0, True)],
)
def test_an_undeclared_density_in_a_millimetre_file(ifc, volume, density, warned):
    ifc.metre.Prefix = "MILLI"
    ifc.units.Units += (ifc.unit("MASS", "GRAM", "KILO"), ifc.unit("PRESSURE", "PASCAL"))
    if volume:
        ifc.units.Units += (ifc.unit("VOLUME", "CUBIC_METRE"),)
    ifc.beam(4000, side=100.0, density=density)
    ifc.case("D", weighed=True)
    assert ifc.lift() == pytest.approx([HALF_WEIGHT] * 2)
    assert ("7850 kg/m³" in ifc.said("warning")) == warned


def test_a_unit_of_the_wrong_dimension_is_refused_if_it_is_used(ifc):
    ifc.units.Units += (ifc.derived("LINEARFORCE", (ifc.newton, 1), (ifc.metre, -2)),)
    beam = ifc.beam()
    dead = ifc.case("D", weighed=True)
    assert not ifc.said("error")
    ifc.group(dead, ifc.line_load(beam, 1000))
    assert "wrong dimension" in ifc.said("error")


def test_no_action_is_lost_without_a_word(ifc):
    dead = ifc.case("D", ifc.line_load(ifc.beam(), 1000))
    loose = ifc.rooted("IfcStructuralPointAction", Name="Hoist")
    assert "Hoist" in ifc.said("warning")
    ifc.group(dead, loose, action := ifc.line_load(ifc.rooted("IfcColumn"), 5000))
    assert f"(IfcColumn), not on an analysis member, at IfcStructuralCurveAction (#{action.id()})" in ifc.said("error")
    assert "attached to nothing" in ifc.said("error")


def test_partial_models_make_one_structure_at_any_depth(ifc):
    joints = [ifc.joint((x, 0, 0), "111100") for x in (0, 4, 8)]
    spans = [ifc.member(*joints[:2]), ifc.member(*joints[1:])]
    left, right, wing = ifc.model("Left", spans[0]), ifc.model("Right", spans[1]), ifc.model("Wing")
    right.LoadedBy = [ifc.case("D", *(ifc.line_load(span, 1000) for span in spans))]
    assert "no model aggregates them" in ifc.said("warning")
    ifc.rooted("IfcRelAggregates", RelatingObject=ifc.whole, RelatedObjects=[left, wing])
    ifc.rooted("IfcRelAggregates", RelatingObject=wing, RelatedObjects=[right])
    assert ifc.lift() == pytest.approx([1500, 5000, 1500])  # 3/8, 10/8 and 3/8 of wL
    ifc.group(ifc.model("Shed"), ifc.member(ifc.joint((0, 9, 0), "111111"), ifc.joint((2, 9, 0))))
    whole, shed = ifc.check().structures
    assert (whole.name, shed.name) == ("Whole", "Shed")
    assert whole.solution["D"].support_forces[:, 2] == pytest.approx([1500, 5000, 1500])


def profile(ifc, name):
    def drawn(*corners):
        ring = ifc.new("IfcPolyline", [ifc.point(x / 100, y / 100) for x, y in (*corners, corners[0])])
        return ifc.new("IfcArbitraryClosedProfileDef", "AREA", None, ring)

    if name == "drawn angle":
        return drawn((0, 0), (10, 0), (10, 1), (1, 1), (1, 10), (0, 10))
    if name == "drawn triangle":  # with its centroid at the origin
        return drawn((-3, -2), (3, -2), (0, 4))
    if name == "mirrored angle":
        return ifc.new("IfcMirroredProfileDef", "AREA", ParentProfile=profile(ifc, "LShape"))
    if name == "moved circle":
        return ifc.new("IfcCircleProfileDef", "AREA", None, ifc.new("IfcAxis2Placement2D", ifc.point(0, 0.05)), 0.05)
    if name.startswith("named"):
        return ifc.new("IfcProfileDef", "AREA", name[6:])
    return ifc.new(f"Ifc{name}ProfileDef", "AREA")


@pytest.mark.parametrize("name", ["LShape", "ZShape", "drawn angle", "mirrored angle"])
@pytest.mark.parametrize("ends", [(None, None), (BALL, KEEPS_TWIST)])
def test_an_unsymmetrical_section_is_refused_unless_statics_gives_its_forces(ifc, name, ends):
    ifc.case("D", ifc.line_load(ifc.beam(profile=profile(ifc, name), ends=ends), 1000))
    if ends[0]:
        assert ifc.lift() == pytest.approx([2000, 2000])
        assert "sideways bending" in ifc.said("warning")
    else:
        assert "principal axes" in ifc.said("error")


@pytest.mark.parametrize(
    ("name", "cardinal", "warning"),
    [
        ("TShape", 10, ""), ("UShape", None, ""), ("Ellipse", 5, ""), ("Ellipse", 15, ""), ("drawn triangle", None, ""),
        ("named LB 200", 5, ""), ("named L100x10", 10, "product of inertia"), ("Ellipse", 8, "eccentric"),
        ("TShape", 5, "eccentric"), ("UShape", 15, "eccentric"), ("drawn triangle", 5, "eccentric"),
        ("moved circle", None, "eccentric"),
    ],
)  # fmt: skip
def test_only_an_ambiguous_section_gets_a_warning(ifc, name, cardinal, warning):
    ifc.case("D", ifc.line_load(ifc.beam(profile=profile(ifc, name), cardinal=cardinal), 1000))
    assert ifc.lift() == pytest.approx([2000, 2000])
    assert warning in ifc.said("warning") if warning else not ifc.said("warning")


def test_an_empty_case_gets_a_warning(ifc):
    beam = ifc.beam(profile=profile(ifc, "Ellipse"))
    ifc.case("D", ifc.line_load(beam, 1000))
    ifc.case("OWN", weighed=True)
    assert not ifc.said("warning")
    ifc.case("Snow"), ifc.case("Wind", ifc.line_load(beam, 0)), ifc.combination("ULS")
    assert all(words in ifc.said("warning") for words in ("SNOW is empty", "WIND is empty", "ULS"))


def test_a_truss_of_beams_with_both_moments_released(ifc):
    left, apex, right = ifc.joint((0, 0, 0), BALL), ifc.joint((4, 0, 3), "010000"), ifc.joint((8, 0, 0), "011000")
    for pair in ((left, apex), (apex, right), (left, right)):
        ifc.member(*pair, ends=(KEEPS_TWIST, KEEPS_TWIST))
    ifc.case("D", ifc.force(apex, 0, 0, -60))
    assert ifc.check().structures[0].solution["D"].axial == pytest.approx([-50, -50, 40])


def test_a_hinge_passes_torsion_through_every_trip(ifc, tmp_path):
    root, middle, tip = ifc.joint((0, 0, 0), "111111"), ifc.joint((2, 0, 0)), ifc.joint((4, 0, 0), "011000")
    ifc.member(root, middle, ends=(None, KEEPS_TWIST)), ifc.member(middle, tip)
    ifc.case("D", ifc.force(middle, 0, 0, -10), ifc.force(tip, 0, 0, 0, 7))
    ifc.check()
    dxf_bridge.convert(ifc.path, "trip.json"), dxf_bridge.convert("trip.json", "trip.ifc")
    for path in (ifc.path, "trip.json", "trip.ifc"):
        assert dxf_bridge.analyse(path).structures[0].solution["D"].support_moments[0] == pytest.approx([-7, -20, 0])


def test_one_run_names_every_error_and_its_entity(ifc):
    joints = [ifc.joint((x, 0, 0), "111111") for x in range(5)]
    wrong = [
        ifc.member(joints[0], joints[1], ends=("111110", None)),
        ifc.member(joints[1], joints[2], ends=("011111", None)),
        ifc.member(joints[2], joints[3], profile=profile(ifc, "LShape")),
        ifc.member(joints[3], joints[4], profile=profile(ifc, "TShape"), CrossSectionArea=0.0),
        ifc.member(joints[4], ifc.joint((1e300, 0, 0))),
        joints[0],
    ]
    joints[0].AppliedCondition.RotationalStiffnessY = ifc.new("IfcRotationalStiffnessMeasure", 5e6)
    joints[0].ConditionCoordinateSystem = ifc.turned((0, 0, 1), (3, 4, 0))
    errors = ifc.said("error")
    assert all(f"(#{each.id()})" in errors for each in wrong)
    assert all(words in errors for words in ("one rotation", "sliding", "angle", "no area", "1e+15", "springs"))


@pytest.mark.parametrize(("side", "load"), [(1e200, 1), (1e-60, 1), (0.1, 1e308), (0.1, 1e-300)])
def test_numbers_out_of_range(ifc, side, load):
    ifc.case("D", ifc.line_load(ifc.beam(side=side), load))
    assert "out of all range" in ifc.said("error")


def test_limits_and_groups_that_multiply(ifc):
    inner = ifc.case("D", ifc.line_load(ifc.beam(), 1))
    for depth in range(15):  # 4 ** 15 paths lead to the case
        outer = ifc.combination(f"C{depth}")
        for _ in range(4):
            ifc.group(outer, inner)
        inner = outer
    assert ifc.lift("C14") == pytest.approx([2 * 4**15] * 2)
    for number in range(limits.CASES):
        ifc.case(f"L{number}")
    assert ifc.said("error").startswith("limit")


@pytest.mark.parametrize("run", [(1, 0, 0), (0, 1, 0), (0.6, 0.8, 0)])
def test_the_plane_is_written_with_its_normal_as_z(drawing, run):
    left, apex, right = (0, 0, 0), (4 * run[0], 4 * run[1], 3), (8 * run[0], 8 * run[1], 0)
    drawing.chain(left, apex, right, left).block("PIN", left).block("PIN", right).note("LOAD FZ=-60", apex)
    dxf_bridge.convert(drawing.save(), "plane.ifc")
    file = ifcopenshell.open("plane.ifc")
    plane = file.by_type("IfcStructuralAnalysisModel")[0].OrientationOf2DPlane
    assert plane.RefDirection.DirectionRatios == pytest.approx(run)
    assert plane.Axis.DirectionRatios == pytest.approx(np.cross(run, (0, 0, 1)))


@pytest.mark.parametrize("way", ["plain", "kN m per degree", "degrees, undeclared", "swapped axes", "sloped axes"])
def test_a_rotational_spring_of_3ei_over_l_takes_half_the_fixed_end_moment(ifc, way):
    left, stiffness, about = ifc.joint((0, 0, 0), "111101"), 3 * 2e11 * 0.1**4 / 12 / 4, "Y"
    ifc.case("D", ifc.line_load(ifc.member(left, ifc.joint((4, 0, 0), "011000")), 1000))
    factor = ifc.new("IfcMeasureWithUnit", ifc.new("IfcReal", np.pi / 180), ifc.unit("PLANEANGLE", "RADIAN"))
    degree = ifc.new("IfcConversionBasedUnit", None, "PLANEANGLEUNIT", "degree", factor)
    if way == "kN m per degree":
        parts = (ifc.unit("FORCE", "NEWTON", "KILO"), 1), (ifc.metre, 1), (degree, -1)
        ifc.units.Units += (degree, ifc.derived("ROTATIONALSTIFFNESS", *parts))
        stiffness *= np.pi / 180 / 1000
    elif way == "degrees, undeclared":
        ifc.units.Units += (degree,)
    elif way == "swapped axes":
        left.ConditionCoordinateSystem, about = ifc.turned((0, 0, 1), (0, 1, 0)), "X"
        left.AppliedCondition.RotationalStiffnessY = ifc.new("IfcBoolean", True)
    elif way == "sloped axes":
        left.ConditionCoordinateSystem = ifc.turned((-3, 0, 4), (4, 0, 3))
    setattr(left.AppliedCondition, f"RotationalStiffness{about}", ifc.new("IfcRotationalStiffnessMeasure", stiffness))
    assert ifc.lift() == pytest.approx([2000 + 1000 / 4, 2000 - 1000 / 4])  # wL²/16 is 1000
    assert ("per radian" in ifc.said("warning")) == (way == "degrees, undeclared")


@pytest.mark.parametrize(
    ("fixed", "z", "x", "taken"),
    [
        (KEEPS_TWIST, (0, 3, 4), (1, 0, 0), True),
        ("111001", (1, 0, 0), (0, 1, 0), True),
        (KEEPS_TWIST, (0, 0, 1), (3, 4, 0), False),
    ],
)
def test_a_release_in_turned_axes_is_taken_if_it_frees_the_same_moments(ifc, fixed, z, x, taken):
    beam = ifc.member(ifc.joint((0, 0, 0), "111111"), ifc.joint((4, 0, 0), "111111"), ends=(None, fixed))
    next(link for link in beam.ConnectedBy if link.AppliedCondition).ConditionCoordinateSystem = ifc.turned(z, x)
    ifc.case("D", ifc.line_load(beam, 1000))
    assert ifc.lift() == pytest.approx([2500, 1500]) if taken else "turned axes" in ifc.said("error")


def test_a_combination_has_the_state_of_its_purpose(ifc):
    dead = ifc.case("D", ifc.line_load(ifc.beam(), 1000))
    for name, purpose in {"A": "SLS", "SERVICE CRANE": "uls", "SLS2": None, "B": "ALS", "C": "Checking"}.items():
        ifc.combination(name, dead, Purpose=purpose)
    assert ifc.check().structures[0].model.of_state("SLS") == ("A", "SLS2")
