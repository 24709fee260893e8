"""Which results are shown one by one, and which envelopes stand for the rest."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis import Solution
from analysis.arrays import Array
from analysis.model.model import STATES
from analysis.recovery.envelopes import Envelopes, MinMax
from analysis.results.extremes import Movement, largest_movement
from analysis.serviceability.spans import SpanDeflection, span_deflections

HANDFUL = 6  # written combinations that each get their own sheets
PLAIN_HANDFUL = 24  # the same, in a model with no code, alternatives, vehicle or limit
MOST_SPANS = 6  # that are each given their deflection
CASES, MOMENT, MOVEMENT = "CASES", "largest moment", "largest movement"
MOMENTS = ("moment_z", "moment_y")


@dataclass(frozen=True, eq=False)
class Envelope:
    """One envelope: of a limit state, of a vehicle alone, or of the cases where nothing is combined."""

    title: str
    solution: Solution
    found: Envelopes

    @classmethod
    def over(cls, solution: Solution, name: str) -> "Envelope":
        """Of one case or combination."""
        return cls(name, solution, solution.envelopes_over([name]))

    @property
    def heading(self) -> str:
        """Also the subject of its sheets, and the name of its layers."""
        return "Envelope" if self.title == CASES else f"{self.title} envelope"

    def caption(self, what: str) -> str:
        return f"ENVELOPE: {what}" if self.title == CASES else f"{self.title} ENVELOPE: {what}"

    @property
    def names(self) -> tuple[str, ...]:
        return self.found.cases

    @property
    def has_vehicle(self) -> bool:
        return any(name not in self.solution for name in self.names)

    @property
    def is_one_case(self) -> bool:
        return len(self.names) == 1 and not self.has_vehicle

    def one_by_one(self) -> list["Envelope"]:
        """Each on its own if it is of one or two plain cases; else none."""
        is_plain = self.title == CASES and not self.has_vehicle and len(self.names) <= 2
        return [Envelope.over(self.solution, name) for name in self.names] if is_plain else []

    def sizes(self, *actions: str) -> Array:
        """For each member, the largest of these, without its sign."""
        return np.abs([self.found.members[action].largest for action in actions]).max(axis=0)

    def case_of_largest(self, *actions: str) -> str:
        parts = [self.found.members[action] for action in actions]
        worst = first_largest(np.abs(np.concatenate([part.largest for part in parts])))
        return self.names[np.concatenate([part.largest_case for part in parts])[worst]]

    @property
    def tension(self) -> Array:
        return np.maximum(self.found.members["axial"].greatest, 0.0)

    @property
    def compression(self) -> Array:
        return np.minimum(self.found.members["axial"].least, 0.0)

    @property
    def reverses(self) -> Array:
        return (self.tension > 0) & (self.compression < 0)

    @cached_property
    def movement(self) -> Movement:
        return largest_movement(self.solution, self.names)

    @cached_property
    def bearing(self) -> MinMax:
        """(n,): the upward reactions."""
        up = self.solution.model.up
        if up.max() == 1:
            return self.found.reactions.changed(lambda values: values[:, up.argmax()])
        return self.solution.bounds(lambda result: result.support_forces @ up, self.names)

    @property
    def scope(self) -> str:
        """What it is over, as a sentence."""
        names = self.names
        if self.title in self.solution.model.vehicles:
            return f"Over every position of {self.title} alone, unfactored."
        listing = ", ".join(names) if len(names) <= HANDFUL else f"{len(names)} in all"
        positions = " Each vehicle stands wherever it is worst." if self.has_vehicle else ""
        if self.title == CASES:
            return f"Over the cases ({listing}), each alone and unfactored: they are not added.{positions}"
        return f"Over the {self.title} combination{'s' if len(names) > 1 else ''} ({listing}).{positions}"


class Selection:
    def __init__(self, solution: Solution) -> None:
        self.solution, self.model = solution, solution.model

    @cached_property
    def states(self) -> list[Envelope]:
        """ULS and then SLS, as far as the model has them; with no combinations, the cases."""
        solution, model = self.solution, self.model
        if model.combinations:
            return [Envelope(state, solution, solution.envelopes[state]) for state in STATES if model.of_state(state)]
        if len(solution.enveloped) == 1 and model.vehicles:
            return self.vehicles
        return [Envelope(CASES, solution, solution.envelopes["ULS"])] if solution.enveloped else []

    @cached_property
    def vehicles(self) -> list[Envelope]:
        solution = self.solution
        return [
            Envelope(name, solution, solution.envelopes[name]) for name in self.model.vehicles if solution.has(name)
        ]

    @property
    def for_forces(self) -> Envelope | None:
        return self.states[0] if self.states else None

    @property
    def for_movement(self) -> Envelope | None:
        return self.states[-1] if self.states else None

    @cached_property
    def all_spans(self) -> list[SpanDeflection]:
        return span_deflections(self.solution, self.for_movement.names) if self.for_movement else []

    @cached_property
    def spans(self) -> list[SpanDeflection]:
        """Of local spans, and of many, the worst of each length: first the one that moves most, then by span/n."""
        worst: dict[tuple[str, bool, str], SpanDeflection] = {}
        for span in sorted(self.all_spans, key=lambda span: round(span.ratio, 3)):
            worst.setdefault((span.what, span.is_local, f"{span.length:.4g}"), span)
        chosen = [span for span in self.all_spans if not span.is_local or span in worst.values()]
        if len(chosen) > MOST_SPANS:
            furthest = self.all_spans[first_largest(np.array([span.movement for span in self.all_spans]))]
            chosen = list(dict.fromkeys([furthest, *worst.values()]))[:MOST_SPANS]
        return [span for span in self.all_spans if span in chosen]

    @cached_property
    def envelopes(self) -> list[Envelope]:
        """Those that say more than the sheets of a single case do."""
        several = len(self.solution.enveloped) > 1
        states = [each for each in self.states if self.is_whole(each) or (several and each is self.for_forces)]
        return list(dict.fromkeys([*states, *self.vehicles]))

    def is_whole(self, envelope: Envelope) -> bool:
        """Whether its bending, reactions and movement are worth showing, and not only its axial forces."""
        return envelope.has_vehicle or (
            envelope.title != CASES and (len(envelope.names) > 1 or envelope.names[0] not in self._listed)
        )

    @cached_property
    def _listed(self) -> set[str]:
        """The combinations that are shown whether they govern or not."""
        model, generated = self.model, set(self.model.generated)
        written = [name for name in model.combinations if name not in generated]
        alternatives = any(map(_is_alternative, written))
        most = HANDFUL if generated or alternatives or model.vehicles or model.limits else PLAIN_HANDFUL
        return {name for name in written if name in self.solution} if len(written) <= most else set()

    @cached_property
    def governing(self) -> dict[str, list[str]]:
        """The combinations behind the largest results, with what each governs."""
        found: dict[str, list[str]] = {}
        forces, movement, model = self.for_forces, self.for_movement, self.model
        if not model.combinations or forces is None or movement is None:
            return found
        for what, actions in (("largest axial force", ("axial",)), (MOMENT, MOMENTS)):
            if forces.sizes(*actions).any():
                found.setdefault(forces.case_of_largest(*actions), []).append(what)
        if (least := forces.bearing.least).min() < 0:
            case = forces.bearing.least_case[first_largest(-least)]
            found.setdefault(forces.names[case], []).append("largest uplift")
        if model.has_sections:
            found.setdefault(movement.movement.case, []).append(MOVEMENT)
        return found

    @cached_property
    def own(self) -> list[str]:
        """The cases and combinations that get their own views, columns and layers."""
        combinations = self.model.combinations
        return [
            name for name in self.solution if name not in combinations or name in self._listed or name in self.governing
        ]

    @cached_property
    def named(self) -> list[str]:
        """The cases, and the combinations that the user wrote one by one."""
        combinations, generated = self.model.combinations, set(self.model.generated)
        return [
            name
            for name in self.solution
            if name not in combinations or name in self._listed or not (name in generated or _is_alternative(name))
        ]

    def only_governs(self, name: str) -> bool:
        return name in self.model.combinations and name not in self._listed

    @cached_property
    def summarises(self) -> bool:
        """Whether the envelopes are the main result."""
        return bool(self.model.vehicles) or any(map(self.only_governs, self.model.combinations))


def _is_alternative(name: str) -> bool:
    """A sum with `or` or ± numbers its combinations: ULS.1, ULS.2."""
    return re.search(r"\.\d+$", name) is not None


def first_largest(values: Array) -> int:
    """Of values that differ only by rounding, the first."""
    return int(np.round(values / max(np.abs(values).max(), 1e-300), 9).argmax())
