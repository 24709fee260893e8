"""Vehicles, limit states, limits, releases and shaped loads, as the written files show them."""

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from pypdf import PdfReader

import analysis
from analysis import Limit, LineLoad, LoadCase, PointLoad, Track, Vehicle
from analysis.results.extremes import along_beams
from dxf_bridge.drawing.document import reopened
from dxf_bridge.writing.annotate import Annotator
from dxf_bridge.writing.obstacles import obstacles_in
from plotting.job import Job, Subject
from plotting.paper.notation import Notation
from plotting.paper.rendering import pdf_bytes
from plotting.paper.scene import Text
from plotting.report.pages import report_pages
from plotting.report.worksheet import HandChecks
from plotting.selection import Selection
from plotting.sheets.drawings import Drawings
from plotting.sheets.overlay import overlays
from structures import pratt

PIN, ROLLER, FREE = (1, 1, 0), (0, 1, 0), (0, 0, 0)
TRUCK = Vehicle([Track([0])], (80, 40), (3,))


def job_of(model, detail="full"):
    subject = Subject("S1", model, analysis.solve(model))
    return Job([subject], [], Notation("m", "kN"), "job.dxf", "0", "dxf-bridge", detail=detail)


def words(sheets, name):
    Path(name).write_bytes(pdf_bytes(sheets, "", ""))
    return " ".join(" ".join(page.extract_text().split()) for page in PdfReader(name).pages)


def sheets_of(model):
    return words(Drawings(job_of(model)).sheets, "sheets.pdf")


def load_labels_of(model):
    panels = [panel for sheet in Drawings(job_of(model, "standard")).sheets for panel, _, _ in sheet.panels]
    items = [item for panel in panels if panel.subject == "Loads" for item in panel.items]
    return sorted(item.text for item in items if isinstance(item, Text) and item.role == "load")


def report_of(model):
    return words(report_pages(job_of(model), HandChecks()), "report.pdf")


def drawing_of(model, detail="full"):
    document = ezdxf.new()
    obstacles = obstacles_in(document)
    found = overlays(Drawings(job_of(model, detail)), obstacles.patches, obstacles.lines)
    Annotator(document, obstacles, beside=True).draw(found)
    return reopened(document)


def span(loads=None, **more):
    """12 m, with EI = 200,000 kN·m²."""
    return analysis.frame([(0, 0), (12, 0)], [(0, 1)], 1e-2, 2e8, 1e-3, [PIN, ROLLER], loads, **more)


def uniform(w):
    return LoadCase(lines=(LineLoad([0], (0, -w)),))


def test_a_vehicle_alone():
    model = span(vehicles={"SV": TRUCK})
    sheets = sheets_of(model)
    for text in ("MOVING LOAD, SV", "80 kN, 40 kN, 3.000 m apart", "No impact factor", "Fy 0 to 110.0 kN"):
        assert text in sheets
    assert re.search(r"Moment M SV 302\.[0-5] kN·m", sheets)  # 120 × 5.5² / 12
    assert "ULS" not in sheets
    assert "No impact factor" in report_of(model)
    assert not drawing_of(model).layers.get("RESULT-SV_ENVELOPE-REACTIONS").is_frozen()


@pytest.mark.parametrize("ties", [False, True])
def test_the_outline_of_an_axle_follows_its_closed_form(ties):
    model = analysis.frame(
        [(0, 0), (12, 0), (15, 0)], [(0, 1), (1, 2)], 1e-2, 2e8, 1e-3, [PIN, ROLLER, PIN], bending=[True, False],
        tension_only=[False, ties], vehicles={"SV": Vehicle([Track([0])], (120,))},
    )  # fmt: skip
    solution = analysis.solve(model)
    along = along_beams(solution, Selection(solution).for_forces.names)
    assert along.greatest[:, 5] == pytest.approx(10 * along.at * (12 - along.at), abs=1.5)
    assert along.greatest[:, 1] == pytest.approx(10 * (12 - along.at), abs=3.5 if ties else 0.01)


def test_a_truss_with_a_vehicle_in_every_combination():
    joints, members, fixed = pratt(4, 0.5)
    chord = [k for k, (a, b) in enumerate(members) if a % 2 == b % 2 == 0]
    forces = np.zeros(joints.shape)
    forces[4, 1] = -10
    vehicles = {"SV": Vehicle([Track(chord)], (20,), lane=2)}
    for loads, sum_ in (({"DEAD": forces}, {"DEAD": 1, "SV": 1.5}), ({}, {"SV": 1.5})):
        model = analysis.truss(joints, members, 1e-3, 2e8, fixed, loads, vehicles=vehicles, combinations={"U": sum_})
        top_chord = (1.5 * (20 * 4 / 4 + 2 * 4**2 / 8) + 10 * len(loads)) / 0.5
        for text in (sheets_of(model), report_of(model)):
            assert f"Compression ULS {top_chord:.2f} kN" in text
            assert "There is no SLS combination" in text
        drawing_of(model)


def test_forces_are_uls_and_movement_is_sls():
    sums = {"U1": {"D": 1.5}, "U2": {"D": 1, "W": 1.5}, "SLS1": {"D": 1}, "SLS2": {"D": 1, "W": 1}}
    sheets = sheets_of(span({"D": uniform(10), "W": uniform(-8)}, combinations=sums))
    for text in (
        "Moment M ULS 270.0 kN·m member 0 U1",  # wL²/8
        "Uplift ULS 12.00 kN joint 0 U2",
        "Displacement SLS 13.50 mm",  # 5wL⁴/384EI
        "Fy -12.00 to 90.00 kN UPLIFT",
        "Fy 12.00 to 60.00 kN",
        "Over the ULS combinations (U1, U2)",
        "Over the SLS combinations (SLS1, SLS2)",
    ):
        assert text in sheets


def test_generated_combinations_are_listed_but_only_those_that_govern_are_drawn():
    sums = {f"C{k}": {"D": 1 + k / 500, "E": (-1) ** k * 0.001} for k in range(500)}
    model = span(
        {"D": uniform(10), "E": uniform(1)}, combinations=sums | {"SLS": {"D": 1}}, generated=tuple(sums),
        code="EN1990", case_types={"D": "DEAD", "E": "QUAKE"},
    )  # fmt: skip
    sheets = sheets_of(model)
    assert set(re.findall(r"MEMBER FORCES AND REACTIONS, (\w+)", sheets)) == {"D", "E", "C499", "SLS"}
    for text in (sheets, report_of(model)):
        assert text.count(" generated") >= 500
        for said in ("SLS SLS 1.0 D written", "E QUAKE", "to EN1990", "Only LIVE cases", "never reversed", "both ways"):
            assert said in text
    names = {layer.dxf.name.split("-")[1] for layer in drawing_of(model).layers if layer.dxf.name.count("-") == 2}
    assert names == {"ULS_ENVELOPE", "D", "E", "C499", "SLS"}
    layers = drawing_of(model, "standard").layers
    assert {layer.dxf.name.split("-")[1] for layer in layers if layer.dxf.name.count("-") == 2} == names - {"C499"}


@pytest.mark.parametrize(("count", "opening"), [(0, "D"), (1, "C0"), (30, "ULS_ENVELOPE")])
def test_the_dxf_opens_on_the_envelope_and_named_combinations_keep_their_layers(count, opening):
    sums = {f"C{k}": {"D": 1 + k} for k in range(count)}
    layers = drawing_of(span({"D": uniform(1)}, combinations=sums), "standard").layers
    named = [layer for layer in layers if layer.dxf.name.count("-") == 2]
    assert {layer.dxf.name.split("-")[1] for layer in named} == {"D", opening, *sums}
    assert {layer.dxf.name.split("-")[1] for layer in named if not layer.is_frozen()} == {opening}
    assert layers.get("RESULT-D-DEFLECTED").is_frozen()


def test_limits_pass_fail_or_are_not_checked():
    limits = (Limit("deflection", 250, cases="D"), Limit("deflection", length=0.01349, cases="D"))
    model = span({"D": uniform(10)}, limits=(*limits, Limit("sway", 300, cases="D")))
    in_dxf = " ".join(text.dxf.text for text in drawing_of(model).modelspace().query("TEXT"))
    for text in (sheets_of(model), report_of(model), in_dxf):
        assert "PASS: deflection limit L/250, for D. 13.50 mm against 48.00 mm allowed" in text
        assert re.search(r"FAIL: deflection limit 13.49 mm.{30,60}ratio 1.001", text)
        assert "NOT CHECKED: sway limit H/300" in text
        assert "Creep is not included" in text


def test_releases_springs_and_grades():
    ends = np.array([(False, False), (True, False)])
    model = analysis.frame(
        [(0, 0), (0, 4), (6, 4)], [(0, 1), (1, 2)], 1e-2, 2e8, 1e-3, [PIN, FREE, ROLLER],
        {"D": LoadCase(lines=(LineLoad([1], (0, -5)),))}, released=ends, keeps_twist=ends,
        rotational_springs=[(0, 0, 5000), FREE, FREE], section_names=("HEB 200", "IPE 300 S275"),
        grades=("S355", "S275"),
    )  # fmt: skip
    sheets = sheets_of(model)
    for text in ("KRZ 5000 kN·m/rad", "released member end", "HEB 200 S355", "IPE 300 S275 6.000 1 "):
        assert text in sheets
    assert "released member end" not in sheets_of(replace(model, keeps_twist=False))


def test_a_normal_load_reads_at_its_true_size():
    lines = (LineLoad([0], (3, -4)), LineLoad([1], (3, -4)))
    case = LoadCase(lines=lines, points=(PointLoad(1, 2.0, (6, -8)),))
    model = analysis.frame([(0, 0), (4, 3), (8, 6)], [(0, 1), (1, 2)], 1e-2, 2e8, 1e-3, [PIN, FREE, PIN], {"W": case})
    assert load_labels_of(model) == ["10 kN normal", "5 kN/m normal"]
    assert "members 0 and 1 5 kN/m normal" in report_of(model)


def test_an_axle_over_a_support_leaves_no_trace_of_uplift():
    joints, members = [(0, 0), (5, 0), (12, 0)], [(0, 1), (1, 2)]
    vehicles = {"SV": Vehicle([Track([0, 1])], (80, 40), (3,))}
    model = analysis.frame(joints, members, 1e-2, 2e8, 1e-3, [PIN, FREE, ROLLER], vehicles=vehicles)
    assert "UPLIFT" not in sheets_of(model)


def test_a_load_over_a_range_is_one_outline():
    lines = tuple(LineLoad([k], (0, -1 - k), (0, -2 - k)) for k in range(8))
    fixed = [PIN, *[FREE] * 7, ROLLER]
    joints, members = [(k, 0) for k in range(9)], list(pairwise(range(9)))
    model = analysis.frame(joints, members, 1e-2, 2e8, 1e-3, fixed, {"S": LoadCase(lines=lines)})
    assert load_labels_of(model) == ["1 kN/m", "9 kN/m"]
    assert "peak -9 kN/m at joint 8, -1 kN/m at joint 0" in report_of(model)


def test_separate_patches_keep_their_places_in_the_schedule():
    lines = tuple(LineLoad([0], (0, -1 - k), None, 2 * k, 2 * k + 2) for k in range(5))
    report = report_of(span({"P": LoadCase(lines=lines)}))
    assert all(f"-{1 + k} kN/m at {2 * k + 2}.000 m" in report for k in range(5))


def test_a_floor_load_in_many_pieces_is_added_up():
    def height(x):
        return -min(x, 12 - x, 3)

    places = np.linspace(0, 12, 49)
    one_side = tuple(LineLoad([0], (0, height(a)), (0, height(b)), a, b) for a, b in pairwise(places))
    model = span({"F": LoadCase(lines=one_side * 2, remarks=("1 kPa on the floor",))})
    assert load_labels_of(model) == ["6 kN/m"]
    report = report_of(model)
    assert report.count("kN/m at ") == 4  # its corners, not its 96 pieces
    assert "-6 kN/m at 3.000 m" in report
    assert "1 kPa on the floor" in report
