"""A worked example as an exercise: a `Problem` for the marking, with a statement and steps."""

from collections.abc import Mapping, Sequence
from typing import Any

from flowlib.exercises.working import Line, Step, read_line, work
from flowlib.questions.problem import Formula, Mistake, Part, Problem


class Misstep:
    """A mistake, as the lines that its maker writes in place of the right ones.

    A line that names a given or a constant, such as `Cd = 1`, changes it for the whole working.
    """

    def __init__(self, name: str, advice: str, *lines: str) -> None:
        self.name, self.advice = name, advice
        self.lines = {line.name: line for line in map(read_line, lines)}


class Exercise:
    """`given`, `vary`, `require`, `solve` and `parts` are those of a `Problem`.

    In the `statement`, `{D:mm}` shows a given in a unit. Each part is named after a line of the `steps`.
    `solve` goes through flowlib's physics and the steps through the equations, so each checks the other.
    """

    def __init__(
        self,
        number: str,
        title: str,
        *,
        statement: str,
        given: Mapping[str, float],
        vary: Mapping[str, Any],
        solve: Formula,
        parts: Sequence[Part],
        steps: Sequence[Step],
        missteps: Sequence[Misstep],
        require: Formula | None = None,
    ) -> None:
        self.number, self.title, self.statement, self.steps = number, title, statement, steps
        self.lines = [line for step in steps for line in step.lines]
        self.problem = Problem(
            id=number,
            title=title,
            given={name: float(value) for name, value in given.items()},
            vary=vary,
            require=require,
            solve=solve,
            parts=parts,
            mistakes=[self._mistake(misstep, parts) for misstep in missteps],
        )

    def _mistake(self, misstep: Misstep, parts: Sequence[Part]) -> Mistake:
        worked = {line.name for line in self.lines}
        lines = [line for name, line in misstep.lines.items() if name not in worked]
        lines += [misstep.lines.get(line.name, line) for line in self.lines]

        def solve(**known: float) -> Any:
            values = work(lines, known)
            return values[parts[0].name] if len(parts) == 1 else [values[part.name] for part in parts]

        def touched(line: Line) -> bool:
            return not misstep.lines.keys().isdisjoint((line.name, *line.code.co_names))

        # Step 1, which puts the data in SI, is made from the statement.
        first = next(number for number, step in enumerate(self.steps, 2) if any(map(touched, step.lines)))
        return Mistake(misstep.name, f"{misstep.advice} Step {first} shows how.", solve)


def every(step: float, low: float, high: float) -> list[float]:
    """Round values for `vary` to choose from."""
    return [round(low + step * index, 10) for index in range(round((high - low) / step) + 1)]


def nearest(step: float, value: float) -> float:
    return float(round(value / step) * step)


def rounded(value: float, figures: int = 2) -> float:
    return float(f"{value:.{figures}g}")
