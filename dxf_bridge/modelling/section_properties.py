"""A section's properties, from the catalogue or from B, H or D. Keys that are given win."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from analysis import Kind
from analysis.model.units import METRES
from analysis.sections import (
    Shape,
    find_shape,
    nearest_shapes,
    rectangle,
    round_bar,
    shape_in_layer_name,
)

from .. import units
from ..messages import quoted
from ..notes.kinds import BUCKLING_LENGTHS, PROPERTIES, SIZES
from ..notes.note import Note
from .section_priority import GoverningNotes, priority, specificity
from .section_steel import constants_of, steel_of
from .source import Source

GEOMETRY = ("A", "IY", "IZ", "J")
OF_THE_MEMBER = ("TYPE", "ROLL", "K", *BUCKLING_LENGTHS)  # these apply whatever its shape


@dataclass(frozen=True, eq=False)
class MemberSection:
    name: str
    kind: Kind
    given: dict[str, float]  # by the keys of PROPERTIES
    grade: str = ""
    by_name_alone: bool = False  # its A and E are the catalogue's
    depth_in_plane: bool = False  # of a plane structure, whichever way that faces
    depth: float = 0.0  # zero if its shape is not known
    notes: dict[str, Note] = field(default_factory=dict)  # the one that gives each key

    @property
    def precedence(self) -> tuple[bool, float, bool]:
        """Of two members drawn on top of each other, the greater is kept."""
        return self.kind == Kind.BEAM, self.given.get("A", 0) * self.given.get("E", 0), self.kind == Kind.BAR


def section_from(
    source: Source, layer: str, kind: Kind, governing: GoverningNotes, applying: Sequence[Note]
) -> MemberSection:
    governing = _of_one_shape(governing, layer)
    if "CHOOSE" in governing:
        _refuse_given_sizes(source, layer, governing)
    given = {key: source.measure.value(governing[key], key) for key in PROPERTIES if key in governing}
    name = governing["NAME"].values["NAME"] if "NAME" in governing else ""
    stock = None
    if plain := _plain_shape(source, governing):
        found = _geometry(plain, 1.0)
        if not name or _is_misnamed(source, layer, kind, found, given, governing):
            name = _plain_name(governing, found, given)
    elif (stock := _stock_shape(source, layer, governing)) is not None:
        shape = stock
        found = _steel(source, shape, kind)
        _compare(source, layer, shape, found, given, governing)
        name = shape.name if "A" not in given else name
        if shape.is_single_angle and kind == Kind.BEAM and not {"IY", "IZ"} & given.keys():
            text = (
                f"{shape.name} on layer {layer} bends about axes along its legs here. A single angle does so only if "
                "it is laterally restrained all along; if not, it deflects more."
            )
            source.log.warn("assumed", text)
    else:
        found = {}
    metres = METRES.get(source.measure.units.length or "")
    in_metres = stock or (_plain_shape(source, governing, metres) if plain and metres else None)
    grade, of_grade, overruled = steel_of(source, layer, governing, applying, in_metres)
    governing = {key: note for key, note in governing.items() if key not in overruled}
    given = {key: value for key, value in given.items() if key not in overruled}
    found |= of_grade
    if stock is None and (plain or "A" in given):
        found |= constants_of(source, layer, grade, governing)
    values = found | given
    if "E" in values:
        values.setdefault("G", values["E"] / 2.6)
    in_plane = "IZ" in found and "IY" not in given and not {"IZ", "ROLL"} <= given.keys()
    depth = stock.depth / metres if stock and metres else plain.depth if plain else 0.0
    by_name_alone = stock is not None and not {"A", "E"} & given.keys()
    return MemberSection(
        name, kind, values, grade, by_name_alone=by_name_alone, depth_in_plane=in_plane, depth=depth, notes=governing
    )


def _refuse_given_sizes(source: Source, layer: str, governing: GoverningNotes) -> None:
    """They would stay as they are, whichever section was chosen."""
    choosing = governing["CHOOSE"]
    if (keys := [key for key in (*GEOMETRY, *SIZES) if key in governing]) and choosing not in source.notes.in_error:
        giving = governing[keys[0]]
        key = "I" if keys[0] in ("IY", "IZ") and "I" in giving.values else keys[0]
        text = f"CHOOSE sets the section of layer {layer}, but {key}={giving.values[key]} is given for it too"
        source.notes.error(choosing, f"{text}{'' if giving is choosing else f', in {giving}'}. Keep one.")


def _of_one_shape(governing: GoverningNotes, layer: str) -> GoverningNotes:
    """A note that gives another shape does not inherit the sizes of one that it wins over."""
    priorities, absent = {key: priority(note, layer) for key, note in governing.items()}, (-1, 0, False)
    sized = max(priorities.get(key, absent) for key in SIZES)
    named = priorities["NAME"] if "NAME" in governing and find_shape(governing["NAME"].values["NAME"]) else absent
    if named > sized:
        gone = [key for key, note in governing.items() if note.has(SIZES) and key not in OF_THE_MEMBER]
        # A layer's NAME has always been free to go with the default's A, so only a pick leaves that behind.
        gone += [key for key in GEOMETRY if named[0] == 2 and key in governing and specificity(governing[key]) < 2]
    else:
        gone = [key for key in (*GEOMETRY, "NAME") if key in governing and priorities[key] < sized]
        newest = {key for key in SIZES if priorities.get(key) == sized}
        gone += [key for key in SIZES if key not in newest and (key == "D" or "D" in newest)]
    return {key: note for key, note in governing.items() if key not in gone}


def _plain_shape(source: Source, governing: GoverningNotes, scale: float = 1.0) -> Shape | None:
    sizes = {key: scale * source.measure.value(governing[key], key) for key in SIZES if key in governing}
    if sizes.keys() == {"B", "H"}:
        return rectangle(sizes["B"], sizes["H"])
    if sizes.keys() == {"D"}:
        return round_bar(sizes["D"])
    if sizes:
        note, text = governing[next(iter(sizes))], "a rectangle needs both B= and H=, and a round bar D= alone."
        if note.spelling == "block" and "A" in governing:
            source.notes.warn(note, "not-understood", f"{text} They were not read.")
        else:
            source.notes.error(note, text)
    return None


def _plain_name(governing: GoverningNotes, found: dict[str, float], given: dict[str, float]) -> str:
    """It says so if the sizes are not all that was solved."""
    sizes = " x ".join(governing[key].values[key] for key in SIZES if key in governing)
    others = dict.fromkeys(key[0] for key in ("A", "IY", "IZ") if key in given and _differ(given[key], found[key]))
    return (f"Ø{sizes}" if "D" in governing else sizes) + (f" ({' and '.join(others)} given)" if others else "")


def _differ(used: float, listed: float) -> bool:
    return abs(used - listed) > 0.05 * listed


def _is_misnamed(
    source: Source, layer: str, kind: Kind, found: dict[str, float], given: dict[str, float], governing: GoverningNotes
) -> bool:
    """Whether B and H, or D, make another section than the catalogue's of that NAME. If so, with a warning."""
    stock = find_shape(governing["NAME"].values["NAME"])
    if stock is None:
        return False
    shape, note = stock[0], governing[next(key for key in SIZES if key in governing)]
    share = ""
    if source.measure.units.length and source.measure.units.force:
        listed, used = _steel(source, shape, kind), found | given
        inertia, listed_inertia = (max(each["IY"], each["IZ"]) for each in (used, listed))
        if not _differ(used["A"], listed["A"]) and not _differ(inertia, listed_inertia):
            _compare(source, layer, shape, listed, given, governing)
            return False
        share = f", with {used['A'] / listed['A']:.0%} of its A and {inertia / listed_inertia:.0%} of its I"
    elif "A" in given:
        return False
    sizes = " ".join(f"{key}={governing[key].values[key]}" for key in SIZES if key in governing)
    text = f"{sizes} makes layer {layer} a solid section, which was used in place of {shape.name}{share}."
    source.notes.warn(note, "section-differs", f"{text} Keep the name or the sizes.")
    return True


def _stock_shape(source: Source, layer: str, governing: GoverningNotes) -> Shape | None:
    named = find_shape(governing["NAME"].values["NAME"]) if "NAME" in governing else None
    found = named[0] if named else None
    if found is None and "A" not in governing:
        if "NAME" in governing:
            name = governing["NAME"].values["NAME"]
            hint = f" Did you mean {' or '.join(near)}?" if (near := nearest_shapes(name)) else ""
            text = f"{quoted(name)} is in no catalogue, so it is only a name.{hint} Or give A=, B= and H=, or D=."
            source.notes.warn(governing["NAME"], "no-section", text)
        found = shape_in_layer_name(layer)
    if found is not None and not (source.measure.units.length and source.measure.units.force):
        if "A" not in governing and "UNITS" not in source.notes.kinds_in_error:
            text = f"{found.name} was not taken from the catalogue, since the units are not known."
            source.log.warn("units", f"{text} Add UNITS LENGTH= FORCE=.")
        return None
    return found


def _geometry(shape: Shape, metres: float) -> dict[str, float]:
    inertias = {"IZ": shape.inertia_depth, "IY": shape.inertia_width, "J": shape.torsion}
    return {"A": shape.area / metres**2} | {key: value / metres**4 for key, value in inertias.items()}


def _steel(source: Source, shape: Shape, kind: Kind) -> dict[str, float]:
    size = source.measure.units.size
    if kind != Kind.BEAM and shape.is_single_angle:  # a strut buckles about its weakest axis
        shape = replace(shape, inertia_width=shape.inertia_least)
    return _geometry(shape, size(units.LENGTH)) | {
        "E": shape.modulus / size(units.PRESSURE),
        "DENSITY": shape.unit_weight / size(units.PER_VOLUME),
    }


def _compare(
    source: Source,
    layer: str,
    shape: Shape,
    found: dict[str, float],
    given: dict[str, float],
    governing: GoverningNotes,
) -> None:
    used = found | given
    strong = max(("IZ", "IY"), key=used.__getitem__)
    listed = found | {strong: max(found["IZ"], found["IY"])}
    for key in ("A", "E", strong if strong in given else "IZ"):
        if key in given and _differ(given[key], listed[key]):
            text = (
                f"{key}={governing[key].values[key]} is {given[key] / listed[key]:.0%} of the catalogue's "
                f"for {shape.name}, on layer {layer}. The given value was used."
            )
            source.notes.warn(governing[key], "section-differs", text)
