"""The sheets that follow the summary of a space structure."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np

from analysis.arrays import Array, peak, unit
from analysis.findings import counted

from ..paper.pagination import Page
from ..paper.tables import plain
from ..selection import MOMENTS
from ..structure import SolvedStructure
from ..tables.design import check_tables
from ..tables.members import member_table
from ..views.axial import carries_force, grouped_by_force, typical_axial_view
from ..views.bending import bending_views
from ..views.deflection import governing_deflected_views
from ..views.fitting import PlacedViews
from ..views.geometry import typical_geometry_view
from ..views.key_plan import key_plan
from ..views.loads import load_view
from ..views.plates import PlateViews
from ..views.restraints import restraints_of
from ..views.true_views.finding import REPEATING, not_shown, true_views
from ..views.true_views.likeness import grouped, like_members, shared_name, ungrouped
from ..views.true_views.parts import LabelledViews, in_outline, labelled_views
from ..views.utilisation import utilisation_key, utilisation_view
from ..views.view import MakeView, TrueView, View, members_of, whole_structure
from .arranging import SheetBlock, arrange
from .space_summary import KEY
from .stability import stability_parts

RINGS, ONE_VALUE, TWO_VALUES = 9.0, 20.0, 26.0  # mm that a short member needs for its joints' names, or its forces
DETAIL = 40.0  # the same, in a plan or cross frame
MOST_APART = 6  # like true views that are each drawn
MOST_BENT = 4  # true views whose bending is drawn
SLIGHT = 0.15  # of the largest moment; a further true view must add a member with more
ToDraw = list[tuple[TrueView, MakeView]]


def space_sheets(structure: SolvedStructure, on_summary: PlacedViews) -> list[Page]:
    found = grouped(structure.model, ungrouped(true_views(structure)))
    kinds = [list(same) for _, same in groupby(found, key=lambda true_view: true_view.kind)]
    parts: list[SheetBlock] = [] if KEY in on_summary.shown else [key_plan(structure, found, (60.0, 60.0))]
    if count := int(not_shown(structure.model, found).sum()):
        where = structure.job.tables_file if structure.large else "the member schedule"
        names = structure.model.name_members(np.flatnonzero(not_shown(structure.model, found)))
        text = f"No view here shows {counted(count, 'member')} ({names}): see {where}."
        parts.append(plain("", [text], 90.0, "Geometry"))
    cases: list[str | None] = [*structure.plain_cases] or [None]
    for same in kinds:
        # The layers of a grid name all the joints of its webs.
        parts += _geometry(structure, [each for each in same if each.name != "WEBS"], on_summary)
        for case in cases:
            parts += _forces(structure, [each for each in same if carries_force(structure, each)], case, on_summary)
    loads = [load_view(structure, _showing(structure, name), name) for name in structure.loadings]
    for views in (loads, *_bending(structure, found), _deflected(structure)):
        parts.append([in_outline(view) if structure.large else view for view in views])
    parts += [member_table(structure), *_design(structure, kinds)]
    return arrange(structure.job, [*parts, *_plates(structure), *stability_parts(structure)])


def _design(structure: SolvedStructure, kinds: list[list[TrueView]]) -> Iterator[SheetBlock]:
    """Like true views share a view, unless they are restrained differently."""
    if (verdict := structure.solution.design) is None:
        return
    restraints = restraints_of(structure.model, verdict)
    make = partial(utilisation_view, structure, verdict=verdict, keyed=False)

    def to_draw(true_view: TrueView) -> list[TrueView]:
        columns = like_members(structure.model, true_view).T.tolist()
        alike = all(len({restraints[member] for member in column}) == 1 for column in columns)
        return [true_view] if alike else ungrouped([true_view])

    for same in kinds:
        chosen: ToDraw = [(each, make) for true_view in same for each in to_draw(true_view)]
        yield from _first_that_fits(structure, [chosen], ONE_VALUE, 1.0)
        if same is kinds[0]:
            yield utilisation_key(structure, verdict)
    yield from check_tables(structure)


def _geometry(structure: SolvedStructure, same: list[TrueView], on_summary: PlacedViews) -> list[SheetBlock]:
    """Like true views have joints of their own, so each is drawn unless they are many."""
    make, every = partial(typical_geometry_view, structure), _in_order(structure, ungrouped(same))
    shown = {each.name for each in every if make(each).title in on_summary.shown}
    once: ToDraw = [(each, make) for each in same if each.name not in shown]
    choices: list[ToDraw] = [once]
    if all(len(each.others) < MOST_APART for each in same) and same[0].kind != "plans":
        choices.insert(0, [(each, make) for each in every if each.name not in shown])
    return _first_that_fits(structure, choices, RINGS, 3.0)


def _forces(
    structure: SolvedStructure, same: list[TrueView], case: str | None, on_summary: PlacedViews
) -> list[SheetBlock]:
    """Each true view with its own forces if that takes few sheets; else the worst of those that are alike."""

    def unseen(chosen: list[TrueView], case: str | None) -> ToDraw:
        make = partial(typical_axial_view, structure, case=case)
        return [(each, make) for each in chosen if make(each).title not in on_summary.shown]

    separate = _in_order(
        structure, [each for true_view in same for each in grouped_by_force(structure, true_view, case)]
    )
    if case:
        return _first_that_fits(structure, [unseen(separate, case)], ONE_VALUE, 4.0)
    choices = [unseen(same, None)]
    if len(separate) <= MOST_APART * len(same) and same and same[0].kind != "plans":
        choices.insert(0, unseen(separate, None))
    return _first_that_fits(structure, choices, TWO_VALUES if _reverses(structure, same) else ONE_VALUE, 1.0)


def _in_order(structure: SolvedStructure, chosen: list[TrueView]) -> list[TrueView]:
    names = [each.name for each in ungrouped(true_views(structure))]
    return sorted(chosen, key=lambda each: names.index(each.name))


def _reverses(structure: SolvedStructure, same: list[TrueView]) -> bool:
    envelope = structure.selection.for_forces
    return bool(envelope and any(envelope.reverses[members_of(structure.model, each)].mean() > 0.3 for each in same))


def _first_that_fits(
    structure: SolvedStructure, choices: list[ToDraw], wanted: float, sheets: float
) -> list[SheetBlock]:
    """The last choice may take more sheets. If even those are too few, whole views give what governs."""
    found: LabelledViews | None = None
    for subjects in choices:
        if not subjects:
            return []
        allowed = np.inf if structure.job.label_all else sheets if subjects is not choices[-1] else max(sheets, 4.0)
        # The plans of a tower are details, which should not grow to fill a sheet.
        is_detail = subjects[0][0].kind in REPEATING and true_views(structure)[0].kind in ("faces", "girders")
        if not structure.large:
            found = labelled_views(structure, subjects, DETAIL if is_detail else wanted, allowed)
        if found and not found.left_out:
            break
    if found is None:
        return [[in_outline(make(true_view)) for true_view, make in choices[-1]]]
    return list(found.panels) if found.is_cut or is_detail else [found.views]


def _plates(structure: SolvedStructure) -> Iterator[SheetBlock]:
    """The workings of the plate method: for plain cases, or else for the combination with the largest force."""
    envelope = structure.selection.for_forces
    if not structure.solution.plates or envelope is None:
        return
    worst = envelope.case_of_largest("axial")
    plates = PlateViews(structure)
    yield from plates.overview
    for case in structure.plain_cases or [name for name in (worst, *structure.cases) if name in structure.solution][:1]:
        yield from plates.workings(case)


def _showing(structure: SolvedStructure, name: str) -> TrueView:
    """A true view that holds the whole of a case and has every force in its plane; failing that, the isometric."""
    model, case = structure.model, structure.model.cases.get(name)
    if case is None or case.moments.any() or case.movements.any() or not (case.forces.any() or case.lines):
        return whole_structure(structure)
    members = [line.members for line in case.lines] + [np.array([point.member for point in case.points], int)]
    members.append(np.flatnonzero((case.temperature != 0) | (case.misfit != 0)))
    joints = np.union1d(np.flatnonzero(case.forces.any(axis=1)), model.members[np.concatenate(members)])
    directions = [w for line in case.lines for w in (line.w, line.w_end) if w is not None]
    directions += [point.force for point in case.points]
    for true_view in ungrouped(true_views(structure)):
        if _contains(structure, true_view, joints, np.vstack([case.forces, np.reshape(directions, (-1, 3))])):
            return true_view
    return whole_structure(structure)


def _contains(structure: SolvedStructure, true_view: TrueView, joints: Array, directions: Array) -> bool:
    """Whether it has these joints, and every vector lies in its plane."""
    seen = structure.model.members[members_of(structure.model, true_view)]
    return bool(np.isin(joints, seen).all() and (np.abs(unit(directions) @ np.cross(*true_view.axes)) <= 1e-6).all())


def _bending(structure: SolvedStructure, found: list[TrueView]) -> list[list[View]]:
    """Of like true views, the one with the largest moment; and of many, those with the largest."""
    model, envelope = structure.model, structure.selection.for_forces
    if envelope is None or not len(model.beams):
        return []
    moments = envelope.sizes(*MOMENTS, "torque")

    def largest(true_view: TrueView) -> float:
        return round(float(moments[members_of(model, true_view)].max() / max(moments.max(), 1e-300)), 9)

    # Floors come last: their beams are better seen in the frame lines, if they are in them.
    unseen, wanted = moments.copy(), list[TrueView]()
    for true_view in sorted(found, key=lambda each: each.kind == "plans"):
        members = ~not_shown(model, [true_view])
        if unseen[members].max() > (SLIGHT * moments.max() if wanted else 0.0):
            wanted.append(true_view)
            unseen[members] = 0.0
    found = wanted
    worst = {true_view: max(ungrouped([true_view]), key=largest) for true_view in found}
    chosen = sorted(found, key=lambda true_view: -largest(worst[true_view]))[:MOST_BENT]
    groups = []
    for true_view in (each for each in found if each in chosen):
        views = bending_views(structure, worst[true_view], envelope)
        if views and true_view.others:
            note = f"Of {shared_name(true_view)}, this has the largest moment or torque; the schedule has the rest."
            views[0] = replace(views[0], notes=[*views[0].notes, note])
        groups.append(views)
    return groups


def _deflected(structure: SolvedStructure) -> list[View]:
    """Of a bridge that mainly sags, the girder with the span that moves most; of anything else, the isometric."""
    model, envelope = structure.model, structure.selection.for_movement
    girders = [each for each in true_views(structure) if each.kind == "girders"]
    if girders and envelope and model.has_sections and (case := envelope.movement.case) in structure.solution:
        translations = structure.solution[case].translations
        ends = max(structure.selection.spans, key=lambda span: span.movement).ends if structure.selection.spans else ()
        girder = max(girders, key=lambda each: np.isin(ends, model.members[members_of(model, each)]).sum())
        if peak(translations @ np.cross(*girder.axes)) < 0.5 * peak(translations @ model.up):
            return governing_deflected_views(structure, girder)
    return governing_deflected_views(structure, whole_structure(structure))
