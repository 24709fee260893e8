"""European and UK rolled sections: properties worked out from their dimensions. Millimetres and kg/m."""

from collections.abc import Iterator

from .outlines import angle_outline, channel_outline, i_outline, properties
from .sources import Row, fers, structuralcodes
from .twisting import twisting

DENSITY = 7850e-6  # kg/m for each mm² of area

# British Steel's datasheets give these serial sizes larger root radii than their own masses allow, adding up to 2.3%
# to the area. The radii here give the listed masses; they are BS 4-1's, for the sizes that it has.
UK_RADII = {
    "356x171": 10.2, "406x140": 10.2, "406x178": 10.2, "457x152": 10.2, "457x191": 10.2, "457x280": 10.2,
    "610x178": 12.7, "610x229": 12.7, "610x305": 16.5, "610x324": 12.7, "686x254": 15.2, "762x267": 16.5,
    "838x292": 17.8, "914x305": 19.1,
    "203x203": 10.2, "254x254": 12.7, "305x305": 15.2, "356x368": 15.2, "356x406": 15.2,
}  # fmt: skip
# Angles that structuralcodes lacks: their thicknesses and root radius, by their legs. The toe radius is half of it.
MORE_ANGLES = {
    (45, 45): ((5,), 7), (80, 80): ((6,), 10), (140, 140): ((10, 13), 15), (60, 40): ((5, 6), 6), (65, 50): ((5,), 6),
    (75, 50): ((6, 8), 7), (80, 60): ((7,), 8), (100, 65): ((7, 8), 10), (100, 75): ((8, 10), 10),
    (130, 90): ((10,), 12), (150, 90): ((12,), 12), (200, 100): ((15,), 15),
}  # fmt: skip
# Channels of BS 4-1 that British Steel's datasheet lacks: the web, the flange and the root radius
MORE_PFC = {
    "PFC 100x50x10": (5, 8.5, 9), "PFC 125x65x15": (5.5, 9.5, 12),
    "PFC 380x100x54": (9.5, 17.5, 15), "PFC 430x100x64": (11, 19, 15),
}  # fmt: skip


def european_rows() -> Iterator[Row]:
    for module in ("ipe", "he"):
        for name, size in structuralcodes(module).items():
            yield _i_section(name[:3], f"{name[:3]} {name[3:]}", size)
    for name, listed in _uk_datasheets().items():
        radius = UK_RADII.get(name[3:].rsplit("x", 1)[0], listed["r"])
        yield _i_section(name[:2], name, _uk_size(listed, radius))
    for name, size in structuralcodes("upn").items():
        yield _tapered_channel(f"UPN {name[3:]}", size)
    for name, size in structuralcodes("upe").items():
        yield _channel("UPE", f"UPE {name[3:]}", size, size["tf"], size["tf"], size["r"], 0.0)
    channels = {name: _uk_size(listed, listed["r"]) for name, listed in _pfc_datasheet().items()}
    for name, (web, flange, radius) in MORE_PFC.items():
        depth, width, _ = map(float, name[4:].split("x"))
        channels[name] = {"h": depth, "b": width, "tw": web, "tf": flange, "r": radius}
    for name, size in sorted(channels.items(), key=lambda item: (item[1]["h"], item[1]["b"])):
        yield _channel("PFC", name, size, size["tf"], size["tf"], size["r"], 0.0)
    angles = structuralcodes("l") | structuralcodes("li")
    for (h, b), (thicknesses, radius) in MORE_ANGLES.items():
        angles |= {f"L{h}x{b}x{t}": {"h": h, "b": b, "t": t, "r1": radius, "r2": radius / 2} for t in thicknesses}
    for name, size in sorted(angles.items(), key=lambda item: (item[1]["h"], item[1]["b"], item[1]["t"])):
        yield _angle(name, size)


def second_source_faults(rows: list[Row]) -> Iterator[str]:
    """IPE and HE against the dimensions in fers; UB, UC and PFC against British Steel's printed properties."""
    ours = {row["name"].replace(" ", ""): row for row in rows}
    for table in ("_IPE", "_HEA", "_HEB", "_HEM"):
        for name, size in fers("steel_sections_en", table).items():
            for column, key in (("depth", "h"), ("width", "b"), ("web", "t_w"), ("flange", "t_f"), ("radius", "r")):
                if abs(ours[name][column] - 1000 * size[key]) > 0.01:
                    yield f"{name}: {column} is {ours[name][column]:g}, but {1000 * size[key]:g} in fers"
    printed = {"area": ("A", 1e2), "inertia_depth": ("I_major", 1e4), "inertia_width": ("I_minor", 1e4),
               "plastic_depth": ("Wpl_major", 1e3), "torsion": ("J", 1e4), "warping": ("H", 1e12)}  # fmt: skip
    for name, listed in _uk_datasheets().items():
        as_printed = _i_section(name[:2], name, _uk_size(listed, listed["r"]))
        for column, (key, unit) in printed.items():
            if abs(as_printed[column] / (listed[key] * unit) - 1) > 0.012:
                yield f"{name}: {column} is {as_printed[column]:g}, but printed as {listed[key] * unit:g}"
        if abs(ours[name.replace(" ", "")]["mass"] / listed["mass"] - 1) > 0.012:
            yield f"{name}: its dimensions do not give its mass of {listed['mass']:g} kg/m"
    for name, listed in _pfc_datasheet().items():
        for column, (key, unit) in (printed | {"mass": ("mass", 1)}).items():
            value = ours[name.replace(" ", "")][column]
            # The datasheet's constants of twisting come from thin-walled formulas, and ours from finite elements.
            if abs(value / (listed[key] * unit) - 1) > (0.06 if key in ("J", "H") else 0.005):
                yield f"{name}: {column} is {value:g}, but printed as {listed[key] * unit:g}"


def _pfc_datasheet() -> dict[str, Row]:
    columns, rows = fers("_british_steel_data", "COLS_PFC"), fers("_british_steel_data", "PFC")
    return {name: dict(zip(columns, values, strict=True)) for name, values in rows.items()}


def _uk_datasheets() -> dict[str, Row]:
    """structuralcodes has UB and UC too, but rounds their depths and widths, and stops at UC 305x305x107."""
    columns = fers("_british_steel_data", "COLS_I")
    rows = fers("_british_steel_data", "UB") | fers("_british_steel_data", "UC")
    return {name: dict(zip(columns, values, strict=True)) for name, values in rows.items()}


def _uk_size(listed: Row, radius: float) -> Row:
    return {"h": listed["D"], "b": listed["B"], "tw": listed["t"], "tf": listed["T"], "r": radius}


def _row(family: str, name: str, form: str, size: Row, radius: float, found: Row) -> Row:
    dimensions = {"depth": size["h"], "width": size["b"], "web": size["tw"], "flange": size["tf"], "radius": radius}
    naming = {"family": family, "name": name, "form": form, "is_aisc": False}
    return {**naming, "mass": found["area"] * DENSITY, **dimensions, **found}


def _i_section(family: str, name: str, size: Row) -> Row:
    h, b, tw, tf, r = (size[key] for key in ("h", "b", "tw", "tf", "r"))
    row = _row(family, name, "I", size, r, properties(i_outline(h, b, tw, tf, r)))
    # The formulas of the printed tables, which differ between the UK and the Continent, so that the figures agree.
    junction = ((r + tw / 2) ** 2 + (r + tf) ** 2 - r**2) / (2 * r + tf)  # the largest circle that fits in it
    if family in ("UB", "UC"):
        factor = -0.042 + 0.2204 * tw / tf + 0.1355 * r / tf - 0.0865 * r * tw / tf**2 - 0.0725 * (tw / tf) ** 2
        warping = row["inertia_width"] * (h - tf) ** 2 / 4
    else:
        factor = tw / tf * (0.145 + 0.1 * r / tf)
        warping = tf * b**3 * (h - tf) ** 2 / 24
    torsion = 2 * (b - 0.63 * tf) * tf**3 / 3 + (h - 2 * tf) * tw**3 / 3 + 2 * factor * junction**4
    return row | {"torsion": torsion, "warping": warping}


def _tapered_channel(name: str, size: Row) -> Row:
    h, b, tw, tf = (size[key] for key in ("h", "b", "tw", "tf"))
    # DIN 1026-1: the slope, and how far from the toe the flange has its listed thickness
    slope, gauge = (0.08, b / 2) if h <= 300 else (0.05, (b - tw) / 2)
    # Its root radius is the flange's thickness, and its toe radius about half. The source rounds both up.
    toe_radius = {50: 3.5, 100: 4.5, 120: 4.5, 160: 5.5, 180: 5.5, 220: 6.5, 240: 6.5, 280: 7.5, 320: 8.75}
    return _channel(
        "UPN", name, size, tf + slope * (b - gauge - tw), tf - slope * gauge, tf, toe_radius.get(int(h), size["r2"])
    )


def _channel(family: str, name: str, size: Row, at_root: float, at_toe: float, radius: float, toe: float) -> Row:
    outline = channel_outline(size["h"], size["b"], size["tw"], at_root, at_toe, radius, toe)
    found = properties(outline) | twisting(outline, size["tw"]) | {"shear_centre_depth": 0.0}
    return _row(family, name, "channel", size, radius, found)


def _angle(name: str, size: Row) -> Row:
    outline = angle_outline(size["h"], size["b"], size["t"], size["r1"], size["r2"])
    found = properties(outline) | twisting(outline, size["t"])
    return _row("L", name, "angle", size | {"tw": size["t"], "tf": size["t"]}, size["r1"], found)
