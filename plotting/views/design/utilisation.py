"""Each member's ratio, written on it and shown by the weight of its line."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from analysis.arrays import Array
from analysis.results.design.verdict import STATUSES, MemberVerdict, Verdict

from ...job import CODES
from ...paper.labels import Label
from ...paper.scene import Item, Lines, Panel
from ...tables.design import SUBJECT, ratio_text
from ..canvas import Canvas
from ..compact.families import MOST_MEMBERS, Families
from ..compact.lettering import Words
from ..compact.values import letter_all, point_out
from ..elevations.aspect import Aspect
from ..elevations.likeness import like_members, shared_name
from ..setting import Setting
from ..supports import draw_supports
from ..view import View
from .key import Keyed, draw_key, key_panel
from .restraints import draw_restraints, restraint_key

LOW, MIDDLE = 0.5, 0.8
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


def band_key(members: Sequence[MemberVerdict]) -> list[Keyed]:
    """FAIL and NOT CHECKED stand in it only if some member is so."""
    used = set(map(band, members))
    return [
        Keyed(text, partial(_line, role)) for role, text in BANDS.items() if role in used or role.startswith("ratio")
    ]


def _line(role: str, start: Array, end: Array) -> list[Item]:
    return [Lines(np.array([[start, end]]), role)]


def utilisation(setting: Setting, aspect: Aspect, verdict: Verdict, keyed: bool = True) -> View:
    """With `others`, it gives the worst of the like members."""
    members, notes = list(verdict.members), [f"Each member's greatest ratio to {CODES[verdict.code]}."]
    if aspect.others:
        like = like_members(setting.model, aspect)
        for column in like.T.tolist():
            members[column[0]] = max((verdict.members[member] for member in column), key=severity)
        drawn_as = (aspect.whole or aspect).name.partition(" (")[0]
        notes.append(f"Each is the worst of the like members in these {len(like)} {aspect.kind}. Drawn as {drawn_as}.")
    if not keyed and any(member.ratio is None for member in members):
        notes.append("NC, dashed: NOT CHECKED.")

    def draw(canvas: Canvas) -> None:
        canvas.may_cross = 0
        canvas.thinned = max(canvas.thinned, 0.6)
        canvas.draw_members(list(map(band, members)))
        draw_supports(canvas)
        restraints = draw_restraints(canvas, verdict)
        _letter(setting, canvas, [members[member] for member in canvas.members.tolist()])
        if keyed:
            draw_key(canvas, [*band_key(members), *restraints])

    view = aspect.view(setting, "UTILISATION AND RESTRAINTS", draw, notes, SUBJECT)
    title = view.title.replace(aspect.name, shared_name(aspect), 1) if aspect.others else view.title
    return replace(view, title=title, elsewhere="schedule of member checks")


def utilisation_key(setting: Setting, verdict: Verdict) -> Panel:
    """For all the true views of a space structure."""
    restraints = restraint_key(setting.model, verdict, setting.job.notation, range(len(verdict.members)))
    return key_panel("KEY TO UTILISATION AND RESTRAINTS", [*band_key(verdict.members), *restraints], SUBJECT)


def _letter(setting: Setting, canvas: Canvas, shown: list[MemberVerdict]) -> None:
    families = Families(canvas)
    sparse = not setting.large and (len(shown) <= MOST_MEMBERS or setting.job.label_all)
    if sparse and letter_all(families, dict(enumerate(map(ratio_words, shown)))):
        return
    chosen = [max(each.tolist(), key=lambda k: severity(shown[k])) for each in families.each().values()]
    point_out(families, {k: ratio_words(shown[k]) for k in chosen})
    canvas.abridged = "Only the worst of each kind of member is given"
    canvas.omitted += [Label("ratio", "zero", (0.0, 0.0), [])] * (len(shown) - len(chosen))
