"""Units by name, for the two things that are not in any consistent units: the catalogue and the design codes."""

GRAVITY, POUND, INCH = 9.80665, 4.4482216152605, 0.0254
FOOT, KSI = 12 * INCH, 1000 * POUND / INCH**2

_METRES = {"mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1.0, "km": 1e3, "in": INCH, "ft": FOOT, "yd": 3 * FOOT}
_NEWTONS = {
    "N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6, "kgf": GRAVITY, "tf": 1e3 * GRAVITY, "lb": POUND, "kip": 1e3 * POUND,
}  # fmt: skip


def metres_in(length: str) -> float:
    return _size("length", length, _METRES)


def newtons_in(force: str) -> float:
    return _size("force", force, _NEWTONS)


def _size(kind: str, text: str, sizes: dict[str, float]) -> float:
    for name, size in sizes.items():
        if name.lower() == text.strip().lower():
            return size
    raise ValueError(f"{kind} must be one of {', '.join(sizes)}, not {text!r}")
