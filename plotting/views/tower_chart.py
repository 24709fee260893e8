"""A tower's elevation with a table beside it: level with each panel, the worst forces in all of its faces."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array

from ..order import natural
from ..paper.metrics import width
from ..paper.patches import upright
from ..paper.scene import Item, Lines, Shape, Text, bounds, rectangle
from ..paper.style import SMALL
from ..structure import SolvedStructure
from .canvas import Canvas
from .dimensions import draw_dimensions
from .framing import ViewFraming
from .supports import draw_supports
from .true_views.aligned import AlignedModel, ranks_of
from .view import TrueView, View, members_of

LINE, PAD = 3.6, 1.6  # mm


class ChartedForces(NamedTuple):
    name: str  # written before each value, where there are several
    tension: Array
    compression: Array


def tower_chart(
    structure: SolvedStructure, faces: Sequence[TrueView], forces: Sequence[ChartedForces], what: str
) -> View:
    model, aligned = structure.model, AlignedModel(structure.model)
    uses = np.bincount(np.concatenate([members_of(model, face) for face in faces]), minlength=len(model.members))
    level = aligned.is_level
    kinds = {
        "Legs": (uses > 1) & ~level,
        "Bracing": (uses == 1) & ~level,
        "Horizontals": (uses > 0) & level,
        "Plan bracing" if level[uses == 0].all() else "Other members": uses == 0,
    }
    kinds = {name: chosen for name, chosen in kinds.items() if chosen.any()}

    def draw(canvas: Canvas) -> None:
        canvas.draw_members()
        draw_supports(canvas)
        _Chart(structure, canvas, kinds, forces, aligned.close).draw()

    note = (
        f"Level with each panel: the greatest tension (T) and compression (C) in any of the {len(faces)} faces"
        f"{f', in {unit}' if (unit := structure.notation.force_name) else ''}. "
        "A horizontal counts with the panel below it."
    )
    return View(
        model,
        faces[0].axes,
        f"{faces[0].name}: ELEVATION{what}",
        draw,
        [note] if forces else [],
        "Geometry",
        faces[0].members,
    )


class _Chart:
    def __init__(
        self,
        structure: SolvedStructure,
        canvas: Canvas,
        kinds: dict[str, Array],
        forces: Sequence[ChartedForces],
        close: float,
    ) -> None:
        self.structure, self.canvas, self.kinds, self.forces = structure, canvas, kinds, forces
        self.close = close * canvas.projection.scale
        self.heights = canvas.points[canvas.model.members][:, :, 1]
        self.varies = {name: len(self._sections(chosen)) > 1 for name, chosen in kinds.items()}

    def _sections(self, chosen: Array) -> list[str]:
        names = self.canvas.model.section_names
        return sorted({names[m] for m in np.flatnonzero(chosen).tolist()} - {""}, key=natural) if names else []

    def _cell(self, kind: str, low: float, high: float) -> list[str]:
        middles = self.heights.mean(axis=1)
        chosen = self.kinds[kind] & (middles > low + self.close) & (middles <= high + self.close)
        if not chosen.any():
            return []
        sections = self._sections(chosen) if self.varies[kind] else []
        lines = sections if len(sections) <= 2 else [f"{len(sections)} sections"]
        for name, tension, compression in self.forces:
            texts = map(
                self.structure.precision.axial, (max(tension[chosen].max(), 0), min(compression[chosen].min(), 0))
            )
            lines.append(f"{name}{' / '.join(text for text in texts if text != '0') or '0'}")
        return lines

    def _row(self, low: float, high: float) -> list[list[str]]:
        """The first and the last row take in whatever lies beyond them."""
        canvas = self.canvas
        low = -np.inf if low <= canvas.low[1] + self.close else low
        high = np.inf if high >= canvas.high[1] - self.close else high
        return [self._cell(kind, low, high) for kind in self.kinds]

    def _levels(self) -> list[float]:
        """At the joints of the legs. Panels too shallow for their lines of text are taken together."""
        bottom, top = float(self.canvas.low[1]), float(self.canvas.high[1])
        heights = self.heights[next(iter(self.kinds.values()))].ravel()
        heights = heights[np.unique(ranks_of(heights, self.close), return_index=True)[1]]
        levels = [bottom]

        def has_room(low: float, high: float) -> bool:
            return high - low >= LINE * max(1, *map(len, self._row(low, high))) + 1.0

        for height in heights.tolist():
            if has_room(levels[-1], height) and has_room(height, top):
                levels.append(height)
        return [*levels, top]

    def draw(self) -> None:
        canvas, levels = self.canvas, self._levels()
        notation, scale = canvas.notation, canvas.projection.scale
        canvas.place_labels()
        left, bottom, right, _ = bounds(canvas.items)  # the dimensions keep outside the supports
        canvas.placer.solid.add(upright((left - 4.0, bottom - 2.0, right, canvas.high[1])))
        draw_dimensions(ViewFraming(canvas))
        tops = [[notation.dimension((high - levels[0]) / scale)] for high in levels[1:]]
        rows = [[top, *self._row(*span)] for top, span in zip(tops, pairwise(levels), strict=True)]
        head = [["Up to", *([] if notation.imperial else [notation.length_name])]]
        head += [[name, *([] if self.varies[name] else self._sections(each))] for name, each in self.kinds.items()]
        widths = [
            max(width(line, SMALL * 1.1) for cell in column for line in cell) + 2 * PAD
            for column in zip(head, *rows, strict=True)
        ]
        edges = max(canvas.high[0] + 9, bounds(canvas.items)[2] + 1) + np.concatenate([[0], np.cumsum(widths)])
        roof = levels[-1] + 2 * LINE + 1
        items: list[Item] = [Shape(rectangle((edges[0], levels[-1], edges[-1], roof)), "shade", "tint")]
        rules = [[(x, levels[0]), (x, roof)] for x in edges[1:-1]]
        rules += [[(self._edge(y) + 1.5, y), (edges[-1], y)] for y in levels[1:]]
        items += [Lines(np.array(rules), "hairline"), Shape(rectangle((edges[0], levels[0], edges[-1], roof)), "rule")]
        for row, (low, high) in zip([*rows, head], pairwise([*levels, roof]), strict=True):
            for cell, (left, right) in zip(row, pairwise(edges), strict=True):
                first = (low + high + LINE * (len(cell) - 1)) / 2
                items += [
                    Text(
                        line, (left + right) / 2, first - k * LINE, "text", SMALL, "center", bold=row is head and not k
                    )
                    for k, line in enumerate(cell)
                    if line
                ]
        canvas.items += items

    def _edge(self, height: float) -> float:
        points = self.canvas.points[self.canvas.joints]
        return float(points[np.abs(points[:, 1] - height) <= self.close, 0].max(initial=points[:, 0].mean()))
