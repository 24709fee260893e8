"""What `--detail full` adds: the names, then the views and tables of each case and envelope."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from itertools import groupby

import numpy as np

from analysis.arrays import Array, norm

from ..paper.pagination import SPACE, Block
from ..paper.scene import Panel
from ..selection import MOMENT, MOMENTS, Envelope
from ..structure import SolvedStructure
from ..tables.bending import bending_envelope
from ..tables.girders import girder_tables, whole_frame_table
from ..tables.joints import displacement_envelope
from ..tables.members import axial_envelope
from ..tables.reactions import reaction_envelope
from ..views.axial import axial_view
from ..views.bending import FEW_BEAMS, bending_views
from ..views.deflection import deflected_view
from ..views.fitting import choose_scale, with_scale_bar
from ..views.geometry import names_view, plan_and_elevations
from ..views.girders import free_body
from ..views.key_plan import key_plan
from ..views.loads import load_view
from ..views.plates import PlateViews
from ..views.reactions import reaction_view
from ..views.true_views.finding import not_shown, true_views
from ..views.true_views.likeness import ungrouped
from ..views.true_views.parts import labelled_views, most_sheets, with_enlarged_parts
from ..views.view import MakeView, TrueView, View, whole_structure

FEW = 30  # members, which an isometric view has room to label


class DetailedViews:
    """Gives the views of one case or envelope, or of the geometry, their titles and scales."""

    def __init__(self, structure: SolvedStructure, subject: str) -> None:
        self.structure, self.job, self.subject = structure, structure.job, subject
        self.whole = whole_structure(structure)

    def _titled(self, view: View) -> View:
        structure = self.structure
        direction = f" ({structure.direction})" if structure.direction and view.members is None else ""
        view = replace(view, title=f"{structure.prefix}{view.title}{direction}", subject=self.subject)
        return replace(view, wanted=structure.wanted) if view.members is None else replace(view, in_place=False)

    def full_size(self, view: View) -> Panel:
        return with_scale_bar(self.job, self._titled(view), self.structure.scale).panel

    def half_size(self, view: View) -> Panel:
        """At a scale that lets two views stand side by side, if everything can be labelled there."""
        structure, job = self.structure, self.job
        if structure.is_plane or len(structure.model.members) <= FEW:
            titled, half = self._titled(view), ((job.room[0] - SPACE) / 2 + 25, job.room[1])
            scale = min(choose_scale(job, titled, half), structure.scale, key=lambda each: each.size)
            panel, _, left_out = with_scale_bar(job, titled, scale)
            if not left_out:
                return panel
        return self.full_size(view)

    def bending(self, results: str | Envelope) -> list[Panel]:
        sized = self.half_size if len(self.structure.model.beams) <= FEW_BEAMS else self.full_size
        return list(map(sized, bending_views(self.structure, self.whole, results, in_full=True)))

    def enlarged(self, make: MakeView) -> list[Panel]:
        """A plane structure whole, and then in parts if its labels need that."""
        structure = self.structure
        return with_enlarged_parts(structure, self.whole, lambda each: self._titled(make(each)), structure.scale)

    def true_views(self, make: MakeView, wanted: float) -> list[Panel]:
        """Every one of a space structure, in parts if need be. A short member is `wanted` mm long."""
        structure, job, panels = self.structure, self.job, []

        def titled(true_view: TrueView) -> View:
            return self._titled(make(true_view))

        for _, each in groupby(ungrouped(true_views(structure)), key=lambda true_view: true_view.kind):
            same = list(each)
            if found := labelled_views(structure, [(one, titled) for one in same], wanted, most_sheets(structure)):
                panels += found.panels
            else:
                panels += [with_scale_bar(job, titled(one)).panel for one in same]
        return panels

    def isometric(self, make: Callable[[Array | None], View], what: str) -> Panel:
        """Where it is crowded, it labels only the members that no true view shows."""
        structure = self.structure
        if structure.large or len(structure.model.members) <= FEW:
            return self.full_size(make(None))
        view = make(np.flatnonzero(not_shown(structure.model, true_views(structure))))
        return self.full_size(replace(view, notes=[*view.notes, f"The {what} are on the true views that follow."]))


def geometry_panels(structure: SolvedStructure) -> list[Panel]:
    views, job = DetailedViews(structure, "Geometry"), structure.job
    names = partial(names_view, structure)
    if structure.is_plane:
        return views.enlarged(names)
    panels, sides = [views.isometric(partial(names, views.whole), "names")], plan_and_elevations(structure)
    room = (job.room[0] * 0.55, job.room[1] * 0.8)
    scale = min((choose_scale(job, view, room) for view in sides), key=lambda each: each.size)
    panels += [with_scale_bar(job, view, scale).panel for view in sides]
    if not structure.large:
        panels += [key_plan(structure, true_views(structure), (70.0, 90.0)), *views.true_views(names, 20.0)]
    return panels


class CaseViews(DetailedViews):
    """Of a combination that is here because it governs, only what it governs is drawn."""

    def __init__(self, structure: SolvedStructure, plates: PlateViews, case: str) -> None:
        super().__init__(structure, case)
        self.plates, self.case = plates, case
        self.only_governs = structure.selection.only_governs(case)

    @cached_property
    def panels(self) -> list[Panel]:
        structure, whole, case = self.structure, self.whole, self.case
        forces = partial(axial_view, structure, results=case, in_full=True)
        if structure.is_plane:
            panels = self.enlarged(forces)
        else:  # its reactions would crowd the forces, so they stand apart
            panels = [self.isometric(lambda only: forces(whole, only=only), "values")]
            panels.append(self.half_size(reaction_view(structure, whole, case)))
        if case in structure.model.cases:
            panels.append(self.half_size(load_view(structure, whole, case, in_full=True)))
        if structure.model.has_sections and not self.only_governs:
            sized = self.full_size if case in structure.model.combinations else self.half_size
            panels.append(sized(deflected_view(structure, whole, case, in_full=True)))
        return panels + self.diagrams

    @cached_property
    def diagrams(self) -> list[Panel]:
        if self.only_governs and MOMENT not in self.structure.selection.governing[self.case]:
            return []
        return self.bending(self.case)

    @cached_property
    def workings(self) -> list[Block]:
        """The true views of a space structure, for which the plate method has its own; and the girder method."""
        structure, solution, notation, case = self.structure, self.structure.solution, self.job.notation, self.case
        blocks: list[Block] = [*self.plates.workings(case)]
        if not (structure.is_plane or structure.large or solution.plates):
            blocks += self.true_views(partial(axial_view, structure, results=case), 22.0)
        for girder in solution.girders:
            blocks.append(with_scale_bar(self.job, free_body(notation, solution, girder, case), structure.scale).panel)
            blocks += girder_tables(notation, solution, girder, case, with_constants=case == structure.cases[0])
        return [*blocks, whole_frame_table(notation, solution, case)] if solution.girders else blocks


class EnvelopeViews(DetailedViews):
    def __init__(self, structure: SolvedStructure, envelope: Envelope) -> None:
        super().__init__(structure, envelope.heading)
        self.envelope, self.is_vehicle = envelope, envelope.title in structure.model.vehicles

    @property
    def panels(self) -> list[Panel]:
        return [*self.vehicle, *self.axial, *self.others]

    @cached_property
    def vehicle(self) -> list[Panel]:
        if not self.is_vehicle:
            return []
        return [self.half_size(load_view(self.structure, self.whole, self.envelope.title, in_full=True))]

    @cached_property
    def axial(self) -> list[Panel]:
        structure, envelope = self.structure, self.envelope
        if not structure.is_plane and not structure.large:
            return self.true_views(partial(axial_view, structure, results=envelope), 22.0)
        if len(structure.model.beams) and not envelope.tension.any() and not envelope.compression.any():
            return []
        return self.enlarged(partial(axial_view, structure, results=envelope, in_full=True))

    @cached_property
    def others(self) -> list[Panel]:
        """Bending, reactions and movement."""
        structure, whole, envelope = self.structure, self.whole, self.envelope
        if not structure.selection.is_whole(envelope):
            return []
        panels = [*self.bending(envelope), self.half_size(reaction_view(structure, whole, envelope))]
        shows_movement = self.is_vehicle or envelope is structure.selection.for_movement
        if structure.model.has_sections and shows_movement and envelope.movement.travel > 1e-13 * structure.model.size:
            panels.append(self.full_size(deflected_view(structure, whole, envelope, in_full=True)))
        return panels

    @cached_property
    def tables(self) -> list[Block]:
        structure, envelope, model, notation = self.structure, self.envelope, self.structure.model, self.job.notation
        only = structure.to_label(envelope.tension, envelope.compression)
        members = np.arange(len(model.members)) if only is None else only
        tables: list[Block] = [axial_envelope(envelope, notation, members)]
        if not structure.selection.is_whole(envelope):
            return tables
        if structure.large:
            members = np.union1d(members, np.argsort(-envelope.sizes(*MOMENTS), kind="stable")[:20])
        tables.append(bending_envelope(envelope, notation, members))
        tables.append(reaction_envelope(structure, envelope))
        if model.has_sections and (travel := norm(envelope.found.displacements.largest[:, :3])).any():
            joints = np.union1d(model.members[members], travel.argmax())
            tables.append(displacement_envelope(envelope, notation, joints))
        return tables
