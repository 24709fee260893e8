"""Every outlet gives the one status, over the combinations of design, limits, buckling and refusal.

The structure is a pinned 30 ft strut of HSS4X4X1/4 (A = 3.37 in², I = 7.80 in⁴), and one with no support is refused.
"""

import csv
import json
import math
from itertools import product
from pathlib import Path
from threading import Event

import pytest

import dxf_bridge
from drafting import Drawing
from dxf_bridge.command.main import main
from dxf_bridge.options import Reading, Writing
from dxf_bridge.sets.batch import COLUMNS, SUMMARY_KIND
from dxf_bridge.sets.tasks import Task
from dxf_bridge.sets.watch import keep_watching
from legibility import pages_of

LENGTH, EI = 360, 29_000 * 7.80
EULER = math.pi**2 * EI / LENGTH**2  # 17.2 kip, and the design strength is 0.9 × 0.877 of it
SAG = 1e-3 * LENGTH**3 / (48 * EI)  # under 0.001 kip at mid-span
LIMITS = {
    None: [],
    "pass": [f"LIMIT DEFLECTION={2 * SAG:.6f} in CASE=SIDE"],
    "fail": [f"LIMIT DEFLECTION={SAG / 2:.6f} in CASE=SIDE"],
    "incomplete": ["LIMIT SWAY=H/300 CASE=SIDE"],  # it lies level, and so has no height
}
DESIGN = ["DESIGN CODE=AISC-LRFD"]
# The load over Euler's, the notes, and what they should give.
MEMBERS = {
    "plain": (0.5, [], {}),
    "stable": (0.5, ["SOLVE BUCKLING=1"], {}),
    "buckled": (1.25, ["SOLVE BUCKLING=1"], {"buckling": "fail"}),
    "strong": (0.5, [*DESIGN, "SOLVE BUCKLING=1"], {"members": "pass"}),
    "weak": (0.9, [*DESIGN, "SOLVE BUCKLING=1"], {"members": "fail"}),
    "omitted": (0.5, [*DESIGN, "LOAD CASE=HOIST FX=-1 AT=360,0"], {"members": "incomplete"}),
    "collapsed": (1.25, [*DESIGN, "SOLVE BUCKLING=1"], {"buckling": "fail", "members": "fail"}),
}


def strut(members, limit=None, refused=False, name="a"):
    share, notes, _ = MEMBERS[members]
    Path("in").mkdir(exist_ok=True)
    drawing = Drawing(Path(f"in/{name}.dxf")).chain((0, 0), (180, 0), (360, 0), layer="BEAM")
    if refused:
        drawing.chain((1000, 0), (1360, 0), layer="BEAM")  # it has no support
    lines = ["UNITS LENGTH=in FORCE=kip", "SECTION NAME=HSS4X4X1/4 A500 C", "PIN AT=0,0", "ROLLER AT=360,0"]
    lines += [f"LOAD FX=-{share * EULER} AT=360,0", "LOAD CASE=SIDE FY=-0.001 AT=180,0", "COMBO ULS = 1 LOAD + 1 SIDE"]
    Path(f"in/{name}.notes.txt").write_text("\n".join([*lines, *notes, *LIMITS[limit]]))
    return str(drawing.save())


def expected(members, limit):
    parts = dict(MEMBERS[members][2])
    if limit:
        parts["limits"] = "void" if limit == "pass" and "buckling" in parts else limit
    return next((each for each in ("fail", "incomplete", "pass") if each in parts.values()), "none"), parts


def summary():
    return list(csv.DictReader(Path("results/summary.csv").read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    ("members", "limit", "refused"),
    [*product(MEMBERS, LIMITS, [False]), ("plain", None, True), ("strong", "pass", True), ("buckled", "pass", True)],
)
def test_every_outlet_agrees(capsys, members, limit, refused):
    path, (overall, parts) = strut(members, limit, refused), expected(members, limit)
    falls_short, is_designed = overall in ("fail", "incomplete"), "members" in parts
    exit_status = 1 if refused else 3 if falls_short else 0

    run = dxf_bridge.check(path)
    assert (run.overall, run.passes) == ("refused" if refused else overall, not exit_status)
    assert run.meets_limits == (limit in (None, "pass") and not refused)
    assert main(["check", path]) == exit_status
    assert (": sound" in capsys.readouterr().out) == (not exit_status)

    options = {"formats": ["json"], "detail": "summary", "bind": "results/set.pdf", "skip_unchanged": True}
    words = ["analyse", "in", "--formats", "json", "--detail", "summary", "--set", "results/set.pdf"]
    assert main(words) == exit_status
    (said,) = [line for line in capsys.readouterr().out.splitlines() if "result:" in line]
    assert ("FAILS" in said or "BUCKLES" in said) == (overall == "fail")
    assert ("limits are met" in said) == (parts.get("limits") == "pass")
    assert ("design passes" in said) == (parts.get("members") == "pass")

    (outcome,) = dxf_bridge.analyse_set("in", **options)
    assert (outcome.skipped, outcome.passes) == (True, not exit_status)
    assert len(outcome.shortfalls) == sum(each in ("fail", "incomplete") for each in parts.values())
    assert [row["overall"] for row in summary()] == [overall, *["refused"] * refused]
    assert summary()[0]["limits"] == (limit or "")
    assert SUMMARY_KIND.is_untouched(Path("results/summary.csv").read_bytes())

    structure, *others = json.loads(Path("results/a.json").read_text())["structures"]
    assert structure["overall"] == {"status": overall, "parts": parts}
    assert [each["overall"]["status"] for each in others] == ["refused"] * refused
    assert any("caveat" in each for each in structure["limit_checks"]) == (parts.get("limits") == "void")
    if "buckling" in structure:
        assert structure["buckling"]["ULS"] == pytest.approx([1 / MEMBERS[members][0]], rel=1e-3)

    cover, *sheets = pages_of(Path("results/set.pdf"))
    (sheet,) = [each for each in sheets if "RESULT: " in each]
    assert f"not analysed: {falls_short + refused}." in cover
    assert ("FAIL" in cover) == (overall == "fail")
    headline = overall.upper() if is_designed or overall == "fail" else "STRENGTH NOT CHECKED"
    assert f"RESULT: {headline}" in sheet
    assert (f"LRFD: {overall.upper()}." in sheet) == is_designed
    assert ("PASS" in sheet) == ("pass" in parts.values())
    assert ("NOT VALID" in sheet) == ("void" in parts.values())


def test_a_stamp_from_the_release_that_passed_a_buckled_structure_is_not_believed(capsys):
    words = ["analyse", strut("buckled"), "--formats", "json", "--skip-unchanged"]
    assert main(words) == 3
    stamp = Path("results/.a.dxf.stamp")
    record = json.loads(stamp.read_text())
    keys = "fingerprint hashes source status messages rows files title lines skipped index"  # all that 1.1.0 wrote
    stamp.write_text(json.dumps({key: record[key] for key in keys.split()}))
    for is_skipped in (False, True):
        capsys.readouterr()
        assert main(words) == 3
        assert ("skipped" in capsys.readouterr().out) == is_skipped
    assert not list(Path("results").glob("*.bak"))


def test_a_set_names_what_buckles(capsys):
    strut("stable"), strut("buckled", "pass", name="b")
    assert main(["analyse", "in", "--formats", "json", "--jobs", "1"]) == 3
    said = capsys.readouterr().out
    assert "b.dxf, T1: it BUCKLES" in said
    assert [line.split()[-2:] for line in said.splitlines()[:3:2]] == [["limits", "buckling"], ["void", "fail"]]


def test_watching_reports_what_buckles():
    task, stop, seen = Task(Path(strut("buckled")), Path("results"), Reading(), Writing(["json"])), Event(), []
    keep_watching(lambda: [task], lambda outcomes: (seen.extend(outcomes), stop.set()), stop)
    assert [(each.passes, len(each.shortfalls)) for each in seen] == [(False, 1)]


@pytest.mark.parametrize("last", ["message", "weight"])  # in releases 1.0.0 and 1.1.0
def test_the_summary_of_an_earlier_release_is_still_ours(last):
    columns = COLUMNS[: COLUMNS.index(last) + 1]
    row = ["a.dxf", "T1", "solved", *[""] * (len(columns) - 3)]
    assert SUMMARY_KIND.is_untouched(f"{','.join(columns)}\r\n{','.join(row)}\r\n".encode("utf-8-sig"))
