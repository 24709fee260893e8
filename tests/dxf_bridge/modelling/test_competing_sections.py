"""Where two notes give a layer different shapes, one wins whole, and the name is that of what was solved."""

import pytest

from drafting import codes

CONCRETE = "B=200mm H=600mm E=30 GPa"
IPE_200, TIMBER = 210e6 * 1943e-8, 11e6 * 0.1 * 0.2**3 / 12


def beam(drawing, *sections, **options):
    drawing.chain((0, 0), (6, 0), layer="FLOOR-BEAM")
    for note in ("UNITS LENGTH=m FORCE=kN", "FIXED X=0", "LOAD X=6 FY=-0.1"):
        drawing.note(note)
    for section in sections:
        drawing.note(f"SECTION {section}")
    return drawing.analyse(**options)


def assert_solved_as(run, name, rigidity, said=()):
    structure = run.structures[0]
    assert structure.solution["LOAD"].displacements[1, 1] == pytest.approx(-0.1 * 6**3 / (3 * rigidity), rel=2e-3)
    assert (structure.model.section_names, codes(run)) == ((name,), list(said))


@pytest.mark.parametrize(
    ("wide", "own", "name", "rigidity"),
    [
        (CONCRETE, "NAME=IPE 200", "IPE 200", IPE_200),
        ("A=100cm2 I=100000cm4 E=11 GPa", "B=100mm H=200mm", "100mm x 200mm", TIMBER),
        ("NAME=IPE 200", "B=100mm H=200mm E=11 GPa", "100mm x 200mm", TIMBER),
        ("D=50mm E=11 GPa", "B=100mm H=200mm", "100mm x 200mm", TIMBER),
        ("B=100mm H=600mm E=11 GPa", "H=200mm", "100mm x 200mm", TIMBER),
        (CONCRETE, "I=1e-3", "200mm x 600mm (I given)", 30e3),
    ],
)
@pytest.mark.parametrize("in_an_office_file", [False, True])
def test_a_layers_own_shape_wins(drawing, tmp_path, wide, own, name, rigidity, in_an_office_file):
    (office := tmp_path / "office.txt").write_text(f"SECTION LAYER=FLOOR-BEAM {wide}" * in_an_office_file)
    glob = [] if in_an_office_file else [f"LAYER=*BEAM {wide}"]
    assert_solved_as(beam(drawing, *glob, f"LAYER=FLOOR-BEAM {own}", notes=[office]), name, rigidity)


def test_sizes_beside_a_catalogue_name_win_with_a_warning(drawing):
    run = beam(drawing, "NAME=IPE 200 B=100mm H=200mm E=11 GPa")
    assert_solved_as(run, "100mm x 200mm", TIMBER, ["section-differs"])


def test_the_grade_in_a_layers_own_name_wins_over_a_globs(drawing):
    run = beam(drawing, "LAYER=*BEAM GRADE=S355", "LAYER=FLOOR-BEAM NAME=IPE 200 S235")
    assert run.structures[0].model.yield_strength == pytest.approx([235e3])
