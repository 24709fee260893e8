import csv
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from queue import Queue
from threading import Event, Thread

import ezdxf
import pytest

from drafting import Drawing
from dxf_bridge.command.main import main
from dxf_bridge.options import Reading, Writing
from dxf_bridge.sets import watch
from dxf_bridge.sets.tasks import Task, perform
from dxf_bridge.sets.watch import keep_watching
from dxf_bridge.writing import outputs
from dxf_bridge.writing.drawn import DrawnOutputs


def test_watch_survives_half_saves_renames_and_locks(drawing):
    reports, stop = Queue(), Event()
    task = Task(drawing.triangle().save(), Path("results"), Reading(), Writing("json,overlay"))
    thread = Thread(target=keep_watching, args=(lambda: [task], reports.put, stop))
    thread.start()

    def latest():
        (outcome,) = reports.get(timeout=60)
        return outcome.status, outcome.rows[0].get("tension")

    try:
        assert latest() == ("solved", pytest.approx(40))
        Drawing(Path("next.tmp")).triangle("LOAD FY=-120").save()
        drawing.path.write_bytes(drawing.path.read_bytes()[:5000])
        time.sleep(0.3)
        Path("next.tmp").replace(drawing.path)
        assert latest() == ("solved", pytest.approx(80))
        (locked := Path("results/truss.overlay.dxf")).unlink()
        locked.mkdir()  # like a lock, this makes the file impossible to replace
        Path("truss.notes.txt").write_text("LOAD FY=-60 AT=4000,3000")
        assert latest() == ("failed", None)
        locked.rmdir()
        assert latest() == ("solved", pytest.approx(120))
    finally:
        stop.set()
        thread.join()


def test_the_overlay_is_in_place_before_any_other_output_is_begun(drawing, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    task = Task(drawing.triangle().save(), Path("results"), Reading(), Writing("json,pdf,dxf,overlay"))
    perform(task)
    Path("truss.notes.txt").write_text("LOAD FY=-60 AT=4000,3000")
    seen, stop, result_json = [], Event(), outputs.result_json

    def texts(folder):
        return sorted(text.dxf.text for text in ezdxf.readfile(f"{folder}/truss.overlay.dxf").query("TEXT"))

    old = texts("results")
    perform(replace(task, folder=Path("plain")))
    monkeypatch.setattr(outputs, "result_json", lambda run: (seen.append(texts("results")), result_json(run))[1])
    keep_watching(lambda: [task], lambda outcomes: stop.set(), stop)
    assert seen == [texts("plain")] != [old]
    for name in ("truss.json", "truss.pdf"):
        assert Path("results", name).read_bytes() == Path("plain", name).read_bytes()


def test_an_overlay_that_cannot_be_made_is_not_left_stale(drawing, monkeypatch):
    task = Task(drawing.triangle().save(), Path("results"), Reading(), Writing("json,overlay"), overlay_first=True)
    assert perform(task).status == "solved"
    monkeypatch.setattr(DrawnOutputs, "overlay", lambda self: 1 / 0)
    assert perform(task).status == "failed"
    assert [file.name for file in Path("results").iterdir()] == ["truss.json"]


@pytest.fixture
def summary_becomes(monkeypatch):
    """Watches a folder of two drawings, and gives a function that waits for these rows in its summary."""
    Path("in").mkdir()
    for name in "ab":
        Drawing(Path(f"in/{name}.dxf")).triangle().save()
    stop = Event()
    monkeypatch.setattr(watch, "keep_watching", partial(watch_until, stop))
    monkeypatch.setattr(watch, "PATIENCE", 0.2)
    thread = Thread(target=main, args=(["analyse", "in", "--watch", "--formats", "json", "--set", "set.pdf"],))
    thread.start()

    def wait_for(*wanted):
        for _ in range(1200):
            if (path := Path("results/summary.csv")).exists():
                rows = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines())
                if tuple(f"{row['file']} {row['tension'] or row['status']}" for row in rows) == wanted:
                    return
            time.sleep(0.05)
        pytest.fail(f"the summary never became {wanted}")

    try:
        wait_for("a.dxf 40", "b.dxf 40")
        yield wait_for
    finally:
        stop.set()
        thread.join()


def watch_until(stop, plan, report):
    keep_watching(plan, report, stop)
    raise KeyboardInterrupt


def test_a_deleted_drawing_leaves_the_summary(summary_becomes, capsys):
    Path("in/a.dxf").rename("a.dxf")
    summary_becomes("b.dxf 40")
    Path("in/b.dxf").unlink()
    summary_becomes()
    Path("a.dxf").rename("in/a.dxf")
    summary_becomes("a.dxf 40")
    assert not capsys.readouterr().err


def test_a_locked_drawing_is_tried_again(summary_becomes, monkeypatch):
    def open_unless_locked(path, *arguments, real=Path.open, **options):
        if path.name == "a.dxf" and not released.is_set():
            raise PermissionError(13, "Permission denied")
        return real(path, *arguments, **options)

    released, before = Event(), Path("results/a.json").read_bytes()
    monkeypatch.setattr(Path, "open", open_unless_locked)
    Drawing(Path("in/a.dxf")).triangle("LOAD FY=-120").save()
    summary_becomes("a.dxf refused", "b.dxf 40")
    assert Path("results/a.json").read_bytes() == before
    released.set()
    summary_becomes("a.dxf 80", "b.dxf 40")
