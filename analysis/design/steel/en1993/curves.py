"""The buckling curves of Tables 6.1 to 6.5."""

from ....sections import Shape
from ...formulas.working import Working
from .section import ANGLES

IMPERFECTIONS = {"a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}


def strut_curves(shape: Shape) -> str:
    """Two letters: about y, and about z. The better curves of S460 are not taken."""
    if shape.form == "I":
        if round(shape.depth / shape.width, 6) > 1.2 and round(shape.flange, 6) <= 40:
            return "ab"
        return "bc" if shape.flange <= 100 else "dd"
    if shape.is_hollow and shape.is_hot_finished:
        return "aa"
    return "bb" if shape.form in ANGLES else "cc"


def give_reduction(working: Working, mark: str, slenderness: str, curve: str, clause: str) -> None:
    """chi, with that subscript, from the symbol of a slenderness."""
    alpha, phi = f"alpha_{mark}", f"Phi_{mark}"
    working.given(alpha, IMPERFECTIONS[curve], "", f"imperfection factor of curve {curve}", "Table 6.1")
    working.let(phi, f"0.5*(1 + {alpha}*({slenderness} - 0.2) + {slenderness}**2)", "", "", clause)
    formula = f"min(1/({phi} + sqrt({phi}**2 - {slenderness}**2)), 1)"
    working.let(f"chi_{mark}", formula, "", "reduction for buckling", clause)


def give_rolled_reduction(working: Working, shape: Shape) -> None:
    """chi_LT of an I section, from lam_LT."""
    curve, clause = "b" if round(shape.depth / shape.width, 6) <= 2 else "c", "6.3.2.3"
    working.given("alpha_LT", IMPERFECTIONS[curve], "", f"imperfection factor of curve {curve}", "Table 6.5")
    working.let("Phi_LT", "0.5*(1 + alpha_LT*(lam_LT - 0.4) + 0.75*lam_LT**2)", "", "", clause)
    formula = "min(1/(Phi_LT + sqrt(Phi_LT**2 - 0.75*lam_LT**2)), 1, 1/lam_LT**2)"
    working.let("chi_LT", formula, "", "reduction for buckling, without the factor f", clause)
