"""A job converted to a drawing gives the same model, or the difference is named."""

import json
from pathlib import Path

import ezdxf
import numpy as np
import pytest

import dxf_bridge
from analysis import Limit

SECTION = {"area": 0.005, "modulus": 2e8, "inertia_y": 1e-5, "inertia_z": 1e-4, "torsion": 1e-6}
CLAMPED = ["X", "Y", "Z", "RX", "RY", "RZ"]


def frame(joints, members, plane=True, **more):
    """Joints are (place, restraints) by a letter, and members are pairs of letters."""
    return {
        "name": "T1", "up": [0, 1, 0] if plane else [0, 0, 1], "normal": [0, 0, 1] if plane else None,
        "joints": [{"id": name, "at": at, "fixed": list(fixed)} for name, (at, fixed) in joints.items()],
        "sections": {"S": dict(SECTION)},
        "members": [{"id": m, "start": m[0], "end": m[1], "type": "beam", "section": "S"} for m in members.split()],
    } | more  # fmt: skip


def beam(y=0, **more):
    """8 m, simply supported, under 2 kN/m."""
    joints = {"A": ([0, y, 0], "XY"), "B": ([4, y, 0], ""), "C": ([8, y, 0], "Y")}
    return frame(joints, "AB BC", **{"cases": {"D": {"lines": [{"members": ["AB", "BC"], "w": [0, -2, 0]}]}}} | more)


def drawn(*structures):
    """The structures as they are read from the drawing, and what it could not hold."""
    data = {"kind": "dxf-bridge-model", "format": 2, "units": {"length": "m", "force": "kN"}, "structures": structures}
    Path("job.json").write_text(json.dumps(data))
    said = " ".join(each.text for each in dxf_bridge.convert("job.json", "job.dxf") if each.code == "not-held")
    return *dxf_bridge.analyse("job.dxf").structures, said


def notes():
    return [each.dxf.text for each in ezdxf.readfile("job.dxf").modelspace().query("TEXT")]


def test_a_spring_a_grade_states_limits_and_a_mark():
    job = beam(mark={"QTY": "6", "PLY": "2"}, combinations={"C1": {"D": 1}, "SLS-NOT": {"D": 1.35}})
    job["states"] = {"C1": "SLS", "SLS-NOT": "ULS"}
    job["limits"] = [{"kind": "deflection", "ratio": 250}, {"kind": "deflection", "length": 0.05, "cases": ["D", "C1"]}]
    job["joints"][0]["rotational_springs"] = [0, 0, 3 * 2e8 * 1e-4 / 8]
    job["sections"]["S"] |= {"yield_strength": 345e3, "tensile_strength": 470e3}
    job["members"][0]["grade"] = "S355"
    structure, said = drawn(job)
    model = structure.model
    assert not said and structure.printed == job["mark"] and model.states == job["states"]
    assert structure.solution["D"].support_moments[0, 2] == pytest.approx(2 * 8**2 / 16)
    assert model.limits == (Limit("deflection", 250), Limit("deflection", length=0.05, cases=("D", "C1")))
    assert model.grades == ("S355", "")
    assert [*model.yield_strength, *model.tensile_strength] == pytest.approx([345e3, 345e3, 470e3, 470e3])


@pytest.mark.parametrize("roll", [0, 90])
def test_a_catalogue_name_changes_no_number(roll):
    job = beam()
    job["sections"]["S"] = SECTION | {"roll": roll, "torsion": 0}
    for member in job["members"]:
        member["section_name"] = "IPE 200"
    structure, said = drawn(job)
    inertia = SECTION["inertia_y" if roll else "inertia_z"]
    assert not said and structure.model.section_names == ("IPE 200",) * 2
    assert not structure.model.torsion.any() and not structure.model.unit_weight.any()
    assert structure.solution["D"].translations[1, 1] == pytest.approx(-5 * 2 * 8**4 / (384 * 2e8 * inertia))


def test_a_catalogue_name_gives_no_sections_to_a_model_without_them():
    joints = {"A": ([0, 0, 0], "XY"), "B": ([4, 3, 0], ""), "C": ([8, 0, 0], "Y")}
    job = frame(joints, "AB BC AC", sections={}, cases={"D": {"forces": {"B": [0, -60, 0]}}})
    for member in job["members"]:
        del member["section"]
        member |= {"type": "bar", "section_name": "IPE 200", "layer": "TRUSS-W12X26"}
    structure, said = drawn(job)
    assert not structure.model.has_sections and "names of sections" in said


@pytest.mark.parametrize(("plane", "keeps_twist"), [(True, False), (True, True), (False, True), (False, False)])
@pytest.mark.parametrize("name", ["BD", "DB"])
def test_one_end_is_released_at_a_rigid_joint(plane, keeps_twist, name):
    """BD is clamped at D and hinged to a column that is restrained at B, so it is a propped cantilever."""
    up = np.array([0, 1, 0] if plane else [0, 0, 1])
    places = {"A": -3 * up, "B": 0 * up, "C": 3 * up, "D": np.array([4, 0, 0])}
    joints = {joint: (at.tolist(), "XYZ" if joint == "B" else CLAMPED) for joint, at in places.items()}
    load = {"lines": [{"members": [name], "w": (-2 * up + [0, 0 if plane else 1, 0]).tolist()}]}
    job = frame(joints, f"AB BC {name}", plane, cases={"D": load})
    ends = [joint == "B" for joint in name]
    job["members"][2] |= {"released": ends, "keeps_twist": [end and keeps_twist for end in ends]}
    structure, said = drawn(job)
    assert structure.solution["D"].support_forces[structure.model.joint_names.index("D")] @ up == pytest.approx(5)
    assert "passes torsion" in said if not (plane or keeps_twist) else not said


@pytest.mark.parametrize("edited", [False, True])
def test_a_code_is_named_if_it_makes_the_same_combinations(edited):
    sums = {"ULS1": {"D": 1.4 if edited else 1.35}, "ULS2": {"D": 1}, "SLS1": {"D": 1}}
    job = beam(combinations=sums | {"OWN": {"D": 2}}, code="EN1990", generated=list(sums), case_types={"D": "DEAD"})
    structure, said = drawn(job)
    assert structure.model.combinations == job["combinations"]
    assert ("COMBO CODE=EN1990" in notes()) == ("CASE NAME=D TYPE=DEAD" in notes()) == (not edited)
    assert "one by one" in said if edited else not said


def test_a_vehicle_on_some_members_of_a_layer():
    vehicle = {"axles": [20, 10], "gaps": [3], "lane": 1, "tracks": [{"members": ["BC"]}]}
    structure, said = drawn(beam(vehicles={"VAN": vehicle}, combinations={"ULS": {"D": 1, "VAN": 1.5}}))
    assert not said and structure.model.combinations == {"ULS": {"D": 1, "VAN": 1.5}}
    at_a = 20 * 4 / 8 + 10 * 1 / 8 + 4 * 2 / 8
    assert structure.solution.envelopes["VAN"].reactions.greatest[0, 1] == pytest.approx(at_a, rel=1e-4)


def test_a_vehicle_that_bears_only_on_joints():
    track = {"members": ["AB", "BC", "BC"], "at": [0, 0, 4], "stations": [0, 4, 8]}
    structure, said = drawn(beam(vehicles={"VAN": {"axles": [10], "tracks": [track]}}))
    assert not said and "MOVING CASE=VAN LAYER=MEMBERS ONTO=JOINTS AXLES=10" in notes()
    assert structure.solution.envelopes["VAN"].members["shear_y"].largest ** 2 == pytest.approx([5**2] * 2, rel=1e-3)


def test_a_vehicle_on_two_structures():
    van = {"VAN": {"axles": [10], "tracks": [{"members": ["AB", "BC"]}]}}
    *structures, said = drawn(beam(vehicles=van), beam(5, name="T2", vehicles=van))
    assert not said
    for structure in structures:
        assert structure.solution.envelopes["VAN"].members["moment_z"].greatest == pytest.approx([20, 20], rel=1e-3)


@pytest.mark.parametrize("length", [5, 9])
def test_a_path_over_cross_beams(length):
    corners = {"A": [0, 0, 0], "B": [0, 4, 0], "C": [5, 0, 0], "D": [5, 4, 0]}
    track = {"members": ["AB", "CD"], "at": [1, 1], "stations": [0, length]}
    job = frame({name: (at, "XYZ") for name, at in corners.items()}, "AB CD AC BD", plane=False)
    job["vehicles"] = {"VAN": {"axles": [20], "lane": 2, "tracks": [track]}}
    for member in job["members"]:
        member["released"] = [True, True]
    structure, said = drawn(job)
    assert structure.solution.envelopes["VAN"].reactions.greatest[0, 2] == pytest.approx(0.75 * (20 + 5), rel=1e-3)
    assert "vehicle VAN" in said if length != 5 else not said


def test_a_case_that_ties_cannot_carry_alone_is_no_difference():
    source = Path(__file__).parents[2] / "drawings" / "faults" / "tie-slack-in-one-case-alone.dxf"
    assert "not-held" not in [each.code for each in dxf_bridge.convert(source, "job.dxf")]
    (again,) = dxf_bridge.analyse("job.dxf").structures
    assert again.solution["ULS"].axial.max() == pytest.approx((9 - 4.5) * 5 / 3)
