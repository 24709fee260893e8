"""Paper sizes and standard scales."""

from dataclasses import dataclass

from .notation import Notation, short

_INCHES = {
    "ANSI-A": (11, 8.5),
    "ANSI-B": (17, 11),
    "ANSI-C": (22, 17),
    "ANSI-D": (34, 22),
    "ANSI-E": (44, 34),
    "ARCH-A": (12, 9),
    "ARCH-B": (18, 12),
    "ARCH-C": (24, 18),
    "ARCH-D": (36, 24),
    "ARCH-E": (48, 36),
    "ARCH-E1": (42, 30),
}
SIZES: dict[str, tuple[float, float]] = {
    "A4": (297, 210), "A3": (420, 297), "A2": (594, 420), "A1": (841, 594), "A0": (1189, 841),
    **{name: (25.4 * wide, 25.4 * high) for name, (wide, high) in _INCHES.items()},
}  # fmt: skip
_BETWEEN = (15, 25, 30, 40, 75, 125, 150, 250, 300, 400, 750)  # metric scales besides 1, 2 and 5
_ARCHITECTS = {
    1: "12", 2: "6", 4: "3", 8: "1 1/2", 12: "1", 16: "3/4", 24: "1/2", 32: "3/8", 48: "1/4", 64: "3/16", 96: "1/8",
    128: "3/32", 192: "1/16",
}  # fmt: skip


@dataclass(frozen=True)
class Scale:
    size: float  # paper mm per drawing unit
    name: str


def standard_scales(notation: Notation) -> list[Scale]:
    """Largest first."""
    if not notation.metres:
        sizes = sorted((step * 10.0**power for power in range(-16, 13) for step in (1, 2, 5)), reverse=True)
        return [Scale(size, f"1 unit = {short(size)} mm") for size in sizes]
    true = notation.metres * 1000
    larger = [
        Scale(true * times, f"{times}:1")
        for times in (step * 10**power for power in range(9, -1, -1) for step in (10, 5, 2))
    ]
    if notation.imperial:
        feet = [step * 10**power for power in range(1, 15) for step in (2, 3, 4, 5, 6, 10)]
        smaller = [Scale(true / ratio, f'{inches}" = 1\'-0"') for ratio, inches in _ARCHITECTS.items()]
        return [*larger, *smaller, *(Scale(true / (12 * each), f"1\" = {each}'") for each in feet)]
    ratios = sorted({*_BETWEEN, *(step * 10**power for power in range(17) for step in (1, 2, 5))})
    return [*larger, *(Scale(true / ratio, f"1:{ratio}") for ratio in ratios)]


def default_sheet(notation: Notation) -> str:
    return "ANSI-B" if notation.imperial else "A3"


def round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    mantissa, exponent = f"{value:.6e}".split("e")
    return float(f"{max(step for step in (1, 2, 5) if step <= float(mantissa))}e{exponent}")


def bar_length(scale: float, notation: Notation) -> tuple[float, str]:
    """A round length for a scale bar: its size on paper, and its name."""
    options = [(notation.large.factor, notation.large.name), (notation.small.factor, notation.small.name)]
    factor, name = next((each for each in options if 40 / scale * each[0] >= 1), options[-1])
    length = round_down(40 / scale * factor)
    return length / factor * scale, f"{short(length)} {name}".rstrip()
