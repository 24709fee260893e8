"""Drafts the samples: `python samples/draft.py`."""

from pathlib import Path

from dxf_bridge.drafting import trusses as shapes
from dxf_bridge.drafting.drafter import Drafter


def sample(name, unit, size, figure, title, notes, loads=(), face_layer="LOAD-ROOF"):
    drafter = Drafter(unit, size)
    for line in figure.lines:
        drafter.member(*line)
    for block, at, values in figure.supports:
        drafter.block(block, at, "SUPPORTS", values)
    for layer, at, values in loads:
        drafter.block("LOAD", at, layer, values)
    for face in figure.faces:
        drafter.face(face_layer, face)
    heading, number = title
    for note in (f"TITLE PROJECT=dxf-bridge samples TITLE={heading} NUMBER={number} REV=A", *notes):
        drafter.note(note)
    drafter.finish(heading.upper()).saveas(Path(__file__).with_name(f"{name}.dxf"))


def roof_truss():
    figure = shapes.panelled(15_000, 8, lambda x: 900 + 1875 * shapes.peaked(x), lambda _: 0.0, pratt=True)
    notes = (
        "UNITS LENGTH=mm FORCE=kN",
        "SECTION LAYER=TOP-CHORD NAME=SHS 90x90x5 HOT S355",
        "SECTION LAYER=BOTTOM-CHORD NAME=SHS 80x80x5 HOT S355",
        "SECTION LAYER=WEB CHOOSE=SHS*HOT GRADE=S355",
        "LOAD CASE=DEAD SELFWEIGHT=1",
        "LOAD CASE=DEAD LAYER=TOP-CHORD WY=-0.4 kPa SPACING=5 m",
        "LOAD CASE=SNOW LAYER=TOP-CHORD WY=-0.8 kPa SPACING=5 m PROJECTED=YES",
        "COMBO NAME=ULS1 SUM=1.35 DEAD + 1.5 SNOW",
        "COMBO NAME=ULS2 SUM=1.0 DEAD + 1.5 WIND",
        "BRACED LAYER=TOP-CHORD",
        "BRACED LAYER=BOTTOM-CHORD SPACING=3.75 m",
        "DESIGN CODE=EN1993",
    )
    loads = [("LOAD-WIND", at, {"FY": "3.5 kN" if k in (0, 8) else "7 kN"}) for k, at in enumerate(figure.top)]
    loads += [("LOAD-WIND", figure.top[0], {"FX": "4 kN"})]
    sample("roof-truss", "mm", 50, figure, ("Roof truss T1", "S-201"), notes, loads)


def bent(name, number, base, rise, column, load, wind):
    """Kruse's two examples."""

    def lower(part):
        return round(base + rise * shapes.peaked(part), 9)

    figure = shapes.on_columns(shapes.panelled(360, 6, lambda x: lower(x) + 48, lower, pratt=True, end_posts=False))
    notes = ["UNITS LENGTH=in FORCE=lb", "SECTION E=29000 ksi", "SECTION LAYER=*CHORD A=7.5", "SECTION LAYER=WEB A=2.3"]
    notes += [f"SECTION LAYER=COLUMN {column}"]
    notes += [f"LOAD CASE=DESIGN WX={wind} AT=0,{height}" for height in (base // 2, base + 24) if wind]
    loads = [("LOAD-DESIGN", at, {"FY": f"{-load / (1 + (k in (0, 6))):g}"}) for k, at in enumerate(figure.top)]
    sample(name, "in", 48 / 25.4, figure, (name.replace("-", " ").capitalize(), number), notes, loads)


def two_span_roof():
    """Holloway's roof: the first span overhangs by a panel, and one panel is braced both ways."""
    figure = shapes.TrussLayout()
    folds = [[(x, 15 * k, 5 * (k % 2)) for x in range(-15 if k < 3 else 0, 60, 15)] for k in range(5)]
    for k, fold in enumerate(folds):
        figure.add_members("CHORD", *fold)
        if k:
            near = folds[k - 1][-len(fold) :]
            pairs = (*zip(near, fold, strict=True), *zip(near, fold[1:], strict=False))
            figure.lines += [("WEB", a, b) for a, b in pairs]
            figure.faces.append([near[0], near[-1], fold[-1], fold[0]])
    figure.add_members("WEB", (15, 45, 5), (30, 30, 0))
    for x in (-15, 0, 45):
        figure.add_members("TIE", *[(x, y, 0) for y in (0, 30, 60)][: 2 if x < 0 else 3])
    rollers = [*folds[0][1:], *folds[4][1:-1], (0, 30, 0), (45, 30, 0)]
    figure.supports = [("PIN", (0, 60, 0), {}), ("SUPPORT", (45, 60, 0), {"FIX": "Y Z"})]
    figure.supports += [("SUPPORT", (-15, 0, 0), {"FIX": "Y"}), *(("ROLLER", at, {}) for at in rollers)]
    notes = (
        "UNITS LENGTH=ft FORCE=kip",
        "SECTION A=5 in2 E=29000 ksi",
        "LOAD CASE=ROOF LAYER=LOAD-ROOF PZ=-75 psf PROJECTED=YES",
    )
    sample("two-span-roof", "ft", 8 / 25.4, figure, ("Two-span folded roof", "S-401"), notes)


def steel_roof():
    """The job that the drawing guide opens with."""
    figure = shapes.panelled(24, 12, lambda x: 1.2 + 1.2 * shapes.peaked(x), lambda _: 0.0, pratt=True)
    notes = (
        "UNITS LENGTH=m FORCE=kN",
        "SECTION LAYER=*CHORD NAME=SHS 140x140x6 S355 TYPE=BEAM",
        "SECTION LAYER=WEB NAME=SHS 70x70x4 S355",
        "LOAD CASE=DEAD SELFWEIGHT",
        "LOAD CASE=DEAD PART=TOP WY=-0.5 kPa SPACING=6m",
        "LOAD CASE=SNOW PART=TOP WY=-0.7 kPa SPACING=6m ON PLAN",
        "LOAD CASE=SNOW-DRIFT PART=TOP X=0..12m WY=-1.4 kPa WY2=0 SPACING=6m ON PLAN",
        "LOAD CASE=WIND PART=TOP X=..12m WN=-1.0 kPa SPACING=6m",
        "LOAD CASE=WIND PART=TOP X=12m.. WN=-0.6 kPa SPACING=6m",
        "COMBO CODE=EN1990",
        "LIMIT DEFLECTION=L/250",
        "BRACED PART=TOP",
        "BRACED PART=BOTTOM SPACING=4m",
        "DESIGN CODE=EN1993",
    )
    sample("steel-roof", "m", 0.08, figure, ("Steel roof truss", "S-202"), notes)


def footbridge():
    """A pony truss: a crowd on the deck, or a van on two wheel paths."""
    figure, stations = shapes.TrussLayout(), range(0, 21, 3)
    for y in (0, 3):
        bottom, top = ([(x, y, z) for x in stations] for z in (0, 1.5))
        figure.add_members("CHORD", *bottom)
        figure.add_members("CHORD", *top)
        figure.lines += [("POST", low, high) for low, high in zip(bottom, top, strict=True)]
        figure.lines += [("DIAGONAL", top[k + (k >= 3)], bottom[k + (k < 3)]) for k in range(6)]
    figure.lines += [("FLOOR-BEAM", (x, 0, 0), (x, 3, 0)) for x in stations]
    figure.lines += [("PLAN-BRACING", (x, x % 6, 0), (x + 3, 3 - x % 6, 0)) for x in stations[:-1]]
    figure.lines += [("WHEELS", (0, y, 0), (18, y, 0)) for y in (0.85, 2.15)]
    figure.faces.append([(0, 0, 0), (18, 0, 0), (18, 3, 0), (0, 3, 0)])
    figure.supports = [("PIN", (0, 0, 0), {}), ("SUPPORT", (18, 0, 0), {"FIX": "Y Z"})]
    figure.supports += [("ROLLER", (x, 3, 0), {}) for x in (0, 18)]
    notes = (
        "UNITS LENGTH=m FORCE=kN",
        "SECTION LAYER=CHORD,POST,FLOOR-BEAM NAME=SHS 150x150x8 S355 TYPE=BEAM",
        "SECTION LAYER=DIAGONAL,PLAN-BRACING NAME=SHS 80x80x4 S355",
        "LOAD CASE=DEAD SELFWEIGHT",
        "LOAD CASE=DEAD LAYER=DECK PZ=-0.8 kPa ONTO=FLOOR-BEAM",
        "LOAD CASE=CROWD LAYER=DECK PZ=-5 kPa ONTO=FLOOR-BEAM",
        "MOVING CASE=VAN LAYER=WHEELS AXLES=60, 30 kN GAPS=3m ONTO=FLOOR-BEAM",
        "COMBO ULS = 1.35 DEAD + 1.35 (CROWD or VAN)",
        "COMBO SLS = DEAD + (CROWD or VAN)",
        "LIMIT DEFLECTION=L/250",
        "SOLVE BUCKLING=2 MODES=4 MASS=DEAD",
        "DESIGN CODE=EN1993",
    )
    sample("footbridge", "m", 0.06, figure, ("Footbridge", "B-101"), notes, face_layer="DECK")


def floor_frame():
    """Two bays in US units: pinned floor beams under a two-way slab, and wind on the columns."""
    figure, corners = shapes.TrussLayout(), [(x, y) for x in (0, 24, 48) for y in (0, 18)]
    figure.lines += [("COLUMN", (x, y, 0), (x, y, 12)) for x, y in corners]
    figure.lines += [("BEAM-W16X26", (x, 0, 12), (x, 18, 12)) for x in (0, 24, 48)]
    figure.lines += [("BEAM-W18X35", (x, y, 12), (x + 24, y, 12)) for x, y in corners[:4]]
    figure.faces.append([(0, 0, 12), (48, 0, 12), (48, 18, 12), (0, 18, 12)])
    figure.supports = [("FIXED", (x, y, 0), {}) for x, y in corners]
    notes = (
        "UNITS LENGTH=ft FORCE=kip",
        "SECTION LAYER=COLUMN NAME=HSS8x8x3/8 A500 C",
        "SECTION LAYER=BEAM-* GRADE=A992",
        "RELEASE LAYER=BEAM-W16X26",
        "LOAD CASE=D SELFWEIGHT",
        "LOAD CASE=D LAYER=SLAB PZ=-55 psf ONTO=BEAM-*",
        "LOAD CASE=L1 LAYER=SLAB X=..24' PZ=-50 psf ONTO=BEAM-*",
        "LOAD CASE=L2 LAYER=SLAB X=24'.. PZ=-50 psf ONTO=BEAM-*",
        "LOAD CASE=W LAYER=COLUMN X=0 WX=20 psf TRIB=9'",
        "COMBO CODE=ASCE7-22-LRFD",
        "LIMIT DEFLECTION=L/240 SWAY=H/400",
        "BRACED LAYER=BEAM-* SPACING=2'",
        "DESIGN CODE=AISC-LRFD",
    )
    sample("floor-frame", "ft", 4 / 25.4, figure, ("Floor frame", "S-501"), notes, face_layer="SLAB")


if __name__ == "__main__":
    roof_truss()
    bent("flat-bent", "S-301", 180, 0, "A=13.2 I=350", 1500, 5)
    bent("gabled-bent", "S-302", 240, 60, "A=25.6 I=740", 2000, 0)
    two_span_roof()
    steel_roof()
    footbridge()
    floor_frame()
