"""Holds a result file against the answer stored beside a drawing. Joints and members are matched by position."""

import json
import re
from contextlib import suppress

import numpy as np

from dxf_bridge.writing.results import result_json


def expected(drawing):
    return json.loads(drawing.with_suffix(".expected.json").read_text())


def options_for(wanted):
    words = wanted.get("args", [])
    return {"method": words[1]} if "--method" in words else {"flatten": "--flatten" in words}


def assert_close(found, wanted, tolerance, floor=0.0):
    np.testing.assert_allclose(found, wanted, rtol=0, atol=tolerance * max(np.abs(wanted).max(), floor) + 1e-11)


def fits(message, wanted):
    return (
        re.fullmatch(wanted["level"], message.level)
        and re.fullmatch(wanted.get("code", ".+"), message.code)
        and re.search(wanted.get("mentions", ""), message.text, re.IGNORECASE)
        and ("near" not in wanted or np.linalg.norm(np.subtract(message.at, wanted["near"])) <= wanted["within"])
    )


def assert_message(run, wanted):
    assert any(fits(message, wanted) for message in run.messages), run.messages


def assert_outcome(run, wanted):
    """Single values and messages. Of several outcomes that would do, any one with this status must hold."""
    choices = [each for each in wanted.get("either", [wanted]) if (each.get("exit") == 1) == (run.status == "refused")]
    assert choices, run.messages
    for choice in choices[:-1]:
        with suppress(AssertionError):
            return _assert_one_outcome(run, choice)
    return _assert_one_outcome(run, choices[-1])


def _assert_one_outcome(run, wanted):
    if "message" in wanted:
        assert_message(run, wanted["message"])
    assert not ("never" in wanted and any(fits(message, wanted["never"]) for message in run.messages))
    result = json.loads(result_json(run))
    for value in wanted.get("values", []):
        found = _entry(result["structures"][0], value["path"])
        if "matches" in value:
            assert re.fullmatch(value["matches"], str(found)), value
        else:
            assert found is not None and value["between"][0] <= found <= value["between"][1], value


def _entry(structure, path):
    """In a path, {"joint": p} and {"member": p} stand for the one nearest to p."""
    places = {joint["id"]: np.array(joint["at"]) for joint in structure["joints"]}

    def gap(member, point):
        start, run = places[member["start"]], places[member["end"]] - places[member["start"]]
        return np.linalg.norm(start + np.clip((point - start) @ run / (run @ run), 0, 1) * run - point)

    found = structure
    for step in path:
        if isinstance(step, dict) and "joint" in step:
            step = structure["joints"][_gaps(structure, step["joint"]).argmin()]["id"]
        elif isinstance(step, dict):
            step = min(structure["members"], key=lambda member, at=step["member"]: gap(member, at))["id"]
        found = found[step]
    return found


def assert_answer(run, wanted):
    result = json.loads(result_json(run))
    assert result["status"] == "solved", run.messages
    assert [result["units"]["length"], result["units"]["force"]] == wanted["units"]
    assert len(result["structures"]) == len(wanted["structures"])
    for each in wanted["structures"]:
        found = min(result["structures"], key=lambda s, each=each: _gaps(s, each["joints"][0]).min())
        _assert_structure(found, each, wanted.get("tolerance", 1e-6))


def _gaps(structure, point):
    return np.linalg.norm(np.array([joint["at"] for joint in structure["joints"]]) - point, axis=1)


def _assert_structure(found, wanted, tolerance):
    def joint(point):
        return found["joints"][_gaps(found, point).argmin()]["id"]

    by_ends = {frozenset((m["start"], m["end"])): m for m in found["members"]}
    members = [by_ends[frozenset(map(joint, ends))] for ends in wanted["members"]]
    assert wanted.get("partial") or len(members) == len(found["members"])
    assert (found["kind"], set(found["cases"])) == (wanted["kind"], set(wanted["cases"]))
    assert found["redundants"] == wanted.get("redundants", found["redundants"])
    assert len(found.get("plates", [])) == wanted.get("plates", 0)
    for name, case in wanted["cases"].items():
        ours, largest = found["cases"][name], np.abs(case["axial"]).max()
        assert_close([ours["axial"][m["id"]] for m in members], case["axial"], tolerance)
        assert_close([ours["reactions"][joint(p)] for p in wanted["supports"]], case["reactions"], tolerance, largest)
        if case["displacements"] is None:
            assert ours["displacements"] is None
        else:
            assert_close([ours["displacements"][joint(p)] for p in wanted["joints"]], case["displacements"], tolerance)
        for index, pair in case.get("end_forces", {}).items():
            member = members[int(index)]
            forwards = member["start"] == joint(wanted["members"][int(index)][0])
            assert_close(ours["end_forces"][member["id"]][:: 1 if forwards else -1], pair, tolerance, largest)
        for value in case.get("edge_shears", []):
            assert any(np.isclose(abs(edge["value"]), value, rtol=1e-4) for edge in ours["edge_shears"])
