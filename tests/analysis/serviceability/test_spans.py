import pytest

import analysis
from analysis import LineLoad, LoadCase
from analysis.serviceability.spans import span_deflections

PIN, ROLLER, FREE = (1, 1, 0), (0, 1, 0), (0, 0, 0)


def test_each_of_two_equal_spans_sags_as_a_propped_cantilever():
    loads = LoadCase(lines=[LineLoad(member, (0, -10, 0)) for member in (0, 1)])
    model = analysis.frame(
        [(0, 0), (8, 0), (16, 0)], [(0, 1), (1, 2)], 1e-2, 2e8, 1e-4, [PIN, ROLLER, ROLLER], {"D": loads}
    )
    left, right = span_deflections(analysis.solve(model), ["D"])
    for span, at in ((left, 0.4215 * 8), (right, 16 - 0.4215 * 8)):
        assert span.movement == pytest.approx(10 * 8**4 / (184.6 * 2e4), rel=2e-3)
        assert span.place[0] == pytest.approx(at, abs=0.1)
        assert (span.length, span.is_down, span.case) == (8, True, "D")
    assert (left.ends, right.ends) == ((0, 1), (1, 2))


@pytest.mark.parametrize(("load", "is_unique"), [((0, -10), False), ((5, -10), True), ((0, 10), True), ((0, 0), True)])
def test_a_bay_whose_cross_bracing_is_all_slack_has_no_one_sway(load, is_unique):
    model = analysis.truss(
        [(0, 0), (4, 0), (0, 3), (4, 3)], [(0, 2), (1, 3), (2, 3), (0, 3), (1, 2)], 1e-3, 2e8,
        [(1, 1), (1, 1), (0, 0), (0, 0)], {"P": [(0, 0), (0, 0), load, load]}, tension_only=[0, 0, 0, 1, 1],
    )  # fmt: skip
    assert analysis.solve(model).not_unique == (() if is_unique else ("P",))


def test_a_one_panel_overhang_keeps_its_line_where_its_chord_sags_more():
    """A Pratt truss of 2 m panels on its second and last but one joints, with a line load on a continuous top chord."""
    count = 8
    joints = [(2.0 * k, y) for k in range(count + 1) for y in (0.0, 1.5)]
    chords = [(2 * k + y, 2 * k + 2 + y) for y in (1, 0) for k in range(count)]
    posts = [(2 * k, 2 * k + 1) for k in range(count + 1)]
    diagonals = [(2 * k + 1, 2 * k + 2) if k < count / 2 else (2 * k, 2 * k + 3) for k in range(count)]
    fixed = [PIN if k == 2 else ROLLER if k == 2 * count - 2 else FREE for k in range(len(joints))]
    members, load = chords + posts + diagonals, LoadCase(lines=[LineLoad(range(count), (0, -5, 0))])
    bending = [k < len(chords) for k in range(len(members))]
    model = analysis.frame(joints, members, 2e-3, 2e8, 2e-6, fixed, {"D": load}, bending=bending)
    spans = span_deflections(analysis.solve(model), ["D"])
    wholes = sorted((span.what, span.length) for span in spans if not span.is_local)
    assert wholes == [("overhang", 4), ("overhang", 4), ("span", 12)]
    assert {(span.what, span.length) for span in spans if span.is_local} == {("span", 2)}


@pytest.mark.parametrize(("sls", "named"), [(("DEAD", "LIVE"), ("SDL",)), (("LIVE",), ())])
def test_a_dead_load_in_no_sls_combination_is_named_unless_all_are_left_out(sls, named):
    """L/250 of 8 is reached under 12 per unit length."""
    loads = {name: LoadCase(lines=[LineLoad(0, (0, -w, 0))]) for name, w in (("DEAD", 3), ("SDL", 12), ("LIVE", 1))}
    model = analysis.frame(
        [(0, 0), (8, 0)], [(0, 1)], 1e-2, 2e8, 1e-4, [PIN, ROLLER], loads, limits=[analysis.Limit("deflection", 250)],
        combinations={"ULS": dict.fromkeys(loads, 1.4), "SLS": dict.fromkeys(sls, 1.0)},
    )  # fmt: skip
    assert analysis.solve(model).limits[0].cases_left_out == named
