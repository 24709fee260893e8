"""Every stored drawing gives its stored answer, and keeps it through each output and format."""

import ezdxf
import numpy as np
import pytest

import dxf_bridge
from answers import assert_answer, assert_message, assert_outcome, expected, options_for
from drafting import DRAWINGS, SAMPLES
from dxf_bridge.command.main import main


def stored(*kinds):
    drawings = sorted(path for kind in kinds for path in (DRAWINGS / kind).glob("*.dxf"))
    return pytest.mark.parametrize("path", drawings, ids=[path.stem for path in drawings])


@stored("core", "drafting", "effects", "frames", "plates")
def test_answer_and_again_from_the_results_drawing(path, tmp_path):
    wanted = expected(path)
    run = dxf_bridge.analyse(path, **options_for(wanted))
    assert_answer(run, wanted)
    if "message" in wanted:
        assert_message(run, wanted["message"])
    assert not (wanted.get("quiet") and run.messages)
    (written,) = run.write(tmp_path, ["dxf"])
    assert not ezdxf.readfile(written).audit().has_errors
    assert_answer(dxf_bridge.analyse(written, method=run.method), wanted)


@stored("modelling", "jobs", "stability")
def test_a_job_said_in_a_few_lines(path, tmp_path):
    run = dxf_bridge.check(path)
    assert_outcome(run, expected(path))
    (written,) = run.write(tmp_path, ["dxf"])
    assert_outcome(again := dxf_bridge.check(written), expected(path))
    assert again.passes == run.passes
    assert run.passes or expected(path).get("exit") != 0


@stored("design")
def test_a_design(path):
    run, wanted = dxf_bridge.check(path), expected(path)
    assert_outcome(run, wanted)
    assert (1 if run.status == "refused" else 0 if run.passes else 3) in np.ravel(wanted.get("exit", 0))
    if "design" in wanted:
        assert run.structures[0].solution.design.status == wanted["design"]
    if "section" in wanted:
        assert run.structures[0].model.section_names == (wanted["section"],)


@stored("faults")
def test_what_once_gave_a_wrong_number(path, tmp_path):
    run = dxf_bridge.check(path)
    assert_outcome(run, expected(path))
    assert run.write(tmp_path, "json,csv,pdf")


@stored("slips")
def test_a_slip_of_the_pen_gives_no_pass(path, tmp_path):
    run, wanted = dxf_bridge.check(path), expected(path)
    assert_outcome(run, wanted)
    status = 1 if run.status == "refused" else 0 if run.passes else 3
    assert any(status in np.ravel(each.get("exit", 0)) for each in wanted.get("either", [wanted]))
    assert run.write(tmp_path, "json,csv,dxf")


@stored("refused")
def test_refusal(path, tmp_path):
    if path.stem == "dwg-renamed":
        pytest.importorskip("acadsharp_native")
    wanted = expected(path)
    with pytest.raises(dxf_bridge.Refused) as caught:
        dxf_bridge.analyse(path)
    run = caught.value.run
    assert_message(run, wanted["message"])
    assert sum(structure.mechanisms for structure in run.structures) == wanted.get("mechanisms", 0)
    written = {file.name.removeprefix(path.stem) for file in run.write(tmp_path)}
    assert written == ({".json"} if wanted["message"]["code"] == "unreadable" else {".json", ".pdf", ".results.dxf"})


@stored("core", "effects", "frames")
@pytest.mark.parametrize("ending", ["json", "ifc"])
def test_trip_through_another_format(path, ending, tmp_path):
    wanted = expected(path)
    dxf_bridge.convert(path, between := tmp_path / f"model.{ending}")
    assert not [m for m in dxf_bridge.convert(between, tmp_path / "back.dxf") if m.code == "not-held"]
    for each in (between, tmp_path / "back.dxf"):
        assert_answer(dxf_bridge.analyse(each, **options_for(wanted)), wanted)


def test_reprs_are_one_short_line(drawing):
    run = drawing.triangle().analyse()
    assert repr(run) == "<Run of truss.dxf: structure T1; solved>"
    assert repr(run.project) == "<Project: structure T1>"
    assert repr(run.structures[0]) == "<Structure T1: plane-truss, 3 joints, 3 members; solved>"
    assert repr(dxf_bridge.check("gone.dxf")) == "<Run of gone.dxf: no structure, 1 error; refused>"
    assert repr(dxf_bridge.analyse_set(drawing.path, formats=["json"])) == "[<Outcome of truss.dxf: solved>]"


def test_the_sag_of_loaded_bars_hides_neither_the_span_nor_its_own_part_in_it(capsys):
    main(["analyse", str(SAMPLES / "roof-truss.dxf"), "--formats", "json"])
    lines = [line.strip() for line in capsys.readouterr().out.splitlines()]
    largest, whole, local = (line for line in lines if "largest deflection" in line or " = L/" in line)
    assert largest.endswith("without the sag of loaded bars")
    assert (whole.partition(":")[0], local.partition(":")[0]) == ("Span 2–18, 15000 mm", "Local span 2–4, 1933 mm")
