"""SAF workbooks as other programs write them and users edit them. Answers come from statics and closed forms."""

import math
import random
import re
import zipfile

import numpy as np
import openpyxl
import pytest

import dxf_bridge
from dxf_bridge import limits, options

DOFS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
BY_CODE = "According national standard"
E, G, A, IY, IZ, IT, SPAN = 200e6, 80e6, 0.01, 8e-5, 2e-5, 1e-5, 4.0  # in kN and m


def restraints(states):
    return dict(zip(DOFS, ({"R": "Rigid", "-": "Free", "K": "Flexible"}[each] for each in states), strict=True))


class Book:
    """A cantilever from A to B, along X, until a test changes it."""

    def __init__(self, path):
        self.path, self.sheets = path, {}
        self.model = {"Global coordinate system": "Z vertical", "LCS of cross-section": "ZYX"}
        self.model["System of units"] = "Metric"
        self.material = self.add("Material", Name="M", E_modulus=E / 1e3, G_modulus=G / 1e3, Unit_mass=8000)
        self.material["Thermal expansion"] = 1e-5
        self.section = self.add("CrossSection", Name="S", Material="M", Cross_section_type="Manufactured", Profile="X1")
        self.section |= {"Form code": 1, "A": A, "Iy": IY, "Iz": IZ, "It": IT}
        self.node("A", 0, 0, 0)
        self.tip, self.beam = self.node("B", SPAN, 0, 0), self.member("B1", "A;B")
        self.base = self.add("PointSupport", Name="S1", Node="A", **restraints("RRRRRR"))
        self.case = self.add("LoadCase", Name="P", Action_type="Permanent", Load_type="Others")

    def add(self, sheet, **cells):
        row = {name.replace("_", " "): value for name, value in cells.items()}
        self.sheets.setdefault(sheet if sheet.startswith("Re") else f"Structural{sheet}", []).append(row)
        return row

    def node(self, name, x, y, z):
        return self.add("PointConnection", Name=name, Coordinate_X=x, Coordinate_Y=y, Coordinate_Z=z)

    def member(self, name, nodes):
        axes = {"LCS": "z by vector", "Coordinate_X": 0, "Coordinate_Y": 0, "Coordinate_Z": 1}
        return self.add(
            "CurveMember", Name=name, Cross_section="S", Nodes=nodes, Behaviour_in_analysis="Standard", **axes
        )

    def hinge(self, states):
        return self.add("RelConnectsStructuralMember", Name="H", Member="B1", Position="End", **restraints(states))

    def force(self, way, value, sheet="PointAction", **more):
        cells = {"Force_action": "In node", "Reference_node": "B", "Load_case": "P", "Coordinate_system": "Global"}
        return self.add(sheet, Name="F", Direction=way, Value=value, **cells | more)

    def spread(self, sheet="CurveAction", **more):
        cells = {"Force_action": "On beam", "Member": "B1", "Load_case": "P", "Coordinate_definition": "Relative"}
        cells |= {"Origin": "From start", "Start_point": 0, "End_point": 1}
        if sheet == "CurveAction":
            cells |= {"Distribution": "Uniform", "Direction": "Z", "Coordinate_system": "Global", "Location": "Length"}
        return self.add(sheet, Name="L", **cells | more)

    def save(self, edit=lambda book: None):
        book = openpyxl.Workbook()
        book.active.title = "Model"
        for row in self.model.items():
            book.active.append(row)
        for title, rows in self.sheets.items():
            sheet, headers = book.create_sheet(title), list(dict.fromkeys(name for row in rows for name in row))
            for row in (headers, *([row.get(name) for name in headers] for row in rows)):
                sheet.append(row)
        edit(book)
        book.save(self.path)
        return self.path

    def solved(self, case="P"):
        return dxf_bridge.analyse(self.save()).structures[0].solution[case]

    def said(self, code):
        return said(self.save(), code)


def said(path, code):
    return " ".join(message.text for message in dxf_bridge.check(path).messages if message.code == code)


def repacked(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: change(name, archive.read(name)) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in (name for name in parts if parts[name] is not None):
            archive.writestr(name, parts[name])
    return path


def rows_of(path, sheet):
    headers, *rows = openpyxl.load_workbook(path)[sheet].values
    return [dict(zip(headers, row, strict=True)) for row in rows]


@pytest.fixture
def book(tmp_path):
    return Book(tmp_path / "model.xlsx")


def sag(load, inertia):
    return load * SPAN**3 / (3 * E * inertia)


@pytest.mark.parametrize(
    ("axes", "inertia"),
    [
        ({}, IY),
        ({"LCS": "Y by vector"}, IZ),
        ({"LCS Rotation": 90}, IZ),
        ({"LCS": "z by point", "Coordinate X": 9, "Coordinate Y": 3, "Coordinate Z": 0}, IZ),
        ({"Coordinate X": 5}, IY),
    ],
)
def test_iy_resists_a_load_along_local_z(book, axes, inertia):
    book.beam |= axes
    book.force("Z", -10)
    assert book.solved().translations[1] == pytest.approx([0, 0, sag(-10, inertia)], abs=1e-12)


def test_local_axes_turn_right_handed(book):
    book.beam["LCS Rotation"] = 30
    book.spread(Value_1=2, Coordinate_system="Local")
    z = np.array([0, -0.5, math.sqrt(0.75)])
    assert book.solved().translations[1] == pytest.approx(z * 2 * SPAN**4 / (8 * E * IY), abs=1e-12)


@pytest.mark.parametrize(("axes", "inertia"), [("ZYX", 0.1 * 0.3**3 / 12), ("MinusYZX", 0.3 * 0.1**3 / 12)])
def test_the_depth_of_a_shape_runs_along_the_first_of_the_sections_axes(book, axes, inertia):
    book.model["LCS of cross-section"] = axes
    book.section |= {"Cross section type": "Parametric", "Shape": "Rectangle", "Parameters": "300; 100"}
    book.section |= dict.fromkeys(("A", "Iy", "Iz", "It"))
    book.force("Z", -10)
    assert book.solved().translations[1, 2] == pytest.approx(sag(-10, inertia))


@pytest.mark.parametrize(
    ("cells", "published"),  # in cm: A, Iy, Iz
    [
        ({"Shape": "I rolled", "Parameters": "240;120;9.8;6.2;15"}, (39.12, 3892, 283.6)),  # IPE 240
        ({"Shape": "Tube", "Parameters": "100;50;5;7.5;5"}, (13.7, 167, 54.3)),
        ({"Shape": "Pipe", "Parameters": "114,3;4"}, (13.9, 211, 211)),
        ({"Shape": "Channel", "Parameters": "200;80;11;6;13"}, (29.0, 1909, 187)),  # UPE 200
        ({"Cross section type": "Manufactured", "Profile": "IPE 240 | DIN 1025"}, (39.12, 3892, 283.6)),
    ],
)
def test_a_section_with_no_properties_gets_the_published_ones(book, cells, published):
    book.section |= dict.fromkeys(("A", "Iy", "Iz", "It")) | {"Cross section type": "Parametric"} | cells
    model = dxf_bridge.analyse(book.save()).structures[0].model
    assert (model.area[0] * 1e4, model.inertia_z[0] * 1e8, model.inertia_y[0] * 1e8) == pytest.approx(published, 4e-3)


def test_properties_that_contradict_the_name_are_used_with_a_warning(book):
    book.section["Profile"] = "SHS150/150/8.0"
    book.force("Z", -10)
    assert "A is 0.01, not 0.004324" in book.said("section-differs")
    assert book.solved().translations[1, 2] == pytest.approx(sag(-10, IY))


@pytest.mark.parametrize("vertical", ["Z", "Y", "minus Z", "minus Y"])
def test_self_weight_follows_the_vertical_axis(book, vertical):
    book.model["Global coordinate system"] = f"{vertical} vertical"
    book.case["Load type"] = "Self weight"
    book.force(vertical[-1], 10 if "minus" in vertical else -10)  # downwards
    lift = book.solved().support_forces[0]
    assert lift == pytest.approx(np.eye(3)["XYZ".index(vertical[-1])] * (10 + 8 * 9.80665 * A * SPAN))
    assert ("half a turn" in book.said("assumed")) == ("minus" in vertical)


def test_imperial_units(book):
    book.model["System of units"] = "Imperial"
    book.material |= {"E modulus": 29000, "Unit mass": 490}
    book.base |= restraints("RRKRKR") | {"Stiffness Z": 500, "Stiffness Fiy": 20}
    book.case["Load type"] = "Self weight"
    book.spread("CurveActionThermal", Variation="Constant", deltaT=50)
    w, rigidity = 0.490 * A, 29000 * 144 * IY  # kip and ft
    drop = w * SPAN**4 / (8 * rigidity) + w * SPAN / 500 + SPAN * math.radians(w * SPAN**2 / 2 / 20)
    assert book.solved().translations[1] == pytest.approx([50e-5 * SPAN, 0, -drop])
    assert dxf_bridge.check(book.path).units.force == "kip"


def test_loads_along_a_member_with_an_internal_node(book):
    book.node("C", 1.5, 0, 0)
    book.beam["Internal nodes"] = "C"
    book.spread(Distribution="Trapez", Value_1=0, Value_2=-4, Origin="From end", End_point=0.75)  # 6 kN at x = 2
    on_beam = {"Force_action": "On beam", "Reference_member": "B1", "Coordinate_definition": "Absolute"}
    book.force("Vector", None, Vector="(1;0;-2)", Origin="From end", Position_x=1, Repeat=2, Delta_x=1.5, **on_beam)
    book.force("My", 7, "PointMoment", Origin="From start", Position_x=0.5, **on_beam)
    result = book.solved()
    assert result.support_forces[0] == pytest.approx([-2, 0, 10])
    assert result.support_moments[0] == pytest.approx([0, -(6 * 2 + 2 * 3 + 2 * 1.5 + 7), 0])


@pytest.mark.parametrize(("location", "total"), [("Length", 10), ("Projection", 8)])
def test_a_projected_load(book, location, total):
    book.tip["Coordinate Z"] = 3
    book.spread(Value_1=-2, Location=location)
    assert book.solved().support_forces[0] == pytest.approx([0, 0, total])


def test_a_hinge_and_a_settlement(book):
    book.add("PointSupport", Name="S2", Node="B", **restraints("RRRRRR"))
    book.hinge("RRRR-R")
    book.add("PointSupportDef", Name="D", Point_support="S2", Direction="Z", Translation_value=-10, Load_case="P")
    book.spread(Value_1=-8)
    assert book.solved().support_forces[1, 2] == pytest.approx(3 / 8 * 8 * SPAN - 0.01 / sag(1, IY))


def test_a_support_on_a_member_in_its_local_axes(book):
    book.tip["Coordinate Z"] = 3
    book.base |= restraints("RRRR-R")
    place = {
        "Coordinate_system": "Local",
        "Origin": "From start",
        "Coordinate_definition": "Relative",
        "Position_x": 0.8,
    }
    book.add("PointSupport", Name="S2", Boundary_condition="On beam", Member="B1", **place, **restraints("--R---"))
    book.force("Z", -10)
    assert book.solved().support_forces[2] == pytest.approx([-6, 0, 8])  # 40 kNm over an arm of 4 m


def with_variable_cases(book, **combination):
    for group, relation, cases in (("Snow", "Standard", ["S"]), ("Wind", "Exclusive", ["W1", "W2"])):
        book.add("LoadGroup", Name=group, Relation=relation, Load_type=group)
        for name in cases:
            book.add("LoadCase", Name=name, Action_type="Variable", Load_group=group, Load_type="Static")
    row = book.add("LoadCombination", Name="C", **combination)
    for k, name in enumerate(("P", "S", "W1", "W2"), start=1):
        row |= {f"Load factor {k}": 1, f"Multiplier {k}": 1, f"Load case name {k}": name}
    return row


def test_a_combination_takes_factor_times_multiplier(book):
    with_variable_cases(book, Category="SLS (Serviceability Limit State)").update(
        {"Load factor 1": 1.2, "Multiplier 1": 2}
    )
    model = dxf_bridge.analyse(book.save()).structures[0].model
    assert (model.combinations, model.states) == ({"C": {"P": 2.4, "S": 1, "W1": 1, "W2": 1}}, {"C": "SLS"})


def test_a_combination_to_en_1990_is_made_from_the_load_groups(book):
    with_variable_cases(book, Category="According National Standard", National_standard="EN-ULS(STR/GEO) Set B")
    made = list(dxf_bridge.analyse(book.save()).structures[0].model.combinations.values())
    variable = [{}, {"S": 1.5}]
    variable += [each for w in ("W1", "W2") for each in ({w: 1.5}, {w: 1.5, "S": 0.75}, {w: 0.9, "S": 1.5})]
    expected = [{"P": dead} | each for dead in (1.35, 1) for each in variable]
    assert len(made) == len(expected)
    assert all(each in made for each in expected)


@pytest.mark.parametrize(
    ("change", "name"),
    [
        (lambda b: b.add("SurfaceMember", Name="Slab"), "surface members"),
        (lambda b: b.add("CurveMoment", Name="M"), "moments spread"),
        (lambda b: b.add("PointActoin", Name="F"), "StructuralPointActoin"),
        (lambda b: b.beam.update({"Segments": "Circular Arc"}), "curved"),
        (lambda b: b.beam.update({"System line": "Top"}), "eccentric"),
        (lambda b: b.beam.update({"Analysis Z Eccentricity of End Node [mm]": 5}), "eccentric"),
        (lambda b: b.beam.update({"Arbitrary definition": "AD1"}), "tapered"),
        (lambda b: b.beam.update({"Behaviour in analysis": "Compression only"}), "compression-only"),
        (lambda b: b.section.update({"Form code": 4}), "angle"),
        (lambda b: b.base.update(uz="Compression only"), "one way"),
        (lambda b: b.spread(Value_1=1, Eccentricity_ey=5), "eccentric line loads"),
        (lambda b: b.spread("CurveActionThermal", Variation="Linear", TempL=0, TempR=0, TempT=9, TempB=0), "gradients"),
        (lambda b: b.hinge("-RRRRR"), "slide"),
        (lambda b: with_variable_cases(b, Category=BY_CODE, National_standard="EN-Seismic"), "EN-Seismic"),
    ],
)  # fmt: skip
def test_what_we_cannot_model_is_refused_by_name(book, change, name):
    change(book)
    assert name in book.said("not-modelled")


@pytest.mark.parametrize("setting", ["Global coordinate system", "LCS of cross-section", "System of units"])
def test_axes_and_units_are_never_assumed(book, setting):
    del book.model[setting]
    assert setting in book.said("bad-model")


def test_results_have_the_signs_of_saf_and_are_compared_when_read(book, tmp_path):
    book.force("Vector", None, Vector="(5;2;-10)")
    book.force("Mx", 3, "PointMoment")
    (path,) = dxf_bridge.analyse(book.save()).write(tmp_path, ["saf"])
    first = rows_of(path, "ResultInternalForce1D")[0]
    # Hogging is tension on +z. The push along +y gives tension on −y.
    expected = {"N [kN]": 5, "Vy [kN]": -2, "Vz [kN]": 10, "Mx [kNm]": -3, "My [kNm]": -40, "Mz [kNm]": 8}
    assert {name: first[name] for name in expected} == pytest.approx(expected)
    assert "agree" in said(path, "stored-results")
    place = {"Result_on": "On beam", "Member": "B1", "Result_for": "Load case", "Load_case": "P", "Section_at": 1.1}
    stored = book.add("ResultInternalForce1D", **place, N=5, Vy=-2, Vz=10, Mx=-3, My=-29, Mz=5.8)
    assert "agree" in book.said("stored-results")
    stored["My"] = -29 / 0.9
    assert "10.0% of the largest moment" in book.said("stored-results")


def test_a_workbook_that_was_edited_reads_the_same(book):
    book.force("Z", "−2,5")
    book.tip["Coordinate X"] = " 4 "

    def edit(sheets):
        for sheet in sheets.worksheets[1:]:
            for cell in sheet[1]:
                cell.value = f" {cell.value.upper().replace(' ', '  ')}\n"
            sheet.move_range("A1:A9", cols=sheet.max_column + 1)
            sheet.insert_rows(2, 2)
            sheet.insert_rows(1)
            sheet.title = f"{sheet.title.lower()} "

    run = dxf_bridge.analyse(book.save(edit))
    assert run.structures[0].solution["P"].translations[1, 2] == pytest.approx(sag(-2.5, IY))
    assert not [message for message in run.messages if message.level != "info"]


@pytest.mark.parametrize("value", ["1,500", "ten", "=2*5", "#REF!", True, None])
def test_an_ambiguous_cell_is_refused_with_its_place(book, value):
    book.force("Z", value)
    assert "StructuralPointAction row 2 (F), column C (Value)" in book.said("bad-model")


def test_a_formula_is_read_by_its_saved_value(book):
    book.force("Z", "=-2*5")
    repacked(book.save(), lambda _, data: re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>-10</v>", data))
    assert dxf_bridge.analyse(book.path).structures[0].solution["P"].support_forces[0, 2] == pytest.approx(10)


def test_a_header_in_another_unit_or_of_no_meaning_is_named(book):
    book.beam["LCS Rotaton"] = 90
    assert "LCS Rotaton" in book.said("not-read")
    book.force("Z", None)["Value [N]"] = 5
    del book.sheets["StructuralPointAction"][0]["Value"]
    assert "[N]" in book.said("units")


def test_a_runaway_workbook_is_refused(book, monkeypatch):
    repacked(book.save(), lambda _, data: re.sub(rb'dimension ref="[^"]*"', b'dimension ref="A1:XFD1048576"', data))
    assert "spans more than" in said(book.path, "limit")
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 1_000_000)
    repacked(book.save(), lambda _, data: data + b" " * 200_000)
    assert "unpacks" in said(book.path, "limit")


def test_a_lost_sheet_is_not_passed_over(book):
    book.force("Z", -10)
    repacked(book.save(), lambda name, data: None if name.endswith(f"sheet{len(book.sheets) + 1}.xml") else data)
    assert "StructuralPointAction" in said(book.path, "unreadable")


def test_damage_never_gives_a_traceback(book):
    book.force("Z", -10)
    book.spread(Value_1=-1)
    with_variable_cases(book, Category="Not defined", Type="Envelope")
    whole, chance, refused = book.save().read_bytes(), random.Random(1), 0
    for _ in range(15):
        at = chance.randrange(len(whole))
        book.path.write_bytes(whole[:at] + chance.choice([b"", chance.randbytes(4) + whole[at + 4 :]]))
        refused += dxf_bridge.check(book.path).status == "refused"
    cells = [(row, name) for rows in book.sheets.values() for row in rows for name in row]
    for row, name in chance.sample(cells, 40):
        kept, row[name] = row[name], chance.choice([None, 0, -1, 1e299, 1e-299, "x", ";", "A;A", "1e999"])
        refused += dxf_bridge.check(book.save()).status == "refused"
        row[name] = kept
    assert refused > 20


def plane_truss(drawing):
    drawing.chain((0, 0), (4000, 0), (2000, 1500), (0, 0)).note("UNITS LENGTH=mm FORCE=N")
    drawing.block("PIN", (0, 0)).block("ROLLER", (4000, 0), ANGLE=30).block("LOAD", (2000, 1500), FX=300, FY=-900)


def space_truss(drawing):
    for foot in ((0, 0, 0), (9, 0, 0), (0, 9, 0), (9, 9, 1)):
        drawing.chain(foot, (4, 5, 8)).block("PIN", foot)
    drawing.note("UNITS LENGTH=ft FORCE=kip").note("SECTION NAME=HSS4X4X1/4").note("LOAD SELFWEIGHT=1.1")
    drawing.block("LOAD", (2, 2.5, 4), MISFIT=0.01).block("LOAD", (0, 0, 0), DZ=-0.02, CASE="SINK")


def plane_frames(drawing):
    drawing.note("UNITS LENGTH=m FORCE=kN").note("SECTION NAME=IPE 200 S355").note("LOAD SELFWEIGHT=1 CASE=DEAD")
    for x in (0, 10):
        drawing.chain((x, 0), (x, 3), (x + 5, 4), (x + 5, 0), layer="BEAM").block("FIXED", (x, 0))
        drawing.block("PIN", (x + 5, 0)).block("HINGE", (x, 3))
    drawing.block("LOAD", (2.5, 3.5), WY=-2, CASE="SNOW").note("COMBO CODE=EN1990")


def space_frame(drawing):
    drawing.chain((0, 0, 0), (0, 0, 4), (5, 0, 5), (5, 3, 4), (-1, 3, 0), layer="BEAM").note("UNITS LENGTH=m FORCE=kN")
    drawing.note("SECTION A=0.005 E=2e8 IZ=4e-4 IY=1e-4 J=2e-4 ROLL=25 ALPHA=1e-5").block("HINGE", (5, 0, 5))
    drawing.block("FIXED", (0, 0, 0)).block("FIXED", (-1, 3, 0)).block("SUPPORT", (5, 3, 4), KZ=900, KRX=50)
    drawing.block("LOAD", (2.5, 0, 4.5), FY=3, MX=2)
    drawing.block("LOAD", (2, 3, 2), WZ=-1, WZ2=-4, FROM=1, TO=5, PROJECTED="YES", DT=20)


@pytest.mark.parametrize("draw", [plane_truss, space_truss, plane_frames, space_frame])
def test_a_trip_keeps_the_answer(drawing, tmp_path, draw):
    draw(drawing)
    dxf_bridge.convert(drawing.save(), tmp_path / "model.saf")
    dxf_bridge.convert(tmp_path / "model.saf", tmp_path / "back.dxf")
    first, *others = (
        dxf_bridge.analyse(path) for path in (drawing.path, tmp_path / "model.saf", tmp_path / "back.dxf")
    )
    for run in others:
        assert run.units == first.units
        for ours, theirs in zip(first.structures, run.structures, strict=True):
            assert (theirs.name, theirs.model.kind) == (ours.name, ours.model.kind)
            assert theirs.model.combinations == ours.model.combinations
            for case in ours.model.cases:
                for what in ("axial", "end_forces", "support_forces", "translations"):
                    expected = getattr(ours.solution[case], what)
                    assert getattr(theirs.solution[case], what) == pytest.approx(expected, rel=1e-8, abs=1e-9)


def test_another_program_finds_a_sloping_roller_as_a_link(drawing, tmp_path):
    plane_truss(drawing)
    dxf_bridge.convert(drawing.save(), path := tmp_path / "model.xlsx")
    sheets = openpyxl.load_workbook(path)
    del sheets["DxfBridge"]
    sheets.save(path)
    ours, theirs = (dxf_bridge.analyse(each).structures[0].solution["LOAD"].axial for each in (drawing.path, path))
    assert theirs[:3] * 1e3 == pytest.approx(ours)


def test_names_stay_text_and_the_bytes_repeat(drawing, tmp_path):
    plane_frames(drawing)
    drawing.note("TITLE PROJECT==1+2").block("JOINT", (0, 0), NAME="#N/A").note("LIMIT DEFLECTION=L/250")
    path = tmp_path / "model.xlsx"
    assert any("limits" in each.text for each in dxf_bridge.convert(drawing.save(), path) if each.code == "not-held")
    data = path.read_bytes()
    dxf_bridge.convert(drawing.path, path)
    assert path.read_bytes() == data
    assert not list(tmp_path.glob("*.bak*"))
    with zipfile.ZipFile(path) as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert dxf_bridge.analyse(path).project.title["PROJECT"] == "=1+2"


def test_our_own_workbook_is_replaced_and_an_edited_one_is_kept(book, tmp_path):
    for load, backups in ((1, 0), (2, 0), (3, 1)):
        book.force("Z", load)
        if backups:
            openpyxl.load_workbook(tmp_path / "out.xlsx").save(tmp_path / "out.xlsx")
        dxf_bridge.convert(book.save(), tmp_path / "out.xlsx")
        assert len(list(tmp_path.glob("*.bak*"))) == backups


def test_without_the_extra_the_command_to_install_it_is_given(book, monkeypatch):
    monkeypatch.setattr(options, "find_spec", lambda name: None)
    assert "dxf-bridge[saf]" in book.said("needs-saf")


@pytest.mark.parametrize(("vertical", "sign"), [("Z", 1), ("minus Z", -1)])
def test_local_axes_at_a_node_are_the_global_ones(book, vertical, sign):
    book.model["Global coordinate system"] = f"{vertical} vertical"
    book.tip["Coordinate Z"], book.base["Coordinate system"] = 3 * sign, "Local"
    book.force("Z", -10 * sign, Coordinate_system="Local")
    book.force("My", 7 * sign, "PointMoment", Coordinate_system="Local")
    result = book.solved()
    assert result.support_forces[0] == pytest.approx([0, 0, 10], abs=1e-9)
    assert result.support_moments[0] == pytest.approx([0, -47, 0], abs=1e-9)


def test_cases_and_members_have_the_words_of_version_2_2(drawing):
    drawing.triangle("LOAD FY=-60 CASE=DEAD").note("LOAD FX=8 CASE=QUAKE", (4000, 3000))
    dxf_bridge.convert(drawing.save(), "model.xlsx")
    groups = {
        row["Name"]: (row["Load group type"], row["Load type"]) for row in rows_of("model.xlsx", "StructuralLoadGroup")
    }
    cases = rows_of("model.xlsx", "StructuralLoadCase")
    assert {row["Name"]: (row["Action type"], row["Load type"], *groups[row["Load group"]]) for row in cases} == {
        "DEAD": ("Permanent", "Others", "Permanent", None),
        "QUAKE": ("Variable", "Seismic", "Seismic", None),
    }
    assert not {"Begin node", "End node"} & set(rows_of("model.xlsx", "StructuralCurveMember")[0])
    quake = dxf_bridge.analyse("model.xlsx").structures[0].solution["QUAKE"]
    assert sorted(quake.axial) == pytest.approx([-5, 4, 5])


def test_the_node_columns_of_version_2_1_are_no_cause_for_a_warning(book):
    book.beam |= {"Begin node": "A", "End node": "B"}
    assert not book.said("not-read")


def test_an_earthquake_is_not_combined_as_a_live_load(book):
    with_variable_cases(book, Category=BY_CODE, National_standard="EN-ULS (STR/GEO) Set B")
    book.sheets["StructuralLoadGroup"][0] |= {"Load group type": "Seismic", "Load type": "Domestic"}
    assert "seismic cases" in book.said("not-modelled")


@pytest.mark.parametrize(
    ("section", "written", "weakest"),  # in cm⁴, from EN 10056-1
    [("L100x100x10", (177, 177), 73.0), ("L150x100x10", (553, 199), 114), ("L100x100x10 IY=1200000", (177, 120), 120)],
)
def test_an_angle_strut_is_written_about_its_legs_and_still_buckles_about_its_weakest_axis(
    drawing, section, written, weakest
):
    source = drawing.triangle(section=f"SECTION NAME={section}").save()
    for target in ("first.xlsx", "second.xlsx"):
        dxf_bridge.convert(source, source := target)
        (row,) = rows_of(target, "StructuralCrossSection")
        assert (row["Iy [m4]"] * 1e8, row["Iz [m4]"] * 1e8) == pytest.approx(written, rel=0.01)
        assert dxf_bridge.analyse(target).structures[0].model.inertia_y / 1e4 == pytest.approx(weakest, rel=0.02)


def test_stored_forces_follow_a_case_that_is_renamed(book):
    book.case["Name"] = "P\nQ"
    book.force("Z", -10, Load_case="P\nQ")
    place = {"Result_on": "On beam", "Member": "B1", "Result_for": "Load case", "Load_case": "P\nQ", "Section_at": 0}
    book.add("ResultInternalForce1D", **place, N=0, Vy=0, Vz=10, Mx=0, My=-40, Mz=0)
    assert "agree" in book.said("stored-results")
