"""Notes as offices type them. Each load comes to 60 kN at the apex, unless it says otherwise."""

import pytest

import dxf_bridge
from drafting import APEX, LEFT, RIGHT, TRIANGLE, codes, forces


def with_notes(drawing, *lines):
    drawing.path.with_suffix(".notes.txt").write_text("\n".join(lines), encoding="utf-8")
    return drawing


def with_mtext(drawing, text, layer="ANALYSIS"):
    drawing.space.add_mtext(text, {"layer": layer, "insert": APEX})
    return drawing


@pytest.mark.parametrize(
    ("line", "case"),
    [
        ("LOAD FY=-60 CASE=DEAD # ceiling", "DEAD"),
        ("LOAD FY=-60 CASE=DEAD # 2 layers of board", "DEAD"),
        ("LOAD CASE=DEAD FY=-60 # was FY=-20", "DEAD"),
        ("LOAD CASE=DEAD FY=-60 #ceiling", "DEAD"),
        ("LOAD CASE=WIND # 2 FY=-60", "WIND # 2"),
        ("LOAD FY=-60 CASE=WIND # 2 # gusts", "WIND # 2"),
        ("LOAD FY=-60 CASE=“DEAD”", "DEAD"),
        ('LOAD CASE="A # b FY=3" FY=-60', "A # B FY=3"),
        ("LOAD CASE=DEAD FY: -60", "DEAD"),
        ("LOAD: CASE: DEAD, FY=-60", "DEAD"),
        ("LOAD CASE=FX: 3 FY=-60", "FX: 3"),
        ("LOAD CASE=UP TO: ROOF FY=-60", "UP TO: ROOF"),
        ("LOAD CASE=SELFWEIGHT FY=-60", "SELFWEIGHT"),
        ("LOAD CASE=SNOW ON PLAN FY=-60", "SNOW ON PLAN"),
        ("LOAD CASE=WIND FROM 270 FY=-60", "WIND FROM 270"),
        ("LOAD CASE=WIND X 2 FY=-60", "WIND X 2"),
        ("LOAD CASE=TOP LAYER SNOW FY=-60", "TOP LAYER SNOW"),
        ('LOAD CASE="LIVE FX 3" FY=-60', "LIVE FX 3"),
        ("LOAD FY=-6000 daN", "LOAD"),
        ("LOAD FY=-6×10⁴ N", "LOAD"),
    ],
)
def test_a_comment_or_a_key_never_slides_into_a_name(drawing, line, case):
    run = drawing.triangle(line).analyse()
    assert (forces(run, case), run.messages) == (TRIANGLE, ())


@pytest.mark.parametrize(
    "keys",
    [
        "WY=-5 kPa TRIB=3 m ON PLAN CASE=S",
        "WY=-5 kPa SPACING=3 m O.C. CASE=S PROJECTED",
        "PROJECTED CASE=S WY=-5 kPa @ 3 m o.c.",
        "O.C.=3 m WY=-5 kPa CASE=S PROJECTED: YES",
        "CASE=S on plan WY=-15 kN/m",
    ],
)
def test_line_loads_on_plan(drawing, keys):
    drawing.chain(LEFT, APEX, RIGHT, layer="RAFTER").chain(LEFT, RIGHT, layer="TIE")
    with_notes(drawing, "UNITS kN-mm", "PINNED AT=0,0", "ROLLER AT=8000,0 # right", f"LOAD LAYER=RAFTER {keys}")
    assert drawing.analyse().structures[0].solution["S"].reactions[:, 1] == pytest.approx([60, 0, 60])


def test_us_office(drawing):
    drawing.chain((0, 0), (480, 0), layer="BEAM")
    with_notes(
        drawing, "UNITS KIP-IN", "SECTION A=11.7 sq in E=29,000 ksi Ix=3070 IY=99 IT=2 DENSITY=490 pcf", "PIN AT=0,0",
        "ROLLER AT=40',0", "LOAD CASE=D LAYER=BEAM WY=-1,200 #/ft", "LOAD CASE=G SELFWEIGHT", "COMBO U 1 = 1.2D + G",
        "MARK T2 QTY=6 PLY=2 AT=0,0", "TITLE JOB=1234 TITLE=Span L = 40' # 2 REV: B",
    )  # fmt: skip
    run = drawing.analyse()
    structure = run.structures[0]
    assert structure.solution["D"].rotations[0, 2] == pytest.approx(-0.1 * 480**3 / (24 * 29000 * 3070))
    assert structure.solution["U 1"].reactions[0, 1] == pytest.approx(1.2 * 24 + 0.49 * 11.7 / 144 * 20)
    assert (structure.name, structure.printed, run.messages) == ("T2", {"QTY": "6", "PLY": "2"}, ())
    assert run.project.title == {"JOB": "1234", "TITLE": "Span L = 40' # 2", "REV": "B"}


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("LOAD FY=-5 ton", '"LOAD FY=-5 t" or "LOAD FY=-10 kip"'),
        ("LOAD FY=-1,500 N", '"LOAD FY=-1500 N" or "LOAD FY=-1.5 N"'),
        ("LOAD FY=-400 #", "FY=-400 lb"),
        ("LOAD FY=-1 CSAE=X", "LOAD FY=-1 CASE=X"),
        ("LOAD -10 kN", "LOAD FY=-10 kN"),
        ("LOAD FY: -10", "LOAD FY=-10"),
        ("SECTION IX=1 IY=2 IZ=3", "J=1 IY=2 IZ=3"),
        ("TITLE PROJECT=Shed TITEL=Roof", "TITLE=Roof"),
    ],
)
def test_what_is_unclear_is_shown_as_it_should_be_written(drawing, text, shown):
    with pytest.raises(dxf_bridge.Refused, match=shown):
        drawing.triangle().note(text, APEX).analyse()


@pytest.mark.parametrize(
    ("caption", "shown"),
    [("PINNED", '"PIN"'), ("SELFWEIGHT", "LOAD SELFWEIGHT=1"), ("FY: -10", "LOAD FY=-10"), ("DESIGN LOADS", "")],
)
def test_captions_stay_warnings(drawing, caption, shown):
    run = drawing.triangle().note(caption, APEX).analyse()
    assert (forces(run), codes(run)) == (TRIANGLE, ["not-understood"])
    assert shown in run.messages[0].text


@pytest.mark.parametrize("text", ["LOAD FY=-60 CASE=ROOF SELFWEIGHT", "LOAD FY=-60 CASE=A FX: 1,500"])
def test_an_ambiguous_name_gets_a_warning(drawing, text):
    run = drawing.triangle(text).analyse()
    assert (forces(run), codes(run)) == (TRIANGLE, ["assumed"])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (r"LOAD FY=-60000\PN", []),
        (r"LOAD FY=-\P60", []),
        (r"LOAD CASE=LOAD # a remark\PFY=-60", []),
        (r"LOAD FY=-6x10{\H0.7x;\S4^;} N", []),
        (r"LOAD FY=-60 CASE=LOAD\P- see detail 3", ["not-understood"]),
        (r"{\KLOAD FY=-99}\PLOAD FY=-60", ["struck-out"]),
        (r"LOAD FY=\K-99\k -60", ["struck-out"]),
    ],
)
def test_mtext(drawing, text, said):
    run = with_mtext(drawing.triangle(None), text).analyse()
    assert (forces(run, "LOAD"), codes(run)) == (TRIANGLE, said)


def test_struck_out_single_line_text(drawing):
    run = drawing.triangle().note("%%kLOAD FY=-99", APEX).analyse()
    assert (forces(run), codes(run)) == (TRIANGLE, ["struck-out"])


@pytest.mark.parametrize(
    ("text", "factor", "said"),
    [
        (r"COMBO NAME=U SUM=1.2 D\P+ 1.5 E\P- L", 1.7, []),
        (r"COMBO NAME=U SUM=1.2 D +\P1.5 E + L", 3.7, []),
        (r"COMBO U = D + E + L\P- see the load plan", 3, ["not-understood"]),
        ("COMBO NAME=U SUM=1.2D+1.0E+1L", 3.2, []),
        ("COMBO NAME=U SUM=2E-1 D + E + L", None, []),
    ],
)
def test_sums(drawing, text, factor, said):
    drawing.triangle(None)
    for case in "DEL":
        drawing.note(f"LOAD CASE={case} FY=-60", APEX)
    run = with_mtext(drawing, text).analyse()
    assert (forces(run, "U")[2], codes(run)) == (pytest.approx(40 * (factor or 3)), said)


def test_a_mistyped_case_on_a_second_line_is_refused(drawing):
    with pytest.raises(dxf_bridge.Refused, match="no case LAOD"):
        with_mtext(drawing.triangle(), r"COMBO NAME=U SUM=LOAD\P+ 1.5 LAOD").analyse()


def test_a_named_label(drawing):
    drawing.triangle(None).note("P=60kN", (4100, 4000), "LOAD")
    assert "FY=-60kN" in drawing.check().messages[0].text
    assert forces(drawing.chain((4000, 4500), APEX, layer="LOAD").analyse()) == TRIANGLE


def test_an_alias_for_a_tag_leaves_other_kinds_alone(drawing):
    assert (
        forces(drawing.triangle(None).note("ALIAS FORCE=FY").block("LOAD", APEX, FORCE="-60 # roof").analyse())
        == TRIANGLE
    )


def test_every_error_that_can_be_known_comes_in_one_run(drawing):
    drawing.triangle(section="SECTION A=1000").note("LOAD LAYER=NOWHERE WY=heavy").note("LOAD LAYER=TRUSS DT=20 MZ=5")
    said = str(dxf_bridge.Refused(drawing.note("COMBO NAME=U SUM=LAOD + LODE").check().messages))
    assert all(word in said for word in ("heavy", "NOWHERE", "no E or ALPHA", "LAOD", "LODE", "moment acts on a pin"))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("SPACING 6m", "SPACING=6m"),
        ("trib 6", "SPACING=6"),
        ("FX -3", "FX=-3"),
        ("X ..2m", "X=..2m"),
        ("TO 2m", "TO=2m"),
    ],
)
def test_a_key_with_no_equals_sign_is_not_silently_part_of_a_name(drawing, typed, meant):
    (message,) = drawing.triangle(f"LOAD FY=-60 CASE=LIVE {typed}").analyse().messages
    assert (message.level, f"write {meant};" in message.text) == ("warning", True)


@pytest.mark.parametrize(
    "keys",
    [
        *(f"WY=-5 kN/m2 @ 600 {words}" for words in ("c/c", "C/C.", "ctrs", "centres", "o/c", "on center", "c-c")),
        "WY=-5 kN/m2 at 0.6m c/c", "WY=-5 kN/m2 600 c/c", "WY=-5 kPa, 600mm c/c", "WY=-5 kPa SPACING=600c/c",
        "WY=-5 kPa SPACING=@ 600 c/c", "WY=-5 kPa CASE=LOAD @ 600 c/c", "WY=-5 kPa @600 c/c ON PLAN",
        "WY=-5 kPa @ 600 c/c WY2=-5 kPa @ 600 c/c",
    ],
)  # fmt: skip
def test_centres_are_a_spacing(drawing, keys):
    run = drawing.triangle(f"LOAD PART=BOTTOM ONTO=JOINTS {keys}").analyse()
    assert run.structures[0].solution["LOAD"].reactions[:, 1].sum() == pytest.approx(5 * 0.6 * 8)
    assert not codes(run, "warning")


def test_bare_centres_in_metres_do_not_pass_in_silence(drawing):
    drawing.chain((0, 0), (4, 3), (8, 0), (0, 0))
    with_notes(drawing, "UNITS m kN", "PIN AT=0,0", "ROLLER AT=8,0", "LOAD PART=TOP WY=-1 kN/m2 @ 600 c/c")
    assert any(each.level != "info" and "SPACING=600" in each.text for each in drawing.check().messages)


@pytest.mark.parametrize(
    ("keys", "rev", "stray"),
    [
        ("REV=B DESCRIPTION=For tender", "B DESCRIPTION=For tender", "DESCRIPTION"),
        ("DESCRIPTION=Roof REV=B", "B", "DESCRIPTION"),
        ("REV=B STATUS: S2 BY=AB", "B STATUS: S2", "STATUS"),
        ("REV=B DRAWN BY=AB", "B DRAWN", "DRAWN BY"),
        ("TITLE=Roof SCALE=1:50 REV=B", "B", "SCALE"),
        ('REV="B STATUS=S2"', "B STATUS=S2", None),
        ("TITLE=Phase two: roof, L=12 m DATE=1 May 12:30 REV=B", "B", None),
    ],
)
def test_an_unknown_key_in_a_title_is_kept_with_a_warning(drawing, keys, rev, stray):
    run = drawing.triangle().note(f"TITLE {keys}").analyse()
    assert run.project.title["REV"] == rev
    assert [f'no key "{stray}"' in each.text for each in run.messages] == [True] * bool(stray)


@pytest.mark.parametrize("text", ["LOAD FY=-60 CASE=DEAD SPACNG: 6", "LOAD FY=-60 CASE: DEAD NOTE: ceiling"])
def test_an_unknown_key_with_a_colon_is_not_silently_part_of_a_name(drawing, text):
    assert codes(drawing.triangle(text).analyse()) == ["assumed"]


def test_a_mark_needs_a_place_only_among_several_structures(drawing):
    (structure,) = with_notes(drawing.triangle(), "MARK NAME=T7 QTY=4").analyse().structures
    assert (structure.name, structure.printed) == ("T7", {"QTY": "4"})
    drawing.chain((20e3, 0), (24e3, 3e3), (28e3, 0), (20e3, 0)).block("PIN", (20e3, 0)).block("ROLLER", (28e3, 0))
    assert any("MARK needs AT=" in each.text for each in drawing.check().messages)
