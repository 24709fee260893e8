import json
from importlib.resources import files
from pathlib import Path

import jsonschema
import pytest

import dxf_bridge
from drafting import TRIANGLE, codes, forces
from dxf_bridge import limits
from dxf_bridge.formats.json import checks as json_checks


@pytest.mark.parametrize(
    ("damage", "mentions"),
    [
        (lambda d: d.update(format=3), "newer"),
        (lambda d: d["structures"][0]["cases"]["LOAD"].update(forcse={}), "forcse"),
        (lambda d: d["structures"][0]["members"][0].update(end="9"), "does not define"),
        (lambda d: d["structures"][0]["joints"][0].update(at=[float("nan"), 0, 0]), "not finite"),
        (lambda d: d["structures"][0]["joints"][0].update(axes=[[1, 0, 0]] * 3), "right angles"),
    ],
)
def test_model_json_follows_its_schema_and_is_checked(drawing, tmp_path, damage, mentions):
    dxf_bridge.convert(drawing.triangle().save(), path := tmp_path / "model.json")
    jsonschema.validate(
        data := json.loads(path.read_text()),
        json.loads((files("dxf_bridge.formats.json") / "model.schema.json").read_text()),
    )
    damage(data)
    path.write_text(json.dumps(data))
    with pytest.raises(dxf_bridge.Refused, match=mentions):
        dxf_bridge.analyse(path)


@pytest.fixture
def triangle(drawing):
    """The model's data, and a function that saves and checks it."""
    dxf_bridge.convert(drawing.triangle().save(), path := Path("model.json"))
    data = json.loads(path.read_text())

    def check():
        path.write_text(json.dumps(data))
        return dxf_bridge.check(path)

    return data["structures"][0], check


@pytest.mark.parametrize(("limit", "most"), [("CASES", 3), ("ENTITIES", 6), ("RESULTS", 6)])
def test_limits_come_before_any_other_work(triangle, monkeypatch, limit, most):
    structure, check = triangle
    structure["combinations"] = {"A": {"LOAD": 1}, "B": {"LOAD": 2}}
    monkeypatch.setattr(limits, limit, most)
    assert forces(check()) == TRIANGLE
    monkeypatch.setattr(limits, limit, most - 1)
    structure["joints"][0]["at"] = "never looked at"
    assert codes(check()) == ["limit"]


@pytest.mark.parametrize(
    ("damage", "mentions"),
    [
        (lambda s: s["joints"][1].update(at=[1e20, 0, 0]), "a coordinate of joint 2"),
        (lambda s: s["joints"][1].update(at=[10**400, 0, 0]), "joints[1].at[0]"),
        (lambda s: s["sections"]["S1"].update(area=1e-320), "the area of members"),
        (lambda s: s["sections"]["S1"].update(area=1e90, modulus=1e90), "the stiffness of members"),
        (lambda s: s["cases"]["LOAD"]["forces"].update({"2": [0, 1e308, 0]}), "cases.LOAD.forces.2[1]"),
        (lambda s: s["cases"]["LOAD"].update(misfit={"1": 1e99}), "case LOAD"),
        (lambda s: s.update(combinations={"ULS": {"LOAD": 1e99}}), "combination ULS"),
        (lambda s: s.update(normal=[0, 0, 0]), "normal"),
    ],
)
def test_a_number_out_of_range_is_named(triangle, damage, mentions):
    structure, check = triangle
    damage(structure)
    (message,) = check().messages
    assert message.level == "error" and mentions in message.text


def test_rounding_noise_and_a_spring_meant_as_rigid_are_in_range(triangle):
    structure, check = triangle
    structure["joints"][0].update(at=[1e-300, 0, 0])
    structure["joints"][2].update(springs=[0, 1e99, 0])
    assert forces(run := check()) == TRIANGLE
    assert not run.structures[0].model.joints[0].any()


def test_control_characters_in_names_become_spaces(triangle):
    structure, check = triangle
    for member, layer in zip(structure["members"], ("TOP\nCHORD", "TOP CHORD", "\x00"), strict=True):
        member["layer"] = layer
    structure["name"], structure["combinations"] = "Roof\r\n1", {"ULS\t1": {"DEAD\n": 1}}
    structure["cases"] = {"DEAD\n": structure["cases"]["LOAD"]}
    run = check()
    assert (run.structures[0].name, run.structures[0].model.layers) == ("Roof 1", ("TOP CHORD 2", "TOP CHORD", "_"))
    assert forces(run, "ULS 1") == forces(run, "DEAD") == TRIANGLE
    assert any('layer "TOP\\nCHORD" holds a line break' in message.text for message in run.messages)
    assert len(run.write("out", ["json", "csv", "ifc", "dxf", "overlay", "pdf"])) == 9


def test_a_code_page_is_named(triangle):
    path = Path("model.json")
    path.write_text(path.read_text().replace("TRUSS", "TRÄGER"), encoding="cp1252")
    run = dxf_bridge.analyse(path)
    assert codes(run) == ["code-page"] and run.structures[0].model.layers[0] == "TRÄGER"


def test_one_run_names_every_error(triangle):
    structure, check = triangle
    structure["members"][0]["end"], structure["members"][2]["section"] = "9", "S9"
    structure["combinations"] = {"ULS": {"LAOD": 1}}
    assert [m.text.split(":")[0][19:] for m in check().messages] == ["members[0]", "members[2]", "combinations.ULS"]
    structure["members"][1]["type"], structure["members"][2]["type"] = "beam", "baem"
    structure["joints"][1]["at"] = [0, 0]
    assert [m.text.split(":")[0][19:] for m in check().messages] == ["joints[1].at", "members[2].type"]


def test_the_schema_tells_apart_only_what_the_quick_check_does():
    """Entries of one shape are validated once. A new rule in the schema may need a finer shape."""

    def rules(schema):
        for key, value in schema.items():
            if key in ("properties", "$defs", "anyOf"):
                yield from (rule for each in (value if key == "anyOf" else value.values()) for rule in rules(each))
            elif isinstance(value, dict):
                yield from rules(value)
            else:
                yield key, value

    structural = {"type", "required", "additionalProperties", "$ref", "description", "minItems", "maxItems"}
    for key, value in rules({"$defs": json_checks.SCHEMA["$defs"]}):
        if key == "enum":
            assert set(value) <= json_checks.WORDS
        elif key not in structural:
            assert (key, value) in (("minimum", 0), ("exclusiveMinimum", 0), ("minLength", 1), ("minProperties", 1))
