"""The views and tables of one solved structure, in the order a reader wants them."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from analysis.arrays import norm

from ..paper.pagination import Block, Page
from ..paper.scene import Panel
from ..selection import MOVEMENT, Envelope
from ..structure import SolvedStructure
from ..tables.bending import bending_schedules
from ..tables.combinations import loading_tables
from ..tables.design import limit_notes
from ..tables.joints import joint_schedule
from ..tables.largest import largest_results
from ..tables.loads import load_schedule
from ..tables.members import member_schedule, take_off
from ..tables.notes import general_notes
from ..tables.reactions import reaction_schedule
from ..views.plates import PlateViews
from .full import CaseViews, EnvelopeViews, geometry_panels
from .plane_sheets import plane_sheets
from .space_sheets import space_sheets
from .stability import stability_in_full
from .summary_sheet import Summary, summary

NOTES = 112.0  # mm wide


class Composition:
    """Each view is composed when it is first asked for, and then serves both the sheets and the DXF."""

    def __init__(self, structure: SolvedStructure) -> None:
        self.structure = structure
        self.plates = PlateViews(structure)

    @cached_property
    def summary(self) -> Summary:
        return summary(self.structure)

    @cached_property
    def standard(self) -> list[Page]:
        return (plane_sheets if self.structure.is_plane else space_sheets)(self.structure, self.summary.views)

    @cached_property
    def geometry(self) -> list[Panel]:
        return geometry_panels(self.structure)

    @cached_property
    def cases(self) -> dict[str, CaseViews]:
        """Without one that governs only the movement, which its envelope draws."""
        selection = self.structure.selection
        return {
            name: CaseViews(self.structure, self.plates, name)
            for name in self.structure.cases
            if not (selection.only_governs(name) and selection.governing[name] == [MOVEMENT])
        }

    @cached_property
    def envelopes(self) -> dict[Envelope, EnvelopeViews]:
        return {each: EnvelopeViews(self.structure, each) for each in self.structure.selection.envelopes}


def full_blocks(composition: Composition) -> Iterator[Block]:
    """Where the envelopes are the main result, they come before the cases."""
    structure = composition.structure
    job, model, selection = structure.job, structure.model, structure.selection
    yield from composition.geometry
    yield from limit_notes(structure.solution, job.notation, NOTES)
    if model.combinations or model.vehicles:
        yield largest_results(selection, job.notation)
    yield from general_notes(structure, NOTES)
    yield take_off(model, job.notation)
    yield from loading_tables(selection, job.notation)
    yield composition.plates.overview
    if selection.summarises:
        yield from _envelope_blocks(composition)
    for views in composition.cases.values():
        yield views.panels
        yield from views.workings
    if not selection.summarises:
        yield from _envelope_blocks(composition)
    yield from stability_in_full(structure)
    yield from _schedules(structure)
    if any(not case.is_empty for case in model.cases.values()):
        yield load_schedule(model, job.notation)


def _envelope_blocks(composition: Composition) -> Iterator[Block]:
    for views in composition.envelopes.values():
        yield views.panels
        yield from views.tables


def _schedules(structure: SolvedStructure) -> Iterator[Block]:
    model, solution, notation = structure.model, structure.solution, structure.notation
    members = structure.scheduled
    joints, names = np.unique(model.members[members]), structure.selection.own
    if structure.large:
        furthest = [norm(solution[name].translations).argmax() for name in names]
        joints = np.union1d(joints, furthest).astype(int)
    yield member_schedule(structure.selection, notation, members, "".join(f" {note}" for note in structure.large_note))
    yield joint_schedule(solution, names, notation, joints)
    if names:
        yield reaction_schedule(structure, names)
    yield from bending_schedules(solution, names, notation, members)
