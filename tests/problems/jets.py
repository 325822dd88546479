"""Outlets from a vessel, and the head that a jet loses when it expands in a pipe."""

import numpy as np

from tests.problems.textbook import (
    G,
    circle,
    coefficient,
    density,
    each,
    gas_constant_of,
    gas_state,
    speed,
)


def short_tube(d, H, p_gauge, sg, Cd, *, pushing=lambda p: p, **slip):
    head = H + pushing(p_gauge) / (density(sg, **slip) * G)
    return head, coefficient(Cd, **slip) * circle(d, **slip) * speed(head, **slip)


def nozzle(
    d, p_gauge, p_atm, T_celsius, molar_mass, kappa, Cd, *, k=None, chokes=True, flux="throat", **slip
):
    k = k or kappa
    p0, T0 = gas_state(p_gauge, p_atm, T_celsius, **slip)
    rho0 = p0 / (gas_constant_of(molar_mass, **slip) * T0)
    p = p0 * (2 / (k + 1)) ** (k / (k - 1)) if chokes else p_atm
    rho = rho0 * (p / p0) ** (1 / k)
    fluxes = {
        "throat": rho * np.sqrt(2 * k / (k - 1) * (p0 / rho0 - p / rho)),  # from the fall in enthalpy
        "vessel": rho0 * np.sqrt(k * p0 / rho0),
        "liquid": np.sqrt(2 * rho0 * (p0 - p_atm)),
    }
    return p, coefficient(Cd, **slip) * circle(d, **slip) * fluxes[flux]


def loss(
    area_ratio,
    Cc=1,
    Cv=1,
    half_angle_deg=None,
    *,
    ratio_power=1,
    contraction=-1,
    expansion=lambda jet: (jet - 1) ** 2,
    inlet=lambda Cv, jet: (1 / Cv**2 - 1) * jet**2,
    cone=True,
    half=0.5,
    radians=np.radians,
    on_jet=False,
    **_,
):
    """Velocities are in units of the pipe's."""
    jet = area_ratio**ratio_power * Cc**contraction
    share = 2.6 * np.sin(radians(half * 2 * half_angle_deg)) if half_angle_deg and cone else 1
    return (inlet(Cv, jet) + share * expansion(jet)) / (jet**2 if on_jet else 1)


PROBLEMS = {
    "short_tube": short_tube,
    "choked_nozzle": nozzle,
    **dict.fromkeys(["nozzle_loss", "orifice_loss", "venturi_loss"], loss),
}

SLIPS = {
    "a remembered Cd for the given one": each("remembered", 0.61, 0.82),
    "gas pressure left out": each("pushing", lambda p: 0),
    "absolute pressure for gauge": each("pushing", lambda p: p + 101325),
    "choking overlooked": each("chokes", False),
    "gas treated as incompressible": each("flux", "liquid"),
    "vessel's state taken for the throat's": each("flux", "vessel"),
    "a remembered κ for the given one": each("k", 1.4),
    "the reading taken for the loss": each("expansion", lambda jet: jet**2 - 1),
    "the jet's whole velocity head lost": each("expansion", lambda jet: jet**2),
    "velocity difference not squared": each("expansion", lambda jet: jet - 1),
    "loss on the jet's velocity head": each("on_jet", True),
    "area ratio taken as diameter ratio": each("ratio_power", 2),
    "contraction left out": each("contraction", 0),
    "multiplied by Cc": each("contraction", 1),
    "inlet friction left out": each("inlet", lambda Cv, jet: 0),
    "inlet friction on the pipe's velocity head": each("inlet", lambda Cv, jet: 1 / Cv**2 - 1),
    "Cv not squared": each("inlet", lambda Cv, jet: (1 / Cv - 1) * jet**2),
    "diffuser taken as a sudden expansion": each("cone", False),
    "half angle halved again": each("half", 0.25),
}
