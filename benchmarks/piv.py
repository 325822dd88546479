"""PIV on 512 x 512 synthetic pairs, against OpenPIV with the same windows, overlap and passes.

    pip install -e ".[benchmark]"
    python benchmarks/piv.py

OpenPIV is under the GPL, and is used here alone. If its optional Rust accelerator is installed, it is timed
both without ("scipy") and with it ("auto").
"""

import argparse
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import metadata, util

import numpy as np
from openpiv import windef

from flowlib import piv, simulate_piv

SIZE = 512
FLOWS = {
    "uniform": (3.3, -1.7),
    "parabola": lambda x, y: (8 * (1 - (2 * y / (SIZE - 1) - 1) ** 2), 0),
}
PASSES = [(32, 32), (64, 32), (64, 32, 32)]


def peer(first: np.ndarray, second: np.ndarray, windows: tuple[int, ...], backend: str) -> tuple:
    settings = windef.PIVSettings()
    settings.windowsizes, settings.overlap = windows, tuple(window // 2 for window in windows)
    settings.num_iterations, settings.backend = len(windows), backend
    return windef.simple_multipass(first, second, settings)


def best_times(runs: list[Callable], repeats: int) -> list[float]:
    """Taking turns, so that a busy moment slows all alike."""
    best = [np.inf] * len(runs)
    for _ in range(repeats):
        for i, run in enumerate(runs):
            start = time.perf_counter()
            run()
            best[i] = min(best[i], time.perf_counter() - start)
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=7)
    repeats = parser.parse_args().repeats
    backends = ["scipy", "auto"] if util.find_spec("openpiv_rust") else ["scipy"]
    print(f"OpenPIV {metadata.version('openpiv')}; best of {repeats}; RMS error over interior windows")
    for name, flow in FLOWS.items():
        pair = simulate_piv(flow, shape=(SIZE, SIZE))
        # Floats for both, since OpenPIV would round its deformed images to whole grey levels.
        first, second = pair.first.astype(np.float32), pair.second.astype(np.float32)
        for windows in PASSES:
            ours = partial(piv, first, second, windows=windows)
            peers = [partial(peer, first, second, windows, backend) for backend in backends]
            our_time, *peer_times = best_times([ours, *peers], repeats)
            field = ours()
            print(f"\n{name}, windows {windows}")
            print(f"  {'flowlib':<14} {our_time * 1e3:5.0f} ms  {pair.rms_error(field):.4f} px")
            for backend, run, seconds in zip(backends, peers, peer_times, strict=True):
                _, _, u, v, _ = run()
                # The windows are the same as ours, but OpenPIV's y points up.
                error = pair.rms_error(replace(field, dx=np.asarray(u), dy=-np.asarray(v)))
                ratio = f"flowlib is {seconds / our_time:.2f} times as fast"
                print(f"  OpenPIV {backend:<6} {seconds * 1e3:5.0f} ms  {error:.4f} px  {ratio}")


if __name__ == "__main__":
    main()
