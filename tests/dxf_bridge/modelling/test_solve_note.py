"""The SOLVE note: what it asks for, how it is refused, and how its results and settings are written."""

import csv
import json
import math

import pytest

import dxf_bridge
from analysis import Stability
from drafting import APEX, DRAWINGS, Drawing, codes
from dxf_bridge.command.main import main

CASES = DRAWINGS / "stability"
ALL = "SOLVE ORDER=2 BUCKLING=2 MODES=2 MASS=DEAD + 0.3 LIVE"
ASKED = Stability(2, 2, 2, {"DEAD": 1.0, "LIVE": 0.3}, 9806.65)


def truss(tmp_path, *notes):
    drawing = Drawing(tmp_path / "truss.dxf").triangle("LOAD CASE=DEAD FY=-10", "SECTION A=1000 E=200 I=1e7")
    drawing.note("LOAD CASE=LIVE FY=-20", APEX).note("COMBO ULS = 1.35 DEAD + 1.5 LIVE")
    for note in notes:
        drawing.note(note)
    return drawing


def asked(run):
    assert run.status == "solved", run.messages
    return run.structures[0].model.stability


def result(path, tmp_path):
    (written,) = dxf_bridge.check(path).write(tmp_path, "json")
    return json.loads(written.read_text())["structures"][0]


@pytest.mark.parametrize(
    "notes",
    [
        [ALL],
        ["solve order: 2, buckling: 2, modes=2, mass: dead + 0,3 live # for the record"],
        ["SOLVE ORDER=2 BUCKLING=2", "SOLVE MASS=0.3*LIVE + DEAD MODES=2", ALL],
        ["COMBO SLS = DEAD + 0.3 LIVE", "SOLVE ORDER=2.0 BUCKLING=2 MODES=2 MASS=SLS"],
    ],
)
def test_spellings(tmp_path, notes):
    assert asked(truss(tmp_path, *notes).check()) == ASKED


def test_a_mass_goes_on_in_the_next_line(tmp_path):
    drawing = truss(tmp_path)
    drawing.space.add_mtext(ALL.replace(" +", "\\P+"), {"layer": "ANALYSIS", "insert": (0, -4000)})
    assert asked(drawing.check()) == ASKED


def test_the_drawing_turns_off_what_a_notes_file_asks_for(tmp_path):
    (tmp_path / "truss.notes.txt").write_text(ALL)
    assert asked(truss(tmp_path, "SOLVE ORDER=1 MODES=0").check()) == Stability(buckling=2)


@pytest.mark.parametrize("caption", ["SOLVE", "SOLVE BY METHOD OF JOINTS", "SOLVE ORDER: 2"])
def test_a_caption_asks_for_nothing(tmp_path, caption):
    run = truss(tmp_path, caption).check()
    assert asked(run).is_linear and codes(run) == ["not-understood"]


@pytest.mark.parametrize(
    ("notes", "cause", "line"),
    [
        (["SOLVE ORDER=3"], "must be 1 or 2", None),
        (["SOLVE MODES=0.5 MASS=DEAD"], "whole number", None),
        (["SOLVE MODES=1000"], "0 to 100", None),
        (["SOLVE MODE=3"], "no key", "SOLVE MODES=3"),
        (["SOLVE MASS=DEAD"], "none is asked for", "SOLVE MASS=DEAD MODES=3"),
        (["SOLVE MODES=1 MASS=DEAD or LIVE"], "alternatives", None),
        (["SOLVE MODES=1 MASS=DEAD - LIVE"], "negative", None),
        (["SOLVE MODES=1 MASS=0 DEAD"], "nothing", None),
        (["SOLVE MODES=1 MASS=DAED"], "no case DAED", "SOLVE MODES=1 MASS=DEAD"),
        (
            ["MOVING CASE=VAN LAYER=TRUSS Y=0 AXLES=5", "SOLVE MODES=1 MASS=DEAD + VAN"],
            "moving load VAN",
            None,
        ),
        (["SOLVE ORDER=1", "SOLVE ORDER=2 BUCKLING=1"], "disagrees", None),
    ],
)
def test_a_bad_note_gets_its_cause_and_the_line_to_write(tmp_path, notes, cause, line):
    (error,) = [message for message in truss(tmp_path, *notes).check().messages if message.level == "error"]
    assert error.code == "bad-note" and cause in error.text
    assert f'"{line}"' in error.text if line else " Write " not in error.text


def test_modes_need_a_length_unit(tmp_path):
    drawing = Drawing(tmp_path / "bar.dxf").chain((0, 0), (4, 0)).block("PIN", (0, 0)).block("ROLLER", (4, 0))
    drawing.note("SECTION A=0.01 E=2e8").note("LOAD FY=-1 AT=4,0").note("SOLVE MODES=1 MASS=LOAD")
    assert codes(drawing.check(), "error") == ["units"]


def test_each_structure_takes_the_mass_that_is_on_it(tmp_path):
    drawing = truss(tmp_path, "SOLVE MODES=1 MASS=DEAD + LIVE")
    drawing.chain((20000, 0), (24000, 3000), (28000, 0), (20000, 0)).block("PIN", (20000, 0))
    drawing.block("ROLLER", (28000, 0)).note("LOAD CASE=DEAD FY=-10", (24000, 3000))
    both, dead = (structure.solution.vibration.frequencies[0] for structure in drawing.analyse().structures)
    assert dead / both == pytest.approx(math.sqrt(30 / 10))


def test_a_mass_that_cannot_be_read_never_becomes_self_weight(tmp_path):
    drawing = truss(tmp_path, "SECTION DENSITY=7850 kg/m3", "SOLVE MODES=1 MASS=DEAD + PUMP")
    drawing.chain((20000, 0), (24000, 3000), (28000, 0), (20000, 0)).block("PIN", (20000, 0))
    drawing.block("ROLLER", (28000, 0)).note("LOAD CASE=PUMP FY=heavy", (24000, 3000))
    assert [structure.status for structure in drawing.check().structures] == ["refused", "refused"]


def test_result_keys_only_when_asked_for(tmp_path):
    plain = result(truss(tmp_path).save(), tmp_path)
    assert plain["order"] == 1 and not {"buckling", "buckled", "buckled_shapes", "frequencies", "modes"} & plain.keys()
    found = result(CASES / "two-bars.dxf", tmp_path)  # a tonne on two bars of 2 m, at 30 degrees
    (mode,) = found["modes"]
    stiffness = 2 * 210e6 / 2 * 0.5**2
    assert found["frequencies"] == [mode["frequency"]] == pytest.approx([math.sqrt(stiffness / 1000) / math.tau])
    assert mode["shares"] == pytest.approx([0, 1, 0], abs=1e-6) and found["mass"]["weight"] == pytest.approx(9.80665)
    assert max(mode["displacements"].values(), key=lambda move: move[1]) == pytest.approx([0, 1, 0], abs=1e-6)
    assert [shape["factor"] for shape in found["buckled_shapes"]] == found["buckling"]["LOAD"]


def test_past_buckling_is_refused_with_its_factor_and_place(tmp_path):
    run = dxf_bridge.check(CASES / "past-buckling.dxf")
    (error,) = [message for message in run.messages if message.level == "error"]
    assert error.code == "buckled" and error.at == pytest.approx((0, 2, 0)) and error.handles
    found = result(CASES / "past-buckling.dxf", tmp_path)
    assert found["status"] == "refused" and found["buckled"]["case"] == "ULS"
    assert found["buckled"]["factor"] == pytest.approx(1 / 1.2, rel=0.01)


def test_terminal_and_summary(tmp_path, capsys):
    assert main(["analyse", str(CASES / "sway.dxf"), "-o", str(tmp_path), "--formats", "json"]) == 0
    said = capsys.readouterr().out
    assert "second order" in said and "Lowest factor 2.50 in its plane, ULS" in said and len(said.splitlines()) <= 22
    files = [str(CASES / f"{name}.dxf") for name in ("sway", "beam-frequencies", "past-buckling")]
    for _ in range(2):
        main(["analyse", *files, "-o", str(tmp_path), "--formats", "json", "--jobs", "1"])
    assert not list(tmp_path.glob("*.bak"))
    with (tmp_path / "summary.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    factors = sorted(float(row["buckling_factor"]) for row in rows if row["buckling_factor"])
    assert factors == pytest.approx([1 / 1.2, 2.5], rel=0.01)
    first = math.pi / 2 * math.sqrt(200e9 * 8e-5 / (7850 * 5e-3)) / 10**2
    assert [float(row["frequency"]) for row in rows if row["frequency"]] == pytest.approx([first], rel=0.01)


def test_check_says_what_is_asked_for_and_never_calls_a_buckled_truss_solved(tmp_path, capsys):
    main(["check", str(truss(tmp_path, ALL).save())])
    assert "2 buckling factors; 2 modes of vibration, with the mass of DEAD + 0.3 LIVE" in capsys.readouterr().out
    main(["check", str(truss(tmp_path, "COMBO ULS2 = 200 DEAD", "SOLVE BUCKLING=1").save())])
    assert "solved, but it buckles" in capsys.readouterr().out


def test_settings_go_through_model_json_and_back_to_a_drawing(tmp_path):
    dxf_bridge.convert(truss(tmp_path, ALL).save(), model := tmp_path / "model.json")
    assert json.loads(model.read_text())["format"] == 2
    assert "not-held" not in [message.code for message in dxf_bridge.convert(model, tmp_path / "back.dxf")]
    assert asked(dxf_bridge.check(model)) == asked(dxf_bridge.check(tmp_path / "back.dxf")) == ASKED


@pytest.mark.parametrize("ending", ["ifc", "inp"])
def test_other_formats_say_that_they_do_not_hold_them(tmp_path, ending):
    messages = dxf_bridge.convert(truss(tmp_path, ALL).save(), tmp_path / f"model.{ending}")
    assert any(message.code == "not-held" and "SOLVE" in message.text for message in messages)


@pytest.mark.parametrize(
    "settings",
    [{"order": 3}, {"modes": 0.5}, {"mass": {"DEAD": 1}}, {"modes": 1, "mass": {"SNOW": 1}}, {"gravity": 9.81}],
)
def test_bad_settings_in_model_json(tmp_path, settings):
    dxf_bridge.convert(truss(tmp_path).save(), model := tmp_path / "model.json")
    data = json.loads(model.read_text())
    data["structures"][0]["stability"] = settings
    model.write_text(json.dumps(data))
    assert codes(dxf_bridge.check(model), "error") == ["bad-model"]
