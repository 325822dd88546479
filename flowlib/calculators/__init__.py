"""The live calculators. Each module here describes one as its `SPEC`; `frame` does the rest."""

from importlib import import_module
from pkgutil import iter_modules

from flowlib.calculators.frame.model import Model
from flowlib.calculators.frame.spec import Spec
from flowlib.calculators.frame.widget import Calculator


def names() -> list[str]:
    return sorted(m.name for m in iter_modules(__path__) if not m.ispkg and not m.name.startswith("_"))


def load(name: str) -> Spec:
    if name not in names():
        raise ValueError(f"name must be one of {', '.join(names())}; got {name!r}")
    spec: Spec = import_module(f"{__name__}.{name}").SPEC
    return spec


def calculator(name: str, *, example: str | None = None, units: str | None = None) -> Calculator:
    """A live calculator, shown when it is the last line of a notebook cell.

    `name` is a device such as "venturi"; a wrong name lists the right ones. `example` opens it on a
    worked example, such as "7.5", and `units` is "SI" or "US".
    """
    model = Model(load(name))
    if example is not None:
        model.load(example)
    if units is not None:
        model.use_units(units)
    return Calculator(model)
