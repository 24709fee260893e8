"""One view of a solution on matplotlib Axes, as the sheets draw it."""

from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import Collection
from matplotlib.transforms import Affine2D

from analysis import Solution
from analysis.arrays import Array, peak
from analysis.findings import listed

from .job import Job, Remark, Subject
from .paper.metrics import wrap
from .paper.notation import Notation
from .paper.rendering import artists
from .paper.scene import Panel, Text, bounds
from .paper.style import PITCH, SMALL
from .selection import Envelope
from .structure import SolvedStructure, member_length
from .views.axial import axial_view
from .views.bending import ACTIONS, bending_view
from .views.deflection import deflected_view
from .views.fitting import drawn, extent, seen_runs
from .views.geometry import geometry_view
from .views.loads import load_view
from .views.modes import buckled_view, vibration_view
from .views.utilisation import utilisation_view
from .views.view import View, whole_structure
from .wording.stability import worst_first

VIEWS = ("geometry", "loads", "axial", "moment", "shear", "deflection", "utilisation", "buckling", "mode")
SMALLEST, LARGEST = np.array([150.0, 100.0]), np.array([380.0, 260.0])  # mm, of a new figure's structure
MARGIN, TITLE = 3.0, 9.0  # mm


def plot(solution: Solution, what: str, case: str | int | None = None, ax: Axes | None = None) -> Axes:
    """Draws `geometry`, `loads`, `axial`, `moment`, `shear`, `deflection`, `utilisation`, `buckling` or `mode`.

    `case` names a case, combination, vehicle or envelope; without it, whatever governs is drawn. For `mode` it is the
    mode's number, from 1. The Axes are in the model's length unit. Raises `ValueError` if there is no such result.
    """
    if not isinstance(solution, Solution):
        raise TypeError(f"plot takes a Solution, as analysis.solve gives, not a {type(solution).__name__}")
    remarks = [Remark(0, each.level, each.code, each.text) for each in solution.findings]
    subject = Subject(solution.name or "this structure", solution.model, solution)
    job = Job([subject], remarks, Notation(*solution.units), source="", checksum="", program="")
    view = _view(SolvedStructure(job, subject, solution), str(what).lower(), case)
    if ax is None:
        panel = _panel(job, view, _scale_to_label(view))
        wide, high = panel.width + 2 * MARGIN, panel.height + MARGIN + TITLE
        figure = plt.figure(figsize=(wide / 25.4, high / 25.4))
        ax = figure.add_axes((MARGIN / wide, MARGIN / high, panel.width / wide, panel.height / high))
    else:
        room = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
        panel = _fitted(job, view, np.array(room.size) / ax.figure.dpi * 25.4)
    _draw(ax, panel)
    ax.set_title(view.title, fontsize="medium", parse_math=False, usetex=False)
    return ax


def _view(structure: SolvedStructure, what: str, case: str | int | None) -> View:
    solution, model, whole = structure.solution, structure.model, whole_structure(structure)
    if what == "geometry":
        return geometry_view(structure, whole)
    if what == "loads":
        names = [*structure.loadings, *model.cases, *model.fixed_combinations]
        return load_view(structure, whole, _chosen(case, names, "The model has no loads."), in_full=True)
    if what == "axial":
        return axial_view(structure, whole, _results(structure, case, structure.selection.for_forces), in_full=True)
    if what in ("moment", "shear", *ACTIONS):
        if not len(model.beams):
            raise ValueError(f"The model has no bending members, so it has no {what} diagram.")
        results = _results(structure, case, structure.selection.for_forces)
        found = (solution.envelopes_over([results]) if isinstance(results, str) else results.found).members
        action = max((name for name in ACTIONS if name.startswith(what)), key=lambda name: peak(found[name].largest))
        return bending_view(structure, whole, results, action, in_full=True)
    if what == "deflection":
        if not model.has_sections:
            raise ValueError("The model has no sections, so its deflection is not known.")
        return deflected_view(
            structure, whole, _results(structure, case, structure.selection.for_movement), in_full=True
        )
    if what in ("utilisation", "utilization"):
        if solution.design is None:
            raise ValueError("The model has no design. Ask for one with a DESIGN note, or with Model.design.")
        if case is not None:
            raise ValueError("A utilisation is the greatest of all ULS combinations, so it takes no case.")
        return utilisation_view(structure, whole, solution.design)
    if what == "buckling":
        missing = "No buckling mode was found, or none was asked for with SOLVE BUCKLING= or Stability(buckling=)."
        return buckled_view(structure, _chosen(case, worst_first(solution), missing), 0)
    if what == "mode":
        numbers = [str(k + 1) for k in range(len(solution.vibration.shapes) if solution.vibration else 0)]
        missing = "No mode of vibration was asked for with SOLVE MODES= or Stability(modes=)."
        return vibration_view(structure, int(_chosen(case, numbers, missing)) - 1)
    raise ValueError(f"what must be one of {', '.join(VIEWS)}, not {what!r}")


def _chosen(case: str | int | None, names: list[str], if_none: str) -> str:
    """The first, unless one is named. A drawing's names are in capitals."""
    if not names:
        raise ValueError(if_none)
    if case is None:
        return names[0]
    for name in (str(case), str(case).upper()):
        if name in names:
            return name
    raise ValueError(f"There is no {case!r} to draw. This view has {listed('case', list(dict.fromkeys(names)))}.")


def _results(structure: SolvedStructure, case: str | int | None, governing: Envelope | None) -> str | Envelope:
    """A case or a combination by its name, or an envelope."""
    solution = structure.solution
    envelopes = {each.title: each for each in (*structure.selection.states, *structure.selection.vehicles)}
    if case is None and governing:
        return governing.names[0] if governing.is_one_case else governing
    name = _chosen(case, [*solution, *envelopes, *solution.enveloped], "The model has no loads.")
    if name in solution:
        return name
    return envelopes.get(name) or Envelope.over(solution, name)


def _scale_to_label(view: View) -> float:
    """Paper mm to a unit of the model."""
    enough = view.wanted / (member_length(seen_runs(view), 25) or view.model.size)
    return float(np.clip(enough, np.min(SMALLEST / extent(view)), np.min(LARGEST / extent(view))))


def _fitted(job: Job, view: View, room: Array) -> Panel:
    """Where the labels do not fit, it is drawn for a larger room, so that they come out smaller."""
    size = extent(view)
    for larger in (room, 1.4 * room, 2 * room):
        panel = _panel(job, view, scale := float(np.min(larger / size)), larger[0])
        around = np.array([panel.width, panel.height]) - size * scale
        scale = float(np.min(np.maximum(larger - around, 0.6 * larger) / size))
        if not drawn(job, view, scale).left_out:
            break
    return _panel(job, view, scale, larger[0])


def _panel(job: Job, view: View, scale: float, notes_width: float = 100.0) -> Panel:
    """With its notes, but no scale: that changes with the size of the figure."""
    drawing = drawn(job, view, scale)
    left, bottom, right, _ = drawing.box
    wide = max(right - left, notes_width - 2)
    notes = wrap(" ".join([*job.alarms, *drawing.all_notes(replace(view, elsewhere="solution's tables"))]), SMALL, wide)
    items = list(drawing.items)
    for row, line in enumerate(notes):
        items.append(Text(line, (left + right) / 2, bottom - 4 - row * SMALL * PITCH, height=SMALL, align="center"))
    left, bottom, right, top = bounds(items)
    return Panel(items, (left - 1, bottom - 1, right + 1, top + 1), projection=drawing.projection)


def _draw(ax: Axes, panel: Panel) -> None:
    assert panel.projection is not None
    seen = panel.projection
    to_model = Affine2D().scale(1 / seen.scale).translate(*seen.axes @ seen.origin)
    for artist in artists([(panel, 0.0, 0.0)], to_model + ax.transData):
        if isinstance(artist, Collection):
            ax.add_collection(artist, autolim=False)
        else:
            ax.add_artist(artist)
    corners = to_model.transform(np.reshape(panel.box, (2, 2)))
    ax.update_datalim(corners)
    ax.set(xlim=corners[:, 0], ylim=corners[:, 1], aspect="equal")
    ax.set_axis_off()
