"""What the sheets are asked to show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from analysis import Model, Solution
from analysis.arrays import Array
from analysis.design.status import structure_status
from analysis.results.modes import BuckledError

from .paper.notation import Notation
from .paper.sizes import SIZES, Scale, default_sheet, standard_scales

MANY_MEMBERS = 2000  # above this only the governing members are labelled
MARGIN, BINDING, PADDING = 10.0, 20.0, 5.0
TITLE_HEIGHT, NOTE_ROW = 36.0, 5.5


@dataclass(frozen=True)
class Remark:
    """A message, numbered as in the terminal."""

    number: int
    level: str
    code: str
    text: str
    places: Sequence[Sequence[float]] = ()
    lines: Sequence[Sequence[Sequence[float]]] = ()
    structures: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class TypedLoad:
    """One kind of load from one note, on one structure. The keys are those of a LOAD or MOVING note."""

    case: str
    numbers: Mapping[str, float]  # in the model's units; only those of its own kind, and SPACING, FROM and TO
    texts: Mapping[str, str] = field(default_factory=dict)  # every key of the note; none for a load that had no note
    joints: tuple[int, ...] = ()
    members: tuple[int, ...] = ()
    places: tuple[tuple[int, float], ...] = ()  # between joints: a member, and the distance along it


@dataclass(frozen=True, eq=False)
class Typed:
    """Loads and sums as the drafter typed them, so that a sheet can give them back in the same terms."""

    loads: tuple[TypedLoad, ...] = ()
    sums: Mapping[str, tuple[str, tuple[str, ...]]] = field(default_factory=dict)  # text, and the combinations made


@dataclass(frozen=True, eq=False)
class Subject:
    name: str
    model: Model
    solution: Solution | None
    moved: Array | None = None  # the shape of a mechanism
    printed: Mapping[str, str] = field(default_factory=dict)  # its QTY and PLY
    typed: Typed = field(default_factory=Typed)
    buckled: BuckledError | None = None  # why a second-order analysis has no answer

    @property
    def is_past_buckling(self) -> bool:
        """Whether it has results all the same."""
        return structure_status(self.solution).is_past_buckling


@dataclass(frozen=True, eq=False)
class Job:
    subjects: Sequence[Subject]
    remarks: Sequence[Remark]
    notation: Notation
    source: str
    checksum: str
    program: str
    title: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    label_all: bool = False
    tables_file: str = "the CSV tables"
    detail: str = "standard"  # or "summary" or "full"
    notes_files: Sequence[tuple[str, str]] = ()  # each name and SHA-256; none for notes stored in the drawing

    @property
    def paper(self) -> tuple[float, float]:
        return SIZES[self.sheet or default_sheet(self.notation)]

    @cached_property
    def alarms(self) -> list[str]:
        """Warnings that every sheet must carry."""
        found = []
        if any(remark.code == "large-displacement" for remark in self.remarks):
            found += ["WARNING: a displacement is over 1/25 of the structure's size: a near-mechanism or a wrong unit."]
        if names := [subject.name[:24] for subject in self.subjects if subject.is_past_buckling]:
            which = names[0] if len(names) == 1 else f"{names[0]} and {len(names) - 1} more"
            found.append(f"FAIL: a buckling factor is under 1 in {which}, whose results do not hold.")
        return found

    @property
    def room(self) -> tuple[float, float]:
        """For views and tables, inside the frame and above the title block."""
        wide, high = self.paper
        return wide - MARGIN - BINDING - 2 * PADDING, high - 2 * MARGIN - TITLE_HEIGHT - NOTE_ROW * (
            1 + len(self.alarms)
        ) - 2 * PADDING

    @cached_property
    def scales(self) -> list[Scale]:
        return standard_scales(self.notation)

    def is_large(self, model: Model) -> bool:
        return len(model.members) > MANY_MEMBERS and not self.label_all

    def remarks_on(self, *subjects: Subject) -> list[Remark]:
        names = {subject.name for subject in subjects}
        return [remark for remark in self.remarks if not remark.structures or names.intersection(remark.structures)]
