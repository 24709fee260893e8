"""E7: the effective area of a section with slender elements."""

from ....sections import Shape
from ...formulas.working import Working
from .section import elements

THIN_TUBE = "lam >= 0.45*E/F_y"
THIN_TUBE_REASON = "a round tube with D/t over 0.45E/Fy is not covered"


def give_effective_area(working: Working, shape: Shape, stress: str, tag: str = "e") -> None:
    """A_e at that stress. `tag` is the subscript of the area and of the effective widths."""
    area = f"A_{tag}"
    if shape.is_solid:
        working.let(area, "A_g", "in²", "a solid section has no slender element")
        return
    if shape.form == "tube":
        branches = [("lam <= 0.11*E/F_y", "A_g"), ("", "min(0.038*E/(F_y*lam) + 2/3, 1)*A_g")]
        working.let(area, branches, "in²", "effective area", "E7.2")
        return
    conditions, formula = [], "A_g"
    for each in elements(shape):
        limit = f"{each.limit}*sqrt(E/F_y)"
        conditions.append(f"({each.ratio} <= {limit})")
        if working[conditions[-1]]:
            continue
        part = each.ratio.removeprefix("lam_")
        slender, elastic, effective = f"lam_r{part}", f"F_el_{part}", f"{each.width}_{tag}"
        if elastic not in working:
            working.let(slender, limit, "", f"above this the {each.name} is slender", "Table B4.1a")
            about = f"elastic local buckling stress of the {each.name}"
            working.let(elastic, f"({each.c2}*{slender}/{each.ratio})**2*F_y", "ksi", about, "E7-5")
        root = f"sqrt({elastic}/{stress})"
        branches = [
            (f"{each.ratio} <= {slender}*sqrt(F_y/{stress})", each.width),
            ("", f"{each.width}*min((1 - {each.c1}*{root})*{root}, 1)"),
        ]
        working.let(effective, branches, "in", f"effective width of the {each.name}", "E7.1")
        times = f"{each.number}*" if each.number > 1 else ""
        formula += f" - {times}({each.width} - {effective})*{each.thickness}"
    working.let(area, [(" & ".join(conditions), "A_g"), ("", formula)], "in²", "effective area", "E7")


def give_squash_load(working: Working, shape: Shape) -> None:
    give_effective_area(working, shape, "F_y", "es")
    working.let("P_ns", "F_y*A_es", "kip", "compressive strength of the cross-section", "C2.3")
