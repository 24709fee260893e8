"""A file that is not ours, or that someone has worked on, is never lost."""

import json
import shutil
from pathlib import Path

import ezdxf
import ifcopenshell
import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText

import dxf_bridge
from drafting import APEX, Drawing
from dxf_bridge.command.main import main

RELEASES = Path(__file__).parents[2] / "releases"
RELEASE_ONE = RELEASES / "1.0.0" / "outputs"
EVERYTHING = "analyse in -o out --formats dxf,pdf,json,csv,ifc,overlay --set out/set.pdf"
ENDINGS = (
    "pdf",
    "report.pdf",
    "json",
    "members.csv",
    "joints.csv",
    "reactions.csv",
    "envelopes.csv",
    "results.dxf",
    "overlay.dxf",
)
NAMES = [*(f"truss.{ending}" for ending in ENDINGS), "truss.results.ifc", "summary.csv", "set.pdf", ".truss.dxf.stamp"]


def draw(load="LOAD FY=-60", version="R2018"):
    Path("in").mkdir(exist_ok=True)
    return Drawing(Path("in/truss.dxf"), version).triangle(load).save()


def backups(folder="out"):
    return {file.name: file.read_bytes() for file in Path(folder).glob("*.bak")}


def typed_over(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new, 1))


def stamp(path, incremental):
    writer = PdfWriter(path, incremental=True) if incremental else PdfWriter(clone_from=path)
    writer.add_annotation(0, FreeText(text="Checked", rect=(50, 50, 200, 100)))
    writer.write(path)


def draw_on(path):
    document = ezdxf.readfile(path)
    document.modelspace().add_circle((0, 0), 500)
    document.save()


@pytest.fixture(params=["now", "1.0.0", "1.1.0"])
def out(request):
    """The outputs of an earlier run."""
    if request.param == "now":
        draw()
        assert main(EVERYTHING.split()) == 0
    else:
        shutil.copytree(RELEASES / request.param / "outputs", "out", copy_function=shutil.copy)
    draw("LOAD FY=-120")
    return Path("out")


def test_a_users_file_is_kept_under_every_name_that_we_write(capsys):
    draw()
    Path("out").mkdir()
    theirs = {name: f"{name}: RESULT-1 by dxf-bridge, structure,case,".encode() for name in NAMES}
    for name, data in theirs.items():
        Path("out", name).write_bytes(data)
    Path("out/truss.pdf.1.bak").write_bytes(b"older")
    assert main([*EVERYTHING.split(), "--report"]) == 0
    wanted = {f"{name}.{2 if name == 'truss.pdf' else 1}.bak": data for name, data in theirs.items()}
    said = capsys.readouterr().err
    assert said.count("warning kept-file") == len(NAMES)
    assert all(name in said for name in wanted)
    assert "kept" not in Path("out/summary.csv").read_text() + PdfReader("out/set.pdf").pages[1].extract_text()
    for again in ("--skip-unchanged", "--label-all"):
        assert main([*EVERYTHING.split(), "--report", again]) == 0
        assert (backups(), capsys.readouterr().err) == (wanted | {"truss.pdf.1.bak": b"older"}, "")


def test_our_own_outputs_are_replaced_and_a_refusal_removes_them(out, capsys):
    shutil.copytree(out, "copy", copy_function=shutil.copy)  # Wine 8 cannot copy2
    assert main(EVERYTHING.split()) == 0
    assert (backups(), capsys.readouterr().err) == ({}, "")
    draw("LOAD FU=1")
    assert main(["analyse", "in/truss.dxf", "-o", "copy", "--formats", "json"]) == 1
    assert [file.name for file in Path("copy").glob("truss.*")] == ["truss.json"]


@pytest.mark.parametrize("load", ["LOAD FY=-120", "LOAD FU=1"])
def test_outputs_that_were_worked_on_are_kept(out, load):
    stamp(out / "truss.pdf", incremental=True)
    stamp(out / "set.pdf", incremental=False)
    draw_on(out / "truss.results.dxf")
    (overlay := out / "truss.overlay.dxf").write_bytes(overlay.read_bytes().replace(b"\n", b"\r\n"))
    (result := out / "truss.json").write_text(json.dumps(json.loads(result.read_text()) | {"checked": "AB"}))
    typed_over(out / "truss.results.ifc", b"(''),('')", b"('AB'),('')")
    typed_over(out / "truss.members.csv", b",,,,", b",,too high?,,")
    typed_over(out / "truss.joints.csv", b"force_unit", b"force_unit,remark")
    if (envelopes := out / "truss.envelopes.csv").exists():  # release 1.0 wrote none
        typed_over(envelopes, b",axial,", b",Axial (check),")
    typed_over(out / "summary.csv", b"solved", b"approved")
    with (out / "truss.reactions.csv").open("ab") as file:
        file.write(b"Total,,,,,,,60,,,,,,\r\n")
    theirs = {name: (out / name).read_bytes() for name in NAMES if (out / name).exists() and "stamp" not in name}
    draw(load)
    main(EVERYTHING.split())
    now = [file.read_bytes() for file in out.iterdir()]
    assert [name for name, data in theirs.items() if data not in now] == []


@pytest.mark.parametrize("version", ["R12", "R2018"])
def test_the_smallest_change_is_seen_in_a_sealed_output(version):
    draw(version=version)
    main(EVERYTHING.split())
    document = ezdxf.readfile("out/truss.results.dxf")
    document.modelspace().query("LINE")[0].translate(1, 0, 0)
    document.save()
    model = ifcopenshell.open("out/truss.results.ifc")
    model.by_type("IfcProject")[0].Name = "Mine"
    model.write("out/truss.results.ifc")
    typed_over(Path("out/truss.json"), b'"T1"', b'"T2"')
    for name in ("out/set.pdf", "out/truss.pdf"):
        writer = PdfWriter(clone_from=name)
        writer.pages[0].rotate(90)
        writer.write(name)
    main(EVERYTHING.split())
    changed = ("set.pdf", "truss.json", "truss.pdf", "truss.results.dxf", "truss.results.ifc")
    assert sorted(backups()) == [f"{name}.1.bak" for name in changed]


@pytest.mark.parametrize("name", ["model.json", "model.txt", "model.ifc", "model.dxf"])
def test_convert_replaces_only_its_own_untouched_model(name):
    def kept(load):
        return [m.code for m in dxf_bridge.convert(draw(load), name)].count("kept-file")

    Path(name).write_bytes(b"mine")
    assert (kept("LOAD FY=-1"), kept("LOAD FY=-60")) == (1, 0)
    typed_over(Path(name), b"-60", b"-70")
    edited = Path(name).read_bytes()
    assert kept("LOAD FY=-2") == 1
    assert backups(".") == {f"{name}.1.bak": b"mine", f"{name}.2.bak": edited}


@pytest.mark.parametrize("name", ["model.json", "model.txt"])
def test_a_model_of_release_one_is_kept_since_an_edit_would_not_show(name):
    shutil.copy(RELEASE_ONE / name, name)
    typed_over(Path(name), b"-60", b"-70")
    dxf_bridge.convert(draw(), name)
    assert b"-70" in backups(".")[f"{name}.1.bak"]


def test_a_converted_model_is_not_taken_for_results(drawing):
    dxf_bridge.convert(drawing.triangle().save(), "truss.json")
    model = Path("truss.json").read_bytes()
    drawing.note("LOAD FU=1", APEX).check().write(".", "csv")
    with pytest.warns(UserWarning, match="kept as truss.json.1.bak") as caught:
        drawing.check().write(".", "json")
    assert (backups("."), caught[0].filename) == ({"truss.json.1.bak": model}, __file__)


def test_a_drawing_still_needs_force_which_replaces_it():
    Path("model.dxf").write_bytes(b"mine")
    assert main(["convert", str(draw()), "model.dxf"]) == 1
    assert Path("model.dxf").read_bytes() == b"mine"
    assert main(["convert", "in/truss.dxf", "model.dxf", "--force"]) == main(["template", "model.dxf"]) == 0
    shutil.copy(RELEASE_ONE.parent / "stored" / "template.dxf", "model.dxf")
    assert (main(["template", "model.dxf"]), backups(".")) == (0, {})


def test_a_set_from_python_warns_too():
    Path("out").mkdir()
    for name in ("truss.json", "summary.csv"):
        Path("out", name).write_text("mine")
    with pytest.warns(UserWarning, match="summary.csv.1.bak"):
        (outcome,) = dxf_bridge.analyse_set(draw(), "out", formats="json")
    assert [message.code for message in outcome.messages] == ["kept-file"]


def test_a_file_that_cannot_be_moved_stays_and_other_moves_are_still_told(monkeypatch, capsys):
    def replace(path, target, real=Path.replace):
        if path.name == "truss.json":
            raise PermissionError(13, "It is open in another program")
        return real(path, target)

    monkeypatch.setattr(Path, "replace", replace)
    for name in ("truss.json", "truss.joints.csv"):
        Path(name).write_bytes(b"mine")
    assert main(["analyse", str(draw()), "-o", ".", "--formats", "json,csv"]) == 1
    assert (Path("truss.json").read_bytes(), backups(".")) == (b"mine", {"truss.joints.csv.1.bak": b"mine"})
    assert "truss.joints.csv.1.bak" in capsys.readouterr().err
