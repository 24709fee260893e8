"""Holds every number of the notes to the form and the sizes that the table of note kinds gives its key."""

from collections.abc import Iterator
from math import inf

import numpy as np

from analysis.loading.picks import parts_within

from ..messages import quoted, significant
from ..notes.kinds import LINE_ENDS, LINE_LOADS, LOAD_VALUES, LOADED_LENGTH, RAMP_OVERRUN, RANGES, plausible
from ..notes.note import Note
from ..notes.ranges import HEIGHT, MEMBER, SIZE, Band, Fractions, Plausible
from ..units import LENGTH, NONE, Dimension, Quantity, Units
from .picker import Picker
from .section_properties import MemberSection
from .source import Source


def check_fractions(source: Source) -> None:
    """Before the notes are used, so that no other error follows from a misread number."""
    for note in source.notes.all:
        for key, number in _numbers(note):
            rule = plausible(note.kind, key)
            if note in source.notes.in_error or rule.fractions.allows(number, source.measure.units.length == "in"):
                continue
            unit = _unit_name(source.measure.units, number.dimension)
            read = f"{significant(source.measure.convert(number))} {unit}".strip()
            remedy = 'Write a decimal, or inches as in 3/4".' if number.dimension == LENGTH else "Write a decimal."
            if key in note.lists:
                remedy = "Put commas between its numbers, and write each as a decimal."
            elif number.dimension == LENGTH and rule.fractions is Fractions.WITH_UNIT:
                remedy = f"It takes a length, not a share of one. {remedy}"
            source.notes.error(note, f"{_typed(note, key)} would be read as a fraction, {read}. {remedy}")


def check_sizes(picker: Picker, sections: list[MemberSection]) -> None:
    """After the notes are used, so that one with an error of its own is left alone."""
    judge = _Judge(picker)
    governing = {(note, key) for section in set(sections) for key, note in section.notes.items()}
    governing |= {(note, "I") for note, key in governing if key in ("IY", "IZ")}
    for note in picker.notes.all:
        for key, number in _numbers(note):
            if key in RANGES:
                judge.end_of_range(note, key, number)
            elif key == "AT" or _is_a_lesser_component(picker, note, key):
                continue  # the picker refuses a place where there is nothing
            elif note.kind != "SECTION" or (note, key) in governing:
                judge.number(note, key, number)
        if note.ranges and note.has((*LINE_LOADS, *LINE_ENDS)):
            judge.loaded_length(note)
    for section in dict.fromkeys(sections):
        judge.radius_of_gyration(section)


def _numbers(note: Note) -> Iterator[tuple[str, Quantity]]:
    yield from note.numbers.items()
    for key, several in (*note.lists.items(), *note.ranges.items(), ("AT", note.written_at)):
        yield from ((key, number) for number in several if number)


def _is_a_lesser_component(picker: Picker, note: Note, key: str) -> bool:
    """One component of a load, or one end of it, may be as small as it likes."""
    if note.kind != "LOAD" or key not in LOAD_VALUES:
        return False
    alike = (k for k, n in note.numbers.items() if k in LOAD_VALUES and n.dimension == note.numbers[key].dimension)
    return key != max(alike, key=lambda each: abs(picker.measure.value(note, each)))


class _Judge:
    """Of several structures the largest counts, since most notes serve them all."""

    def __init__(self, picker: Picker) -> None:
        self.picker, self.notes, self.measure, self.units = picker, picker.notes, picker.measure, picker.units
        extents = [high - low for low, high in picker.boxes]
        self.lengths = {
            SIZE: float(np.max(extents)),
            HEIGHT: max(float(box @ np.abs(own.up)) for box, own in zip(extents, picker.orientations, strict=True)),
            MEMBER: picker.network.typical,
        }
        self.low, self.high = picker.network.joints.min(axis=0), picker.network.joints.max(axis=0)
        self.kinds = {note.kind for note in picker.notes.all}
        self.told: set[tuple[Note, str]] = set()

    def number(self, note: Note, key: str, number: Quantity) -> None:
        self._judge(note, key, number, self.measure.convert(number), plausible(note.kind, key), "is {}")

    def end_of_range(self, note: Note, key: str, end: Quantity) -> None:
        axis, place = RANGES.index(key), self.measure.convert(end)
        overrun = max(self.low[axis] - place, place - self.high[axis], 0.0)
        first, last = (self.measure.vector(note, keys) for keys in (LINE_LOADS, LINE_ENDS))
        varies = any(a != b for a, b, name in zip(first, last, LINE_ENDS, strict=True) if name in note.numbers)
        is_ramp = varies and self.measure.ranges(note)[axis].is_closed
        rule = RAMP_OVERRUN if is_ramp else plausible(note.kind, key)
        self._judge(note, key, end, overrun, rule, "ends {} beyond the members")

    def loaded_length(self, note: Note) -> None:
        """Ranges in too large a unit leave next to nothing of a line load."""
        network, members = self.picker.network, self.picker.picked.get((note, "member"), np.zeros(0, int))
        start, stop = parts_within(network.end_points[members], self.measure.ranges(note), network.tolerance)
        length = float(np.maximum(stop - start, 0.0) @ network.lengths[members])
        key = next((key for key, (first, last) in note.ranges.items() if first != last), None)
        if key and (end := note.ranges[key][1] or note.ranges[key][0]):
            self._judge(note, key, end, length, LOADED_LENGTH, "loads a length of {}")

    def radius_of_gyration(self, section: MemberSection) -> None:
        """An I in the drawing's unit beside an A in the handbook's, as with feet and inches, makes it rigid."""
        for key in ("IY", "IZ"):
            note, area = section.notes.get(key), section.given.get("A")
            if not (note and area) or note.numbers[key].size or note in self.notes.in_error or (note, "I") in self.told:
                continue
            if (radius := (section.given[key] / area) ** 0.5) > self.lengths[SIZE]:
                self.told.add((note, "I"))
                text = f"I={note.values[key]} gives a radius of gyration of {self.units.of_length(radius)}"
                remedy = self._remedy(note.numbers[key], plausible("SECTION", key))
                self.notes.warn(note, "units", f"{text}, over {SIZE}. {remedy}")

    def _judge(self, note: Note, key: str, number: Quantity, amount: float, rule: Plausible, reading: str) -> None:
        """`amount` is in the drawing's units, and `reading` says what it is."""
        if note in self.notes.in_error or (note, key) in self.told:
            return
        for band in rule.bands:
            if not (unit := self._unit_of(band, number)) or band.holds(amount / unit):
                continue
            self.told.add((note, key))
            read, bounds = self._in_words(band, amount, unit)
            text = f"{_typed(note, key)} {reading.format(read)}, {bounds}. {self._remedy(number, rule)}"
            if band.refuses:
                self.notes.error(note, text)
            else:
                self.notes.warn(note, "units", text)
            return

    def _unit_of(self, band: Band, number: Quantity) -> float | None:
        """The band's unit in the drawing's, if the band judges this number."""
        forces, lengths, _ = number.dimension
        if band.one.dimension != number.dimension or (band.bare and number.size is not None):
            return None
        if band.given and self.kinds.isdisjoint(band.given):
            return None
        if band.is_relative:
            return self.lengths[band.unit] if self.lengths[band.unit] > self.picker.network.tolerance else None
        if (forces and not self.units.force) or (lengths and not self.units.length):
            return None
        return self.measure.convert(band.one)

    def _in_words(self, band: Band, amount: float, unit: float) -> tuple[str, str]:
        """The number as it was read, and the bound that it is past."""
        too_small = abs(amount / unit) < band.least
        side, bound = ("under", band.least) if too_small else ("over", band.most)
        if band.is_relative:
            share = f"1/{1 / bound:.3g} of " if bound < 1 else f"{bound:g} times " if bound > 1 else ""
            return self.units.of_length(amount), f"{side} {share}{band.unit}, {self.units.of_length(unit)}"
        bounds = f"{side} {significant(bound)}"
        if band.least > 0 and band.most < inf:
            bounds = f"outside {significant(band.least)} to {significant(band.most)}"
        return f"{significant(amount / unit)} {band.unit}".strip(), f"{bounds} {band.unit}".strip()

    def _remedy(self, number: Quantity, rule: Plausible) -> str:
        if number.dimension == NONE:
            remedy = "" if rule.hint else "Check the number."
        elif number.size is None and (unit := _unit_name(self.units, number.dimension)):
            remedy = f"A bare number is in {unit}. Give it its unit."
        else:
            remedy = "Check the number and its unit."
        return f"{remedy} {rule.hint}".strip()


def _typed(note: Note, key: str) -> str:
    text = quoted(note.values[key])[1:-1]
    return f"the label {text}" if key == "ARROW" else f"{key}={text}"


def _unit_name(units: Units, dimension: Dimension) -> str:
    """Of a bare number; empty if it is not known."""
    forces, lengths, degrees = dimension
    if degrees or (forces and not units.force) or (lengths and not units.length):
        return ""
    length = f"{units.length}{('', '', '²', '³', '⁴')[abs(lengths)]}" if lengths else ""
    return f"{units.force}{'/' if lengths < 0 else '·' if lengths else ''}{length}" if forces else length
