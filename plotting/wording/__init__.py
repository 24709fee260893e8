"""Every sentence about a result, for the sheets and the terminal alike. Here are the phrases that they share."""

from collections.abc import Callable, Sequence

from analysis import Kind, Model
from analysis.arrays import Array, nearest_on_segments, norm
from analysis.findings import listed
from analysis.results.design import FULL

from ..order import natural
from ..paper.notation import Notation, short

CHECK_WORDS = {"pass": "PASS", "fail": "FAIL", "incomplete": "NOT CHECKED", "void": "NOT VALID"}
SHORT_WORDS = ("a", "an", "as", "at", "by", "if", "in", "it", "no", "of", "on", "to")
MOST_NAMES = 6

LengthText = Callable[[float], str]  # the terminal keeps to the model's unit, where a sheet has mm, or feet and inches


def sentence(text: str) -> str:
    return f"{text.rstrip('.')}."


def paragraph(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def capital(text: str) -> str:
    """Only a word gets one: a symbol such as fy or b/t keeps its case."""
    first = text.partition(" ")[0].rstrip(",:").replace("-", "")
    is_word = first.isascii() and first.isalpha() and (len(first) > 2 or first in SHORT_WORDS)
    return text[0].upper() + text[1:] if is_word else text


def shown_ratio(ratio: float, decimals: int) -> float:
    """A failure never reads 1.00."""
    return max(ratio, 1 + 0.1**decimals) if ratio > FULL else ratio


def ratio_text(ratio: float, decimals: int = 2) -> str:
    return ">99" if ratio >= 99 else f"{shown_ratio(ratio, decimals):.{decimals}f}"


def one_in(ratio: float) -> str:
    """The n of L/n, rounded down so that it never flatters."""
    return str(int(ratio * (1 + 1e-9))) if ratio >= 10 else short(ratio, 2)


def axis_text(direction: Array) -> str:
    """The nearest axis, as in "-Y"."""
    axis = int(abs(direction).argmax())
    return f"{'+' if direction[axis] > 0 else '-'}{'XYZ'[axis]}"


def ends_text(model: Model, member: int) -> str:
    return "–".join(map(model.joint_name, model.members[member]))


def member_text(model: Model, member: int) -> str:
    """The summary's views number the joints, and not the members."""
    return f"member {model.member_name(member)} (joints {ends_text(model, member)})"


def members_text(model: Model, members: Sequence[int]) -> str:
    """By layer, where they are all of their layers."""
    layers = {model.layers[member] for member in members} if model.layers else set()
    if 0 < len(layers) <= MOST_NAMES and sum(layer in layers for layer in model.layers) == len(members):
        return ", ".join(sorted(layers, key=natural))
    return listed("member", sorted(map(model.member_name, members), key=natural), MOST_NAMES)


def place_text(model: Model, place: Array, notation: Notation) -> str:
    """By joints alone, for the sheets."""
    joint, member, distance = _located(model, place)
    if member is None:
        return f"at joint {joint}"
    return f"at {notation.distance(distance)} from joint {joint} towards {model.joint_name(model.members[member, 1])}"


def place_name(model: Model, place: Array, length: LengthText) -> str:
    """By its member, for the terminal and the result files."""
    joint, member, distance = _located(model, place)
    if member is None:
        return f"at joint {joint}"
    return f"on member {model.member_name(member)}, {length(distance)} from joint {joint}"


def _located(model: Model, place: Array) -> tuple[str, int | None, float]:
    """A joint's name; and if the place is not at it, the member that starts there and the distance along it."""
    distances = norm(model.joints - place)
    if distances.min() <= 1e-9 * model.size:
        return model.joint_name(int(distances.argmin())), None, 0.0
    off = nearest_on_segments(place, *model.joints[model.members.T])[1]
    member = int((off + 1e-9 * model.size * (model.kinds != Kind.BEAM)).argmin())  # a beam before a bar that crosses it
    start = model.members[member, 0]
    return model.joint_name(start), member, float(distances[start])
