import pytest

import dxf_bridge
from drafting import APEX, LEFT, RIGHT, TRIANGLE, codes, forces


@pytest.mark.parametrize(
    ("layer", "case"),
    [
        ("S-LOAD-DEAD", "DEAD"),
        ("Dead load", "DEAD"),
        ("W-LOAD", "W"),
        ("LOADS", "LOAD"),
        ("loading_wind left", "WIND-LEFT"),
    ],
)
def test_case_from_the_layer(drawing, layer, case):
    assert forces(drawing.triangle(None).note("fy = -60", APEX, layer).analyse(), case) == TRIANGLE


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("1.2D+1.6D-ROOF", 2.8),
        ("1,5 * d − 0,5 x d-roof", 1),
        ("D-2D-ROOF", -1),
        ("-D + 3 2ND FLOOR", 2),
        ("2ND FLOOR", 1),
        ("2 OTHER", 6),
    ],
)
def test_combination_sums(drawing, text, factor):
    drawing.triangle(None).note(f"COMBO NAME=C SUM={text}").note("COMBO NAME=OTHER SUM=3 D")
    for case in ("D", "D-ROOF", "2ND FLOOR"):
        drawing.note(f"LOAD CASE={case} FY=-60", APEX)
    assert drawing.analyse().structures[0].solution["C"].axial[1] == pytest.approx(40 * factor)


@pytest.mark.parametrize(
    ("text", "mentions"),
    [
        ((
"LOAD FY=-1 "
"FY=-2"
), "twice"), ("LOAD CASE=X", "no value"), ("LOAD -10 kN", "KEY=value"), ("SUPORT FIX=X", "SUPPORT"),
        ("LOAD SELFWEIGHT=-1", "downwards"), ("LOAD SELFWEIGHT=1", "DENSITY"), ("LOAD LAYER=TRUSS DT=20", "ALPHA"),
        ("LOAD DY=-5", "no support restrains"),
        ("LOAD MZ=5", "pin"), ("LOAD WY=-1", "could mean"), ("LOAD PY=-1", "3DFACE"),
        ((
"LOAD FY=-1.500 "
"FX=2,5"
), "thousands"), ("SECTION A=900", "disagrees"), ("SUPPORT FIX=Q", "RX"), ("UNITS FORCE=stone", "kip"),
        ("COMBO NAME=C SUM=1.5 C", "itself"), ((
"COMBO NAME=LOAD SUM=2 "
"LOAD"
), "like a load case"), ("COMBO NAME=C SUM=2 LOAD +", "factors"),
        ("LOAD LAYER=TRUSS WY=-1 TO=6000", "within the member"), ("SECTION TYPE=BEAM", "no I"),
    ],
)  # fmt: skip
def test_mistakes_are_refused_with_the_cause(drawing, text, mentions):
    with pytest.raises(dxf_bridge.Refused, match=mentions):
        drawing.triangle().note(text, APEX).analyse()


def test_units_may_be_left_out_but_not_mixed(drawing):
    drawing.chain(LEFT, APEX, RIGHT, LEFT).block("PIN", LEFT).block("ROLLER", RIGHT).note("LOAD FY=-60", APEX)
    run = drawing.analyse()
    assert (run.units.length, run.units.force, forces(run), run.messages) == (None, None, TRIANGLE, ())
    assert codes(drawing.note("LOAD FX=5 kN", APEX).check()) == ["units"]


def test_pressure_with_spacing_and_mixed_degrees(drawing):
    drawing.triangle(None, "SECTION A=1000 E=200 ALPHA=1e-5 /C").block("PIN", RIGHT)
    drawing.note("LOAD CASE=SNOW WY=-5 kPa SPACING=3 m PROJECTED=YES", (2000, 1600)).note(
        "LOAD CASE=HEAT DT=18 F", (4000, -50)
    )
    solution = drawing.analyse().structures[0].solution
    assert solution["SNOW"].reactions[:, 1] == pytest.approx([45, 0, 15])
    assert solution["HEAT"].axial[1] == pytest.approx(-200 * 1000 * 1e-4)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_notes_file_in_any_encoding(drawing, encoding, ending):
    lines = [
        "# ферма",
        "",
        "UNITS\u00a0LENGTH=mm FORCE=kN ",
        "MEMBERS LAYER=Пояс",
        "PIN AT=0,0",
        "roller at=8 m,0",
        "LOAD FY=-60\u00a0000 N AT=4000, 3000",
    ]
    drawing.path.with_suffix(".notes.txt").write_bytes(ending.join(lines).encode(encoding))
    run = drawing.chain(LEFT, APEX, RIGHT, LEFT, layer="Пояс").analyse()
    assert (forces(run), run.messages) == (TRIANGLE, ())


def test_later_source_wins_and_nothing_counts_twice(drawing, tmp_path):
    (office := tmp_path / "office.txt").write_text(
        "SECTION A=5 E=70\nSECTION LAYER=ELSEWHERE A=1\nLOAD FY=-20 AT=4000,3000"
    )
    (beside := drawing.path.with_suffix(".notes.txt")).write_text("SECTION E=200\nLOAD FY=-30 AT=4000,3000")
    run = drawing.triangle("LOAD FY=-10", "SECTION A=1000").analyse(notes=office)
    assert (run.structures[0].model.area[0], run.structures[0].model.modulus[0], forces(run)) == (1000, 200, TRIANGLE)
    (written,) = run.write(tmp_path / "out", "dxf")
    for again in ([], [office], [office, beside, office]):
        assert forces(dxf_bridge.analyse(written, notes=again)) == TRIANGLE
    office.write_text("LOAD FY=-80 AT=4000,3000")
    assert forces(dxf_bridge.analyse(written, notes=office)) == pytest.approx([-100, -100, 80])


def test_names_and_aliases(drawing):
    drawing.triangle(None).note("ALIAS LAST=LOAD FALL=CASE", layer="LAST").block(
        "LAST", APEX, "0", FALL="Schnee", FY=-60
    )
    structure = (
        drawing.note("JOINT NAME=1", APEX)
        .note("MEMBER NAME=Tie", (4000, -100))
        .note("MARK NAME=Binder A")
        .analyse()
        .structures[0]
    )
    assert (structure.name, structure.model.joint_names, structure.model.member_names) == (
        "Binder A",
        ("2", "1", "3"),
        ("1", "Tie", "2"),
    )
    assert list(structure.solution) == ["SCHNEE"]


def test_what_is_left_out_is_reported(drawing):
    drawing.document.layers.add("LOAD-OLD").off()
    drawing.triangle().note("FY=-5", APEX, "LOAD-OLD").note("LOAD FY=-5", APEX, "TEXT").note("see detail 4").block(
        "LOAD", APEX, FY=0, FU=3
    )
    run = drawing.analyse()
    assert (sorted(codes(run, "warning")), forces(run)) == (
        ["hidden", "not-understood", "not-understood", "unread-line"],
        TRIANGLE,
    )
