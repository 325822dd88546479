"""Marks one typed answer on one case."""

from dataclasses import replace
from typing import Any

from flowlib.quantities.text import Unreadable
from flowlib.questions.diagnosis import diagnose_typed
from flowlib.questions.formulas import Value
from flowlib.questions.sheet import Sheet
from flowlib.questions.typed import suspects
from flowlib.questions.verdict import Diagnosis, one_of_several
from flowlib.quizzes.paper import pieces_of, read_answer


def values_of(sheet: Sheet, answer: Any) -> list[Value]:
    """Empty if the answer is blank, or cannot be read."""
    try:
        return list(read_answer(answer, list(sheet.parts)))
    except Unreadable:
        return []


def is_right(sheet: Sheet, values: list[Value]) -> bool:
    return bool(values) and any(sheet.row_off(values, key.table[0]) <= 1 for key in sheet.keys)


def is_listed_mistake(sheet: Sheet, values: list[Value]) -> bool:
    tables = (table for mistake in sheet.mistakes for table in mistake.tables)
    return bool(values) and any(sheet.row_off(values, table[0]) <= 1 for table in tables)


def flagged_if_unread(diagnosis: Diagnosis, answer: Any) -> Diagnosis:
    flag = f"{str(answer)[:60]!r} cannot be read; you may wish to mark it by hand"
    return replace(diagnosis, flags=[flag]) if diagnosis.status == "unreadable" else diagnosis


def mark_typed(sheet: Sheet, answer: Any) -> Diagnosis:
    try:
        pieces = pieces_of(answer, len(sheet.parts))
        diagnosis = diagnose_typed(sheet, pieces)
    except Unreadable as trouble:
        diagnosis = Diagnosis("unreadable", messages=[str(trouble)])
    if diagnosis.status == "unreadable" or not (values := values_of(sheet, answer)):
        return flagged_if_unread(diagnosis, answer)
    if sheet.row_off(values, sheet.keys[0].table[0]) <= 1:
        diagnosis = replace(diagnosis, notes=[])  # rounding can look like another value of g
    findings = [
        one_of_several([found.name for found in group], group[0].lesson) if len(group) > 1 else group[0]
        for group in suspects(sheet, pieces, diagnosis)
    ]
    return replace(diagnosis, findings=findings)
