"""What the structure is: joints, members, sections, supports and dimensions."""

from dataclasses import replace
from itertools import compress

import numpy as np
from scipy.spatial.distance import cdist

from analysis.arrays import Array, norm

from ..structure import SolvedStructure, world_axes
from ..tables.members import releases
from ..tables.notes import size_text
from .canvas import Canvas
from .dimensions import draw_dimensions, draw_pitch
from .framing import MOST_MEMBERS, SLOPING, TOP, ViewFraming
from .key import draw_key
from .member_labels import draw_names, on_member
from .restraints import MARKS, draw_restraints
from .sections import draw_callouts, label_sections
from .supports import draw_supports
from .true_views.likeness import shared_name, ungrouped
from .view import TrueView, View, members_of

RING_ROOM = 6.5  # mm that most members must be long, for more than a few joints to be named
FEW_JOINTS = 12


def geometry_view(structure: SolvedStructure, true_view: TrueView) -> View:
    """An isometric view has no room for sections and dimensions, so it has the names instead."""
    if not structure.is_plane and true_view.members is None:
        return names_view(structure, true_view)

    def draw(canvas: Canvas) -> None:
        framing = ViewFraming(canvas)
        canvas.may_cross = 0
        canvas.draw_members()
        draw_supports(canvas, described=len(canvas.shown(np.flatnonzero(structure.model.supported))) <= 12)
        canvas.draw_pins()
        verdict = structure.solution.design
        restraints = draw_restraints(canvas, verdict, MARKS) if verdict else []
        _name_joints(structure, framing)
        slopes = np.unique(np.abs(framing.directions[np.isin(framing.names, [TOP, SLOPING]), 1]).round(2))
        if len(slopes) in (1, 2):  # a curved chord has no one pitch
            draw_pitch(canvas)
        # Dimensions keep outside the names of the chords, but may run between the columns.
        callouts = label_sections(framing, chords=True)
        _name_members(framing)
        draw_dimensions(framing)
        callouts += label_sections(framing, chords=False)
        draw_callouts(framing, callouts)
        if releases(structure.model)[canvas.members].any():
            canvas.notes.append("A circle set in from a joint is a released member end.")
        if restraints:
            draw_key(canvas, restraints)
        if verdict and structure.is_plane and any(each.kind == "member" for each in verdict.restraints):
            canvas.notes.append("A web member is laterally restrained where it meets a chord.")

    return true_view.view(structure, "GEOMETRY" if true_view.name else "ELEVATION", draw, subject="Geometry")


def typical_geometry_view(structure: SolvedStructure, true_view: TrueView) -> View:
    """With a note of the `others` that it stands for."""
    view = geometry_view(structure, true_view)
    if not true_view.others:
        return view
    size = ", but for their size" if true_view.kind == "plans" and _differ_in_size(structure, true_view) else ""
    note = f"{shared_name(true_view)} are alike{size}."
    return replace(view, notes=[note, *view.notes])


def _differ_in_size(structure: SolvedStructure, true_view: TrueView) -> bool:
    model = structure.model
    lengths = [model.lengths[members_of(model, each)].sum() for each in ungrouped([true_view])]
    return bool(np.ptp(lengths) > 0.002 * lengths[0])


def names_view(structure: SolvedStructure, true_view: TrueView, only: Array | None = None) -> View:
    """Every joint and member by name, or `only` these members and their ends."""
    model, is_whole = structure.model, true_view.members is None

    def draw(canvas: Canvas) -> None:
        canvas.draw_members()
        if structure.is_plane or is_whole:
            draw_supports(canvas, described=True)
        else:
            canvas.may_cross = 0
        canvas.draw_pins()
        draw_names(canvas, structure.labelled if only is None else only)
        if structure.is_plane:
            canvas.place_labels()
            draw_pitch(canvas)
            draw_dimensions(ViewFraming(canvas))

    if not is_whole:
        return true_view.view(structure, "NAMES", draw, subject="Geometry")
    notes = [f"Overall {size_text(model, structure.notation)}. Joint names are ringed.", *structure.large_note]
    if releases(model).any():
        notes.append("A circle set in from a joint is a released member end: no bending moment, but torsion is kept.")
    return true_view.view(structure, "GEOMETRY", draw, notes, "Geometry")


def plan_and_elevations(structure: SolvedStructure) -> list[View]:
    """A whole space structure along each of the drawing's axes, for its dimensions."""
    model = structure.model

    def draw(canvas: Canvas) -> None:
        canvas.draw_members()
        if canvas.direction(model.up) is not None:
            draw_supports(canvas)
        draw_dimensions(ViewFraming(canvas))

    right, back, up = world_axes(model)
    directions = {"PLAN": (right, back), "FRONT ELEVATION": (right, up), "SIDE ELEVATION": (back, up)}
    return [
        View(model, np.array(axes), structure.prefix + name, draw, subject="Geometry", wanted=18.0)
        for name, axes in directions.items()
    ]


def _name_joints(structure: SolvedStructure, framing: ViewFraming) -> None:
    canvas, joints = framing.canvas, framing.canvas.joints
    crowded = len(joints) > FEW_JOINTS and np.percentile(framing.lengths, 30) < RING_ROOM
    if not structure.job.label_all and (structure.large or crowded or len(joints) > MOST_MEMBERS):
        supports = np.array(canvas.shown(np.flatnonzero(structure.model.supported)), int)
        joints = supports[:: len(supports) // 12 + 1]
        canvas.abridge("Not every joint is named", len(canvas.joints) - len(joints))
    points = canvas.points[canvas.joints]
    for joint in joints.tolist():
        canvas.labels.append(label := canvas.joint_label(joint))
        if len(canvas.joints) <= MOST_MEMBERS:  # a ring that is nearer to another joint needs a leader
            spots = np.array(label.spots)[:, :2]
            nearest = cdist(spots, points).min(axis=1)
            label.spots = list(compress(label.spots, norm(spots - label.point) < nearest + 1e-6))
    canvas.place_labels()


def _name_members(framing: ViewFraming) -> None:
    """Only the names that the user gave, where they fit: the schedule has them all, with their end joints."""
    canvas = framing.canvas
    names = {k: canvas.model.member_name(member) for k, member in enumerate(canvas.members[:MOST_MEMBERS].tolist())}
    labels = [on_member(framing, [k], [(name, "member-name")]) for k, name in names.items() if not name.isdigit()]
    canvas.items += canvas.placer.place(labels, 0)[0]
