"""One note, whichever way it was written."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..messages import Place, place_text
from ..units import Quantity
from .kinds import PICKS
from .vocabulary import matching

Spelling = Literal["block", "text", "file"]


@dataclass(eq=False)
class Note:
    kind: str
    values: dict[str, str]
    spelling: Spelling
    origin: str  # how a message names it
    at: Place | None = None
    layer: str = ""
    handle: str = ""
    rank: int = 0  # of its source: for a setting, the highest wins
    from_office: bool = False  # from a --notes file
    axes: tuple[Place, Place] | None = None  # a block's own y and z in the world
    numbers: dict[str, Quantity] = field(default_factory=dict)
    wrapped: list[str] = field(default_factory=list)  # lines below it in an MTEXT, which may go on with its sum
    written_at: list[Quantity] = field(default_factory=list)
    lists: dict[str, list[Quantity]] = field(default_factory=dict)
    ranges: dict[str, tuple[Quantity | None, Quantity | None]] = field(default_factory=dict)  # by X, Y or Z

    def rewritten(self, changes: Mapping[str, str | None]) -> str:
        """The line to write instead; a key changed to None is left out."""
        values = {**self.values, **changes}
        return " ".join([self.kind, *(f"{key}={value}" for key, value in values.items() if value is not None)])

    def has(self, keys: tuple[str, ...]) -> bool:
        return any(key in self.values for key in keys)

    @property
    def is_placed(self) -> bool:
        """Whether it means the one thing at its place, and not all that its layers and picks name."""
        return "AT" in self.values or not self.has(("LAYER", *PICKS))

    @property
    def is_on_target(self) -> bool:
        """A block or AT= sits on its target; text may stand beside it."""
        return self.spelling != "text" or "AT" in self.values

    def __str__(self) -> str:
        return f"{self.origin} at {place_text(self.at)}" if self.at and self.spelling != "file" else self.origin


def layers_named(notes: Iterable[Note], layers: Iterable[str]) -> set[str]:
    """Those that the LAYER= of any of the notes matches."""
    found = (matching(note.values.get("LAYER", ""), layers) for note in notes)
    return {layer for each in found for names in each.values() for layer in names}
