"""What `--detail full` adds: the names, then the views and tables of each case and envelope."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from itertools import groupby

import numpy as np

from analysis.arrays import Array, norm

from ..paper.layout import GAP, Block
from ..paper.scene import Panel
from ..selection import MOMENT, Enveloped
from ..tables.envelopes import axial_schedule, bending_schedule, displacement_ranges, reaction_ranges
from ..tables.girders import girder_tables, whole_frame_table
from ..views.axial import axial_view
from ..views.bending import FEW_BEAMS, bending_views
from ..views.deflection import deflected_view
from ..views.fitting import choose_scale, with_scale_bar
from ..views.geometry import names_view, plan_and_elevations
from ..views.girders import free_body
from ..views.key_plan import key
from ..views.loads import load_view
from ..views.plates import PlateViews
from ..views.reactions import reaction_view
from ..views.structure import Aspect, Setting, face_on
from ..views.true_views.finding import aspects, left_over
from ..views.true_views.likeness import singly
from ..views.true_views.parts import Make, lettered, most_sheets, with_enlarged_parts
from ..views.view import View

FEW = 30  # members, which an isometric view has room to label


class DetailedViews:
    """Gives the views of one case or envelope, or of the geometry, their titles and scales."""

    def __init__(self, setting: Setting, subject: str) -> None:
        self.setting, self.job, self.subject, self.whole = setting, setting.job, subject, face_on(setting)

    def _titled(self, view: View) -> View:
        setting = self.setting
        direction = f" ({setting.direction})" if setting.direction and view.members is None else ""
        view = replace(view, title=f"{setting.prefix}{view.title}{direction}", subject=self.subject)
        return replace(view, wanted=setting.wanted) if view.members is None else replace(view, in_place=False)

    def full_size(self, view: View) -> Panel:
        return with_scale_bar(self.job, self._titled(view), self.setting.scale)[0]

    def half_size(self, view: View) -> Panel:
        """At a scale that lets two views stand side by side, if everything can be labelled there."""
        setting, job = self.setting, self.job
        if setting.is_plane or len(setting.model.members) <= FEW:
            titled, half = self._titled(view), ((job.room[0] - GAP) / 2 + 25, job.room[1])
            scale = min(choose_scale(job, titled, half), setting.scale, key=lambda each: each.size)
            panel, left_out = with_scale_bar(job, titled, scale)
            if not left_out:
                return panel
        return self.full_size(view)

    def bending(self, results: str | Enveloped) -> list[Panel]:
        sized = self.half_size if len(self.setting.model.beams) <= FEW_BEAMS else self.full_size
        views = bending_views(self.setting, self.whole, results, in_full=True)
        return [sized(replace(view, notes=[" ".join(view.notes)])) for view in views]

    def enlarged(self, make: Make) -> list[Panel]:
        """A plane structure whole, and then in parts if its labels need that."""
        return with_enlarged_parts(self.setting, self.whole, lambda each: self._titled(make(each)), self.setting.scale)

    def true_views(self, make: Make, wanted: float) -> list[Panel]:
        """Every one of a space structure, in parts if need be. A short member is `wanted` mm long."""
        setting, job, panels = self.setting, self.job, []

        def titled(aspect: Aspect) -> View:
            return self._titled(make(aspect))

        for _, each in groupby(singly(aspects(setting)), key=lambda aspect: aspect.kind):
            same = list(each)
            if found := lettered(setting, [(one, titled) for one in same], wanted, most_sheets(setting)):
                panels += found.panels
            else:
                panels += [
                    with_scale_bar(job, view, choose_scale(job, view, job.room))[0] for view in map(titled, same)
                ]
        return panels

    def isometric(self, make: Callable[[Array | None], View], what: str) -> Panel:
        """Where it is crowded, it labels only the members that no true view shows."""
        setting = self.setting
        if setting.large or len(setting.model.members) <= FEW:
            return self.full_size(make(None))
        view = make(np.flatnonzero(left_over(setting.model, aspects(setting))))
        return self.full_size(replace(view, notes=[*view.notes, f"The {what} are on the true views that follow."]))


def geometry_panels(setting: Setting) -> list[Panel]:
    views, job = DetailedViews(setting, "Geometry"), setting.job
    names = partial(names_view, setting)
    if setting.is_plane:
        return views.enlarged(names)
    panels, sides = [views.isometric(partial(names, views.whole), "names")], plan_and_elevations(setting)
    room = (job.room[0] * 0.55, job.room[1] * 0.8)
    scale = min((choose_scale(job, view, room) for view in sides), key=lambda each: each.size)
    panels += [with_scale_bar(job, view, scale)[0] for view in sides]
    if not setting.large:
        panels += [key(setting, aspects(setting), (70.0, 90.0)), *views.true_views(names, 20.0)]
    return panels


class CaseViews(DetailedViews):
    """Of a combination that is here because it governs, only what it governs is drawn."""

    def __init__(self, setting: Setting, plates: PlateViews, case: str) -> None:
        super().__init__(setting, case)
        self.plates, self.case = plates, case
        self.only_governs = setting.selection.only_governs(case)

    @cached_property
    def panels(self) -> list[Panel]:
        setting, whole, case = self.setting, self.whole, self.case
        forces = partial(axial_view, setting, results=case, in_full=True)
        if setting.is_plane:
            panels = self.enlarged(forces)
        else:  # its reactions would crowd the forces, so they stand apart
            panels = [self.isometric(lambda only: forces(whole, only=only), "values")]
            panels.append(self.half_size(reaction_view(setting, whole, case)))
        if case in setting.model.cases:
            panels.append(self.half_size(load_view(setting, whole, case, in_full=True)))
        if setting.model.has_sections and not self.only_governs:
            sized = self.full_size if case in setting.model.combinations else self.half_size
            panels.append(sized(deflected_view(setting, whole, case, in_full=True)))
        return panels + self.diagrams

    @cached_property
    def diagrams(self) -> list[Panel]:
        if self.only_governs and MOMENT not in self.setting.selection.governing[self.case]:
            return []
        return self.bending(self.case)

    @cached_property
    def workings(self) -> list[Block]:
        """The true views of a space structure, for which the plate method has its own; and the girder method."""
        setting, solution, notation, case = self.setting, self.setting.solution, self.job.notation, self.case
        blocks: list[Block] = [*self.plates.workings(case)]
        if not (setting.is_plane or setting.large or solution.plates):
            blocks += self.true_views(partial(axial_view, setting, results=case), 22.0)
        for girder in solution.girders:
            blocks.append(with_scale_bar(self.job, free_body(notation, solution, girder, case), setting.scale)[0])
            blocks += girder_tables(notation, solution, girder, case, with_constants=case == setting.cases[0])
        return [*blocks, whole_frame_table(notation, solution, case)] if solution.girders else blocks


class EnvelopeViews(DetailedViews):
    def __init__(self, setting: Setting, envelope: Enveloped) -> None:
        super().__init__(setting, envelope.heading)
        self.envelope, self.is_vehicle = envelope, envelope.title in setting.model.vehicles

    @property
    def panels(self) -> list[Panel]:
        return [*self.vehicle, *self.axial, *self.others]

    @cached_property
    def vehicle(self) -> list[Panel]:
        if not self.is_vehicle:
            return []
        return [self.half_size(load_view(self.setting, self.whole, self.envelope.title, in_full=True))]

    @cached_property
    def axial(self) -> list[Panel]:
        setting, envelope = self.setting, self.envelope
        if not setting.is_plane and not setting.large:
            return self.true_views(partial(axial_view, setting, results=envelope), 22.0)
        if len(setting.model.beams) and not envelope.tension.any() and not envelope.compression.any():
            return []
        return self.enlarged(partial(axial_view, setting, results=envelope, in_full=True))

    @cached_property
    def others(self) -> list[Panel]:
        """Bending, reactions and movement."""
        setting, whole, envelope = self.setting, self.whole, self.envelope
        if not setting.selection.is_whole(envelope):
            return []
        panels = [*self.bending(envelope), self.half_size(reaction_view(setting, whole, envelope))]
        moves = self.is_vehicle or envelope is setting.selection.for_movement
        if setting.model.has_sections and moves and envelope.movement.travel > 1e-13 * setting.model.size:
            panels.append(self.full_size(deflected_view(setting, whole, envelope, in_full=True)))
        return panels

    @cached_property
    def tables(self) -> list[Block]:
        setting, envelope, model, notation = self.setting, self.envelope, self.setting.model, self.job.notation
        only = setting.to_label(envelope.tension, envelope.compression)
        members = np.arange(len(model.members)) if only is None else only
        tables: list[Block] = [axial_schedule(envelope, notation, members)]
        if not setting.selection.is_whole(envelope):
            return tables
        if setting.large:
            moments = [np.abs(envelope.found.members[name].largest) for name in ("moment_y", "moment_z")]
            members = np.union1d(members, np.argsort(-np.maximum(*moments), kind="stable")[:20])
        tables.append(bending_schedule(envelope, notation, members))
        tables.append(reaction_ranges(envelope, notation, 20 if setting.large else None))
        if model.has_sections and (travel := norm(envelope.found.displacements.largest[:, :3])).any():
            joints = np.union1d(model.members[members], travel.argmax())
            tables.append(displacement_ranges(envelope, notation, joints))
        return tables
