"""Forces and the deflected line along bending members: exact for point and linearly varying loads."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, norm, peak
from ..model.member_loads import distributed_loads, point_loads
from ..model.model import Kind
from ..reprs import short_repr
from .segments import MEMBER_FORCES, cut_into_segments, first_order_forces, integral, of_end_forces
from .solved import SolvedCase

QUANTITIES = (*MEMBER_FORCES, "deflection", "sag")
FROM_CHORD = slice(6, 9)  # the curves after the forces: its elongation, and its deflection along its local axes
# For each curve that P-δ adds to: the plane, and how often its terms are integrated
P_DELTA = {1: (0, 0), 2: (1, 0), 4: (1, 1), 5: (0, 1), 7: (0, 3), 8: (1, 3)}
AROUND = np.linspace(-1, 1, 17)
ROUND_OFF = 1e-11  # of the largest force or deflection in the case


@dataclass(frozen=True, eq=False)
class Diagrams:
    """One row for each of `model.beams`, one column for each station.

    `moment_z` bends in the local xy plane and is positive with tension on the −y side; `moment_y`
    likewise with z. Each shear is the slope of its moment. `sag` is measured from the member's chord.
    """

    at: Array
    axial: Array
    shear_y: Array
    shear_z: Array
    torque: Array
    moment_y: Array
    moment_z: Array
    displacements: Array  # (b, s, 3), world
    sag: Array

    __repr__ = short_repr

    @property
    def deflection(self) -> Array:
        return norm(self.displacements)


@dataclass(frozen=True, eq=False)
class Extreme:
    """For each beam, the value that is largest in size, and its distance from the start."""

    value: Array
    at: Array

    __repr__ = short_repr


class BeamCurves:
    """One case's forces and displacements, at any distances along the beams."""

    def __init__(self, result: SolvedCase) -> None:
        structure, self._p_delta = result._structure, result._p_delta
        model, beams = structure.model, structure.model.beams
        self._model, self._axes, self._loads, self._axial = model, structure.beam_axes, result.loads, result.axial
        self._ends, self._lengths = result.translations[model.members[beams]], model.lengths[beams]
        self._segments = segments = cut_into_segments(model, beams, [result.loads], close=0.0)
        forces = first_order_forces(model, segments, self._axes[np.searchsorted(beams, segments.member)], [result])
        moments = np.hstack([forces["moment_z"], forces["moment_y"]])
        elongation = integral(segments, forces["axial"], 0.0)
        bent = integral(segments, integral(segments, moments, 0.0), 0.0)
        self._polynomials = np.zeros((6, 9, len(segments.member)))  # powers, curves, segments
        for row, curve in enumerate((*(forces[name] for name in MEMBER_FORCES), elongation, bent[:, :1], bent[:, 1:])):
            self._polynomials[: curve.shape[2], row] = curve[:, 0].T
        rigidity = np.column_stack([model.modulus[beams] * model.area[beams], structure.rigidity])
        self._scales = np.vstack([np.ones((len(MEMBER_FORCES), len(beams))), 1 / rigidity.T])
        points = point_loads(result.loads)
        on_beam = model.kinds[points.member] == Kind.BEAM
        self._points = np.searchsorted(beams, points.member[on_beam]), points.at[on_beam]
        self._at_start = np.zeros(self._scales.shape)  # before any load that stands there
        self._at_start[:6] = of_end_forces(self._axes, result.end_forces[beams, 0], np.zeros(len(beams))).T
        self._far = self._curves(self._lengths[:, None], FROM_CHORD)  # the far end fixes the constants of integration

    def stations(self, parts: int = 24) -> Array:
        """Even steps, the ends of partial loads, and both sides of each point load."""
        lengths, (loaded, at) = self._lengths, self._points
        lines = distributed_loads(self._model, self._loads)
        lines = lines.only(self._model.kinds[lines.member] == Kind.BEAM).merged()
        beam = np.concatenate([loaded, loaded, *[np.searchsorted(self._model.beams, lines.member)] * 2])
        places = np.concatenate([at * (1 - 1e-12), at * (1 + 1e-12), lines.start, lines.end])
        inside = (places > 0) & (places < lengths[beam])
        order = np.argsort(beam[inside], kind="stable")
        beam, places = beam[inside][order], places[inside][order]
        slot = np.arange(len(beam)) - np.searchsorted(beam, beam)
        extra = np.zeros((len(lengths), slot.max(initial=-1) + 1))
        extra[beam, slot] = places
        return np.sort(np.hstack([np.outer(lengths, np.linspace(0, 1, parts + 1)), extra]), axis=1)

    def at(self, stations: Array) -> Diagrams:
        from_chord = self._from_chord(stations)
        forces = self._curves(stations, slice(len(MEMBER_FORCES)))
        return Diagrams(stations, *forces, self._moved(stations, from_chord), np.hypot(*from_chord[1:]))  # type: ignore[call-arg]

    def displacements(self, stations: Array) -> Array:
        return self._moved(stations, self._from_chord(stations))

    def extremes(self, diagrams: Diagrams, names: Sequence[str] = QUANTITIES) -> dict[str, Extreme]:
        """Each peak is followed between the stations, to a hundred-thousandth of the length.

        Round-off has no peak: it is given as zero, at the start.
        """
        rows, found = np.arange(len(self._lengths)), {}
        arms = dict(zip(MEMBER_FORCES, np.repeat([1.0, self._model.size], 3), strict=True))
        force = max(peak(self._axial), *(peak(getattr(diagrams, name)) / arm for name, arm in arms.items()))
        for name in names:
            x, values = diagrams.at, getattr(diagrams, name)
            sizes = np.abs(values)
            best = (sizes >= sizes.max(axis=1, keepdims=True) * (1 - 1e-12)).argmax(axis=1)  # of equals, the first
            value, at = values[rows, best], x[rows, best]
            reach = self._lengths[:, None] / 24
            for _ in range(4 if values.any() and not self._is_straight(name) else 0):
                x = np.minimum(np.maximum(at[:, None] + reach * AROUND, 0.0), self._lengths[:, None])
                values = self._quantity(name, x)
                best = np.abs(values).argmax(axis=1)
                better = np.abs(nearby := values[rows, best]) > np.abs(value) * (1 + 1e-13)
                value, at = np.where(better, nearby, value), np.where(better, x[rows, best], at)
                reach = reach / 8
            is_noise = np.abs(value) <= ROUND_OFF * (force * arms[name] if name in arms else peak(diagrams.deflection))
            found[name] = Extreme(np.where(is_noise, 0.0, value), np.where(is_noise, 0.0, at))
        return found

    def _is_straight(self, name: str) -> bool:
        """From station to station, so that it has no peak between them."""
        if name not in MEMBER_FORCES or self._p_delta or len(self._points[0]):
            return False
        return not self._polynomials[2:, MEMBER_FORCES.index(name)].any()

    def _quantity(self, name: str, x: Array) -> Array:
        if name in MEMBER_FORCES:
            return self._curves(x, slice(row := MEMBER_FORCES.index(name), row + 1))[0]
        return np.hypot(*self._from_chord(x)[1:]) if name == "sag" else norm(self.displacements(x))

    def _from_chord(self, x: Array) -> Array:
        """(3, b, s): from the chord, in local axes."""
        return self._curves(x, FROM_CHORD) - x / self._lengths[:, None] * self._far

    def _moved(self, x: Array, from_chord: Array) -> Array:
        part = (x / self._lengths[:, None])[..., None]
        chord = self._ends[:, :1] * (1 - part) + self._ends[:, 1:] * part
        return chord + from_chord.transpose(1, 2, 0) @ self._axes

    def _curves(self, x: Array, chosen: slice) -> Array:
        """(curves, b, s). A load at x itself does not count yet."""
        segments, polynomials = self._segments, self._polynomials[:, chosen]
        if len(segments.member) > len(x):
            own = segments.containing(self._model.beams[:, None], x)
            coefficients, t = polynomials.take(own, axis=2), (x - segments.start[own]) / segments.length[own]
        else:
            coefficients, t = polynomials[..., None], x / self._lengths[:, None]
        values = coefficients[-1] * t
        for coefficient in coefficients[-2:0:-1]:
            values += coefficient
            values *= t
        values += coefficients[0]
        if not self._points[1].all():
            values = np.where(x > 0, values, self._at_start[chosen, :, None])
        if self._p_delta:
            for row, curve in enumerate(range(len(self._scales))[chosen]):
                if curve in P_DELTA and self._p_delta.series[:, P_DELTA[curve][0]].any():
                    values[row] += self._p_delta.along(x, *P_DELTA[curve])
        return values * self._scales[chosen, :, None]
