"""Flow measurement: the devices, their calculators, and the self-check for homework.

Names load when first used, so a script that needs only the physics never imports widgets or pint.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "check": "flowlib.marking.selfcheck",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'flowlib' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(_HOMES[name]), name)
    return value


def __dir__() -> list[str]:
    return __all__
