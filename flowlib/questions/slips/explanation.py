"""Explains an answer that no listed mistake does: by a slip in one line, or by two listed mistakes at once."""

from dataclasses import replace
from itertools import combinations
from typing import Any

from flowlib.questions.comparison import total
from flowlib.questions.diagnosis import UNEXPLAINED, answers_in, diagnose
from flowlib.questions.formulas import gap
from flowlib.questions.sheet import Listed, Sheet, Table, multiplied
from flowlib.questions.slips.kinds import CONSTANT, FACTOR, KINDS, NAME, TERM
from flowlib.questions.verdict import Diagnosis, Finding, Slip

_CLOSE = 0.002


def needs_explaining(diagnosis: Diagnosis) -> bool:
    return diagnosis.status in ("wrong", "error", "unreadable") and bool(diagnosis.parts)


def explained(
    sheet: Sheet,
    diagnosis: Diagnosis,
    observation: Any,
    found: Any,
    credit: float | None,
    hidden: Sheet | None = None,
) -> Diagnosis:
    """`found` is what `search` returned. A slip keeps `credit`; with None, nothing changes the mark."""
    table = [answer.values for answer in answers_in(sheet, observation, hidden)]
    mends = [mend for mend in found[:3] if _mends(sheet, mend, hidden)] if isinstance(found, list) else []
    wrong = [n for n, part in enumerate(diagnosis.parts) if part.fraction < 1]
    mends = [mend for mend in mends if not any(_is_a_guess(sheet, table, n, mend["kind"]) for n in wrong)]
    # Any constant can be bent to make up for two mistakes, so they come before a far-fetched mend.
    if not any(mend.get("natural") for mend in mends) and (pairs := _pairs(sheet, table)):
        return _with_pair(sheet, diagnosis, pairs, credit is not None)
    if not mends:
        return diagnosis
    # Hints about the answer's form only distract from the line. What it raised does not, nor does a case
    # that a fixed number misses.
    fixed = mends[0]["kind"] in (CONSTANT, FACTOR, TERM)
    kept = [
        text for text in diagnosis.messages if diagnosis.status != "wrong" or (fixed and " With " in text)
    ]
    slips = [Slip(mend["line"][:500], mend["kind"]) for mend in mends]
    located = replace(diagnosis, status="wrong", slips=slips, messages=kept, findings=[])
    return _credited(sheet, located, [credit or 0.0] * len(sheet.parts), "changed by the slip")


def _mends(sheet: Sheet, mend: Any, hidden: Sheet | None) -> bool:
    if not (isinstance(mend, dict) and isinstance(mend.get("line"), str) and mend.get("kind") in KINDS):
        return False
    return {part.verdict for part in diagnose(sheet, {"calls": mend.get("calls")}, hidden).parts} == {"right"}


def _is_a_guess(sheet: Sheet, table: Table, index: int, kind: str) -> bool:
    """A stub, a constant or a given handed back is no slip, however short the right answer is."""
    column = [row[index] for row in table[: len(sheet.cases)]]
    if None in column:
        return False
    handed_back = any(
        all(case[name] == value for case, value in zip(sheet.cases, column, strict=True))
        for name in sheet.cases[0]
    )
    if (handed_back and kind != NAME) or all(value == column[0] for value in column):
        return True
    if kind not in (CONSTANT, FACTOR, TERM):  # no other kind brings in what the student did not write
        return False
    stated, probed = sheet.keys[0].table[0][index], table[len(sheet.cases) :]
    matter = [
        row for probe, row in zip(sheet.probes, probed, strict=False) if gap(probe.key[index], stated) > 1e-5
    ]
    has_arrays = any(isinstance(value, list) for value in sheet.cases[0].values())
    return not (has_arrays or sheet.parts[index].words) and 2 * sum(
        row[index] != column[0] for row in matter
    ) < len(matter) + (len(matter) < 3)


def _pairs(sheet: Sheet, table: Table) -> list[tuple[Listed, Listed]]:
    """Those that give the student's values, under any accepted constants."""
    stated, fitting, worked = sheet.keys[0].table, [], sheet.pairs()
    for (first, one), (second, other) in combinations(enumerate(sheet.mistakes), 2):
        if one.name == other.name or (both := worked.get((first, second), ())) is None:
            continue
        near = (both or multiplied(stated[:2], one.tables[0], other.tables[0]))[1]
        if max(map(gap, table[1], near)) < 0.05:
            both = both or multiplied(stated, one.tables[0], other.tables[0])
            scaled = (multiplied(stated, both, key.table) for key in sheet.keys)
            if any(
                all(max(map(gap, *rows)) < _CLOSE for rows in zip(table, each, strict=False))
                for each in scaled
            ):
                fitting.append((one, other))
    return fitting


def _with_pair(
    sheet: Sheet, diagnosis: Diagnosis, pairs: list[tuple[Listed, Listed]], credited: bool
) -> Diagnosis:
    pair = max(pairs, key=lambda pair: pair[0].credit * pair[1].credit)
    names = list(dict.fromkeys(f"{one.name}, with {other.name}" for one, other in [pair, *pairs]))
    others = [f"The same numbers come from: {'; '.join(names[1:4])}."] if len(names) > 1 else []
    credits = []
    for index in range(len(sheet.parts)):
        rows = [zip(mistake.tables[0], sheet.keys[0].table, strict=False) for mistake in pair]
        touch = [any(sheet.off(index, a[index], b[index]) > 1 for a, b in each) for each in rows]
        credits.append(
            (pair[0].credit if touch[0] else 1) * (pair[1].credit if touch[1] or not touch[0] else 1)
        )
    findings = [Finding(mistake.name, mistake.advice, mistake.lesson) for mistake in pair]
    named = replace(diagnosis, status="mistake", findings=findings, messages=others, signature="")
    return _credited(sheet, named, [credit * credited for credit in credits], "changed by the mistakes")


def _credited(sheet: Sheet, diagnosis: Diagnosis, credits: list[float], verdict: str) -> Diagnosis:
    parts = [
        part
        if part.fraction == 1
        else replace(
            part,
            fraction=max(part.fraction, credit),
            verdict=part.verdict if "stated" in part.verdict else verdict,
        )
        for part, credit in zip(diagnosis.parts, credits, strict=True)
    ]
    flags = [flag for flag in diagnosis.flags if not flag.endswith(UNEXPLAINED)]
    return replace(
        diagnosis, parts=parts, flags=flags, fraction=total(sheet, [part.fraction for part in parts])
    )
