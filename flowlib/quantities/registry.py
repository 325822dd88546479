"""The unit registry, and units spelled as people write them: `lit/s`, `m3/s`, `cm Hg`."""

import re
from functools import lru_cache
from typing import Any

import pint

units: Any = pint.UnitRegistry()
for _definition in (
    "@alias liter = lit = lits = ltr = lt",
    "@alias second = secs",
    "@alias minute = mins",
    "@alias hour = hrs",
    "@alias pascal = pa",
    "cubic_foot_per_second = foot ** 3 / second = cfs = cusec",
    "cubic_foot_per_minute = foot ** 3 / minute = cfm",
    "cubic_meter_per_second = meter ** 3 / second = cumec",
    "gallon_per_minute = gallon / minute = gpm",
    "liter_per_second = liter / second = lps",
    "liter_per_minute = liter / minute = lpm",
    "liter_per_hour = liter / hour = lph",
):
    units.define(_definition)

LONGEST_UNIT = 80
_DENSITIES = {"mercury": 13600.0, "water": 1000.0}
_LIQUIDS = {"hg": "mercury", "mercury": "mercury", "h2o": "water", "water": "water", "wc": "water"}
_COLUMN = re.compile(
    r"(?P<length>[^\W\d_]+?)[\s_.]*(?:of\s+)?(?P<liquid>hg|mercury|h2o|water|wc)(?:_\w+)?", re.IGNORECASE
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−₂µ", "0123456789--2u")
_TOKEN = re.compile(
    r"\s*(?:(?P<name>°?[^\W\d]+|[%°]|1(?=\s*/))(?:\s*(?:\^|\*\*)\s*)?(?P<power>-?\d(?:\.\d)?|\(-?\d\))?"
    r"|(?P<sign>[/()*·⋅.]))"
)
_WORDS = (
    (r"\s+per\s+", "/"),
    (r"\b(?:cubic|cu\.?)\s+([^\W\d]+)", r"\1^3"),
    (r"\b(?:square|sq\.?)\s+([^\W\d]+)", r"\1^2"),
)


def liquid_column(text: str) -> tuple[Any, str] | None:
    """The length unit and the liquid of a unit such as `cm Hg`; None for any other unit."""
    found = _COLUMN.fullmatch(text.translate(_RAISED).strip())
    if not found:
        return None
    try:
        length = _named(found["length"].lower())
    except ValueError:
        return None
    return (length, _LIQUIDS[found["liquid"].lower()]) if length.is_compatible_with("m") else None


@lru_cache(maxsize=512)
def parse_unit(text: str) -> Any:
    """A pint unit from its everyday spelling. A column of liquid is a pressure.

    pint's own parser evaluates arithmetic, so it is given single names only.

    >>> parse_unit("lit/s") == units.liter / units.second
    True
    """
    if len(text) > LONGEST_UNIT:
        raise ValueError(f"{text[:LONGEST_UNIT]!r}... is too long to be a unit")
    if column := liquid_column(text):
        return _pressure_of(*column)
    plain = text.translate(_RAISED).strip()
    for pattern, replacement in _WORDS:
        plain = re.sub(pattern, replacement, plain)
    return units.dimensionless if plain in ("", "1", "-") else _product(plain)


def _pressure_of(length: Any, liquid: str) -> Any:
    name = f"{length}_of_{liquid}"
    if name not in units:
        units.define(f"{name} = {_DENSITIES[liquid] * 9.81} * pascal / meter * {length}")
    return units.Unit(name)


def _product(text: str) -> Any:
    """Multiplies out the names. As in `kg/m s`, all that follows a slash divides, up to a `*`."""
    result, position = None, 0
    outer, direction = [1], 1
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None or (token["sign"] == ")" and len(outer) == 1):
            raise ValueError(f"{text!r} is not a unit that I know")
        position = token.end()
        if token["name"] not in (None, "1"):
            power = float((token["power"] or "1").strip("()")) * direction * outer[-1]
            factor = _named(token["name"]) ** (int(power) if power.is_integer() else power)
            result = factor if result is None else result * factor
        elif token["sign"] == "(":
            outer.append(outer[-1] * direction)
            direction = 1
        elif token["sign"] == ")":
            outer.pop()
            direction = 1
        elif token["sign"] in ("/", "*"):
            direction = -1 if token["sign"] == "/" else 1
    if result is None or len(outer) > 1:
        raise ValueError(f"{text!r} is not a unit that I know")
    return result


def _named(name: str) -> Any:
    try:
        return units.Unit({"°": "degree", "%": "percent"}.get(name, name))
    except Exception:  # pint's parser fails in many ways, down to a bare assertion
        raise ValueError(f"{name!r} is not a unit that I know") from None


def from_si(value: float, unit: str) -> float:
    wanted = parse_unit(unit)
    return float(units.Quantity(value, units.Quantity(1.0, wanted).to_base_units().units).m_as(wanted))


def si_unit(unit: str) -> str:
    """How the SI unit of the same dimension is written."""
    base = units.Quantity(1.0, parse_unit(unit)).to_base_units().units
    named = (si for si in ("Pa", "Pa s", "N", "J", "W", "Hz") if base.is_compatible_with(parse_unit(si)))
    return next(named, f"{base:~P}")
