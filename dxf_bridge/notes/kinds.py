"""The one table of note kinds and their keys."""

from analysis.model.settings import MOST_SHAPES

from .. import units
from ..project import TITLE_KEYS
from ..units import Dimension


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
