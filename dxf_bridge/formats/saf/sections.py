"""Cross-sections with their materials; and the properties of a section from its dimensions or its name."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from analysis.model.units import GRAVITY
from analysis.sections import Shape, find_shape, grade_name, rectangle
from analysis.sections.shape import AISC_MODULUS, AISC_UNIT_WEIGHT, EUROPEAN_DENSITY, EUROPEAN_MODULUS, circle

from ...messages import Log, quoted, significant
from ..exchange import ReadError
from .rows import SheetRow
from .schema import key
from .settings import SafSettings

# What we write for a model that has no sections, and for a grade or a section that has no name.
NO_SECTION, NO_SECTION_DIAMETER, NO_GRADE, NO_PROFILE = "No section", 0.03, "Not stated", "Unnamed"
ANGLE_STRUT = "Angle strut"  # in our own sheet
MOST_MISMATCH = 0.05  # more than tables of one shape differ by
SKEW_SHAPES = ("lsection", "lsectionopposite", "angle", "zsection", "zzee", "coldformedzee")
SKEW_FORM_CODES = ("4", "10", "11", "12", "16", "17")
ANGLE_OR_ZED = re.compile(r"(?i)(HF|CF)?(L(N?eq|ue)?|Z|EA|UA|UKA|RSA|ISA|ANGLE|ZED)[\s_-]*\d")
FILLET_AREA, FILLET_ARM, FILLET_INERTIA = 1 - math.pi / 4, 0.22337, 0.007545  # of one with a radius of 1


class SectionProperties(NamedTuple):
    area: float
    inertia_depth: float  # for bending in the plane of the depth
    inertia_width: float
    torsion: float
    inertia_least: float = 0.0  # if it is known, of a section whose principal axes are turned


class Component(NamedTuple):
    """Its centre, and its inertias about that."""

    across: float
    up: float
    area: float
    inertia_depth: float
    inertia_width: float


@dataclass(frozen=True, eq=False)
class SafSection:
    name: str
    grade: str
    values: dict[str, float]  # by the model's names; our local y runs along the depth
    is_skew: bool | None  # its principal axes are not the member's; None if that cannot be told
    inertia_least: float  # of a skew one, if it is known
    is_angle_strut: bool  # we wrote its inertias about its legs, and the model had the least one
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
    is_angle_strut = bool(is_skew and known and settings.fact(ANGLE_STRUT, row.text("Name")))
    if settings.own and all(stated[:2]):  # a model of ours bends about the axes that it was written with
        is_skew = False
    stand_in = math.pi / 4 * (NO_SECTION_DIAMETER / settings.scale.size(0, 1)) ** 2
    grade, properties = _material(material, settings, log)
    return SafSection(
        name="" if name == NO_PROFILE else name,
        grade=grade,
        values=dict(zip(("area", "inertia_z", "inertia_y", "torsion"), values, strict=True)) | properties,
        is_skew=is_skew,
        inertia_least=known[0].inertia_least if known else 0.0,
        is_angle_strut=is_angle_strut,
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


def of_shape(shape: Shape) -> SectionProperties:
    return SectionProperties(shape.area, shape.inertia_depth, shape.inertia_width, shape.torsion, shape.inertia_least)


def catalogue_shapes(profile: str) -> list[Shape]:
    """What the name means, also as in `SHS150/150/8` or `IPE 80 | DIN 1025`. Then the hot-finished tube, if any."""
    name = profile.partition("|")[0].strip()
    for text in (name, re.sub(r"(?<=\d)/(?=\d)", "x", name)):
        if found := find_shape(text):
            return [each[0] for each in (found, find_shape(f"{text} HOT")) if each]
    return []


def of_dimensions(shape: str, sizes: list[float]) -> SectionProperties | None:
    """None for a shape that we cannot work out. Raises `ValueError` if the sizes make no such shape."""
    if key(shape) not in SHAPES:
        return None
    count, work_out = SHAPES[key(shape)]
    if len(sizes) < count or min(sizes) < 0 or min(sizes[: min(count, 3)]) <= 0:
        raise ValueError
    return work_out(*sizes[:count])


def _plate(width: float, depth: float, across: float, up: float, sign: int = 1) -> Component:
    if min(width, depth) <= 0:
        raise ValueError
    area = sign * width * depth
    return Component(across, up, area, area * depth**2 / 12, area * width**2 / 12)


def _fillet(radius: float, across: float, up: float, directions: tuple[int, int], sign: int = 1) -> Component:
    """In the corner at that place, from which it reaches out in these `directions`."""
    arm, inertia = FILLET_ARM * radius, sign * FILLET_INERTIA * radius**4
    return Component(
        across + directions[0] * arm, up + directions[1] * arm, sign * FILLET_AREA * radius**2, inertia, inertia
    )


def _together(parts: list[Component], torsion: float) -> SectionProperties:
    area = sum(part.area for part in parts)
    across, up = (sum(part.area * part[k] for part in parts) / area for k in (0, 1))
    depth = sum(part.inertia_depth + part.area * (part.up - up) ** 2 for part in parts)
    width = sum(part.inertia_width + part.area * (part.across - across) ** 2 for part in parts)
    product = sum(part.area * (part.up - up) * (part.across - across) for part in parts)
    if min(area, depth, width) <= 0:
        raise ValueError
    return SectionProperties(
        area, depth, width, torsion, (depth + width) / 2 - math.hypot((depth - width) / 2, product)
    )


def _open(plates: list[tuple[float, float, float, float]], fillets: list[Component]) -> SectionProperties:
    """J is that of the plates taken apart, which is on the low side."""
    parts = [_plate(*plate) for plate in plates]
    return _together(parts + fillets, sum(rectangle(*plate[:2]).torsion for plate in plates))


def _i_section(
    depth: float, top: float, bottom: float, lower: float, upper: float, web: float, r: float = 0
) -> SectionProperties:
    clear = depth - lower - upper
    plates = [
        (bottom, lower, 0.0, lower / 2),
        (web, clear, 0.0, lower + clear / 2),
        (top, upper, 0.0, depth - upper / 2),
    ]
    faces = ((lower, 1), (depth - upper, -1))
    return _open(
        plates, [_fillet(r, side * web / 2, up, (side, direction)) for side in (-1, 1) for up, direction in faces]
    )


def _tee(depth: float, width: float, flange: float, web: float, r: float = 0) -> SectionProperties:
    plates = [(width, flange, 0.0, flange / 2), (web, depth - flange, 0.0, (depth + flange) / 2)]
    return _open(plates, [_fillet(r, side * web / 2, flange, (side, 1)) for side in (-1, 1)])


def _channel(depth: float, width: float, flange: float, web: float, r: float) -> SectionProperties:
    plates = [(width, flange, width / 2, up) for up in (flange / 2, depth - flange / 2)]
    fillets = [_fillet(r, web, flange, (1, 1)), _fillet(r, web, depth - flange, (1, -1))]
    return _open([*plates, (web, depth - 2 * flange, web / 2, depth / 2)], fillets)


def _angle(depth: float, width: float, flange: float, web: float, root: float = 0, toe: float = 0) -> SectionProperties:
    plates = [(width, flange, width / 2, flange / 2), (web, depth - flange, web / 2, (depth + flange) / 2)]
    toes = [_fillet(toe, *corner, (-1, -1), -1) for corner in ((width, flange), (web, depth))]
    return _open(plates, [_fillet(root, web, flange, (1, 1)), *toes])


def _tube(depth: float, width: float, wall: float, outer: float, inner: float) -> SectionProperties:
    if 2 * max(outer, wall + inner) > min(depth, width):
        raise ValueError
    parts = []
    for inset, radius, sign in ((0.0, outer, 1), (wall, inner, -1)):
        across, up = width / 2 - inset, depth / 2 - inset
        parts.append(_plate(2 * across, 2 * up, 0, 0, sign))
        parts += [_fillet(radius, a * across, b * up, (-a, -b), -sign) for a in (-1, 1) for b in (-1, 1)]
    mean = (outer + inner) / 2
    perimeter = 2 * (depth + width - 2 * wall) - 8 * FILLET_AREA * mean
    enclosed = (depth - wall) * (width - wall) - 4 * FILLET_AREA * mean**2
    return _together(parts, perimeter * wall**3 / 3 + 4 * enclosed**2 * wall / perimeter)


def _pipe(diameter: float, wall: float) -> SectionProperties:
    if 2 * wall > diameter:
        raise ValueError
    return of_shape(circle("", "", diameter, diameter - 2 * wall))


def _oval(depth: float, width: float) -> SectionProperties:
    area = math.pi * depth * width / 4
    return SectionProperties(
        area, area * depth**2 / 16, area * width**2 / 16, area**3 / (math.pi**2 * (depth**2 + width**2) / 4)
    )


# How many parameters each takes, in SAF's order.
SHAPES: dict[str, tuple[int, Callable[..., SectionProperties]]] = {
    "circle": (1, lambda diameter: _pipe(diameter, diameter / 2)),
    "rectangle": (2, lambda depth, width: of_shape(rectangle(width, depth))),
    "oval": (2, _oval),
    "pipe": (2, _pipe),
    "tube": (5, _tube),
    "isection": (6, _i_section),
    "irolled": (5, lambda h, b, flange, web, r: _i_section(h, b, b, flange, flange, web, r)),
    "irolledasymmetric": (7, lambda h, web, bt, bb, tt, tb, r: _i_section(h, bt, bb, tb, tt, web, r)),
    "tsection": (4, _tee),
    "ttee": (5, _tee),
    "channel": (5, _channel),
    "lsection": (4, _angle),
    "lsectionopposite": (4, _angle),
    "angle": (5, lambda h, b, t, root, toe: _angle(h, b, t, t, root, toe)),
}
