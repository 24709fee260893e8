"""The two places for the views: among the boxes, or after them on a sheet too small for both."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from ...paper.pagination import Placed, Room, shifted
from ...paper.scene import Box
from ..lead import Lead
from .arrangement import Arrangement
from .heading import HEAD

INSET = 2.5  # mm between the views and the boxes
LEAST_ROOM = (110.0, 60.0)

Page = tuple[float, Placed]  # with the width that it leaves for its heading


def is_enough(room: Room) -> bool:
    return room[0] >= LEAST_ROOM[0] and room[1] >= LEAST_ROOM[1]


class Layout(ABC):
    """In a frame whose top left corner is at (0, 0)."""

    @property
    @abstractmethod
    def room(self) -> Room:
        """For the views."""

    @abstractmethod
    def pages(self, lead: Lead) -> list[Page]: ...

    @property
    def blemish(self) -> float:
        """Its holes and stray boxes, as a share of the frame."""
        return 0.0

    def with_air(self) -> list["Layout"]:
        """Itself, and the same with its tables spread."""
        return [self]

    def holds(self, lead: Lead) -> bool:
        left, bottom, right, top = _extent(lead)
        return right - left <= self.room[0] + 1e-6 and top - bottom <= self.room[1] + 1e-6

    def emptiness(self, lead: Lead) -> float:
        return 0.0

    def _centred(self, lead: Lead, below: float) -> Placed:
        left, bottom, right, top = _extent(lead)
        wide, high = self.room
        return shifted(lead.placed, INSET + (wide - left - right) / 2, below - INSET - (high + top + bottom) / 2)


@dataclass(frozen=True, eq=False)
class Among(Layout):
    boxes: Arrangement

    @property
    def room(self) -> Room:
        wide, high = self.boxes.room
        return wide - 2 * INSET, high - HEAD - 2 * INSET

    @property
    def blemish(self) -> float:
        return min(self.boxes.holes + 0.02 * self.boxes.strays, 0.9)

    def with_air(self) -> list[Layout]:
        return [Among(replace(self.boxes, air=air)) for air in (0.0, 0.5, 1.0)]

    def emptiness(self, lead: Lead) -> float:
        """As a share of the frame. A hole in a box looks worse than space around the views, and so does a tight fit."""
        left, bottom, right, top = _extent(lead)
        (wide, high), frame = self.room, self.boxes.frame
        is_tight = min(wide - (right - left), high - (top - bottom)) < 2 * INSET
        return wide * high / (frame[0] * frame[1]) + 2.5 * self.blemish + (0.03 if is_tight else 0.0)

    def pages(self, lead: Lead) -> list[Page]:
        return [(self.boxes.room[0], [*self.boxes.placed(), *self._centred(lead, -HEAD)])]


@dataclass(frozen=True, eq=False)
class After(Layout):
    frame: Room
    boxes: list[Page]
    left: float  # the height that is free at the foot of the last page

    @property
    def _shares_a_page(self) -> bool:
        return self.left > 0.55 * self.frame[1]

    @property
    def room(self) -> Room:
        high = self.left if self._shares_a_page else self.frame[1] - HEAD
        return self.frame[0] - 2 * INSET, high - 2 * INSET

    def pages(self, lead: Lead) -> list[Page]:
        if self._shares_a_page:
            *before, (wide, last) = self.boxes
            return [*before, (wide, [*last, *self._centred(lead, self.left - self.frame[1])])]
        return [*self.boxes, (self.frame[0], self._centred(lead, -HEAD))] if lead.placed else self.boxes


def _extent(lead: Lead) -> Box:
    boxes = np.array([np.add(panel.box, (x, y, x, y)) for panel, x, y in lead.placed] or [np.zeros(4)])
    (left, bottom, _, _), (_, _, right, top) = boxes.min(axis=0).tolist(), boxes.max(axis=0).tolist()
    return left, bottom, right, top
