"""Where the steel is stated twice, the more specific statement wins whole. Strengths are EN 1993-1-1 Table 3.1's."""

import math

import pytest

from drafting import codes

TUBE, KSI = "NAME=SHS 40x40x3", 6.894757


def tie(drawing, sections, layer="TIE"):
    drawing.chain((0, 0), (2, 0), layer=layer)
    for note in ("UNITS LENGTH=m FORCE=kN", "PIN X=0", "ROLLER X=2", "LOAD X=2 FX=10"):
        drawing.note(note)
    for section in sections.split("; "):
        drawing.note(f"SECTION {section}")
    if "CHOOSE" in sections:
        drawing.note("DESIGN CODE=EN1993").note("COMBO NAME=U SUM=1.5 LOAD")
    return drawing.analyse()


def steel(run):
    model = run.structures[0].model
    strengths = (round(model.yield_strength[0] / 1e3), round(model.tensile_strength[0] / 1e3))
    return "".join(model.grades), *strengths, "section-differs" in codes(run)


@pytest.mark.parametrize(
    ("sections", "grade", "fy", "fu", "told"),
    [
        (f"FY=355 MPa FU=490 MPa; LAYER=TIE {TUBE} GRADE=S235", "S235", 235, 360, False),
        (f"FY=355 MPa FU=490 MPa; LAYER=TIE {TUBE} S235", "S235", 235, 360, False),
        (f"FU=490 MPa; LAYER=TIE {TUBE} S235", "S235", 235, 360, False),
        (f"LAYER=TIE {TUBE} FY=355 MPa; X=0..2 GRADE=S275", "S275", 275, 430, False),
        (f"LAYER=T* FY=355 MPa; LAYER=TIE {TUBE} S275", "S275", 275, 430, False),
        (f"GRADE=S235 FY=235 MPa; LAYER=TIE {TUBE} S355", "S355", 355, 510, False),
        (f"FY=460 MPa; LAYER=TIE {TUBE} S420", "S420", 0, 0, False),
        ("FY=355 MPa; LAYER=TIE CHOOSE=SHS 40* S235", "S235", 235, 360, False),
        # A wider note's value for the same grade
        (f"FY=265 MPa FU=410 MPa; LAYER=TIE {TUBE} S275", "S275", 265, 410, False),
        (f"FY=420 MPa FU=520 MPa; LAYER=TIE {TUBE} S420", "S420", 420, 520, False),
        # A layer's own strength
        (f"{TUBE} S355; LAYER=TIE FY=345 MPa", "S355", 345, 510, False),
        (f"{TUBE} S355; LAYER=TIE FY=235 MPa", "", 235, 0, False),
        (f"{TUBE} FY=355 MPa FU=490 MPa; LAYER=TIE FY=235 MPa", "", 235, 0, False),
        (f"{TUBE} S235; LAYER=TIE FY=355 MPa", "S235", 355, 360, True),
        # Equally specific
        (f"{TUBE} S235 GRADE=S355", "S235", 235, 360, True),
        (f"{TUBE} S355; GRADE=S235", "S235", 235, 360, True),
        ("CHOOSE=SHS 40* S235 GRADE=S355", "S235", 235, 360, True),
        ("CHOOSE=SHS 40x40x3(S235) GRADE=S355", "S235", 235, 360, True),
        ("NAME=Rod S235 D=20mm GRADE=S355", "S235", 235, 360, True),
        (f"{TUBE} S235 FY=355 MPa", "S235", 355, 360, True),
        (f"{TUBE} S235 FU=490 MPa", "S235", 235, 490, True),
        (f"{TUBE} S355 GRADE=S355J2H", "S355J2H", 355, 510, False),
        ("NAME=HSS6.625X0.280 A500 C FY=50 ksi", "A500 C", 345, 427, False),
        # The layer's grade went with its shape
        (f"GRADE=S355; LAYER=TIE {TUBE} S235; X=0..2 NAME=SHS 50x50x3", "S355", 355, 510, True),
    ],
)
def test_two_statements(drawing, sections, grade, fy, fu, told):
    assert steel(tie(drawing, sections)) == (grade, fy, fu, told)


@pytest.mark.parametrize(
    ("layer", "sections", "expected"),
    [
        ("TIE-SHS40x40x3-S235", "GRADE=S355", ("S235", 235, 360, True)),
        ("TIE-SHS40x40x3-S235", "FY=355 MPa", ("S235", 235, 360, True)),
        ("TIE-SHS40x40x3-S235", "LAYER=TIE* GRADE=S355", ("S355", 355, 510, True)),
        ("TIE-SHS40x40x3-S235", "X=0..2 GRADE=S355", ("S355", 355, 510, False)),
        ("TIE_S235", f"{TUBE} S235JR", ("S235", 235, 360, False)),
        ("TIE-HSS4X4X1_4-A500-GR-B", "TYPE=BAR", ("A500 B", 317, 400, False)),
        ("TIE-S-235", f"{TUBE} S355", ("S355", 355, 510, False)),
    ],
)
def test_a_grade_in_the_layers_name(drawing, layer, sections, expected):
    assert steel(tie(drawing, sections, layer)) == expected


@pytest.mark.parametrize(
    ("sections", "area", "modulus", "unit_weight"),
    [
        ("D=20mm GRADE=S355", math.pi * 1e-4, 210e6, 76.98),
        ("GRADE=A36; LAYER=TIE B=10mm H=50mm", 5e-4, 29e6 * KSI, 76.97),
        ("A=500mm2 GRADE=S275 E=205 GPa", 5e-4, 205e6, 76.98),
        ("GRADE=S355; LAYER=TIE B=50mm H=100mm E=11 GPa", 5e-3, 11e6, 0),
    ],
)
def test_a_grade_gives_a_plain_shape_its_modulus_and_density(drawing, sections, area, modulus, unit_weight):
    run = tie(drawing, sections)
    (structure,) = run.structures
    assert structure.solution["LOAD"].displacements[1, 0] == pytest.approx(10 * 2 / (modulus * area))
    assert (structure.model.unit_weight[0], codes(run)) == (pytest.approx(unit_weight, rel=1e-3), [])


def test_a_steel_rod_with_the_defaults_timber_modulus_is_told(drawing):
    assert codes(tie(drawing, "E=11 GPa; LAYER=TIE D=20mm GRADE=S355")) == ["section-differs"]


def test_a_default_strength_is_told_where_a_picked_shape_loses_its_layers_grade(drawing):
    run = tie(drawing, f"FY=355 MPa FU=490 MPa; LAYER=TIE NAME=SHS 50x50x3 S235; X=0..2 {TUBE}")
    assert steel(run) == ("", 355, 490, True)
