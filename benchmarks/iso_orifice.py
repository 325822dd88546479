"""ISO 5167 orifices solved for flow: flowlib against fluids.vectorized, on the same random gas meters.

Every case has its own pipe, bore and pressure drop. flowlib's time includes checking its arguments and
the standard's limits. Run as: python benchmarks/iso_orifice.py [--cases N]
"""

import argparse
from timeit import repeat

import numpy as np
from fluids.vectorized import differential_pressure_meter_solver

from flowlib import CorrelatedMeter

PRESSURE, DENSITY, VISCOSITY, KAPPA = 1e6, 11.6, 1.85e-5, 1.4
TARGET = 30


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100_000)
    count = parser.parse_args().cases
    rng = np.random.default_rng(5167)
    pipe = rng.uniform(0.06, 0.5, count)
    bore = pipe * rng.uniform(0.25, 0.75, count)
    drop = rng.uniform(2e3, 1e5, count)

    def ours() -> np.ndarray:
        gas = {"density": DENSITY, "viscosity": VISCOSITY, "pressure": PRESSURE, "kappa": KAPPA}
        return CorrelatedMeter("orifice_flange_taps", pipe, bore, **gas).mass_flow(drop)

    def peer() -> np.ndarray:
        return differential_pressure_meter_solver(
            D=pipe,
            D2=bore,
            P1=PRESSURE,
            P2=PRESSURE - drop,
            rho=DENSITY,
            mu=VISCOSITY,
            k=KAPPA,
            taps="flange",
        )

    difference = np.max(abs(ours() / peer() - 1))
    our_time, peer_time = (min(repeat(solver, number=1, repeat=3)) for solver in (ours, peer))
    print(f"{count:,} solutions, best of 3; largest relative difference {difference:.1e}")
    print(f"fluids.vectorized {peer_time * 1000:8.1f} ms")
    print(f"flowlib           {our_time * 1000:8.1f} ms")
    print(f"ratio             {peer_time / our_time:8.1f} (target: at least {TARGET})")


if __name__ == "__main__":
    main()
