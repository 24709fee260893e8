"""Checks model JSON before a model is made of it: its size, its numbers, its schema and the names that it uses."""

import json
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from importlib.resources import files
from itertools import islice
from typing import Any

from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match
from jsonschema.validators import extend

from analysis.findings import listed
from analysis.model.settings import DESIGN_CODES

from ...limits import ModelSize, require_model_within_limits
from ...messages import Log, quoted
from ..validation import LARGEST, REMEDY, refuse_errors

MOST_ERRORS = 200  # of one kind; finding every one in a large file would take minutes
SCHEMA = json.loads(files(__package__).joinpath("model.schema.json").read_bytes())
# The only texts in a list's entries that the schema tells apart.
WORDS = frozenset(("X", "Y", "Z", "RX", "RY", "RZ", "bar", "beam", "tension", "ULS", "SLS", "deflection", "sway", ""))
WORDS |= frozenset(DESIGN_CODES)


def require_valid(data: dict[str, Any]) -> None:
    log = Log()
    structures = data.get("structures")
    require_model_within_limits(
        _size(each) for each in (structures if isinstance(structures, list) else ()) if isinstance(each, dict)
    )
    for path, number in islice(_numbers_out_of_range(data, "$"), MOST_ERRORS):
        error = "is not finite" if str(number) in ("nan", "inf", "-inf") else f"is beyond {LARGEST:g}"
        log.error("bad-model", f"At {path}: the number {error}. {REMEDY}")
    misshapen = set()
    for error in islice(_Validator(SCHEMA).iter_errors(data), MOST_ERRORS):
        best = best_match([error])
        log.error("bad-model", f"At {best.json_path}: {best.message[-200:]}.")
        misshapen.add(tuple(error.absolute_path)[:2])
    if misshapen.isdisjoint({(), ("structures",)}) and len(log.messages) < MOST_ERRORS:
        shaped = {k: each for k, each in enumerate(data["structures"]) if ("structures", k) not in misshapen}
        errors = list(_repeats("structure", [each["name"] for each in shaped.values()]))
        errors += [
            f"At $.structures[{k}]{error}" for k, each in shaped.items() for error in islice(_names(each), MOST_ERRORS)
        ]
        for text in errors:
            log.error("bad-model", f"{text}.")
    refuse_errors(log)


def _size(structure: dict[str, Any]) -> ModelSize:
    members = structure.get("members")
    return ModelSize(
        _count(structure, "joints", "members"),
        _count(structure, "cases", "vehicles"),
        _count(structure, "combinations"),
        isinstance(members, list) and any(isinstance(each, dict) and each.get("type") == "tension" for each in members),
    )


def _count(structure: dict[str, Any], *keys: str) -> int:
    return sum(len(value) for key in keys if isinstance(value := structure.get(key), list | dict))


def _numbers_out_of_range(value: dict[str, Any] | list[Any], path: str) -> Iterator[tuple[str, float]]:
    for key, each in value.items() if isinstance(value, dict) else enumerate(value):
        nested = isinstance(each, dict | list)
        if nested or (isinstance(each, int | float) and not abs(each) <= LARGEST):
            inner = f"{path}[{key}]" if isinstance(key, int) else f"{path}.{key}"
            yield from _numbers_out_of_range(each, inner) if nested else [(inner, each)]


def _shape(value: Any) -> Hashable:
    """All that the schema can see of a value. Its bounds are all zero, so a number counts by its sign."""
    if isinstance(value, str):
        return value if value in WORDS else "text"
    if isinstance(value, dict):
        return "object", *((key, _shape(each)) for key, each in value.items())
    if isinstance(value, list):
        return "array", *map(_shape, value)
    return str(value) if value is None or isinstance(value, bool) else (value > 0, value < 0)


def _once_for_each_shape(validator: Any, schema: Any, entries: Iterable[tuple[Any, Any]]) -> Iterator[Any]:
    """jsonschema is slow, and thousands of joints or members have only a few shapes among them."""
    valid = set()
    for key, entry in entries:
        if (shape := _shape(entry)) not in valid:
            errors = validator.descend(entry, schema, path=key)
            if (first := next(errors, None)) is None:
                valid.add(shape)
            else:
                yield first
                yield from errors


def _items(validator: Any, schema: Any, instance: Any, _: Any) -> Iterator[Any]:
    if isinstance(instance, list):
        yield from _once_for_each_shape(validator, schema, enumerate(instance))


def _other_keys(validator: Any, schema: Any, instance: Any, parent: Any) -> Iterator[Any]:
    if isinstance(instance, dict) and "properties" not in parent:
        yield from _once_for_each_shape(validator, schema, instance.items())
    else:
        yield from Draft202012Validator.VALIDATORS["additionalProperties"](validator, schema, instance, parent)


_Validator = extend(Draft202012Validator, {"items": _items, "additionalProperties": _other_keys})


def _repeats(what: str, names: list[str]) -> Iterator[str]:
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        yield f"The model gives {listed(what, twice)} twice"


def _names(structure: dict[str, Any]) -> Iterator[str]:
    """Each error, after the rest of its path."""
    known = {what: [each["id"] for each in structure[f"{what}s"]] for what in ("joint", "member")}
    for what, names in known.items():
        yield from (f".{what}s: {error}" for error in _repeats(what, names))
    known |= {what: list(structure.get(f"{what}s", ())) for what in ("section", "case", "combination")}
    known["case"] += structure.get("vehicles", ())
    known["case or combination"] = known["case"] + known["combination"]
    defined = {what: set(names) for what, names in known.items()}
    for path, what, used in _uses(structure):
        for name in used:
            if name not in defined[what]:
                yield f"{path}: the model names {what} {quoted(name)}, which it does not define"
    sized = defined["section"] or any("section" in member for member in structure["members"])
    for k, member in enumerate(structure["members"]):
        if "section" not in member and (sized or member.get("type") == "beam"):
            yield f".members[{k}]: member {member['id']} has no section"


def _uses(structure: dict[str, Any]) -> Iterator[tuple[str, str, Iterable[str]]]:
    """Where names are used, of what, and which."""
    for k, member in enumerate(structure["members"]):
        yield f".members[{k}]", "joint", (member["start"], member["end"])
        if "section" in member:
            yield f".members[{k}]", "section", [member["section"]]
    for name, case in structure.get("cases", {}).items():
        for key in ("forces", "moments", "movements"):
            yield f".cases.{name}.{key}", "joint", case.get(key, ())
        for key in ("temperature", "misfit"):
            yield f".cases.{name}.{key}", "member", case.get(key, ())
        for k, line in enumerate(case.get("lines", ())):
            yield f".cases.{name}.lines[{k}]", "member", line["members"]
        for k, point in enumerate(case.get("points", ())):
            yield f".cases.{name}.points[{k}]", "member", [point["member"]]
    for name, factors in structure.get("combinations", {}).items():
        yield f".combinations.{name}", "case", factors
    for name, vehicle in structure.get("vehicles", {}).items():
        for k, track in enumerate(vehicle["tracks"]):
            yield f".vehicles.{name}.tracks[{k}]", "member", track["members"]
    for k, limit in enumerate(structure.get("limits", ())):
        yield f".limits[{k}]", "case or combination", limit.get("cases", ())
    yield ".stability.mass", "case", structure.get("stability", {}).get("mass", ())
    for key in ("details", "braces", "choices"):
        for k, each in enumerate(structure.get("design", {}).get(key, ())):
            yield from ((f".design.{key}[{k}]", what, each.get(f"{what}s", ())) for what in ("member", "joint"))
    for key, what in (("states", "combination"), ("generated", "combination"), ("case_types", "case")):
        yield f".{key}", what, structure.get(key, ())
