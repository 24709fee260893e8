"""What a design finds, as data: whether the members pass, what that rests on, and each check worked line by line."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from ..findings import counted
from ..reprs import short_repr

FULL = 1 + 1e-9  # a ratio over this fails
STATUSES = ("pass", "incomplete", "fail")  # from best to worst


def status_of(ratio: float | None, is_whole: bool = True) -> str:
    """A failure stands even where some other check could not be made."""
    if ratio is not None and ratio > FULL:
        return "fail"
    return "pass" if ratio is not None and is_whole else "incomplete"


@dataclass(frozen=True, eq=False)
class Step:
    """One line of a calculation, in the code's own units: N and mm, or kip and in."""

    symbol: str
    value: float
    result: str  # the value as it is printed, with its unit
    about: str = ""
    clause: str = ""
    formula: str = ""  # none for a value that is given
    values: str = ""  # the formula with its numbers put in
    condition: str = ""  # why this formula applies, in symbols and then in numbers


@dataclass(frozen=True, eq=False)
class Check:
    """`steps` are all that the ratio rests on, in order; the last one is the ratio. Checks share their steps."""

    clause: str
    what: str
    ratio: float
    steps: tuple[Step, ...] = ()

    def __repr__(self) -> str:
        name = f"{self.clause} {self.what}".strip()
        return f"<Check {name}: {self.ratio:.3f}, in {counted(len(self.steps), 'step')}>"


@dataclass(frozen=True, eq=False)
class MemberCheck:
    """Every check of one member, worst first, at the place and in the combination that govern."""

    section: str
    grade: str
    checks: tuple[Check, ...]
    reason: str = ""  # why something is NOT CHECKED
    case: str = ""
    at: float = 0.0  # from the member's first joint, in the model's unit
    remarks: tuple[str, ...] = ()  # which way the imperfection acts, where the vehicle stands, and the like

    def __repr__(self) -> str:
        name = f"{self.section} {self.grade}".strip()
        found = self.reason if self.ratio is None else f"{self.ratio:.3f} by {self.clause or self.checks[0].what}"
        return f"<MemberCheck of {name}: {self.status}, {found}>"

    @property
    def ratio(self) -> float | None:
        """None if it is not checked, unless it fails all the same."""
        return self.checks[0].ratio if self.status != "incomplete" else None

    @property
    def clause(self) -> str:
        return self.checks[0].clause if self.status != "incomplete" else ""

    @property
    def status(self) -> str:
        return status_of(self.checks[0].ratio if self.checks else None, not self.reason)


@dataclass(frozen=True)
class MemberVerdict:
    ratio: float | None = None  # None if it is NOT CHECKED
    case: str = ""
    clause: str = ""
    what: str = ""  # the check in words, such as "Flexural buckling"
    reason: str = ""  # why something is NOT CHECKED; a member that fails may have one too
    major: float = 0.0  # the lengths at the place that governs, in the model's unit
    minor: float = 0.0
    ltb: float = 0.0  # zero where it does not bend about its major axis

    @property
    def status(self) -> str:
        return status_of(self.ratio)


@dataclass(frozen=True)
class MemberGroup:
    """The members of one layer, section and grade."""

    layer: str
    section: str
    grade: str
    members: tuple[int, ...]
    governing: int  # the member with the greatest ratio; the first, if none has one
    status: str
    unchecked: tuple[int, ...]

    __repr__ = short_repr


@dataclass(frozen=True)
class Restraint:
    """A point that the checks rely on to restrain `member`: out of a plane structure's plane, or on either axis.

    A "brace" restrains twist too, and a "flange" only one flange. "member" is an end that another member carries.
    "elastic" is an elastic restraint, so that a buckling mode may set the length.
    """

    kind: Literal["support", "brace", "flange", "member", "elastic"]
    place: tuple[float, ...]
    member: int


@dataclass(frozen=True)
class Spacing:
    """Members with lateral restraints at least this often: by `BRACED SPACING=`, or by a length that is "given"."""

    kind: Literal["brace", "flange", "given"]
    members: tuple[int, ...]
    spacing: float

    __repr__ = short_repr


@dataclass(frozen=True)
class Chosen:
    members: tuple[int, ...]
    picks: str
    section: str
    grade: str
    weight: float  # of these members, in the model's unit of force
    passes: bool
    remark: str = ""  # if no section passes, or the choice went round in a circle

    __repr__ = short_repr

    @property
    def line(self) -> str:
        """The note to paste in place of the one with CHOOSE."""
        return " ".join(filter(None, ("SECTION", self.picks, f"NAME={self.section}", self.grade)))


@dataclass(frozen=True, eq=False)
class Verdict:
    code: str
    members: tuple[MemberVerdict, ...]
    groups: tuple[MemberGroup, ...]
    omissions: tuple[str, ...]  # what leaves the whole design incomplete, such as a case in no ULS combination
    assumptions: tuple[str, ...]  # the analysis, and each default that some member's check used
    restraints: tuple[Restraint, ...]
    spacings: tuple[Spacing, ...]
    weight: float  # of all the members, in the model's unit of force
    _work: Callable[[int], MemberCheck]
    chosen: tuple[Chosen, ...] = ()

    def __repr__(self) -> str:
        worst = "" if self.governing is None else f", greatest ratio {self.members[self.governing].ratio:.3f}"
        return f"<Verdict to {self.code}: {self.status}, {counted(len(self.members), 'member')}{worst}>"

    @property
    def status(self) -> str:
        """Of the members alone: `Solution.limits` judges deflection and sway."""
        found = [group.status for group in self.groups] + (["incomplete"] if self.omissions else [])
        return max(found, key=STATUSES.index)

    @property
    def governing(self) -> int | None:
        """The member with the greatest ratio."""
        checked = [group.governing for group in self.groups if self.members[group.governing].ratio is not None]
        return max(checked, key=lambda member: self.members[member].ratio or 0.0, default=None)

    def worked(self, member: int) -> MemberCheck:
        """Its checks line by line. They are worked by the same formulas that gave its ratio."""
        return self._work(member)
