"""The starter notes of `check` run once their blanks are filled."""

import re

import dxf_bridge
from dxf_bridge.command.main import main


def test_starter_notes_for_a_space_frame_on_many_layers(drawing, capsys):
    feet = [(0, 0, 0), (6, 0, 0), (0, 6, 0)]
    drawing.document.units = 6
    for leg, (x, y, _) in enumerate(feet):
        for level in range(5):
            drawing.chain((x, y, level), (x, y, level + 1), layer=f"COLUMN-{leg}-{level}")
    drawing.chain((0, 0, 5), (6, 0, 5), (0, 6, 5), (0, 0, 5), layer="BEAM")
    assert main(["check", str(drawing.save())]) == 1
    said = capsys.readouterr().out
    starter = re.sub(r"(?m)^# (?=[A-Z]+ .*\?)", "", said[said.index("# Starter") :])
    for foot in feet:
        starter = starter.replace("PIN AT=?", f"PIN AT={foot}", 1)
    for blank, value in {
        "A=?": "A=0.01",
        "E=?": "E=2e8",
        "I=?": "I=1e-4",
        "J=?": "J=1e-4",
        "-? AT=?": "-5 AT=0,0,5",
    }.items():
        starter = starter.replace(blank, value)
    drawing.path.with_suffix(".notes.txt").write_text(starter)
    assert not dxf_bridge.analyse(drawing.path).messages


def test_totals_are_printed_only_for_what_was_solved(drawing, capsys):
    assert main(["check", str(drawing.triangle().save())]) == 0
    assert "total FY = -60 kN" in capsys.readouterr().out
    assert main(["check", str(drawing.note("LOAD FY=-5 AT=90000,0").save())]) == 1
    assert ": total" not in capsys.readouterr().out
