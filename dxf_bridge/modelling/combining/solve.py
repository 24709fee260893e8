"""SOLVE notes: second order, buckling and vibration."""

from collections.abc import Collection, Mapping, Sequence

from analysis import Stability
from analysis.combining.expressions import Factors, SumError, count, expand
from analysis.model.units import GRAVITY, METRES

from ...messages import quoted
from ...notes.collect import Notes
from ...notes.kinds import COUNTS
from ...notes.measure import of_last_source
from ...notes.note import Note
from ..source import Source
from .sums import read_sum


def read_stability(source: Source, meanings: Mapping[str, Sequence[Factors]], vehicles: Collection[str]) -> Stability:
    """`meanings` has the sums that each name of a case, a vehicle or a combination stands for."""
    notes, length = source.notes, source.measure.units.length
    solves = notes.of("SOLVE")
    masses = {note: _mass(source, note, meanings, vehicles) for note in solves if "MASS" in note.values}
    for note in (note for note, mass in masses.items() if not mass):
        # An error at one structure leaves the others to be solved, and they must not fall back on self weight.
        if all(message.local for message in notes.log.messages if message.level == "error"):
            notes.error_with_fix(note, "MASS names a case whose own note has an error. Correct that note.")
    giving = {key: _governing_note(notes, key, {n: n.values[key] for n in solves if key in n.values}) for key in COUNTS}
    counts = {key.lower(): int(note.values[key]) for key, note in giving.items() if note}
    weighing = _governing_note(notes, "MASS", {note: mass for note, mass in masses.items() if mass})
    if not giving["MODES"] and not any(note.kind == "SOLVE" for note in notes.rejected):
        for note in masses:
            notes.error_with_fix(
                note, "MASS is used only for natural frequencies, and none is asked for.", {"MODES": "3"}
            )
    if not counts.get("modes") or not (asking := giving["MODES"]):
        return Stability(counts.get("order", 1), counts.get("buckling", 0))
    if not length:
        text = "MODES needs gravity, but nothing says what one drawing unit is."
        notes.units_error(asking, f'{text} Add a note such as "UNITS LENGTH=m" or "UNITS LENGTH=mm".')
        return Stability()
    return Stability(**counts, mass=masses[weighing] if weighing else {}, gravity=GRAVITY / METRES[length])


def _governing_note(notes: Notes, key: str, meant: Mapping[Note, object]) -> Note | None:
    """The last source counts, as for every setting. Within one source, the notes must mean the same."""
    if not meant:
        return None
    first, *others = of_last_source(meant)
    for other in others:
        if meant[other] != meant[first]:
            text = f"{key}={other.values[key]} disagrees with {key}={first.values[key]} in {first}. Keep one note."
            notes.error(other, text)
    return first


def _mass(source: Source, note: Note, meanings: Mapping[str, Sequence[Factors]], vehicles: Collection[str]) -> Factors:
    """Empty if it has an error."""
    notes, names = source.notes, list(meanings)
    if notes.kinds_in_error & {"COMBO"}:  # it may name the combination that is wrong
        return {}
    cases = [name for name in names if meanings[name] == [{name: 1.0}] and name not in vehicles]
    if not (term := read_sum(notes, note, cases, names, source.measure.decimal_commas)):
        return {}
    known = {name: list(sums) for name, sums in meanings.items()}
    said = f"MASS={quoted(note.values['MASS'])[1:-1]}"
    try:
        mass, *others = expand(term, known, max(min(count(term, known), 1000), 1))
    except SumError as error:
        notes.error(note, f"{said} {error}. The mass is one plain sum of cases.")
        return {}
    valid = {case: abs(factor) for case, factor in mass.items() if factor and case not in vehicles}
    if others:
        cause = "has alternatives, but the mass is one plain sum of cases"
    elif moving := [case for case in mass if case in vehicles]:
        cause = f"holds the moving load {moving[0]}, which has no one place. A mass stays where it is"
    elif min(mass.values(), default=0.0) < 0:
        cause = "has a negative factor, but a downward load already gives a positive mass"
    elif not valid:
        cause = "adds up to nothing"
    else:
        return {case: float(f"{factor:.12g}") for case, factor in valid.items()}
    notes.error(note, f"{said} {cause}.")
    return {}
