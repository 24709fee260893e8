"""The sheets as paper-space layouts, with a viewport on the drawing under each view of it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from ezdxf.document import Drawing

from plotting.paper.scene import Panel, Sheet

from ..drawing.text import unescaped
from ..text_files import tidy
from .pen import EntityWriter, flat
from .tags import Tags


def add_layouts(pen: EntityWriter, sheets: Sequence[Sheet], member_layers: set[str]) -> None:
    document = pen.document
    ink, edges = pen.layer("RESULT-SHEET", "text"), pen.layer("RESULT-VIEWPORT", "ghost")
    document.layers.get(edges).dxf.plot = 0
    # The sheet carries its own labels and symbols, so a viewport shows the members alone.
    members = set(map(_plain, member_layers))
    shown = members | _layers_of_inserts(document, members) | {ink, edges}
    frozen = [layer.dxf.name for layer in document.layers if _plain(layer.dxf.name) not in shown]
    for number, sheet in enumerate(sheets, start=1):
        layout = document.layouts.new(f"RESULT-{number}")
        layout.page_setup(size=sheet.size, margins=(0, 0, 0, 0), units="mm")
        for panel, x, y in sheet.panels:
            if panel.projection and panel.window:
                viewport = _viewport(layout, panel, x, y)
                viewport.dxf.layer, viewport.frozen_layers = edges, frozen
            pen.draw(Tags(layout), panel.items, flat(1.0, x, y), lambda _: ink)


def _plain(layer: str) -> str:
    """As the model names it, but in capitals."""
    return tidy(unescaped(layer)).upper()


def _layers_of_inserts(document: Drawing, members: set[str]) -> set[str]:
    """Of the inserts that have members inside. Freezing an insert's layer hides all of it, whatever its own layers."""
    layers: set[str] = set()
    known: dict[str, bool] = {}

    def contains_members(block: Any) -> bool:
        if block.name not in known:
            known[block.name] = False
            for entity in block:
                layer = _plain(entity.dxf.layer) if entity.dxf.is_supported("layer") else "0"
                if entity.dxftype() == "INSERT" and (inner := entity.block()) is not None and contains_members(inner):
                    layers.add(layer)
                    known[block.name] = True
                elif layer in members and layer != "0":  # in a block, layer 0 stands for the layer of its insert
                    known[block.name] = True
        return known[block.name]

    contains_members(document.modelspace())
    return layers


def _viewport(layout: Any, panel: Panel, x: float, y: float) -> Any:
    assert panel.projection is not None and panel.window is not None
    view, (low, high) = panel.projection, np.reshape(panel.window, (2, 2))
    middle, size = (low + high) / 2, high - low
    towards = np.cross(*view.axes)
    # CAD lays the world's Z (in plan, its Y) upright, so any other "up" needs a twist.
    right = np.cross((0, 0, 1), towards) if abs(towards[2]) < 1 - 1e-9 else np.array([np.sign(towards[2]), 0, 0])
    viewport = layout.add_viewport(tuple(middle + (x, y)), tuple(size), (0, 0), size[1] / view.scale)
    viewport.dxf.view_target_point = tuple(view.origin + middle @ view.axes / view.scale)
    viewport.dxf.view_direction_vector = tuple(towards)
    viewport.dxf.view_twist_angle = float(np.degrees(np.arctan2(right @ view.axes[1], right @ view.axes[0])))
    viewport.dxf.flags |= 16384  # its scale is locked
    return viewport
