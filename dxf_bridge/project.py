"""What every reader gives and every writer takes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from analysis import BuckledError, Model, Solution, Stability
from analysis.arrays import Array, components
from analysis.design.status import Status, structure_status, worst
from analysis.findings import counted, listed
from analysis.model.units import METRES
from plotting.job import Typed

from .messages import Log, Message
from .stored import Stored
from .units import PRESSURE, Units

if TYPE_CHECKING:
    from ezdxf.document import Drawing

TITLE_KEYS = ("PROJECT", "CLIENT", "TITLE", "NUMBER", "REV", "DATE", "BY", "CHECKED", "APPROVED", "JOB")


@dataclass(frozen=True, eq=False, repr=False)
class Structure:
    """A connected group of members. It has a `solution` unless it was refused."""

    name: str
    model: Model
    solution: Solution | None = None
    mechanisms: int = 0
    redundants: int | None = None
    mechanism_shape: Array | None = None
    handles: tuple[str, ...] = ()  # of each member's entity
    trial: Model | None = None  # if already refused: a mended model, to find further faults
    printed: Mapping[str, str] = field(default_factory=dict)  # its mark's QTY and PLY, which change nothing
    picked: tuple[str, ...] = ()  # a line for each note: the joints or members it took
    typed: Typed = field(default_factory=Typed)  # its loads and sums, if they came from notes
    buckled: BuckledError | None = None  # why second order has no answer

    @property
    def status(self) -> str:
        return "refused" if self.solution is None else "solved"

    @property
    def checks(self) -> Status:
        return structure_status(self.solution)

    @property
    def extent(self) -> Array:
        """Width and height in the plane, or the three sides in space."""
        model = self.model
        return np.ptp(model.joints if model.normal is None else model.joints @ model.plane_axes[:2].T, axis=0)

    def __repr__(self) -> str:
        size = f"{counted(len(self.model.joints), 'joint')}, {counted(len(self.model.members), 'member')}"
        return f"<Structure {self.name}: {self.model.kind}, {size}; {_status_text(self.checks.overall)}>"


@dataclass(frozen=True, eq=False)
class StoredReaction:
    """Another program's, found in the file."""

    structure: str
    case: str
    joint: int
    values: Array  # force and moment


@dataclass(frozen=True, eq=False)
class StoredForces:
    """Another program's member forces in one case, found in the file."""

    structure: str
    case: str
    axes: Array  # (m, 3, 3): the local axes that they are in
    sides: list[list[tuple[int, float]]]  # for each place: the member and distance there, and just to either side
    values: Array  # for each place: N, Vy, Vz, Mx, My, Mz


@dataclass(frozen=True, eq=False, repr=False)
class Project:
    structures: tuple[Structure, ...] = ()
    units: Units = field(default_factory=Units)
    title: Mapping[str, str] = field(default_factory=dict)
    messages: tuple[Message, ...] = ()
    document: "Drawing | None" = None
    stored: Stored | None = None
    stored_reactions: tuple[StoredReaction, ...] = ()
    stored_forces: tuple[StoredForces, ...] = ()
    from_dwg: bool = False  # so `document` is a converted copy, and may lack things

    def __repr__(self) -> str:
        return f"<Project: {_contents(self.structures, self.messages)}>"


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """One input after it was read and solved, or refused."""

    source: Path
    messages: tuple[Message, ...]
    checksum: str = ""  # SHA-256 of the source
    method: str = "stiffness"
    project: Project = field(default_factory=Project)
    inputs: tuple[Path, ...] = ()  # never overwritten

    @property
    def structures(self) -> tuple[Structure, ...]:
        return self.project.structures

    @property
    def units(self) -> Units:
        return self.project.units

    @property
    def status(self) -> str:
        return "refused" if any(message.level == "error" for message in self.messages) else "solved"

    @property
    def overall(self) -> str:
        """The worst of its structures: pass, fail, incomplete, or none if nothing was judged. Any error refuses it."""
        return "refused" if self.status == "refused" else worst(each.checks.overall for each in self.structures)

    def __repr__(self) -> str:
        contents = _contents(self.structures, self.messages)
        return f"<{type(self).__name__} of {self.source.name}: {contents}; {_status_text(self.overall)}>"


def _contents(structures: Sequence[Structure], messages: Sequence[Message]) -> str:
    names = listed("structure", [each.name for each in structures], 6) if structures else "no structure"
    levels = Counter(message.level for message in messages if message.level != "info")
    return ", ".join([names, *(counted(count, level) for level, count in levels.items())])


def _status_text(overall: str) -> str:
    return {"refused": "refused", "none": "solved"}.get(overall, f"solved, {overall}")


def linear(model: Model) -> Model:
    """Without second order, buckling, modes or design: in a trial they would cost time and could only mislead."""
    if model.stability.is_linear and model.design is None:
        return model
    return replace(model, stability=Stability(), design=None)


def check_scale(name: str, model: Model, units: Units, log: Log) -> None:
    """A wrong unit shows as an absurd size."""
    size = float(np.ptp(model.joints, axis=0).max())
    remedy = "Check the length unit: in a drawing, UNITS LENGTH= says what one unit is."
    if model.has_sections and _is_thicker_than_long(model):
        thick = units.of_length(float(np.median(np.sqrt(model.area))))
        text = f"The members of {name} are typically {units.of_length(model.typical_length)} long and {thick} thick."
        log.error("units", f"{text} {remedy}", model.joints[0], local=True)
    elif units.length and not 0.3 <= size * METRES[units.length] <= 2000:
        log.warn("units", f"{name} is {units.of_length(size)} across. {remedy}", model.joints[0], local=True)
    moduli = model.modulus * units.size(PRESSURE) / 1e9
    if model.has_sections and units.length and units.force and len(odd := moduli[(moduli < 0.1) | (moduli > 1000)]):
        text = f"E in {name} is {odd[0]:.4g} GPa, outside 0.1 to 1000 GPa. Check its unit"
        log.warn("units", f"{text}: a bare E is in {units.force}/{units.length}².", model.joints[0], local=True)


def _is_thicker_than_long(model: Model) -> bool:
    """Judged on runs between branches, supports and free ends, since an arch may be drawn in very short pieces."""
    ends = model.members.ravel()
    passes = (np.bincount(ends, minlength=len(model.joints)) == 2) & ~model.supported
    slots = np.flatnonzero(passes[ends])
    run = components(len(model.members), slots[np.argsort(ends[slots], kind="stable")].reshape(-1, 2) // 2)
    return bool(np.median(np.bincount(run, model.lengths / np.sqrt(model.area))) < 1)
