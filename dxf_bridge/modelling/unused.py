"""Reports what was drawn but will not be analysed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from analysis.arrays import Array, dot, groups, norm, unit
from analysis.findings import counted

from ..drawing.annotations import well_formed
from ..drawing.content import Content, DrawnEntity, LostEntity, sides_of
from ..drawing.entities import Survey
from ..messages import Log, Place, place_text
from ..notes.collect import Notes
from ..notes.vocabulary import ANNOTATION_WORDS, MEMBER_WORDS, is_result
from .joining import MemberLines
from .network import Network, touching_groups
from .picker import Picker
from .source import MemberLayers, Source, path_layers

HARMLESS = ("DIMENSION", "ARC_DIMENSION", "HATCH", "WIPEOUT", "IMAGE", "ATTDEF", "TOLERANCE", "ACAD_TABLE", "VIEWPORT")
NEVER_BARS = ("SHAPE", "OLEFRAME", "OLE2FRAME")
NEVER_MEMBERS = ANNOTATION_WORDS | {"DEFPOINTS", "PLATE", "GRID", "AXIS", "DIMENSION"}


class UnusedEntity(NamedTuple):
    layer: str
    kind: str
    handle: str
    at: Place | None


def report_left_out(source: Source, layers: MemberLayers, lines: MemberLines, network: Network | None) -> None:
    """What might have been members: curves, and what is hidden. With no members at all, any layer might hold them."""
    survey, notes = source.survey, source.notes
    report_curves(source.content, layers.names, layers.guessed, network, source.log)
    report_hidden(survey, set(survey.layers) if layers.guessed or not len(lines.ends) else layers.names, notes)
    if network is None:
        report_unread(survey, layers.names, notes)
        text = "No member was found. Draw lines in model space, on a layer such as TRUSS, CHORD or WEB."
        source.log.error("no-members", text)


def report_lost(source: Source, layers: MemberLayers, lost: Sequence[LostEntity]) -> None:
    """What the DWG library could not read. It is a warning if it could be a member, a support or a load."""
    words, alike = source.notes.vocabulary, defaultdict(list)
    layers_are_known = not layers.guessed and bool(layers.names & set(source.content.line_layers))

    def matters(each: LostEntity) -> bool:
        if each.through is None:
            return False
        if each.layer is None:
            return each.kind not in HARMLESS
        on = {each.layer, *each.through}
        if any(map(words.is_note_layer, on)):
            return True
        if each.kind in (*HARMLESS, *NEVER_BARS):
            return False
        is_custom = each.kind not in ("3DSOLID", "REGION", "BODY")  # such as a steel program's beam
        return (
            is_custom or not layers_are_known or any(n in layers.names or words.meanings(n) & MEMBER_WORDS for n in on)
        )

    for each in lost:
        place = f"on layer {each.layer}" if each.layer else "on a layer that is not known"
        alike[each.kind, "outside model space" if each.through is None else place, matters(each)].append(each.handle)
    for (kind, place, is_warning), handles in alike.items():
        text = f"{len(handles)} × {kind} {place}: the DWG library cannot read {'it' if len(handles) == 1 else 'them'}."
        remedy = " If a member, support or load is drawn so, explode it or redraw it." if is_warning else ""
        source.log.add("warning" if is_warning else "info", "not-read", text + remedy, None, handles)


def report_unused(picker: Picker, layers: set[str], outlines: list[DrawnEntity]) -> None:
    """Once every note has taken what it needs."""
    source = picker.source
    faces = [*outlines, *(face for face in source.content.faces if face in picker.used)]
    report_unread(source.survey, layers, source.notes)
    _report_leftovers(picker, layers)
    _report_hidden_picks(picker, layers)
    _report_filled(picker, layers)
    report_unread_lines(source, layers, faces, picker.network)
    for note in source.notes.rejected:  # so that a wrong layer is not found only on the next run
        if "LAYER" in note.values and note.kind != "SECTION":
            picker.layers_of(note)


def report_curves(content: Content, layers: set[str], guessed: bool, network: Network | None, log: Log) -> None:
    for curve in content.curves:
        if curve.layer not in layers:
            continue
        start, middle, end = curve.points
        joined = network is not None and network.tree.query([start, end])[0].max() <= network.tolerance
        text = (
            f"A curve ({curve.kind}, handle {curve.handle}) is on member layer {curve.layer} at {place_text(middle)}."
        )
        if guessed and not joined:
            log.warn("curved-member", f"{text} It was left out.", middle, [curve.handle])
        else:
            remedy = "Members are straight: redraw it as lines, or move it to another layer."
            ends = [start, end] if joined else []
            log.error("curved-member", f"{text} {remedy}", middle, [curve.handle], local=True, places=ends)


def report_unread(survey: Survey, layers: set[str], notes: Notes) -> None:
    content, words, log = survey.shown, notes.vocabulary, notes.log
    for note in well_formed(content, words, on_note_layers=False):
        notes.warn(
            note, "unread-line", f"it looks like a note, but {note.layer} is not a note layer, so it was not read."
        )
    odd = [
        it
        for it in content.others
        if (it.layer in layers and it.kind not in HARMLESS) or it.kind == "ACAD_PROXY_ENTITY"
    ]
    for (kind, layer), count in Counter((item.kind, item.layer) for item in odd).items():
        handles = [item.handle for item in odd if (item.kind, item.layer) == (kind, layer)]
        log.warn(
            "not-read", f"{count} × {kind} on layer {layer}: not read. Explode it if it holds members.", None, handles
        )


def report_hidden(survey: Survey, layers: set[str], notes: Notes) -> None:
    hidden, words = survey.hidden, notes.vocabulary
    found = _lines(hidden, hidden.lines_on(layers))
    found += [
        UnusedEntity(n.layer, "note", n.handle, n.at) for n in well_formed(hidden, words, on_note_layers=True) if n.at
    ]
    symbols = [item for item in (*hidden.marks, *hidden.faces, *hidden.leaders) if words.is_note_layer(item.layer)]
    found += [UnusedEntity(item.layer, "symbol", item.handle, item.points[0]) for item in symbols if item.points]
    for layer, kind in dict.fromkeys((each.layer, each.kind) for each in found):
        same = [each for each in found if (each.layer, each.kind) == (layer, kind)]
        text = f"Left out as off, frozen or invisible: {counted(len(same), kind)} on layer {layer}."
        at = same[0].at if same[0].at and np.isfinite(same[0].at).all() else None
        notes.log.warn("hidden", text, at, [each.handle for each in same])


def _report_hidden_picks(picker: Picker, member_layers: set[str]) -> None:
    """Faces and POINTs that a LAYER= would have picked. Those on note layers have been reported."""
    hidden, words = picker.source.survey.hidden, picker.notes.vocabulary
    items = [*hidden.faces, *(m for m in hidden.marks if m.kind == "POINT" and m.layer not in member_layers)]
    for layer in sorted(picker.picked_layers):
        if not words.is_note_layer(layer) and (here := [item for item in items if item.layer == layer and item.points]):
            text = f"A note picks layer {layer}, but what is off, frozen or invisible there was left out"
            at = here[0].points[0] if np.isfinite(here[0].points[0]).all() else None
            picker.notes.log.warn("hidden", f"{text}: {counted(len(here), 'thing')}.", at, [i.handle for i in here])


def _report_filled(picker: Picker, layers: set[str]) -> None:
    """A strip as long as a member may be one; a small filled shape is a gusset or a symbol."""
    content = picker.source.content
    items = [*content.solids, *(face for face in content.faces if face.kind in ("3DFACE", "mesh"))]
    strips = [
        item
        for item in items
        if item.layer in layers and item.kind != "taper" and item not in picker.used and item.points
        if norm(np.ptp(item.points, axis=0)) > 0.3 * picker.network.typical
    ]
    for kind, layer in dict.fromkeys((item.kind, item.layer) for item in strips):
        here = [item for item in strips if (item.kind, item.layer) == (kind, layer)]
        text = f"{len(here)} × filled {kind} on member layer {layer}: not read. Draw a member as its centre line."
        picker.notes.log.warn("not-read", text, np.mean(here[0].points, axis=0), [item.handle for item in here])


def _report_leftovers(picker: Picker, layers: set[str]) -> None:
    """What stands on a note layer and was no note, nor part of one."""
    content, notes = picker.source.content, picker.notes
    read = {(note.handle, note.at) for note in (*notes.all, *notes.rejected)}
    items = (*content.curves, *content.marks, *content.faces, *content.leaders, *content.solids, *content.others)
    found = [
        UnusedEntity(item.layer, item.kind, item.handle, item.points[0] if item.points else None)
        for item in items
        if notes.vocabulary.is_note_layer(item.layer)
        and item.layer not in layers
        and item not in picker.used
        and item.kind != "POLYLINE"
    ]
    found = [each for each in found if (each.handle, each.at) not in read]
    found += _lines(content, picker.free_lines(layers))
    for layer, count in Counter(each.layer for each in found).items():
        here = [each for each in found if each.layer == layer]
        kinds = ", ".join(dict.fromkeys(each.kind for each in here))
        text = f"Not understood, and left out: {counted(count, 'thing')} on note layer {layer} ({kinds})."
        hint = " An arrow needs a label, and a face a pressure." if notes.vocabulary.is_load_layer(layer) else ""
        notes.log.warn("not-understood", text + hint, here[0].at, [each.handle for each in here])


def _lines(content: Content, lines: Array) -> list[UnusedEntity]:
    return [UnusedEntity(content.line_layers[k], "line", content.line_handles[k], content.ends[2 * k]) for k in lines]


def report_unread_lines(source: Source, layers: set[str], faces: list[DrawnEntity], network: Network) -> None:
    """`faces` are the outlines that were used, and so are no stray lines."""
    content, words = source.content, source.notes.vocabulary
    elsewhere = {layer for layer in source.survey.layers if layer not in layers and not words.is_note_layer(layer)}
    elsewhere -= path_layers(source.notes, source.survey.layers)
    others = np.setdiff1d(content.lines_on(elsewhere), sides_of(faces)).astype(int)
    if not len(others):
        return
    gaps, joints = network.tree.query(content.lines[others], distance_upper_bound=network.tolerance)
    joint_to_joint = np.isfinite(gaps).all(axis=1) & (joints[:, 0] != joints[:, 1])
    for line in others[joint_to_joint]:
        (start, end), handle = content.lines[line], content.line_handles[line]
        text = (
            f"A line on layer {content.line_layers[line]} (handle {handle}) runs from the joint at {place_text(start)} "
            f"to that at {place_text(end)}. That is not a member layer, so it was left out."
        )
        source.log.warn("unread-line", text, (start + end) / 2, [handle], local=True)
    plain = {layer for layer in elsewhere if not words.meanings(layer) & NEVER_MEMBERS and not is_result(layer)}
    rest = np.intersect1d(others[~joint_to_joint], content.lines_on(plain))
    attached = list(_attached(content.lines[rest], network))
    for lines in attached:
        names = ", ".join(sorted({content.line_layers[line] for line in rest[lines]}))
        text = (
            f"Left out, though joined to the members at two places or more: {counted(len(lines), 'line')} on {names}. "
            "If they are members, name their layers in a SECTION or MEMBERS note."
        )
        handles = [content.line_handles[line] for line in rest[lines]]
        source.log.warn("unread-line", text, content.lines[rest[lines[0]]].mean(axis=0), handles, local=True)
    if not attached and not source.notes.of("MEMBERS"):
        _report_few_read(source, len(content.lines_on(layers)), rest)


def _report_few_read(source: Source, read: int, unread: Array) -> None:
    """One layer that happens to have a member's word can hide a whole structure, which need not touch it."""
    if len(unread) < max(10 * read, 50):
        return
    content = source.content
    most = Counter(content.line_layers[line] for line in unread).most_common(5)
    text = (
        f"Only {read} of {len(content.lines)} lines {'was' if read == 1 else 'were'} read. Most of the rest are on "
        f"{', '.join(f'{layer} ({count})' for layer, count in most)}. Name the member layers with MEMBERS LAYER=."
    )
    source.log.warn("unread-line", text, content.lines[unread[0]].mean(axis=0))


def _attached(lines: Array, network: Network) -> Iterator[Array]:
    """Each group of lines that braces the members: a knee brace, a batten, or the rest of a truss."""
    reach = network.tolerance
    real = np.flatnonzero(norm(lines[:, 1] - lines[:, 0]) > reach)
    if not len(real):
        return
    points = np.concatenate([lines[real], lines[real].mean(axis=1, keepdims=True)], axis=1)
    touched = np.full(points.shape[:2], -1)
    member, point, _, _ = network.index.touching(KDTree(points.reshape(-1, 3)), reach)
    touched.ravel()[point] = member
    apart = (touched < 0).any(axis=1)  # a centre line or a copy along a member braces nothing
    real, touched = real[apart], touched[apart, :2]
    lines, on_member = lines[real], touched >= 0
    if not on_member.any():
        return
    askew = np.abs(unit(lines[:, 1] - lines[:, 0])).max(axis=1) < 0.999
    one, other = network.members[touched].swapaxes(0, 1)
    batten = on_member.all(axis=1) & (one[:, :, None] != other[:, None, :]).all(axis=(1, 2))
    batten &= np.abs(dot(*unit(np.diff(network.end_points[touched], axis=2)[:, :, 0]).swapaxes(0, 1))) > 0.9
    for group in groups(touching_groups(lines, reach)):
        if on_member[group].sum() < 2:
            continue
        size = norm(np.ptp(lines[group].reshape(-1, 3), axis=0))
        if size <= 0.1 * network.typical and not batten[group].any():
            continue  # a symbol or a gusset
        places = np.unique(np.round(lines[group][on_member[group]] / (10 * reach)), axis=0)
        # Two square lines from the supports are more likely walls or grid lines.
        if on_member[group].all(axis=1).any() or len(places) > 2 or (len(places) == 2 and askew[group].any()):
            yield real[group]
