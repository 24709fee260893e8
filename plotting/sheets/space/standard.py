"""The sheets that follow the summary of a space structure."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby

import numpy as np

from analysis.findings import counted

from ...paper.packing import Bin
from ...paper.tables import plain
from ...tables.compact import member_table
from ...tables.design import check_tables
from ...views.design.restraints import holds_of
from ...views.design.utilisation import utilisation, utilisation_key
from ...views.elevations import aspects
from ...views.elevations.aspect import Aspect
from ...views.elevations.finding import REPEATING, left_over
from ...views.elevations.key import key
from ...views.elevations.lettered import Lettered, Make, in_outline, lettered
from ...views.elevations.likeness import gathered, like_members, members_of, singly
from ...views.plates import PlateViews
from ...views.setting import Setting
from ..arranging import Part, arrange
from ..lead import Lead
from ..stability import stability_parts
from .diagrams import bending_groups, deflected_groups, load_groups
from .forces import apart, carries_force, force_view, plain_cases
from .lead import KEY, geometry

RINGS, ONE_VALUE, TWO_VALUES = 9.0, 20.0, 26.0  # mm that a short member needs for its joints' names, or its forces
DETAIL = 40.0  # the same, in a plan or cross frame
MOST_APART = 6  # like aspects that are each drawn
Subjects = list[tuple[Aspect, Make]]


def space_sheets(setting: Setting, lead: Lead) -> list[Bin]:
    found = gathered(setting.model, singly(aspects(setting)))
    kinds = [list(same) for _, same in groupby(found, key=lambda aspect: aspect.kind)]
    parts: list[Part] = [] if KEY in lead.shown else [key(setting, found, (60.0, 60.0))]
    if count := int(left_over(setting.model, found).sum()):
        where = setting.job.tables_file if setting.large else "the member schedule"
        names = setting.model.name_members(np.flatnonzero(left_over(setting.model, found)))
        text = f"No view here shows {counted(count, 'member')} ({names}): see {where}."
        parts.append(plain("", [text], 90.0, "Geometry"))
    cases: list[str | None] = [*plain_cases(setting)] or [None]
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
    for case in plain_cases(setting) or [name for name in (worst, *setting.cases) if name in setting.solution][:1]:
        yield from plates.workings(case)
