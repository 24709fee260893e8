"""Finding the shape that a note or a layer's name means. In any doubt there is none."""

import re
from functools import lru_cache

from ..model.materials import grade_name
from .catalogue import listed_shape
from .hollow import HOLLOW_FAMILIES, hollow_shape
from .names import read_name, tidy
from .shape import Shape

LONGEST_NAME = 100
_FINISH = re.compile(
    r"\(?(?<![A-Z])(HOT|COLD|HF|CF)(?:[ -]?(?:FINISHED|ROLLED|FORMED))?(?:(?![A-Z])|(?=[SRC]HS))\)?", re.IGNORECASE
)
_GRADE_START = re.compile(r"(?=[SA][ -]?\d|ASTM|GR)", re.IGNORECASE)
_BETWEEN = " \t\u00a0,;/-–—_"


def find_shape(text: str) -> tuple[Shape, str] | None:
    """The shape that `text` names, and the grade that followed it as typed ("" if none)."""
    if len(text) > LONGEST_NAME:
        return None
    text, finishes = without_finish(text)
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


def without_finish(text: str) -> tuple[str, set[str]]:
    """The text less HOT or COLD, which may stand anywhere in it; and which of the two it had."""
    finishes = {"HOT" if word.upper().startswith("H") else "COLD" for word in _FINISH.findall(text)}
    return (_FINISH.sub(" ", text).strip(_BETWEEN) if finishes else text.strip()), finishes


def _named_shape(text: str, finishes: set[str]) -> Shape | None:
    name = read_name(text)
    if name is None:
        return None
    if name.family not in HOLLOW_FAMILIES:
        return None if finishes else listed_shape(name)
    if name.ending or name.has_fraction or len(finishes) > 1:
        return None
    return hollow_shape(name.family, name.sizes, hot="HOT" in finishes)


# Layer names

_WORD = re.compile(r"[A-Z0-9./]+")
_MOST_WORDS = 12  # 2L3_1_2X2_1_2X1_4X3_8_LLBB has eight
_NOT_ONE_WHOLE = re.compile(r"(?<![A-Z0-9])(\dX|DOUBLE|DBL|TWIN|HALF|1[_/]2)[ _-]+$")
_ENDS_IN_THICKNESS = ("angle", "double angle", "box", "tube")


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
