"""Carries a linear solution on, as far as its model's `stability` asks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..findings import Finding, listed, refusal
from ..results.case import CaseResult, CaseResults
from ..results.modes import BuckledError
from ..results.solution import Solution
from ..solver.actions import gather_actions
from ..solver.moving_loads import ByPosition
from ..solver.slack import with_slack
from ..solver.stiffness import StiffnessSolver
from .buckling import buckling_of, worst_position
from .elements import Elements
from .second_order import second_order, second_order_of_each
from .shape_functions import basis_for
from .sway import slack_sets, sway_warning
from .vibration import mass_loads, vibration_of

MOST_TAUT = 4.0  # L√(N/EI) for each shape function


def with_stability(linear: Solution, solver: StiffnessSolver) -> Solution:
    model, wanted = linear.model, linear.model.stability
    if wanted.is_linear and not len(model.beams):
        return linear
    if not model.has_sections and not wanted.is_linear:
        raise refusal("no-section", "Second order, buckling and frequencies depend on stiffness. Give A and E.")
    elements, solution = Elements(solver), linear
    strength = [name for name in (model.of_state("ULS") or linear.enveloped) if linear.has(name)]
    if wanted.order == 2:
        solution = _to_second_order(elements, linear)
    elif strength and len(model.beams) and model.has_sections:
        solution = _with_findings(solution, sway_warning(elements, linear, strength))
    if wanted.buckling:
        solution = _with_buckling(elements, linear, solution, strength)
    if wanted.modes:
        solution = _with_modes(elements, solution)
    return solution


def _with_findings(solution: Solution, findings: list[Finding]) -> Solution:
    return replace(solution, findings=(*solution.findings, *findings)) if findings else solution


def _to_second_order(elements: Elements, linear: Solution) -> Solution:
    """Cases that go into combinations stay first order. Of several that buckle, the worst is named."""
    model = linear.model
    names = [name for name in linear if linear.order_of(name) == 2]
    found = second_order_of_each(elements, names, [linear[name] for name in names])
    buckled = [each for each in found if isinstance(each, BuckledError)]
    solved = {**linear, **{name: each for name, each in zip(names, found, strict=True) if isinstance(each, CaseResult)}}
    if buckled:
        worst = min(buckled, key=lambda error: error.factor)
        if others := [error.case for error in buckled if error is not worst]:
            (finding,) = worst.findings
            text = f"{finding.text} It also buckles in {listed('combination', others, 6)}."
            worst.findings = (replace(finding, text=text),)
        raise worst
    solution = replace(linear, cases=CaseResults(model, solved))
    solution = _with_findings(solution, _taut_beams(elements, [solved[name] for name in names]))
    if not model.vehicles:
        return solution

    def further(name: str, result: CaseResult) -> CaseResult:
        return second_order(elements, name, result) if linear.order_of(name) == 2 else result

    moving = ByPosition(elements.system, elements.solver, further)
    for name in (*model.vehicles, *model.combinations):
        if linear.has(name) and name not in linear:
            moving.solved[name] = moving.envelope(name)
    return replace(solution, _moving=moving)


def _taut_beams(elements: Elements, results: Sequence[CaseResult]) -> list[Finding]:
    """A taut beam bends only within L/kL of its ends, and past some kL the shape functions cannot follow that."""
    model = elements.model
    if not results or not len(model.beams):
        return []
    tension = np.column_stack([result.axial for result in results]).clip(min=0.0)
    kl = elements.stability_parameters(tension)
    taut = model.beams[kl > MOST_TAUT * basis_for(model, model.loading(""), kl.max()).count]
    if not len(taut):
        return []
    text = (
        f"With L√(N/EI) up to {kl.max():.0f}, the tension in {model.name_members(taut)} makes it a cable, and the "
        "moments between its ends are not reliable. Give it TYPE=TENSION, or draw it in shorter members."
    )
    return [Finding("warning", "taut", text, members=tuple(taut.tolist()))]


def _with_buckling(elements: Elements, linear: Solution, solution: Solution, names: list[str]) -> Solution:
    count, found = linear.model.stability.buckling, {}
    positions = ByPosition(elements.system, elements.solver)
    for name in names:
        if name in linear:
            found[name] = buckling_of(elements, linear[name], count)
        else:
            found[name] = worst_position(elements, positions.results(name), count)
    lowest = {name: each.factors[0] for name, each in found.items() if each.factors}
    findings = []
    if not lowest:
        findings.append(Finding("info", "no-buckling", "Nothing buckles, at any multiple of these loads."))
    elif lowest[worst := min(lowest, key=lowest.__getitem__)] < 1:
        shape = found[worst].shapes[0]
        text = (
            f"{worst} is past its buckling load, with a factor of {min(lowest[worst], 0.999):.3g}: "
            f"{shape.description}. Its linear results do not hold."
        )
        findings.append(Finding("warning", "buckled", text, members=(shape.peak[0],)))
    return replace(_with_findings(solution, findings), buckling=found)


def _with_modes(elements: Elements, solution: Solution) -> Solution:
    """Tension-only members that the mass's own weight leaves slack, even as it sways, add no stiffness."""
    model = elements.model
    sets: Sequence[Array | None] = [None]
    if len(model.ties):
        actions = gather_actions(elements.system, {"the mass": mass_loads(model)})
        slack = with_slack(elements.system, elements.solver, actions).slack[:, 0]
        sets = slack_sets(elements, mass_loads(model), slack)
    found = [vibration_of(elements, slack) for slack in sets]
    vibration, findings = min(found, key=lambda each: each[0].frequencies[0])
    return replace(_with_findings(solution, findings), vibration=vibration)
