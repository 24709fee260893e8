"""Numbers of the wrong size or form. The truss spans 8000 mm and rises 3000 mm, and its forces are in kN."""

import pytest

from drafting import APEX, LEFT, RIGHT, forces

DESIGN = "SECTION NAME=SHS 100x100x5 S355; COMBO ULS = 1 LOAD; DESIGN CODE=EN1993"
LIMIT = "LIMIT DEFLECTION=L/250 CASE=LOAD"
VAN = "MOVING CASE=VAN LAYER=TIE"


def truss(drawing, notes, unit="mm"):
    scale = {"mm": 1, "m": 1000, "in": 25}[unit]
    left, apex, right = ([each / scale for each in point] for point in (LEFT, APEX, RIGHT))
    drawing.chain(left, apex, right, layer="RAFTER").chain(left, right, layer="TIE")
    drawing.block("PIN", left).block("ROLLER", right).note("LOAD FY=-60", apex)
    for note in (f"UNITS LENGTH={unit} FORCE=kN", *notes.split("; ")):
        drawing.note(note)
    return drawing if "DESIGN" in notes else drawing.note("SECTION A=1000 mm2 E=200 GPa")


def said(run, level):
    return [message.text for message in run.messages if message.level == level]


@pytest.mark.parametrize(
    ("unit", "notes", "says"),
    [
        ("m", "LIMIT DEFLECTION=360 CASE=LOAD", "DEFLECTION=360 is 360 m"),
        ("mm", "LIMIT DEFLECTION=360 CASE=LOAD", "as in L/360"),
        ("m", "LIMIT SWAY=15 CASE=LOAD", "SWAY=15 is 15 m"),
        ("m", "LIMIT DEFLECTION=L/3.60 CASE=LOAD", "under 10"),
        ("mm", "LIMIT DEFLECTION=20/25 mm CASE=LOAD", "two limits"),
        ("mm", "LIMIT DEFLECTION=L/360/2 CASE=LOAD", "two limits"),
        ("m", f"{DESIGN}; BRACED PART=TOP SPACING=1/3", "SPACING=1/3 would be read as a fraction, 0.3333 m"),
        ("m", f"{DESIGN}; SECTION LAYER=TIE LMINOR=1/2", "not a share"),
        ("m", f"{DESIGN}; SECTION LAYER=TIE K=2/1", "K=2/1"),
        ("m", f"{VAN} AXLES=60/30 kN", "2 kN. Put commas"),
        ("m", f"{VAN} AXLES=30/60, 60 GAPS=2", "Put commas"),
        ("m", f"{VAN} AXLES=60, 60 GAPS=1200", "GAPS=1200 is 1200 m"),
        ("m", "LOAD PART=TOP X=0..4000 WY=0 WY2=-6", "ends 3992 m beyond"),
        ("mm", "LOAD PART=TOP X=0..16 WY=-6 kN/m", "loads a length of 20 mm"),
        ("mm", "LOAD LAYER=TIE WY=-6 kN/m FROM=0 TO=4", "TO=4 is 4 mm"),
        ("m", "LOAD LAYER=TIE WY=-6 FROM=1/4 TO=3/4", "FROM=1/4"),
        ("in", "LOAD LAYER=TIE WY=-1 kPa SPACING=16/24 in", "fraction"),
        ("m", "LOAD LAYER=TIE WY=-2/3", "fraction"),
        ("m", "LOAD AT=0,0 DY=-10", "DY=-10 is -10 m"),
        ("m", "SECTION LAYER=TIE ROLL=4/12", "fraction"),
        ("m", "SECTION LAYER=TIE ALPHA=12", "12e-6"),
        ("mm", f"SECTION LAYER=TIE E=210000; {LIMIT}", "E=210000 is 210000 GPa"),
        ("m", f"SECTION LAYER=TIE I=1943; {LIMIT}", "I=1943 is 1943 m⁴"),
        ("m", f"SECTION LAYER=TIE DENSITY=7.85 kg/m3; {LIMIT}", "under 10 kg/m³"),
    ],
)
def test_what_is_absurd_is_refused(drawing, unit, notes, says):
    (text,) = said(truss(drawing, notes, unit).check(), "error")
    assert says in text


@pytest.mark.parametrize(
    ("unit", "notes", "says"),
    [
        ("mm", "LOAD PART=TOP X=0..40 WY=-6 kN/m", "loads a length of 50 mm"),
        ("mm", "LIMIT DEFLECTION=250 CASE=LOAD", "as in L/360"),
        ("mm", "LIMIT DEFLECTION=L/36 CASE=LOAD", "outside 50 to"),
        ("mm", "LOAD LAYER=TIE WY=-5", "WY=-5 is -5000 kN/m"),
        ("mm", f"{VAN} AXLES=60, 60 GAPS=1.2", "GAPS=1.2 is 0.0012 m"),
        ("m", "LOAD PART=TOP X=0..4000 WY=-6", "left open"),
        ("m", "LOAD PART=TOP X=0..40 WY=0 WY2=-6", "ends 32 m beyond"),
        ("m", "LOAD LAYER=TIE WY=-1 SPACING=600", "SPACING=600 is 600 m"),
        ("m", "SECTION LAYER=TIE DENSITY=7850 kN/m3", "outside 100 to 25000 kg/m³"),
        ("m", "SECTION DENSITY=7850 kg/m3; LOAD SELFWEIGHT=9.81", "factor"),
    ],
)
def test_what_is_odd_gets_a_warning(drawing, unit, notes, says):
    run = truss(drawing, notes, unit).check()
    assert not said(run, "error") and any(says in text for text in said(run, "warning"))


@pytest.mark.parametrize(
    ("unit", "notes"),
    [
        ("in", "LOAD LAYER=TIE MISFIT=1/8"),
        ("mm", 'LOAD LAYER=TIE MISFIT=3/16"'),
        ("in", "LOAD LAYER=TIE WY=-1 kPa SPACING=19 3/16"),
        ("m", f"{DESIGN}; BRACED PART=TOP; SECTION LAYER=TIE K=2/3 NET=3/4"),
        ("m", f"{VAN} AXLES=35, 145, 145 GAPS=4.3, 9"),
        ("m", "LOAD PART=TOP X=-1..10 WY=1e-9 WY2=-6"),
        ("mm", "LOAD LAYER=TIE Y=-1..1 WY=-6 kN/m"),
        ("mm", f"SECTION LAYER=TIE I=100 m4; {LIMIT}"),
        ("mm", "LIMIT DEFLECTION=20 SWAY=H/150 CASE=LOAD"),
    ],
)
def test_what_is_sound_gets_no_message(drawing, unit, notes):
    run = truss(drawing, notes, unit).check()
    assert not said(run, "error") + said(run, "warning")


@pytest.mark.parametrize("load", ["-1 1/2", "-1½"])
def test_a_mixed_number_is_read(drawing, load):
    """The 3-4-5 rafters carry 5/6 of the load, and the tie 2/3."""
    assert forces(drawing.triangle(f"LOAD FY={load}").analyse()) == pytest.approx([-1.25, -1.25, 1.0])


@pytest.mark.parametrize(
    "limit", ["DEFLECTION=L/360 or 20mm", "DEFLECTION=L/500 max", "DEFLECTION=L/0", "SWAY=H/500, 10 mm"]
)
def test_no_other_limit_is_offered(drawing, limit):
    assert all("Write" not in text for text in said(truss(drawing, f"LIMIT {limit} CASE=LOAD").check(), "error"))


def test_a_load_may_be_a_ruler_fraction_with_its_unit(drawing):
    run = drawing.triangle("LOAD FY=-3/4 kN").analyse()
    assert run.structures[0].solution["LOAD"].axial.max() == pytest.approx(0.5)  # two thirds of the load
    assert not run.messages


@pytest.mark.parametrize(
    ("notes", "says"),
    [
        ("SECTION A=7.65 in2 I=204 E=29000 ksi", "radius of gyration"),
        ("SECTION B=2 H=10 E=1600 ksi", "H=10"),
        ("SECTION A=7.65 in2 I=204 in4 E=29000 ksi", ""),
        ("SECTION NAME=W12X26; LOAD LAYER=BEAM X=9.85..10.15 WY=-20", ""),
    ],
)
def test_inches_in_a_drawing_in_feet_are_told_and_a_short_patch_is_not(drawing, notes, says):
    drawing.chain((0, 0), (20, 0), layer="BEAM").block("PIN", (0, 0)).block("ROLLER", (20, 0))
    for note in ("UNITS LENGTH=ft FORCE=kip", "LOAD LAYER=BEAM WY=-0.2", *notes.split("; ")):
        drawing.note(note)
    assert [says in text for text in said(drawing.analyse(), "warning")] == [True] * bool(says)


def test_a_limit_may_be_a_fraction_of_an_inch_in_a_drawing_in_inches(drawing):
    (check,) = truss(drawing, "LIMIT DEFLECTION=3/4 CASE=LOAD", "in").analyse().structures[0].solution.limits
    assert check.allowed == 0.75
