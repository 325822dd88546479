"""The Pitot-static tube."""

from dataclasses import dataclass

from flowlib.physics.arguments import GRAVITY, Values, coefficient, non_negative, positive, store


@dataclass(frozen=True, kw_only=True)
class PitotTube:
    """A probe that measures the velocity at one point, from Bernoulli's equation.

        u = Cp sqrt(2 g head)

    The head is stagnation minus static, in metres of the flowing fluid. Cp is 0.98 to 1 for a probe
    that faces the flow. In a gas this is within 1% up to Mach 0.28.

    >>> round(PitotTube(cp=0.98).velocity(1.6), 3)
    5.491
    """

    cp: Values
    g: Values = GRAVITY

    def __post_init__(self) -> None:
        store(self, cp=coefficient("cp", self.cp), g=positive("g", self.g, "m/s^2"))

    def velocity(self, head: Values) -> Values:
        """Local velocity in m/s for a head in metres of the flowing fluid."""
        return self.cp * (2 * self.g * non_negative("head", head, "m")) ** 0.5

    def head(self, velocity: Values) -> Values:
        """Head in metres of the flowing fluid for a local velocity in m/s."""
        return (non_negative("velocity", velocity, "m/s") / self.cp) ** 2 / (2 * self.g)
