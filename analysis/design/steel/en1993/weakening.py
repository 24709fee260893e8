"""6.2.8 and 6.2.10: what high shear and torsion leave for bending and axial force."""

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...formulas.working import Working
from .section import is_open

# The plastic modulus about y of the shear area, for the shapes whose flanges keep their strength under shear along z
WEBS = {"I": "(h - 2*t_f)**2*t_w/4", "channel": "(h - 2*t_f)**2*t_w/4", "box": "A_vz*h/4"}
MOST = 0.9999  # of ρ, so that a resistance is never zero


def weakened_rows(working: Working, shape: Shape) -> Array:
    """Those with over half the shear resistance in use, or a closed section's torque."""
    shares = _shares(working, "zy")
    rows = working[f"{shares} > 0.5"] if shares else np.zeros(len(working.ratio), bool)
    return rows | working["v_t > 0"] if "v_t" in working and not is_open(shape) else rows


def unsheared_rows(working: Working) -> Array:
    """The others fail in shear, and have nothing left."""
    return working[f"{_shares(working, 'zy') or 0} < 1.0001"]


def give_weakened(working: Working, shape: Shape) -> None:
    """A_V, f_yV, M_V_y_Rd and M_V_z_Rd. Where the shear area is not just a web, the whole section is weakened."""
    has_web = shape.form in WEBS and "v_z" in working
    left = []
    if shares := _shares(working, "y" if has_web else "zy"):
        _give_loss(working, "rho", shares, "the whole section")
        left.append("(1 - rho)")
    if "v_t" in working and not is_open(shape):
        left.append(f"sqrt(1 - min(v_t**2, {MOST}))")  # the yield criterion (6.1), which a small torque sets
    strength = f"min({', '.join(left)})*f_y" if len(left) > 1 else "*".join([*left, "f_y"])
    working.let("f_yV", strength, "MPa", "yield strength that is left in the whole section", "6.2.8")
    area, major, minor = "A", "W_y", "W_z"
    if has_web:
        _give_loss(working, "rho_V", _shares(working, "z"), "the web")
        area, major = "A - rho_V*A_vz", f"(W_y - rho_V*{WEBS[shape.form]})"
        minor = "W_z*A_V/A" if shape.form == "I" else "W_z*(1 - rho_V)"
    working.let("A_V", area, "mm²", "area that is left", "6.2.10")
    for axis, modulus in (("y", major), ("z", minor)):
        about = f"resistance in bending about {axis} that is left"
        working.let(f"M_V_{axis}_Rd", f"{modulus}*f_yV/gamma_M0", "N·mm", about, "6.2.8")


def _shares(working: Working, axes: str) -> str:
    """The formula of the greater share in shear, plus that in torsion. Empty if there is neither."""
    shears = [f"v_{axis}" for axis in axes if f"v_{axis}" in working]
    terms = [f"max({', '.join(shears)})"] if len(shears) > 1 else shears
    return " + ".join(terms + ["v_t"] * ("v_t" in working))


def _give_loss(working: Working, symbol: str, shares: str, part: str) -> None:
    branches = [(f"{shares} > 0.5", f"min((2*({shares}) - 1)**2, {MOST})"), ("", "0")]
    working.let(symbol, branches, "", f"share of the strength of {part} that shear takes", "(6.29)")
