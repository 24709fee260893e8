"""A wider tolerance is advised only where it closes the gap and leaves the rest as drawn."""

import re

from drafting import LEFT, RIGHT, TRIANGLE, codes, forces


def advised(drawing):
    run = drawing.check()
    assert "loose-end" in codes(run, "error")
    return re.findall(r"--tolerance (\S+)\.", " ".join(message.text for message in run.messages))


def test_a_post_that_stops_short_is_snapped_to_the_apex(drawing):
    (tolerance,) = advised(drawing.triangle().chain((4000, 0), (4000, 2900)))
    assert [force for force in forces(drawing.analyse(tolerance=tolerance)) if abs(force) > 1e-6][:3] == TRIANGLE


def test_a_gap_that_would_be_closed_midway_in_a_shallow_truss(drawing):
    """The apex would drop by 65 of its 600, and the tie's force goes as one over that height."""
    drawing.chain((4000, 600), LEFT, RIGHT, (4000, 470)).chain((2000, 0), (2000, 300)).chain((6000, 0), (6000, 235))
    assert not advised(drawing.block("PIN", LEFT).block("ROLLER", RIGHT).note("LOAD FY=-60", (2000, 300)))


def test_webs_that_are_set_apart_are_not_drawn_together(drawing):
    drawing.triangle().chain((2000, 1500), (3950, 0)).chain((6000, 1500), (4050, 0))
    drawing.chain((-4000, 3000), LEFT).chain((-4000, 3000), (3870, 3000))
    assert not advised(drawing)


def test_the_same_gap_where_nothing_else_is_near(drawing):
    assert advised(drawing.triangle().chain((-4000, 3000), LEFT).chain((-4000, 3000), (3870, 3000))) == ["160mm"]
