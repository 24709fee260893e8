"""The sheets that follow the summary of a space structure."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np

from analysis.arrays import Array, peak, unit
from analysis.findings import counted

from ..paper.packing import Bin
from ..paper.tables import plain
from ..tables.compact import member_table
from ..tables.design import check_tables
from ..views.axial import apart, carries_force, force_view, shared_name
from ..views.bending import bending_views
from ..views.deflection import governing_deflected_views
from ..views.fitting import Lead
from ..views.geometry import geometry
from ..views.key_plan import key
from ..views.loads import load_view
from ..views.plates import PlateViews
from ..views.restraints import holds_of
from ..views.structure import Aspect, Setting, face_on, members_of
from ..views.true_views.finding import REPEATING, aspects, left_over
from ..views.true_views.likeness import gathered, like_members, singly
from ..views.true_views.parts import Lettered, Make, in_outline, lettered
from ..views.utilisation import utilisation, utilisation_key
from ..views.view import View
from .arranging import Part, arrange
from .space_summary import KEY
from .stability import stability_parts

RINGS, ONE_VALUE, TWO_VALUES = 9.0, 20.0, 26.0  # mm that a short member needs for its joints' names, or its forces
DETAIL = 40.0  # the same, in a plan or cross frame
MOST_APART = 6  # like aspects that are each drawn
Subjects = list[tuple[Aspect, Make]]
MOST_BENT = 4  # aspects whose bending is drawn
SLIGHT = 0.15  # of the largest moment; a further aspect must add a member with more


def space_sheets(setting: Setting, lead: Lead) -> list[Bin]:
    found = gathered(setting.model, singly(aspects(setting)))
    kinds = [list(same) for _, same in groupby(found, key=lambda aspect: aspect.kind)]
    parts: list[Part] = [] if KEY in lead.shown else [key(setting, found, (60.0, 60.0))]
    if count := int(left_over(setting.model, found).sum()):
        where = setting.job.tables_file if setting.large else "the member schedule"
        names = setting.model.name_members(np.flatnonzero(left_over(setting.model, found)))
        text = f"No view here shows {counted(count, 'member')} ({names}): see {where}."
        parts.append(plain("", [text], 90.0, "Geometry"))
    cases: list[str | None] = [*setting.plain_cases] or [None]
    for same in kinds:
        # The layers of a grid name all the joints of its webs.
        parts += _geometry(setting, [each for each in same if each.name != "WEBS"], lead)
        for case in cases:
            parts += _forces(setting, [each for each in same if carries_force(setting, each)], case, lead)
    for views in (*load_groups(setting), *bending_groups(setting, found), *deflected_groups(setting)):
        parts.append([in_outline(view) if setting.large else view for view in views])
    parts += [member_table(setting), *_design(setting, kinds)]
    return arrange(setting.job, [*parts, *_plates(setting), *stability_parts(setting)])


def _design(setting: Setting, kinds: list[list[Aspect]]) -> Iterator[Part]:
    """Like aspects share a view, unless they are held differently."""
    if (verdict := setting.solution.design) is None:
        return
    holds, make = holds_of(setting.model, verdict), partial(utilisation, setting, verdict=verdict, keyed=False)

    def are_held_alike(aspect: Aspect) -> bool:
        return all(len({holds[m] for m in column}) == 1 for column in like_members(setting.model, aspect).T.tolist())

    for same in kinds:
        chosen = [each for aspect in same for each in ([aspect] if are_held_alike(aspect) else singly([aspect]))]
        yield from _first_that_fits(setting, [[(each, make) for each in chosen]], ONE_VALUE, 1.0)
        if same is kinds[0]:
            yield utilisation_key(setting, verdict)
    yield from check_tables(setting)


def _geometry(setting: Setting, same: list[Aspect], lead: Lead) -> list[Part]:
    """Like aspects have joints of their own, so each is drawn unless they are many."""
    make, every = partial(geometry, setting), _in_order(setting, singly(same))
    shown = {each.name for each in every if make(each).title in lead.shown}
    once: Subjects = [(each, make) for each in same if each.name not in shown]
    choices: list[Subjects] = [once]
    if all(len(each.others) < MOST_APART for each in same) and same[0].kind != "plans":
        choices.insert(0, [(each, make) for each in every if each.name not in shown])
    return _first_that_fits(setting, choices, RINGS, 3.0)


def _forces(setting: Setting, same: list[Aspect], case: str | None, lead: Lead) -> list[Part]:
    """Each aspect with its own forces if that takes few sheets; else the worst of those that are alike."""

    def unseen(chosen: list[Aspect], case: str | None) -> Subjects:
        make = partial(force_view, setting, case=case)
        return [(each, make) for each in chosen if make(each).title not in lead.shown]

    separate = _in_order(setting, [each for aspect in same for each in apart(setting, aspect, case)])
    if case:
        return _first_that_fits(setting, [unseen(separate, case)], ONE_VALUE, 4.0)
    choices = [unseen(same, None)]
    if len(separate) <= MOST_APART * len(same) and same and same[0].kind != "plans":
        choices.insert(0, unseen(separate, None))
    return _first_that_fits(setting, choices, TWO_VALUES if _reverses(setting, same) else ONE_VALUE, 1.0)


def _in_order(setting: Setting, chosen: list[Aspect]) -> list[Aspect]:
    names = [each.name for each in singly(aspects(setting))]
    return sorted(chosen, key=lambda each: names.index(each.name))


def _reverses(setting: Setting, same: list[Aspect]) -> bool:
    envelope = setting.selection.for_forces
    return bool(envelope and any(envelope.reverses[members_of(setting.model, each)].mean() > 0.3 for each in same))


def _first_that_fits(setting: Setting, choices: list[Subjects], wanted: float, sheets: float) -> list[Part]:
    """The last choice may take more sheets. If even those are too few, whole views give what governs."""
    found: Lettered | None = None
    for subjects in choices:
        if not subjects:
            return []
        allowed = np.inf if setting.job.label_all else sheets if subjects is not choices[-1] else max(sheets, 4.0)
        # The plans of a tower are details, which should not grow to fill a sheet.
        is_detail = subjects[0][0].kind in REPEATING and aspects(setting)[0].kind in ("faces", "girders")
        if not setting.large:
            found = lettered(setting, subjects, DETAIL if is_detail else wanted, allowed)
        if found and not found.left_out:
            break
    if found is None:
        return [[in_outline(make(aspect)) for aspect, make in choices[-1]]]
    return list(found.panels) if found.is_cut or is_detail else [found.views]


def _plates(setting: Setting) -> Iterator[Part]:
    """The workings of the plate method: for plain cases, or else for the combination with the largest force."""
    envelope = setting.selection.for_forces
    if not setting.solution.plates or envelope is None:
        return
    axial = envelope.found.members["axial"]
    worst = envelope.names[axial.largest_case[np.abs(axial.largest).argmax()]]
    plates = PlateViews(setting)
    yield from plates.overview
    for case in setting.plain_cases or [name for name in (worst, *setting.cases) if name in setting.solution][:1]:
        yield from plates.workings(case)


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
