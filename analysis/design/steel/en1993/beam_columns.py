"""6.3.3 with Annex B: members in compression and bending, or in bending about both axes."""

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...calculation import Calculation, greatest_of
from ...demand import Demand
from ..common import BucklingMode, greatest_compression
from .buckling import define_resistance, used
from .lateral import define_uniform_factor
from .section import greatest_moments

PLASTIC, FACTOR = "Class <= 2", "interaction factor"


def check_beam_column(calc: Calculation, shape: Shape, demand: Demand, modes: list[BucklingMode]) -> None:
    about_y, about_z = (moment > 0 for moment in greatest_moments(demand))
    compressed = greatest_compression(shape, demand) > 0
    cases = [
        ("Compression and bending", compressed & (about_y | about_z)),
        ("Buckling under both moments", ~compressed & about_y & about_z & shape.can_buckle_laterally),
    ]
    if not any(stations.any() for _, stations in cases):
        return
    _define_axial_shares(calc, shape, modes)
    _define_bending_shares(calc, shape, demand)
    if shape.form not in ("I", "box", "tube"):
        _define_safe_factors(calc, shape)
        for what, stations in cases:
            formula = "max(n_y, n_z) + k_yy*m_y + k_zz*m_z"
            calc.check("6.3.3", what, formula, stations & about_y, "lateral")
            calc.check("6.3.3", what, formula, stations & ~about_y, "minor")
        return
    _define_factors(calc, shape, demand, about_y, about_z, modes)
    # A tube's kzy comes from kyy, so it goes with the same moment.
    first = "n_y" + " + k_yy*m_y" * bool(about_y.any()) + " + k_yz*m_z" * bool(about_z.any())
    second = "n_z" + f" + k_zy*{'m_LT' if shape.form == 'I' else 'm_y'}" * bool(about_y.any())
    second += " + k_zz*m_z" * bool(about_z.any())
    for what, stations in cases:
        calc.check("6.3.3 (6.61)", what, first, stations, "major")
        over_lateral = about_y & (demand.lateral.length >= demand.minor.length)
        calc.check("6.3.3 (6.62)", what, second, stations & over_lateral, "lateral")
        calc.check("6.3.3 (6.62)", what, second, stations & ~over_lateral, "minor")


def _define_axial_shares(calc: Calculation, shape: Shape, modes: list[BucklingMode]) -> None:
    """n_y and n_z, with lam_y and lam_zT. Any mode that twists counts with that about z."""
    if not modes:
        for symbol in ("n_y", "n_z", "lam_y", "lam_zT"):
            calc.given(symbol, 0.0, "", "there is no compression")
        return
    if calc["A_eff < A"]:  # a web that is mostly in bending may act in full
        calc.let("A_b", [(PLASTIC, "A"), ("", "A_eff")], "mm²", "area that acts with the bending", "Table 6.7")
        for mode in modes:
            define_resistance(calc, shape, mode, "A_b")
    about = "utilisation of the buckling resistance"
    calc.let("n_y", used(modes[0]), "", f"{about}, about y")
    calc.let("n_z", greatest_of([used(mode) for mode in modes[1:]]), "", f"{about}, about z or in twisting")
    if modes[-1].symbol == "F" and not modes[-1].compression.all():
        # The other stations have no such mode. A recorded station is alone, so this line is never printed.
        calc.given("lam_F", np.where(modes[-1].compression > 0, calc["lam_F"], 0.0))
    slenderness = greatest_of([f"lam_{mode.symbol}" for mode in modes[1:]])
    calc.let("lam_zT", slenderness, "", "greatest slenderness about z or in twisting")


def _define_bending_shares(calc: Calculation, shape: Shape, demand: Demand) -> None:
    """m_y and m_z, and m_LT between lateral restraints."""
    about = "utilisation of the resistance in bending"
    moment = demand.major.major if "M_b_Rd" in calc else greatest_moments(demand)[0]
    calc.given("M_y_Ed", moment, "N·mm", "greatest moment about y in the buckling length")
    calc.given("M_z_Ed", demand.minor.minor, "N·mm", "greatest moment about z in the buckling length")
    major, minor = "M_y_Ed*gamma_M1/(W_y*f_y)", "M_z_Ed*gamma_M1/(W_z*f_y)"
    if "M_b_Rd" in calc:
        calc.let("m_LT", "M_LT_Ed/M_b_Rd", "", f"{about}, between lateral restraints")
        major = f"max({major}, m_LT)"
    else:
        calc.given("m_LT", 0.0, "", "there is no moment about y between the lateral restraints")
    if "M_b_z_Rd" in calc:
        minor = "M_z_Ed/M_b_z_Rd"
    elif shape.form == "channel":
        minor = "M_z_Ed*gamma_M1/(W_el_z*f_y)"
    calc.let("m_y", major, "", f"{about}, about y")
    calc.let("m_z", minor, "", f"{about}, about z")


def _define_factors(
    calc: Calculation, shape: Shape, demand: Demand, about_y: Array, about_z: Array, modes: list[BucklingMode]
) -> None:
    if about_y.any():
        define_uniform_factor(calc, "y", demand.major, demand.major.major)
        branches = [(PLASTIC, "C_my*(1 + min(lam_y - 0.2, 0.8)*n_y)"), ("", "C_my*(1 + 0.6*min(lam_y, 1)*n_y)")]
        calc.let("k_yy", branches, "", FACTOR, "Table B.1")
        if shape.form == "I":
            _define_twisting_factor(calc, demand, modes)
        else:
            calc.let("k_zy", [(PLASTIC, "0.6*k_yy"), ("", "0.8*k_yy")], "", FACTOR, "Table B.1")
    if about_z.any():
        define_uniform_factor(calc, "z", demand.minor, demand.minor.minor)
        plastic = "min(2*lam_zT - 0.6, 1.4)" if shape.form == "I" else "min(lam_zT - 0.2, 0.8)"
        branches = [(PLASTIC, f"C_mz*(1 + {plastic}*n_z)"), ("", "C_mz*(1 + 0.6*min(lam_zT, 1)*n_z)")]
        calc.let("k_zz", branches, "", FACTOR, "Table B.1")
        calc.let("k_yz", [(PLASTIC, "0.6*k_zz"), ("", "k_zz")], "", FACTOR, "Table B.1")


def _define_twisting_factor(calc: Calculation, demand: Demand, modes: list[BucklingMode]) -> None:
    """k_zy of an I section. Slenderness and compression lower it, so they are those of flexure alone."""
    calc.assume("I sections are free to twist in Annex B (Table B.2).")
    if not modes:
        calc.given("k_zy", 1.0, "", f"{FACTOR}, with no compression", "Table B.2")
        return
    define_uniform_factor(calc, "LT", demand.lateral, demand.lateral.major)
    loss = f"min(lam_z, 1)*min({used(modes[1])}, 1)/(C_mLT - 0.25)"
    branches = [
        (f"({PLASTIC}) & (lam_zT < 0.4) & (n_z > 0)", f"min(0.6 + lam_zT, 1 - 0.1*{loss})"),
        (PLASTIC, f"1 - 0.1*{loss}"),
        ("", f"1 - 0.05*{loss}"),
    ]
    calc.let("k_zy", branches, "", FACTOR, "Table B.2")


def _define_safe_factors(calc: Calculation, shape: Shape) -> None:
    """Annex B is for I sections and tubes. The others take one sum, with factors that none of its own is over."""
    calc.assume("Channels, tees, double angles and bars take Annex B as one sum, with Cm = 1 and its worst factors.")
    about, gain = f"{FACTOR}, not under any of Annex B", 1.4 if shape.is_solid else 0.8
    calc.let("k_yy", f"1 + {gain}*min(lam_y, 1)*n_y", "", about)
    calc.let("k_zz", "1 + 1.4*min(lam_zT, 1)*n_z", "", about)
