"""6.3.3 with Annex B: members in compression and bending, or in bending about both axes."""

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...calculation import Working
from ...demand import Demand
from .buckling import Mode, give_resistance, used
from .lateral import can_tip, give_uniform_factor
from .section import greatest_compression, greatest_moments

PLASTIC, FACTOR = "Class <= 2", "interaction factor"


def check_beam_column(working: Working, shape: Shape, demand: Demand, modes: list[Mode]) -> None:
    about_y, about_z = (moment > 0 for moment in greatest_moments(demand))
    pushed = greatest_compression(shape, demand) > 0
    cases = [
        ("Compression and bending", pushed & (about_y | about_z)),
        ("Buckling under both moments", ~pushed & about_y & about_z & can_tip(shape)),
    ]
    if not any(rows.any() for _, rows in cases):
        return
    _give_axial_shares(working, shape, modes)
    _give_bending_shares(working, shape, demand)
    if shape.form not in ("I", "box", "tube"):
        _give_safe_factors(working, shape)
        for what, rows in cases:
            formula = "max(n_y, n_z) + k_yy*m_y + k_zz*m_z"
            working.check("6.3.3", what, formula, rows & about_y, "lateral")
            working.check("6.3.3", what, formula, rows & ~about_y, "minor")
        return
    _give_factors(working, shape, demand, about_y, about_z, modes)
    # A tube's kzy comes from kyy, so it goes with the same moment.
    first = "n_y" + " + k_yy*m_y" * bool(about_y.any()) + " + k_yz*m_z" * bool(about_z.any())
    second = "n_z" + f" + k_zy*{'m_LT' if shape.form == 'I' else 'm_y'}" * bool(about_y.any())
    second += " + k_zz*m_z" * bool(about_z.any())
    for what, rows in cases:
        working.check("6.3.3 (6.61)", what, first, rows, "major")
        over_lateral = about_y & (demand.lateral.length >= demand.minor.length)
        working.check("6.3.3 (6.62)", what, second, rows & over_lateral, "lateral")
        working.check("6.3.3 (6.62)", what, second, rows & ~over_lateral, "minor")


def _give_axial_shares(working: Working, shape: Shape, modes: list[Mode]) -> None:
    """n_y and n_z, with lam_y and lam_zT. Any mode that twists counts with that about z."""
    if not modes:
        for symbol in ("n_y", "n_z", "lam_y", "lam_zT"):
            working.given(symbol, 0.0, "", "there is no compression")
        return
    if working["A_eff < A"]:  # a web that is mostly in bending may act in full
        working.let("A_b", [(PLASTIC, "A"), ("", "A_eff")], "mm²", "area that acts with the bending", "Table 6.7")
        for mode in modes:
            give_resistance(working, shape, mode, "A_b")
    about = "share of the buckling resistance that is used"
    working.let("n_y", used(modes[0]), "", f"{about}, about y")
    working.let("n_z", _greatest([used(mode) for mode in modes[1:]]), "", f"{about}, about z or in twisting")
    if modes[-1].mark == "F" and not modes[-1].compression.all():
        # The other rows have no such mode. A recorded row is alone, so this line is never printed.
        working.given("lam_F", np.where(modes[-1].compression > 0, working["lam_F"], 0.0))
    slenderness = _greatest([f"lam_{mode.mark}" for mode in modes[1:]])
    working.let("lam_zT", slenderness, "", "greatest slenderness about z or in twisting")


def _give_bending_shares(working: Working, shape: Shape, demand: Demand) -> None:
    """m_y and m_z, and m_LT between lateral restraints."""
    about = "share of the resistance in bending that is used"
    moment = demand.major.major if "M_b_Rd" in working else greatest_moments(demand)[0]
    working.given("M_y_Ed", moment, "N·mm", "greatest moment about y in the buckling length")
    working.given("M_z_Ed", demand.minor.minor, "N·mm", "greatest moment about z in the buckling length")
    major, minor = "M_y_Ed*gamma_M1/(W_y*f_y)", "M_z_Ed*gamma_M1/(W_z*f_y)"
    if "M_b_Rd" in working:
        working.let("m_LT", "M_LT_Ed/M_b_Rd", "", f"{about}, between lateral restraints")
        major = f"max({major}, m_LT)"
    else:
        working.given("m_LT", 0.0, "", "there is no moment about y between the lateral restraints")
    if "M_b_z_Rd" in working:
        minor = "M_z_Ed/M_b_z_Rd"
    elif shape.form == "channel":
        minor = "M_z_Ed*gamma_M1/(W_el_z*f_y)"
    working.let("m_y", major, "", f"{about}, about y")
    working.let("m_z", minor, "", f"{about}, about z")


def _give_factors(
    working: Working, shape: Shape, demand: Demand, about_y: Array, about_z: Array, modes: list[Mode]
) -> None:
    if about_y.any():
        give_uniform_factor(working, "y", demand.major, demand.major.major)
        branches = [(PLASTIC, "C_my*(1 + min(lam_y - 0.2, 0.8)*n_y)"), ("", "C_my*(1 + 0.6*min(lam_y, 1)*n_y)")]
        working.let("k_yy", branches, "", FACTOR, "Table B.1")
        if shape.form == "I":
            _give_twisting_factor(working, demand, modes)
        else:
            working.let("k_zy", [(PLASTIC, "0.6*k_yy"), ("", "0.8*k_yy")], "", FACTOR, "Table B.1")
    if about_z.any():
        give_uniform_factor(working, "z", demand.minor, demand.minor.minor)
        plastic = "min(2*lam_zT - 0.6, 1.4)" if shape.form == "I" else "min(lam_zT - 0.2, 0.8)"
        branches = [(PLASTIC, f"C_mz*(1 + {plastic}*n_z)"), ("", "C_mz*(1 + 0.6*min(lam_zT, 1)*n_z)")]
        working.let("k_zz", branches, "", FACTOR, "Table B.1")
        working.let("k_yz", [(PLASTIC, "0.6*k_zz"), ("", "k_zz")], "", FACTOR, "Table B.1")


def _give_twisting_factor(working: Working, demand: Demand, modes: list[Mode]) -> None:
    """k_zy of an I section. Slenderness and compression lower it, so they are those of flexure alone."""
    working.assume("I sections are free to twist in Annex B (Table B.2).")
    if not modes:
        working.given("k_zy", 1.0, "", f"{FACTOR}, with no compression", "Table B.2")
        return
    give_uniform_factor(working, "LT", demand.lateral, demand.lateral.major)
    loss = f"min(lam_z, 1)*min({used(modes[1])}, 1)/(C_mLT - 0.25)"
    branches = [
        (f"({PLASTIC}) & (lam_zT < 0.4) & (n_z > 0)", f"min(0.6 + lam_zT, 1 - 0.1*{loss})"),
        (PLASTIC, f"1 - 0.1*{loss}"),
        ("", f"1 - 0.05*{loss}"),
    ]
    working.let("k_zy", branches, "", FACTOR, "Table B.2")


def _give_safe_factors(working: Working, shape: Shape) -> None:
    """Annex B is for I sections and tubes. The others take one sum, with factors that none of its own is over."""
    working.assume("Channels, tees, double angles and bars take Annex B as one sum, with Cm = 1 and its worst factors.")
    about, gain = f"{FACTOR}, not under any of Annex B", 1.4 if shape.is_solid else 0.8
    working.let("k_yy", f"1 + {gain}*min(lam_y, 1)*n_y", "", about)
    working.let("k_zz", "1 + 1.4*min(lam_zT, 1)*n_z", "", about)


def _greatest(formulas: list[str]) -> str:
    return f"max({', '.join(formulas)})" if len(formulas) > 1 else formulas[0]
