"""Exit status 3, for one model and for sets."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

import dxf_bridge
from analysis import Limit, solve
from drafting import DRAWINGS
from dxf_bridge.command.main import main

ROOF = DRAWINGS / "core" / "roof.dxf"


@pytest.fixture
def draw(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()

    def draw(name, note):
        Path(f"in/{name}.dxf").write_bytes(ROOF.read_bytes())
        Path(f"in/{name}.notes.txt").write_text(note)

    return draw


@pytest.mark.parametrize(("ratio", "status"), [(10, 0), (100000, 3)])
def test_one_drawing(draw, capsys, ratio, status):
    draw("a", f"LIMIT DEFLECTION=L/{ratio} CASE=DEAD")
    assert main(["analyse", "in/a.dxf", "--formats", "json"]) == main(["check", "in/a.dxf"]) == status
    assert f"deflection limit L/{ratio} {'FAILS' if status else 'is met'}" in capsys.readouterr().out


def test_a_pass_says_that_it_leaves_out_the_sag_of_bars(draw, capsys):
    draw("a", "LOAD CASE=Q PART=TOP WY=-1\nLIMIT DEFLECTION=L/10 CASE=Q")
    project = dxf_bridge.analyse("in/a.dxf")
    (message,) = [each for each in project.messages if each.code == "sag-not-judged"]
    assert "TYPE=BEAM or ONTO=JOINTS" in message.text
    assert main(["analyse", "in/a.dxf", "--formats", "json"]) == 0
    assert "limits are met, but for the sag of some bars" in capsys.readouterr().out


def test_a_set_remembers_a_missed_limit_and_an_error_wins(draw, capsys):
    draw("a", "LIMIT DEFLECTION=L/10 CASE=DEAD")
    draw("b", "LIMIT DEFLECTION=L/100000 CASE=DEAD")
    words = ["analyse", "in", "--formats", "json", "--jobs", "1", "--skip-unchanged"]
    for _ in range(2):
        assert main(words) == 3
        assert "b.dxf, T1: deflection limit L/100000 FAILS" in capsys.readouterr().out
    rows = list(csv.DictReader(Path("results/summary.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row["limits"] for row in rows] == ["pass", "fail"]
    assert float(rows[1]["limit_ratio"]) == pytest.approx(1e4 * float(rows[0]["limit_ratio"]))
    draw("c", "LOAD FU=1")
    assert main(words) == 1
    assert not list(Path("results").glob("*.bak"))


@pytest.mark.parametrize(("method", "sample"), [("girder", "flat-bent"), ("plate", "two-span-roof")])
def test_other_methods_are_judged_by_stiffness_and_say_so(method, sample):
    model = dxf_bridge.analyse(Path(__file__).parents[3] / "samples" / f"{sample}.dxf").structures[0].model
    model = replace(model, limits=[Limit("deflection", 250, cases=tuple(model.cases))])
    solution = solve(model, method)
    assert solution.limits == solve(model).limits
    assert "limits-by-stiffness" in [finding.code for finding in solution.findings]


def test_a_pass_names_the_load_that_is_in_no_sls_combination(draw):
    combinations = "COMBO NAME=ULS SUM=DEAD + LIVE\nCOMBO NAME=SLS SUM=DEAD"
    draw("a", f"LOAD CASE=LIVE PART=TOP WY=-1e5 ONTO=JOINTS\n{combinations}\nLIMIT DEFLECTION=L/10")
    (message,) = [each for each in dxf_bridge.analyse("in/a.dxf").messages if each.code == "not-combined"]
    assert "is met, but for case LIVE" in message.text
