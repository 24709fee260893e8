"""A steel design, read back from the sheets, the report and the DXF. The ratios are worked here by hand."""

import math
import re
from itertools import pairwise
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from ezdxf import bbox

import dxf_bridge
from drafting import SAMPLES
from legibility import assert_legible, pages_of, struck_through

POST = [((0, 0), (0, 120), "COLUMN")]
LRFD = ["UNITS LENGTH=in FORCE=kip", "COMBO NAME=ULS SUM=1 LOAD", "DESIGN CODE=AISC-LRFD"]
HELD = ["PIN AT=0,0", "SUPPORT FIX=X AT=0,120"]
W8 = "SECTION NAME=W8X31 A992"  # A = 9.13 in², Iy = 37.1 in⁴
EULER = math.pi**2 * 29_000 * 37.1 / 120**2 / 9.13
STRENGTH = 0.9 * 0.658 ** (50 / EULER) * 50 * 9.13  # 317 kip, as in the AISC Manual's table for 10 ft
TRUSS = [
    *(((x, 0), (x + 60, 0), "BOTTOM-CHORD") for x in range(0, 240, 60)),
    *(((x, 48), (x + 60, 48), "TOP-CHORD") for x in range(30, 210, 60)),
    *(((x + step, 0), (x, 48), "WEB") for x in range(30, 240, 60) for step in (-30, 30)),
]
ON_TRUSS = [*LRFD, "SECTION NAME=HSS3x3x1/4 A500 C", "PIN AT=0,0", "ROLLER AT=240,0", "LOAD FY=-10 AT=120,0"]


def drawn(lines, notes, name="job"):
    document = ezdxf.new()
    for start, end, layer in lines:
        document.modelspace().add_line(start, end, dxfattribs={"layer": layer})
    document.saveas(f"{name}.dxf")
    Path(f"{name}.notes.txt").write_text("\n".join(notes), encoding="utf-8")
    return f"{name}.dxf"


def written(lines, notes, **options):
    """The pages of each PDF: the sheets, and the report if it is asked for."""
    return list(map(pages_of, dxf_bridge.analyse(drawn(lines, notes)).write("out", "pdf", **options)))


def strut(ratio):
    return [*LRFD, W8, *HELD, f"LOAD FY={-ratio * STRENGTH} AT=0,120"]


def assert_says(page, *phrases):
    """Whatever the spaces, which are lost where a line ends."""
    text = "".join(page.split())
    assert not [phrase for phrase in phrases if phrase.replace(" ", "") not in text], page


def test_a_pass_is_on_every_page_and_nothing_denies_the_check():
    sheets, report = written(POST, strut(0.8), report=True)
    assert_says(sheets[0], "RESULT: PASS", "Greatest ratio 0.80: COLUMN", "clause E3", "DESIGN ASSUMPTIONS", "K = 1")
    assert_says(" ".join(sheets[1:]), "UTILISATION AND RESTRAINTS", "MEMBER CHECKS")
    for page in (*sheets, *report):
        assert_says(page, "Design to AISC 360 LRFD: PASS")
        assert not re.search("no design code|strength (is )?not checked|left to the designer", page, re.IGNORECASE)


def test_a_narrow_failure_never_reads_as_one():
    sheets, report = written(POST, strut(1.0003), report=True)
    assert_says(sheets[0], "RESULT: FAIL, STRENGTH", "Greatest ratio 1.01", "1.01 FAIL")
    assert_says(" ".join(report), "1.001 > 1 FAIL")
    assert not [page for page in (*sheets, *report) if "PASS" in page]


def test_a_missed_limit_fails_a_design_whose_members_pass():
    notes = [*ON_TRUSS, "BRACED LAYER=*CHORD", "COMBO NAME=SLS SUM=1 LOAD", "LIMIT DEFLECTION=L/50000"]
    (sheets,) = written(TRUSS, notes)
    assert_says(sheets[0], "RESULT: FAIL, DEFLECTION")
    for sheet in sheets:
        assert_says(sheet, "Design to AISC 360 LRFD: FAIL")


@pytest.mark.parametrize(
    ("more", "reason"),
    [([], "with BRACED"), (["BRACED LAYER=*CHORD", "LOAD CASE=SNOW FY=-1 AT=90,48"], "No ULS combination holds")],
)
def test_what_is_not_checked_is_no_pass_and_has_its_reason(more, reason):
    sheets, report = written(TRUSS, [*ON_TRUSS, *more], report=True)
    assert_says(sheets[0], "RESULT: INCOMPLETE", "NOT CHECKED", reason)
    assert_says(report[0], "RESULT: INCOMPLETE", reason)
    assert not [page for page in (*sheets, *report) if "PASS" in page]


def test_the_report_works_a_strut_as_it_is_done_by_hand():
    _, report = written(POST, strut(0.8), report=True)
    text = " ".join(report)
    assert_says(text, "COLUMN: member 1", "Under ULS = 1.0 LOAD", "10'-0\" about the minor axis", "0.800 ≤ 1 OK")
    assert_says(text, "Fey = π²·E/(Lcy/ry)²", "Lcy = 120 in", "Fy = 50 ksi")
    printed = {symbol: float(re.findall(rf"{symbol} = ([\d.]+) (?:ksi|kip)", text)[0]) for symbol in ("Fey", "Pc")}
    assert printed == pytest.approx({"Fey": EULER, "Pc": STRENGTH}, rel=1e-4)


def test_a_chosen_section_is_worked_to_en_1993_and_its_line_can_be_pasted():
    post, choice = [((0, 0), (0, 3), "COLUMN")], "SECTION GRADE=S355 CHOOSE=SHS 60x60x4, SHS 80x80x4, SHS 100x100x4"
    notes = ["UNITS LENGTH=m FORCE=kN", "PIN AT=0,0", "SUPPORT FIX=X AT=0,3", "LOAD FY=-150 AT=0,3"]
    notes += ["COMBO NAME=ULS SUM=1 LOAD", "DESIGN CODE=EN1993 GAMMA1=1.1"]
    sheets, report = written(post, [*notes, choice], report=True, detail="summary")
    # SHS 80x80x4, cold-formed: A = 1175 mm², I = 111 cm⁴, 9.22 kg/m, and curve c
    slenderness = math.sqrt(1175 * 355 / (math.pi**2 * 210_000 * 111e4 / 3000**2))
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    ratio = 150e3 * 1.1 * (phi + math.sqrt(phi**2 - slenderness**2)) / (1175 * 355)
    assert_says(sheets[0], f"Greatest ratio {ratio:.2f}", "clause 6.3.1", "γM1 = 1.1", "All members weigh 27.6")
    assert float(re.findall(r"(\d\.\d+) ?≤ ?1 OK", " ".join(report))[0]) == pytest.approx(ratio, abs=1e-3)
    (line,) = re.findall(r"SECTION [^#]*NAME=SHS 80x80x4 S355 # weighs [\d.]+ kg\.", sheets[0])
    ((again,),) = written(post, [*notes, line], detail="summary")
    assert_says(again, "RESULT: PASS", f"Greatest ratio {ratio:.2f}")


def test_among_many_unlike_names_a_letter_stands_for_the_one_that_governs():
    more = [f"COMBO NAME=U{k} SUM={0.9 + k / 100} LOAD" for k in range(1, 31)]
    ((_, schedule),) = written(POST, [*strut(0.5), *more])
    assert_says(schedule, "0.60 E3 a", "By is what governs: a = U30.")


@pytest.mark.parametrize("name", ["roof-truss", "steel-roof", "floor-frame"])
def test_a_steel_sample_passes(name):
    run = dxf_bridge.analyse(SAMPLES / f"{name}.dxf")
    assert (run.overall, run.structures[0].checks.parts["members"]) == ("pass", "pass")


def test_without_design_a_sheet_says_that_no_code_was_checked():
    ((summary,),) = written(POST, [note for note in strut(0.8) if "DESIGN" not in note], detail="summary")
    assert_says(summary, "STRENGTH NOT CHECKED", "No design code has been checked")
    assert "PASS" not in summary


def test_a_member_that_is_asked_for_has_every_step_of_every_check():
    run = dxf_bridge.analyse(drawn(TRUSS, [*ON_TRUSS, "BRACED LAYER=*CHORD", "LOAD LAYER=TOP-CHORD WY=-0.02"]))
    model, verdict = run.structures[0].model, run.structures[0].solution.design
    member = next(m for m in range(15) if model.layers[m] == "TOP-CHORD" and m != verdict.governing)
    name, checks = model.member_name(member), verdict.worked(member).checks
    path = run.write("out", "pdf", report=True, report_members=[name])[1]
    text = " ".join(pages_of(path)).partition(f"TOP-CHORD: member {name}")[2]
    assert len(checks) > 3
    for check in checks:
        assert_says(text, check.what, f"{check.ratio:.3f} ≤ 1 OK")
        assert_says(text, *(part for step in check.steps[:-1] for part in (step.formula, step.result)))
    assert_legible(path)


def test_the_dxf_has_the_ratios_and_each_restraint_on_layers_of_their_own():
    notes = [*ON_TRUSS, "BRACED AT=30,48", "BRACED AT=210,48", "LOAD FY=-60 AT=120,0"]
    (path,) = dxf_bridge.analyse(drawn(TRUSS, notes)).write("out", "dxf")
    document = ezdxf.readfile(path)

    def on(layer):
        assert document.layers.get(f"RESULT-STEEL_DESIGN-{layer}").is_frozen()
        return document.modelspace().query(f'*[layer=="RESULT-STEEL_DESIGN-{layer}"]')

    # The top chord buckles over 15 ft. The middle of the bottom chord carries 35 × 90 / 48 kip, on 2.44 in² at 50 ksi.
    assert sum("FAIL" in each.dxf.text for each in on("FAILING").query("TEXT")) == 3
    assert f"{35 * 90 / 48 / (0.9 * 50 * 2.44):.2f}" in [each.dxf.text for each in on("UTILISATION").query("TEXT")]
    centres = {tuple(np.round(bbox.extents([each]).center.vec2)) for each in on("RESTRAINTS").query("* !LINE")}
    assert {each for each in centres if each[1] >= 0} == {(0, 0), (240, 0), (30, 48), (210, 48)}


def test_each_face_of_a_tower_shows_its_supports_as_restraints():
    corners = [(0, 0), (60, 0), (60, 60), (0, 60), (0, 0)]
    lines = [
        line
        for z in range(0, 240, 60)
        for a, b in pairwise(corners)
        for line in (((*a, z), (*a, z + 60), "LEGS"), *(((*a, z + up), (*b, z + 60), "BRACING") for up in (0, 60)))
    ]
    notes = [*LRFD, "SECTION LAYER=LEGS,BRACING NAME=HSS3x3x1/4 A500 C", "PIN Z=0", "LOAD FX=2 AT=0,0,240"]
    (path,) = dxf_bridge.analyse(drawn(lines, notes)).write("out", "pdf")
    text = " ".join(pages_of(path))
    faces = re.findall(r"FACE [A-D] \([^)]*\): ?GEOMETRY", text)
    assert len(faces) == 4
    assert text.count("Laterally restrained at its support") == len(faces) + 1  # and once in the key to the ratios
    assert not struck_through(path)


def test_the_index_of_a_set_gives_each_result():
    drawn(POST, strut(0.8), "a")
    drawn(POST, strut(1.25), "b")
    drawn(TRUSS, ON_TRUSS, "c")
    drawn(POST, [note for note in strut(0.8) if "DESIGN" not in note], "d")
    dxf_bridge.analyse_set(".", "out", jobs=1, bind="out/set.pdf", formats=["pdf"], detail="summary")
    cover = pages_of("out/set.pdf")[0]
    assert_says(cover, "incomplete or not analysed: 2", "Design to AISC 360 LRFD for 3 of them", "of those checked")
    assert re.search(r"PASS.*Ratio 0.80, clause E3.*FAIL.*Ratio 1.25.*INCOMPLETE.*NOT CHECKED.*Analysed", cover)
