import csv
import json

import ezdxf
import numpy as np
import pytest

import dxf_bridge
from drafting import APEX, DRAWINGS, LEFT, RIGHT, Drawing
from dxf_bridge.drawing.text import text_words

ROOF = DRAWINGS / "core" / "roof-combinations.dxf"
AWKWARD = r"=$x$ 100%%d N/mm^2 C:\Path {b} Łódź Ферма Ωμέγα"


def ours(document):
    return [entity for entity in document.modelspace() if entity.dxf.layer.startswith("RESULT-")]


def test_the_users_drawing_is_kept_and_old_results_replaced(tmp_path):
    original = ezdxf.readfile(ROOF)
    original.modelspace().add_circle((0, 9000), 50, {"layer": "RESULT-MINE"})
    original.saveas(source := tmp_path / "roof.dxf")
    (first,) = dxf_bridge.analyse(source).write(tmp_path, "dxf", layouts=True)
    (second,) = dxf_bridge.analyse(first).write(tmp_path, "dxf", layouts=True)
    once, twice = ezdxf.readfile(first), ezdxf.readfile(second)
    for entity in ezdxf.readfile(source).modelspace():
        assert twice.entitydb[entity.dxf.handle].dxfattribs() == entity.dxfattribs()
    assert (len(ours(once)), len(once.blocks), once.layouts.names()) == (
        len(ours(twice)),
        len(twice.blocks),
        twice.layouts.names(),
    )
    assert {"TEXT", "DIMENSION", "INSERT"} <= {entity.dxftype() for entity in ours(twice)}
    visible = {
        layer.dxf.name for layer in twice.layers if layer.dxf.name.endswith("-TENSION") and not layer.is_frozen()
    }
    assert visible == {"RESULT-ULS_ENVELOPE-TENSION"}
    viewport = twice.layouts.get("RESULT-1").query("VIEWPORT")[-1].dxf
    assert viewport.view_height / viewport.height == pytest.approx(50)
    assert viewport.view_target_point.isclose((6000, 1050, 0), abs_tol=1e-6)
    assert not twice.audit().has_errors


@pytest.mark.parametrize("name", ["core/roof", "drafting/elevation-in-xz", "drafting/survey-coordinates"])
def test_each_force_is_written_beside_its_member(name, tmp_path):
    run = dxf_bridge.analyse(DRAWINGS / f"{name}.dxf")
    model, axial = run.structures[0].model, run.structures[0].solution["DEAD"].axial
    texts = [e for e in ours(ezdxf.readfile(run.write(tmp_path, "overlay")[0])) if e.dxftype() == "TEXT"]
    for force, middle in zip(axial, model.joints[model.members].mean(axis=1), strict=True):
        wanted = f"{abs(force):.2f} {'T' if force > 0 else 'C'}" if force else "0"
        assert any(t.dxf.text == wanted and t.ocs().to_wcs(t.dxf.align_point).distance(middle) < 1200 for t in texts), (
            wanted
        )


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_users_text_stays_text(tmp_path, version):
    drawing = Drawing(tmp_path / "truss.dxf", version).triangle(None)
    notes = [
        f"MARK NAME={AWKWARD[1:]} AT=0,0",
        *(f"LOAD CASE=+a very, very long|case {k} FY=-1 AT=4000,3000" for k in (1, 2)),
    ]
    drawing.path.with_suffix(".notes.txt").write_text("\n".join(notes), encoding="utf-8")
    drawing.analyse().write(tmp_path, "dxf,csv")
    document = ezdxf.readfile(tmp_path / "truss.results.dxf")
    assert document.dxfversion == drawing.document.dxfversion
    assert AWKWARD[1:] in " ".join(
        "".join(text_words(e.dxf.text).lines) for e in ours(document) if e.dxftype() == "TEXT"
    )
    layers = [layer.dxf.name for layer in document.layers if layer.dxf.name.endswith("-TENSION")]
    assert len(layers) == 3  # the two cases and their envelope
    assert not any(set(name) & set("|, +") or (version == "R12" and len(name) > 31) for name in layers)
    assert version != "R12" or not {"LWPOLYLINE", "MTEXT"} & {e.dxftype() for e in ours(document)}
    row = next(csv.DictReader((tmp_path / "truss.members.csv").open(encoding="utf-8-sig")))
    assert (row["structure"], row["case"][:3], float(row["axial"])) == (AWKWARD[1:], "'+A", pytest.approx(-5 / 6))


def test_tables_agree_with_the_result_file(tmp_path):
    dxf_bridge.analyse(DRAWINGS / "frames" / "shed.dxf").write(tmp_path, "json,csv")
    cases = json.loads((tmp_path / "shed.json").read_text())["structures"][0]["cases"]
    for table, name, key, columns in (
        ("members", "member", "axial", "axial"),
        ("joints", "joint", "displacements", "ux uy uz rx ry rz"),
        ("reactions", "joint", "reactions", "fx fy fz mx my mz"),
    ):
        rows = list(csv.DictReader((tmp_path / f"shed.{table}.csv").open(encoding="utf-8-sig")))
        assert len(rows) == sum(len(case[key]) for case in cases.values())
        for row in rows:
            assert [float(row[column]) for column in columns.split()] == pytest.approx(
                np.ravel(cases[row["case"]][key][row[name]])
            )


def test_a_refusal_clears_earlier_results_but_not_other_files(drawing, tmp_path):
    drawing.triangle().analyse().write(out := tmp_path / "out", report=True)
    (out / "truss.joints.csv").write_text("my own table")
    run = drawing.note("LOAD FU=1", APEX).check()
    run.write(out, "json,dxf")
    assert sorted(file.name for file in out.iterdir()) == ["truss.joints.csv", "truss.json", "truss.results.dxf"]
    marks = ours(ezdxf.readfile(out / "truss.results.dxf"))
    assert [tuple(e.dxf.center)[:2] for e in marks if e.dxftype() == "CIRCLE"] == [pytest.approx(APEX)]
    assert {"NOT ANALYSED", "No. 1"} <= {e.dxf.text for e in marks if e.dxftype() == "TEXT"}


def test_an_input_is_never_overwritten(drawing, tmp_path):
    dxf_bridge.convert(drawing.triangle().save(), model := tmp_path / "truss.json")
    before = model.read_bytes()
    for attempt in (lambda: dxf_bridge.analyse(model).write(tmp_path), lambda: dxf_bridge.convert(model, model)):
        with pytest.raises(OSError, match="is an input"):
            attempt()
    assert (model.read_bytes(), len(list(tmp_path.iterdir()))) == (before, 2)


def test_an_r12_header_unit_survives_in_the_results_drawing(tmp_path):
    drawing = Drawing(tmp_path / "old.dxf", "R12").chain(LEFT, APEX, RIGHT, LEFT).block("PIN", LEFT).block("PIN", RIGHT)
    text = drawing.note("LOAD FY=-1 kN", APEX).save().read_text()
    drawing.path.write_text(text.replace("$INSBASE", "$INSUNITS\n 70\n4\n  9\n$INSBASE"))
    assert dxf_bridge.analyse(dxf_bridge.analyse(drawing.path).write(tmp_path, "dxf")[0]).units.length == "mm"
