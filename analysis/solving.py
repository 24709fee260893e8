"""Solving a model, and designing it if it asks for that."""

from dataclasses import replace

from . import methods
from .design.checking import Checking
from .design.faults import design_faults
from .design.sizing.search import sized
from .design.verdicts import findings_of, verdict_of
from .findings import AnalysisError
from .model.model import Model
from .progress import begin
from .results.solution import Solution
from .solver.factor import one_thread


def solve(model: Model, method: str = "stiffness") -> Solution:
    """Every case and combination. Raises `AnalysisError`, or its kind `MechanismError`, with the cause.

    If the design has choices, the solution's model has the sections that were chosen.
    """
    begin("solving")
    if model.design is None:
        return methods.solve(model, method)
    if faults := design_faults(model):
        raise AnalysisError(*faults)
    with one_thread():
        if model.design.choices:
            begin("sizing")
            checking, chosen = sized(model, model.design)
            begin("solving")
            solution = methods.solve(checking.model, method)
        else:
            solution = methods.solve(model, method)
            begin("design")
            checking, chosen = Checking(model, model.design).check(model.of_state("ULS")), ()
        verdict = replace(verdict_of(checking), chosen=chosen)
    return replace(solution, design=verdict, findings=(*solution.findings, *findings_of(model, verdict)))
