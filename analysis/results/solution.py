"""What a solve gives."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import numpy as np

from ..arrays import Array, chunks
from ..findings import Finding, listed
from ..model.idealise import IdealGeometry
from ..model.model import STATES, Limit, Model
from ..recovery.envelopes import (
    Envelopes,
    MinMax,
    envelopes_of,
    factor_table,
    largest_resultant,
    min_max_of_sums,
    no_member_forces,
    overall_envelopes,
    overall_min_max,
    without_traces,
)
from ..recovery.influence import BeamEnvelope
from ..recovery.solved import IdealisedStructure
from ..reprs import short_repr
from . import tables
from .case import CaseResult, CaseResults
from .design import FULL, Verdict
from .modes import Buckling, Vibration
from .workings import Girder, PlateWorkings

AT_ONCE = 50  # combinations measured at a time, where each was solved on its own

Response = Callable[[CaseResult], Array]  # any array that is linear in a case's results


class MovingLoadResults(Protocol):
    """Of vehicles, and of the combinations that hold them. The solver has two ways to find these."""

    def __contains__(self, name: object) -> bool: ...

    def envelopes(self, names: Sequence[str]) -> Envelopes: ...

    def bounds(self, response: Response, names: Sequence[str]) -> MinMax: ...

    def along_beams(self, names: Sequence[str]) -> BeamEnvelope | None:
        """None if each position was solved in full, so that its own diagrams have the answer."""


@dataclass(frozen=True, eq=False)
class AxialEnvelope:
    """Each member's largest tension and compression (zero if it has none), and the case that gives it."""

    cases: tuple[str, ...]
    tension: Array
    compression: Array
    tension_case: tuple[str | None, ...]
    compression_case: tuple[str | None, ...]

    __repr__ = short_repr

    @property
    def reverses(self) -> Array:
        return (self.tension > 0) & (self.compression < 0)


@dataclass(frozen=True)
class LimitCheck:
    """The worst place for one limit. If it could not be judged, `ratio` is None and `reason` says why."""

    limit: Limit
    ratio: float | None = None  # movement over what is allowed
    case: str = ""
    movement: float = 0.0
    allowed: float = 0.0
    length: float = 0.0  # the span or height; twice the length of an overhang
    place: tuple[float, ...] | None = None
    what: str = ""  # such as "span", "overhang", "overall" or "storey 2"
    reason: str = ""
    caveat: str = ""  # a sentence on what a pass leaves out
    left_out: tuple[int, ...] = ()  # the bars that it is about
    free_posts: tuple[int, ...] = ()  # the posts
    cases_left_out: tuple[str, ...] = ()  # and the cases and vehicles

    @property
    def passes(self) -> bool:
        return self.ratio is not None and self.ratio <= FULL

    @property
    def status(self) -> str:
        return "incomplete" if self.ratio is None else "pass" if self.passes else "fail"

    def __repr__(self) -> str:
        found = self.reason if self.ratio is None else f"ratio {self.ratio:.3f}, {self.what}, in {self.case}"
        return f"<LimitCheck of {self.limit.kind}: {self.status}, {found}>"


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Mapping[str, CaseResult]):
    """Results by the name of the case or combination."""

    _structure: IdealisedStructure
    cases: Mapping[str, CaseResult]
    findings: tuple[Finding, ...] = ()
    method: str = "stiffness"
    reference: "Solution | None" = None  # the stiffness solution that another method is compared with
    plates: PlateWorkings | None = None
    girders: tuple[Girder, ...] = ()
    _moving: MovingLoadResults | None = None
    _not_unique: tuple[str, ...] = ()
    buckling: Mapping[str, Buckling] = field(default_factory=dict)  # of each ULS combination, or else of each case
    vibration: Vibration | None = None
    design: Verdict | None = None
    # Handed in by `solve`, and called only if `limits` is asked for: finding the spans can cost more than solving.
    _check_limits: "Callable[[Solution], tuple[LimitCheck, ...]] | None" = None
    name: str = ""  # of the structure in its file
    units: tuple[str, str] = ("", "")  # of length and force, if a file named them

    mechanisms = 0  # a mechanism raises

    @property
    def model(self) -> Model:
        return self._structure.model

    @property
    def ideal(self) -> IdealGeometry:
        """Its splices and flat joints, as they were taken."""
        return self._structure.ideal

    @property
    def redundants(self) -> int:
        return self._structure.indeterminacy

    @property
    def beam_axes(self) -> Array:
        """(b, 3, 3): local x, y, z of each of `model.beams`."""
        return self._structure.beam_axes

    @property
    def not_unique(self) -> tuple[str, ...]:
        """Those in which slack bracing lets the structure move freely: their displacements are one of a range."""
        return self._not_unique if self.reference is None else self.reference.not_unique

    def order_of(self, name: str) -> int:
        """2 if it was solved with P-Δ and P-δ. Cases that go into combinations stay first order."""
        return 2 if self.model.stability.order == 2 and name in self.enveloped else 1

    def has(self, name: str) -> bool:
        """Whether a name has results: of its own, or as an envelope because it holds a vehicle."""
        return name in self.cases or (self._moving is not None and name in self._moving)

    @property
    def enveloped(self) -> tuple[str, ...]:
        """The combinations, or the cases if there are none."""
        return tuple(self.model.combinations or (*self.cases, *self.model.vehicles))

    @cached_property
    def envelopes(self) -> dict[str, Envelopes]:
        """For each limit state, and each vehicle by its name. With no combinations, the cases make up ULS."""
        model = self.model
        sets = {state: model.of_state(state) for state in STATES} if model.combinations else {"ULS": self.enveloped}
        sets |= {name: (name,) for name in model.vehicles if self.has(name)}
        return {title: self.envelopes_over(names) for title, names in sets.items() if names}

    @cached_property
    def limits(self) -> tuple[LimitCheck, ...]:
        """The worst place for each of the model's limits. Other methods are judged by their `reference`."""
        if self.reference is not None:
            return self.reference.limits
        assert self._check_limits is not None
        return self._check_limits(self)

    def envelopes_over(self, names: Sequence[str]) -> Envelopes:
        """Of any cases, combinations and vehicles."""
        fixed, moving = self._fixed_and_moving(names)
        parts = [without_traces(self.model, self._moving.envelopes(moving))] if self._moving and moving else []
        if fixed:
            results, factors = self._terms(fixed)
            parts.insert(0, envelopes_of(self._structure, results, fixed, factors))
        return overall_envelopes(parts, names)

    def bounds(self, measure: Response, names: Sequence[str]) -> MinMax:
        """The least and greatest of any array that is linear in a case's results. The cases index `names`."""
        fixed, moving = self._fixed_and_moving(names)
        number = {name: index for index, name in enumerate(names)}
        parts = []
        adds_up = isinstance(self.cases, CaseResults) and len(self.cases.solved) < len(self.cases)
        for some in chunks(fixed, len(fixed) if adds_up else AT_ONCE):
            results, factors = self._terms(some)
            parts.append((min_max_of_sums(np.array(list(map(measure, results))), factors), some))
        if self._moving and moving:
            parts.append((self._moving.bounds(measure, moving), moving))
        return overall_min_max([(found, np.array([number[name] for name in own])) for found, own in parts])

    def moves_most(self, names: Sequence[str]) -> str:
        """Which of these cases and combinations moves some point furthest. None may hold a vehicle."""
        results, factors = self._terms(names)
        movements = [np.vstack([r.translations, *(r.curves(8) if len(self.model.beams) else ())]) for r in results]
        return names[largest_resultant(np.array(movements), factors)]

    def table(self, name: str) -> dict[str, Array]:
        """The columns of the CSV file of `members`, `joints`, `reactions`, `envelopes` or `design`.

        `pandas.DataFrame` takes them. A blank number is NaN.
        """
        whole_frame = bool(self.girders)
        columns, parts = tables.headings(name, whole_frame), list(self.table_parts(name, whole_frame))
        return {key: np.concatenate([part[key] for part in parts] or [np.zeros(0)]) for key in columns}

    def table_parts(self, name: str, whole_frame: bool) -> Iterator[dict[str, Array]]:
        """A few rows at a time, for a table that is too long to keep."""
        columns = tables.headings(name, whole_frame)
        common = {"structure": self.name, "length_unit": self.units[0], "force_unit": self.units[1]}
        references = (self.reference or self)._rows(name)
        for part in self._rows(name):
            if whole_frame and name != "design":
                part |= {f"whole_frame_{key}": column for key, column in next(references).items()}
            yield tables.as_columns(common | part, columns)

    def _rows(self, table: str) -> Iterator[tables.Part]:
        if table == "design":
            return tables.design_parts(self.model, self.design) if self.design else iter(())
        if table == "envelopes":
            return tables.envelope_parts(self.model, self.envelopes)
        return tables.case_parts(table, self.model, self.cases)

    def _fixed_and_moving(self, names: Sequence[str]) -> tuple[list[str], list[str]]:
        if unknown := [name for name in names if not self.has(name)]:
            raise KeyError(unknown[0])
        return [name for name in names if name in self.cases], [name for name in names if name not in self.cases]

    def _terms(self, names: Sequence[str]) -> tuple[list[CaseResult], Array]:
        """The results that were solved for, and the factors that make these names of them."""
        solved = self.cases.solved if isinstance(self.cases, CaseResults) else self.cases
        factors = factor_table(self.model, names, list(solved))
        used = np.array(factors.any(axis=0))
        used[0] |= not used.any()
        return [result for result, is_used in zip(solved.values(), used, strict=True) if is_used], factors[:, used]

    @cached_property
    def envelope(self) -> AxialEnvelope:
        """Axial forces over the whole length of each member, in all the combinations together."""
        names, states = self.enveloped, [self.envelopes[state] for state in STATES if state in self.envelopes]
        axial = (overall_envelopes(states, names).members if names else no_member_forces(self.model))["axial"]

        def named(cases: Array, occurs: Array) -> tuple[str | None, ...]:
            return tuple(names[case] if does else None for case, does in zip(cases, occurs, strict=True))

        return AxialEnvelope(
            cases=names,
            tension=np.maximum(axial.greatest, 0.0),
            compression=np.minimum(axial.least, 0.0),
            tension_case=named(axial.greatest_case, axial.greatest > 0),
            compression_case=named(axial.least_case, axial.least < 0),
        )

    def __getitem__(self, name: str) -> CaseResult:
        return self.cases[name]

    def __contains__(self, name: object) -> bool:
        return name in self.cases

    def __iter__(self) -> Iterator[str]:
        return iter(self.cases)

    def __len__(self) -> int:
        return len(self.cases)

    def __repr__(self) -> str:
        names = [*self.cases, *(name for name in self.enveloped if name not in self.cases)]
        results = listed("case", names, 6) if names else "no case"
        design = f"; design {self.design.status}" if self.design else ""
        return f"<Solution of a {self.model.kind} by the {self.method} method: {results}{design}>"
