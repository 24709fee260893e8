"""A run in one row for each structure."""

from typing import Any

import numpy as np

from analysis import Solution
from analysis.arrays import norm, peak
from analysis.results.movement import largest_movement
from analysis.serviceability.limits import worst_check

from ..messages import Message
from ..run import Run
from ..solving import limit_text, place_name
from ..units import Units
from .design import design_values
from .stability import buckling_line, lowest_values


def peaks(solution: Solution, units: Units) -> dict[str, Any]:
    """Forces in the ULS combinations, and deflection in the SLS ones. Without those, in whatever there is."""
    model = solution.model
    found: dict[str, Any] = {}
    if envelopes := solution.envelopes.get("ULS") or solution.envelopes.get("SLS"):
        axial = envelopes.members["axial"]
        for kind, values, cases in (
            ("tension", np.maximum(axial.greatest, 0.0), axial.greatest_case),
            ("compression", np.minimum(axial.least, 0.0), axial.least_case),
        ):
            if peak(values):
                member = int(np.round(np.abs(values) / peak(values), 9).argmax())
                found |= {
                    kind: float(values[member]),
                    f"{kind}_member": model.member_name(member),
                    f"{kind}_case": envelopes.cases[cases[member]],
                }
    if model.has_sections and (names := model.of_state("SLS") or (*solution, *solution.enveloped)):
        travel, place, case = largest_movement(solution, names)
        joint = int(norm(model.joints - place).argmin())
        found |= {"deflection": travel, "deflection_joint": model.joint_name(joint), "deflection_case": case}
        found["deflection_at"] = place_name(model, place, units)
    return found


def shortfalls(run: Run) -> list[tuple[str, str]]:
    return [
        (structure.name, _why(part, structure.solution, run.units))
        for status in ("fail", "incomplete")
        for structure in run.structures
        for part, found in structure.checks.parts.items()
        if found == status and structure.solution is not None
    ]


def _why(part: str, solution: Solution, units: Units) -> str:
    if part == "limits" and (check := worst_check(solution.limits)):
        return limit_text(check, solution, units)
    return f"it BUCKLES: {buckling_line(solution)}" if part == "buckling" else design_values(solution)["design_remark"]


def summary_rows(run: Run, messages: tuple[Message, ...]) -> list[dict[str, Any]]:
    rows = []
    for structure in run.structures or [None]:
        own = [m for m in messages if not m.structures or (structure and structure.name in m.structures)]
        row: dict[str, Any] = {
            "status": structure.status if structure else "refused",
            "overall": structure.checks.overall if structure else "refused",
            "length_unit": run.units.length,
            "force_unit": run.units.force,
            "warnings": sum(message.level == "warning" for message in own),
            "message": next((f"{m.code}: {m.text}" for m in own if m.level != "info"), ""),
        }
        if structure:
            row |= {"structure": structure.name, "kind": structure.model.kind, "members": len(structure.model.members)}
        if structure and structure.solution is not None:
            row |= peaks(structure.solution, run.units) | lowest_values(structure.solution)
            row |= design_values(structure.solution)
            if check := worst_check(structure.solution.limits):
                row |= {"limits": check.status, "limit_ratio": check.ratio}
                row["worst_limit"] = limit_text(check, structure.solution, run.units)
        elif structure and structure.buckled:
            row |= {"order": 2, "buckling_factor": float(structure.buckled.factor)}
            row["buckling_case"] = structure.buckled.case
        rows.append(row)
    return rows
