"""Flags that need all of a student's answers, or all of the class's. None of them changes a mark."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from autograder.course.kinds.typed import is_listed_mistake, is_right
from flowlib.questions.formulas import Value
from flowlib.questions.sheet import Sheet

FEWEST_COPIED = 3
"""In a class of some hundreds, one wrong answer nearly always fits somebody, and two often do."""
_MOST_NAMED = 3


@dataclass(frozen=True)
class Answer:
    sheet: Sheet
    values: list[Value]
    """Empty if it is blank or cannot be read."""


def class_review(questions: Sequence[str], answers: Mapping[str, Sequence[Answer]]) -> dict[str, list[str]]:
    """`answers` has, for each student, one answer to each question."""
    students, flags = sorted(answers), defaultdict(list)
    columns = [_Column([answers[student][index] for student in students]) for index in range(len(questions))]
    for row, student in enumerate(students):
        wrong = [index for index, column in enumerate(columns) if column.wrong[row]]
        if len(wrong) < FEWEST_COPIED:
            continue
        fits = np.array([columns[index].classmates_fitting(row) for index in wrong])
        counts = fits.sum(axis=0)
        sources = sorted(np.flatnonzero(counts >= FEWEST_COPIED), key=lambda other: -counts[other])
        for other in sources[:_MOST_NAMED]:
            which = ", ".join(
                questions[index] for index, fit in zip(wrong, fits[:, other], strict=True) if fit
            )
            flags[student].append(f"the wrong answers to {which} all fit the numbers of {students[other]}")
        if not sources and _fits_nothing(answers[student], len(wrong)):
            flags[student].append(
                f"none of {len(wrong)} answers is right, and few are listed mistakes: "
                "they may have been worked for another id's numbers, or for an earlier release's"
            )
    return dict(flags)


def _fits_nothing(answers: Sequence[Answer], wrong: int) -> bool:
    listed = sum(is_listed_mistake(answer.sheet, answer.values) for answer in answers)
    return wrong == sum(bool(answer.values) for answer in answers) and 2 * listed <= wrong


def _numbers(row: Sequence[Value]) -> list[float]:
    """Too many share a word for it to show anything."""
    return [value for value in row if isinstance(value, float)]


class _Column:
    """The whole class's answers to one question, as arrays with a row for each student."""

    def __init__(self, answers: Sequence[Answer]) -> None:
        right = [is_right(answer.sheet, answer.values) for answer in answers]
        self.wrong = [bool(answer.values) and not ok for answer, ok in zip(answers, right, strict=True)]
        self._answers = answers
        keys = [answer.sheet.keys[0].table[0] for answer in answers]
        # What a classmate could have passed on: their key, or their own work if that follows from their numbers.
        worked = [
            answer.values if ok or is_listed_mistake(answer.sheet, answer.values) else key
            for answer, ok, key in zip(answers, right, keys, strict=True)
        ]
        self._keys, self._worked = np.array(list(map(_numbers, keys))), np.array(list(map(_numbers, worked)))

    def classmates_fitting(self, row: int) -> np.ndarray:
        answer = self._answers[row]
        values, tolerance = np.array(_numbers(answer.values)), answer.sheet.tolerance
        as_key = (np.abs(values - self._keys) <= tolerance * np.abs(self._keys)).all(axis=1)
        as_typed = (np.abs(values - self._worked) <= tolerance / 10 * np.abs(self._worked)).all(axis=1)
        # Classmates who share this student's givens are told nothing by making the same mistake.
        other_numbers = (self._keys != self._keys[row]).any(axis=1)
        return np.asarray((as_key | as_typed) & other_numbers)
