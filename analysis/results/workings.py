"""The steps of the girder method and the plate analogy, kept so that they can be shown and checked."""

from dataclasses import dataclass, field
from typing import Literal

from ..arrays import Array
from ..findings import counted
from ..reprs import short_repr


@dataclass(frozen=True, eq=False)
class GirderCase:
    """One case. Triples are H, V, M at the elastic centre; sixes are the same at the left and right end joints."""

    cut_forces: Array  # SN, in the truss cut open at its elastic centre
    load_constants: Array  # D
    fixed_end_forces: Array  # what the joints exert on the truss
    redundants: Array
    end_forces: Array

    __repr__ = short_repr


@dataclass(frozen=True, eq=False)
class Girder:
    """In the plane's own axes: rightwards, up, and counter-clockwise."""

    name: str
    bars: Array
    ends: tuple[int, int]  # where the bottom chord meets the columns
    elastic_centre: Array  # world
    offsets: Array  # (2, 2): the elastic centre from each end joint
    flexibility: Array  # λ = L / EA
    unit_forces: Array  # (bars, 3): α, β, γ
    constants: Array  # (3, 3): Cx, Cy, Cθ on the diagonal, and Σαβλ
    stiffness: Array  # (6, 6)
    cases: dict[str, GirderCase] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Girder {self.name}: {counted(len(self.bars), 'bar')}, {counted(len(self.cases), 'case')}>"


@dataclass(frozen=True, eq=False)
class Plate:
    name: str
    joints: Array
    bars: Array  # indices into the idealised bars, where a spliced run is one
    members: Array
    axes: Array  # rows: along, up the slope, normal
    is_roof: bool  # not vertical
    warp: float  # the furthest a joint lies from its plane

    __repr__ = short_repr


@dataclass(frozen=True, eq=False)
class Unknown:
    """Its value is the force on the first of `plates`, along `direction`; the other takes the opposite."""

    kind: Literal["edge shear", "joint force", "reaction"]
    plates: tuple[int, ...]
    joints: tuple[int, ...]  # the two ends of an edge, or the one joint
    direction: Array

    __repr__ = short_repr


@dataclass(frozen=True)
class Redundant:
    """A member cut in a plate, or else a released unknown."""

    plate: int | None = None
    member: int | None = None
    unknown: int | None = None


@dataclass(frozen=True, eq=False)
class PlateCase:
    resolved: tuple[Array, ...]  # for each plate, (joints, 2): the loads resolved into it, in its axes
    at_joints: tuple[Array, ...]  # likewise its joint forces and reactions
    shares: tuple[Array, ...]  # for each plate, its own force in each of its members
    unknowns: Array  # the value of each
    released_forces: Array  # N₀, for members and then springs
    gaps: Array  # Σ n·(N₀·λ + imposed extension), for each redundant
    redundants: Array  # X

    __repr__ = short_repr


@dataclass(frozen=True, eq=False)
class PlateWorkings:
    plates: tuple[Plate, ...]
    unknowns: tuple[Unknown, ...]
    redundants: tuple[Redundant, ...]
    flexibility: Array  # λ, for members and then springs
    unit_forces: Array  # n: (rows, redundants)
    matrix: Array  # Σ nᵢ·nⱼ·λ
    cases: dict[str, PlateCase]
    difference: float  # from the stiffness method, as a share of the largest force
    limit: float

    @property
    def equations(self) -> int:
        return 3 * len(self.plates)

    def __repr__(self) -> str:
        parts = {"plate": self.plates, "unknown": self.unknowns, "redundant": self.redundants, "case": self.cases}
        return f"<PlateWorkings: {', '.join(counted(len(each), noun) for noun, each in parts.items())}>"
