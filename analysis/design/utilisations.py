"""The worst that each member has met so far, and the row that gave it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Array, groups, ranges
from ..model.settings import Design
from ..results.design import Check, MemberCheck, MemberVerdict, Step
from ..stability.buckling import shortening
from .calculation import Kind, number_text
from .demand import Demand
from .design_analysis import Outcome
from .interface import DesignCode
from .member_sections import Steels
from .stations import SPANS, Rows

BUCKLING = "Stability", "The structure buckles"


class Batch(NamedTuple):
    demand: Demand  # in the code's units
    member: Array
    case: Array  # of `Tally.outcomes`


class Worst(NamedTuple):
    """`member` is the one whose row it is: on a length of several sections, the least one stands for all."""

    demand: Demand
    row: int
    member: int
    at: float
    outcome: int
    kind: Kind


class Tally:
    def __init__(self, design: Design, code: DesignCode, steels: Steels, keeps_rows: bool = False) -> None:
        count = len(steels.which)
        self.design, self.code, self.steels = design, code, steels
        self.own, self.ratio = np.full(count, -1.0), np.full(count, -1.0)  # without and with a weaker neighbour's
        self.worst: list[Worst | None] = [None] * count
        self.reasons: list[dict[str, None]] = [dict.fromkeys(filter(None, [steels.of(m).reason])) for m in range(count)]
        self.is_uncovered = np.zeros(count, bool)  # the code's formulas leave a gap, which another section may not
        self.buckled: dict[int, tuple[float, str, str]] = {}  # by member: the factor, the case, and how it buckles
        self.outcomes: list[tuple[str, tuple[str, ...]]] = []  # case and remarks
        self.assumed: dict[str, None] = {}
        self.batches: list[Batch] = []
        self._keeps_rows = keeps_rows

    def add(self, rows: Rows, outcomes: list[Outcome], wanted: Array | None = None) -> Array:
        """Returns (outcomes, m): each member's ratio in each. If members are `wanted`, no others are checked."""
        demand, ratio = self.code.in_own_units(self.design, rows.demand), np.full(len(rows.member), -1.0)
        which, kinds, steel_of_row = np.zeros(len(ratio), int), [Kind("", "", "")], self.steels.which[rows.member]
        for chosen, reason in rows.gaps:
            self.gap(rows.member[chosen], reason)
        asked = np.arange(len(ratio)) if wanted is None else np.flatnonzero(np.isin(rows.member, wanted))
        for own in (asked[each] for each in groups(steel_of_row[asked])):
            if steel := self.steels.found[steel_of_row[own[0]]].section:
                working = self.code.checked(self.design, steel, demand.only(own))
                ratio[own], which[own] = working.ratio, working.which + len(kinds)
                kinds += working.kinds
                self.assumed |= working.assumed
                for chosen, reason in working.gaps:
                    self.gap(rows.member[own[chosen]], reason)
                    self.is_uncovered[rows.member[own[chosen]]] = True
        case = rows.result + len(self.outcomes)
        self.outcomes += [(outcome.case, outcome.remarks) for outcome in outcomes]
        if self._keeps_rows:
            self.batches.append(Batch(demand, rows.member, case))
        table = np.full((len(outcomes), len(self.own)), -1.0)
        np.maximum.at(table, (rows.result, rows.member), ratio)
        self.own = np.maximum(self.own, table.max(axis=0))
        members, best = self._greatest(*self._shared(rows, ratio, [kind.over for kind in kinds], which), ratio, demand)
        kept = demand.only(best)
        self.ratio[members] = ratio[best]
        for place, (member, row) in enumerate(zip(members.tolist(), best.tolist(), strict=True)):
            self.worst[member] = Worst(
                kept, place, int(rows.member[row]), float(rows.at[row]), int(case[row]), kinds[which[row]]
            )
        for outcome in outcomes:
            self._note_buckling(outcome)
        return table

    def gap(self, members: Array, reason: str) -> None:
        for member in np.unique(members).tolist():
            self.reasons[member][reason] = None

    def _shared(self, rows: Rows, ratio: Array, overs: list[str], which: Array) -> tuple[Array, Array]:
        """Pairs of a member and a row that counts for it: its own, and buckling of a length that has other sections."""
        span = np.array([SPANS.index(over) if over else -1 for over in overs])[which]
        first, last = rows.reach[np.arange(len(span)), span].T
        changes = np.cumsum(np.diff(self.steels.which[rows.strips], prepend=0) != 0)
        mixed = np.flatnonzero((span >= 0) & (changes[first] != changes[last]))
        mixed = mixed[np.argsort(-ratio[mixed], kind="stable")]
        mixed = mixed[np.unique(first[mixed] * len(changes) + last[mixed], return_index=True)[1]]
        is_new = np.diff(rows.strips, prepend=-1) != 0
        along, place = rows.strips[is_new], np.cumsum(is_new) - 1  # the members along the tape, and each strip's
        length, among = ranges(place[first[mixed]], place[last[mixed]] + 1)
        others, counted = along[among], mixed[length]
        differs = self.steels.which[others] != self.steels.which[rows.member[counted]]
        return np.append(rows.member, others[differs]), np.append(np.arange(len(span)), counted[differs])

    def _greatest(self, members: Array, rows: Array, ratio: Array, demand: Demand) -> tuple[Array, Array]:
        """The members whose ratio grows, and the row that gives it. Of equal rows, the one that bends most."""
        greatest = np.full(len(self.ratio), -1.0)
        np.maximum.at(greatest, members, ratio[rows])
        is_best = (ratio[rows] >= greatest[members] * (1 - 1e-9)) & (ratio[rows] > self.ratio[members] * (1 + 1e-9))
        best = np.flatnonzero(is_best & (ratio[rows] >= 0))
        moments = (demand.moment_major + demand.moment_minor)[rows[best]].astype(np.float32)  # so that mirrors tie
        best = best[np.argsort(-moments, kind="stable")]
        found, first = np.unique(members[best], return_index=True)
        return found, rows[best[first]]

    def _note_buckling(self, outcome: Outcome) -> None:
        """The members that do the work of buckling fail. No other can pass, since its forces are not known."""
        if (error := outcome.buckled) is None:
            return
        work = -outcome.result.axial * shortening(error.shape)
        for member in np.flatnonzero(work >= 0.1 * work.max()).tolist():
            found = (error.factor, outcome.case, error.shape.description)
            self.buckled[member] = min(self.buckled.get(member, found), found)
        self.gap(np.arange(len(work)), "the structure buckles in some combination, so its forces there are not known")

    def _buckling_ratio(self, member: int) -> float:
        return max(1 / self.buckled[member][0], 1.01) if member in self.buckled else -1.0

    @property
    def own_ratios(self) -> Array:
        """Each member's, by its own section; −1 if it has none."""
        ratios = self.own.copy()
        for member in self.buckled:
            ratios[member] = max(ratios[member], self._buckling_ratio(member))
        return ratios

    def reason(self, member: int) -> str:
        return "; ".join(self.reasons[member])

    def verdict(self, member: int) -> MemberVerdict:
        worst, ratio, reason = self.worst[member], float(self.ratio[member]), self.reason(member)
        if self._buckling_ratio(member) > max(ratio, 0.0):
            return MemberVerdict(self._buckling_ratio(member), self.buckled[member][1], *BUCKLING)
        if worst is None:
            return MemberVerdict(reason=reason or "no combination was solved")
        scale, demand = self.code.metres / self.design.metres, worst.demand
        major, minor, ltb = (
            float(span.length[worst.row]) * scale for span in (demand.major, demand.minor, demand.lateral)
        )
        found = MemberVerdict(
            ratio, self.outcomes[worst.outcome][0], worst.kind.clause, worst.kind.what, reason, major, minor,
            ltb if demand.lateral.major[worst.row] else 0.0,
        )  # fmt: skip
        return MemberVerdict(reason=reason) if reason and found.status == "pass" else found

    def worked(self, member: int, names: tuple[str, ...]) -> MemberCheck:
        """`names` are the model's names for its members, and then for their sections."""
        worst, found = self.worst[member], self.steels.of(member)
        own = self.steels.of(worst.member) if worst else found
        if worst is None or own.section is None:
            check = MemberCheck(names[len(self.worst) + member], found.material.grade, (), self.reason(member))
        else:
            check = self.code.worked(self.design, own.section, worst.demand.only(np.array([worst.row])))
            case, remarks = self.outcomes[worst.outcome]
            if worst.member != member:
                remarks = (f"It buckles as one with member {names[worst.member]}, whose section governs.", *remarks)
            check = replace(check, reason=self.reason(member), case=case, at=worst.at, remarks=remarks)
        if self._buckling_ratio(member) <= max(self.ratio[member], 0.0):
            return check
        (factor, case, how), ratio = self.buckled[member], self._buckling_ratio(member)
        shown = number_text(factor)
        steps = (
            Step("αcr", factor, shown, f"The buckling factor of {case} in the design's analysis: {how}"),
            Step("ratio", ratio, number_text(ratio), "Unstable", "", "max(1/αcr, 1.01)", f"max(1/{shown}, 1.01)"),
        )  # fmt: skip
        return replace(check, checks=(Check(*BUCKLING, ratio, steps),), case=case, reason="", remarks=())
