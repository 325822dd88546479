"""Compares this Python with the grader's, whose versions a bundle carries."""

import re
import sys
from functools import cache
from importlib import metadata
from pathlib import Path

from flowlib.display.notices import notify

PINS = Path(__file__).parents[1] / "grader-versions.txt"
"""Constraints for pip. Only a bundle has this file."""
_CAN_CHANGE_A_RESULT = ("numpy", "scipy", "pint", "pandas", "sympy", "fluids")


def installed() -> dict[str, str]:
    found = {"python": "{}.{}".format(*sys.version_info)}
    for name in _CAN_CHANGE_A_RESULT:
        for distribution in metadata.distributions(name=name):
            found.setdefault(name, distribution.version.split("+")[0])
    return found


def as_pins() -> str:
    # To pip, the first line is a comment: it cannot choose the Python.
    return "# " + "".join(f"{name}=={version}\n" for name, version in installed().items())


@cache
def warn_once_of_other_versions() -> None:
    if not PINS.is_file():
        return
    here = installed()
    differences = [
        f"{name} {here[name]} here, {version} there"
        for name, version in re.findall(r"(\w+)==(\S+)", PINS.read_text(encoding="utf-8"))
        if name in here and here[name].split(".")[:2] != version.split(".")[:2]
    ]
    if differences:
        advice = "If an answer works only with yours, your instructor marks it by hand. Save with its check showing."
        notify("attention", [f"Your versions are not the grader's: {'; '.join(differences)}.", advice])
