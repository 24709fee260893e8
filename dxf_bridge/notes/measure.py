"""Resolves a drawing's units, and brings every number in its notes into them."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from analysis.loading.picks import Range
from analysis.model.units import IMPERIAL, NEWTONS

from ..units import Quantity, Units, unit_name
from .collect import Notes
from .kinds import SUMS
from .note import Note


def of_last_source(notes: Collection[Note]) -> list[Note]:
    last = max((note.rank for note in notes), default=0)
    return [note for note in notes if note.rank == last]


def governing_note(notes: Notes, chosen: Iterable[Note], key: str, code: str = "bad-note") -> Note | None:
    """The note whose value of a setting counts: that of the last source. Within one source they must agree."""
    best = of_last_source([note for note in chosen if key in note.values])
    for other in best[1:]:
        if _meaning(other, key) != _meaning(best[0], key):
            text = f"{key}={other.values[key]} disagrees with {key}={best[0].values[key]} in {best[0]}. Keep one."
            if code == "bad-note":
                notes.error(other, text)
            else:
                notes.warn(other, code, text)
    return best[0] if best else None


def _meaning(note: Note, key: str) -> str:
    if number := note.numbers.get(key):
        return f"{number.value * (number.size or 1):.9g} {number.size is None} {number.dimension}"
    return note.values[key].upper().replace(" ", "")


class NoteNumber(NamedTuple):
    note: Note
    key: str
    quantity: Quantity

    def __str__(self) -> str:
        return f"{self.key}={self.note.values[self.key]}"


@dataclass(frozen=True)
class Measure:
    units: Units
    up: str | None
    decimal_commas: bool
    degree: float  # in kelvins: what a bare DT or ALPHA is per

    def convert(self, number: Quantity) -> float:
        if number.size is None:
            return number.value
        ratio = number.size / self.units.size(number.dimension) / self.degree ** number.dimension[2]
        return number.value * float(f"{ratio:.15g}")

    def value(self, note: Note, key: str, default: float = 0.0) -> float:
        return self.convert(note.numbers[key]) if key in note.numbers else default

    def ranges(self, note: Note) -> dict[int, Range]:
        return {
            "XYZ".index(key): Range(self.convert(first) if first else -inf, self.convert(last) if last else inf)
            for key, (first, last) in note.ranges.items()
        }

    def vector(self, note: Note, keys: tuple[str, ...]) -> tuple[float, ...]:
        return tuple(self.value(note, key) for key in keys)


def read_measure(notes: Notes, header_unit: str | None) -> Measure:
    stated = {
        key: note.values[key]
        for key in ("LENGTH", "FORCE", "UP")
        if (note := governing_note(notes, notes.of("UNITS"), key))
    }
    numbers = [NoteNumber(note, key, quantity) for note in notes.all for key, quantity in note.numbers.items()]
    numbers += [
        NoteNumber(note, key, each) for note in notes.all for key, series in note.lists.items() for each in series
    ]
    decimal_commas = _uses_decimal_commas(notes, numbers)
    units = _units(notes, numbers, stated, header_unit)
    return Measure(units, stated.get("UP"), decimal_commas, _shared_degree(notes, numbers))


def _uses_decimal_commas(notes: Notes, numbers: list[NoteNumber]) -> bool:
    in_sums = any(re.search(r"\d,\d", note.values.get(SUMS[note.kind], "")) for note in notes.of(*SUMS))
    if not in_sums and not any(number.quantity.decimal_comma for number in numbers):
        return False
    for number in numbers:
        if number.quantity.like_thousands:
            text = f"{number} could mean thousands, since this drawing uses decimal commas."
            notes.error(number.note, f"{text} Write it with a comma, or without the point.")
    return True


def _units(notes: Notes, numbers: list[NoteNumber], stated: dict[str, str], header_unit: str | None) -> Units:
    mechanical = [each for each in numbers if any(each.quantity.dimension[:2]) and each.quantity.value]
    with_unit = [each for each in mechanical if each.quantity.size is not None]
    length, force = stated.get("LENGTH", header_unit), stated.get("FORCE")
    if not force and with_unit and "UNITS" not in notes.kinds_in_error:
        bare = [each for each in mechanical if each.quantity.size is None]
        bare = [each for each in bare if each.quantity.dimension[0] or "LENGTH" not in stated]
        if bare:
            text = f"{bare[0]} has no unit, while {with_unit[0]} has one."
            notes.error(bare[0].note, f"{text} Add UNITS LENGTH= FORCE=, or give every number its unit.", "units")
            notes.kinds_in_error.add("UNITS")
        force = _natural_force([each.quantity for each in with_unit], length)
    need_length = [each for each in with_unit if each.quantity.dimension[1]]
    need_length += [NoteNumber(note, "AT", part) for note in notes.all for part in note.written_at if part.size]
    ends = [(note, key, end) for note in notes.all for key, reach in note.ranges.items() for end in reach]
    need_length += [NoteNumber(note, key, end) for note, key, end in ends if end and end.size]
    if not length and need_length and "UNITS" not in notes.kinds_in_error:
        text = f"{need_length[0]} has a unit, but nothing says what one drawing unit is. Add UNITS LENGTH=."
        notes.error(need_length[0].note, text, "units")
        notes.kinds_in_error.add("UNITS")
    return Units(length, force)


def _shared_degree(notes: Notes, numbers: list[NoteNumber]) -> float:
    thermal = [each for each in numbers if each.quantity.dimension[2]]
    sizes = [size ** each.quantity.dimension[2] for each in thermal if (size := each.quantity.size)]
    degrees = {round(size, 9): size for size in sizes}
    bare = [each for each in thermal if each.quantity.size is None]
    if len(degrees) > 1 and bare:
        notes.error(
            bare[0].note, f"{bare[0].key} has no unit, and the drawing uses both C and F. Give it one.", "units"
        )
    return next(iter(degrees.values()), 1.0)


def _natural_force(numbers: list[Quantity], length: str | None) -> str | None:
    """The unit that the loads themselves use."""
    forces = [q for q in numbers if q.dimension[0]]
    named = [unit_name(re.split(r"[^a-z]", q.unit)[0], NEWTONS) for q in forces if q.dimension[1] in (0, -1)]
    if used := [name for name in named if name]:
        return max(sorted(set(used)), key=used.count)
    return ("kip" if length in IMPERIAL else "kN") if forces else None
