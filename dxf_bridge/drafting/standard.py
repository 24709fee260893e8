"""Ready-to-run drawings of standard structures, from a few dimensions, with first sizes from the catalogue."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from analysis.model.units import IMPERIAL, METRES, NEWTONS
from analysis.sections import Shape, stock_shapes

from .. import limits
from ..drawing.document import dxf_bytes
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
    significant,
    unit_name,
)
from . import shapes
from .drafter import Drafter
from .shapes import TrussLayout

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


@dataclass(frozen=True)
class Brief:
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


def standard_drawing(brief: Brief) -> bytes:
    """Raises `ValueError` for dimensions that make no such structure."""
    units, kind = _units(brief), brief.kind
    for option, applies in (
        (
            "shape",
            kind in SHAPED
            or brief.shape == ("cambered" if kind == "bowstring" else "gabled" if kind not in IN_SPACE else None),
        ),
        ("rise", kind == "scissors" or (kind in SHAPED and brief.shape in ("gabled", "cambered"))),
        ("height", kind == "bent"),
        ("width", kind in IN_SPACE),
        ("bays", kind in IN_SPACE),
    ):
        if getattr(brief, option) is not None and not applies:
            raise ValueError(f"--{option} does not apply to this {kind}")
    imperial = units.length in IMPERIAL
    span = _length(brief, "span", units, (12.192 if imperial else 12.0) / units.size(LENGTH))
    depth = _length(brief, "depth", units, span / USUAL[kind][0])
    if not span / 500 <= depth <= 5 * span:
        raise ValueError("--depth must be between 1/500 of the span and five times it; check its unit")
    figure = _figure(brief, units, span, depth)
    lengths = sorted(math.dist(start, end) for _, start, end in figure.lines)
    drafter = Drafter(units.length, lengths[len(lengths) // 2] / 30)
    for line in figure.lines:
        drafter.member(*line)
    for name, at, values in figure.supports:
        drafter.block(name, at, "SUPPORTS", values)
    noun = {"bent": "", "grid": "", "folded-plate": "roof"}.get(kind, "truss")
    title = " ".join(filter(None, (brief.shape if kind in SHAPED else None, kind, noun)))
    drafter.note(f"TITLE TITLE={title.capitalize()}")
    drafter.note(f"UNITS LENGTH={units.length} FORCE={units.force}")
    total = _load(brief, units, figure, drafter, span)
    chord_force = total * span / (8 * depth) / (brief.panels or USUAL[kind][1] if kind == "grid" else 1)
    for note in section_notes(figure, units, chord_force, lengths[len(lengths) // 2]):
        drafter.note(note)
    drafter.note(f"COMBO CODE={'ASCE7-22-LRFD' if imperial else 'EN1990'}")
    drafter.note("The sections are first sizes, not a design. Put your own in their place.", "LEGEND")
    return dxf_bytes(drafter.finish(title.upper()))


def _units(brief: Brief) -> Units:
    if brief.units is not None:
        length, _, force = brief.units.partition(",")
        if not (name := unit_name(length, METRES)) or (force and not unit_name(force, NEWTONS)):
            raise ValueError(f"--units must be one of {', '.join(METRES)}, a comma, and one of {', '.join(NEWTONS)}")
    else:
        typed = re.search(r"""[a-z]+\s*$|['"]""", (brief.span or "").lower())
        name, force = (typed and unit_name(typed[0], METRES)) or "m", ""
    typed = re.search(r"[\d\s.]([a-z]+)\s*(/|$)", (brief.load or "").lower())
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


def _length(brief: Brief, option: str, units: Units, default: float) -> float:
    text = getattr(brief, option)
    length = float(f"{default:.12g}") if text is None else _measured(option, text, (LENGTH,), units)[0]
    if not 1 / limits.COORDINATE < length < limits.COORDINATE:
        raise ValueError(f"--{option} is beyond what a drawing can hold; check its unit")
    return length


def _require_within_limit(members: int, advice: str) -> None:
    if members > MOST_MEMBERS:
        raise ValueError(f"that would be more than {MOST_MEMBERS:,} members; {advice}")


def _figure(brief: Brief, units: Units, span: float, depth: float) -> shapes.TrussLayout:
    kind, panels = brief.kind, brief.panels or USUAL[brief.kind][1]
    ridged = kind in ("fink", "king-post", "scissors") or (brief.shape == "gabled" and kind != "warren")
    if panels < USUAL[kind][2] or (ridged and panels % 2):
        raise ValueError(f"--panels must be {'an even number, ' if ridged else ''}at least {USUAL[kind][2]}")
    _require_within_limit(8 * panels, "use fewer --panels")  # no kind has more than 8 in a panel, or in a bay of one
    if kind in IN_SPACE:
        width = _length(brief, "width", units, span)
        bays = max(brief.bays or round(panels * width / span), 2) if kind == "grid" else brief.bays or 2
        _require_within_limit(8 * panels * bays, "use fewer --panels or --bays, and check the unit of --width")
        return (shapes.double_layer if kind == "grid" else shapes.folded_plate)(span, width, depth, panels, bays)
    if kind == "fink":
        return shapes.fink(span, panels, depth)
    if kind not in SHAPED:
        rise = _length(brief, "rise", units, 0.75 * depth) if kind == "scissors" else 0.0
        curve = shapes.arched if kind == "bowstring" else shapes.peaked
        return shapes.panelled(
            span, panels, lambda x: (rise + depth) * curve(x), lambda x: rise * curve(x), pratt=kind == "bowstring"
        )
    gable = _length(brief, "rise", units, depth / 2) if brief.shape == "gabled" else 0.0
    camber = _length(brief, "rise", units, span / 20) if brief.shape == "cambered" else 0.0
    base = _length(brief, "height", units, span / 2) if kind == "bent" else 0.0
    if gable > 0.95 * depth:
        raise ValueError(
            "--rise must be less than --depth, which is taken at the ridge; for a triangle use fink or king-post"
        )

    def lower(part: float) -> float:
        return base + camber * shapes.arched(part)

    def upper(part: float) -> float:
        return lower(part) + depth - gable * (1 - shapes.peaked(part))

    if kind == "warren":
        return shapes.warren(span, panels, upper, lower, ridge=bool(gable))
    truss = shapes.panelled(span, panels, upper, lower, pratt=kind != "howe", end_posts=kind != "bent")
    return shapes.on_columns(truss) if kind == "bent" else truss


def _load(brief: Brief, units: Units, figure: shapes.TrussLayout, drafter: Drafter, span: float) -> float:
    """Draws the load, and returns its total."""
    imperial, in_space = units.length in IMPERIAL, brief.kind in IN_SPACE
    text = brief.load or (("20 psf" if imperial else "1 kPa") if in_space else "300 plf" if imperial else "5 kN/m")
    value, dimension = _measured("load", text, (PRESSURE if in_space else PER_LENGTH, FORCE), units)
    down = f"-{text.strip().lstrip('+')}"
    if dimension == FORCE:
        for joint in figure.top:
            drafter.block("LOAD", joint, "LOAD-DEAD", {"FZ" if in_space else "FY": down})
        return value * len(figure.top)
    if not in_space:
        drafter.note(f"LOAD CASE=DEAD LAYER=TOP-CHORD WY={down} PROJECTED=YES")
        return value * span
    for face in figure.faces:
        drafter.face("LOAD-DEAD", face)
    drafter.note(f"LOAD CASE=DEAD LAYER=LOAD-DEAD PZ={down} PROJECTED=YES")
    return value * span * max(point[1] for point in figure.top)


def section_notes(figure: TrussLayout, units: Units, chord_force: float, typical: float) -> Iterator[str]:
    """A structure too large or too small for any stock size gets plain properties."""
    imperial, metres = units.length in IMPERIAL, typical * units.size(LENGTH)
    chord = min(max(chord_force * units.size(FORCE) / WORKING_STRESS, (metres / 80) ** 2), (metres / 3) ** 2)
    stock = [shape for shape in _square_tubes(imperial) if shape.depth <= metres / 3]
    for layer in dict.fromkeys(layer for layer, _, _ in figure.lines):
        longest = max(math.dist(start, end) for own, start, end in figure.lines if own == layer) * units.size(LENGTH)
        area, gyration = chord * SHARES.get(layer, 1.0), longest / BAR_SLENDERNESS
        if layer == "COLUMN":
            gyration = figure.top[0][1] * units.size(LENGTH) / COLUMN_SLENDERNESS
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
