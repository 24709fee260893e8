"""The combinations that govern some member, and short names for them, which keep a schedule narrow."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from analysis.arrays import Array

from ..order import natural
from ..selection import Enveloped

LETTERS = "abcdefghjkmnpqrstuvwxyz"  # none that reads as a figure
MANY_NAMES = 24  # fewer are the user's own, and are written out


class ShortNames(NamedTuple):
    names: dict[str, str]
    note: str = ""

    def __call__(self, name: str) -> str:
        return self.names.get(name, name)


def governing_names(envelope: Enveloped, members: Array) -> list[str]:
    """Of a force, or of a design check."""
    cases: set[int] = set()
    for bounds in envelope.found.members.values():
        cases.update(bounds.greatest_case[members][bounds.greatest[members] > 0].tolist())
        cases.update(bounds.least_case[members][bounds.least[members] < 0].tolist())
    names, verdict = {envelope.names[case] for case in cases}, envelope.solution.design
    names |= {verdict.members[member].case for member in members.tolist()} - {""} if verdict else set()
    return sorted(names, key=natural)


def short_names(envelope: Enveloped, members: Array) -> ShortNames:
    """Their numbers if they have a stem in common. If they are many and have none, letters."""
    if stem := _stem(envelope.names):
        names, first = {name: name.removeprefix(stem) for name in envelope.names}, envelope.names[0]
        return ShortNames(names, f"By is what governs: {names[first]} is {first}.")
    governing = governing_names(envelope, members) if len(envelope.names) > MANY_NAMES else []
    if not 0 < len(governing) <= len(LETTERS):
        return ShortNames({})
    names = dict(zip(governing, LETTERS, strict=False))
    return ShortNames(names, f"By is what governs: {', '.join(f'{key} = {name}' for name, key in names.items())}.")


def _stem(names: Sequence[str]) -> str:
    """What numbered names have in common, such as the ULS of ULS1 and ULS2."""
    stems = {found[1] if (found := re.fullmatch(r"(\D+)\d[\w.]{0,5}", name)) else "" for name in names}
    return stems.pop() if len(stems) == 1 and len(names) > 2 else ""
