"""The model: one frozen set of arrays for plane and space, bars and beams."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from typing import Any, Literal, SupportsIndex

import numpy as np

from ..arrays import Array, norm, unit
from ..findings import counted, listed
from .loads import LoadCase, Vehicle, combined, nothing
from .materials import Material, kind_of
from .settings import Design, Stability


class Kind(IntEnum):
    BAR = 0
    BEAM = 1
    TENSION = 2


SECTION_FIELDS = (
    "area", "modulus", "inertia_y", "inertia_z", "torsion", "shear_modulus", "roll", "expansion", "unit_weight",
    "yield_strength", "tensile_strength",
)  # fmt: skip


STATES = ("ULS", "SLS")


@dataclass(frozen=True)
class Limit:
    """The span or height over `ratio`, or else a `length`. For the SLS combinations, unless it names `cases`."""

    kind: Literal["deflection", "sway"]
    ratio: float = 0.0
    length: float = 0.0
    cases: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "cases", (self.cases,) if isinstance(self.cases, str) else tuple(self.cases))
        given = [value for value in (self.ratio, self.length) if value]
        if self.kind not in ("deflection", "sway") or len(given) != 1 or not 0 < given[0] < np.inf:
            raise ValueError("a limit is for deflection or sway, and has either a ratio or a length, above zero")


@dataclass(frozen=True, eq=False)
class Model:
    """A structure and its loads, in consistent units. `truss` and `frame` are the easy ways to make one."""

    joints: Array  # (n, 3)
    members: Array  # (m, 2) joint indices
    area: Array
    modulus: Array
    fixed: Array  # (n, 6): three translations along `support_axes`, three world rotations
    cases: Mapping[str, LoadCase] = field(default_factory=dict)
    combinations: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    kinds: Array = field(default_factory=nothing)
    inertia_y: Array = field(default_factory=nothing)
    inertia_z: Array = field(default_factory=nothing)
    torsion: Array = field(default_factory=nothing)
    shear_modulus: Array = field(default_factory=nothing)
    roll: Array = field(default_factory=nothing)  # degrees
    expansion: Array = field(default_factory=nothing)
    unit_weight: Array = field(default_factory=nothing)  # weight per volume
    released: Array = field(default_factory=nothing)  # (m, 2): a beam's end passes no moment
    springs: Array = field(default_factory=nothing)  # (n, 3), along the world axes
    support_axes: Array = field(default_factory=lambda: np.eye(3))  # (n, 3, 3), as rows
    up: Array = field(default_factory=lambda: np.array([0.0, 0.0, 1.0]))
    normal: Array | None = None  # of a plane structure's plane
    dimensions: int = 3  # columns in the joint results
    has_sections: bool = True  # if not, EA is only equal, and displacements mean nothing
    tolerance: float = 0.0  # how far out of line or plane still counts as in it
    joint_names: tuple[str, ...] = ()
    member_names: tuple[str, ...] = ()
    layers: tuple[str, ...] = ()
    section_names: tuple[str, ...] = ()
    outlines: tuple[Array, ...] = ()  # corners of plates, if they are not to be searched for
    keeps_twist: Array = field(default_factory=nothing)  # (m, 2): a released end still passes torsion
    rotational_springs: Array = field(default_factory=nothing)  # (n, 3): moment per radian about the world axes
    yield_strength: Array = field(default_factory=nothing)
    tensile_strength: Array = field(default_factory=nothing)
    grades: tuple[str, ...] = ()
    vehicles: Mapping[str, Vehicle] = field(default_factory=dict)  # moving cases, which combinations may name
    states: Mapping[str, str] = field(default_factory=dict)  # of combinations; by default, as `state_by_name` says
    limits: tuple[Limit, ...] = ()
    code: str = ""  # the rules that made the `generated` combinations, from the `case_types`
    generated: tuple[str, ...] = ()
    case_types: Mapping[str, str] = field(default_factory=dict)
    stability: Stability = field(default_factory=Stability)
    design: Design | None = None

    def __post_init__(self) -> None:
        n, m = len(self.joints), len(self.members)
        shapes: dict[str, tuple[tuple[int, ...], type]] = {
            **dict.fromkeys(SECTION_FIELDS, ((m,), float)),
            "joints": ((n, 3), float), "members": ((m, 2), int), "fixed": ((n, 6), bool), "kinds": ((m,), int),
            "released": ((m, 2), bool), "springs": ((n, 3), float), "support_axes": ((n, 3, 3), float),
            "up": ((3,), float), "keeps_twist": ((m, 2), bool), "rotational_springs": ((n, 3), float),
        }  # fmt: skip
        for name, (shape, dtype) in shapes.items():
            object.__setattr__(self, name, _frozen(name, getattr(self, name), shape, dtype))
        if self.normal is not None:
            object.__setattr__(self, "normal", unit(_frozen("normal", self.normal, (3,), float)))
        object.__setattr__(self, "cases", {name: _sized(case, n, m) for name, case in self.cases.items()})
        object.__setattr__(self, "combinations", {name: dict(sum_) for name, sum_ in self.combinations.items()})
        states = {name: state_by_name(name) for name in self.combinations} | dict(self.states)
        object.__setattr__(self, "states", states)
        object.__setattr__(self, "limits", tuple(self.limits))
        _validate(self)

    def __repr__(self) -> str:
        parts = {
            "joint": self.joints, "member": self.members, "case": self.cases, "vehicle": self.vehicles,
            "combination": self.combinations,
        }  # fmt: skip
        counts = ", ".join(counted(len(each), noun) for noun, each in parts.items() if len(each))
        return f"<Model of a {self.kind}: {counts}{f'; design to {self.design.code}' if self.design else ''}>"

    @cached_property
    def runs(self) -> Array:
        return self.joints[self.members[:, 1]] - self.joints[self.members[:, 0]]

    @cached_property
    def lengths(self) -> Array:
        return norm(self.runs)

    @cached_property
    def directions(self) -> Array:
        return unit(self.runs)

    @cached_property
    def typical_length(self) -> float:
        return float(np.median(self.lengths))

    @cached_property
    def size(self) -> float:
        """The diagonal of the box around the joints."""
        return float(norm(np.ptp(self.joints, axis=0)))

    @cached_property
    def beams(self) -> Array:
        return np.flatnonzero(self.kinds == Kind.BEAM)

    @cached_property
    def bars(self) -> Array:
        """The pin-ended members, tension-only ones among them."""
        return np.flatnonzero(self.kinds != Kind.BEAM)

    @cached_property
    def ties(self) -> Array:
        """The tension-only members."""
        return np.flatnonzero(self.kinds == Kind.TENSION)

    @cached_property
    def materials(self) -> tuple[Material, ...]:
        """Of each member, from its grade, modulus and strengths."""
        grades = self.grades or ("",) * len(self.members)
        kinds = {grade: kind_of(grade) for grade in set(grades)}
        values = np.column_stack([self.modulus, self.yield_strength, self.tensile_strength]).tolist()
        return tuple(Material(kinds[grade], grade, *own) for grade, own in zip(grades, values, strict=True))

    @cached_property
    def ball_ends(self) -> Array:
        """(m, 2): released ends that pass no torsion either."""
        return self.released & ~self.keeps_twist

    @cached_property
    def supported(self) -> Array:
        return np.array(np.hstack([self.fixed, self.springs > 0, self.rotational_springs > 0]).any(axis=1))

    @property
    def kind(self) -> str:
        return f"{'space' if self.normal is None else 'plane'}-{'frame' if len(self.beams) else 'truss'}"

    @cached_property
    def plane_axes(self) -> Array:
        """Rightwards, up and towards the viewer of a plane structure, as rows."""
        assert self.normal is not None
        right = np.cross(self.up, self.normal)
        right = right * np.sign(right[np.flatnonzero(np.abs(right) > 1e-9)[0]])
        return np.array([right, self.up, np.cross(right, self.up)]) + 0.0

    @cached_property
    def fixed_combinations(self) -> tuple[str, ...]:
        """Those with no vehicle in them, which therefore have one set of results."""
        return tuple(name for name, factors in self.combinations.items() if self.vehicles.keys().isdisjoint(factors))

    @cached_property
    def loadings(self) -> dict[str, LoadCase]:
        """The cases, and then each combination without a vehicle as a case of its own."""
        return {name: self.loading(name) for name in (*self.cases, *self.fixed_combinations)}

    def loading(self, name: str) -> LoadCase:
        """A case, or the part of a combination that does not move."""
        if name in self.cases:
            return self.cases[name]
        factors = self.combinations.get(name, {})
        parts = [(factor, self.cases[case]) for case, factor in factors.items() if case in self.cases]
        return combined(parts) if parts else self.sized(LoadCase())

    def sized(self, case: LoadCase) -> LoadCase:
        """With its arrays spread over this model's joints and members."""
        return _sized(case, len(self.joints), len(self.members))

    def of_state(self, state: str) -> tuple[str, ...]:
        return tuple(name for name in self.combinations if self.states[name] == state)

    def left_out_of(self, combinations: Iterable[str]) -> list[str]:
        """The cases with some load, and the vehicles, that none of these combinations includes."""
        used = {case for name in combinations for case, factor in self.combinations[name].items() if factor}
        loaded = [name for name, case in self.cases.items() if not case.is_empty]
        return [name for name in (*loaded, *self.vehicles) if name not in used]

    def joint_name(self, joint: SupportsIndex) -> str:
        return self.joint_names[joint] if self.joint_names else str(joint)

    def member_name(self, member: SupportsIndex) -> str:
        return self.member_names[member] if self.member_names else str(member)

    def name_joints(self, joints: Iterable[int], most: int = 12) -> str:
        return listed("joint", [self.joint_name(joint) for joint in joints], most)

    def name_members(self, members: Iterable[int]) -> str:
        return listed("member", [self.member_name(member) for member in members])


def state_by_name(combination: str) -> str:
    return "SLS" if combination.upper().startswith(("SLS", "SERV")) else "ULS"


def _frozen(name: str, value: Any, shape: tuple[int, ...], dtype: type) -> Array:
    array: Array = np.array(value, dtype=dtype)
    if not np.isfinite(array).all():
        raise ValueError(f"{name} holds a value that is not finite")
    if len(shape) == 2 and shape[1] == 3 and array.shape == (shape[0], 2):
        array = np.column_stack([array, np.zeros(len(array))])
    # One row of a table must not stand in for all of them: that would load or fix every joint.
    if array.shape not in (shape, (), shape[1:] if len(shape) == 3 else ()):
        raise ValueError(f"{name} has shape {array.shape}, but the model needs {shape}")
    return np.broadcast_to(array, shape)


def _sized(case: LoadCase, n: int, m: int) -> LoadCase:
    shapes = {"forces": (n, 3), "moments": (n, 3), "movements": (n, 3), "temperature": (m,), "misfit": (m,)}
    arrays: dict[str, Any] = {name: _frozen(name, getattr(case, name), shape, float) for name, shape in shapes.items()}
    return replace(case, **arrays, lines=tuple(case.lines), points=tuple(case.points))


def _validate(model: Model) -> None:
    n, m = len(model.joints), len(model.members)
    if m == 0:
        raise ValueError("a model needs at least one member")
    if model.members.min() < 0 or model.members.max() >= n:
        raise ValueError(f"members must name joints 0 to {n - 1}")
    for wrong, fault in (
        (model.lengths == 0, "no length"),
        ((model.area <= 0) | (model.modulus <= 0), "an area or modulus that is not positive"),
        ((model.kinds < 0) | (model.kinds > max(Kind)), "an unknown kind"),
    ):
        if wrong.any():
            raise ValueError(f"{model.name_members(np.flatnonzero(wrong))}: {fault}")
    for name in ("springs", "rotational_springs", "inertia_y", "inertia_z", "torsion", "shear_modulus", "unit_weight"):
        if (getattr(model, name) < 0).any():
            raise ValueError(f"{name} cannot be negative")
    for name, count in (("joint_names", n), ("member_names", m), ("layers", m), ("section_names", m), ("grades", m)):
        if len(getattr(model, name)) not in (0, count):
            raise ValueError(f"{name} needs {count} entries")
    if abs(norm(model.up) - 1) > 1e-9 or (model.normal is not None and abs(model.normal @ model.up) > 1e-9):
        raise ValueError("up must be a unit vector, and lie in the plane of a plane structure")
    axes = model.support_axes[model.fixed.any(axis=1)]
    if not np.allclose(axes @ axes.swapaxes(1, 2), np.eye(3), rtol=0, atol=1e-6):
        raise ValueError("a support's axes must be unit vectors at right angles")
    _validate_combinations(model)
    if model.design:
        _validate_design(model, model.design)
    for name, vehicle in model.vehicles.items():
        _validate_vehicle(model, name, vehicle)
    for name, case in model.cases.items():
        _validate_member_loads(model, name, case)


def _validate_member_loads(model: Model, name: str, case: LoadCase) -> None:
    reaches = [(line.members, line.start, line.end) for line in case.lines]
    reaches += [(np.array([point.member]), point.at, point.at) for point in case.points]
    for members, start, end in reaches:
        if not len(members) or members.min() < 0 or members.max() >= len(model.members):
            raise ValueError(f"case {name} loads a member that the model does not have")
        shortest = model.lengths[members].min() * (1 + 1e-9)
        if not 0 <= start <= (shortest if end is None else end) <= shortest:
            raise ValueError(f"case {name} has a load beyond the ends of {model.name_members(members)}")


def _validate_combinations(model: Model) -> None:
    cases = {*model.cases, *model.vehicles}
    for name, factors in model.combinations.items():
        if name in cases or not factors or not all(map(math.isfinite, factors.values())):
            raise ValueError(f"combination {name} needs a name of its own and at least one factored case")
        if unknown := [case for case in factors if case not in cases]:
            raise ValueError(f"combination {name} names {listed('unknown case', unknown)}")
    if model.states.keys() - model.combinations.keys() or set(model.states.values()) - set(STATES):
        raise ValueError("states must give ULS or SLS, for combinations that the model has")
    if unknown := [case for case in model.stability.mass if case not in model.cases]:
        raise ValueError(f"the mass names {listed('unknown case', unknown)}")
    for limit in model.limits:
        if unknown := [case for case in limit.cases if case not in cases and case not in model.combinations]:
            raise ValueError(f"a limit names {listed('unknown case', unknown)}")
        if not limit.cases and "SLS" not in model.states.values():
            raise ValueError("a limit needs SLS combinations, or cases of its own")


def _validate_design(model: Model, design: Design) -> None:
    chosen = [member for choice in design.choices for member in choice.members]
    members = [member for each in design.details for member in each.members]
    members += [member for brace in design.braces for member in brace.members]
    if not all(0 <= member < len(model.members) for member in members + chosen):
        raise ValueError("the design names a member that the model does not have")
    if len(set(chosen)) < len(chosen):
        raise ValueError("a member can be in one choice only")
    for brace in design.braces:
        if not all(0 <= joint < len(model.joints) for joint in brace.joints):
            raise ValueError("a brace names a joint that the model does not have")
        if brace.at and (brace.at > model.lengths[list(brace.members)] * (1 + 1e-9)).any():
            raise ValueError("a brace is beyond the end of its member")


def _validate_vehicle(model: Model, name: str, vehicle: Vehicle) -> None:
    if name in model.cases or name in STATES:
        raise ValueError(f"vehicle {name} needs a name of its own")
    for track in vehicle.tracks:
        if min(track.members) < 0 or max(track.members) >= len(model.members):
            raise ValueError(f"vehicle {name} runs on a member that the model does not have")
        if not track.at:
            track.joints(model.members)
        elif min(track.at) < 0 or (track.at > model.lengths[list(track.members)] * (1 + 1e-9)).any():
            raise ValueError(f"vehicle {name} bears beyond the end of a member")
