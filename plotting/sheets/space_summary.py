"""What the summary sheet of a space structure draws: a key, the main elevation, and forces in true views."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..paper.pagination import Placed, Room, on_one_page
from ..paper.scene import Panel
from ..paper.sizes import Scale
from ..structure import SolvedStructure
from ..views.axial import carries_force, grouped_by_force, typical_axial_view
from ..views.fitting import PlacedViews, at_scale, blank, extent, possible_scales
from ..views.geometry import typical_geometry_view
from ..views.key_plan import key_plan
from ..views.tower_chart import ChartedForces, tower_chart
from ..views.true_views.finding import true_views
from ..views.true_views.likeness import grouped, ungrouped
from ..views.view import TrueView, View, members_of

KEY = "KEY"  # among the titles of what is shown
KEY_SIZES = ((80.0, 130.0), (70.0, 90.0), (55.0, 65.0), (42.0, 42.0), (28.0, 28.0))
CHARTED = 24  # members in a face, above which a tower's forces are given panel by panel
MOST_VIEWS, SCALES_TRIED = 7, 5
READABLE = 24.0  # mm, for a usual member
SMALLER = 0.45  # what one step down in scale costs, where a further view is worth 1
SURROUND = np.array([12.0, 20.0])  # mm, the least that a labelled view adds to its structure


class TrialLayout(NamedTuple):
    placed: Placed
    whole: list[View]  # labelled in full
    worth: float


def space_summary_views(structure: SolvedStructure, room: Room) -> PlacedViews:
    found = true_views(structure)
    faces = [each for each in found if each.kind == "faces"]
    if faces and len(members_of(structure.model, faces[0])) > CHARTED:
        chart = _chart(structure, faces)
        if trial := _best(structure, [chart], 1, room):
            later = ("the force in each member",) if structure.selection.for_forces else ()
            return PlacedViews(trial.placed, _shown(trial), later)
    main, *rest = _by_importance(structure, grouped(structure.model, ungrouped(found)))
    forces = [view for each in (main, *rest) if carries_force(structure, each) for view in _forces(structure, each)]
    views = [typical_geometry_view(structure, main), *forces[: MOST_VIEWS - 1]]
    trial = _best(structure, views, min(2, len(views)), room) or _best(structure, views, 1, room)
    if trial is None:
        return PlacedViews(missing=("the views",))
    later = ("the other member forces",) if any(view not in trial.whole for view in forces) else ()
    return PlacedViews(trial.placed, _shown(trial), later)


def _shown(trial: TrialLayout) -> frozenset[str]:
    has_key = any(panel.window is None for panel, _, _ in trial.placed)
    return frozenset([*(view.title for view in trial.whole), *([KEY] if has_key else [])])


def _by_importance(structure: SolvedStructure, found: list[TrueView]) -> list[TrueView]:
    """A building is known by a frame line, rather than by a floor."""
    if found[0].kind == "plans":
        return sorted(found, key=lambda each: each.kind == "plans")
    return found


def _forces(structure: SolvedStructure, true_view: TrueView) -> list[View]:
    """A case keeps its signs, so there one view stands for another only if they are equal."""
    if cases := structure.plain_cases:
        sets = [
            [typical_axial_view(structure, each, case) for each in grouped_by_force(structure, true_view, case)]
            for case in cases
        ]
        return [views[k] for k in range(max(map(len, sets))) for views in sets if k < len(views)]
    return [typical_axial_view(structure, true_view, None)]


def _chart(structure: SolvedStructure, faces: list[TrueView]) -> View:
    envelope, cases = structure.selection.for_forces, structure.plain_cases
    if cases:
        axial = {case: structure.solution[case].axial for case in cases}
        forces = [ChartedForces(f"{case[:12]}: " if len(cases) > 1 else "", each, each) for case, each in axial.items()]
        return tower_chart(structure, faces, forces, f", WITH MEMBER FORCES, {' AND '.join(cases)}")
    if envelope is None:
        return tower_chart(structure, faces, [], "")
    forces = [ChartedForces("", envelope.tension, envelope.compression)]
    return tower_chart(structure, faces, forces, f", WITH THE {envelope.caption('AXIAL FORCE').replace(':', ' OF')}")


def _best(structure: SolvedStructure, views: Sequence[View], needed: int, room: Room) -> TrialLayout | None:
    """The first `needed` views must be there. A smaller scale is worth taking for the key, or for more views."""
    keys = [key_plan(structure, true_views(structure), size) for size in KEY_SIZES]
    trials: list[TrialLayout] = []
    for scale in islice(possible_scales(structure.job, views[:needed], room, SURROUND), SCALES_TRIED + 4):
        if trial := _trial(structure, views, needed, keys, scale, room):
            trials.append(trial._replace(worth=trial.worth - SMALLER * len(trials)))
            if len(trial.placed) > len(views) or len(trials) == SCALES_TRIED:
                break
    return max(trials, key=lambda trial: trial.worth, default=None)


def _trial(
    structure: SolvedStructure, views: Sequence[View], needed: int, keys: list[Panel], scale: Scale, room: Room
) -> TrialLayout | None:
    panels: list[Panel] = []
    whole, worth = [], 0.0
    if len(views) > 1:  # fewer views that can be read are better than many small ones
        worth = 3.0 * min(np.log(structure.model.typical_length * scale.size / READABLE), 0.0)
    for index, view in enumerate(views):
        # The smallest key keeps its place against the views that are not needed.
        kept = keys[-1:] if index >= needed and on_one_page([*panels, keys[-1]], room) else []
        if on_one_page([*panels, blank(extent(view) * scale.size + SURROUND), *kept], room):
            panel, _, left_out = at_scale(structure.job, view, scale, room[0])
            if on_one_page([*panels, panel, *kept], room):
                panels.append(panel)
                whole += [] if left_out else [view]
                worth += (3.0 if index < needed else 1.0) * (0.6 if left_out else 1.0)
                continue
        if index < needed:
            return None
    for extra in (*([each] for each in keys), []):
        if placed := on_one_page([*panels, *extra], room):
            return TrialLayout(_spread(placed, room), whole, worth + 2.5 * len(extra))
    return None


def _spread(placed: Placed, room: Room) -> Placed:
    """Shares out the room that is left. Every panel's middle moves outwards in proportion, so that none collide."""
    boxes = np.array([np.add(panel.box, (x, y, x, y)) for panel, x, y in placed]) * (1, -1, 1, -1)
    used = np.array([boxes[:, 2].max(), boxes[:, 1].max()])
    shifts = (boxes[:, :2] + boxes[:, 2:]) / 2 * (np.maximum(room, used) / used - 1)
    return [(panel, x + u, y - v) for (panel, x, y), (u, v) in zip(placed, shifts.tolist(), strict=True)]
