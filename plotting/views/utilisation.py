"""Each member's ratio, written on it and shown by the weight of its line."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from analysis.arrays import Array
from analysis.results.design import STATUSES, MemberVerdict, Verdict

from ..paper.scene import Item, Lines, Panel
from ..structure import SolvedStructure
from ..tables.design import SUBJECT
from ..wording import ratio_text
from ..wording.design import code_title
from .canvas import Canvas
from .key import KeyEntry, draw_key, key_panel
from .member_labels import label_values
from .restraints import draw_restraints, restraint_key
from .supports import draw_supports
from .true_views.likeness import like_members, shared_name
from .value_rows import Words
from .view import TrueView, View

LOW, MIDDLE = 0.5, 0.8
MOST_RATIOS = 24  # that are written on a large structure
BANDS = {
    "ratio-low": f"Up to {LOW:.2f}",
    "ratio-middle": f"Up to {MIDDLE:.2f}",
    "ratio-high": "Up to 1.00",
    "failing": "Over 1.00: FAIL",
    "unchecked": "NC: NOT CHECKED",
}


def band(found: MemberVerdict) -> str:
    """By the ratio as it is written."""
    if found.ratio is None:
        return "unchecked"
    if found.status == "fail":
        return "failing"
    shown = round(found.ratio, 2)
    return "ratio-low" if shown <= LOW else "ratio-middle" if shown <= MIDDLE else "ratio-high"


def ratio_words(found: MemberVerdict) -> Words:
    if found.ratio is None:
        return [("NC", "unchecked")]
    words = [(ratio_text(found.ratio), band(found))]
    return [*words, ("FAIL", "failing")] if found.status == "fail" else words


def severity(found: MemberVerdict) -> tuple[int, float]:
    """A failure is worse than a member that is not checked, and that than any pass."""
    return STATUSES.index(found.status), found.ratio or 0.0


def band_key(members: Sequence[MemberVerdict]) -> list[KeyEntry]:
    """FAIL and NOT CHECKED stand in it only if some member is so."""
    used = set(map(band, members))
    return [
        KeyEntry(text, partial(_line, role)) for role, text in BANDS.items() if role in used or role.startswith("ratio")
    ]


def _line(role: str, start: Array, end: Array) -> list[Item]:
    return [Lines(np.array([[start, end]]), role)]


def utilisation_view(structure: SolvedStructure, true_view: TrueView, verdict: Verdict, keyed: bool = True) -> View:
    """With `others`, it gives the worst of the like members."""
    members, notes = list(verdict.members), [f"Each member's greatest ratio to {code_title(verdict)}."]
    if true_view.others:
        like = like_members(structure.model, true_view)
        for column in like.T.tolist():
            members[column[0]] = max((verdict.members[member] for member in column), key=severity)
        drawn_as = true_view.short_name
        notes.append(
            f"Each is the worst of the like members in these {len(like)} {true_view.kind}. Drawn as {drawn_as}."
        )
    if not keyed and any(member.ratio is None for member in members):
        notes.append("NC, dashed: NOT CHECKED.")

    def governing(some: Array) -> list[int]:
        return [max(range(len(some)), key=lambda k: severity(members[some[k]]))]

    def draw(canvas: Canvas) -> None:
        if not canvas.is_isometric:
            canvas.may_cross = 0
        canvas.thinned = max(canvas.thinned, 0.6)
        canvas.draw_members(list(map(band, members)))
        draw_supports(canvas)
        restraints = draw_restraints(canvas, verdict)
        if canvas.is_isometric:
            draw_ratios(canvas, members, worst_members(members) if structure.large else canvas.members)
        else:
            note = "Only the worst of each kind of member is given"
            label_values(structure, canvas, lambda member: ratio_words(members[member]), governing, note)
        if keyed:
            draw_key(canvas, [*band_key(members), *restraints])

    view = true_view.view(structure, "UTILISATION AND RESTRAINTS", draw, notes, SUBJECT)
    title = view.title.replace(true_view.name, shared_name(true_view), 1) if true_view.others else view.title
    return replace(view, title=title, elsewhere="schedule of member checks")


def utilisation_key(structure: SolvedStructure, verdict: Verdict) -> Panel:
    """For all the true views of a space structure."""
    restraints = restraint_key(structure.model, verdict, structure.notation, range(len(verdict.members)))
    return key_panel("KEY TO UTILISATION AND RESTRAINTS", [*band_key(verdict.members), *restraints], SUBJECT)


def draw_ratios(canvas: Canvas, members: Sequence[MemberVerdict], only: Array) -> None:
    """Each on one line, wherever it has room: for an isometric view, and over the user's drawing."""
    words = {member: ratio_words(members[member]) for member in only.tolist()}
    canvas.label_members({m: (" ".join(text for text, _ in each), each[0][1]) for m, each in words.items()})


def worst_members(members: Sequence[MemberVerdict]) -> Array:
    """Those whose ratios are written on a large structure."""
    return np.array(sorted(range(len(members)), key=lambda member: severity(members[member]))[-MOST_RATIOS:])
