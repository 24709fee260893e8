"""The lengths between a member's restraints, read off the drawing by eye."""

from dataclasses import replace

import numpy as np
import pytest

from analysis import Brace, Detail, LineLoad, LoadCase, PointLoad
from designs import (
    CLAMP,
    FREE,
    GUIDE,
    PIN,
    ROLLER,
    at_joints,
    girder,
    line,
    on_layer,
    steel,
    step,
    uniform,
    verdict,
    with_design,
)  # fmt: skip

approx = pytest.approx
TOP, BOTTOM = tuple(range(6)), tuple(range(6, 12))


def column(places=(0, 2, 4, 6), name="HEA 200", **more):
    last = len(places) - 1
    loads = {"P": at_joints(last + 1, {last: (0, -300, 0)})}
    return line(name, places, {0: PIN, last: GUIDE}, loads, upright=True, **more)


def lengths(member):
    return member.major, member.minor


def test_splices_restrain_nothing():
    assert [lengths(each) for each in verdict(column()).members] == [approx((6, 6))] * 3


def test_braced_on_a_layer_does_not_restrain_at_a_bare_splice():
    assert verdict(column(braces=[Brace((0, 1, 2))])).members[1].minor == approx(6)


def test_a_brace_at_a_place_restrains_out_of_the_plane_only():
    found = verdict(column((0, 6), braces=[Brace((0,), at=(2.0,), both_flanges=True)]))
    assert lengths(found.members[0]) == approx((6, 4))
    assert [each.place for each in found.restraints if each.kind == "brace"] == [approx((0, 2, 0))]


def test_a_column_braced_on_one_flange_still_twists_over_its_height():
    one, both = (verdict(column(braces=[Brace((0, 1, 2), 1.0, both_flanges=each)])) for each in (False, True))
    assert step(one.worked(0), "Lcz") * 0.0254 == approx(6)
    assert step(both.worked(0), "Lcz") * 0.0254 == approx(1)
    assert one.members[0].ratio > both.members[0].ratio


def test_given_lengths_override_and_k_multiplies_the_others():
    found = verdict(column(details=[Detail((0, 1, 2), minor=2.5, k=1.2)]))
    assert lengths(found.members[0]) == approx((7.2, 2.5))


def test_a_stepped_column_is_checked_with_its_least_section():
    stepped = verdict(column(name=["SHS 150x150x8", "SHS 150x150x8", "SHS 120x120x5"]))
    least = verdict(column(name="SHS 120x120x5")).members[0].ratio
    assert [each.ratio for each in stepped.members] == approx([least] * 3)


def test_a_free_end_doubles_the_length_out_of_the_plane():
    post = line("SHS 150x150x8", (0, 3), {0: CLAMP}, {"P": at_joints(2, {1: (0, -100, 0)})}, upright=True)
    assert "BRACED" in verdict(post).members[0].reason  # its foot is fixed in the plane only
    assert verdict(replace(post, fixed=[[True] * 6, [False] * 6])).members[0].minor == approx(6)


def test_a_top_chord_with_no_restraint_is_not_checked():
    found = verdict(girder())
    assert found.status == "incomplete"
    assert all(found.members[each].ratio is None and "BRACED" in found.members[each].reason for each in TOP)


def test_a_braced_chord_buckles_between_its_joints_and_restrains_the_webs():
    found = verdict(girder(braces=[Brace(TOP)]))
    assert found.status == "pass"
    assert lengths(found.members[2]) == approx((2, 2))
    assert lengths(found.members[12]) == approx((1.5, 1.5))


def test_uplift_buckles_the_free_chord_over_the_span():
    found = verdict(girder(load=-5, braces=[Brace(TOP)]))
    assert lengths(found.members[8]) == approx((2, 12))
    assert step(found.worked(7), "Pr") * 4.44822 == approx(5 * (2.5 * 4 - 2) / 1.5, rel=0.01)  # the greatest in it


def test_with_a_spacing_any_length_may_be_the_free_one():
    assert verdict(girder(load=-5, braces=[Brace(TOP), Brace(BOTTOM, 3.0)])).members[8].minor == approx(3)


def test_a_portal_on_pins_topples():
    joints, members = [(0, 0), (0, 4), (8, 4), (8, 0)], [(0, 1), (1, 2), (3, 2)]
    portal = steel(joints, members, "IPE 300", [PIN, FREE, FREE, PIN], {"Q": uniform([1], 3.0)})
    assert all("BRACED" in each.reason for each in verdict(portal).members)
    assert verdict(with_design(portal, braces=[Brace(joints=(1, 2), both_flanges=True)])).status == "pass"


def beam(down, **more):
    return line("IPE 300", (0, 8), {0: PIN, 1: ROLLER}, {"Q": uniform([0], down)}, **more)


@pytest.mark.parametrize(("down", "both", "length"), [(5, False, 2), (-5, False, 8), (-5, True, 2)])
def test_purlins_restrain_only_a_flange_in_compression(down, both, length):
    assert verdict(beam(down, braces=[Brace((0,), 2.0, both_flanges=both)])).members[0].ltb == approx(length)


def test_a_spacing_takes_no_gain_from_the_moment_diagram():
    assert step(verdict(beam(5, braces=[Brace((0,), 4.0)])).worked(0), "Cb") == 1
    assert step(verdict(beam(5)).worked(0), "Cb") == approx(12.5 / 11, rel=1e-3)


def test_purlins_do_not_restrain_the_lower_flange_over_a_middle_support():
    supports, braces = {0: PIN, 1: ROLLER, 2: ROLLER}, [Brace((0, 1), 1.0)]
    found = verdict(line("IPE 300", (0, 12, 24), supports, {"Q": uniform([0, 1], 5)}, braces=braces))
    assert found.members[0].ltb == approx(4, rel=1e-3)  # a quarter of the span hogs, and the next purlin may be 1 m on


def test_an_overhang_of_open_section_needs_its_length():
    def overhang(name, **more):
        return verdict(line(name, (0, 6, 8), {0: PIN, 1: ROLLER}, {"Q": uniform([1], 5)}, **more)).members[1]

    assert "LTB=" in overhang("IPE 300").reason
    assert overhang("IPE 300", details=[Detail((1,), ltb=6.0)]).ltb == approx(6)
    assert overhang("SHS 150x150x8").status == "pass"


def test_in_space_a_bar_does_not_restrain_a_beam_s_twist():
    def tied(is_beam):
        joints, members = [(0, 0, 0), (4, 0, 0), (8, 0, 0), (4, 3, 0)], [(0, 1), (1, 2), (1, 3)]
        fixed = [(1, 1, 1, 1, 0, 0), (0,) * 6, (0, 1, 1, 1, 0, 0), (1, 1, 1, 0, 0, 0)]
        loads = {"P": at_joints(4, {1: (0, 0, -20)})}
        return verdict(steel(joints, members, "IPE 300", fixed, loads, bending=[True, True, is_beam])).members[0]

    assert (tied(False).ltb, tied(True).ltb) == approx((8, 4))


@pytest.mark.parametrize("stiffness", [20.0, 100.0])
def test_a_chord_on_springs_buckles_as_on_an_elastic_foundation(stiffness):
    """Timoshenko: P = min over m of (mπ/L)²EI + β(L/mπ)². Direct analysis takes 0.8 of both, which keeps the length."""
    count, length = 12, 24.0
    joints = [(2.0 * k, 0, 0) for k in range(count + 1)]
    fixed = [(k == 0, k in (0, count), 1, k == 0, 0, 0) for k in range(count + 1)]
    springs = np.outer(np.arange(count + 1) % count > 0, (0, stiffness, 0))
    loads = {"P": at_joints(count + 1, {count: (-100, 0, 0)})}
    model = steel(joints, [(k, k + 1) for k in range(count)], "SHS 150x150x8", fixed, loads, springs=springs)
    rigidity = model.modulus[0] * model.inertia_z[0] * 200 / 210
    waves = np.arange(1, 9) * np.pi / length
    critical = (waves**2 * rigidity + stiffness / 2 / waves**2).min()
    assert max(lengths(verdict(model).members[5])) == approx(np.pi * np.sqrt(rigidity / critical), rel=0.01)


def test_the_restraints_name_their_members():
    model = girder(braces=[Brace(TOP)])
    braces = [each for each in verdict(model).restraints if each.kind == "brace"]
    assert sorted(each.place[0] for each in braces) == approx(range(0, 14, 2))
    assert {each.member for each in braces} <= set(on_layer(model, "TOP"))


def test_loads_at_the_third_points_are_not_taken_for_a_uniform_load():
    """The two have the same moments at the quarter points, but not the same C1."""
    thirds = LoadCase(points=tuple(PointLoad(0, at, (0, -5, 0)) for at in (8 / 3, 16 / 3)))
    assert step(verdict(beam(2, code="EN1993")).worked(0), "C1") == 1.127
    assert step(verdict(replace(beam(2, code="EN1993"), cases={"Q": thirds})).worked(0), "C1") == 1


def test_a_check_of_a_whole_length_is_placed_at_its_greatest_moment():
    assert verdict(beam(5)).worked(0).at == approx(4)


def test_a_sideways_brace_does_not_make_a_joint_rigid_in_the_plane():
    """Two like columns that are only linked to each other bow together, over their whole height."""
    joints = [(x, y) for x in (0, 3) for y in (0, 4, 8)]
    members, loads = [(0, 1), (1, 2), (3, 4), (4, 5), (1, 4)], {"P": at_joints(6, {2: (0, -200, 0), 5: (0, -200, 0)})}
    pair = steel(
        joints, members, "SHS 150x150x6", [PIN, FREE, GUIDE] * 2, loads, bending=[True] * 4 + [False],
        braces=[Brace((0, 1, 2, 3))], code="EN1993",
    )  # fmt: skip
    assert lengths(verdict(pair).members[0]) == approx((8, 4), rel=0.01)


@pytest.mark.parametrize("given", [1.1, 2.9])
def test_a_length_given_for_the_webs_does_not_restrain_the_top_chord(given):
    found = verdict(girder(load=5, details=[Detail(tuple(range(12, 25)), minor=given)]))
    assert all("BRACED" in found.members[each].reason for each in TOP)
    assert (found.members[12].status, found.members[12].minor) == ("pass", approx(given))


def test_a_length_given_for_the_top_chord_restrains_the_webs():
    found = verdict(girder(details=[Detail(TOP, minor=2.0)]))
    assert (found.status, found.members[12].minor) == ("pass", approx(1.5))


def propped(load, beam="SHS 150x150x8", **more):
    """A pinned post of 4 m, under the middle of a beam of 12 m."""
    joints, members = [(0, 4), (6, 4), (12, 4), (6, 0)], [(0, 1), (1, 2), (3, 1)]
    loads = {"P": at_joints(4, {1: (0, -load, 0)})}
    more = {"bending": [True, True, False], "code": "EN1993", **more}
    return steel(joints, members, [beam, beam, "HEB 160"], [PIN, FREE, ROLLER, PIN], loads, **more)


@pytest.mark.parametrize(("share", "status"), [(0.45, "pass"), (0.55, "incomplete")])
def test_a_beam_restrains_a_column_only_with_twice_the_stiffness_that_it_needs(share, status):
    """The column buckles, with its top, at P = kh; k = 48EI/L³."""
    model = propped(1)
    buckling = 48 * model.modulus[0] * model.inertia_y[0] / 12**3 * 4
    post = verdict(propped(share * buckling)).members[2]
    assert post.status == status
    assert ("BRACED" in post.reason) == (status != "pass")


@pytest.mark.parametrize("brace", [Brace(joints=(1,)), Brace((0, 1), 2.0)])
def test_a_braced_beam_restrains_a_column(brace):
    post = verdict(propped(500, "IPE 200", braces=[brace])).members[2]
    assert (post.status, post.minor) == ("pass", approx(4))


def test_a_stiff_beam_on_flexible_cantilevers_does_not_restrain_a_column():
    """Each outer column gives 3EI/h³ = 27 kN/m, and the post needs P/h = 50."""
    joints, members = [(0, 0), (0, 4), (3, 4), (6, 4), (6, 0), (3, 0)], [(0, 1), (1, 2), (2, 3), (4, 3), (5, 2)]
    names = ["SHS 100x100x5", "SHS 300x300x12", "SHS 300x300x12", "SHS 100x100x5", "HEB 160"]
    loads = {"P": at_joints(6, {2: (0, -200, 0)})}
    fixed = [CLAMP, FREE, FREE, FREE, CLAMP, PIN]
    model = steel(joints, members, names, fixed, loads, code="EN1993", bending=[True] * 4 + [False])
    held = model.fixed.copy()
    held[[0, 4]] = True
    assert "BRACED" in verdict(replace(model, fixed=held)).members[4].reason


def linked(link, down, braces=()):
    """Two beams of 10 m, 2 m apart, with a link between their middles."""
    joints = [(x, y, 0) for y in (0, 2) for x in (0, 5, 10)]
    fixed = [(1, 1, 1, 1, 0, 0), (0,) * 6, (0, 1, 1, 1, 0, 0)] * 2
    loads = {"Q": LoadCase(lines=(LineLoad(np.arange(4), (0, 0, -down)),))}
    members = [(0, 1), (1, 2), (3, 4), (4, 5), (1, 4)]
    return steel(joints, members, ["IPE 500"] * 4 + [link], fixed, loads, code="EN1993", braces=braces)


@pytest.mark.parametrize("share", [0.95, 1.05])
@pytest.mark.parametrize("spacing", [None, 7.0])
def test_a_flexible_link_restrains_twist_only_under_a_small_moment(share, spacing):
    """AISC (A-6-11a) asks for 2.4·L·M²/(φ·E·Iy), and the link gives 2EI/L. Past that, Mcr² = M₀² + β·E·Iy."""
    model = linked("SHS 60x60x4", 1)
    link, beam = 2 * model.modulus[4] * model.inertia_z[4] / 2, model.modulus[0] * model.inertia_y[0]
    moment = np.sqrt(link * 0.75 * beam / (2.4 * 10))
    braces = [Brace((0, 1), spacing, both_flanges=True)] if spacing else ()
    found = verdict(linked("SHS 60x60x4", share * moment * 8 / 10**2, braces)).members[0].ltb

    def squared(length):
        return (np.pi / length) ** 2 * beam * 210e6 * (89.3e-8 / 2.6 + 1249e-9 * (np.pi / length) ** 2)

    if share < 1 or spacing:
        assert found == approx(5 if share < 1 else spacing)
    else:
        assert squared(found) == approx(squared(10) + 0.75 * link / 5 * beam / 1.2, rel=0.01)


def test_a_stiff_link_restrains_twist_under_any_moment():
    assert verdict(linked("IPE 300", 60)).members[0].ltb == approx(5)


@pytest.mark.parametrize(("is_released", "status"), [(True, "incomplete"), (False, "pass")])
def test_a_pinned_fascia_does_not_restrain_the_tips_of_overhangs(is_released, status):
    joints = [(x, y, 0) for y in (0, 3) for x in (0, 4, 8)]
    fixed = [(1, 1, 1, 1, 0, 0), (0, 1, 1, 1, 0, 0), (0,) * 6] * 2
    loads = {"P": at_joints(6, {2: (0, 0, -10), 5: (0, 0, -10)})}
    released = np.zeros((5, 2), bool)
    released[4] = is_released
    members = [(0, 1), (1, 2), (3, 4), (4, 5), (2, 5)]
    model = steel(joints, members, ["IPE 300"] * 4 + ["IPE 200"], fixed, loads, code="EN1993")
    assert verdict(replace(model, released=released)).members[1].status == status


def reversed_curvature(at, both_flanges=False):
    """The moment falls from 200 sagging to 200 hogging, and there is one brace."""
    loads = {"M": LoadCase(moments=at_joints(2, {0: (0, 0, -200), 1: (0, 0, -200)}))}
    braces = [Brace((0,), at=(at,), both_flanges=both_flanges)]
    return verdict(line("IPE 400", (0, 12), {0: PIN, 1: ROLLER}, loads, braces=braces))


@pytest.mark.parametrize(("at", "length"), [(6, 12), (5, 12), (4, 8)])
def test_a_brace_on_one_flange_does_not_count_near_the_point_of_contraflexure(at, length):
    assert reversed_curvature(at).members[0].ltb == approx(length)


def test_nor_is_it_a_torsional_restraint_for_a_length_that_hogs():
    assert step(reversed_curvature(4).worked(0), "Cb") == 1
    quarters = 3 * 0 + 4 * 1 / 3 + 3 * 2 / 3
    assert step(reversed_curvature(4, True).worked(0), "Cb") == approx(12.5 / (2.5 + quarters), rel=1e-3)


def test_an_arch_is_one_member_though_purlins_run_through_its_kinks():
    """Three arches side by side buckle as one would alone."""

    def arches(count):
        x = np.linspace(0, 30, 11)
        joints = [(a, 4.0 * k, 5 * (1 - (a / 15 - 1) ** 2)) for k in range(count) for a in x]
        ribs = [(11 * k + j, 11 * k + j + 1) for k in range(count) for j in range(10)]
        purlins = [(11 * k + j, 11 * k + j + 11) for k in range(count - 1) for j in range(1, 10)]
        fixed = [(j in (0, 10), k == 0 or j in (0, 10), j in (0, 10), 0, 0, 0) for k in range(count) for j in range(11)]
        loads = {"P": np.tile([0, 0, -30.0], (len(joints), 1))}
        bending = [True] * len(ribs) + [False] * len(purlins)
        found = verdict(steel(joints, ribs + purlins, "CHS 219.1x8", fixed, loads, code="EN1993", bending=bending))
        return max(each.major for each in found.members[10:20])

    assert arches(3) == approx(arches(2), rel=0.01)
    assert arches(3) > 15  # a two-hinged arch buckles over about half its length


@pytest.mark.parametrize(("load", "is_restrained"), [(60, True), (300, False)])
def test_two_struts_lean_on_a_beam_as_one_does(load, is_restrained):
    """A chevron in an upper storey: 48EI/L³ is 56 kN/m, and P/h is a quarter of the load."""
    joints = [(0, 0), (8, 0), (0, 4), (8, 4), (0, 8), (8, 8), (4, 8)]
    members = [(0, 2), (1, 3), (2, 4), (3, 5), (2, 3), (0, 3), (4, 6), (6, 5), (2, 6), (3, 6)]
    names = ["SHS 150x150x8"] * 6 + ["IPE 240"] * 2 + ["SHS 150x150x8"] * 2
    model = steel(
        joints, members, names, [PIN, PIN] + [FREE] * 5, {"P": at_joints(7, {6: (0, -load, 0)})}, code="EN1993",
        bending=[name == "IPE 240" for name in names], braces=[Brace(joints=(2, 3, 4, 5), both_flanges=True)],
    )  # fmt: skip
    assert (verdict(model).members[8].ratio is not None) == is_restrained


def test_a_rail_between_two_leaning_columns_does_not_halve_their_length():
    """A stout cantilever holds their heads, so the frame sways. They bow together, at Euler's load for 6 m."""
    joints = [(x, y) for x in (0, 4) for y in (0, 3, 6)] + [(8, 0), (8, 6)]
    members = [(0, 1), (1, 2), (3, 4), (4, 5), (6, 7), (1, 4), (2, 5), (5, 7)]
    names = ["SHS 120x120x6"] * 4 + ["SHS 400x400x16"] + ["SHS 120x120x6"] * 3
    loads = {"P": at_joints(8, {2: (0, -200, 0), 5: (0, -200, 0)})}
    model = steel(
        joints, members, names, [PIN, FREE, FREE] * 2 + [CLAMP, FREE], loads,
        code="EN1993", bending=[True] * 5 + [False] * 3, braces=[Brace(tuple(range(8)), 1.0)],
    )  # fmt: skip
    assert verdict(model).members[0].major == approx(6, rel=0.01)


def test_outriggers_that_only_a_fascia_joins_restrain_no_twist():
    joints = [(x, 0, 0) for x in (0, 3, 6, 9, 12)] + [(x, 1, 0) for x in (3, 6, 9)]
    members = [(0, 1), (1, 2), (2, 3), (3, 4), (1, 5), (2, 6), (3, 7), (5, 6), (6, 7)]
    names = ["IPE 400"] * 4 + ["IPE 200"] * 3 + ["SHS 50x50x4"] * 2
    fixed = [(1, 1, 1, 1, 0, 0), *[(0,) * 6] * 3, (0, 1, 1, 1, 0, 0), *[(0,) * 6] * 3]
    loads = {"Q": LoadCase(lines=(LineLoad(np.arange(4), (0, 0, -14)),))}
    assert verdict(steel(joints, members, names, fixed, loads, code="EN1993")).members[1].ltb == approx(12)


@pytest.mark.parametrize(("share", "is_restrained"), [(0.6, True), (0.8, False)])
def test_a_narrow_pair_of_girders_buckles_as_one(share, is_restrained):
    """Yura: each buckles at a moment of π²·E·s·√(Ix·Iy)/2L²."""
    joints = [(x, y, 0) for y in (0, 1) for x in range(0, 25, 3)]
    members = [(k, k + 1) for k in (*range(8), *range(9, 17))] + [(k, k + 9) for k in range(9)]
    fixed = [(1, 1, 1, 1, 0, 0), *[(0,) * 6] * 7, (0, 1, 1, 1, 0, 0)] * 2
    moment = share * np.pi**2 * 210e6 * np.sqrt(92080e-8 * 3387e-8) / (2 * 24**2)
    loads = {"Q": LoadCase(lines=(LineLoad(np.arange(16), (0, 0, -8 * moment / 24**2)),))}
    model = steel(joints, members, ["IPE 600"] * 16 + ["IPE 400"] * 9, fixed, loads, code="EN1993")
    # As Yura has them, the cross beams give no stiffness in plan.
    is_girder = np.arange(25) < 16
    model = replace(
        model, section_names=("IPE 600",) * 16 + ("",) * 9, inertia_y=np.where(is_girder, model.inertia_y, 1e-9)
    )
    assert (verdict(model).members[3].ltb == approx(3)) == is_restrained


def curved(loads, braces):
    """An IPE 400 on an arc of 15 m radius that turns through 0.8 rad, in 24 pieces."""
    angles = np.linspace(-0.4, 0.4, 25)
    joints, members = 15 * np.column_stack([np.sin(angles), np.cos(angles)]), [(k, k + 1) for k in range(24)]
    fixed = [PIN, *[FREE] * 23, ROLLER]
    return steel(joints, members, "IPE 400", fixed, loads, code="EN1993", braces=braces)


BENDING, TORSION, WARPING = 210e6 * 1318e-8, 210e6 / 2.6 * 51.08e-8, 210e6 * 490e-9


def test_a_curved_beam_has_the_critical_moment_of_a_circular_bar():
    """Timoshenko and Vlasov, for the half between a foot and the crown."""
    loads = {"M": LoadCase(moments=at_joints(25, {0: (0, 0, -100), 24: (0, 0, 100)}))}
    found = verdict(curved(loads, [Brace(joints=(12,), both_flanges=True)]))
    twisting = TORSION + WARPING * (np.pi / 6) ** 2
    root = np.sqrt(((BENDING - twisting) / 30) ** 2 + BENDING * twisting * (np.pi / 6) ** 2)
    assert step(found.worked(5), "Mcr") / 1e6 == approx(root - (BENDING + twisting) / 30, rel=0.01)


def test_a_curved_strut_rotates_about_the_line_of_its_restraints():
    """Timoshenko: Ncr = EI/R² · (π² − θ²)² / (θ²·(π² + θ²·EI/C))."""
    found = verdict(curved({"P": at_joints(25, {24: (-20, 0, 0)})}, [Brace(joints=(12,), both_flanges=True)]))
    ratio = BENDING / (TORSION + WARPING * (np.pi / 6) ** 2)
    critical = BENDING / 15**2 * (np.pi**2 - 0.4**2) ** 2 / (0.4**2 * (np.pi**2 + 0.4**2 * ratio))
    assert found.members[5].minor == approx(np.pi * np.sqrt(BENDING / critical), rel=0.01)


def test_a_moment_that_bends_a_curve_further_takes_the_straight_length():
    loads = {"M": LoadCase(moments=at_joints(25, {0: (0, 0, 100), 24: (0, 0, -100)}))}
    assert verdict(curved(loads, [Brace(joints=(12,), both_flanges=True)])).members[5].ltb == approx(6, rel=1e-3)


def test_a_laced_strut_buckles_as_a_whole():
    """20 m by 0.4 m, on pins. Engesser: 1/Pcr = 1/Pe + 1/Sv, where Sv = EA·sin²φ·cosφ for its diagonals."""
    panels, joints = 50, [(x, 0.4 * k) for k in range(51) for x in (-0.2, 0.2)] + [(0, -0.2), (0, 20.2)]
    members = [(k, k + 2) for k in range(2 * panels)] + [(2 * k, 2 * k + 1) for k in range(panels + 1)]
    members += [(2 * k + k % 2, 2 * k + 3 - k % 2) for k in range(panels)]
    members += [(102, 0), (102, 1), (103, 100), (103, 101)]
    model = steel(
        joints, members, "SHS 60x60x4", [FREE] * 102 + [PIN, GUIDE], {"P": at_joints(104, {103: (0, -250, 0)})},
        code="EN1993", bending=False, braces=[Brace(tuple(range(len(members))))],
    )  # fmt: skip
    stretch = 210e6 * model.area[0]
    critical = 1 / (20.4**2 / (np.pi**2 * stretch * 2 * 0.2**2) + 1 / (stretch * 0.5**1.5))
    own = np.pi * np.sqrt(210e6 * model.inertia_z[0] / (critical / 2))
    assert verdict(model).members[50].major == approx(own, rel=0.02)
