"""What a design code is. The check loop knows a code by this interface alone, and never asks which it is."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..model.materials import Material
from ..model.model import Model
from ..model.settings import Design
from ..results.design import Check, MemberCheck
from ..sections import Shape
from .calculation import Calculation
from .demand import Demand


@dataclass(frozen=True)
class CrossSection:
    """What a code checks. It is in newtons and metres, except that `DesignCode.check` gets it in the code's units."""

    shape: Shape  # a box is never wider than deep
    material: Material
    net: float = 0.0  # zero for the default
    connectors: int | None = None


class GivenSection(NamedTuple):
    """What a model says of one member, in newtons and metres."""

    name: str
    material: Material
    area: float
    inertia_y: float
    inertia_z: float
    net: float
    connectors: int | None


class IdentifiedSection(NamedTuple):
    """What a code makes of a given section."""

    section: CrossSection | None  # none if it cannot be checked
    material: Material  # with the strengths of its grade
    reason: str = ""  # why it cannot be checked
    fault: str = ""  # a mistake in the model, which stops the design
    lies_flat: bool = False  # its depth is along its own z axis


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignCode(ABC):
    """One run of the check loop is to one code: it analyses the whole structure, and checks that code's material."""

    name: str  # as in DESIGN CODE=
    title: str  # as on a sheet
    material: str  # the kind that it covers
    metres: float  # in the units that its formulas are written in
    newtons: float
    combination_rules: str  # the COMBO CODE= to advise
    combination_family: str  # in the name of all the rules that go with its strengths, as in EN1990-6.10AB
    partial_factors: Mapping[str, str] = field(default_factory=dict)  # the fields of `Design` that it takes; symbols
    load_level: float = 1.0  # the multiple of the combinations that is analysed. The forces are divided by it again.
    stiffness_factor: float = 1.0  # on every member and spring in that analysis
    reduction_symbol: str = ""  # of `stiffness_reduction`
    bracing_level: float = 1.0  # on the moment for which a torsional brace must be stiff enough

    # Sections

    @abstractmethod
    def identify(self, given: GivenSection) -> IdentifiedSection:
        """The shape and strengths of a section of its material."""

    @abstractmethod
    def material_with(self, given: GivenSection, shape: Shape) -> Material | None:
        """For sizing: that of a member which takes another shape. None if its grade is not tabulated for the shape."""

    def axial_bound(self, section: CrossSection) -> float:
        """For sizing: a force in newtons over which the section is sure to fail, so that it need not be checked."""
        return np.inf

    # The design's own analysis

    @abstractmethod
    def analysis_modulus(self, material: Material) -> float:
        """In N/m², before `stiffness_factor`."""

    def stiffness_reduction(self, sections: Sequence[CrossSection | None], which: Array, compression: Array) -> Array:
        """On each member's EI, under that compression in newtons. `which` of the sections each member has."""
        return np.ones(len(which))

    @abstractmethod
    def sway_imperfection(self, height: float) -> float:
        """In radians, for a structure that many metres high."""

    @abstractmethod
    def analysis_assumptions(self, model: Model, order: str, imperfection: float, directions: str) -> list[str]:
        """Sentences for the sheet. `order` and `directions` are phrases to put in them."""

    # Checks

    @abstractmethod
    def check(self, calc: Calculation, section: CrossSection, demand: Demand, design: Design) -> None:
        """Makes every check that applies, in its own units, and says there which defaults it assumed."""

    def in_own_units(self, design: Design, demand: Demand) -> Demand:
        """From the model's."""
        return demand.in_units(self.metres / design.metres, self.newtons / design.newtons)

    def checked(self, design: Design, section: CrossSection, demand: Demand, is_recorded: bool = False) -> Calculation:
        """`demand` is in the code's units."""
        calc = Calculation(len(demand), is_recorded)
        self.check(calc, in_units(section, self.metres, self.newtons), demand, design)
        return calc

    def worked(self, design: Design, section: CrossSection, station: Demand) -> MemberCheck:
        """The same for one station, line by line."""
        calc = self.checked(design, section, station, is_recorded=True)
        checks = sorted(calc.checks, key=lambda check: -check.ratio)
        governing = calc.limit_states[calc.which[0]]  # of two that are equal, the one that the arrays took
        checks.sort(key=lambda check: (check.clause, check.what) != governing[:2] or check.ratio < calc.ratio[0])
        return MemberCheck(
            section=section.shape.name,
            grade=section.material.grade,
            checks=tuple(checks or [Check("", "No force", 0.0)]),
            reason="; ".join(dict.fromkeys(reason for _, reason in calc.uncovered)),
        )


@lru_cache(maxsize=4096)
def in_units(section: CrossSection, metres: float, newtons: float) -> CrossSection:
    """From newtons and metres."""
    own, stress = section.material, newtons / metres**2
    material = own._replace(modulus=own.modulus / stress, fy=own.fy / stress, fu=own.fu / stress)
    return replace(section, shape=section.shape.in_units(metres), material=material)
