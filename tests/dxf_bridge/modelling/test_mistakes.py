"""Mistakes that would give a plausible wrong number, and correct drawings that look like them."""

from itertools import pairwise

import numpy as np
import pytest

import dxf_bridge
from drafting import APEX, LEFT, RIGHT, TRIANGLE, Drawing, codes, forces
from dxf_bridge.command.main import main

STEEL = "SECTION A=5e-3 E=2e8 I=8e-5 J=1e-6"


def portal(drawing, section=STEEL):
    drawing.chain((0, 0), (0, 4), layer="COLUMN").chain((6, 0), (6, 4), layer="COLUMN").chain(
        (0, 4), (6, 4), layer="BEAM"
    )
    drawing.block("PIN", (0, 0)).block("PIN", (6, 0))
    return drawing.note("UNITS LENGTH=m FORCE=kN").note(section).note("LOAD LAYER=BEAM WY=-1")


def test_crossed_braces_are_no_mistake_but_a_beam_through_a_column_is(drawing):
    portal(drawing).chain((0, 0), (6, 4), layer="BRACE").chain((6, 0), (0, 4), layer="BRACE")
    assert not drawing.note("SECTION LAYER=BRACE TYPE=BEAM").analyse().messages
    other = portal(Drawing(drawing.path)).chain((0, 2), (6, 2), layer="BEAM").chain((3, 0), (3, 4), layer="COLUMN")
    (message,) = other.block("PIN", (3, 0)).analyse().messages
    assert (message.code, message.at) == ("not-joined", (3, 2, 0))


@pytest.mark.parametrize(
    ("keys", "said"), [("IY=8e-5 IZ=6e-6", 2), ("IY=8e-5 IZ=6e-6 ROLL=0", 0), ("IZ=8e-5 IY=6e-6", 0)]
)
def test_weak_axis(drawing, keys, said):
    assert codes(portal(drawing, f"SECTION A=5e-3 E=2e8 {keys}").analyse()) == ["weak-axis"] * said


def test_knee_braces_are_missed_but_walls_and_centre_lines_are_not(drawing):
    portal(drawing).chain((0, 0), (0, -2), (6, -2), (6, 0), layer="WALL").chain((1, 4), (5, 4), layer="CENTRE")
    assert not drawing.analyse().messages
    (message,) = drawing.chain((0, 3), (1, 4), layer="KNEE").analyse().messages
    assert (message.code, "KNEE" in message.text) == ("unread-line", True)


def test_a_hinge_at_a_corner_cuts_nothing(drawing):
    assert not portal(drawing).block("HINGE", (0, 4)).analyse().messages


@pytest.mark.parametrize("layer", ["0", "DEADLOAD"])
def test_a_load_by_its_keys_on_another_layer(drawing, layer):
    assert not drawing.triangle().note("H=3000", APEX, layer).analyse().messages
    assert (
        codes(drawing.block("ARROW", APEX, layer, FY=-10).note("FY=-10", APEX, layer).analyse()) == ["unread-line"] * 2
    )


def test_a_sheet_border_is_no_truss(drawing):
    drawing.chain(LEFT, APEX, RIGHT, LEFT, layer="0").block("PIN", LEFT).block("ROLLER", RIGHT).note(
        "LOAD FY=-60", APEX
    )
    for left, bottom, right, top in (
        (-3e3, -5e3, 14e3, 6e3),
        (-2.8e3, -4.8e3, 13.8e3, 5.8e3),
        (9e3, -4.5e3, 13e3, -3e3),
    ):
        drawing.chain((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom), layer="0")
    run = drawing.analyse()
    assert (forces(run), len(run.structures), codes(run)) == (TRIANGLE, 1, ["guessed-layers", "border"])


def test_a_shallow_truss_and_a_row_of_joists_are_no_outlines(drawing):
    drawing.chain((0, 0), (12, 0)).chain((0, 0.6), (12, 0.6)).chain((0, 0), (0, 0.6)).chain((12, 0), (12, 0.6))
    drawing.chain(*((x, 0.6 * (x % 2)) for x in range(13))).block("PIN", (0, 0)).block("ROLLER", (12, 0))
    assert "outlines" not in codes(drawing.check())
    joists = Drawing(drawing.path).chain((0, 0), (0, 4), layer="BEAM").chain((5, 0), (5, 4), layer="BEAM")
    for y in np.linspace(0, 4, 11):
        joists.chain((0, y), (5, y), layer="BEAM")
    assert "outlines" not in codes(joists.check())


@pytest.mark.parametrize("kind", ["fit points", "control points", "degree one"])
def test_straight_splines(drawing, kind):
    for a, b in pairwise(np.array([LEFT, APEX, RIGHT, LEFT])):
        points = [tuple(a + part * (b - a)) for part in (0, 0.2, 0.7, 1)]
        if kind == "fit points":
            drawing.space.add_spline(points, dxfattribs={"layer": "TRUSS"})
        elif kind == "control points":
            drawing.space.add_open_spline(points, dxfattribs={"layer": "TRUSS"})
    if kind == "degree one":
        drawing.space.add_open_spline([LEFT, APEX, RIGHT, LEFT], 1, dxfattribs={"layer": "TRUSS"})
    assert forces(drawing.block("PIN", LEFT).block("ROLLER", RIGHT).note("LOAD FY=-60", APEX).analyse()) == TRIANGLE
    drawing.space.add_open_spline([LEFT, (2000, 50), (6000, 50), RIGHT], dxfattribs={"layer": "TRUSS"})
    assert "curved-member" in codes(drawing.check(), "error")


@pytest.mark.parametrize(("layer", "said"), [("DETAIL", ["recovered"]), ("TRUSS", ["curved-member", "recovered"])])
def test_an_ellipse_wider_than_it_is_long(drawing, layer, said):
    drawing.triangle().space.add_ellipse((0, 9000), (100, 0), 0.375, dxfattribs={"layer": layer})
    drawing.path.write_text(drawing.save().read_text().replace("\n0.375\n", "\n2.5\n"))
    run = dxf_bridge.check(drawing.path)
    assert (codes(run), len(run.write("out", "dxf,pdf,overlay"))) == (said, 3)


@pytest.mark.parametrize(
    ("code", "unit", "said"), [(14, "dm", []), (10, "yd", []), (21, "ft", ["info"]), (13, None, ["warning"])]
)
def test_header_units(drawing, code, unit, said):
    drawing.document.header["$INSUNITS"] = code
    drawing.chain((0, 0), (40, 30), (80, 0), (0, 0)).block("PIN", (0, 0)).block("ROLLER", (80, 0))
    run = drawing.note("LOAD FY=-60", (40, 30)).analyse()
    assert (run.units.length, [message.level for message in run.messages]) == (unit, said)
    assert run.write("out", "dxf,pdf,ifc")
    dxf_bridge.convert(drawing.path, "model.json")
    assert dxf_bridge.analyse("model.json").units.length == unit


@pytest.mark.parametrize("kind", ["mesh", "polymesh"])
def test_pressure_on_meshes(drawing, kind):
    corners = [(0, 0, 0), (4, 0, 0), (4, 4, 0), (0, 4, 0)]
    for corner in corners:
        drawing.chain(corner, (2, 2, 2)).block("PIN", corner)
    if kind == "mesh":
        with drawing.space.add_mesh({"layer": "LOAD"}).edit_data() as mesh:
            mesh.add_face(corners)
    else:
        mesh = drawing.space.add_polymesh((2, 2), {"layer": "LOAD"})
        for place, corner in zip([(0, 0), (0, 1), (1, 1), (1, 0)], corners, strict=True):
            mesh.set_mesh_vertex(place, corner)
    assert drawing.note("LOAD PZ=-1", layer="LOAD").analyse().structures[0].solution["LOAD"].applied[
        2
    ] == pytest.approx(-16)


def test_flatten_is_not_advised_for_a_shallow_grid():
    assert main(["new", "grid", "grid.dxf", "--span", "30m", "--depth", "0.55m", "--panels", "8"]) == 0
    assert "stray-z" not in codes(dxf_bridge.check("grid.dxf"))


def test_a_tolerance_that_would_swallow_a_member_is_not_advised(drawing):
    drawing.chain(LEFT, APEX, RIGHT, (40, 0)).block("PIN", LEFT).block("ROLLER", RIGHT).note("LOAD FY=-60", APEX)
    assert "--tolerance" in drawing.check().messages[0].text
    drawing.chain((0, 9000), (0, 9030), (4000, 9000), (0, 9000)).block("PIN", (0, 9000)).block("PIN", (0, 9030))
    assert not any("--tolerance" in message.text for message in drawing.check().messages)
