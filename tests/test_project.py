"""The project's own rules."""

import ast
import re
import runpy
import shutil
from importlib.util import find_spec
from pathlib import Path

import ezdxf
import pytest

from dxf_bridge.command.arguments import build_parser

ROOT = Path(__file__).parents[1]


def nodes(package):
    return [
        node
        for file in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
    ]


def test_every_message_code_is_documented():
    makers, used = (
        {
            "error",
            "warn",
            "info",
            "add",
            "fault",
            "refuse",
            "refusal",
            "failure",
            "Finding",
            "Message",
            "at_joints",
            "on_members",
        },
        set(),
    )
    for call in (node for node in (*nodes("analysis"), *nodes("dxf_bridge")) if isinstance(node, ast.Call)):
        if getattr(call.func, "attr", getattr(call.func, "id", "")) in makers:
            used |= {
                each.value
                for each in call.args[:3]
                if isinstance(each, ast.Constant) and re.fullmatch("[a-z][a-z-]+", str(each.value))
            }
    documented = set(
        re.findall(r"^\| `([a-z-]+)` \|", (ROOT / "docs" / "messages.md").read_text(encoding="utf-8"), re.MULTILINE)
    )
    given_by_name = {"bad-note", "kept-file", "earlier-output", "sag-not-judged"}
    assert (used | given_by_name) - {"error", "warning", "info"} == documented


def test_every_option_is_documented():
    text = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    commands = build_parser()._subparsers._group_actions[0].choices.values()
    assert not [
        flag for command in commands for flag in re.findall(r"--[a-z-]+", command.format_usage()) if flag not in text
    ]


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8").replace('"samples', f'"{ROOT.as_posix()}/samples')
    examples = [code for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL) if "__main__" not in code]
    names = {}
    for code in examples:
        if "import pandas" not in code or find_spec("pandas"):
            exec(code, names)
    assert names["result"].axial == pytest.approx([-50, -50, 40])


def test_the_samples_are_what_their_script_drafts(tmp_path):
    runpy.run_path(str(shutil.copy(ROOT / "samples" / "draft.py", tmp_path)), run_name="__main__")
    for sample in (ROOT / "samples").glob("*.dxf"):
        kept, drafted = (ezdxf.readfile(path) for path in (sample, tmp_path / sample.name))
        assert [each.dxftype() for each in kept.modelspace()] == [each.dxftype() for each in drafted.modelspace()]
        assert kept.header["$DIMASZ"] < kept.header["$DIMTXT"]  # LibreCAD draws every arrow at this size
