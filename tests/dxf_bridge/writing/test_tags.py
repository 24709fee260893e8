"""Entities that we spell ourselves must be spelt as ezdxf spells them."""

import ezdxf
import pytest

from dxf_bridge.drawing.document import dxf_bytes, reopened
from dxf_bridge.writing.tags import STYLE, WIDTH_FACTOR, Appearance, Tags

A, B, C, D = (0.5, 1e-9, 2.0), (3.0, -4.25, 2.0), (1e12, 6.0, 2.0), (7.0, 8.0, 9.0)
TILTED = (0.0, 0.6, 0.8)


def ours(layout, looks):
    tags, looks = Tags(layout), Appearance(looks)
    tags.line(looks, A, D)
    tags.polyline(looks, [A, B, C])
    tags.other("POINT", {"location": A})
    tags.polyline(looks, [A, B, D])
    tags.circle(looks, A, 0.25, TILTED)
    tags.solid(looks, [A, B, C], None)
    tags.solid(looks, [A, B, C, D], TILTED)
    tags.text(looks, "Ж 12", A, B, 0.1, 30.0, 2, TILTED)
    tags.text(looks, "", A, B, 0.1, 0.0, 0, None)


def theirs(layout, looks):
    layout.add_line(A, D, looks)
    if layout.doc.dxfversion == "AC1009":
        layout.add_polyline3d([A, B, C], dxfattribs=looks)
    else:
        layout.add_lwpolyline([A, B, C], "xy", dxfattribs=looks | {"elevation": 2.0})
    layout.add_point(A)
    layout.add_polyline3d([A, B, D], dxfattribs=looks)
    layout.add_circle(A, 0.25, looks | {"extrusion": TILTED})
    layout.add_solid([A, B, C], looks)
    layout.add_solid([A, B, D, C], looks | {"extrusion": TILTED})
    text = looks | {"insert": A, "align_point": B, "height": 0.1, "valign": 2, "style": STYLE, "width": WIDTH_FACTOR}
    layout.new_entity("TEXT", text | {"text": "Ж 12", "rotation": 30.0, "halign": 2, "extrusion": TILTED})
    layout.new_entity("TEXT", text | {"text": ""})


def drawn(draw, version):
    document, looks = ezdxf.new(version, units=0), {"layer": "L", "color": 8, "linetype": "Continuous"}
    document.styles.add(STYLE, font="arial.ttf")
    for layout in (document.modelspace(), document.paperspace(), document.blocks.new("B")):
        draw(layout, looks if version == "R12" else looks | {"lineweight": 35, "ltscale": 0.5})
    return document


def tags_of(document):
    lines = dxf_bytes(document).splitlines()
    tags = [(int(code), value) for code, value in zip(lines[::2], lines[1::2], strict=True)]
    return tags[tags.index((2, b"BLOCKS")) :]


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_only_the_handles_differ(version):
    own, other = (tags_of(drawn(draw, version)) for draw in (ours, theirs))
    handles = [value for code, value in own if code == 5]
    assert len(set(handles)) == len(handles)
    ignored = (5, 330, 350, 1000)  # handles, and the time of saving
    own, other = ([tag for tag in tags if tag[0] not in ignored and b" @ " not in tag[1]] for tags in (own, other))
    assert own == other
    audit = reopened(drawn(ours, version)).audit()
    assert not audit.errors and not audit.fixes
