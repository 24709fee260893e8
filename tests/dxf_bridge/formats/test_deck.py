import pytest

import dxf_bridge
from drafting import codes, forces

DECK = """<< 2D TRUSS ANALYSIS >>
A triangle
NN NE NM NDIM NEN NDN
3 3 1 2 2 2
ND NL NMPC
2 1 1
Node# X Y
1\t0\t0
2\t4\t3
3\t8\t0
Elem# N1 N2 Mat# Area TempRise
1 1 2 1 1 0
2 2 3 1 1 0
3 1 3 1 1 50
DOF# Displacement
1 0
2 -0.01
DOF# Load
4 -60
MAT# E Alpha
1 2E+05 1E-05
B1 i B2 j B3
-1 5 1 6 0
"""


def test_deck_with_a_sloped_roller(tmp_path):
    (deck := tmp_path / "deck.txt").write_text(DECK)
    dxf_bridge.convert(deck, tmp_path / "drawn.dxf")
    assert "units" not in codes(dxf_bridge.check(tmp_path / "drawn.dxf"))
    assert [m.code for m in dxf_bridge.convert(tmp_path / "drawn.dxf", tmp_path / "again.txt")] == ["not-held"]
    for name in ("deck.txt", "drawn.dxf", "again.txt"):
        run = dxf_bridge.analyse(tmp_path / name)
        assert forces(run) == pytest.approx([-50, -50, 10])  # the 45° roller pushes in by 30
        assert run.structures[0].solution["LOAD"].displacements[2, 0] == pytest.approx(8 * (10 / 2e5 + 5e-4))


@pytest.mark.parametrize(
    ("old", "new", "mentions"),
    [
        ("-1 5 1 6", "-1 3 1 6", "joint 2 to joint 3"),
        ("2 1 1\n", "2 2 1\n", "2 rows"),
        ("3 1 3 1", "3 1 9 1", "no node 9"),
        ("4 -60", "4 sixty", "Line 19"),
        ("3\t8", "2\t8", "twice"),
    ],
)
def test_bad_decks(tmp_path, old, new, mentions):
    (deck := tmp_path / "deck.txt").write_text(DECK.replace(old, new))
    with pytest.raises(dxf_bridge.Refused, match=mentions):
        dxf_bridge.analyse(deck)


@pytest.mark.parametrize(
    ("changes", "lines"),
    [
        ({"2\t4\t3": "2\t4e400\t3", "4 -60": "4 -60 0", "2E+05": "2E-300"}, [9, 19, 21]),
        ({"3 1 3 1": "3 1 9 1", "2 2 3 1 1": "2 2 3 1 0", "4 -60": "7 -60", "2E+05": "-1"}, [13, 14, 19, 21]),
    ],
)
def test_one_run_names_every_wrong_line(tmp_path, changes, lines):
    text = DECK
    for old, new in changes.items():
        text = text.replace(old, new)
    (deck := tmp_path / "deck.txt").write_text(text)
    assert sorted(int(m.text.split(":")[0].split()[1]) for m in dxf_bridge.check(deck).messages) == lines


def test_limits(tmp_path, monkeypatch):
    (deck := tmp_path / "deck.txt").write_text(DECK.replace("3\t8", "3\t8e20"))
    assert codes(dxf_bridge.check(deck)) == ["not-finite"]
    monkeypatch.setattr("dxf_bridge.limits.ENTITIES", 5)
    assert codes(dxf_bridge.check(deck)) == ["limit"]
