"""Whether IFC's beams bend as ours do: their end releases, and the axes and centre of their sections."""

import numpy as np

from analysis import Kind, Model
from analysis.arrays import Array, norm

from ...messages import Log
from ..exchange import hinged_ends
from .faults import Faults, named
from .frame import Piece
from .sections import Section


def releases(
    pieces: list[Piece], kinds: Array, axes: Array, normal: Array | None, faults: Faults
) -> tuple[Array, Array]:
    """Which ends are hinged, and which of those still pass torsion. A hinge frees both bending moments."""
    freed = np.array([piece.freed for piece in pieces]) & (kinds == Kind.BEAM)[:, None, None]
    released, keeps_twist, unclear = hinged_ends(freed, axes, normal)
    faults.add(
        "member ends that release one rotation and not the others",
        (pieces[index].member for index in np.flatnonzero(unclear)),
    )
    return released, keeps_twist


def check_torques(model: Model, pieces: list[Piece], faults: Faults) -> None:
    """It matters which end is free to twist only if a torque acts between the two."""
    for point in (point for case in model.cases.values() for point in case.points):
        piece, along = pieces[point.member], model.runs[point.member] / model.lengths[point.member]
        moved = model.kinds[point.member] == Kind.BEAM and (piece.freed[:, 0] & ~piece.freed[:, 1]).any()
        if moved and abs(along @ point.moment) > 1e-9 * norm(np.array(point.moment)):
            faults.add("a torque on a member with an end that releases only torsion", [piece.member])


def check_sections(model: Model, pieces: list[Piece], sections: list[Section], log: Log, faults: Faults) -> None:
    """Our sections bend about their principal axes, and have their centroid on the member's line."""
    loaded = np.zeros(len(pieces), bool)
    for case in model.cases.values():
        loaded |= bool(case.self_weight)
        loaded[[point.member for point in case.points]] = True
        for line in case.lines:
            loaded[line.members] = True
    skew, sagging, unknown = [], [], []
    for index in model.beams:
        member, section = pieces[index].member, sections[index]
        if model.released[index].all():  # statics alone gives its moments
            if section.skew and loaded[index]:
                sagging.append(member)
        elif section.skew:
            skew.append(member)
        elif section.skew is None:
            unknown.append(member)
    faults.add(
        "bending members whose section is turned or unsymmetrical, so that its principal axes are not the member's, "
        "as in an angle or a Z",
        skew,
    )
    if sagging:
        text = f"The section of {named(sagging)} is turned or unsymmetrical. The forces hold, as both ends are hinged"
        log.warn("assumed", f"{text}, but the deflection between the ends leaves out its sideways bending.")
    if unknown:
        text = f"The file states no product of inertia for {named(unknown)}, so the section is taken as symmetrical."
        log.warn("assumed", f"{text} An angle or a Z is not: it bends sideways too.")
    if eccentric := [piece.member for piece, section in zip(pieces, sections, strict=True) if section.off_centre]:
        text = f"The cardinal point or the profile's position puts {named(eccentric)} off the line between the joints."
        log.warn(
            "assumed", f"{text} The section is taken as centred, so the moments from that eccentricity are left out."
        )
