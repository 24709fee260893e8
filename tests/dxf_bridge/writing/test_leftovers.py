"""What an earlier run, a killed run or a full disk leaves in the output folder."""

import os
import subprocess
import sys
import time
import warnings
from pathlib import Path

import pytest

import dxf_bridge
from commands import COMMAND
from drafting import Drawing
from dxf_bridge.command.main import main
from dxf_bridge.writing.parts import PARTIAL, PATIENCE

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="it needs file locks or limits")
STOPS_BEFORE_RENAMING = """
from pathlib import Path
from dxf_bridge.writing.parts import part_file
with part_file(Path("out"), b"whole") as part:
    print(flush=True)
    input()
    part.replace("out/theirs.txt")
"""


def draw(load=60, name="a"):
    Path("in").mkdir(exist_ok=True)
    return Drawing(Path(f"in/{name}.dxf")).triangle(f"LOAD FY=-{load}").save()


def parts():
    return list(Path("out").glob(f"*{PARTIAL}"))


@pytest.fixture
def report():
    """Of a drawing whose load has since been doubled."""
    (path,) = dxf_bridge.analyse(draw()).write("out", [], report=True)
    draw(120)
    return path


@pytest.mark.parametrize("inputs", ["in/a.dxf", "in"])
@pytest.mark.parametrize("is_stamped", [False, True])
def test_the_command_names_an_earlier_report_for_as_long_as_it_is_there(report, capsys, inputs, is_stamped):
    draw(name="b")
    report.write_bytes(report.read_bytes() + b"%checked" * is_stamped)
    for is_there in (True, True, False):
        if not is_there:
            report.unlink()
        assert main(f"analyse {inputs} -o out --formats json --skip-unchanged --jobs 1".split()) == 0
        assert ("earlier run, not refreshed: a.report.pdf" in capsys.readouterr().out) == is_there


def test_python_warns_of_an_earlier_report(report):
    with pytest.warns(UserWarning, match=r"earlier-output.*a\.report\.pdf"):
        dxf_bridge.analyse("in/a.dxf").write("out", ["json"])
    with pytest.warns(UserWarning, match=r"earlier-output.*a\.report\.pdf"):
        (outcome,) = dxf_bridge.analyse_set("in", "out", formats=["json"])
    assert outcome.older == [report] and report not in outcome.files


def test_a_run_may_write_its_own_outputs_one_by_one(report):
    run = dxf_bridge.analyse("in/a.dxf")
    with warnings.catch_warnings(action="error", category=UserWarning):
        run.write("out", [], report=True)
        run.write("out", ["json"])


@posix_only
@pytest.mark.parametrize(
    "command", ["analyse in/a.dxf -o out --formats json", "convert in/a.dxf out/a.json", "template out/t.dxf"]
)
def test_the_part_file_of_a_killed_run_goes_and_that_of_a_live_one_stays(command):
    draw()
    Path("out").mkdir()
    words, pipes = [sys.executable, "-c", STOPS_BEFORE_RENAMING], {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(words, **pipes) as killed, subprocess.Popen(words, **pipes) as live:
        assert killed.stdout.readline() and live.stdout.readline()
        killed.kill()
        killed.wait()
        assert len(parts()) == 2
        assert main(command.split()) == 0
        assert len(parts()) == 1
        live.communicate(b"\n")
    assert (Path("out/theirs.txt").read_bytes(), parts()) == (b"whole", [])


def test_another_machines_part_file_goes_only_when_it_is_old():
    Path("out").mkdir()
    old, new = (Path(f"out/.{name}{PARTIAL}") for name in ("0123456789ab", "ba9876543210"))
    for path in (old, new):
        path.write_bytes(b"half")
    os.utime(old, (time.time() - 2 * PATIENCE,) * 2)
    dxf_bridge.analyse(draw()).write("out", ["json"])
    assert parts() == [new]


@posix_only
@pytest.mark.parametrize("command", ["convert in/a.dxf out/a.xlsx", "analyse in/a.dxf -o out --formats saf"])
def test_a_full_disk_gives_one_line_that_names_the_workbook(command):
    import resource

    draw()
    done = subprocess.run(
        [*COMMAND, *command.split()],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
    )
    assert (done.returncode, list(Path().glob("out/*"))) == (1, [])
    assert (
        "workbook cannot be made in the temporary folder: File too large" in done.stderr.splitlines()[-1]
        and "Traceback" not in done.stderr
    )
