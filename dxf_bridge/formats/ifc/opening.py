"""From bytes to a parsed IFC file, of which nothing is missing; and the items of each structure in it."""

import math
import re
import sys
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import ifcopenshell
import numpy as np
from ifcopenshell.util.placement import get_local_placement

from ...messages import Log, refuse
from ...text_files import decode
from ..exchange import ReadLog, first_few


def open_ifc(data: bytes) -> Any:
    text = decode(data)[0]
    if not text.lstrip().startswith("ISO-10303-21") or "END-ISO-10303-21" not in text[-2000:]:
        raise refuse("unreadable", "This is not a whole IFC file: its first or last line is missing.")
    if not re.search(r"(?i)FILE_SCHEMA\s*\(\s*\(\s*'IFC4", text[:100_000]):
        raise refuse(
            "unreadable", "Only IFC4 and IFC4X3 are read. Export the structural analysis view in one of those."
        )
    # The parser skips what it cannot read, which could lose a load without a word.
    bare = re.sub(r"'(?:[^']|'')*'|/\*.*?\*/", "", text, flags=re.DOTALL)
    defined = set(re.findall(r"#(\d+)\s*=", bare))
    if missing := set(re.findall(r"#(\d+)", bare)) - defined:
        raise refuse("unreadable", f"The IFC file is damaged: it refers to #{min(missing)}, which it does not hold.")
    try:
        file = ifcopenshell.file.from_string(text)
        lost = set(map(int, defined)) - {entity.id() for entity in file}
    except Exception as error:
        raise refuse("unreadable", f"The IFC file cannot be parsed ({error}).") from None
    # It also stops at a number that it cannot hold.
    for found in re.finditer(r"(?<![\d.])\d+\.\d*[Ee][+-]?\d{3,}", bare):
        if math.isinf(value := float(found[0])) or (lost and value < sys.float_info.min):
            entity = re.findall(r"#\d+(?=\s*=)", bare[: found.start()])[-1:] or ["the header"]
            raise refuse("bad-model", f"The number {found[0][:40]} in {entity[0]} is out of all range.")
    if lost:
        text = f"The IFC file is damaged: {len(lost)} of its entities cannot be parsed, such as #{min(lost)}."
        raise refuse("unreadable", text)
    return file


@dataclass(frozen=True, eq=False)
class AnalysisModel:
    """An analysis model, with the partial models that it is made of."""

    entity: Any  # None if the file has no IfcStructuralAnalysisModel
    placement: Any
    items: list[Any]
    load_groups: list[Any]

    @property
    def members(self) -> list[Any]:
        return [item for item in self.items if item.is_a("IfcStructuralCurveMember")]

    @property
    def items_and_joints(self) -> list[Any]:
        """A connection counts if a member leads to it, even where it is not grouped."""
        connections = [
            each for each in (*self.items, *connections_of(self.members)) if each.is_a("IfcStructuralConnection")
        ]
        return list(dict.fromkeys([*connections, *self.items]))


def connections_of(members: list[Any]) -> list[Any]:
    return [link.RelatedStructuralConnection for member in members for link in member.ConnectedBy]


def analysis_models(file: Any, log: ReadLog) -> list[AnalysisModel]:
    contents = {model: _contents(model) for model in file.by_type("IfcStructuralAnalysisModel")}
    tops, covered = set(), set()
    for model in sorted(contents, key=lambda each: -len(contents[each])):  # a whole holds more than its parts
        if model not in covered:
            tops.add(model)
            covered.update(contents[model])
    sources = [_analysis_model(model, contents[model], log) for model in contents if model in tops]
    if len(sources) <= 1:  # some programs do not group everything
        model, placement = (sources[0].entity, sources[0].placement) if sources else (None, None)
        items, groups = file.by_type("IfcStructuralItem"), file.by_type("IfcStructuralLoadGroup")
        return [AnalysisModel(model, placement, list(items), list(groups))]
    if strays := [member for member in file.by_type("IfcStructuralCurveMember") if member not in covered]:
        log.warn("not-read", f"{len(strays)} members belong to no analysis model, and were left out: {named(strays)}.")
    sources = [source for source in sources if source.members]
    _warn_of_shared_joints(sources, log)
    return sources


def _contents(model: Any) -> list[Any]:
    """The model, and everything under it at any depth."""
    found, seen = [model], {model}
    for thing in found:  # which grows as it is walked
        if thing.is_a("IfcGroup") and not thing.is_a("IfcStructuralLoadGroup"):
            for link in (*thing.IsGroupedBy, *thing.IsDecomposedBy, *thing.IsNestedBy):
                new = [each for each in dict.fromkeys(link.RelatedObjects) if each not in seen]
                found += new
                seen.update(new)
    return found


def _analysis_model(model: Any, contents: list[Any], log: ReadLog) -> AnalysisModel:
    models = [each for each in contents if each.is_a("IfcStructuralAnalysisModel")]
    placed = [each for each in models if each.SharedPlacement]
    # A load's "global" axes are those of its own model's placement.
    turns = [get_local_placement(each.SharedPlacement)[:3, :3] for each in placed]
    turned = [each for each, turn in zip(placed, turns, strict=True) if not np.allclose(turn, turns[0])]
    log.not_modelled("partial models whose axes are turned against those of the whole", turned)
    return AnalysisModel(
        model,
        placed[0].SharedPlacement if placed else None,
        [each for each in contents if each.is_a("IfcStructuralItem")],
        list(dict.fromkeys(group for each in models for group in each.LoadedBy or ())),
    )


def _warn_of_shared_joints(sources: list[AnalysisModel], log: Log) -> None:
    """Models that share members are other views of one structure. Those that only meet look like its parts."""
    owners: dict[Any, list[AnalysisModel]] = defaultdict(list)
    members = {source: set(source.members) for source in sources}
    for source in sources:
        for joint in dict.fromkeys(connections_of(source.members)):
            owners[joint].append(source)
    for first, other in dict.fromkeys((each[0], other) for each in owners.values() for other in each[1:]):
        if members[first].isdisjoint(members[other]):
            log.warn(
                "assumed",
                f"{named([first.entity])} and {named([other.entity])} share a joint, but no model aggregates them. "
                "Each is solved alone, and passes no force to the other.",
            )


def entity_name(entity: Any) -> str:
    """As it can be found in the file."""
    return " ".join(filter(None, (entity.is_a(), str(getattr(entity, "Name", None) or "")[:60], f"(#{entity.id()})")))


def named(entities: Iterable[Any]) -> str:
    return first_few(map(entity_name, entities))
