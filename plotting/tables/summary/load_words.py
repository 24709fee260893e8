"""One load in words: what it acts on, and how large it is, in the terms it was typed in."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from analysis import LineLoad, Model
from analysis.arrays import Array, equal_rows, peak
from analysis.findings import listed

from ...job import TypedLoad
from ...order import natural
from ...paper.notation import Notation, Unit, figure, short
from ...wording import ends_text

MOST_NAMES, MOST_PLACES, FEW = 16, 8, 3
POINT_KEYS = [letter + axis for letter in "FMD" for axis in "XYZ"]
PARTS = {"TOP": "top chord", "BOTTOM": "bottom chord", "WEB": "web"}


def target(model: Model, load: TypedLoad, notation: Notation) -> str:
    """By the note's own picks, if it has any; by name if not."""
    texts = load.texts
    if "SELFWEIGHT" in load.numbers:
        return "all members"
    picks = [texts.get("LAYER", "").replace(",", ", "), PARTS.get(texts.get("PART", ""), "")]
    picks += [_range_text(axis, texts[axis]) for axis in "XYZ" if axis in texts]
    if any(picks) and not {"AT", "JOINT", "MEMBER"} & texts.keys():
        return " ".join(", ".join(filter(None, picks)).split())
    if load.joints or load.places:
        return at_points(model, list(load.joints), list(load.places), notation)
    if len(load.members) == len(model.members) > 1:
        return "all members"
    if len(load.members) > FEW:
        return _names("member", [model.member_name(member) for member in load.members])
    names = [f"{model.member_name(member)} ({ends_text(model, member)})" for member in load.members]
    return listed("member", names) if names else ""  # the summary's views number the joints, and not the members


def at_points(model: Model, joints: list[int], places: list[tuple[int, float]], notation: Notation) -> str:
    parts = [_names("joint", [model.joint_name(joint) for joint in joints])] if joints else []
    for member, own in groupby(sorted(places)[:MOST_PLACES], key=lambda place: place[0]):
        distances = ", ".join(notation.distance(at) for _, at in own)
        parts.append("{} from joint {} towards {}".format(distances, *map(model.joint_name, model.members[member])))
    if len(places) > MOST_PLACES:
        parts.append(f"{len(places) - MOST_PLACES} more places")
    return "; ".join(parts)


def _names(noun: str, names: list[str]) -> str:
    """Four or more numbers in a row are given by their ends."""
    runs: list[list[str]] = []
    for name in sorted(names, key=natural):
        if runs and name.isdecimal() and runs[-1][-1] == str(int(name) - 1):
            runs[-1].append(name)
        else:
            runs.append([name])
    parts = [part for run in runs for part in ([f"{run[0]} to {run[-1]}"] if len(run) > 3 else run)]
    if len(parts) > MOST_NAMES:
        return f"{len(names):,} {noun}s: {', '.join(parts[: MOST_NAMES // 2])} and others"
    return f"{noun}s {parts[0]}" if len(parts) == 1 < len(names) else listed(noun, parts, MOST_NAMES)


def _range_text(axis: str, text: str) -> str:
    first, dots, last = (_spaced(part) for part in text.partition(".."))
    if not dots:
        return f"{axis} = {first}"
    if first and last:
        return f"{axis} {first} to {last}"
    return f"{axis} ≥ {first}" if first else f"{axis} ≤ {last}"


def _spaced(text: str) -> str:
    """6m becomes 6 m, and m2 becomes m²."""
    text = re.sub(r"^([-+−]?[\d.,]+)(?![eE][-+]?\d)(?=[^\W\d])", r"\1 ", text.strip())
    return re.sub(r"(?<=[A-Za-z])(?<![\d.][eE])\^?2$", "²", text)


def _size(load: TypedLoad, key: str, unit: Unit, bare: str) -> str:
    """Without its sign. `bare` is the unit of a number that was typed with none."""
    if key not in load.texts:
        return unit.given(abs(load.numbers[key]))
    text = _spaced(load.texts[key]).lstrip("+-−– ")
    return f"{text} {bare}".rstrip() if re.fullmatch(r"[\d.,]+([eE][-+]?\d+)?", text) else text


def _per(notation: Notation, power: str) -> str:
    return f"{notation.force_name}/{notation.length_name}{power}" if notation.metres and notation.newtons else ""


def _between(sizes: list[str]) -> str:
    """As in "0.3 to 0.5 kN/m"."""
    units = {size.partition(" ")[2] for size in sizes if size != "0"}
    if len(sizes) == 2 and len(units) == 1:
        return f"{' to '.join(size.partition(' ')[0] for size in sizes)} {units.pop()}".rstrip()
    return " to ".join(sizes)


def amount(model: Model, load: TypedLoad, notation: Notation) -> str:
    numbers = load.numbers
    if "SELFWEIGHT" in numbers:
        return "self weight" + ("" if numbers["SELFWEIGHT"] == 1 else f" × {short(numbers['SELFWEIGHT'])}")
    if any(key[0] == "W" for key in numbers):
        return _line_load(model, load, notation)
    if any(key[0] == "P" for key in numbers):
        return _pressure(model, load, notation)
    return ", ".join([*_point_parts(model, load, notation), *_strains(load, notation)]) or "0"


def _point_parts(model: Model, load: TypedLoad, notation: Notation) -> list[str]:
    moment = f"{notation.force_name}·{notation.length_name}" if notation.moment.name else ""
    kinds = (("F", notation.force, notation.force_name), ("M", notation.moment, moment))
    parts = []
    for letter, unit, bare in (*kinds, ("D", notation.small, notation.length_name)):
        for axis, name in enumerate("XYZ"):
            if not (value := load.numbers.get(letter + name, 0.0)):
                continue
            size = _size(load, letter + name, unit, bare)
            if letter == "M":
                parts.append(f"{size} about {'+' if value > 0 else '-'}{name}")
            else:
                parts.append(f"{'support moves ' if letter == 'D' else ''}{size} {direction(model, axis, value)}")
    return parts


def _strains(load: TypedLoad, notation: Notation) -> list[str]:
    parts = []
    if heat := load.numbers.get("DT"):
        size = _size(load, "DT", Unit("degrees"), "degrees")
        parts.append(f"temperature {'rise' if heat > 0 else 'fall'} of {size}")
    if misfit := load.numbers.get("MISFIT"):
        size = _size(load, "MISFIT", notation.small, notation.length_name)
        parts.append(f"made {size} too {'long' if misfit > 0 else 'short'}")
    return parts


def _sense(model: Model, letter: str, value: float) -> str:
    if letter == "N":
        return "pressure" if value > 0 else "suction"
    return direction(model, "XYZ".index(letter), value)


def _line_load(model: Model, load: TypedLoad, notation: Notation) -> str:
    numbers, texts = load.numbers, load.texts
    letters = [each for each in "XYZN" if numbers.get(f"W{each}") or numbers.get(f"W{each}2")]
    words = ["; ".join(_line_part(model, load, letter, notation) for letter in letters) or "0"]
    slopes = np.abs(model.runs[list(load.members)] @ model.up) / model.lengths[list(load.members)]
    upright = [letter != "N" and abs(model.up["XYZ".index(letter)]) > 0.5 for letter in letters]
    if texts.get("PROJECTED") == "YES":
        words.append("on plan" if all(upright) else "on the projected length")
    elif "N" in letters:
        words.append("normal")
    elif any(upright) and ((slopes > 1e-3) & (slopes < 1 - 1e-3)).any():
        words.append("along slope")
    varies = any(numbers.get(f"W{each}2", first := numbers.get(f"W{each}", 0.0)) != first for each in letters)
    if numbers.get("FROM") or "TO" in numbers:
        start, end = (notation.distance(numbers[key]) if numbers.get(key) else "" for key in ("FROM", "TO"))
        words.append(f"from {start or 'the start'} to {end or 'the end'} of each member")
    elif varies and not any(".." in texts.get(axis, "") for axis in "XYZ"):
        words.append("varying along each member")
    if "ONTO" in texts:
        words.append("onto joints")
    return ", ".join(words)


def _line_part(model: Model, load: TypedLoad, letter: str, notation: Notation) -> str:
    numbers, spacing = load.numbers, load.numbers.get("SPACING")
    first = numbers.get(f"W{letter}", 0.0)
    ends = {f"W{letter}": first}
    if (last := numbers.get(f"W{letter}2", first)) != first:
        ends[f"W{letter}2"] = last
    bare = _per(notation, "²" if spacing else "")
    typed = [_size(load, key, notation.line_load, bare) if value else "0" for key, value in ends.items()]
    worked = [_product(abs(value) * (spacing or 1.0), notation.line_load) if value else "0" for value in ends.values()]
    times = f" × {_size(load, 'SPACING', notation.length, notation.length_name)}" if spacing else ""
    if first * last < 0:
        each = zip(typed, worked, ends.values(), strict=True)
        return ", varying to ".join(
            f"{a}{f'{times} = {b}' if times else ''} {_sense(model, letter, v)}" for a, b, v in each
        )
    given = f"({_between(typed)})" if times and len(typed) > 1 else _between(typed)
    is_odd = bare != notation.line_load.name and bare and given.endswith(bare)  # such as kN/mm
    result = f"{times} = {_between(worked)}" if times or is_odd else ""
    return f"{given}{result} {_sense(model, letter, first or last)}"


def _product(value: float, unit: Unit) -> str:
    """To three figures, or four where the fourth is needed."""
    digits = 3 if short(value * unit.factor, 3) == short(value * unit.factor) else 4
    return f"{figure(value * unit.factor, digits=digits)} {unit.name}".rstrip()


def _pressure(model: Model, load: TypedLoad, notation: Notation) -> str:
    parts = {key: value for key, value in load.numbers.items() if value}
    words = [
        f"{_size(load, key, Unit(''), _per(notation, '²'))} {_sense(model, key[1], value)}"
        for key, value in parts.items()
    ] or ["0"]
    if load.texts.get("PROJECTED") == "YES":
        upright = all(abs(model.up["XYZ".index(key[1])]) > 0.5 for key in parts)
        words.append("on plan" if upright else "on the projected area")
    else:
        words.append("normal to the faces" if "PN" in parts else "on the true area")
    onto = load.texts.get("ONTO", "JOINTS")
    return ", ".join([*words, f"onto {'joints' if onto.upper() == 'JOINTS' else onto}"])


def spacings(loads: tuple[TypedLoad, ...]) -> list[float]:
    return sorted({float(f"{load.numbers['SPACING']:.9g}") for load in loads if "SPACING" in load.numbers})


def loads_of(model: Model, name: str, lines: Sequence[LineLoad]) -> Iterator[TypedLoad]:
    """Of a model that came with no notes, in the terms that a note would use; of its line loads, only these."""
    case = model.cases[name]
    if case.self_weight:
        yield TypedLoad(name, {"SELFWEIGHT": case.self_weight})
    alike: dict[tuple[object, ...], tuple[TypedLoad, Counter[int]]] = {}
    for line in lines:
        load = _line(model, name, line)
        key = (line.projected, *((key, f"{value:.9g}") for key, value in load.numbers.items()))
        alike.setdefault(key, (load, Counter()))[1].update(line.members.tolist())
    for load, counts in alike.values():
        for times in sorted(set(counts.values())):  # a beam between two floors takes the same load from each
            numbers = {key: value * times if key[0] == "W" else value for key, value in load.numbers.items()}
            yield replace(load, numbers=numbers, members=tuple(m for m, count in counts.items() if count == times))
    for joints, values in _alike(np.hstack([case.forces, case.moments, case.movements])):
        yield TypedLoad(name, dict(zip(POINT_KEYS, values, strict=True)), joints=joints)
    for point in case.points:
        numbers = dict(zip(POINT_KEYS, (*point.force, *point.moment), strict=False))
        yield TypedLoad(name, numbers, places=((point.member, point.at),))
    for heated, (heat, misfit) in _alike(np.column_stack([case.temperature, case.misfit])):
        yield TypedLoad(name, {"DT": heat, "MISFIT": misfit}, members=heated)


def _line(model: Model, name: str, line: LineLoad) -> TypedLoad:
    ends = np.array([line.w, line.w_end or line.w])
    ends[np.abs(ends) <= 1e-9 * peak(ends)] = 0.0
    numbers = dict(zip(("WX", "WY", "WZ", "WX2", "WY2", "WZ2"), ends.ravel().tolist(), strict=True))
    if line.start:
        numbers["FROM"] = line.start
    if line.end is not None and line.end < model.lengths[line.members].max() * (1 - 1e-6):
        numbers["TO"] = line.end
    return TypedLoad(name, numbers, {"PROJECTED": "YES"} if line.projected else {})


def _alike(table: Array) -> Iterator[tuple[tuple[int, ...], list[float]]]:
    """The rows that are equal, and their values. Every three columns are one quantity, with its own noise."""
    sizes = np.array([max(peak(table[:, k - k % 3 : k - k % 3 + 3]), 1e-300) for k in range(table.shape[1])])
    rounded = np.round(table / sizes, 9) + 0.0
    rows = np.flatnonzero(rounded.any(axis=1))
    for part in equal_rows(rounded[rows]) if len(rows) else ():
        first = rows[part[0]]
        yield tuple(rows[part].tolist()), np.where(rounded[first], table[first], 0.0).tolist()


def direction(model: Model, axis: int, value: float) -> str:
    """Of a component along a world axis."""
    if abs(model.up[axis]) > 1 - 1e-9:
        return "up" if value * model.up[axis] > 0 else "down"
    return f"in {'+' if value > 0 else '-'}{'XYZ'[axis]}"
