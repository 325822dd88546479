"""What every device that turns a head of liquid into a flow has in common."""

from typing import Protocol, runtime_checkable

from flowlib.physics.arguments import Values


@runtime_checkable
class Outlet(Protocol):
    """A rating curve and its inverse, on floats and arrays in SI.

    >>> from flowlib import VNotch
    >>> isinstance(VNotch(90, cd=0.6), Outlet)
    True
    """

    def discharge(self, head: Values) -> Values:
        """Flow in m³/s under a piezometric head in metres of the flowing liquid."""

    def head(self, discharge: Values) -> Values:
        """Head in metres that drives a flow in m³/s."""
