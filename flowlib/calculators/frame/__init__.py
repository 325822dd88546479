"""The frame that every calculator shares. These are the names that a calculator is written with."""

from flowlib.calculators.frame.plot import Curve, Plot, sweep
from flowlib.calculators.frame.readout import Readout
from flowlib.calculators.frame.spec import Choice, Number, Preset, Spec, View, require
from flowlib.calculators.frame.values import Quantity, Values
from flowlib.display.canvas import Canvas, squash
from flowlib.quantities import kinds as units

__all__ = [
    "Canvas",
    "Choice",
    "Curve",
    "Number",
    "Plot",
    "Preset",
    "Quantity",
    "Readout",
    "Spec",
    "Values",
    "View",
    "require",
    "squash",
    "sweep",
    "units",
]
