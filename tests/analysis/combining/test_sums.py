import random
from itertools import product

import pytest

from analysis.combining.sums import UnknownCases, expand_sum, parse_sum

CASES = ["D", "L", "Lr", "S", "W", "E"]


def made(text, cases=CASES):
    return list(expand_sum("C", text, cases).values())


def test_each_alternative_is_a_numbered_combination():
    assert expand_sum("LC2", "1.2D + 1.6(Lr or S) ± 0.5W", CASES) == {
        "LC2.1": {"D": 1.2, "Lr": 1.6, "W": 0.5},
        "LC2.2": {"D": 1.2, "Lr": 1.6, "W": -0.5},
        "LC2.3": {"D": 1.2, "S": 1.6, "W": 0.5},
        "LC2.4": {"D": 1.2, "S": 1.6, "W": -0.5},
    }
    assert expand_sum("U", "1.4 d", CASES) == {"U": {"D": 1.4}}


@pytest.mark.parametrize("sign", ["±", "+/-", "+-", "%%p", "+/−"])
@pytest.mark.parametrize("gap", ["", " "])
def test_plus_or_minus(sign, gap):
    assert made(f"D{gap}{sign}{gap}0.5W") == [{"D": 1, "W": 0.5}, {"D": 1, "W": -0.5}]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.5*0.6*S", [{"S": 0.3}]),
        ("1.5 x 0.7 x L", [{"L": 1.05}]),
        ("1.35xD+1.5xW", [{"D": 1.35, "W": 1.5}]),
        ("1.5x0.7xL-0.5XW", [{"L": 1.05, "W": -0.5}]),
        ("Dx1.35+(1 or 2)xLr", [{"D": 1.35, "Lr": 1}, {"D": 1.35, "Lr": 2}]),
        ("1.5×0.7L", [{"L": 1.05}]),
        ("D*1.35 + L x 1.5", [{"D": 1.35, "L": 1.5}]),
        ("0.75(0.6W)", [{"W": 0.45}]),
        ("0.75(0.6)W", [{"W": 0.45}]),
        ("(1.2 + 0.2*0.5)D", [{"D": 1.3}]),
        ("(1.35 or 1) D", [{"D": 1.35}, {"D": 1}]),
        ("0.75[L + 2(S or W)]", [{"L": 0.75, "S": 1.5}, {"L": 0.75, "W": 1.5}]),
        ("D-(L - S)", [{"D": 1, "L": -1, "S": 1}]),
        ("D-0.5*W", [{"D": 1, "W": -0.5}]),
        ("2(D) - 1.5 W", [{"D": 2, "W": -1.5}]),
        ("D + -1.5 W", [{"D": 1, "W": -1.5}]),
        ("(0.5W or L)", [{"W": 0.5}, {"L": 1}]),
        ("(W or -W)", [{"W": 1}, {"W": -1}]),
        ("1.1D or 0.9D", [{"D": 1.1}, {"D": 0.9}]),
        ("1.4D or (D + L)", [{"D": 1.4}, {"D": 1, "L": 1}]),
        ("L or S or L", [{"L": 1}, {"S": 1}]),
        ("1.2D+1.0E+1L", [{"D": 1.2, "E": 1, "L": 1}]),
        ("1.0E+1(L or S)", [{"E": 1, "L": 1}, {"E": 1, "S": 1}]),
        ("1.0E-1(L)", [{"E": 1, "L": -1}]),
    ],
)
def test_products_and_brackets(text, expected):
    assert made(text) == [pytest.approx(each) for each in expected]


@pytest.mark.parametrize(
    "name", ["WIND (LEFT)", "SNOW OR ICE", "WIND ±X", "W+", "-X", "T+-20", "2ND FLOOR", "2", "WIND-2", "(A)", "ORE"]
)
def test_a_name_that_exists_matches_first(name):
    cases = [name, "WIND", "LEFT", "SNOW", "ICE", "D"]
    assert made(f"1.5 {name} + D", cases) == [{name: 1.5, "D": 1}]
    assert made(f'2*({name} or D) - "{name}"', cases) == [{name: 1}, {"D": 2, name: -1}]


@pytest.mark.parametrize(
    ("text", "ways"),
    [
        ("1.2D + 1.6Lr or S", ["1.2D + 1.6(Lr or S)", "(1.2D + 1.6Lr) or S"]),
        ("1.6 Lr or S", ["1.6 (Lr or S)", "(1.6 Lr or S)"]),
        ("1.4D or 1.2D + L", ["(1.4D or 1.2D) + L", "1.4D or (1.2D + L)"]),
        ("±W or E", ["±(W or E)", "(±W or E)"]),
        ("2(D + L or 0.5W)", ["2(D + (L or 0.5W))", "2((D + L) or 0.5W)"]),
    ],
)
def test_an_unclear_or_is_refused_with_each_meaning(text, ways):
    with pytest.raises(ValueError, match="how far") as caught:
        parse_sum(text, CASES)
    assert list(caught.value.instead) == ways
    assert made(ways[0]) != made(ways[1])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "must be"), ("1.5", "must be"), ("D +", "must be"), ("D + 2", "must be"), ("D or", "must be"),
        ("()", "must be"), ("1 5 D", "must be"), ("1.2D 1.6L", "must be"), ("(D) L", "must be"),
        ("(D + L", "open"), ("(D]", "open"), ("D + L)", "not open"), ("D*L", "multiplies"),
        ("(D)*(L or S)", "multiplies"), ("1.2.3 D", "not a number"), ("1e90*1e90*D", "range"), ("D-L", "case D-L"),
        pytest.param("(" * 5000 + "D" + ")" * 5000, "deep", id="deep"),
    ],
)  # fmt: skip
def test_faults(text, cause):
    with pytest.raises(ValueError, match=cause):
        made(text)


def test_an_x_that_may_be_part_of_a_name_is_no_sign():
    assert made("1.5xW + 2X4", ["XW", "W", "2X4"]) == [{"XW": 1.5, "2X4": 1}]
    with pytest.raises(UnknownCases):
        parse_sum("1.5XWIND", ["X-WIND", "WIND"])


def test_every_unknown_case_is_named():
    with pytest.raises(UnknownCases) as caught:
        parse_sum("1.2DD + 1.6(Lr or SNOW) ± 0.5 WIND LEFT", CASES)
    assert caught.value.names == ("DD", "SNOW", "WIND LEFT")


def test_too_many_are_counted_and_never_made():
    with pytest.raises(ValueError, match="1,024 combinations"):
        made("D" + " ± W" * 10)
    with pytest.raises(ValueError, match="countless"):
        made("D" + " ± W" * 2000)


def random_sum(chance, depth):
    """A text, and the values that it can take if each case is a power of 1000. The factors are whole."""
    if not depth or chance.random() < 0.25:
        case = chance.choice(CASES)
        return case, {1000 ** CASES.index(case)}
    (first, these), (second, those) = random_sum(chance, depth - 1), random_sum(chance, depth - 1)
    factor, operator = chance.choice([1, 2, 3]), chance.choice(["+", "-", "±", "or"])
    ways = {"+": [1], "-": [-1], "±": [1, -1], "or": []}[operator]
    values = {a + way * b for a, way, b in product(these, ways, those)} or these | those
    return f"{factor}{chance.choice(['', '*', ' x '])}({first} {operator} {second})", {factor * v for v in values}


@pytest.mark.parametrize("seed", range(5))
def test_random_sums_take_the_values_that_arithmetic_gives(seed):
    chance = random.Random(seed)
    for _ in range(60):
        text, values = random_sum(chance, 3)
        found = [sum(int(f) * 1000 ** CASES.index(case) for case, f in each.items()) for each in made(text)]
        assert sorted(found) == sorted(values), text


def test_scrambled_sums_are_read_or_refused():
    chance = random.Random(1)
    pieces = [*CASES, "X", " ", " or ", *'()[]+-±*x.,"', "1.5", "2", "e", "+/-"]
    for _ in range(3000):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 9)))
        try:
            assert all(each and set(each) <= set(CASES) for each in made(text)), text
        except ValueError as error:
            assert str(error).startswith("combination C "), text
