"""Each folder here was written by the release it is named after, and is never regenerated.

`stored/` has what a user may have kept, and `answers/` the result file that the release gave for each.
"""

import json
import shutil
from pathlib import Path

import pytest

import dxf_bridge
from dxf_bridge.options import has_dwg
from releases.interface import flags, public_names, result_attributes

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))
STORED = [path for release in RELEASES for path in sorted((release / "stored").iterdir()) if path.suffix != ".txt"]
HINGES = {"frame": ["5"]}  # 1.0.0 gave a hinge no rotation, which was wrong
WORDS = ("assumptions", "omissions", "reason", "description")  # sentences may be reworded
BY_POSITION = ("POSITIONAL_OR_KEYWORD", "POSITIONAL_ONLY")


def assert_holds(now, then, where=""):
    """Every key is still there with its value; new keys may have joined them."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{where}/{key}"
            if key not in WORDS:
                assert_holds(now[key], value, f"{where}/{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for index, value in enumerate(then):
            assert_holds(now[index], value, f"{where}/{index}")
    else:
        assert now == (pytest.approx(then, rel=1e-8, abs=1e-8) if isinstance(then, float) else then), where


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parents[1].name}/{path.name}")
def test_stored_files_give_their_stored_answers(path, tmp_path):
    if path.suffix == ".dwg" and not has_dwg():
        pytest.skip("the DWG library has no wheel for this machine")
    then = json.loads((path.parents[1] / "answers" / f"{path.name}.json").read_text(encoding="utf-8"))
    for file in path.parent.glob(f"{path.stem}.*"):  # with its notes file
        shutil.copy(file, tmp_path)
    (written,) = dxf_bridge.analyse(tmp_path / path.name).write("out", "json")
    now = json.loads(written.read_text(encoding="utf-8"))
    assert [m["code"] for m in now["messages"]] == [m["code"] for m in then["messages"]]
    assert now.keys() >= then.keys()
    for structure, ours in zip(then["structures"], now["structures"], strict=True):
        # 1.0.0 took a bar's force at mid-length for its largest, so its envelope is only a lower bound.
        for member, old in structure.pop("envelope", {}).items():
            new = ours["envelope"][member]
            assert new.keys() >= old.keys()
            assert new["tension"] >= old["tension"] - 1e-8 and new["compression"] <= old["compression"] + 1e-8
        for name, case in structure["cases"].items():
            for joint in HINGES.get(path.name.partition(".")[0], ()):
                case["displacements"][joint][3:] = ours["cases"][name]["displacements"][joint][3:]
            for extremes in case.get("extremes", {}).values():
                for extreme in extremes.values():
                    del extreme["at"]  # where a level diagram peaks depends on the machine's rounding
    assert_holds(now, {key: value for key, value in then.items() if key not in ("program", "messages")})


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_public_names_and_arguments_are_still_there(release):
    now = public_names()
    for name, then in json.loads((release / "interface.json").read_text())["names"].items():
        assert set(then.get("attributes", ())) <= set(now[name].get("attributes", ())), name
        arguments = now[name].get("arguments", [])
        for place, (argument, kind, default) in enumerate(then.get("arguments", ())):
            if argument.startswith("_"):
                continue
            if kind in BY_POSITION:
                assert arguments[place][:2] == [argument, kind], name
            assert argument in [each[0] for each in arguments], name
            assert default is None or [argument, kind, default] in arguments, name
        needed = [each for each in arguments if each[2] is None and not each[1].startswith("VAR")]
        assert len(needed) <= sum(each[2] is None for each in then.get("arguments", ())), name


def test_results_still_have_their_attributes():
    now = set(result_attributes())
    for release in RELEASES:
        assert set(json.loads((release / "interface.json").read_text()).get("results", ())) <= now


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_commands_and_flags_are_still_there(release):
    for command, then in json.loads((release / "interface.json").read_text())["commands"].items():
        assert set(then) <= set(flags(command)), command
