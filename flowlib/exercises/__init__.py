"""Endless practice: each worked example with fresh numbers, marked as `check` marks homework."""

import random
from numbers import Integral

from flowlib.examples import EXERCISES
from flowlib.exercises.widget import Practice
from flowlib.questions.variants import seeded


def practice(example: str, *, seed: int | None = None) -> Practice:
    """A worked example with fresh numbers, shown when it is the last line of a notebook cell.

    `example` is its number in quotes, from "7.1" to "7.20". With a `seed`, everyone gets the same
    questions in the same order; without one, they differ each time.
    """
    if not isinstance(example, str):
        raise ValueError(
            f'example must be in quotes, as in practice("7.10"), since 7.10 and 7.1 are one number; got {example!r}'
        )
    number = example.lower().strip().removeprefix("example").strip()
    if number not in EXERCISES:
        homework = " Homework problems are checked in their own notebook." if number.startswith("p") else ""
        raise ValueError(
            f'example must be a worked example, from "7.1" to "7.20"; got {example!r}.{homework}'
        )
    if seed is not None and not isinstance(seed, Integral):
        raise ValueError(f"seed must be a whole number, or None for new questions each time; got {seed!r}")
    return Practice(EXERCISES[number], random.Random() if seed is None else seeded(number, str(int(seed))))
