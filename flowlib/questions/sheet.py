"""A problem worked out on particular cases: all that diagnosis needs to know."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from flowlib.questions import formulas
from flowlib.questions.formulas import STATED, Case, Value, evaluate
from flowlib.questions.problem import DefinitionError, Formula, Mistake, Part, Problem

Table = Sequence[list[Value]]
"""Values by case, then by part."""
Follow = Callable[[int, int, int, list[Value]], Value]
"""(part, key, case, the student's values on that case) -> what that part should then be."""

_BARE_UNITS = {
    "m": (("cm", 100.0), ("mm", 1000.0)),
    "m^3/s": (("L/s", 1000.0),),
    "s": (("min", 1 / 60),),
    "Pa": (("kPa", 0.001),),
    "Hz": (("kHz", 0.001),),
}


class _Worked(Table):
    """A table whose rows are worked out when first read. Most marks need only a few of a sheet's."""

    def __init__(self, work: Callable[[Any], list[Value]], inputs: Sequence[Any]) -> None:
        self._work, self._inputs = work, inputs
        self._rows: list[Any] = [None] * len(inputs)

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[list[Value]]:
        return map(self.__getitem__, range(len(self._rows)))

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(self)[index]
        if (row := self._rows[index]) is None:
            row = self._rows[index] = self._work(self._inputs[index])
        return row


@dataclass(frozen=True)
class Key:
    """The right values under one accepted choice of constants."""

    choice: str
    table: Table


@dataclass(frozen=True)
class Slip:
    """A known mistake's values: a table for the stated constants, then for a few others."""

    name: str
    advice: str
    credit: float
    lesson: str
    tables: list[Table]


@dataclass(frozen=True)
class Probe:
    """The stated data with one given changed, to see how a function responds to it."""

    given: str
    case: Case
    key: list[Value]


@dataclass(frozen=True)
class Sheet:
    """The first case is the stated data, and the first key uses the stated constants."""

    id: str
    title: str
    parts: Sequence[Part]
    tolerance: float
    erratum: str
    allow_flowlib: bool
    cases: list[Case]
    keys: list[Key]
    slips: list[Slip]
    probes: list[Probe]
    sources: list[list[int]]
    """For each part, the earlier parts that it follows from."""
    follow: Follow = field(repr=False)

    def request(self) -> dict[str, Any]:
        """What to ask of the student's function: inputs only."""
        return {"function": self.id, "cases": self.cases + [probe.case for probe in self.probes]}


def make_sheet(problem: Problem, cases: list[Case]) -> Sheet:
    choices = formulas.choices_for(problem)
    solve = partial(evaluate, problem, problem.solve)
    keys = [Key(formulas.describe_choice(one), _Worked(partial(solve, choice=one), cases)) for one in choices]
    landmarks = [index for index, choice in enumerate(choices) if formulas.is_landmark(choice)]
    slips = [_slip(problem, mistake, cases, [choices[i] for i in landmarks]) for mistake in problem.mistakes]
    names = [part.name for part in problem.parts]

    def follow(part: int, key: int, case: int, values: list[Value]) -> Value:
        formula = problem.parts[part].follows
        assert formula is not None
        known = choices[key] | cases[case] | dict(zip(names[:part], values, strict=False))
        try:
            return formulas.as_value(formulas.apply(formula, known), problem.parts[part].array)
        except (ValueError, ArithmeticError):
            return None

    return Sheet(
        id=problem.id,
        title=problem.title,
        parts=problem.parts,
        tolerance=problem.tolerance,
        erratum=problem.erratum,
        allow_flowlib=problem.allow_flowlib,
        cases=cases,
        keys=keys,
        slips=slips + _bare_unit_slips(problem, [keys[index].table for index in landmarks]),
        probes=_probes(problem, cases[0]) if len(cases) > 1 else [],
        sources=[_sources(part.follows, names[:index]) for index, part in enumerate(problem.parts)],
        follow=follow,
    )


def typed_sheet(problem: Problem, case: Case) -> Sheet:
    """For answers typed with their units, where the slips of a bare number cannot occur."""
    sheet = make_sheet(problem, [case])
    return replace(sheet, slips=sheet.slips[: len(problem.mistakes)])


def _slip(problem: Problem, mistake: Mistake, cases: list[Case], choices: list[dict[str, float]]) -> Slip:
    def values(case: Case, choice: dict[str, float]) -> list[Value]:
        try:
            return evaluate(problem, mistake.solve, case, choice)
        except (ValueError, ArithmeticError):  # the student's function would fail there too
            return [None] * len(problem.parts)
        except Exception as error:
            raise DefinitionError(f"the mistake {mistake.name!r} fails: {error!r}") from error

    credit = problem.credit if mistake.credit is None else mistake.credit
    tables: list[Table] = [_Worked(partial(values, choice=choice), cases) for choice in choices]
    return Slip(mistake.name, mistake.advice, credit, mistake.lesson or problem.lesson, tables)


def _bare_unit_slips(problem: Problem, keys: list[Table]) -> list[Slip]:
    """The right value in an everyday unit, with the unit left off: a mistake of every problem."""
    slips = []
    for unit in dict.fromkeys(part.unit for part in problem.parts):
        scaled = [part.unit == unit and not part.array for part in problem.parts]
        for other, factor in _BARE_UNITS.get(unit, ()) if any(scaled) else ():
            shown = unit.replace("^3", "³")
            advice = (
                f"Your number is right in {other}, but it is read as {shown}. "
                f'Give it in {shown}, or write its unit beside it, as in "1.25 {other}".'
            )
            tables: list[Table] = [
                _Worked(partial(_scaled, which=scaled, factor=factor), key) for key in keys
            ]
            slips.append(
                Slip(f"answer in {other} with no unit", advice, problem.credit, problem.lesson, tables)
            )
    return slips


def _scaled(row: list[Value], which: list[bool], factor: float) -> list[Value]:
    return [v * factor if on and isinstance(v, float) else v for v, on in zip(row, which, strict=True)]


def _probes(problem: Problem, stated: Case) -> list[Probe]:
    probes = []
    for name, value in stated.items():
        for factor in (0.95, 1.05) if isinstance(value, float) and value else ():
            case = stated | {name: value * factor}
            try:
                probes.append(Probe(name, case, evaluate(problem, problem.solve, case, STATED)))
                break
            except (ValueError, ArithmeticError):
                continue
    return probes


def _sources(follows: Formula | None, earlier: list[str]) -> list[int]:
    taken = formulas.arguments_of(follows) if follows else ()
    return [index for index, name in enumerate(earlier) if taken is None or name in taken]
