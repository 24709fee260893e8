"""Each member's greatest ratio so far, and the station that gave it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Array, greatest_by, groups, ranges
from ..model.model import Model
from ..model.settings import Design
from ..results.design import Check, MemberCheck, MemberVerdict, Step
from ..stability.buckling import shortening
from .calculation import LimitState, number_text
from .demand import Demand
from .design_analysis import DesignCase
from .interface import DesignCode
from .member_sections import MemberSections
from .stations import LENGTHS, DesignStations

BUCKLING = "Stability", "The structure buckles"


class GoverningStation(NamedTuple):
    """`member` is the one whose station it is: on a length of several sections, the least one stands for all."""

    demand: Demand
    station: int
    member: int
    at: float
    solved: int
    limit_state: LimitState


class Utilisations:
    def __init__(self, design: Design, code: DesignCode, sections: MemberSections, keeps_demands: bool = False) -> None:
        count = len(sections.which)
        self.design, self.code, self.sections = design, code, sections
        self.own, self.ratio = np.full(count, -1.0), np.full(count, -1.0)  # without and with a weaker neighbour's
        self.worst: list[GoverningStation | None] = [None] * count
        self.reasons = [dict.fromkeys(filter(None, [sections.of(m).reason])) for m in range(count)]
        self.is_uncovered = np.zeros(count, bool)  # by the code's formulas; another section may be covered
        self.buckled: dict[int, tuple[float, str, str]] = {}  # by member: the factor, the case, and how it buckles
        self.solved_cases: list[tuple[str, tuple[str, ...]]] = []  # case and remarks
        self.assumed: dict[str, None] = {}
        self.batches: list[tuple[Demand, Array]] = []  # in the code's units, with the member of each station
        self._keeps_demands = keeps_demands

    def add(self, stations: DesignStations, solved_cases: Sequence[DesignCase], wanted: Array | None = None) -> Array:
        """Returns (cases, m): each member's ratio in each. If members are `wanted`, no others are checked."""
        demand, ratio = self.code.in_own_units(self.design, stations.demand), np.full(len(stations.member), -1.0)
        which, limit_states = np.zeros(len(ratio), int), [LimitState("", "", "")]
        section_of = self.sections.which[stations.member]
        for chosen, reason in stations.unchecked:
            self.not_checked(stations.member[chosen], reason)
        asked = np.arange(len(ratio)) if wanted is None else np.flatnonzero(np.isin(stations.member, wanted))
        for own in (asked[each] for each in groups(section_of[asked])):
            if section := self.sections.found[section_of[own[0]]].section:
                calc = self.code.checked(self.design, section, demand.only(own))
                ratio[own], which[own] = calc.ratio, calc.which + len(limit_states)
                limit_states += calc.limit_states
                self.assumed |= calc.assumed
                for chosen, reason in calc.uncovered:
                    self.not_checked(stations.member[own[chosen]], reason)
                    self.is_uncovered[stations.member[own[chosen]]] = True
        case = stations.result + len(self.solved_cases)
        self.solved_cases += [(solved.case, solved.remarks) for solved in solved_cases]
        if self._keeps_demands:
            self.batches.append((demand, stations.member))
        table = np.full((len(solved_cases), len(self.own)), -1.0)
        np.maximum.at(table, (stations.result, stations.member), ratio)
        self.own = np.maximum(self.own, table.max(axis=0))
        overs = [each.over for each in limit_states]
        members, best = self._greatest(*self._shared(stations, ratio, overs, which), ratio, demand)
        kept = demand.only(best)
        self.ratio[members] = ratio[best]
        for place, (member, station) in enumerate(zip(members.tolist(), best.tolist(), strict=True)):
            self.worst[member] = GoverningStation(
                kept, station=place, member=int(stations.member[station]), at=float(stations.at[station]),
                solved=int(case[station]), limit_state=limit_states[which[station]],
            )  # fmt: skip
        for solved in solved_cases:
            self._note_buckling(solved)
        return table

    def not_checked(self, members: Array, reason: str) -> None:
        for member in np.unique(members).tolist():
            self.reasons[member][reason] = None

    def _shared(
        self, stations: DesignStations, ratio: Array, overs: Sequence[str], which: Array
    ) -> tuple[Array, Array]:
        """Pairs of a member and a station that counts for it: its own, and buckling of a length of mixed sections."""
        unbraced = np.array([LENGTHS.index(over) if over else -1 for over in overs])[which]
        first, last = stations.reach[np.arange(len(unbraced)), unbraced].T
        changes = np.cumsum(np.diff(self.sections.which[stations.segments], prepend=0) != 0)
        mixed = np.flatnonzero((unbraced >= 0) & (changes[first] != changes[last]))
        mixed = mixed[np.argsort(-ratio[mixed], kind="stable")]
        mixed = mixed[np.unique(first[mixed] * len(changes) + last[mixed], return_index=True)[1]]
        is_new = np.diff(stations.segments, prepend=-1) != 0
        along = stations.segments[is_new]  # the members, by chainage
        place = np.cumsum(is_new) - 1  # of each segment's member among them
        length, among = ranges(place[first[mixed]], place[last[mixed]] + 1)
        others, counted = along[among], mixed[length]
        differs = self.sections.which[others] != self.sections.which[stations.member[counted]]
        return np.append(stations.member, others[differs]), np.append(np.arange(len(unbraced)), counted[differs])

    def _greatest(self, members: Array, stations: Array, ratio: Array, demand: Demand) -> tuple[Array, Array]:
        """The members whose ratio grows, and the station that gives it. Of equal stations, the one that bends most."""
        found = ratio[stations]
        greatest = greatest_by(members, found, len(self.ratio), -1.0)
        is_best = (found >= greatest[members] * (1 - 1e-9)) & (found > self.ratio[members] * (1 + 1e-9))
        best = np.flatnonzero(is_best & (found >= 0))
        moments = (demand.moment_major + demand.moment_minor)[stations[best]].astype(np.float32)  # so that mirrors tie
        best = best[np.argsort(-moments, kind="stable")]
        grown, first = np.unique(members[best], return_index=True)
        return grown, stations[best[first]]

    def _note_buckling(self, solved: DesignCase) -> None:
        """The members that do the work of buckling fail. No other can pass, since its forces are not known."""
        if (error := solved.buckled) is None:
            return
        work = -solved.result.axial * shortening(error.shape)
        for member in np.flatnonzero(work >= 0.1 * work.max()).tolist():
            found = (error.factor, solved.case, error.shape.description)
            self.buckled[member] = min(self.buckled.get(member, found), found)
        self.not_checked(
            np.arange(len(work)), "the structure buckles in some combination, so its forces there are not known"
        )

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
            float(unbraced.length[worst.station]) * scale for unbraced in (demand.major, demand.minor, demand.lateral)
        )
        found = MemberVerdict(
            ratio, case=self.solved_cases[worst.solved][0], clause=worst.limit_state.clause,
            what=worst.limit_state.what, reason=reason, major=major, minor=minor,
            ltb=ltb if demand.lateral.major[worst.station] else 0.0,
        )  # fmt: skip
        return MemberVerdict(reason=reason) if reason and found.status == "pass" else found

    def worked(self, model: Model, member: int) -> MemberCheck:
        worst, found = self.worst[member], self.sections.of(member)
        own = self.sections.of(worst.member) if worst else found
        if worst is None or own.section is None:
            name = model.section_names[member] if model.section_names else ""
            check = MemberCheck(name, found.material.grade, (), self.reason(member))
        else:
            check = self.code.worked(self.design, own.section, worst.demand.only(np.array([worst.station])))
            case, remarks = self.solved_cases[worst.solved]
            if worst.member != member:
                other = model.member_name(worst.member)
                remarks = (f"It buckles as one with member {other}, whose section governs.", *remarks)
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
