import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis import frame, solve
from analysis.sections import FAMILIES, find_shape, nearest_shapes, section, shape_in_layer_name, stock_shapes
from analysis.sections.catalogue import metric_entries, read_name
from analysis.sections.finding import shapes_among

SPELLINGS = {
    "W12X26": ["W12x26", "w 12 × 26", " W12*26 ", "W310x39", "W 310 x 38.7"],
    "W6X15": ["W150x22", "W150X22.5"],
    "W6X8.5": ["W150x13"],
    "W6X9": ["W150x14", "W150x13.5"],
    "W24X55": ["W610x82"],
    "W14X90": ["W360x134"],
    "C10X15.3": ["C250x23"],
    "S12X31.8": ["S310x47"],
    "HSS6.625X0.250": ["HSS168.3x6.4", "HSS168x6.4"],
    "HP12X53": ["HP310x79"],
    "L4X4X1/2": ["L102x102x12.7", "L102x12.7", 'L4"x4"x1/2"', "L4x4x½″"],
    "HSS4X4X1/4": ['HSS4x4x1/4"', "HSS 4” x 4” x 1/4”", "HSS4x4x.25 in", "HSS101.6x101.6x6.4", "HSS 102x102x6.4"],
    "PFC 200x90x30": ["PFC200x90x30", "200x90x30 PFC", "200x90 PFC", "UKPFC 200x90", "200 x 90 PFC 30"],
    "HEA 200": ["HE200A", "HEA200", "he 200 a", "HE-A 200", "HE-200-A"],
    "UB 457x191x98": ["457x191x98 UB", "UKB457X191X98", "457 x 191 UB 98"],
    "UPN 200": ["UNP 200"],
    "SHS 100x100x5": ["SHS 100x5", "100x100x5 SHS", "RHS 100x100x5,0", "CFSHS 100x5", "SHS 100x5 cold formed"],
    "SHS 150x150x6.3 HOT": ["SHS 150x6,3 hot", "HOT SHS150x150x6.3", "150x150x6.3 HFSHS", "SHS150x6.3 (hot-finished)"],
    "CHS 114.3x3.6": ["CHS 114,3 x 3,6", "114.3x3.6CHS"],
    "RHS 123x45x2.2": ["rhs123x45x2.2"],
    "L50x50x5": ["L50x5", "L 50x50x5", "50x50x5 RSA"],
    "L3-1/2X3-1/2X1/4": ["L3 1/2 x 3 1/2 x 1/4", "L3½x3½x¼", "L3.5x3.5x.25", "L3-1/2x1/4"],
    "HSS6X6X1/4": ["HSS6x6x.25", "HSS 6x6x0.250"],
    "HSS6X6X5/16": ["HSS6x6x.313", "HSS6x6x.3125"],
    "HSS6.625X0.280": ["HSS6.625x.28", "HSS 6-5/8x0.280"],
    "Pipe4STD": ["Pipe 4 STD", "PIPE4 Std."],
    "Pipe1-1/2XS": ["Pipe 1 1/2 x-strong"],
    "2L4X3-1/2X3/8X3/4LLBB": ["2L4x3-1/2x3/8x3/4 LLBB"],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings(name):
    for text in SPELLINGS[name]:
        assert find_shape(text)[0].name == name, text
        assert find_shape(f"{text} S355") == (find_shape(name)[0], "S355"), text


@pytest.mark.parametrize(
    ("text", "name", "grade"),
    [
        ("IPE200S355", "IPE 200", "S355"),
        ("IPE 200 (s355 j2)", "IPE 200", "s355 j2"),
        ("HE 200 A, S235JR", "HEA 200", "S235JR"),
        ("HEA 200 A36", "HEA 200", "A36"),
        ("S12X35 A36", "S12X35", "A36"),
        ("W12x26 ASTM A572 Gr. 50", "W12X26", "ASTM A572 Gr. 50"),
        ("SHS 100x5 S355J2H HOT", "SHS 100x100x5 HOT", "S355J2H"),
    ],
)
def test_a_grade_may_follow(text, name, grade):
    found, typed = find_shape(text)
    assert (found.name, typed) == (name, grade)


@pytest.mark.parametrize(
    "text",
    [
        *("", "Top chord", "35x122 C24", "S355", "IPE 210", "IPE 2 00", "HE 200", "W310x40", "Pipe 4", "2 IPE 200"),
        *("W300x39", "W310x38.9", 'W310"x39', 'L50"x50"x5"', 'SHS 12"x12"x1"', "HSS100x100x6", "L102x102x13"),
        *("200 PFC", "PFC 200x90x23", "PFC 200x30", "Pipe100STD", "HSS102x6.4"),
        *("IPE 200 A", "HE 200 AA", "IPE 200 S999", "IPE 200 top", "IPE 200 HOT", "1/2 IPE 200", "2L50x50x5"),
        *("2L6X4X1/2", "HSS6x1/4", "L4x4x5", "L50x50x1/4", "L4x6x1/2", "L4x4x1/0"),
        *("SHS 100x50", "SHS 100x100", "SHS 200x100x5", "RHS 100x5", "SHS 40x10", "SHS 4x4x1/4", "SHS 100x0"),
        *("CHS 20x10", "CHS 100x100x5", "CHS 1,016x20", "SHS 100x5 HOT COLD", "SHS 100x5 hot dip", "SHS 100"),
    ],
)
def test_what_is_doubtful_or_impossible_is_not_found(text):
    assert find_shape(text) is None


@pytest.mark.parametrize(
    ("layer", "name"),
    [
        ("S-BEAM-W12X26", "W12X26"),
        ("S-COLS-IPE200", "IPE 200"),
        ("CHORD_SHS100x100x5", "SHS 100x100x5"),
        ("Chord SHS 150x6.3_S355_HOT", "SHS 150x150x6.3 HOT"),
        ("SHS100x5-HOT-DIP", "SHS 100x100x5"),
        ("LEVEL-2-HE-200-B-NEW", "HEB 200"),
        ("IPE_200_2", "IPE 200"),
        ("WEB-L8X8X1_2", "L8X8X1/2"),
        ("WEB-L8X8X1", "L8X8X1"),
        ("WEB_L3_1_2X3-1_2X1_4", "L3-1/2X3-1/2X1/4"),
        ("TC-2L6X4X1_2X3_8-LLBB", "2L6X4X1/2X3/8LLBB"),
        ("POST-PIPE-4-STD", "Pipe4STD"),
        ("IPE300|BEAM-457x191x98UB", "UB 457x191x98"),
    ],
)
def test_shapes_in_layer_names(layer, name):
    assert shape_in_layer_name(layer).name == name


@pytest.mark.parametrize(
    "layer",
    [
        *("WEB-L1", "BEAM-C2", "LEVEL-2", "S-BEAM", "0", "S-12X35", "JOIST-W-8X10", "PIPE200", "NEW12X26"),
        *("IPE200-IPE220", "2X-UPN200", "2-UPN200", "WEB-2-L4X4X1_2", "WEB-2L50X5", "DBL_L4X4X1_2", "HALF-IPE200"),
        *("SHS100X100X6_3", "SHS100X100X6-3", "M12X10_8", "L8X8X1_3", "L6X4X1_2-LLBB", "IPE200-X2", "IPE200|BEAM"),
        *("W12X70_2", "L4X4_8"),
    ],
)
def test_layer_names_with_no_sure_shape(layer):
    assert shape_in_layer_name(layer) is None


@pytest.mark.parametrize("family", FAMILIES)
def test_listed_names_are_found_in_a_layer(family):
    for shape in stock_shapes(family)[::7]:
        assert shape_in_layer_name(f"S-BEAM-{shape.name.replace('/', '_')}") == shape


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("IPE 210", ["IPE 200", "IPE 220"]),
        ("ipe210 S355", ["IPE 200", "IPE 220"]),
        ("IEP 200", ["IPE 200"]),
        ("IPE 200 S999", ["IPE 200"]),
        ("HE 200", ["HEA 200", "HEB 200", "HEM 200"]),
        ("W12x27", ["W12X26", "W12X30"]),
        ("2L6x4x1/2", ["2L6X4X1/2LLBB", "2L6X4X1/2SLBB"]),
        ("L4x6x1/2", ["L6X4X1/2"]),
        ("Pipe 4", ["Pipe4STD", "Pipe4XS", "Pipe4XXS"]),
        ("W310x40", ["W310X38.7"]),
        ("PFC 200", ["PFC 200x75x23", "PFC 200x90x30"]),
        ("UB 457x98", ["UB 457x191x98"]),
        ("SHS 200x100x5", ["RHS 200x100x5"]),
        ("SHS 101x7 HOT S35", ["SHS 101x101x7 HOT"]),
        ("HSS6x1/4", ["HSS6X6X1/4", "HSS6.000X0.250"]),
    ],
)
def test_suggestions(text, first):
    assert nearest_shapes(text)[: len(first)] == first


@pytest.mark.parametrize("text", ["Top chord", "Rod # 8", "35x122 C24", "C24", "M20 rod", "Tie 200", "L1", ""])
def test_other_names_get_no_suggestion(text):
    assert nearest_shapes(text) == []


@pytest.mark.parametrize("text", ["W310x3", "W12x2600", "IPE 2000", "IPE 20", "UB 45x19x9", "SHS 4x4x1/4", "C900x20"])
def test_a_shape_of_quite_another_size_is_not_suggested(text):
    assert nearest_shapes(text) == []


@pytest.mark.parametrize("family", ["W", "M", "S", "HP", "C", "MC", "WT", "L", "2L", "HSS"])
def test_every_metric_name_finds_a_shape_of_the_size_that_it_says(family):
    for entry in metric_entries(family):
        shape, (first, *_, last) = find_shape(entry.text)[0], entry.name.sizes
        assert shape.name == entry.row["name"] or shape.name.startswith("L203x203")  # the European table has these
        if family in ("L", "HSS"):
            wall = shape.web * 1e3 / (0.93 if family == "HSS" else 1)
            assert (first, last) == pytest.approx((shape.depth * 1e3, wall), rel=0.02), entry.text
        elif family != "2L" and entry.text != "M100X4.3":  # the depth in these names is nominal, as it is in inches
            assert first == pytest.approx(25.4 * read_name(shape.name).sizes[0], rel=0.06), entry.text
            assert last == pytest.approx(shape.mass, rel=0.025, abs=0.5), entry.text


def test_a_glob_may_be_metric():
    assert shapes_among(["W310*"]) == shapes_among(["W12X*"])


@given(st.lists(st.sampled_from([*FAMILIES, *"0125x./-_, ", "100", "HOT", "S355", "½", "²", "٣"]), max_size=9))
def test_any_text_gets_an_answer_and_suggestions_exist(parts):
    text = "".join(parts)
    shape_in_layer_name(text)
    assert all(find_shape(name) for name in nearest_shapes(text))


def test_a_section_goes_into_a_frame():
    """A cantilever's tip moves PL³/3EI: 1 kip on 120 in of W12X26."""
    keywords = section("W12x26", "in", "kip")
    assert keywords["unit_weight"] == pytest.approx(0.490 / 1728)
    model = frame(
        [(0, 0), (120, 0)], [(0, 1)], fixed=[(1, 1, 1), (0, 0, 0)], loads={"P": [(0, 0, 0), (0, -1, 0)]}, **keywords
    )
    assert solve(model)["P"].displacements[1, 1] == pytest.approx(-(120**3) / (3 * 29000 * 204))


def test_section_says_what_is_wrong():
    with pytest.raises(ValueError, match="IPE 200, IPE 220"):
        section("IPE 210")
    with pytest.raises(ValueError, match="force must be one of"):
        section("IPE 200", force="ton")
