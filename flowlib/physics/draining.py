"""A tank's level as it drains through an outlet: A(h) dh/dt = inflow - Q(h)."""

from collections.abc import Callable
from math import exp, log
from typing import Any

from flowlib.physics.arguments import Values, everywhere, non_negative, plain, positive, require, single
from flowlib.physics.outlet import Outlet

_NEVER_EMPTIES = (
    "end must be above zero: the flow through this outlet dies away so fast that the tank never empties"
)


def drain_time(outlet: Outlet, area: Values, start: Values, end: Values, *, inflow: Values = 0.0) -> Values:
    """Seconds for the head over `outlet` to go from `start` to `end`, both in metres.

        T = integral from end to start of A(h) / (Q(h) - inflow) dh

    `area` is the liquid's surface in m²: a number, or a function of the head. With a steady `inflow`
    (m³/s) the level moves, up or down, towards the head at which the outlet passes it, and never gets
    there. The flow is taken as steady at each instant, so the tank must be much wider than its outlet.
    A constant area and Q = k h^n give T = A (start^(1-n) - end^(1-n)) / (k (1 - n)).

    >>> from flowlib import VNotch
    >>> round(drain_time(VNotch(90, cd=0.62), 375, 1.5, 0.5), 1)
    389.9
    """
    start, end = non_negative("start", start, "m"), non_negative("end", end, "m")
    inflow = non_negative("inflow", inflow, "m^3/s")
    area = _checked_tank(outlet, area)
    require(
        (end <= start) | (inflow > 0),
        "end ({} m) must not be above start ({} m): with no inflow the level can only fall",
        end,
        start,
    )
    law = outlet._power_law() if hasattr(outlet, "_power_law") else None
    if law and not callable(area) and everywhere(inflow == 0):
        k, n = law
        if n > 1:
            require((end > 0) | (start == 0), _NEVER_EMPTIES)
            empty = start == 0  # Then end is zero too: shift both, to take no time without dividing by zero.
            start, end = start + empty, end + empty
        return area * abs(start ** (1 - n) - end ** (1 - n)) / (k * abs(1 - n))
    if all(type(value) is float for value in (start, end, inflow)) and not hasattr(area, "ndim"):
        return _integrate(outlet, area, start, end, inflow)
    import numpy as np

    each = np.vectorize(lambda *case: _integrate(outlet, *case), otypes=[float])
    return plain(each(area, start, end, inflow))


def _checked_tank(outlet: Outlet, area: Any) -> Any:
    if not callable(getattr(outlet, "discharge", None)):
        raise ValueError(f"outlet must be a device with discharge(head), such as a VNotch, not {outlet!r}")
    return area if callable(area) else positive("area", area, "m^2")


def _surface(area: Any) -> Callable[[float], float]:
    if callable(area):
        return lambda head: single("area", non_negative("area", area(head), "m^2"))
    return lambda head: area


def _outflow(outlet: Outlet, head: float) -> float:
    flow = outlet.discharge(head)
    if getattr(flow, "ndim", 0):
        raise ValueError("outlet must be a single device here, not one made from arrays")
    return flow


def _integrate(outlet: Outlet, area: Any, start: float, end: float, inflow: float) -> float:
    from scipy.integrate import quad

    if start == end:
        return 0.0
    surface = _surface(area)
    _outflow(outlet, start)  # The outlet refuses a head that it cannot take.
    if inflow and (_outflow(outlet, end) - inflow) * (start - end) <= 1e-12 * inflow * abs(start - end):
        raise ValueError(
            f"the level never goes from start ({start:.6g} m) to end ({end:.6g} m): "
            f"with this inflow it settles at {outlet.head(inflow):.6g} m"
        )

    def seconds_per_log_head(log_head: float) -> float:
        head = exp(log_head)
        return head * surface(head) / abs(_outflow(outlet, head) - inflow)

    # In log(head) the integrand is smooth, however steeply the outflow falls near the bottom.
    low, high = sorted((start, end))
    last_drop = 0.0
    if low == 0:
        # Close to the bottom the integrand is a power of the head, whose integral is known.
        low = high * 1e-9
        at_low, above = seconds_per_log_head(log(low)), seconds_per_log_head(log(low) + 1)
        if at_low > 0:
            require(above > at_low * 1.001, _NEVER_EMPTIES)
            last_drop = at_low / log(above / at_low)
    time, error, *_ = quad(
        seconds_per_log_head, log(low), log(high), epsabs=0, epsrel=1e-10, limit=500, full_output=True
    )
    require(time > 0, "area must be greater than zero between start and end")
    require(error <= 1e-5 * time, "area varies too abruptly between start and end to be integrated")
    return time + last_drop
