"""Which results get layers in the DXF, which show on opening, and the views that stand beside the drawing."""

from collections.abc import Sequence

from ..job import PADDING
from ..paper.pagination import Block, Placed, shifted
from ..paper.scene import Panel, Shape, rectangle
from ..selection import Envelope
from ..structure import SolvedStructure
from .structure import Composition

FEW = 2  # structures: more have only their summaries beside them


def layered_cases(structure: SolvedStructure) -> list[str]:
    solution, selection = structure.solution, structure.selection
    names = {*selection.named, *(selection.own if structure.job.detail == "full" else ())}
    return [name for name in solution if name in names and not solution[name].loads.is_empty]


def _only_result(structure: SolvedStructure) -> str | None:
    """The one case or combination that the members are designed for, if it has layers."""
    forces = structure.selection.for_forces
    return (
        forces.names[0] if forces and len(forces.names) == 1 and forces.names[0] in layered_cases(structure) else None
    )


def layered_envelopes(structures: Sequence[SolvedStructure]) -> list[list[Envelope]]:
    """For each structure. They share layers, so either each opens on its only case, or all open on an envelope."""
    only = [_only_result(structure) for structure in structures]
    loaded = [(name, each) for name, each in zip(only, structures, strict=True) if each.selection.for_forces]
    on_cases = all(set(layered_cases(each)).intersection(only) == {name} for name, each in loaded)
    found = []
    for selection in (structure.selection for structure in structures):
        first = [] if on_cases or selection.for_forces is None else [selection.for_forces]
        found.append(list(dict.fromkeys([*first, *selection.envelopes])))
    return found


def opening(structure: SolvedStructure, envelopes: Sequence[Envelope]) -> str | None:
    forces = structure.selection.for_forces
    return forces.heading if forces and forces in envelopes else _only_result(structure)


def further_views(composition: Composition) -> dict[str, list[Block]]:
    """By case or envelope. They take turns in one place. A plane structure's forces are on the drawing itself."""
    structure = composition.structure
    if structure.job.detail == "summary" or (structure.job.detail == "standard" and structure.selection.summarises):
        return {}
    found: dict[str, list[Block]] = {
        name: [*(views.diagrams if structure.is_plane else views.panels), *views.workings]
        for name, views in composition.cases.items()
    }
    if structure.selection.summarises:
        for envelope, views in composition.envelopes.items():
            shown = [*views.vehicle, *views.others] if structure.is_plane else views.panels
            found[envelope.heading] = [*shown, *views.tables]
    return found


def framed_summary(composition: Composition) -> Placed:
    """Its boxes lean on the sheet's border, so here they need one of their own."""
    wide, high = composition.structure.job.room
    box = (0.0, -high - 2 * PADDING, wide + 2 * PADDING, 0.0)
    frame = Panel([Shape(rectangle(box), "rule")], box)
    return [(frame, 0.0, 0.0), *shifted(composition.summary.pages[0], PADDING, -PADDING)]


def common_views(composition: Composition) -> list[Block]:
    """Those that always show, below the summary: the names of members, and the views of the standard sheets."""
    structure = composition.structure
    if structure.job.detail == "summary" or (structure.job.detail == "standard" and len(structure.job.subjects) > FEW):
        return []
    named = composition.geometry if structure.is_plane or structure.job.detail == "full" else []
    return [*named, *(panel for sheet in composition.standard for panel, _, _ in sheet.placed if panel.window)]
