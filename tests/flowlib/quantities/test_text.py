import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flowlib.quantities.text import Unreadable, read_text


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("464 lit/s", "m^3/s", 0.464),
        ("63.9 L/s", "m^3/s", 0.0639),
        ("63,9 l/s", "m^3/s", 0.0639),
        ("63.9L/S", "m^3/s", 0.0639),
        ("63.9 litres per second", "m^3/s", 0.0639),
        ("2.26 cfs", "m^3/s", 2.26 * 0.3048**3),
        ("6.39e-2 m3/s", "m^3/s", 0.0639),
        ("6.39 × 10⁻² m³ s⁻¹", "m^3/s", 0.0639),
        ("Q = 6.39x10^-2 m**3/s.", "m^3/s", 0.0639),
        ("6.39 e-2 m3/s", "m^3/s", 0.0639),
        ("6.39 X 10^-2 m3/s", "m^3/s", 0.0639),
        ("1.2 ms-1", "m/s", 1.2),
        ("1.2 ms^-1", "m/s", 1.2),
        ("120 cms⁻¹", "m/s", 1.2),
        ("1.2 ms-1", "Hz", 1200),
        ("230 m3/h", "m^3/s", 230 / 3600),
        ("0,064", "m^3/s", 0.064),
        ("1 min 27 s", "s", 87),
        ("1min27.3sec", "s", 87.3),
        ("1 minute and 27 seconds", "s", 87),
        ("6 ft 10 in", "m", 82 * 0.0254),
        ("1,277.5 mm", "m", 1.2775),
        ("1.277,5 mm", "m", 1.2775),
        ("1\u202f277 mm", "m", 1.277),
        ("1.277 m", "m", 1.277),
        ("−3 kPa", "Pa", -3000),
        ("10 cm Hg", "Pa", 0.1 * 13600 * 9.81),
        ("20 °C", "K", 293.15),
        ("1.5 %", "1", 0.015),
        ("2 kg/m s", "Pa s", 2),
    ],
)
def test_everyday_spellings(text, unit, value):
    assert read_text(text, unit) == pytest.approx(value)


@pytest.mark.parametrize("text", ["29.6 cm Hg", "29.6 cmHg", "296 mm of mercury", "0.296 m Hg", "29.6 cm"])
def test_a_column_of_mercury_is_a_length_on_a_manometer(text):
    assert read_text(text, "m", liquid="mercury") == pytest.approx(0.296)


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("1,277", {}, "mean 1.277 or 1277"),
        ("4.6 cm Hg", {}, "the height asked for, or a pressure"),
        ("30 cm H2O", {"liquid": "mercury"}, "column of mercury"),
        ("3 kg", {}, "wrong dimension"),
        ("3 blorps", {}, "do not know the unit"),
        ("3 m**9**9**9", {}, "do not know the unit"),
        ("4 m, 6 m", {}, "do not know the unit"),
        ("about three", {}, "does not start with a number"),
        ("1.2.3 m", {}, "not one number"),
        ("1e999 m", {}, "too large"),
        ("0.3", {"need_unit": True}, "no unit"),
    ],
)
def test_what_cannot_be_read_says_why(text, options, said):
    with pytest.raises(Unreadable, match=said):
        read_text(text, "m", **options)


@given(st.text("0123456789.,e-+*/^() msLHgcinf°%²³_", max_size=25) | st.text(max_size=25))
def test_any_text_is_a_number_or_unreadable(text):
    with contextlib.suppress(Unreadable):
        assert isinstance(read_text("1" + text, "m^3/s"), float)
