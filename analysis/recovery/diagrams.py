"""Forces and the deflected line along bending members: exact for point and linearly varying loads."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, norm, ranges, summed
from ..model.member_loads import distributed_loads, point_loads
from ..model.model import Kind
from .solved import SolvedCase

QUANTITIES = ("axial", "shear_y", "shear_z", "torque", "moment_y", "moment_z", "deflection", "sag")
FORCES = QUANTITIES[:6]
BOW = slice(6, 9)  # the curves after FORCES: how far the beam has stretched and bent along its local axes
BOWED = {1: (0, 0), 2: (1, 0), 4: (1, 1), 5: (0, 1), 7: (0, 3), 8: (1, 3)}  # curve: the plane and integral of `Bows`
AROUND = np.linspace(-1, 1, 17)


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

    @property
    def deflection(self) -> Array:
        return norm(self.displacements)


@dataclass(frozen=True, eq=False)
class Extreme:
    """For each beam, the value that is largest in size, and its distance from the start."""

    value: Array
    at: Array


class BeamCurves:
    """Each beam is cut at its loads. On a piece, every curve is a polynomial in the distance from the piece's start."""

    def __init__(self, result: SolvedCase) -> None:
        structure, case, end_forces, translations = (
            result._structure,
            result.loads,
            result.end_forces,
            result.translations,
        )
        model, self._bows, self._structure = structure.model, result._bows, structure
        beams = model.beams
        self._ends, self._lengths = translations[model.members[beams]], model.lengths[beams]
        spread, points = distributed_loads(model, case), point_loads(case)
        self._spread = spread.only(model.kinds[spread.member] == Kind.BEAM).merged()
        on_beam = model.kinds[points.member] == Kind.BEAM
        self._points = np.searchsorted(beams, points.member[on_beam]), points.at[on_beam]
        self._stretches = np.searchsorted(beams, self._spread.member)
        self._cut()
        jumps = summed(self._piece_after(*self._points), np.hstack([points.force, points.moment])[on_beam], self._count)
        jumps[self._first] = end_forces[beams, 0]
        rigidity = np.column_stack([-model.modulus[beams] * model.area[beams], structure.rigidity])
        self._scales = np.vstack([np.ones((len(FORCES), len(beams))), 1 / rigidity.T])
        self._polynomials = self._integrated(self._intensity(), jumps)
        self._far = self._curves(self._lengths[:, None], BOW)  # the far end fixes the constants of integration

    def stations(self, parts: int = 24) -> Array:
        """Even steps, the ends of partial loads, and both sides of each point load."""
        lengths, (loaded, at) = self._lengths, self._points
        beam = np.concatenate([loaded, loaded, self._stretches, self._stretches])
        places = np.concatenate([at * (1 - 1e-12), at * (1 + 1e-12), self._spread.start, self._spread.end])
        inside = (places > 0) & (places < lengths[beam])
        order = np.argsort(beam[inside], kind="stable")
        beam, places = beam[inside][order], places[inside][order]
        slot = np.arange(len(beam)) - np.searchsorted(beam, beam)
        extra = np.zeros((len(lengths), slot.max(initial=-1) + 1))
        extra[beam, slot] = places
        return np.sort(np.hstack([np.outer(lengths, np.linspace(0, 1, parts + 1)), extra]), axis=1)

    def at(self, stations: Array) -> Diagrams:
        bowed = self._bowed(stations)
        forces = self._curves(stations, slice(len(FORCES)))
        return Diagrams(stations, *forces, self._moved(stations, bowed), np.hypot(*bowed[1:]))  # type: ignore[call-arg]

    def displacements(self, stations: Array) -> Array:
        return self._moved(stations, self._bowed(stations))

    def extremes(self, diagrams: Diagrams, names: Sequence[str] = QUANTITIES) -> dict[str, Extreme]:
        """Each peak is followed between the stations, to a hundred-thousandth of the length."""
        rows, found = np.arange(len(self._lengths)), {}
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
            found[name] = Extreme(value, at)
        return found

    def _is_straight(self, name: str) -> bool:
        """From station to station, so that it has no peak between them."""
        if name not in FORCES or self._bows or len(self._points[0]):
            return False
        return not self._polynomials[2:, FORCES.index(name)].any()

    def _quantity(self, name: str, x: Array) -> Array:
        if name in FORCES:
            return self._curves(x, slice(FORCES.index(name), FORCES.index(name) + 1))[0]
        return np.hypot(*self._bowed(x)[1:]) if name == "sag" else norm(self.displacements(x))

    def _bowed(self, x: Array) -> Array:
        """(3, b, s): from the chord, in local axes."""
        return self._curves(x, BOW) - x / self._lengths[:, None] * self._far

    def _moved(self, x: Array, bowed: Array) -> Array:
        part = (x / self._lengths[:, None])[..., None]
        chord = self._ends[:, :1] * (1 - part) + self._ends[:, 1:] * part
        return chord + bowed.transpose(1, 2, 0) @ self._structure.beam_axes

    def _curves(self, x: Array, chosen: slice) -> Array:
        """(curves, b, s). A load at x itself does not count yet."""
        if len(self._cuts):
            beam = np.arange(len(x))[:, None]
            piece = beam + np.searchsorted(self._cuts, _in_order(beam, x))
            coefficients, past = self._polynomials[:, chosen].take(piece, axis=2), x - self._start[piece]
        else:
            coefficients, past = self._polynomials[:, chosen, :, None], x
        values = coefficients[-1] * past
        for coefficient in coefficients[-2:0:-1]:
            values += coefficient
            values *= past
        values += coefficients[0]
        if self._bows:
            for row, curve in enumerate(range(len(self._scales))[chosen]):
                if curve in BOWED and self._bows.series[:, BOWED[curve][0]].any():
                    values[row] += self._bows.along(x, *BOWED[curve])
        return values * self._scales[chosen, :, None]

    def _cut(self) -> None:
        """A beam has one piece from its start, and one more from each cut."""
        spread, stretches, count = self._spread, self._stretches, len(self._lengths)
        beam, at = np.concatenate([stretches, stretches]), np.concatenate([spread.start, spread.end])
        inside = (at > 0) & (at < self._lengths[beam])
        self._cuts = np.unique(np.concatenate([_in_order(beam[inside], at[inside]), _in_order(*self._points)]))
        owner, self._count = self._cuts.real.astype(int), count + len(self._cuts)
        self._first = np.arange(count) + np.searchsorted(owner, np.arange(count))
        self._beam, self._start = np.sort(np.concatenate([np.arange(count), owner])), np.zeros(self._count)
        self._start[owner + np.arange(len(owner)) + 1] = self._cuts.imag

    def _piece_after(self, beam: Array, at: Array) -> Array:
        return beam + np.searchsorted(self._cuts, _in_order(beam, at), "right")

    def _intensity(self) -> Array:
        """(pieces, 2, 3): the line load at each piece's start and its rate of change, in world axes."""
        has_length = self._spread.end > self._spread.start
        spread, beam = self._spread.only(has_length), self._stretches[has_length]
        last = beam + np.searchsorted(self._cuts, _in_order(beam, spread.end))
        load, piece = ranges(self._piece_after(beam, spread.start), last + 1)
        rate = ((spread.w_end - spread.w_start) / (spread.end - spread.start)[:, None])[load]
        at_start = spread.w_start[load] + rate * (self._start[piece] - spread.start[load])[:, None]
        return summed(piece, np.stack([at_start, rate], axis=1), self._count)

    def _integrated(self, intensity: Array, jumps: Array) -> Array:
        """(6 powers, 9 curves, pieces). `jumps` are the force and moment that act at each piece's start."""
        axes = self._structure.beam_axes[self._beam]
        push, turn = np.einsum("pij,pkj->kip", axes, jumps.reshape(-1, 2, 3))
        force = self._integral(np.einsum("pij,pkj->kip", axes, intensity), push)
        moment = self._integral(force, np.array([np.zeros(self._count), -turn[2], turn[1]]))
        table = np.zeros((6, 9, self._count))
        table[:3, 0], table[:3, 1:3] = -force[:, 0], force[:, 1:]
        table[0, 3] = -self._integral(np.zeros((1, 1, self._count)), turn[:1])[0, 0]
        table[:4, 4:7] = moment[:, ::-1]  # about y, about z, and EA times the shortening
        table[:, 7:] = self._integral(self._integral(moment[:, 1:], 0.0), 0.0)
        return table

    def _integral(self, curves: Array, jumps: Array | float) -> Array:
        """Along each beam from its start. `curves` is (powers, any, pieces)."""
        found, powers = np.empty((len(curves) + 1, *curves.shape[1:])), np.arange(1, len(curves) + 1)[:, None, None]
        found[0], found[1:] = jumps, curves / powers
        if len(self._cuts):
            gains = found[0] + (found[1:] * np.diff(self._start, append=0.0) ** powers).sum(axis=0)
            # Beam by beam, since one running sum would leave the round-off of a large beam in a small one.
            counts = np.diff(self._first, append=self._count)
            for count in np.unique(counts[counts > 1]):
                pieces = self._first[counts == count, None] + np.arange(count - 1)
                found[0][:, pieces + 1] += np.cumsum(gains[:, pieces], axis=2)
        return found


def _in_order(beam: Array, at: Array) -> Array:
    """Places as complex numbers, which sort by beam and then along it with no loss of digits."""
    return beam + 1j * at
