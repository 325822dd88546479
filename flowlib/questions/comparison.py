"""Compares a table of values with a sheet's keys and known mistakes, part by part."""

import itertools
import math
from dataclasses import dataclass, replace

from flowlib.questions.formulas import Value, gap, numbers_in
from flowlib.questions.sheet import Listed, Sheet, Table

STATED_SHARE = 0.25
_EXACT = 2e-4
_COARSEST_ROUNDING = 0.03
_LOOSEST_MATCH = 0.005  # the tabulated mistakes cover the other constants to this


@dataclass(frozen=True)
class Match:
    """How one part fared."""

    fraction: float
    on_stated: bool
    variants_right: int
    carried: bool = False
    rounded: bool = False
    mistake: Listed | None = None

    @property
    def right(self) -> bool:
        return self.fraction == 1.0


@dataclass(frozen=True)
class Comparison:
    matches: list[Match]
    choice: str
    """The constants or method that its numbers are seen to come from, if they are not the stated ones."""


def compare(sheet: Sheet, table: Table) -> Comparison:
    """Marks under whichever one accepted choice of constants serves the student best."""
    options = []
    for key in range(len(sheet.keys)):
        matches = [_match(sheet, table, part, key) for part in range(len(sheet.parts))]
        misfit = max(
            (
                _misfit(sheet, table, sheet.keys[key].table, part)
                for part, m in enumerate(matches)
                if _plain(m)
            ),
            default=0.0,
        )
        options.append((-total(sheet, [match.fraction for match in matches]), misfit, key, matches))
        if key == 0 and misfit < 1e-6 and all(_plain(match) for match in matches):
            break
    stated, best = options[0], min(options, key=lambda option: option[:3])
    if stated[0] == best[0] and best[1] >= stated[1] / 10:  # only rounding tells them apart
        best = stated
    matches = _name_mistakes(sheet, table, best[3], best[2])
    # An approximate method may come nearer to another key, without having used its constants.
    evident = any(map(_plain, matches)) and (
        best[1] < _EXACT or len(table) == 1 or any(m.rounded for m in matches)
    )
    return Comparison(matches, sheet.keys[best[2]].choice if evident else "")


def _plain(match: Match) -> bool:
    return match.right and not match.carried


def total(sheet: Sheet, fractions: list[float]) -> float:
    earned = sum(part.weight * fraction for part, fraction in zip(sheet.parts, fractions, strict=True))
    return earned / sum(part.weight for part in sheet.parts)


def misses_on(hidden: Sheet, table: Table, index: int, match: Match) -> int:
    """On how many hidden cases a part is not what the public ones showed it to be."""
    tables = [key.table for key in hidden.keys]
    if match.mistake:
        tables = [
            t for mistake in hidden.mistakes if mistake.name == match.mistake.name for t in mistake.tables
        ]
    most = max(
        1.0,
        (_COARSEST_ROUNDING if match.rounded else _LOOSEST_MATCH * bool(match.mistake))
        / hidden.tolerances[index],
    )

    def fits(case: int, row: list[Value]) -> bool:
        followed = (hidden.follow(index, key, case, row) for key in range(len(hidden.keys)) if match.carried)
        expected = itertools.chain((other[case][index] for other in tables), followed)
        return any(
            row[index] is value is None or hidden.off(index, row[index], value) <= most for value in expected
        )

    return sum(not fits(case, row) for case, row in enumerate(table))


def _match(sheet: Sheet, table: Table, index: int, key: int) -> Match:
    part = sheet.parts[index]
    right = [
        sheet.off(index, row[index], expected[index]) <= 1
        for row, expected in zip(table, sheet.keys[key].table, strict=True)
    ]
    if sheet.erratum and part.printed is not None:
        right[0] = right[0] or gap(table[0][index], float(part.printed)) <= sheet.tolerances[index]
    variants = sum(right[1:])
    if all(right):
        return Match(1.0, True, variants)
    if right[0] and _is_key_rounded(
        [row[index] for row in table], [row[index] for row in sheet.keys[key].table]
    ):
        return Match(1.0, True, variants, rounded=True)
    followed = _followed(sheet, table, index, key)
    if followed and all(
        sheet.off(index, row[index], to) <= 1 for row, to in zip(table, followed, strict=True)
    ):
        return Match(1.0, right[0], variants, carried=True)
    # The variants count together, so that no mark turns on the luck of a draw.
    on_variants = len(right) > 1 and all(right[1:])
    return Match(STATED_SHARE * right[0] + (1 - STATED_SHARE) * on_variants, right[0], variants)


def _is_key_rounded(values: list[Value], keys: list[Value]) -> bool:
    """Whether each value is its key to one number of decimal places.

    Rounding that is fine enough for the stated data must not fail on a variant whose answer happens to be small.
    """
    pairs = [
        (value, key)
        for value, key in zip(values, keys, strict=True)
        if isinstance(value, float) and isinstance(key, float)
    ]
    if len(pairs) < len(values) or any(gap(value, key) > _COARSEST_ROUNDING for value, key in pairs):
        return False
    for step in (10.0**-places for places in range(-3, 10)):
        if all(abs(value / step - round(value / step)) < 1e-6 and value / step > 1 for value, _ in pairs):
            return all(abs(value - key) <= step / 2 + 2e-4 * abs(key) for value, key in pairs)
    return False


def _followed(sheet: Sheet, table: Table, index: int, key: int) -> list[Value]:
    """What this part should be, given the student's earlier parts; empty if they are no real attempt."""
    sources = sheet.sources[index]
    if not sources or not all(_is_attempt(sheet, table, source) for source in sources):
        return []
    followed = [sheet.follow(index, key, case, row) for case, row in enumerate(table)]
    always_one_word = sheet.parts[index].words and len(table) > 1 and len(set(followed)) == 1
    return [] if always_one_word else followed


def _is_attempt(sheet: Sheet, table: Table, index: int) -> bool:
    """Whether a part is positive (unless it is signed) and varies with the givens."""
    column = [row[index] for row in table]
    for numbers in (numbers_in(value) for value in column if not isinstance(value, str)):
        if not any(numbers) or (min(numbers) <= 0 and not sheet.parts[index].signed):
            return False
    return len(column) == 1 or any(gap(value, column[0]) > 2 * sheet.tolerances[index] for value in column)


def _misfit(sheet: Sheet, table: Table, other: Table, index: int, limit: float = math.inf) -> float:
    """The worst gap on one part, or the first past `limit`.

    Where a mistake has no value, the student must have none either.
    """
    gaps = []
    count = min(len(table), len(other))
    for case in reversed(range(count)):  # a variant settles it sooner than the stated data
        value, theirs = table[case][index], other[case][index]
        if value is not None or theirs is not None:
            gaps.append(gap(value, theirs, sheet.parts[index].floor))
            if gaps[-1] > limit:
                return gaps[-1]
    return max(gaps) if 2 * len(gaps) > count else math.inf


def _name_mistakes(sheet: Sheet, table: Table, matches: list[Match], key: int) -> list[Match]:
    if all(match.right for match in matches):
        return matches
    whole = _closest(sheet, table, list(range(len(matches))))
    named, told = [], range(len(sheet.mistakes[0].tables[0]) if sheet.mistakes else 0)
    for index, match in enumerate(matches):
        mistake = None
        # Right on all the cases that tell mistakes apart, it has made none of them.
        if not match.right and not all(
            sheet.off(index, table[c][index], sheet.keys[key].table[c][index]) <= 1 for c in told
        ):
            mistake = whole or _closest(sheet, table, [index]) or _after_carrying(sheet, table, index, key)
        named.append(replace(match, mistake=mistake, fraction=mistake.credit) if mistake else match)
    return named


def _closest(sheet: Sheet, table: Table, parts: list[int]) -> Listed | None:
    """The known mistake that agrees best on all cases of these parts, if one agrees at all."""
    widths = [max(tolerance, _LOOSEST_MATCH) for tolerance in sheet.tolerances]
    best, least = None, 1.0
    for mistake in sheet.mistakes:
        if all(
            _misfit(sheet, mistake.tables[0], sheet.keys[0].table, part, tolerance) <= tolerance
            for part, tolerance in ((part, sheet.tolerances[part]) for part in parts)
        ):
            continue  # it does not touch these parts
        for other in mistake.tables:
            misfit = max(_misfit(sheet, table, other, p, least * widths[p]) / widths[p] for p in parts)
            if misfit < least - 2e-5:  # a tie goes to the one listed first
                best, least = mistake, misfit
    return best


def _after_carrying(sheet: Sheet, table: Table, index: int, key: int) -> Listed | None:
    """A second mistake on top of one carried forward: scale the first away, then look again."""
    followed = _followed(sheet, table, index, key)
    scaled: list[list[Value]] = []
    for row, right, expected in zip(table, sheet.keys[key].table, followed, strict=False):
        value, target = row[index], right[index]
        if not (isinstance(value, float) and isinstance(target, float) and isinstance(expected, float)):
            return None
        scaled.append([*right[:index], value * target / expected if expected else None, *right[index + 1 :]])
    return _closest(sheet, scaled, list(range(len(sheet.parts)))) if scaled else None
