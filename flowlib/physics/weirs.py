"""Sharp-crested notches and weirs, from integrating Torricelli's law over strips of the opening."""

from dataclasses import KW_ONLY, dataclass
from math import radians, tan
from typing import Self

from flowlib.physics.arguments import (
    GRAVITY,
    Values,
    coefficient,
    everywhere,
    non_negative,
    one_of,
    positive,
    require,
    store,
)

FRANCIS = 1.84  # m^0.5/s
CIPOLLETTI = 1.86  # m^0.5/s


class Weir:
    """Any straight-sided notch: Q = a H^1.5 + b H^2.5, where end contractions make b negative."""

    g: Values

    def _terms(self) -> tuple[Values, Values]:
        raise NotImplementedError

    def discharge(self, head: Values) -> Values:
        """Flow in m³/s under a head in metres above the crest."""
        head = non_negative("head", head, "m")
        a, b = self._terms()
        return (a + b * head) * head**1.5

    def head(self, discharge: Values) -> Values:
        """Head in metres above the crest for a flow in m³/s."""
        discharge = non_negative("discharge", discharge, "m^3/s")
        if law := self._power_law():
            return (discharge / law[0]) ** (1 / law[1])
        a, b = self._terms()
        # Q is convex or concave throughout in x = H^1.5, so Newton's method cannot overshoot.
        x = discharge / a
        for _ in range(200):
            sides = b * x ** (2 / 3)
            excess = x * (a + sides) - discharge
            if everywhere(abs(excess) <= 1e-14 * discharge):
                break
            x = x - excess / (a + 5 / 3 * sides)
        return x ** (2 / 3)

    def _power_law(self) -> tuple[Values, float] | None:
        a, b = self._terms()
        if everywhere(b == 0):
            return a, 1.5
        return (b, 2.5) if everywhere(a == 0) else None


@dataclass(frozen=True)
class RectangularWeir(Weir):
    """A rectangular notch or weir of `width` metres, with 0, 1 or 2 end contractions.

        Q = 2/3 Cd sqrt(2 g) (width - 0.1 n H) H^1.5

    For a sharp crest and a free, aerated nappe; Cd is about 0.62. The allowance for n contractions
    is Francis's, meant for heads up to a third of the width.

    >>> round(RectangularWeir(2.5, cd=0.62).discharge(0.4), 4)
    1.1579
    """

    width: Values
    _: KW_ONLY
    cd: Values
    contractions: int = 0
    g: Values = GRAVITY

    def __post_init__(self) -> None:
        store(
            self,
            width=positive("width", self.width, "m"),
            cd=coefficient("cd", self.cd),
            contractions=int(one_of("contractions", self.contractions, (0, 1, 2))),
            g=positive("g", self.g, "m/s^2"),
        )

    @classmethod
    def francis(cls, width: Values, *, contractions: int = 0) -> Self:
        """Francis's empirical formula, Q = 1.84 (width - 0.1 n H) H^1.5 in SI.

        >>> round(RectangularWeir.francis(2.0, contractions=2).discharge(0.25), 5)
        0.4485
        """
        return cls(width, cd=FRANCIS / (2 / 3 * (2 * GRAVITY) ** 0.5), contractions=contractions)

    def discharge(self, head: Values) -> Values:
        """Flow in m³/s under a head in metres above the crest."""
        if self.contractions:
            head = non_negative("head", head, "m")
            message = "head ({} m) is too great for a contracted weir: the formula's flow peaks at {} m"
            require(head <= self._peak_head(), message, head, self._peak_head())
        return super().discharge(head)

    def head(self, discharge: Values) -> Values:
        """Head in metres above the crest for a flow in m³/s."""
        if self.contractions:
            discharge = non_negative("discharge", discharge, "m^3/s")
            most = super().discharge(self._peak_head())
            message = "discharge ({} m^3/s) is more than this contracted weir can pass ({} m^3/s): widen it"
            require(discharge <= most, message, discharge, most)
        return super().head(discharge)

    def _peak_head(self) -> Values:
        return 6 * self.width / self.contractions

    def _terms(self) -> tuple[Values, Values]:
        per_metre = 2 / 3 * self.cd * (2 * self.g) ** 0.5
        return per_metre * self.width, -0.1 * self.contractions * per_metre


@dataclass(frozen=True)
class VNotch(Weir):
    """A triangular notch whose sides are `angle_deg` degrees apart (the full angle).

        Q = 8/15 Cd sqrt(2 g) tan(angle / 2) H^2.5

    For a sharp edge and a nappe that springs clear, which takes a head of about 5 cm. Cd is 0.58 to 0.62.

    >>> round(VNotch(90, cd=0.6).discharge(1.0), 3)
    1.417
    """

    angle_deg: Values
    _: KW_ONLY
    cd: Values
    g: Values = GRAVITY

    def __post_init__(self) -> None:
        angle = positive("angle_deg", self.angle_deg, "degree")
        require(angle < 180, "angle_deg is the full angle of the notch, and must be below 180, not {}", angle)
        store(self, angle_deg=angle, cd=coefficient("cd", self.cd), g=positive("g", self.g, "m/s^2"))

    @property
    def side_slope(self) -> Values:
        """Distance across per unit up of each side: tan(angle / 2)."""
        if type(self.angle_deg) is float:
            return tan(radians(self.angle_deg) / 2)
        import numpy as np

        return np.tan(np.radians(self.angle_deg) / 2)

    def _terms(self) -> tuple[Values, Values]:
        return 0.0, 8 / 15 * self.cd * (2 * self.g) ** 0.5 * self.side_slope


@dataclass(frozen=True)
class TrapezoidalWeir(Weir):
    """A notch with a crest of `width` metres, and sides that run `side_slope` across per unit up.

        Q = 2/3 Cd sqrt(2 g) width H^1.5 + 8/15 Cd_sides sqrt(2 g) side_slope H^2.5

    It is a rectangle plus a V-notch, which has the same Cd unless `cd_sides` is given. For a sharp
    crest and a free nappe.

    >>> round(TrapezoidalWeir(0.45, 1.25, cd=0.6).discharge(0.225), 4)
    0.1276
    """

    width: Values
    side_slope: Values
    _: KW_ONLY
    cd: Values
    cd_sides: Values = None
    g: Values = GRAVITY

    def __post_init__(self) -> None:
        store(
            self,
            width=positive("width", self.width, "m"),
            side_slope=non_negative("side_slope", self.side_slope),
            cd=coefficient("cd", self.cd),
            cd_sides=None if self.cd_sides is None else coefficient("cd_sides", self.cd_sides),
            g=positive("g", self.g, "m/s^2"),
        )

    def _terms(self) -> tuple[Values, Values]:
        root = (2 * self.g) ** 0.5
        cd_sides = self.cd if self.cd_sides is None else self.cd_sides
        return 2 / 3 * self.cd * root * self.width, 8 / 15 * cd_sides * root * self.side_slope
