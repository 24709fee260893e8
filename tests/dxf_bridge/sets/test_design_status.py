"""A design's verdict in the terminal, the result files and a set's summary, and exit status 3."""

import csv
import json
from pathlib import Path

import pytest

import dxf_bridge
from drafting import Drawing
from dxf_bridge.command.main import main
from dxf_bridge.sets.batch import COLUMNS
from plotting.wording import ratio_text

STRENGTH = 0.9 * 50 * 3.37  # kip: a 10 ft hanger of HSS4X4X1/4 in A500 C yields, by D2(a)
TUBE = "SECTION NAME=HSS4X4X1/4 A500 C NET=1 FU=70 ksi"


def hanger(name, load, *notes, section=TUBE, count=1):
    Path("in").mkdir(exist_ok=True)
    drawing = Drawing(Path(f"in/{name}.dxf"))
    for x in range(0, 20 * count, 20):
        drawing.chain((x, 0), (x, 10))
    drawing.save()
    lines = ["UNITS LENGTH=ft FORCE=kip", section, "PIN Y=10", "SUPPORT FIX=X Y=0", f"LOAD FY=-{load} Y=0"]
    lines += ["COMBO ULS = 1 LOAD", "BRACED Y=0", *(notes or ["DESIGN CODE=AISC-LRFD"])]
    Path(f"in/{name}.notes.txt").write_text("\n".join(lines))
    return f"in/{name}.dxf"


def rows(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    ("load", "status", "words", "exit_status"), [(100, "pass", "design passes", 0), (200, "fail", "design FAILS", 3)]
)
def test_one_drawing(capsys, load, status, words, exit_status):
    path, ratio = hanger("a", load), load / STRENGTH
    assert main(["analyse", path, "--formats", "json,csv"]) == exit_status
    said = capsys.readouterr().out
    assert f"result: {words}" in said
    assert f"Greatest ratio {ratio:.3f}: TRUSS, member 1" in said
    assert f"TRUSS  HSS4X4X1/4 A500 C  {ratio:.3f}  D2(a)" in said
    assert main(["check", path]) == exit_status
    assert (f"solved, but its {words}" if exit_status else ": sound") in capsys.readouterr().out
    design = json.loads(Path("results/a.json").read_text())["structures"][0]["design"]
    assert (design["status"], design["governing"], design["groups"][0]["members"]) == (status, "1", ["1"])
    assert design["weight"] == pytest.approx(3.37 / 144 * 10 * 0.490, rel=1e-3)
    assert design["assumptions"]
    for found in (design["members"]["1"], *rows("results/a.design.csv")):
        assert (float(found["ratio"]), found["case"], found["clause"]) == (pytest.approx(ratio), "ULS", "D2(a)")


def test_what_is_not_checked_is_never_a_pass(capsys):
    path = hanger("a", 1, section="SECTION A=3 in2 E=29000 ksi FY=50 ksi FU=65 ksi")
    assert main(["analyse", path, "--formats", "json,csv"]) == 3
    said = capsys.readouterr()
    assert "design is INCOMPLETE" in said.out
    assert "warning not-checked" in said.err
    member = json.loads(Path("results/a.json").read_text())["structures"][0]["design"]["members"]["1"]
    (row,) = rows("results/a.design.csv")
    assert (member["ratio"], row["ratio"], row["design"], row["reason"]) == (None, "", "incomplete", member["reason"])
    assert "catalogue" in member["reason"]


def test_a_case_that_is_left_out_shows_in_the_table():
    run = dxf_bridge.analyse(hanger("a", 1, "DESIGN CODE=AISC-LRFD", "LOAD CASE=HOIST FY=-500 Y=0"))
    assert run.meets_limits
    assert not run.passes
    run.write("results", "csv")
    assert [row["design"] for row in rows("results/a.design.csv")] == ["pass", "incomplete"]


def test_a_failure_never_reads_as_one():
    assert [ratio_text(ratio, 3) for ratio in (1.0, 1.0001, 0.9999, float("inf"))] == ["1.000", "1.001", "1.000", ">99"]


def test_an_earlier_verdict_does_not_stay_behind():
    for notes, is_there in ((["DESIGN CODE=AISC-LRFD"], True), (["DESIGN CODE=AISC-ASD"], True), (["# none"], False)):
        dxf_bridge.analyse(hanger("a", 100, *notes)).write("results", "csv")
        assert Path("results/a.design.csv").exists() == is_there
    assert not list(Path("results").glob("*.bak"))


def test_a_set_remembers_a_failure_and_an_error_wins(capsys):
    hanger("a", 100), hanger("b", 200), hanger("c", 200, "# no design")
    Path("results").mkdir()
    Path("results/summary.csv").write_bytes(f"{','.join(COLUMNS[:26])}\r\n".encode("utf-8-sig"))  # an earlier form
    words = ["analyse", "in", "--formats", "json", "--jobs", "1", "--skip-unchanged"]
    for _ in range(2):
        assert main(words) == 3
        assert f"b.dxf, T1: design FAILS: Greatest ratio {200 / STRENGTH:.3f}" in capsys.readouterr().out
    found = rows("results/summary.csv")
    assert [row["design"] for row in found] == ["pass", "fail", ""]
    assert (float(found[1]["design_ratio"]), found[1]["design_clause"]) == (pytest.approx(200 / STRENGTH), "D2(a)")
    hanger("d", 1, "DESIGN CODE=AISC")
    assert main(words) == 1
    assert not list(Path("results").glob("*.bak"))


@pytest.mark.parametrize("count", [1, 3])
def test_the_chosen_lines_paste_back_from_the_terminal(capsys, count):
    """100 kip needs 2.22 in²: more than the 1.77 of the thinnest, and less than the 2.58 of the next."""
    path = hanger("a", 100, section="SECTION CHOOSE=HSS4X4* GRADE=A500 C NET=1 FU=70 ksi", count=count)
    assert main(["analyse", path, "--formats", "json"]) == 0
    lines = [line.strip() for line in capsys.readouterr().out.splitlines() if line.strip().startswith("SECTION")]
    structures = json.loads(Path("results/a.json").read_text())["structures"]
    assert [line.partition("  #")[0] for line in lines] == [s["design"]["chosen"][0]["line"] for s in structures]
    assert {s["members"][0]["section"] for s in structures} == {"HSS4X4X3/16"}
    again = dxf_bridge.analyse(hanger("b", 100, section="\n".join(lines), count=count))
    assert not again.messages
    ratios = [structure.solution.design.members[0].ratio for structure in again.structures]
    assert ratios == pytest.approx([100 / (45 * 2.58)] * count)


def test_no_section_passes(capsys):
    assert main(["analyse", hanger("a", 900, section="SECTION CHOOSE=HSS4X4* A500 C"), "--formats", "json"]) == 3
    said = capsys.readouterr()
    assert "DOES NOT PASS" in said.out
    assert "warning sizing" in said.err
