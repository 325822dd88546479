"""The one definition of a problem, from which its self-check, marks and feedback all derive."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

Formula = Callable[..., Any]
"""Takes, by name, whichever givens and constants (`g`, `mercury`, `pi`) it needs."""


@dataclass(frozen=True)
class Part:
    """One of the values that a problem asks for.

    Args:
        name: Its symbol, such as "Q".
        unit: The unit in which a bare number is read; "1" for a pure number.
        printed: The textbook's answer on the stated data, if it has one.
        weight: Its share of the points, relative to the other parts.
        follows: This part from earlier parts (by name) and the givens, to carry an error forward.
        within: Variants whose answer lies outside this range are drawn again.
        liquid: "mercury" or "water" for a height of that liquid, so that "29.6 cm Hg" is a length.
        signed: Whether zero or less is a physical answer.
        array: Whether it is a one-dimensional array.
        floor: The tolerance is relative to the key, but to no less than this. For keys near zero.
    """

    name: str
    unit: str = "1"
    printed: float | None = field(default=None, kw_only=True)
    weight: float = field(default=1.0, kw_only=True)
    follows: Formula | None = field(default=None, kw_only=True)
    within: tuple[float, float] | None = field(default=None, kw_only=True)
    liquid: str | None = field(default=None, kw_only=True)
    signed: bool = field(default=False, kw_only=True)
    array: bool = field(default=False, kw_only=True)
    floor: float = field(default=0.0, kw_only=True)


@dataclass(frozen=True)
class Mistake:
    """A known way to go wrong.

    Args:
        name: A short phrase, such as "Cd left out". The class report counts by it.
        advice: A sentence or two for the student who made it.
        solve: What that student's function returns.
        credit: The share kept on the parts that it changes; the problem's `credit` if None.
        lesson: The notebook in `course/` that treats it; the problem's `lesson` if None.
    """

    name: str
    advice: str
    solve: Formula
    credit: float | None = field(default=None, kw_only=True)
    lesson: str | None = field(default=None, kw_only=True)


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """A problem that is answered by a function of its givens.

    Args:
        id: The name of the student's function, and the `grade_id` of its cell.
        title: As the student sees it, such as "P.7.1 Discharge of oil".
        given: The stated data, by argument name. A list reaches functions as a NumPy array.
        vary: How variants are drawn, in order: a (low, high) range, a list of choices, or a formula of
            earlier names and `rng`. Names that are not givens are intermediate values.
        require: A condition on those names that a variant must meet.
        solve: The reference solution. It returns a value, or a tuple with one for each part.
        tolerance: How close to the key, relatively, an answer must be.
        credit: The share that a known mistake keeps on the parts that it changes.
        erratum: Why the printed answer differs from the key. With it, both count on the stated data.
        lesson: The notebook in `course/` that teaches it, without ".ipynb".
        allow_flowlib: Whether an answer may call flowlib's physics without being flagged.
    """

    id: str
    title: str
    given: Mapping[str, Any]
    vary: Mapping[str, Any]
    solve: Formula
    parts: Sequence[Part]
    mistakes: Sequence[Mistake] = ()
    require: Formula | None = None
    points: float = 4.0
    tolerance: float = 0.005
    credit: float = 0.5
    erratum: str = ""
    lesson: str = ""
    allow_flowlib: bool = False


class DefinitionError(ValueError):
    """A problem cannot be marked fairly as it is defined."""
