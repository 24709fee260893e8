"""A number is never rounded to the safe side of its limit."""

import math

import analysis
from plotting.paper.notation import Notation
from plotting.wording import one_in, place_name, place_text, ratio_text
from plotting.wording.movement import limit_message, limit_paragraphs, limit_share, limits_text
from plotting.wording.stability import factor_text

EI, SPAN = 2e4, 10.0
SAG = 5 * SPAN**4 / (384 * EI)  # under 1 kN/m
METRIC = Notation("m", "kN")


def beam(allowed, push=0.0):
    load = analysis.LoadCase(forces=[(0, 0, 0), (-push, 0, 0)], lines=(analysis.LineLoad([0], (0, -1, 0)),))
    limits = [analysis.Limit("deflection", length=allowed, cases="D")]
    model = analysis.frame(
        [(0, 0), (SPAN, 0)], [(0, 1)], 1e-2, 2e8, EI / 2e8, [(1, 1, 0), (0, 1, 0)], {"D": load},
        limits=limits, stability=analysis.Stability(buckling=1), joint_names=("A", "B"), member_names=("7",),
    )  # fmt: skip
    return analysis.solve(model)


def test_ratios_factors_and_spans():
    assert [ratio_text(ratio) for ratio in (1.0, 1.0001, 0.999, math.inf)] == ["1.00", "1.01", "1.00", ">99"]
    assert [factor_text(factor) for factor in (0.9999, 1.0)] == ["0.999", "1.00"]
    assert one_in(249.9) == "249"


def test_a_limit_that_just_fails_never_reads_as_one():
    solution = beam(SAG / 1.0001)
    (check,), ((_, text, role),) = solution.limits, limit_paragraphs(solution, METRIC)
    assert "FAILS, ratio 1.001:" in limit_message(solution, check, str)
    assert (text.startswith("FAIL"), "ratio 1.001" in text, role) == (True, True, "fault")
    assert limit_share(check) == "Deflection 1.01 of its limit."


def test_no_limit_is_met_past_the_euler_load():
    euler = math.pi**2 * EI / SPAN**2
    assert limits_text(beam(2 * SAG, 0.9 * euler)) == "Every limit on movement is met."
    solution = beam(2 * SAG, 1.1 * euler)
    assert "NOT VALID" in limits_text(solution)
    assert limit_paragraphs(solution, METRIC)[0][1].startswith("NOT VALID")


def test_a_place_between_joints():
    model = beam(SAG).model
    place = 0.3 * model.joints[1]
    assert place_text(model, place, METRIC) == "at 3.000 m from joint A towards B"
    assert place_name(model, place, "{:g} m".format) == "on member 7, 3 m from joint A"
