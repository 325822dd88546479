"""What an engineer may mean by the name of a unit.

pint puts any prefix on any unit: to it `cft` is a centifoot, and `Min` a million inches. So names are listed.
"""

import re

# On each line: pint's name, or a product of its names, and then the spellings.
_TABLE = """
meter m mt mts mtr mtrs
nanometer nm
micrometer um u
millimeter mm mms Mm MM
centimeter cm cms
decimeter dm
kilometer km kms
megameter Mm
inch in ins inches
foot ft feet
yard yd yds
mile mi
css_pixel px
meter*meter sqm
foot*foot sqft
inch*inch sqin
hectare ha
liter L l lt lts ltr ltrs lit lits
microliter uL
milliliter mL ml ML Ml
centiliter cL
deciliter dL
hectoliter hL
kiloliter kL
megaliter ML Ml
cubic_centimeter cc
meter*meter*meter cum cbm
cubic_foot cft cuft
gallon gal gals usgal
imperial_gallon impgal
oil_barrel bbl barrel barrels
barrel barrel barrels
second s sec secs
nanosecond ns
microsecond us usec
millisecond ms msec
minute min mins
hour h hr hrs
day d
year yr
hertz Hz cps
kilohertz kHz
megahertz MHz
gigahertz GHz
revolutions_per_minute rpm
revolutions_per_second rps
turn rev revs revolution revolutions cycle cycles
radian rad rads
degree ° deg
percent % pct
dimensionless dimensionless unitless
meter_per_second mps
centimeter/second cmps
meter/minute mpm
kilometer_per_hour kph kmph kmh
mile_per_hour mph
foot_per_second fps
foot/minute fpm
inch/second ips
knot kn kt kts
cubic_meter_per_second cumec cumecs cms
meter*meter*meter/minute cmm
meter*meter*meter/hour cmh
cubic_foot_per_second cfs cusec cusecs
cubic_foot_per_minute cfm
cubic_foot/hour cfh
liter_per_second lps
liter_per_minute lpm
liter_per_hour lph
liter/day lpd
kiloliter/day kld
megaliter/day MLD
gallon_per_minute gpm usgpm
imperial_gallon/minute igpm impgpm
gallon/hour gph
gallon/day gpd
megagallon/day mgd usmgd
megaimperial_gallon/day impmgd
gram g gm gms gramme grammes
milligram mg
kilogram kg kgs
metric_ton t mt Mg tonne tonnes ton tons
US_ton ton tons
UK_ton ton tons
metric_ton/hour tph
pound lb lbs lbm pound pounds
force_pound lbf lb lbs pound pounds
ounce oz
force_kilogram kgf
force_gram gf
force_metric_ton tf
dyne dyn
decanewton daN
newton N
millinewton mN
kilonewton kN kn
meganewton MN
pascal Pa
millipascal mPa
hectopascal hPa
kilopascal kPa
megapascal MPa Mpa
gigapascal GPa
millibar mbar mb
kilobar kbar
millitorr mtorr
standard_atmosphere atm atmosphere atmospheres
psi psi
ksi ksi
force_pound/foot/foot psf
force_kilogram/centimeter/centimeter ksc
pound/cubic_foot pcf
force_pound/cubic_foot pcf
pascal*second Pas
millipascal*second mPas
newton*second Ns
meter*second ms
poise P
centipoise cP cps
stokes St stoke
centistokes cSt centistoke
newton*meter Nm
kilonewton*meter kNm
joule J
kilojoule kJ
millijoule mJ
megajoule MJ
gigajoule GJ
calorie cal
kilocalorie kcal
british_thermal_unit Btu
watt_hour Wh
kilowatt_hour kWh
megawatt_hour MWh
watt W
milliwatt mW
kilowatt kW
megawatt MW
gigawatt GW
horsepower hp
kelvin K °K degK
degree_Celsius C °C degC celsius centigrade
degree_Fahrenheit F °F degF fahrenheit
degree_Rankine R °R degR rankine
"""
_LISTED = [(name, line[0]) for line in map(str.split, _TABLE.splitlines()) for name in line[1:]]

_PHRASES = (
    (r"(?i)\s+per\s+", "/"),
    (r"(?i)\b(?:cubic\s+|cu[.\s]\s*)([^\W\d]+)", r"\1^3"),
    (r"(?i)\b(?:square\s+|sq[.\s]\s*)([^\W\d]+)", r"\1^2"),
    (r"(?i)\s+squared\b", "^2"),
    (r"(?i)\s+cubed\b", "^3"),
    (r"(?i)(?:\bdeg(?:rees?)?\.?|°)\s*([CFKR])(?:elsius|entigrade|ahrenheit|elvin|ankine)?\b", r"°\1"),
    (r"(?i)\bu\.?s\.?\s*(gal|gpm|mgd)(?:lon)?s?\b", r"us\1"),
    (r"(?i)\b(?:imp(?:erial)?|u\.?k)\.?\s*(gal|gpm|mgd)(?:lon)?s?\b", r"imp\1"),
    (r"(?i)\b(gal|gpm|mgd)(?:lon)?s?\s*\((?:(us)|(imp))\.?\)", r"\2\3\1"),
    (r"(?i)\bmetric\s+ton(?:ne)?s?\b", "tonne"),
    (r"(?i)\bkg(?=\s*/\s*[cm]m\^?2)", "kgf"),
    (r"\bM[Ll](?=\s*/\s*(?:d|day)\b)", "megaliter"),
    (r"\b(?:mpa|MPA)(?=\W?[sS]\b)", "mPa"),
    (r"(?<=[^\W\d])-(?=[^\W\d])", " "),
)


def listed(name: str, *, any_case: bool = False) -> list[str]:
    """Each meaning, the usual one first. The right case settles `mPa` against `MPa`; a wrong one cannot."""
    found = [unit for spelt, unit in _LISTED if spelt == name]
    if any_case and not found:
        found = [unit for spelt, unit in _LISTED if spelt.lower() == name.lower()]
    return list(dict.fromkeys(found))


def one_word_each(text: str) -> str:
    """With each phrase, such as `US gal` or `cubic feet`, put as a single name."""
    for pattern, replacement in _PHRASES:
        text = re.sub(pattern, replacement, text)
    return text
