"""The cases on which a function is tried. They are the same for every student.

The public ones, which `check` has too, decide the mark. They reach the ends of every range, and both sides of
every jump in the key. The hidden ones ask nothing harder: they show whether a function has only learnt the
public ones by heart.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import numpy as np

from flowlib.questions.formulas import Case, Value, evaluate, numbers_in
from flowlib.questions.problem import STATED, Problem
from flowlib.questions.sheet import Sheet, make_sheet
from flowlib.questions.variants import case_at, draw_cases, oversensitive, seeded, stated_case, telling_cases

_CORNERS, _SPREAD, _HIDDEN, _JUMPS, _POINTS = 20, 8, 14, 4, 16
_BULKY = 100
"""A problem with more numbers than this in its data gets fewer cases, since the release carries them."""
Spots = dict[str, float]


@dataclass(frozen=True)
class _Edge:
    spots: Spots
    seed: float
    """For the rules that draw at random."""
    digits: int = 3

    def case(self, problem: Problem) -> Case | None:
        return case_at(problem, self.spots, random.Random(self.seed), self.digits)

    def fair_case(self, problem: Problem) -> Case | None:
        case = self.case(problem)
        return case if case and not oversensitive(problem, case) else None


class Trials:
    def __init__(self, problem: Problem) -> None:
        self._problem, rng = problem, seeded("public", problem.id)
        bulky = sum(map(np.size, stated_case(problem).values())) > _BULKY
        cases, self._hidden = telling_cases(problem, rng), dict[str, Sheet]()
        corners = list(_corners(problem, rng, _CORNERS // 2 if bulky else _CORNERS))
        edges = [*corners, *([] if bulky else _beside_jumps(problem, corners))]
        self._edges, more = list[_Edge](), [] if bulky else draw_cases(problem, rng, _SPREAD)
        for edge in edges:
            if (case := edge.fair_case(problem)) and case not in more:
                self._edges.append(edge)
                more.append(case)
        self.public = make_sheet(problem, [*cases, *(case for case in more if case not in cases)], len(cases))

    def hidden(self, secret: str) -> Sheet:
        """Fresh cases, and a near twin of each at an edge, which a patch for that one case would miss."""
        if secret not in self._hidden:
            problem, rng = self._problem, seeded(secret, self._problem.id)
            cases = draw_cases(problem, rng, _HIDDEN)
            for edge in self._edges:
                inward = {
                    n: s + math.copysign(0.001 + 0.002 * rng.random(), 0.5 - s) for n, s in edge.spots.items()
                }
                cases += filter(None, [replace(edge, spots=inward, digits=5).case(problem)])
            self._hidden[secret] = make_sheet(problem, cases, 0)
        return self._hidden[secret]


def _corners(problem: Problem, rng: random.Random, count: int) -> Iterator[_Edge]:
    """Every range at one of its ends, as far as the problem allows; then any end that is still unmet."""
    names = [name for name, rule in problem.vary.items() if not callable(rule)]
    orders = {name: sorted(range(count), key=lambda _: rng.random()) for name in names}
    wanted = [{name: float(order[index] % 2) for name, order in orders.items()} for index in range(count)]
    unmet = dict.fromkeys((name, end) for name in names for end in (0.0, 1.0))

    def near(ends: Spots, loosening: float) -> Iterator[_Edge]:
        for attempt in range(24):
            kept = {name: end for name, end in ends.items() if rng.random() < loosening**attempt}
            edge = _Edge({name: kept.get(name, rng.random()) for name in names}, rng.random())
            if edge.case(problem):
                for spot in kept.items():
                    unmet.pop(spot, None)
                yield edge
                return

    for ends in wanted:
        yield from near(ends, 0.85)
    for name, end in list(unmet):
        yield from near({name: end}, 1.0) if (name, end) in unmet else ()


def _beside_jumps(problem: Problem, corners: list[_Edge]) -> Iterator[_Edge]:
    """Walks from corner to corner, and looks closer wherever the key changes out of step."""
    ranges = [name for name, rule in problem.vary.items() if isinstance(rule, tuple)]
    found = 0
    for walks, (start, end) in enumerate(pairwise(corners)):
        if found == _JUMPS or (walks >= 8 and not found):
            return

        def at(share: float, start: _Edge = start, end: _Edge = end) -> _Edge:
            moved = {
                name: start.spots[name] + share * (end.spots[name] - start.spots[name]) for name in ranges
            }
            return _Edge(start.spots | moved, start.seed, 5)

        low, width = 0.0, 1.0
        for _ in range(3):
            width /= _POINTS
            if (
                index := _jump(problem, [at(low + n * width).case(problem) for n in range(_POINTS + 1)])
            ) is None:
                break
            low += index * width
        else:
            found += 1
            for side, start_at in ((-1, low), (1, low + width)):
                outward = (at(min(1.0, max(0.0, start_at + side * width * 2**n))) for n in range(8))
                yield from islice((edge for edge in outward if edge.fair_case(problem)), 1)


def _jump(problem: Problem, cases: list[Case | None]) -> int | None:
    """The index of the case after which the key changes most unlike it does before and after."""
    keys = [evaluate(problem, problem.solve, case, STATED) if case else None for case in cases]
    best, most = None, 1.0
    for number, part in enumerate(problem.parts):
        steps = [_change(a[number], b[number]) if a and b else None for a, b in pairwise(keys)]
        for index, step in enumerate(steps):
            beside = [
                s for s in (*steps[max(index - 1, 0) : index], *steps[index + 1 : index + 2]) if s is not None
            ]
            if step is not None and beside:
                odd = min(abs(step - other) for other in beside) / (2 * (part.tolerance or problem.tolerance))
                best, most = (index, odd) if odd > most else (best, most)
    return best


def _change(before: Value, after: Value) -> float:
    if isinstance(before, str):
        return float(before != after)
    first, second = sum(numbers_in(before)), sum(numbers_in(after))
    return 2 * (second - first) / (abs(first) + abs(second) or 1.0)
