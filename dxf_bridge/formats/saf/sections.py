"""Cross-sections with their materials."""

import math
import re
from dataclasses import dataclass

from analysis.model.units import GRAVITY
from analysis.sections import grade_name
from analysis.sections.shape import AISC_MODULUS, AISC_UNIT_WEIGHT, EUROPEAN_DENSITY, EUROPEAN_MODULUS

from ...messages import Log, quoted
from ...units import significant
from ..exchange import (
    ReadError,
)
from .rows import SheetRow
from .schema import key
from .settings import SafSettings
from .shapes import SectionProperties, catalogue_shapes, of_dimensions, of_shape

# What we write for a model that has no sections, and for a grade or a section that has no name.
NO_SECTION, NO_SECTION_DIAMETER, NO_GRADE, NO_PROFILE = "No section", 0.03, "Not stated", "Unnamed"
MOST_MISMATCH = 0.05  # more than tables of one shape differ by
SKEW_SHAPES = ("lsection", "lsectionopposite", "angle", "zsection", "zzee", "coldformedzee")
SKEW_FORM_CODES = ("4", "10", "11", "12", "16", "17")
ANGLE_OR_ZED = re.compile(r"(?i)(HF|CF)?(L(N?eq|ue)?|Z|EA|UA|UKA|RSA|ISA|ANGLE|ZED)[\s_-]*\d")


@dataclass(frozen=True, eq=False)
class SafSection:
    name: str
    grade: str
    values: dict[str, float]  # by the model's names; our local y runs along the depth
    is_skew: bool | None  # its principal axes are not the member's; None if that cannot be told
    inertia_least: float  # of a skew one, if it is known
    is_stand_in: bool
    material: SheetRow


def read_section(row: SheetRow, materials: dict[str, SheetRow], settings: SafSettings, log: Log) -> SafSection:
    if len(set(names := row.texts("Material"))) > 1:
        raise row.not_modelled("Material", "sections of more than one material")
    material = row.named("Material", materials, names[0] if names else None)
    kind = row.choice("Cross-section type", "Parametric", "Manufactured", "Compound", "General", "Numerical")
    name, known, is_skew = _described(row, kind, settings, log)
    columns = ("A", "Iy", "Iz", "It") if settings.depth_axis == 2 else ("A", "Iz", "Iy", "It")
    stated = [row.size(column, 0.0) for column in columns]
    values = [each or (known[0][k] if known else 0.0) for k, each in enumerate(stated)]
    if not values[0]:
        what = f"no area for {quoted(name)}, which is not in the catalogue and cannot be worked out"
        raise ReadError("no-section", what, row.place("A"))
    if known:
        # Programs give an angle's inertias about its legs, or about its principal axes.
        _warn_of_mismatch(row, name, columns[: 1 if is_skew else 3], stated, known, log)
    if settings.own and all(stated[:2]):  # we write the principal values, and turn the member to suit
        is_skew = False
    stand_in = math.pi / 4 * (NO_SECTION_DIAMETER / settings.scale.size(0, 1)) ** 2
    grade, properties = _material(material, settings, log)
    return SafSection(
        name="" if name == NO_PROFILE else name,
        grade=grade,
        values=dict(zip(("area", "inertia_z", "inertia_y", "torsion"), values, strict=True)) | properties,
        is_skew=is_skew,
        inertia_least=known[0].inertia_least if known else 0.0,
        is_stand_in=row.text("Name").startswith(NO_SECTION) and math.isclose(values[0], stand_in, rel_tol=1e-6),
        material=material,
    )


def _described(
    row: SheetRow, kind: str, settings: SafSettings, log: Log
) -> tuple[str, list[SectionProperties], bool | None]:
    """Its name, the properties which that can mean, and whether it is skew."""
    if kind == "Parametric":
        shape, sizes = row.text("Shape"), row.numbers("Parameters")
        name = f"{shape} {'x'.join(significant(size / row.factor('Parameters')) for size in sizes)}"
        try:
            worked = of_dimensions(shape, sizes.tolist())
        except ValueError:
            raise row.wrong("Parameters", f"The parameters make no {shape}") from None
        if worked and not all(row.has(column) for column in ("A", "Iy", "Iz", "It")):
            log.info("assumed", f"The properties that the file lacks for {name} are worked out from its sizes.")
        return name, [worked] if worked else [], key(shape) in SKEW_SHAPES or (False if worked else None)
    name = row.text("Profile", row.text("Name"))
    if kind != "Manufactured":
        return (f"{row.text('Shape', kind)} {name}" if kind == "Compound" else row.text("Name")), [], None
    if shapes := catalogue_shapes(name):
        if len(shapes) > 1 and not row.has("A") and not shapes[0].is_hot_finished:
            log.info("assumed", f"{name} has no properties in the file, and is taken as cold-formed.")
        metres = settings.scale.size(0, 1)
        return name, [of_shape(shape.in_units(metres)) for shape in shapes], shapes[0].is_single_angle
    code = row.text("Form code", "0")
    return name, [], code in SKEW_FORM_CODES or bool(ANGLE_OR_ZED.match(name)) or (None if code == "0" else False)


def _warn_of_mismatch(
    row: SheetRow, name: str, columns: tuple[str, ...], stated: list[float], known: list[SectionProperties], log: Log
) -> None:
    wrong = [
        f"{column} is {significant(row.bare(column))}, not {significant(known[0][k] / row.factor(column))}"
        for k, column in enumerate(columns)
        if stated[k] and all(abs(stated[k] / each[k] - 1) > MOST_MISMATCH for each in known)
    ]
    if wrong:
        text = f"The properties at {row.place()} are not those of {name}: {'; '.join(wrong)}."
        log.warn("section-differs", f"{text} The file's numbers are used. Clear them to use the section's own.")


def _material(row: SheetRow, settings: SafSettings, log: Log) -> tuple[str, dict[str, float]]:
    quality, size = row.text("Quality", ""), settings.scale.size
    grade = grade_name(quality) or ""
    modulus, weight = row.size("E modulus", 0.0), row.size("Unit mass", 0.0)
    if grade and not (modulus and row.has("Unit mass")):
        usual = (AISC_MODULUS, AISC_UNIT_WEIGHT) if grade[0] == "A" else (EUROPEAN_MODULUS, EUROPEAN_DENSITY * GRAVITY)
        modulus, weight = modulus or usual[0] / size(1, -2), row.size("Unit mass", usual[1] / size(1, -3))
        log.info("assumed", f"{row.place()} lacks E or the unit mass, so the usual value for {grade} is used.")
    if not modulus:
        raise ReadError("no-section", "no E modulus for a material", row.place("E modulus"))
    listed = {
        label.strip(): value for label, _, value in (each.partition("|") for each in row.texts("Design properties"))
    }
    fy, fu = (row.parsed("Design properties", listed.get(label, "0").strip()) * 1e6 / size(1, -2) for label in "12")
    return (quality if settings.own and quality != NO_GRADE else grade), {
        "modulus": modulus,
        "shear_modulus": row.size("G modulus", 0.0) or modulus / (2 + 2 * row.size("Poisson coefficient", 0.3)),
        "unit_weight": weight,
        "expansion": row.number("Thermal expansion", 0.0),
        "yield_strength": max(fy, 0.0),
        "tensile_strength": max(fu, 0.0),
    }
