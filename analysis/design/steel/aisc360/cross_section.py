"""Chapter F: the flexural strength of a cross-section, in yielding and local buckling."""

from ....arrays import Array
from ....sections import Shape
from ...formulas.working import Working
from .moments import Axis
from .slender import THIN_TUBE, THIN_TUBE_REASON

MOMENT = "kip·in"
NOMINAL = "nominal strength of the cross-section"


def give_section_moment(working: Working, axis: Axis, shape: Shape, bent: Array) -> str:
    """M_nx or M_ny, and the plastic moment. Returns the clause."""
    if shape.form == "bar":
        _give_limited_plastic_moment(working, axis, "F11.1")
        working.let(f"M_n{axis}", f"M_p{axis}", MOMENT, NOMINAL, "F11.1")
        return "F11"
    if shape.form == "tube":
        return _round_tube(working, axis, bent)
    if shape.form == "box":
        return _box(working, axis, bent)
    if shape.form in ("I", "channel"):
        return _flanged_major(working, shape, bent) if axis == "x" else _flanged_minor(working)
    if axis == "x":
        return _tee(working, shape) if shape.form == "tee" else _double_angle(working, shape)
    working.gap(bent, "a tee or double angle bent out of its plane of symmetry is not covered")
    _give_limited_plastic_moment(working, "y", "F6-1")
    working.let("M_ny", "M_py", MOMENT, "yielding alone: a failure stands, a pass does not")
    return "F6"


def _give_limited_plastic_moment(working: Working, axis: Axis, clause: str, about: str = "plastic moment") -> None:
    working.let(f"M_p{axis}", f"min(F_y*Z_{axis}, 1.6*F_y*S_{axis})", MOMENT, about, clause)


def _by_class(
    working: Working, ratio: str, limits: tuple[float, float], plastic: str, elastic: str, slender: str, axis: Axis
) -> list[tuple[str, str]]:
    """The branches for a compact, noncompact and slender element: a straight line from `plastic` to `elastic`."""
    compact = f"{ratio} <= {limits[0]}*sqrt(E/F_y)"
    if working[compact]:
        return [(compact, plastic)]
    low, high = (f"lam_{limit}{ratio.removeprefix('lam_')}_{axis}" for limit in "pr")
    working.let(low, f"{limits[0]}*sqrt(E/F_y)", "", "limit of a compact element", "Table B4.1b")
    working.let(high, f"{limits[1]}*sqrt(E/F_y)", "", "limit of a noncompact element", "Table B4.1b")
    line = f"{plastic} - ({plastic} - {elastic})*({ratio} - {low})/({high} - {low})"
    return [(f"({low} < {ratio}) & ({ratio} <= {high})", line), (f"{ratio} > {high}", slender)]


def _flanged_major(working: Working, shape: Shape, bent: Array) -> str:
    compact_web, has_compact_flange = "lam_w <= 3.76*sqrt(E/F_y)", bool(working["lam_f <= 0.38*sqrt(E/F_y)"])
    working.gap(bent & ~working[compact_web], "a web that is not compact in bending (F4, F5) is not covered")
    if shape.form == "channel":
        working.assume("Loads on a channel do not twist it: they act at its shear centre, or it is held there.")
        if not has_compact_flange:
            working.gap(bent, "a channel whose flanges are not compact is not covered in bending")
    working.let("M_px", [(compact_web, "F_y*Z_x"), ("", "F_y*Z_x")], MOMENT, "plastic moment", "F2-1")
    working.let("k_c", "min(max(4/sqrt(lam_w), 0.35), 0.76)", "", "how well the web holds the flange", "F3.2")
    branches = _by_class(working, "lam_f", (0.38, 1.0), "M_px", "0.7*F_y*S_x", "0.9*E*k_c*S_x/lam_f**2", "x")
    working.let("M_nx", branches, MOMENT, NOMINAL, "F2.1" if has_compact_flange else "F3.2")
    return "F2" if has_compact_flange else "F3"


def _flanged_minor(working: Working) -> str:
    _give_limited_plastic_moment(working, "y", "F6-1")
    branches = _by_class(working, "lam_f", (0.38, 1.0), "M_py", "0.7*F_y*S_y", "0.7*E*S_y/lam_f**2", "y")
    working.let("M_ny", branches, MOMENT, NOMINAL, "F6.2")
    return "F6"


def _box(working: Working, axis: Axis, bent: Array) -> str:
    """About y, the webs are the flanges."""
    flange, web, flat, depth = ("lam_f", "lam_w", "b", "H") if axis == "x" else ("lam_w", "lam_f", "h", "B")
    plastic, elastic, effective = f"M_p{axis}", f"F_y*S_{axis}", f"{flat}_e{axis}"
    working.gap(
        bent & working[f"{web} > 5.7*sqrt(E/F_y)"], "a tube with webs that are slender in bending is not covered"
    )
    working.let(plastic, f"F_y*Z_{axis}", MOMENT, "plastic moment", "F7-1")
    if working[f"{flange} > 1.12*sqrt(E/F_y)"]:
        formula = f"min(1.92*t*sqrt(E/F_y)*(1 - 0.38*sqrt(E/F_y)/{flange}), {flat})"
        working.let(effective, formula, "in", "effective width of the wall in compression", "F7-4")
        formula = f"(I_{axis} - 2*({flat} - {effective})*t*(({depth} - t)**2/4 + t**2/12))/({depth}/2)"
        working.let(f"S_e{axis}", formula, "in³", "effective section modulus, with both flanges reduced", "F7.2")
    branches = _by_class(working, flange, (1.12, 1.40), plastic, elastic, f"F_y*S_e{axis}", axis)
    working.let(f"M_n{axis}_f", branches, MOMENT, "strength in flange local buckling", "F7.2")
    branches = _by_class(working, web, (2.42, 5.70), plastic, elastic, elastic, axis)
    working.let(f"M_n{axis}_w", branches, MOMENT, "strength in web local buckling", "F7.3")
    working.let(f"M_n{axis}", f"min(M_n{axis}_f, M_n{axis}_w)", MOMENT, NOMINAL, "F7")
    return "F7"


def _round_tube(working: Working, axis: Axis, bent: Array) -> str:
    working.gap(bent & working[THIN_TUBE], THIN_TUBE_REASON)
    working.let(f"M_p{axis}", f"F_y*Z_{axis}", MOMENT, "plastic moment", "F8-1")
    branches = [
        ("lam <= 0.07*E/F_y", f"M_p{axis}"),
        ("(0.07*E/F_y < lam) & (lam <= 0.31*E/F_y)", f"min((0.021*E/lam + F_y)*S_{axis}, M_p{axis})"),
        ("lam > 0.31*E/F_y", f"0.33*E*S_{axis}/lam"),
    ]
    working.let(f"M_n{axis}", branches, MOMENT, NOMINAL, "F8.2")
    return "F8"


def _give_either_way_up(working: Working, shape: Shape) -> None:
    working.assume("Tees and double angles in bending take the worse of stem in tension and stem in compression.")
    working.let("M_y", "F_y*S_x", MOMENT, "yield moment", "F9-3")
    _give_limited_plastic_moment(working, "x", "F9-2", "plastic moment, stem in tension")
    working.given("S_xc", shape.inertia_depth / shape.centroid_depth, "in³", "elastic section modulus to the flange")


def _tee(working: Working, shape: Shape) -> str:
    _give_either_way_up(working, shape)
    branches = _by_class(working, "lam_f", (0.38, 1.0), "M_px", "0.7*F_y*S_xc", "0.7*E*S_xc/lam_f**2", "x")
    working.let("M_nx_f", branches, MOMENT, "strength with the flange in compression", "F9.3")
    branches = [
        ("lam_w <= 0.84*sqrt(E/F_y)", "M_y"),
        ("(0.84*sqrt(E/F_y) < lam_w) & (lam_w <= 1.52*sqrt(E/F_y))", "(1.43 - 0.515*lam_w*sqrt(F_y/E))*M_y"),
        ("lam_w > 1.52*sqrt(E/F_y)", "1.52*E*S_x/lam_w**2"),
    ]
    working.let("M_nx_w", branches, MOMENT, "strength with the stem in compression", "F9.4")
    working.let("M_nx", "min(M_px, M_nx_f, M_nx_w)", MOMENT, NOMINAL, "F9")
    return "F9"


def _double_angle(working: Working, shape: Shape) -> str:
    _give_either_way_up(working, shape)
    for part, legs, compact, modulus in (("f", "flange", "M_px", "S_xc"), ("w", "web", "1.5*M_y", "S_x")):
        ratio = f"lam_{part}"
        branches = [
            (f"{ratio} <= 0.54*sqrt(E/F_y)", compact),
            (
                f"(0.54*sqrt(E/F_y) < {ratio}) & ({ratio} <= 0.91*sqrt(E/F_y))",
                f"F_y*{modulus}*(2.43 - 1.72*{ratio}*sqrt(F_y/E))",
            ),
            (f"{ratio} > 0.91*sqrt(E/F_y)", f"0.71*E*{modulus}/{ratio}**2"),
        ]
        working.let(f"M_nx_{part}", branches, MOMENT, f"strength with the {legs} legs in compression", "F10.3")
    working.let("M_nx", "min(M_px, 1.5*M_y, M_nx_f, M_nx_w)", MOMENT, NOMINAL, "F9")
    return "F9"
