"""The sheets that follow the summary of a plane structure."""

from functools import partial

from ...paper.packing import Bin
from ...tables.compact import member_tables, named_combinations
from ...tables.design import check_tables
from ...views.compact.bending import bending_views
from ...views.compact.deflected import governing_deflected_views
from ...views.compact.loads import load_view
from ...views.design.utilisation import utilisation
from ...views.elevations.aspect import face_on
from ...views.fitting import fit
from ...views.setting import Setting
from ..arranging import Part, arrange
from ..lead import Lead
from ..stability import stability_parts
from .girders import girder_parts
from .lead import in_lengths, plane_views_in_full


def plane_sheets(setting: Setting, lead: Lead) -> list[Bin]:
    model, aspect, envelope = setting.model, face_on(setting), setting.selection.for_forces
    cases = [name for name, case in model.cases.items() if not case.is_empty]
    parts: list[Part] = [
        *plane_views_in_full(setting, lead),
        *_design(setting),
        [load_view(setting, aspect, name) for name in (*cases, *model.vehicles)],
        bending_views(setting, aspect, envelope) if envelope else [],
        governing_deflected_views(setting, aspect),
        *member_tables(setting),
        *check_tables(setting),
        *girder_parts(setting),
        *stability_parts(setting),
    ]
    return arrange(setting.job, parts, named_combinations(setting))


def _design(setting: Setting) -> list[Part]:
    """In lengths, if a whole sheet is too small to letter it."""
    if (verdict := setting.solution.design) is None:
        return []
    make = partial(utilisation, setting, verdict=verdict)
    view = make(face_on(setting))
    if not setting.large and (whole := fit(setting.job, [view], setting.job.room)) and whole.left_out:
        return list(in_lengths(setting, make))
    return [[view]]
