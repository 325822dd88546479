"""Tries edits of a student's function against the public keys. Runs beside the student's code.

Its work is counted in lines of Python, not in seconds, so that it finds the same on every run.
"""

import contextlib
import math
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, repeat, zip_longest
from typing import Any

import numpy as np

from flowlib.questions.answers import read_call
from flowlib.questions.formulas import Value, gap, numbers_in
from flowlib.questions.observe import describe_call, encode, silenced
from flowlib.questions.public import thaw
from flowlib.questions.sheet import Sheet
from flowlib.questions.slips.edits import Expression
from flowlib.questions.slips.fillings import fillings
from flowlib.questions.slips.kinds import HOLE, Edit, Hole
from flowlib.questions.slips.program import Program, Runaway
from flowlib.questions.working import size_of

MOST_LINES = 3
_BUDGET = 2_000_000
_COST_OF_A_TRY = 120
_USUAL = (9.81, 9.8, 10.0, 13.6, 13.55, 13600.0, 13550.0, 1000.0, 3.1416, 8.314, 273.15, 0.3048, 32.2)


@dataclass(frozen=True)
class Mend:
    site: int
    edit: Edit
    exact: bool
    value: Any
    """What the edited expression comes to."""


class _Spent(Exception):
    pass


def search(namespace: Mapping[str, Any], request: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The likeliest lines, each with what the mended function returns on the request's cases."""
    with silenced():
        try:
            program = Program(namespace[request["function"]])
        except Exception:  # it is no plain function, or its source is not to be had
            return []
        hunt = _Hunt(program, thaw(request["sheet"]))
        with contextlib.suppress(_Spent):
            hunt.run()
        found = []
        for mend in hunt.likeliest():
            program.swap(mend.site, mend.edit.text)
            with contextlib.suppress(Runaway):
                calls = [describe_call(lambda **givens: program(givens), case) for case in request["cases"]]
                line, edit = program.sites[mend.site].line[:500], mend.edit
                found.append({"line": line, "kind": edit.kind, "natural": edit.rank < 2, "calls": calls})
    return found


class _Hunt:
    def __init__(self, program: Program, sheet: Sheet) -> None:
        self._program, self._sheet, self._mends = program, sheet, list[Mend]()
        self._cases = [
            {n: np.array(v) if isinstance(v, list) else v for n, v in case.items()} for case in sheet.cases
        ]
        self._has_arrays = any(isinstance(value, list) for value in sheet.cases[0].values())
        self._spent, self._site, self._cost, self._ticks = defaultdict[int, float](float), -1, 0, 1
        self._named, self._terms = sheet.worked()
        # Solving for a number needs the right key, and the code shows which g it has.
        g = next(iter(re.findall(r"(?i)\bg\w* = (10|9\.8)(?:\.0)?\b(?!\.)", program.source)), "")
        self._key = next((key for key in sheet.keys if g and key.choice == f"g = {g} m/s²"), sheet.keys[0])

    def run(self) -> None:
        program, sheet = self._program, self._sheet
        program.swap()
        rows = [self._row(case) for case in range(len(self._cases))]
        offs = [
            min(sheet.row_off(row, key.table[case]) for key in sheet.keys) for case, row in enumerate(rows)
        ]
        # The steps' values are known on the second case, but a function may be right there.
        self._first = 1 if offs[1] > 2 else offs.index(max(offs))
        self._far = sorted(offs)[len(offs) // 2] > 4
        self._order = sorted(range(len(offs)), key=lambda case: (case != self._first, -offs[case]))
        self._reach = [
            2.5 * max(sheet.row_off(key.table[self._first], sheet.keys[0].table[self._first]), 1)
            for key in sheet.keys
        ]
        self._cost = _lines_run(lambda: self._row(self._first))
        self._ticks = max(program.ticks, 1)
        program.most_ticks = 20 * self._ticks + 500
        self._row(self._first, program.record)
        sites = [
            (n, Expression(site.text), _variables(site.names))
            for n, site in enumerate(program.sites)
            if site.names or site.order is not None or self._was_cut_short()
        ]
        everywhere = list({name: None for _, _, names in sites for name in names})
        sites = [(n, expression, names or everywhere) for n, expression, names in sites]
        edits = [(n, list(e.edits(names, _lists(program.sites[n].names)))) for n, e, names in sites]
        self._try_each([[(n, edit) for edit in some if not edit.rank] for n, some in edits])
        for n, hole in _in_turns([zip(repeat(n), expression.holes()) for n, expression, _ in sites]):
            if not self._is_mended(n, 0):
                self._fill(n, hole)
        self._try_each([[(n, edit) for edit in some if edit.rank] for n, some in edits])
        if not any(mend.edit.rank < 2 for mend in self._mends):
            self._try_each([zip(repeat(n), e.further_edits(names)) for n, e, names in sites])

    def _was_cut_short(self) -> bool:
        return any(site.names and site.order is None for site in self._program.sites)

    def _row(self, case: int, run: Callable[..., Any] | None = None) -> list[Value]:
        givens, parts = self._cases[case], self._sheet.parts
        if self._has_arrays:
            givens = {
                name: value.copy() if isinstance(value, np.ndarray) else value
                for name, value in givens.items()
            }
        try:
            result = (run or self._program)(givens)
        except (Exception, Runaway, SystemExit):
            result = None
        lines = self._cost * max(1.0, self._program.ticks / self._ticks) + self._program.products / 60
        self._spent[self._site] += _COST_OF_A_TRY // 4 + lines
        row = result if type(result) is tuple else (result,)
        if len(row) == len(parts) and all(isinstance(value, float) for value in row):
            return [float(value) if math.isfinite(value) else None for value in row]
        return [None] * len(parts) if result is None else read_call({"value": encode(result)}, parts).values

    def _swap(self, site: int, text: str) -> bool:
        if sum(self._spent.values()) - self._spent[-1] > _BUDGET:
            raise _Spent
        if self._spent[site] > _BUDGET * max(0.15, 2 / len(self._program.sites)):
            return False
        self._site = site
        self._spent[site] += _COST_OF_A_TRY
        try:
            self._program.swap(site, text)
        except (SyntaxError, ValueError):
            return False
        return True

    def _is_mended(self, site: int, rank: int) -> bool:
        return any(m.site == site and m.exact and m.edit.rank <= rank for m in self._mends)

    def _try_each(self, by_site: Sequence[Iterable[tuple[int, Edit]]]) -> None:
        seen = set[tuple[int, str]]()
        for site, edit in _in_turns(by_site):
            if not self._is_mended(site, edit.rank) and (site, edit.text) not in seen:
                seen.add((site, edit.text))
                self._try(site, edit)

    def _try(self, site: int, edit: Edit) -> bool:
        """Notes the edit if it is right on every case. Returns whether it is exactly so."""
        if not self._swap(site, edit.text):
            return False
        sheet, row = self._sheet, self._row(self._first)
        if sheet.row_off(row, sheet.keys[0].table[self._first]) > max(self._reach):
            return False
        value, worst = self._program.last, dict.fromkeys(range(len(sheet.keys)), 0.0)
        for case in self._order:
            row = row if case == self._first else self._row(case)
            offs = {
                key: max(off, sheet.row_off(row, sheet.keys[key].table[case])) for key, off in worst.items()
            }
            if not (worst := {key: off for key, off in offs.items() if off <= 1}):
                return False
        # A number chosen to fit can bring an answer that is nearly right inside the tolerance, and show nothing.
        exact = min(worst.values()) < 0.1
        if exact or (self._far and not edit.fitted):
            self._mends.append(Mend(site, edit, exact, value))
        return exact

    def _fill(self, site: int, hole: Hole) -> None:
        if self._swap(site, hole.text) and (value := self._solve(hole)) is not None:
            numbers = {
                n: float(v) for n, v in self._program.sites[site].names.items() if isinstance(v, int | float)
            }
            any(self._try(site, edit) for edit in fillings(hole, value, numbers))

    def _solve(self, hole: Hole) -> float | None:
        """The secant method, in logarithms where it can be, since most formulas are then straight lines."""
        sheet, key = self._sheet, self._key.table[self._first]

        def errors(x: float) -> list[float]:
            self._program.set(HOLE, math.exp(x) if hole.scales else x)
            return list(map(_log_ratio, self._row(self._first), key))

        try:
            x = math.log(hole.start) if hole.scales else hole.start
            before, step = errors(x), 0.02 * (1 if hole.scales else abs(x) or 0.01)
            now = errors(x + step)
            wrong = [n for n, error in enumerate(before) if abs(error) > sheet.tolerances[n] / 3]
            if not wrong or not all(abs(now[n] - before[n]) > 1e-12 for n in wrong):
                return None
            part, x = wrong[0], x + step
            for _ in range(10):
                step *= -now[part] / (now[part] - before[part])
                for _ in range(3):  # back from beyond where the function works
                    if math.isfinite((after := errors(x + step))[part]):
                        break
                    step /= 3
                x, before, now = x + step, now, after
                if abs(now[part]) < 1e-6:
                    return (math.exp(x) if hole.scales else x) if max(map(abs, now)) < 0.06 else None
                if not math.isfinite(now[part]):
                    break
        except (ArithmeticError, ValueError):
            pass
        return None

    def likeliest(self) -> list[Mend]:
        """A line whose value is one of the worked steps' is sound. One that a mend turns into one of them is not."""
        sites, best = self._program.sites, dict[int, Mend]()
        for mend in sorted(self._mends, key=lambda mend: mend.edit.rank + (not mend.exact)):
            best.setdefault(mend.site, mend)
        steps, terms = (self._named, self._terms) if best and self._first == 1 else ([], [])
        named = [*steps, *_USUAL]
        known = [*named, *terms]
        order = {site: len(sites) if (order := sites[site].order) is None else order for site in best}
        confirmed = [
            site
            for site, mend in best.items()
            if _among(mend.value, known if not _among(sites[site].value, named) else steps)
        ]
        first = min((order[site] for site in confirmed), default=len(sites))

        def doubt(mend: Mend) -> float:
            sound = _among(sites[mend.site].value, named) and not _among(mend.value, known)
            downstream = order[mend.site] > first
            return (
                mend.edit.rank
                + (not mend.exact)
                + 3 * sound
                + 1.5 * downstream
                - 1.5 * (order[mend.site] == first and mend.site in confirmed)
            )

        ranked = sorted(best.values(), key=lambda mend: (doubt(mend), order[mend.site]))
        lines = {
            sites[mend.site].line: mend for mend in reversed(ranked) if doubt(mend) < doubt(ranked[0]) + 3
        }
        return sorted(lines.values(), key=ranked.index)[:MOST_LINES]


def _in_turns(by_site: Sequence[Iterable[tuple[int, Any]]]) -> Iterator[tuple[int, Any]]:
    """So that each site is reached if the budget runs out."""
    return filter(None, chain.from_iterable(zip_longest(*by_site)))


def _variables(names: Mapping[str, Any]) -> list[str]:
    return [
        name
        for name, value in names.items()
        if isinstance(value, int | float | np.ndarray | np.number) or hasattr(value, "magnitude")
    ]


def _lists(names: Mapping[str, Any]) -> list[str]:
    return [name for name, value in names.items() if isinstance(value, list | np.ndarray)]


def _log_ratio(value: Value, key: Value) -> float:
    if isinstance(key, str):
        return 0.0
    mine, right = (sum(map(abs, v)) if isinstance(v, list) else sum(numbers_in(v)) for v in (value, key))
    return (
        math.nan
        if value is None or not right
        else math.log(mine / right)
        if mine / right > 0
        else mine / right - 3
    )


def _among(value: Any, numbers: list[float]) -> bool:
    return bool(size := size_of(value)) and any(gap(size, number) < 2e-3 for number in numbers)


def _lines_run(run: Callable[[], Any]) -> int:
    """To two significant bits, so that another version of a library seldom changes it."""
    count, previous = 0, sys.gettrace()

    def trace(frame: Any, event: str, argument: Any) -> Any:
        nonlocal count
        count += 1
        return trace

    sys.settrace(trace)
    try:
        run()
    finally:
        sys.settrace(previous)
    spare = max(count.bit_length() - 2, 0)
    return count >> spare << spare
