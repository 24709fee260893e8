"""Picks the lines that are members, leaves out a sheet border, and joins the rest."""

import numpy as np
from scipy.spatial import KDTree

from analysis import Kind
from analysis.arrays import Array, groups, norm
from analysis.findings import counted
from analysis.loading.picks import points_within

from ..drawing.content import Content, DrawnEntity
from ..messages import place_text, refuse
from ..notes.kinds import SUPPORT_KINDS
from ..notes.measure import Measure
from ..notes.note import Note
from ..notes.vocabulary import Vocabulary
from ..units import LENGTH, BadValue, parse_quantity
from .joining import MemberLines, join
from .names import joins_crossings
from .network import LineIndex, Network, touching_groups
from .picker import BLOCK_WITHIN, TEXT_WITHIN
from .section_properties import MemberSection
from .source import Source, checked_layers
from .supports import support_places


def join_lines(source: Source, lines: MemberLines, layers: set[str], tolerance_text: str | None) -> Network | None:
    """None if there is no member."""
    if not len(lines.ends) or not lines.typical:
        return None
    tolerance = _tolerance(tolerance_text, lines, source.measure)
    crossings = [_marked_crossings(source, lines, layers, tolerance)]
    crossings += [
        _picked_crossings(source, note, lines, tolerance) for note in source.notes.all if joins_crossings(note)
    ]
    return join(lines, np.vstack(crossings), tolerance, source.measure.units, source.log)


def plate_outlines(content: Content, vocabulary: Vocabulary) -> list[DrawnEntity]:
    return [
        face for face in content.faces if face.kind != "curved POLYLINE" and "PLATE" in vocabulary.meanings(face.layer)
    ]


def member_lines(content: Content, sections: dict[str, MemberSection]) -> MemberLines:
    chosen = content.lines_on(set(sections))
    layers = [content.line_layers[line] for line in chosen]
    rank = {layer: k for k, layer in enumerate(sorted(sections, key=lambda layer: (sections[layer].precedence, layer)))}
    bending = np.array([sections[layer].kind == Kind.BEAM for layer in layers])
    handles = [content.line_handles[line] for line in chosen]
    return MemberLines(content.lines[chosen], layers, handles, np.array([rank[layer] for layer in layers]), bending)


def _marked_crossings(source: Source, lines: MemberLines, layers: set[str], tolerance: float) -> Array:
    content, notes = source.content, source.notes
    joint_notes = [note for note in notes.of("JOINT") if note.at and note.is_placed]
    if not content.marks and not joint_notes:
        return np.zeros((0, 3))
    typical, words = lines.typical, notes.vocabulary
    index, ends = LineIndex(lines.ends, typical), KDTree(lines.ends.reshape(-1, 3))
    flat = np.ptp(ends.data[:, 2]) <= 2 * tolerance

    def crossing(at: tuple[float, ...], reach: float) -> Array | None:
        point = np.array([*at[:2], ends.data[0, 2]] if flat else at)
        to_end = ends.query(point)[0]
        return None if to_end <= tolerance else index.crossing_near(point, min(reach, to_end), tolerance)

    found = [
        crossing(note.at, (BLOCK_WITHIN if note.is_on_target else TEXT_WITHIN) * typical)
        for note in joint_notes
        if note.at
    ]
    for mark in content.marks:
        if (place := crossing(mark.points[0], max(tolerance, BLOCK_WITHIN * typical))) is None:
            continue
        read = mark.layer in layers or words.is_note_layer(mark.layer) or words.meanings(mark.layer) & {"JOINT", "NODE"}
        if read and norm((place - mark.points[0])[: 2 if flat else 3]) <= tolerance:
            found.append(place)
        elif mark.layer.upper() != "DEFPOINTS":
            why = "is not exactly on it" if read else "is not on a member, note or JOINT layer"
            text = (
                f"A {mark.kind} on layer {mark.layer} is at the crossing at {place_text(place)} but {why}, "
                "so the lines are not joined."
            )
            notes.log.warn("not-read", text, place, [mark.handle], local=True)
    return np.array([place for place in found if place is not None]).reshape(-1, 3)


def _picked_crossings(source: Source, note: Note, lines: MemberLines, tolerance: float) -> Array:
    """JOINT LAYER=A,B"""
    layers = checked_layers(source.notes, note, source.survey.layers) if "LAYER" in note.values else set(lines.layers)
    ends = lines.ends[[layer in layers for layer in lines.layers]]
    ends = ends[norm(ends[:, 1] - ends[:, 0]) > tolerance]
    places = LineIndex(ends, lines.typical).crossings(tolerance)[1] if len(ends) else np.zeros((0, 3))
    places = places[points_within(places, source.measure.ranges(note), tolerance)]
    if not len(places) and note not in source.notes.in_error:
        source.notes.error(
            note, "it picks nothing: no two of those members cross. Ends are joined without a note.", "no-target"
        )
    return places


def _tolerance(text: str | None, lines: MemberLines, measure: Measure) -> float:
    if text is None:
        return 0.002 * lines.typical
    try:
        number = parse_quantity(text, LENGTH)
    except BadValue as error:
        raise refuse("tolerance", f"The tolerance {text} {error}.") from None
    if number.size and not measure.units.length:
        raise refuse(
            "units", f"The tolerance {text} has a unit, but nothing says what one drawing unit is. Add UNITS LENGTH=."
        )
    return max(measure.convert(number), 1e-9 * lines.typical)


def without_sheet_borders(source: Source, lines: MemberLines) -> MemberLines:
    """Where the layers were only guessed. A border is square, stands around something else, and has no support."""
    if not lines.typical or np.ptp(lines.ends[..., 2]) > 0.002 * lines.typical:
        return lines
    reach, runs = 0.002 * lines.typical, lines.ends[:, 1] - lines.ends[:, 0]
    labels = touching_groups(lines.ends, reach)
    askew = np.abs(runs[:, :2]).min(axis=1) > reach
    square = np.bincount(labels, np.where(askew, norm(runs), 0.0)) <= 0.02 * np.bincount(labels, norm(runs))
    supported = _supported_groups(source, lines, labels)
    corners = [lines.ends[group, :, :2].reshape(-1, 2) for group in groups(labels)]
    low, high = np.array([each.min(axis=0) for each in corners]), np.array([each.max(axis=0) for each in corners])
    structural = supported | ~square
    around = [(low[k] < low) & (high[k] > high) for k in np.flatnonzero(~structural)[:200]]
    if not any(inside.all(axis=1)[structural].any() for inside in around):
        return lines
    left_out = np.flatnonzero(~structural[labels]).tolist()
    layers = ", ".join(sorted({lines.layers[line] for line in left_out}))
    text = (
        f"Taken for the sheet's border and title block, and left out: {counted(len(left_out), 'line')} on {layers}. "
        "To be sure, draw the members on a layer of their own."
    )
    source.log.warn("border", text, lines.ends[left_out[0], 0], [lines.handles[line] for line in left_out])
    return lines.only(structural[labels])


def _supported_groups(source: Source, lines: MemberLines, labels: Array) -> Array:
    supported, index = np.zeros(labels.max() + 1, bool), LineIndex(lines.ends, lines.typical)
    places = [note.at for note in source.notes.of(*SUPPORT_KINDS) if note.at and "LAYER" not in note.values]
    for x, y, _ in [*places, *support_places(source)]:
        line, gap = index.nearest(np.array([x, y, lines.ends[0, 0, 2]]))
        supported[labels[line]] |= gap <= TEXT_WITHIN * lines.typical
    return supported
