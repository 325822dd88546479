"""Numbers as people write them, with either decimal mark and any thousands separator."""

import re
from collections.abc import Iterable
from math import isfinite

#: A spreadsheet's own numbers arrive as floats, and all else as text.
Field = str | float

_MISSING = {"", "-", "--", "–", "—", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"}
_TIDY = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})


def _pattern(decimal: str, groups: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?P<group>[{groups}])\d{{3}}(?:(?P=group)\d{{3}})*(?![eE]))"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?")


_PATTERNS = {".": _pattern(".", ", '"), ",": _pattern(",", ". '")}
_PLAIN = re.compile(r"-?\d{1,99}\.(?!\d{3}$)\d+")  # most cells of a large file, so worth a short cut
_OTHER = {".": ",", ",": "."}


def is_missing(cell: Field) -> bool:
    """Whether a cell says that there is no reading."""
    return isinstance(cell, str) and cell.lower() in _MISSING


def numbers_in(cell: Field) -> dict[str, float]:
    """A cell's value under each decimal mark that makes it a number.

    >>> numbers_in("1,5"), numbers_in("1,500"), numbers_in("high")
    ({',': 1.5}, {'.': 1500.0, ',': 1.5}, {})
    """
    if isinstance(cell, float):
        return dict.fromkeys(_PATTERNS, cell)
    if _PLAIN.fullmatch(cell):
        return {".": float(cell)}
    text = cell.translate(_TIDY)
    found = {}
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(text):
            digits = text.replace(match["group"], "") if match["group"] else text
            if isfinite(value := float(digits.replace(mark, "."))):
                found[mark] = value
    return found


class NumberStyle:
    """What a file's plain numbers tell about its doubtful ones, such as 1,234."""

    def __init__(self, cells: Iterable[Field], *, given: str | None, usual: str | None) -> None:
        """`given` is the decimal mark that the user named, and `usual` the one that the format implies."""
        self._given = given
        marks, self._grouped = set(), False
        for cell in cells:
            if isinstance(cell, str) and len(found := numbers_in(cell)) == 1:
                (mark,) = found
                marks.add(mark)
                self._grouped |= _OTHER[mark] in cell
        self._mark = None if len(marks) > 1 else next(iter(marks), usual)

    def value(self, cell: Field) -> float:
        """Raises ValueError with the end of a sentence about the cell."""
        found = numbers_in(cell)
        if not found:
            raise ValueError("is not a number. Correct it, and keep units and remarks out of the readings.")
        if self._given:
            if self._given not in found:
                raise ValueError(f'is not a number with decimal="{self._given}". Correct one or the other.')
            return found[self._given]
        if len(found) == 1:
            return next(iter(found.values()))
        low, high = min(found.values(), key=abs), max(found.values(), key=abs)
        if low == high:
            return low
        # A stray comma among decimal points is likelier a slip than a thousand, unless others are grouped.
        if self._mark and (self._mark in str(cell) or self._grouped):
            return found[self._mark]
        raise ValueError(
            f'could be {low:g} or {high:g}. Name the decimal mark, with decimal="." or decimal=",".'
        )
