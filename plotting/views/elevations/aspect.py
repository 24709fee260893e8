"""One true view: a direction to look in, and the members that are seen."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis.arrays import Array

from ..setting import Setting
from ..view import Draw, View


@dataclass(frozen=True, eq=False)
class Aspect:
    name: str  # such as "FRONT FACE"; empty for the elevation of a plane structure
    axes: Array  # (2, 3): rightwards and upwards on paper
    members: Array | None = None  # None for all
    kind: str = ""  # what several of them are called, such as "faces"
    others: tuple["Aspect", ...] = ()  # of the same pattern, and not drawn again
    whole: "Aspect | None" = None  # if this is one length of it

    def view(self, setting: Setting, what: str, draw: Draw, notes: Sequence[str] = (), subject: str = "") -> View:
        title = f"{self.name}: {what}" if self.name else what
        return View(setting.model, self.axes, title, draw, notes, subject, self.members)


def face_on(setting: Setting) -> Aspect:
    return Aspect("", setting.axes)
