"""Which joint or member a note means."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.arrays import Array, groups
from analysis.findings import counted
from analysis.loading.picks import points_within
from analysis.model.topology import straight_runs

from ..drawing.content import DrawnEntity, sides_of
from ..messages import place_text, significant
from ..notes.kinds import PICKS, RANGES, WHERE
from ..notes.note import Note
from .filters import PickFilter
from .joining import MemberLines
from .network import Network, Orientation, among, orient
from .source import Source, checked_layers

BLOCK_WITHIN, BESIDE_WITHIN, TEXT_WITHIN, RUNNER_UP = 0.05, 0.10, 0.25, 1.5


@dataclass(frozen=True)
class OnMember:
    member: int
    along: float  # fraction


@dataclass(frozen=True, eq=False)
class MemberSet:
    """Some members and their joints, each in order."""

    members: Array
    joints: Array


def between_joints(network: Network, point: Array) -> list[OnMember]:
    """The members that a point sits on, if it is on no joint."""
    if network.tree.query(point)[0] <= network.tolerance:
        return []
    member, along, gap = network.index.around(point)
    return [OnMember(int(m), float(a)) for m, a in zip(member[gap <= network.tolerance], along, strict=False)]


class Picker:
    def __init__(self, source: Source, lines: MemberLines, network: Network, tails: Array) -> None:
        self.source, self.lines, self.network = source, lines, network
        self.notes, self.measure, self.units = source.notes, source.measure, source.measure.units
        self.used: set[DrawnEntity] = set()  # symbols and faces that some note has taken
        self.used_lines: list[int] = []  # lines that are part of an arrow
        self.picked_layers: set[str] = set()
        self.filter = PickFilter(source, network, self.orientations, tails)
        self.section_labels = np.zeros(len(lines.ends), int)  # equal for lines of the same section
        self.picked: dict[tuple[Note, str], Array] = {}  # the joints or members that each note took
        self.loaded_out_of_plane: dict[int, Note] = {}  # plane structures, by group, with the note that does so
        self._drawn: dict[frozenset[str], MemberSet] = {}  # on each set of layers that a note has named

    @cached_property
    def orientations(self) -> list[Orientation]:
        """Of each of the network's groups."""
        network = self.network
        return [orient(network.joints[joints], network.tolerance, self.measure.up) for joints in groups(network.group)]

    @cached_property
    def boxes(self) -> list[Array]:
        """The lowest and the highest corner of each of the network's groups."""
        each = (self.network.joints[joints] for joints in groups(self.network.group))
        return [np.array([points.min(axis=0), points.max(axis=0)]) for points in each]

    @cached_property
    def all_in_space(self) -> bool:
        return all(orientation.normal is None for orientation in self.orientations)

    def free_lines(self, member_layers: set[str]) -> Array:
        """The lines on note layers that nothing has taken yet."""
        content, words = self.source.content, self.notes.vocabulary
        lines = content.lines_on(
            {layer for layer in self.source.survey.layers if words.is_note_layer(layer)} - member_layers
        )
        taken = [*sides_of([face for face in content.faces if face in self.used]), *self.used_lines]
        return np.setdiff1d(lines, taken).astype(int)

    @cached_property
    def runs(self) -> Array:
        """A label for each member: its run."""
        network, layers = self.network, np.unique(self.lines.layers, return_inverse=True)[1]
        alike = layers * len(layers) + self.section_labels
        return straight_runs(network.joints, network.members, alike[network.line], network.tolerance)

    @cached_property
    def beam_neighbours(self) -> dict[int, list[int]]:
        """For each joint, the far ends of the bending members that start there."""
        neighbours = defaultdict(list)
        for start, end in self.network.members[self.bending].tolist():
            neighbours[start].append(end)
        return neighbours

    @property
    def bending(self) -> Array:
        """Which members are beams."""
        return self.lines.bending[self.network.line]

    def is_beam(self, member: int) -> bool:
        return bool(self.lines.bending[self.network.line[member]])

    def layers_of(self, note: Note) -> list[str]:
        layers = checked_layers(self.notes, note, self.source.survey.layers)
        self.picked_layers.update(layers)
        return layers

    def joints(self, note: Note) -> list[int | OnMember]:
        drawn, placed = self._unfiltered_joints(note)
        if (len(drawn) or placed) and note.has(PICKS):
            marked = [each for each in placed if isinstance(each, int)]
            kept = self.filter.joints(note, np.union1d(drawn, marked) if marked else drawn)
            drawn = kept[among(kept, drawn)]
            placed = [each for each in placed if self._lets_through(note, each, kept)]
            self.require_some(note, "joint", len(drawn) + len(placed))
        picked = list(dict.fromkeys([*drawn.tolist(), *placed]))
        self.picked[note, "joint"] = np.array([each for each in picked if isinstance(each, int)], dtype=int)
        return picked

    def _unfiltered_joints(self, note: Note) -> tuple[Array, list[int | OnMember]]:
        """Those of the members on its layers, or all; and what it or its POINTs stand on."""
        if note.is_placed:
            drawn, points = np.zeros(0, int), [note]
        elif "LAYER" in note.values:
            layers, points = self._layers_and_points(note)
            drawn = self._on(layers).joints
        else:
            drawn, points = self._everything.joints, []
        return drawn, [found for point in points if (found := self.joint_at(point)) is not None]

    def _lets_through(self, note: Note, place: int | OnMember, joints: Array) -> bool:
        if isinstance(place, int):
            return bool(among(np.array(place), joints))
        start, end = self.network.end_points[place.member]
        inside = points_within(start + place.along * (end - start), self.measure.ranges(note), self.network.tolerance)
        return bool(inside and self.filter.named_members(note)[place.member] and "JOINT" not in note.values)

    def members(self, note: Note) -> Array:
        """With any that lie only partly in its ranges."""
        members = self.unfiltered_members(note)
        if len(members) and note.has(PICKS):
            members = self.filter.members(note, members)
            self.require_some(note, "member", len(members))
        self.picked[note, "member"] = members
        return members

    def whole_members(self, note: Note) -> Array:
        """For what cannot act on part of a member."""
        network, members = self.network, self.members(note)
        ends = network.end_points[members]
        whole = points_within(ends, self.measure.ranges(note), network.tolerance).all(axis=1)
        if len(members):
            self.require_some(note, "whole member", whole.sum())
        if whole.any() and not whole.all():
            start, end = map(place_text, ends[whole.argmin()])
            text = f"its range ends inside {counted((~whole).sum(), 'member')}, such as that from {start} to {end}."
            self.notes.warn(note, "assumed", f"{text} Only members wholly in the range were taken.")
        self.picked[note, "member"] = members[whole]
        return members[whole]

    def unfiltered_members(self, note: Note) -> Array:
        """The members on its layers, or else at its place, or else all."""
        if "LAYER" in note.values:
            members, points = self.on_layers(note)
        elif note.is_placed:
            members, points = np.zeros(0, int), [note]
        else:
            return self._everything.members
        picked = [found for point in points if (found := self._member(point)) is not None]
        return np.union1d(members, picked).astype(int) if picked else members

    def onto(self, note: Note) -> Array:
        """The members on the layers that its ONTO names."""
        layers = frozenset(checked_layers(self.notes, note, self.source.survey.layers, "ONTO"))
        members = self._on(layers).members
        if layers and not len(members):
            self.notes.error(note, f"ONTO={note.values['ONTO']} holds no visible member.", "no-layer")
        return members

    def require_some(self, note: Note, what: str, count: int) -> None:
        if count or note in self.notes.in_error or (note.kind == "SECTION" and note.from_office):
            return
        keys = " ".join(f"{key}={note.values[key]}" for key in WHERE if key in note.values)
        low, high = self.network.joints.min(axis=0), self.network.joints.max(axis=0)
        spans = [
            f" The members lie in {key}={significant(low[axis], 8)}..{significant(high[axis], 8)}."
            for axis, key in enumerate(RANGES)
            if key in note.values
        ]
        self.notes.error(note, f"{keys} picks no {what}.{''.join(spans)}", "no-target")

    def on_layers(self, note: Note) -> tuple[Array, list[Note]]:
        """The members there, in order, and the note as if it stood on each POINT."""
        layers, points = self._layers_and_points(note)
        return self._on(layers).members, points

    def _layers_and_points(self, note: Note) -> tuple[frozenset[str], list[Note]]:
        layers = frozenset(self.layers_of(note))
        pointed = layers.difference(self._members_by_layer)
        marks = [m for m in self.source.content.marks if m.kind == "POINT" and m.layer in pointed] if pointed else []
        self.used.update(marks)
        if layers and not marks and pointed == layers:
            self.notes.error(note, f"LAYER={note.values['LAYER']} holds no visible member or POINT.", "no-layer")
        points = [
            replace(note, spelling="block", origin=f"{note.origin}: the POINT", at=m.points[0], handle=m.handle)
            for m in marks
        ]
        return layers, points

    def _on(self, layers: frozenset[str]) -> MemberSet:
        if layers not in self._drawn:
            each = [member for layer in layers for member in self._members_by_layer.get(layer, ())]
            members = np.unique(np.array(each, dtype=int))
            self._drawn[layers] = MemberSet(members, np.unique(self.network.members[members]))
        return self._drawn[layers]

    @cached_property
    def _everything(self) -> MemberSet:
        return MemberSet(np.arange(len(self.network.members)), np.arange(len(self.network.joints)))

    @cached_property
    def _members_by_layer(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {layer: [] for layer in self.lines.layers}
        for member, line in self.network.pieces.tolist():
            found[self.lines.layers[line]].append(member)
        return found

    def _place(self, note: Note) -> Array | None:
        if note.at is None:
            self.notes.error(
                note, f"{note.kind} needs AT=x,y{'' if note.kind in ('JOINT', 'MEMBER', 'MARK') else ' or LAYER='}."
            )
            return None
        return self.network.seen(note.at)

    def joint_at(self, note: Note) -> int | OnMember | None:
        network = self.network
        if (point := self._place(note)) is None:
            return None
        gaps, joints = network.tree.query(point, k=2)
        if gaps[0] <= network.tolerance:
            return int(joints[0])
        if note.is_on_target and note.kind not in ("JOINT", "RELEASE") and (carriers := between_joints(network, point)):
            close = gaps[0] <= BLOCK_WITHIN * network.typical
            if len(carriers) == 1 and (self.is_beam(carriers[0].member) or not close):
                if close:
                    self.notes.warn(
                        note, "off-target", f"it acts on the member, {self.units.of_length(gaps[0])} from the joint."
                    )
                return carriers[0]
            if not close:
                text = "it sits where members cross without a joint. Mark the crossing with a POINT."
                self.notes.error(note, text, "no-target", local=True)
                return None
        return int(joints[0]) if self._is_clear(note, "joint", gaps, network.joints[joints]) else None

    def _member(self, note: Note) -> int | None:
        if (point := self._place(note)) is None:
            return None
        members, _, gaps = self.network.index.around(point, 2 * self.network.tolerance)
        middles = self.network.end_points[members[:2]].mean(axis=1)
        return int(members[0]) if self._is_clear(note, "member", np.append(gaps, np.inf), middles) else None

    def _is_clear(self, note: Note, what: str, gaps: Array, places: Array) -> bool:
        tolerance, typical = self.network.tolerance, self.network.typical
        away = f"it is {self.units.of_length(gaps[0])} from the nearest {what}, at {place_text(places[0])}"
        if gaps[0] > max(tolerance, (BLOCK_WITHIN if note.is_on_target else TEXT_WITHIN) * typical):
            near = self.network.index.nearest(self.network.seen(note.at))[1] <= TEXT_WITHIN * typical
            self.notes.error(note, f"{away}. Move it on to the {what} it is meant for.", "no-target", local=near)
            return False
        if (gaps[1] <= tolerance and what == "member") or (gaps[0] > tolerance and gaps[1] < RUNNER_UP * gaps[0]):
            text = (
                f"it could mean the {what} at {place_text(places[0])} or that at {place_text(places[1])}. "
                "Move it nearer to one."
            )
            self.notes.error(note, text, "no-target", local=True, places=list(places[:2]))
            return False
        if gaps[0] > max(tolerance, 0 if note.is_on_target else BESIDE_WITHIN * typical):
            self.notes.warn(note, "off-target", f"{away}, and was taken to mean it.")
        return True

    def structure(self, note: Note) -> int | None:
        """A mark stands well clear of its structure, so only the runner-up rule applies."""
        if note.at is None and len(only := np.unique(self.network.member_group)) == 1:
            return int(only[0])
        if (point := self._place(note)) is None:
            return None
        members, _, gaps = self.network.index.around(point)
        groups = self.network.member_group[members]
        if (gaps[groups != groups[0]] < RUNNER_UP * gaps[0]).any():
            self.notes.error(note, "it is about as near to two structures. Move it nearer to one.", "no-target")
            return None
        return int(groups[0])

    def gap_to_joint(self, point: Array) -> float:
        return float(self.network.tree.query(self.network.seen(point))[0])
