"""One precision for each quantity of a structure, taken from its largest value in any case or combination."""

from dataclasses import dataclass

from analysis.arrays import peak

from .paper.notation import Notation, Unit, figure, signed_force
from .selection import Selection


@dataclass(frozen=True)
class QuantityFormat:
    unit: Unit
    largest: float  # in the model's units

    def __call__(self, value: float) -> str:
        return figure(value * self.unit.factor, self.largest * self.unit.factor)

    def with_unit(self, value: float) -> str:
        return self.unit(value, self.largest)


@dataclass(frozen=True)
class Precision:
    force: QuantityFormat  # axial force, shear, reactions and total loads
    moment: QuantityFormat
    movement: QuantityFormat

    def axial(self, value: float) -> str:
        """As in "12.5 T"."""
        return signed_force(value, self.force.largest)


def precision_of(selection: Selection, notation: Notation) -> Precision:
    forces, moments, movements = [0.0], [0.0], [0.0]
    for envelope in (*selection.states, *selection.vehicles):
        members, reactions = envelope.found.members, envelope.found.reactions.largest
        forces += [peak(members[name].largest) for name in ("axial", "shear_y", "shear_z")]
        forces.append(peak(reactions[:, :3]))
        moments += [peak(members[name].largest) for name in ("moment_y", "moment_z", "torque")]
        moments.append(peak(reactions[:, 3:]))
    if selection.model.has_sections and selection.for_movement:
        movements.append(selection.for_movement.movement.travel)
    return Precision(
        QuantityFormat(notation.force, max(forces)),
        QuantityFormat(notation.moment, max(moments)),
        QuantityFormat(notation.small, max(movements)),
    )
