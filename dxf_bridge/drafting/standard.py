"""Ready-to-run drawings: the starter template, and standard structures from a few dimensions."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from analysis.model.units import IMPERIAL, METRES, NEWTONS
from analysis.sections import Shape, stock_shapes

from .. import limits
from ..drawing.document import dxf_bytes
from ..messages import significant
from ..notes.values import CODE_NAMES
from ..units import (
    AREA,
    FORCE,
    INERTIA,
    LENGTH,
    PER_LENGTH,
    PRESSURE,
    BadValue,
    Dimension,
    Units,
    parse_quantity,
    unit_name,
)
from . import trusses
from .drafter import BLOCKS, Drafter
from .trusses import TrussLayout

SHAPED, IN_SPACE = ("pratt", "howe", "warren", "bent"), ("folded-plate", "grid")
# Span over depth, usual panels, fewest panels.
USUAL = {
    "pratt": (8, 8, 2), "howe": (8, 8, 2), "warren": (10, 6, 2), "fink": (4, 4, 4), "king-post": (4, 4, 2),
    "scissors": (6, 4, 2), "bowstring": (6, 8, 2), "bent": (10, 8, 2), "folded-plate": (8, 4, 2), "grid": (12, 6, 2),
}  # fmt: skip
MOST_MEMBERS = 1_000_000
WORKING_STRESS = 1e8  # Pa
SHARES = {"WEB": 0.5, "RAFTER": 0.5, "COLUMN": 3.0}  # of a chord's area
COLUMN_SLENDERNESS, BAR_SLENDERNESS = 60, 80  # a bar then buckles at about three times the working stress
# Each line starts with a dash, so that none of them reads as a note.
LEGEND = (
    "- Draw members as lines on TOP-CHORD, BOTTOM-CHORD, WEB or COLUMN. Snap their ends together.",
    "- Insert PIN, ROLLER, FIXED, SUPPORT or HINGE on a joint, on layer SUPPORTS.",
    "- Insert RELEASE on a beam, near the end that passes no moment.",
    "- Insert LOAD on a joint and LINE-LOAD on a member, on a layer such as LOAD-DEAD.",
    "- Fill in the attributes you need. Gravity is negative, and a number may carry its unit.",
    "- Edit the notes on layer ANALYSIS: units, sections, line loads, combinations and the title.",
    "- For second order, buckling factors and frequencies, add a SOLVE note with ORDER, BUCKLING or MODES.",
    f"- To check the steel, add a DESIGN note with CODE: {CODE_NAMES}.",
    "- Then say what restrains the truss laterally: a BRACED note with LAYER, or a BRACED block on layer SUPPORTS.",
    "- For the lightest section that passes, put CHOOSE in place of NAME in a SECTION note, with a list or SHS*.",
    "- Run dxf-bridge sections to list the sections that a note can name.",
    "- Save as DXF or DWG, then run: dxf-bridge analyse NAME.dxf (or NAME.dwg)",
)
NOTES = (
    "TITLE PROJECT=Project name TITLE=Roof truss T1 NUMBER=S-001 REV=A",
    "UNITS LENGTH=mm FORCE=kN",
    "SECTION LAYER=TOP-CHORD NAME=SHS 70x70x4 S355",
    "SECTION LAYER=BOTTOM-CHORD NAME=SHS 60x60x4 S355",
    "SECTION LAYER=WEB NAME=SHS 40x40x3 S355",
    "LOAD CASE=DEAD SELFWEIGHT=1",
    "LOAD CASE=SNOW LAYER=TOP-CHORD WY=-3 kN/m PROJECTED=YES",
    "COMBO CODE=EN1990",
)


@dataclass(frozen=True)
class StandardOptions:
    """As typed on the command line."""

    kind: str
    span: str | None = None
    depth: str | None = None
    panels: int | None = None
    load: str | None = None
    shape: str | None = None
    rise: str | None = None
    height: str | None = None
    width: str | None = None
    bays: int | None = None
    units: str | None = None


def standard_drawing(options: StandardOptions) -> bytes:
    """Raises `ValueError` for dimensions that make no such structure."""
    units, kind = _units(options), options.kind
    own_shape = "cambered" if kind == "bowstring" else None if kind in IN_SPACE else "gabled"
    for option, applies in (
        ("shape", kind in SHAPED or options.shape == own_shape),
        ("rise", kind == "scissors" or (kind in SHAPED and options.shape in ("gabled", "cambered"))),
        ("height", kind == "bent"),
        ("width", kind in IN_SPACE),
        ("bays", kind in IN_SPACE),
    ):
        if getattr(options, option) is not None and not applies:
            raise ValueError(f"--{option} does not apply to this {kind}")
    imperial = units.length in IMPERIAL
    span = _length(options, "span", units, (12.192 if imperial else 12.0) / units.size(LENGTH))
    depth = _length(options, "depth", units, span / USUAL[kind][0])
    if not span / 500 <= depth <= 5 * span:
        raise ValueError("--depth must be between 1/500 of the span and five times it; check its unit")
    layout = _layout(options, units, span, depth)
    lengths = sorted(math.dist(start, end) for _, start, end in layout.lines)
    drafter = _drafter_with(layout, units.length, lengths[len(lengths) // 2] / 30)
    noun = {"bent": "", "grid": "", "folded-plate": "roof"}.get(kind, "truss")
    title = " ".join(filter(None, (options.shape if kind in SHAPED else None, kind, noun)))
    drafter.note(f"TITLE TITLE={title.capitalize()}")
    drafter.note(f"UNITS LENGTH={units.length} FORCE={units.force}")
    total = _load(options, units, layout, drafter, span)
    chord_force = total * span / (8 * depth) / (options.panels or USUAL[kind][1] if kind == "grid" else 1)
    for note in section_notes(layout, units, chord_force, lengths[len(lengths) // 2]):
        drafter.note(note)
    drafter.note(f"COMBO CODE={'ASCE7-22-LRFD' if imperial else 'EN1990'}")
    drafter.note("The sections are first sizes, not a design. Put your own in their place.", "LEGEND")
    return dxf_bytes(drafter.finish(title.upper()))


def _drafter_with(layout: TrussLayout, length_unit: str | None, size: float) -> Drafter:
    drafter = Drafter(length_unit, size)
    for line in layout.lines:
        drafter.member(*line)
    for name, at, values in layout.supports:
        drafter.block(name, at, "SUPPORTS", values)
    return drafter


def _units(options: StandardOptions) -> Units:
    if options.units is not None:
        length, _, force = options.units.partition(",")
        if not (name := unit_name(length, METRES)) or (force and not unit_name(force, NEWTONS)):
            raise ValueError(f"--units must be one of {', '.join(METRES)}, a comma, and one of {', '.join(NEWTONS)}")
    else:
        typed = re.search(r"""[a-z]+\s*$|['"]""", (options.span or "").lower())
        name, force = (typed and unit_name(typed[0], METRES)) or "m", ""
    typed = re.search(r"[\d\s.]([a-z]+)\s*(/|$)", (options.load or "").lower())
    usual = "kip" if name in IMPERIAL else "kN"
    return Units(name, unit_name(force or (typed[1] if typed else ""), NEWTONS) or usual)


def _measured(option: str, text: str, dimensions: tuple[Dimension, ...], units: Units) -> tuple[float, Dimension]:
    errors = []
    for dimension in dimensions:
        try:
            number = parse_quantity(text, dimension)
        except BadValue as error:
            errors.append(error)
            continue
        if number.value <= 0:
            raise ValueError(f"--{option} must be more than zero" + ("; it acts downwards" if option == "load" else ""))
        return float(f"{number.value * (number.size / units.size(dimension) if number.size else 1):.14g}"), dimension
    raise ValueError(f"--{option} {text} {errors[0]}")


def _length(options: StandardOptions, option: str, units: Units, default: float) -> float:
    text = getattr(options, option)
    length = float(f"{default:.12g}") if text is None else _measured(option, text, (LENGTH,), units)[0]
    if not 1 / limits.COORDINATE < length < limits.COORDINATE:
        raise ValueError(f"--{option} is beyond what a drawing can hold; check its unit")
    return length


def _require_within_limit(members: int, advice: str) -> None:
    if members > MOST_MEMBERS:
        raise ValueError(f"that would be more than {MOST_MEMBERS:,} members; {advice}")


def _layout(options: StandardOptions, units: Units, span: float, depth: float) -> TrussLayout:
    kind, panels = options.kind, options.panels or USUAL[options.kind][1]
    ridged = kind in ("fink", "king-post", "scissors") or (options.shape == "gabled" and kind != "warren")
    if panels < USUAL[kind][2] or (ridged and panels % 2):
        raise ValueError(f"--panels must be {'an even number, ' if ridged else ''}at least {USUAL[kind][2]}")
    _require_within_limit(8 * panels, "use fewer --panels")  # no kind has more than 8 in a panel, or in a bay of one
    if kind in IN_SPACE:
        width = _length(options, "width", units, span)
        bays = max(options.bays or round(panels * width / span), 2) if kind == "grid" else options.bays or 2
        _require_within_limit(8 * panels * bays, "use fewer --panels or --bays, and check the unit of --width")
        return (trusses.double_layer if kind == "grid" else trusses.folded_plate)(span, width, depth, panels, bays)
    if kind == "fink":
        return trusses.fink(span, panels, depth)
    if kind not in SHAPED:
        rise = _length(options, "rise", units, 0.75 * depth) if kind == "scissors" else 0.0
        curve = trusses.arched if kind == "bowstring" else trusses.peaked
        return trusses.panelled(
            span, panels, lambda x: (rise + depth) * curve(x), lambda x: rise * curve(x), pratt=kind == "bowstring"
        )
    gable = _length(options, "rise", units, depth / 2) if options.shape == "gabled" else 0.0
    camber = _length(options, "rise", units, span / 20) if options.shape == "cambered" else 0.0
    base = _length(options, "height", units, span / 2) if kind == "bent" else 0.0
    if gable > 0.95 * depth:
        raise ValueError(
            "--rise must be less than --depth, which is taken at the ridge; for a triangle use fink or king-post"
        )

    def lower(part: float) -> float:
        return base + camber * trusses.arched(part)

    def upper(part: float) -> float:
        return lower(part) + depth - gable * (1 - trusses.peaked(part))

    if kind == "warren":
        return trusses.warren(span, panels, upper, lower, ridge=bool(gable))
    truss = trusses.panelled(span, panels, upper, lower, pratt=kind != "howe", end_posts=kind != "bent")
    return trusses.on_columns(truss) if kind == "bent" else truss


def _load(options: StandardOptions, units: Units, layout: TrussLayout, drafter: Drafter, span: float) -> float:
    """Draws the load, and returns its total."""
    imperial, in_space = units.length in IMPERIAL, options.kind in IN_SPACE
    text = options.load or (("20 psf" if imperial else "1 kPa") if in_space else "300 plf" if imperial else "5 kN/m")
    value, dimension = _measured("load", text, (PRESSURE if in_space else PER_LENGTH, FORCE), units)
    down = f"-{text.strip().lstrip('+')}"
    if dimension == FORCE:
        for joint in layout.top:
            drafter.block("LOAD", joint, "LOAD-DEAD", {"FZ" if in_space else "FY": down})
        return value * len(layout.top)
    if not in_space:
        drafter.note(f"LOAD CASE=DEAD LAYER=TOP-CHORD WY={down} PROJECTED=YES")
        return value * span
    for face in layout.faces:
        drafter.face("LOAD-DEAD", face)
    drafter.note(f"LOAD CASE=DEAD LAYER=LOAD-DEAD PZ={down} PROJECTED=YES")
    return value * span * max(point[1] for point in layout.top)


def section_notes(layout: TrussLayout, units: Units, chord_force: float, typical: float) -> Iterator[str]:
    """A structure too large or too small for any stock size gets plain properties."""
    imperial, metres = units.length in IMPERIAL, typical * units.size(LENGTH)
    chord = min(max(chord_force * units.size(FORCE) / WORKING_STRESS, (metres / 80) ** 2), (metres / 3) ** 2)
    stock = [shape for shape in _square_tubes(imperial) if shape.depth <= metres / 3]
    for layer in dict.fromkeys(layer for layer, _, _ in layout.lines):
        longest = max(math.dist(start, end) for own, start, end in layout.lines if own == layer) * units.size(LENGTH)
        area, gyration = chord * SHARES.get(layer, 1.0), longest / BAR_SLENDERNESS
        if layer == "COLUMN":
            gyration = layout.top[0][1] * units.size(LENGTH) / COLUMN_SLENDERNESS
        enough = (each for each in stock if each.area >= area and each.inertia_least >= area * gyration**2)
        if shape := next(enough, None):
            yield f"SECTION LAYER={layer} NAME={shape.name} {'A500 C' if imperial else 'S355'}"
        else:
            yield f"SECTION LAYER={layer} {_plain(imperial, area, gyration if layer == 'COLUMN' else 0.0)}"


def _square_tubes(imperial: bool) -> list[Shape]:
    """Cold-formed, lightest first, and without the thinnest walls, which buckle locally."""
    tubes = (each for each in stock_shapes("HSS" if imperial else "SHS") if each.form == "box")
    stocky = (each for each in tubes if each.depth == each.width <= 35 * each.web and not each.is_hot_finished)
    return sorted(stocky, key=lambda each: each.area)


def _plain(imperial: bool, area: float, gyration: float) -> str:
    small = Units("in" if imperial else "mm")
    text = f"A={significant(area / small.size(AREA), 2)} {small.length}2"
    if gyration:
        text += f" I={area * gyration**2 / small.size(INERTIA):.2g} {small.length}4"
    return text + (" E=29000 ksi DENSITY=490 pcf" if imperial else " E=210 GPa DENSITY=7850 kg/m3")


def template_drawing() -> bytes:
    layout = trusses.fink(span=9000.0, panels=4, depth=2250.0)
    drafter = _drafter_with(layout, "mm", 40.0)
    for joint in layout.top[1:-1]:
        drafter.block("LOAD", joint, "LOAD-DEAD", {"FY": "-5 kN"})
    for name in BLOCKS:
        drafter.define(name)
    for layer in ("COLUMN", "LOAD-SNOW", "LOAD-WIND"):
        drafter.layer(layer)
    for note in NOTES:
        drafter.note(note)
    drafter.note(" ", "LEGEND")
    for line in ("HOW TO USE THIS DRAWING", *LEGEND):
        drafter.note(line, "LEGEND")
    return dxf_bytes(drafter.finish("ROOF TRUSS T1"))
