"""The one table of note kinds and their keys."""

from math import inf

from analysis.model.settings import MOST_SHAPES

from .. import units
from ..project import TITLE_KEYS
from ..units import Dimension
from .ranges import HEIGHT, MEMBER, SIZE, VERDICTS, Fractions, Plausible, possible, usual


def _axes(prefix: str, suffix: str = "") -> tuple[str, ...]:
    return tuple(f"{prefix}{axis}{suffix}" for axis in "XYZ")


FORCES, MOMENTS, MOVEMENTS, SPRINGS, ROTATIONAL_SPRINGS = _axes("F"), _axes("M"), _axes("D"), _axes("K"), _axes("KR")
# Along the three world axes, and normal to the member or face.
LINE_LOADS, LINE_ENDS, PRESSURES = (*_axes("W"), "WN"), (*_axes("W", "2"), "WN2"), (*_axes("P"), "PN")
JOINT_KEYS = (*FORCES, *MOMENTS, *MOVEMENTS)
MEMBER_KEYS = (*LINE_LOADS, *LINE_ENDS, "DT", "MISFIT")
SPREAD_KEYS = (*LINE_LOADS, *LINE_ENDS, *PRESSURES)
LOAD_VALUES = (*JOINT_KEYS, *MEMBER_KEYS, *PRESSURES, "SELFWEIGHT")
MARK_KEYS = ("QTY", "PLY")
SUPPORT_KINDS = ("PIN", "ROLLER", "FIXED", "SUPPORT")
RANGES = _axes("")
PICKS = (*RANGES, "PART", "JOINT", "MEMBER")
WHERE = ("LAYER", "AT", *PICKS)
SIZES, STEEL = ("B", "H", "D"), ("GRADE", "FY", "FU")
BUCKLING_LENGTHS = ("LMAJOR", "LMINOR", "LTB")
DETAIL_FIELDS = {"LMAJOR": "major", "LMINOR": "minor", "LTB": "ltb", "K": "k", "NET": "net"}  # of a `Detail`
DETAILS = (*DETAIL_FIELDS, "CONNECTORS", "LOADED")
FOR_DESIGN = (*DETAILS, "CHOOSE")  # the keys of a SECTION that only DESIGN uses
GAMMAS = ("GAMMA0", "GAMMA1", "GAMMA2")
KEYS: dict[str, tuple[str, ...]] = {
    "PIN": (*WHERE, *ROTATIONAL_SPRINGS),
    "ROLLER": (*WHERE, "ANGLE", *SPRINGS, *ROTATIONAL_SPRINGS),
    "FIXED": WHERE,
    "SUPPORT": (*WHERE, "ANGLE", "FIX", "TYPE", *SPRINGS, *ROTATIONAL_SPRINGS),
    "LOAD": (*WHERE, "CASE", *LOAD_VALUES, "PROJECTED", "SPACING", "FROM", "TO", "ONTO"),
    "HINGE": WHERE,
    "UNITS": ("LENGTH", "FORCE", "UP"),
    "SECTION": (
        "LAYER", *PICKS, "NAME", "A", "E", "I", "IY", "IZ", "ROLL", "J", "G", "ALPHA", "DENSITY", "TYPE",
        *SIZES, *STEEL, *FOR_DESIGN,
    ),
    "COMBO": ("NAME", "SUM", "STATE", "TYPE", "CODE", "RULE"),
    "TITLE": TITLE_KEYS,
    "MEMBER": ("NAME", "AT", *RANGES, "PART"),
    "MEMBERS": ("LAYER",),
    "JOINT": ("NAME", "AT", "LAYER", *RANGES),
    "MARK": ("NAME", "AT", *MARK_KEYS),
    "ALIAS": (),
    "RELEASE": WHERE,
    "MOVING": ("LAYER", *PICKS, "CASE", "AXLES", "GAPS", "LANE", "ONTO"),
    "CASE": ("NAME", "TYPE", "GROUP", "PSI0", "ABSENT"),
    "LIMIT": ("DEFLECTION", "SWAY", "CASE"),
    "SOLVE": ("ORDER", "BUCKLING", "MODES", "MASS"),
    "DESIGN": ("CODE", *GAMMAS),
    "BRACED": (*WHERE, "SPACING", "FLANGE"),
}  # fmt: skip
# These are common words in the names of layers and blocks, so only a block of exactly that name is such a note.
BY_WHOLE_NAME = ("RELEASE", "MOVING", "CASE", "LIMIT", "SOLVE", "DESIGN", "BRACED")
# In a block, such a tag may well mean something else. It counts only if its value fits.
AMBIGUOUS_TAGS = {
    "SECTION": (*SIZES, *STEEL, *FOR_DESIGN),
    "LOAD": ("WN", "WN2", "PN"),
    "COMBO": ("STATE", "TYPE", "CODE", "RULE"),
}
REQUIRED = {"CASE": ("NAME",), "MEMBERS": ("LAYER",), "MEMBER": ("NAME",), "MARK": ("NAME",)}
DIMENSIONS: dict[str, Dimension] = {
    **dict.fromkeys((*FORCES, "ARROW"), units.FORCE),
    **dict.fromkeys((*MOMENTS, *ROTATIONAL_SPRINGS), units.MOMENT),
    **dict.fromkeys((*MOVEMENTS, "MISFIT", "SPACING", "FROM", "TO", *SIZES, *BUCKLING_LENGTHS), units.LENGTH),
    **dict.fromkeys((*SPRINGS, *LINE_LOADS, *LINE_ENDS, "LANE"), units.PER_LENGTH),
    **dict.fromkeys((*PRESSURES, "E", "G"), units.PRESSURE),
    **dict.fromkeys(("I", "IY", "IZ", "J"), units.INERTIA),
    **dict.fromkeys(("ROLL", "ANGLE", "SELFWEIGHT", "K", "NET", *GAMMAS), units.NONE),
    "A": units.AREA, "ALPHA": units.PER_DEGREE, "DENSITY": units.PER_VOLUME, "DT": units.DEGREE,
}  # fmt: skip
# The numbers of a SECTION, and the model's field for each.
PROPERTIES = {
    "A": "area", "E": "modulus", "IY": "inertia_y", "IZ": "inertia_z", "J": "torsion", "G": "shear_modulus",
    "ROLL": "roll", "ALPHA": "expansion", "DENSITY": "unit_weight", "FY": "yield_strength", "FU": "tensile_strength",
}  # fmt: skip
STRENGTHS = ("FY", "FU")  # in a SECTION; in a LOAD, FY is a force
LISTS = {"AXLES": units.FORCE, "GAPS": units.LENGTH}
# Whole numbers, and then factors: the least and the most.
COUNTS = {"ORDER": (1, 2), "BUCKLING": (0, MOST_SHAPES), "MODES": (0, MOST_SHAPES), "CONNECTORS": (0, 999)}
FACTORS = {"K": (0.5, 100), "NET": (0.01, 1), **dict.fromkeys(GAMMAS, (1, 2))}
SUMS = {"COMBO": "SUM", "SOLVE": "MASS"}  # the key of each kind that holds a sum of cases
POSITIVE = ("A", "E", "G", "SPACING", *SIZES, *BUCKLING_LENGTHS)
NOT_NEGATIVE = ("I", "IY", "IZ", "J", "DENSITY", "FROM", "TO", "SELFWEIGHT", "LANE", *SPRINGS, *ROTATIONAL_SPRINGS)
CHOICES = {
    ("SECTION", "TYPE"): ("BAR", "BEAM", "TENSION"),
    ("SECTION", "LOADED"): ("TOP", "CENTRE"),
    ("BRACED", "FLANGE"): ("TOP", "BOTH"),
    ("SUPPORT", "TYPE"): ("PIN", "ROLLER", "FIXED"),
    ("LOAD", "PROJECTED"): ("YES", "NO"),
    ("UNITS", "UP"): ("X", "Y", "Z"),
    **{(kind, "PART"): ("TOP", "BOTTOM", "WEB") for kind, keys in KEYS.items() if "PART" in keys},
}
SYNONYMS = {"PINNED": "PIN", "TRUE": "YES", "FALSE": "NO", "1": "YES", "0": "NO", "+X": "X", "+Y": "Y", "+Z": "Z"}
SYNONYMS |= {"CENTER": "CENTRE", "CENTROID": "CENTRE"}


PLACED = (*SUPPORT_KINDS, "LOAD", "HINGE", "RELEASE", "JOINT", "MEMBER", "MARK", "BRACED")
STANDS_ALONE = (*SUPPORT_KINDS, "HINGE", "RELEASE", "JOINT", "BRACED")  # a whole note in one word


NAMES = ("NAME", "CASE", "SUM", "LAYER", "GROUP", "ONTO", "MASS")  # keys whose values are free text
# What offices type for our keys. A block's tag is never read so, since it may mean something else there.
OTHER_SPELLINGS = {
    "LOAD": {"TRIB": "SPACING", "O.C.": "SPACING", "O.C": "SPACING", "OC": "SPACING"},
    "SECTION": {"IT": "J", "IX": "IZ"},
    "DESIGN": {f"{start}{k}": f"GAMMA{k}" for start in ("GAMMAM", "GAMMA_M", "GM", "ΓM") for k in range(3)},
}

# What each number may be. Outside what is `possible` it is refused, and outside what is `usual` it gets a warning.
_PRESSURE = usual(0.002, 2000, "kPa")
_STRENGTH = possible(150, 1000, "MPa", given=("DESIGN",))
_TOO_STIFF = possible(0, 2000, "GPa", bare=True, given=VERDICTS)
_UNBRACED = (possible(0.02, inf, "m", bare=True), usual(0.25, inf, "m", bare=True), usual(0, 20, SIZE))
# The 250 of L/250, and then a length. Even on a long span, a bare 250 in millimetres may be a ratio without its L.
_LIMIT = (possible(10, inf), usual(50, 10_000), usual(0.1, inf, "mm"), usual(0, 120, "mm", bare=True))
PLAUSIBLE: dict[str | tuple[str, str], Plausible] = {
    # Loads. With SPACING, a line load is typed as a pressure.
    **dict.fromkeys((*FORCES, "ARROW"), Plausible(usual(0.001, 200_000, "kN"), fractions=Fractions.WITH_UNIT)),
    **dict.fromkeys(MOMENTS, Plausible(usual(0.001, 1e6, "kNm"), fractions=Fractions.WITH_UNIT)),
    **dict.fromkeys((*LINE_LOADS, *LINE_ENDS, "LANE"), Plausible(
        usual(0.001, 2000, "kN/m"), _PRESSURE, fractions=Fractions.WITH_UNIT
    )),
    **dict.fromkeys(PRESSURES, Plausible(_PRESSURE, fractions=Fractions.WITH_UNIT)),
    **dict.fromkeys((*MOVEMENTS, "MISFIT"), Plausible(
        possible(0, 1 / 4, SIZE), usual(0, 1 / 25, SIZE), usual(0.05, inf, "mm", bare=True), fractions=Fractions.INCHES
    )),
    ("LOAD", "SPACING"): Plausible(
        possible(0.02, inf, "m", bare=True), usual(0.2, 30, "m", bare=True), usual(0.02, 100, "m"),
        fractions=Fractions.WITH_UNIT,
    ),
    "FROM": Plausible(usual(1 / 200, inf, MEMBER, bare=True), fractions=Fractions.WITH_UNIT),
    "TO": Plausible(possible(1 / 200, inf, MEMBER, bare=True), fractions=Fractions.WITH_UNIT),
    "DT": Plausible(usual(0, 1200, "C")),
    "SELFWEIGHT": Plausible(usual(0.01, 5), fractions=Fractions.PROPER, hint="It is a factor: 1 is the whole weight."),
    "AXLES": Plausible(usual(0.1, 5000, "kN")),
    "GAPS": Plausible(
        possible(0, 100, "m", bare=True), possible(0, 50, SIZE, bare=True),
        usual(0.1, 30, "m", bare=True), usual(0, 3, SIZE, bare=True), usual(0.01, 100, "m"),
        fractions=Fractions.WITH_UNIT,
    ),
    # Supports and places. A range is judged by how far it ends beyond the members; AT must be on the structure.
    **dict.fromkeys(SPRINGS, Plausible(usual(0.01, inf, "kN/m"))),
    **dict.fromkeys(ROTATIONAL_SPRINGS, Plausible(usual(0.01, inf, "kNm"))),
    **dict.fromkeys(("ANGLE", "ROLL"), Plausible(usual(0, 360), hint="It is in degrees.")),
    **dict.fromkeys((*RANGES, "AT"), Plausible(
        usual(0, 5, SIZE, bare=True), fractions=Fractions.WITH_UNIT, hint="A range may be left open, as in 4.. or ..4."
    )),
    # Sections. In a model of any format, `check_scale` also warns of an odd E, and refuses an A that is too thick.
    "A": Plausible(
        usual(0.5, inf, "mm²"), possible(0, 20, "m²", bare=True, given=VERDICTS), fractions=Fractions.WITH_UNIT
    ),
    "E": Plausible(_TOO_STIFF),
    "G": Plausible(_TOO_STIFF, usual(0.01, 1000, "GPa")),
    **dict.fromkeys(("I", "IY", "IZ", "J"), Plausible(
        possible(0, 10, "m⁴", bare=True, given=VERDICTS), usual(0, 10, "m⁴", bare=True), usual(0.01, inf, "mm⁴")
    )),
    **dict.fromkeys(SIZES, Plausible(
        possible(0, 1, SIZE), usual(1, 5000, "mm"), usual(0, 1 / 4, SIZE, bare=True), fractions=Fractions.INCHES
    )),
    "ALPHA": Plausible(possible(0, 0.01, "/C"), usual(1e-7, 3e-4, "/C"), hint="Steel has 12e-6 /C."),
    "DENSITY": Plausible(possible(10, inf, "kg/m³", given=VERDICTS), usual(100, 25_000, "kg/m³")),
    **dict.fromkeys((("SECTION", key) for key in STRENGTHS), Plausible(_STRENGTH, hint="Write MPa or ksi.")),
    # Design and limits. A buckling length under its section's depth is refused too.
    **dict.fromkeys((*BUCKLING_LENGTHS, ("BRACED", "SPACING")), Plausible(*_UNBRACED, fractions=Fractions.WITH_UNIT)),
    "DEFLECTION": Plausible(
        *_LIMIT, possible(0, 1 / 25, SIZE), usual(0, 1 / 60, SIZE),
        fractions=Fractions.INCHES, hint="A ratio is written with its L, as in L/360.",
    ),
    "SWAY": Plausible(
        *_LIMIT, possible(0, 1 / 10, HEIGHT), possible(0, 1 / 10, SIZE), usual(0, 1 / 40, HEIGHT),
        fractions=Fractions.WITH_UNIT, hint="A ratio is written with its H, as in H/300.",
    ),
    # These are refused as soon as they are read.
    **{key: Plausible(possible(*bounds)) for key, bounds in COUNTS.items()},
    **{key: Plausible(possible(*bounds), fractions=Fractions.PROPER) for key, bounds in FACTORS.items()},
    "PSI0": Plausible(possible(0, 1), fractions=Fractions.PROPER),
}  # fmt: skip
# The range of a line load. One that varies has its end values at the range's ends, even if no member is there.
RAMP_OVERRUN = Plausible(possible(0, 5, SIZE, bare=True), usual(0, 1 / 2, SIZE, bare=True), usual(0, 5, SIZE))
LOADED_LENGTH = Plausible(possible(1 / 200, inf, MEMBER, bare=True), usual(1 / 80, inf, MEMBER, bare=True))


def plausible(kind: str, key: str) -> Plausible:
    return PLAUSIBLE.get((kind, key)) or PLAUSIBLE[key]
