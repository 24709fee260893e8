"""The sections that a choice may take, and a model with them put in."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...model.model import Kind, Model
from ...model.settings import Choice, Design
from ...sections import Shape, shapes_among
from ..codes import code_of
from ..member_sections import given_sections, shape_of

FIELDS = (
    "area", "modulus", "shear_modulus", "inertia_y", "inertia_z", "torsion", "unit_weight", "yield_strength",
    "tensile_strength",
)  # fmt: skip


def candidates(model: Model, design: Design, choice: Choice) -> list[Shape]:
    """Lightest first. Those that the members' grade is not tabulated for are left out, unless all are."""
    shapes, given_of = shapes_among(choice.among), given_sections(model, design)
    own = {given_of[member] for member in choice.members}
    code = code_of(design)
    return [shape for shape in shapes if all(code.material_with(section, shape) for section in own)] or shapes


def with_sections(model: Model, design: Design, chosen: Iterable[tuple[Sequence[int], Shape]]) -> Model:
    arrays: dict[str, Any] = {name: np.array(getattr(model, name)) for name in FIELDS}
    given_of, metres, stress = given_sections(model, design), design.metres, design.newtons / design.metres**2
    names, grades = [section.name for section in given_of], [section.material.grade for section in given_of]
    for members, shape in chosen:
        for section in {given_of[member] for member in members}:
            own = [member for member in members if given_of[member] == section]
            before, grade = shape_of(section)
            is_strut = shape.is_single_angle & (model.kinds[own] != Kind.BEAM)  # it buckles about its weakest axis
            arrays["area"][own] = shape.area / metres**2
            arrays["inertia_z"][own] = shape.inertia_depth / metres**4
            arrays["inertia_y"][own] = np.where(is_strut, shape.inertia_least, shape.inertia_width) / metres**4
            arrays["torsion"][own] = shape.torsion / metres**4
            material = code_of(design).material_with(section, shape)
            arrays["yield_strength"][own] = material.fy / stress if material else 0.0
            arrays["tensile_strength"][own] = (material or section.material).fu / stress
            for name, size in (("modulus", stress), ("unit_weight", stress / metres)):
                given = arrays[name][own]  # stays, unless it was only the catalogue's
                is_listed = before is None or np.isclose(given * size, getattr(before, name), rtol=1e-6)
                arrays[name][own] = np.where(is_listed | (given == 0), getattr(shape, name) / size, given)
            arrays["shear_modulus"][own] *= arrays["modulus"][own] / model.modulus[own]
            for member in own:
                names[member], grades[member] = shape.name, grade
    return replace(model, **arrays, section_names=tuple(names), grades=tuple(grades), has_sections=True)
