"""What the keys X, Y, Z, PART, JOINT and MEMBER let through."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import count

import numpy as np

from analysis.arrays import Array, groups
from analysis.loading.picks import BoxIndex, parts_within, points_within
from analysis.model.parts import PARTS, knee_braces, truss_parts

from ..messages import quoted, suggestion
from ..notes.note import Note
from .network import Network, Orientation, among
from .source import Source


def numbered(things: Iterable[int], given: dict[int, str], prefix: str = "") -> tuple[str, ...]:
    names = [given.get(thing) for thing in things]
    taken = set(names)
    free = (name for number in count(1) if (name := f"{prefix}{number}") not in taken)
    return tuple(name or next(free) for name in names)


class PickFilter:
    """`tails` are members that will be left out, and so take no number."""

    def __init__(self, source: Source, network: Network, orientations: list[Orientation], tails: Array) -> None:
        self._source, self._network, self._orientations = source, network, orientations
        self._kept = np.setdiff1d(np.arange(len(network.members)), tails)
        self.names: dict[str, dict[int, str]] = {"JOINT": {}, "MEMBER": {}}
        self.by_number = False  # whether any note has relied on the numbering
        self._called: dict[str, dict[str, list[int]]] = {}

    def joints(self, note: Note, drawn: Array) -> Array:
        """Those of `drawn` that it lets through, both in order. With PART or MEMBER, only those members' joints."""
        network, named, listed = self._network, self.named_members(note), self.listed(note, "JOINT")
        short_lists = [drawn, self.joints_within(note)]  # only the shortest is gone through
        if "JOINT" in note.values:
            short_lists.append(np.flatnonzero(listed))
        if "MEMBER" in note.values:
            short_lists.append(np.unique(network.members[np.flatnonzero(named)]))
        found = min(short_lists, key=len)
        inside = points_within(network.joints[found], self._source.measure.ranges(note), network.tolerance)
        found = found[inside & listed[found] & among(found, drawn)]
        if note.has(("PART", "MEMBER")):
            ends = network.ends_at(found)
            return np.unique(network.members.flat[ends[named[ends // 2]]])
        return found

    def joints_within(self, note: Note) -> Array:
        """Those in its ranges, in order."""
        return self._joint_boxes.within(self._source.measure.ranges(note), self._network.tolerance)

    def members(self, note: Note, drawn: Array) -> Array:
        """Those of `drawn` with some length in the ranges. With JOINT, only members between two of those joints."""
        network, named, listed = self._network, self.named_members(note), self.listed(note, "JOINT")
        short_lists = [drawn, self.members_near(note)]
        if "JOINT" in note.values:
            short_lists.append(np.unique(network.ends_at(np.flatnonzero(listed)) // 2))
        if "MEMBER" in note.values:
            short_lists.append(np.flatnonzero(named))
        found = min(short_lists, key=len)
        found = found[named[found] & listed[network.members[found]].all(axis=1) & among(found, drawn)]
        return self.members_in_ranges(note, found)

    def members_in_ranges(self, note: Note, members: Array) -> Array:
        ends = self._network.end_points[members]
        start, stop = parts_within(ends, self._source.measure.ranges(note), self._network.tolerance)
        return members[stop > start]

    def members_near(self, note: Note) -> Array:
        """All that may touch the ranges."""
        return self.member_boxes.within(self._source.measure.ranges(note), self._network.tolerance)

    @cached_property
    def _joint_boxes(self) -> BoxIndex:
        return BoxIndex(self._network.joints[:, None])

    @cached_property
    def member_boxes(self) -> BoxIndex:
        return BoxIndex(self._network.end_points)

    def named_members(self, note: Note) -> Array:
        kept = self.listed(note, "MEMBER")
        if "PART" not in note.values:
            return kept
        if all(orientation.normal is None for orientation in self._orientations):
            self._source.notes.error(note, "PART is for plane trusses. In space, pick by LAYER= or by a range.")
        return kept & self._parts[note.values["PART"]]

    def listed(self, note: Note, key: str) -> Array:
        size = len(self._network.joints if key == "JOINT" else self._network.members)
        if key not in note.values:
            return np.ones(size, bool)
        self.by_number, called, kept = True, self._by_name(key), np.zeros(size, bool)
        for name in _names_in(note.values[key], called):
            if found := called.get(name) or called.get(name.upper()):
                kept[found] = True
                if len(found) > 1 and not note.ranges and "AT" not in note.values:
                    text = f"{len(found)} structures have a {key.lower()} {name}, and it was taken to mean them all."
                    self._source.notes.warn(note, "assumed", f"{text} A range such as X=..10 picks one.")
            else:
                hint = "" if name.isdigit() else suggestion(name, called)
                self._source.notes.error(note, f"there is no {key.lower()} {quoted(name)}.{hint}", "no-target")
                break
        return kept

    def _by_name(self, key: str) -> dict[str, list[int]]:
        if key not in self._called:
            network, called = self._network, self._called.setdefault(key, {})
            for part in groups(network.member_group[self._kept]):
                things = (np.unique(network.members[self._kept[part]]) if key == "JOINT" else self._kept[part]).tolist()
                for thing, name in zip(things, numbered(things, self.names[key]), strict=True):
                    called.setdefault(name, []).append(thing)
            for name in list(called):
                called.setdefault(name.upper(), called[name])
        return self._called[key]

    def _plane_structures(self, members: Array) -> Iterator[tuple[Array, Array, Array]]:
        """Those of the members that are in each, with its up and its normal."""
        group = self._network.member_group
        for own in (members[part] for part in groups(group[members])):
            orientation = self._orientations[group[own[0]]]
            if orientation.normal is not None:
                yield own, orientation.up, orientation.normal

    @cached_property
    def _parts(self) -> dict[str, Array]:
        network = self._network
        parts = {part: np.zeros(len(network.members), bool) for part in PARTS}
        for members, up, normal in self._plane_structures(self._kept):
            found = truss_parts(network.joints, network.members[members], up, normal, network.tolerance)
            for part in PARTS:
                parts[part][members] = found[part]
        return parts

    @cached_property
    def knees(self) -> Array:
        """(k, 2): each knee brace that counts as BOTTOM, and the panel of the chord that it hides."""
        network, found = self._network, [np.zeros((0, 2), int)]
        for members, up, _ in self._plane_structures(np.arange(len(network.members))):
            parts = {part: chosen[members] for part, chosen in self._parts.items()}
            found.append(members[knee_braces(network.joints, network.members[members], parts, up, network.tolerance)])
        return np.vstack(found)


def _names_in(text: str, called: dict[str, list[int]]) -> Iterable[str]:
    """A, B or 1 4 7 or 2..5. A name that exists is taken whole, spaces and all."""
    for part in (each.strip() for each in ([text] if text.upper() in called else re.split("[,;]", text))):
        if part.upper() in called:
            yield part
        elif reach := re.fullmatch(r"(\d{1,9})\s*\.\.\s*(\d{1,9})", part):
            first, last = sorted(map(int, reach.groups()))
            yield from map(str, range(first, last + 1))
        else:
            yield from part.split()
