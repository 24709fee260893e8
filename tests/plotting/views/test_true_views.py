"""The true views of a space structure follow from its geometry, however it is turned."""

import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import analysis
from plotting.job import Job, Subject
from plotting.paper.notation import Notation
from plotting.paper.scene import Text
from plotting.sheets.drawings import Drawings
from plotting.views.true_views.aligned import AlignedModel
from plotting.views.true_views.finding import find_true_views, not_shown
from plotting.views.true_views.parts import in_parts


def built(lines, supports, turn=0.0, load=None):
    """Pinned wherever `supports` says; `load` is a joint and the force on it."""
    points, ends = np.unique(np.round(np.reshape(lines, (-1, 3)), 9) + 0.0, axis=0, return_inverse=True)
    cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
    fixed, forces = np.repeat([[supports(*point)] for point in points], 3, axis=1), np.zeros_like(points)
    if load:
        forces[np.linalg.norm(points - load[0], axis=1).argmin()] = load[1]
    turned = points @ [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]
    return analysis.truss(turned, ends.reshape(-1, 2), fixed=fixed, loads={"LOAD": forces})


def tower(legs=4, panels=8, **more):
    """Battered up to 8 m, and straight above."""

    def at(leg, level):
        reach, angle = max(3 - level / 2, 1), np.pi / 4 + 2 * np.pi * leg / legs
        return reach * np.cos(angle), reach * np.sin(angle), 2 * level

    lines = [(at(0, k), at(2, k)) for k in range(2, panels + 1, 2) if legs == 4]
    for i, k in product(range(legs), range(panels)):
        lines += [(at(i, k), at(i, k + 1)), (at(i, k + 1), at(i + 1, k + 1))]
        lines += [(at(i, k), at(i + 1, k + 1)), (at(i + 1, k), at(i, k + 1))]
    return built(lines, lambda x, y, z: z == 0, **more)


def bridge(**more):
    lines = [((3 * i, 0, z), (3 * i, 3, z)) for i in range(7) for z in (0, 2)]
    lines += [((3 * i, 0, z), (3 * i + 3, 3, z)) for i in range(6) for z in (0, 2)]
    lines += [((x, 0, 0), (x, 3, 2)) for x in (0, 18)]
    for y in (0, 3):
        lines += [((3 * i, y, 0), (3 * i, y, 2)) for i in range(7)]
        lines += [((3 * i, y, a), (3 * i + 3, y, b)) for i in range(6) for a, b in ((0, 0), (2, 2), (0, 2))]
    return built(lines, lambda x, y, z: z == 0 and x in (0, 18), **more)


def grid(**more):
    lines = []
    for count, shift, z in ((5, 0, 1), (4, 1, 0)):
        for i, j in product(range(count), range(count - 1)):
            u, v = 2 * i + shift, 2 * j + shift
            lines += [((u, v, z), (u, v + 2, z)), ((v, u, z), (v + 2, u, z))]
    lines += [((x, y, 0), (x + a, y + b, 1)) for x, y, a, b in product((1, 3, 5, 7), (1, 3, 5, 7), (-1, 1), (-1, 1))]
    return built(lines, lambda x, y, z: x in (0, 8) and y in (0, 8), **more)


def folded(**more):
    lines = []
    for i, j in product(range(5), range(5)):
        here, beside = (3 * i, 2 * j, j % 2), (3 * i, 2 * j + 2, 1 - j % 2)
        lines += [(here, (3 * i + 3, *here[1:]))] if i < 4 else []
        lines += [(here, beside)] if j < 4 else []
        lines += [(here, (3 * i + 3, *beside[1:]))] if i < 4 and j < 4 else []
    return built(lines, lambda x, y, z: x in (0, 12), **more)


def building(**more):
    lines = []
    for x, y, z in product((0, 6, 12), (0, 5), (3, 6)):
        lines += [((x, y, z - 3), (x, y, z))]
        lines += [((x, y, z), (x + 6, y, z))] if x < 12 else []
        lines += [((x, y, z), (x, 5, z))] if y == 0 else []
    return built(lines, lambda x, y, z: z == 0, **more)


def dome(**more):
    def at(i, k):
        return 10 * np.cos(k / 3) * np.cos(i * np.pi / 6), 10 * np.cos(k / 3) * np.sin(i * np.pi / 6), 6 * np.sin(k / 3)

    steps = ((0, 0, 0, 1), (0, 1, 1, 1), (0, 0, 1, 1))
    lines = [(at(i + a, k + b), at(i + c, k + d)) for i, k in product(range(12), range(4)) for a, b, c, d in steps]
    return built(lines, lambda x, y, z: z == 0, **more)


FACES = {"FACE A (−Y)": 40, "FACE B (+X)": 40, "FACE C (+Y)": 40, "FACE D (−X)": 40}
FRAMES = {"FRAME A (Y = 0)": 10, "FRAME B (Y = 5)": 10, **{f"FRAME {k + 1} (X = {6 * k})": 6 for k in range(3)}}
EXPECTED = {
    tower: {**FACES, "PLAN AT Z = 4": 5},
    bridge: {
        "GIRDER 1 (Y = 0)": 25, "GIRDER 2 (Y = 3)": 25, "DECK PLAN": 25, "TOP BRACING PLAN": 25,
        "CROSS FRAME 1 (X = 0)": 5,
    },
    grid: {"TOP LAYER": 40, "BOTTOM LAYER": 24, "WEBS": 64},
    folded: {f"SLOPE {k}": 17 for k in (1, 2, 3, 4)},
    building: {"PLAN AT Z = 3": 7, "PLAN AT Z = 6": 7, **{k.replace("FRAME", "TRUSS"): n for k, n in FRAMES.items()}},
    dome: {"PLAN": 144},
}  # fmt: skip


@pytest.mark.parametrize("make", EXPECTED)
def test_views_are_named_and_hold_every_member_however_the_structure_is_turned(make):
    assert {each.name: len(each.members) for each in find_true_views(make())} == EXPECTED[make]
    for turn in (0, 27, 90, 200):
        found = find_true_views(model := make(turn=turn))
        assert sorted(len(each.members) for each in found) == sorted(EXPECTED[make].values())
        assert not not_shown(model, found).any()


def test_a_triangular_tower_has_three_faces():
    assert [len(each.members) for each in find_true_views(tower(legs=3))] == [40, 40, 40]


def test_lengths_leave_no_member_out():
    model = tower()
    face = find_true_views(model)[0]
    pieces = in_parts(AlignedModel(model), face, np.array([9.0, 9.0]))
    assert [each.name[-13:] for each in pieces] == [" (Z = 0 TO 8)", "(Z = 8 TO 16)"]
    assert set(np.concatenate([each.members for each in pieces])) == set(face.members)


def texts_of(model, detail):
    subject = Subject("S1", model, solution := analysis.solve(model))
    job = Job([subject], [], Notation("m", "kN"), "job.dxf", "0", "dxf-bridge", detail=detail)
    panels = [panel for sheet in Drawings(job).sheets for panel, _, _ in sheet.panels]
    return solution, [" ".join(item.text for item in each.items if isinstance(item, Text)) for each in panels]


def forces_in(text):
    return [float(value) * (1 if side == "T" else -1) for value, side in re.findall(r"([\d.]+) ([TC])\b", text)]


def test_the_summary_of_a_tower_has_the_worst_force_of_any_face():
    # The load is on the leg furthest from face A.
    solution, texts = texts_of(tower(load=((0.7, 0.7, 16), (30, 30, -100))), "summary")
    (chart,) = [text for text in texts if "FACE A (−Y): ELEVATION" in text]
    axial = solution[next(iter(solution))].axial
    assert (min(forces_in(chart)), max(forces_in(chart))) == pytest.approx((axial.min(), axial.max()), abs=0.06)


def test_one_girder_stands_for_both_only_with_the_worse_of_each_pair():
    model = bridge(load=((9, 3, 0), (0, 0, -100)))
    model = replace(model, combinations={"ULS": dict.fromkeys(model.cases, 1.5)})
    solution, texts = texts_of(model, "summary")
    (view,) = [text for text in texts if "GIRDERS 1 AND 2: ULS" in text]
    assert "worst of the like members" in view
    assert min(forces_in(view)) == pytest.approx(solution["ULS"].axial.min(), abs=0.06)


def test_full_detail_has_true_views_and_no_plates_or_enlarged_isometrics():
    words = " ".join(texts_of(tower(panels=4, load=((0.7, 0.7, 8), (10, 0, 0))), "full")[1])
    assert all(f"{face}: MEMBER FORCES" in words for face in FACES)
    assert "PLATE" not in words
    assert not re.search(r"isometric[^)]*\), part", words)
