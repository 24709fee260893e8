"""The generators against the codes' lists written out, and against a search over every set of cases."""

import random
import re
from itertools import product

import pytest

from analysis.combining.actions import Action, types_by_name
from analysis.combining.codes import code_combinations

# One row of the code on each line; | parts the alternatives of a term.
ASCE = {
    "ASCE7-22-LRFD": """1.4D
        1.2D 1.6L 0.5LR|0.3S|0.5R
        1.2D 1.6LR|1S|1.6R 1L|0.5W
        1.2D 1W 1L 0.5LR|0.3S|0.5R
        0.9D 1W
        1.2D 1E|-1E 1L 0.15S
        0.9D 1E|-1E""",
    "ASCE7-16-LRFD": """1.4D
        1.2D 1.6L 0.5LR|0.5S|0.5R
        1.2D 1.6LR|1.6S|1.6R 1L|0.5W
        1.2D 1W 1L 0.5LR|0.5S|0.5R
        0.9D 1W
        1.2D 1E|-1E 1L 0.2S
        0.9D 1E|-1E""",
    "ASCE7-22-ASD": """1D
        1D 1L
        1D 1LR|0.7S|1R
        1D 0.75L 0.75LR|0.525S|0.75R
        1D 0.6W
        1D 0.75L 0.45W 0.75LR|0.525S|0.75R
        0.6D 0.6W
        1D 0.7E|-0.7E
        1D 0.525E|-0.525E 0.75L 0.1S
        0.6D 0.7E|-0.7E""",
    "ASCE7-16-ASD": """1D
        1D 1L
        1D 1LR|1S|1R
        1D 0.75L 0.75LR|0.75S|0.75R
        1D 0.6W
        1D 0.75L 0.45W 0.75LR|0.75S|0.75R
        0.6D 0.6W
        1D 0.7E|-0.7E
        1D 0.525E|-0.525E 0.75L 0.75S
        0.6D 0.7E|-0.7E""",
}
LETTER = {"DEAD": "D", "LIVE": "L", "ROOF": "LR", "SNOW": "S", "WIND": "W", "RAIN": "R", "QUAKE": "E"}
PSI0 = {"LIVE": 0.7, "ROOF": 0, "SNOW": 0.5, "WIND": 0.6, "HEAT": 0.6}


def terms(text):
    return {case: float(factor) for factor, case in re.findall(r"(-?[\d.]+)([A-Z]\w*)", text)}


def key(factors):
    return tuple(sorted((case, round(factor, 9)) for case, factor in factors.items() if factor))


def of_state(combinations, state):
    """As a sorted list, so that a duplicate shows."""
    return sorted(key(factors) for name, factors in combinations.items() if name.startswith(state))


def written(text):
    return sorted(key(terms(each)) for each in text.split(","))


def test_en1990_written_out():
    made = code_combinations("en 1990", ["G", "S", "W"])
    assert of_state(made, "ULS") == written(
        """1.35G, 1.35G 1.5S, 1.35G 1.5S 0.9W, 1.35G 1.5W, 1.35G 1.5W 0.75S,
        1G, 1G 1.5S, 1G 1.5S 0.9W, 1G 1.5W, 1G 1.5W 0.75S"""
    )
    assert of_state(made, "SLS") == written("1G, 1G 1S, 1G 1S 0.6W, 1G 1W, 1G 1W 0.5S")
    assert list(made) == [f"ULS{n}" for n in range(1, 11)] + [f"SLS{n}" for n in range(1, 6)]


def test_six_ten_a_and_b_written_out():
    made = code_combinations("EN1990", ["G", "Q"], rule="6.10a/b")
    assert of_state(made, "ULS") == written("1.35G, 1.35G 1.05Q, 1G, 1G 1.05Q, 1.1475G 1.5Q, 1G 1.5Q")


def test_asce_written_out():
    made = code_combinations("asce 7-22 lrfd", ["D", "S", "W"])
    assert of_state(made, "ULS") == written(
        "1.4D, 1.2D, 1.2D 0.3S, 1.2D 1S, 1.2D 0.5W, 1.2D 1S 0.5W, 1.2D 1W, 1.2D 1W 0.3S, 0.9D, 0.9D 1W"
    )
    assert of_state(made, "SLS") == written(
        "1D, 1D 0.7S, 1D 0.525S, 1D 0.6W, 1D 0.45W, 1D 0.45W 0.525S, 0.6D, 0.6D 0.6W"
    )


def may_act_together(actions):
    """Every set of cases that the rules allow."""
    for flags in product([False, True], repeat=len(actions)):
        present = [action for action, flag in zip(actions, flags, strict=True) if flag]
        rivals = [a.type for a in present if a.type not in ("DEAD", "LIVE")] + [a.group for a in present if a.group]
        dead = [a for a in actions if a.type == "DEAD"]
        families = [[b for b in dead if b is a or (a.group and b.group == a.group)] for a in dead]
        if len(set(rivals)) == len(rivals) and all(any(b.absent or b in present for b in f) for f in families):
            yield present


def by_asce(code, actions):
    found = set()
    rows = [row for row in ASCE[code].splitlines() if "E" not in row or any(a.type == "QUAKE" for a in actions)]
    for present, row in product(may_act_together(actions), rows):
        for choice in product(*(term.split("|") for term in row.split())):
            factors = terms(" ".join(choice))
            if all(LETTER[a.type] in factors for a in present):
                found.add(key({a.name: factors[LETTER[a.type]] for a in present}))
    return sorted(found - {()})


def by_en(actions, led, unled, gamma):
    """`led` and `unled` are the factors on dead load with and without a leading action."""
    found = set()
    for present in may_act_together(actions):
        types = {a.type for a in present} - {"DEAD"}
        if "ROOF" in types and types & {"SNOW", "WIND"}:
            continue
        for lead, dead in [*product(types, led), *product([None], unled or ([] if types else led))]:
            psi = {a: PSI0[a.type] if a.psi0 is None else a.psi0 for a in present if a.type not in ("DEAD", lead)}
            found.add(key({a.name: dead if a.type == "DEAD" else gamma * psi.get(a, 1) for a in present}))
    return sorted(found - {()})


def random_actions(chance, types):
    actions = []
    for number in range(chance.randint(1, 7)):
        type_ = chance.choice(["DEAD", "LIVE", *types])
        if type_ == "DEAD":
            more = {"group": chance.choice(["", "", "g"]), "absent": chance.random() < 0.3}
        else:
            more = {"group": chance.choice(["", "", "a", "b"]), "psi0": chance.choice([None, None, 0, 0.4, 1])}
        actions.append(Action(f"C{number}", type_, **more))
    return actions


@pytest.mark.parametrize("code", ASCE)
def test_asce_against_a_search(code):
    chance = random.Random(code)
    for actions in [[Action(each) for each in LETTER.values()], *(random_actions(chance, LETTER) for _ in range(60))]:
        made = code_combinations(code, actions, most=10_000)
        assert of_state(made, "ULS") == by_asce(code, actions), actions
        assert of_state(made, "SLS") == by_asce(code.replace("LRFD", "ASD"), actions), actions


@pytest.mark.parametrize(("rule", "led", "unled"), [("6.10", [1.35, 1], []), ("6.10AB", [1.1475, 1], [1.35, 1])])
def test_en1990_against_a_search(rule, led, unled):
    chance = random.Random(rule)
    for _ in range(150):
        actions = random_actions(chance, PSI0)
        made = code_combinations("EN1990", actions, rule, most=10_000)
        assert of_state(made, "ULS") == by_en(actions, led, unled, 1.5), actions
        assert of_state(made, "SLS") == by_en(actions, [1], [], 1), actions
        chance.shuffle(actions)
        assert code_combinations("EN1990", actions, rule, most=10_000) == made


@pytest.mark.parametrize(
    ("name", "types"),
    [
        ("ROOF-DEAD", "DEAD"), ("Roof live", "ROOF"), ("ROOF", "ROOF"), ("ROOF-SNOW", "SNOW"), ("S-WIND", "WIND"),
        ("LIVE2", "LIVE"), ("W-L", "WIND"), ("W45", "WIND"), ("Lr", "ROOF"), ("G", "DEAD"), ("T_UP", "HEAT"),
        ("PLANT", ""), ("LOAD", ""), ("WINDOW", ""), ("2D", ""), ("DEAD+LIVE", "DEAD LIVE"), ("G+Q", "DEAD LIVE"),
        ("D-ROOF", "DEAD ROOF"), ("RAIN ON SNOW", "RAIN SNOW"),
        ("DL", "DEAD"), ("DL1", "DEAD"), ("SDL", "DEAD"), ("Gk,1", "DEAD"), ("LL-2", "LIVE"), ("Qk", "LIVE"),
        ("WL left", "WIND"), ("Wk", "WIND"), ("SL", "SNOW"), ("FLOOR LL", "LIVE"), ("ROOF DL", "DEAD"), ("UDL", ""),
        ("ROOF LL", "ROOF"), ("Qk,wind", "WIND"), ("WIND-LL", "WIND"), ("DL+LL", "DEAD LIVE"), ("DL+W", "DEAD WIND"),
        ("D+LL", "DEAD LIVE"), ("L/C 1", ""), ("L.C.2", ""), ("L C 3", ""), ("LC1", ""), ("L/C 1 DL", "DEAD"),
        ("L-C", "LIVE"),
    ],
)  # fmt: skip
def test_types_from_names(name, types):
    assert types_by_name(name) == types.split()


def test_names_that_are_taken_are_skipped():
    made = code_combinations("EN1990", [Action("ULS2", "dead")], taken=["ULS1", "SLS1"])
    assert made == {"ULS3": {"ULS2": 1.35}, "ULS4": {"ULS2": 1}, "SLS2": {"ULS2": 1}}


def test_many_live_cases_are_refused_at_once_unless_they_are_alternatives():
    with pytest.raises(ValueError, match="more than the 1,000"):
        code_combinations("EN1990", [f"LIVE-{n}" for n in range(200)])
    assert len(code_combinations("EN1990", [Action(f"LIVE-{n}", group="crane") for n in range(200)])) == 400


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("BS5950", ["D"]), "one of"),
        (("EN1990", ["PLANT"]), "PLANT needs"),
        (("EN1990", ["E"]), "no rule"),
        (("EN1990", ["RAIN"]), "no rule"),
        (("ASCE7-22-ASD", ["HEAT"]), "no rule"),
        (("ASCE7-22-ASD", ["D"], "6.10AB"), "for EN1990"),
        (("EN1990", ["D", "D"]), "twice"),
        (("EN1990", [Action("D", group="a"), Action("L", group="a")]), "both DEAD"),
    ],
)
def test_faults(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        code_combinations(*arguments)
