"""Every sentence about a result, for the sheets and the terminal alike. Here are the phrases that they share."""

from collections.abc import Sequence

from analysis import Model
from analysis.arrays import Array, norm
from analysis.findings import listed
from analysis.results.design.checks import FULL

from ..order import natural
from ..paper.notation import Notation, short

WORDS = {"pass": "PASS", "fail": "FAIL", "incomplete": "NOT CHECKED", "void": "NOT VALID"}
SHORT_WORDS = ("a", "an", "as", "at", "by", "if", "in", "it", "no", "of", "on", "to")
MOST_NAMES = 6


def sentence(text: str) -> str:
    return f"{text.rstrip('.')}."


def capital(text: str) -> str:
    """Only a word gets one: a symbol such as fy or b/t keeps its case."""
    first = text.partition(" ")[0].rstrip(",:").replace("-", "")
    is_word = first.isascii() and first.isalpha() and (len(first) > 2 or first in SHORT_WORDS)
    return text[0].upper() + text[1:] if is_word else text


def ratio_text(ratio: float, decimals: int = 2) -> str:
    """A failure never reads 1.00."""
    if ratio >= 99:
        return ">99"
    return f"{max(ratio, 1 + 10**-decimals) if ratio > FULL else ratio:.{decimals}f}"


def one_in(ratio: float) -> str:
    """The n of L/n, rounded down so that it never flatters."""
    return str(int(ratio * (1 + 1e-9))) if ratio >= 10 else short(ratio, 2)


def member_text(model: Model, member: int) -> str:
    """The summary's views number the joints, and not the members."""
    return f"member {model.member_name(member)} (joints {'–'.join(map(model.joint_name, model.members[member]))})"


def members_text(model: Model, members: Sequence[int]) -> str:
    """By layer, where they are all of their layers."""
    layers = {model.layers[member] for member in members} if model.layers else set()
    if 0 < len(layers) <= MOST_NAMES and sum(layer in layers for layer in model.layers) == len(members):
        return ", ".join(sorted(layers, key=natural))
    return listed("member", sorted(map(model.member_name, members), key=natural), MOST_NAMES)


def place_text(model: Model, place: Array, notation: Notation) -> str:
    """A joint, or a distance from one along a member."""
    gaps = norm(model.joints - place)
    if gaps.min() <= 1e-6 * model.size:
        return f"at joint {model.joint_name(int(gaps.argmin()))}"
    start, end = model.members[int((gaps[model.members].sum(axis=1) - model.lengths).argmin())]
    return f"at {notation.distance(gaps[start])} from joint {model.joint_name(start)} towards {model.joint_name(end)}"
