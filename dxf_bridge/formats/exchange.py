"""What IFC and SAF have in common: how their errors are collected, their members read, and what they cannot hold."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from analysis import LineLoad, LoadCase, Model
from analysis.arrays import Array, dot, norm, unit
from analysis.findings import listed
from analysis.model.axes import section_axes
from analysis.model.loads import out_of_plane

from ..messages import MOST_OF_A_KIND, Log, Message, Refused
from ..modelling.network import LineIndex
from ..project import Project

WORDING = {
    "not-modelled": "The file holds what dxf-bridge does not model: {what}, at {where}.",
    "no-section": "The file gives {what}, at {where}.",
}
SOLVED_AS_PLANE = "The structure and its loads lie in one plane, so it is solved as a plane structure."


class ReadError(ValueError):
    """`what` goes into the wording for its code. With no `where`, it is at the entry that is being read."""

    def __init__(self, code: str, what: str, where: str = "") -> None:
        super().__init__(what)
        self.code, self.where = code, where


class NotModelled(ReadError):
    def __init__(self, what: str, where: str = "") -> None:
        super().__init__("not-modelled", what, where)


class AlreadyReported(Exception):
    """An entry depends on another, whose error has been noted."""


class ReadLog(Log):
    """Errors are collected, so that one run names them all. `name_of` tells the user where an entity or a row is.

    `damage` is what else a damaged file can raise.
    """

    def __init__(self, name_of: Callable[[Any], str] = str, damage: tuple[type[Exception], ...] = ()) -> None:
        super().__init__()
        self._name_of, self._damage = name_of, damage
        self._places: dict[tuple[str, str], list[str]] = defaultdict(list)

    @property
    def has_errors(self) -> bool:
        return bool(self._places)

    def collect(self, error: ReadError, entry: Any = None) -> None:
        self._places[error.code, str(error)].append(error.where or self._name_of(entry))

    def not_modelled(self, what: str, entries: Iterable[Any]) -> None:
        for entry in entries:
            self.collect(NotModelled(what), entry)

    @contextmanager
    def at(self, entry: Any) -> Iterator[None]:
        """Notes what goes wrong while this entry is read, and goes on with the next."""
        try:
            yield
        except ReadError as error:
            self.collect(error, entry)
        except ArithmeticError:
            self.collect(ReadError("bad-model", "A number is out of all range"), entry)
        except AlreadyReported:
            pass
        except (Refused, MemoryError):
            raise
        except self._damage as error:
            cause = f"{type(error).__name__}: {error}".rstrip(".")
            self.collect(ReadError("bad-model", f"The model is incomplete or damaged ({cause})"), entry)

    def report(self) -> None:
        """Past the first few of a code, the rest share one message, so that each is still named."""
        by_code = defaultdict(list)
        for (code, what), places in self._places.items():
            by_code[code].append((what, places))
        for code, found in by_code.items():
            for what, places in found[:MOST_OF_A_KIND]:
                self.error(code, WORDING.get(code, "{what}, at {where}.").format(what=what, where=first_few(places)))
            if rest := [f"{what}, at {first_few(places, 1)}" for what, places in found[MOST_OF_A_KIND:]]:
                self.error(code, f"Also: {first_few(rest, 30)}.")


def first_few(places: Iterable[str], most: int = 4) -> str:
    places = list(dict.fromkeys(places))
    return "; ".join(places[:most]) + (f" and {len(places) - most:,} more" if len(places) > most else "")


def roll_angles(joints: Array, members: Array, up: Array, depth_axes: Array) -> Array:
    """In degrees: what turns each member's local y on to the axis that its section's depth runs along."""
    unrolled = section_axes(unit(joints[members[:, 1]] - joints[members[:, 0]]), up, np.zeros(len(members)))
    return np.round(np.degrees(np.arctan2(dot(depth_axes, unrolled[:, 2]), dot(depth_axes, unrolled[:, 1]))), 10) + 0.0


def with_releases(model: Model, freed: Array, axes: Array, entries: Sequence[Any], log: ReadLog) -> Model:
    """The files release single rotations, and our hinges free both bending moments. `entries` are of each member."""
    released, keeps_twist, unclear = _hinged_ends(freed, axes, model.normal)
    what = "member ends that release one rotation and not the others"
    log.not_modelled(what, (entries[member] for member in np.flatnonzero(unclear).tolist()))
    # It matters which end is free to twist only if a torque acts between the two.
    for point in (point for case in model.cases.values() for point in case.points):
        ends, torque = freed[point.member], axes[point.member, 0] @ point.moment
        if (ends[:, 0] & ~ends[:, 1]).any() and abs(torque) > 1e-9 * norm(np.array(point.moment)):
            log.not_modelled("a torque on a member with an end that releases only torsion", [entries[point.member]])
    return replace(model, released=released, keeps_twist=keeps_twist)


def _hinged_ends(freed: Array, axes: Array, normal: Array | None) -> tuple[Array, Array, Array]:
    """Which ends are hinged, which of those still pass torsion, and which members have an end that we cannot model.

    `freed` is (m, 2, 3): the rotations about each member's `axes`.
    """
    twist_free: Array = freed[..., 0]
    bending_free: Array = np.asarray(freed[..., 1:].all(axis=2))
    # Torsion freed at a rigid end comes to the same as a ball joint at the other, if that one is hinged.
    only_twist = (twist_free & ~bending_free).any(axis=1, keepdims=True)
    if normal is not None:
        turning = np.abs(axes @ normal)[:, None] > 1e-6
        released = (freed & turning).any(axis=2)
        unclear = released & (~freed & turning).any(axis=2)
    else:
        released = bending_free
        unclear = (freed[..., 1] != freed[..., 2]) | (only_twist & ~released.any(axis=1, keepdims=True))
    return released, released & bending_free & ~twist_free & ~only_twist, unclear.any(axis=1)


def unconnected_joints(joints: Array, members: Array, typical: float, reach: float) -> tuple[Array, Array]:
    """Each member, and a joint that lies on it without being one of its ends."""
    member, joint, _, _ = LineIndex(joints[members], typical).touching(KDTree(joints), reach)
    apart = (members[member] != joint[:, None]).all(axis=1)
    return member[apart], joint[apart]


def merged_line_loads(lines: Iterable[LineLoad]) -> tuple[LineLoad, ...]:
    """One load for all the members that carry the same, as a drawing would have it."""
    alike: dict[tuple[Any, ...], list[int]] = defaultdict(list)
    for line in lines:
        alike[line.w, line.w_end, line.start, line.end, line.projected] += line.members.tolist()
    return tuple(
        LineLoad(members[times > repeat], *load)
        for load, loaded in alike.items()
        for members, times in [np.unique(loaded, return_counts=True)]
        for repeat in range(times.max())
    )


def acts_out_of_plane(case: LoadCase, normal: Array) -> bool:
    spread = [w for line in case.lines for w in (line.w, line.w_end or line.w)]
    forces = np.vstack([case.forces, case.movements, *spread, *(point.force for point in case.points)])
    moments = np.vstack([case.moments, *(point.moment for point in case.points)])
    return bool(out_of_plane(normal, forces).any() or out_of_plane(normal, 0 * moments, moments).any())


def warn_of_empty_cases(models: Sequence[Model], log: Log, is_empty: Callable[[LoadCase], bool]) -> None:
    """A case that loads only some of the structures is not empty."""
    loaded = {name for model in models for name, case in model.cases.items() if not is_empty(case)}
    for name in dict.fromkeys(name for model in models for name in model.cases if name not in loaded):
        log.warn("no-loads", f"Load case {name} is empty: the file gives it no load and no self weight.")


def left_out_vehicles(model: Model) -> str:
    """Its vehicles, and the combinations that would be incomplete without them."""
    if not model.vehicles:
        return ""
    sums = [name for name in model.combinations if name not in model.fixed_combinations]
    return listed("vehicle", list(model.vehicles)) + (f", and without {listed('combination', sums)}" if sums else "")


def warn_of_left_out_vehicles(form: str, structure: str, left_out: str, log: Log) -> None:
    """On reading a file that we wrote."""
    if left_out:
        text = f"{form} has no moving loads: {structure} was written without {left_out}. Its envelopes lack them."
        log.warn("not-held", text)


def omissions(form: str, project: Project, own: Mapping[str, bool]) -> list[Message]:
    """What the format cannot hold: those of its `own` sentences that apply, and then what neither has a place for."""
    models = [structure.model for structure in project.structures]
    common = {
        "has no place for plate outlines; they were left out.": any(m.outlines for m in models),
        "has no place for limits on deflection and sway; they were left out.": any(m.limits for m in models),
        "cannot ask for second order, buckling or frequencies (SOLVE): it will be analysed as linear.": any(
            not m.stability.is_linear for m in models
        ),
        "has no place for the steel design (DESIGN, BRACED lengths): its strength will not be checked.": any(
            m.design for m in models
        ),
    }
    texts = [text for text, applies in own.items() if applies]
    texts += [f"{form} {text}" for text, applies in common.items() if applies]
    texts += [
        f"{form} has no moving loads, so {structure.name} was written without {left_out_vehicles(structure.model)}."
        for structure in project.structures
        if structure.model.vehicles
    ]
    return [Message("warning", "not-held", text) for text in texts]
