"""What type of action a load case is: what its name says, and what it was more likely meant to be."""

import re
from dataclasses import dataclass

TYPES = ("DEAD", "LIVE", "ROOF", "SNOW", "WIND", "RAIN", "QUAKE", "HEAT")
ACT_TOGETHER = ("DEAD", "LIVE")  # cases of any other one type are alternatives
LETTERS = {
    "D": "DEAD", "G": "DEAD", "L": "LIVE", "Q": "LIVE", "LR": "ROOF", "S": "SNOW", "W": "WIND", "R": "RAIN",
    "E": "QUAKE", "T": "HEAT", "SK": "SNOW", "WK": "WIND",
}  # fmt: skip
ABBREVIATIONS = {
    "DL": "DEAD", "SDL": "DEAD", "SIDL": "DEAD", "GK": "DEAD", "LL": "LIVE", "QK": "LIVE", "SL": "SNOW", "WL": "WIND",
}  # fmt: skip
_LOAD_CASE = re.compile(r"(?i)^\W*L(\s*[/.\\]\s*C(?![^\W\d_])|\s+C(?=\W*\d))")  # L/C 1 only numbers a case
# Beside ROOF, these say that the load may be no imposed one. L and R are as often left and right.
_ON_A_ROOF = {"D": "DEAD", "G": "DEAD", "S": "SNOW", "W": "WIND", "SK": "SNOW", "WK": "WIND"}
_CHECK_WORDS = {("QUAKE", "DRIFT"), ("WIND", "DRIFT"), ("DEAD", "UPLIFT")}  # these say what the case is to check
# Wind and people act on these, but S-SLAB is a structural layer's name and no snow.
_BUILDING_PARTS = {
    "SW",
    "WT",
    "WEIGHT",
    "SLAB",
    "STEEL",
    "SHEETING",
    "CLADDING",
    "CEILING",
    "SERVICES",
    "PLANT",
    "SUPERIMPOSED",
}
# Beside ROOF, these say that it is imposed; and these only where or which it is.
_IMPOSED = {"LIVE", "IMPOSED", "LL", "LR", "Q", "QK", "MAINTENANCE", "MAINT", "ACCESS", "VARIABLE"}
_PLACES = set(
    re.findall(
        r"\w+",
        "ROOF LOAD LOADS LOADING CASE LC LEFT RIGHT LH RH NORTH SOUTH EAST WEST UPPER LOWER HIGH LOW MAIN FULL HALF "
        "ALL SPAN BAY SIDE MID MIDDLE CENTRE CENTER END ODD EVEN PATTERN POINT UDL",
    )
)


@dataclass(frozen=True)
class Action:
    """A load case as a code sees it. With no `type`, its name must say."""

    name: str
    type: str = ""
    group: str = ""  # cases of one group are alternatives
    psi0: float | None = None  # for EN 1990; by default, that of its type
    absent: bool = False  # a DEAD case that may not be there

    def __post_init__(self) -> None:
        named = [self.type.upper()] if self.type else types_by_name(self.name)
        if len(named) != 1 or named[0] not in TYPES:
            raise ValueError(f'case {self.name} needs one of the types {", ".join(TYPES)}: give Action(name, "DEAD")')
        object.__setattr__(self, "type", named[0])
        if self.psi0 is not None and (self.type == "DEAD" or not 0 <= self.psi0 <= 1):
            raise ValueError(f"case {self.name}: psi0 is for a variable action, and lies between 0 and 1")


def words_of(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", _LOAD_CASE.sub("LC", name).upper())


def type_in_words(type_: str) -> str:
    return "imposed on a roof" if type_ == "ROOF" else type_.lower()


def types_by_name(name: str) -> list[str]:
    """The types that a name could mean. It is clear only if there is just one."""
    words = words_of(name)
    named = [word for word in dict.fromkeys(words) if word in TYPES]
    # A whole word, or a first letter, comes before an abbreviation: WIND-LL may be the lower left.
    if named == ["ROOF"] or (not named and words and words[0] not in LETTERS):
        short = [ABBREVIATIONS[word] for word in words if word in ABBREVIATIONS]
        named = list(dict.fromkeys([*named, *short, *(_added(name) if short else ())]))
    if "ROOF" in named:
        others = [word for word in named if word not in ("ROOF", "LIVE")]
        if others:
            return others + (["ROOF"] if "LIVE" in named else [])
        hinted = [] if "LIVE" in named else [_ON_A_ROOF[word] for word in words if word in _ON_A_ROOF]
        return [*dict.fromkeys(hinted), "ROOF"]
    if named or not words or words[0] not in LETTERS:
        return named
    return list(dict.fromkeys([LETTERS[words[0]], *_added(name)]))


def _added(name: str) -> list[str]:
    """D+L is two actions."""
    short = LETTERS | ABBREVIATIONS
    return [short[word] for word in re.findall(r"[+&]\s*([^\W\d_]+)", name.upper()) if word in short]


def _table(**by_type: str) -> dict[str, str]:
    return {word: type_ for type_, words in by_type.items() for word in words.split()}


# Words that tell of another action than the first letter does, as in S-FINISHES or G-FLOOR IMPOSED.
_KEYWORDS = ABBREVIATIONS | _table(
    DEAD="SWT SELF SELFWEIGHT DEADLOAD PERMANENT FINISH FINISHES SCREED",
    LIVE="IMPOSED LIVELOAD",
    SNOW="DRIFT",
    WIND="UPLIFT SUCTION",
    QUAKE="SEISMIC EARTHQUAKE",
)


# How a name starts, whatever stands between its words: S.D.L., S/W, R.C. SLAB, T-BAR CEILING.
_PREFIXES = _table(
    DEAD="SDL SIDL SW SWT RC TBAR HEATPUMP HEATPUMPS RAINSCREEN", ROOF="RLL", SNOW="QS QKS", WIND="QW QKW"
)


def likelier_type(name: str, type_: str) -> str | None:
    """Another type that a case may well be, though its name makes it `type_`."""
    words = words_of(name)
    if type_ == "ROOF" and "ROOF" in words:
        words = words_of(re.sub(r"(?<=\b\w)\.", "", name))  # P.V. is one word
        others = [word for word in words if word not in _PLACES and len(word) > 1 and not word.isdigit()]
        if not others or _IMPOSED.intersection(words):
            return None
        return next((_KEYWORDS[word] for word in others if word in _KEYWORDS), "DEAD")  # most things on a roof are
    hints = [_PREFIXES.get("".join(words[:count])) for count in range(2, len(words) + 1)]
    if not set(words).intersection(TYPES):
        hints += [_KEYWORDS.get(word) for word in words if (type_, word) not in _CHECK_WORDS]
        hints += ["DEAD"] if type_ in ("SNOW", "RAIN") and _BUILDING_PARTS.intersection(words) else []
    return next((hint for hint in hints if hint not in (None, type_) and (type_, hint) != ("ROOF", "LIVE")), None)
