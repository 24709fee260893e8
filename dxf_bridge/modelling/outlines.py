"""Recognises a drawing that shows the edges of its members, and not their centre lines."""

import numpy as np

from analysis.arrays import (
    Array,
    best_plane,
    components,
    cross_2d,
    dot,
    greatest_by,
    groups,
    nearest_on_segments,
    peak,
    unit,
)
from analysis.model.units import METRES

from ..messages import place_text
from .network import Network
from .picker import Picker

SAMPLES = 120
SLENDER = 7.0  # length over depth; the panels of a truss or a Vierendeel girder are stouter
STUBBY = 3.0  # what shows of a member in a section, where others hide the rest
HAIRLINE = 50.0  # closer than any row of joists
TAPER = 0.2  # the greatest slope of one edge against the other
DEEPEST = 2.0  # metres; more is a storey


def report_outlines(picker: Picker, supported: Array) -> None:
    """Much of the length drawn is edges. It is judged at evenly spaced places, so the cost grows only as the lines."""
    network, lines, length_unit = picker.network, picker.lines, picker.units.length
    centre, axes = best_plane(network.joints)
    if peak((network.joints - centre) @ axes[2]) > network.tolerance:
        return
    joints = (network.joints - centre) @ axes[:2].T
    deepest = DEEPEST / METRES[length_unit] if length_unit else np.inf
    strips = _Strips((lines.ends - centre) @ axes[:2].T, network, supported, deepest)
    cut = _cut_members(network, joints, supported)
    slender, share = (STUBBY, 0.3) if cut.any() else (SLENDER, 0.5)
    reached = np.cumsum(network.lengths)
    stations = (np.arange(SAMPLES) + 0.5) / SAMPLES * reached[-1]
    members = np.searchsorted(reached, stations)
    start, end = joints[network.members[members]].swapaxes(0, 1)
    places = end + (start - end) * ((reached[members] - stations) / network.lengths[members])[:, None]

    def is_edge(k: int) -> bool:
        return bool(cut[members[k]]) or strips.slenderness(network.line[members[k]], places[k]) >= slender

    if not any(map(is_edge, range(0, SAMPLES, 5))):  # a few places settle it for most drawings
        return
    found = np.array([is_edge(k) for k in range(SAMPLES)])
    if found.mean() > share:
        _warn(picker, members[found], local=False)
        return
    for own in groups(network.member_group[members]):  # one that would be solved, among drawings of centre lines
        is_supported = supported[network.group == network.member_group[members[own[0]]]].any()
        if is_supported and len(own) >= 5 and found[own].mean() > 0.7:
            _warn(picker, members[own[found[own]]], local=True)


def _warn(picker: Picker, edges: Array, local: bool) -> None:
    network = picker.network
    place = network.end_points[edges[network.lengths[edges].argmax()]].mean(axis=0)
    text = (
        f"The members {f'at {place_text(place)} ' * local}seem to be drawn as outlines, two lines to each. Analysis "
        "needs one centre line for each member: draw those on a layer of their own, and name it with MEMBERS LAYER=."
    )
    handles = [picker.lines.handles[line] for line in network.line[edges]]
    picker.notes.log.warn("outlines", text, place, handles, local=local)


def _cut_members(network: Network, joints: Array, supported: Array) -> Array:
    """A mask of the sides of joists and purlins seen in section: three or more small closed shapes, unsupported."""
    group, count = network.group, network.group.max() + 1
    size = (greatest_by(group, joints, count, -np.inf) + greatest_by(group, -joints, count, -np.inf)).max(axis=1)
    closed = (np.bincount(group, network.degree != 2) == 0) & (np.bincount(group) > 3)
    cut = closed & (size < 0.1 * size.max()) & (np.bincount(group, supported) == 0)
    return cut[network.member_group] & (cut.sum() >= 3)


class _Strips:
    """The empty strips between lines that run side by side. `ends` are (k, 2, 2), in the drawing's plane."""

    def __init__(self, ends: Array, network: Network, supported: Array, deepest: float) -> None:
        self.ends, self.tolerance, self.deepest = ends, network.tolerance, deepest
        member, line = network.pieces.T
        self.run = _smooth_runs(network, len(ends))
        self.supported = np.bincount(self.run[line], supported[network.members[member]].any(axis=1), len(ends)) > 0

    def slenderness(self, line: int, place: Array) -> float:
        """Length over depth of the strip beside this place on a line; 0 if it could not be a member's side."""
        direction = unit(self.ends[line, 1] - self.ends[line, 0])
        x, y = (self.ends - place) @ direction, cross_2d(direction, self.ends - self.ends[line, 0])
        beside, gaps = _zero_crossings(x, y)
        slopes = (y[beside, 1] - y[beside, 0]) / (x[beside, 1] - x[beside, 0])
        facing = (np.abs(slopes) < TAPER) & (np.abs(gaps) > self.tolerance)
        if not facing.any():
            return 0.0
        beside, gaps, slopes = beside[facing], gaps[facing], slopes[facing]
        nearest = np.abs(gaps).argmin()
        twin, gap, slope = beside[nearest], gaps[nearest], slopes[nearest]
        runs = self.run[[line, twin]]
        sides = [np.stack([x[self.run == run].T, y[self.run == run].T], axis=-1) for run in runs]
        tips = np.array([_first_and_last(side.reshape(-1, 2)) for side in sides])
        shared = tips[:, 0, 0].max(), tips[:, 1, 0].min()
        if min(nearest_on_segments(tips[k, :, None], *sides[1 - k])[1].min() for k in (0, 1)) < 0.1 * abs(gap):
            return 0.0  # they meet, like a rafter and its tie
        # Webs and posts cross the middle of the strip all along it; an outline is closed only at its ends.
        across = _zero_crossings(y - (gap + slope * x) / 2, x)[1]
        before, after = across[across < 0], across[across >= 0]
        start, end = before.max(initial=shared[0]), after.min(initial=shared[1])
        depth = abs(gap + slope * (start + end) / 2)
        closed = all((np.abs(across - stop) <= 2 * depth).any() for stop in (start, end))
        if depth > self.deepest or (self.supported[runs].all() and not closed):
            return 0.0
        spacings = np.abs(gaps / gap - 0.5)
        in_a_row = ((spacings > 1) & (spacings < 2.5)).any()
        return 0.0 if in_a_row and end - start < HAIRLINE * depth else float((end - start) / depth)


def _smooth_runs(network: Network, count: int) -> Array:
    """A label for each line; the pieces of one straight or gently curved edge share theirs."""
    slots = network.ends_at(np.flatnonzero(network.degree == 2))
    slots = slots[np.argsort(network.members.ravel()[slots], kind="stable")].reshape(-1, 2)
    points = network.end_points.reshape(-1, 3)
    away = unit(points[slots ^ 1] - points[slots])
    return components(count, network.line[slots[dot(away[:, 0], away[:, 1]) < -0.99] // 2])


def _first_and_last(points: Array) -> Array:
    return points[[points[:, 0].argmin(), points[:, 0].argmax()]]


def _zero_crossings(values: Array, others: Array) -> tuple[Array, Array]:
    """Both are (k, 2), at the ends of lines. The lines along which `values` changes sign, and `others` there."""
    lines = np.flatnonzero((values[:, 0] < 0) != (values[:, 1] < 0))
    fraction = values[lines, 0] / (values[lines, 0] - values[lines, 1])
    return lines, others[lines, 0] + fraction * (others[lines, 1] - others[lines, 0])
