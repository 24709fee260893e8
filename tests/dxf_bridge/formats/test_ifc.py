import ifcopenshell
import ifcopenshell.validate
import numpy as np
import pytest

import dxf_bridge
from drafting import DRAWINGS, TRIANGLE, forces


@pytest.mark.parametrize("name", ["effects/misfit-settlement-heat", "frames/gabled"])
def test_ifc_is_valid_and_holds_the_results(tmp_path, name):
    run = dxf_bridge.analyse(DRAWINGS / f"{name}.dxf")
    (path,) = run.write(tmp_path, "ifc")
    ifcopenshell.validate.validate(str(path), log := ifcopenshell.validate.json_logger(), express_rules=True)
    assert not log.statements
    file, solution = ifcopenshell.open(path), run.structures[0].solution
    stored = [each.AppliedLoad.Values[1].ForceX for each in file.by_type("IfcStructuralCurveReaction")]
    assert stored == pytest.approx(np.concatenate([result.axial for result in solution.values()]))
    assert any("agree with those stored" in message.text for message in dxf_bridge.analyse(path).messages)


@pytest.mark.parametrize(
    ("old", "new", "mentions"),
    [
        (".PIN_JOINED_MEMBER.", ".COMPRESSION_MEMBER.", "compression-only"),
        ("END-ISO-10303-21", "", "not a whole"),
        ("'IFC4'", "'IFC2X3'", "IFC4X3"),
        ("-60.", "-6.E999", r"6.E999 in #\d+ is out of all range"),
        ("YoungModulus", "Other", "Young"),
        ("IFCSTRUCTURALPOINTACTION", "IFCNOTHING", "damaged|parsed"),
    ],
)
def test_ifc_that_is_refused(drawing, tmp_path, old, new, mentions):
    dxf_bridge.convert(drawing.triangle().save(), path := tmp_path / "model.ifc")
    assert forces(dxf_bridge.analyse(path)) == TRIANGLE
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(dxf_bridge.Refused, match=mentions):
        dxf_bridge.analyse(path)


def test_without_ifcopenshell_the_message_says_how_to_get_it(drawing, tmp_path, monkeypatch):
    monkeypatch.setattr("dxf_bridge.options.find_spec", lambda _: None)
    with pytest.raises(dxf_bridge.Refused, match="pip install"):
        dxf_bridge.convert(drawing.triangle().save(), tmp_path / "model.ifc")


def test_results_name_the_theory_that_gave_them(drawing):
    drawing.triangle("LOAD FY=-60 CASE=DEAD", "SECTION A=1000 E=200 I=1e7").note("COMBO ULS=1.35*DEAD")
    (path,) = drawing.note("SOLVE ORDER=2", (0, -3400)).analyse().write("out", "ifc")
    file = ifcopenshell.open(path)
    assert {each.Name: (each.TheoryType, each.IsLinear) for each in file.by_type("IfcStructuralResultGroup")} == {
        "DEAD": ("FIRST_ORDER_THEORY", True),
        "ULS": ("SECOND_ORDER_THEORY", False),
    }
