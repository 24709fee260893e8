"""The views and tables of one solved structure, in the order a reader wants them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import norm

from ..paper.layout import Block
from ..paper.packing import Bin
from ..paper.scene import Panel
from ..selection import MOMENT, MOVEMENT, Enveloped
from ..tables.combinations import loading_tables
from ..tables.envelopes import in_brief
from ..tables.girders import girder_tables, whole_frame_table
from ..tables.joints import joint_schedule, reaction_schedule
from ..tables.limits import limit_notes
from ..tables.loads import load_schedule
from ..tables.members import bending_schedules, member_schedule
from ..tables.notes import general_notes
from ..tables.take_off import take_off
from ..views.deflection import deflected_views
from ..views.diagrams import diagram_views
from ..views.forces import force_views, true_force_views
from ..views.geometry import geometry_views
from ..views.girders import free_body
from ..views.loads import load_view
from ..views.plates import PlateViews
from ..views.setting import Setting
from ..views.view import Composed, compose
from .envelopes import EnvelopeViews, envelope_views
from .plane.standard import plane_sheets
from .space.standard import space_sheets
from .stability import stability_in_full
from .summary.sheet import Summary, summary

NOTES = 112.0  # mm wide


@dataclass(frozen=True, eq=False)
class CaseViews:
    forces: list[Panel]
    loads: list[Panel]
    deflected: list[Panel]
    diagrams: list[Panel]
    workings: list[Block]  # true views of a space structure; the plate and girder methods
    loads_left_out: bool

    @property
    def panels(self) -> list[Panel]:
        return [*self.forces, *self.loads, *self.deflected, *self.diagrams]


class Composition:
    """Each view is composed when it is first asked for, and then serves both the sheets and the DXF."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.plates = PlateViews(setting)

    @cached_property
    def summary(self) -> Summary:
        return summary(self.setting)

    @cached_property
    def standard(self) -> list[Bin]:
        return (plane_sheets if self.setting.is_plane else space_sheets)(self.setting, self.summary.lead)

    @cached_property
    def geometry(self) -> Composed:
        return geometry_views(self.setting)

    @cached_property
    def cases(self) -> dict[str, CaseViews]:
        """Without one that governs only the movement, which its envelope draws."""
        selection = self.setting.selection
        return {
            name: _case_views(self.setting, self.plates, name)
            for name in self.setting.cases
            if not (selection.only_governs(name) and selection.governing[name] == [MOVEMENT])
        }

    @cached_property
    def envelopes(self) -> dict[Enveloped, EnvelopeViews]:
        return {each: envelope_views(self.setting, each) for each in self.setting.selection.envelopes}

    @cached_property
    def loading(self) -> list[Block]:
        return list(loading_tables(self.setting.selection, self.setting.job.notation))

    @cached_property
    def verdicts(self) -> list[Block]:
        """The limits, and the largest results."""
        selection, notation = self.setting.selection, self.setting.job.notation
        blocks: list[Block] = [*limit_notes(selection.solution, notation, NOTES)]
        if selection.model.combinations or selection.model.vehicles:
            blocks.append(in_brief(selection, notation))
        return blocks


def full_blocks(composition: Composition) -> Iterator[Block]:
    """Where the envelopes are the main result, they come before the cases."""
    setting = composition.setting
    job, model, selection = setting.job, setting.model, setting.selection
    yield from composition.geometry.panels
    yield from composition.verdicts
    yield from general_notes(job, setting.subject, selection, NOTES)
    yield take_off(model, job.notation)
    yield from composition.loading
    yield composition.plates.overview
    if selection.summarises:
        yield from _envelope_blocks(composition)
    for views in composition.cases.values():
        yield views.panels
        yield from views.workings
    if not selection.summarises:
        yield from _envelope_blocks(composition)
    yield from stability_in_full(setting)
    yield from _schedules(setting)
    if composition.geometry.left_out or any(views.loads_left_out for views in composition.cases.values()):
        yield load_schedule(model, job.notation)


def _envelope_blocks(composition: Composition) -> Iterator[Block]:
    for views in composition.envelopes.values():
        yield views.panels
        yield from views.tables


def _case_views(setting: Setting, plates: PlateViews, case: str) -> CaseViews:
    has_own_loads = case in setting.model.cases and not setting.only_case
    loads = load_view(setting, case) if has_own_loads else Composed([], 0)
    # Of a combination that is here because it governs, only what it governs is drawn.
    whole = not setting.selection.only_governs(case)
    bends = whole or MOMENT in setting.selection.governing[case]
    return CaseViews(
        forces=force_views(setting, case),
        loads=loads.panels,
        deflected=deflected_views(setting, case) if whole and setting.model.has_sections else [],
        diagrams=diagram_views(setting, case) if bends else [],
        workings=[*true_force_views(setting, case), *plates.workings(case), *_girder_blocks(setting, case)],
        loads_left_out=loads.left_out > 0,
    )


def _girder_blocks(setting: Setting, case: str) -> Iterator[Block]:
    job, solution = setting.job, setting.solution
    for girder in solution.girders:
        yield from compose(job, free_body(job.notation, solution, girder, case), setting.scale, job.room).panels
        yield from girder_tables(job.notation, solution, girder, case, with_constants=case == setting.cases[0])
    if solution.girders:
        yield whole_frame_table(job.notation, solution, case)


def _schedules(setting: Setting) -> Iterator[Block]:
    model, solution, notation = setting.model, setting.solution, setting.job.notation
    members = np.arange(len(model.members)) if setting.labelled is None else setting.labelled
    joints, names = np.unique(model.members[members]), setting.selection.own
    if setting.large:
        furthest = [norm(solution[name].translations).argmax() for name in names]
        joints = np.union1d(joints, furthest).astype(int)
    yield member_schedule(setting.selection, notation, members, "".join(f" {note}" for note in setting.large_note))
    yield joint_schedule(solution, names, notation, joints)
    if names:
        yield reaction_schedule(solution, names, notation, 20 if setting.large else None)
    if names and np.isin(model.beams, members).any():
        yield from bending_schedules(solution, names, notation, members)
