"""Drawings of edges are told from drawings of centre lines, and lines that were not read are mentioned."""

import numpy as np
import pytest

from drafting import codes
from dxf_bridge.command.main import main


def framed(drawing, *chains, held=(), turn=0.0):
    rotation = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    for chain in chains:
        drawing.chain(*(np.array(chain) @ rotation).tolist(), layer="BEAM")
    for place in held:
        drawing.block("PIN", (np.array(place) @ rotation).tolist())
    drawing.note("UNITS LENGTH=m FORCE=kN").note("SECTION A=5e-3 E=2e8 I=8e-5 J=1e-6")
    return drawing.note("LOAD LAYER=BEAM WY=-1")


def box(width, height, x=0.0, y=0.0):
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]


PORTAL = [(0, 0), (0, 6), (10, 7), (20, 6), (20, 0), (19.8, 0), (19, 5.1), (10, 6.6), (1, 5.1), (0.2, 0), (0, 0)]
JOISTS = [box(0.05, 0.2, 0.6 * k, -2) for k in range(12)]
SECTION = [[(0.6, 0.75), (0, 0.3), (0, 0), (8, 0), (8, 0.3), (7.4, 0.75)], [(0, 0), (4, 3), (8, 0)]]
SECTION += [[(3.2, 2.7), (4, 3.3), (4.8, 2.7)], *JOISTS]
ARCH = [(x, x * (16 - x) / 32) for x in np.linspace(0, 16, 33)]
OUTLINES = {
    "curved rib": ([[*ARCH, *((x, y + 0.4) for x, y in ARCH[::-1]), (0, 0)]], [(0, 0), (16, 0)]),
    "beam in pieces": ([[*((x, 0) for x in range(7)), *((6 - x, 0.3) for x in range(7)), (0, 0)]], [(0, 0), (6, 0)]),
    "beam beside a frame": ([box(6, 0.3), box(9, 6, 10)], [(0, 0), (6, 0), (10, 0), (19, 0)]),
    "beam": ([box(6, 0.3)], [(0, 0), (6, 0)]),
    "beam with flanges": ([box(6, 0.4), [(0, 0.03), (6, 0.03)], [(0, 0.37), (6, 0.37)]], [(0, 0), (6, 0)]),
    "column held at both corners": ([box(0.3, 4)], [(0, 0), (0.3, 0)]),
    "tapered portal": ([PORTAL], [(0, 0), (20, 0)]),
    "open edges": ([[(0, 0), (0, 4), (6, 4), (6, 0)], [(0.3, 0), (0.3, 3.6), (5.7, 3.6), (5.7, 0)]], [(0, 0), (6, 0)]),
    "section": (SECTION, [(0, 0), (8, 0)]),
}
CENTRE_LINES = {
    "flat tied arch": ([[*((x, y / 2) for x, y in ARCH), (0, 0)]], [(0, 0), (16, 0)]),
    "tie between overhangs": ([[(-1, -0.1), (6, 0.6), (13, -0.1)], [(0, 0), (12, 0)]], [(0, 0), (12, 0)]),
    "Vierendeel girder": ([box(12, 0.6), *([(x, 0), (x, 0.6)] for x in range(2, 12, 2))], [(0, 0), (12, 0)]),
    "tied portal": ([box(30, 4)], [(0, 0), (30, 0)]),
    "culvert": ([box(6, 1.5)], [(0, 0), (6, 0)]),
    "shallow king post": ([[(0, 0), (6, 0.5), (12, 0), (0, 0)], [(6, 0), (6, 0.5)]], [(0, 0), (12, 0)]),
    "narrow portal": ([[(0, 0), (0, 9), (1, 9), (1, 0)]], [(0, 0), (1, 0)]),
    "two beams": ([[(0, 0), (9, 0)], [(0, 1), (9, 1)]], [(0, 0), (9, 0), (0, 1), (9, 1)]),
    "three joists": ([box(6, 0.8), [(0, 0.4), (6, 0.4)]], [(0, 0), (6, 0)]),
    "truss beside joists": ([[(0, 0), (4, 3), (8, 0), (0, 0)], [(4, 0), (4, 3)], *JOISTS[:4]], [(0, 0), (8, 0)]),
}


@pytest.mark.parametrize("turn", [0.0, 0.5])
@pytest.mark.parametrize("name", [*OUTLINES, *CENTRE_LINES])
def test_outlines_and_only_outlines_are_recognised(drawing, name, turn):
    chains, held = (OUTLINES | CENTRE_LINES)[name]
    assert ("outlines" in codes(framed(drawing, *chains, held=held, turn=turn).check())) == (name in OUTLINES)


def test_a_section_is_not_told_to_support_its_joists(drawing, capsys):
    assert codes(framed(drawing, *SECTION).check()) == ["outlines"]
    assert main(["check", str(drawing.path)]) == 1
    assert "supports" not in capsys.readouterr().out


def test_short_lacing_under_a_long_line(drawing):
    framed(drawing, [(0, 0), (12, 0)], held=[(0, 0), (12, 0)])
    (message,) = drawing.chain(*((k / 2, -0.6 * (k % 2)) for k in range(25)), layer="LACING").check().messages
    assert (message.code, "24 lines on LACING" in message.text) == ("unread-line", True)


def test_battens_are_missed_but_corner_symbols_are_not(drawing):
    framed(drawing, [(0, 0), (12, 0)], [(0, 0.6), (12, 0.6)], held=[(0, 0), (12, 0), (0, 0.6), (12, 0.6)])
    assert not drawing.chain((0, 0), (-0.2, -0.3), (0.2, -0.3), (0, 0), layer="SYMBOL").check().messages
    assert codes(drawing.chain((6, 0), (6, 0.6), layer="BATTEN").check()) == ["unread-line"]


def test_a_structure_that_does_not_touch_the_few_lines_read(drawing):
    framed(drawing, [(0, 0), (12, 0)], held=[(0, 0), (12, 0)])
    (message,) = drawing.chain(*((k, 2 + k % 2) for k in range(61)), layer="STEEL").check().messages
    assert "Only 1 of 61 lines was read. Most of the rest are on STEEL (60)." in message.text
    assert not drawing.note("MEMBERS LAYER=BEAM").check().messages


def test_outlines_with_no_member_layer_and_no_support_have_no_members(drawing):
    for chain in SECTION:
        drawing.chain(*chain, layer="0")
    assert set(codes(drawing.note("UNITS LENGTH=m FORCE=kN").check(), "error")) == {"outlines", "no-members"}
