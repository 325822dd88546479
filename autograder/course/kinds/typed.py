"""Marks one typed answer on one case. A single number proves less than a function, so less is claimed."""

from dataclasses import replace
from typing import Any

from autograder.course.kinds.pool import rows_agree
from flowlib.quantities.text import Unreadable
from flowlib.questions.diagnosis import diagnose_typed
from flowlib.questions.formulas import Value, gap
from flowlib.questions.sheet import Sheet, Slip
from flowlib.questions.verdict import Diagnosis, Finding, one_of_several
from flowlib.quizzes.paper import pieces_of, read_answer


def values_of(sheet: Sheet, answer: Any) -> list[Value]:
    """Empty if the answer is blank, or cannot be read."""
    try:
        return list(read_answer(answer, list(sheet.parts)))
    except Unreadable:
        return []


def is_right(sheet: Sheet, values: list[Value]) -> bool:
    return bool(values) and any(
        rows_agree(sheet, values, key.table[0], sheet.tolerance) for key in sheet.keys
    )


def is_listed_mistake(sheet: Sheet, values: list[Value]) -> bool:
    tables = (table for slip in sheet.slips for table in slip.tables)
    return bool(values) and any(rows_agree(sheet, values, table[0], sheet.tolerance) for table in tables)


def mark_typed(sheet: Sheet, answer: Any) -> Diagnosis:
    try:
        diagnosis = diagnose_typed(sheet, pieces_of(answer, len(sheet.parts)))
    except Unreadable as trouble:
        diagnosis = Diagnosis("unreadable", messages=[str(trouble)])
    if diagnosis.status == "unreadable":
        return replace(
            diagnosis, flags=[f"{str(answer)[:60]!r} cannot be read; you may wish to mark it by hand"]
        )
    if not (values := values_of(sheet, answer)):
        return diagnosis
    if rows_agree(sheet, values, sheet.keys[0].table[0], sheet.tolerance):
        diagnosis = replace(diagnosis, notes=[])  # rounding can look like another value of g
    return replace(diagnosis, findings=[_if_certain(sheet, values, found) for found in diagnosis.findings])


def _if_certain(sheet: Sheet, values: list[Value], finding: Finding) -> Finding:
    def explained_by(slip: Slip) -> set[int]:
        return {
            index
            for table in slip.tables
            for index, part in enumerate(sheet.parts)
            if gap(values[index], table[0][index], part.floor) <= max(sheet.tolerance, 0.005)
        }

    parts = max((explained_by(slip) for slip in sheet.slips if slip.name == finding.name), key=len)
    names = dict.fromkeys(slip.name for slip in sheet.slips if parts and explained_by(slip) >= parts)
    return one_of_several(list(names), finding.lesson) if len(names) > 1 else finding
