"""The pure function that decides a mark: a sheet and an observation in, a diagnosis out."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flowlib.quantities.numbers import show
from flowlib.questions.answers import Answer, read_call
from flowlib.questions.comparison import Match, compare
from flowlib.questions.formulas import gap
from flowlib.questions.hints import hints_for
from flowlib.questions.sheet import Sheet, Table
from flowlib.questions.verdict import Diagnosis, Finding, PartResult, Status


def diagnose(sheet: Sheet, observation: Any) -> Diagnosis:
    """Marks what `observe` saw when it was given `sheet.request()`."""
    seen = observation if isinstance(observation, dict) else {}
    calls = seen.get("calls")
    if not isinstance(calls, list) or len(calls) != len(sheet.cases) + len(sheet.probes):
        return _not_called(sheet, seen)
    answers = [read_call(call, sheet.parts, printed=seen.get("printed") is True) for call in calls]
    if all(answer.error == "NotImplementedError" for answer in answers):
        advice = f"Replace `raise NotImplementedError()` in {sheet.id} with your working, and run its cell."
        return Diagnosis("blank", messages=[advice])
    result = _judge(sheet, answers[: len(sheet.cases)], answers[len(sheet.cases) :])
    if seen.get("flowlib") and not sheet.allow_flowlib:
        note = (
            "This answer calls flowlib's devices. Write homework from the equations: your instructor is told."
        )
        flag = "calls flowlib's devices instead of using the equations"
        return replace(result, notes=[*result.notes, note], flags=[*result.flags, flag])
    return result


def diagnose_typed(sheet: Sheet, typed: Sequence[Any]) -> Diagnosis:
    """Marks answers typed with their units, one for each part, on a sheet of a single case."""
    if all(item is None or (isinstance(item, str) and not item.strip()) for item in typed):
        return Diagnosis("blank", messages=["Type a number and its unit."])
    answer = read_call({"value": list(typed)}, sheet.parts, need_unit=True)
    return _judge(sheet, [answer], [])


def _not_called(sheet: Sheet, seen: dict[str, Any]) -> Diagnosis:
    header = f"def {sheet.id}({', '.join(sheet.cases[0])}):"
    if seen.get("state") == "missing":
        return Diagnosis("blank", messages=[f"There is no function {sheet.id}. It must begin `{header}`"])
    if seen.get("state") == "renamed":
        message = f"The arguments of {sheet.id} were renamed, added or removed. Restore the line `{header}`"
        return Diagnosis("unreadable", messages=[message], flags=["its arguments were changed"])
    if seen.get("state") == "not a function":
        message = (
            f"{sheet.id} is no longer a function. Keep `{header}`, and assign nothing else to that name."
        )
        return Diagnosis("unreadable", messages=[message], flags=["its name was assigned to something else"])
    return Diagnosis(
        "error", messages=["The function's results could not be read."], flags=["gave no results"]
    )


def _judge(sheet: Sheet, answers: list[Answer], probed: list[Answer]) -> Diagnosis:
    table = [answer.values for answer in answers]
    comparison = compare(sheet, table)
    matches = comparison.matches
    mistakes = {match.mistake.name: match.mistake for match in matches if match.mistake}
    unknown = [index for index, match in enumerate(matches) if not match.right and not match.mistake]

    status: Status = "wrong" if unknown else "mistake" if mistakes else "right"
    messages, flags, notes = [], [], []
    if unknown and (failed := next((r for r in answers if r.error or r.unreadable), None)):
        status = "error" if failed.error else "unreadable"
        messages.append(_failure(failed, on_stated=failed is answers[0]))
    for index in unknown:
        match, name, variants = matches[index], sheet.parts[index].name, len(answers) - 1
        if match.on_stated and all(row[index] is not None for row in table):
            allowing = f" (allowing {comparison.choice})" if comparison.choice else ""
            messages.append(
                f"Your {name} fits the stated data{allowing}, but not other values of the givens."
            )
        messages += hints_for(sheet, table, [answer.values for answer in probed], index)
        if 2 * match.variants_right >= variants > 0:
            flags.append(
                f"{name} is right on {match.variants_right} of {variants} variants: look at the code"
            )
    if comparison.choice and any(match.right for match in matches):
        stated = "value" if comparison.choice.startswith(("g = ", "mercury at", "π = ")) else "method"
        notes.append(f"Your numbers fit {comparison.choice}, not the stated {stated}. That costs nothing.")
    if any(match.rounded for match in matches):
        notes.append("Your result is rounded. That costs nothing here, but round only when you print.")
    if _gave_printed(sheet, table):
        notes.append(f"On the stated data you get the printed answer, which has an erratum. {sheet.erratum}")
    return Diagnosis(
        status=status,
        fraction=comparison.fraction,
        parts=[_result(sheet, table, index, match) for index, match in enumerate(matches)],
        findings=[Finding(mistake.name, mistake.advice, mistake.lesson) for mistake in mistakes.values()],
        messages=messages,
        notes=notes,
        flags=flags,
        signature=_signature([answers[0], *probed], unknown) if status == "wrong" and probed else "",
    )


def _failure(answer: Answer, *, on_stated: bool) -> str:
    if on_stated:
        return f"Your function raised {answer.error}: {answer.detail}" if answer.error else answer.unreadable
    # The student's own words could carry a hidden variant's givens, so they are left out.
    what = "raised an error" if answer.error else "gave no usable number"
    return (
        f"Your function runs on the stated data, but {what} on other values of the givens. "
        "Make any bracket, first guess or time span in it depend on the givens."
    )


def _gave_printed(sheet: Sheet, table: Table) -> bool:
    return bool(sheet.erratum) and any(
        part.printed is not None and gap(value, float(part.printed)) <= tolerance < gap(value, key)
        for part, tolerance, value, key in zip(
            sheet.parts, sheet.tolerances, table[0], sheet.keys[0].table[0], strict=True
        )
    )


def _result(sheet: Sheet, table: Table, index: int, match: Match) -> PartResult:
    part, value = sheet.parts[index], table[0][index]
    if match.right:
        verdict = "follows from your earlier part, so it counts" if match.carried else "right"
    elif match.mistake:
        verdict = "changed by the mistake"
    else:
        verdict = (
            "not read" if value is None else "right on the stated data only" if match.on_stated else "wrong"
        )
    key = sheet.keys[0].table[0][index]
    return PartResult(part.name, verdict, match.fraction, show(value, part.unit), show(key, part.unit))


def _signature(public: list[Answer], parts: list[int]) -> str:
    shown = [show(answer.values[index], "1") for answer in public for index in parts]
    return hashlib.sha256("|".join(shown).encode()).hexdigest()[:12]
