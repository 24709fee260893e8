"""The notes that a drawing holds as text and blocks."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches

from ..messages import Log, quoted
from ..notes.collect import Notes, paragraphs, trial_note
from ..notes.grammar import can_take, key_of, kind_of_block, kind_of_name, kind_of_word
from ..notes.kinds import (
    AMBIGUOUS_TAGS,
    BUCKLING_LENGTHS,
    FOR_DESIGN,
    GAMMAS,
    KEYS,
    LOAD_VALUES,
    OTHER_SPELLINGS,
    PICKS,
    STANDS_ALONE,
    STEEL,
    SUPPORT_KINDS,
)
from ..notes.lines import unquoted, without_comment
from ..notes.note import Note, Spelling
from ..notes.offers import as_typed, did_you_mean
from ..notes.spacing import ON_CENTRES
from ..notes.vocabulary import Vocabulary, is_result
from ..stored import NotesFile
from ..units import FORCE, BadValue, parse_quantity
from .content import BlockReference, Content, DrawnEntity

_LABEL = re.compile(r"[-+−–]?\s*[.,]?\d")
_DESIGN_KEY = re.compile(rf"(?i)\b({'|'.join((*BUCKLING_LENGTHS, 'K', 'NET', 'CONNECTORS', *GAMMAS))})[\s:]+[.,]?\d")
_SPACING = re.compile(r"(?i)\s*(SPACING|EVERY|@)[\s:]*[.,]?\d")  # without it, BRACED would restrain each joint
_NAMED_LABEL = re.compile(r"(?i)([FGHNPQRVW]\d{0,2})\s*=\s*([^=]+)")  # P=10kN


def read_annotations(notes: Notes, content: Content, rank: int) -> None:
    for item in content.texts:
        if notes.vocabulary.is_note_layer(item.layer):
            read_text(notes, item, rank)
    for item in content.leaders:
        if notes.vocabulary.is_note_layer(item.layer) and (carries_a_note(item, notes.vocabulary) or item.struck):
            read_text(notes, item if carries_a_note(item, notes.vocabulary) else replace(item, words=()), rank)
    for block in content.blocks:
        if block.is_note:
            read_block(notes, block, rank)
        elif block.attributes and notes.vocabulary.is_note_layer(block.layer):
            text = f"Block {block.name} on layer {block.layer} is no kind of note, so its attributes were not read."
            notes.log.warn("not-understood", f"{text} An ALIAS can name its kind.", block.at, [block.handle])


def note_on(item: DrawnEntity, kind: str, origin: str, spelling: Spelling = "text", rank: int = 0) -> Note:
    """One that stands where the entity does, with no values yet."""
    return Note(kind, {}, spelling, origin, at=item.points[0], layer=item.layer, handle=item.handle, rank=rank)


def read_text(notes: Notes, item: DrawnEntity, rank: int) -> None:
    vocabulary = notes.vocabulary
    if item.struck:
        text = f"Struck-out text was left out: {quoted(item.struck)}."
        notes.log.info("struck-out", text, item.points[0], [item.handle], local=True)
    for entry in paragraphs(item.words, kind_of_name(item.layer, vocabulary), vocabulary):
        note = note_on(item, "", f"Text {quoted(entry.first)}", rank=rank)
        if vocabulary.is_load_layer(item.layer) and is_label(entry.text, vocabulary):
            notes.all.append(label_note(note, entry.text))
        elif _is_note(entry.text, vocabulary) and _lacks_its_signs(entry.text, vocabulary):
            note.kind = "LOAD"
            notes.error(note, f"a note in a drawing needs KEY=value.{_as_a_note(entry.text, item.layer, vocabulary)}")
        elif _is_note(entry.text, vocabulary):
            note.wrapped = entry.wrapped
            notes.read_line(note, entry.text)
        else:
            text = f"it is on note layer {item.layer} but is no note, and was left out."
            text += _as_a_note(entry.text, item.layer, vocabulary)
            notes.warn(note, "not-understood", text)
            if _DESIGN_KEY.search(entry.text) or _SPACING.match(entry.text):
                notes.unread_for_design.append((note, text))


def carries_a_note(leader: DrawnEntity, vocabulary: Vocabulary) -> bool:
    """If not, a multileader's text is its label."""
    text = " ".join(leader.words)
    return "=" in text and not (vocabulary.is_load_layer(leader.layer) and is_label(text, vocabulary))


def is_label(text: str, vocabulary: Vocabulary) -> bool:
    """10 kN or P=10 kN, as beside an arrow."""
    if named := _NAMED_LABEL.fullmatch(text):
        return key_of("LOAD", named[1], vocabulary) not in KEYS["LOAD"]
    return "=" not in text and bool(_LABEL.match(text))


def _is_note(text: str, vocabulary: Vocabulary) -> bool:
    """With no =, text is a caption, unless it is a support's one word or a load that lacks only its key."""
    head = text.rstrip(":,;").strip()
    is_load = kind_of_word(head.partition(" ")[0], vocabulary) == "LOAD"
    unvalued = is_load and (head.upper() == "LOAD" or re.search(r"\s[-+−]?\d", head))
    return "=" in text or bool(unvalued) or kind_of_word(head, vocabulary) in STANDS_ALONE


def _lacks_its_signs(text: str, vocabulary: Vocabulary) -> bool:
    """LOAD FY: -10 could as well be a caption of a load that is given elsewhere."""
    note = None if "=" in text else trial_note(text, None, vocabulary)
    return note is not None and note.kind == "LOAD"


def _as_a_note(text: str, layer: str, vocabulary: Vocabulary) -> str:
    """How to write a caption, if it was meant to count."""
    for default in (kind_of_name(layer, vocabulary), "LOAD"):
        for typed in (text, f"{default} {text}"):
            if note := trial_note(typed, default, vocabulary):
                return f' If it is meant to count, write "{as_typed(note.kind, list(note.values.items()))}".'
    return ""


def read_block(notes: Notes, block: BlockReference, rank: int) -> None:
    kind = kind_of_block(block.name, notes.vocabulary) or ""
    meanings = notes.vocabulary.meanings(block.name)
    if meanings & {"LOAD", "LOADING"} and any(notes.vocabulary.ours(tag) in LOAD_VALUES for tag, _ in block.attributes):
        kind = "LOAD"
    note = Note(kind, {}, "block", f"Block {block.name}", block.at, block.layer, block.handle, rank, axes=block.axes)
    if kind != "LOAD" and len(meanings & {"PIN", "ROLLER", "FIXED"}) > 1:
        notes.error(note, "its name says two kinds of support. Rename it, or ALIAS the whole name.", local=True)
        return
    pairs = []
    for tag, value in block.attributes:
        key, plain = key_of(kind, tag, notes.vocabulary), unquoted(without_comment(value, kind, notes.vocabulary, tag))
        if kind == "ALIAS" or _is_read(kind, key, plain, notes.vocabulary):
            pairs.append((tag, ON_CENTRES.sub("", plain) if key == "SPACING" else plain))
            continue
        if _is_for_design(kind, key):
            notes.unread_for_design.append((note, f"attribute {tag}={quoted(value)} was not read."))
        if key in KEYS[kind]:
            notes.warn(note, "not-understood", f"attribute {tag}={quoted(value)} was not read.")
        else:
            ours = OTHER_SPELLINGS.get(kind, {}).get(tag.upper())
            hint = f" If it is {ours}, add ALIAS {tag}={ours}." if ours else did_you_mean(tag, KEYS[kind])
            notes.warn(note, "not-understood", f"attribute {tag}={quoted(value)} was not read.{hint}")
    if block.struck:
        notes.info(note, "struck-out", f"struck-out text was left out: {quoted(block.struck)}.", local=True)
    if block.redrawn and not any(tag.upper() == "ANGLE" for tag, _ in pairs):
        notes.warn(
            note, "turned-block", "this dynamic block looks turned, but only its insert's rotation or ANGLE counts."
        )
    notes.accept(note, pairs)


def _is_for_design(kind: str, key: str) -> bool:
    """Whether a tag is a key that a design rests on, or is nearly one."""
    keys = {"SECTION": (*FOR_DESIGN, *STEEL), "DESIGN": KEYS["DESIGN"], "BRACED": ("SPACING", "FLANGE")}.get(kind, ())
    return bool(get_close_matches(key, keys, cutoff=0.75))


def _is_read(kind: str, key: str, value: str, vocabulary: Vocabulary) -> bool:
    """In a block, X or PART often means something else, and a JOINT's LAYER is no order to join crossings."""
    if key not in KEYS[kind] or key in PICKS or (kind, key) == ("JOINT", "LAYER"):
        return False
    return key not in AMBIGUOUS_TAGS.get(kind, ()) or can_take(kind, key, value, vocabulary)


def label_note(note: Note, text: str) -> Note:
    """A label's error matters only if it turns out to belong to an arrow."""
    note.kind, note.values["ARROW"] = "ARROW", text
    try:
        note.numbers["ARROW"] = parse_quantity(text.rpartition("=")[2], FORCE)
    except BadValue as error:
        note.values["ERROR"] = str(error)
    return note


def find_aliases(files: Sequence[NotesFile], content: Content | None, vocabulary: Vocabulary) -> dict[str, str]:
    """Read ahead of everything else, since they decide which layers and blocks hold notes."""
    ahead = Notes(vocabulary, Log())
    ahead.read_files([replace(f, lines=tuple(line for line in f.lines if line[:5].upper() == "ALIAS")) for f in files])
    if content is not None:
        texts = [item for item in content.texts if any(line[:5].upper() == "ALIAS" for line in item.words)]
        blocks = [block for block in content.blocks if "ALIAS" in block.name.upper()]
        for item in texts:  # an ALIAS may stand on the very layer that it turns into a note layer
            own = Notes(vocabulary, Log())
            read_text(own, item, len(files))
            pairs = {theirs: ours.upper() for note in own.of("ALIAS") for theirs, ours in note.values.items()}
            if Vocabulary({**vocabulary.aliases, **pairs}).is_note_layer(item.layer):
                ahead.all += own.all
        read_annotations(ahead, Content(blocks=blocks), len(files))
    return {theirs: ours.upper() for note in ahead.of("ALIAS") for theirs, ours in note.values.items()}


def well_formed(content: Content, vocabulary: Vocabulary, on_note_layers: bool) -> list[Note]:
    """The notes that would count, if they were visible or on a note layer."""
    trial = Notes(vocabulary, Log())
    for item in content.texts:
        if vocabulary.is_note_layer(item.layer) == on_note_layers:
            read_text(trial, item, 0)
    for block in content.blocks:
        if block.is_note == on_note_layers and kind_of_block(block.name, vocabulary):
            read_block(trial, block, 0)
    found = [note for note in trial.all if note.values or note.kind in (*SUPPORT_KINDS, "HINGE")]
    return found if on_note_layers else [*found, *_loads_by_their_keys(content, vocabulary, {n.handle for n in found})]


def _loads_by_their_keys(content: Content, vocabulary: Vocabulary, known: set[str]) -> Iterator[Note]:
    """FY=-10 with no kind in front, or 10 kN on a layer such as DEADLOAD."""
    blocks = [
        DrawnEntity(
            "block", each.layer, each.handle, (each.at,), tuple(f"{tag}={value}" for tag, value in each.attributes)
        )
        for each in content.blocks
        if not each.is_note
    ]
    for item in (*content.texts, *content.leaders, *blocks):
        if vocabulary.is_note_layer(item.layer) or item.handle in known or is_result(item.layer):
            continue
        for line in item.words:
            note = trial_note(line, "LOAD", vocabulary) if "=" in line else None
            labels_a_load = (
                "LOAD" in item.layer.upper() and is_label(line, vocabulary) and re.search(r"\d\s*[a-zA-Z]", line)
            )
            if (note and note.kind == "LOAD") or (
                labels_a_load and can_take("LOAD", "FY", line.rpartition("=")[2], vocabulary)
            ):
                yield note_on(item, "LOAD", f"Text {quoted(line)}")
                break
