"""Lays results over a drawing, on RESULT-… layers, in place of those of an earlier run."""

import re
from collections.abc import Callable, Iterable
from functools import cache
from itertools import count
from typing import Any

import numpy as np
from ezdxf.document import Drawing

from analysis.arrays import Array
from plotting.paper.pagination import TOP_LEFT, Block, paginate, shifted
from plotting.paper.scene import Panel, Text, rectangle
from plotting.paper.style import PENS
from plotting.sheets.layers import common_views, framed_summary, further_views
from plotting.sheets.overlay import Overlay, Overlays
from plotting.sheets.structure import Composition

from ..drawing import stored
from ..drawing.blocks import is_attached_overlay
from ..notes.vocabulary import is_our_layer
from ..stored import Stored
from .obstacles import Obstacles
from .pen import EntityWriter, PaperPlane, flat
from .tags import Tags

SIDE_ROOM = (820.0, 560.0)  # paper mm, for the views that stand beside the drawing
CLEAR = 12.0


class Annotator:
    """`beside` adds the further views next to the drawing; an overlay goes without them."""

    def __init__(self, document: Drawing, obstacles: Obstacles, beside: bool) -> None:
        self.pen, self._space = EntityWriter(document), Tags(document.modelspace())
        self._obstacles, self._beside = obstacles, beside
        self._taken: list[Array] = []  # corners of what we have drawn
        self._measured: dict[bytes, tuple[int, Array]] = {}  # by axes: how many of those are in these extents
        self._tags: dict[str, str] = {}
        self._shown = {""}  # the cases that are not frozen
        self._facing: PaperPlane | None = None

    def draw(self, overlays: Overlays) -> None:
        self._shown |= {name for _, cases in overlays for name, overlay in cases.items() if overlay.opens}
        for subject, cases in overlays:
            for name, overlay in cases.items():
                self._overlay(overlay, name, hide_labels=bool(subject and not subject.structure.large and self._beside))
        for subject, cases in overlays:
            self._legends(cases, 1 / subject.structure.scale.size if subject else None)
        for subject, _ in overlays:
            if subject and self._beside and not subject.structure.large:
                self._side_views(subject)
        self._set_view()

    def _layers(self, case: str, part: str | None = None) -> Callable[[str], str]:
        if case not in self._tags:
            pattern, most = (r"[^\w-]", 200) if self.pen.modern else (r"[^A-Z0-9_-]", 12)
            tag = re.sub(pattern, "_", case.upper())[:most]
            options = (tag if k == 1 else f"{tag[: most - 1 - len(str(k))]}_{k}" for k in count(1))
            self._tags[case] = next(each for each in options if each not in self._tags.values())

        @cache
        def layer_of(role: str) -> str:
            ending = part or (
                PENS[role].layer if case or PENS[role].layer in ("NAMES", "DIMS", "FAULTS", "LEGEND") else "VIEWS"
            )
            frozen = case not in self._shown or ending in ("DEFLECTED", "LABELS")  # they would lie over other labels
            return self.pen.layer(
                "-".join(filter(None, ("RESULT", self._tags[case], ending))), "text" if part else role, frozen
            )

        return layer_of

    def _overlay(self, overlay: Overlay, case: str, hide_labels: bool) -> None:
        panel, frame, layers = overlay.panel, _frame_of(overlay.panel), self._layers(case)
        for role, lines in overlay.in_space:
            self.pen.lines(self._space, lines, role, layers(role), frame)
        if not overlay.depths:
            self.pen.draw(self._space, panel.items, frame, layers)
        labels = self._layers(case, "LABELS") if hide_labels else layers
        for item, depth in zip(panel.items, overlay.depths, strict=False):
            self.pen.draw(self._space, [item], frame.shifted(0, 0, depth), labels)
        in_plan = bool(overlay.depths) and hide_labels  # a space structure opens in plan, with its flat views
        self._facing = self._facing or (flat(frame.size) if in_plan else frame)
        solid = np.vstack([lines.reshape(-1, 3) for _, lines in overlay.in_space]) if in_plan else None
        self._taken.append(frame.world(rectangle(panel.box)) if solid is None else solid)

    def _legends(self, cases: dict[str, Overlay], size: float | None) -> None:
        if not cases or self._facing is None:
            return
        overlay = next(iter(cases.values()))
        own = _frame_of(overlay.panel)
        if overlay.depths and self._facing.extrusion is None:
            corners = np.vstack([lines.reshape(-1, 3) for _, lines in overlay.in_space] or [own.origin])
            frame, start = flat(size or own.size, *corners.min(axis=0)), (0.0, 0.0)
        else:
            frame, start = own, overlay.panel.box[:2]
        x, y = self._free_place(frame, start, overlay.legend.width, max(each.legend.height for each in cases.values()))
        for name, each in cases.items():
            place = frame.shifted(x - each.legend.box[0], y - each.legend.box[3])
            self.pen.draw(self._space, each.legend.items, place, self._layers(name, "LEGEND" if name else "FAULTS"))

    def _side_views(self, composition: Composition) -> None:
        """Always in the XY plane, where every CAD program can show them."""
        setting = composition.structure
        frame = flat(1 / setting.scale.size, *setting.model.joints.min(axis=0))
        further = {name: _laid_out(blocks) for name, blocks in further_views(composition).items()}
        for together in ({"": framed_summary(composition)}, {"": _laid_out(common_views(composition))}, further):
            corners = [(x + p.box[2], -y - p.box[1]) for panels in together.values() for p, x, y in panels]
            if not corners:
                continue
            left, top = self._free_place(frame, (0.0, 0.0), *np.max(corners, axis=0))
            for name, panels in together.items():
                layers = self._layers(name, "VIEWS" if name else None)
                for panel, x, y in panels:
                    self.pen.draw(self._space, panel.items, frame.shifted(left + x, top + y), layers)

    def _free_place(self, frame: PaperPlane, start: tuple[float, ...], wide: float, high: float) -> tuple[float, float]:
        """The top left corner of the first empty place at or below `start`, which is then taken."""
        low, top = (self._extents(frame.axes) - frame.axes @ frame.origin) / frame.size
        x, y = start[0], start[1] - CLEAR
        column = (top[:, 0] > x - CLEAR) & (low[:, 0] < x + wide + CLEAR)
        low, top = low[column, 1], top[column, 1]
        while (in_the_way := (low < y + CLEAR / 2) & (top > y - high - CLEAR / 2)).any():
            y = low[in_the_way].min() - CLEAR
        self._taken.append(frame.world(rectangle((x, y - high, x + wide, y))))
        return x, y

    def _extents(self, axes: Array) -> Array:
        """(2, k, 2): the least and the greatest corner of all that is in the drawing, as seen along these axes."""
        if (key := axes.tobytes()) not in self._measured:
            self._measured[key] = 0, _boxes([self._obstacles.patches, self._obstacles.lines], axes)
        count, boxes = self._measured[key]
        if new := [corners[None] for corners in self._taken[count:]]:
            boxes = np.hstack([boxes, _boxes(new, axes)])
        self._measured[key] = len(self._taken), boxes
        return boxes

    def caption(self, text: str) -> None:
        """One line, clear of everything else."""
        frame = self._facing or flat()
        corners = np.vstack(self._taken or [frame.origin])
        start = ((corners - frame.origin) @ frame.axes.T / frame.size).min(axis=0)
        x, y = self._free_place(frame, tuple(start), 2.5 * len(text), 5.0)
        self.pen.draw(self._space, [Text(text, x, y - 4)], frame, self._layers("", "LEGEND"))
        self._set_view()

    def keep(self, options: Stored | None) -> None:
        if options and (lines := stored.stored_texts(options)):
            layer = self.pen.layer(stored.LAYER, "text", frozen=True)
            frame = flat(
                (self._facing or flat()).size / 4, *(self._taken[-1].min(axis=0) if self._taken else (0, 0, 0))
            )
            self.pen.draw(
                self._space, [Text(line, 0, -20 - 5 * row) for row, line in enumerate(lines)], frame, lambda _: layer
            )

    def _set_view(self) -> None:
        """Without this a drawing can look empty when it is opened."""
        if not self._taken:
            return
        frame, document = self._facing or flat(), self.pen.document
        corners = np.vstack([each for each in self._taken if np.ptp(each @ frame.axes.T, axis=0).all()] or self._taken)
        seen = corners @ frame.axes.T
        (wide, high), middle = np.ptp(seen, axis=0), (seen.min(axis=0) + seen.max(axis=0)) / 2
        view = document.set_modelspace_vport(1.1 * max(high, wide / 1.5), tuple(middle))
        view.dxf.direction, view.dxf.target = tuple(frame.normal), (0.0, 0.0, 0.0)
        document.header["$TILEMODE"] = 1


def _boxes(shapes: list[Array], axes: Array) -> Array:
    seen = [each @ axes.T for each in shapes]
    return np.hstack([np.array([each.min(axis=1), each.max(axis=1)]) for each in seen])


def _frame_of(panel: Panel) -> PaperPlane:
    assert panel.projection is not None
    return PaperPlane(panel.projection.origin, panel.projection.axes, 1 / panel.projection.scale)


def _laid_out(blocks: Iterable[Block]) -> list[tuple[Panel, float, float]]:
    pages = paginate(blocks, SIDE_ROOM, TOP_LEFT)
    return [each for k, page in enumerate(pages) for each in shifted(page.placed, k * (SIDE_ROOM[0] + CLEAR), 0.0)]


def remove_results(document: Drawing) -> None:
    """So that no old force stands beside a new one.

    From every block too, since users insert the overlay as one. Their insert stays, empty, to be redefined.
    """
    pictures = set()
    for block in document.blocks:  # model space and the layouts are among them
        old = [entity for entity in block if _is_result(entity)]
        for entity in old:
            pictures.add(entity.dxf.get("geometry") if entity.dxftype() == "DIMENSION" else None)
            entity.destroy()
        if old:
            block.purge()
    for name in document.layouts.names():
        if re.fullmatch(r"RESULT-\d+", name.upper()) and len(document.layouts) > 2:
            document.layouts.delete(name)
    for name in filter(None, pictures):
        if name in document.blocks:
            document.blocks.delete_block(name, safe=False)
    for name in [layer.dxf.name for layer in document.layers if is_our_layer(layer.dxf.name)]:
        document.layers.remove(name)
    if is_our_layer(document.header.get("$CLAYER", "0")):
        document.header["$CLAYER"] = "0"


def _is_result(entity: Any) -> bool:
    # An attached overlay has nothing in it here. CAD would fetch it from its file, which may be an old one.
    if entity.dxftype() == "INSERT" and is_attached_overlay(entity.block()):
        return True
    return entity.dxf.is_supported("layer") and is_our_layer(entity.dxf.layer)
