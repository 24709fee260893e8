"""What passes between plates: how loads are resolved into them, and the unknown forces that link them.

An *entry* is one number at one joint: a component of the force on a plate, in the plate's own axes,
or a reaction. At each joint the entries must add up to the load.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise

import numpy as np
from scipy import sparse

from ..arrays import Array, Sparse, groups, norm, unit
from ..model.topology import straight_runs
from ..results.workings import Plate, Unknown
from ..solver.assembly import System, spring_rows


class PlateInterfaces:
    def __init__(self, system: System, plates: list[Plate], tolerance: float) -> None:
        model = system.model
        self._system, self.plates, self.tolerance = system, plates, tolerance
        self.first_entry = np.cumsum([0, *(2 * len(plate.joints) for plate in plates)])
        self.at: dict[int, dict[int, int]] = defaultdict(dict)  # joint → plate → its first entry there
        for index, plate in enumerate(plates):
            for place, joint in enumerate(plate.joints.tolist()):
                self.at[joint][index] = int(self.first_entry[index]) + 2 * place
        sprung, axis = spring_rows(model)
        fixed, direction = np.nonzero(model.fixed[:, :3])
        self.spring_entries = self.first_entry[-1] + np.arange(len(sprung))
        self.restraint_joints = np.concatenate([sprung, fixed])
        self.restraint_directions = np.vstack([np.eye(3)[axis], model.support_axes[fixed, direction]])
        self.unknowns: list[Unknown] = []
        self._columns: list[tuple[Array, Array]] = []
        self.edges: dict[int, list[Unknown]] = defaultdict(list)
        self._add_edge_shears()
        resolved = []
        for joint in sorted(self.at):
            here = _PlateJoint(self, joint)
            resolved += [
                (here.entries, here.resolve(load), system.width * joint + k) for k, load in enumerate(np.eye(3))
            ]
            for unknown, values in here.further_unknowns():
                self.unknowns.append(unknown)
                self._columns.append((here.entries, values))
        count = int(self.first_entry[-1]) + len(self.restraint_joints)
        self.resolution = _matrix(resolved, (count, system.compatibility.shape[1]))
        self.forces = _matrix([(*column, k) for k, column in enumerate(self._columns)], (count, len(self._columns)))

    def _add_edge_shears(self) -> None:
        points, bars = self._system.ideal.joints, self._system.ideal.bars
        plates_of, shared = defaultdict(list), defaultdict(list)
        for index, plate in enumerate(self.plates):
            for bar in plate.bars.tolist():
                plates_of[bar].append(index)
        for bar, plates in plates_of.items():
            for pair in pairwise(plates):
                shared[pair].append(bar)
        for pair, chosen in sorted(shared.items()):
            ends = bars[chosen]
            runs = points[ends[:, 1]] - points[ends[:, 0]]
            for edge in groups(straight_runs(points, ends, max_turn=0.8)):
                joints, where = np.unique(ends[edge], return_inverse=True)
                along = (points[joints] - points[joints[0]]) @ runs[edge[0]]
                first, last = sorted((int(joints[along.argmin()]), int(joints[along.argmax()])))
                unknown = Unknown("edge shear", pair, (first, last), unit(points[last] - points[first]))
                shares = np.bincount(where.ravel(), np.repeat(norm(runs[edge]), 2))  # spread evenly along the edge
                entries = [[self.at[joint][plate] + k for plate in pair for k in (0, 1)] for joint in joints.tolist()]
                self.unknowns.append(unknown)
                values = np.outer(shares / shares.sum(), self.passing(unknown))
                self._columns.append((np.ravel(entries), values.ravel()))
                for joint in joints.tolist():
                    self.edges[joint].append(unknown)

    def passing(self, unknown: Unknown) -> Array:
        one, other = (self.plates[plate].axes[:2] @ unknown.direction for plate in unknown.plates)
        return np.concatenate([one, -other])


class _PlateJoint:
    def __init__(self, interfaces: PlateInterfaces, joint: int) -> None:
        self._interfaces, self._joint, self._tolerance = interfaces, joint, interfaces.tolerance
        self._plates = list(interfaces.at[joint])
        self._axes = np.array([interfaces.plates[plate].axes for plate in self._plates])
        restraints = np.flatnonzero(interfaces.restraint_joints == joint)
        self._rigid = restraints >= len(interfaces.spring_entries)
        self._restraints = interfaces.restraint_directions[restraints]
        on_plates = [entry + k for entry in interfaces.at[joint].values() for k in (0, 1)]
        self.entries = np.array([*on_plates, *(interfaces.first_entry[-1] + restraints)])
        self._sum = np.vstack([self._axes[:, :2].reshape(-1, 3), -self._restraints]).T
        self._edges = interfaces.edges[joint]
        self._fold = next((self._columns(edge.plates) for edge in self._edges if self._is_fold(edge.plates)), None)

    def resolve(self, load: Array) -> Array:
        values = np.zeros(len(self.entries))
        direct = self._restraints @ load * self._rigid  # goes straight to the support
        values[2 * len(self._plates) :] = -direct
        load = load - direct @ self._restraints
        if norm(load) < 1e-14:
            return values
        columns = self._fold or self._in_plane(load) or list(range(len(values)))
        values[columns] += self._components(load, columns)
        return values

    def further_unknowns(self) -> Iterator[tuple[Unknown, Array]]:
        """Every way forces can balance here that the edge shears do not already cover."""
        _, sizes, directions = np.linalg.svd(self._sum)
        balanced = directions[np.count_nonzero(sizes > self._tolerance) :]
        basis = np.zeros((0, len(balanced)))
        for unknown, values in self._candidates(balanced):
            if len(basis) == len(balanced):
                return
            new = balanced @ values
            new -= basis.T @ (basis @ new)
            # Warp makes a force that is already covered look slightly new; a later candidate is then the better one.
            least = self._tolerance if unknown.kind == "edge shear" else min(30 * self._tolerance, 0.2)
            if norm(new) > least * norm(values):
                basis = np.vstack([basis, unit(new)])
                if unknown.kind != "edge shear":
                    yield unknown, values

    def _candidates(self, balanced: Array) -> Iterator[tuple[Unknown, Array]]:
        joint, count = (self._joint,), len(self._plates)
        for edge in self._edges:
            yield edge, self._between(edge)
        edged = {edge.plates for edge in self._edges}
        pairs = [
            ((self._plates[a], self._plates[b]), self._axes[a], self._axes[b]) for a, b in combinations(range(count), 2)
        ]
        lines = [(pair, one, np.cross(one[2], other[2])) for pair, one, other in pairs]
        axes = [(pair, axis) for pair, one, line in lines if norm(line) <= self._tolerance for axis in one[:2]]
        axes += [(pair, unit(line)) for pair, _, line in lines if norm(line) > self._tolerance and pair not in edged]
        for pair, direction in axes:
            yield (unknown := Unknown("joint force", pair, joint, direction)), self._between(unknown)
        for index, direction in enumerate(self._restraints):
            own = self._in_plane(direction)
            columns = own or list(range(2 * count))
            values = np.zeros(len(self.entries))
            values[2 * count + index] = 1.0
            if norm(self._sum[:, columns] @ self._components(direction, columns) - direction) > self._tolerance:
                columns = [column for column in range(len(values)) if column != 2 * count + index]
            values[columns] = self._components(direction, columns)
            if norm(self._sum @ values) <= self._tolerance:
                plates = (self._plates[own[0] // 2],) if own else tuple(self._plates)
                yield Unknown("reaction", plates, joint, direction), values
        for values in balanced:
            yield Unknown("joint force", tuple(self._plates), joint, unit(values[:2] @ self._axes[0, :2])), values

    def _components(self, force: Array, columns: list[int]) -> Array:
        return np.linalg.lstsq(self._sum[:, columns], force, rcond=self._tolerance)[0]

    def _between(self, unknown: Unknown) -> Array:
        values = np.zeros(len(self.entries))
        values[self._columns(unknown.plates)] = self._interfaces.passing(unknown)
        return values

    def _columns(self, plates: tuple[int, ...]) -> list[int]:
        return [2 * self._plates.index(plate) + k for plate in plates for k in (0, 1)]

    def _in_plane(self, force: Array) -> list[int]:
        is_in = np.abs(self._axes[:, 2] @ unit(force)) <= self._tolerance
        return self._columns((self._plates[int(is_in.argmax())],)) if is_in.any() else []

    def _is_fold(self, pair: tuple[int, ...]) -> bool:
        one, other = (self._interfaces.plates[plate] for plate in pair)
        return one.is_roof and other.is_roof and bool(norm(np.cross(one.axes[2], other.axes[2])) > 3 * self._tolerance)


def _matrix(columns: list[tuple[Array, Array, int]], shape: tuple[int, int]) -> Sparse:
    rows = np.concatenate([np.zeros(0, int), *(entries for entries, _, _ in columns)])
    values = np.concatenate([np.zeros(0), *(values for _, values, _ in columns)])
    which = np.repeat([column for _, _, column in columns], [len(entries) for entries, _, _ in columns]).astype(int)
    return sparse.csr_array((values, (rows, which)), shape=shape)
