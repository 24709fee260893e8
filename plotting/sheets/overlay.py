"""What is laid over the user's own drawing: forces, reactions and the deflected shape, and a legend."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from analysis import Model
from analysis.arrays import Array, norm
from analysis.results.design import Verdict

from ..job import Job, Subject
from ..paper.scene import Lines, Panel, Shape, Text, bounds, polyline, rectangle
from ..paper.tables import Prose
from ..selection import Envelope
from ..structure import SolvedStructure, main_axes
from ..tables.design import SUBJECT
from ..tables.notes import balance, formula, remark_paragraphs, size_text, vehicle_text
from ..views.axial import AxialForces
from ..views.canvas import CROWD, Canvas
from ..views.deflection import DeflectedShape
from ..views.faults import TITLE, draw_buckled, draw_faults, refused_together
from ..views.key import KeyEntry, key_items
from ..views.reactions import SIGNS, draw_reaction_ranges, draw_reactions
from ..views.restraints import draw_restraints, restraint_key
from ..views.supports import draw_supports
from ..views.utilisation import band, band_key, draw_ratios, worst_members
from ..views.view import TrueView
from ..wording.design import OWN_ANALYSIS, assumption_texts, code_text, design_paragraphs
from ..wording.movement import CREEP, limit_paragraphs, without_sag
from ..wording.stability import buckling_paragraphs, order_text
from .drawings import Drawings
from .layers import layered_cases, layered_envelopes, opening
from .structure import Composition

WIDE = 150.0
KEYS = (("tension", "T  tension"), ("compression", "C  compression"), ("zero", "0  zero force, or slack"))


@dataclass(frozen=True, eq=False)
class Overlay:
    panel: Panel  # its projection says where it lies in the drawing
    legend: Panel
    depths: Sequence[float] = ()  # in space: how far each item stands towards the viewer
    in_space: Sequence[tuple[str, Array]] = ()  # in space: a role and its (k, p, 3) polylines in the world
    opens: bool = False  # it shows when the file is opened


Overlays = list[tuple[Composition | None, dict[str, Overlay]]]  # by case or envelope; faults have no case


def overlays(drawings: Drawings, patches: Array, lines: Array) -> Overlays:
    """`patches` (k, 4, 3) are around the drawing's own text and symbols; `lines` (k, 2, 3) are its lines."""
    found: Overlays = []
    if drawings.refused or not drawings.solved:
        found.append((None, {"": fault_overlay(drawings.job, drawings.refused)}))
    all_envelopes = layered_envelopes([composition.structure for composition in drawings.solved])
    for composition, envelopes in zip(drawings.solved, all_envelopes, strict=True):
        structure = composition.structure
        scale = text_scale(drawings.job, structure.model, structure.axes, 20.0 if structure.is_plane else 40.0)
        each = {
            envelope.heading: envelope_overlay(structure, envelope, scale, patches, lines) for envelope in envelopes
        }
        each |= {name: case_overlay(structure, name, scale, patches, lines) for name in layered_cases(structure)}
        if verdict := structure.solution.design:
            each[SUBJECT] = design_overlay(structure, verdict, scale, patches, lines)
        if (first := opening(structure, envelopes)) in each:
            each = {first: replace(each.pop(first), opens=True), **each}
        found.append((composition, each))
    return found


def text_scale(job: Job, model: Model, axes: Array, wanted: float) -> float:
    """Model space has no edge, so the text is simply made small enough for the members."""
    lengths = norm(model.runs @ axes.T)
    least = wanted / max(np.percentile(lengths, 20), 0.02 * model.typical_length)
    if job.is_large(model):
        least = min(least, 600 / model.size)
    return min((scale.size for scale in job.scales if scale.size >= max(least, 120 / model.size)), default=least)


def _labelled(
    structure: SolvedStructure, draw: Callable[[Canvas], None], scale: float, patches: Array, lines: Array
) -> Canvas:
    """With smaller and smaller text, until every label has room clear of the lines."""
    for finer in (1.0, 1.5, 2.5, 4.0):
        canvas = Canvas(structure.model, structure.notation, structure.axes, scale * finer)
        draw_supports(canvas)
        canvas.items.clear()  # the drawing has its own symbols; this only keeps their room
        for a, b, c, d in _near(canvas, canvas.at(patches)) if finer < 4 else ():
            canvas.reserve((a + d) / 2, (b + c) / 2, float(norm(d - a)) / 2)
        if len(lines) <= CROWD:
            canvas.avoid(_near(canvas, canvas.at(lines)))
        draw(canvas)
        canvas.place_labels()
        crossed = structure.is_plane and any(isinstance(item, Text) and item.masked for item in canvas.items)
        if not (canvas.omitted or crossed) or len(structure.model.members) > 400:
            break
    return canvas


def envelope_overlay(
    structure: SolvedStructure, envelope: Envelope, scale: float, patches: Array, lines: Array
) -> Overlay:
    model, notation = structure.model, structure.notation
    forces, only = AxialForces(structure.solution, envelope), structure.to_label(envelope.tension, envelope.compression)

    def draw(canvas: Canvas) -> None:
        draw_reaction_ranges(canvas, envelope)
        _draw_forces(canvas, forces, only)

    canvas = _labelled(structure, draw, scale, patches, lines)
    largest = f"Largest forces in {notation.force_name}" if notation.force_name else "Largest forces"
    texts = [envelope.scope, f"{largest}. Where one reverses, both are written, and the line shows the larger.", SIGNS]
    texts += [vehicle_text(model, name, notation) for name in model.vehicles if envelope.has_vehicle]
    if model.has_sections and (moved := structure.selection.for_movement):
        moved = envelope if envelope.title in model.vehicles else moved
        travel, _, case = moved.movement
        size = f"{notation.small(travel)}, under {case}{without_sag(structure.selection.all_spans)}"
        texts.append(f"Largest movement in the {moved.title} envelope: {size}.")
    if structure.solution.design:
        texts.append(f"{OWN_ANALYSIS} For its ratios, thaw the STEEL_DESIGN layers and freeze these.")
    if model.stability.order == 2:
        texts.append(_order_note(structure, envelope.names[0]))
    if not set(model.combinations) <= set(layered_cases(structure)):
        texts.append("The envelopes stand for the combinations, which do not each have layers.")
    legend = _result_legend(structure, envelope.heading.upper(), KEYS, texts, canvas)
    return _overlay(canvas, legend, _by_role(model, canvas.members, forces.roles))


def _by_role(model: Model, members: Array, roles: Array) -> list[tuple[str, Array]]:
    roles = roles[members]
    return [(role, model.joints[model.members[members[roles == role]]]) for role in np.unique(roles).tolist()]


def case_overlay(structure: SolvedStructure, name: str, scale: float, patches: Array, lines: Array) -> Overlay:
    model, notation, result = structure.model, structure.notation, structure.solution[name]
    forces, only = AxialForces(structure.solution, name), structure.to_label(result.axial, result.axial)

    def draw(canvas: Canvas) -> None:
        draw_reactions(canvas, result)
        _draw_forces(canvas, forces, only)

    canvas = _labelled(structure, draw, scale, patches, lines)
    keys, solid = list(KEYS), _by_role(model, canvas.members, forces.roles)
    units = f" in {notation.force_name}" if notation.force_name else ""
    texts = [f"Forces{units} at mid-length. Reactions act on the structure.", balance(model, result)]
    texts += [_order_note(structure, name)] if model.stability.order == 2 else []
    if model.has_sections:
        moving = None if name in structure.cases[:1] else only  # a large model is drawn deflected only once
        shape = DeflectedShape.of(structure, TrueView("", structure.axes, moving), name, in_full=True)
        # On a frozen layer, so the labels need not keep clear of it.
        shape.draw(layer := Canvas(model, notation, structure.axes, canvas.projection.scale, moving))
        layer.place_labels()
        canvas.items += layer.items
        keys.append(("deflected", "deflected shape"))
        texts += [*shape.notes, "Thaw the DEFLECTED layer to see the shape on the drawing."]
        solid += [("deflected", moved) for _, moved in shape.lines]
    else:
        texts.append("No sections are given, so no displacements.")
    return _overlay(canvas, _result_legend(structure, f"RESULTS, {formula(model, name)}", keys, texts, canvas), solid)


def _draw_forces(canvas: Canvas, forces: AxialForces, only: Array | None) -> None:
    """Of a large structure, only the governing members are coloured."""
    canvas.members = canvas.members if only is None else only
    canvas.draw_members(forces.roles)
    forces.label(canvas, only)


def design_overlay(structure: SolvedStructure, verdict: Verdict, scale: float, patches: Array, lines: Array) -> Overlay:
    model, roles = structure.model, np.array(list(map(band, verdict.members)))

    def draw(canvas: Canvas) -> None:
        canvas.draw_members(roles)
        if not structure.large:
            draw_restraints(canvas, verdict)
        draw_ratios(canvas, verdict.members, worst_members(verdict.members) if structure.large else canvas.members)

    canvas = _labelled(structure, draw, scale, patches, lines)
    texts = ["Each member's greatest ratio.", *assumption_texts(model, verdict)]
    key = band_key(verdict.members)
    key += [] if structure.large else restraint_key(model, verdict, structure.notation, range(len(roles)))
    legend = _with_key(_result_legend(structure, "UTILISATION AND RESTRAINTS", (), texts, canvas, "Ratios"), key)
    return _overlay(canvas, legend, _by_role(model, canvas.members, roles))


def _with_key(legend: Panel, key: list[KeyEntry]) -> Panel:
    """In a box of its own, underneath."""
    left, foot, right, top = legend.box
    items = key_items(key, 0.0, foot - 2.0, WIDE)
    bottom = bounds(items)[1] - 2.0
    outline = Shape(rectangle((left, bottom, right, foot)), "rule")
    return replace(legend, items=[*legend.items, *items, outline], box=(left, bottom, right, top))


def _order_note(structure: SolvedStructure, name: str) -> str:
    if structure.solution.order_of(name) == 2:
        return f"The analysis is {order_text(structure.model)}."
    return "This case alone is first order. The combinations are second order, and are not sums of the cases."


def _result_legend(
    structure: SolvedStructure,
    title: str,
    keys: Sequence[tuple[str, str]],
    texts: list[str],
    canvas: Canvas,
    what: str = "Forces",
) -> Panel:
    job, model = structure.job, structure.model
    texts = [*texts, *canvas.notes, *structure.large_note]
    if canvas.omitted:
        texts.append(f"{len(canvas.omitted)} labels found no room: see {job.tables_file}.")
    if model.normal is None and not structure.large:
        texts.append(f"{what} are written in the flat views; thaw the LABELS layer to see them on the members.")
    texts.append(
        f"Overall {size_text(model, job.notation)}. {job.source}, {job.program}. {code_text(structure.solution)}"
    )
    warnings = [remark for remark in job.remarks_on(structure.subject) if remark.level != "info"]
    paragraphs = [
        *(("", text, role) for role, text in keys),
        *(("", text, "text") for text in texts),
        *design_paragraphs(structure.solution),
        *buckling_paragraphs(structure.solution),
        *limit_paragraphs(structure.solution, job.notation),
        *([("", CREEP, "text")] if model.limits else []),
        *remark_paragraphs(warnings),
    ]
    return _legend(f"{structure.subject.name}: {title}", paragraphs, [role for role, _ in keys])


def _overlay(canvas: Canvas, legend: Panel, lines: Sequence[tuple[str, Array]]) -> Overlay:
    """In space, `lines` replace the flat ones of their roles, and each label stands at the depth of what it labels."""
    box, model = bounds([*canvas.items, polyline("rule", canvas.low, canvas.high)]), canvas.model
    if model.normal is not None:
        return Overlay(Panel(canvas.items, box, projection=canvas.projection), legend)
    items = [item for item in canvas.items if not (isinstance(item, Lines) and item.role in dict(lines))]
    towards = (model.joints - canvas.projection.origin) @ np.cross(*canvas.projection.axes)
    tree, depths = KDTree(canvas.points), []
    for item in items:
        member = item.anchor if isinstance(item, Text) else None
        joints = tree.query(bounds([item])[:2])[1] if member is None else model.members[member]
        depths.append(float(towards[joints].mean()))
    return Overlay(Panel(items, box, projection=canvas.projection), legend, depths, lines)


def fault_overlay(job: Job, subjects: Sequence[Subject]) -> Overlay:
    remarks = job.remarks_on(*subjects)
    if subjects:
        model, moved = refused_together(subjects, remarks)
    else:  # no members: any line through the faults will do to hang the rings on
        places = np.array([place for remark in remarks for place in remark.places] or [(0.0, 0.0, 0.0)])
        corners = np.array([places.min(axis=0), places.max(axis=0)]) * (1, 1, 0)
        corners[1, 0] += np.ptp(places, axis=0).max() or 100.0
        one, (_, up, normal) = np.ones(()), np.eye(3)
        model, moved = Model(corners, np.array([[0, 1]]), one, one, np.zeros(()), up=up, normal=normal), None
    axes = main_axes(model)[0]
    canvas = Canvas(model, job.notation, axes, min(max(25 / model.typical_length, 200 / model.size), 2000 / model.size))
    buckled = draw_buckled(canvas, subjects)
    legend = _legend(TITLE, [*remark_paragraphs(remarks), *(("", note, "text") for note in canvas.notes)], [], "fault")
    draw_faults(canvas, remarks, moved)
    canvas.place_labels()
    lines = [("fault", np.array(remark.lines)) for remark in remarks if remark.lines and remark.level == "error"]
    lines += [("moved", (model.joints + moved)[model.members])] if moved is not None else []
    lines += [("moved", each) for each in buckled]
    return _overlay(canvas, legend, lines)


def _near(canvas: Canvas, shapes: Array) -> Array:
    """Those on paper that are near enough to matter; a border or a site plan is too large to."""
    middles, sizes = shapes.mean(axis=1), norm(np.ptp(shapes, axis=1))
    return shapes[(norm(middles - np.clip(middles, canvas.low, canvas.high)) < 50 + sizes) & (sizes < 600)][:CROWD]


def _legend(title: str, paragraphs: list[tuple[str, str, str]], samples: list[str], outline: str = "rule") -> Panel:
    """The first paragraphs get a sample of their line."""
    prose = Prose(title, paragraphs, WIDE)
    panel, top = prose.panel(0, len(paragraphs)), prose.panel(0, 0).box[1]
    lines = [
        polyline(role, (48, y), (66, y)) for k, role in enumerate(samples) if (y := top - 2.2 - sum(prose.heights[:k]))
    ]
    box = (-4.0, panel.box[1] - 3, WIDE + 4, 4.0)
    return replace(panel, items=[*panel.items, *lines, Shape(rectangle(box), outline)], box=box)
