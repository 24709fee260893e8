"""Names from JOINT, MEMBER and MARK notes; everything else is numbered by position."""

from itertools import count

import numpy as np

from analysis import Model
from analysis.arrays import Array

from ..notes.collect import Notes
from ..notes.kinds import MARK_KEYS
from ..notes.measure import governing_note
from ..notes.note import Note
from ..project import TITLE_KEYS
from .network import Numbering
from .picker import Picker


def read_names(picker: Picker) -> dict[int, dict[str, str]]:
    """Gives the picker the names. Returns each structure's QTY and PLY."""
    network, notes = picker.network, picker.notes
    names: dict[str, dict[int, str]] = {"JOINT": {}, "MEMBER": {}, "MARK": {}}
    owners: dict[tuple[str, int, str], int] = {}
    ranks: dict[tuple[str, int], int] = {}
    printed: dict[int, dict[str, str]] = {}
    for note in notes.of(*names):
        for target in () if joins_crossings(note) else _named(note, picker):
            if note.has(MARK_KEYS):
                printed[target] = {key: note.values[key] for key in MARK_KEYS if key in note.values}
            if not (name := note.values.get("NAME")):
                continue
            joint = network.members[target, 0] if note.kind == "MEMBER" else target
            scope = -1 if note.kind == "MARK" else int(network.group[joint])
            if owners.setdefault((note.kind, scope, name), target) != target:
                if note.kind != "MARK":
                    notes.error(note, f"another {note.kind.lower()} is named {name} too.", local=True)
                    continue
                name = next(f"{name} ({k})" for k in count(2) if f"{name} ({k})" not in names["MARK"].values())
            if names[note.kind].get(target, name) != name and ranks[note.kind, target] == note.rank:
                notes.error(note, f"what it names is already called {names[note.kind][target]}.", local=True)
            names[note.kind][target], ranks[note.kind, target] = name, note.rank
    picker.filter.names = names
    return printed


def joins_crossings(note: Note) -> bool:
    return note.kind == "JOINT" and not note.is_placed and "NAME" not in note.values


def _named(note: Note, picker: Picker) -> list[int]:
    if note.kind == "JOINT":
        return [joint for joint in picker.joints(note) if isinstance(joint, int)]
    if note.kind == "MEMBER":
        return picker.whole_members(note).tolist()
    return [] if (group := picker.structure(note)) is None else [group]


def read_title(notes: Notes) -> dict[str, str]:
    titles = notes.of("TITLE")
    return {key: last.values[key] for key in TITLE_KEYS if (last := governing_note(notes, titles, key, "duplicate"))}


Pick = tuple[Note, str, Array]  # a note, "joint" or "member", and which it took, by one structure's own numbers


def picks_of_each(picker: Picker, joints: Numbering, members: Numbering) -> list[list[Pick]]:
    """For each structure."""
    picks: list[list[Pick]] = [[] for _ in joints.parts]
    for (note, what), picked in picker.picked.items():
        if note.kind in ("JOINT", "MEMBER") or (note.is_placed and note.spelling == "block"):
            continue
        for structure, own, _ in (joints if what == "joint" else members).split(np.unique(picked)):
            picks[structure].append((note, what, own))
    return picks


def picks_in_words(picks: list[Pick], model: Model) -> tuple[str, ...]:
    taken: dict[Note, list[str]] = {}
    for note, what, own in picks:
        taken.setdefault(note, []).append(model.name_joints(own) if what == "joint" else model.name_members(own))
    return tuple(f"{note.rewritten({})}: {' at '.join(words)}" for note, words in taken.items())
