"""Finding the shapes that a name, a layer's name or a glob means, or else the nearest. In any doubt there is none."""

import math
import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import lru_cache

from ..model.materials import grade_name
from ..model.units import metres_in, newtons_in
from .catalogue import (
    FAMILIES,
    CatalogueEntry,
    ParsedName,
    entries,
    listed_shape,
    metric_entries,
    read_name,
    shape_of,
    stock_shapes,
    tidy,
)
from .shape import HOLLOW_FAMILIES, Shape, hollow_shape

LONGEST_NAME = 100
_NEAR = math.log(1.34)  # no size of a suggestion is further than this ratio from what was typed
_FINISH = re.compile(
    r"\(?(?<![A-Z])(HOT|COLD|HF|CF)(?:[ -]?(?:FINISHED|ROLLED|FORMED))?(?:(?![A-Z])|(?=[SRC]HS))\)?", re.IGNORECASE
)
_GRADE_START = re.compile(r"(?=[SA][ -]?\d|ASTM|GR)", re.IGNORECASE)
_BETWEEN = " \t\u00a0,;/-–—_"

_WORD = re.compile(r"[A-Z0-9./]+")
_MOST_WORDS = 12  # 2L3_1_2X2_1_2X1_4X3_8_LLBB has eight
_NOT_ONE_WHOLE = re.compile(r"(?<![A-Z0-9])(\dX|DOUBLE|DBL|TWIN|HALF|1[_/]2)[ _-]+$")
_ENDS_IN_THICKNESS = ("angle", "double angle", "box", "tube")


def find_shape(text: str) -> tuple[Shape, str] | None:
    """The shape that `text` names, and the grade that followed it as typed ("" if none)."""
    if len(text) > LONGEST_NAME:
        return None
    text, finishes = _without_finish(text)
    readings = [(text, "")]
    for start in _GRADE_START.finditer(text):
        name, grade = text[: start.start()].rstrip(_BETWEEN), text[start.start() :]
        if name.endswith("(") and grade.endswith(")"):
            name, grade = name[:-1], grade[:-1].strip()
        if grade_name(grade):
            readings.append((name, grade))
    for name, grade in readings:
        if shape := _named_shape(name, finishes):
            return shape, grade
    return None


def _without_finish(text: str) -> tuple[str, set[str]]:
    """The text less HOT or COLD, which may stand anywhere in it; and which of the two it had."""
    finishes = {"HOT" if word.upper().startswith("H") else "COLD" for word in _FINISH.findall(text)}
    return (_FINISH.sub(" ", text).strip(_BETWEEN) if finishes else text.strip()), finishes


def _named_shape(text: str, finishes: set[str]) -> Shape | None:
    name = read_name(text)
    if name is None:
        return None
    if name.family not in HOLLOW_FAMILIES:
        return None if finishes else listed_shape(name)
    if name.ending or name.in_inches or len(finishes) > 1:
        return None
    return hollow_shape(name.family, name.sizes, hot="HOT" in finishes)


@lru_cache(maxsize=1024)
def shape_in_layer_name(layer: str) -> Shape | None:
    """The one shape that whole words of a layer's name spell out, as in S-BEAM-W12X26. `_` may stand for `/`."""
    text = tidy(re.split(r"\||\$\d+\$", layer)[-1])  # an xref's file name comes first
    text = re.sub(r"HOT[ _-]?DIP", "GALVANISED", text)
    words = list(_WORD.finditer(text))
    shapes = set()
    first = 0
    while first < len(words):
        start = words[first].start()
        # The longest reading wins: L8X8X1_2 is not L8X8X1.
        for last in reversed(range(first, min(first + _MOST_WORDS, len(words)))):
            end = words[last].end()
            if shape := _spelt_shape(text[start:end]):
                if _may_be_part_of_more(shape, text[:start], text[end:]):
                    return None
                shapes.add(shape)
                first = last
                break
        first += 1
    return shapes.pop() if len(shapes) == 1 else None


def _spelt_shape(words: str) -> Shape | None:
    # The S of S-12X35 is a discipline and the 2 of WEB-2-L4X4X1_2 may be a number, so these must touch what follows.
    if re.match(r"[A-Z2][ _-]", words):
        return None
    words = re.sub(r"(\d)_(\d+)_(\d)", r"\1-\2/\3", words)
    words = re.sub(r"(?<=\d)_(?=\d)", "/", words)
    found = find_shape(words.replace("_", " "))
    return found[0] if found else None


def _may_be_part_of_more(shape: Shape, before: str, after: str) -> bool:
    """Whether the neighbouring words could make it another section: a pair, a half, or one with a further figure."""
    if _NOT_ONE_WHOLE.search(before) or re.match(r"[ _-]+(X[ _-]*\d|(LLBB|SLBB|B2B|DOUBLE|DBL)(?![A-Z]))", after):
        return True
    if shape.form in ("angle", "channel") and re.search(r"(?<![A-Z0-9])2[ _-]+$", before):
        return True
    if shape.form in _ENDS_IN_THICKNESS and shape.family != "Pipe":
        return bool(re.match(r"[ _-]\d", after))  # SHS100X100X6_3 may be 6.3 thick
    return shape.is_aisc and bool(re.match(r"_\d(?!\d)", after))  # M12X10_8 may be M12X10.8


def packed(text: str) -> str:
    return "".join(text.upper().replace("×", "X").replace(",", ".").split())


def _shapes_like(glob: str) -> list[Shape]:
    """Letters that are a whole family's name mean that family: W* is not WT, nor S* SHS."""
    wanted = packed(glob)
    start = re.split(r"[*?\[]", wanted)[0]
    letters = re.sub(r"(?<=[A-Z])[\d.].*", "", start)
    families = [family for family in FAMILIES if family.upper() == letters]
    families = families or [family for family in FAMILIES if family.upper().startswith(letters)]
    found = [shape for family in families for shape in stock_shapes(family) if fnmatchcase(packed(shape.name), wanted)]
    return found or shapes_by_metric_name(wanted)


def shapes_by_metric_name(glob: str) -> list[Shape]:
    """For a packed glob that no shape's own name fits, such as W310*."""
    listed = (entry for family in FAMILIES if glob.startswith(family) for entry in metric_entries(family))
    return [shape_of(entry) for entry in listed if fnmatchcase(entry.text, glob)]


def shapes_among(entries: Iterable[str]) -> list[Shape]:
    """Of names and globs, lightest first. Raises `ValueError` for one that means no shape."""
    shapes: dict[str, Shape] = {}
    for entry in entries:
        found = _shapes_like(entry) if re.search(r"[*?\[]", entry) else []
        if not found and (named := find_shape(entry)):
            found = [named[0]]
        if not found:
            raise ValueError(f"{entry!r} matches no catalogue section")
        shapes |= {shape.name: shape for shape in found}
    return sorted(shapes.values(), key=lambda shape: (round(shape.mass, 6), -shape.inertia_depth, shape.name))


def nearest_shapes(text: str) -> list[str]:
    """Up to three names to suggest; none if the text does not look like a catalogue name."""
    if found := find_shape(text):
        return [found[0].name]
    text, finishes = _without_finish(tidy(text[:LONGEST_NAME]))
    name = _leading_name(text)
    if name is None:
        return []
    if name.family in HOLLOW_FAMILIES:
        if name.in_inches:
            return []
        name = name._replace(ending="HOT" if "HOT" in finishes else "")
        if found := find_shape(f"{name.family} {'x'.join(f'{size:g}' for size in name.sizes)} {name.ending}"):
            return [found[0].name]  # the size is sound, so the fault is in what follows it
    listed = [entry for family in _families_meant(name) for entry in entries(family) + metric_entries(family)]
    listed = [entry for entry in listed if max(_ratios(name, entry.name)) < _NEAR]
    ranked = sorted(listed, key=lambda entry: (_distance(name, entry.name), entry.name.ending != name.ending))
    if same := [entry for entry in ranked if _distance(name, entry.name) < 1e-9]:
        ranked = same
    elif name.family in HOLLOW_FAMILIES or name.family == "Pipe":
        ranked = [entry for entry in ranked if entry.name.ending == name.ending] or ranked
    elif len(name.sizes) == 1 and all(len(entry.name.sizes) == 1 for entry in ranked):
        ranked = _either_side(name.sizes[0], ranked)
    return [entry.text for entry in ranked[:3]]


def _leading_name(text: str) -> ParsedName | None:
    """The longest start of the text that reads as a name of one of our families."""
    ends = [found.start() for found in re.finditer(r"[ ,;(]|(?<=\d)[A-WYZ]|-[A-Z]|$", text)]
    for end in reversed(ends):
        name = read_name(text[:end])
        if name and min(name.sizes) > 0 and _families_meant(name):
            return name
    return None


def _families_meant(name: ParsedName) -> list[str]:
    if len(name.family) == 1 and len(name.sizes) == 1:
        return []  # C24, S355, M20 and L1 are a timber, a grade, a bolt and a mark
    if name.family == "HE":
        return ["HEA", "HEB", "HEM"]
    if name.family in ("SHS", "RHS"):
        return ["SHS", "RHS"]
    if name.family in FAMILIES:
        return [name.family]
    # Letters typed out of order
    return [family for family in FAMILIES if len(family) > 2 and sorted(family.upper()) == sorted(name.family)]


def _distance(typed: ParsedName, listed: ParsedName) -> float:
    """How far the sizes differ, as ratios. The first size counts most, since it is the depth."""
    ratios = _ratios(typed, listed)
    return 2 * ratios[0] + sum(ratios) + abs(max(len(typed.sizes), len(ratios)) - len(listed.sizes))


def _ratios(typed: ParsedName, listed: ParsedName) -> list[float]:
    """The logarithm of each size's ratio to the listed one."""
    sizes = typed.sizes
    if len(sizes) == 2 and len(listed.sizes) == 3:
        if listed.family in ("UB", "UC", "PFC"):  # the width or the mass is left out
            by_mass = _ratios(typed._replace(sizes=(sizes[0], listed.sizes[1], sizes[1])), listed)
            return min(by_mass, _ratios(typed._replace(sizes=(*sizes, listed.sizes[2])), listed), key=sum)
        # The wall is left out, or the second of two equal sides
        sizes = (*sizes, listed.sizes[2]) if sizes[1] > sizes[0] / 3 else (sizes[0], *sizes)
    elif len(sizes) >= 3 and listed.family in ("L", "2L", "HSS"):
        sizes = (max(sizes[:2]), min(sizes[:2]), *sizes[2:])
    return [abs(math.log(one / other)) for one, other in zip(sizes, listed.sizes, strict=False)]


def _either_side(size: float, ranked: list[CatalogueEntry]) -> list[CatalogueEntry]:
    below = [entry for entry in ranked if entry.name.sizes[0] < size]
    above = [entry for entry in ranked if entry.name.sizes[0] > size]
    return below[:1] + above[:1]


def section(name: str, length: str = "m", force: str = "N") -> dict[str, float]:
    """A steel section's properties in the given units, as in `frame(joints, members, **section("IPE 200"))`.

    `inertia` is for bending in the plane of the depth, and `inertia_y` across it.
    """
    metres, newtons = metres_in(length), newtons_in(force)
    found = find_shape(name)
    if found is None:
        nearest = nearest_shapes(name)
        advice = f"the nearest: {', '.join(nearest)}" if nearest else "`dxf-bridge sections` lists them"
        raise ValueError(f"{name!r} is not a catalogue section; {advice}")
    shape = found[0]
    return {
        "area": shape.area / metres**2,
        "modulus": shape.modulus * metres**2 / newtons,
        "inertia": shape.inertia_depth / metres**4,
        "inertia_y": shape.inertia_width / metres**4,
        "torsion": shape.torsion / metres**4,
        "unit_weight": shape.unit_weight * metres**3 / newtons,
    }
