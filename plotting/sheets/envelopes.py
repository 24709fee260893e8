"""The views and schedules of one envelope."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import norm

from ..paper.scene import Panel
from ..paper.tables import Table
from ..selection import Enveloped
from ..tables.envelopes import axial_schedule, bending_schedule, displacement_ranges, reaction_ranges
from ..views.compact.axial import axial_forces
from ..views.elevations.every import true_views
from ..views.envelopes.axial import axial_views
from ..views.envelopes.bending import bending_views
from ..views.envelopes.movement import movement_views
from ..views.envelopes.reactions import reaction_views
from ..views.setting import Setting
from ..views.vehicles import vehicle_views


@dataclass(frozen=True, eq=False)
class EnvelopeViews:
    vehicle: list[Panel]
    axial: list[Panel]
    others: list[Panel]  # bending, reactions and movement
    tables: list[Table]

    @property
    def panels(self) -> list[Panel]:
        return [*self.vehicle, *self.axial, *self.others]


def envelope_views(setting: Setting, envelope: Enveloped) -> EnvelopeViews:
    model, notation, selection = setting.model, setting.job.notation, setting.selection
    only = setting.to_label(envelope.tension, envelope.compression)
    members = np.arange(len(model.members)) if only is None else only
    is_vehicle = envelope.title in model.vehicles
    views = EnvelopeViews(
        vehicle_views(setting, envelope.title) if is_vehicle else [],
        _axial_panels(setting, envelope),
        [],
        [axial_schedule(envelope, notation, members)],
    )
    if not selection.is_whole(envelope):
        return views
    if setting.large:
        moments = [np.abs(envelope.found.members[name].largest) for name in ("moment_y", "moment_z")]
        members = np.union1d(members, np.argsort(-np.maximum(*moments), kind="stable")[:20])
    views.others.extend([*bending_views(setting, envelope), *reaction_views(setting, envelope)])
    views.tables.append(bending_schedule(envelope, notation, members))
    views.tables.append(reaction_ranges(envelope, notation, 20 if setting.large else None))
    if model.has_sections:
        if is_vehicle or envelope is selection.for_movement:
            views.others.extend(movement_views(setting, envelope))
        if (travel := norm(envelope.found.displacements.largest[:, :3])).any():
            joints = np.union1d(model.members[members], travel.argmax())
            views.tables.append(displacement_ranges(envelope, notation, joints))
    return views


def _axial_panels(setting: Setting, envelope: Enveloped) -> list[Panel]:
    if setting.is_plane or setting.large:
        return axial_views(setting, envelope)
    return true_views(setting, lambda aspect: axial_forces(setting, aspect, envelope), 22.0)
