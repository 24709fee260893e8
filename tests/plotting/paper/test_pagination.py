"""What must hold of any pages, for seeded mixtures of views, tables, text and headings."""

from itertools import combinations

import numpy as np
import pytest

from plotting.paper.pagination import DOCUMENT, SHEET, TIGHT_SHEET, TOP_LEFT, on_one_page, paginate
from plotting.paper.scene import Panel, Text
from plotting.paper.tables import Table, plain

A3, A4 = (380.0, 220.0), (180.0, 238.0)
STYLES = {
    "sheet": (A3, SHEET),
    "tight": (A3, TIGHT_SHEET),
    "left": (A3, TOP_LEFT),
    "document": (A4, DOCUMENT),
}


def view(name, wide, high):
    """Its origin is not at a corner, and its labels stand out to one side."""
    return Panel([Text(name, 0, 0)], (-9, -14, wide - 9, high - 14), window=(0, 0, wide - 11, high - 16))


def heading(name, wide):
    return Panel([Text(name, 0, -4)], (0, -8, wide, 0), keep_with_next=True)


def table(name, count, columns=2, **more):
    rows = [[f"#{name}.{k}", *["a cell " * (1 + 8 * (k % 11 == 10))] * (columns - 1)] for k in range(count)]
    return Table("TABLE", ["Name", *["Value"] * (columns - 1)], rows, **more)


def mixture(seed, room):
    """Blocks, and the names in them in reading order. A name starts with #."""
    rng, blocks, names = np.random.default_rng(seed), [], []
    for number in range(14):
        if rng.random() < 0.4:
            blocks.append(heading(f"#heading{number}", room[0]))
            names.append(f"#heading{number}")
        kind = rng.choice(["views", "table", "text"])
        count = rng.integers(1, {"views": 5, "table": rng.choice([12, 200]), "text": rng.choice([4, 40])}[kind])
        own = [f"#{number}.{k}" for k in range(count)]
        if kind == "views":
            blocks.append([view(name, *rng.uniform((30, 20), np.multiply(room, (0.7, 0.8)))) for name in own])
        elif kind == "table":
            blocks.append(table(number, count, rng.integers(2, 4), note="A note of some length. " * rng.integers(6)))
        else:
            blocks.append(plain("Title", [f"{name} {'word ' * rng.integers(60)}" for name in own], 110.0))
        names += own
    return blocks, names


def names_on(page):
    texts = (item.text for panel, _, _ in page.placed for item in panel.items if isinstance(item, Text))
    return [text.split()[0] for text in texts if text.startswith("#")]


def boxes_on(page):
    return [np.add(panel.box, (x, y, x, y)) for panel, x, y in page.placed]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", range(12))
def test_any_mixture_is_placed_once_in_order_inside_the_page_and_apart(seed, style):
    room = STYLES[style][0]
    blocks, names = mixture(seed, room)
    pages = paginate(blocks, *STYLES[style])
    assert [name for page in pages for name in names_on(page)] == names
    for page in pages:
        assert not names_on(page)[-1].startswith("#heading")
        boxes = boxes_on(page)
        assert np.all(np.min(boxes, axis=0)[:2] >= (-1e-3, -room[1] - 1e-3))
        assert np.all(np.max(boxes, axis=0)[2:] <= (room[0] + 1e-3, 1e-3))
        for one, other in combinations(boxes, 2):
            assert (np.minimum(one[2:], other[2:]) - np.maximum(one[:2], other[:2])).min() < -3


def test_a_long_table_stands_in_even_columns():
    (page,) = paginate([Table("TABLE", ["Name of the member"], [[f"#{k}"] for k in range(60)])], (110.0, 200.0))
    ((panel, _, _),) = page.placed
    lefts = [item.x for item in panel.items if isinstance(item, Text) and item.text.startswith("#")]
    assert np.unique(lefts, return_counts=True)[1].tolist() == [20, 20, 20]


@pytest.mark.parametrize("used", range(20, 230, 7))
def test_a_page_break_leaves_no_stray_row_and_parts_no_pair(used):
    wide = Table("TABLE", ["Name", *["A heading"] * 7], [[f"#{k}", *"abcdefg"] for k in range(30)], paired=True)
    counts = [len(names_on(page)) for page in paginate([view("view", 100, used), wide], A4)]
    assert sum(counts) == 30
    assert all(count == 0 or (count >= 4 and count % 2 == 0) for count in counts)


def test_a_table_wider_than_the_page_repeats_its_key_column():
    pages = paginate([table("t", 5, columns=30)], A4)
    assert all(box[2] <= A4[0] for page in pages for box in boxes_on(page))
    assert [name for page in pages for name in names_on(page)].count("#t.0") == sum(len(p.placed) for p in pages) > 1


def test_words_stay_with_the_figure_that_they_introduce():
    blocks = [view("#first", 100, 180), heading("#heading", 180), plain("", ["#words"], 180.0), view("#second", 90, 90)]
    assert list(map(names_on, paginate(blocks, A4))) == [["#first"], ["#heading", "#words", "#second"]]


def test_views_that_belong_together_share_a_sheet_unless_it_is_tight():
    blocks = [view("#0", 300, 100), [view("#1", 300, 100), view("#2", 300, 100)]]
    assert list(map(names_on, paginate(blocks, A3, SHEET))) == [["#0"], ["#1", "#2"]]
    assert list(map(names_on, paginate(blocks, A3, TIGHT_SHEET))) == [["#0", "#1"], ["#2"]]


def test_what_is_larger_than_a_page_has_one_to_itself():
    blocks = [view("#0", 50, 50), view("#1", 500, 500), plain("", ["#2 " + "word " * 280], 20.0), view("#3", 50, 50)]
    assert list(map(names_on, paginate(blocks, A4))) == [["#0"], ["#1"], ["#2"], ["#3"]]


def test_one_page_takes_all_the_views_or_none():
    views = [view(f"#{k}", 85, 115) for k in range(5)]
    assert len(on_one_page(views[:4], A4)) == 4
    assert not on_one_page(views, A4)
    assert not on_one_page([view("#wide", 181, 20)], A4)


def test_a_later_view_fills_the_hole_beside_a_tall_one():
    views = [view("#0", 85, 100), view("#tall", 85, 230), view("#2", 85, 100)]
    assert len(on_one_page(views, A4)) == 3
