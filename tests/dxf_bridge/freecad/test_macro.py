"""The macro on stand-ins for FreeCAD 1.0 and 1.1 (see conftest.py). `check_macro.py` runs it in a real FreeCAD."""

LEFT, APEX, RIGHT = (0, 0, 0), (4000, 3000, 0), (8000, 0, 0)
BY_STATICS = ["40 kN T", "50 kN C", "50 kN C"]  # 3-4-5 rafters under 60 kN


def triangle(document):
    document.text("UNITS FORCE=kN\nSECTION A=1000 mm²\nE=200 GPa", 0, -900)
    document.text("PIN", *LEFT)
    document.text("ROLLER", *RIGHT)
    return document.line(LEFT, APEX, RIGHT, LEFT)


def test_a_layer_counts_though_its_objects_do_not_know_it(document):
    document.layer("CHORD", triangle(document))
    document.layer("GRID", document.line((4000, -2000, 0), (4000, 5000, 0)))
    load = document.text("FY=-60", *APEX)
    document.layer("LOAD-SNOW", load)
    document.part("Roof", load, document.group("Texts", load))
    assert document.run() == BY_STATICS
    assert "T1 SNOW" in [thing.Label for thing in document.Objects]


def test_what_is_in_a_hidden_part_does_not_count(document):
    triangle(document)
    shown, hidden = document.text("FY=-60", 0, 0), document.text("FY=-500", *APEX)
    document.part("Moved", shown, document.group("LOAD-DEAD", shown), at=APEX)
    inner = document.part("Inner", document.group("LOAD-DEAD", hidden), hidden)
    document.part("Outer", inner).Visibility = False
    assert document.run() == [*BY_STATICS, "[1] hidden"]


def test_pages_documents_and_datums_are_passed_over(document):
    triangle(document)
    document.text("LOAD FY=-60", *APEX)
    document.addObject("TechDraw::DrawViewAnnotation", "Caption", Text=["Default Text"], X=10.0, Y=10.0)
    document.addObject("App::TextDocument", "Minutes", Text="Span = 8 m.\nAsk about the snow.")
    for types in ("App::Line App::OriginFeature", "App::Line App::DatumElement", "Part::Datum", "Other::Endless"):
        document.endless(types)
    document.layer("SUPPORTS", document.point("App::Point App::DatumElement", 4000, 0, 0))
    assert document.run() == BY_STATICS
    assert not document.console


def test_notes_and_links_that_are_not_read_are_named(document):
    triangle(document)
    document.addObject("App::TextDocument", "Loads", Text="LOAD SELFWEIGHT=1")
    part = document.part("LOAD-SNOW", document.text("LOAD FY=-60", *APEX))
    document.addObject("App::Link", "Copy", LinkedObject=part, Group=part.Group, Placement=part.Placement)
    assert document.run() == BY_STATICS
    assert [line.split()[3:5] for line in document.console] == [["not-read:", "Loads"], ["not-read:", "Copy"]]


def test_a_design_that_fails_says_so_and_shows_the_combination_that_governs(document):
    document.line(LEFT, APEX, RIGHT, LEFT)
    notes = "UNITS FORCE=kN\nSECTION NAME=SHS 40x40x3 S355\nLOAD CASE=DEAD SELFWEIGHT\nBRACED PART=TOP"
    document.text(f"{notes}\nDESIGN CODE=EN1993", 0, -900)
    document.text("COMBO NAME=LIGHT SUM=1 DEAD\nCOMBO NAME=HEAVY SUM=1 DEAD + 1.5 SNOW", 0, -1800)
    for text, at in (("PIN", LEFT), ("ROLLER", RIGHT), ("LOAD CASE=SNOW FY=-60", APEX)):
        document.text(text, *at)
    assert "T1: FAIL" in document.run()
    (said,) = (line for line in document.console if "T1: FAIL" in line)
    assert "Flexural buckling" in said and "HEAVY" in said and "Failing: 1, 3." in said  # 75 kN on an Euler load of 8
    shown = [thing.Label for thing in document.Objects if thing.Visibility]
    assert {"Results: FAIL", "T1 HEAVY", "Members that fail or are not checked"} <= set(shown)
    assert not {"T1 DEAD", "T1 SNOW", "T1 LIGHT"} & set(shown)
