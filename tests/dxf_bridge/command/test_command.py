import sys
from pathlib import Path

import ezdxf
import pytest

import dxf_bridge
from commands import COMMAND, run
from drafting import APEX, DRAWINGS, LEFT, RIGHT, SAMPLES
from dxf_bridge.command.main import main


def test_template_runs_without_a_warning(capsys):
    assert main(["template", "start.dxf"]) == main(["analyze", "start.dxf"]) == 0
    said = capsys.readouterr()
    assert (said.err, len(list(Path("results").iterdir()))) == ("", 7)
    assert all(
        word in said.out
        for word in ("9000 x 2250 mm", "tension", "compression", "deflection", "reactions", "start.pdf")
    )
    assert main(["template", "start.dxf"]) == 0
    ezdxf.readfile("start.dxf").save()
    assert main(["template", "start.dxf"]) == 1


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.dxf")), ids=lambda path: path.stem)
def test_samples_are_clean(sample):
    assert not dxf_bridge.analyse(sample).messages


@pytest.mark.parametrize(
    "words",
    [
        "",
        "analyse",
        "analyse a.dxf --formats doc",
        "analyse a.dxf --sheet B9",
        "analyse a.dxf --jobs 0",
        "analyse a.dxf --tolerance wide",
        "new arch a.dxf",
    ],
)
def test_wrong_calls(words):
    with pytest.raises(SystemExit) as caught:
        main(words.split())
    assert caught.value.code == 2


def test_bad_input_and_output(drawing, capsys):
    Path("taken").write_text("a file")
    for words, cause in (
        ("missing.dxf", "does not exist"),
        ("none/*.dxf", "No drawing"),
        (f"{drawing.triangle().save().name} -o taken", "cannot be written"),
        ("truss.dxf --notes no.txt", "does not exist"),
    ):
        assert main(["analyse", *words.split()]) == 1
        assert cause in capsys.readouterr().err
    assert sorted(file.name for file in Path().iterdir()) == ["taken", "truss.dxf"]


def test_check_gives_starter_notes_that_invent_nothing(drawing, capsys):
    drawing.document.units = 4
    assert main(["check", str(drawing.chain(LEFT, APEX, RIGHT, LEFT, layer="0").save())]) == 1
    said = capsys.readouterr().out
    assert "8000 x 3000 mm, 3 joints" in said
    (notes := Path("truss.notes.txt")).write_text(starter := said[said.index("# Starter") :])
    assert [message.code for message in dxf_bridge.check(drawing.path).messages] == ["no-support", "no-loads"]
    for blank, filled in (
        ("PIN AT=?", "PIN AT=0,0"),
        ("ROLLER AT=?", "ROLLER AT=8000,0"),
        ("LOAD CASE=DEAD FY=-? AT=?", "LOAD FY=-1 AT=4000,3000"),
    ):
        starter = starter.replace(f"# {blank}", filled)
    notes.write_text(starter)
    assert main(["check", "truss.dxf"]) == 0
    assert not Path("results").exists()


def test_same_input_gives_the_same_bytes():
    for seed in "12":
        done = run(
            *COMMAND,
            "analyse",
            DRAWINGS / "core" / "tower-25.dxf",
            "-o",
            seed,
            "--report",
            "--formats",
            "pdf,json,csv",
            SOURCE_DATE_EPOCH="1700000000",
            PYTHONHASHSEED=seed,
        )
        assert done.returncode == 0
    assert [file.read_bytes() for file in sorted(Path("1").iterdir())] == [
        file.read_bytes() for file in sorted(Path("2").iterdir())
    ]


def test_users_own_modules_and_a_plain_console(drawing):
    for name in ("analysis.py", "plotting.py"):
        Path(name).write_text("raise SystemExit('the wrong module')")
    drawing.triangle().note("MARK NAME=Ферма").save()
    for start in (COMMAND, [sys.executable, "-m", "dxf_bridge"]):
        done = run(*start, "analyse", "truss.dxf", "--formats", "json", PYTHONPATH=".", PYTHONIOENCODING="ascii")
        assert (done.returncode, done.stderr) == (0, "")
    script = "import sys; sys.path.insert(0, ''); import dxf_bridge"  # an embedded Python does not look here by itself
    assert "analysis.py shadows" in run(sys.executable, "-c", script).stderr


@pytest.mark.parametrize(
    ("words", "absent"),
    [
        ("--help", ["numpy"]),
        ("analyse truss.dxf --formats json,csv", ["matplotlib", "plotting.views", "plotting.paper.metrics"]),
    ],
)
def test_libraries_load_late(drawing, words, absent):
    drawing.triangle().save()
    done = run(sys.executable, "-X", "importtime", "-m", "dxf_bridge", *words.split())
    assert (done.returncode, "argparse" in done.stderr) == (0, True)
    assert not [module for module in absent if f" {module}\n" in done.stderr]
