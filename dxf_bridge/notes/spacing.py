"""A spacing as offices type it: @ 600 c/c, at 24" O.C."""

import re

from ..messages import quoted
from ..units import PRESSURE, BadValue, parse_quantity
from .grammar import Pairs, can_take, key_of
from .kinds import NAMES, SPREAD_KEYS
from .vocabulary import Vocabulary

ON_CENTRES = re.compile(
    r"(?i)\s*(?<![a-z])(?:[oc]\s?[./-]?\s?c|c to c|ctc|c(?:tr|r|t)s|ctr|(?:on[ -])?cent(?:re|er)s?)\.?$"
)
_AT = re.compile(r"(?i)\s*(?:@|(?<!\S)at\s)\s*")


def spacing_as_a_key(
    kind: str, rest: str, pairs: Pairs, warnings: list[str], vocabulary: Vocabulary
) -> tuple[str, Pairs]:
    """Takes it from after the kind or any value of a BRACED, or of a LOAD that is spread."""
    keys = [key_of(kind, theirs, vocabulary) for theirs, _ in pairs]
    spread = [value for key, (_, value) in zip(keys, pairs, strict=True) if key in SPREAD_KEYS]
    needs_one = "SPACING" not in keys and (kind == "BRACED" or any(map(_is_pressure, spread)))
    found: Pairs = []

    def without_spacing(key: str, value: str) -> str:
        if key == "SPACING":
            return ON_CENTRES.sub("", value).removeprefix("@").strip()
        if not (spread or kind == "BRACED") or not (parts := _split(key, value, vocabulary)):
            return value
        if key in NAMES and not needs_one:
            if "SPACING" not in keys:
                warnings.append(f"{quoted(value)} was read as a name. A spacing has its own key, SPACING=.")
            return value
        if ("SPACING", parts[1]) not in found:  # WY and WY2 may each have it
            found.append(("SPACING", parts[1]))
        return parts[0]

    rest = without_spacing("", rest)
    return rest, [
        (theirs, without_spacing(key, value)) for key, (theirs, value) in zip(keys, pairs, strict=True)
    ] + found


def _split(key: str, value: str, vocabulary: Vocabulary) -> tuple[str, str] | None:
    """What comes before the spacing, and the spacing."""
    if (text := ON_CENTRES.sub("", value)) == value:
        return None
    if at := _AT.search(text):
        return text[: at.start()].rstrip(","), text[at.end() :]
    # With no @, only a word can end what comes before: 2 600 is one number or two.
    gap = re.search(r"(?:(?<=[^\W\d])|(?<=[^\W\d][23])),?\s+(?=[.\d])" if key else "^", text)
    if (
        gap
        and can_take("BRACED", "SPACING", spacing := text[gap.end() :], vocabulary)
        and not re.match(r"\d+ \d+(?![\d/])", spacing)
    ):
        return text[: gap.start()], spacing
    return None


def _is_pressure(value: str) -> bool:
    try:
        return parse_quantity(value, PRESSURE).size is not None
    except BadValue:
        return False
