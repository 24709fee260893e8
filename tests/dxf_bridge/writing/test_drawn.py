"""What CAD will show of a results drawing."""

from pathlib import Path

import ezdxf
import pytest
from ezdxf import xref
from ezdxf.addons import Importer

import dxf_bridge
from drafting import APEX, LEFT, RIGHT, Drawing
from dxf_bridge.notes.vocabulary import is_our_layer
from dxf_bridge.writing.annotate import remove_results
from plotting.paper.style import PENS


@pytest.mark.parametrize("version", ["R12", "R2000", "R2004"])
@pytest.mark.parametrize("page", ["cp1251", "cp932"])
def test_characters_outside_the_code_page_are_spelt_as_cad_reads_them(version, page):
    drawing = Drawing(Path("truss.dxf"), version).triangle(None)
    drawing.document.encoding = page
    drawing.note("Ж \\U+00E9 mine", layer="TEXT-Ж").save()
    Path("truss.notes.txt").write_text("MARK NAME=Ä²Ж😀 AT=0,0\nLOAD CASE=Éä FY=-1 AT=4000,3000", encoding="utf-8")
    results, overlay = (file.read_bytes() for file in dxf_bridge.analyse("truss.dxf").write(".", "dxf,overlay"))
    assert b"\\x" not in results + overlay
    assert "\\U+00C4\\U+00B2Ж\\U+D83D\\U+DE00".encode(page) in results
    assert "\nЖ \\U+00E9 mine\n".encode(page) in results
    assert version == "R12" or b"\nRESULT-\\U+00C9\\U+00C4-TENSION\n" in results
    (again,) = dxf_bridge.analyse("truss.results.dxf").write(".", "dxf")
    assert again.read_bytes().count(b"-TENSION\n") == results.count(b"-TENSION\n")


def test_the_users_own_characters_survive():
    drawing = Drawing(Path("truss.dxf"), "R2000").triangle().note("one two", layer="TEXT-two")
    plain = drawing.save().read_bytes()
    # Some programs write UTF-8 into an old file; and a byte that the code page lacks must go back unchanged.
    for typed, written in (("Łé\x8d".encode(), b"\\U+0141\xe9\\U+008D"), (b"\x81\xe9\x8d", b"\x81\xe9\x8d")):
        drawing.path.write_bytes(plain.replace(b"two", typed))
        results = dxf_bridge.analyse(drawing.path).write(".", "dxf")[0].read_bytes()
        assert b"\none %s\n" % written in results
        assert b"\nTEXT-%s\n" % written in results


def test_layouts_show_members_that_are_in_blocks():
    drawing = Drawing(Path("truss.dxf"), "R2000").note("LOAD FY=-1 kN", APEX).block("PIN", LEFT).block("ROLLER", RIGHT)
    document, members = drawing.document, "TRUSS-\\U+0416"
    for layer in (members, "INNER", "OUTER", "SUPPORTS", "FURNITURE"):
        document.layers.add(layer)
    truss = document.blocks.new("T1")
    for ends in ((LEFT, APEX), (APEX, RIGHT), (RIGHT, LEFT)):
        truss.add_line(*ends, {"layer": members})
    document.blocks.new("BAY").add_blockref("T1", (0, 0), {"layer": "INNER"})
    drawing.block("BAY", (0, 0), "OUTER").block("DESK", (0, 0), "FURNITURE").note("UNITS LENGTH=mm FORCE=kN")
    results = ezdxf.readfile(drawing.analyse().write(".", "dxf", layouts=True)[0])
    frozen = set(results.layouts.get("RESULT-1").query("VIEWPORT")[-1].frozen_layers)
    assert frozen & {members, "INNER", "OUTER", "SUPPORTS", "FURNITURE"} == {"SUPPORTS", "FURNITURE"}


@pytest.mark.parametrize("how", ["block", "nested", "bound", "attached"])
def test_an_inserted_overlay_leaves_no_old_force(drawing, how):
    (path,) = Drawing(Path("old.dxf")).triangle("LOAD FY=-6").analyse().write(".", "overlay")
    overlay, document = ezdxf.readfile(path), drawing.triangle().document
    assert "4.000 T" in {text.dxf.text for text in overlay.modelspace().query("TEXT")}
    if how == "attached":
        xref.attach(document, block_name="old", filename=path.name)
    elif how == "bound":
        xref.attach(document, block_name="old", filename=path.name)
        xref.embed(document.blocks["old"], load_fn=lambda _: overlay, conflict_policy=xref.ConflictPolicy.XREF_PREFIX)
        assert any(layer.dxf.name.endswith("$0$RESULT-LOAD-TENSION") for layer in document.layers)
    else:
        importer = Importer(overlay, document)
        importer.import_modelspace(document.blocks.new("old"))
        importer.finalize()
        document.blocks["old"].add_circle((0, 9000), 5, {"layer": "MINE"})
        document.blocks.new("outer").add_blockref("old", (0, 0))
        drawing.block("outer" if how == "nested" else "old", (0, 0), "0")
    results = ezdxf.readfile(drawing.analyse().write(".", "dxf")[0])
    texts = {text.dxf.text for block in results.blocks for text in block.query("TEXT")}
    assert {text for text in texts if text.endswith(" T")} == {"40.00 T"}
    assert [entity.dxf.layer for entity in results.blocks["old"]] == (["MINE"] if how in ("block", "nested") else [])
    assert how != "attached" or not results.modelspace().query("INSERT[name=='old']")
    assert not results.audit().has_errors


def test_a_results_drawing_analysed_again_keeps_no_old_ratio():
    assert all(is_our_layer(f"RESULT-CASE-{pen.layer}") for pen in PENS.values())
    (first,) = dxf_bridge.analyse(Path(__file__).parents[2] / "drawings" / "jobs" / "bent.dxf").write(".", "dxf")
    document = ezdxf.readfile(first)
    assert document.modelspace().query("TEXT[layer=='RESULT-STEEL_DESIGN-UTILISATION']")
    remove_results(document)
    assert not document.modelspace().query("*[layer ? 'RESULT-.*']")


def test_a_result_written_twice_is_drawn_once(drawing):
    run = drawing.triangle().analyse()
    first, second = (ezdxf.readfile(run.write(folder, "dxf", layouts=True)[0]) for folder in ("first", "second"))
    assert sum(map(len, second.blocks)) == sum(map(len, first.blocks))
    assert not second.audit().has_errors
