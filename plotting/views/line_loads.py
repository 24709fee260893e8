"""Line loads, drawn as bands of arrows under one outline."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from analysis import LineLoad, Model
from analysis.arrays import Array, components, norm, unit

from ..line_loads import NORMAL, Band, Profile, bands_of, line_vectors
from ..paper.labels import along, beside
from ..paper.notation import short
from ..paper.patches import patch_along
from ..paper.scene import polyline
from ..paper.symbols import across, arrow
from ..structure import display_axes
from ..wording import axis_text
from .canvas import Canvas

BAND = 4.5
MANY_BANDS = 12
Tops = dict[Profile, tuple[Array, Array]]
Heights = dict[tuple[int, ...], float]  # how far out from each side of a member the next band starts


class LineLoads:
    """Those of one case. Their bands are the same at every scale."""

    def __init__(self, model: Model, lines: Sequence[LineLoad]) -> None:
        self.model, self.lines = model, lines

    @cached_property
    def bands(self) -> list[Band]:
        return bands_of(self.model, self.lines, display_axes(self.model))

    @cached_property
    def overlap(self) -> bool:
        """Whether some member has more than its own length of load in one direction."""
        lengths = self.model.lengths
        covered: dict[tuple[object, ...], Array] = defaultdict(lambda: np.zeros(len(lengths)))
        for line in self.lines:
            direction = np.round(np.abs(unit(np.abs(line_vectors(line)).sum(axis=0))), 6).tolist()
            end = lengths[line.members] if line.end is None else line.end
            covered[line.projected, *direction][line.members] += end - line.start
        return any((each > 1.001 * lengths).any() for each in covered.values())

    @cached_property
    def scales(self) -> list[float]:
        """Paper for each unit of load. Like bands that touch share one, unless the lesser would then be too thin."""
        model, bands = self.model, self.bands
        if not bands:
            return []
        joined = components(len(model.joints), model.members[np.concatenate([band.members for band in bands])])
        keys = [(band.axis, joined[model.members[band.members[0], 0]]) for band in bands]
        most: dict[tuple[int, int], float] = defaultdict(float)
        for key, band in zip(keys, bands, strict=True):
            most[key] = max(most[key], abs(band.largest))
        return [max(BAND / most[key], 2.4 / abs(band.largest)) for key, band in zip(keys, bands, strict=True)]


def draw_line_loads(canvas: Canvas, loads: LineLoads) -> list[str]:
    """Returns words for those that cannot be drawn, or lie outside the view."""
    model, shown, bands = canvas.model, set(canvas.members.tolist()), loads.bands
    if loads.overlap:
        canvas.notes.append("Line loads that overlap in one direction are drawn added together.")
    heights: Heights = defaultdict(lambda: 0.8)
    alike: dict[tuple[object, ...], list[tuple[Band, Tops]]] = defaultdict(list)
    left_out: dict[str, list[int]] = defaultdict(list)
    once = len(bands) > (MANY_BANDS if model.normal is not None else 3)
    for band, scale in zip(bands, loads.scales, strict=True):
        profiles = [profile for profile in band.profiles if profile.member in shown]
        if not profiles or not (side := _side(canvas, band, profiles)):
            left_out[_described(canvas, band)] += band.members.tolist()
            continue
        tops = {profile: _draw(canvas, profile, np.sign(band.largest), side, scale, heights) for profile in profiles}
        alike[(_described(canvas, band), band.largest > 0) if once else (band,)].append((band, tops))
    for equals in alike.values():
        # The one that stands furthest out has the most room.
        band, tops = max(equals, key=lambda each: round(_outness(each[1], canvas.centre), 3))
        _label(canvas, band, tops)
        if len(equals) > 1:
            members = [member for band, _ in equals for member in band.members.tolist()]
            canvas.notes.append(f"{_described(canvas, band)} is on {_which(canvas, members)}.")
    if any(len(equals) > 1 for equals in alike.values()):
        canvas.notes.append("Equal loads are labelled once.")
    return [f"{text} on {_which(canvas, members)}" for text, members in left_out.items()]


def _outness(tops: Tops, middle: Array) -> float:
    return float(np.mean([(top.mean(axis=0) - middle) @ lies for top, lies in tops.values()]))


def _which(canvas: Canvas, members: list[int]) -> str:
    model = canvas.model
    layers = list(dict.fromkeys(model.layers[member] for member in members)) if model.layers else []
    if len(members) <= 3:
        return model.name_members(members)
    return f"{len(members)} members" + (f" of {', '.join(layers)}" if 0 < len(layers) <= 3 else "")


def _text(canvas: Canvas, band: Band) -> str:
    show = canvas.notation.line_load
    if band.is_uniform or len(band.values) > 2:
        return show.given(abs(band.largest)) + _manner(canvas, band)
    first, last = band.values * np.sign(band.largest)
    return f"{short(show.factor * first)} to {show.given(last)}{_manner(canvas, band)}"


def _manner(canvas: Canvas, band: Band) -> str:
    """In space an arrow does not tell one component from another, so the words do."""
    if band.axis == NORMAL:
        return " normal"
    return (" projected" if band.projected else "") + ("" if canvas.model.normal is not None else f" {_sense(band)}")


def _sense(band: Band) -> str:
    return axis_text(band.profiles[0].direction * band.largest)


def _described(canvas: Canvas, band: Band) -> str:
    show, sizes = canvas.notation.line_load, band.values * np.sign(band.largest)
    text = ("" if band.is_uniform else f"{short(show.factor * sizes.min())} to ") + show.given(sizes.max())
    sense = "" if band.axis == NORMAL or canvas.model.normal is None else f" {_sense(band)}"
    return text + _manner(canvas, band) + sense


def _places(canvas: Canvas, profile: Profile) -> Array:
    start, end = canvas.points[canvas.model.members[profile.member]]
    return start + (profile.at / canvas.model.lengths[profile.member])[:, None] * (end - start)


def _side(canvas: Canvas, band: Band, profiles: list[Profile]) -> int:
    """-1 to lie behind the arrows; 1 if that is inside the truss and the other side is clear; 0 not to be drawn."""
    blocked = {-1: 0, 1: 0}
    for profile in profiles:
        if (direction := canvas.direction(profile.direction * band.largest)) is None:
            return 0
        places = _places(canvas, profile)
        for side in blocked:
            off = 3.5 * side * direction
            blocked[side] += canvas.placer.lines.count(patch_along(places[0] + off, places[-1] + off, 1.0))
    if len(profiles) > 8 and canvas.is_flat and min(blocked.values()) > len(profiles):
        return 0  # on the webs too: bands would bury the truss
    if not canvas.is_flat and band.largest * (profiles[0].direction @ canvas.model.up) < -0.99 * abs(band.largest):
        return -1  # a weight stands on top
    return 1 if blocked[1] < blocked[-1] else -1


def _draw(
    canvas: Canvas, profile: Profile, sense: float, side: int, scale: float, heights: Heights
) -> tuple[Array, Array]:
    """Returns the line that it stands on, and the direction in which it stands from that."""
    model, places, direction = canvas.model, _places(canvas, profile), canvas.direction(profile.direction * sense)
    assert direction is not None
    run = places[-1] - places[0]
    sideways, length = across(unit(run)), float(norm(run))
    lies = side * direction if abs(sideways @ direction) > 0.25 else sideways
    key = (profile.member, *((part > 5e-4) - (part < -5e-4) for part in lies.tolist()))
    base = places[[0, -1]] + heights[key] * lies
    heights[key] += BAND + 5.5
    for k, joint in enumerate(model.members[profile.member].tolist()):  # stop short of a support symbol
        in_the_way = any(symbol @ lies > 0.7 for symbol, _ in canvas.symbols.get(joint, ()))
        if in_the_way and length > 6 and norm(places[-k] - canvas.points[joint]) < 0.01:
            base[k] += (1 - 2 * k) * 4.2 * unit(run)
    parts, sizes = (profile.at - profile.at[0]) / (profile.at[-1] - profile.at[0]), scale * sense * profile.values
    steps = np.linspace(0, 1, max(2, round(length / 6) + 1))
    lows = base[0] + steps[:, None] * (base[1] - base[0])
    highs = lows + np.interp(steps, parts, sizes)[:, None] * lies
    for low, high, tall in zip(lows, highs, norm(highs - lows).tolist(), strict=True):
        if lies is sideways:  # a load along the member
            if abs(size := (high - low) @ lies) > 0.01:
                middle, half = (low + high) / 2, 2 * np.sign(size) * direction
                canvas.items += arrow(middle - half, middle + half, "load", 1.6)
        elif tall > 1.7:
            canvas.items += arrow(low, high, "load", 1.6) if side > 0 else arrow(high, low, "load", 1.6)
    outline = base[0] + parts[:, None] * (base[1] - base[0]) + sizes[:, None] * lies
    canvas.items.append(polyline("load", base[0], *outline, base[1]))
    if not canvas.is_flat:  # the members are faint there
        canvas.items.append(polyline("load", *base))
    least, most = min(0.0, *sizes.tolist()), max(0.0, *sizes.tolist())
    middle = base + (least + most) / 2 * lies
    canvas.reserve(middle[0], middle[1], (most - least) / 2 * abs(float(sideways @ lies)))
    return base + max(most, -least) * lies, lies


def _label(canvas: Canvas, band: Band, tops: Tops) -> None:
    if band.is_uniform or len(band.values) == 2:
        (top, lies), text = list(tops.values())[len(tops) // 2], _text(canvas, band)
        label = along(text, "load", top[0], top[1], lies)
        label.spots = label.spots[::2] + beside(text, "load", top.mean(axis=0), lies).spots
        canvas.labels.append(label)
        return
    for profile, at, value in band.marks(canvas.model):
        if value and profile in tops:
            top, lies = tops[profile]
            point = top[0] + (at - profile.at[0]) / np.ptp(profile.at) * (top[1] - top[0])
            text = canvas.notation.line_load.given(value * np.sign(band.largest)) + _manner(canvas, band)
            canvas.labels.append(beside(text, "load", point, lies))
