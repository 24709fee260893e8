"""Every key that holds a number has its plausible range."""

from math import inf

import pytest

from dxf_bridge.notes.kinds import CHOICES, DIMENSIONS, KEYS, LISTS, NAMES, PLAUSIBLE, STRENGTHS, plausible
from dxf_bridge.units import PRESSURE

# QTY and PLY are only printed.
WORDS = {*NAMES, "JOINT", "MEMBER", "FIX", "TYPE", "GRADE", "CHOOSE", "STATE", "CODE", "RULE", "ABSENT", "QTY", "PLY"}
NUMBERS = [
    (kind, key)
    for kind, keys in KEYS.items()
    for key in keys
    if kind not in ("TITLE", "UNITS") and key not in WORDS and (kind, key) not in CHOICES
]


def test_every_number_has_a_range_in_its_own_dimension():
    for kind, key in NUMBERS:
        bands = plausible(kind, key).bands
        assert bands and all(band.least < band.most and (band.least > 0 or band.most < inf) for band in bands), key
        dimension = PRESSURE if kind == "SECTION" and key in STRENGTHS else (DIMENSIONS | LISTS).get(key)
        assert dimension is None or dimension in {band.one.dimension for band in bands}, key


@pytest.mark.parametrize("row", [row for row in PLAUSIBLE if isinstance(row, tuple)])
def test_a_range_for_one_kind_names_a_key_of_that_kind(row):
    assert row in NUMBERS
