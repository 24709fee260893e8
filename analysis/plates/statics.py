"""The plates by statics: three equations each for the linking forces, then each as a plane truss."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..arrays import Array, norm, peak, unit
from ..findings import AnalysisError, refusal
from ..results.workings import Plate
from ..solver.assembly import System
from ..solver.primary_structure import PrimaryStructure, bar_weights
from .interfaces import PlateInterfaces
from .search import name_folding_panels

# Reactions are released first, as an engineer would.
WEIGHTS = {"edge shear": 1.0, "joint force": 0.3, "reaction": 0.03}


@dataclass(frozen=True, eq=False)
class PlateForces:
    """Forces in equilibrium, one column for each load or unit redundant."""

    unknowns: Array
    shares: Array  # each plate's own force in each of its bars, plate after plate
    rows: Array  # whole forces in the members and springs

    def plus(self, other: "PlateForces") -> "PlateForces":
        return PlateForces(self.unknowns + other.unknowns, self.shares + other.shares, self.rows + other.rows)

    def mixed(self, factors: Array) -> "PlateForces":
        return PlateForces(self.unknowns @ factors, self.shares @ factors, self.rows @ factors)

    def columns(self, chosen: Array) -> "PlateForces":
        return PlateForces(self.unknowns[:, chosen], self.shares[:, chosen], self.rows[:, chosen])


class PlateStatics:
    def __init__(self, system: System, plates: list[Plate]) -> None:
        points, bars = system.ideal.joints, system.ideal.bars
        self._system, self.plates = system, plates
        directions = unit(points[bars[:, 1]] - points[bars[:, 0]])
        self.warp_angle = max(peak(directions[plate.bars] @ plate.axes[2]) for plate in plates)
        self.interfaces = interfaces = PlateInterfaces(system, plates, tolerance=1e-7 + 4 * self.warp_angle)
        self._bars = np.concatenate([plate.bars for plate in plates])
        uses = np.bincount(self._bars)
        self.trusses = [self._plane_truss(plate, uses[plate.bars] > 1) for plate in plates]
        self._equations = sparse.block_diag(
            [sparse.csr_array(self._three_equations(plate)) for plate in plates], format="csr"
        )
        self._equations.resize((3 * len(plates), interfaces.forces.shape[0]))
        weights = np.array([WEIGHTS[unknown.kind] for unknown in interfaces.unknowns])
        weights = weights * np.linspace(1, 0.999, len(weights))  # of equals, the later is released
        self.whole = PrimaryStructure((self._equations @ interfaces.forces).toarray(), 3 * len(plates), weights)
        if not self.whole.is_sound:
            raise refusal(
                "not-plates",
                "The plates are not restrained by their edges and supports. Use the default stiffness method.",
            )
        self.first_redundant = np.cumsum([len(self.whole.released), *(len(truss.released) for truss in self.trusses)])
        self._along = system.free[:, np.flatnonzero(np.isin(system.dof_joints, system.ideal.splices))]

    def carry(self, loads: Array, redundants: Array) -> PlateForces:
        """The forces of the released structure under loads and given redundants."""
        system = self._system
        state = self._carry_once(loads, redundants)
        for _ in range(30):  # a warped plate leaves a little unbalanced, which is carried in turn
            left = system.free.T @ (loads - system.compatibility.T @ state.rows)
            if peak(left) <= 1e-13 * peak(state.rows):
                break
            state = state.plus(self._carry_once(system.free @ left, np.zeros(redundants.shape)))
        return state

    def _carry_once(self, loads: Array, redundants: Array) -> PlateForces:
        system, interfaces = self._system, self.interfaces
        rows = np.zeros((len(system.stiffness), loads.shape[1]))
        if self._along.shape[1]:  # a load along a splice runs to the ends of its bar first
            elongations = system.compatibility @ self._along
            rows = elongations @ splu((elongations.T @ elongations).tocsc()).solve(self._along.T @ loads)
            loads = loads - system.compatibility.T @ rows
        entries = interfaces.resolution @ loads
        external, *internal = np.split(redundants, self.first_redundant[:-1])
        unknowns = self.whole.solve(-(self._equations @ entries), external)
        entries += interfaces.forces @ unknowns
        on_plates = np.split(entries, interfaces.first_entry[1:])[:-1]
        shares = np.vstack(
            [truss.solve(*given) for truss, *given in zip(self.trusses, on_plates, internal, strict=True)]
        )
        sums = sparse.csr_array((np.ones(len(self._bars)), (self._bars, np.arange(len(self._bars))))) @ shares
        rows[: len(system.lengths)] += sums[system.ideal.bar_of]
        rows[system.member_rows :] -= entries[interfaces.spring_entries]
        return PlateForces(unknowns, shares, rows)

    def _flat(self, plate: Plate) -> Array:
        places = self._system.ideal.joints[plate.joints] @ plate.axes[:2].T
        return places - places.mean(axis=0)

    def _three_equations(self, plate: Plate) -> Array:
        x, y = (places := self._flat(plate)).T / peak(places)
        return np.array([[x**0, 0 * x], [0 * x, x**0], [-y, x]]).swapaxes(1, 2).reshape(3, -1)

    def _plane_truss(self, plate: Plate, shared: Array) -> PrimaryStructure:
        places, ends = self._flat(plate), np.searchsorted(plate.joints, self._system.ideal.bars[plate.bars])
        runs, each = places[ends[:, 1]] - places[ends[:, 0]], np.arange(len(ends))
        matrix: Array = np.zeros((len(places), 2, len(ends)))
        matrix[ends[:, 0], :, each], matrix[ends[:, 1], :, each] = -unit(runs), unit(runs)
        matrix = matrix.reshape(-1, len(ends))
        truss = PrimaryStructure(matrix, len(matrix) - 3, np.where(shared, 1.0, 0.5 * bar_weights(norm(runs))))
        if truss.is_sound:
            return truss
        movement = np.random.default_rng(0).standard_normal(len(matrix))
        movement -= matrix @ np.linalg.lstsq(matrix, movement)[0]
        shape = np.zeros((len(self._system.model.joints), 3))
        shape[plate.joints] = movement.reshape(-1, 2) @ plate.axes[:2]
        if panels := name_folding_panels(self._system, shape, among=plate.joints):
            raise AnalysisError(*panels)
        text = f"Plate {plate.name} cannot carry shear: its bars do not make a rigid plane truss. Triangulate it."
        raise refusal("plate-panel", text, plate.joints, plate.members)
