"""Which of two SECTION notes wins."""

from ..notes.kinds import PICKS
from ..notes.note import Note

GoverningNotes = dict[str, Note]  # the note that gives each key
Priority = tuple[int, float, bool]


def specificity(note: Note) -> int:
    """Of a default, a layer's note, or a pick."""
    return 2 if note.has(PICKS) else int("LAYER" in note.values)


def names_exactly(note: Note, layer: str) -> bool:
    """And not by a glob."""
    return layer.upper() in (part.strip() for part in note.values.get("LAYER", "").upper().split(","))


def priority(note: Note, layer: str) -> Priority:
    """The more specific note wins; then that of the later source; then a name over a glob."""
    return specificity(note), note.rank, specificity(note) == 1 and names_exactly(note, layer)
