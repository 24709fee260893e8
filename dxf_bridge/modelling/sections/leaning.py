"""Columns that are only just out of plumb. Their local y follows the lean, which can turn the section by 90°."""

import numpy as np

from analysis import Kind
from analysis.arrays import norm, unit
from analysis.findings import counted
from analysis.model.axes import section_axes

from ...messages import place_text
from ..picker import Picker
from .section import Section

NEARLY_PLUMB = 1 / 40  # a greater lean shows in the drawing, so it is meant
TURNED = 5.0  # degrees


def report_leaning(picker: Picker, sections: list[Section]) -> None:
    network = picker.network
    ends, group = network.joints[network.members], network.group[network.members[:, 0]]
    ways, ups = unit(ends[:, 1] - ends[:, 0]), np.array([facing.up for facing in picker.orientations])[group]
    lean = norm(np.cross(ways, ups))
    turned: dict[int, list[tuple[int, float]]] = {}
    for member in np.flatnonzero((lean > 1e-6) & (lean < NEARLY_PLUMB)).tolist():
        if _has_a_way_round(sections[network.line[member]], picker.orientations[group[member]].normal is not None):
            drawn, plumb = section_axes(np.array([ways[member], ups[member]]), ups[member], np.zeros(2))[:, 1]
            if (angle := float(np.degrees(np.arccos(min(abs(float(drawn @ plumb)), 1.0))))) > TURNED:
                turned.setdefault(group[member], []).append((member, angle))
    for found in turned.values():
        member, angle = max(found, key=lambda pair: pair[1])
        middle, off = ends[member].mean(axis=0), picker.units.of_length(lean[member] * network.lengths[member])
        more = f" So it is with {counted(len(found) - 1, 'more member')}." if len(found) > 1 else ""
        text = (
            f"The member at {place_text(middle)} is {off} out of plumb, so its local y follows the lean, and its "
            f"section lies at {angle:.0f}° to that of a plumb one.{more} Draw it plumb, or say how it lies with "
            "SECTION MEMBER=… ROLL=…."
        )
        picker.notes.log.warn("out-of-plumb", text, middle, [picker.lines.handles[network.line[member]]], local=True)


def _has_a_way_round(section: Section, in_a_plane: bool) -> bool:
    """Whether a turn matters and was not allowed for. A ROLL for a whole layer is as likely meant for plumb ones."""
    weak, strong = sorted((section.given.get("IY", 0.0), section.given.get("IZ", 0.0)))
    settled = "ROLL" in section.notes and "MEMBER" in section.notes["ROLL"].values
    return (
        section.kind == Kind.BEAM
        and 1.05 * weak < strong
        and not settled
        and not (in_a_plane and section.depth_in_plane)
    )
