"""What the summary sheet of a space structure draws: a key, the main elevation, and forces in true views."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array

from ..paper.packing import Bin, Placed, Room
from ..paper.scene import Panel
from ..paper.sizes import Scale
from ..views.axial import apart, carries_force, force_view
from ..views.fitting import Lead, at_scale, extent
from ..views.geometry import geometry
from ..views.key_plan import key
from ..views.structure import Aspect, Setting, members_of
from ..views.tower_chart import Forces, tower_chart
from ..views.true_views.finding import aspects
from ..views.true_views.likeness import gathered, singly
from ..views.view import View

KEY = "KEY"  # among the titles of what is shown
KEY_SIZES = ((80.0, 130.0), (70.0, 90.0), (55.0, 65.0), (42.0, 42.0), (28.0, 28.0))
CHARTED = 24  # members in a face, above which a tower's forces are given panel by panel
MOST_VIEWS, SCALES_TRIED = 7, 5
READABLE = 24.0  # mm, for a usual member
SMALLER = 0.45  # what one step down in scale costs, where a further view is worth 1
SURROUND = np.array([12.0, 20.0])  # mm, the least that a lettered view adds to its structure


class Trial(NamedTuple):
    placed: Placed
    whole: list[View]  # lettered in full
    worth: float


def space_lead(setting: Setting, room: Room) -> Lead:
    found = aspects(setting)
    faces = [each for each in found if each.kind == "faces"]
    if faces and len(members_of(setting.model, faces[0])) > CHARTED:
        chart = _chart(setting, faces)
        if trial := _best(setting, [chart], 1, room):
            later = ("the force in each member",) if setting.selection.for_forces else ()
            return Lead(trial.placed, _shown(trial), later)
    main, *rest = _by_importance(setting, gathered(setting.model, singly(found)))
    forces = [view for each in (main, *rest) if carries_force(setting, each) for view in _forces(setting, each)]
    views = [geometry(setting, main), *forces[: MOST_VIEWS - 1]]
    trial = _best(setting, views, min(2, len(views)), room) or _best(setting, views, 1, room)
    if trial is None:
        return Lead(missing=("the views",))
    later = ("the other member forces",) if any(view not in trial.whole for view in forces) else ()
    return Lead(trial.placed, _shown(trial), later)


def _shown(trial: Trial) -> frozenset[str]:
    has_key = any(panel.window is None for panel, _, _ in trial.placed)
    return frozenset([*(view.title for view in trial.whole), *([KEY] if has_key else [])])


def _by_importance(setting: Setting, found: list[Aspect]) -> list[Aspect]:
    """A building is known by a frame line, rather than by a floor."""
    if found[0].kind == "plans":
        return sorted(found, key=lambda each: each.kind == "plans")
    return found


def _forces(setting: Setting, aspect: Aspect) -> list[View]:
    """A case keeps its signs, so there one view stands for another only if they are equal."""
    if cases := setting.plain_cases:
        sets = [[force_view(setting, each, case) for each in apart(setting, aspect, case)] for case in cases]
        return [views[k] for k in range(max(map(len, sets))) for views in sets if k < len(views)]
    return [force_view(setting, aspect, None)]


def _chart(setting: Setting, faces: list[Aspect]) -> View:
    envelope, cases = setting.selection.for_forces, setting.plain_cases
    if cases:
        axial = {case: setting.solution[case].axial for case in cases}
        forces = [Forces(f"{case[:12]}: " if len(cases) > 1 else "", each, each) for case, each in axial.items()]
        return tower_chart(setting, faces, forces, f", WITH MEMBER FORCES, {' AND '.join(cases)}")
    if envelope is None:
        return tower_chart(setting, faces, [], "")
    forces = [Forces("", envelope.tension, envelope.compression)]
    return tower_chart(setting, faces, forces, f", WITH THE {envelope.caption('AXIAL FORCE').replace(':', ' OF')}")


def _best(setting: Setting, views: Sequence[View], needed: int, room: Room) -> Trial | None:
    """The first `needed` views must be there. A smaller scale is worth taking for the key, or for more views."""
    keys = [key(setting, aspects(setting), size) for size in KEY_SIZES]
    trials: list[Trial] = []
    for scale in _scales(setting, views[:needed], room):
        if trial := _trial(setting, views, needed, keys, scale, room):
            trials.append(trial._replace(worth=trial.worth - SMALLER * len(trials)))
            if len(trial.placed) > len(views) or len(trials) == SCALES_TRIED:
                break
    return max(trials, key=lambda trial: trial.worth, default=None)


def _scales(setting: Setting, views: Sequence[View], room: Room) -> Iterator[Scale]:
    """Largest first, from the first at which the bare outlines fit."""
    extents = [extent(view) for view in views]

    def fits(scale: Scale) -> bool:
        sheet = Bin(room)
        return all(sheet.add(_outline(each, scale)) for each in extents)

    return islice(filter(fits, setting.job.scales), SCALES_TRIED + 4)


def _trial(
    setting: Setting, views: Sequence[View], needed: int, keys: list[Panel], scale: Scale, room: Room
) -> Trial | None:
    panels: list[Panel] = []
    whole, worth = [], 0.0
    if len(views) > 1:  # fewer views that can be read are better than many small ones
        worth = 3.0 * min(np.log(setting.model.typical_length * scale.size / READABLE), 0.0)
    for index, view in enumerate(views):
        # The smallest key keeps its place against the views that are not needed.
        kept = keys[-1:] if index >= needed and _packed([*panels, keys[-1]], room) else []
        if _packed([*panels, _outline(extent(view), scale), *kept], room):
            panel, left_out = at_scale(setting.job, view, scale, room[0])
            if _packed([*panels, panel, *kept], room):
                panels.append(panel)
                whole += [] if left_out else [view]
                worth += (3.0 if index < needed else 1.0) * (0.6 if left_out else 1.0)
                continue
        if index < needed:
            return None
    for extra in (*([each] for each in keys), []):
        if placed := _packed([*panels, *extra], room):
            return Trial(_spread(placed, room), whole, worth + 2.5 * len(extra))
    return None


def _outline(size: Array, scale: Scale) -> Panel:
    wide, high = size * scale.size + SURROUND
    return Panel([], (0.0, 0.0, wide, high))


def _packed(panels: list[Panel], room: Room) -> Placed:
    """Empty if they do not fit."""
    sheet = Bin(room)
    return sheet.placed if all(map(sheet.add, panels)) else []


def _spread(placed: Placed, room: Room) -> Placed:
    """Shares out the room that is left. Every panel's middle moves outwards in proportion, so that none collide."""
    boxes = np.array([np.add(panel.box, (x, y, x, y)) for panel, x, y in placed]) * (1, -1, 1, -1)
    used = np.array([boxes[:, 2].max(), boxes[:, 1].max()])
    shifts = (boxes[:, :2] + boxes[:, 2:]) / 2 * (np.maximum(room, used) / used - 1)
    return [(panel, x + u, y - v) for (panel, x, y), (u, v) in zip(placed, shifts.tolist(), strict=True)]
