"""`Runs`, under the names that the restraints still use."""

from ...arrays import Array
from ...model.model import Model
from ...model.topology import ACROSS  # noqa: F401  # SHIM
from ...model.topology import Runs, find_runs
from ...model.topology import pairs_at_joints  # noqa: F401  # SHIM


class Chains(Runs):
    place = Runs.chainage_at

    @property
    def at(self) -> Array:
        return self.chainage

    @property
    def chain(self) -> Array:
        return self.of_member


def find_chains(model: Model) -> Chains:
    return Chains(**vars(find_runs(model)))
