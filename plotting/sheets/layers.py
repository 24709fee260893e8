"""Which results get layers in the DXF, which show on opening, and the views that stand beside the drawing."""

from collections.abc import Sequence

from ..job import PADDING
from ..paper.layout import Block
from ..paper.packing import Placed, shifted
from ..paper.scene import Panel, Shape, rectangle
from ..selection import Enveloped
from ..views.structure import Setting
from .structure import Composition

FEW = 2  # structures: more have only their summaries beside them


def layered_cases(setting: Setting) -> list[str]:
    solution, selection = setting.solution, setting.selection
    names = {*selection.named, *(selection.own if setting.job.detail == "full" else ())}
    return [name for name in solution if name in names and not solution[name].loads.is_empty]


def _only_result(setting: Setting) -> str | None:
    """The one case or combination that the members are designed for, if it has layers."""
    forces = setting.selection.for_forces
    return forces.names[0] if forces and len(forces.names) == 1 and forces.names[0] in layered_cases(setting) else None


def layered_envelopes(settings: Sequence[Setting]) -> list[list[Enveloped]]:
    """For each structure. They share layers, so either each opens on its only case, or all open on an envelope."""
    only = [_only_result(setting) for setting in settings]
    loaded = [(name, each) for name, each in zip(only, settings, strict=True) if each.selection.for_forces]
    on_cases = all(set(layered_cases(each)).intersection(only) == {name} for name, each in loaded)
    found = []
    for selection in (setting.selection for setting in settings):
        first = [] if on_cases or selection.for_forces is None else [selection.for_forces]
        found.append(list(dict.fromkeys([*first, *selection.envelopes])))
    return found


def opening(setting: Setting, envelopes: Sequence[Enveloped]) -> str | None:
    forces = setting.selection.for_forces
    return forces.heading if forces and forces in envelopes else _only_result(setting)


def further_views(composition: Composition) -> dict[str, list[Block]]:
    """By case or envelope. They take turns in one place. A plane structure's forces are on the drawing itself."""
    setting = composition.setting
    if setting.job.detail == "summary" or (setting.job.detail == "standard" and setting.selection.summarises):
        return {}
    found: dict[str, list[Block]] = {
        name: [*(views.diagrams if setting.is_plane else views.panels), *views.workings]
        for name, views in composition.cases.items()
    }
    if setting.selection.summarises:
        for envelope, views in composition.envelopes.items():
            shown = [*views.vehicle, *views.others] if setting.is_plane else views.panels
            found[envelope.heading] = [*shown, *views.tables]
    return found


def framed_summary(composition: Composition) -> Placed:
    """Its boxes lean on the sheet's border, so here they need one of their own."""
    wide, high = composition.setting.job.room
    box = (0.0, -high - 2 * PADDING, wide + 2 * PADDING, 0.0)
    frame = Panel([Shape(rectangle(box), "rule")], box)
    return [(frame, 0.0, 0.0), *shifted(composition.summary.pages[0], PADDING, -PADDING)]


def common_views(composition: Composition) -> list[Block]:
    """Those that always show, below the summary: the names of members, and the views of the standard sheets."""
    setting = composition.setting
    if setting.job.detail == "summary" or (setting.job.detail == "standard" and len(setting.job.subjects) > FEW):
        return []
    named = composition.geometry if setting.is_plane or setting.job.detail == "full" else []
    return [*named, *(panel for sheet in composition.standard for panel, _, _ in sheet.placed if panel.window)]
