"""What a solve gives can be printed, copied and sent to another process."""

import pickle
from dataclasses import replace
from pathlib import Path

import pytest

import analysis
import dxf_bridge
from analysis import Limit, LineLoad, LoadCase, Stability, Track, Vehicle

SAMPLES = Path(__file__).parents[3] / "samples"


def beam(**more):
    cases = {"D": LoadCase(lines=[LineLoad([0], (0, -10))]), "P": [(0, 0), (-5, 0)]}
    sums = {f"{state}{k}": {"D": 1, "P": k / 250} for state in ("ULS", "SLS") for k in range(250)}
    fixed, limits = [(1, 1, 0), (0, 1, 0)], [Limit("deflection", 250)]
    model = analysis.frame([(0, 0), (8, 0)], [(0, 1)], 1e-2, 2e8, 1e-4, fixed, cases, combinations=sums, limits=limits)
    return replace(model, **more)


def assert_short(*records):
    for record in records:
        assert len(text := repr(record)) < 260 and "\n" not in text and "array(" not in text, text


def test_reprs_stay_short_with_500_combinations():
    stability = Stability(buckling=1, modes=1, mass={"D": 1}, gravity=9.81)
    solution = analysis.solve(beam(stability=stability, vehicles={"V": Vehicle([Track([0])], (10,))}))
    case, envelopes, buckling = solution["ULS7"], solution.envelopes["ULS"], solution.buckling["ULS7"]
    assert_short(solution, solution.cases, solution.envelope, solution.vibration, *solution.limits)
    assert_short(case, case.diagrams, case.extremes["sag"], case.loads, *case.loads.lines, solution.model.vehicles["V"])
    assert_short(envelopes, envelopes.reactions, buckling, *buckling.shapes)
    assert "cases D, P, ULS0, ULS1, ULS2, ULS3 and 496 more" in repr(solution)


def test_the_workings_of_the_other_methods_have_short_reprs():
    (girder,) = dxf_bridge.analyse(SAMPLES / "flat-bent.dxf", method="girder").structures[0].solution.girders
    plates = dxf_bridge.analyse(SAMPLES / "two-span-roof.dxf", method="plate").structures[0].solution.plates
    assert_short(girder, *girder.cases.values(), plates, *plates.plates, *plates.unknowns, *plates.cases.values())


@pytest.mark.parametrize("copy", [lambda each: pickle.loads(pickle.dumps(each)), replace])
def test_a_copy_of_a_solution_still_checks_its_limits(copy):
    (check,) = copy(analysis.solve(beam(vehicles={"V": Vehicle([Track([0])], (10,))}))).limits
    assert check.movement == pytest.approx(5 * 10 * 8**4 / (384 * 2e4))
