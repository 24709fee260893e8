import pytest

import dxf_bridge
from drafting import codes
from dxf_bridge.command.main import main
from dxf_bridge.drafting import trusses
from dxf_bridge.options import KINDS

SHAPES = [f"{kind} --shape {shape}" for kind in ("pratt", "howe", "warren", "bent") for shape in ("gabled", "cambered")]


@pytest.mark.parametrize("kind", [*KINDS, *SHAPES])
@pytest.mark.parametrize(
    ("sizes", "span"),
    [("", 12), ("--span 60ft --depth 6ft --panels 10", 60), ("--span 9m --panels 4 --units mm,N", 9000)],
)
def test_new_structures_run_and_carry_their_load(tmp_path, kind, sizes, span):
    in_space, path = kind in ("folded-plate", "grid"), tmp_path / "new.dxf"
    assert (
        main(
            [
                "new",
                *kind.split(),
                str(path),
                *sizes.split(),
                "--load",
                {12: "2", 60: "0.02", 9000: "0.002"}[span],
            ]
        )
        == 0
    )
    run = dxf_bridge.analyse(path, method={"folded-plate": "plate", "bent": "girder"}.get(kind.split()[0], "stiffness"))
    structure = run.structures[0]
    assert not codes(run, "warning")
    assert structure.solution["DEAD"].reactions.sum(axis=0) @ structure.model.up == pytest.approx(
        {12: 2, 60: 0.02, 9000: 0.002}[span] * span ** (1 + in_space)
    )


@pytest.mark.parametrize(
    "words",
    ["fink --panels 5", "pratt --span 5kN", "pratt --depth 0", "grid --shape gabled", "pratt --shape gabled --rise 9"],
)
def test_new_refuses_what_makes_no_truss(tmp_path, words):
    assert main(["new", *words.split(), str(tmp_path / "new.dxf")]) == 2
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "words",
    [
        "grid --span 30m --panels 20 --width 30000",
        "grid --panels 100000 --bays 1",
        "grid --width 1e18",
        "folded-plate --bays 1000000",
        "pratt --span 1e18",
        *(f"{kind} --panels {10**400}" for kind in KINDS),
    ],
    ids=lambda words: words[:50],
)
def test_new_checks_the_size_before_the_work(words, monkeypatch, capsys):
    for name in ("panelled", "warren", "fink", "folded_plate", "double_layer"):
        monkeypatch.setattr(trusses, name, None)
    assert main(["new", *words.split(), "big.dxf"]) == 2
    assert ("beyond" if "1e18" in words else "1,000,000 members") in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "family", "grade", "code", "factor"),
    [
        ("template", "SHS", "S355", "EN1990", 1.35),
        ("new bent", "SHS", "S355", "EN1990", 1.35),
        ("new pratt --span 60ft", "HSS", "A500 C", "ASCE7-22-LRFD", 1.4),
    ],
)
def test_starters_use_the_catalogue_and_a_code(words, family, grade, code, factor):
    assert main([*words.split(), "start.dxf"]) == 0
    run = dxf_bridge.analyse("start.dxf")
    model = run.structures[0].model
    assert not codes(run, "warning")
    assert all(name.startswith(family) for name in model.section_names) and set(model.grades) == {grade}
    assert model.code.startswith(code) and model.of_state("SLS")
    assert max(model.combinations[name]["DEAD"] for name in model.of_state("ULS")) == factor


@pytest.mark.parametrize("sizes", ["--span 400m --load 900", "--span 400mm --load 1N"])
def test_new_goes_beyond_the_catalogue(sizes):
    assert main(["new", "pratt", "start.dxf", *sizes.split()]) == 0
    model = dxf_bridge.analyse("start.dxf").structures[0].model
    assert model.has_sections and "" in model.section_names
