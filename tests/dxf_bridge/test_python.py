"""What a script gets beside the files: tables, short reprs, and notes without a file."""

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import analysis
import dxf_bridge
from drafting import SAMPLES

TABLES = ["members", "joints", "reactions", "envelopes", "design"]
LOADS = ["LOAD CASE=A FY=-60 AT=4000,3000", "LOAD CASE=B FY=-30 AT=4000,3000"]


@pytest.mark.parametrize(("sample", "method"), [("steel-roof", "stiffness"), ("flat-bent", "girder")])
def test_a_table_has_the_columns_and_values_of_its_csv_file(sample, method):
    run = dxf_bridge.analyse(SAMPLES / f"{sample}.dxf", method=method)
    for file in run.write(".", "csv"):
        table = run.structures[0].solution.table(file.suffixes[0][1:])
        heading, *rows = csv.reader(file.read_text(encoding="utf-8-sig").splitlines())
        assert list(table) == heading
        for column, cells in zip(table.values(), zip(*rows, strict=True), strict=True):
            if column.dtype == object:
                assert column.tolist() == list(cells)
            else:
                assert column == pytest.approx([float(cell or "nan") for cell in cells], nan_ok=True)


def test_the_tables_of_a_model_from_arrays_agree_with_statics():
    joints, fixed = [(0, 0), (4, 3), (8, 0)], [(1, 1), (0, 0), (0, 1)]
    model = analysis.truss(joints, [(0, 1), (1, 2), (0, 2)], fixed=fixed, loads={"=D": [(0, 0), (0, -60), (0, 0)]})
    solution = analysis.solve(replace(model, combinations={"U": {"=D": 2.0}}))
    members, reactions = solution.table("members"), solution.table("reactions")
    assert members["case"].tolist() == ["=D"] * 3 + ["U"] * 3
    assert members["axial"] == pytest.approx([-50, -50, 40, -100, -100, 80])
    assert members["state"].tolist() == list("CCTCCT")
    assert np.isnan(members["max_moment_z"]).all()
    assert (reactions["x"].tolist(), reactions["fy"]) == ([0, 8, 0, 8], pytest.approx([30, 30, 60, 60]))
    assert [len({len(column) for column in solution.table(name).values()}) for name in TABLES] == [1] * 5
    assert not len(solution.table("design")["ratio"])
    with pytest.raises(ValueError, match="members, joints"):
        solution.table("forces")


def test_reprs_are_short():
    run = dxf_bridge.analyse(SAMPLES / "roof-truss.dxf", notes="SOLVE BUCKLING=1 MODES=1")
    structure = run.structures[0]
    solution, model = structure.solution, structure.model
    things = [run, structure, model, solution, solution.design, solution.envelope, solution.vibration, *run.messages]
    things += [*model.cases.values(), *solution.values(), *solution.envelopes.values(), *solution.buckling.values()]
    assert [repr(thing) for thing in things if len(repr(thing)) > 300 or "\n" in repr(thing)] == []


@pytest.mark.parametrize("notes", ["\n".join(LOADS), LOADS, ["a=1.txt", LOADS[1]]])
def test_notes_may_be_text_and_are_kept_in_the_results_drawing(drawing, notes):
    Path("a=1.txt").write_text(LOADS[0])
    run = dxf_bridge.analyse(drawing.triangle(None).save(), notes=notes)
    for each in (run, dxf_bridge.analyse(run.write("out", "dxf")[0])):
        solution = each.structures[0].solution
        assert [solution[case].axial.max() for case in "AB"] == pytest.approx([40, 20])


def test_a_fault_in_text_names_its_line_and_a_missing_file_is_still_a_file(drawing):
    path = drawing.triangle().save()
    assert "notes given as text, line 2" in dxf_bridge.check(path, notes=f"{LOADS[0]}\nLOAD FU=1").messages[0].text
    assert dxf_bridge.check(path, notes="office.txt").messages[0].code == "unreadable"


def test_a_set_is_not_skipped_when_its_text_changes(drawing):
    path = drawing.triangle(None).save()
    runs = [dxf_bridge.analyse_set(path, notes=LOADS[k], formats="json", skip_unchanged=True) for k in (0, 0, 1)]
    assert [outcome.skipped for (outcome,) in runs] == [False, True, False]
