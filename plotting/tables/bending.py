"""The schedules of bending members: end forces and largest values in each case, and the range over an envelope."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from analysis import Model, Solution
from analysis.arrays import Array, peak

from ..paper.notation import Notation, Unit, column_of
from ..paper.tables import Table
from ..selection import Envelope
from .schedule import envelope_schedule, length_heading, member_names, range_columns

MOMENT_SIGN = "M is positive with tension on the -y side (My: the -z side)"


class BeamResult(NamedTuple):
    key: str  # in diagrams, extremes and envelopes
    symbol: str
    unit: Unit


def beam_forces(model: Model, notation: Notation) -> list[BeamResult]:
    """The shears and moments that a beam can carry."""
    force, moment = notation.force, notation.moment
    if model.normal is not None:
        return [BeamResult("shear_y", "V", force), BeamResult("moment_z", "M", moment)]
    return [
        BeamResult("shear_y", "Vy", force),
        BeamResult("shear_z", "Vz", force),
        BeamResult("torque", "T", moment),
        BeamResult("moment_y", "My", moment),
        BeamResult("moment_z", "Mz", moment),
    ]


def _sizes(kinds: list[BeamResult], values: list[Array]) -> dict[Unit, float]:
    """The largest value in each unit, which sets the decimals."""
    peaks = [(kind.unit, peak(each)) for kind, each in zip(kinds, values, strict=True)]
    return {unit: max(size for other, size in peaks if other is unit) for unit, _ in peaks}


def bending_schedules(solution: Solution, names: Sequence[str], notation: Notation, members: Array) -> Iterator[Table]:
    model = solution.model
    forces = [BeamResult("axial", "N", notation.force), *beam_forces(model, notation)]
    kinds = [
        *forces,
        BeamResult("deflection", "Deflection", notation.small),
        BeamResult("sag", "From chord", notation.small),
    ]
    ends, peaks = [], []
    for name in names:
        diagrams, extremes = solution[name].diagrams, solution[name].extremes
        sizes = _sizes(kinds, [extremes[kind.key].value for kind in kinds])
        show = {key: column_of(sizes[unit], unit.factor) for key, _, unit in kinds}
        for beam in np.flatnonzero(np.isin(model.beams, members)):
            member = model.beams[beam]
            for joint, station in zip(model.members[member], (0, -1), strict=True):
                values = [show[key](getattr(diagrams, key)[beam, station]) for key, _, _ in forces]
                ends.append([name, model.member_name(member), model.joint_name(joint), *values])
            peaks.append([name, model.member_name(member)])
            for key, _, _ in kinds:
                value = show[key](extremes[key].value[beam])
                peaks[-1] += [value, "" if value == "0" else notation.dimension(extremes[key].at[beam])]
    headings = ["Case", "Member", "At joint", *(unit.heading(symbol) for _, symbol, unit in forces)]
    note = f"In local axes: N is positive in tension, {MOMENT_SIGN}, and V is the slope of M."
    yield Table("END FORCES OF BENDING MEMBERS", headings, ends, (0, 1), note, keys=3, paired=True)
    headings = [each for _, symbol, unit in kinds for each in (unit.heading(symbol), length_heading("at", notation))]
    note = "Positions are from the member's first joint. From chord is the deflection from the line between its ends."
    yield Table("LARGEST VALUES ALONG BENDING MEMBERS", ["Case", "Member", *headings], peaks, (0, 1), note, keys=2)


def bending_envelope(envelope: Envelope, notation: Notation, members: Array) -> Table:
    model, found = envelope.solution.model, envelope.found.members
    kinds = [kind for kind in beam_forces(model, notation) if found[kind.key].largest.any()]
    beams = np.intersect1d(model.beams, members) if kinds else members[:0]
    columns, sizes = [member_names(model, beams)], _sizes(kinds, [found[kind.key].largest for kind in kinds])
    for key, symbol, unit in kinds:
        columns += range_columns(envelope, found[key], beams, symbol, unit, sizes[unit])
    note = f"Anywhere along the member, in local axes: {MOMENT_SIGN}."
    return envelope_schedule(envelope, "BENDING MEMBERS", columns, note)
