"""The size of every unit, in newtons, metres and kelvins. A mass stands for its weight."""

GRAVITY, POUND, INCH, FOOT = 9.80665, 4.4482216152605, 0.0254, 0.3048
KIP = 1000 * POUND
KSI = KIP / INCH**2
FAHRENHEIT = 5 / 9  # a difference of one degree

METRES = {"mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1.0, "km": 1e3, "in": INCH, "ft": FOOT, "yd": 3 * FOOT}
IMPERIAL = ("in", "ft", "yd")
NEWTONS = {"N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6, "kgf": GRAVITY, "tf": 1e3 * GRAVITY, "lb": POUND, "kip": KIP}


def metres_in(length: str) -> float:
    return _size("length", length, METRES)


def newtons_in(force: str) -> float:
    return _size("force", force, NEWTONS)


def _size(kind: str, text: str, sizes: dict[str, float]) -> float:
    for name, size in sizes.items():
        if name.lower() == text.strip().lower():
            return size
    raise ValueError(f"{kind} must be one of {', '.join(sizes)}, not {text!r}")
