"""DWG in and out. The right answers come from statics, and from the same drawing as DXF."""

import json
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path
from threading import Event

import ezdxf
import pytest

import dxf_bridge
from commands import COMMAND
from drafting import APEX, DRAWINGS, LEFT, RIGHT, SAMPLES, TRIANGLE, Drawing, codes, forces
from dxf_bridge import limits, options
from dxf_bridge.command.main import main
from dxf_bridge.drawing.content import LostEntity
from dxf_bridge.drawing.document import dxf_bytes, open_document
from dxf_bridge.formats.dwg import child, reader, writer
from dxf_bridge.formats.dwg.object_map import ObjectMap, is_whole
from dxf_bridge.formats.dwg.sections import crc, unpacked
from dxf_bridge.messages import Log
from dxf_bridge.modelling.read import read_drawing
from dxf_bridge.sets.inputs import find_inputs
from dxf_bridge.sets.tasks import Task
from dxf_bridge.sets.watch import keep_watching

pytestmark = pytest.mark.skipif(not options.has_dwg(), reason="the DWG library has no wheel for this machine")


def as_dwg(document):
    """In the document's own version, and whatever it holds."""
    version = document.dxfversion
    writer._make_convertible(document)
    document.dxfversion = version
    return child.to_dwg_and_back(dxf_bytes(document)).dwg


def put(name, data):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(data)
    return Path(name)


def opened(path):
    return reader.open_dwg(Path(path).read_bytes(), Log())[0]


@pytest.fixture(scope="module")
def triangles():
    """By version. Each also has a RAY, which `retyped` can turn into something else."""
    drawings = {version: Drawing(None, version).triangle() for version in ("R2000", "R2004", "R2018")}
    for each in drawings.values():
        each.space.add_ray((0, 0), (1, 0), {"layer": "GRID"})
    return {version: as_dwg(each.document) for version, each in drawings.items()}


@pytest.fixture
def triangle(triangles):
    return triangles["R2018"]


def retyped(data, kind, number):
    """An R2000 file in which one entity has another type, and a checksum that fits."""
    object_map = ObjectMap(data)
    handle = next(entry.handle for entry in object_map.entities_beyond(set(), {}) if entry.kind == kind)
    place = object_map._places[int(handle, 16)]
    (start, size), data = object_map._body(place), bytearray(data)
    data[start : start + 2] = (1 << 14 | number << 6 | data[start + 1] & 0x3F).to_bytes(2)
    data[start + size : start + size + 2] = crc(data[place : start + size]).to_bytes(2, "little")
    return bytes(data), handle


@pytest.mark.parametrize(
    ("version", "name"), [("R2000", "old.DWG"), ("R2004", "renamed.dxf"), ("R2018", "Dächer 屋/Träger ü.dwg")]
)
def test_a_dwg_is_known_by_its_content_and_gives_the_forces_of_statics(triangles, version, name):
    run = dxf_bridge.analyse(put(name, triangles[version]))
    assert forces(run) == TRIANGLE
    assert not codes(run, "warning")


@pytest.mark.parametrize("name", ["clutter", "dynamic-blocks", "formatted-mtext", "bare-lines-and-notes-file"])
def test_the_answer_is_that_of_the_dxf(name):
    twin = DRAWINGS / "drafting" / f"{name}.dxf"
    if notes := options.notes_beside(twin):
        put(notes.name, notes.read_bytes())
    run = dxf_bridge.analyse(put(f"{name}.dwg", as_dwg(open_document(twin.read_bytes(), Log()))))
    expected = dxf_bridge.analyse(twin)
    assert forces(run) == pytest.approx(forces(expected), rel=1e-12, abs=1e-9)
    assert (codes(run), run.units) == (codes(expected), expected.units)


def test_a_dxf_named_dwg_is_read_and_other_things_are_not(drawing):
    assert forces(dxf_bridge.analyse(put("a.dwg", drawing.triangle().save().read_bytes()))) == TRIANGLE
    for data, cause in ((b"", "empty"), (b"hello", "nor a DWG"), (b"AC1009" + bytes(999), "version AC1009")):
        assert cause in dxf_bridge.check(put("a.dwg", data)).messages[0].text


def test_unpacking_by_hand():
    """Four new bytes; five copied from two back, and one new; three copied from ten back."""
    assert unpacked(b"\x01abcd" + b"\x65\x00z" + b"\x21\x24\x00" + b"\x11", 99) == b"abcd" + b"cdcdcz" + b"abc"


@pytest.mark.parametrize("version", ["R2000", "R2004", "R2018"])
def test_the_object_map_counts_what_was_drawn(triangles, version):
    kinds = sorted(entry.kind for entry in ObjectMap(triangles[version]).entities_beyond(set(), {}))
    assert kinds == ["INSERT"] * 2 + ["LINE"] * 3 + ["RAY"] + ["TEXT"] * 3


@pytest.mark.parametrize("version", ["R2000", "R2004", "R2018"])
def test_a_file_that_is_cut_short_says_so(triangles, version):
    data = triangles[version]
    for size in (6, 100, 300, len(data) // 2, len(data) * 9 // 10, len(data) - 1):
        (message,) = dxf_bridge.check(put("cut.dwg", data[:size])).messages
        assert (message.code, "cut short" in message.text) == ("unreadable", True), size


@pytest.mark.parametrize("version", ["R2000", "R2018"])
def test_a_flipped_bit_is_refused_or_changes_no_object(triangles, version):
    data, chance, refused = triangles[version], random.Random(1), 0
    intact = ObjectMap(data)

    def objects(object_map):
        return [object_map._objects[place : sum(object_map._body(place))] for place in object_map._places.values()]

    for _ in range(150):
        changed = bytearray(data)
        changed[chance.randrange(6, len(data))] ^= 1 << chance.randrange(8)
        if is_whole(bytes(changed)):
            assert objects(ObjectMap(bytes(changed))) == objects(intact)
        else:
            refused += 1
            (message,) = dxf_bridge.check(put("bad.dwg", changed)).messages
            assert message.code == "unreadable" and ("damaged" in message.text or "cut short" in message.text)
    assert refused > 50


def test_what_the_library_drops_is_counted_and_named(triangles):
    data, handle = retyped(triangles["R2000"], "RAY", 43)  # an OLEFRAME, which it passes over without a word
    run = dxf_bridge.analyse(put("a.dwg", data))
    (message,) = [message for message in run.messages if message.code == "not-read"]
    assert (message.level, message.handles) == ("info", (handle,))
    assert message.text.startswith("1 × OLEFRAME on layer GRID")


def test_a_file_that_we_cannot_count_says_so(triangle, monkeypatch):
    monkeypatch.setattr(reader, "R2007", triangle[:6])  # the library writes none of that format
    run = dxf_bridge.analyse(put("a.dwg", triangle))
    assert codes(run, "warning") == ["not-read"] and "cannot be tested" in run.messages[0].text


def test_a_line_that_the_library_drops_refuses_the_drawing(triangle, monkeypatch):
    converted = child.from_dwg(triangle)
    document = open_document(converted.dxf, Log())
    line = document.modelspace().query("LINE")[0]
    handle = line.dxf.handle
    document.modelspace().delete_entity(line)
    monkeypatch.setattr(reader, "from_dwg", lambda data: converted._replace(dxf=dxf_bytes(document)))
    (message,) = dxf_bridge.check(put("a.dwg", triangle)).messages
    assert (message.code, message.handles, "1 × LINE" in message.text) == ("unreadable", (handle,), True)


def test_a_loss_inside_a_block_is_traced_to_its_inserts(drawing):
    blocks = drawing.document.blocks
    blocks.new("INNER").add_ray((0, 0), (1, 0))
    blocks.new("OUTER").add_blockref("INNER", (0, 0), {"layer": "BETWEEN"})
    drawing.space.add_blockref("OUTER", (0, 0), {"layer": "WEB"})
    blocks.new("UNUSED").add_xline((0, 0), (1, 0))
    drawing.document.dxfversion = "AC1015"
    data = retyped(retyped(as_dwg(drawing.document), "RAY", 43)[0], "XLINE", 43)[0]
    assert {each.through for each in reader.open_dwg(data, Log())[2]} == {frozenset({"WEB", "BETWEEN"}), None}


@pytest.mark.parametrize(
    ("kind", "layer", "through", "level"),
    [
        ("3DSOLID", "TRUSS", [], "warning"),
        ("3DSOLID", "0", ["TRUSS"], "warning"),
        ("REGION", "SUPPORTS", [], "warning"),
        ("ACAD_TABLE", "LOAD-DEAD", [], "warning"),
        ("ASTBEAM", "FURNITURE", [], "warning"),
        ("MULTILEADER", None, [], "warning"),
        ("3DSOLID", "FURNITURE", [], "info"),
        ("ACAD_TABLE", "TRUSS", [], "info"),
        ("ASTBEAM", "TRUSS", None, "info"),
    ],
)
def test_a_loss_is_a_warning_if_it_could_be_a_member_support_or_load(drawing, kind, layer, through, level):
    lost = [LostEntity(kind, handle, layer, None if through is None else frozenset(through)) for handle in ("A1", "A2")]
    project = read_drawing(drawing.triangle().document, b"", Log(), [], options.Reading(), lost)
    (message,) = [message for message in project.messages if message.code == "not-read"]
    assert (message.level, message.text.startswith(f"2 × {kind}")) == (level, True)


@pytest.mark.parametrize(
    ("script", "cause"), [("import os; os._exit(139)", "crashed"), ("import time; time.sleep(99)", "was stopped")]
)
def test_a_crash_or_a_hang_costs_that_drawing_only(triangle, monkeypatch, script, cause):
    path = put("a.dwg", triangle)
    with monkeypatch.context() as patch:
        patch.setattr(child, "SCRIPT", put("stand_in.py", script.encode()).resolve())
        patch.setattr(limits, "DWG_SECONDS", 0.3 if "sleep" in script else 60)
        (message,) = dxf_bridge.check(path).messages
    assert (message.code, cause in message.text) == ("unreadable", True)
    assert forces(dxf_bridge.analyse(path)) == TRIANGLE


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a named pipe")
def test_the_library_ends_and_clears_up_when_its_parent_has_gone():
    Path("work").mkdir()
    os.mkfifo("work/drawing.dwg")  # on which it waits for ever
    subprocess.run([sys.executable, "-P", child.SCRIPT, "work", "99", "read"], input=b"", timeout=60)
    assert not Path("work").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="it needs signals")
def test_ctrl_c_stops_the_library_and_leaves_nothing(triangle, tmp_path):
    put("a.dwg", triangle)
    put("stand_in/acadsharp.py", b"import os, time\nopen('pid', 'w').write(str(os.getpid()))\ntime.sleep(99)")
    Path("temporary").mkdir()
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "stand_in"), "TMPDIR": str(tmp_path / "temporary")}
    with subprocess.Popen(
        [*COMMAND, "check", "a.dwg"],
        env=environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        while command.poll() is None and not (Path("pid").exists() and Path("pid").read_text()):
            time.sleep(0.02)
        command.send_signal(signal.SIGINT)
    assert (command.returncode, os.listdir("temporary")) == (130, [])  # noqa: PTH208
    with pytest.raises(ProcessLookupError):
        os.kill(int(Path("pid").read_text()), 0)


def test_the_overlay_is_dwg_and_the_results_drawing_says_that_it_is_a_copy(triangle):
    path = put("roof.dwg", triangle)
    (outcome,) = dxf_bridge.analyse_set(path, "out", formats=["dxf", "overlay", "json"])
    assert codes(outcome) == ["converted-copy"]
    files = outcome.files
    assert sorted(file.name for file in files) == ["roof.json", "roof.overlay.dwg", "roof.results.dxf"]
    space = opened("out/roof.overlay.dwg").modelspace()
    assert all(entity.dxf.layer.startswith("RESULT-") for entity in space)
    texts = " ".join(entity.dxf.text for entity in space.query("TEXT"))
    assert "50.0" in texts and "40.0" in texts
    assert b"CONVERTED COPY OF roof.dwg" in Path("out/roof.results.dxf").read_bytes()
    header = ezdxf.readfile("out/roof.results.dxf").header
    assert all(header["$PLIMMAX"]) and header["$DIMTXT"] and (header["$EXTNAMES"], header["$CELWEIGHT"]) == (1, -1)
    assert path.read_bytes() == triangle
    again = dxf_bridge.analyse("out/roof.results.dxf")
    assert forces(again) == TRIANGLE and not codes(again, "warning")


def test_an_attached_overlay_is_no_cause_for_a_warning(drawing):
    drawing.triangle().document.add_xref_def("results\\roof.overlay.dwg", "roof.overlay")
    drawing.space.add_blockref("roof.overlay", (0, 0))
    assert not codes(dxf_bridge.analyse(put("roof.dwg", as_dwg(drawing.document))), "warning")


def test_only_our_own_overlay_is_replaced_or_removed(triangle):
    run = dxf_bridge.analyse(put("roof.dwg", triangle))
    put("out/roof.overlay.dwg", triangle)
    with pytest.warns(UserWarning, match="kept-file"):
        run.write("out", ["overlay"])
    run.write("out", ["overlay"])
    dxf_bridge.check(put("roof.dxf", b"refused")).write("out", ["overlay"])
    assert sorted(file.name for file in Path("out").iterdir()) == ["roof.overlay.dwg", "roof.overlay.dwg.1.bak"]
    dxf_bridge.check(put("roof.dwg", triangle[:999])).write("out", ["overlay"])
    assert [file.read_bytes() for file in Path("out").iterdir()] == [triangle]


def test_a_dwg_and_a_dxf_of_one_name_keep_their_own_outputs(triangle):
    put("set/roof.dwg", triangle)
    put("set/broken.dwg", triangle[:999])
    put("set/roof.overlay.dwg", triangle)
    Drawing("set/roof.dxf").triangle("LOAD FY=-120").save()
    outcomes = dxf_bridge.analyse_set("set", "out", jobs=2, formats=["json"])
    assert [(o.source.name, o.status) for o in outcomes] == [
        ("broken.dwg", "refused"),
        ("roof.dwg", "solved"),
        ("roof.dxf", "solved"),
    ]
    dxf_bridge.analyse("set/roof.dwg").write("out", ["json"])  # alone, too
    for name, source in (("roof.json", "roof.dxf"), ("roof.dwg.json", "roof.dwg")):
        assert source in str(json.loads(Path("out", name).read_bytes())["source"])


def test_watch_follows_the_saves_of_a_dwg(triangle):
    path, stop, tensions = put("roof.dwg", triangle), Event(), []
    heavier = as_dwg(Drawing(None).triangle("LOAD FY=-120").document)

    def report(outcomes):
        tensions.append(outcomes[0].rows[0]["tension"])
        path.write_bytes(heavier) if len(tensions) == 1 else stop.set()

    keep_watching(lambda: [Task(path, Path("out"), options.Reading(), options.Writing(["json"]))], report, stop)
    assert tensions == pytest.approx([40, 80])


@pytest.mark.parametrize("command", [["template"], ["new", "pratt"]])
def test_template_and_new_write_dwg(command):
    assert main([*command, "a.dwg"]) == main([*command, "a.dxf"]) == 0
    assert Path("a.dwg").read_bytes().startswith(b"AC10")
    assert forces(dxf_bridge.analyse("a.dwg")) == pytest.approx(forces(dxf_bridge.analyse("a.dxf")))


def test_convert_to_dwg_spares_a_drawing_that_is_not_ours(drawing, triangle):
    source, theirs = str(drawing.triangle().save()), put("theirs.dwg", triangle)
    assert main(["convert", source, "theirs.dwg"]) == main(["template", "theirs.dwg"]) == 1
    assert main(["convert", "theirs.dwg", "theirs.dwg", "--force"]) == 1
    assert theirs.read_bytes() == triangle
    assert main(["convert", source, "ours.dwg"]) == main(["convert", "theirs.dwg", "ours.dwg"]) == 0
    assert forces(dxf_bridge.analyse("ours.dwg")) == TRIANGLE


def test_users_text_survives_in_a_dwg(drawing):
    text = "Träger Δ 屋 N/mm^ 2"  # which is how DXF spells N/mm^2
    again = opened(put("a.dwg", writer.dwg_bytes(drawing.note(text).document)))
    assert again.modelspace()[0].dxf.text == text


@pytest.mark.parametrize(("old", "new"), [(b"4000", b"4001"), (b"FY=-60", b"FY=-6"), (b"\nRAY", b"\nXLINE")])
def test_a_dwg_that_reads_back_differently_is_not_given_out(drawing, triangle, monkeypatch, old, new):
    drawing.chain(LEFT, APEX, RIGHT).note("LOAD FY=-60").space.add_ray((0, 0), (1, 0))
    monkeypatch.setattr(writer, "to_dwg_and_back", lambda dxf: child.Converted(triangle, dxf.replace(old, new), {}, []))
    with pytest.raises(dxf_bridge.Refused, match="read back differently"):
        writer.dwg_bytes(drawing.document)


def test_without_the_extra(triangle, monkeypatch, capsys):
    put("set/a.dwg", triangle)
    put("set/b.DWG", triangle)
    Drawing("set/a.dxf").triangle().save()
    monkeypatch.setattr(options, "find_spec", lambda name: None)
    for command in (["check", "set/a.dwg"], ["template", "t.dwg"], ["convert", "set/a.dxf", "t.dwg"]):
        assert main(command) == 1
        assert 'pip install "dxf-bridge[dwg]"' in capsys.readouterr().err
    assert [each.path.name for each in find_inputs(["set"])[0]] == ["a.dxf"]
    assert main(["check", "set"]) == 0
    assert "2 DWG files were left out" in capsys.readouterr().err
    with pytest.warns(UserWarning, match="2 DWG files were left out"):
        assert [o.status for o in dxf_bridge.analyse_set("set", "out", formats=["json"])] == ["solved"]


@pytest.mark.parametrize("name", ["footbridge", "floor-frame"])
def test_a_space_structure_gets_its_overlay(name):
    path = put(f"{name}.dwg", writer.dwg_of_dxf((SAMPLES / f"{name}.dxf").read_bytes()))
    (overlay,) = dxf_bridge.analyse(path).write("out", ["overlay"])
    assert opened(overlay).modelspace().query("POLYLINE")


def test_a_vertex_is_compared_by_its_place_and_its_polyline_by_its_colour():
    def drawn(top=3, colour=1, of_vertex=256):
        document = ezdxf.new()
        line = document.modelspace().add_polyline3d([(0, 0, 0), (1, 2, top)], dxfattribs={"color": colour})
        line.vertices[0].dxf.color = of_vertex
        return document

    others = (drawn(of_vertex=1), drawn(top=4), drawn(colour=2))
    assert [writer.first_difference(drawn(), other) is None for other in others] == [True, False, False]


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a limit on the size of files")
@pytest.mark.parametrize("spare", [-100, 100])  # no room for our copy, or none for the library's DXF
def test_a_full_disk_is_no_fault_of_the_drawing_and_is_not_remembered(triangle, spare):
    import resource

    put("set/a.dwg", triangle)
    words, size = [*COMMAND, "analyse", "set", "--formats", "json", "--skip-unchanged"], len(triangle) + spare
    done = subprocess.run(
        words,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
    )
    assert done.returncode == 1 and "unwritable" in done.stderr and "room in the temporary folder" in done.stderr
    assert "damaged" not in done.stderr and "Traceback" not in done.stderr
    assert main(words[len(COMMAND) :]) == 0
