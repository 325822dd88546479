"""Tries a failed test again at other places, where it is unsure what the student's own check saw.

Students reuse a helper's name from problem to problem, and run cells in any order. When a test cell was moved
or deleted, or met an undefined name, it is tried after the answer's definition and after each later change to a
name that the answer leans on. The best result counts.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import cast

from autograder.course.code import code_of, is_declaration, needed_by
from autograder.execution import Call, Outcome, Script

MOST_PLACES = 8
Step = Call | Script
Place = tuple[int, int]
"""After this line of this step."""


@dataclass(frozen=True)
class Doubt:
    step: int
    name: str
    """The problem's function or variable; empty for an instructor's own test."""


def met_undefined_name(outcome: Outcome) -> bool:
    return any(re.match(r"NameError\b", error) for error in errors_in(outcome))


def errors_in(outcome: Outcome) -> list[str]:
    """A test's own, and those of its calls to the student's function."""
    calls = outcome.value.get("calls") if isinstance(outcome.value, dict) else None
    failed = [c for c in calls if isinstance(c, dict) and "error" in c] if isinstance(calls, list) else []
    return [*filter(None, [outcome.message]), *(f"{call['error']}: {call.get('message')}" for call in failed)]


def second_run(
    steps: list[Step], tests: set[str], skipped: set[str], doubts: list[Doubt]
) -> tuple[list[Step], dict[str, list[str]]]:
    """The steps to run, and for each doubted test the keys of its tries. No tries, no need to run."""
    cells = {
        i: step.source
        for i, step in enumerate(steps)
        if isinstance(step, Script) and step.key not in tests | skipped
    }
    tries: dict[Place, list[Step]] = defaultdict(list)
    keys: dict[str, list[str]] = defaultdict(list)
    for doubt in doubts:
        test = steps[doubt.step]
        for place in _places(doubt, test, cells):
            tries[place].append(replace(test, key=f"{test.key} at {place}"))
            keys[test.key].append(tries[place][-1].key)
    run: list[Step] = []
    for index, source in cells.items():
        lines, start, cell = source.split("\n"), 0, cast(Script, steps[index])
        for end in sorted(line for step, line in tries if step == index):
            run += [
                replace(cell, key=f"{index} to {end}", source="\n".join(lines[start:end])),
                *tries[index, end],
            ]
            start = end
        run.append(replace(cell, key=f"{index}", source="\n".join(lines[start:])))
    return run, keys


def _places(doubt: Doubt, test: Step, cells: dict[int, str]) -> list[Place]:
    codes = {index: code_of(source) for index, source in cells.items()}
    roots = code_of(test.source).uses if isinstance(test, Script) else {doubt.name}
    needed = needed_by(roots, codes.values())
    changes = [
        (index, piece.last_line)
        for index, code in codes.items()
        for piece in code.pieces
        if piece.binds & (needed | {"*"})
    ]
    # Never above the last definition: that is the one that counts.
    definitions = [
        (index, statement.end_lineno or 0)
        for index, code in codes.items()
        for statement in code.attempts(doubt.name)
        if index < doubt.step
        and (is_declaration(statement) or not (isinstance(test, Call) and test.request.get("function")))
    ]
    first = max(definitions, default=(doubt.step, 0))
    places = sorted({place for place in changes if place >= first})
    return places[:MOST_PLACES] if places not in ([], [first]) else []
