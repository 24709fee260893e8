"""The results of one case or combination."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, first_greatest, norm
from ..findings import listed
from ..model.member_loads import applied_load
from ..model.model import Model
from ..recovery.diagrams import BeamCurves, Diagrams, Extreme
from ..recovery.solved import SolvedCase, superposed


@dataclass(frozen=True, eq=False)
class CaseResult(SolvedCase):
    """One case or combination: the arrays of `SolvedCase`, and what follows from them when it is first asked for."""

    @property
    def displacements(self) -> Array | None:
        """With as many columns as the joints were given; None without sections."""
        model = self._structure.model
        return self.translations[:, : model.dimensions] if model.has_sections else None

    @property
    def reactions(self) -> Array:
        return self.support_forces[:, : self._structure.model.dimensions]

    @property
    def stress(self) -> Array | None:
        """Axial force over area; None without sections."""
        model = self._structure.model
        return self.axial / model.area if model.has_sections else None

    @cached_property
    def applied(self) -> Array:
        """The sum of the loads: force, and moment about the first joint."""
        return applied_load(self._structure.model, self.loads)

    @cached_property
    def resisted(self) -> Array:
        """The sum of the reactions, in the same terms."""
        joints = self._structure.model.joints
        moments = self.support_moments + np.cross(joints - joints[0], self.support_forces)
        return np.concatenate([self.support_forces.sum(axis=0), moments.sum(axis=0)])

    @cached_property
    def diagrams(self) -> Diagrams:
        return self._beam_curves.at(self._beam_curves.stations())

    def curves(self, parts: int) -> Array:
        """(b, parts + 1, 3): each beam's displacement at even steps along it."""
        model = self._structure.model
        return self._beam_curves.displacements(np.outer(model.lengths[model.beams], np.linspace(0, 1, parts + 1)))

    def displacements_at(self, places: Array) -> Array:
        """(b, s, 3): each beam's displacement at (b, s) distances from its start."""
        return self._beam_curves.displacements(places)

    @cached_property
    def extremes(self) -> dict[str, Extreme]:
        return self._beam_curves.extremes(self.diagrams)

    @cached_property
    def largest_movement(self) -> tuple[Array, Array]:
        """The point that moves furthest, at a joint or along a beam, and its displacement."""
        model, travel = self._structure.model, norm(self.translations)
        joint = first_greatest(travel)
        most = self._beam_curves.extremes(self.diagrams, ["deflection"])["deflection"] if len(model.beams) else None
        if most is not None and most.value.max() > travel[joint] * (1 + 1e-6):
            beam = int(most.value.argmax())
            member = model.beams[beam]
            place = model.joints[model.members[member, 0]] + self._structure.directions[member] * most.at[beam]
            return place, self._beam_curves.displacements(most.at[:, None])[beam, 0]
        return model.joints[joint], self.translations[joint]

    @cached_property
    def _beam_curves(self) -> BeamCurves:
        return BeamCurves(self)

    def __repr__(self) -> str:
        model = self._structure.model
        moves = f", joints move up to {norm(self.translations).max():.4g}" if model.has_sections else ""
        return f"<CaseResult of a {model.kind}: axial forces {self.axial.min():.4g} to {self.axial.max():.4g}{moves}>"


class CaseResults(Mapping[str, CaseResult]):
    """Cases that were solved, and combinations that are added up from them when they are first asked for."""

    def __init__(self, model: Model, solved: Mapping[str, CaseResult], sums: Sequence[str] = ()) -> None:
        self._model, self.solved = model, solved
        self._known: dict[str, CaseResult | None] = {**solved, **dict.fromkeys(sums)}

    def __getitem__(self, name: str) -> CaseResult:
        if (result := self._known[name]) is None:
            parts = [(factor, self.solved[case]) for case, factor in self._model.combinations[name].items()]
            result = self._known[name] = superposed(parts, self._model.loading(name))
        return result

    def __contains__(self, name: object) -> bool:
        return name in self._known

    def __iter__(self) -> Iterator[str]:
        return iter(self._known)

    def __len__(self) -> int:
        return len(self._known)

    def __repr__(self) -> str:
        return f"<CaseResults of {listed('case', list(self), 4) if self else 'no case'}>"
