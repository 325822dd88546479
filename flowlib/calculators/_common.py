"""Constants, controls and meters that several calculators share."""

from collections.abc import Callable

from flowlib.calculators.frame.spec import Number, always, require
from flowlib.calculators.frame.values import Quantity, Values
from flowlib.physics.correlated_meter import CorrelatedMeter
from flowlib.quantities import kinds as units

WATER, MERCURY = 1000.0, 13600.0
ATMOSPHERE = 101325.0

DENSITY = Number("rho", "Fluid density", "ρ", units.DENSITY, WATER, 600, 1600)
BETA = Quantity("beta", "Diameter ratio", "β", units.PURE)

METER_WORDS = {
    "course_orifice": "a corner-tap orifice",
    "orifice_corner_taps": "an ISO orifice with corner taps",
    "orifice_flange_taps": "an ISO orifice with flange taps",
    "orifice_d_d2_taps": "an ISO orifice with D and D/2 taps",
    "course_nozzle": "a flow nozzle",
    "long_radius_nozzle": "a long-radius nozzle",
    "isa_1932_nozzle": "an ISA 1932 nozzle",
    "venturi_as_cast": "an as-cast Venturi",
}


def oil_density(sg: float) -> float:
    """A preset's `rho`, from a worked example's given."""
    return sg * WATER


def vacuum(vacuum_mHg: float, g: float) -> float:
    """A preset's gauge pressure, from a worked example's given."""
    return -vacuum_mHg * MERCURY * g


def mode(choice: str, *options: str) -> Callable[[Values], bool]:
    """A control's `when`: true while a menu is on one of these options."""
    return lambda v: getattr(v, choice) in options


def coefficient(default: float, low: float, high: float, when: Callable[[Values], bool] = always) -> Number:
    return Number("Cd", "Coefficient", "C_d", units.PURE, default, low, high, most=1, when=when)


def gauge(name: str, label: str, symbol: str, default: float, low: float, high: float) -> Number:
    """A gauge pressure, shown while the `instrument` is "gauges". It may be a vacuum."""
    when = mode("instrument", "gauges")
    return Number(name, label, symbol, units.PRESSURE, default, low, high, least=-ATMOSPHERE, when=when)


def sized_meter(kind: str, v: Values, head: float) -> CorrelatedMeter:
    """The meter in pipe `D` that passes `Q` of a fluid (`rho`, `mu`) under a head above zero."""
    try:
        return CorrelatedMeter.sized_for(kind, v.D, v.Q, head, density=v.rho, viscosity=v.mu, g=v.g)
    except ValueError as error:
        raise ValueError(
            "No bore in this pipe gives this reading at this flow: change one of them."
        ) from error


def correlated_cd(meter: CorrelatedMeter, discharge: float) -> float:
    cd = meter.cd_at(discharge)
    require(cd <= 1, "The correlation is too far outside its limits: try a smaller bore or a faster flow.")
    return cd
