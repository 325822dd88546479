"""A calculator's quantities, and their present values in SI."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from flowlib.quantities.kinds import Kind


@dataclass(frozen=True)
class Quantity:
    """A named number. Its symbol may have a subscript: `C_d`, `u_{max}`."""

    name: str
    label: str
    symbol: str
    kind: Kind


class Values(SimpleNamespace):
    """A calculator's quantities by name, as attributes."""

    def but(self, **changes: Any) -> "Values":
        """A copy with some values changed, to arrays if need be: this is how a curve is swept."""
        return Values(**{**vars(self), **changes})
