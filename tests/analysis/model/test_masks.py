"""A boolean mask picks the members where it is true, and not members 0 and 1."""

import numpy as np
import pytest

import analysis

JOINTS, MEMBERS = [(0, 0), (1, 0), (3, 0), (7, 0)], [(0, 1), (1, 2), (2, 3)]
MASKS = [[False, False, True], np.array([False, False, True]), [2], {2}, range(2, 3)]


def beam(**more):
    return analysis.frame(JOINTS, MEMBERS, 1, 1, 1, [(1, 1, 1), (0, 0, 0), (0, 0, 0), (0, 1, 0)], **more)


@pytest.mark.parametrize("mask", MASKS)
def test_a_record_takes_a_mask(mask):
    records = [analysis.LineLoad(mask, (0, -1)), analysis.Brace(mask), analysis.Detail(mask), analysis.Track(mask)]
    assert [list(each.members) for each in (*records, analysis.Choice(mask, "SHS*"))] == [[2]] * 5
    assert analysis.Brace(joints=mask).joints == (2,)


@pytest.mark.parametrize("mask", MASKS)
def test_a_load_lies_on_the_members_of_its_mask(mask):
    case = analysis.line_load(beam(), mask, (0, -1))
    assert analysis.solve(beam(loads={"W": case}))["W"].reactions[:, 1].sum() == pytest.approx(4)


def test_hinges_take_a_mask_and_one_of_the_wrong_length_is_refused():
    assert np.argwhere(beam(hinges=[False, False, True, False]).released).tolist() == [[1, 1], [2, 0]]
    with pytest.raises(ValueError, match="each of 3"):
        analysis.line_load(beam(), [True, False], (0, -1))
