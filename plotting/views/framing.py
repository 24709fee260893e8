"""The members of a view as a drafter names them: chords, verticals, diagonals, columns."""

from functools import cached_property

import numpy as np

from analysis.arrays import Array, groups, members_at_joints, norm, unit
from analysis.model.parts import find_chords, find_legs
from analysis.model.topology import straight_runs

from ..order import natural
from .canvas import Canvas, bare_columns

TOP, BOTTOM, VERTICALS, DIAGONALS = "Top chord", "Bottom chord", "Verticals", "Diagonals"
COLUMNS, KNEES, LEGS, HORIZONTALS = "Columns", "Knee braces", "Legs", "Horizontals"
LENGTHWISE, CROSSWISE, SLOPING = "Lengthwise members", "Cross members", "Sloping members"
SQUARE = 0.01  # the sine of the angle within which lines count as parallel
CLOSE = 1e-3  # mm on the sheet
MOST_MEMBERS = 600  # beyond this, chords are not searched for


class ViewFraming:
    """Indices here count along `canvas.members`."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.joints = canvas.model.members[canvas.members]
        self.ends = canvas.points[self.joints]
        self.lows, self.highs = self.ends.min(axis=1), self.ends.max(axis=1)
        self.lengths = norm(self.ends[:, 1] - self.ends[:, 0])
        self.directions = unit(self.ends[:, 1] - self.ends[:, 0])
        self.meeting = members_at_joints(len(canvas.points), self.joints)
        wide, high = np.ptp(canvas.true_points[canvas.joints], axis=0)
        foot, head = bare_columns(canvas.true_points[self.joints])  # a truss on tall columns is no tower
        self.is_tall = bool(high - (head - foot) > 1.3 * wide)
        self.is_plan = bool(abs(canvas.projection.axes[1] @ canvas.model.up) < 0.1)

    def called(self, *run: int) -> str:
        """A member or a straight run, by its end joints."""
        joints, counts = np.unique(self.joints[list(run)], return_counts=True)
        names = sorted(map(self.canvas.model.joint_name, joints[counts == 1]), key=natural)
        return (" to " if any("-" in name for name in names) else "-").join(names)

    def is_tail(self, index: int) -> bool:
        """Whether it has a free end."""
        supported = self.canvas.model.supported
        return any(len(self.meeting[joint]) == 1 and not supported[joint] for joint in self.joints[index])

    @cached_property
    def straights(self) -> Array:
        """A label for each member, shared along a straight line."""
        return straight_runs(self.canvas.points, self.joints, max_turn=np.degrees(SQUARE))

    @cached_property
    def names(self) -> Array:
        level, upright = np.abs(self.directions[:, 1]) < SQUARE, np.abs(self.directions[:, 0]) < SQUARE
        names = np.full(len(level), DIAGONALS, dtype=object)
        if self.is_plan:
            names[level], names[upright] = (CROSSWISE, LENGTHWISE) if self.is_tall else (LENGTHWISE, CROSSWISE)
            return names
        names[level], names[upright] = HORIZONTALS, VERTICALS
        if len(names) > MOST_MEMBERS:
            return names
        if self.is_tall:
            names[find_legs(self.canvas.points, self.joints, self.straights, CLOSE)] = LEGS
            return names
        for run in groups(self.straights):
            foot = self.joints[run].ravel()[self.ends[run, :, 1].argmin()]
            if upright[run[0]] and len(self.meeting[foot]) == 1 and self.canvas.model.supported[foot]:
                names[run] = COLUMNS
        chords = find_chords(self.canvas.points, self.joints, self.straights, CLOSE)
        names[chords.top], names[chords.bottom] = TOP, BOTTOM
        on_a_column = np.isin(self.joints, self.joints[names == COLUMNS]).any(axis=1)
        names[chords.nothing_below & (names == DIAGONALS) & on_a_column] = KNEES
        if not chords.top.any():  # nothing is over anything else, as in a portal frame
            names[chords.nothing_above & ~upright & ~level] = SLOPING
        return names

    def each(self) -> dict[str, Array]:
        return {name: np.flatnonzero(self.names == name) for name in dict.fromkeys(self.names.tolist())}
