"""The axial force in each member: that of one case, or the greatest tension and compression of an envelope."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from analysis import Solution
from analysis.arrays import Array, peak

from ..paper.notation import signed_force
from ..selection import CASES, Envelope
from ..structure import SolvedStructure
from ..tables.notes import balance, formula
from .canvas import Canvas
from .member_labels import label_values
from .reactions import draw_reactions
from .supports import draw_supports
from .true_views.likeness import like_members, shared_name, ungrouped
from .value_rows import Words
from .view import TrueView, View


class AxialForces:
    """Written to four figures of `largest`, or else of the largest of them."""

    def __init__(self, solution: Solution, results: str | Envelope, largest: float | None = None) -> None:
        if isinstance(results, str):
            axial, self.slack = solution[results].axial, solution[results].slack
            self.tension, self.compression = np.maximum(axial, 0.0), np.minimum(axial, 0.0)
        else:
            self.tension, self.compression = results.tension, results.compression
            self.slack = np.zeros(len(self.tension), bool)
        self.largest = max(peak(self.tension), peak(self.compression)) if largest is None else largest

    def take_worst(self, like: Array) -> None:
        """The members in the first row get the worst of those in their columns."""
        self.tension[like[0]], self.compression[like[0]] = self.tension[like].max(0), self.compression[like].min(0)

    @cached_property
    def roles(self) -> Array:
        """By the greater of the two; compression, where they are equal."""
        roles = np.where(self.tension > -self.compression * (1 + 1e-9), "tension", "compression")
        roles[np.maximum(self.tension, -self.compression) <= 1e-7 * self.largest] = "zero"
        return roles

    def words(self, member: int) -> Words:
        sides = ((self.tension[member], "tension"), (self.compression[member], "compression"))
        texts = [(text, role) for value, role in sides if (text := signed_force(value, self.largest)) != "0"]
        return texts or [("slack" if self.slack[member] else "0", "zero")]

    def governing(self, members: Array) -> list[int]:
        """Which of these has the greatest tension, and which the greatest compression."""
        sides = (self.tension[members], -self.compression[members])
        return [int(values.argmax()) for values in sides if values.max() > 0]

    def label(self, canvas: Canvas, only: Array | None) -> None:
        """Each on one line, wherever it has room: for an isometric view, and over the user's drawing."""
        members = (canvas.members if only is None else only).tolist()
        texts = {member: " / ".join(text for text, _ in self.words(member)) for member in members}
        canvas.label_members({member: (text, str(self.roles[member])) for member, text in texts.items()})


def axial_view(
    structure: SolvedStructure,
    true_view: TrueView,
    results: str | Envelope,
    *,
    in_full: bool = False,
    reactions: bool = True,
    only: Array | None = None,
    like: Array | None = None,
) -> View:
    """A case of a plane structure has its `reactions` too. An isometric view labels `only` these members, if given.

    `in_full`, the values have their own precision rather than the structure's, and the caption has a case's totals."""
    model, solution = structure.model, structure.solution
    forces = AxialForces(solution, results, None if in_full else structure.precision.force.largest)
    if like is not None:
        forces.take_worst(like)
    reacting = solution[results] if isinstance(results, str) and reactions and structure.is_plane else None

    def draw(canvas: Canvas) -> None:
        canvas.draw_members(forces.roles)
        draw_supports(canvas)
        if in_full:
            canvas.draw_pins()
        if not canvas.is_isometric:
            canvas.may_cross = 0
        if reacting is not None:
            draw_reactions(canvas, reacting, None if in_full else structure.precision)
        canvas.place_labels()
        if canvas.is_isometric or (in_full and structure.large):
            forces.label(canvas, structure.to_label(forces.tension, forces.compression) if only is None else only)
            canvas.notes += structure.large_note
        else:
            note = "Only the greatest of each kind of member are given"
            label_values(structure, canvas, forces.words, forces.governing, note)

    units = f", in {name}" if (name := structure.notation.force_name) else ""
    if isinstance(results, str):
        loads = solution[results].loads
        where = " at mid-length" if loads.lines or loads.points or loads.self_weight else ""
        key = f"Axial force{where}{units}. T tension: thin line. C compression: thick line."
        notes = [f"{key} Zero: dashed.", balance(model, solution[results])] if in_full else [key]
        what = "MEMBER FORCES" if reacting is None else "MEMBER FORCES AND REACTIONS"
        title, subject = f"{what}, {formula(model, results) if in_full else results}", "Forces"
    else:
        scope = " of the cases, each alone" if results.title == CASES and not results.has_vehicle else ""
        notes = [results.scope] if in_full else []
        notes.append(f"Greatest tension T and compression C{scope}{units}. Thick line: C is the greater.")
        title, subject = results.caption("AXIAL FORCE"), results.heading
    view = true_view.view(structure, title, draw, notes, subject)
    return replace(view, elsewhere="CSV tables" if structure.large else "member schedule")


def typical_axial_view(structure: SolvedStructure, true_view: TrueView, case: str | None) -> View:
    """Of one case, or of the envelope. With `others`, it gives the worst of the like members."""
    envelope = structure.selection.for_forces
    assert envelope is not None
    if not true_view.others:
        return axial_view(structure, true_view, case or envelope)
    like = like_members(structure.model, true_view)
    view = axial_view(structure, true_view, case or envelope, like=None if case else like)
    if _have_equal_forces(structure, true_view, case):
        note = "Like members have the same forces."
    else:
        note = f"Each value is the worst of the like members in these {len(like)} {true_view.kind}."
    note += f" Drawn as {true_view.short_name}."
    return replace(view, title=view.title.replace(true_view.name, shared_name(true_view), 1), notes=[note, *view.notes])


def _have_equal_forces(structure: SolvedStructure, true_view: TrueView, case: str | None) -> bool:
    """Whether like members would be labelled with the same figures."""
    envelope = structure.selection.for_forces
    if envelope is None or not true_view.others:
        return True
    like = like_members(structure.model, true_view)
    sides = [structure.solution[case].axial] if case else [envelope.tension, envelope.compression]
    return all(
        len(set(map(structure.precision.axial, column))) == 1
        for each in sides
        for column in np.transpose(each[like]).tolist()
    )


def grouped_by_force(structure: SolvedStructure, true_view: TrueView, case: str | None) -> list[TrueView]:
    """Like true views stay together only where their forces are the same."""
    found: list[TrueView] = []
    for each in ungrouped([true_view]):
        for index, first in enumerate(found):
            if _have_equal_forces(structure, replace(first, others=(each,)), case):
                found[index] = replace(first, others=(*first.others, each))
                break
        else:
            found.append(each)
    return found


def carries_force(structure: SolvedStructure, true_view: TrueView) -> bool:
    """A floor that only bends needs no view full of noughts."""
    envelope = structure.selection.for_forces
    if envelope is None:
        return False
    members = np.concatenate([each.members for each in ungrouped([true_view]) if each.members is not None])
    largest = max(envelope.tension[members].max(), -envelope.compression[members].min())
    return structure.precision.axial(largest) != "0" or not np.isin(members, structure.model.beams).all()
