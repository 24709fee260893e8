"""The geometry of standard trusses: lines with their layers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

Point = tuple[float, ...]
Profile = Callable[[float], float]  # height at a fraction of the span


@dataclass(eq=False)
class TrussLayout:
    lines: list[tuple[str, Point, Point]] = field(default_factory=list)
    supports: list[tuple[str, Point, dict[str, str]]] = field(default_factory=list)
    top: list[Point] = field(default_factory=list)  # the joints that a roof loads
    faces: list[list[Point]] = field(default_factory=list)

    def add_members(self, layer: str, *points: Point) -> None:
        self.lines += [(layer, start, end) for start, end in pairwise(points) if start != end]


def peaked(part: float) -> float:
    return 1 - abs(2 * part - 1)


def arched(part: float) -> float:
    return 4 * part * (1 - part)


def _chords(top: list[Point], bottom: list[Point]) -> TrussLayout:
    layout = TrussLayout(supports=[("PIN", bottom[0], {}), ("ROLLER", bottom[-1], {})], top=top)
    layout.add_members("TOP-CHORD", *top)
    layout.add_members("BOTTOM-CHORD", *bottom)
    return layout


def _points(span: float, parts: list[float], height: Profile) -> list[Point]:
    return [(span * part, height(part)) for part in parts]


def panelled(
    span: float, panels: int, upper: Profile, lower: Profile, pratt: bool, end_posts: bool = True
) -> TrussLayout:
    """Verticals, and diagonals that fall towards mid-span (Pratt) or rise towards it (Howe)."""
    parts = [k / panels for k in range(panels + 1)]
    top, bottom = _points(span, parts, upper), _points(span, parts, lower)
    layout = _chords(top, bottom)
    for k in range(panels + 1) if end_posts else range(1, panels):
        layout.add_members("WEB", bottom[k], top[k])
    for k in range(panels):
        if top[k] != bottom[k] and top[k + 1] != bottom[k + 1]:  # an end panel that closes is a triangle already
            layout.add_members(
                "WEB", *((top[k], bottom[k + 1]) if (2 * k < panels) == pratt else (bottom[k], top[k + 1]))
            )
    return layout


def warren(span: float, panels: int, upper: Profile, lower: Profile, ridge: bool) -> TrussLayout:
    middles = [(k + 0.5) / panels for k in range(panels)]
    bottom, peaks = _points(span, [k / panels for k in range(panels + 1)], lower), _points(span, middles, upper)
    post = [0.5] if ridge and panels % 2 == 0 else []
    layout = _chords(top := _points(span, sorted([0.0, *middles, *post, 1.0]), upper), bottom)
    layout.add_members(
        "WEB", top[0], *(point for pair in zip(bottom, peaks, strict=False) for point in pair), bottom[-1], top[-1]
    )
    if post:
        layout.add_members("WEB", bottom[panels // 2], (span / 2, upper(0.5)))
    return layout


def fink(span: float, panels: int, depth: float) -> TrussLayout:
    """A W of webs; with more panels, a longer zigzag."""
    top = _points(span, [k / panels for k in range(panels + 1)], lambda part: depth * peaked(part))
    bottom = _points(span, [k / (panels - 1) for k in range(panels)], lambda _: 0.0)
    layout = _chords(top, bottom)
    layout.add_members("WEB", *[point for pair in zip(top[1:], bottom[1:], strict=False) for point in pair][:-1])
    return layout


def on_columns(truss: TrussLayout) -> TrussLayout:
    feet = [point for _, point, _ in truss.supports]
    truss.supports = [("FIXED", (x, 0.0), {}) for x, _ in feet]
    for foot, head in zip(feet, (truss.top[0], truss.top[-1]), strict=True):
        truss.add_members("COLUMN", (foot[0], 0.0), foot, head)
    return truss


def folded_plate(span: float, width: float, depth: float, panels: int, bays: int) -> TrussLayout:
    """Folds run along X. The eaves rest on walls, and each valley on a support at both gables."""
    folds = [
        [(span * k / panels, width * f / (2 * bays), depth * (f % 2)) for k in range(panels + 1)]
        for f in range(2 * bays + 1)
    ]
    layout = TrussLayout(top=[point for fold in folds for point in fold])
    for fold in folds:
        layout.add_members("CHORD", *fold)
    for section in zip(*folds, strict=True):
        layout.add_members("RAFTER", *section)
    for index, (one, other) in enumerate(pairwise(folds)):
        low, high = (other, one) if index % 2 else (one, other)
        for k in range(panels):
            layout.add_members("WEB", *((high[k], low[k + 1]) if 2 * k < panels else (low[k], high[k + 1])))
        layout.faces.append([one[0], one[-1], other[-1], other[0]])
    for end in (0, -1):
        layout.add_members("TIE", *(fold[end] for fold in folds[::2]))
    valley_ends = [fold[end] for fold in folds[2:-1:2] for end in (0, -1)]
    _support_on_rollers(layout, [*folds[0], *folds[-1], *valley_ends], pin=folds[0][0], guide=folds[0][-1])
    return layout


def double_layer(span: float, width: float, depth: float, panels: int, bays: int) -> TrussLayout:
    """Square on offset square, borne all round the top layer."""
    top = [[(span * i / panels, width * j / bays, depth) for j in range(bays + 1)] for i in range(panels + 1)]
    low = [[(span * (i + 0.5) / panels, width * (j + 0.5) / bays, 0.0) for j in range(bays)] for i in range(panels)]
    layout = TrussLayout(
        top=[point for row in top for point in row], faces=[[top[0][0], top[-1][0], top[-1][-1], top[0][-1]]]
    )
    for layer, rows in (("TOP-CHORD", top), ("BOTTOM-CHORD", low)):
        for row in (*rows, *zip(*rows, strict=True)):
            layout.add_members(layer, *row)
    layout.lines += [
        ("WEB", low[i][j], top[i + a][j + b])
        for i in range(panels)
        for j in range(bays)
        for a in (0, 1)
        for b in (0, 1)
    ]
    _support_on_rollers(
        layout, [*top[0], *top[-1], *(row[end] for row in top[1:-1] for end in (0, -1))], top[0][0], top[-1][0]
    )
    return layout


def _support_on_rollers(layout: TrussLayout, joints: list[Point], pin: Point, guide: Point) -> None:
    """Rollers, with just enough lateral restraint to be stable in plan."""
    layout.supports = [("PIN", pin, {}), ("SUPPORT", guide, {"FIX": "Y Z"})]
    layout.supports += [("ROLLER", joint, {}) for joint in joints if joint not in (pin, guide)]
