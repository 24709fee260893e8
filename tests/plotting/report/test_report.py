"""The report's order and length, and that its sums add up as they are printed."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

import analysis
import dxf_bridge
from analysis import Limit, LineLoad, LoadCase, Stability
from plotting.job import Job, Subject
from plotting.paper.notation import Notation
from plotting.paper.scene import Text
from plotting.report.pages import report_pages
from plotting.report.worksheet import HandChecks

SAMPLES = Path(__file__).parents[3] / "samples"
PIN, FREE, ROLLER = (1, 1, 0), (0, 0, 0), (0, 1, 0)
NUMBER = r"-?\d+(?:\.\d+)?"


def pages_of(model, choice=None, metres=1.0, **more):
    notation = Notation("m" if metres == 1 else "mm", "kN")
    job = Job([Subject("F1", model, analysis.solve(model))], [], notation, "job.dxf", "abc", "dxf-bridge", **more)
    return report_pages(job, choice or HandChecks())


def words(pages):
    texts = (item for page in pages for panel, _, _ in page.panels[1:] for item in panel.items)
    return " ".join(item.text for item in texts if isinstance(item, Text))


def portal(sums, k=1.0):
    """8 m by 4 m, on a pin and a roller, so that its beam is simply supported. `k` units make a metre."""
    cases = {"D": LoadCase(lines=(LineLoad([1], (0, -10 / k)),)), "W": LoadCase(lines=(LineLoad([0], (1 / k, 0)),))}
    return analysis.frame(
        [(0, 0), (0, 4 * k), (8 * k, 4 * k), (8 * k, 0)], [(0, 1), (1, 2), (3, 2)], 1e-2 * k**2, 2e8 / k**2,
        1e-3 * k**4, [PIN, FREE, FREE, ROLLER], cases, combinations=sums,
    )  # fmt: skip


SUMS = {"U1": {"D": 1.0, "W": 1.5}, "U2": {"D": 1.5}, "SLS": {"D": 1.0}}


def test_it_goes_as_a_checker_reads():
    text = words(pages_of(portal(SUMS), notes_files=[("job.notes.txt", "def")]))
    titles = ["BASIS", "GEOMETRY", "SECTIONS", "LOADS", "COMBINATIONS", "GOVERNING RESULTS", "CHECKS", "TABLES"]
    places = [text.index(f"{number}  {title}") for number, title in enumerate(titles, start=1)]
    assert places == sorted(places)
    assert "job.dxf SHA-256 abc Notes job.notes.txt SHA-256 def" in text[: places[1]]
    assert "--detail full" in text
    assert "END FORCES OF BENDING MEMBERS" not in text
    assert "END FORCES OF BENDING MEMBERS" in words(pages_of(portal(SUMS), detail="full"))


@pytest.mark.parametrize("k", [1.0, 1000.0])
def test_the_governing_moment_is_worked_from_the_end_forces(k):
    text = words(pages_of(portal(SUMS, k), metres=1 / k))
    assert "checked under U2 = 1.5 D" in text
    assert "the loads = 0 + 60 x - 7.5 x²" in text  # wL/2 and w/2
    assert "x = 4.0000 m: M = 120.0 kN·m. The program gives 120.0 kN·m" in text  # wL²/8
    for body in ("THE WHOLE STRUCTURE", "COLUMN 0 TO 1", "COLUMN 3 TO 2", "THE FRAMING ON THE COLUMNS", "MEMBER 1"):
        assert f"FORCES ON {body}" in text


def test_a_case_and_a_member_can_be_chosen():
    text = words(pages_of(portal(SUMS), HandChecks("W", ["0"])))
    assert "Member 0, in case W" in text
    assert "M = -8.000 kN·m" in text  # 4 kN × 4 m, less wh²/2


def test_more_combinations_only_lengthen_their_list():
    many = {f"C{k}": {"D": 1 + k / 100} for k in range(20)}
    few, more = (words(pages_of(portal(sums))) for sums in (SUMS, SUMS | many))
    assert more.count("C7") == 1
    assert len(more[more.index("6  GOV") :]) == pytest.approx(len(few[few.index("6  GOV") :]), rel=0.02)


@pytest.mark.parametrize("name", ["gabled-bent", "floor-frame"])
def test_each_sum_adds_up_as_printed(name):
    text = words(pages_of(dxf_bridge.analyse(SAMPLES / f"{name}.dxf").structures[0].model))
    sums = re.findall(rf"Σ\w+ = ({NUMBER}(?: [+-] {NUMBER})+) = ({NUMBER})", text)
    assert len(sums) >= 10
    for left, right in sums:
        terms = [float(each) for each in left.replace("- ", "-").replace("+ ", "").split()]
        assert sum(terms) == pytest.approx(float(right), abs=1e-7)
        assert abs(float(right)) <= 1e-3 * max(map(abs, terms))
    assert "OUT OF BALANCE" not in text


def test_a_limit_is_not_said_to_be_met_past_buckling():
    # A cantilever of EI = 2000 kN·m² and 4 m buckles at π²EI/4L² = 308 kN.
    post = analysis.frame(
        [(0, 0), (0, 4)], [(0, 1)], 1e-2, 2e8, 1e-5, [(1, 1, 1), FREE],
        {"D": LoadCase(lines=(LineLoad([0], (0.01, 0)),), forces=[(0, 0), (0, -600)])},
        combinations={"ULS": {"D": 1.0}, "SLS": {"D": 1.0}},
    )  # fmt: skip
    limited = replace(post, limits=(Limit("sway", 100),))
    assert "Every limit on movement is met" in words(pages_of(limited))
    text = words(pages_of(replace(limited, stability=Stability(buckling=1))))
    assert "FAIL, buckling" in text
    assert "is met" not in text
    assert "NOT VALID past buckling" in text
