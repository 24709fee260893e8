"""A space truss plate by plate: key view, exploded view, each plate flat, and the plate analogy's tables."""

from dataclasses import replace
from functools import cached_property, partial

import numpy as np
from scipy.spatial import ConvexHull

from analysis.arrays import Array, dot, norm, unit
from analysis.results.workings import Plate, PlateWorkings

from ..paper.labels import Label, along
from ..paper.metrics import width
from ..paper.notation import figure, signed_force
from ..paper.patches import Occupied
from ..paper.scene import Lines, Panel, Shape, Text
from ..paper.symbols import across, half_arrow
from ..paper.tables import Prose, Table
from ..structure import SolvedStructure
from ..tables.plates import plate_notes, plate_tables
from .axial import AxialForces
from .canvas import Canvas
from .fitting import choose_scale, with_scale_bar
from .true_views.parts import with_enlarged_parts
from .view import TrueView, View


class PlateViews:
    """Empty unless the structure was solved by the plate method."""

    def __init__(self, structure: SolvedStructure) -> None:
        self.job, self.solution, self.model = structure.job, structure.solution, structure.model
        self.structure = structure
        self.plates: list[Plate] = list(self.solution.plates.plates) if self.solution.plates else []

    @cached_property
    def overview(self) -> list[Panel]:
        if not self.plates:
            return []
        views = [
            View(
                self.model,
                self.structure.axes,
                self.structure.prefix + title,
                draw,
                subject="Plates",
                in_place=draw == self._key,
            )
            for title, draw in (("KEY TO THE PLATES", self._key), ("EXPLODED VIEW", self._exploded))
        ]
        wide, high = self.job.room
        scales = [choose_scale(self.job, views[0], (wide * part, high * 1.6 * part)) for part in (0.55, 0.4)]
        return [with_scale_bar(self.job, view, scale).panel for view, scale in zip(views, scales, strict=True)]

    @cached_property
    def _is_shared(self) -> Array:
        """For each member, whether it is the edge of several plates."""
        return (
            np.bincount(np.concatenate([each.members for each in self.plates]), minlength=len(self.model.members)) > 1
        )

    def _key(self, canvas: Canvas) -> None:
        canvas.draw_members(np.where(self._is_shared, "bar", "ghost"))
        for plate in self.plates:
            canvas.labels.append(_name_in_middle(plate, canvas.points))
        _name_the_plates(canvas)

    def _exploded(self, canvas: Canvas) -> None:
        model, towards = self.model, np.cross(*self.structure.axes)
        centre = model.joints.mean(axis=0)
        for plate in sorted(
            self.plates, key=lambda plate: round(float(model.joints[plate.joints].mean(axis=0) @ towards), 6)
        ):
            offset = model.joints[plate.joints].mean(axis=0) - centre
            points = canvas.at(
                model.joints
                + 0.9 * offset
                + 0.05 * model.size * plate.axes[2] * np.sign(np.round(offset @ plate.axes[2], 9))
            )
            corners = points[plate.joints]
            canvas.items.append(Shape(corners[ConvexHull(corners, qhull_options="QJ").vertices], "plate", "tint"))
            canvas.items.append(Lines(points[model.members[plate.members]], "bar"))
            canvas.labels.append(_name_in_middle(plate, points))
        _name_the_plates(canvas)

    def workings(self, case: str) -> list[Panel | Prose | Table]:
        panels = []
        for index, plate in enumerate([] if self.structure.large else self.plates):
            whole = TrueView(f"PLATE {plate.name}", plate.axes[:2], plate.members)
            panels += with_enlarged_parts(self.structure, whole, partial(self._flat, index, case))
        return [*plate_notes(self.solution, case), *panels, *plate_tables(self.job, self.solution, case)]

    def _flat(self, index: int, case: str, true_view: TrueView) -> View:
        work = self.solution.plates
        assert work is not None

        def draw(canvas: Canvas) -> None:
            self._draw_workings(canvas, work, index, case)
            canvas.draw_pins()
            canvas.labels += map(canvas.joint_label, canvas.joints.tolist())

        name = self.job.notation.force_name
        forces = f"Bar forces in {name}" if name else "Bar forces"
        notes = [f"True shape. {forces}; [this plate's share]."]
        view = true_view.view(self.structure, "", draw, notes, f"Plates, {case}")
        return replace(view, title=f"{self.structure.prefix}{true_view.name}, {case}", wanted=33.0, in_place=False)

    def _draw_workings(self, canvas: Canvas, work: PlateWorkings, index: int, case: str) -> None:
        plate, steps, result = self.plates[index], work.cases[case], self.solution[case]
        largest = self.structure.precision.force.largest
        roles = AxialForces(self.solution, case).roles
        canvas.draw_members(roles)
        middle = canvas.points[plate.joints].mean(axis=0)
        for unknown, value in zip(work.unknowns, steps.unknowns, strict=True):
            if (
                unknown.kind == "edge shear"
                and index in unknown.plates
                and figure(value, largest) != "0"
                and canvas.shown(np.array(unknown.joints))
            ):
                direction = (
                    plate.axes[:2] @ unknown.direction * np.sign(value) * (1 if unknown.plates[0] == index else -1)
                )
                centre = np.clip(canvas.points[list(unknown.joints)], canvas.low, canvas.high).mean(axis=0)
                side = across(direction) * (np.sign(across(direction) @ (centre - middle)) or 1.0)
                tail, head = centre + 7.5 * side - 8 * direction, centre + 7.5 * side + 8 * direction
                canvas.items += half_arrow(tail, head, side, "edge-shear")
                canvas.reserve(tail + 0.5 * side, head + 0.5 * side, 0.8)
                text = f"{figure(abs(value), largest)} from {self.plates[sum(unknown.plates) - index].name}"
                canvas.labels.append(
                    along(text, "edge-shear", tail - 12 * direction, head + 12 * direction, side, clear=1.5)
                )
        for forces, role in ((steps.resolved[index], "load"), (steps.at_joints[index], "reaction")):
            for joint, force in zip(plate.joints.tolist(), forces, strict=True):
                if joint in canvas.joints and (text := figure(float(norm(force)), largest)) != "0":
                    canvas.force(canvas.points[joint], unit(force), text if role == "load" else f"R {text}", role)
        texts = {}
        for member, share in zip(plate.members.tolist(), steps.shares[index], strict=True):
            whole = "slack" if result.slack[member] else signed_force(result.axial[member], largest)
            if self._is_shared[member]:
                whole += f" [{signed_force(share, largest)}]"
            texts[member] = (whole, str(roles[member]))
        canvas.label_members(texts)


def _name_in_middle(plate: Plate, points: Array) -> Label:
    x, y = points[plate.joints].mean(axis=0).tolist()
    return Label(plate.name, "name", (x, y), [(x, y, 0.0)], ringed=True)


def _name_the_plates(canvas: Canvas) -> None:
    """A name belongs in the middle of its plate, so there the members stop short of its ring."""
    canvas.placer.lines = Occupied()
    canvas.place_labels()
    names = [item for item in canvas.items if isinstance(item, Text)]
    for index, item in enumerate(canvas.items):
        if isinstance(item, Lines) and item.role in ("bar", "ghost"):
            segments = item.points
            for name in names:
                segments = _outside(
                    segments, np.array([name.x, name.y]), max(width(name.text, name.height) / 2 + 0.8, 2.3)
                )
            canvas.items[index] = replace(item, points=segments)


def _outside(segments: Array, centre: Array, radius: float) -> Array:
    """The parts of the segments that lie outside a circle."""
    start, end = segments[:, 0], segments[:, 1]
    direction, length = unit(end - start), norm(end - start)
    nearest = dot(centre - start, direction)
    half = np.sqrt(np.maximum(radius**2 - dot(centre - start, centre - start) + nearest**2, 0.0))
    cut = (half > 0) & (nearest + half > 0) & (nearest - half < length)
    before = np.stack([start, start + direction * (nearest - half)[:, None]], axis=1)[cut & (nearest > half)]
    after = np.stack([start + direction * (nearest + half)[:, None], end], axis=1)[cut & (nearest + half < length)]
    return np.concatenate([segments[~cut], before, after])
