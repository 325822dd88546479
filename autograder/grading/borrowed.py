"""Flags typed answers that flowlib's devices may have worked out. A function's own calls are seen by `observe`."""

from collections.abc import Mapping

from autograder.course.assignment import Assignment
from autograder.course.blueprint import Cell, grade_id
from autograder.course.effects import effects_of, leaned_on
from autograder.execution import Outcome
from autograder.grading.scripts import is_typed
from autograder.store.answer_digests import sections
from flowlib.questions.diagnosis import BORROWED


def device_flags(assignment: Assignment, cells: list[Cell], outcomes: Mapping[str, Outcome]) -> list[str]:
    calling = {key for key, outcome in outcomes.items() if outcome.called_devices}
    if not calling:
        return []
    questions = assignment.definitions.questions
    typed = [slot.name for slot in assignment.blueprint.slots if is_typed(slot)]
    barred = [name for name in typed if not getattr(questions[name].problem, "allow_flowlib", False)]
    effects = effects_of({cell["id"]: cell["source"] for cell in cells if cell["id"] in outcomes})
    work = {grade_id(marked): {cell["id"] for cell in section} for marked, section in sections(cells)}
    flags = []
    for name in barred:
        needed = leaned_on({name}, effects)
        if calling & (work[f"{name}_test"] | {effect.cell for effect in effects if effect.sets & needed}):
            flags.append(f"{name}: {BORROWED}")
    # A number may be worked out in any cell, and then typed in.
    if len(barred) == len(questions) and calling - set().union(*work.values()) and not flags:
        flags.append(f"a cell below the last question {BORROWED}")
    return flags
