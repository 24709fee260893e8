"""A model as it was analysed: all that results need to know of the solver's work."""

from dataclasses import dataclass

from ..arrays import Array
from ..model.idealise import Ideal
from ..model.model import Model


@dataclass(frozen=True, eq=False)
class IdealisedStructure:
    model: Model
    ideal: Ideal
    lengths: Array  # between the idealised joints
    directions: Array
    beam_axes: Array  # (b, 3, 3): local x, y, z of each of `model.beams`
    rigidity: Array  # (b, 2): EI for bending along local y and z
    surplus: int  # force unknowns less freedoms: the redundants, if there is no mechanism


Skeleton = IdealisedStructure  # SHIM
