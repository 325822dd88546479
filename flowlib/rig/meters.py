"""A student's virtual rig. The same id, run and valve setting always give the same reading.

That is how the grader tells a reading that was taken from one that was made up. Saved logbooks depend on
every number here, so a change needs a new `MODEL`, beside this one.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from flowlib.questions.variants import hashed

MODEL = 1
METERS = {"venturi": "Venturi", "orifice": "Orifice", "notch": "V-notch"}
SETTINGS = (0, *range(20, 101, 5))
"""The valve's positions, in per cent of the full flow."""
_G = 9.81
_WATCH_SCATTER, _BUCKET_SCATTER = 0.2, 0.005  # in seconds, and as a share of the volume


class Reading(NamedTuple):
    """One line of a logbook. With the valve shut, nothing is collected and the gauge shows its zero."""

    meter: str
    run: int
    valve: int
    gauge: float  # mm
    volume: float  # L
    time: float  # s


@dataclass(frozen=True)
class Meter:
    """Lengths are in mm. A pipe meter has `D` and `d`, and the notch has `angle`, in degrees."""

    owner: str
    name: str
    cd: float
    zero: float
    full_head: float
    scatter: float
    D: float = math.nan
    d: float = math.nan
    angle: float = math.nan

    def head(self, valve: int) -> float:
        """The true head, in mm."""
        return float(self.full_head * (valve / 100) ** (0.4 if self.name == "notch" else 2))

    def flow(self, valve: int) -> float:
        """The true flow, in L/s."""
        head = self.head(valve) / 1000
        if self.name == "notch":
            ideal = 8 / 15 * math.tan(math.radians(self.angle / 2)) * math.sqrt(2 * _G) * head**2.5
        else:
            ideal = (
                math.pi * (self.d / 1000) ** 2 / 4 * math.sqrt(2 * _G * head / (1 - (self.d / self.D) ** 4))
            )
        return float(1000 * self.cd * ideal)

    def read(self, run: int, valve: int) -> Reading:
        if not valve:
            return Reading(self.name, run, 0, self.zero, 0.0, 0.0)
        seed = (self.owner, self.name, str(run), str(valve))
        time = (36 + 8 * _uniform(*seed, "fill")) / self.flow(valve)
        return Reading(
            self.name,
            run,
            valve,
            gauge=round(self.zero + self.head(valve) + self.scatter * _noise(*seed, "gauge"), 1),
            volume=round(self.flow(valve) * time * (1 + _BUCKET_SCATTER * _noise(*seed, "bucket")), 2),
            time=round(time + _WATCH_SCATTER * _noise(*seed, "watch"), 1),
        )

    def gave(self, reading: Reading) -> bool:
        """Whether it is this meter's. A last digit may round the other way on another machine."""
        if reading.valve not in SETTINGS:
            return False
        pairs = zip(reading[3:], self.read(reading.run, reading.valve)[3:], (0.1, 0.01, 0.1), strict=True)
        return all(abs(theirs - ours) < 1.001 * digit for theirs, ours, digit in pairs)

    @property
    def sizes(self) -> str:
        return f"angle = {self.angle:g}°" if self.name == "notch" else f"D = {self.D:g} mm, d = {self.d:g} mm"


@lru_cache(maxsize=64)
def meter_of(owner: str, name: str) -> Meter:
    def between(what: str, low: float, high: float, digits: int) -> float:
        return round(low + (high - low) * _uniform(owner, name, what), digits)

    # Each zero is so large that ignoring it moves Cd by more than any accepted value of g does.
    if name == "notch":
        angle = (40.0, 45.0, 50.0, 55.0, 60.0, 70.0)[hashed(owner, name, "angle") % 6]
        cd, zero = between("cd", 0.57, 0.62, 4), between("zero", 4, 9, 1)
        return Meter(owner, name, cd, zero, between("head", 90, 115, 0), 0.25, angle=angle)
    bore = between("bore", 32, 46, 0)
    throat = round(bore * between("beta", 0.52, 0.62, 3), 1)
    cd = between("cd", *((0.93, 0.98) if name == "venturi" else (0.59, 0.65)), 4)
    return Meter(owner, name, cd, between("zero", 20, 32, 1), between("head", 460, 560, 0), 0.7, bore, throat)


def _uniform(*words: str) -> float:
    return hashed("rig", *words) % 2**53 / 2**53


def _noise(*words: str) -> float:
    """Nearly normal, with a standard deviation of 1, from sums alone. It is never wild."""
    digest = hashed("rig", *words)
    return sum((digest >> 20 * i) % 2**20 / 2**20 for i in range(12)) - 6
