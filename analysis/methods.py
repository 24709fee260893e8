"""Solving a model, by any method."""

from dataclasses import replace

from .findings import AnalysisError, Finding, MechanismError, refusal
from .girders import solve_by_girders
from .model.model import Model
from .plates.method import INSTEAD, solve_by_plates
from .plates.search import name_folding_panels
from .results.case import CaseResults
from .results.solution import Solution
from .serviceability.limits import limits_of
from .solution_warnings import idealisation_findings, solution_warnings
from .solver.actions import gather_actions, load_faults
from .solver.assembly import System, assemble
from .solver.factor import one_thread
from .solver.mechanisms import MOST_BARS
from .solver.moving_loads import solve_vehicles
from .solver.recovery import recover
from .solver.slack import MOST_TIES, with_slack
from .solver.stiffness import StiffnessSolver
from .stability.analyses import with_stability

METHODS = ("stiffness", "plate", "girder")


def solve(model: Model, method: str = "stiffness") -> Solution:
    """Every case and combination. Raises `AnalysisError`, or its kind `MechanismError`, with the cause."""
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    with one_thread():
        system = assemble(model)
        _require_within_limits(system, method)
        solver = _stable_solver(system, method)
        # Combinations are only added up, unless members can go slack or a method shows its working for each.
        adds_up = method == "stiffness" and not len(model.ties)
        actions = gather_actions(system, model.cases if adds_up else model.loadings)
        slackened, slack, left_out, not_unique = with_slack(system, solver, actions)
        solved = recover(system, slackened, *solver(slackened), slack)
        results = CaseResults(model, solved, model.fixed_combinations if adds_up else ())
        findings = (*solver.findings, *idealisation_findings(system), *left_out)
        solution = Solution(system, results, findings, _not_unique=not_unique, _check_limits=limits_of)
        if model.vehicles:
            moving, more = solve_vehicles(system, solver, solved)
            solution = replace(solution, _moving=moving, findings=(*findings, *more))
        solution = whole = with_stability(solution, solver)
        if method == "plate":
            solution = solve_by_plates(system, actions.only(results), solution)
        elif method == "girder":
            solution = solve_by_girders(system, actions.only(results), solution)
        solution = replace(solution, buckling=whole.buckling, vibration=whole.vibration)
        return replace(solution, findings=(*solution.findings, *solution_warnings(solution)))


def _require_within_limits(system: System, method: str) -> None:
    if (ties := len(system.model.ties)) > MOST_TIES:
        raise refusal("limit", f"{ties:,} tension-only members in one structure; the limit is {MOST_TIES:,}.")
    code = "not-plates" if method == "plate" else "not-girder"
    if method != "stiffness" and system.model.vehicles:
        names = ", ".join(system.model.vehicles)
        raise refusal(code, f"The {method} method does not take a MOVING load ({names}). {INSTEAD}")
    if method != "stiffness" and system.model.stability.order == 2:
        raise refusal(code, f"The {method} method is first order, and does not take SOLVE ORDER=2. {INSTEAD}")
    if method == "plate" and len(system.ideal.bars) > MOST_BARS:
        raise refusal("limit", f"The plate analogy takes up to {MOST_BARS:,} bars. {INSTEAD}")


def _stable_solver(system: System, method: str) -> StiffnessSolver:
    """A mechanism and the loads that nothing could carry are reported together."""
    model, faults = system.model, load_faults(system)
    if not model.has_sections and model.springs.any() and system.indeterminacy > 0:
        faults.append(
            Finding("error", "no-section", "Springs share load with the members, so the members need A and E.")
        )
    try:
        solver = StiffnessSolver(system)
    except MechanismError as error:
        if method == "plate":
            error.findings += name_folding_panels(system, error.shape)
        error.findings += tuple(faults)
        raise
    if faults:
        raise AnalysisError(*faults)
    return solver
