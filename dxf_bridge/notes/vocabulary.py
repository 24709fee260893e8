"""What a layer's or a block's name says about it."""

import re
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from functools import lru_cache

NOTE_WORDS = {"ANALYSIS", "SUPPORT", "PIN", "ROLLER", "LOAD", "LOADING"}
BEAM_WORDS = {"COLUMN", "COLS", "BEAM"}
MEMBER_WORDS = BEAM_WORDS | {
    "MEMBER", "TRUSS", "TRUS", "CHORD", "WEB", "BAR", "BRACE", "BRACING", "BRAC", "DIAGONAL", "VERTICAL", "RAFTER",
    "STRUT", "POST", "TIE",
}  # fmt: skip
ANNOTATION_WORDS = {"TEXT", "DIM", "ANNO", "HATCH", "NOTE", "IDEN"}
LOAD_WORDS = {"LOAD", "LOADING"}
# How the layers that we write end. Another layer that starts with RESULT- is the user's, and is kept.
RESULT_PARTS = (
    "TENSION", "COMPRESSION", "ZERO", "REACTIONS", "DEFLECTED", "LEGEND", "LOADS", "MOMENT", "SHEAR", "LABELS", "NAMES",
    "DIMS", "VIEWS", "FAULTS", "STORED", "SHEET", "VIEWPORT", "UTILISATION", "FAILING", "UNCHECKED", "RESTRAINTS",
)  # fmt: skip


def is_result(layer: str) -> bool:
    """Binding an overlay that was attached puts its name and $0$ in front of each layer."""
    return re.split(r"\$\d+\$", layer)[-1][:7].upper() == "RESULT-"


def is_our_layer(layer: str) -> bool:
    return is_result(layer) and layer.upper().rsplit("-", 1)[1] in RESULT_PARTS


def matching(patterns: str, layers: Iterable[str]) -> dict[str, list[str]]:
    """The layers that each of the comma-separated names or globs matches."""
    names = tuple(layers)
    return {
        pattern: list(_in_capitals(names).get(pattern.upper(), ()))
        or [name for name in names if fnmatchcase(name.upper(), pattern.upper())]
        for part in patterns.split(",")
        if (pattern := part.strip())
    }


@lru_cache(maxsize=2)  # note after note asks about the same layers
def _in_capitals(names: tuple[str, ...]) -> dict[str, list[str]]:
    spellings: dict[str, list[str]] = {}
    for name in names:
        spellings.setdefault(name.upper(), []).append(name)
    return spellings


class Vocabulary:
    """Our words, and an office's own words for them."""

    def __init__(self, aliases: Mapping[str, str] | None = None) -> None:
        self.aliases = dict(aliases or {})
        self._meanings: dict[str, set[str]] = {}

    def ours(self, word: str) -> str:
        word = word.upper()
        return next((self.aliases[form] for form in _forms(word) if form in self.aliases), word)

    def words(self, name: str) -> list[str]:
        return [word for theirs in _split(self.ours(name)) for word in _split(self.ours(theirs))]

    def meanings(self, name: str) -> set[str]:
        """Its words, and the singular of each."""
        if name not in self._meanings:
            self._meanings[name] = {form for word in self.words(name) for form in _forms(word)}
        return self._meanings[name]

    def is_note_layer(self, layer: str) -> bool:
        return not is_result(layer) and (bool(self.meanings(layer) & NOTE_WORDS) or self.ours(layer) == "FIXED")

    def is_load_layer(self, layer: str) -> bool:
        return self.is_note_layer(layer) and bool(self.meanings(layer) & LOAD_WORDS)

    def case_of(self, layer: str) -> str:
        words = [word for word in self.words(layer) if not LOAD_WORDS & set(_forms(word))]
        if len(words) > 1 and len(words[0]) == 1 and words[0].isalpha():
            del words[0]
        return "-".join(words) if words and self.is_load_layer(layer) else "LOAD"


def _split(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.upper())


def _forms(word: str) -> list[str]:
    return [word, *([word[:-1]] if word.endswith("S") else []), *([word[:-2]] if word.endswith(("SES", "HES")) else [])]
