"""A problem worked out on particular cases: all that diagnosis needs to know."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from itertools import combinations
from typing import Any

from flowlib.quantities import kinds
from flowlib.quantities.numbers import show_unit
from flowlib.questions import formulas
from flowlib.questions.formulas import Case, Value, evaluate
from flowlib.questions.problem import STATED, Part, Problem
from flowlib.questions.steps import DefinitionError, Formula, Mistake
from flowlib.questions.working import Working, replaced_by, values_within

Table = Sequence[list[Value]]
"""Values by case, then by part."""
Pairs = dict[tuple[int, int], Table | None]
"""For two mistakes at once, their values unless their effects just multiply; None if they exclude each other."""
Follow = Callable[[int, int, int, list[Value]], Value]
"""(part, key, case, the student's values on that case) -> what that part should then be."""

_EVERYDAY = {
    "m": (kinds.CENTIMETRE, kinds.BORE.si),
    "m^3/s": (kinds.FLOW.si,),
    "s": (kinds.MINUTE,),
    "Pa": (kinds.PRESSURE.si,),
    "Hz": (kinds.KILOHERTZ.si,),
}


class _Worked(Table):
    """A table whose rows are worked out when first read. Most marks need only a few of a sheet's."""

    def __init__(self, work: Callable[[Any], list[Value]], inputs: Sequence[Any], count: int = 0) -> None:
        self._work, self._inputs = work, inputs
        self._rows: list[Any] = [None] * (count or len(inputs))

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
    """The right values under one accepted method and choice of constants."""

    choice: str
    table: Table


@dataclass(frozen=True)
class Listed:
    """A listed mistake's values: a table for the stated constants, then for a few others.

    The tables may stop short of the sheet's cases, after those that tell the mistakes apart.
    """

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
    mistakes: list[Listed]
    probes: list[Probe]
    sources: list[list[int]]
    """For each part, the earlier parts that it follows from."""
    follow: Follow = field(repr=False)
    pairs: Callable[[], Pairs] = field(repr=False)
    worked: Callable[[], list[list[float]]] = field(repr=False)
    """On the second case, the values of the steps' lines, and of the terms within them. They are unlabelled."""

    def request(self, hidden: "Sheet | None" = None) -> dict[str, Any]:
        """What to ask of the student's function: inputs only."""
        cases = [*self.cases, *(probe.case for probe in self.probes), *(hidden.cases if hidden else ())]
        return {"function": self.id, "cases": cases}

    @cached_property
    def tolerances(self) -> list[float]:
        return [part.tolerance or self.tolerance for part in self.parts]

    def off(self, part: int, value: Value, key: Value) -> float:
        """How far a value is from a key, in that part's tolerances."""
        return formulas.gap(value, key, self.parts[part].floor) / self.tolerances[part]

    def row_off(self, row: Sequence[Value], other: Sequence[Value]) -> float:
        return max(map(self.off, range(len(self.parts)), row, other))


def make_sheet(problem: Problem, cases: list[Case], telling: int | None = None) -> Sheet:
    """Mistakes are worked out on the first `telling` cases. With 0 they are on all, and there are no probes."""
    some = cases[: telling or None]
    ways = [(name, one, c) for name, one in problem.methods.items() for c in formulas.choices_for(problem)]
    keys = [
        Key(
            " and ".join(filter(None, [name, formulas.describe_choice(choice)])),
            _Worked(partial(evaluate, problem, method.solve, choice=choice), cases),
        )
        for name, method, choice in ways
    ]
    landmarks = [index for index, (_, _, choice) in enumerate(ways) if formulas.is_landmark(choice)]
    mistakes = [
        Listed(
            mistake.name,
            mistake.advice,
            problem.credit if mistake.credit is None else mistake.credit,
            mistake.lesson or problem.lesson,
            [_Worked(partial(_mistaken, ways[way][1], index, ways[way][2]), some) for way in landmarks],
        )
        for index, mistake in enumerate(problem.mistakes)
    ]
    names = [part.name for part in problem.parts]

    def follow(part: int, key: int, case: int, values: list[Value]) -> Value:
        _, method, choice = ways[key]
        formula = method.parts[part].follows
        known = choice | cases[case] | dict(zip(names[:part], values, strict=False))
        try:
            return formulas.as_value(formulas.apply(formula, known), problem.parts[part]) if formula else None
        except (ValueError, ArithmeticError, TypeError):  # a student's earlier part may be anything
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
        mistakes=mistakes + _units_left_off(problem, [keys[index].table for index in landmarks], len(some)),
        probes=_probes(problem, cases[0]) if len(cases) > 1 and telling != 0 else [],
        sources=[_sources(part.follows, names[:index]) for index, part in enumerate(problem.parts)],
        follow=follow,
        pairs=cache(lambda: _pairs(problem, some, keys[0].table, mistakes)),
        worked=cache(
            lambda: formulas.apply(lambda **known: values_within(problem.steps, known), STATED | cases[1])
        ),
    )


def typed_sheet(problem: Problem, case: Case) -> Sheet:
    """For answers typed with their units, where a unit cannot be left off."""
    sheet = make_sheet(problem, [case])
    return replace(sheet, mistakes=sheet.mistakes[: len(problem.mistakes)])


def _mistaken(problem: Problem, index: int, choice: dict[str, float], case: Case) -> list[Value]:
    mistake = problem.mistakes[index]
    try:
        return evaluate(problem, mistake.solve, case, choice)
    except (ValueError, ArithmeticError):  # the student's function would fail there too
        return [None] * len(problem.parts)
    except Exception as error:
        raise DefinitionError(f"the mistake {mistake.name!r} fails: {error!r}") from error


def _pairs(problem: Problem, cases: list[Case], key: Table, listed: list[Listed]) -> Pairs:
    pairs: Pairs = {}
    lines = [(n, m.solve.change) for n, m in enumerate(problem.mistakes) if isinstance(m.solve, Working)]
    for (first, one), (second, other) in combinations(lines, 2):
        if replaced_by(one) & replaced_by(other):
            pairs[first, second] = None
            continue
        both = replace(problem, mistakes=[Mistake("both", "", f"{one};{other}")])
        table = [_mistaken(both, 0, STATED, case) for case in cases]
        guess = multiplied(key, listed[first].tables[0], listed[second].tables[0])
        if any(
            formulas.gap(a, b) > 5e-4
            for rows in zip(guess, table, strict=True)
            for a, b in zip(*rows, strict=True)
        ):
            pairs[first, second] = table
    return pairs


def multiplied(key: Table, one: Table, other: Table) -> Table:
    """What two mistakes give together, if each scales the key as it does alone."""

    def both(right: Any, a: Any, b: Any) -> Value:
        if isinstance(right, list) and a and b:
            return [item if isinstance(item, float) else 0.0 for item in map(both, right, a, b)]
        if isinstance(right, str):
            return b if a == right else a
        return a * b / right if right and a is not None and b is not None else None

    return [list(map(both, *rows)) for rows in zip(key, one, other, strict=False)]


def _units_left_off(problem: Problem, keys: list[Table], count: int) -> list[Listed]:
    """The right value in an everyday unit, with the unit left off: a mistake of every problem."""
    mistakes = []
    for unit in dict.fromkeys(part.unit for part in problem.parts):
        scaled = [part.unit == unit and not part.array for part in problem.parts]
        for other in _EVERYDAY.get(unit, ()) if any(scaled) else ():
            advice = (
                f"Your number is right in {other.name}, but it is read as {show_unit(unit)}. "
                f'Give it in {show_unit(unit)}, or write its unit beside it, as in "1.25 {other.name}".'
            )
            scale = partial(_scaled, which=scaled, factor=other.from_si(1.0))
            name, tables = (
                f"answer in {other.name} with no unit",
                [_Worked(scale, key, count) for key in keys],
            )
            mistakes.append(Listed(name, advice, problem.credit, problem.lesson, list(tables)))
    return mistakes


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
