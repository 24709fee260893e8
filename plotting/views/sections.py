"""Section names: once for each kind of member, and apart for any member that differs from its kind."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from analysis import Kind
from analysis.arrays import Array, components, groups

from ..order import natural
from ..paper.labels import Point
from ..paper.metrics import width
from ..paper.patches import patch_along, upright
from ..paper.scene import Circle, Text, polyline
from ..paper.style import LABEL
from ..tables.members import section_name
from .canvas import Canvas
from .framing import BOTTOM, DIAGONALS, TOP, VERTICALS, ViewFraming
from .member_labels import OFF, on_member

FEW_RUNS = 4  # so many straight runs may each carry the name
MOST_NOTED = 24  # members that a note names by their end joints
WIDEST = 75.0  # mm; a longer name goes in the notes
PAST_RINGS = 8.6
Callout = tuple[str, Array]  # the words, and the members that its leader may point to


def section_text(canvas: Canvas, member: int) -> str:
    """One with no name is told by its area, since a layer can hold several."""
    model = canvas.model
    if model.section_names and model.section_names[member]:
        text = section_name(model, member)
    else:
        text = f"A = {canvas.notation.section(2).given(model.area[member])}"
        if model.kinds[member] == Kind.BEAM:
            text += f", I = {canvas.notation.section(4).given(model.inertia_z[member])}"
    return f"{text}, tension only" if model.kinds[member] == Kind.TENSION else text


def label_sections(framing: ViewFraming, chords: bool) -> list[Callout]:
    """Of the chords, or of the rest. Writes along the members what fits there, and returns what needs a leader."""
    canvas = framing.canvas
    if not canvas.model.has_sections:
        return []
    texts = np.array([section_text(canvas, member) for member in canvas.members.tolist()])
    if len(set(texts)) == 1:
        canvas.notes.append(f"All members: {texts[0]}.")
        return []
    callouts, named = [], framing.each()
    webs = np.flatnonzero(np.isin(framing.names, [VERTICALS, DIAGONALS]))
    if {TOP, VERTICALS, DIAGONALS} <= named.keys() and len(set(texts[webs])) == 1:
        named = {"Webs": webs} | {name: each for name, each in named.items() if name not in (VERTICALS, DIAGONALS)}
    for name, members in named.items():
        if (name in (TOP, BOTTOM)) != chords:
            continue
        usual = Counter(texts[members].tolist()).most_common(1)[0][0]
        runs = _runs(framing, members, texts)
        odd = [run for run in runs if texts[run[0]] != usual]
        # Along a line whose section changes, words could not show where it does.
        if len(runs) - len(odd) <= FEW_RUNS and len(runs) <= 3 * FEW_RUNS and not _changes(framing, runs):
            plain = [str(texts[run[0]]) for run in runs]
            choices = [[f"{name}: {usual}"] * len(runs)] if chords and not odd else []
            if any(_along(framing, runs, words, chords) for words in (*choices, plain)):
                continue
        _note_exceptions(framing, odd, texts)
        callouts.append((f"{name}{', unless noted' if odd else ''}: {usual}", members[texts[members] == usual]))
    return callouts


def _along(framing: ViewFraming, runs: list[list[int]], words: list[str], chords: bool) -> bool:
    """On every run, or on none."""
    canvas, offs = framing.canvas, (OFF, PAST_RINGS) if chords else (OFF,)
    labels = [on_member(framing, run, [(text, "name")], offs) for run, text in zip(runs, words, strict=True)]
    if canvas.placer.would_leave(labels):
        return False
    canvas.items += canvas.placer.place(labels, 0)[0]
    return True


def _runs(framing: ViewFraming, members: Array, texts: Array) -> list[list[int]]:
    """Members that follow each other in a straight line, with the same section."""
    chosen, straights = set(members.tolist()), framing.straights
    pairs = [
        (a, b)
        for here in framing.meeting
        for a in chosen.intersection(here)
        for b in chosen.intersection(here)
        if straights[a] == straights[b] and texts[a] == texts[b]
    ]
    return [members[part].tolist() for part in groups(components(len(texts), np.array(pairs))[members])]


def _changes(framing: ViewFraming, runs: list[list[int]]) -> bool:
    lines = Counter(framing.straights[run[0]] for run in runs)
    return any(len(run) > 1 and lines[framing.straights[run[0]]] > 1 for run in runs)


def _note_exceptions(framing: ViewFraming, runs: list[list[int]], texts: Array) -> None:
    canvas = framing.canvas
    if len(runs) > MOST_NOTED:
        canvas.notes.append("Members with other sections are noted in the member schedule.")
        return
    for text in sorted({texts[run[0]] for run in runs}, key=natural):
        names = sorted((framing.called(*run) for run in runs if texts[run[0]] == text), key=natural)
        canvas.notes.append(f"{text}: {', '.join(names)}.")


def draw_callouts(framing: ViewFraming, callouts: list[Callout]) -> None:
    for text, members in callouts:
        if width(text, LABEL) > WIDEST or not _call_out(framing, text, members):
            framing.canvas.notes.append(f"{text}.")


def _call_out(framing: ViewFraming, text: str, members: Array) -> bool:
    canvas, length = framing.canvas, width(text, LABEL)
    placer = canvas.placer
    for point, knee, side in _leaders(framing, members):
        far = knee[0] + side * (length + 2.0)
        left, right = sorted((knee[0], far))
        if not framing.is_tall and (left < canvas.low[0] - 10 or right > canvas.high[0] + 10):
            continue
        patch = upright((left - 0.5, knee[1] - 0.8, right + 0.5, knee[1] + 4.4))
        if not placer.is_clear(patch):
            continue
        leader = patch_along(point, knee, 0.3)
        if not placer.solid.hit(leader) and placer.lines.count(leader) <= 3:
            placer.solid.add(patch)
            placer.solid.add(leader)
            canvas.items += [
                polyline("name", point, knee, (far, knee[1])),
                Circle(point[0], point[1], 0.5, "name", "solid"),
                Text(text, left + 1.0, knee[1] + 2.2, "name"),
            ]
            return True
    return False


def _leaders(framing: ViewFraming, members: Array) -> Iterator[tuple[Point, Point, int]]:
    """Each with its point, its knee and the side that the words go to. Short ones first."""
    members = members[np.argsort(framing.ends[members, :, int(framing.is_tall)].mean(axis=1), kind="stable")]
    picks = dict.fromkeys(members[int(part * len(members))] for part in (0.2, 0.8, 0.35, 0.65, 0.1, 0.9, 0.5, 0.0))
    angles = (20, -20, 50) if framing.is_tall else (65, 115, 90, -65, -115, 25, 155, -25, -155)
    ends, directions = framing.ends[list(picks)].tolist(), framing.directions[list(picks)].tolist()
    for reach in (6.0, 10.0, 14.0, 19.0, 25.0, 32.0):
        for angle in angles:
            cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
            for ((x, y), (u, v)), (along, up) in zip(ends, directions, strict=True):
                for part in (0.35, 0.65) if abs(cos * along + sin * up) < 0.92 else ():
                    point = x + part * (u - x), y + part * (v - y)
                    yield point, (point[0] + reach * cos, point[1] + reach * sin), 1 if cos > -0.01 else -1
