import io
import re
import sys
import time
from pathlib import Path

import pytest

import analysis
import designs
from analysis.progress import begin, listening
from dxf_bridge import terminal
from dxf_bridge.command.main import main
from dxf_bridge.writing import outputs


class Console(io.TextIOWrapper):
    def __init__(self, is_terminal=True):
        super().__init__(io.BytesIO(), encoding="cp1252", newline="", write_through=True)
        self.is_terminal = is_terminal

    def isatty(self):
        return self.is_terminal

    @property
    def text(self):
        return self.buffer.getvalue().decode("cp1252")

    @property
    def left_on_screen(self):
        lines = []
        for line in self.text.split("\n"):
            lines.append("")
            for part in line.split("\r"):
                lines[-1] = part + lines[-1][len(part) :]
        return [line.rstrip() for line in lines]

    def wait_for(self, words):
        for _ in range(3000):
            if words in self.text:
                return
            time.sleep(0.01)
        pytest.fail(f"{words} never showed")


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(terminal, "QUIET", 0.0)
    monkeypatch.setattr(terminal, "TICK", 0.005)


def test_a_long_run_names_its_stages_and_leaves_only_its_messages(drawing, monkeypatch, impatient):
    path, plain, console = drawing.triangle().save(), Console(is_terminal=False), Console()
    Path("truss.notes.txt").write_text("LOAD FY=-60 AT=99000,3000")
    monkeypatch.setattr(sys, "stderr", plain)
    main(["analyse", str(path), "--formats", "json"])
    assert "error" in plain.text and "\r" not in plain.text

    def slow(stage):
        begin(stage)
        console.wait_for(stage)

    monkeypatch.setattr(sys, "stderr", console)
    monkeypatch.setattr(outputs, "begin", slow)
    main(["analyse", str(path), "--formats", "json,pdf"])
    assert {"writing", "sheets"} <= set(re.findall(r"\rdxf-bridge: (\w+), \d+ s", console.text))
    assert console.left_on_screen == plain.left_on_screen


def test_a_short_run_shows_nothing(monkeypatch):
    monkeypatch.setattr(terminal, "QUIET", 600.0)
    monkeypatch.setattr(sys, "stderr", console := Console())
    with terminal.progress_line():
        begin("solving")
    assert not console.text


def test_an_interrupt_rubs_the_line_out(monkeypatch, impatient):
    monkeypatch.setattr(sys, "stderr", console := Console())
    with pytest.raises(KeyboardInterrupt), terminal.progress_line():
        console.wait_for("reading")
        raise KeyboardInterrupt
    assert console.left_on_screen == [""]


def test_the_mechanics_tell_their_stages_and_print_nothing(capsys):
    model, stages = designs.girder(2), []
    with listening(stages.append):
        analysis.solve(model)
        analysis.solve(designs.with_design(model, choices=[analysis.Choice([0, 1], "SHS 100x100*")]))
    analysis.solve(model)
    assert stages == ["solving", "design", "solving", "sizing", "solving"]
    assert capsys.readouterr() == ("", "")
