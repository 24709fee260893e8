"""A catalogue section as the keyword arguments of `frame`."""

from ..model.units import metres_in, newtons_in
from .finding import find_shape
from .suggestions import nearest_shapes


def section(name: str, length: str = "m", force: str = "N") -> dict[str, float]:
    """A steel section's properties in the given units, as in `frame(joints, members, **section("IPE 200"))`.

    `inertia` is for bending in the plane of the depth, and `inertia_y` across it.
    """
    metres, newtons = metres_in(length), newtons_in(force)
    found = find_shape(name)
    if found is None:
        nearest = nearest_shapes(name)
        advice = f"the nearest: {', '.join(nearest)}" if nearest else "`dxf-bridge sections` lists them"
        raise ValueError(f"{name!r} is not a catalogue section; {advice}")
    shape = found[0]
    return {
        "area": shape.area / metres**2,
        "modulus": shape.modulus * metres**2 / newtons,
        "inertia": shape.inertia_depth / metres**4,
        "inertia_y": shape.inertia_width / metres**4,
        "torsion": shape.torsion / metres**4,
        "unit_weight": shape.unit_weight * metres**3 / newtons,
    }
