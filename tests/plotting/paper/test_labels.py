"""The label placer, judged by the shapes that it draws."""

import numpy as np
import shapely

from plotting.paper.labels import Label, Placer, along
from plotting.paper.patches import Occupied, between_words, patch_along
from plotting.paper.scene import Text


def outline(start, end, half):
    return shapely.LineString([start, end]).buffer(half, cap_style="flat")


def test_overlaps_are_those_that_plane_geometry_finds():
    rng = np.random.default_rng(3)
    starts = rng.uniform(-80, 80, (300, 2))
    shapes = list(zip(starts, starts + rng.uniform(-45, 45, (300, 2)), rng.uniform(0.1, 3, 300), strict=True))
    taken, outlines = Occupied(), [outline(*shape) for shape in shapes[:30]]
    for shape in shapes[:30]:
        taken.add(patch_along(*shape))
    for shape in shapes[30:]:
        count = outline(*shape).intersects(outlines).sum()
        assert (taken.count(patch_along(*shape)), taken.hit(patch_along(*shape))) == (count, count > 0)


def test_a_label_with_one_place_moves_a_neighbour_that_has_two():
    free = Label("A", "name", (0, 0), [(0, 0, 0), (20, 0, 0)], strict=True)
    bound = Label("B", "name", (0, 0), [(1, 0, 0)], strict=True)
    items, left = Placer(False).place([free, bound], 0)
    assert not left
    assert {item.text: item.x for item in items} == {"A": 20, "B": 1}


def test_a_label_takes_a_leader_rather_than_lie_on_a_line():
    placer = Placer(False)
    placer.lines.add(patch_along((6, -30), (6, 30), 0.3))
    items, left = placer.place([along("123.4 T", "name", np.zeros(2), np.array([13.0, 0]), np.array([0, 1.0]))], 1)
    (text,) = (item for item in items if isinstance(item, Text))
    assert not left
    assert not shapely.Polygon(text.corners()).intersects(shapely.LineString([(6, -30), (6, 30)]))


def test_a_line_is_broken_at_a_text():
    text = Text("123.4 T", 25, 0.5, align="center", angle=30)
    pieces = shapely.linestrings(between_words(np.array([[(0.0, 0.0), (50.0, 0.0)]]), [text]))
    assert not shapely.Polygon(text.corners()).intersects(pieces).any()
    assert 35 < shapely.length(pieces).sum() < 50


def test_lines_added_together_cover_what_they_would_one_by_one():
    random = np.random.default_rng(3)
    starts = random.uniform(-40, 40, (300, 2))
    segments = np.stack([starts, starts + random.normal(size=(300, 2)) * random.choice([0, 1, 30], (300, 1))], axis=1)
    together, singly = Occupied(), Occupied()
    together.add_lines(segments, 0.3)
    for start, end in segments:
        singly.add(patch_along(start, end, 0.3))
    patches = [
        patch_along(point, point + random.normal(size=2) * 4, 2.0) for point in random.uniform(-50, 50, (300, 2))
    ]
    counts = list(map(singly.count, patches))
    assert list(map(together.count, patches)) == counts
    assert 0 in counts and max(counts) > 3
