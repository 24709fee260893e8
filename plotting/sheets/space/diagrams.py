"""Which view of a space structure shows each load, each bending diagram and the deflected shape."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Array, peak, unit

from ...views.compact.bending import bending_views
from ...views.compact.deflected import governing_deflected_views
from ...views.compact.loads import load_view
from ...views.elevations import aspects
from ...views.elevations.aspect import Aspect, face_on
from ...views.elevations.finding import left_over
from ...views.elevations.likeness import members_of, singly
from ...views.setting import Setting
from ...views.view import View
from .forces import shared_name

MOST_BENT = 4  # aspects whose bending is drawn
SLIGHT = 0.15  # of the largest moment; a further aspect must add a member with more


def load_groups(setting: Setting) -> list[list[View]]:
    model = setting.model
    cases = [name for name, case in model.cases.items() if not case.is_empty]
    return [[load_view(setting, _showing(setting, name), name) for name in (*cases, *model.vehicles)]]


def _showing(setting: Setting, name: str) -> Aspect:
    """A true view that holds the whole of a case and has every force in its plane; failing that, the isometric."""
    model, case = setting.model, setting.model.cases.get(name)
    if case is None or case.moments.any() or case.movements.any() or not (case.forces.any() or case.lines):
        return face_on(setting)
    members = [line.members for line in case.lines] + [np.array([point.member for point in case.points], int)]
    members.append(np.flatnonzero((case.temperature != 0) | (case.misfit != 0)))
    joints = np.union1d(np.flatnonzero(case.forces.any(axis=1)), model.members[np.concatenate(members)])
    ways = [w for line in case.lines for w in (line.w, line.w_end) if w is not None] + [p.force for p in case.points]
    for aspect in singly(aspects(setting)):
        if _holds(setting, aspect, joints, np.vstack([case.forces, np.reshape(ways, (-1, 3))])):
            return aspect
    return face_on(setting)


def _holds(setting: Setting, aspect: Aspect, joints: Array, ways: Array) -> bool:
    """Whether it has these joints, and every vector lies in its plane."""
    seen = setting.model.members[members_of(setting.model, aspect)]
    return bool(np.isin(joints, seen).all() and (np.abs(unit(ways) @ np.cross(*aspect.axes)) <= 1e-6).all())


def bending_groups(setting: Setting, found: list[Aspect]) -> list[list[View]]:
    """Of like aspects, the one with the largest moment; and of many, those with the largest."""
    model, envelope = setting.model, setting.selection.for_forces
    if envelope is None or not len(model.beams):
        return []
    moments = np.maximum(*(np.abs(envelope.found.members[name].largest) for name in ("moment_y", "moment_z")))
    moments = np.maximum(moments, np.abs(envelope.found.members["torque"].largest))

    def largest(aspect: Aspect) -> float:
        return round(float(moments[members_of(model, aspect)].max() / max(moments.max(), 1e-300)), 9)

    # Floors come last: their beams are better seen in the frame lines, if they are in them.
    unseen, wanted = moments.copy(), list[Aspect]()
    for aspect in sorted(found, key=lambda each: each.kind == "plans"):
        members = ~left_over(model, [aspect])
        if unseen[members].max() > (SLIGHT * moments.max() if wanted else 0.0):
            wanted.append(aspect)
            unseen[members] = 0.0
    found = wanted
    worst = {aspect: max(singly([aspect]), key=largest) for aspect in found}
    chosen = sorted(found, key=lambda aspect: -largest(worst[aspect]))[:MOST_BENT]
    groups = []
    for aspect in (each for each in found if each in chosen):
        views = bending_views(setting, worst[aspect], envelope)
        if views and aspect.others:
            note = f"Of {shared_name(aspect)}, this has the largest moment or torque; the schedule has the rest."
            views[0] = replace(views[0], notes=[*views[0].notes, note])
        groups.append(views)
    return groups


def deflected_groups(setting: Setting) -> list[list[View]]:
    """Of a bridge that mainly sags, the girder with the span that moves most; of anything else, the isometric."""
    model, envelope = setting.model, setting.selection.for_movement
    girders = [each for each in aspects(setting) if each.kind == "girders"]
    if girders and envelope and model.has_sections and (case := envelope.movement.case) in setting.solution:
        moves = setting.solution[case].translations
        ends = max(setting.selection.spans, key=lambda span: span.movement).ends if setting.selection.spans else ()
        girder = max(girders, key=lambda each: np.isin(ends, model.members[members_of(model, each)]).sum())
        if peak(moves @ np.cross(*girder.axes)) < 0.5 * peak(moves @ model.up):
            return [governing_deflected_views(setting, girder)]
    return [governing_deflected_views(setting, face_on(setting))]
