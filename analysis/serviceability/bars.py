"""Bars with a load across them. The solver takes it to their joints, but on the way it bends each as a simple span."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, dot, greatest_by, norm, summed, unit
from ..model.axes import section_axes
from ..model.idealise import IdealGeometry, idealise
from ..model.loads import LoadCase, PointLoad
from ..model.member_loads import (
    GAUSS_POINTS,
    GAUSS_WEIGHTS,
    as_points,
    distributed_loads,
    equivalent_points,
    point_loads,
)
from ..model.model import Kind, Model

WAVES = np.pi * np.arange(1, 25)  # of the sine series: the rest add under 0.1%
SEGMENTS = 8  # of a line load
ALONG = ((np.arange(SEGMENTS)[:, None] + GAUSS_POINTS) / SEGMENTS).ravel()
WEIGHTS = np.tile(GAUSS_WEIGHTS, SEGMENTS) / SEGMENTS


@dataclass(frozen=True, eq=False)
class LoadedBars:
    """Under some cases and combinations. A bar's own weight alone does not count."""

    model: Model
    names: Sequence[str]

    @cached_property
    def ideal(self) -> IdealGeometry:
        return idealise(self.model)

    @cached_property
    def members(self) -> Array:
        """Those whose sag can be worked out, with every member of a spliced bar."""
        return np.flatnonzero(self._bent.any(axis=1) & ~self._lacks_inertia)

    @cached_property
    def unknown(self) -> Array:
        """Those with no I for the direction in which they bend, and ties."""
        return np.flatnonzero(self._lacks_inertia)

    def run_over(self, ratio: float, length: float) -> Array:
        """Those that a vehicle runs along, and may bend by more than their length over `ratio`, or than `length`."""
        model, found = self.model, [np.zeros(0, int)]
        for name, factor in self.factors.items():
            if (vehicle := model.vehicles.get(name)) is None:
                continue
            on = np.array([member for track in vehicle.tracks if not track.at for member in track.members], int)
            on = on[model.kinds[on] != Kind.BEAM]
            spans, gaps = self._spans[on], vehicle.behind - vehicle.behind[:, None]
            heaviest = (((gaps >= 0) & (gaps < spans[:, None, None])) @ np.array(vehicle.axles)).max(axis=1, initial=0)
            bending = factor * (heaviest / 48 + 5 * vehicle.lane * spans / 384) * spans**3 / len(vehicle.tracks)
            parts = np.abs(self._axes[on] @ model.up)
            sag = bending * norm(parts / np.maximum(self._rigidity[on], 1e-100))
            found.append(on[sag > (spans / ratio if ratio else length)])
        return np.unique(np.concatenate(found))

    def sags(self, loads: LoadCase, parts: int) -> Array:
        """(members, parts + 1, 3): at even steps along each, from the line through the ends of its whole bar."""
        model, members, bar_of = self.model, self.members, self.ideal.bar_of
        lines = distributed_loads(model, loads).merged()
        points = as_points(lines.only(np.isin(lines.member, members)), point_loads(loads), (ALONG, WEIGHTS))
        terms = np.sin(self._share(points.member, points.at[:, None]) * WAVES)[..., None] * points.force[:, None]
        bars, number = np.unique(bar_of[np.concatenate([members, points.member])], return_inverse=True)
        series = summed(number[len(members) :], terms, len(bars))[number[: len(members)]]
        steps = self._share(members, np.outer(model.lengths[members], np.linspace(0, 1, parts + 1)))
        bending = 2 * self._spans[members, None, None] ** 3 * (np.sin(steps[..., None] * WAVES) / WAVES**4) @ series
        axes, rigidity = self._axes[members], self._rigidity[members]
        flexibility = np.divide(1.0, rigidity, out=np.zeros(rigidity.shape), where=rigidity > 0)
        return bending @ axes.swapaxes(1, 2) * flexibility[:, None] @ axes

    def _share(self, members: Array, at: Array) -> Array:
        """How far along its whole bar each of (k, s) places on a member is."""
        model, lines = self.model, self._lines[members] / self._spans[members, None] ** 2
        origins = model.joints[self.ideal.bars[self.ideal.bar_of[members], 0]]
        first = dot(model.joints[model.members[members, 0]] - origins, lines)
        return first[:, None] + at * dot(model.directions[members], lines)[:, None]

    @cached_property
    def factors(self) -> dict[str, float]:
        """The greatest on each case and vehicle."""
        found: dict[str, float] = {}
        for name in self.names:
            for case, factor in self.model.combinations.get(name, {name: 1.0}).items():
                if factor:
                    found[case] = max(found.get(case, 0.0), abs(factor))
        return found

    @cached_property
    def _bent(self) -> Array:
        """(m, 2): whether the whole bar that a member is part of has a load along its local y, and z."""
        model, found = self.model, np.zeros((len(self.model.members), 2), bool)
        cases = [replace(case, self_weight=0.0) for name, case in model.cases.items() if name in self.factors]
        tracks = [track for name, each in model.vehicles.items() if name in self.factors for track in each.tracks]
        bearings = (PointLoad(*place, tuple(model.up)) for t in tracks for place in zip(t.members, t.at, strict=False))
        loads = equivalent_points(model, *cases, LoadCase(points=tuple(bearings)))
        on = model.kinds[loads.member] != Kind.BEAM
        if not on.any():
            return found
        member, force = loads.member[on], loads.force[on]
        is_inside = np.abs(self._share(member, loads.at[on, None]) - 0.5) < 0.5 - 1e-6
        is_across = np.abs(dot(self._axes[member], force[:, None])) > 1e-3 * norm(force)[:, None]
        np.logical_or.at(found, self.ideal.bar_of[member], is_across & is_inside)
        return found[self.ideal.bar_of]

    @cached_property
    def _lacks_inertia(self) -> Array:
        lacks = self._bent & (self._rigidity <= 0) if self._bent.any() else self._bent
        return lacks[:, 0] | lacks[:, 1]

    @cached_property
    def _lines(self) -> Array:
        """(m, 3): from end to end of each member's whole bar."""
        return np.diff(self.model.joints[self.ideal.bars[self.ideal.bar_of]], axis=1)[:, 0]

    @cached_property
    def _spans(self) -> Array:
        return norm(self._lines)

    @cached_property
    def _section_axes(self) -> Array:
        """(m, 2, 3): local y and z, as a beam would have them."""
        return section_axes(self.model.directions, self.model.up, self.model.roll)[:, 1:]

    @cached_property
    def _axes(self) -> Array:
        """(m, 2, 3): the directions in which it can bend. A plane structure has only one."""
        if self.model.normal is None:
            return self._section_axes
        return unit(np.cross(self.model.normal, self.model.runs))[:, None] * np.array([[1.0], [0.0]])

    @cached_property
    def _rigidity(self) -> Array:
        """(m, 2): EI along `_axes`; of a spliced bar, the least of its members."""
        model, bar_of = self.model, self.ideal.bar_of
        inertia = np.column_stack([model.inertia_z, model.inertia_y]) * (model.kinds != Kind.TENSION)[:, None]
        shares = (self._axes @ self._section_axes.swapaxes(1, 2)) ** 2
        is_given = ((shares <= 1e-9) | (inertia[:, None] > 0)).all(axis=2)
        own = model.modulus[:, None] * dot(shares, inertia[:, None]) * is_given
        return -greatest_by(bar_of, -own, len(own), -np.inf)[bar_of]
