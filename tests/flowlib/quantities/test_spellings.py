"""Expected values come from the units' definitions, never from pint."""

import contextlib
import math
import time

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from flowlib import units
from flowlib.quantities.registry import parse_unit
from flowlib.quantities.spellings import _LISTED
from flowlib.quantities.text import Unreadable, read_text

INCH, FOOT, MILE, POUND = 0.0254, 0.3048, 1609.344, 0.45359237
LBF, GALLON, IMPERIAL = POUND * 9.80665, 231 * INCH**3, 4.54609e-3
PSI, DAY = LBF / INCH**2, 86400

SIZES = {
    "m": {
        "m, M, mt, mtr, Metres, m of oil, m oil, m (oil), m head, m of air": 1,
        "mm, MM": 1e-3,
        "cm, CM, cms": 0.01,
        "nm": 1e-9,
        "µm, μm, microns": 1e-6,
        "ft, FT, feet, ft of oil": FOOT,
        "in, inches": INCH,
    },
    "s": {"S, Sec": 1, "ms, MS, Ms": 1e-3, "min, Min, mins": 60, "h, H, hr, Hrs": 3600},
    "kg": {"Kg, KG, kgs": 1, "gm, g": 1e-3, "mt, tonnes, metric tons": 1000, "lb, lbs": POUND},
    "m^3": {"cc, mL, ml": 1e-6, "KL, cum, cu.m": 1, "cft, cu ft": FOOT**3, "bbl": 42 * GALLON},
    "m/s": {
        "kmph, KMPH, kph, kmh, km/hr, kmh-1": 1 / 3.6,
        "mps, M/S, ms-1, MS-1": 1,
        "mms-1": 1e-3,
        "fps, fts-1": FOOT,
        "mph, MPH": MILE / 3600,
        "kt, knots": 1852 / 3600,
    },
    "m^3/s": {
        "cumecs, M3/S, cms, m3s-1": 1,
        "Ls-1, ls⁻¹, LPS, L/s of water, L/s oil": 1e-3,
        "Lmin-1": 1e-3 / 60,
        "CMH, m3/hr": 1 / 3600,
        "MLD, mld, ML/d, Ml/day": 1000 / DAY,
        "mgd, MGD": 1e6 * GALLON / DAY,
        "imp mgd": 1e6 * IMPERIAL / DAY,
        "gpm, gal/min, US gal/min, U.S. gallons per minute, USGPM, gal (US)/min": GALLON / 60,
        "imp gal/min, UK_gallon/min, UK gal/min, Imperial gallons/min, igpm": IMPERIAL / 60,
    },
    "Pa": {
        "PA, pa, N/M2, Nm-2, Pa (abs)": 1,
        "KPA, Kpa, KN/m2, kn/m2, kNm-2, kPa absolute": 1e3,
        "MPa, Mpa, N/mm2, Nmm-2, MN/m2": 1e6,
        "mPa": 1e-3,
        "mbar, Mbar": 100,
        "BAR, bara": 1e5,
        "lb/in2, lbs/sq in, psia, PSI, pounds per square inch": PSI,
        "psf, lb/ft2": LBF / FOOT**2,
        "kg/cm2, kgf/cm2": 98066.5,
        "mmWC, mm w.c., mm H2O, mm water gauge": 9.81,
        "cm (Hg), CM HG, cm-Hg": 136 * 9.81,
    },
    "Pa s": {
        "Pa.s, Pa-s, PAS, Ns/m2, Nsm-2, kg/ms, kgm-1s-1": 1,
        "cP, cp, CP, mPa.s, mpa s": 1e-3,
        "lb s/ft2": LBF / FOOT**2,
        "lb/ft s": POUND / FOOT,
    },
    "m^2/s": {"cSt, cst": 1e-6},
    "kg/m^3": {"kgm-3": 1, "gm/cc, gcm-3": 1000, "lb/ft3, pcf": POUND / FOOT**3},
    "N/m^3": {"KN/m3": 1000, "lb/ft3, pcf": LBF / FOOT**3},
    "Hz": {"HZ, 1/s": 1, "mhz, MHZ": 1e6, "rpm, rev/min": 1 / 60, "rad/s": 1 / math.tau},
    "1": {"dimensionless, (dimensionless), -": 1, "%": 0.01},
    "V": {"mV": 1e-3, "volts": 1},
}


@pytest.mark.parametrize(
    ("spelt", "unit", "size"),
    [
        (s, unit, size)
        for unit, row in SIZES.items()
        for names, size in row.items()
        for s in names.split(", ")
    ],
)
def test_a_unit_is_read_as_an_engineer_means_it(spelt, unit, size):
    assert read_text(f"12.31 {spelt}", unit) == pytest.approx(12.31 * size, rel=1e-9, abs=0)


@pytest.mark.parametrize("text", ["20 C", "20 deg C", "20 ° C", "20ºC", "20 degrees Celsius", "68 degF"])
def test_temperatures(text):
    assert read_text(text, "K") == pytest.approx(293.15)


@pytest.mark.parametrize("text", ["1x10-2 m", "1 × 10 −2 m", "1*10(-2) m", "1e–2 m", "10^-2 m", "10⁻² m"])
def test_powers_of_ten(text):
    assert read_text(text, "m") == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("spelt", "unit", "options", "said"),
    [
        ("mpa", "Pa", {}, "millipascal.*megapascal"),
        ("MPA", "Pa", {}, "millipascal.*megapascal"),
        ("Mm", "m", {}, "millimeter.*megameter"),
        ("ML/s", "m^3/s", {}, "milliliter.*megaliter"),
        ("ton/h", "kg/s", {}, "metric_ton.*US_ton.*UK_ton"),
        ("Nm3/h", "m^3/s", {}, "standard conditions, or"),
        ("nm3/h", "m^3/s", {}, "standard conditions, or"),
        ("psig", "Pa", {}, "added.*gauge or absolute"),
        ("bar(g)", "Pa", {}, "added.*gauge or absolute"),
        ("psia", "Pa", {"gauge": True}, "taken off.*gauge or absolute"),
        ("m of oil", "Pa", {}, "is a height"),
        ("m of oil", "m", {"liquid": "mercury"}, "mercury, not of oil"),
        ("m of water", "m", {}, "height asked for, or a pressure"),
        ("kg/m3", "N/m^3", {}, "wrong dimension"),
        ("mm", "m^2", {}, "wrong dimension"),
        ("x102 m", "m", {}, "do not know"),
        *[(name, "m", {}, "do not know") for name in ("kft", "pc", "am", "Pm", "au", "nin")],
        *[(name, "m/s", {}, "do not know") for name in ("mmph", "kfps", "m/a", "m/as")],
    ],
)
def test_what_is_doubtful_is_asked_about(spelt, unit, options, said):
    with pytest.raises(Unreadable, match=said):
        read_text(f"2 {spelt}", unit, **options)


def test_every_listed_meaning_is_a_unit():
    assert all(units.Unit(unit) is not None for _, unit in _LISTED)


def test_tables_and_the_public_registry_know_kmph():
    assert (
        units("3.6 kmph").m_as("m/s")
        == units.Quantity(3.6, parse_unit("kmph")).m_as("m/s")
        == pytest.approx(1)
    )
    assert units("1 kft").m_as("m") == pytest.approx(1000 * FOOT)


@pytest.mark.parametrize(("spelt", "meant"), [("ms-1", "m/s"), ("Nm-2", "N/m**2"), ("cm-1", "1/cm")])
def test_a_heading_with_names_run_together_has_its_usual_meaning(spelt, meant):
    assert parse_unit(spelt) == units.Unit(meant)


@pytest.mark.parametrize("spelt", ["lb " * 26, "ms-1" * 20, "(" * 79, "m" + " (" * 39, "km9" * 26, "a" * 190])
def test_hostile_text_is_refused_quickly(spelt):
    start = time.process_time()
    with pytest.raises(Unreadable):
        read_text(f"1 {spelt}", "Pa")
    assert time.process_time() - start < 1


LENGTHS = {"m": 1, "mm": 1e-3, "cm": 0.01, "dm": 0.1, "km": 1e3, "um": 1e-6, "nm": 1e-9}
LENGTHS |= {"ft": FOOT, "in": INCH, "mi": MILE, "yd": 3 * FOOT, "mtr": 1}
VOLUMES = {"l": 1e-3, "ul": 1e-9, "ml": 1e-6, "cl": 1e-5, "dl": 1e-4, "hl": 0.1, "kl": 1, "gal": GALLON}
VOLUMES |= {"cft": FOOT**3} | {f"{name}3": size**3 for name, size in LENGTHS.items()}
TIMES = {"s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60, "h": 3600, "hr": 3600}


@seed(7)
@settings(max_examples=500, deadline=None, database=None)
@given(st.data(), st.floats(1e-3, 1e3), st.sampled_from([("m/s", LENGTHS), ("m^3/s", VOLUMES)]))
def test_whatever_is_accepted_has_the_tables_value(data, number, asked):
    def spelling(names):
        prefix = data.draw(st.just("") | st.sampled_from("kmcdhunpfaMGT"))
        case = data.draw(st.sampled_from([str, str.upper, str.capitalize]))
        return case(prefix + data.draw(st.sampled_from(list(names))))

    unit, amounts = asked
    top, bottom = spelling(amounts), spelling(TIMES)
    form = data.draw(st.sampled_from(["{}/{}", "{} per {}", "{} {}-1", "{}.{}^-1"]))
    with contextlib.suppress(Unreadable):
        value = read_text(f"{number} {form.format(top, bottom)}", unit)
        assert value == pytest.approx(number * amounts[top.lower()] / TIMES[bottom.lower()], rel=1e-9, abs=0)
