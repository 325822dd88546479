"""The everyday units of each kind of quantity. Plain factors, because pint is too slow for a moving slider."""

from dataclasses import dataclass

SYSTEMS = ("SI", "US")

_INCH = 0.0254
_FOOT = 0.3048
_POUND = 0.45359237
_POUND_FORCE = _POUND * 9.80665
_SLUG = _POUND_FORCE / _FOOT
_GALLON = 231 * _INCH**3


@dataclass(frozen=True)
class Unit:
    name: str
    size: float = 1.0
    """One of this unit, in SI."""
    zero: float = 0.0
    """Where this unit's scale starts, in SI. Only temperatures have one."""

    def from_si(self, value: float) -> float:
        return (value - self.zero) / self.size

    def to_si(self, value: float) -> float:
        return value * self.size + self.zero


@dataclass(frozen=True)
class Kind:
    """How a quantity is shown: in handy units on controls, and in coherent ones in equations."""

    si: Unit
    us: Unit
    coherent_si: Unit
    coherent_us: Unit

    def handy(self, system: str) -> Unit:
        return self.si if system == "SI" else self.us

    def coherent(self, system: str) -> Unit:
        return self.coherent_si if system == "SI" else self.coherent_us

    def shown_as(self, si: Unit, us: Unit | None = None) -> "Kind":
        """The same dimension with other handy units."""
        return Kind(si, us or si, self.coherent_si, self.coherent_us)


def kind(si: Unit, us: Unit | None = None) -> Kind:
    """A kind whose handy units are the coherent ones."""
    return Kind(si, us or si, si, us or si)


CENTIMETRE, MINUTE = Unit("cm", 0.01), Unit("min", 60.0)

PURE = kind(Unit(""))
PERCENT = PURE.shown_as(Unit("%", 0.01))
DEGREES = kind(Unit("°"))
PIXELS = kind(Unit("px"))

LENGTH = kind(Unit("m"), Unit("ft", _FOOT))
BORE = LENGTH.shown_as(Unit("mm", 1e-3), Unit("in", _INCH))
MICRONS = LENGTH.shown_as(Unit("µm", 1e-6))
NANOMETRES = LENGTH.shown_as(Unit("nm", 1e-9))
AREA = kind(Unit("m²"), Unit("ft²", _FOOT**2))
SMALL_AREA = AREA.shown_as(Unit("mm²", 1e-6), Unit("in²", _INCH**2))
VOLUME = kind(Unit("m³"), Unit("ft³", _FOOT**3))
SMALL_VOLUME = VOLUME.shown_as(Unit("cm³", 1e-6), Unit("in³", _INCH**3))

TIME = kind(Unit("s"))
MILLISECONDS = TIME.shown_as(Unit("ms", 1e-3))
MICROSECONDS = TIME.shown_as(Unit("µs", 1e-6))
NANOSECONDS = TIME.shown_as(Unit("ns", 1e-9))
FREQUENCY = kind(Unit("Hz"))
KILOHERTZ = FREQUENCY.shown_as(Unit("kHz", 1e3))
MEGAHERTZ = FREQUENCY.shown_as(Unit("MHz", 1e6))

VELOCITY = kind(Unit("m/s"), Unit("ft/s", _FOOT))
ACCELERATION = kind(Unit("m/s²"), Unit("ft/s²", _FOOT))
LARGE_FLOW = kind(Unit("m³/s"), Unit("ft³/s", _FOOT**3))
FLOW = LARGE_FLOW.shown_as(Unit("L/s", 1e-3), LARGE_FLOW.us)
SMALL_FLOW = LARGE_FLOW.shown_as(Unit("L/min", 1e-3 / 60), Unit("gal/min", _GALLON / 60))
MASS_FLOW = kind(Unit("kg/s"), Unit("slug/s", _SLUG)).shown_as(Unit("kg/s"), Unit("lb/s", _POUND))

PRESSURE = kind(Unit("Pa"), Unit("lbf/ft²", _POUND_FORCE / _FOOT**2)).shown_as(
    Unit("kPa", 1e3), Unit("psi", _POUND_FORCE / _INCH**2)
)
DENSITY = kind(Unit("kg/m³"), Unit("slug/ft³", _SLUG / _FOOT**3)).shown_as(
    Unit("kg/m³"), Unit("lb/ft³", _POUND / _FOOT**3)
)
VISCOSITY = kind(Unit("Pa s"), Unit("lbf s/ft²", _POUND_FORCE / _FOOT**2)).shown_as(
    Unit("mPa s", 1e-3), Unit("cP", 1e-3)
)
TEMPERATURE = kind(Unit("K"), Unit("°R", 5 / 9)).shown_as(
    Unit("°C", 1, 273.15), Unit("°F", 5 / 9, 459.67 * 5 / 9)
)
POWER = kind(Unit("W"), Unit("ft lbf/s", _POUND_FORCE * _FOOT)).shown_as(
    Unit("kW", 1e3), Unit("hp", 550 * _POUND_FORCE * _FOOT)
)
