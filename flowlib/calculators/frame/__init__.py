"""The frame that every calculator shares. These are the names that declare one; `plot` has its graphs."""

from flowlib.calculators.frame.readout import Readout
from flowlib.calculators.frame.spec import Choice, Number, Preset, Spec, View, require
from flowlib.calculators.frame.values import Quantity, Values
from flowlib.display.canvas import Canvas

__all__ = ["Canvas", "Choice", "Number", "Preset", "Quantity", "Readout", "Spec", "Values", "View", "require"]
