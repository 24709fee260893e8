"""All the notes of a drawing as they are read, and which lines of one text belong together as a note."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..messages import Log, near_words, quoted
from ..stored import NotesFile
from ..units import starts_with_unit
from .grammar import fill, key_of, kind_of_name, kind_of_word
from .kinds import COUNTS, DIMENSIONS, KEYS, OTHER_SPELLINGS, PLACED, PRESSURES, SUMS, WHERE
from .lines import Ambiguous, NoteLine, leading_kind, normalised, split_line, starts_with_key, without_comment
from .note import Note
from .offers import as_typed, did_you_mean, offer, write_instead
from .vocabulary import Vocabulary

SIGNS = ("+", "-", "−", "–", "±")


class Notes:
    """`kinds_in_error` holds the kinds of which some note was wrong, so that no error is reported twice over."""

    def __init__(self, vocabulary: Vocabulary, log: Log) -> None:
        self.vocabulary, self.log = vocabulary, log
        self.all: list[Note] = []
        self.kinds_in_error: set[str] = set()
        self.rejected: list[Note] = []
        self.in_error: set[Note] = set()
        self.unread_for_design: list[tuple[Note, str]] = []  # what a design would have needed, but was only warned of

    def of(self, *kinds: str) -> list[Note]:
        return [note for note in self.all if note.kind in kinds]

    def error(
        self, note: Note, text: str, code: str = "bad-note", local: bool = False, places: Sequence[object] = ()
    ) -> None:
        self.kinds_in_error.add(note.kind)
        self.in_error.add(note)
        self.log.error(code, f"{note}: {text}", note.at, [note.handle], local=local, places=places)

    def error_with_fix(self, note: Note, text: str, *instead: Mapping[str, str | None], code: str = "bad-note") -> None:
        """The cause, and then the note as it would be with each set of changes, if they keep all that it said."""
        self.error(note, text + write_instead(note, *instead), code)

    def units_error(self, note: Note, text: str) -> None:
        """Unless it may only follow from a wrong UNITS note."""
        if "UNITS" not in self.kinds_in_error:
            self.error(note, text, "units")

    def warn(self, note: Note, code: str, text: str) -> None:
        self.log.warn(code, f"{note}: {text}", note.at, [note.handle], local=note.kind in PLACED and note.is_placed)

    def info(self, note: Note, code: str, text: str, local: bool = False) -> None:
        self.log.info(code, f"{note}: {text}", note.at, [note.handle], local=local)

    def read_files(self, files: Sequence[NotesFile]) -> None:
        for rank, file in enumerate(files):
            for number, line in enumerate(file.lines, start=1):
                if line and not line.startswith("#"):
                    blank = Note("", {}, "file", f"{file.name}, line {number}", rank=rank, from_office=file.from_office)
                    self.read_line(blank, line)

    def read_line(self, note: Note, text: str) -> None:
        line = split_line(text, kind_of_name(note.layer, self.vocabulary), self.vocabulary)
        if line.kind is None:
            first = line.rest.partition(" ")[0]
            hint = did_you_mean(first, KEYS) or f" The kinds are {', '.join(KEYS)}."
            unknown = f"{quoted(first)} is not a kind of note.{hint}"
            self.error(note, unknown if first else "it needs a kind, such as LOAD, in front.")
            self.kinds_in_error.update(near_words(first, KEYS) or KEYS)
            return
        note.kind = line.kind
        try:
            line = normalised(line, self.vocabulary)
        except Ambiguous as warning:
            self.error(note, str(warning))
            return
        if line.rest:
            self.error(note, f"{quoted(line.rest)} is not a KEY=value pair.{_pair_hint(line, self.vocabulary)}")
            return
        self.accept(note, line.pairs)
        for text in line.warnings:
            self.warn(note, "assumed", text)

    def accept(self, note: Note, pairs: list[tuple[str, str]]) -> None:
        errors = fill(note, pairs, self.vocabulary)
        wide = note.has((*WHERE, "SELFWEIGHT", *PRESSURES)) or note.kind not in PLACED
        for text in errors:
            self.error(note, text, local=not wide and note.has(KEYS[note.kind]))
        (self.rejected if errors else self.all).append(note)


def _pair_hint(line: NoteLine, vocabulary: Vocabulary) -> str:
    """The line as it should be, if only a key or its = is missing."""
    kind, (word, _, value) = line.kind or "ALIAS", line.rest.partition(" ")
    if word.upper() in KEYS[kind] and value:
        pair = (word.upper(), value)
    elif kind == "LOAD" and re.match(r"[-+−]\d", word):
        pair = ("WY" if "/" in line.rest else "FY", line.rest)
    elif kind == "LOAD" and word[0].isdigit():  # as FY, it would act upwards
        return " A load needs its axis and its sign, as in FY=-10 kN or WY=-2 kN/m."
    elif "NAME" in KEYS[kind]:
        pair = ("NAME", line.rest)
    else:
        return ""
    pairs = [pair, *line.pairs]
    return offer(kind, pairs, pairs) if trial_note(as_typed(kind, pairs), None, vocabulary) else ""


def trial_note(text: str, default_kind: str | None, vocabulary: Vocabulary) -> Note | None:
    """The note that a line would be, if it has no error."""
    line = split_line(text, default_kind, vocabulary)
    if (kind := line.kind) is None:
        return None
    try:
        line = normalised(line, vocabulary)
    except Ambiguous:
        return None
    note = Note(kind, {}, "text", "")
    return None if line.rest or fill(note, line.pairs, vocabulary) else note


@dataclass
class Paragraph:
    first: str  # its first line, as typed
    text: str  # all its lines, without their comments
    kind: str | None
    wrapped: list[str] = field(default_factory=list)  # lines that go on with its sum, if their cases exist


def paragraphs(lines: Sequence[str], layer_kind: str | None, vocabulary: Vocabulary) -> list[Paragraph]:
    found: list[Paragraph] = []
    for line in lines:
        if not (found and _goes_on(found[-1], line, layer_kind, vocabulary)):
            found.append(Paragraph(line, line, leading_kind(line, vocabulary)[0] or layer_kind))
    return found


def _goes_on(above: Paragraph, line: str, layer_kind: str | None, vocabulary: Vocabulary) -> bool:
    """Adds the line to the paragraph above, if it belongs there."""
    text = without_comment(above.text, above.kind, vocabulary)
    if starts_with_key(line) and ("=" in text or _heads(text, line, vocabulary)):
        above.text = " ".join([text, *above.wrapped, line])
        above.wrapped = []
        return True
    if re.search(r"(?i)\bCHOOSE\s*=[^=]*,$", text) and trial_note(f"{text} {line}", layer_kind, vocabulary):
        above.text = f"{text} {line}"
        return True
    after_sign = (above.wrapped[-1] if above.wrapped else text).endswith(SIGNS)
    if "=" not in text or not (line.startswith(SIGNS) or starts_with_unit(line) or after_sign):
        return False
    pairs = split_line(text, layer_kind, vocabulary).pairs
    last_key = key_of(above.kind, pairs[-1][0], vocabulary) if above.kind and pairs else ""
    joined = trial_note(f"{text} {line}", layer_kind, vocabulary)
    if (
        joined
        and joined.kind in SUMS
        and last_key not in ("NAME", "STATE", "TYPE", "CODE", "RULE", *COUNTS)
        and (after_sign or line.startswith(SIGNS))
    ):
        if "=" not in line:
            above.wrapped.append(without_comment(line, "COMBO", vocabulary))
            return True
        above.text, above.wrapped = " ".join([text, *above.wrapped, line]), []
        return True
    # A name would take any line at all, so only a number goes on.
    if joined and OTHER_SPELLINGS.get(joined.kind, {}).get(last_key, last_key) in DIMENSIONS:
        above.text = f"{text} {line}"
        return True
    return False


def _heads(word: str, line: str, vocabulary: Vocabulary) -> bool:
    """Whether it is the kind of the keys below it. DESIGN above FY=-10 is only a caption."""
    kind = kind_of_word(word.rstrip(":,; "), vocabulary)
    if kind == "DESIGN":
        return key_of(kind, line.partition("=")[0].strip(), vocabulary) in KEYS[kind]
    return kind is not None
