"""Envelopes and limits as the terminal, JSON and CSV give them, against the statics of a simple span."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import pytest

import analysis
import dxf_bridge
from analysis import Limit, LineLoad, LoadCase, Track, Vehicle
from drafting import SAMPLES
from dxf_bridge.project import Project, Structure
from dxf_bridge.run import Run
from dxf_bridge.sets.summary import summary_rows
from dxf_bridge.sets.terminal_lines import result_lines
from dxf_bridge.solving import solve_project
from dxf_bridge.units import Units
from dxf_bridge.writing.outputs import OUTPUTS
from dxf_bridge.writing.results import result_json
from dxf_bridge.writing.tables import result_table

SAG = 5 * 10 * 12**4 / (384 * 2e5)
TRUCK = {"V": Vehicle([Track([0])], (100,))}


def span(loaded=True, **more):
    """12 m, with 10 kN/m and a pull of 7 kN."""
    dead = LoadCase(forces=[(0, 0, 0), (7, 0, 0)], lines=(LineLoad([0], (0, -10, 0)),))
    names = {"joint_names": ("A", "B"), "member_names": ("1",), "layers": ("BEAM",), "section_names": ("IPE 600",)}
    model = analysis.frame(
        [(0, 0), (12, 0)], [(0, 1)], 1e-2, 2e8, 1e-3, [(1, 1, 0), (0, 1, 0)], {"D": dead} if loaded else {},
        **names, **more,
    )  # fmt: skip
    project = solve_project(Project((Structure("S", model),), Units("m", "kN")), "stiffness")
    return Run(Path("span.dxf"), project.messages, project=project)


def test_json_has_sections_states_and_envelopes():
    run = span(vehicles=TRUCK, combinations={"U": {"D": 1.5, "V": 2}, "UP": {"D": 0.9}, "SLS": {"D": 1}})
    found = json.loads(result_json(run))["structures"][0]
    assert found["members"][0]["section"] == "IPE 600"
    assert found["states"] == {"U": "ULS", "UP": "ULS", "SLS": "SLS"}
    assert list(found["envelopes"]) == ["ULS", "SLS", "V"]
    strength = found["envelopes"]["ULS"]
    assert strength["members"]["1"]["moment_z"] == pytest.approx([0, 1.5 * 180 + 2 * 300], abs=0.01)
    assert strength["reactions"]["A"][1] == pytest.approx([54, 290], rel=1e-5)
    assert strength["governing"]["reactions"]["A"][1] == ["UP", "U"]


def test_forces_are_of_uls_and_deflection_of_sls():
    run = span(combinations={"U": {"D": 1.5}, "SLS": {"D": 0.5}, "SLS2": {"D": -0.1}})
    (row,) = summary_rows(run, ())
    assert (row["tension"], row["tension_case"], row["deflection_case"]) == (pytest.approx(10.5), "U", "SLS")
    assert row["deflection"] == pytest.approx(SAG / 2, rel=1e-4)
    assert "compression" not in row


def test_a_vehicle_alone_has_a_summary():
    lines = result_lines(span(loaded=False, vehicles=TRUCK))
    (deflection,) = (line for line in lines if "largest deflection" in line)
    assert float(deflection.split()[2]) == pytest.approx(100 * 12**3 / (48 * 2e5), rel=5e-3)
    assert lines[-1].split(maxsplit=1) == ["V", "joint A (0, 0 to 100)  joint B (0, 0 to 100)"]


def test_many_combinations_stay_short_and_say_so():
    lines = result_lines(span(combinations={f"U{k}": {"D": 1 + k / 499} for k in range(500)}))
    assert len(lines) < 14
    assert "joint B (0, 60 to 120)" in lines[-2]
    assert "500 combinations not listed" in lines[-1]


def test_csv_has_the_envelopes():
    run = span(vehicles=TRUCK, combinations={"U": {"D": 1.5, "V": 2}, "=UP": {"D": 0.9}})
    data = result_table(run, "envelopes")
    rows = {
        (row["envelope"], row["result"], row["id"], row["quantity"]): row
        for row in csv.DictReader(data.decode("utf-8-sig").splitlines())
    }
    reaction = rows["ULS", "reaction", "B", "fy"]
    assert (float(reaction["least"]), float(reaction["greatest"])) == pytest.approx((54, 290), rel=1e-5)
    assert (reaction["least_case"], reaction["greatest_case"]) == ("'=UP", "U")
    assert float(rows["V", "member", "1", "moment_z"]["greatest"]) == pytest.approx(300)
    assert float(rows["ULS", "displacement", "B", "ux"]["greatest"]) == pytest.approx(10.5 * 12 / 2e6)
    assert OUTPUTS[".envelopes.csv"].kind.is_untouched(data)
    assert not OUTPUTS[".envelopes.csv"].kind.is_untouched(data.replace(b",54,", b",low,"))


def test_a_missed_limit_says_which_where_and_by_how_much():
    limits = [Limit("deflection", 250, cases="D"), Limit("deflection", 2000, cases="D"), Limit("sway", 300, cases="D")]
    run = span(limits=limits)
    assert (run.status, run.meets_limits) == ("solved", False)
    assert [(message.code, message.at) for message in run.messages] == [
        ("over-limit", (6, 0, 0)),
        ("limit-not-judged", None),
    ]
    assert "L/2000 FAILS, ratio 2.25: 0.0135 m against 0.006 m on member 1, 6 m from joint A" in run.messages[0].text
    assert sum("limit L/" in line or "limit H/" in line for line in result_lines(run)) == 3
    found = json.loads(result_json(run))["structures"][0]["limits"]
    assert (found["deflection"]["ratio"], found["deflection"]["case"]) == (pytest.approx(SAG / 0.006), "D")
    assert (found["sway"]["ratio"], found["sway"]["status"]) == (None, "incomplete")
    assert span(limits=limits[:1]).meets_limits


def test_a_beam_deflects_between_its_joints():
    run = span()
    assert "  Span A–B, 12 m: 0.0135 m down = L/888, on member 1, 6 m from joint A, D." in result_lines(run)
    assert summary_rows(run, ())[0]["deflection_at"] == "on member 1, 6 m from joint A"
    assert any("largest moment" in line and "180 kN·m" in line for line in result_lines(run))


def test_of_many_structures_a_failing_one_is_never_cut():
    sound, failing = (span(limits=[Limit("deflection", n, cases="D")]).structures[0] for n in (250, 2000))
    structures = [replace(failing if k == 30 else sound, name=f"V{k}") for k in range(30, 0, -1)]
    lines = result_lines(Run(Path("a.dxf"), (), project=Project(tuple(structures), Units("m", "kN"))))
    assert [line.split()[0] for line in lines[1:-1]] == [*(f"V{k}" for k in range(1, 12)), "V30"]
    assert "FAILS" in lines[-2]
    assert lines[-1].startswith("and 18 more, of which none")


def test_the_girder_method_has_the_whole_frame_beside_it():
    by_girder, whole = (dxf_bridge.analyse(SAMPLES / "gabled-bent.dxf", method=m) for m in ("girder", "stiffness"))
    for table, column in (("members", "axial"), ("joints", "uy"), ("reactions", "fx"), ("envelopes", "least")):
        data = [result_table(run, table) for run in (by_girder, whole)]
        ours, theirs = (list(csv.DictReader(each.decode("utf-8-sig").splitlines())) for each in data)
        assert [row[f"whole_frame_{column}"] for row in ours] == [row[column] for row in theirs]
        assert [row[column] for row in ours] != [row[column] for row in theirs]
        assert OUTPUTS[f".{table}.csv"].kind.is_untouched(data[0])
    assert "whole frame: joint 1 (665, 6000)" in "".join(result_lines(by_girder))
