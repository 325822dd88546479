"""Flow measurement: the devices, their calculators, and the self-check for homework.

Names load when first used, so a script that needs only the physics never imports widgets or pint.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "Venturi": "flowlib.physics.constrictions",
    "OrificePlate": "flowlib.physics.constrictions",
    "FlowNozzle": "flowlib.physics.constrictions",
    "TankOrifice": "flowlib.physics.tank_orifice",
    "PitotTube": "flowlib.physics.pitot",
    "RectangularWeir": "flowlib.physics.weirs",
    "VNotch": "flowlib.physics.weirs",
    "TrapezoidalWeir": "flowlib.physics.weirs",
    "manometer_head": "flowlib.physics.manometer",
    "manometer_reading": "flowlib.physics.manometer",
    "drain_time": "flowlib.physics.draining",
    "Outlet": "flowlib.physics.outlet",
    "RangeWarning": "flowlib.physics.arguments",
    "check": "flowlib.marking.selfcheck",
    "units": "flowlib.marking.units",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'flowlib' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(_HOMES[name]), name)
    return value


def __dir__() -> list[str]:
    return __all__
