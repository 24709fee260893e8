"""Reads a drawing and its notes into a project, collecting every error on the way."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from ezdxf.document import Drawing

from analysis.arrays import Array

from ..drawing.blocks import require_within_limits
from ..drawing.content import LostEntity
from ..drawing.document import header_length_unit
from ..drawing.shapes import repair_ellipses
from ..drawing.stored import all_notes_files, read_stored
from ..messages import Log, Message, place_text
from ..options import Reading
from ..project import Project
from ..stored import GivenNotes, Stored
from .combining.combinations import read_combinations
from .design import read_design
from .drafting_warnings import report_drafting_warnings
from .loads.cases import read_loads
from .loads.vehicles import vehicle_name
from .members import join_lines, member_lines, plate_outlines, without_sheet_borders
from .names import read_names, read_title
from .network import Network
from .picker import TEXT_WITHIN, Picker
from .plausibility import check_fractions, check_sizes
from .releases import read_releases
from .section_properties import MemberSection
from .sections import SectionNotes, apply_picked_sections
from .source import member_layers, read_source
from .structures import DrawingData, build_structures, tails_of
from .supports import read_supports, ready_for_supports
from .unused import report_left_out, report_lost, report_unused


def read_drawing(
    document: Drawing, data: bytes, log: Log, notes: Sequence[GivenNotes], reading: Reading, lost: Sequence[LostEntity]
) -> Project:
    """`data` is the DXF that the document was opened from."""
    require_within_limits(document)
    if b"ELLIPSE" in data:
        repair_ellipses(document, log)
    stored = read_stored(document)
    files = all_notes_files(document, stored, notes, log)
    unit, remark = header_length_unit(document, data)
    unit = unit or stored.header_unit
    kept_unit = unit if document.dxfversion == "AC1009" else None
    options = Stored(files, reading.tolerance or stored.tolerance, reading.flatten or stored.flatten, kept_unit)
    project = read_document(document, options, unit, lost=lost)
    if remark and project.units.length == unit:
        log.add("info" if unit else "warning", "units", remark)
    return replace(project, messages=(*log.messages, *project.messages))


def read_document(
    document: Drawing,
    options: Stored,
    header_unit: str | None,
    tails: Array | None = None,
    lost: Sequence[LostEntity] = (),
) -> Project:
    """`tails` are the members that a first reading left out."""
    source = read_source(document, options, header_unit)
    check_fractions(source)
    project = Project(units=source.measure.units, title=read_title(source.notes), document=document, stored=options)
    layers, section_notes = member_layers(source), SectionNotes(source)
    by_layer = section_notes.by_layer(layers.names)
    lines = member_lines(source.content, by_layer)
    if layers.guessed:
        lines = without_sheet_borders(source, lines)
    network = join_lines(source, lines, layers.names, options.tolerance)
    report_left_out(source, layers, lines, network)
    report_lost(source, layers, lost)
    if network is None:
        return replace(project, messages=tuple(source.log.messages))
    unnumbered = np.zeros(0, int) if tails is None else tails
    picker = Picker(source, lines, ready_for_supports(source, lines, network), unnumbered)
    data = _read_data(picker, layers.names, section_notes, by_layer)
    left_out, free = tails_of(data)
    if picker.filter.by_number and len(moved := np.setxor1d(unnumbered, [end.member for end in left_out])):
        if tails is None:  # the sheets number only what is kept
            return read_document(document, options, header_unit, moved.astype(int), lost)
        place = picker.network.end_points[int(moved[0])].mean(axis=0)
        text = f"The bar at {place_text(place)} has a free end, which makes the numbers in JOINT= and MEMBER= unclear."
        source.log.error("no-target", f"{text} Join it or remove it, or pick by AT=.", place)
    structures, names = build_structures(data, left_out, free)
    messages = tuple(_assigned(message, picker.network, names) for message in source.log.messages)
    return replace(project, structures=tuple(structures), messages=messages)


def _read_data(
    picker: Picker, layers: set[str], section_notes: SectionNotes, by_layer: dict[str, MemberSection]
) -> DrawingData:
    source, printed = picker.source, read_names(picker)
    sections = apply_picked_sections(picker, section_notes, by_layer)
    supports = read_supports(picker)
    releases = read_releases(picker, supports)
    cases, vehicles = read_loads(picker, layers)
    design = read_design(picker, sections)
    outlines = plate_outlines(source.content, source.notes.vocabulary)
    report_unused(picker, layers, outlines)
    report_drafting_warnings(picker, sections, supports)
    moving = dict.fromkeys(name for note in source.notes.of("MOVING") if (name := vehicle_name(note)) not in cases)
    combinations = read_combinations(source, cases, list(moving))
    check_sizes(picker, sections)
    return DrawingData(
        picker=picker, printed=printed, sections=sections, supports=supports, releases=releases, cases=cases,
        vehicles=vehicles, combinations=combinations, outlines=outlines, design=design,
    )  # fmt: skip


def _assigned(message: Message, network: Network, names: dict[int, str]) -> Message:
    """An error at one structure leaves the others alone. One that is near none could be anyone's."""
    if not message.local or message.at is None:
        return message
    if len(names) == 1:
        return replace(message, structures=tuple(names.values()))
    found = [network.index.nearest(network.seen(place)) for place in (message.at, *message.places)]
    if max(gap for _, gap in found) > 2 * TEXT_WITHIN * network.typical:
        return message
    return replace(message, structures=tuple(dict.fromkeys(names[network.member_group[m]] for m, _ in found)))
