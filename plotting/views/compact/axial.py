"""The axial force in each member: the greatest tension and compression of an envelope, or that of one case."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Array

from ...paper.labels import Label
from ...selection import CASES, Enveloped
from ..canvas import Canvas
from ..elevations.aspect import Aspect
from ..envelopes.axial import heading, title
from ..setting import Setting
from ..supports import draw_reactions, draw_supports
from ..view import View
from .families import MOST_MEMBERS, Families
from .lettering import Words
from .values import letter_all, point_out


def axial_forces(setting: Setting, aspect: Aspect, envelope: Enveloped) -> View:
    def draw(canvas: Canvas) -> None:
        _draw(setting, canvas, envelope.tension, envelope.compression, np.zeros(len(setting.model.members), bool))

    scope = " of the cases, each alone" if envelope.title == CASES and not envelope.moves else ""
    note = f"Greatest tension T and compression C{scope}{_in_units(setting)}. Thick line: C is the greater."
    return _referred(setting, aspect.view(setting, title(envelope, "AXIAL FORCE"), draw, [note], heading(envelope)))


def case_forces(setting: Setting, aspect: Aspect, case: str, reactions: bool = True) -> View:
    """Reactions are drawn only on a plane structure."""
    result, reactions = setting.solution[case], reactions and setting.is_plane

    def draw(canvas: Canvas) -> None:
        tension, compression = np.maximum(result.axial, 0.0), np.minimum(result.axial, 0.0)
        _draw(setting, canvas, tension, compression, result.slack, case if reactions else None)

    where = " at mid-length" if result.loads.lines or result.loads.points or result.loads.self_weight else ""
    note = f"Axial force{where}{_in_units(setting)}. T tension: thin line. C compression: thick line."
    what = "MEMBER FORCES AND REACTIONS" if reactions else "MEMBER FORCES"
    return _referred(setting, aspect.view(setting, f"{what}, {case}", draw, [note], "Forces"))


def _referred(setting: Setting, view: View) -> View:
    return replace(view, elsewhere="CSV tables" if setting.large else "member schedule")


def _in_units(setting: Setting) -> str:
    name = setting.job.notation.force_name
    return f", in {name}" if name else ""


def _draw(
    setting: Setting, canvas: Canvas, tension: Array, compression: Array, slack: Array, reactions: str | None = None
) -> None:
    def words(member: int) -> Words:
        sides = ((tension[member], "tension"), (compression[member], "compression"))
        texts = [(text, role) for value, role in sides if (text := setting.figures.axial(value)) != "0"]
        return texts or [("slack" if slack[member] else "0", "zero")]

    roles = np.where(tension > -compression * (1 + 1e-9), "tension", "compression")
    roles[np.maximum(tension, -compression) <= 1e-7 * setting.figures.force.largest] = "zero"
    canvas.may_cross = 0
    canvas.draw_members(roles)
    draw_supports(canvas)
    if reactions:
        draw_reactions(canvas, setting.solution[reactions], setting.figures)
    canvas.place_labels()
    families, members = Families(canvas), canvas.members
    sparse = not setting.large and (len(members) <= MOST_MEMBERS or setting.job.label_all)
    if sparse and letter_all(families, {k: words(member) for k, member in enumerate(members.tolist())}):
        return
    chosen = _governing(families, tension[members], compression[members])
    point_out(families, {k: words(members[k]) for k in chosen})
    canvas.abridged = "Only the greatest of each kind of member are given"
    canvas.omitted += [Label("force", "zero", (0.0, 0.0), [])] * (len(members) - len(chosen))


def _governing(families: Families, tension: Array, compression: Array) -> list[int]:
    """In each family, the member with the greatest tension and the one with the greatest compression."""
    chosen = [
        int(members[values[members].argmax()])
        for members in families.each().values()
        for values in (tension, -compression)
        if values[members].max() > 0
    ]
    return list(dict.fromkeys(chosen))
