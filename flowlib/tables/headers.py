"""Splitting a column's heading into its name and its unit."""

import re
from typing import Any

from flowlib.quantities.registry import parse_unit

_BRACKETED = re.compile(r"(?P<name>.*?)\s*(?:\((?P<round>(?:[^()]|\([^()]*\))*)\)|\[(?P<square>[^\[\]]*)\])")
_SEPARATOR = re.compile(r"\s*[/,]\s*|\s+in\s+|[_ ]")
# Nearly any letter is some unit to pint, so without brackets only these count.
_EVERYDAY = re.compile(
    r"(?:[mck]?m|in|inch|inches|ft|m?s|sec|min|h|hr|m?l|lit|k?g|lb|[km]?pa|m?bar|psi|k?hz|cfs|gpm|deg|°[cf]?|%)"
    r"(?:\^?[23²³])?(?:\s*(?:hg|h2o)|/.+)?",
    re.IGNORECASE,
)
_TEMPERATURE = re.compile(r"(?:[°º˚o]|deg(?:rees?)?\.?)?\s*([CF])")


def lab_unit(text: str) -> Any:
    """A unit as a lab sheet means it: C is not the coulomb, nor S the siemens."""
    text = text.strip()
    if found := _TEMPERATURE.fullmatch(text):
        return parse_unit("deg" + found[1])
    if text.isupper() and _EVERYDAY.fullmatch(text):
        if text.startswith(("ML", "MPA")):
            raise ValueError(f"the M of {text!r} could be milli or mega")
        text = text.lower().replace("hz", "Hz").replace("pa", "Pa")
    return parse_unit(text)


def split_heading(heading: str) -> tuple[str, str | None]:
    """The name, and the unit's text if there is one.

    >>> [split_heading(text) for text in ("Head (mm)", "Q / L/s", "time_s", "Run no")]
    [('Head', 'mm'), ('Q', 'L/s'), ('time', 's'), ('Run no', None)]
    """
    if (found := _BRACKETED.fullmatch(heading)) and found["name"]:
        return found["name"].rstrip(" ,/_"), found["round"] or found["square"] or ""
    for separator in _SEPARATOR.finditer(heading):
        name, unit = heading[: separator.start()], heading[separator.end() :]
        if separator[0] == "_":
            unit = unit.replace("_per_", "/").replace("_", "/")
        # In "Head h" and "Flow in", the last word is no unit.
        is_word = separator[0] in " _" and (
            unit.lower() in ("in", "h") or separator[0] == " " and len(unit) == 1
        )
        if name and not is_word and _EVERYDAY.fullmatch(unit):
            return name, unit
    return heading, None


def unit_in_cell(cell: str) -> str | None:
    """The unit's text, if a cell of the row under the headings holds nothing else."""
    if cell[:1] + cell[-1:] in ("()", "[]"):
        return cell[1:-1]
    return cell if cell in ("", "-") or _EVERYDAY.fullmatch(cell) or _TEMPERATURE.fullmatch(cell) else None
