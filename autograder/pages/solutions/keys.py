"""What the solutions page says of one question: its key, and what each listed mistake gives."""

from dataclasses import dataclass, field

from autograder.course.kinds.function import FunctionQuestion
from autograder.course.kinds.owner import owner_of
from autograder.course.kinds.personal import PersonalQuestion
from autograder.course.kinds.question import MASTER, Question
from autograder.store.records import Record
from flowlib.quantities.numbers import show, show_unit
from flowlib.questions.formulas import Value, gap
from flowlib.questions.problem import Part
from flowlib.questions.sheet import Sheet, make_sheet
from flowlib.questions.variants import stated_case


@dataclass(frozen=True)
class Listed:
    name: str
    advice: str
    credit: float
    gives: list[str]


@dataclass(frozen=True)
class ModelAnswer:
    points: float
    values: list[str]
    notes: list[str] = field(default_factory=list)
    tolerance: float | None = None
    mistakes: list[Listed] = field(default_factory=list)


def key_of(question: Question, marked: Record) -> ModelAnswer:
    diagnosis = marked.diagnoses[question.id]
    notes = [*diagnosis.notes, *([f"Erratum. {question.erratum}"] if question.erratum else [])]
    if isinstance(question, FunctionQuestion):
        sheet = make_sheet(question.problem, [stated_case(question.problem)])
        listed = len(question.problem.mistakes)  # the rest, a unit left off, belong to every problem
    elif isinstance(question, PersonalQuestion):
        sheet = question.sheet_of(owner_of(MASTER, marked.variables.get(question.id, {})).id)
        listed = len(sheet.mistakes)
    else:
        return ModelAnswer(question.points, [f"{part.name} = {part.key}" for part in diagnosis.parts], notes)
    values = [
        _stated(part, value)
        + ("" if part.printed is None else f" (printed: {show(part.printed, part.unit)})")
        for part, value in zip(sheet.parts, sheet.keys[0].table[0], strict=True)
    ]
    return ModelAnswer(question.points, values, notes, sheet.tolerance, _mistakes(sheet, listed))


def _mistakes(sheet: Sheet, listed: int) -> list[Listed]:
    """One row for each name, with the parts that it changes on the stated data."""
    rows: dict[str, Listed] = {}
    for slip in sheet.mistakes[:listed]:
        row = rows.setdefault(slip.name, Listed(slip.name, slip.advice, slip.credit, []))
        for part, value, key in zip(sheet.parts, slip.tables[0][0], sheet.keys[0].table[0], strict=True):
            if (
                gap(value, key, part.floor) > sheet.tolerance
                and (text := _stated(part, value)) not in row.gives
            ):
                row.gives.append(text)
    return list(rows.values())


def _stated(part: Part, value: Value) -> str:
    if isinstance(value, list):  # whole, where feedback shows only its start
        return f"{part.name} = [{', '.join(f'{item:.4g}' for item in value)}] {show_unit(part.unit)}".strip()
    return f"{part.name} = {show(value, part.unit)}"
