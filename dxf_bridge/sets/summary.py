"""A run in one row for each structure, by the columns of summary.csv."""

from typing import Any

import numpy as np

from analysis import Solution
from analysis.arrays import norm, peak
from analysis.results.extremes import largest_movement
from analysis.serviceability.limits import worst_check
from plotting.selection import first_largest
from plotting.wording import place_name
from plotting.wording.stability import lowest_buckling
from plotting.wording.status import part_text

from ..messages import Message
from ..run import Run
from ..units import Units
from ..writing.results import bounded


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
            row |= result_values(structure.solution, run.units)
        elif structure and (error := structure.buckled):
            row |= {"order": 2, "buckling_factor": float(error.factor), "buckling_case": error.case}
        rows.append(row)
    return rows


def shortfalls(run: Run) -> list[tuple[str, str]]:
    return [
        (structure.name, part_text(structure.solution, part, run.units.of_length))
        for status in ("fail", "incomplete")
        for structure in run.structures
        for part, found in structure.checks.parts.items()
        if found == status and structure.solution is not None
    ]


def result_values(solution: Solution, units: Units) -> dict[str, Any]:
    """Only those that it has."""
    model = solution.model
    values = extreme_values(solution, units) | {"order": model.stability.order}
    if name := lowest_buckling(solution):
        values |= {"buckling_factor": float(solution.buckling[name].factors[0]), "buckling_case": name}
    if solution.vibration and solution.vibration.frequencies:
        values["frequency"] = float(solution.vibration.frequencies[0])
    if check := worst_check(solution.limits):
        values |= {"limits": check.status, "limit_ratio": check.ratio}
        values["worst_limit"] = part_text(solution, "limits", units.of_length)
    if verdict := solution.design:
        values |= {"design": verdict.status, "weight": float(verdict.weight)}
        values["design_remark"] = part_text(solution, "members", units.of_length)
        if (member := verdict.governing) is not None:
            found = verdict.members[member]
            values |= {"design_ratio": bounded(found.ratio), "design_member": model.member_name(member)}
            values |= {"design_case": found.case, "design_clause": found.clause}
    return values


def extreme_values(solution: Solution, units: Units) -> dict[str, Any]:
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
                member = first_largest(np.abs(values))
                found |= {
                    kind: float(values[member]),
                    f"{kind}_member": model.member_name(member),
                    f"{kind}_case": envelopes.cases[cases[member]],
                }
    if model.has_sections and (names := model.of_state("SLS") or (*solution, *solution.enveloped)):
        movement, place, case = largest_movement(solution, names)
        joint = int(norm(model.joints - place).argmin())
        found |= {"deflection": movement, "deflection_joint": model.joint_name(joint), "deflection_case": case}
        found["deflection_at"] = place_name(model, place, units.of_length)
    return found
