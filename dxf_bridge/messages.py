"""Messages are data. The terminal, the JSON file and the marked-up drawing show the same list."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import chain, count
from typing import Any, Literal

Level = Literal["info", "warning", "error"]
Place = tuple[float, ...]
MOST_OF_A_KIND = 10


@dataclass(frozen=True, repr=False)
class Message:
    level: Level
    code: str
    text: str
    at: Place | None = None
    handles: tuple[str, ...] = ()
    structures: tuple[str, ...] = ()  # those it is about; none means the whole drawing
    places: tuple[Place, ...] = ()  # further places to ring
    lines: tuple[tuple[Place, Place], ...] = ()  # members to pick out
    local: bool = False  # it concerns only the structures at its places

    def __str__(self) -> str:
        return f"{self.level} {self.code}: {self.text}"

    def __repr__(self) -> str:
        return f"<Message {self.level} {self.code}: {quoted(self.text, 100)}>"


class Refused(Exception):
    """The input could not be analysed. `run` is its `Run` or None, and can still write the marked-up drawing."""

    def __init__(self, messages: Sequence[Message], run: Any = None) -> None:
        super().__init__(tuple(messages))
        self.messages, self.run = tuple(messages), run

    def __str__(self) -> str:
        return "\n".join(str(message) for message in self.messages if message.level == "error")


def refuse(code: str, text: str, handles: Iterable[str] = ()) -> Refused:
    return Refused([Message("error", code, text, handles=tuple(handles))])


class Log:
    def __init__(self) -> None:
        self.messages: list[Message] = []

    def add(
        self, level: Level, code: str, text: str, at: Any = None, handles: Iterable[str] = (), *,
        local: bool = False, places: Iterable[Any] = (),
    ) -> None:  # fmt: skip
        named = tuple(dict.fromkeys(handle for handle in handles if handle))
        where = None if at is None else as_place(at)
        self.messages.append(Message(level, code, text, where, named, places=tuple(map(as_place, places)), local=local))

    def error(self, code: str, text: str, at: Any = None, handles: Iterable[str] = (), **more: Any) -> None:
        self.add("error", code, text, at, handles, **more)

    def info(self, code: str, text: str, at: Any = None, handles: Iterable[str] = (), **more: Any) -> None:
        self.add("info", code, text, at, handles, **more)

    def warn(self, code: str, text: str, at: Any = None, handles: Iterable[str] = (), **more: Any) -> None:
        self.add("warning", code, text, at, handles, **more)


def summarised(messages: Iterable[Message]) -> tuple[Message, ...]:
    """Errors first. Past the first few of a kind, one message stands for the rest and keeps their places."""
    kinds: dict[tuple[str, str], list[Message]] = defaultdict(list)
    for message in dict.fromkeys(messages):
        kinds[message.level, message.code].append(message)
    kept = []
    for same in kinds.values():
        rest = same[MOST_OF_A_KIND:] if len(same) > MOST_OF_A_KIND + 1 else []
        kept += same[: len(same) - len(rest)]
        if rest:
            structures = dict.fromkeys(name for message in rest for name in message.structures)
            kept.append(
                replace(
                    rest[0],
                    text=f"{len(rest):,} more of this kind. The first: {rest[0].text}",
                    handles=tuple(dict.fromkeys(handle for message in rest for handle in message.handles)),
                    structures=tuple(structures) if all(message.structures for message in rest) else (),
                    places=tuple(message.at for message in rest[1:] if message.at),
                )
            )
    return tuple(sorted(kept, key=lambda message: ("error", "warning", "info").index(message.level)))


def as_place(point: Iterable[float]) -> Place:
    return tuple(float(value) + 0.0 for value in point)


def place_text(point: Iterable[float]) -> str:
    values = [f"{round(float(value), 4) + 0.0:.12g}" for value in point]
    return f"({', '.join(values[:2] if values[2:] == ['0'] else values)})"


def quoted(text: str, most: int = 70) -> str:
    return f'"{text if len(text) <= most else text[: most - 1] + "…"}"'


def either(choices: Iterable[str]) -> str:
    """A, B or C."""
    *others, last = choices
    return f"{', '.join(others)} or {last}"


def near_words(word: str, choices: Iterable[str]) -> list[str]:
    options = sorted(choices)
    near = [option for option in options if sorted(option.upper()) == sorted(word.upper())]
    near = near or get_close_matches(word.upper()[:80], [option.upper() for option in options], n=3, cutoff=0.5)
    return [option for option in near if option[:1] == word[:1].upper()] or near[:1]


def suggestion(word: str, choices: Iterable[str]) -> str:
    """' Did you mean X?', or nothing."""
    near = near_words(word, choices)
    return f" Did you mean {' or '.join(near)}?" if near else ""


def free_name(wanted: str, taken: Container[str], joiner: str = " ", as_kept: Callable[[str], str] = str) -> str:
    """The name itself, or else with 2, 3 and so on. `as_kept` gives a name the form that it would have in `taken`."""
    names = chain([wanted], (f"{wanted}{joiner}{number}" for number in count(2)))
    return next(name for name in names if as_kept(name) not in taken)


def significant(value: float, digits: int = 4) -> str:
    """Rounded, but written out in full: 12350, not 1.235e+04."""
    return f"{float(f'{value:.{digits}g}'):.12g}"
