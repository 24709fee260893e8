"""What is added to a structure and holds nothing must not make a limit more lenient."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import pytest

import analysis
from analysis import Kind, Limit, LineLoad, LoadCase, Model, PointLoad, Track, Vehicle
from analysis.serviceability.spans import span_deflections

E, INERTIA, EI = 2e8, 1e-4, 2e4
DEFLECTION, SWAY = Limit("deflection", 250, cases="D"), Limit("sway", 300, cases="D")


@dataclass
class Sketch:
    """A space frame, drawn line by line. Z is up, and members are all but inextensible."""

    limit: Limit = DEFLECTION
    joints: list = field(default_factory=list)
    members: list = field(default_factory=list)
    lines: list = field(default_factory=list)
    supports: dict = field(default_factory=dict)
    forces: dict = field(default_factory=dict)

    def joint(self, place):
        if (place := tuple(np.round(place, 9).tolist())) not in self.joints:
            self.joints.append(place)
        return self.joints.index(place)

    def draw(self, *places, kind=Kind.BEAM, w=None, pins=(False, False), inertia=INERTIA, area=10.0):
        for a, b in pairwise(places):
            self.lines += [LineLoad([len(self.members)], (0, 0, w))] if w else []
            released = (pins[0] and a == places[0], pins[1] and b == places[-1])
            self.members.append(((self.joint(a), self.joint(b)), kind, released, inertia, area))
        return self

    def fix(self, *places, ways=(1,) * 6):
        self.supports |= {self.joint(place): ways for place in places}
        return self

    def push(self, place, force):
        self.forces[self.joint(place)] = force
        return self

    def model(self):
        fixed, forces = np.zeros((len(self.joints), 6), bool), np.zeros((len(self.joints), 3))
        for table, rows in ((fixed, self.supports), (forces, self.forces)):
            for joint, row in rows.items():
                table[joint] = row
        ends, kinds, released, inertia, area = zip(*self.members, strict=True)
        return Model(
            self.joints, ends, area, E, fixed, {"D": LoadCase(forces, lines=tuple(self.lines))}, kinds=kinds,
            inertia_y=inertia, inertia_z=inertia, torsion=1e-7, shear_modulus=E / 2.6, released=released,
            keeps_twist=released, limits=(self.limit,),
        )  # fmt: skip

    def judged(self):
        return judged(self.model())


def judged(model):
    """Every model here also shows that the worst printed span is the one that the limit judges."""
    solution = analysis.solve(model)
    (check,) = solution.limits
    if check.limit.kind == "deflection":
        spans = span_deflections(solution, check.limit.cases or model.of_state("SLS"))
        worst = max((1 / span.ratio for span in spans), default=0.0)
        assert worst == pytest.approx(check.movement and check.movement / check.length, rel=1e-8)
        assert len({(span.what, span.ends, round(span.length, 6), *span.place) for span in spans}) == len(spans)
    return check


def printed(model):
    return span_deflections(analysis.solve(model), ["D"])


def expect(check, what, length, movement):
    assert (check.what, check.length) == (what, pytest.approx(length))
    assert check.movement == pytest.approx(movement, rel=3e-3)


def canopy(back=2.0, out=3.0, w=-10.0, prop=-2.0, frames=(0, 4)):
    """Hinged at the wall, on a strut or under a stay, and loaded on its overhang."""
    sketch = Sketch()
    for y in frames:
        sketch.draw((0, y, 0), (back, y, 0)).draw((back, y, 0), (back + out / 2, y, 0), (back + out, y, 0), w=w)
        sketch.draw((0, y, prop), (back, y, 0), kind=Kind.BAR)
        sketch.fix((0, y, 0), (0, y, prop), ways=(1, 1, 1, 1, 0, 1))
    return sketch


def gerber(out=2.0, hung=10.0, w=-10.0):
    sketch = Sketch()
    for y in (0, 4):
        sketch.draw((0, y, 0), (out / 2, y, 0), (out, y, 0)).fix((0, y, 0), (out + hung, y, 0), ways=(1,) * 6)
        sketch.draw((out, y, 0), (out + hung, y, 0), w=w, pins=(True, True), inertia=1.0)
    return sketch


def penthouse(kind=Kind.BEAM, roof=Kind.BEAM):
    """Two posts on a stiff beam or truss, with crossed rods between them."""
    sketch = Sketch(SWAY).draw(*((x, 0, 8) for x in (0, 4, 8, 12)), inertia=1e3, kind=roof)
    for x in (0, 12):
        sketch.draw((x, 0, 0), (x, 0, 8), inertia=1e3).fix((x, 0, 0))
    if roof == Kind.BAR:
        sketch.draw((0, 0, 8), (4, 0, 7), (8, 0, 7), (12, 0, 8), kind=roof)
        sketch.draw((4, 0, 7), (4, 0, 8), (8, 0, 7), (8, 0, 8), kind=roof)
    sketch.draw((4, 0, 11), (8, 0, 11), kind=Kind.BAR).push((4, 0, 11), (40, 0, 0))
    for x in (4, 8):
        sketch.draw((x, 0, 8), (x, 0, 11), kind=kind, pins=(kind == Kind.BEAM,) * 2)
        sketch.draw((x, 0, 8), (12 - x, 0, 11), kind=Kind.TENSION, area=1e-4)
    return replace(sketch.model(), normal=(0, 1, 0))


TIP = 10 * 3**4 / (8 * EI) + 45 * 2 * 3 / (3 * EI)  # of the canopy: its own bending, and the turn of its root


@pytest.mark.parametrize("w", [-10, 10])
@pytest.mark.parametrize("added", [[(5, 0, 0)], [(5, 0, 0), (5, 0, 1)], [(5, 0, 0), (5, 4, 0)]])
def test_an_overhang_starts_at_its_strut(added, w):
    expect(canopy(w=w).draw(*added).judged(), "overhang", 6, TIP)


def test_a_post_between_two_canopies_holds_up_neither():
    sketch = canopy(frames=[0]).draw((0, 0, 3), (2, 0, 3)).draw((2, 0, 3), (5, 0, 3), w=-10)
    sketch.draw((0, 0, 1), (2, 0, 3), kind=Kind.BAR).fix((0, 0, 1), (0, 0, 3), ways=(1, 1, 1, 1, 0, 1))
    expect(sketch.draw((5, 0, 0), (5, 0, 3), kind=Kind.BAR).judged(), "overhang", 6, TIP)


def test_a_light_trim_from_wall_to_wall_holds_up_no_cantilever():
    sketch = Sketch().draw((0, 0, 0), (2, 0, 0), w=-10).fix((0, 0, 0), (2, -9, 0), (2, 9, 0))
    expect(sketch.draw((2, -9, 0), (2, 0, 0), (2, 9, 0), inertia=1e-8).judged(), "overhang", 4, 10 * 2**4 / (8 * EI))


def test_a_slack_hanger_holds_nothing():
    tip = Sketch().draw((0, 0, 0), (3, 0, 0), w=10).draw((3, 0, 0), (3, 0, 3), kind=Kind.TENSION)
    expect(tip.fix((0, 0, 0), (3, 0, 3)).judged(), "overhang", 6, 10 * 3**4 / (8 * EI))
    span = Sketch().draw((0, 0, 0), (4, 0, 0), (8, 0, 0), w=10).draw((4, 0, 0), (4, 0, 3), kind=Kind.TENSION)
    expect(span.fix((0, 0, 0), (8, 0, 0), (4, 0, 3)).judged(), "span", 8, 10 * 8**4 / (384 * EI))


def test_a_light_tie_to_a_girder_is_no_overhang():
    sketch = Sketch().draw((0, 0, 0), (6, 0, 0), (12, 0, 0), w=-10).fix((0, 0, 0), (12, 0, 0), (6, 2, 0))
    sketch.draw((6, 2, 0), (6, 0, 0), inertia=1e-9, pins=(False, True))
    assert sketch.judged().what == "span"


def test_a_secondary_beam_at_the_hinge_of_a_cantilever():
    expect(gerber().draw((2, 0, 0), (2, 4, 0), pins=(True, True)).judged(), "overhang", 4, 50 * 2**3 / (3 * EI))


@pytest.mark.parametrize("roof", [Kind.BEAM, Kind.BAR])
@pytest.mark.parametrize("kind", [Kind.BEAM, Kind.BAR])
def test_a_braced_storey_on_a_beam_or_truss(kind, roof):
    expect(judged(penthouse(kind, roof)), "upper storey", 3, 50 * 5 / (E * 1e-4) * 5 / 4)


def test_the_posts_of_a_truss_are_no_storeys():
    sketch = Sketch(SWAY).draw(*((x, 0, 8) for x in range(0, 20, 4)), area=1e-3, w=-10)
    sketch.draw((0, 0, 8), (4, 0, 9), (8, 0, 9), (12, 0, 9), (16, 0, 8), area=1e-3, inertia=1e-7)
    sketch.draw((4, 0, 8), (4, 0, 9), (8, 0, 8), (8, 0, 9), area=1e-3, inertia=1e-7)
    sketch.draw((12, 0, 8), (12, 0, 9), (8, 0, 8), area=1e-3, inertia=1e-7)
    for x in (0, 16):
        sketch.draw((x, 0, 0), (x, 0, 8), pins=(False, True)).fix((x, 0, 0))
    assert judged(replace(sketch.model(), normal=(0, 1, 0))).length >= 8


def trestle(high=4.0):
    sketch = Sketch(SWAY).push((0, 0, high), (10, 0, 0))
    for foot in ((-3, 0, 0), (3, 2, 0), (3, -2, 0)):
        sketch.draw(foot, (0, 0, high), inertia=1e-8, area=1e-4).fix(foot)
    return sketch


def two_storeys(high=4.0):
    sketch = Sketch(Limit("sway", length=0.01, cases="D")).push((0, 0, high), (10, 0, 0))
    sketch.push((0, 0, 2 * high), (-5, 0, 0)).draw((0, 0, high), (6, 0, high)).draw((0, 0, 2 * high), (6, 0, 2 * high))
    for x in (0, 6):
        sketch.draw(*((x, 0, high * k / 2) for k in range(5))).fix((x, 0, 0))
    return sketch


def mezzanine(span=6.0, out=2.0, w=-10.0):
    """Joists run over a girder and out beyond it."""
    sketch = Sketch().draw(*((span, y, 0) for y in (-2, 0, 4, 6)), inertia=1e-3)
    for y in (-2, 6):
        sketch.draw((span, y, -3), (span, y, 0)).fix((span, y, -3))
    for y in (0, 4):
        sketch.draw((0, y, 0), (span, y, 0)).draw((span, y, 0), (span + out, y, 0), w=w).fix((0, y, 0))
    return sketch


def transfer(span=12.0, w=-10.0):
    sketch = Sketch()
    for y in (0, 4):
        sketch.draw((0, y, 0), (span / 3, y, 0), (span, y, 0)).draw((span / 3, y, 0), (span / 3, y, 3))
        sketch.draw((0, y, 3), (span / 3, y, 3), (span, y, 3), w=w).fix(*((x, y, z) for x in (0, span) for z in (0, 3)))
    return sketch


def tailed_truss(out=2.0, w=-10.0):
    sketch = Sketch()
    for y in (0, 4):
        sketch.draw((0, y, 0), (4, y, 0), (8, y, 0)).draw((8, y, 0), (8 + out, y, 0), w=w).fix((0, y, 0))
        sketch.draw((0, y, -2), (4, y, -2), (8, y, 0)).draw((0, y, 0), (4, y, -2), (4, y, 0), kind=Kind.BAR)
        sketch.fix((0, y, -2))
    return sketch


def warren(sketch, y, panels, load):
    """Of bars, 1 m deep, from x = 0. Its joints are held sideways, as if by bracing."""
    zigzag = [(x, y, x % 2) for x in range(2 * panels + 1)]
    for places in (zigzag, zigzag[::2], zigzag[1::2]):
        sketch.draw(*places, kind=Kind.BAR, area=1e-3)
    return sketch.fix(*zigzag, ways=(0, 1, 0, 0, 0, 0)).push(load, (0, 0, -10))


@pytest.mark.parametrize("kind", [Kind.BAR, Kind.BEAM])
def test_a_tie_from_wall_to_wall_holds_up_no_cantilever_truss(kind):
    sketch = warren(Sketch(), 0, 3, (6, 0, 0)).fix((0, 0, 0), (1, 0, 1))
    tip = -analysis.solve(sketch.model())["D"].translations[:, 2].min()
    sketch.draw((6, -9, 0), (6, 0, 0), (6, 9, 0), kind=kind, inertia=1e-9).fix((6, -9, 0), (6, 9, 0))
    expect(sketch.judged(), "overhang", 10, tip)


@pytest.mark.parametrize("kind", [Kind.BAR, Kind.BEAM])
def test_a_purlin_from_wall_to_wall_holds_up_no_truss_on_girders(kind):
    sketch = warren(Sketch(), 0, 3, (3, 0, 1))
    for x in (0, 6):
        sketch.draw((x, -2, 0), (x, 0, 0), (x, 2, 0), inertia=1e3).fix((x, -2, 0), (x, 2, 0))
    middle = -analysis.solve(sketch.model())["D"].translations[:, 2].min()
    sketch.draw((3, -9, 1), (3, 0, 1), (3, 9, 1), kind=kind, inertia=1e-9).fix((3, -9, 1), (3, 9, 1))
    expect(sketch.judged(), "span", 6, middle)


def test_a_tail_earns_a_truss_no_more_room():
    sketch = warren(Sketch(), 0, 2, (4, 0, 0)).fix((0, 0, 0), (2, 0, 0))
    sketch.fix((4, 0, 0), ways=(0, 1, 0, 1, 1, 1))  # so that the tail stays level
    bare = sketch.judged()
    expect(sketch.draw((4, 0, 0), (5, 0, 0)).judged(), "overhang", 4, bare.movement)


def some_structure(random):
    size, w = random.uniform(1, 3), random.choice([-10.0, 10.0])
    return (
        lambda: canopy(random.uniform(1, 4), size, w, random.choice([-2.0, 2.0])), lambda: gerber(size, 10, w),
        lambda: mezzanine(6, size, w), lambda: transfer(5 * size, w), lambda: tailed_truss(size, w),
        lambda: trestle(2 * size), lambda: two_storeys(2 * size),
    )[random.integers(7)]()  # fmt: skip


def add_something_idle(sketch, random, places):
    """A post or a bracket; or, between twin frames that move alike, a beam or a tie."""
    x, y, z = place = places[random.integers(len(places))]
    twin = (x, 4 - y, z)
    if twin in places and y != 2 and random.random() < 0.5:
        if not any({sketch.joint(place), sketch.joint(twin)} == set(member[0]) for member in sketch.members):
            sketch.draw(place, twin, kind=random.choice([Kind.BEAM, Kind.BAR]), inertia=1e-9, area=1e-7)
        return
    way = [(0, 0, 1), (0, 0, -1), (1, 0, 0), (0, 1, 0), (1, 0, 1), (1, 1, 0)][random.integers(6)]
    arms = [np.subtract(sketch.joints[sum(ends) - sketch.joint(place)], place) for ends, *_ in sketch.members
            if sketch.joint(place) in ends]  # fmt: skip
    is_firm = any(sketch.joint(place) in ends and kind == Kind.BEAM for ends, kind, *_ in sketch.members)
    if is_firm and all(arm @ way < 0.99 * np.linalg.norm(arm) * np.linalg.norm(way) for arm in arms):
        sketch.draw(place, tuple(np.add(place, np.multiply(way, random.uniform(0.3, 1.4)))))


@pytest.mark.parametrize("seed", range(40))
def test_a_member_that_holds_nothing_never_eases_a_limit(seed):
    random = np.random.default_rng(seed)
    sketch = some_structure(random)
    places, bare = list(sketch.joints), sketch.judged()
    for _ in range(5):
        add_something_idle(sketch, random, places)
        assert sketch.judged().ratio >= bare.ratio * (1 - 2e-3)


def joist(loads, places=(0, 6), inertia=INERTIA, **more):
    sketch = Sketch().draw(*((x, 0, 0) for x in places), kind=Kind.BAR, inertia=inertia)
    model = sketch.fix((places[0], 0, 0), (places[-1], 0, 0)).model()
    return replace(model, **{"cases": {"D": loads}, "unit_weight": 0.1} | more)


@pytest.mark.parametrize("normal", [None, (0, 1, 0)])
@pytest.mark.parametrize(
    ("loads", "sag"),
    [
        (LoadCase(lines=[LineLoad([0], (0, 0, -10))]), 5 * 10 * 6**4 / 384),
        (LoadCase(lines=[LineLoad([0], (0, 0, -10))], self_weight=1), 5 * 11 * 6**4 / 384),
        (LoadCase(lines=[LineLoad([0], (0, 0, 0), (0, 0, -10))]), 0.00652 * 10 * 6**4),
        (LoadCase(points=[PointLoad(0, 2, (0, 0, -10))]), 10 * 2 * 32**1.5 / (9 * 3**0.5 * 6)),
    ],
)
def test_a_loaded_bar_sags_as_a_simple_span(loads, sag, normal):
    expect(judged(joist(loads, normal=normal)), "span", 6, sag / EI)


def test_a_rolled_bar_bends_both_ways_as_a_beam_does():
    bar = joist(LoadCase(lines=[LineLoad([0], (0, 3, -10))], points=[PointLoad(0, 1, (0, 40, 9))]))
    bar = replace(bar, inertia_y=INERTIA / 3, roll=20)
    beam = replace(bar, kinds=Kind.BEAM, released=True, keeps_twist=True)
    expect(judged(bar), "span", 6, judged(beam).movement)


def test_a_spliced_bar_sags_as_one():
    model = joist(LoadCase(lines=[LineLoad([0, 1], (0, 0, -10))]), (0, 3, 6), members=[(0, 1), (2, 1)])
    expect(judged(model), "span", 6, 5 * 10 * 6**4 / (384 * EI))


def test_a_bar_does_not_sag_under_its_own_weight_alone():
    assert judged(joist(LoadCase(self_weight=1))).ratio is None


def roof(loads, inertia=INERTIA, **more):
    sketch = Sketch().draw((0, 0, 0), (4, 0, 3), (8, 0, 0), (0, 0, 0), kind=Kind.BAR, inertia=inertia)
    model = sketch.fix((0, 0, 0), (8, 0, 0)).model()
    return replace(model, **{"cases": {"D": loads}, "normal": (0, 1, 0)} | more)


def test_a_rafter_that_is_a_bar():
    loads = LoadCase(lines=[LineLoad([0], (0, 0, -10))])
    expect(check := judged(roof(loads)), "span", 5, 5 * 8 * 5**4 / (384 * EI))
    assert not check.caveat
    check = judged(roof(loads, inertia=0.0))
    assert (check.passes, check.left_out) == (True, (0,))
    assert "member 0" in check.caveat
    assert not judged(roof(LoadCase(lines=[LineLoad([0], (8, 0, 6))]), inertia=0.0)).caveat


@pytest.mark.parametrize(("axle", "left_out"), [(59, ()), (61, (2,))])
def test_a_vehicle_along_a_bar_qualifies_a_pass(axle, left_out):
    """60 kN in the middle of the 8 m tie would bend it by PL³/48EI = L/250."""
    vehicles, limits = {"V": Vehicle([Track([2])], (axle,))}, (Limit("deflection", 250, cases="V"),)
    assert judged(roof(LoadCase(), vehicles=vehicles, limits=limits)).left_out == left_out


def test_a_vehicle_that_bears_on_a_bar_bends_it():
    sketch = Sketch(Limit("deflection", 250, cases="D"))
    for y in (0, 4):
        sketch.draw((0, y, 0), (6, y, 0), kind=Kind.BAR).fix((0, y, 0), (6, y, 0))
    vehicles = {"D": Vehicle([Track([0, 1], (3, 3), (0, 4))], (10,))}
    expect(judged(replace(sketch.model(), cases={}, vehicles=vehicles)), "span", 6, 10 * 6**3 / (48 * EI))


def test_round_off_is_no_movement():
    sketch = Sketch().draw((0, 0, 0), (0, 0, 5), (12, 0, 6), (12, 0, 0)).fix((0, 0, 0), (12, 0, 0))
    check = sketch.push((0, 0, 5), (0, 0, -36)).push((12, 0, 6), (0, 0, -30)).judged()
    assert (check.movement, check.ratio) == (0, 0)


@pytest.mark.parametrize("w", [-10, 10])
def test_a_canopy_is_printed_from_its_strut_and_not_from_the_wall(w):
    spans = printed(canopy(w=w).draw((5, 0, 0), (5, 4, 0)).model())
    overhangs = [span for span in spans if span.what == "overhang"]
    assert [(span.length, int(span.ratio), span.is_down) for span in overhangs] == [(6, 627, w < 0)] * 2
    assert [span.movement for span in overhangs] == pytest.approx([TIP] * 2, rel=1e-3)


def test_a_cantilever_to_a_hinge_is_printed_beside_its_span():
    spans = printed(gerber().draw((2, 0, 0), (2, 4, 0), pins=(True, True)).model())
    tip = 50 * 2**3 / (3 * EI)
    assert sorted((span.what, span.length) for span in spans) == [("overhang", 4)] * 2 + [("span", 12)] * 2
    assert sorted(span.ratio for span in spans) == pytest.approx([4 / tip] * 2 + [12 / tip] * 2, rel=1e-3)


def test_a_truss_under_a_purlin_is_printed_whole_and_not_in_halves():
    sketch = warren(Sketch(), 0, 3, (3, 0, 1))
    for x in (0, 6):
        sketch.draw((x, -2, 0), (x, 0, 0), (x, 2, 0), inertia=1e3).fix((x, -2, 0), (x, 2, 0))
    sketch.draw((3, -9, 1), (3, 0, 1), (3, 9, 1), inertia=1e-9).fix((3, -9, 1), (3, 9, 1))
    model = sketch.model()
    along_it = [span for span in printed(model) if not model.joints[list(span.ends), 1].any()]
    assert [(span.what, span.length) for span in along_it] == [("span", 6)]


def test_of_many_loaded_bars_only_the_worst_is_printed():
    sketch = Sketch()
    for y in range(30):
        ends = (0, y, 0), (3 + y / 10, y, 0)
        sketch.draw(*ends, kind=Kind.BAR, w=-10).fix(*ends)
    (span,) = printed(sketch.model())
    assert (span.length, span.movement) == pytest.approx((5.9, 5 * 10 * 5.9**4 / (384 * EI)), rel=1e-3)


def test_a_loaded_chord_adds_one_line_to_its_truss():
    sketch = warren(Sketch(), 0, 8, (8, 0, 0)).fix((0, 0, 0), (16, 0, 0))
    model = replace(sketch.model(), inertia_y=1e-7, inertia_z=1e-7)
    chords = np.flatnonzero((model.joints[model.members, 2] == 1).all(axis=1))
    whole, panel = printed(replace(model, cases={"D": LoadCase(lines=[LineLoad(chords, (0, 0, -1))])}))
    assert (whole.length, panel.length) == (16, 2)
    assert panel.movement == pytest.approx(5 * 2**4 / (384 * E * 1e-7), rel=1e-3)


@pytest.mark.parametrize(("w", "direction"), [((0, 6, -8), "down"), ((0, 6, 8), "up"), ((0, 8, -6), "sideways")])
def test_a_beam_that_bends_both_ways_is_printed_once_with_its_resultant(w, direction):
    model = Sketch().draw((0, 0, 0), (8, 0, 0)).fix((0, 0, 0), (8, 0, 0)).model()
    (span,) = printed(replace(model, cases={"D": LoadCase(lines=[LineLoad([0], w)])}))
    assert (span.movement, span.direction) == (pytest.approx(10 * 8**4 / (384 * EI), rel=1e-4), direction)


@pytest.mark.parametrize("seed", range(30))
def test_the_worst_printed_span_of_a_random_frame_is_the_one_that_is_judged(seed):
    """Beams and bars between the points of a coarse lattice, under combinations that push them every way."""
    random, sketch = np.random.default_rng(seed), Sketch()
    sketch.draw((0, 0, 0), (0, 0, 3)).fix((0, 0, 0))
    for _ in range(16):
        start = sketch.joints[random.integers(1, len(sketch.joints))]
        end = tuple(np.add(start, random.integers(-1, 2, 3) * (4, 3, 1)))
        is_new, pair = end not in sketch.joints, {sketch.joint(start), sketch.joint(end)}
        if len(pair) == 2 and all(pair != set(member[0]) for member in sketch.members):
            sketch.draw(start, end, kind=Kind.BEAM if is_new or random.random() < 0.5 else Kind.BAR)
        if is_new and random.random() < 0.3:
            sketch.fix(end)
    count = len(sketch.members)
    cases = {name: LoadCase(lines=[LineLoad([m], random.normal(size=3)) for m in range(count)]) for name in "AB"}
    sums = {f"SLS{k}": dict(zip("AB", random.normal(size=2), strict=True)) for k in range(3)}
    model = replace(sketch.model(), cases=cases, combinations=sums, limits=(Limit("deflection", 250),))
    assert judged(model).ratio > 0
    is_local = [span.is_local for span in span_deflections(analysis.solve(model), list(sums))]
    assert is_local.count(False) <= count and is_local.count(True) <= is_local.count(False) + 1
