"""The starter drawing."""

from itertools import pairwise

from ..drawing.document import dxf_bytes
from ..notes.values import CODE_NAMES
from .drafter import BLOCKS, Drafter

# Each line starts with a dash, so that none of them reads as a note.
LEGEND = (
    "- Draw members as lines on TOP-CHORD, BOTTOM-CHORD, WEB or COLUMN. Snap their ends together.",
    "- Insert PIN, ROLLER, FIXED, SUPPORT or HINGE on a joint, on layer SUPPORTS.",
    "- Insert RELEASE on a beam, near the end that passes no moment.",
    "- Insert LOAD on a joint and LINE-LOAD on a member, on a layer such as LOAD-DEAD.",
    "- Fill in the attributes you need. Gravity is negative, and a number may carry its unit.",
    "- Edit the notes on layer ANALYSIS: units, sections, line loads, combinations and the title.",
    "- For second order, buckling factors and frequencies, add a SOLVE note with ORDER, BUCKLING or MODES.",
    f"- To check the steel, add a DESIGN note with CODE: {CODE_NAMES}.",
    "- Then say what restrains the truss laterally: a BRACED note with LAYER, or a BRACED block on layer SUPPORTS.",
    "- For the lightest section that passes, put CHOOSE in place of NAME in a SECTION note, with a list or SHS*.",
    "- Run dxf-bridge sections to list the sections that a note can name.",
    "- Save as DXF or DWG, then run: dxf-bridge analyse NAME.dxf (or NAME.dwg)",
)
NOTES = (
    "TITLE PROJECT=Project name TITLE=Roof truss T1 NUMBER=S-001 REV=A",
    "UNITS LENGTH=mm FORCE=kN",
    "SECTION LAYER=TOP-CHORD NAME=SHS 70x70x4 S355",
    "SECTION LAYER=BOTTOM-CHORD NAME=SHS 60x60x4 S355",
    "SECTION LAYER=WEB NAME=SHS 40x40x3 S355",
    "LOAD CASE=DEAD SELFWEIGHT=1",
    "LOAD CASE=SNOW LAYER=TOP-CHORD WY=-3 kN/m PROJECTED=YES",
    "COMBO CODE=EN1990",
)


def template_drawing() -> bytes:
    drafter = Drafter("mm", 40.0)
    top = [(0, 0), (2250, 1125), (4500, 2250), (6750, 1125), (9000, 0)]
    bottom = [(0, 0), (3000, 0), (6000, 0), (9000, 0)]
    webs = [top[1], bottom[1], top[2], bottom[2], top[3]]
    for layer, points in (("TOP-CHORD", top), ("BOTTOM-CHORD", bottom), ("WEB", webs)):
        for start, end in pairwise(points):
            drafter.member(layer, start, end)
    drafter.block("PIN", bottom[0], "SUPPORTS")
    drafter.block("ROLLER", bottom[-1], "SUPPORTS")
    for joint in top[1:-1]:
        drafter.block("LOAD", joint, "LOAD-DEAD", {"FY": "-5 kN"})
    for name in BLOCKS:
        drafter.define(name)
    for layer in ("COLUMN", "LOAD-SNOW", "LOAD-WIND"):
        drafter.layer(layer)
    for note in NOTES:
        drafter.note(note)
    drafter.note(" ", "LEGEND")
    for line in ("HOW TO USE THIS DRAWING", *LEGEND):
        drafter.note(line, "LEGEND")
    return dxf_bytes(drafter.finish("ROOF TRUSS T1"))
