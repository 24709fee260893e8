"""Notes that are given as text are read as a --notes file is."""

from hashlib import sha256

import pytest

import dxf_bridge
from drafting import TRIANGLE, forces
from dxf_bridge import limits
from dxf_bridge.options import Reading
from dxf_bridge.reading import read_and_solve
from dxf_bridge.stored import GivenNotes

LOAD = "# Toit de l’école\r\nLOAD AT=4000,3000 FY=-60\n"


def read_with(path, text):
    project = read_and_solve(path, path.read_bytes(), [GivenNotes(None, text=text)], Reading())
    return dxf_bridge.Run(source=path, messages=project.messages, project=project)


def test_text_is_read_and_has_the_checksum_of_its_utf8_bytes(drawing):
    run = read_with(drawing.triangle(load=None).save(), LOAD)
    assert forces(run) == TRIANGLE
    assert [file.checksum for file in run.project.stored.files] == [sha256(LOAD.encode()).hexdigest()]


def test_a_message_names_the_line_of_the_text(drawing):
    run = read_with(drawing.triangle().save(), "# Loads\n\nLAOD FY=-60")
    assert [message.text.partition(":")[0] for message in run.messages] == ["notes given as text, line 3"]


def test_the_results_drawing_keeps_the_text_until_new_text_replaces_it(drawing):
    (results,) = read_with(drawing.triangle(load=None).save(), LOAD).write("out", formats=["dxf"])
    assert forces(dxf_bridge.analyse(results)) == TRIANGLE
    assert forces(read_with(results, LOAD.replace("-60", "-30"))) == pytest.approx([-25, -25, 20])


def test_text_has_the_size_limit_of_a_file(drawing, monkeypatch):
    monkeypatch.setattr(limits, "NOTES_BYTES", 10)
    with pytest.raises(dxf_bridge.Refused, match="limit"):
        read_with(drawing.triangle().save(), LOAD)


def test_a_model_file_takes_no_notes(drawing, tmp_path):
    dxf_bridge.convert(drawing.triangle().save(), model := tmp_path / "model.json")
    with pytest.raises(dxf_bridge.Refused, match="apply to DXF drawings"):
        read_with(model, LOAD)
