import pytest
from hypothesis import given
from hypothesis import strategies as st

from dxf_bridge import units
from dxf_bridge.units import AREA, DEGREE, FORCE, INERTIA, LENGTH, MOMENT, PER_DEGREE, PER_LENGTH, PER_VOLUME, PRESSURE


@pytest.mark.parametrize(
    ("text", "dimension", "si"),
    [
        ("2,5 KN", FORCE, 2500), ("1,500.5N", FORCE, 1500.5), ("1 500 N", FORCE, 1500), ("−3 kN", FORCE, -3000),
        ("0,500 kN", FORCE, 500), ("1.500,5 N", FORCE, 1500.5), ("2k", FORCE, 8896.443), ("2 K", DEGREE, 2),
        ("1 t", FORCE, 9806.65), ("10 lbs", FORCE, 44.48222), ("18°F", DEGREE, 10), ("6.5e-6 /F", PER_DEGREE, 1.17e-5),
        ("1.2e-5 1/K", PER_DEGREE, 1.2e-5), ("12'-6\"", LENGTH, 3.81), ((
"1'-0 "
"1/2\""
), LENGTH, 0.3175), ("1½ in", LENGTH, 0.0381),
        ("3/4\"", LENGTH, 0.01905), ("210 000 N/mm^2", PRESSURE, 2.1e11), ("2.1x10^5 MPA", PRESSURE, 2.1e11),
        ("29000 ksi", PRESSURE, 1.999480e11), ("20 psf", PRESSURE, 957.6052), ("1 klf", PER_LENGTH, 14593.90),
        ("18,7 cm²", AREA, 1.87e-3), ("1 in4", INERTIA, 4.162314e-7), ("7850 kg/m3", PER_VOLUME, 76982.20),
        ("490 pcf", PER_VOLUME, 76972.86), ("5 kN.m", MOMENT, 5000), ("5kNm", MOMENT, 5000), ((
"1 "
"kip-ft"
), MOMENT, 1355.818),
        ("1 ft-lb", MOMENT, 1.355818), ("2 Nmm", MOMENT, 0.002),
    ],
)  # fmt: skip
def test_quantities(text, dimension, si):
    number = units.parse_quantity(text, dimension)
    assert number.value * number.size == pytest.approx(si, rel=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        "1,500",
        "-12,000 N",
        "5 kN/m",
        "5 m",
        "1 5",
        "1.2.3",
        "nan",
        "1e999",
        "5 ton",
        "kN",
        "2*3",
        "5-3",
        "10²",
        "5 kN down",
    ],
)
def test_ambiguous_forces_are_refused(text):
    with pytest.raises(units.BadValue):
        units.parse_quantity(text, FORCE)


@given(st.text("0123456789.,-+eE /'\"^*kNmt²½x", max_size=14))
def test_any_text_is_a_number_or_a_clear_error(text):
    try:
        assert abs(units.parse_quantity(text, LENGTH).value) < 1e30
    except units.BadValue as error:
        assert str(error)
